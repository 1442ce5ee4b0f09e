// Which four characters can open a name. Nearly every place in a text ends here, before the tree of names is walked.
import { fold, SKIPPED } from './folding.ts';

/** Characters are told apart only as far as five bits allow: 1 to 26 for letters, and these. */
const DIGIT = 27;
const GAP = 28;
const ACCENT = 29;
const OTHER = 30;
const BITS = 5;
const LENGTH = 4;
/** Whatever may stand between the words of a name. */
const GAPS = ' \t\r\n\u00a0-_.+%\\';

function symbolOf(folded: number): number {
  if (folded >= 97 && folded <= 122) return folded - 96;
  if (folded >= 48 && folded <= 57) return DIGIT;
  if (folded === SKIPPED) return ACCENT;
  if (GAPS.includes(String.fromCharCode(folded))) return GAP;
  return folded < 128 ? OTHER : 1 + (folded % 26);
}

/** By code unit; 0 where none has asked yet. */
const symbols = new Uint8Array(0x10000);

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

  constructor(root: Prefix) {
    this.addLonger(root, 0, 0);
  }

  /** The places where a name may start, in the `length` code units of a text. */
  placesIn(units: Uint16Array, length: number): number[] {
    const places: number[] = [];
    const end = length + LENGTH - 1;
    for (let at = nextStop(units, 0, end, this.fourths); at < end; ) {
      const unit = units[at] as number;
      const place = at - (LENGTH - 1);
      const isKnown = symbols[unit] !== 0;
      if (isKnown) places.push(place);
      else symbols[unit] = symbolOf(fold(unit));
      at = nextStop(units, isKnown ? place + 1 : Math.max(place, 0), end, this.fourths);
    }
    return places;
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
    this.allow((opening << BITS) | ACCENT, length + 1);
    this.addLonger(prefix, opening, length);
    if (!prefix.mayBreak) return;
    const broken = (opening << BITS) | GAP;
    if (length + 1 === LENGTH) {
      this.allow(broken, LENGTH);
      return;
    }
    this.addLonger(prefix, broken, length + 1);
    // A longer gap: more white space, an escaped joiner, or `%20`.
    this.allow((broken << BITS) | GAP, length + 2);
    this.allow((broken << BITS) | DIGIT, length + 2);
  }

  /** Lets through all that starts with these symbols. */
  private allow(opening: number, length: number): void {
    const { fourths } = this;
    if (length === LENGTH) fourths[opening >>> BITS] = (fourths[opening >>> BITS] as number) | (1 << (opening & 31));
    else fourths.fill(-1, opening << (BITS * (3 - length)), (opening + 1) << (BITS * (3 - length)));
  }
}

/** Where an opening ends, or a character has no symbol yet. With no call and no named constant in it, the loop runs twice as fast. */
function nextStop(units: Uint16Array, from: number, end: number, fourths: Int32Array): number {
  const table = symbols;
  let three = 0;
  for (let at = from; at < end; at++) {
    const symbol = table[units[at] as number] as number;
    if (symbol === 0 || ((fourths[three] as number) >> symbol) & 1) return at;
    three = ((three << 5) | symbol) & 0x7fff;
  }
  return end;
}
