import { expect, test } from 'vitest';
import { copyAfter, idAt, textAfter, triage } from '../support/deciding.ts';
import { folder, gbd } from '../support/sandbox.ts';

const PROGRAM = 'DEFAULT = "tovrek"\nFEEDS = {"tovrek": 1}\nprint(FEEDS[DEFAULT])';

test.each([
  [{ 'a.py': PROGRAM }, '"main-feed" (a.py:1) and "mainfeed" (a.py:2)'],
  [{ 'a.py': 'NAME = "tovrek"', 'b.json': '{"tovrek": 1}' }, '"main-feed" (a.py:1) and "mainfeed" (b.json:1)'],
  [{ 'a.yaml': 'default: tovrek\nfeeds:\n  tovrek: 1\n' }, '"main-feed" (a.yaml:1) and "mainfeed" (a.yaml:3)'],
])('a wording that would part a key from its value in %j is refused', async (files, spellings) => {
  const root = folder('a', files);
  const tried = await triage(root, [{ mask: 'tovrek', with: 'main-feed' }]);
  expect(tried.output).toContain(spellings);
  const { status, output } = await gbd(['replace', root, '--apply']);
  expect([status, output]).toEqual([2, expect.stringContaining('a wording of one word')]);
});

test('one word serves both', async () => {
  expect(await textAfter(PROGRAM, [{ mask: 'tovrek', with: 'news' }], 'a.py')).toBe(
    PROGRAM.replaceAll('tovrek', 'news'),
  );
});

test('a key may differ from a sentence, and from a longer string', async () => {
  const root = folder('a', { 'a.py': 'FEEDS = {"tovrek": "Posts to tovrek daily"}\n', 'b.md': 'It is "tovrek".\n' });
  expect(await copyAfter(root, [{ mask: 'tovrek', with: 'main-feed' }], 'a.py')).toBe(
    'FEEDS = {"mainfeed": "Posts to main-feed daily"}\n',
  );
});

test('the id of a masked name takes a second wording', async () => {
  const root = folder('a', { 'a.md': 'Posts go to [@tovreklab](https://t.me/tovreklab), see /home/ines/tovreklab.\n' });
  const id = await idAt(root, 'tovreklab');
  await triage(root, [{ mask: id, with: 'main-feed' }]);
  expect(await copyAfter(root, [{ mask: id, with: 'news' }])).not.toMatch(/feed|tovrek/);
});

test('a phrase between the escapes of a pattern is worded as typed', async () => {
  const program = (words) => `re.sub(r'^\\*\\*${words}\\*\\*$', '', body)`;
  expect(await textAfter(program('Film liegt bei'), [{ mask: 'Film liegt bei', with: 'Clip attached' }], 'a.py')).toBe(
    program('Clip attached'),
  );
});
