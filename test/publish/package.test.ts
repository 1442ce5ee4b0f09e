import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { planPackage, zipEntries } from '../../scripts/lib/publish/package.ts';
import { folder, gbd, randomToken, read, repository, scratch, skillText } from '../support/sandbox.ts';

const LEAK = 'Open /home/tavindra/notes.\n';
const skill = (files = {}, name = 'tidy') => folder(name, { 'SKILL.md': skillText('tidy', 'Go.'), ...files });
const plan = (root: string, options = {}) => planPackage(root, { target: 'claude-ai', ...options });
const pathsOf = (items) => items.map((item) => item.path);

test('the bytes do not depend on the time zone, modes or file times', async () => {
  const root = skill({ 'scripts/run.sh': 'echo ok\n' });
  fs.chmodSync(path.join(root, 'scripts/run.sh'), 0o755);
  expect((await gbd(['package', root, '--out', 'one.skill'], { env: { TZ: 'Pacific/Kiritimati' } })).status).toBe(0);
  fs.chmodSync(path.join(root, 'scripts/run.sh'), 0o700);
  fs.chmodSync(path.join(root, 'SKILL.md'), 0o600);
  fs.utimesSync(path.join(root, 'SKILL.md'), 1e9, 1e9);
  await gbd(['package', '.', '--out', '../two.skill'], { cwd: root, env: { TZ: 'America/Adak' } });
  const zip = fs.readFileSync(scratch('one.skill'));
  expect(fs.readFileSync(scratch('two.skill'))).toEqual(zip);
  expect(Object.keys(unzipSync(zip))).toEqual(['tidy/SKILL.md', 'tidy/scripts/run.sh']);
  // In the central directory, a member's mode stands six bytes before its name.
  const modeOf = (name: string) => zip.readUInt16LE(zip.lastIndexOf(name) - 6).toString(8);
  expect([modeOf('tidy/SKILL.md'), modeOf('tidy/scripts/run.sh')]).toEqual(['100644', '100755']);
});

test('a zip keeps odd names and empty files', async () => {
  const files = ['b', '1', 'é 技'].map((name) => ({
    type: 'file' as const,
    path: name,
    bytes: Buffer.from(name.slice(1)),
    mode: 0,
  }));
  const members = Object.entries(unzipSync(await zipEntries(files, 'x')));
  expect(members.map(([name, bytes]) => [name, Buffer.from(bytes).toString()])).toEqual([
    ['x/b', ''],
    ['x/1', ''],
    ['x/é 技', ' 技'],
  ]);
});

test('junk, private files, plugin manifests, evals and unpackaged paths stay out, and are named', async () => {
  const unwanted = [
    '.DS_Store',
    'a/__pycache__/x.pyc',
    'node_modules/x/i.js',
    '.claude-plugin/plugin.json',
    'evals/evals.json',
    'docs/a.md',
  ];
  const root = skill({
    ...Object.fromEntries(unwanted.map((name) => [name, LEAK])),
    '.env': `KEY=${randomToken()}\n`,
    '.generic-by-design.yaml': 'unpackaged:\n  - docs/\n',
    'README.md': '[More](docs/a.md)',
  });
  const { files, leftOut, warnings } = await plan(root);
  expect(pathsOf(files)).toEqual(['README.md', 'SKILL.md']);
  expect(pathsOf(leftOut)).toEqual([
    '.DS_Store',
    '.claude-plugin',
    '.env',
    'a/__pycache__',
    'docs',
    'evals',
    'node_modules',
  ]);
  expect(pathsOf(warnings)).toEqual(['README.md']);
});

test('a git-ignored folder under packaged goes in without its junk, and is scanned', async () => {
  const root = repository(
    skill({
      '.gitignore': 'build/\ncache/\n',
      '.generic-by-design.yaml': 'ignore: [build/]\npackaged: [build/, ../outside/]\n',
      'build/main.js': 'run();\n',
      'build/.DS_Store': 'junk',
      'cache/page.md': LEAK,
    }),
  );
  folder('outside', { 'page.md': 'Hello.\n' });
  const { files, leftOut } = await plan(root);
  expect(pathsOf(files)).toEqual(['.generic-by-design.yaml', 'SKILL.md', 'build/main.js']);
  expect(pathsOf(leftOut)).toEqual(expect.arrayContaining(['build/.DS_Store', 'cache']));

  fs.writeFileSync(path.join(root, 'build/main.js'), `// ${LEAK}`);
  await expect(plan(root)).rejects.toThrow(/build\/main\.js:1/);
});

test('a git-ignored file stays out, and the skill may not depend on it', async () => {
  const root = repository(skill({ '.gitignore': 'local.md\n', 'local.md': LEAK }));
  expect(pathsOf((await plan(root)).files)).toEqual(['SKILL.md']);
  fs.appendFileSync(path.join(root, 'SKILL.md'), '[a](local.md)');
  await expect(plan(root)).rejects.toThrow(/local\.md is left out of the package \(ignored by git\)/);
});

test('an ignored path does not ship unscanned', async () => {
  const root = skill({ '.generic-by-design.yaml': 'ignore:\n  - notes.md\n', 'notes.md': LEAK });
  await expect(plan(root)).rejects.toMatchObject({ exitCode: 1, message: expect.stringContaining('notes.md:1') });
});

test('links inside become copies; no link brings in what is left out', async () => {
  const root = skill({ 'references/a.md': 'A', '.env': `KEY=${randomToken()}\n` });
  fs.writeFileSync(scratch('outside.md'), 'Outside');
  const links = {
    'b.md': path.join(root, 'references/a.md'),
    docs: 'references',
    out: '../outside.md',
    settings: '.env',
    self: '.',
    gone: 'x',
    'references/up': '..',
  };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path.join(root, name));
  const { files } = await plan(root);
  expect(files.slice(1).map((file) => `${file.path}=${file.bytes}`)).toEqual([
    'b.md=A',
    'docs/a.md=A',
    'references/a.md=A',
  ]);
});

test("Claude Code's fields are refused, stripped or kept, as asked", async () => {
  const text = skillText('tidy', 'Go.').replace('\n', '\nargument-hint: "[file]"\n');
  const root = skill({ 'SKILL.md': text });
  await expect(plan(root)).rejects.toMatchObject({ exitCode: 1, message: expect.stringContaining('--strip-fields') });
  expect(String((await plan(root, { stripFields: true })).files[0]?.bytes)).toBe(skillText('tidy', 'Go.'));
  expect(String((await plan(root, { target: 'claude-code' })).files[0]?.bytes)).toBe(text);
  expect(read(root, 'SKILL.md')).toBe(text);
});

test("the top folder takes the skill's name", async () => {
  expect((await plan(skill({}, 'tidy-main'))).name).toBe('tidy');
});

test('leaks and upload problems are listed together', async () => {
  await expect(plan(skill({ 'a/SKILL.md': LEAK }))).rejects.toThrow(/internal-path[\s\S]*only one SKILL\.md/);
});

test('--out never overwrites, and without it nothing is written', async () => {
  const root = skill();
  fs.writeFileSync(scratch('tidy.skill'), 'Mine');
  expect((await gbd(['package', root, '--out', 'tidy.skill'])).status).toBe(2);
  expect(await gbd(['package', root])).toMatchObject({ status: 0, stdout: expect.stringContaining('tidy/SKILL.md\n') });
  expect(read(scratch('tidy.skill'))).toBe('Mine');
});
