// What `replace` ends with must not pass for clean, and must count as it lists.
import { expect, test } from 'vitest';
import { idAt, triage } from '../support/deciding.ts';
import { folder, gbd, scratch, skillText } from '../support/sandbox.ts';

const reportOn = async (root: string) => JSON.parse((await gbd(['replace', root, '--format', 'json'])).stdout);

test.each([[[]], [['--format', 'markdown']], [['--apply']], [['--out', 'copy/demo']]])(
  'replace %j says that an open review is not clean',
  async (flags) => {
    const root = folder('demo', { 'SKILL.md': skillText('demo', 'Adapted from ifrome/notes.') });
    const { status, stdout } = await gbd(['replace', root, ...flags]);
    expect([status, stdout]).toEqual([0, expect.stringContaining('Not clean: 1 review undecided.')]);
    expect(stdout).not.toContain('Nothing to replace');
  },
);

test('a value is shown with the form that most places get', async () => {
  const root = folder('a', { 'a.md': 'Run Velm_Search now.\n\nWe are in Velm today, and in Velm tomorrow.\n' });
  await triage(root, [{ mask: 'Velm', as: 'place' }]);
  expect((await reportOn(root)).replacements).toMatchObject([{ to: 'Example City', places: 3 }]);
});

test("the blanks in the user's wording are listed by what they are, and samples are not", async () => {
  const root = folder('a', { 'a.md': 'One line.\nTwo lines.\nLoad the old settings.\n' });
  await triage(root, [
    { lines: 'a.md:1', with: 'Use the prefix (e.g. `user` from `user@example.com`), and mail desk@example.com.' },
    { lines: 'a.md:2', with: 'Set YOUR_TEAM in path\\to\\project.' },
    { mask: 'the old settings', with: '/path/to/your/.env' },
  ]);
  expect((await reportOn(root)).placeholders.map(({ category, text }) => `${category} ${text}`)).toEqual([
    'email desk@example.com',
    'other YOUR_TEAM',
    'internal-path path\\to\\project',
    'internal-path /path/to/your/.env',
  ]);
});

test('a kept name is counted also where it is no finding any more', async () => {
  const text = 'cd /home/toduvale/Documents/tide-planner\n\nOpen tide_planner.tsx, then tide-planner.\n';
  const root = folder('a', { 'a.md': text });
  const id = await idAt(root, 'tide-planner');
  await triage(root, [{ keep: id, reason: 'generic' }]);
  expect((await reportOn(root)).kept).toMatchObject([{ id, count: 3 }]);
  expect((await gbd(['replace', root])).stdout).toContain('a.md:1 and 2 more');
});

test('a skill that names scripts which it lacks gets one warning', async () => {
  const body =
    'Run `scripts/fetch.py`, `scripts/sort.py` and `scripts/here.py`.\n\nUse a helper, e.g. `scripts/any.py`.';
  const root = folder('demo', { 'SKILL.md': skillText('demo', body), 'scripts/here.py': '' });
  const warning = 'warning: scripts/fetch.py and 1 more file are named, but not in the skill';
  expect(await gbd(['validate-skill', root])).toMatchObject({ status: 0, stdout: expect.stringContaining(warning) });
  expect((await gbd(['replace', root, '--out', scratch('copy/demo')])).stdout).toContain(`original too  ${warning}`);
});
