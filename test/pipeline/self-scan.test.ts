import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { SKILL_ROOT } from '../../scripts/lib/base/locations.ts';
import { selfScan } from '../../scripts/lib/pipeline/self-scan.ts';
import { folder, run } from '../support/sandbox.ts';

const skillWith = (files: Record<string, string>) =>
  folder('copy', { 'scripts/data/org-names.txt': '# empty\n', 'scripts/data/source-authors.txt': '', ...files });

test('invented names, the platforms and established terms pass', async () => {
  const text = "Claude Code, Cursor or GitHub Actions may call PayLink. Mind Conway's law, and cut some slack.\n";
  const { exitCode, breaches, result } = await selfScan(skillWith({ 'guide.md': text }));
  expect({ exitCode, breaches, files: result.files.length }).toEqual({ exitCode: 0, breaches: [], files: 3 });
});

test.each([
  ['Datadog', 'Tools such as Datadog, or any other, work.'],
  ['Stripe', 'Stripe is one example.'],
  ['EKS', '```\ndeploy EKS\n```'],
  ['us-east-1', "Don't hardcode us-east-1."],
  ['Fowler', 'Refactor, as Fowler says.'],
])('a planted %s fails whatever its context', async (name, text) => {
  const { exitCode, breaches } = await selfScan(skillWith({ 'references/guide.md': `# Guide\n\n${text}\n` }));
  expect(exitCode).toBe(1);
  expect(breaches).toMatchObject([{ path: 'references/guide.md', message: expect.stringContaining(`"${name}"`) }]);
});

test('a leak outside the Markdown fails, unless the shared file ignores its path', async () => {
  const leak = { 'tools/run.sh': 'cd /home/tarnwick/src\n' };
  expect((await selfScan(skillWith(leak))).exitCode).toBe(1);
  const root = skillWith({ '.generic-by-design.yaml': 'version: 1\nignore:\n  - tools/\n' });
  expect((await selfScan(root)).exitCode).toBe(0);
});

test("the user's own wordlists have no say", async () => {
  folder('home/.config/generic-by-design', { 'org-names.txt': 'Acme\n', 'vendor-saas.txt': 'PayLink\n' });
  expect((await selfScan(skillWith({ 'guide.md': 'Acme pays through PayLink.\n' }))).exitCode).toBe(0);
});

test('the command, in a copy, fails on a private name in a shipped list without showing it', async () => {
  const root = folder('copy');
  for (const name of ['scripts', 'dist', 'package.json']) {
    fs.cpSync(path.join(SKILL_ROOT, name), path.join(root, name), { recursive: true });
  }
  fs.symlinkSync(fs.realpathSync(path.join(SKILL_ROOT, 'node_modules')), path.join(root, 'node_modules'));
  fs.writeFileSync(path.join(root, '.generic-by-design.yaml'), 'version: 1\nignore:\n  - scripts/\n');
  const selfScanCopy = () => run(process.execPath, [path.join(root, 'scripts/gbd.mjs'), 'self-scan']);
  expect(await selfScanCopy()).toMatchObject({ status: 0, stdout: expect.stringMatching(/passed: \d+ files read/) });

  fs.writeFileSync(path.join(root, 'scripts/data/org-names.txt'), '# ours\nTarnwick\n');
  const { status, output } = await selfScanCopy();
  expect(status).toBe(1);
  expect(output).toContain('scripts/data/org-names.txt:2: this list must ship empty');
  expect(output).not.toContain('Tarnwick');
});
