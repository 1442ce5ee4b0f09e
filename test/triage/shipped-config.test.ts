import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { packagedContents } from '../../scripts/lib/publish/package.ts';
import { folder, gbd, scratch, skillText, snapshot } from '../support/sandbox.ts';

const SHARED = '.generic-by-design.yaml';
const FILES = { 'SKILL.md': skillText('demo', 'Go.'), 'tovrek-diary.md': 'Dear diary.\n' };

test('a clean copy does not name what was ignored', async () => {
  const root = folder('demo', FILES);
  expect((await gbd(['triage', root, '--ignore', 'tovrek-diary.md'])).stdout).toMatch(/Wrote .*, in the original/);
  await gbd(['replace', root, '--out', 'copy']);
  expect(Object.keys(snapshot(scratch('copy')))).toEqual(['SKILL.md']);
});

test('a package of the original leaves out what triage was told to ignore', async () => {
  const root = folder('demo', FILES);
  await gbd(['triage', root, '--ignore', 'tovrek-diary.md']);
  expect((await packagedContents(root)).entries.map(({ path }) => path)).toEqual(['SKILL.md']);
});

test('the keeps that still apply stay, and an entry takes its comment along', async () => {
  const stays = 'keeps:\n  - id: 0123abcd\n    reason: public\n';
  const goes =
    '  - id: 4567abcd\n    at: tovrek-diary.md:1\n    reason: mine\n# my diary\nignore:\n  # too private\n  - tovrek-*\n';
  await gbd(['replace', folder('demo', { ...FILES, [SHARED]: stays + goes }), '--out', 'copy']);
  expect(snapshot(scratch('copy'))[SHARED]).toBe(stays);
});

test('a keep whose paths are an alias stays, also when its anchor goes', async () => {
  const shared = `ignore: &gone [tovrek-diary.md]
unpackaged: *gone
keeps:
  - { id: 0123abcd, paths: &both [SKILL.md, tovrek-diary.md], reason: public }
  - { id: 4567abcd, paths: *both, reason: public }
`;
  await gbd(['replace', folder('demo', { ...FILES, [SHARED]: shared }), '--out', 'copy']);
  expect(parse(snapshot(scratch('copy'))[SHARED])).toEqual({
    keeps: ['0123abcd', '4567abcd'].map((id) => ({ id, paths: ['SKILL.md'], reason: 'public' })),
  });
});

test('a package does not name what is unpackaged', async () => {
  const { entries } = await packagedContents(folder('demo', { ...FILES, [SHARED]: 'unpackaged: [tovrek-diary.md]\n' }));
  expect(entries.map(({ path }) => path)).toEqual(['SKILL.md']);
});

test('a clean copy does not name a private file that it leaves out', async () => {
  const files = { ...FILES, 'tovrek/.env': 'MODE=1\n', [SHARED]: 'unpackaged: [tovrek/.env]\n' };
  await gbd(['replace', folder('demo', files), '--out', 'copy']);
  expect(Object.keys(snapshot(scratch('copy')))).toEqual(['SKILL.md', 'tovrek-diary.md']);
});
