// EXIF and IPTC. A field is erased where it stands, because maker notes and embedded pictures rely on offsets that a
// rebuilt block would move.
import type { Range } from '../base/text.ts';
import type { Field } from './document.ts';
import { broken } from './limits.ts';
import { isRoutine, metadata, stringsOf } from './strings.ts';
import { type ErasableField, xmpFields } from './xml.ts';

const TAG_NAMES: Record<number, string> = {
  269: 'DocumentName',
  270: 'ImageDescription',
  271: 'Make',
  272: 'Model',
  305: 'Software',
  306: 'DateTime',
  315: 'Artist',
  316: 'HostComputer',
  33432: 'Copyright',
  36867: 'DateTimeOriginal',
  36868: 'DateTimeDigitized',
  36880: 'OffsetTime',
  36881: 'OffsetTimeOriginal',
  36882: 'OffsetTimeDigitized',
  37500: 'MakerNote',
  37510: 'UserComment',
  40091: 'XPTitle',
  40092: 'XPComment',
  40093: 'XPAuthor',
  40094: 'XPKeywords',
  40095: 'XPSubject',
  42016: 'ImageUniqueID',
  42032: 'CameraOwnerName',
  42033: 'BodySerialNumber',
  42035: 'LensMake',
  42036: 'LensModel',
  42037: 'LensSerialNumber',
  42039: 'Photographer',
  50735: 'CameraSerialNumber',
};
const TAG = { xmp: 0x2bc, iptc: 0x83bb, profile: 0x8773, gps: 0x8825 };
/** The tags for a thumbnail's offset and size, as a JPEG and as plain pixels. */
const THUMBNAIL_TAGS = [
  [0x201, 0x202],
  [0x111, 0x117],
] as const;
const SUBDIRECTORY_TAGS = [0x8769, 0xa005];
/** In bytes, by type number. */
const TYPE_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
const UTF_8_TYPE = 129;
const ENTRY_SIZE = 12;

const IPTC_RESOURCE = 0x404;
/** Two kinds of thumbnail, and the colour profile. */
const DRAWING_RESOURCES = [0x409, 0x40c, 0x40f];
const IPTC_NAMES: Record<number, string> = {
  5: 'ObjectName',
  25: 'Keywords',
  55: 'DateCreated',
  60: 'TimeCreated',
  62: 'DigitalCreationDate',
  63: 'DigitalCreationTime',
  80: 'By-line',
  90: 'City',
  92: 'Sub-location',
  105: 'Headline',
  110: 'Credit',
  115: 'Source',
  116: 'CopyrightNotice',
  118: 'Contact',
  120: 'Caption',
  122: 'Writer',
};

interface TiffEntry extends Range {
  tag: number;
  type: number;
  /** The offset of the directory that lists it. */
  directory: number;
}

export const isTiff = (bytes: Buffer): boolean => /^(?:49492a00|4d4d002a)$/.test(bytes.toString('hex', 0, 4));

/** The text in a block of unknown layout, as one field. */
export function looseText(name: string, bytes: Buffer, erase: () => void): ErasableField[] {
  const text = stringsOf(bytes);
  return text ? [{ ...metadata(name, text), erase }] : [];
}

