// Where a HEIC or AVIF file keeps its EXIF and XMP: they are items, listed in one box and located by another.
import type { Range } from '../base/text.ts';
import { broken, Unreadable } from './limits.ts';

export interface MetadataItem extends Range {
  kind: 'exif' | 'xmp';
}

const SCATTERED = 'its metadata is compressed or stored in pieces: export it again without metadata, or leave it out';
const STORED_IN = { file: 0, metaBox: 1 };

/** Reads big-endian numbers one after another, within a box. */
class Cursor {
  at: number;
  private readonly bytes: Buffer;
  private readonly end: number;

  constructor(bytes: Buffer, { start, end }: Range) {
    this.bytes = bytes;
    this.at = start;
    this.end = end;
  }

  number(size: number): number {
    if (this.at + size > this.end) throw broken('a box is cut short');
    let value = 0;
    for (const end = this.at + size; this.at < end; this.at++) value = value * 256 + this.bytes.readUInt8(this.at);
    return value;
  }

  /** Takes the flags that follow it too. */
  version(): number {
    return this.number(4) >>> 24;
  }
}

/** The contents of the boxes of one type that a range holds. */
function* boxesIn(bytes: Buffer, { start, end }: Range, type: string): Generator<Range, undefined> {
  for (let at = start; at + 8 <= end; ) {
    const cursor = new Cursor(bytes, { start: at, end });
    const stated = cursor.number(4);
    cursor.at += 4;
    const next = stated === 0 ? end : at + (stated === 1 ? cursor.number(8) : stated);
    if (next < cursor.at || next > end) return;
    if (bytes.toString('latin1', at + 4, at + 8) === type) yield { start: cursor.at, end: next };
    at = next;
  }
}

function kindsById(bytes: Buffer, list: Range): Map<number, MetadataItem['kind']> {
  const kinds = new Map<number, MetadataItem['kind']>();
  const start = list.start + (bytes[list.start] === 0 ? 6 : 8);
  for (const entry of boxesIn(bytes, { start, end: list.end }, 'infe')) {
    const cursor = new Cursor(bytes, entry);
    const id = cursor.number(cursor.version() > 2 ? 4 : 2);
    // After two bytes on protection come its type, and its name, media type and encoding, each ended by a zero.
    const description = bytes.toString('latin1', cursor.at + 2, entry.end);
    const [, mediaType, encoding] = description.split('\0');
    if (description.startsWith('Exif')) kinds.set(id, 'exif');
    if (!description.startsWith('mime') || mediaType !== 'application/rdf+xml') continue;
    if (encoding) throw new Unreadable(SCATTERED);
    kinds.set(id, 'xmp');
  }
  return kinds;
}

/** The boxes that list and locate the items, and the one that may hold them. Undefined for any other file. */
export function itemBoxes(bytes: Buffer): { list: Range; locations: Range; data?: Range } | undefined {
  if (bytes.toString('latin1', 4, 8) !== 'ftyp') return undefined;
  const meta = boxesIn(bytes, { start: 0, end: bytes.length }, 'meta').next().value;
  const [list, locations, data] = ['iinf', 'iloc', 'idat'].map(
    (type) => meta && boxesIn(bytes, { start: meta.start + 4, end: meta.end }, type).next().value,
  );
  return list && locations && { list, locations, data };
}

export function* metadataItems(bytes: Buffer): Generator<MetadataItem> {
  const boxes = itemBoxes(bytes);
  if (!boxes) return;
  const kinds = kindsById(bytes, boxes.list);
  const cursor = new Cursor(bytes, boxes.locations);
  const version = cursor.version();
  const sizes = cursor.number(2);
  const sizeAt = (shift: number): number => (sizes >> shift) & 15;
  const [offsetSize, lengthSize, baseSize, indexSize] = [sizeAt(12), sizeAt(8), sizeAt(4), version ? sizeAt(0) : 0];
  const idSize = version < 2 ? 2 : 4;
  for (let left = cursor.number(idSize); left > 0; left--) {
    const id = cursor.number(idSize);
    const storedIn = version ? cursor.number(2) & 15 : STORED_IN.file;
    const isElsewhere = cursor.number(2) !== 0;
    const base = cursor.number(baseSize);
    const extents = cursor.number(2);
    const kind = kinds.get(id);
    if (!kind || isElsewhere || extents === 0) {
      cursor.at += extents * (indexSize + offsetSize + lengthSize);
      continue;
    }
    // Each once, so that the work is bounded by the list of items.
    kinds.delete(id);
    const holder = storedIn === STORED_IN.metaBox ? boxes.data : { start: 0, end: bytes.length };
    if (extents > 1 || storedIn > STORED_IN.metaBox || !holder) throw new Unreadable(SCATTERED);
    cursor.at += indexSize;
    const start = holder.start + base + cursor.number(offsetSize);
    const end = start + cursor.number(lengthSize);
    if (end > holder.end) throw broken('cut short');
    yield { kind, start, end };
  }
}
