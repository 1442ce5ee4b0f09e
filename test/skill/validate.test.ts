import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { findSkills, skillRootOf } from '../../scripts/lib/skill/find.ts';
import { validateSkill, validateSkillFolder } from '../../scripts/lib/skill/validate.ts';
import { folder, gbd, repository, scratch, skillText } from '../support/sandbox.ts';

const file = (name: string, content: string | Buffer = '') => ({
  type: 'file' as const,
  path: name,
  bytes: Buffer.from(content),
  mode: 0o644,
});
const block = (...lines: string[]) => `---\n${lines.join('\n')}\n---\nGo.\n`;
const named = (name: string) => block(`name: ${name}`, 'description: Does it.');
const described = (description: string) => block('name: tidy', `description: ${description}`);
const plus = (...lines: string[]) => block('name: tidy', 'description: Does it.', ...lines);
const rules = (problems) => problems.map(({ severity, rule }) => `${severity} ${rule}`);

/** For claude-code, spec and claude-ai in turn: an Error, only a Warning, or nothing. */
async function outcomes(content: string | Buffer, folderName = 'tidy') {
  let letters = '';
  for (const target of ['claude-code', 'spec', 'claude-ai'] as const) {
    const problems = await validateSkill({ folderName, entries: [file('SKILL.md', content)] }, target);
    letters += problems.some(({ severity }) => severity === 'error') ? 'E' : problems.length > 0 ? 'W' : '-';
  }
  return letters;
}

test.each([
  ['a plain skill', plus(), '---'],
  ['CRLF', plus().replaceAll('\n', '\r\n'), '---'],
  ['a byte-order mark', `\uFEFF${plus()}`, 'EEE'],
  ['UTF-16', Buffer.from(`\uFEFF${plus()}`, 'utf16le'), 'EEE'],
  ['a legacy code page', Buffer.from(described('Café.'), 'latin1'), 'WEE'],
  ['an empty file', '', 'EEE'],
  ['a blank line first', `\n${plus()}`, 'EEE'],
  ['an unclosed block', '---\nname: tidy\n', 'EEE'],
  ['a list for a block', block('- a'), 'EEE'],
  ['no name', block('description: Does it.'), 'WEE'],
  ['another name', named('other'), 'WEE'],
  ['no description', block('name: tidy'), 'EEE'],
  ['an empty description', described('" "'), 'EEE'],
  ['a list for a description', described('[a]'), 'EEE'],
  ['1,024 code points', described('😀'.repeat(1024)), '---'],
  ['1,025 code points', described('a'.repeat(1025)), 'EEE'],
  ['an arrow', described('a -> b'), 'WWE'],
  ['an unquoted colon', described('a: b'), 'EEE'],
  ['hyphens in a quoted value', described('"a --- b"'), '---'],
  ['flow YAML', plus('allowed-tools: [Read, Grep]'), '-W-'],
  ['an anchor', plus('license: &a MIT'), '-W-'],
  ['a key given twice', plus('name: tidy'), 'EEE'],
  ['a block list of tools', plus('allowed-tools:', '  - Read'), '---'],
  ['nested metadata', plus('metadata:', '  a:', '    b: c'), '-W-'],
  ['text for metadata', plus('metadata: x'), 'EEE'],
  ['empty compatibility', plus('compatibility: ""'), 'WWW'],
  ['long compatibility', plus(`compatibility: ${'a'.repeat(501)}`), 'EEE'],
  ['a seventh field', plus('version: 1.0.0'), 'EEE'],
  ['a field named like a built-in', plus('constructor: x', '__proto__: y'), 'EEE'],
  ["Claude Code's fields", plus('argument-hint: [file]', 'user-invocable: no', 'effort: max', 'context: fork'), '-EE'],
  ['an unknown effort', plus('effort: huge'), 'EEE'],
])('%s', async (_name, content, expected) => {
  expect(await outcomes(content)).toBe(expected);
});

test.each([
  ['a'.repeat(64), '---'],
  ['a'.repeat(65), 'EEE'],
  ['Tidy', 'EEE'],
  ['ti_dy', 'EEE'],
  ['tidy-', 'EEE'],
  ['ti--dy', 'EEE'],
  ['技能', 'WWE'],
  ['123', 'WWE'],
  ['claude-tidy', '--E'],
  ['synced', 'E--'],
])('the name %s', async (name, expected) => {
  expect(await outcomes(named(name), name)).toBe(expected);
});

test('a name matches its folder however the accents are stored', async () => {
  expect(await outcomes(named('caf\u00e9'), 'cafe\u0301')).toBe('WWE');
});

