import zlib from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pastedSource } from '../../scripts/lib/source/sources.ts';
import {
  chunk,
  exif,
  jpeg,
  pdf,
  pdfPage,
  pdfStream,
  png,
  segment,
  sqlite,
  tar,
  tarEntry,
  webp,
  word,
  XMP,
  zip,
} from './samples.ts';
import { bytes, drain, LEAK, readBytes } from './support.ts';

const noise = (length: number) =>
  bytes(fc.sample(fc.integer({ min: 0, max: 255 }), { seed: 1, numRuns: length, unbiased: true }));
const lines = (read) => read.documents.flatMap(({ text }) => text.split('\n'));
const screenshot = png(chunk('tEXt', `Comment\0${LEAK}`));

describe('a binary', () => {
  it.each([
    ['between NULs', bytes([0, 1, 2], LEAK, [0, 3])],
    ['after a printable length byte', bytes([0xa7, 0x0d, 0x0d, 0x0a, 0, 0, 0xfa], 'K', LEAK, [0xda, 0])],
    ['after another short string', bytes([0, 0, 0xda, 4], 'namez!', LEAK, [1, 0])],
    ['in UTF-16 LE', bytes([1, 2, 3, 4], Buffer.from(LEAK, 'utf16le'), [0, 0, 1, 2])],
    ['in UTF-16 BE', bytes([0, 0, 0, 1], 'Bud1', [0, 0, 0, 17], Buffer.from(LEAK, 'utf16le').swap16(), 'Iloc', [1])],
    ['amid compressed data', bytes(noise(999), [0], LEAK, [0], noise(999))],
    ['between the columns of a SQLite row', sqlite('before', LEAK, 'after')],
  ])('gives a path %s, on a line of its own', async (_, content) => {
    const read = await readBytes('file.bin', content);
    expect(lines(read)).toContain(LEAK);
    expect(read.of('strings').every(({ editable }) => !editable)).toBe(true);
    expect(read.skipped).toMatchObject([{ path: 'file.bin', failed: false }]);
  });

  it("restores the slash that the Finder's records leave out", async () => {
    const record = bytes(
      [0, 0, 0, 1],
      'ptbLustr',
      [0, 0, 0, 21],
      Buffer.from('Users/tamsin/Desktop/', 'utf16le').swap16(),
      [0, 0],
    );
    expect(lines(await readBytes('.DS_Store', record))).toContain('/Users/tamsin/Desktop/');
  });

  it('gives next to nothing from noise', async () => {
    expect(lines(await readBytes('noise.bin', noise(100_000))).length).toBeLessThan(8);
  });

  it('gives the place where a video was taken', async () => {
    const read = await readBytes('clip.mp4', bytes([0, 0, 0, 16], 'ftypmp42', [0, 0, 0, 0], '+48.5000-002.2500/', [0]));
    expect(read.of('metadata')).toMatchObject([{ holds: 'place', text: '+48.5000-002.2500' }]);
  });
});

describe('what cannot be read fails', () => {
  it.each([
    ['a.dat', '377abcaf271c0004', /cannot be opened/],
    ['a.dat', 'fd377a585a000004', /cannot be opened/],
    ['a.dat', '425a6839314159265359', /cannot be opened/],
    ['a.dat', '526172211a070100', /cannot be opened/],
    ['a.dat', '28b52ffd04580000', /cannot be opened/],
    ['a.br', '1b00ff0102030000', /cannot be opened/],
    ['a.dat', '53616c7465645f5f0102', /encrypted/],
    ['a.gpg', '8c0d040903020000', /encrypted/],
    ['a.docx', '0001020304050607', /broken/],
  ])('%s starting with %s', async (name, start, reason) => {
    expect((await readBytes(name, Buffer.from(start, 'hex'))).failed).toMatchObject([
      { path: name, reason: expect.stringMatching(reason) },
    ]);
  });

  it('a password-protected Office file', async () => {
    const content = bytes(
      [0xd0, 0xcf, 0x11, 0xe0, 0, 0, 0, 1],
      Buffer.from('EncryptedPackage', 'utf16le'),
      Buffer.alloc(99),
    );
    expect((await readBytes('a.docx', content)).failed[0].reason).toMatch(/^encrypted/);
  });
});

describe('what is left out by design is named', () => {
  it.each([
    ['a.ttf', Buffer.from('000100000011010000040010', 'hex'), /font/],
    ['key.gpg', Buffer.from('99020d0400000000', 'hex'), /printable text/],
    ['a.woff2', bytes('wOF2', [0, 1, 0, 0]), /font/],
    ['a.gif', bytes('GIF89a', [1, 0, 1, 0]), /look at this image/],
    ['a.png', `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 9\n`, /LFS/],
  ])('%s', async (name, content, reason) => {
    expect((await readBytes(name, content)).skipped).toMatchObject([
      { failed: false, reason: expect.stringMatching(reason) },
    ]);
  });
});

