import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { LAUNCHER, SKILL_ROOT } from '../../scripts/lib/base/locations.ts';
import { commitAll, folder, gbd, git, read, repository, run, scratch } from '../support/sandbox.ts';

const LEAK = 'Logs are in /home/tarnwick/logs today.\n';

async function openPaths(...args) {
  const { stdout } = await gbd(['scan', '--format', 'json', ...args]);
  const open = JSON.parse(stdout).findings.filter(({ category }) => category === 'internal-path');
  return open.map((finding) => finding.path);
}

test('scans the current folder by default, and ends with a command that runs as pasted', async () => {
  const cwd = folder("Jo's skill", { 'a.md': LEAK });
  expect((await gbd(['scan'], { cwd })).status).toBe(1);
  const { stdout } = await gbd(['scan', cwd]);
  const pasted = await run('sh', ['-c', stdout.trimEnd().split('\n').at(-1)]);
  expect(pasted.stdout).toContain('+Logs are in ~/logs today.');
});

test('reads standard input, with terms', async () => {
  const { status, stdout } = await gbd(['scan', '-', '--term', 'Velmora'], { input: 'Made at Velmora.\n' });
  expect(status).toBe(1);
  expect(stdout).toContain('stdin:1  Made at Velmora.');
});

test('a folder on standard input is an error, not empty text', async () => {
  const root = folder('a', { 'a.md': LEAK });
  const { status, stderr } = await run('sh', ['-c', '"$0" "$1" scan - < "$2"', process.execPath, LAUNCHER, root]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('standard input is a folder')]);
});

test('reads all of a long standard input', async () => {
  const { stdout } = await gbd(['scan', '-'], { input: `${'A plain line.\n'.repeat(20_000)}${LEAK}` });
  expect(stdout).toContain('stdin:20001');
});

test('starts in a process that has run a pattern already', async () => {
  const preload =
    "const used = /b[a-z]+c/; used.test('abxc'); process.on('exit', () => used.test('a'.repeat(2000) + 'bxc'));";
  const file = path.join(folder('a', { 'preload.cjs': preload }), 'preload.cjs');
  expect((await run(process.execPath, ['--require', file, LAUNCHER, '--version'])).status).toBe(0);
});

test('a review fails the scan only with --strict', async () => {
  const root = folder('a', { 'a.md': 'NOTE TO SELF: ask about the move.\n' });
  expect([(await gbd(['scan', root])).status, (await gbd(['scan', root, '--strict'])).status]).toEqual([0, 1]);
});

test('an empty folder is not called clean, in any format', async () => {
  expect((await gbd(['scan', folder('a')])).stdout).toBe('No file was read, so nothing was checked.\n');
  expect((await gbd(['scan', folder('a'), '--format', 'json'])).stderr).toContain('No file was read');
});

test('each git flag reads its own part of a repository', async () => {
  const root = repository(folder('repo', { 'old.md': LEAK, '.gitignore': 'ignored.md\n' }));
  fs.rmSync(path.join(root, 'old.md'));
  commitAll(folder('repo', { 'committed.md': `1. ${LEAK}` }));
  folder('repo', { 'staged.md': LEAK, 'untracked.md': LEAK, 'ignored.md': LEAK });
  git(root, 'add', 'staged.md');
  expect(await openPaths(root)).toEqual(['committed.md', 'staged.md', 'untracked.md']);
  expect(await openPaths(root, '--no-ignore')).toContain('ignored.md');
  expect(await openPaths(root, '--staged')).toEqual(['staged.md']);
  expect(await openPaths(root, '--changed')).toEqual(['staged.md', 'untracked.md']);
  expect(await openPaths(root, '--history')).toEqual(['committed.md', 'old.md']);
});

test.each([
  [['--format', 'pdf'], /text, json, markdown, sarif, html/],
  [['--staged', '--history'], /cannot be used with/],
  [['-', '.'], /standard input/],
  [['.', '..', '--changed'], /one path/],
  [['--names', '--format', 'html'], /text or JSON/],
  [['--output', '.'], /is a folder/],
  [['absent'], /absent/],
])('%j is refused with its cause', async (args, cause) => {
  const { status, stdout, stderr } = await gbd(['scan', ...args], { cwd: folder('a', { 'a.md': LEAK }) });
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(cause);
});

describe('--output', () => {
  test('leaves a file outside the target alone too', async () => {
    const notes = path.join(folder('b', { 'notes.txt': 'Mine.\n' }), 'notes.txt');
    const { status, stderr } = await gbd(['scan', folder('a', { 'a.md': LEAK }), '--output', notes]);
    expect({ status, kept: fs.readFileSync(notes, 'utf8') }).toEqual({ status: 2, kept: 'Mine.\n' });
    expect(stderr).toContain('would be lost');
  });

  test('writes the report without colour, and keeps the exit code', async () => {
    const env = { NO_COLOR: '', FORCE_COLOR: '1' };
    const { status, stdout } = await gbd(['scan', folder('a', { 'a.md': LEAK }), '--output', 'new/r.txt'], { env });
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(read(scratch('new/r.txt'))).toMatch(/^MASK 1 value/);
  });

  test('never destroys a scanned file, however it is named', async () => {
    const root = folder('a', { 'a.md': LEAK });
    fs.symlinkSync(path.join(root, 'a.md'), scratch('link.md'));
    for (const [target, output] of [
      ['a', 'a/a.md'],
      ['a/a.md', 'a/../a/a.md'],
      ['a', 'link.md'],
    ]) {
      expect((await gbd(['scan', target, '--output', output])).stderr).toContain('would be lost');
    }
    const redirected = await run('sh', ['-c', 'node "$0/scripts/gbd.mjs" scan - --output a/a.md < a/a.md', SKILL_ROOT]);
    expect(redirected.status).toBe(2);
    expect(read(root, 'a.md')).toBe(LEAK);
  });

  test('replaces its own earlier report among the scanned files, without scanning it', async () => {
    const cwd = folder('a', { 'a.md': LEAK });
    const args = ['scan', '--format', 'json', '--output', 'report.json'];
    expect((await gbd(args, { cwd })).stderr).toContain('do not publish');
    expect((await gbd(args, { cwd })).status).toBe(1);
    const { findings, skipped } = JSON.parse(read(cwd, 'report.json'));
    expect(findings.filter((finding) => finding.path !== 'a.md')).toEqual([]);
    expect(skipped.map((unread) => unread.path)).toEqual(['report.json']);
  });
});

test('scripts/scan.ts runs under tsx', async () => {
  const args = [path.join(SKILL_ROOT, 'node_modules/tsx/dist/cli.mjs'), path.join(SKILL_ROOT, 'scripts/scan.ts')];
  const { status, stdout } = await run(process.execPath, [...args, folder('a', { 'a.md': LEAK })]);
  expect(status).toBe(1);
  expect(stdout).toContain('/home/tarnwick/logs → ~/logs');
});
