import zlib from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { stripImageMetadata } from '../../scripts/lib/source/image.ts';
import {
  chunk,
  exif,
  heic,
  JPEG_PIXELS,
  jpeg,
  ORIENTATION,
  png,
  segment,
  u16,
  u32,
  webp,
  XMP,
  zip,
} from './samples.ts';
import { bytes, LEAK, readBytes } from './support.ts';

const fieldsOf = async (image) =>
  (await readBytes('a', image)).of('metadata').map(({ field, text, holds }) => [field, text, holds]);
const COPYRIGHT = ['EXIF Copyright', '(c) Holloway', 'copyright'];
const rawProfile = (block) =>
  chunk('zTXt', 'Raw profile type exif\0\0', zlib.deflateSync(`\nexif\n  ${block.length}\n${block.toString('hex')}\n`));

const HEIC = heic('Exif\0', bytes(u32(6), 'Exif\0\0', exif()));
const XMP_ITEM = 'mime\0application/rdf+xml\0';

describe.each([
  ['JPEG', jpeg(segment(0xe1, 'Exif\0\0', exif()))],
  ["a JPEG's second picture", bytes(jpeg(), jpeg(segment(0xe1, 'Exif\0\0', exif())))],
  ['PNG', png(chunk('eXIf', exif()))],
  ["a PNG's raw profile", png(rawProfile(bytes('Exif\0\0', exif())))],
  ['WebP', webp('EXIF', exif())],
  ['TIFF', exif()],
  ['HEIC', HEIC],
])('EXIF in %s', (_, image) => {
  it('is read, and the image listed', async () => {
    expect(await fieldsOf(image)).toEqual([
      ['EXIF Artist', 'Tamsin Orr', 'person'],
      COPYRIGHT,
      ['EXIF GPS', '48.50000 N, 2.25000 W', 'place'],
    ]);
    const read = await readBytes('a', image);
    expect(read.skipped).toMatchObject([{ failed: false, reason: 'pixels are not read: look at this image' }]);
    expect(read.of('metadata').every(({ editable }) => editable)).toBe(true);
  });

  it('loses the named fields, and keeps orientation and copyright', async () => {
    const stripped = await stripImageMetadata(image, ['EXIF Artist', 'EXIF GPS']);
    expect(await fieldsOf(stripped)).toEqual([COPYRIGHT]);
    const stored = stripped.toString('hex') + stripped.toString('latin1').replaceAll('\n', '');
    expect(stored).toContain(ORIENTATION.toString('hex'));
    expect(stored).not.toContain(bytes('Tamsin').toString('hex'));
    expect(stored).not.toContain(bytes(u32(48), u32(1), u32(30)).toString('hex'));
  });
});

it.each([
  ['JPEG', jpeg(segment(0xe1, 'http://ns.adobe.com/xap/1.0/\0', XMP))],
  ['PNG', png(chunk('iTXt', 'XML:com.adobe.xmp\0\x01\0\0\0', zlib.deflateSync(XMP)))],
  ['WebP', webp('XMP ', bytes(XMP))],
  ['HEIC', heic(XMP_ITEM, bytes(XMP))],
])('reads and strips XMP in %s', async (_, image) => {
  const rights = ['XMP dc:rights', 'Holloway', 'copyright'];
  const leaks = [
    ['XMP aux:SerialNumber', '8812345', 'device-id'],
    ['XMP dc:creator', 'Zoë & Tamsin', 'person'],
    ['XMP stRef:filePath', LEAK, undefined],
  ];
  expect(await fieldsOf(image)).toEqual([...leaks, rights]);
  const stripped = await stripImageMetadata(
    image,
    leaks.map(([field]) => field),
  );
  expect(await fieldsOf(stripped)).toEqual([rights]);
  expect(stripped.toString('latin1')).toMatch(/<rdf:Description +tiff:Orientation="6"> +<dc:rights>/);
});

it('reads and strips IPTC', async () => {
  const records = bytes([0x1c, 2, 80], u16(6), 'Tamsin', [0x1c, 2, 116], u16(8), 'Holloway');
  const image = jpeg(segment(0xed, 'Photoshop 3.0\x008BIM', [4, 4, 0, 0], u32(records.length), records));
  const notice = ['IPTC CopyrightNotice', 'Holloway', 'copyright'];
  expect(await fieldsOf(image)).toEqual([['IPTC By-line', 'Tamsin', 'person'], notice]);
  expect(await fieldsOf(await stripImageMetadata(image, ['IPTC By-line']))).toEqual([notice]);
});

it('takes out whole comments and leaves every other byte', async () => {
  const kept = [chunk('iCCP', 'sRGB\0\0', zlib.deflateSync('profile')), chunk('tEXt', 'Copyright\0Holloway')];
  const comments = [chunk('tEXt', `Comment\0${LEAK}`), chunk('zTXt', 'Comment\0\0', zlib.deflateSync(LEAK))];
  expect(await stripImageMetadata(png(comments[0], ...kept, comments[1]), ['PNG Comment'])).toEqual(png(...kept));
  const profile = segment(0xe2, 'ICC_PROFILE\0', 'profile');
  expect(await stripImageMetadata(jpeg(segment(0xfe, LEAK), profile), ['JPEG comment'])).toEqual(
    bytes([0xff, 0xd8], profile, JPEG_PIXELS),
  );
});

