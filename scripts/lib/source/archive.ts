// Zip, tar and gzip. The zip directory is read here because libraries drop what a scan needs from it: comments,
// links, the encryption flag, and bytes that no entry lists.
import path from 'node:path';
import zlib from 'node:zlib';
import { causeOf, errorCode, UserError } from '../base/errors.ts';
import type { Range } from '../base/text.ts';
import type { Entry } from './document.ts';
import { decodeLoosely } from './encoding.ts';
import { Allowance, broken, ENCRYPTED, LIMITS, OverLimit, TOO_LARGE, Unreadable } from './limits.ts';
import { metadata } from './strings.ts';
import { notRead, type Piece } from './walk.ts';

const ZIP = { entry: 0x04034b50, listing: 0x02014b50, end: 'PK\x05\x06', end64: 'PK\x06\x06', unset: 0xffffffff };
const TAR_BLOCK = 512;
const LONGEST_PATH = 4096;
const ABSOLUTE_NAME = 'absolute entry name';
const UNLISTED = '(unlisted bytes)';

const DECOMPRESSORS = { raw: zlib.inflateRawSync, zlib: zlib.inflateSync, gzip: zlib.gunzipSync };

/** Decompresses within the allowance. `rest` is what follows the stream. */
export function inflate(
  bytes: Buffer,
  wrapping: keyof typeof DECOMPRESSORS,
  allowance: Allowance,
  limit: number = LIMITS.fileBytes,
): { data: Buffer; rest: Buffer } {
  const maxOutputLength = Math.max(1, Math.min(limit, allowance.bytesLeft));
  // Joining chunks doubles the memory, so what can be large gets one chunk; the pages that it leaves unused cost nothing.
  const chunkSize = Math.max(64, bytes.length > 30_000 ? maxOutputLength + 1 : Math.min(maxOutputLength + 1, 16_384));
  try {
    const result = DECOMPRESSORS[wrapping](bytes, { maxOutputLength, chunkSize, info: true });
    const { buffer, engine } = result as unknown as { buffer: Buffer; engine: zlib.Zlib };
    allowance.spendBytes(buffer.length);
    return { data: buffer, rest: bytes.subarray(engine.bytesWritten) };
  } catch (error) {
    if (error instanceof Unreadable) throw error;
    if (errorCode(error) !== 'ERR_BUFFER_TOO_LARGE') throw broken(causeOf(error));
    allowance.spendBytes(maxOutputLength + 1);
    throw limit < LIMITS.fileBytes ? broken('larger than it says') : new Unreadable(`holds data ${TOO_LARGE}`);
  }
}

/** Before Node 20.15 there is no `zlib.crc32`, but a gzip stream ends with one. */
export function crc32(bytes: Buffer): number {
  return zlib.crc32?.(bytes) ?? zlib.gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE();
}

/** Bytes that a format does not account for, as a file of their own, unless they are padding. */
export function* strayBytes(name: string, bytes: Buffer): Generator<Piece> {
  if (bytes.length >= 8 && bytes.some((byte) => byte !== bytes[0])) yield { type: 'file', path: name, bytes, mode: 0 };
}

const untilNul = (bytes: Buffer): string =>
  decodeLoosely(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes);

function entryPath(stored: string): string {
  if (stored.length > LONGEST_PATH) throw broken('a name in it is too long');
  const segments = stored.split(/[/\\]/).filter((segment) => segment !== '' && segment !== '.');
  return segments.join('/') || '.';
}

/** Names are scanned a segment at a time, which would miss that the whole is a home path. */
function* absoluteName(stored: string): Generator<Piece> {
  if (/^(?:[A-Za-z]:)?[/\\]/.test(stored)) yield metadata(ABSOLUTE_NAME, stored);
  // Archivers drop the first slash.
  else if (/^Users\/[^/]+\/./.test(stored)) yield metadata('entry name', `/${stored}`);
}

interface ZipEntry {
  name: string;
  comment: Buffer;
  isEncrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
  mode: number;
}

function zipEndOf(bytes: Buffer): number {
  const from = Math.max(0, bytes.length - 66_000);
  const at = bytes.length < 22 ? -1 : bytes.subarray(from).lastIndexOf(ZIP.end, -22, 'latin1');
  return at < 0 ? -1 : from + at;
}

