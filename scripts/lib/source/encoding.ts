// Bytes to text and back. Decoding and splicing step through a file with the same function, so an offset in the
// text always names the same bytes, however odd they are.
import { isAscii, isUtf8, transcode } from 'node:buffer';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { causeOf, UserError } from '../base/errors.ts';
import type { Range } from '../base/text.ts';
import { LIMITS, TOO_LARGE } from './limits.ts';

interface Character {
  codePoint: number;
  size: number;
}

interface Codec {
  name: string;
  /** Bytes that make no character count as one, so this never fails. */
  characterAt(bytes: Buffer, at: number): Character;
  /** A quicker way to the same text, where there is one. */
  decode?(bytes: Buffer): string | undefined;
  /** Undefined when the encoding cannot hold the text. */
  encode(text: string): Buffer | undefined;
}

interface Encoding {
  codec: Codec;
  markLength: number;
}

const REPLACEMENT = 0xfffd;
const SAMPLE_BYTES = 4096;
/** Transcoding takes a third of the time, and a second copy. A Node without ICU lacks it. */
const MOST_TRANSCODED_BYTES = 400_000;

/** Bytes 0x80 to 0x9F. The rest of Windows-1252 is Latin-1. */
const WINDOWS_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function westernAt(bytes: Buffer, at: number): Character {
  const byte = bytes[at] as number;
  return { codePoint: byte >= 0x80 && byte < 0xa0 ? WINDOWS_EXTRAS.charCodeAt(byte - 0x80) : byte, size: 1 };
}

/** The length of the well-formed multi-byte UTF-8 sequence at `at`, or 0. */
export function utf8SequenceAt(bytes: Buffer, at: number): number {
  const lead = bytes[at] as number;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const second = bytes[at + 1] ?? 0;
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (second < lowest || second > highest) return 0;
  const size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (let index = 2; index < size; index++) if (((bytes[at + index] ?? 0) & 0xc0) !== 0x80) return 0;
  return size;
}

/** A stray byte is read as Windows-1252, which is where most come from. */
const UTF_8: Codec = {
  name: 'UTF-8',
  characterAt(bytes: Buffer, at: number): Character {
    const size = utf8SequenceAt(bytes, at);
    if (size === 0) return westernAt(bytes, at);
    let codePoint = (bytes[at] as number) & (0x7f >> size);
    for (let index = 1; index < size; index++) codePoint = (codePoint << 6) | ((bytes[at + index] as number) & 0x3f);
    return { codePoint, size };
  },
  decode(bytes: Buffer): string | undefined {
    if (isAscii(bytes)) return bytes.toString('latin1');
    if (!isUtf8(bytes)) return undefined;
    const isTranscoded = transcode !== undefined && bytes.length < MOST_TRANSCODED_BYTES;
    return isTranscoded ? transcode(bytes, 'utf8', 'utf16le').toString('utf16le') : bytes.toString();
  },
  encode: (text: string): Buffer => Buffer.from(text),
};

const WINDOWS_1252: Codec = {
  name: 'Windows-1252',
  characterAt: westernAt,
  encode(text: string): Buffer | undefined {
    const bytes = Buffer.from(
      Array.from(text, (character) => {
        const extra = WINDOWS_EXTRAS.indexOf(character);
        return extra < 0 ? character.charCodeAt(0) : 0x80 + extra;
      }),
    );
    return decodeWith(WINDOWS_1252, bytes) === text ? bytes : undefined;
  },
};

function wideCodec(width: 2 | 4, order: 'LE' | 'BE'): Codec {
  return {
    name: `UTF-${width * 8} ${order}`,
    characterAt(bytes: Buffer, at: number): Character {
      if (at + width > bytes.length) return { codePoint: REPLACEMENT, size: bytes.length - at };
      const unit = order === 'LE' ? bytes.readUIntLE(at, width) : bytes.readUIntBE(at, width);
      return { codePoint: unit > 0x10ffff ? REPLACEMENT : unit, size: width };
    },
    decode(bytes: Buffer): string | undefined {
      if (width === 4 || bytes.length % 2 === 1) return undefined;
      return (order === 'LE' ? bytes : Buffer.from(bytes).swap16()).toString('utf16le');
    },
    encode(text: string): Buffer {
      const units = width === 2 ? text.split('') : Array.from(text);
      const bytes = Buffer.alloc(units.length * width);
      for (const [index, unit] of units.entries()) {
        bytes[`writeUInt${order}`](unit.codePointAt(0) as number, index * width, width);
      }
      return bytes;
    },
  };
}

