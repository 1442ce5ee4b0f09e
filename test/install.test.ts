// The install routes, each from outside the checkout. They use npm's cache, and its registry for what that lacks.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { unzipSync } from 'fflate';
import { expect, test, vi } from 'vitest';
import { ownVersion, SKILL_ROOT } from '../scripts/lib/base/locations.ts';
import { folder, read, repository, run, scratch } from './support/sandbox.ts';

vi.setConfig({ testTimeout: 300_000 });

// Asked before the tests get their throwaway home, which has neither a cache nor the registry's settings.
const npmSetting = (key: string) => execFileSync('npm', ['config', 'get', key], { encoding: 'utf8' }).trim();
const env = {
  npm_config_cache: npmSetting('cache'),
  npm_config_userconfig: npmSetting('userconfig'),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_update_notifier: 'false',
};

/** What a clone holds: nothing installed and nothing built. */
function freshCopy(name: string) {
  const isMade = (file: string) =>
    /^(?:node_modules|dist|joined|\.git|\.setup\.lock)$/.test(path.relative(SKILL_ROOT, file));
  fs.cpSync(SKILL_ROOT, scratch(name), { recursive: true, filter: (file) => !isMade(file) });
  return scratch(name);
}

async function npm(cwd: string, ...args: string[]) {
  const result = await run('npm', args, { cwd, env });
  expect(result.status, result.output).toBe(0);
  return result;
}

/** Cleans a Markdown and a YAML file, which needs the wordlists and the parsers. Returns the first run's stderr. */
async function expectItCleans(command: string, ...first: string[]) {
  const leaky = folder('leaky', {
    'notes.md': 'We use Datadog for alerts.\n',
    'settings.yaml': 'logs: /home/tarnwick/logs\n',
  });
  const scanned = await run(command, [...first, 'scan', leaky, '--format', 'json'], { env });
  expect(scanned.status, scanned.output).toBe(1);
  expect(JSON.parse(scanned.stdout).summary).toMatchObject({ files: 2, mask: 2 });

  expect(await run(command, [...first, 'replace', leaky, '--apply'], { env })).toMatchObject({ status: 0, stderr: '' });
  expect(read(leaky, 'settings.yaml')).toBe('logs: /home/user/logs\n');
  expect(read(leaky, 'notes.md')).toContain('an observability platform');
  return scanned.stderr;
}

async function expectInstalled(bins: string, installed: string) {
  await expectItCleans(path.join(bins, 'gbd'));
  expect((await run(path.join(bins, 'generic-by-design'), ['--version'])).stdout.trim()).toBe(ownVersion());
  await expectItPassesItsOwnChecks(installed);
}

async function expectItPassesItsOwnChecks(skill: string) {
  await launch(skill, 'self-scan');
  await launch(skill, 'validate-skill', skill, '--target', 'spec');
}

async function launch(skill: string, ...args: string[]) {
  const { status, output } = await run(process.execPath, ['scripts/gbd.mjs', ...args], { cwd: skill });
  expect(status, output).toBe(0);
}

test('a plain copy sets itself up on first use, through a symlink', async () => {
  const link = path.join(folder('home/.claude/skills'), 'generic-by-design');
  fs.symlinkSync(freshCopy('a folder with spaces'), link);
  expect(await expectItCleans(process.execPath, path.join(link, 'scripts/gbd.mjs'))).toContain('first use');
  // With no git to say what is ignored, these meet the installed packages and the build.
  await expectItPassesItsOwnChecks(link);
  await launch(link, 'package', '.');
});

test('code that was saved under other flags does not stand in the way of saving it again', async () => {
  const copy = freshCopy('copy');
  fs.symlinkSync(path.join(SKILL_ROOT, 'node_modules'), path.join(copy, 'node_modules'));
  for (const flags of [['--max-old-space-size=777'], [], []])
    await run(process.execPath, [...flags, 'scripts/gbd.mjs', '--version'], { cwd: copy });
  expect(fs.readdirSync(path.join(copy, 'dist')).filter((name) => name.endsWith('.cache'))).toHaveLength(2);
});

test('npm run demo works in a fresh clone, whose .skill package then runs by itself', async () => {
  const clone = repository(freshCopy('clone'));
  expect((await npm(clone, 'run', 'demo')).stdout).toContain('The check passed.');

  await launch(clone, 'package', '.', '--out', scratch('own.skill'));
  const skill = path.join(folder('skills', unzipSync(fs.readFileSync(scratch('own.skill')))), 'generic-by-design');
  expect(fs.existsSync(path.join(skill, 'scripts/lib'))).toBe(false);
  await expectItCleans(process.execPath, path.join(skill, 'scripts/gbd.mjs'));
  await expectItPassesItsOwnChecks(skill);
});

test('the tarball of npm pack installs globally, with its build and without the tests', async () => {
  const { stdout } = await npm(freshCopy('clone'), 'pack', '--json', '--pack-destination', scratch());
  const [{ filename, files }] = JSON.parse(stdout);
  const folders = new Set(files.map((file: { path: string }) => file.path.split('/')[0]));
  expect([folders.has('dist'), folders.has('test')]).toEqual([true, false]);

  await npm(scratch(), 'install', '--global', '--prefix', scratch('prefix'), scratch(filename));
  await expectInstalled(scratch('prefix/bin'), scratch('prefix/lib/node_modules/generic-by-design'));
});

test('a git URL installs into a project', async () => {
  const project = folder('project', { 'package.json': '{"private": true}' });
  await npm(project, 'install', `git+${pathToFileURL(repository(freshCopy('origin')))}`);
  await expectInstalled(scratch('project/node_modules/.bin'), scratch('project/node_modules/generic-by-design'));
});
