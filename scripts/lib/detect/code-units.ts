// What the loops over every character share. Their numbers are in enums, which the bundler writes out where they are
// used. A constant would be loaded each time.

export enum Unit {
  LineFeed = 10,
  Return = 13,
  Space = 32,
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
  LastOneByte = 0xff,
  Quote = 0x2019,
}

export enum Kind {
  Other = 0,
  Lower = 1,
  Upper = 2,
  Digit = 3,
}

/** What each UTF-16 unit is. Only ASCII makes words here. */
export const KINDS: Uint8Array = new Uint8Array(0x10000)
  .fill(Kind.Lower, 97, 123)
  .fill(Kind.Upper, 65, 91)
  .fill(Kind.Digit, 48, 58);

let scratch = new Uint16Array(0);
let scratchBytes = Buffer.alloc(0);

/** Room for a loop to look a little past the end. */
const PADDING = 16;

/**
 * The text as an array, followed by zeros. A loop over it runs twice as fast as one over a string.
 * The array is shared, so it holds only until the next call.
 */
export function codeUnitsOf(text: string): Uint16Array {
  if (scratch.length < text.length + PADDING) {
    scratch = new Uint16Array(Math.max(text.length + PADDING, 1 << 16));
    scratchBytes = Buffer.from(scratch.buffer);
  }
  scratchBytes.write(text, 'utf16le');
  return scratch.fill(0, text.length, text.length + PADDING);
}