test('every problem is listed at its line, broken YAML or not', async () => {
  const text = block('name: Ti--dy', 'allowed_tools: Read', 'description: a: b').replace('Go.', '[a](gone.md)');
  const problems = await validateSkill({ folderName: 'Ti--dy', entries: [file('SKILL.md', text)] });
  expect(problems.map(({ line, rule }) => [line, rule])).toEqual([
    [2, 'name-format'],
    [3, 'field-unknown'],
    [4, 'frontmatter-yaml'],
    [6, 'link-broken'],
  ]);
  expect(problems[1]?.remedy).toBe('Did you mean allowed-tools?');
});

test("an upload's limits", async () => {
  const entries = [
    file('SKILL.md', plus()),
    file('big.bin', Buffer.alloc(30 * 2 ** 20)),
    file('a/SKILL.md'),
    file('.claude-plugin/plugin.json'),
    ...Array.from({ length: 197 }, (_, index) => file(`${index}.txt`)),
  ];
  expect(rules(await validateSkill({ folderName: 'tidy', entries }, 'claude-ai'))).toEqual([
    'error upload-files',
    'error upload-size',
    'error upload-plugin',
    'error upload-nested-skill',
  ]);
  expect(await validateSkill({ folderName: 'tidy', entries })).toEqual([]);
});

describe('a folder', () => {
  test('links to unread, ignored and outside files', async () => {
    const body = '[a](run.py) [b](local.md) [c](../shared.md) [d](../gone.md) [e](RUN.py)';
    const files = { 'SKILL.md': skillText('tidy', body), 'run.py': '', 'local.md': '', '.gitignore': 'local.md' };
    const skill = repository(folder('tidy', { ...files, 'assets/template.md': '[a](logo.png)' }));
    fs.writeFileSync(scratch('shared.md'), '');
    const problems = await validateSkillFolder(skill);
    expect(rules(problems)).toEqual([
      'warning link-outside',
      'error link-broken',
      'error link-broken',
      'warning link-broken',
    ]);
    expect(problems[2]?.remedy).toBe('Did you mean run.py?');
  });

  test('through a link, and with SKILL.md as a link', async () => {
    const real = folder('checkout');
    fs.writeFileSync(scratch('kept.md'), plus());
    fs.symlinkSync(scratch('kept.md'), path.join(real, 'SKILL.md'));
    fs.symlinkSync(real, scratch('tidy'));
    expect(await validateSkillFolder(scratch('tidy'), 'spec')).toEqual([]);
  });

  test("a link under another name is judged by the real folder's name too", async () => {
    fs.symlinkSync(folder('tidy', { 'SKILL.md': plus() }), scratch('shortcut'));
    expect(await validateSkillFolder(scratch('shortcut'), 'spec')).toEqual([]);
  });

  test('skills are found under it, but not inside each other or in packages', async () => {
    const names = ['skills/a', 'skills/a/examples/b', '.claude/skills/c', 'node_modules/d'];
    const repo = folder('repo', Object.fromEntries(names.map((name) => [`${name}/SKILL.md`, plus()])));
    fs.symlinkSync('../../skills/a', path.join(repo, '.claude/skills/a'));
    fs.symlinkSync(folder('elsewhere', { 'SKILL.md': plus() }), path.join(repo, 'skills/e'));
    const found = (await findSkills(repo)).map((skill) => path.relative(repo, skill));
    expect(found).toEqual(['.claude/skills/c', 'skills/a', 'skills/e']);
    expect(skillRootOf(path.join(repo, 'skills/a/references/new.md'))).toBe(path.join(repo, 'skills/a'));
    expect(skillRootOf(path.join(repo, 'README.md'))).toBeUndefined();
  });
});

describe('the command', () => {
  test('works on .', async () => {
    const cwd = folder('tidy', { 'SKILL.md': plus() });
    expect(await gbd(['validate-skill', '.', '--target', 'spec'], { cwd })).toMatchObject({
      status: 0,
      output: '.: valid\n',
    });
  });

  test('exits 1 for an invalid skill among several, and 2 for a missing path', async () => {
    folder('all', { 'tidy/SKILL.md': plus(), 'bad/SKILL.md': named('Bad') });
    const { status, stdout } = await gbd(['validate-skill', 'all', '--format', 'json']);
    expect(status).toBe(1);
    expect(JSON.parse(stdout).skills.map(({ path, valid }) => [path, valid])).toEqual([
      ['all/bad', false],
      ['all/tidy', true],
    ]);
    expect(await gbd(['validate-skill', 'gone'])).toMatchObject({ status: 2, stdout: '' });
  });
});
