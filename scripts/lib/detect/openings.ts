// Which characters can open a name. Nearly every place in a text ends here, before the tree of names is walked.
import { type Engine, OVERLAP, STRETCH } from './engine.ts';
import { fold, SKIPPED } from './folding.ts';
import { Bytes, Numbers } from './kernel/layout.ts';
import { Sign, Stem, slotOfStem, stemAfter } from './kernel/openings.ts';

const BITS = 5;
const LENGTH = 4;
const LONGEST_STEM = 10;
const STEM_SLOTS = 1 << 17;
const GAPS = ' \t\r\n\u00a0-_.+%\\';

function symbolOf(folded: number): number {
  if (folded >= 97 && folded <= 122) return folded - 96;
  if (folded >= 48 && folded <= 57) return Sign.Digit;
  if (folded === SKIPPED) return Sign.Accent;
  if (GAPS.includes(String.fromCharCode(folded))) return Sign.Gap;
  return folded < 128 ? Sign.Other : 1 + (folded % 26);
}

/** A name's first characters, as the tree of names holds them. */
export interface Prefix {
  /** The last of them, folded. */
  code: number;
  mayBreak: boolean;
  isName: boolean;
  longer(): Prefix[];
}

export class Openings {
  /** For three symbols, a bit for each that may come fourth. */
  private readonly fourths = new Int32Array(1 << (3 * BITS));
  private readonly stems = new Uint8Array(STEM_SLOTS);

  constructor(root: Prefix) {
    this.addStems(root, 0, 0);
    this.addLonger(root, 0, 0);
  }

  /** The offsets where a name may start. */
  placesIn(text: string, engine: Engine): number[] {
    if (engine.openingsOf !== this) {
      engine.numbers.set(this.fourths, Numbers.Fourths);
      engine.bytes.set(this.stems, Bytes.Stems);
      engine.openingsOf = this;
    }
    const places: number[] = [];
    for (let offset = 0; offset < text.length; offset += STRETCH) {
      const end = engine.load(text.slice(offset, offset + STRETCH + OVERLAP));
      const { kernel, bytes, units, textStart } = engine;
      const last = Math.min(end, textStart + STRETCH) + LENGTH - 1;
      for (let at = kernel.nextOpening(textStart, last); at < last; ) {
        const unit = units[at] as number;
        const place = at - (LENGTH - 1);
        const isKnown = bytes[Bytes.Symbols + unit] !== 0;
        if (isKnown) places.push(offset + place - textStart);
        else bytes[Bytes.Symbols + unit] = symbolOf(fold(unit));
        at = kernel.nextOpening(isKnown ? place + 1 : Math.max(place, textStart), last);
      }
    }
    return places;
  }

  /** `stem` is the hash of the `length` symbols of `prefix` that are no gaps. */
  private addStems(prefix: Prefix, stem: number, length: number): void {
    const isEnough = prefix.isName || length === LONGEST_STEM;
    const slot = slotOfStem(stem);
    this.stems[slot] = Math.max(this.stems[slot] as number, isEnough ? Stem.Enough : Stem.GoesOn);
    if (isEnough) return;
    for (const next of prefix.longer()) {
      const symbol = symbolOf(next.code);
      if (symbol === Sign.Gap) this.addStems(next, stem, length);
      else this.addStems(next, stemAfter(stem, symbol), length + 1);
    }
  }

  /** `opening` is the `length` symbols that a text shows up to the end of `prefix`. */
  private addLonger(prefix: Prefix, opening: number, length: number): void {
    for (const next of prefix.longer()) this.add(next, (opening << BITS) | symbolOf(next.code), length + 1);
  }

  private add(prefix: Prefix, opening: number, length: number): void {
    if (length === LENGTH || prefix.isName) {
      this.allow(opening, length);
      return;
    }
    this.allow((opening << BITS) | Sign.Accent, length + 1);
    this.addLonger(prefix, opening, length);
    if (!prefix.mayBreak) return;
    const broken = (opening << BITS) | Sign.Gap;
    if (length + 1 === LENGTH) {
      this.allow(broken, LENGTH);
      return;
    }
    this.addLonger(prefix, broken, length + 1);
    // A longer gap: more white space, an escaped joiner, or `%20`.
    this.allow((broken << BITS) | Sign.Gap, length + 2);
    this.allow((broken << BITS) | Sign.Digit, length + 2);
  }

  /** Lets through all that starts with these symbols. */
  private allow(opening: number, length: number): void {
    const { fourths } = this;
    if (length === LENGTH) fourths[opening >>> BITS] = (fourths[opening >>> BITS] as number) | (1 << (opening & 31));
    else fourths.fill(-1, opening << (BITS * (3 - length)), (opening + 1) << (BITS * (3 - length)));
  }
}
