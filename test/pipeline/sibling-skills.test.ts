import path from 'node:path';
import { expect, test } from 'vitest';
import { siblingsNamed } from '../../scripts/lib/pipeline/sibling-skills.ts';
import { folder, gbd, skillText } from '../support/sandbox.ts';

function skillAmongOthers(body = 'Go.') {
  const others = ['mail-sorter', 'report', 'orla'].map((name) => [`${name}/SKILL.md`, skillText(name)]);
  const files = { ...Object.fromEntries(others), 'old-notes/a.md': 'Go.\n', 'day-plan/SKILL.md': `${body}\n` };
  return path.join(folder('skills', files), 'day-plan');
}

test.each([
  ['Run mail-sorter, then `report`.', ['mail-sorter', 'report']],
  ['Type /report, and send it to Orla.', ['orla', 'report']],
  ['Use the report skill, or ../orla/SKILL.md.', ['orla', 'report']],
  ['Write a report to out/report, as the Report tab does.', []],
  ['See day-plan, old-notes, mail-sorter.py and my-mail-sorter.', []],
])('the skills beside it that %j names', (line, expected) => {
  expect(siblingsNamed(skillAmongOthers(), [line])).toEqual(expected);
});

test('a folder that is no skill has no siblings', () => {
  expect(siblingsNamed(path.join(skillAmongOthers(), '..', 'old-notes'), ['Run mail-sorter.'])).toEqual([]);
});

test('read lists them, until they are reworded', async () => {
  const root = skillAmongOthers('Run mail-sorter first.');
  expect((await gbd(['read', root])).stdout).toContain('that a copy lacks: mail-sorter.');
  await gbd(['triage', root, '--mask', 'mail-sorter', '--with', 'the inbox step']);
  expect((await gbd(['read', root])).stdout).not.toContain('a copy lacks');
});
