// Cheap signs that a line may interest a rule. The matcher finds them all in its one pass.

export const MARKS = {
  /** An `@`. */
  at: 1 << 0,
  /** `://`. */
  url: 1 << 1,
  /** A `#` straight before a letter. */
  hash: 1 << 2,
  /** Any digit. */
  digit: 1 << 3,
  /** Three digits in a row. */
  digits: 1 << 4,
  /** Seven digits on the line, as a phone, card or account number has. */
  'many-digits': 1 << 5,
  /** A dot with a letter or digit on both sides. */
  dotted: 1 << 6,
  /** Three dots that each stand between digits. */
  'dotted-quad': 1 << 7,
  /** A colon between digits. */
  clock: 1 << 8,
  /** Two short groups between colons, or a run of pairs between hyphens. */
  'hex-groups': 1 << 9,
  /** Two capitals, or a capital and a digit, then a hyphen and a digit. */
  key: 1 << 10,
  /** A word that looks machine-made: eight characters with a digit, or with capitals throughout it; or any twenty. */
  token: 1 << 11,
  /** A slash or backslash. */
  slash: 1 << 12,
  /** Two backslashes, or a colon after a capital and before a separator. */
  drive: 1 << 13,
  /** A `~` before a separator or a lower-case letter. */
  tilde: 1 << 14,
  /** An apostrophe straight after a letter. */
  apostrophe: 1 << 15,
  /** A letter outside ASCII. */
  'non-ascii': 1 << 16,
  /** Any character outside Latin-1. */
  'two-byte': 1 << 17,
  /** A lower-case letter or a dot, then a space and a digit. */
  numbered: 1 << 18,
  /** A digit straight before a space or a star. */
  count: 1 << 19,
  /** After a capital or digit and a space: a digit and two more characters with a capital, or five digits. */
  postcode: 1 << 20,
} as const;

export type Mark = keyof typeof MARKS;

export const maskOf = (marks: readonly Mark[] = []): number => marks.reduce((mask, mark) => mask | MARKS[mark], 0);

export const OTHER = 0;
export const LOWER = 1;
export const UPPER = 2;
export const DIGIT = 3;
/** What each UTF-16 unit is. Only ASCII makes words here. */
export const KINDS: Uint8Array = new Uint8Array(0x10000).fill(LOWER, 97, 123).fill(UPPER, 65, 91).fill(DIGIT, 48, 58);

const HASH = 35;
const APOSTROPHE = 39;
const HYPHEN = 45;
const DOT = 46;
const SLASH = 47;
const COLON = 58;
const AT = 64;
const BACKSLASH = 92;
const TILDE = 126;
const QUOTE = 0x2019;

const kindAt = (units: Uint16Array, at: number): number => (at < 0 ? OTHER : (KINDS[units[at] as number] as number));

/** The marks of a character that is no part of a word. */
export function marksAt(units: Uint16Array, at: number): number {
  const unit = units[at] as number;
  const next = units[at + 1];
  switch (unit) {
    case DOT:
      return dotMarks(units, at);
    case HYPHEN:
      return hyphenMarks(units, at);
    case COLON:
      return colonMarks(units, at);
    case SLASH:
      return MARKS.slash;
    case BACKSLASH:
      return next === BACKSLASH ? MARKS.slash | MARKS.drive : MARKS.slash;
    case AT:
      return MARKS.at;
    case HASH:
      return kindAt(units, at + 1) === LOWER ? MARKS.hash : 0;
    case TILDE:
      return next === SLASH || next === BACKSLASH || kindAt(units, at + 1) === LOWER ? MARKS.tilde : 0;
    case APOSTROPHE:
    case QUOTE:
      return kindAt(units, at - 1) === LOWER ? MARKS.apostrophe : 0;
    default: {
      const isSymbol =
        (unit >= 0x2000 && unit < 0x2e80) || (unit >= 0xd800 && unit < 0xf900) || (unit >= 0xfe00 && unit < 0xff00);
      return unit > 0xbf && !isSymbol ? MARKS['non-ascii'] : 0;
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
  if (!kindAt(units, at + 1) || (!kindAt(units, at - 1) && units[at - 1] !== BACKSLASH)) return 0;
  if (nextSeparator(units, at, DOT, 4) === at + 5 && /\d/.test(String.fromCharCode(...units.subarray(at, at + 10)))) {
    return MARKS.dotted | MARKS['hex-groups'];
  }
  if (kindAt(units, at + 1) !== DIGIT) return MARKS.dotted;
  const second = nextSeparator(units, at, DOT, 3);
  return second > 0 && nextSeparator(units, second, DOT, 3) > 0 ? MARKS.dotted | MARKS['dotted-quad'] : MARKS.dotted;
}

function hyphenMarks(units: Uint16Array, at: number): number {
  const isKey = kindAt(units, at + 1) === DIGIT && kindAt(units, at - 1) > LOWER && kindAt(units, at - 2) === UPPER;
  const isPairs =
    units[at + 3] === HYPHEN && units[at + 6] === HYPHEN && units[at + 9] === HYPHEN && kindAt(units, at + 1) !== OTHER;
  return (isKey ? MARKS.key : 0) | (isPairs ? MARKS['hex-groups'] : 0);
}

function colonMarks(units: Uint16Array, at: number): number {
  const before = kindAt(units, at - 1);
  const next = units[at + 1];
  if (next === SLASH && units[at + 2] === SLASH) return MARKS.url;
  if (next === SLASH || next === BACKSLASH)
    return before === UPPER ? MARKS.drive : units[at + 2] === SLASH ? MARKS.url : 0;
  if (!before) return 0;
  const clock = before === DIGIT && kindAt(units, at + 1) === DIGIT ? MARKS.clock : 0;
  return nextSeparator(units, at, COLON, 4) > 0 ? clock | MARKS['hex-groups'] : clock;
}
