// Small files of each format, built from their specifications.
import zlib from 'node:zlib';
import { zipSync } from 'fflate';
import { bytes, LEAK } from './support.ts';

export const u16 = (n: number) => [(n >> 8) & 255, n & 255];
export const u32 = (n: number) => [...u16(n >>> 16), ...u16(n)];

export const zip = (files: Record<string, string | Uint8Array>, level: 0 | 6 = 6) =>
  bytes(
    zipSync(Object.fromEntries(Object.entries(files).map(([name, data]) => [name, bytes(data)])), {
      level,
      mtime: '2020-01-01',
    }),
  );

export function tarEntry(name: string, data: string | Uint8Array, { kind = '0', owner = 'root', link = '' } = {}) {
  const body = bytes(data);
  const header = Buffer.alloc(512);
  const fields = {
    0: name,
    100: '0000755',
    124: body.length.toString(8).padStart(11, '0'),
    148: ' '.repeat(8),
    156: kind,
    157: link,
    257: 'ustar\x0000',
    265: owner,
  };
  for (const [at, text] of Object.entries(fields)) header.write(text, Number(at));
  header.write(
    `${header
      .reduce((sum, byte) => sum + byte)
      .toString(8)
      .padStart(6, '0')}\0`,
    148,
  );
  return bytes(header, body, Buffer.alloc(-body.length & 511));
}
export const tar = (...entries: Buffer[]) => bytes(...entries, Buffer.alloc(1024));

export const chunk = (type: string, ...data) =>
  bytes(u32(bytes(...data).length), type, ...data, u32(zlib.crc32(bytes(type, ...data))));
export const png = (...chunks: Buffer[]) =>
  bytes(
    [0x89],
    'PNG\r\n\x1a\n',
    chunk('IHDR', u32(1), u32(1), [8, 0, 0, 0, 0]),
    ...chunks,
    chunk('IDAT', zlib.deflateSync(bytes([0, 0]))),
    chunk('IEND'),
  );

export const segment = (marker: number, ...data) => bytes([0xff, marker], u16(bytes(...data).length + 2), ...data);
export const JPEG_PIXELS = bytes(
  segment(0xda, [1, 1, 0, 0, 63, 0]),
  [0x12, 0xff, 0, 0x34, 0xff, 0xd0, 0x56, 0xff, 0xd9],
);
export const jpeg = (...segments: Buffer[]) => bytes([0xff, 0xd8], ...segments, JPEG_PIXELS);

const riff = (type: string, data: Buffer) =>
  bytes(type, u32(data.length).reverse(), data, Buffer.alloc(data.length % 2));
export const webp = (type: string, data: Buffer) =>
  riff('RIFF', bytes('WEBP', riff('VP8L', bytes([0x2f, 0, 0, 0, 0])), riff(type, data)));

const box = (type: string, ...data) => bytes(u32(bytes(...data).length + 8), type, ...data);

/** One item, described by its type and names, and then some pixels. */
export function heic(description: string, item: Buffer) {
  const head = (offset: number) =>
    bytes(
      box('ftyp', 'heic', u32(0)),
      box(
        'meta',
        u32(0),
        box('iinf', u32(0), u16(1), box('infe', [2, 0, 0, 0], u16(1), u16(0), description)),
        box('iloc', u32(0), [0x44, 0], u16(1), u16(1), u16(0), u16(1), u32(offset), u32(item.length)),
      ),
    );
  return bytes(head(head(0).length + 8), box('mdat', item, Buffer.alloc(16, 0x81)));
}

export const ORIENTATION = bytes(u16(0x112), u16(3), u32(1), u16(6), u16(0));

/** Orientation, an artist, a copyright, and a position of 48°30' N, 2°15' W. */
export function exif() {
  const entry = (tag, type, count, value) => bytes(u16(tag), u16(type), u32(count), value);
  const degrees = (whole, minutes) => bytes(u32(whole), u32(1), u32(minutes), u32(1), u32(0), u32(1));
  return bytes(
    ...[
      'MM\0*',
      u32(8),
      u16(4),
      ORIENTATION,
      entry(0x13b, 2, 12, u32(62)),
      entry(0x8298, 2, 12, u32(74)),
      entry(0x8825, 4, 1, u32(86)),
      u32(0),
    ],
    ...['Tamsin Orr\0\0', '(c) Holloway'],
    ...[
      u16(4),
      entry(1, 2, 2, 'N\0\0\0'),
      entry(2, 5, 3, u32(140)),
      entry(3, 2, 2, 'W\0\0\0'),
      entry(4, 5, 3, u32(164)),
      u32(0),
    ],
    ...[degrees(48, 30), degrees(2, 15)],
  );
}

export const XMP =
  `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF><rdf:Description aux:SerialNumber="8812345" tiff:Orientation="6">` +
  `<dc:creator><rdf:Seq><rdf:li>Zoë &amp; Tamsin</rdf:li></rdf:Seq></dc:creator><stRef:filePath>${LEAK}</stRef:filePath>` +
  '<dc:rights><rdf:Alt><rdf:li xml:lang="x-default">Holloway</rdf:li></rdf:Alt></dc:rights></rdf:Description></rdf:RDF></x:xmpmeta>';

export function pdfStream(entries: string, data: string | Buffer) {
  const packed = zlib.deflateSync(bytes(data));
  return bytes(`<< ${entries} /Filter /FlateDecode /Length ${packed.length} >>\nstream\n`, packed, '\nendstream');
}
export const pdf = (objects: (string | Buffer)[], trailer = '') =>
  bytes(
    '%PDF-1.7\n',
    ...objects.map((body, index) => bytes(`${index + 1} 0 obj\n`, body, '\nendobj\n')),
    `trailer\n<< ${trailer} >>\n%%EOF\n`,
  );
export const pdfPage = (content: string, font = '<< /Subtype /Type1 >>', ...more: Buffer[]) =>
  pdf([
    '<< /Type /Page /Contents 2 0 R /Resources << /Font << /F 3 0 R >> >> >>',
    pdfStream('', content),
    font,
    ...more,
  ]);

export const word = (body: string, parts = {}) =>
  zip({ 'word/document.xml': `<?xml version="1.0"?><w:document><w:body>${body}</w:body></w:document>`, ...parts });

/** One page, with one row of three text values. */
export function sqlite(...values: string[]) {
  const record = bytes(
    [values.length + 1],
    values.map((value) => value.length * 2 + 13),
    ...values,
  );
  const page = Buffer.alloc(512);
  bytes('SQLite format 3\0', u16(512)).copy(page);
  const cell = bytes([record.length, 1], record);
  bytes([0x0d], u16(0), u16(1), u16(0), [0], u16(512 - cell.length)).copy(page, 100);
  cell.copy(page, 512 - cell.length);
  return page;
}