describe('text', () => {
  it('goes by content, not by extension', async () => {
    expect((await readBytes('a.png', LEAK)).holding(LEAK)).toMatchObject([{ part: 'content', editable: true }]);
    expect((await readBytes('a.txt', zip({ b: LEAK }))).holding(LEAK)).toMatchObject([{ path: 'a.txt!/b' }]);
  });

  it.each(['PK is a key', 'BM25 ranks', 'true\n', 'PACK it', 'x^2 + y', 'GIF89a is a format', '%PDF is a header'])(
    'reads %j as text',
    async (text) => {
      expect((await readBytes('a.md', text)).of('content')).toMatchObject([{ text }]);
    },
  );

  it.each([
    ['UTF-16 appended to UTF-8', bytes('# Notes\n'.repeat(900), Buffer.from(`cd ${LEAK}\r\n`, 'utf16le'))],
    ['UTF-8 appended to UTF-16', bytes(Buffer.from('\ufeff# Notes\r\n', 'utf16le'), `cd ${LEAK}\n`)],
    ['UTF-8 appended to UTF-16 without a line end', bytes(Buffer.from('\ufeff# Notes\r\n', 'utf16le'), `cd ${LEAK}`)],
  ])('finds %s', async (_, content) => {
    expect((await readBytes('a.md', content)).holding(LEAK)).toHaveLength(1);
  });

  const encoded = screenshot.toString('base64');
  it.each([
    ['a.ipynb', JSON.stringify({ data: { 'image/png': `${encoded}\n` } }, null, 1)],
    [
      'b.ipynb',
      JSON.stringify({ data: { 'image/png': encoded.match(/.{1,76}/g).map((line) => `${line}\n`) } }, null, 1),
    ],
    ['a.svg', `<image href="data:image/png;base64,${encoded}"/>`],
  ])('opens and lists the image embedded in %s', async (name, text) => {
    const read = await readBytes(name, text);
    expect(read.holding(LEAK)).toMatchObject([{ path: `${name}!/embedded-1.png`, editable: false }]);
    expect(read.skipped).toMatchObject([{ path: `${name}!/embedded-1.png`, failed: false }]);
  });

  it('opens an inline source map', async () => {
    const text = `//# sourceMappingURL=data:application/json;charset=utf-8;base64,${btoa(`{"sources":["${LEAK}"]}`)}\nnext();`;
    expect((await readBytes('a.js', text)).holding(LEAK)).toMatchObject([{ path: 'a.js!/embedded-1.json' }]);
  });

  it('does not fail on a data URI that is shortened on purpose', async () => {
    expect((await readBytes('a.md', `data:image/png;base64,${encoded.slice(0, 40)}...`)).failed).toEqual([]);
  });

  it('is one editable document when pasted', async () => {
    expect((await drain(pastedSource(bytes(LEAK)))).documents).toMatchObject([
      { path: 'stdin', text: LEAK, editable: true },
    ]);
  });
});

const SAMPLES = {
  'a.zip': zip({ 'a.md': LEAK, 'b.md': 'plain' }),
  'stored.zip': zip({ 'a.md': LEAK }, 0),
  'a.tar': tar(tarEntry('a.md', LEAK)).subarray(0, 1024),
  'a.tgz': zlib.gzipSync(tar(tarEntry('a.md', LEAK))),
  'a.docx': word(`<w:p><w:r><w:t>${LEAK}</w:t></w:r></w:p>`),
  'a.png': png(chunk('zTXt', 'Comment\0\0', zlib.deflateSync(LEAK)), chunk('eXIf', exif())),
  'a.jpg': jpeg(segment(0xe1, 'Exif\0\0', exif()), segment(0xe1, 'http://ns.adobe.com/xap/1.0/\0', XMP)),
  'a.webp': webp('XMP ', bytes(XMP)),
  'a.pdf': pdfPage(`BT /F 9 Tf (${LEAK}) Tj ET`),
  'packed.pdf': pdf([pdfStream('/Type /ObjStm /N 1', `7 0 << /Title (${LEAK}) >>`)], '/Info 7 0 R'),
  'a.db': sqlite('a', LEAK, 'b'),
};

describe.each(Object.entries(SAMPLES))('%s, damaged', (name, sample) => {
  const plainAt = sample.indexOf(LEAK);

  it('gives its leak or fails, wherever it is cut', async () => {
    expect((await readBytes(name, sample)).holding(LEAK)).not.toEqual([]);
    const shortest = plainAt < 0 ? 12 : plainAt + LEAK.length;
    for (let length = shortest; length < sample.length; length++) {
      const read = await readBytes(name, sample.subarray(0, length));
      expect(read.failed.length + read.holding(LEAK).length, `cut at ${length}`).toBeGreaterThan(0);
    }
  });

  it('gives its leak or names the file, whichever bytes change', async () => {
    const offset = fc.nat(sample.length - 1).filter((at) => plainAt < 0 || at < plainAt || at >= plainAt + LEAK.length);
    const changes = fc.array(fc.tuple(offset, fc.nat(255)), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(changes, async (pairs) => {
      const damaged = Buffer.from(sample);
      for (const [at, byte] of pairs) damaged[at] = byte;
      const read = await readBytes(name, damaged);
      expect(read.skipped.length + read.holding(LEAK).length).toBeGreaterThan(0);
      // A fault of ours would show as a message of the runtime's.
      expect(JSON.stringify(read.failed)).not.toMatch(/undefined|not a function|not iterable/);
      if (/zip|t(?:ar|gz)|docx/.test(name)) expect(read.failed.length + read.holding(LEAK).length).toBeGreaterThan(0);
    });
    await fc.assert(property, { seed: 5, numRuns: 300, unbiased: true });
  });
});
