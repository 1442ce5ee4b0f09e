// The one pass over a line's characters, which notes its words and marks.
import { KINDS, Kind, Unit } from './code-units.ts';
import type { CueTable } from './cue-table.ts';
import { Marks, marksAt } from './marks.ts';
import { Bits, mix, pairOf } from './word-hash.ts';

const LONGEST_INDENT = 40;

/** The ASCII characters that may make a mark or open an escape. Looking at the others would be time lost. */
const TELLING_SIGNS = new Uint8Array(128);
for (const sign of ".-:/\\@#~'%[;") TELLING_SIGNS[sign.charCodeAt(0)] = 1;

/** How much of a word's start belongs to an escape before it: `\n`, `\u002f`, `%2F`, a terminal's `[1m`. */
function escapeLength(units: Uint16Array, start: number): number {
  const before = units[start - 1];
  if (before === Unit.Backslash)
    return units[start] === Unit.LowerU && KINDS[units[start + 1] as number] === Kind.Digit ? 5 : 1;
  if (before === Unit.Percent) return 2;
  let at = start;
  while (KINDS[units[at] as number] === Kind.Digit) at++;
  return units[at] === Unit.LowerM && at > start ? at + 1 - start : 0;
}

/** The hash of the next line's first word, past its indentation and comment marks, for a pair that wraps. */
function firstWordAfter(units: Uint16Array, lineEnd: number): number {
  let at = lineEnd;
  while (at < lineEnd + LONGEST_INDENT && KINDS[units[at] as number] === Kind.Other && units[at] !== 0) at++;
  let hash = 0;
  for (; KINDS[units[at] as number]; at++) hash = mix(hash, units[at] as number);
  return hash;
}

export class Survey {
  /** The rules that the line's words cue. Whoever reads the set empties it. */
  readonly cued: Int32Array;
  /** Where the line that was read has its line end. */
  end = 0;
  private readonly table: CueTable;
  private digits = 0;

  constructor(table: CueTable) {
    this.table = table;
    this.cued = new Int32Array(table.width);
  }

  /**
   * Notes the words of the line that starts here in `cued`, sets `end`, and returns the line's marks. The loop takes a
   * tenth of a scan, so `mix` and the table's filter are written out in it.
   */
  read(units: Uint16Array, start: number, length: number): number {
    const { table, cued } = this;
    const { filter } = table;
    const kinds = KINDS;
    const tellingSigns = TELLING_SIGNS;
    let marks = 0;
    /** The hash of the word before, if a pair opens with it. */
    let opener = -1;
    let afterEscape = -1;
    let at = start;
    this.digits = 0;
    while (at < length) {
      let unit = units[at] as number;
      if (unit === Unit.Space) {
        at++;
        continue;
      }
      const firstKind = kinds[unit] as number;
      if (firstKind === Kind.Other) {
        if (unit === Unit.LineFeed) break;
        if (unit > Unit.LastAscii || tellingSigns[unit] === 1) {
          marks |= marksAt(units, at);
          if (unit === Unit.Backslash || unit === Unit.Percent || unit === Unit.Bracket || unit === Unit.Semicolon)
            afterEscape = at + 1;
        }
        at++;
        continue;
      }
      const wordStart = at;
      let hash = 0;
      do {
        hash = (hash * 31 + (unit | 32)) & Bits.Hash;
        unit = units[++at] as number;
      } while (unit >= Unit.LowerA && unit <= Unit.LowerZ);
      if (firstKind === Kind.Digit || kinds[unit] !== Kind.Other || at - wordStart >= 20) {
        for (; kinds[unit] !== Kind.Other; unit = units[++at] as number) hash = (hash * 31 + (unit | 32)) & Bits.Hash;
        marks |= this.readParts(units, wordStart, at);
      }
      if (opener >= 0) table.note(pairOf(opener, hash), true, cued);
      const mayCue =
        ((filter[(hash & Bits.Filter) >> 4] as number) >> (((hash & 15) << 1) | (firstKind === Kind.Lower ? 0 : 1))) &
        1;
      opener = mayCue === 1 && table.noteListed(hash, firstKind === Kind.Lower, cued) ? hash : -1;
      if (wordStart === afterEscape) opener = this.readEscaped(units, wordStart, at, opener);
    }
    this.end = at;
    if (opener >= 0) table.note(pairOf(opener, firstWordAfter(units, at)), true, cued);
    return this.digits >= 7 ? marks | Marks['many-digits'] : marks;
  }

  /** Reads a word again without the escape at its start, and returns the word that may open a pair. */
  private readEscaped(units: Uint16Array, wordStart: number, end: number, opener: number): number {
    const start = wordStart + escapeLength(units, wordStart);
    if (start === wordStart || end - start < 2) return opener;
    let hash = 0;
    for (let at = start; at < end; at++) hash = mix(hash, units[at] as number);
    this.readParts(units, start, end);
    return this.table.note(hash, KINDS[units[start] as number] === Kind.Lower, this.cued) ? hash : opener;
  }

  /** Splits a word at changes of case and at digits, and returns its marks. */
  private readParts(units: Uint16Array, start: number, end: number): number {
    const { table, cued } = this;
    const kinds = KINDS;
    let marks = 0;
    let hash = 0;
    let digits = 0;
    let digitsInARow = 0;
    let capitals = 0;
    let kind = kinds[units[start] as number] as number;
    let firstKind = kind;
    let previous = kind;
    for (let at = start; at < end; at++) {
      const next = kinds[units[at + 1] as number] as number;
      const opensPart =
        kind === previous ? kind === Kind.Upper && next === Kind.Lower : kind !== Kind.Lower || previous === Kind.Digit;
      if (opensPart && at > start) {
        table.note(hash, firstKind === Kind.Lower, cued);
        hash = 0;
        firstKind = kind;
      }
      if (kind === Kind.Upper) capitals++;
      if (kind === Kind.Digit) {
        digits++;
        marks |= ++digitsInARow > 2 ? Marks.digit | Marks.digits : Marks.digit;
      } else digitsInARow = 0;
      hash = mix(hash, units[at] as number);
      previous = kind;
      kind = next;
    }
    table.note(hash, firstKind === Kind.Lower, cued);
    this.digits += digits;
    const length = end - start;
    const isScrambled = capitals * 4 > length && (capitals < length ? length >= 10 : length >= 16);
    if ((digits > 0 && length >= 8) || isScrambled || length >= 20) marks |= Marks.token;
    if (previous === Kind.Digit && (units[end] === Unit.Space || units[end] === Unit.Star)) marks |= Marks.count;
    if ((length === 3 ? capitals > 0 : length === 5 && digits === 5) && followsCode(units, start))
      marks |= Marks.postcode;
    return followsWord(units, start) ? marks | Marks.numbered : marks;
  }
}

const isNumberAfterSpace = (units: Uint16Array, start: number): boolean =>
  start >= 2 && KINDS[units[start] as number] === Kind.Digit && units[start - 1] === Unit.Space;

const followsCode = (units: Uint16Array, start: number): boolean =>
  isNumberAfterSpace(units, start) && (KINDS[units[start - 2] as number] as number) >= Kind.Upper;

const followsWord = (units: Uint16Array, start: number): boolean =>
  isNumberAfterSpace(units, start) &&
  (KINDS[units[start - 2] as number] === Kind.Lower || units[start - 2] === Unit.Dot);
