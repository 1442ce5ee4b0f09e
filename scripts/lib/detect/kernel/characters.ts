import { Bytes } from './layout.ts';
import { byteAt, unitAt } from './memory.ts';

export enum Unit {
  LineFeed = 10,
  Return = 13,
  Space = 32,
  DoubleQuote = 34,
  Hash = 35,
  Percent = 37,
  Apostrophe = 39,
  Star = 42,
  Comma = 44,
  Hyphen = 45,
  Dot = 46,
  Slash = 47,
  Colon = 58,
  Semicolon = 59,
  At = 64,
  Bracket = 91,
  Backslash = 92,
  LowerA = 97,
  LowerM = 109,
  LowerU = 117,
  LowerZ = 122,
  Tilde = 126,
  LastAscii = 127,
  FirstLetterPastAscii = 0xc0,
  Quote = 0x2019,
  WideAt = 0xff20,
}

export enum Kind {
  Other = 0,
  Lower = 1,
  Upper = 2,
  Digit = 3,
}

// @inline
export function isLower(unit: i32): boolean {
  return unit >= Unit.LowerA && unit <= Unit.LowerZ;
}

export function kindOf(unit: i32): i32 {
  return byteAt(Bytes.Kinds + unit);
}

export function kindAt(at: i32): i32 {
  return kindOf(unitAt(at));
}

export function isWordAt(at: i32): boolean {
  return kindAt(at) !== Kind.Other;
}
