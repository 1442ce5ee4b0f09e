// The metadata of images. One parse serves reading and stripping, so whatever is found can also be taken out, and
// the bytes of the pixels are never touched.
import type { Range } from '../base/text.ts';
import { crc32, inflate, strayBytes } from './archive.ts';
import { exifFields, iptcFields, isTiff, looseText, tiffFields } from './exif.ts';
import { itemBoxes, metadataItems } from './heif.ts';
import { Allowance, broken } from './limits.ts';
import { isRoutine, metadata, stringsOf } from './strings.ts';
import { leftOut, type Piece } from './walk.ts';
import { type ErasableField, xmpFields } from './xml.ts';

const PIXELS = 'pixels are not read: look at this image';
export const PIXELS_AND_METADATA =
  'pixels are not read, and of its metadata only plain text, so no position: look at this image, or save it as a PNG';

/** A chunk or segment that holds metadata. */
interface Block extends Range {
  fields: ErasableField[];
  /** The block as it is to be stored once fields are erased. Without this, it is left out whole. */
  rebuild?(): Buffer;
}

/** Yields the blocks, and returns the offset at which the image ends. */
type Parser = (bytes: Buffer, allowance: Allowance) => Generator<Block, number>;

const NOTHING = Buffer.alloc(0);
const withItsBlock = (): void => {};
const ascii = (bytes: Buffer, start: number, length: number): string => bytes.toString('latin1', start, start + length);

/** Chunks that say how to draw the picture. */
const PNG_DRAWING =
  /^(?:IHDR|PLTE|IDAT|IEND|tRNS|gAMA|cHRM|sRGB|iCCP|cICP|sBIT|bKGD|hIST|pHYs|sPLT|tIME|acTL|fcTL|fdAT|iDOT)$/;

function pngChunk(type: string, data: Buffer): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type, 'latin1'), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

function pngText(type: string, data: Buffer, allowance: Allowance): Pick<Block, 'fields' | 'rebuild'> {
  const keywordEnd = data.indexOf(0);
  const keyword = ascii(data, 0, keywordEnd);
  let start = keywordEnd + (type === 'zTXt' ? 2 : 1);
  // A flag and a method, then a language and a translated keyword.
  if (type === 'iTXt') start = data.indexOf(0, data.indexOf(0, start + 2) + 1) + 1;
  const isCompressed = type === 'zTXt' || (type === 'iTXt' && data[keywordEnd + 1] === 1);
  const value = isCompressed ? inflate(data.subarray(start), 'zlib', allowance).data : data.subarray(start);

  if (keyword === 'XML:com.adobe.xmp') {
    const header = Buffer.from(`${keyword}\0\0\0\0\0`);
    return { fields: xmpFields(value), rebuild: () => pngChunk('iTXt', Buffer.concat([header, value])) };
  }
  // ImageMagick and GIMP store whole blocks as hexadecimal text.
  const profile = keyword.startsWith('Raw profile type') && /^\n?[\w ]{0,40}\n {0,8}\d+\n/.exec(ascii(value, 0, 80));
  if (profile) {
    const block = Buffer.from(value.toString('latin1', profile[0].length).replace(/\s/g, ''), 'hex');
    const read = /xmp$/i.test(keyword) ? xmpFields : /(?:iptc|8bim)$/i.test(keyword) ? iptcFields : exifFields;
    const lines = (): string => `${block.toString('hex').replace(/.{72}/g, '$&\n')}\n`;
    const rebuild = (): Buffer => pngChunk('tEXt', Buffer.from(`${keyword}\0${profile[0]}${lines()}`, 'latin1'));
    return { fields: /ic[cm]$/i.test(keyword) ? [] : read(block), rebuild };
  }
  const field = metadata(`PNG ${keyword}`, value);
  return { fields: isRoutine(field) ? [] : [{ ...field, erase: withItsBlock }] };
}

function* parsePng(bytes: Buffer, allowance: Allowance): Generator<Block, number> {
  for (let start = 8; ; ) {
    const end = start + 12 + bytes.readUInt32BE(start);
    const type = ascii(bytes, start + 4, 4);
    if (end > bytes.length) throw broken('cut short');
    if (!/^[A-Za-z]{4}$/.test(type)) throw broken('a chunk is damaged');
    const data = bytes.subarray(start + 8, end - 4);
    if (type === 'IEND') return end;
    if (/^(?:tEXt|zTXt|iTXt)$/.test(type)) yield { start, end, ...pngText(type, data, allowance) };
    else if (type === 'eXIf') yield { start, end, fields: exifFields(data), rebuild: () => pngChunk(type, data) };
    else if (!PNG_DRAWING.test(type)) yield { start, end, fields: looseText(`PNG ${type}`, data, withItsBlock) };
    start = end;
  }
}