const WIDE_FORMS = [
  { width: 4, order: 'LE', mark: [0xff, 0xfe, 0, 0] },
  { width: 4, order: 'BE', mark: [0, 0, 0xfe, 0xff] },
  { width: 2, order: 'LE', mark: [0xff, 0xfe] },
  { width: 2, order: 'BE', mark: [0xfe, 0xff] },
] as const;
const UTF_8_MARK = [0xef, 0xbb, 0xbf];

interface CodePage {
  name: string;
  isLead(byte: number): boolean;
  /** Whether a pair is among the characters that everyday text is made of. */
  isCommon(lead: number, trail: number): boolean;
  /** Set where everyday characters are a subset of another page's, so that a few prove nothing. */
  leastEvidence?: number;
}

const within = (value: number, low: number, high: number): boolean => value >= low && value <= high;
const isHighLead = (byte: number): boolean => within(byte, 0x81, 0xfe);

/** Of two that fit equally, the earlier wins. */
const DOUBLE_BYTE_PAGES: readonly CodePage[] = [
  {
    name: 'Shift_JIS',
    isLead: (byte) => within(byte, 0x81, 0x9f) || within(byte, 0xe0, 0xfc),
    isCommon: (lead) => within(lead, 0x81, 0x83) || within(lead, 0x88, 0x98),
  },
  {
    name: 'EUC-KR',
    isLead: isHighLead,
    isCommon: (lead, trail) => trail > 0xa0 && (lead === 0xa1 || within(lead, 0xb0, 0xc8)),
    leastEvidence: 12,
  },
  {
    name: 'GBK',
    isLead: isHighLead,
    isCommon: (lead, trail) => trail > 0xa0 && (within(lead, 0xa1, 0xa3) || within(lead, 0xb0, 0xd7)),
  },
  {
    name: 'EUC-JP',
    isLead: (byte) => within(byte, 0xa1, 0xfe),
    isCommon: (lead, trail) => trail > 0xa0 && (within(lead, 0xa1, 0xa5) || within(lead, 0xb0, 0xcf)),
    leastEvidence: 4,
  },
  { name: 'Big5', isLead: isHighLead, isCommon: (lead) => within(lead, 0xa1, 0xc6), leastEvidence: 6 },
];
const CYRILLIC: CodePage = { name: 'Windows-1251', isLead: () => false, isCommon: () => false };

const isTrail = (byte: number): boolean => byte >= 0x40 && byte !== 0x7f && byte !== 0xff;
const isAsciiLetter = (byte = 0): boolean => within(byte | 0x20, 0x61, 0x7a);

async function codePageCodec(page: CodePage): Promise<Codec> {
  const { default: iconv } = await import('iconv-lite');
  const known = new Map<number, Character>();
  const lookUp = (bytes: Buffer, at: number, size: number): Character => {
    const key = bytes.readUIntBE(at, size);
    let character = known.get(key);
    if (!character) {
      const text = iconv.decode(bytes.subarray(at, at + size), page.name);
      character = { codePoint: text.length === 1 ? text.charCodeAt(0) : REPLACEMENT, size };
      known.set(key, character);
    }
    return character;
  };
  return {
    name: page.name,
    characterAt(bytes: Buffer, at: number): Character {
      const byte = bytes[at] as number;
      if (byte < 0x80) return { codePoint: byte, size: 1 };
      return lookUp(bytes, at, page.isLead(byte) && isTrail(bytes[at + 1] ?? 0) ? 2 : 1);
    },
    encode(text: string): Buffer | undefined {
      const bytes = iconv.encode(text, page.name);
      return iconv.decode(bytes, page.name) === text ? bytes : undefined;
    },
  };
}

/**
 * How many everyday characters of a page the bytes hold, or 0 if those are a minority. An accent or a curly quote
 * before a letter also makes a valid pair, so a pair that stands alone in a Latin word is no evidence.
 */