/** `shift` is the length of whatever was put before the archive after it was written, such as a launcher. */
function zipListingOf(bytes: Buffer): Range & { count: number; shift: number; commentStart: number } {
  const end = zipEndOf(bytes);
  if (end < 0) throw broken('cut short');
  const commentStart = end + 22;
  const end64 = end - 76;
  if (end64 >= 0 && bytes.toString('latin1', end64, end64 + 4) === ZIP.end64) {
    const [count = 0, size = 0, offset = 0] = [32, 40, 48].map((at) => Number(bytes.readBigUInt64LE(end64 + at)));
    return { start: end64 - size, end: end64, count, shift: end64 - size - offset, commentStart };
  }
  const start = end - bytes.readUInt32LE(end + 12);
  return { start, end, count: bytes.readUInt16LE(end + 10), shift: start - bytes.readUInt32LE(end + 16), commentStart };
}

function zipEntryAt(bytes: Buffer, at: number): { entry: ZipEntry; end: number } {
  if (bytes.readUInt32LE(at) !== ZIP.listing) throw broken('its list of entries is damaged');
  const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
  const extraEnd = nameEnd + bytes.readUInt16LE(at + 30);
  const end = extraEnd + bytes.readUInt16LE(at + 32);
  const entry: ZipEntry = {
    name: decodeLoosely(bytes.subarray(at + 46, nameEnd)),
    comment: bytes.subarray(extraEnd, end),
    isEncrypted: (bytes.readUInt16LE(at + 8) & 1) === 1,
    method: bytes.readUInt16LE(at + 10),
    checksum: bytes.readUInt32LE(at + 16),
    packedSize: bytes.readUInt32LE(at + 20),
    size: bytes.readUInt32LE(at + 24),
    mode: bytes.readUInt16LE(at + 40),
    offset: bytes.readUInt32LE(at + 42),
  };
  for (let extra = nameEnd; extra + 4 <= extraEnd; extra += 4 + bytes.readUInt16LE(extra + 2)) {
    if (bytes.readUInt16LE(extra) !== 1) continue;
    const wide = (['size', 'packedSize', 'offset'] as const).filter((key) => entry[key] === ZIP.unset);
    for (const [index, key] of wide.entries()) entry[key] = Number(bytes.readBigUInt64LE(extra + 4 + index * 8));
  }
  return { entry, end };
}

function zipMember(entry: ZipEntry, packed: Buffer, allowance: Allowance): Piece {
  const file = entryPath(entry.name);
  if (/[/\\]$/.test(entry.name) && entry.size === 0) return { type: 'folder', path: file };
  if (entry.isEncrypted) return notRead(file, ENCRYPTED);
  if (entry.size > LIMITS.fileBytes) return notRead(file, TOO_LARGE);
  if (entry.method !== 0 && entry.method !== 8) {
    return notRead(file, 'compressed by a method that cannot be opened here: unpack it and scan the folder');
  }
  try {
    const isStored = entry.method === 0 || packed.length === 0;
    const bytes = isStored ? packed : inflate(packed, 'raw', allowance, entry.size).data;
    if (crc32(bytes) !== entry.checksum) throw broken('its checksum is wrong');
    if ((entry.mode & 0o170000) === 0o120000) return { type: 'link', path: file, target: decodeLoosely(bytes) };
    return { type: 'file', path: file, bytes, mode: entry.mode & 0o777 || 0o644 };
  } catch (error) {
    if (error instanceof OverLimit) throw error;
    return notRead(file, causeOf(error));
  }
}

function* readZip(bytes: Buffer, allowance: Allowance): Generator<Piece> {
  const listing = zipListingOf(bytes);
  const entries: ZipEntry[] = [];
  // The stated totals refuse a bomb before anything is unpacked.
  const trial = new Allowance();
  for (let at = listing.start; at < listing.end; ) {
    const { entry, end } = zipEntryAt(bytes, at);
    trial.spendEntries(1);
    trial.spendBytes(entry.size > LIMITS.fileBytes ? 0 : entry.size);
    entries.push(entry);
    at = end;
  }
  if (entries.length < listing.count) throw broken('its list of entries is damaged');

  let covered = 0;
  for (const entry of entries.sort((a, b) => a.offset - b.offset)) {
    const header = entry.offset + listing.shift;
    if (header < covered || bytes.readUInt32LE(header) !== ZIP.entry)
      throw broken('an entry is not where it is listed');
    yield* zipGap(bytes, covered, header);
    const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
    covered = start + entry.packedSize;
    if (covered > listing.start) throw broken('an entry is cut short');
    yield* absoluteName(entry.name);
    if (entry.comment.length > 0) yield metadata('entry comment', entry.comment);
    yield zipMember(entry, bytes.subarray(start, covered), allowance);
  }
  yield* zipGap(bytes, covered, listing.start);
  const commentEnd = listing.commentStart + bytes.readUInt16LE(listing.commentStart - 2);
  const comment = metadata('archive comment', bytes.subarray(listing.commentStart, commentEnd));
  if (comment.text && !isCommitId(comment.text)) yield comment;
  yield* strayBytes(UNLISTED, bytes.subarray(commentEnd));
}