class Tiff {
  readonly fields: ErasableField[] = [];
  /** Marks the bytes that a directory accounts for. */
  readonly isListed: Uint8Array;
  private readonly bytes: Buffer;
  private readonly isLittleEndian: boolean;
  private isCanon = false;
  /** Entries can all point at the same bytes, so the work is bounded by what a sound file would need. */
  private bytesToRead: number;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    this.isLittleEndian = bytes[0] === 0x49;
    this.isListed = new Uint8Array(bytes.length).fill(1, 0, 8);
    this.bytesToRead = bytes.length * 4;
    const directories = [this.number(4, 4)];
    for (const directory of directories) {
      const entries = this.entriesOf(directory);
      if (entries.length > 0) directories.push(this.number(directory + 2 + entries.length * ENTRY_SIZE, 4));
      for (const tags of THUMBNAIL_TAGS) {
        const [offset, size] = tags.map((tag) => entries.find((entry) => entry.tag === tag));
        if (offset && size) this.markListed({ start: this.first(offset), end: this.first(offset) + this.first(size) });
      }
      for (const entry of entries) {
        if (SUBDIRECTORY_TAGS.includes(entry.tag)) directories.push(this.number(entry.start, 4));
        else if (entry.tag === TAG.gps) this.readGps(entry);
        else this.readEntry(entry);
      }
    }
  }

  /** 0 past the end: cameras write bad offsets often, and what they miss is still read as unlisted text. */
  private number(at: number, size: number): number {
    if (at + size > this.bytes.length) return 0;
    return this.isLittleEndian ? this.bytes.readUIntLE(at, size) : this.bytes.readUIntBE(at, size);
  }

  private first({ start, type }: TiffEntry): number {
    return this.number(start, type === 3 ? 2 : 4);
  }

  private markListed({ start, end }: Range): void {
    this.bytesToRead -= Math.max(0, Math.min(end, this.bytes.length) - start);
    if (this.bytesToRead < 0) throw broken('its EXIF entries overlap');
    this.isListed.fill(1, start, end);
  }

  private entriesOf(directory: number): TiffEntry[] {
    const end = directory + 2 + this.number(directory, 2) * ENTRY_SIZE;
    if (this.isListed[directory] !== 0 || end > this.bytes.length) return [];
    this.markListed({ start: directory, end: end + 4 });
    const entries: TiffEntry[] = [];
    for (let at = directory + 2; at < end; at += ENTRY_SIZE) {
      const type = this.number(at + 2, 2);
      const size = (type === UTF_8_TYPE ? 1 : (TYPE_SIZES[type] ?? 0)) * this.number(at + 4, 4);
      const start = size <= 4 ? at + 8 : this.number(at + 8, 4);
      const entry = { tag: this.number(at, 2), type, directory, start, end: start + size };
      if (entry.end > this.bytes.length) entry.end = start;
      this.markListed(entry);
      entries.push(entry);
    }
    return entries;
  }

  /** Zeroes an entry's value and closes the gap in its directory. */
  private remove({ tag, directory, start, end }: TiffEntry): void {
    if (end - start > 4) this.bytes.fill(0, start, end);
    const count = this.number(directory, 2);
    const listEnd = Math.min(directory + 2 + count * ENTRY_SIZE + 4, this.bytes.length);
    for (let at = directory + 2; at + ENTRY_SIZE <= listEnd; at += ENTRY_SIZE) {
      if (this.number(at, 2) !== tag) continue;
      this.bytes.copyWithin(at, at + ENTRY_SIZE, listEnd).fill(0, listEnd - ENTRY_SIZE, listEnd);
      this.bytes[this.isLittleEndian ? 'writeUInt16LE' : 'writeUInt16BE'](count - 1, directory);
      return;
    }
  }

  private readEntry(entry: TiffEntry): void {
    const value = this.bytes.subarray(entry.start, entry.end);
    const known = TAG_NAMES[entry.tag];
    const name = `EXIF ${known ?? `tag 0x${entry.tag.toString(16)}`}`;
    const erase = (): void => this.remove(entry);
    if (known === 'Make') this.isCanon = value.includes('Canon');
    let found: ErasableField[] = [];
    if (entry.tag === TAG.xmp) found = xmpFields(value);
    else if (entry.tag === TAG.iptc) found = iptcFields(value);
    else if (known === 'UserComment') found = [{ ...metadata(name, userComment(value)), erase }];
    else if (known?.startsWith('XP')) found = [{ ...metadata(name, value.toString('utf16le')), erase }];
    else if (entry.type === 2 || entry.type === UTF_8_TYPE) found = [{ ...metadata(name, value), erase }];
    else if (TYPE_SIZES[entry.type] === 1 && entry.tag !== TAG.profile) found = looseText(name, value, erase);
    if (known === 'MakerNote') found.push(...this.canonOwner(entry).map((field) => ({ ...field, erase })));
    for (const field of found) if (!isRoutine(field)) this.fields.push(field);
  }

  /** Canon's maker note is a directory of its own, with the owner's name as its ninth tag. */
  private canonOwner(note: TiffEntry): Field[] {
    if (!this.isCanon) return [];
    const end = Math.min(note.end, note.start + 2 + this.number(note.start, 2) * ENTRY_SIZE);
    for (let at = note.start + 2; at < end; at += ENTRY_SIZE) {
      if (this.number(at, 2) !== 9 || this.number(at + 2, 2) !== 2) continue;
      const start = this.number(at + 8, 4);
      const [name = ''] = this.bytes.toString('latin1', start, start + 32).split('\0');
      // An editor that moves the note leaves its offsets pointing at something else.
      if (/^[ -~]{3,}$/.test(name)) return [metadata('EXIF MakerNote OwnerName', name)];
    }
    return [];
  }

  private readGps(pointer: TiffEntry): void {
    const directory = this.number(pointer.start, 4);
    const entries = this.entriesOf(directory);
    const coordinate = (tag: number): string => {
      const { start = 0, end = 0 } = entries.find((entry) => entry.tag === tag) ?? {};
      let degrees = 0;
      for (let at = start, unit = 1; at + 8 <= end && unit <= 3600; at += 8, unit *= 60) {
        degrees += this.number(at, 4) / (this.number(at + 4, 4) || 1) / unit;
      }
      const side = entries.find((entry) => entry.tag === tag - 1);
      const letter = side ? this.bytes.toString('latin1', side.start, side.start + 1) : '';
      return degrees === 0 ? '' : `${degrees.toFixed(5)} ${letter.replace(/[^NSEW]/, '')}`.trim();
    };
    const erase = (): void => {
      for (const { start, end } of entries) this.bytes.fill(0, start, end);
      if (entries.length > 0) this.bytes.fill(0, directory, directory + 2 + entries.length * ENTRY_SIZE);
      this.remove(pointer);
    };
    // Latitude and longitude, of the camera and of what it points at.
    const position = [2, 4, 20, 22].map(coordinate).filter(Boolean).join(', ');
    if (position) this.fields.push({ ...metadata('EXIF GPS', position), erase });
    const notes = entries.filter(({ type, tag }) => type === 7 || (type === 2 && tag !== 29));
    for (const { start, end } of notes)
      this.fields.push(...looseText('EXIF GPS note', this.bytes.subarray(start, end), erase));
  }
}

