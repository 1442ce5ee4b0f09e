import { expect, test } from 'vitest';
import { exitCodeOf, requireShippable } from '../../scripts/lib/pipeline/gate.ts';
import { folder, randomToken } from '../support/sandbox.ts';

const file = (path: string, content: string) => ({
  type: 'file' as const,
  path,
  bytes: Buffer.from(content),
  mode: 0o644,
});
const LEAK = 'Open /home/tavindra/notes.\n';
const DOUBT = 'Adapted from Orla Fennimore.\n';

test.each([
  [['keep'], [false], true, 0],
  [['review'], [], false, 0],
  [['review'], [], true, 1],
  [['mask'], [], false, 1],
  [['mask'], [true], false, 2],
])('verdicts %j, failures %j and strict %j exit %i', (verdicts, failures, strict, code) => {
  const result = {
    findings: verdicts.map((verdict) => ({ verdict })),
    skipped: failures.map((failed) => ({ failed })),
  };
  expect(exitCodeOf(result, { strict })).toBe(code);
});

test('a review stops what ships until it is allowed, and a leak always does', async () => {
  const root = folder('skill');
  await expect(requireShippable([file('a.md', DOUBT)], root)).rejects.toMatchObject({
    exitCode: 1,
    message: expect.stringContaining('--allow-review'),
  });
  expect((await requireShippable([file('a.md', DOUBT)], root, { allowReview: true })).files).toEqual(['a.md']);
  await expect(requireShippable([file('a.md', LEAK)], root, { allowReview: true })).rejects.toThrow(/a\.md:1/);
});

test('an ignored path is scanned all the same', async () => {
  const root = folder('skill', { '.generic-by-design.yaml': 'ignore:\n  - a.md\n' });
  await expect(requireShippable([file('a.md', LEAK)], root)).rejects.toThrow(/ignores were scanned too[\s\S]*--unseen/);
});

test('a refusal shows no credential', async () => {
  const token = randomToken();
  const error = await requireShippable([file('a.md', `${LEAK.trim()} token=${token}\n`)], folder('skill')).catch(
    (cause) => cause,
  );
  expect(error.exitCode).toBe(1);
  expect(error.message).not.toContain(token.slice(8));
});

test('what cannot be read exits 2', async () => {
  const broken = file('a.zip', 'PK\x03\x04\0\0 cut short');
  await expect(requireShippable([broken], folder('skill'))).rejects.toMatchObject({ exitCode: 2 });
});

test("public_safe: false stops the author's skill, but not a stranger's", async () => {
  const entries = [file('metadata.json', '{ "public_safe": false, }')];
  await expect(requireShippable(entries, folder('skill'))).rejects.toThrow(/public_safe/);
  expect((await requireShippable(entries, null, { stranger: true })).files).toEqual(['metadata.json']);
});