function evidenceFor(page: CodePage, bytes: Buffer): number {
  let characters = 0;
  let evidence = 0;
  let previousEnd = -1;
  for (let at = 0; at < bytes.length && characters < SAMPLE_BYTES; at++) {
    const lead = bytes[at] as number;
    if (lead < 0x80) continue;
    characters++;
    const trail = bytes[at + 1] ?? 0;
    if (!page.isLead(lead) || !isTrail(trail)) continue;
    const hasNeighbour = previousEnd === at || (page.isLead(bytes[at + 2] ?? 0) && isTrail(bytes[at + 3] ?? 0));
    const touchesLetter = isAsciiLetter(bytes[at - 1]) || isAsciiLetter(trail) || isAsciiLetter(bytes[at + 2]);
    const isRareInLatin = lead <= 0x83;
    if (page.isCommon(lead, trail) && (hasNeighbour || !touchesLetter || isRareInLatin)) evidence++;
    previousEnd = ++at + 1;
  }
  return evidence * 2 > characters && evidence >= (page.leastEvidence ?? 1) ? evidence : 0;
}

/** For text that is not valid UTF-8. ASCII reads the same whichever is chosen. */
async function guessCodec(bytes: Buffer): Promise<Codec> {
  let sequences = 0;
  let strays = 0;
  let straysInWords = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    if (byte < 0x80) continue;
    const size = utf8SequenceAt(bytes, at);
    if (size > 0) {
      sequences++;
      at += size - 1;
    } else {
      strays++;
      if (byte >= 0xe0 && (bytes[at - 1] ?? 0) >= 0xc0) straysInWords++;
    }
  }
  if (sequences >= strays * 2) return UTF_8;

  const evidence = DOUBLE_BYTE_PAGES.map((page) => evidenceFor(page, bytes));
  const most = Math.max(...evidence);
  if (most > 0) return codePageCodec(DOUBLE_BYTE_PAGES[evidence.indexOf(most)] as CodePage);
  if (straysInWords >= 4 && straysInWords * 5 > strays * 3) return codePageCodec(CYRILLIC);
  return sequences * 4 >= strays ? UTF_8 : WINDOWS_1252;
}

/** Bell to carriage return, escape and the DOS end mark all occur in text files and terminal logs. */
const isBinaryControl = (code: number): boolean => code < 7 || (code > 13 && code < 32 && code !== 26 && code !== 27);

function countControls(bytes: Buffer, end: number): number {
  let count = 0;
  for (let at = 0; at < end; at++) if (isBinaryControl(bytes[at] as number)) count++;
  return count;
}

/** Whether the bytes read as text in a wide form. Without a mark, spaces, line ends or ASCII must show the order. */
function fitsWide(codec: Codec, bytes: Buffer, hasMark: boolean): boolean {
  const sample = decodeWith(codec, bytes.subarray(0, SAMPLE_BYTES));
  let odd = 0;
  let ascii = 0;
  let swappedAscii = 0;
  for (const character of sample) {
    const code = character.codePointAt(0) as number;
    if (isBinaryControl(code) || within(code, 0xd800, 0xf8ff) || within(code, REPLACEMENT, 0xffff)) odd++;
    else if (code < 0x80) ascii++;
    else if (code < 0x8000 && code % 0x100 === 0) swappedAscii++;
  }
  if (hasMark) return odd <= 1 + sample.length / 10;
  const allowed = sample.length / 100 + (sample.length >= 16 && sample.endsWith('\ufffd') ? 1 : 0);
  if (odd > allowed || ascii <= swappedAscii * 2) return false;
  // Plain ASCII with a few NUL bytes in it pairs up into valid ideographs.
  const isNarrowText = bytes.subarray(0, SAMPLE_BYTES).every((byte) => byte < 0x80);
  return ascii * (isNarrowText ? 4 : 100) >= sample.length;
}

/** A padded log or a damaged note is still text. A binary format shows itself in its header, or by many controls. */
function isTextWithNuls(bytes: Buffer): boolean {
  const first = bytes.findIndex(isBinaryControl);
  if (first < (bytes[first] === 0 ? 8 : 64) || !bytes.includes(0x0a) || !isUtf8(bytes)) return false;
  let gaps = 0;
  let characters = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    if (!isBinaryControl(byte)) characters++;
    else if (byte !== 0 || bytes[at - 1] !== 0) gaps++;
  }
  return gaps <= 1 + characters / 200;
}

