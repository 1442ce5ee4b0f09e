import type { Cues } from './rule.ts';
import { Bits, hashOf, pairOf, slotOf } from './word-hash.ts';

/** What the table says about a word. */
enum Role {
  AnyCase = 1,
  Capitalised = 2,
  OpensPair = 4,
  Bits = 3,
}

/** A set of rules is an array of numbers, with a bit for each rule. */
export const RULES_PER_NUMBER = 30;

export const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

/** Which rules each word or pair of words cues. A collision of hashes merely shows a rule a line in vain. */
export class CueTable {
  /** How many numbers a set of rules takes. */
  readonly width: number;
  private readonly bits: number;
  /** Open addressing, two numbers a slot: a hash, and its entry's number above its roles. */
  private readonly slots: Int32Array;
  /** Two sets for each entry: the rules that it cues in any case, and those that it cues with a capital. */
  private readonly sets: Int32Array;
  /** Two bits for each hash: whether it may be listed in lower case, and with a capital. It fits in the nearest cache. */
  readonly filter: Int32Array = new Int32Array((Bits.Filter + 1) / 16);
  private entries = 0;

  constructor(cuesOfRules: readonly Cues[]) {
    const count = cuesOfRules.reduce(
      (sum, { words = [], capitalised = [] }) => sum + words.length + capitalised.length,
      1,
    );
    this.width = Math.ceil(cuesOfRules.length / RULES_PER_NUMBER);
    // A pair takes two entries.
    this.bits = Math.ceil(Math.log2(count * 2));
    this.slots = new Int32Array(2 << this.bits);
    this.sets = new Int32Array(count * 4 * this.width);
    cuesOfRules.forEach(({ words = [], capitalised = [] }, rule) => {
      this.add(words, rule, Role.AnyCase);
      this.add(capitalised, rule, Role.Capitalised);
    });
  }

  /** Adds the rules that a word cues to `cued`, and says whether a pair opens with the word. */
  note(hash: number, isLowerCase: boolean, cued: Int32Array): boolean {
    const bit = ((hash & 15) << 1) | (isLowerCase ? 0 : 1);
    return (
      (((this.filter[(hash & Bits.Filter) >> 4] as number) >> bit) & 1) === 1 &&
      this.noteListed(hash, isLowerCase, cued)
    );
  }

  /** The same, for a word that has passed the filter. */
  noteListed(hash: number, isLowerCase: boolean, cued: Int32Array): boolean {
    const entry = this.slots[this.find(hash) + 1] as number;
    if (entry & (isLowerCase ? Role.AnyCase : Role.AnyCase | Role.Capitalised)) {
      const { sets, width } = this;
      const from = (entry >> Role.Bits) * 2 * width;
      for (let at = 0; at < width; at++) {
        const capitalised = isLowerCase ? 0 : (sets[from + width + at] as number);
        cued[at] = (cued[at] as number) | (sets[from + at] as number) | capitalised;
      }
    }
    return (entry & Role.OpensPair) !== 0;
  }

  /** Where the hash stands in `slots`, or would. */
  private find(hash: number): number {
    const { slots } = this;
    let at = slotOf(hash, this.bits) * 2;
    while (slots[at + 1] !== 0 && slots[at] !== hash) at = (at + 2) & (slots.length - 1);
    return at;
  }

  /** Every start enters some ten thousand cues before V8 has optimised anything, so this makes few calls. */
  private add(cues: readonly string[], rule: number, role: number): void {
    const { sets, width } = this;
    const number = Math.floor(rule / RULES_PER_NUMBER);
    const bit = 1 << (rule % RULES_PER_NUMBER);
    for (let index = 0; index < cues.length; index++) {
      const cue = cues[index] as string;
      const space = cue.indexOf(' ');
      let hash = hashOf(cue, 0, space < 0 ? cue.length : space);
      if (space >= 0) {
        this.enter(hash, Role.OpensPair);
        hash = pairOf(hash, hashOf(cue, space + 1, cue.length));
      }
      const needsCapital = role === Role.Capitalised && space < 0;
      const entry = this.enter(hash, needsCapital ? Role.Capitalised : Role.AnyCase);
      const at = (entry * 2 + (needsCapital ? 1 : 0)) * width + number;
      sets[at] = (sets[at] as number) | bit;
    }
  }

  /** Gives the hash a role, and returns its entry's number. */
  private enter(hash: number, role: number): number {
    const { slots, filter } = this;
    const at = this.find(hash);
    const entry = (slots[at + 1] || this.entries++ << Role.Bits) | role;
    slots[at] = hash;
    slots[at + 1] = entry;
    const slot = (hash & Bits.Filter) >> 4;
    filter[slot] = (filter[slot] as number) | ((role === Role.Capitalised ? 2 : 3) << ((hash & 15) << 1));
    return entry >> Role.Bits;
  }
}
