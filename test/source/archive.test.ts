import zlib from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { unpackArchive } from '../../scripts/lib/source/archive.ts';
import { LIMITS } from '../../scripts/lib/source/limits.ts';
import { tar, tarEntry, zip } from './samples.ts';
import { bytes, LEAK, readBytes } from './support.ts';

/** Changes the first entry's listing. */
function patched(archive: Buffer, offset: number, value: number, size = 2) {
  archive.writeUIntLE(value, archive.indexOf('PK\x01\x02') + offset, size);
  return archive;
}

describe('scanning', () => {
  it.each([
    ['a.skill', zip({ 'docs/a.md': LEAK }), 'a.skill!/docs/a.md'],
    ['a.tar', tar(tarEntry('./docs/a.md', LEAK)), 'a.tar!/docs/a.md'],
    ['a.tar.gz', zlib.gzipSync(tar(tarEntry('a.md', LEAK))), 'a.tar.gz!/a.md'],
    ['a.log.gz', zlib.gzipSync(LEAK), 'a.log.gz!/a.log'],
    ['object', zlib.deflateSync(LEAK), 'object!/object'],
    ['a.zip', zip({ 'b.tar': tar(tarEntry('c.md', LEAK)) }), 'a.zip!/b.tar!/c.md'],
    ['a.pyz', bytes('#!/usr/bin/env python3\n', zip({ 'a.py': LEAK })), 'a.pyz!/a.py'],
    ['tail.zip', bytes(zip({ a: '' }), LEAK), 'tail.zip!/(unlisted bytes)'],
    [
      'long.tar',
      tar(tarEntry('x', 'n'.repeat(150), { kind: 'L' }), tarEntry('n', LEAK)),
      `long.tar!/${'n'.repeat(150)}`,
    ],
    ['pax.tar', tar(tarEntry('x', '14 path=é.md\n', { kind: 'x' }), tarEntry('e', LEAK)), 'pax.tar!/é.md'],
    ['link.tar', tar(tarEntry('l', '', { kind: '2', link: LEAK })), 'link.tar!/l'],
  ])('reads inside %s', async (name, content, path) => {
    const read = await readBytes(name, content);
    expect(read.holding(LEAK)).toMatchObject([{ path, editable: false }]);
    expect(read.failed).toEqual([]);
  });

  it('reads names, comments and owners', async () => {
    const commented = bytes(zip({ 'holloway/a.md': '' }).subarray(0, -2), [LEAK.length, 0], LEAK);
    const read = await readBytes('a.zip', commented);
    expect(read.of('name').map(({ text }) => text)).toEqual(['a.zip', 'holloway', 'a.md']);
    expect(read.of('metadata')).toMatchObject([{ field: 'archive comment', text: LEAK }]);

    const owned = await readBytes('a.tar', tar(tarEntry('a', ''), tarEntry(LEAK, '', { owner: 'tamsin' })));
    expect(owned.of('metadata').map(({ text, holds }) => [text, holds])).toEqual([
      ['root', undefined],
      ['tamsin', 'person'],
      [LEAK, undefined],
    ]);
  });

  it.each([
    ['encrypted', 8, 1, 2, /encrypted/],
    ['compressed by another method', 10, 12, 2, /cannot be opened/],
    ['damaged', 16, 0, 4, /checksum/],
    ['larger than it says', 24, 1, 4, /larger than it says/],
    ['over the limit', 24, LIMITS.fileBytes + 1, 4, /limit/],
  ])('fails on an entry that is %s, and reads the next', async (_, offset, value, size, reason) => {
    const read = await readBytes('a.zip', patched(zip({ a: 'first entry', b: LEAK }), offset, value, size));
    expect(read.failed).toMatchObject([{ path: 'a.zip!/a', reason: expect.stringMatching(reason) }]);
    expect(read.holding(LEAK)).toHaveLength(1);
  });
});

describe('limits', () => {
  const nested = (depth: number) => (depth === 0 ? bytes(LEAK) : zip({ inner: nested(depth - 1) }));

  it('reads to the deepest nesting and no further', async () => {
    expect((await readBytes('a.zip', nested(LIMITS.nesting))).holding(LEAK)).toHaveLength(1);
    expect((await readBytes('a.zip', nested(LIMITS.nesting + 1))).failed[0].reason).toMatch(/nested deeper/);
  });

  it('refuses a zip by its stated sizes, before unpacking', async () => {
    const archive = zip(Object.fromEntries([...'abcdefgh'].map((name) => [name, LEAK])));
    for (const { index } of archive.toString('latin1').matchAll(/PK..(?=[\s\S]{42}[a-h]PK)/g))
      archive.writeUInt32LE(LIMITS.fileBytes, index + 24);
    const read = await readBytes('a.zip', archive);
    expect(read.skipped).toMatchObject([
      { path: 'a.zip', failed: true, reason: expect.stringMatching(/unpacks to more/) },
    ]);
  });

  it('stops a gzip bomb', async () => {
    const member = zlib.gzipSync(Buffer.alloc(LIMITS.unpackedBytes / 64));
    const read = await readBytes('a.zip', zip({ 'bomb.gz': bytes(...Array(65).fill(member)) }));
    expect(read.failed).toMatchObject([{ path: 'a.zip', reason: expect.stringMatching(/unpacks to more/) }]);
  });

  it('stops at too many entries', async () => {
    const entries = Array.from({ length: LIMITS.entries / 500 + 1 }, (_, index) =>
      tarEntry('x', `${index}${'/d'.repeat(499)}`, { kind: 'L' }),
    );
    const read = await readBytes('a.tar', tar(...entries.map((entry) => bytes(entry, tarEntry('x', '')))));
    expect(read.failed[0].reason).toMatch(/entries/);
  });
});

describe('unpackArchive', () => {
  it('gives files with their modes, and links', async () => {
    const archive = tar(
      tarEntry('d/', '', { kind: '5' }),
      tarEntry('d/a', 'x'),
      tarEntry('l', '', { kind: '2', link: 'd/a' }),
      tarEntry('h', '', { kind: '1', link: 'd/a' }),
    );
    expect(await unpackArchive('a.tgz', zlib.gzipSync(archive))).toEqual([
      { type: 'file', path: 'd/a', bytes: bytes('x'), mode: 0o755 },
      { type: 'link', path: 'l', target: 'd/a' },
      { type: 'file', path: 'h', bytes: bytes('x'), mode: 0o755 },
    ]);
  });

  it.each(['../a', 'b/../../a', '..\\a', '/etc/a', 'C:\\a'])('refuses the entry %s', async (name) => {
    await expect(unpackArchive('a.zip', zip({ [name]: '' }))).rejects.toThrow(/outside the folder/);
  });

  it('refuses what is broken or no archive', async () => {
    await expect(unpackArchive('a.zip', zip({ a: LEAK }).subarray(0, 40))).rejects.toThrow(
      /cannot unpack a.zip: broken/,
    );
    await expect(unpackArchive('a.zip', bytes('text'))).rejects.toThrow(/not a zip/);
  });
});
