import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { folder, gbd, scratch } from '../support/sandbox.ts';

const notesOf = async (root: string, ...flags: string[]): Promise<string[]> =>
  JSON.parse((await gbd(['replace', root, '--format', 'json', ...flags])).stdout).notes;

test.each(['md5', 'sha1', 'sha256', 'sha512'])('a rewrite says where the %s of a changed file stays', async (kind) => {
  const files = { 'leaky.txt': 'cd /home/toduvale/src\n', 'plain.txt': 'Nothing.\n' };
  const sums = Object.entries(files).map(([name, text]) => `${createHash(kind).update(text).digest('hex')}  ${name}\n`);
  const root = folder('a', { ...files, SUMS: sums.reverse().join('') });
  expect(await notesOf(root)).toEqual([expect.stringContaining('checksum of a file as it was stays in SUMS:2. ')]);
});

test('a copy says where a file that it leaves out is still named', async () => {
  const root = folder('a', {
    'a.md':
      'Read `references/chat-export-march.md`.\nSee old/log.md, not log.md or old/log.mdx.\nchat-export-march.md\n',
    'references/chat-export-march.md': 'Private.\n',
    'old/log.md': 'Private.\n',
  });
  await gbd(['triage', root, '--ignore', 'references/chat-export-march.md', '--ignore', 'old/log.md']);
  expect(await notesOf(root, '--out', scratch('copy'))).toEqual([
    'A file that a copy leaves out is still named in a.md:1, a.md:2, a.md:3: reword that.',
  ]);
  expect(await notesOf(root, '--apply')).toEqual([]);
});

test('so it does of a saved chat, which is private', async () => {
  const root = folder('a', {
    'a.md': 'Keep your own `CLAUDE.local.md`.\nRead `notes/chat-export-march.md`.\n',
    'notes/chat-export-march.md': '**Link:** https://claude.ai/chat/6a1b22c9-0\n\n## User\nWhy?\n',
    'CLAUDE.local.md': 'Mine.\n',
  });
  expect(await notesOf(root)).toEqual(['A file that a copy leaves out is still named in a.md:2: reword that.']);
});

test('a name is found where it overlaps a false match of itself', async () => {
  const root = folder('a', { 'b.md': 'See xa/a/a.\nNot xa/a.\n', 'a/a': 'Private.\n' });
  await gbd(['triage', root, '--ignore', '/a/a']);
  expect(await notesOf(root)).toEqual(['A file that a copy leaves out is still named in b.md:1: reword that.']);
});