const startsWith = (bytes: Buffer, mark: readonly number[]): boolean => mark.every((byte, at) => bytes[at] === byte);

async function encodingOf(bytes: Buffer): Promise<Encoding | null> {
  const marked = WIDE_FORMS.find(({ mark }) => startsWith(bytes, mark));
  if (marked) {
    const codec = wideCodec(marked.width, marked.order);
    if (fitsWide(codec, bytes, true)) return { codec, markLength: marked.mark.length };
  }
  const markLength = startsWith(bytes, UTF_8_MARK) ? UTF_8_MARK.length : 0;
  if (bytes.includes(0)) {
    const codec = WIDE_FORMS.map(({ width, order }) => wideCodec(width, order)).find((wide) =>
      fitsWide(wide, bytes, false),
    );
    if (codec) return { codec, markLength: 0 };
    return isTextWithNuls(bytes) ? { codec: UTF_8, markLength } : null;
  }
  const isValid = isUtf8(bytes);
  const sampled = isValid ? Math.min(bytes.length, 256) : bytes.length;
  const mayHoldControls = !isValid || /[^\t\n\r -\xff]/.test(bytes.toString('latin1', 0, sampled));
  if (mayHoldControls && countControls(bytes, sampled) > 1 + sampled / 100) return null;
  return { codec: isValid || markLength > 0 ? UTF_8 : await guessCodec(bytes), markLength };
}

function decodeWith(codec: Codec, bytes: Buffer): string {
  const quick = codec.decode?.(bytes);
  if (quick !== undefined) return quick;
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; ) {
    const codePoints: number[] = [];
    while (at < bytes.length && codePoints.length < 8192) {
      const { codePoint, size } = codec.characterAt(bytes, at);
      codePoints.push(codePoint);
      at += size;
    }
    pieces.push(String.fromCodePoint(...codePoints));
  }
  return pieces.join('');
}

/** The text without its byte-order mark, or null for a binary. */
export async function decodeText(bytes: Buffer): Promise<string | null> {
  const encoding = await encodingOf(bytes);
  return encoding && decodeWith(encoding.codec, bytes.subarray(encoding.markLength));
}

/** For names and fields, which are text whatever they hold: UTF-8, with stray bytes as Windows-1252. */
export const decodeLoosely = (bytes: Buffer): string => decodeWith(UTF_8, bytes);

/** Applies edits, given in offsets of the decoded text, in the file's own encoding. Every other byte stays. */
export async function spliceText(bytes: Buffer, edits: readonly (Range & { text: string })[]): Promise<Buffer> {
  const encoding = await encodingOf(bytes);
  if (!encoding) throw new UserError('a binary file cannot be edited as text. Rebuild it, or leave it out.');
  const { codec } = encoding;
  let at = encoding.markLength;
  let offset = 0;
  const advanceTo = (wanted: number): number => {
    while (offset < wanted && at < bytes.length) {
      const { codePoint, size } = codec.characterAt(bytes, at);
      at += size;
      offset += codePoint > 0xffff ? 2 : 1;
    }
    if (offset !== wanted) throw new RangeError('an edit overlaps another, splits a character or is past the end');
    return at;
  };

  const pieces: Buffer[] = [];
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const replacement = codec.encode(edit.text);
    if (!replacement) {
      throw new UserError(
        `the file is saved as ${codec.name}, which cannot hold "${edit.text}". ` +
          'Choose another replacement, or save the file as UTF-8.',
      );
    }
    pieces.push(bytes.subarray(copied, advanceTo(edit.start)), replacement);
    copied = advanceTo(edit.end);
  }
  return Buffer.concat([...pieces, bytes.subarray(copied)]);
}

/** A file that the user wrote, in whichever encoding their editor chose. */
export async function readTextFile(file: string): Promise<string> {
  let bytes: Buffer;
  try {
    if (fs.statSync(file).size > LIMITS.fileBytes) throw new Error(TOO_LARGE);
    bytes = fs.readFileSync(file);
  } catch (error) {
    throw new UserError(`cannot read ${file}: ${causeOf(error)}.`);
  }
  const text = await decodeText(bytes);
  if (text === null) throw new UserError(`${file} is not a text file. Save it as plain text, in UTF-8.`);
  return text;
}

export const digestOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');
