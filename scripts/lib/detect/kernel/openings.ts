// Passes over the places where no name starts. It may stop in vain, but never misses one.
import { Unit } from './characters.ts';
import { Bytes, Most, Numbers } from './layout.ts';
import { byteAt, numberAt, times, unitAt } from './memory.ts';

/** Characters are told apart only as far as five bits allow: 1 to 26 for letters, and these. */
export enum Sign {
  Unknown = 0,
  Digit = 27,
  /** Whatever may stand between the words of a name. */
  Gap = 28,
  Accent = 29,
  Other = 30,
}

/** What the table of stems says of a name's first symbols, its gaps left out. */
export enum Stem {
  None = 0,
  GoesOn = 1,
  Enough = 2,
}

export function stemAfter(stem: i32, symbol: i32): i32 {
  return times(stem + symbol, 0x2c1b3c6d) >>> 1;
}

export function slotOfStem(stem: i32): i32 {
  return stem >> 14;
}

function holdsStem(start: i32): boolean {
  let stem = 0;
  // A name may be nothing but gaps.
  if (byteAt(Bytes.Stems) === Stem.Enough) return true;
  for (let at = start; at < start + Most.StemReach; at++) {
    const unit = unitAt(at);
    const symbol = byteAt(Bytes.Symbols + unit);
    // `%20` is a gap with digits in it, and a zero may be the text's end.
    if (symbol === Sign.Unknown || unit === Unit.Percent || unit === 0) return true;
    if (symbol === Sign.Gap || symbol === Sign.Accent) continue;
    stem = stemAfter(stem, symbol);
    const known = byteAt(Bytes.Stems + slotOfStem(stem));
    if (known !== Stem.GoesOn) return known === Stem.Enough;
  }
  return true;
}

/** The fourth unit of the next place where a name may start, or the next unit that has no symbol yet. */
export function nextOpening(start: i32, end: i32): i32 {
  let three = 0;
  for (let at = start; at < end; at++) {
    const symbol = byteAt(Bytes.Symbols + unitAt(at));
    if (symbol === Sign.Unknown) return at;
    if (((numberAt(Numbers.Fourths + three) >> symbol) & 1) !== 0 && holdsStem(at - 3)) return at;
    three = ((three << 5) | symbol) & 0x7fff;
  }
  return end;
}
