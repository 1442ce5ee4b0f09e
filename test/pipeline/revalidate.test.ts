import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { previewReplace } from '../../scripts/lib/pipeline/replace.ts';
import { prevalidate } from '../../scripts/lib/pipeline/revalidate.ts';
import { validateSkillFolder } from '../../scripts/lib/skill/validate.ts';
import { folder, gbd, repository, skillText, snapshot } from '../support/sandbox.ts';

vi.mock('../../scripts/lib/skill/validate.ts', { spy: true });

const validationOf = async (...args: string[]) =>
  JSON.parse((await gbd(['replace', ...args, '--term', 'Zorvexa', '--format', 'json'])).stdout).validation;

test('a preview foretells what --apply meets, through renamed skills and files, and writes nothing', async () => {
  const links = 'See [a](zorvexa.md), [b](gone-zorvexa.md), [c](out/built.md) and [d](../plain/SKILL.md).';
  const root = repository(
    folder('skills', {
      '.gitignore': 'out/\n',
      'zorvexa-lint/SKILL.md': skillText('zorvexa-lint', links),
      'zorvexa-lint/zorvexa.md': 'Go.\n',
      'zorvexa-lint/out/built.md': 'Go.\n',
      'plain/SKILL.md': skillText('plain', 'Go.'),
    }),
  );
  const before = snapshot(root);
  const { skills, problems } = await validationOf(root);
  expect(snapshot(root)).toEqual(before);
  expect(problems.map(({ place, severity, isCopyOnly = false }) => [place, severity, isCopyOnly])).toEqual([
    ['acme-lint/SKILL.md:8', 'error', false],
    ['acme-lint/SKILL.md:8', 'warning', false],
    ['acme-lint/SKILL.md:8', 'error', true],
  ]);
  const inCopy = problems.map(({ isCopyOnly, ...problem }) => problem);
  expect((await validationOf(root, '--out', 'copy')).problems).toEqual(expect.arrayContaining(inCopy));
  expect(await validationOf(root, '--apply')).toEqual({ skills, problems: inCopy.slice(0, 2) });
});

test('a preview tells of a name that will differ from its folder, and of a link that only a copy breaks', async () => {
  const root = folder('zorvexa', {
    'SKILL.md': skillText('zorvexa', 'See [it](diary.md).'),
    'diary.md': 'Dear diary.\n',
    '.generic-by-design.yaml': 'ignore: [diary.md]\n',
  });
  const { status, stdout } = await gbd(['replace', root, '--term', 'Zorvexa']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/SKILL\.md:8 +new with --out +error: the link to diary\.md leads to no file/);
  expect(stdout).toMatch(/SKILL\.md:2 +only with --apply +warning: the name "acme" differs/);
  expect(stdout).toContain('A copy made with --out DIR/acme has no problem with that');
  expect(stdout).toContain('Afterwards 1 skill would be valid. --out would break 1 link to what a copy leaves out.');
});

test('a preview validates a skill once, unless it has a problem that the rewrite may have caused', async () => {
  const root = repository(
    folder('skills', {
      '.env': 'A=1\n',
      'edited/SKILL.md': skillText('edited', 'Ask Zorvexa.'),
      'faulty/SKILL.md': skillText('faulty', 'See [it](gone.md).'),
      'faulty-edited/SKILL.md': skillText('faulty-edited', 'Ask Zorvexa, or see [it](gone.md).'),
    }),
  );
  const { problems } = await prevalidate(root, await previewReplace(root, { terms: ['Zorvexa'] }));
  expect(problems.map(({ isInherited }) => isInherited)).toEqual([true, true]);
  const validated = vi.mocked(validateSkillFolder).mock.calls.map(([skill]) => path.basename(skill));
  expect(validated.sort()).toEqual(['edited', 'faulty', 'faulty-edited', 'faulty-edited']);
});
