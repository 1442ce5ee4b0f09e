import type { Cues } from './rule.ts';
import { hashOf, pairOf, slotOf } from './word-hash.ts';

/** What the table says about a word. */
const ANY_CASE = 1;
const CAPITALISED = 2;
const OPENS_PAIR = 4;

/** A set of rules is an array of numbers, with a bit for each rule. */
export const RULES_PER_NUMBER = 30;

export const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

const ROLE_BITS = 3;
const FILTER_BITS = 17;
const PASSES_LOWER_CASE = 1;
const PASSES_CAPITALISED = 2;

/** Which rules each word or pair of words cues. A collision of hashes merely shows a rule a line in vain. */
export class CueTable {
  /** How many numbers a set of rules takes. */
  readonly width: number;
  private readonly bits: number;
  /** Open addressing, two numbers a slot: a hash, and its entry's number above its roles. */
  private readonly slots: Int32Array;
  /** Two sets for each entry: the rules that it cues in any case, and those that it cues with a capital. */
  private readonly sets: Int32Array;
  /** Two bits for each slot of hashes. It fits in the processor's nearest cache, and turns away nearly every word. */
  private readonly filter = new Uint8Array((2 << FILTER_BITS) / 8);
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
      this.add(words, rule, ANY_CASE);
      this.add(capitalised, rule, CAPITALISED);
    });
  }

  /** Adds the rules that a word cues to `cued`, and says whether a pair opens with the word. */
  note(hash: number, isLowerCase: boolean, cued: Int32Array): boolean {
    const slot = slotOf(hash, FILTER_BITS);
    const passes = (this.filter[slot >>> 2] as number) >> ((slot & 3) * 2);
    const wanted = isLowerCase ? PASSES_LOWER_CASE : PASSES_CAPITALISED;
    return (passes & wanted) !== 0 && this.noteListed(hash, isLowerCase, cued);
  }

  private noteListed(hash: number, isLowerCase: boolean, cued: Int32Array): boolean {
    const entry = this.slots[this.find(hash) + 1] as number;
    if (entry & (isLowerCase ? ANY_CASE : ANY_CASE | CAPITALISED)) {
      const { sets, width } = this;
      const from = (entry >> ROLE_BITS) * 2 * width;
      for (let at = 0; at < width; at++) {
        const capitalised = isLowerCase ? 0 : (sets[from + width + at] as number);
        cued[at] = (cued[at] as number) | (sets[from + at] as number) | capitalised;
      }
    }
    return (entry & OPENS_PAIR) !== 0;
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
        this.enter(hash, OPENS_PAIR);
        hash = pairOf(hash, hashOf(cue, space + 1, cue.length));
      }
      const needsCapital = role === CAPITALISED && space < 0;
      const entry = this.enter(hash, needsCapital ? CAPITALISED : ANY_CASE);
      const at = (entry * 2 + (needsCapital ? 1 : 0)) * width + number;
      sets[at] = (sets[at] as number) | bit;
    }
  }

  /** Gives the hash a role, and returns its entry's number. */
  private enter(hash: number, role: number): number {
    const { slots, filter } = this;
    const at = this.find(hash);
    const entry = (slots[at + 1] || this.entries++ << ROLE_BITS) | role;
    slots[at] = hash;
    slots[at + 1] = entry;
    const slot = slotOf(hash, FILTER_BITS);
    const passes = role === CAPITALISED ? PASSES_CAPITALISED : PASSES_CAPITALISED | PASSES_LOWER_CASE;
    filter[slot >>> 2] = (filter[slot >>> 2] as number) | (passes << ((slot & 3) * 2));
    return entry >> ROLE_BITS;
  }
}
