// The text in bytes whose format has no reader, and the naming of metadata fields.
import type { Document, Field } from './document.ts';
import { decodeLoosely, utf8SequenceAt } from './encoding.ts';

const SHORTEST_RUN = 5;
/** Random bytes give a printable run this long about four times a megabyte. */
const SHORTEST_RUN_IN_NOISE = 12;
const NOISE_WINDOW = 128;
/** A window of random bytes has about 100 different values; text and tables have far fewer. */
const NOISE_VARIETY = 80;

/** Every JPEG's Huffman tables hold this, which looks like a token. */
const JPEG_TABLE = 'CDEFGHIJSTUVWXYZ';
/** A string's length is often stored just before it, and reads as a letter that would make the path a relative one. */
const GLUED_HOME = /^([^\s/]?[^\s~.])(?=\/(?:home|Users)\/|[A-Z]:\\Users\\)|(?<=[zZ][^\s])(?=\/(?:home|Users)\/)/gm;

const isPrintable = (byte = 0): boolean => (byte >= 0x20 && byte < 0x7f) || byte === 9 || byte === 10 || byte === 13;

function noiseDetector(bytes: Buffer): (at: number) => boolean {
  const seenIn = new Int32Array(256).fill(-1);
  let window = -1;
  let isNoise = false;
  return (at) => {
    if (window === Math.floor(at / NOISE_WINDOW)) return isNoise;
    window = Math.floor(at / NOISE_WINDOW);
    const start = Math.max(0, Math.min(window * NOISE_WINDOW, bytes.length - NOISE_WINDOW));
    let variety = 0;
    for (const byte of bytes.subarray(start, start + NOISE_WINDOW)) {
      if (seenIn[byte] !== window) variety++;
      seenIn[byte] = window;
    }
    isNoise = variety > NOISE_VARIETY;
    return isNoise;
  };
}

/** Collects lines as bytes, since a large binary has millions. */
class Lines {
  private readonly bytes: Buffer;
  private length = 0;

  constructor(capacity: number) {
    this.bytes = Buffer.allocUnsafe(capacity + 1);
  }

  add(source: Buffer, start: number, end: number, step = 1): void {
    for (let at = start; at < end; at += step) this.bytes[this.length++] = source[at] as number;
    this.bytes[this.length++] = 10;
  }

  toString(): string {
    return this.bytes.toString('utf8', 0, this.length);
  }
}

function narrowRuns(bytes: Buffer, shortest: number): string {
  const lines = new Lines(bytes.length);
  const isNoiseAt = noiseDetector(bytes);
  for (let at = 0; at < bytes.length; at++) {
    const start = at;
    let characters = 0;
    while (at < bytes.length) {
      const size = isPrintable(bytes[at]) ? 1 : utf8SequenceAt(bytes, at);
      if (size === 0) break;
      at += size;
      characters++;
    }
    if (characters >= shortest && (characters >= SHORTEST_RUN_IN_NOISE || !isNoiseAt(start)))
      lines.add(bytes, start, at);
  }
  return lines.toString();
}

/** ASCII stored as UTF-16. The two byte orders differ only at the ends of a run. */
function wideRuns(bytes: Buffer): string {
  const lines = new Lines(bytes.length);
  for (let at = 0; at < bytes.length; at++) {
    let start = at;
    while (bytes[at + 1] === 0 && isPrintable(bytes[at])) at += 2;
    if (at - start < 2 * (SHORTEST_RUN - 1)) continue;
    const isBigEndian = bytes[start - 1] === 0 && isPrintable(bytes[at]);
    // The last letter of a narrow string, with the NUL that ends it, is no part of the run.
    if (isPrintable(bytes[start - 1]) && isPrintable(bytes[start - 2]) && isPrintable(bytes[at])) {
      start += 2;
      at++;
    }
    lines.add(bytes, start, isBigEndian ? at + 1 : at, 2);
  }
  return lines.toString();
}