it('finds and erases text that an editor left in an EXIF block', async () => {
  const image = jpeg(segment(0xe1, 'Exif\0\0', exif(), LEAK));
  expect(await fieldsOf(image)).toContainEqual(['EXIF unlisted text', LEAK, undefined]);
  expect(await stripImageMetadata(image, ['EXIF unlisted text'])).toEqual(
    jpeg(segment(0xe1, 'Exif\0\0', exif(), Buffer.alloc(LEAK.length))),
  );
});

it.each([
  ['text after a PNG', bytes(png(), LEAK), 'a!/(trailing bytes)'],
  ['a zip after a JPEG', bytes(jpeg(), zip({ b: LEAK })), 'a!/(trailing bytes)!/b'],
  ["a GIF's comment", bytes('GIF89a', [1, 0, 1, 0, 0, 0, 0, 0x21, 0xfe, LEAK.length], LEAK, [0, 0x3b]), 'a'],
])('finds %s', async (_, image, path) => {
  expect((await readBytes('a', image)).holding(LEAK)).toMatchObject([{ path, editable: false }]);
});

it("reads the position outside a HEIC's items, where it cannot strip it", async () => {
  const image = bytes(u32(12), 'ftypheic', 'Exif\0\0', exif());
  expect((await readBytes('a', image)).holding('48.50000 N')).toMatchObject([{ holds: 'place', editable: false }]);
  expect(await stripImageMetadata(image, ['EXIF GPS'])).toBeNull();
});

it("changes no byte of a HEIC outside its item, wherever the item's entries point", async () => {
  // The artist's text is said to run on over the end of the item.
  const overlong = Buffer.from(HEIC);
  overlong.writeUInt32BE(130, overlong.indexOf(bytes(u16(0x13b), u16(2))) + 4);
  for (const image of [HEIC, overlong]) {
    const stripped = await stripImageMetadata(image, ['EXIF Artist', 'EXIF GPS']);
    const itemStart = image.indexOf('MM\0*');
    expect(stripped).not.toEqual(image);
    expect(stripped.subarray(0, itemStart)).toEqual(image.subarray(0, itemStart));
    expect(stripped.subarray(itemStart + exif().length)).toEqual(image.subarray(itemStart + exif().length));
  }
});

it.each([
  ['compressed', heic(`${XMP_ITEM}deflate\0`, zlib.deflateSync(XMP))],
  ['cut short', HEIC.subarray(0, -40)],
])('neither passes nor strips a HEIC whose metadata is %s', async (cause, image) => {
  expect((await readBytes('a.heic', image)).failed).toMatchObject([{ reason: expect.stringContaining(cause) }]);
  expect(await stripImageMetadata(image, ['EXIF GPS'])).toBeNull();
});

it.each([
  [0x10e, 'EXIF ImageDescription', `ImageJ=1.53 ${LEAK}`],
  [0x935c, 'EXIF tag 0x935c', `Layers of ${LEAK}`],
])('reports, and never erases, what a TIFF may need in tag %i', async (tag, field, text) => {
  const image = bytes('MM\0*', u32(8), u16(1), u16(tag), u16(2), u32(text.length), u32(26), u32(0), text);
  expect((await readBytes('a.tif', image)).holding(LEAK)).toMatchObject([{ field, editable: false }]);
  expect(await stripImageMetadata(image, [field])).toEqual(image);
});

it('says that the metadata of an image without a reader was not read', async () => {
  const { skipped } = await readBytes('a.tif', bytes('MM\0+', u16(8), Buffer.alloc(40)));
  expect(skipped).toMatchObject([{ reason: expect.stringContaining('of its metadata only plain text') }]);
});

it('neither passes nor strips an image that is cut short', async () => {
  const cut = png(chunk('tEXt', `Comment\0${LEAK}`)).subarray(0, -20);
  expect((await readBytes('a.png', cut)).failed).toHaveLength(1);
  expect(await stripImageMetadata(cut, ['PNG Comment'])).toBeNull();
});

it("reads the owner's name in a Canon maker note, and strips the note", async () => {
  const directory = bytes(u16(2), u16(0x10f), u16(2), u32(6), u32(38), u16(0x927c), u16(7), u32(25), u32(44), u32(0));
  const note = bytes(u16(1), u16(9), u16(2), u32(11), u32(58), 'Tamsin Orr\0');
  const image = jpeg(segment(0xe1, 'Exif\0\0MM\0*', u32(8), directory, 'Canon\0', note));
  expect(await fieldsOf(image)).toContainEqual(['EXIF MakerNote OwnerName', 'Tamsin Orr', 'person']);
  expect((await stripImageMetadata(image, ['EXIF MakerNote OwnerName'])).includes('Tamsin')).toBe(false);
});

it('passes over the dates and ids that editors write', async () => {
  const packet =
    '<a xmp:CreateDate="2024-01-02T03:04:05Z" rdf:resource="adobe:docid:editor:0a1b2c3d-0000-4000-8000-0a1b2c3d4e5f"/>';
  expect(await fieldsOf(webp('XMP ', bytes(packet)))).toEqual([]);
});