/** Up to 24 bytes after an entry are its sizes and checksum. */
function* zipGap(bytes: Buffer, start: number, end: number): Generator<Piece> {
  if (start === 0 || end - start > 24) yield* strayBytes(UNLISTED, bytes.subarray(start, end));
}

/** `git archive` writes one into every archive. */
const isCommitId = (text: string): boolean => /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(text);

const octalAt = (header: Buffer, start: number, end: number): number =>
  Number.parseInt(header.toString('latin1', start, end).trim(), 8) || 0;

function isTarHeader(header: Buffer): boolean {
  if (header.length < TAR_BLOCK) return false;
  let sum = 0;
  for (let at = 0; at < TAR_BLOCK; at++) sum += at >= 148 && at < 156 ? 0x20 : (header[at] as number);
  return sum === octalAt(header, 148, 156);
}

function paxRecords(bytes: Buffer): Map<string, string> {
  const records = new Map<string, string>();
  for (let at = 0; at < bytes.length; ) {
    const length = Number.parseInt(bytes.toString('latin1', at, at + 12), 10);
    const record = /^\d+ ([^=]+)=(.*)\n$/s.exec(decodeLoosely(bytes.subarray(at, at + length)));
    if (!record || !(length > 0)) throw broken('an extended header is damaged');
    records.set(record[1] as string, record[2] as string);
    at += length;
  }
  return records;
}

function tarMember(header: Buffer, name: string, linkTarget: string, bytes: Buffer, files: Map<string, Buffer>): Piece {
  const file = entryPath(name);
  const kind = String.fromCharCode(header[156] as number);
  if (kind === '2') return { type: 'link', path: file, target: linkTarget };
  if (bytes.length === 0 && (kind === '5' || name.endsWith('/'))) return { type: 'folder', path: file };
  if (bytes.length > LIMITS.fileBytes) return notRead(file, TOO_LARGE);
  const content = kind === '1' ? files.get(entryPath(linkTarget)) : bytes;
  if (!content) return { type: 'link', path: file, target: linkTarget };
  files.set(file, content);
  return { type: 'file', path: file, bytes: content, mode: octalAt(header, 100, 108) & 0o777 };
}

function* readTar(bytes: Buffer, allowance: Allowance): Generator<Piece> {
  const files = new Map<string, Buffer>();
  const reported = new Set<string>();
  let extended = new Map<string, string>();
  let hasEnded = false;
  for (let at = 0; at < bytes.length; ) {
    const header = bytes.subarray(at, at + TAR_BLOCK);
    if (header.every((byte) => byte === 0)) {
      hasEnded = true;
      at += TAR_BLOCK;
      continue;
    }
    if (!isTarHeader(header)) {
      if (!hasEnded) throw broken('a header is damaged or cut short');
      yield* strayBytes(UNLISTED, bytes.subarray(at));
      return;
    }
    const size = octalAt(header, 124, 136);
    const data = bytes.subarray(at + TAR_BLOCK, at + TAR_BLOCK + size);
    if (data.length !== size) throw broken('cut short');
    at += TAR_BLOCK * (1 + Math.ceil(size / TAR_BLOCK));

    const kind = String.fromCharCode(header[156] as number);
    if (kind === 'L' || kind === 'K') extended.set(kind === 'L' ? 'path' : 'linkpath', untilNul(data));
    else if (kind === 'x' || kind === 'g') for (const [key, value] of paxRecords(data)) extended.set(key, value);
    if ('LKxg'.includes(kind)) continue;

    const text = (start: number, end: number): string => untilNul(header.subarray(start, end));
    const prefix = text(257, 263) === 'ustar' ? text(345, 500) : '';
    const name = extended.get('path') ?? (prefix ? `${prefix}/${text(0, 100)}` : text(0, 100));
    const fields = new Map([['uname', text(265, 297)], ['gname', text(297, 329)], ...extended]);
    for (const [key, value] of fields) {
      if (!value || reported.has(`${key}=${value}`) || /time$|path$/.test(key) || isCommitId(value)) continue;
      reported.add(`${key}=${value}`);
      yield metadata(`tar ${{ uname: 'owner', gname: 'group' }[key] ?? key}`, value);
    }
    yield* absoluteName(name);
    const member = tarMember(header, name, extended.get('linkpath') ?? text(157, 257), data, files);
    // A hard link repeats a file for the price of a header.
    if (kind === '1' && member.type === 'file') allowance.spendBytes(member.bytes.length);
    yield member;
    extended = new Map();
  }
}

