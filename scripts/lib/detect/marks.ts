// Cheap signs that a line may interest a rule. The matcher finds them all in its one pass.
import { KINDS, Kind, Unit } from './code-units.ts';

export enum Marks {
  /** An `@`. */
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
  'many-digits' = 1 << 5,
  /** A dot with a letter or digit on both sides. */
  dotted = 1 << 6,
  /** Three dots that each stand between digits. */
  'dotted-quad' = 1 << 7,
  /** A colon between digits. */
  clock = 1 << 8,
  /** Two short groups between colons, or a run of pairs between hyphens. */
  'hex-groups' = 1 << 9,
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
  'non-ascii' = 1 << 16,
  /** Any character outside Latin-1. */
  'two-byte' = 1 << 17,
  /** A lower-case letter or a dot, then a space and a digit. */
  numbered = 1 << 18,
  /** A digit straight before a space or a star. */
  count = 1 << 19,
  /** After a capital or digit and a space: a digit and two more characters with a capital, or five digits. */
  postcode = 1 << 20,
}

export type Mark = keyof typeof Marks;

export const maskOf = (marks: readonly Mark[] = []): number => marks.reduce((mask, mark) => mask | Marks[mark], 0);

const kindAt = (units: Uint16Array, at: number): number =>
  at < 0 ? Kind.Other : (KINDS[units[at] as number] as number);

/** The marks of a character that is no part of a word. */
export function marksAt(units: Uint16Array, at: number): number {
  const unit = units[at] as number;
  const next = units[at + 1];
  switch (unit) {
    case Unit.Dot:
      return dotMarks(units, at);
    case Unit.Hyphen:
      return hyphenMarks(units, at);
    case Unit.Colon:
      return colonMarks(units, at);
    case Unit.Slash:
      return Marks.slash;
    case Unit.Backslash:
      return next === Unit.Backslash ? Marks.slash | Marks.drive : Marks.slash;
    case Unit.At:
      return Marks.at;
    case Unit.Hash:
      return kindAt(units, at + 1) === Kind.Lower ? Marks.hash : 0;
    case Unit.Tilde:
      return next === Unit.Slash || next === Unit.Backslash || kindAt(units, at + 1) === Kind.Lower ? Marks.tilde : 0;
    case Unit.Apostrophe:
      return kindAt(units, at - 1) === Kind.Lower ? Marks.apostrophe : 0;
    case Unit.Quote:
      return Marks['two-byte'] | (kindAt(units, at - 1) === Kind.Lower ? Marks.apostrophe : 0);
    default: {
      const isSymbol =
        (unit >= 0x2000 && unit < 0x2e80) || (unit >= 0xd800 && unit < 0xf900) || (unit >= 0xfe00 && unit < 0xff00);
      return (unit > 0xbf && !isSymbol ? Marks['non-ascii'] : 0) | (unit > 0xff ? Marks['two-byte'] : 0);
    }
  }
}

/** Where the separator after a short group stands, or -1. */
function nextSeparator(units: Uint16Array, at: number, separator: number, longest: number): number {
  let end = at + 1;
  while (end - at <= longest && kindAt(units, end)) end++;
  return units[end] === separator ? end : -1;
}

function dotMarks(units: Uint16Array, at: number): number {
  if (!kindAt(units, at + 1) || (!kindAt(units, at - 1) && units[at - 1] !== Unit.Backslash)) return 0;
  if (
    nextSeparator(units, at, Unit.Dot, 4) === at + 5 &&
    /\d/.test(String.fromCharCode(...units.subarray(at, at + 10)))
  ) {
    return Marks.dotted | Marks['hex-groups'];
  }
  if (kindAt(units, at + 1) !== Kind.Digit) return Marks.dotted;
  const second = nextSeparator(units, at, Unit.Dot, 3);
  return second > 0 && nextSeparator(units, second, Unit.Dot, 3) > 0
    ? Marks.dotted | Marks['dotted-quad']
    : Marks.dotted;
}

function hyphenMarks(units: Uint16Array, at: number): number {
  const isKey =
    kindAt(units, at + 1) === Kind.Digit && kindAt(units, at - 1) > Kind.Lower && kindAt(units, at - 2) === Kind.Upper;
  const isPairs =
    units[at + 3] === Unit.Hyphen &&
    units[at + 6] === Unit.Hyphen &&
    units[at + 9] === Unit.Hyphen &&
    kindAt(units, at + 1) !== Kind.Other;
  return (isKey ? Marks.key : 0) | (isPairs ? Marks['hex-groups'] : 0);
}

function colonMarks(units: Uint16Array, at: number): number {
  const before = kindAt(units, at - 1);
  const next = units[at + 1];
  if (next === Unit.Slash && units[at + 2] === Unit.Slash) return Marks.url;
  if (next === Unit.Slash || next === Unit.Backslash)
    return before === Kind.Upper ? Marks.drive : units[at + 2] === Unit.Slash ? Marks.url : 0;
  if (!before) return 0;
  const clock = before === Kind.Digit && kindAt(units, at + 1) === Kind.Digit ? Marks.clock : 0;
  return nextSeparator(units, at, Unit.Colon, 4) > 0 ? clock | Marks['hex-groups'] : clock;
}
