// Cheap signs that a line may interest a rule. The matcher finds them all in its one pass.
import { isWordAt, Kind, kindAt, Unit } from './characters.ts';
import { unitAt } from './memory.ts';

export enum Marks {
  /** An `@`, also in full width. */
  at = 1 << 0,
  /** `://`. */
  url = 1 << 1,
  /** A `#` straight before a letter. */
  hash = 1 << 2,
  /** Any digit. */
  digit = 1 << 3,
  /** Three digits in a row. */
  digits = 1 << 4,
  /** Seven digits on the line, as a phone, card or account number has. */
  manyDigits = 1 << 5,
  /** A dot with a letter or digit on both sides. */
  dotted = 1 << 6,
  /** Three dots that each stand between digits. */
  dottedQuad = 1 << 7,
  /** A colon between digits. */
  clock = 1 << 8,
  /** Two short groups between colons, or a run of pairs between hyphens. */
  hexGroups = 1 << 9,
  /** Two capitals, or a capital and a digit, then a hyphen and a digit. */
  key = 1 << 10,
  /** A word that looks machine-made: eight characters with a digit, or with capitals throughout it; or any twenty. */
  token = 1 << 11,
  /** A slash or backslash. */
  slash = 1 << 12,
  /** Two backslashes, or a colon after a capital and before a separator. */
  drive = 1 << 13,
  /** A `~` before a separator or a lower-case letter. */
  tilde = 1 << 14,
  /** An apostrophe straight after a letter. */
  apostrophe = 1 << 15,
  /** A letter outside ASCII. */
  nonAscii = 1 << 16,
  /** Any character outside Latin-1. */
  twoByte = 1 << 17,
  /** A lower-case letter or a dot, then a space and a digit. */
  numbered = 1 << 18,
  /** A digit straight before a space or a star. */
  count = 1 << 19,
  /** After a capital or digit and a space: a digit and two more characters with a capital, or five digits. */
  postcode = 1 << 20,
  /** The same as `nonAscii`, from Greek on: it leaves out the accents of most European languages. */
  nonLatin = 1 << 21,
  /** Digits straight before or after a lower-case letter, or after one and a hyphen. */
  mixed = 1 << 22,
  /** Two dots before a slash or backslash. */
  parent = 1 << 23,
  /** The file is no lockfile or the like. In those only sure matches count, so a rule that has none needs this. */
  handWritten = 1 << 24,
}

/** The marks of a character that is no part of a word. */
export function marksAt(at: i32): i32 {
  const unit = unitAt(at);
  const next = unitAt(at + 1);
  switch (unit) {
    case Unit.Dot:
      return dotMarks(at);
    case Unit.Hyphen:
      return hyphenMarks(at);
    case Unit.Colon:
      return colonMarks(at);
    case Unit.Slash:
      return slashMarks(at);
    case Unit.Backslash:
      return next === Unit.Backslash ? slashMarks(at) | Marks.drive : slashMarks(at);
    case Unit.At:
      return Marks.at;
    case Unit.WideAt:
      return Marks.at | Marks.twoByte;
    case Unit.Hash:
      return kindAt(at + 1) === Kind.Lower ? Marks.hash : 0;
    case Unit.Tilde:
      return next === Unit.Slash || next === Unit.Backslash || kindAt(at + 1) === Kind.Lower ? Marks.tilde : 0;
    case Unit.Apostrophe:
      return kindAt(at - 1) === Kind.Lower ? Marks.apostrophe : 0;
    case Unit.Quote:
      return Marks.twoByte | (kindAt(at - 1) === Kind.Lower ? Marks.apostrophe : 0);
    default: {
      const isSymbol =
        (unit >= 0x2000 && unit < 0x2e80) || (unit >= 0xd800 && unit < 0xf900) || (unit >= 0xfe00 && unit < 0xff00);
      const letter = unit >= 0x370 ? Marks.nonAscii | Marks.nonLatin : Marks.nonAscii;
      return (unit > 0xbf && !isSymbol ? letter : 0) | (unit > 0xff ? Marks.twoByte : 0);
    }
  }
}

function slashMarks(at: i32): i32 {
  return unitAt(at - 1) === Unit.Dot && unitAt(at - 2) === Unit.Dot ? Marks.slash | Marks.parent : Marks.slash;
}

/** Where the separator after a short group stands, or -1. */
function nextSeparator(at: i32, separator: i32, longest: i32): i32 {
  let end = at + 1;
  while (end - at <= longest && isWordAt(end)) end++;
  return unitAt(end) === separator ? end : -1;
}

function holdsDigit(start: i32, end: i32): boolean {
  for (let at = start; at < end; at++) if (kindAt(at) === Kind.Digit) return true;
  return false;
}

function dotMarks(at: i32): i32 {
  if (!isWordAt(at + 1) || (!isWordAt(at - 1) && unitAt(at - 1) !== Unit.Backslash)) return 0;
  if (nextSeparator(at, Unit.Dot, 4) === at + 5 && holdsDigit(at, at + 10)) return Marks.dotted | Marks.hexGroups;
  if (kindAt(at + 1) !== Kind.Digit) return Marks.dotted;
  const second = nextSeparator(at, Unit.Dot, 3);
  return second > 0 && nextSeparator(second, Unit.Dot, 3) > 0 ? Marks.dotted | Marks.dottedQuad : Marks.dotted;
}

function hyphenMarks(at: i32): i32 {
  const isKey = kindAt(at + 1) === Kind.Digit && kindAt(at - 1) > Kind.Lower && kindAt(at - 2) === Kind.Upper;
  const isPairs =
    unitAt(at + 3) === Unit.Hyphen &&
    unitAt(at + 6) === Unit.Hyphen &&
    unitAt(at + 9) === Unit.Hyphen &&
    isWordAt(at + 1);
  return (isKey ? Marks.key : 0) | (isPairs ? Marks.hexGroups : 0);
}

function colonMarks(at: i32): i32 {
  const before = kindAt(at - 1);
  const next = unitAt(at + 1);
  if (next === Unit.Slash && unitAt(at + 2) === Unit.Slash) return Marks.url;
  if (next === Unit.Slash || next === Unit.Backslash)
    return before === Kind.Upper ? Marks.drive : unitAt(at + 2) === Unit.Slash ? Marks.url : 0;
  if (before === Kind.Other) return 0;
  const clock = before === Kind.Digit && kindAt(at + 1) === Kind.Digit ? Marks.clock : 0;
  return nextSeparator(at, Unit.Colon, 4) > 0 ? clock | Marks.hexGroups : clock;
}
