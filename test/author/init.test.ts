import fs from 'node:fs';
import { expect, it } from 'vitest';
import { initSkill, SKILL_TYPES } from '../../scripts/lib/author/init.ts';
import { parseFrontmatter } from '../../scripts/lib/skill/frontmatter.ts';
import { validateSkillFolder } from '../../scripts/lib/skill/validate.ts';
import { folder, gbd, randomToken, read, scratch } from '../support/sandbox.ts';

const DESCRIPTION = 'Sorts notes: by "date" # or $& size. Use when notes pile up.';

it.each(SKILL_TYPES)('starts a valid %s with nothing for a scan to report', async (type) => {
  const out = scratch('note-sorter');
  const outcome = await initSkill(out, type, DESCRIPTION);
  expect(outcome).toMatchObject({ exitCode: 0, text: expect.not.stringContaining('Still open') });
  expect(await validateSkillFolder(out, 'claude-ai')).toEqual([]);
  expect(parseFrontmatter(read(out, 'SKILL.md')).data).toEqual({ name: 'note-sorter', description: DESCRIPTION });
  const { skill_name, evals } = JSON.parse(read(out, 'evals/evals.json'));
  expect([skill_name, evals.map(({ id }) => id)]).toEqual(['note-sorter', [1, 2]]);
  for (const { expectations } of evals) for (const text of expectations) expect(text).toMatch(/^[A-Z].*\.$/);
});

it.each([
  ['Note Sorter', DESCRIPTION, 'Try note-sorter'],
  ['notes', ' ', '1 to 1024'],
  ['notes', 'x'.repeat(1025), '1 to 1024'],
  ['notes', 'Reads <file>.', 'angle bracket'],
])('refuses %s with a bad name or description', async (name, description, message) => {
  await expect(initSkill(scratch(name), 'guide', description)).rejects.toThrow(message);
  expect(fs.existsSync(scratch(name))).toBe(false);
});

it('writes nothing when the description leaks', async () => {
  const token = randomToken();
  const outcome = await initSkill(scratch('notes'), 'guide', `Use when ${token} is set.`);
  expect(outcome).toMatchObject({ exitCode: 1, text: expect.not.stringContaining(token) });
  expect(fs.existsSync(scratch('notes'))).toBe(false);
});

it('never overwrites', async () => {
  const out = folder('notes', { 'SKILL.md': 'mine' });
  expect((await gbd(['init', out, '--description', DESCRIPTION])).status).toBe(2);
  expect(read(out, 'SKILL.md')).toBe('mine');
});