/** Eight bytes name the character set. Writers disagree on the byte order of its UTF-16. */
function userComment(value: Buffer): string | Buffer {
  const charset = value.toString('latin1', 0, 8);
  if (!charset.startsWith('UNICODE')) return /^(?:ASCII|JIS|\0)/.test(charset) ? value.subarray(8) : value;
  const units = Buffer.from(value.subarray(8, value.length & ~1));
  const nulsAt = (parity: number): number => units.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (nulsAt(0) + nulsAt(1) === 0) return units;
  return (nulsAt(0) > nulsAt(1) ? units.swap16() : units).toString('utf16le');
}

/** The fields that a TIFF structure lists. */
export const tiffFields = (bytes: Buffer): ErasableField[] => (isTiff(bytes) ? new Tiff(bytes).fields : []);

/** The fields of an EXIF block, and the text that an editor left behind in it. */
export function exifFields(block: Buffer): ErasableField[] {
  const bytes = block.toString('latin1', 0, 5) === 'Exif\0' ? block.subarray(6) : block;
  const tiff = isTiff(bytes) ? new Tiff(bytes) : undefined;
  const unlisted = Buffer.from(bytes.map((byte, at) => (tiff?.isListed[at] ? 0 : byte)));
  const eraseUnlisted = (): void => {
    for (let at = 0; at < bytes.length; at++) if (!tiff?.isListed[at]) bytes[at] = 0;
  };
  return [...(tiff?.fields ?? []), ...looseText('EXIF unlisted text', unlisted, eraseUnlisted)];
}

/** Erasing a record leaves one of spaces. */
function iptcRecords(bytes: Buffer): ErasableField[] {
  const fields: ErasableField[] = [];
  let at = 0;
  while (bytes[at] === 0x1c && at + 5 <= bytes.length) {
    const dataset = bytes.readUInt8(at + 2);
    const value = bytes.subarray(at + 5, at + 5 + bytes.readUInt16BE(at + 3));
    const field = metadata(`IPTC ${IPTC_NAMES[dataset] ?? `record ${dataset}`}`, value);
    const isText = value.length > 3 || IPTC_NAMES[dataset] !== undefined;
    if (isText && !isRoutine(field)) fields.push({ ...field, erase: () => void value.fill(' ') });
    at += 5 + value.length;
  }
  const rest = bytes.subarray(at);
  return [...fields, ...looseText('IPTC unlisted text', rest, () => void rest.fill(0))];
}

/** The fields of an IPTC block, bare or among Photoshop's resources. */
export function iptcFields(bytes: Buffer): ErasableField[] {
  const resources: ErasableField[][] = [];
  let at = 0;
  while (bytes.toString('latin1', at, at + 4) === '8BIM' && at + 12 <= bytes.length) {
    const id = bytes.readUInt16BE(at + 4);
    // Names and values are padded to an even length.
    const sizeAt = at + 6 + ((bytes.readUInt8(at + 6) + 2) & ~1);
    if (sizeAt + 4 > bytes.length) break;
    const value = bytes.subarray(sizeAt + 4, sizeAt + 4 + bytes.readUInt32BE(sizeAt));
    const erase = (): void => void value.fill(0);
    if (id === IPTC_RESOURCE) resources.push(iptcRecords(value));
    else if (!DRAWING_RESOURCES.includes(id)) resources.push(looseText(`Photoshop resource ${id}`, value, erase));
    at = sizeAt + 4 + value.length + (value.length % 2);
  }
  return [...resources.flat(), ...iptcRecords(bytes.subarray(at))];
}