/** The printable runs of some bytes, in UTF-8 and UTF-16, one a line. */
export function stringsOf(bytes: Buffer): string {
  return (
    (narrowRuns(bytes, SHORTEST_RUN) + wideRuns(bytes))
      .replaceAll(JPEG_TABLE, ' ')
      .replace(GLUED_HOME, '$1\n')
      // The Finder's records hold paths without their first slash.
      .replace(/^.?(?=Users\/)/gm, '/')
      .trim()
  );
}

/** A shell that appends UTF-16 to a UTF-8 file, or the reverse, leaves lines that decoding garbles. */
export function otherWidthText(bytes: Buffer, decoded: string): string {
  if (decoded.includes('\0')) return wideRuns(bytes);
  // Ideographs pair up into ASCII by chance, but hardly into words.
  const lines = narrowRuns(bytes, SHORTEST_RUN_IN_NOISE).split('\n');
  return lines.filter((line) => /[a-z]{3}[ /@=_.:]|[/@=\\][A-Za-z]{4}/.test(line)).join('\n');
}

function varintAt(bytes: Buffer, start: number): [value: number, end: number] {
  let value = 0;
  for (let at = start; at < start + 8; at++) {
    const byte = bytes.readUInt8(at);
    value = value * 128 + (byte & 0x7f);
    if (byte < 0x80) return [value, at + 1];
  }
  return [value, start + 9];
}

/** Takes one row's record out of a SQLite page and its overflow pages, leaving zeros behind. */
function takeRecord(database: Buffer, pageSize: number, cell: number, isTable: boolean): Buffer {
  const usable = pageSize - database.readUInt8(20);
  const [size, afterSize] = varintAt(database, cell);
  const most = isTable ? usable - 35 : Math.floor(((usable - 12) * 64) / 255) - 23;
  const least = Math.floor(((usable - 12) * 32) / 255) - 23;
  const spilled = least + ((size - least) % (usable - 4));
  let start = isTable ? varintAt(database, afterSize)[1] : afterSize;
  let length = size <= most ? size : spilled <= most ? spilled : least;
  let next = length < size ? database.readUInt32BE(start + length) : 0;

  const parts: Buffer[] = [];
  for (let left = size - length; ; left -= length) {
    const part = database.subarray(start, start + length);
    parts.push(Buffer.from(part));
    part.fill(0);
    const page = (next - 1) * pageSize;
    if (left <= 0 || page < 0 || page + pageSize > database.length) return Buffer.concat(parts);
    next = database.readUInt32BE(page);
    database.writeUInt32BE(0, page);
    start = page + 4;
    length = Math.min(left, usable - 4);
  }
}

/** Puts a gap between a record's values, which SQLite stores with nothing between them. */
function separateValues(record: Buffer): Buffer[] {
  const values: Buffer[] = [];
  const gap = Buffer.from([1]);
  let [at, typeAt] = record.length > 9 ? varintAt(record, 0) : [0, 0];
  for (const headerEnd = Math.min(at, record.length - 9); typeAt < headerEnd; ) {
    const [type, next] = varintAt(record, typeAt);
    const size = type >= 12 ? Math.floor((type - 12) / 2) : ([0, 1, 2, 3, 4, 6, 8, 8][type] ?? 0);
    if (type >= 12) values.push(record.subarray(at, at + size), gap);
    typeAt = next;
    at += size;
  }
  return [...values, record.subarray(at), gap];
}

