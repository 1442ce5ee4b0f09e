import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { auditSkill } from '../../scripts/lib/publish/audit.ts';
import { renderAudits } from '../../scripts/lib/publish/audit-report.ts';
import { folder, gbd, randomToken, read, repository, scratch, skillText } from '../support/sandbox.ts';

const BODY = `Run \`scripts/run.py\` on the log, and read [the guide](references/guide.md).\n\n${'Then read the next line of it. '.repeat(6)}`;
const DESCRIPTION = 'Explains a failed build from its log. Use when a build fails.';
const SECTIONS = {
  purpose: 'Explains why a build failed.',
  install: '## Install\n\nCopy the folder.',
  usage: '## Usage\n\nSay "why did it fail".',
  requirements: '## Requirements\n\nPython 3.',
  licence: '## Licence\n\nMIT.',
};
const readme = (without = '') =>
  `# Tidy\n\n${Object.entries(SECTIONS)
    .flatMap(([name, text]) => (name === without ? [] : [text]))
    .join('\n\n')}\n`;
const CASE = { id: 1, prompt: 'Why?', expected_output: 'A cause.', assertions: ['Names the step'] };
const evals = (...cases) => ({ 'evals/evals.json': JSON.stringify({ skill_name: 'tidy', evals: cases }) });
const main = (body = BODY, description = DESCRIPTION) => ({ 'SKILL.md': skillText('tidy', body, description) });
const log = (text: string) => ({ 'CHANGELOG.md': `# Changelog\n\n${text}\n` });
const GOOD = {
  ...main(),
  'README.md': readme(),
  'scripts/run.py': 'import helper\n',
  'scripts/helper.py': '',
  'references/guide.md': 'Read.',
  ...evals(CASE),
};

const skill = (files = {}, name = 'tidy') =>
  folder(name, Object.fromEntries(Object.entries({ ...GOOD, ...files }).filter(([, text]) => text !== null)));
const issuesOf = (audit) => audit.areas.flatMap((area) => area.issues);

test.each([
  ['nothing wrong', {}, 'READY', []],
  ['a leak', { 'references/guide.md': 'Open /home/tavindra/notes.' }, 'BLOCKED', ['leak']],
  ['a private file', { '.env': 'A=b\n' }, 'BLOCKED', ['private-file']],
  ['public_safe', { 'metadata.json': '{"public_safe":false}' }, 'BLOCKED', ['public-safe']],
  ['a review', { 'references/guide.md': 'Adapted from Orla Fennimore.' }, 'NEEDS FIXES', ['review']],
  ['no README', { 'README.md': null }, 'NEEDS FIXES', ['readme-missing', 'readme-requirements', 'readme-licence']],
  ...Object.keys(SECTIONS).map((name) => [
    `no ${name}`,
    { 'README.md': readme(name) },
    'NEEDS FIXES',
    [`readme-${name}`],
  ]),
  ['junk', { 'scripts/run.py.bak': '' }, 'NEEDS FIXES', ['junk']],
  ['a broken link', { 'references/guide.md': null }, 'NEEDS FIXES', ['link-broken']],
  ['a missing script', main(`${BODY}\n\n\`\`\`\npython scripts/gone.py\n\`\`\``), 'NEEDS FIXES', ['missing-file']],
  ['a path as an example', main(`${BODY}\n\nFor example, \`scripts/rotate.py\`.`), 'READY', []],
  ["another skill's file", main(`${BODY}\n\nSee \`sort\`'s\n\`references/order.md\`.`), 'READY', []],
  ['a broken description', main(BODY, 'One: two'), 'NEEDS FIXES', ['frontmatter-yaml', 'description-unread']],
  ['an unused file', { 'references/old.md': 'Old.' }, 'READY', ['unused-file']],
  ['a folder named as a whole', { ...main(`${BODY} Pick from \`themes/\`.`), 'themes/a.md': 'A.' }, 'READY', []],
  [
    'no when',
    main(BODY, 'Explains a failed build from its log, in a few plain words.'),
    'NEEDS FIXES',
    ['description-when'],
  ],
  ['no what', main(BODY, 'Helps.'), 'NEEDS FIXES', ['description-what']],
  ['a description in Chinese', main(BODY, '分析构建日志并说明失败的原因。当用户询问构建为何失败时使用。'), 'READY', []],
  ['a long body', main(BODY + '\nGo on.'.repeat(600)), 'READY', ['body-length']],
  [
    'versions that differ',
    { 'package.json': '{"version":"1.4.0"}', ...log('## [1.3.0]') },
    'NEEDS FIXES',
    ['version-mismatch'],
  ],
  ['a working note', log('## 1.0.0\n\n- TODO: ask about the retries'), 'NEEDS FIXES', ['changelog-notes']],
  ['a plain changelog', log('## 1.1.0\n\n- Finds TODO comments. No breaking changes.\n\n## 1.0.0'), 'READY', []],
  ['a bare major version', log('## 2.0.0\n\n- Dropped a flag.\n\n## 1.0.0'), 'NEEDS FIXES', ['update-notes']],
  ['a breaking change with notes', log('## 2.0.0\n\n- Breaking: a flag.\n\n### Upgrading\n\nDrop it.'), 'READY', []],
  ['no evals', { 'evals/evals.json': null }, 'READY', ['evals-missing']],
  ['evals that are not JSON', { 'evals/evals.json': '{' }, 'NEEDS FIXES', ['evals-shape']],
  ['evals with a repeated id', evals(CASE, CASE), 'NEEDS FIXES', ['evals-shape']],
  ['evals with a missing file', evals({ ...CASE, files: ['gone.log'] }), 'NEEDS FIXES', ['evals-shape']],
])('%s', async (_name, files, verdict, rules) => {
  const audit = await auditSkill(skill(files));
  expect([audit.verdict, issuesOf(audit).map(({ rule }) => rule)]).toEqual([verdict, rules]);
  expect(issuesOf(audit).reduce((sum, { points }) => sum + points, audit.score)).toBe(100);
});

