import path from 'node:path';
import { expect, test } from 'vitest';
import { syncRepository } from '../../scripts/lib/guard/sync.ts';
import { folder, gbd, git, read, run, scratch, snapshot } from '../support/sandbox.ts';
import { clone, LEAK, script } from './clone.ts';

const sync = (dir: string, options = {}) => syncRepository({ folder: dir, days: 7, files: 3 }, options);
const NOW = { now: true, apply: true };
const filesOn = (remote: string) => git(remote, 'ls-tree', '--name-only', 'main').trim().split('\n');

test('a backup is due at a number of changed files, committed or not', async () => {
  const { dir, remote, commit, write } = clone();
  expect((await sync(dir, NOW)).summary).toBe('up to date');
  commit({ 'a.md': 'A.\n' });
  write({ 'b.md': 'B.\n' });
  expect((await sync(dir, { apply: true })).summary).toBe('not due: 2 of 3 changed files, 0 of 7 days');
  write({ 'c.md': 'C.\n' });
  expect(await sync(dir, { apply: true })).toEqual({
    exitCode: 0,
    summary: 'pushed 3 changed files to origin/main (public)',
    report: '',
  });
  expect(filesOn(remote)).toEqual(['a.md', 'b.md', 'c.md', 'old.md']);
  expect((await sync(dir, NOW)).summary).toBe('up to date');
});

test('or after a week, and its preview changes nothing', async () => {
  const { dir, push, write } = clone();
  const env = { GIT_COMMITTER_DATE: new Date(Date.now() - 8 * 24 * 3600 * 1000).toISOString() };
  await run('git', ['commit', '--allow-empty', '--message', 'Last backup'], { cwd: dir, env });
  await push();
  write({ 'a.md': 'A.\n' });
  const before = snapshot(path.join(dir, '.git'));
  expect(await sync(dir)).toEqual({
    exitCode: 0,
    summary: 'would commit and push 1 changed file to origin/main (public)',
    report: 'a.md',
  });
  expect(snapshot(path.join(dir, '.git'))).toEqual(before);
});

test('a blocked repository is left uncommitted, and neither it nor a missing one stops the rest', async () => {
  const [leaky, clean] = [clone('leaky'), clone('clean')];
  leaky.write({ 'a.md': LEAK });
  clean.write({ 'a.md': 'A.\n' });
  const list = [leaky.dir, scratch('missing'), clean.dir].map((dir) => `    - ${dir}\n`).join('');
  folder('home/.config/generic-by-design', {
    'config.yaml': `version: 1\nsync:\n  files: 1\n  repositories:\n${list}`,
  });
  const { status, stdout } = await gbd(['guard', 'sync', '--apply']);
  expect(stdout).toMatch(/leaky: blocked[\s\S]*PUSH BLOCKED[\s\S]*missing: failed[\s\S]*clean: pushed/);
  expect(status).toBe(2);
  expect(git(leaky.dir, 'status', '--short', '--branch')).toBe('## main...origin/main\n?? a.md\n');
  expect(filesOn(clean.remote)).toContain('a.md');
  expect((await gbd(['guard', 'sync', leaky.dir])).status).toBe(1);
});

test('an undecided review stops it on the way to a public remote only', async () => {
  const { dir, write, markPrivate } = clone();
  write({ 'a.md': 'Note to self: ask about the contract before Friday.\n' });
  expect((await sync(dir, { now: true })).exitCode).toBe(1);
  expect((await sync(dir, { now: true, allowReview: true })).exitCode).toBe(0);
  markPrivate();
  expect((await sync(dir, NOW)).summary).toContain('pushed 1 changed file to origin/main (private)');
});

test('it never forces, whether or not it knows that the remote is ahead', async () => {
  const { dir, commit, push, write, remoteTip } = clone();
  commit({ 'theirs.md': 'Theirs.\n' });
  await push();
  const theirs = remoteTip();
  git(dir, 'reset', '--quiet', '--hard', 'HEAD^');
  git(dir, 'config', 'remote.origin.push', '+refs/heads/*:refs/heads/*');
  write({ 'a.md': 'A.\n' });
  expect(await sync(dir, NOW)).toMatchObject({ exitCode: 2, report: expect.stringContaining('never forces') });
  expect(git(dir, 'status', '--short')).toBe('?? a.md\n');
  git(dir, 'update-ref', 'refs/remotes/origin/main', 'HEAD');
  expect((await sync(dir, NOW)).report).toMatch(/committed but not pushed.*never forces/);
  expect(remoteTip()).toBe(theirs);
});

test('what a commit hook adds is checked too', async () => {
  const { dir, remote, write } = clone();
  script(path.join(dir, '.git/hooks/pre-commit'), `#!/bin/sh\necho '${LEAK}' > made.md\ngit add made.md\n`);
  write({ 'a.md': 'A.\n' });
  expect(await sync(dir, NOW)).toMatchObject({ exitCode: 1, report: expect.stringContaining('made.md') });
  expect(filesOn(remote)).toEqual(['old.md']);
});

test('a refused commit leaves what was staged', async () => {
  const { dir, write } = clone();
  script(path.join(dir, '.git/hooks/pre-commit'), '#!/bin/sh\necho not today >&2\nexit 1\n');
  git(write({ 'a.md': 'Staged.\n' }), 'add', 'a.md');
  write({ 'a.md': 'Later.\n' });
  expect(await sync(dir, NOW)).toMatchObject({ exitCode: 2, report: expect.stringContaining('not today') });
  expect([git(dir, 'show', ':a.md'), read(dir, 'a.md')]).toEqual(['Staged.\n', 'Later.\n']);
});

test('a subfolder, an unfinished merge, a detached HEAD and a missing remote are refused', async () => {
  const { dir, commit } = clone();
  const refusal = async (place = dir) => (await sync(place, NOW)).report;
  git(dir, 'switch', '--quiet', '--create', 'side');
  commit({ 'docs/a.md': 'A.\n' });
  expect(await refusal(path.join(dir, 'docs'))).toContain('only a part');
  git(dir, 'switch', '--quiet', 'main');
  git(dir, 'merge', '--no-ff', '--no-commit', 'side');
  expect(await refusal()).toContain('under way');
  git(dir, 'merge', '--abort');
  git(dir, 'remote', 'remove', 'origin');
  expect(await refusal()).toContain('no remote named origin');
  git(dir, 'switch', '--quiet', '--detach');
  expect(await refusal()).toContain('detached');
});

test('with nothing configured it shows what to write, and where', async () => {
  expect(await gbd(['guard', 'sync'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/config\.yaml[\s\S]*repositories:/),
  });
});