function* readCompressed(name: string, bytes: Buffer, allowance: Allowance): Generator<Piece> {
  const isGzip = bytes[0] === 0x1f;
  const flags = isGzip ? bytes.readUInt8(3) : 0;
  let at = flags & 4 ? 12 + bytes.readUInt16LE(10) : 10;
  for (const [flag, field] of [
    [8, 'gzip name'],
    [16, 'gzip comment'],
  ] as const) {
    if (!(flags & flag)) continue;
    const end = bytes.indexOf(0, at);
    yield metadata(field, bytes.subarray(at, Math.max(at, end)));
    at = end + 1;
  }
  const { data, rest } = inflate(bytes, isGzip ? 'gzip' : 'zlib', allowance, LIMITS.unpackedBytes);
  const file = path.posix
    .basename(name)
    .replace(/(?<=.)\.gz$/i, '')
    .replace(/\.svgz$/i, '.svg');
  if (isTarHeader(data)) yield* readTar(data, allowance);
  else if (data.length > LIMITS.fileBytes) yield notRead(file, TOO_LARGE);
  else yield { type: 'file', path: file, bytes: data, mode: 0o644 };
  yield* strayBytes(UNLISTED, rest);
}

/** Git's loose objects are bare zlib streams. Two bytes prove little, so the start must also decompress. */
function isZlib(bytes: Buffer): boolean {
  if (bytes.length < 8 || bytes[0] !== 0x78 || bytes.readUInt16BE() % 31 !== 0) return false;
  try {
    return zlib.inflateSync(bytes.subarray(0, 512), { finishFlush: zlib.constants.Z_SYNC_FLUSH }).length > 0;
  } catch {
    return false;
  }
}

/** A zip is found from its end, so it may follow a launcher or any other bytes. */
function endsAsZip(bytes: Buffer): boolean {
  if (zipEndOf(bytes) < 0) return false;
  const { start, end, commentStart } = zipListingOf(bytes);
  const isLast = commentStart + bytes.readUInt16LE(commentStart - 2) === bytes.length;
  return isLast && start >= 0 && start < end && bytes.readUInt32LE(start) === ZIP.listing;
}

/** For the archives that no signature at the start gives away. */
export const isArchive = (bytes: Buffer): boolean => isTarHeader(bytes) || isZlib(bytes) || endsAsZip(bytes);

/** The members and metadata of an archive, one in memory at a time. Archives among them stay closed. */
export function readArchive(name: string, bytes: Buffer, allowance: Allowance): Iterable<Piece> {
  if (isTarHeader(bytes) || bytes.toString('latin1', 257, 262) === 'ustar') return readTar(bytes, allowance);
  if (bytes.toString('hex', 0, 2) === '1f8b' || isZlib(bytes)) return readCompressed(name, bytes, allowance);
  if (bytes.toString('latin1', 0, 2) === 'PK' || endsAsZip(bytes)) return readZip(bytes, allowance);
  throw new Unreadable('not a zip, tar or gzip archive');
}

/** An archive's files and links, with paths that stay inside the folder that they are written to. */
export async function unpackArchive(name: string, bytes: Buffer): Promise<Entry[]> {
  const allowance = new Allowance();
  const entries = new Map<string, Entry>();
  try {
    for (const piece of readArchive(name, bytes, allowance)) {
      const isAbsolute = piece.type === 'field' && piece.field === ABSOLUTE_NAME;
      const stored = piece.type === 'field' ? piece.text : piece.path;
      if (isAbsolute || (piece.type !== 'field' && stored.split('/').includes('..'))) {
        throw new Unreadable(
          `its entry ${JSON.stringify(stored)} would land outside the folder. Ask for a new archive`,
        );
      }
      if (piece.type === 'skipped') throw new Unreadable(`${JSON.stringify(stored)} is ${piece.reason}`);
      if (piece.type === 'field' || piece.type === 'folder' || piece.path === UNLISTED) continue;
      allowance.spendEntries(1);
      entries.set(piece.path, piece);
    }
  } catch (error) {
    const cause = error instanceof RangeError ? broken('cut short').message : causeOf(error);
    throw new UserError(`cannot unpack ${name}: ${cause}.`);
  }
  return [...entries.values()];
}
