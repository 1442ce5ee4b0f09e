// This repository as a skill and as a plugin.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { SKILL_ROOT } from '../../scripts/lib/base/locations.ts';
import { selfScan } from '../../scripts/lib/pipeline/self-scan.ts';
import { folder, gbd, randomToken, read, run, scratch, skillText } from '../support/sandbox.ts';

const json = (file: string) => JSON.parse(read(SKILL_ROOT, file));

test('SKILL.md has at most 200 lines, and is valid by the spec with no warning', async () => {
  expect(read(SKILL_ROOT, 'SKILL.md').trimEnd().split('\n').length).toBeLessThanOrEqual(200);
  // The spec wants the folder named like the skill.
  fs.symlinkSync(SKILL_ROOT, scratch('generic-by-design'));
  const { stdout } = await gbd(['validate-skill', 'generic-by-design', '--target', 'spec', '--format', 'json']);
  expect(JSON.parse(stdout).skills).toMatchObject([{ valid: true, problems: [] }]);
});

test('SKILL.md routes to every reference, and each opens by saying when to read it', () => {
  for (const name of fs.readdirSync(path.join(SKILL_ROOT, 'references'))) {
    expect(read(SKILL_ROOT, 'SKILL.md')).toContain(`(references/${name})`);
    expect(read(SKILL_ROOT, 'references', name)).toMatch(/^# .+\n\nRead this /);
  }
});

test('the plugin is the root skill, at the version of package.json, with no hooks of its own', () => {
  const { name, version, license } = json('package.json');
  const plugin = json('.claude-plugin/plugin.json');
  const [listed, ...others] = json('.claude-plugin/marketplace.json').plugins;
  expect(plugin).toMatchObject({ name, version, license });
  expect([listed, others]).toMatchObject([{ name, source: './' }, []]);
  expect(listed.version ?? version).toBe(version);
  // A `skills` key or folder hides the root skill, and hooks would start in every plain clone.
  for (const key of ['skills', 'hooks']) {
    expect([key in plugin, key in listed, fs.existsSync(path.join(SKILL_ROOT, key))]).toEqual([false, false, false]);
  }
});

test('the keeps in .generic-by-design.yaml hide no planted leak', async () => {
  const root = scratch('copy');
  for (const name of ['.generic-by-design.yaml', 'README.md', 'SKILL.md', 'assets', 'references', 'scripts']) {
    fs.cpSync(path.join(SKILL_ROOT, name), path.join(root, name), { recursive: true });
  }
  const homePath = 'See /home/brindlecombe/logs';
  const planted = {
    'README.md': homePath,
    'SKILL.md': homePath,
    'assets/examples/before-after.md': homePath,
    'assets/examples/release-notes/notes.mjs': `// ${randomToken()}`,
    'references/edge-cases.md': homePath,
    'scripts/data/vendor-hosts.txt': `# ${homePath}`,
    'scripts/lib/detect/rules/index.ts': `// ${homePath}`,
  };
  for (const [file, leak] of Object.entries(planted)) fs.appendFileSync(path.join(root, file), `\n${leak}\n`);
  const { exitCode, result } = await selfScan(root);
  const failing = new Set(result.findings.filter(({ verdict }) => verdict === 'mask').map((finding) => finding.path));
  expect([exitCode, [...failing].sort()]).toEqual([1, Object.keys(planted)]);
});

test.each([
  ['scan', ['leaky'], 1, '/home/tarnwick/logs'],
  ['replace', ['leaky'], 0, '+See ~/logs.'],
  ['validate-skill', ['leaky'], 0, 'leaky: valid'],
  ['self-scan', ['--strict'], 0, 'Self-scan passed'],
])('scripts/%s.ts runs through tsx, from another folder', async (name, args, exitCode, expected) => {
  folder('leaky', { 'SKILL.md': skillText('leaky', 'See /home/tarnwick/logs.') });
  const tsx = path.join(SKILL_ROOT, 'node_modules/.bin/tsx');
  const { status, output } = await run(tsx, [path.join(SKILL_ROOT, `scripts/${name}.ts`), ...args]);
  expect(output).toContain(expected);
  expect(status).toBe(exitCode);
});