test("a skill shares its repository's README, and what git ignores does not count", async () => {
  const root = skill({ 'README.md': null, '.env': 'A=b\n', '.DS_Store': '' }, 'repo/skills/tidy');
  repository(folder('repo', { 'README.md': readme(), '.gitignore': '.env\n.DS_Store\n' }));
  expect(await auditSkill(root)).toMatchObject({ verdict: 'READY', grade: 'A', score: 100 });
});

test("a repository's README may hold the install steps, and leave usage to its skills", async () => {
  const own = skill({ 'README.md': readme('install') }, 'repo/a/tidy');
  const bare = skill({ 'README.md': null }, 'repo/b/tidy');
  repository(folder('repo', { 'README.md': readme('usage') }));
  expect(await auditSkill(own)).toMatchObject({ verdict: 'READY', score: 100 });
  expect(await auditSkill(bare)).toMatchObject({ verdict: 'READY', score: 98 });
});

test('a folder that is no skill gets one message', async () => {
  await expect(auditSkill(folder('empty'))).rejects.toMatchObject({
    exitCode: 1,
    message: expect.stringContaining('no SKILL.md'),
  });
});

test('no format shows a credential, and names stay text in the dashboard', async () => {
  const token = randomToken();
  const audit = await auditSkill(
    skill({ 'references/guide.md': `token=${token} [a](${token}.md)`, '<img src=x>.bak': '' }),
  );
  for (const format of ['text', 'json', 'html'] as const)
    expect(renderAudits([audit], format, false)).not.toContain(token.slice(8));
  expect(renderAudits([audit], 'html', false)).toContain('&lt;img src=x&gt;.bak');
  expect(audit.grade).toBe('F');
});

test('the command ends in the verdict, and ranks several skills', async () => {
  const ready = await gbd(['audit', skill({}, 'all/z/tidy')]);
  expect(ready).toMatchObject({ status: 0, stdout: expect.stringMatching(/grade A, 100\/100, READY\n$/) });
  skill({ '.DS_Store': '' }, 'all/a/tidy');
  const { status, stdout } = await gbd(['audit', 'all', '--format', 'json']);
  expect(status).toBe(1);
  expect(JSON.parse(stdout).skills.map((audit) => [audit.path, audit.grade])).toEqual([
    ['all/z/tidy', 'A'],
    ['all/a/tidy', 'B'],
  ]);
});

test('--output replaces an earlier audit, and nothing else', async () => {
  const root = skill();
  for (const _run of [1, 2]) expect((await gbd(['audit', root, '--output', 'audit.html'])).status).toBe(0);
  expect(read(scratch('audit.html'))).toMatch(/^<!doctype html>/);
  expect((await gbd(['audit', root, '--output', path.join(root, 'README.md')])).status).toBe(2);
  expect(fs.readFileSync(path.join(root, 'README.md'), 'utf8')).toBe(readme());
});