const JPEG = { start: 0xd8, end: 0xd9, scan: 0xda, firstApp: 0xe0, lastApp: 0xef, comment: 0xfe };
const JPEG_IPTC = 'Photoshop 3.0\0';
const JPEG_XMP = 'http://ns.adobe.com/xap/1.0/\0';
/** Segments that say how to draw the picture, or hold a thumbnail. */
const JPEG_DRAWING = /^(?:JFIF\0|JFXX\0|ICC_PROFILE\0|MPF\0|Adobe|urn:iso:std:iso:ts:21496)/;

function jpegSegment(marker: number, segment: Buffer): Pick<Block, 'fields' | 'rebuild'> {
  const data = segment.subarray(4);
  const label = ascii(data, 0, 40);
  const rebuild = (): Buffer => segment;
  if (marker === JPEG.comment) return { fields: [{ ...metadata('JPEG comment', data), erase: withItsBlock }] };
  if (label.startsWith('Exif\0')) return { fields: exifFields(data), rebuild };
  if (label.startsWith(JPEG_XMP)) return { fields: xmpFields(data.subarray(JPEG_XMP.length)), rebuild };
  if (label.startsWith(JPEG_IPTC)) return { fields: iptcFields(data.subarray(JPEG_IPTC.length)), rebuild };
  if (JPEG_DRAWING.test(label)) return { fields: [] };
  const fields = looseText(`JPEG APP${marker - JPEG.firstApp}`, data, withItsBlock);
  // Phones continue XMP over many segments, nearly all of it a depth map in base64.
  return {
    fields: fields.map((field) => ({ ...field, text: field.text.replace(/[A-Za-z0-9+/]{200}[\w+/=]*/g, ' ') })),
  };
}

function* parseJpeg(bytes: Buffer): Generator<Block, number> {
  let hasPixels = false;
  for (let start = 2; ; ) {
    if (hasPixels) start = bytes.indexOf(0xff, start);
    // Viewers show a picture that stops within its pixels, and no metadata is lost with them.
    if (hasPixels && (start < 0 || start + 1 === bytes.length)) return bytes.length;
    if (bytes.readUInt8(start) !== 0xff) throw broken('a segment is damaged');
    const marker = bytes.readUInt8(start + 1);
    if (marker === JPEG.end) {
      // Phones append further pictures, each with metadata of its own.
      if (bytes.toString('hex', start + 2, start + 5) !== 'ffd8ff') return start + 2;
      hasPixels = false;
    }
    if (marker === 0xff || marker < 0xc0 || (marker >= 0xd0 && marker <= JPEG.end)) {
      start += marker === 0xff ? 1 : 2;
      continue;
    }
    const end = start + 2 + bytes.readUInt16BE(start + 2);
    if (end > bytes.length) throw broken('cut short');
    if (marker === JPEG.comment || (marker >= JPEG.firstApp && marker <= JPEG.lastApp)) {
      yield { start, end, ...jpegSegment(marker, bytes.subarray(start, end)) };
    }
    hasPixels ||= marker === JPEG.scan;
    start = end;
  }
}

function* parseWebp(bytes: Buffer): Generator<Block, number> {
  const imageEnd = 8 + bytes.readUInt32LE(4);
  if (imageEnd > bytes.length) throw broken('cut short');
  let start = 12;
  while (start + 8 <= imageEnd) {
    const type = ascii(bytes, start, 4);
    const end = start + 8 + bytes.readUInt32LE(start + 4);
    if (end > imageEnd) throw broken('cut short');
    const data = bytes.subarray(start + 8, end);
    const chunk = bytes.subarray(start, end);
    // Erasing in place keeps the file's stated length and flags true.
    const rebuild = (): Buffer => chunk;
    if (type === 'EXIF') yield { start, end, rebuild, fields: exifFields(data) };
    else if (type === 'XMP ') yield { start, end, rebuild, fields: xmpFields(data) };
    else if (!/^(?:VP8[ LX]|ALPH|ANIM|ANMF|ICCP)$/.test(type)) {
      yield { start, end, rebuild, fields: looseText(`WebP ${type}`, data, () => void data.fill(0)) };
    }
    start = end + (data.length % 2);
  }
  return start;
}

function parserOf(bytes: Buffer): Parser | undefined {
  if (ascii(bytes, 0, 4) === '\x89PNG') return parsePng;
  if (ascii(bytes, 0, 3) === '\xff\xd8\xff') return parseJpeg;
  return ascii(bytes, 8, 4) === 'WEBP' ? parseWebp : undefined;
}

export const canStrip = (bytes: Buffer): boolean => Boolean(parserOf(bytes) ?? (isTiff(bytes) || itemBoxes(bytes)));

