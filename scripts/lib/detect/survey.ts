// The one pass over a line's characters, which notes its words and marks.
import type { CueTable } from './cue-table.ts';
import { DIGIT, KINDS, LOWER, MARKS, marksAt, OTHER, UPPER } from './marks.ts';
import { mix, pairOf } from './word-hash.ts';

const SPACE = 32;
const PERCENT = 37;
const STAR = 42;
const DOT = 46;
const SEMICOLON = 59;
const BRACKET = 91;
const BACKSLASH = 92;
const LOWER_A = 97;
const LOWER_M = 109;
const LOWER_U = 117;
const LOWER_Z = 122;
const LAST_ONE_BYTE = 0xff;
const LONGEST_INDENT = 40;
const NO_WORD = -1;

/** The ASCII characters that may make a mark or open an escape. Looking at the others would be time lost. */
const TELLING_SIGNS = new Uint8Array(128);
for (const sign of ".-:/\\@#~'%[;") TELLING_SIGNS[sign.charCodeAt(0)] = 1;

/** How much of a word's start belongs to an escape before it: `\n`, `\u002f`, `%2F`, a terminal's `[1m`. */
function escapeLength(units: Uint16Array, start: number): number {
  const before = units[start - 1];
  if (before === BACKSLASH) return units[start] === LOWER_U && KINDS[units[start + 1] as number] === DIGIT ? 5 : 1;
  if (before === PERCENT) return 2;
  let at = start;
  while (KINDS[units[at] as number] === DIGIT) at++;
  return units[at] === LOWER_M && at > start ? at + 1 - start : 0;
}

/** The hash of the next line's first word, past its indentation and comment marks, for a pair that wraps. */
function firstWordAfter(units: Uint16Array, lineEnd: number): number {
  let at = lineEnd;
  while (at < lineEnd + LONGEST_INDENT && KINDS[units[at] as number] === OTHER && units[at] !== 0) at++;
  let hash = 0;
  for (; KINDS[units[at] as number]; at++) hash = mix(hash, units[at] as number);
  return hash;
}

export class Survey {
  /** The rules that the line's words cue. Whoever reads the set empties it. */
  readonly cued: Int32Array;
  private readonly table: CueTable;
  private digits = 0;

  constructor(table: CueTable) {
    this.table = table;
    this.cued = new Int32Array(table.width);
  }

  /** Notes the line's words in `cued`, and returns its marks. */
  read(units: Uint16Array, start: number, end: number): number {
    const { table, cued } = this;
    const kinds = KINDS;
    const tellingSigns = TELLING_SIGNS;
    let marks = 0;
    /** The word before, if a pair opens with it. */
    let opener = NO_WORD;
    let afterEscape = -1;
    this.digits = 0;
    for (let at = start; at < end; ) {
      let unit = units[at] as number;
      const firstKind = kinds[unit] as number;
      if (firstKind === OTHER) {
        if (unit > SPACE && (unit >= tellingSigns.length || tellingSigns[unit] === 1)) {
          marks |= marksAt(units, at) | (unit > LAST_ONE_BYTE ? MARKS['two-byte'] : 0);
          if (unit === BACKSLASH || unit === PERCENT || unit === BRACKET || unit === SEMICOLON) afterEscape = at + 1;
        }
        at++;
        continue;
      }
      const wordStart = at;
      let hash = 0;
      do {
        hash = mix(hash, unit);
        unit = units[++at] as number;
      } while (unit >= LOWER_A && unit <= LOWER_Z);
      const isPlain = firstKind !== DIGIT && kinds[unit] === OTHER;
      if (!isPlain) {
        for (; kinds[unit] !== OTHER; unit = units[++at] as number) hash = mix(hash, unit);
        marks |= this.readParts(units, wordStart, at);
      } else if (at - wordStart >= 20) marks |= MARKS.token;
      if (opener !== NO_WORD) table.note(pairOf(opener, hash), true, cued);
      opener = table.note(hash, firstKind === LOWER, cued) ? hash : NO_WORD;
      if (wordStart === afterEscape) opener = this.readEscaped(units, wordStart, at, opener);
    }
    if (opener !== NO_WORD) table.note(pairOf(opener, firstWordAfter(units, end)), true, cued);
    return this.digits >= 7 ? marks | MARKS['many-digits'] : marks;
  }

  /** Reads a word again without the escape at its start, and returns the word that may open a pair. */
  private readEscaped(units: Uint16Array, wordStart: number, end: number, opener: number): number {
    const start = wordStart + escapeLength(units, wordStart);
    if (start === wordStart || end - start < 2) return opener;
    let hash = 0;
    for (let at = start; at < end; at++) hash = mix(hash, units[at] as number);
    this.readParts(units, start, end);
    return this.table.note(hash, KINDS[units[start] as number] === LOWER, this.cued) ? hash : opener;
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
      const opensPart = kind === previous ? kind === UPPER && next === LOWER : kind !== LOWER || previous === DIGIT;
      if (opensPart && at > start) {
        table.note(hash, firstKind === LOWER, cued);
        hash = 0;
        firstKind = kind;
      }
      if (kind === UPPER) capitals++;
      if (kind === DIGIT) {
        digits++;
        marks |= ++digitsInARow > 2 ? MARKS.digit | MARKS.digits : MARKS.digit;
      } else digitsInARow = 0;
      hash = mix(hash, units[at] as number);
      previous = kind;
      kind = next;
    }
    table.note(hash, firstKind === LOWER, cued);
    this.digits += digits;
    const length = end - start;
    const isScrambled = capitals * 4 > length && (capitals < length ? length >= 10 : length >= 16);
    if ((digits > 0 && length >= 8) || isScrambled || length >= 20) marks |= MARKS.token;
    if (previous === DIGIT && (units[end] === SPACE || units[end] === STAR)) marks |= MARKS.count;
    if ((length === 3 ? capitals > 0 : length === 5 && digits === 5) && followsCode(units, start))
      marks |= MARKS.postcode;
    return followsWord(units, start) ? marks | MARKS.numbered : marks;
  }
}

const isNumberAfterSpace = (units: Uint16Array, start: number): boolean =>
  start >= 2 && KINDS[units[start] as number] === DIGIT && units[start - 1] === SPACE;

const followsCode = (units: Uint16Array, start: number): boolean =>
  isNumberAfterSpace(units, start) && (KINDS[units[start - 2] as number] as number) >= UPPER;

const followsWord = (units: Uint16Array, start: number): boolean =>
  isNumberAfterSpace(units, start) && (KINDS[units[start - 2] as number] === LOWER || units[start - 2] === DOT);
