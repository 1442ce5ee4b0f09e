import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { adaptSkill, listAdaptationPoints } from '../../scripts/lib/author/adapt.ts';
import { wholeWordFinder } from '../../scripts/lib/author/result.ts';
import { folder, gbd, read, repository, scratch, skillText, snapshot } from '../support/sandbox.ts';

const skill = (body, files = {}) => folder('porter', { 'SKILL.md': skillText('porter', body), ...files });
const out = (...parts) => scratch('out', 'porter', ...parts);
const adapt = (source, maps) => adaptSkill(source, new Map(Object.entries(maps)), out());

describe('replacing', () => {
  it.each([
    ['north south', { north: 'south', south: 'north' }, 'south north'],
    [
      '`npm ci`, _npm_, pnpm, .npmrc, npm_config, 用npm装',
      { npm: 'bun' },
      '`bun ci`, _bun_, pnpm, .npmrc, npm_config, 用bun装',
    ],
    ['a b c d', { 'a b': 'x', 'b c d': 'y' }, 'a y'],
    ['Use C++ (1.2) or 112', { 'C++': '$& $1', '1.2': '\\d' }, 'Use $& $1 (\\d) or 112'],
    ['Ask wexmoor.', { wexmoor: 'wexmoor-next' }, 'Ask wexmoor-next.'],
    ['Wexmoor, wexmoor', { wexmoor: 'Wexmoor' }, 'Wexmoor, Wexmoor'],
    ['Use Go, then go home.', { Go: 'Rust' }, 'Use Rust, then go home.'],
  ])('%s', async (body, maps, expected) => {
    expect((await adapt(skill(body), maps)).exitCode).toBe(0);
    expect(read(out('SKILL.md'))).toBe(skillText('porter', expected));
  });

  it('finds exactly the whole words of a text', () => {
    const find = wholeWordFinder(['ab', 'abc']);
    const property = fc.property(fc.array(fc.constantFrom('ab', 'abc', 'abcd', 'cab', 'Ab', 'x_ab')), (words) => {
      expect(find(words.join(' ')).map(({ text }) => text)).toEqual(words.filter((word) => /^abc?$/.test(word)));
    });
    fc.assert(property, { seed: 8, numRuns: 50 });
  });

  it('renames files and links, keeps bytes, modes and licences, and leaves private files out', async () => {
    const wide = (text) => Buffer.from(`\uFEFF${text}\r\n`, 'utf16le');
    const source = skill('Run [it](wexmoor/wexmoor.sh).', {
      'wexmoor/wexmoor.sh': '# Copyright 2031 wexmoor\necho wexmoor\n',
      'wide.txt': wide('é wexmoor'),
      LICENSE: 'wexmoor grants this.\n',
      '.env': 'A=1\n',
      '.gitignore': 'draft.md\n',
      'draft.md': 'x',
    });
    fs.chmodSync(path.join(source, 'wexmoor/wexmoor.sh'), 0o755);
    fs.symlinkSync('wexmoor', path.join(source, 'latest'));
    const before = snapshot(repository(source));
    const { exitCode, text } = await adapt(source, { wexmoor: 'acme' });
    expect([exitCode, text]).toEqual([0, expect.stringMatching(/wexmoor +acme +6 /)]);
    expect(fs.readdirSync(out()).sort()).toEqual(['.gitignore', 'LICENSE', 'SKILL.md', 'acme', 'latest', 'wide.txt']);
    expect(read(out('latest/acme.sh'))).toBe('# Copyright 2031 wexmoor\necho acme\n');
    expect(fs.statSync(out('acme/acme.sh')).mode & 0o777).toBe(0o755);
    expect(fs.readFileSync(out('wide.txt'))).toEqual(wide('é acme'));
    expect(read(out('LICENSE'))).toBe('wexmoor grants this.\n');
    expect(snapshot(source)).toEqual(before);
  });
});

describe('failing, with nothing written', () => {
  it.each([
    ['Wexmoor and wexmoor', {}, { wexmoor: 'acme' }, 'Leftover "Wexmoor" in SKILL.md:8'],
    ['Set WEXMOOR_URL.', {}, { wexmoor: 'acme' }, '--map WEXMOOR_URL=NEW'],
    ['Text.', { 'wexmoor_api.py': '' }, { wexmoor: 'acme' }, 'the name of wexmoor_api.py'],
    [
      'Text.',
      { 'a.bin': Buffer.from('\0\0\x01built for wexmoor only\0\0\0\x02') },
      { wexmoor: 'acme' },
      'cannot be edited',
    ],
    ['Text.', { 'one.md': '', 'Two.md': '' }, { one: 'two' }, 'would both be named'],
    ['Text.', { one: '', 'two/a.md': '' }, { one: 'two' }, 'name of the folder'],
    ['Text.', { 'one.md': '' }, { one: '../up' }, 'no name for a file'],
    ['Run `sh one.sh`.', { 'one.sh': '' }, { 'sh one.sh': 'sh two.sh' }, 'Dangling reference in SKILL.md:8'],
    ['Text.', { 'a.json': '{"a": "one"}' }, { one: 'say "hi"' }, 'a.json would no longer parse'],
    ['Text.', {}, { porter: 'Not A Name' }, 'would not be a valid skill'],
  ])('%s %j %j', async (body, files, maps, message) => {
    expect(await adapt(skill(body, files), maps)).toEqual({ exitCode: 1, text: expect.stringContaining(message) });
    expect(fs.existsSync(out())).toBe(false);
  });

  it('refuses a folder inside the source, through a link too', async () => {
    const source = skill('Text.');
    fs.symlinkSync(source, scratch('alias'));
    const { status, stderr } = await gbd(['adapt', source, '--map', 'a=b', '--out', scratch('alias/new')]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('inside the skill')]);
  });
});

it('keeps a leftover that is mapped to itself', async () => {
  expect((await adapt(skill('wexmoor WEXMOOR_URL'), { wexmoor: 'acme', WEXMOOR_URL: 'WEXMOOR_URL' })).exitCode).toBe(0);
  expect(read(out('SKILL.md'))).toContain('acme WEXMOOR_URL');
});

it('lists the adaptation points apart from the method', async () => {
  const list = await listAdaptationPoints(
    skill('Make a test first in `src/api/`.\n\n## Verify\n\n```sh\nnpm run lint\n```'),
  );
  expect(list).toMatch(
    /^Tools:\n +npm .*\n\nCommands:\n +npm run lint .*\n\nPaths:\n +src\/api\/ .*\n\nNames:\n +porter /,
  );
  expect(list).toMatch(/The method.*\n {2}- Steps\n {2}- Verify/);
});