/** A TIFF's other fields can hold its layers, its tables, or what develops a raw picture. */
const NEEDED_BY_TIFF = /^(?:EXIF (?:tag |Make|Model)|Photoshop resource)/;
/** Scientific formats lay out their stacks of pictures in the description. */
const LAYOUT = /^(?:ImageJ=|Aperio|[<{])/;
const isNeeded = ({ field = '', text }: ErasableField): boolean =>
  NEEDED_BY_TIFF.test(field) || (field === 'EXIF ImageDescription' && LAYOUT.test(text));

/** The fields of a TIFF, HEIC or AVIF. Each is erased where it stands, since the file is full of offsets. */
function fieldsInPlace(bytes: Buffer): ErasableField[] {
  if (isTiff(bytes)) return tiffFields(bytes).map((field) => ({ ...field, isFixed: isNeeded(field) }));
  const allowance = new Allowance();
  return [...metadataItems(bytes)].flatMap(({ kind, start, end }) => {
    allowance.spendBytes(end - start);
    if (kind === 'xmp') return xmpFields(bytes.subarray(start, end));
    // The item opens with the distance to its TIFF header.
    return end - start < 4 ? [] : exifFields(bytes.subarray(start + 4 + bytes.readUInt32BE(start), end));
  });
}

/** In the other formats, and outside a HEIC's items, EXIF and XMP are found by their own signatures. */
function* readOtherImage(original: Buffer): Generator<Piece> {
  const bytes = Buffer.from(original);
  const listed = fieldsInPlace(bytes);
  yield* listed;
  // What has been read is blanked, so that it is not found again below.
  for (const field of listed) field.erase();
  for (const { start, end } of metadataItems(original)) bytes.fill(0, start, end);

  const exifStarts = ['\0\0MM\0*', '\0\0II*\0'].map((start) => bytes.indexOf(start) + 2).filter((at) => at >= 2);
  const fields = (isTiff(bytes) ? [] : exifStarts).flatMap((start) => tiffFields(bytes.subarray(start)));
  for (const field of fields) field.erase();
  const xmpStart = bytes.indexOf('<x:xmpmeta');
  const xmpEnd = bytes.indexOf('</x:xmpmeta>', xmpStart);
  if (xmpStart >= 0 && xmpEnd >= 0) {
    fields.unshift(...xmpFields(bytes.subarray(xmpStart, xmpEnd)));
    bytes.fill(0, xmpStart, xmpEnd);
  }
  yield* fields.map((field) => ({ ...field, isFixed: true }));

  // Uncompressed pixels read as endless letters, so there only addresses, paths and settings count.
  const isCompressed = ascii(bytes, 0, 3) === 'GIF' || ascii(bytes, 4, 4) === 'ftyp';
  const lines = stringsOf(bytes).split('\n');
  const text = lines.filter(
    (line) => isCompressed || /\/[a-zA-Z]{3,12}\/|:\\[A-Z][a-z]{3}|:\/\/\w|@[a-z]{3,40}\.[a-z]{2}/.test(line),
  );
  if (text.length > 0) yield { type: 'field', part: 'strings', text: text.join('\n') };
}

export function* readImage(bytes: Buffer, allowance: Allowance): Generator<Piece> {
  yield leftOut('', PIXELS);
  const blocks = parserOf(bytes)?.(bytes, allowance);
  if (!blocks) {
    yield* readOtherImage(bytes);
    return;
  }
  let step = blocks.next();
  for (; !step.done; step = blocks.next()) {
    allowance.spendEntries(step.value.fields.length);
    yield* step.value.fields;
  }
  yield* strayBytes('(trailing bytes)', bytes.subarray(step.value));
}

/** The image without the named fields and otherwise the same, or null if it is broken or cannot be stripped. */
export async function stripImageMetadata(original: Buffer, fields: readonly string[]): Promise<Buffer | null> {
  const bytes = Buffer.from(original);
  const parse = parserOf(bytes);
  const pieces: Buffer[] = [];
  let copied = 0;
  const isUnwanted = ({ field = '' }: ErasableField): boolean => fields.includes(field);
  try {
    if (!parse) {
      if (!canStrip(bytes)) return null;
      for (const field of fieldsInPlace(bytes)) if (isUnwanted(field) && !field.isFixed) field.erase();
      return bytes;
    }
    for (const block of parse(bytes, new Allowance())) {
      const unwanted = block.fields.filter(isUnwanted);
      if (unwanted.length === 0) continue;
      for (const field of unwanted) field.erase();
      pieces.push(bytes.subarray(copied, block.start), block.rebuild?.() ?? NOTHING);
      copied = block.end;
    }
  } catch {
    return null;
  }
  return Buffer.concat([...pieces, bytes.subarray(copied)]);
}