/** The values of every row, then whatever else the pages hold, such as deleted rows. */
function* sqliteStrings(bytes: Buffer): Generator<string> {
  const database = Buffer.from(bytes);
  const pageSize = bytes.readUInt16BE(16) === 1 ? 65536 : bytes.readUInt16BE(16);
  let values: Buffer[] = [];
  for (let page = 0; pageSize >= 512 && page + pageSize <= database.length; page += pageSize) {
    const header = page === 0 ? 100 : page;
    const isTable = database[header] === 0x0d;
    if (!isTable && database[header] !== 0x0a) continue;
    const cells = Math.min(database.readUInt16BE(header + 3), (pageSize - 108) >> 2);
    for (let index = 0; index < cells; index++) {
      const offset = database.readUInt16BE(header + 8 + index * 2);
      if (offset < 8 || offset > pageSize - 4 || page + offset + 18 > database.length) continue;
      for (const value of separateValues(takeRecord(database, pageSize, page + offset, isTable))) values.push(value);
    }
    if (values.length < 100_000) continue;
    yield stringsOf(Buffer.concat(values));
    values = [];
  }
  yield stringsOf(Buffer.concat([...values, database]));
}

export function* readBinary(bytes: Buffer): Generator<Field> {
  const isSqlite = bytes.length >= 512 && bytes.toString('latin1', 0, 16) === 'SQLite format 3\0';
  for (const text of isSqlite ? sqliteStrings(bytes) : [stringsOf(bytes)]) {
    if (!text) continue;
    yield { type: 'field', part: 'strings', text };
    // Phones record where a video was taken, in the form of ISO 6709.
    const place = bytes.toString('latin1', 4, 8) === 'ftyp' && /[+-]\d\d\.\d{3,9}[+-]\d{3}\.\d{3,9}/.exec(text);
    if (place) yield metadata('GPS', place[0]);
  }
}

/** Matched against the last word of a field's name, without a namespace. */
const HOLDERS: readonly (readonly [NonNullable<Document['holds']>, RegExp])[] = [
  ['copyright', /^(?:copyright|copyrightnotice|rights|usageterms|webstatement|license|attributionname)$/],
  ['person', /^(?:(?:xp|last)?author|artist|(?:initial-)?creator|lastmodifiedby|manager|by-line|(?:caption)?writer)$/],
  ['person', /^(?:owner|(?:camera)?ownername|photographer|personinimage|persondisplayname)$/],
  ['organisation', /^(?:company|organi[sz]ation)$/],
  [
    'place',
    /^(?:gps|gps(?:dest)?(?:latitude|longitude|longtitude)|city|sub-?location|location|ciadrextadr|ciadrcity)$/,
  ],
  ['device-id', /^(?:body|lens|camera)?serialnumber$/],
];
/** What programs write when nobody has given a name. */
const STOCK_VALUE =
  /^(?:[\W0]*|\(?(?:anonymous|unknown|unspecified|none|n\/a)\)?|author|admin|administrator|owner|root|(?:microsoft )?(?:office |windows )?user|python-\w+|openpyxl|xlsxwriter|apache poi|pptxgenjs|un-named|runner|nobody)$/i;

/** One metadata field. Its name tells what it holds. */
export function metadata(field: string, value: string | Buffer): Field {
  const text = (typeof value === 'string' ? value : decodeLoosely(value)).replaceAll('\0', ' ').trim();
  const key = field.slice(Math.max(field.lastIndexOf(' '), field.lastIndexOf(':')) + 1).toLowerCase();
  const isStock = STOCK_VALUE.test(text) && !/[^\0-\x7f]/.test(text);
  const holds = isStock ? undefined : HOLDERS.find(([, names]) => names.test(key))?.[0];
  return { type: 'field', part: 'metadata', field, text, holds };
}

/** Dates, ids and settings that programs write into every file. They would only be false alarms. */
export function isRoutine({ field = '', text, holds }: Field): boolean {
  if (holds) return false;
  if (/date|time|when|created|modif|printed/i.test(field) && /^(?:D:)?[\d\s:.,TZ+'/-]*$/.test(text)) return true;
  if (
    /id$|resource$|about$|digest|ancestors|signature/i.test(field) &&
    /^(?:[a-z.]{1,10}:){0,3}[\da-f{}-]+$/i.test(text)
  )
    return true;
  return /version/i.test(field) ? /^[\d.]*$/.test(text) : /^(?:[+-]?\d{0,6}(?:[./]\d{1,12})?|true|false)$/i.test(text);
}
