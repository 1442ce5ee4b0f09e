// The one pass over a text's characters, which notes each line's words and marks.
import { isLower, isWordAt, Kind, kindAt, kindOf, Unit } from './characters.ts';
import { note, notePair, pairOf } from './cue-table.ts';
import { queueLine } from './gates.ts';
import { mix } from './hash.ts';
import { Bytes, Most, Numbers } from './layout.ts';
import { Marks, marksAt } from './marks.ts';
import { byteAt, numberAt, unitAt } from './memory.ts';
import { countOfStarts, forgetStarts, keepStarts } from './starts.ts';

const LONGEST_INDENT: i32 = 40;

/** How many the line has so far. */
let digitsInLine: i32 = 0;
/** The hash of the word before, if a pair opens with it. */
let opener: i32 = 0;
let openerStart: i32 = 0;
let mayPair: boolean = false;

/** Queues the lines from `start` on until the queue is full, and returns where the next one starts. All have `marks`. */
export function surveyLines(start: i32, end: i32, marks: i32): i32 {
  let at = start;
  forgetStarts();
  while (at < end && numberAt(Numbers.Counts) < Most.Lines && countOfStarts() < Most.Starts >> 1)
    at = surveyLine(at, end, marks) + 1;
  return at;
}

/** Returns where the line has its line end. */
function surveyLine(start: i32, end: i32, given: i32): i32 {
  let marks = given;
  let afterEscape = -1;
  let at = start;
  const earlierStarts = countOfStarts();
  digitsInLine = 0;
  mayPair = false;
  while (true) {
    let unit = unitAt(at);
    while (byteAt(Bytes.Idle + unit) !== 0) unit = unitAt(++at);
    const firstKind = kindOf(unit);
    if (firstKind === Kind.Other) {
      if (unit === Unit.LineFeed || at >= end) break;
      marks |= marksAt(at);
      if (unit === Unit.Backslash || unit === Unit.Percent || unit === Unit.Bracket || unit === Unit.Semicolon)
        afterEscape = at + 1;
      at++;
      continue;
    }
    const wordStart = at;
    let hash = 0;
    do {
      hash = mix(hash, unit);
      unit = unitAt(++at);
    } while (isLower(unit));
    const hasParts = firstKind === Kind.Digit || kindOf(unit) !== Kind.Other || at - wordStart >= 20;
    if (hasParts) for (; isWordAt(at); at++) hash = mix(hash, unitAt(at));
    if (mayPair) notePair(pairOf(opener, hash), openerStart, wordStart);
    if (hasParts) marks |= readParts(wordStart, at);
    mayPair = note(hash, firstKind === Kind.Lower, wordStart);
    opener = hash;
    openerStart = wordStart;
    if (wordStart === afterEscape) readEscaped(wordStart, at);
  }
  if (mayPair) notePair(pairOf(opener, firstWordAfter(at)), openerStart, openerStart);
  if (digitsInLine >= 7) marks |= Marks.manyDigits;
  if (!queueLine(start, unitAt(at - 1) === Unit.Return ? at - 1 : at, marks)) keepStarts(earlierStarts);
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
  if (!note(hash, kindAt(start) === Kind.Lower, start)) return;
  mayPair = true;
  opener = hash;
  openerStart = start;
}

/** Splits a word at changes of case and at digits, and returns its marks. */
function readParts(start: i32, end: i32): i32 {
  let marks = 0;
  let digits = 0;
  let capitals = 0;
  for (let at = start; at < end; ) {
    const from = at;
    let unit = unitAt(at);
    const kind = kindOf(unit);
    let hash = mix(0, unit);
    unit = unitAt(++at);
    if (kind === Kind.Digit) {
      for (; kindOf(unit) === Kind.Digit; unit = unitAt(++at)) hash = mix(hash, unit);
      digits += at - from;
      marks |= at - from > 2 ? Marks.digit | Marks.digits : Marks.digit;
      const before = unitAt(unitAt(from - 1) === Unit.Hyphen ? from - 2 : from - 1);
      if (isLower(before) || isLower(unit)) marks |= Marks.mixed;
    } else if (kind === Kind.Upper && kindOf(unit) === Kind.Upper) {
      // The last capital before a small letter opens the next part.
      for (; kindOf(unit) === Kind.Upper && !isLower(unitAt(at + 1)); unit = unitAt(++at)) hash = mix(hash, unit);
      capitals += at - from;
    } else {
      for (; isLower(unit); unit = unitAt(++at)) hash = mix(hash, unit);
      if (kind === Kind.Upper) capitals++;
    }
    if (at - from < end - start) note(hash, kind === Kind.Lower, start);
  }
  digitsInLine += digits;
  const length = end - start;
  const isScrambled = capitals * 4 > length && (capitals < length ? length >= 10 : length >= 16);
  if ((digits > 0 && length >= 8) || isScrambled || length >= 20) marks |= Marks.token;
  if (kindAt(end - 1) === Kind.Digit && (unitAt(end) === Unit.Space || unitAt(end) === Unit.Star)) marks |= Marks.count;
  if (kindAt(start) !== Kind.Digit || unitAt(start - 1) !== Unit.Space) return marks;
  const before = kindAt(start - 2);
  if (before >= Kind.Upper && (length === 3 ? capitals > 0 : length === 5 && digits === 5)) marks |= Marks.postcode;
  return before === Kind.Lower || unitAt(start - 2) === Unit.Dot ? marks | Marks.numbered : marks;
}
