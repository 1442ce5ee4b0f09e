// The one pass over a text's characters, which notes each line's words and marks.
import { isWordAt, Kind, kindAt, kindOf, Unit } from './characters.ts';
import { mix, note, pairOf } from './cue-table.ts';
import { queueLine } from './gates.ts';
import { Bytes, Most, Numbers } from './layout.ts';
import { Marks, marksAt } from './marks.ts';
import { byteAt, numberAt, unitAt } from './memory.ts';

const LONGEST_INDENT: i32 = 40;

/** How many the line has so far. */
let digitsInLine: i32 = 0;
/** The hash of the word before, if a pair opens with it. */
let opener: i32 = 0;
let mayPair: boolean = false;

/** Queues the lines from `start` on until the queue is full, and returns where the next one starts. */
export function surveyLines(start: i32, end: i32): i32 {
  let at = start;
  while (at < end && numberAt(Numbers.Counts) < Most.Lines) at = surveyLine(at, end) + 1;
  return at;
}

/** Returns where the line has its line end. */
function surveyLine(start: i32, end: i32): i32 {
  let marks = 0;
  let afterEscape = -1;
  let at = start;
  digitsInLine = 0;
  mayPair = false;
  while (at < end) {
    let unit = unitAt(at);
    const firstKind = kindOf(unit);
    if (firstKind === Kind.Other) {
      if (unit > Unit.LastAscii || byteAt(Bytes.Signs + unit) !== 0) {
        if (unit === Unit.LineFeed) break;
        marks |= marksAt(at);
        if (unit === Unit.Backslash || unit === Unit.Percent || unit === Unit.Bracket || unit === Unit.Semicolon)
          afterEscape = at + 1;
      }
      at++;
      continue;
    }
    const wordStart = at;
    let hash = 0;
    do {
      hash = mix(hash, unit);
      unit = unitAt(++at);
    } while (unit >= Unit.LowerA && unit <= Unit.LowerZ);
    if (firstKind === Kind.Digit || kindOf(unit) !== Kind.Other || at - wordStart >= 20) {
      for (; isWordAt(at); at++) hash = mix(hash, unitAt(at));
      marks |= readParts(wordStart, at);
    }
    if (mayPair) note(pairOf(opener, hash), true);
    mayPair = note(hash, firstKind === Kind.Lower);
    opener = hash;
    if (wordStart === afterEscape) readEscaped(wordStart, at);
  }
  if (mayPair) note(pairOf(opener, firstWordAfter(at)), true);
  queueLine(start, unitAt(at - 1) === Unit.Return ? at - 1 : at, digitsInLine >= 7 ? marks | Marks.manyDigits : marks);
  return at;
}

/** The hash of the next line's first word, past its indentation and comment marks, for a pair that wraps. */
function firstWordAfter(lineEnd: i32): i32 {
  let at = lineEnd;
  while (at < lineEnd + LONGEST_INDENT && !isWordAt(at) && unitAt(at) !== 0) at++;
  let hash = 0;
  for (; isWordAt(at); at++) hash = mix(hash, unitAt(at));
  return hash;
}

/** How much of a word's start belongs to an escape before it: `\n`, `\u002f`, `%2F`, a terminal's `[1m`. */
function escapeLength(start: i32): i32 {
  const before = unitAt(start - 1);
  if (before === Unit.Backslash) return unitAt(start) === Unit.LowerU && kindAt(start + 1) === Kind.Digit ? 5 : 1;
  if (before === Unit.Percent) return 2;
  let at = start;
  while (kindAt(at) === Kind.Digit) at++;
  return unitAt(at) === Unit.LowerM && at > start ? at + 1 - start : 0;
}

/** Reads a word again without the escape at its start. */
function readEscaped(wordStart: i32, end: i32): void {
  const start = wordStart + escapeLength(wordStart);
  if (start === wordStart || end - start < 2) return;
  let hash = 0;
  for (let at = start; at < end; at++) hash = mix(hash, unitAt(at));
  readParts(start, end);
  if (!note(hash, kindAt(start) === Kind.Lower)) return;
  mayPair = true;
  opener = hash;
}

/** Splits a word at changes of case and at digits, and returns its marks. */
function readParts(start: i32, end: i32): i32 {
  let marks = 0;
  let hash = 0;
  let digits = 0;
  let digitsInARow = 0;
  let capitals = 0;
  let kind = kindAt(start);
  let firstKind = kind;
  let previous = kind;
  for (let at = start; at < end; at++) {
    const next = kindAt(at + 1);
    const opensPart =
      kind === previous ? kind === Kind.Upper && next === Kind.Lower : kind !== Kind.Lower || previous === Kind.Digit;
    if (opensPart && at > start) {
      note(hash, firstKind === Kind.Lower);
      hash = 0;
      firstKind = kind;
    }
    if (kind === Kind.Upper) capitals++;
    if (kind === Kind.Digit) {
      digits++;
      marks |= ++digitsInARow > 2 ? Marks.digit | Marks.digits : Marks.digit;
    } else digitsInARow = 0;
    hash = mix(hash, unitAt(at));
    previous = kind;
    kind = next;
  }
  note(hash, firstKind === Kind.Lower);
  digitsInLine += digits;
  const length = end - start;
  const isScrambled = capitals * 4 > length && (capitals < length ? length >= 10 : length >= 16);
  if ((digits > 0 && length >= 8) || isScrambled || length >= 20) marks |= Marks.token;
  if (previous === Kind.Digit && (unitAt(end) === Unit.Space || unitAt(end) === Unit.Star)) marks |= Marks.count;
  if (kindAt(start) !== Kind.Digit || unitAt(start - 1) !== Unit.Space) return marks;
  const before = kindAt(start - 2);
  if (before >= Kind.Upper && (length === 3 ? capitals > 0 : length === 5 && digits === 5)) marks |= Marks.postcode;
  return before === Kind.Lower || unitAt(start - 2) === Unit.Dot ? marks | Marks.numbered : marks;
}
