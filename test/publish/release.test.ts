import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { planRelease } from '../../scripts/lib/publish/release.ts';
import {
  commitAll,
  folder,
  gbd,
  git,
  randomToken,
  read,
  repository,
  scratch,
  skillText,
  snapshot,
} from '../support/sandbox.ts';

const LEAK = 'Open /home/tavindra/notes.\n';
const skill = (name: string, body = 'Go.') => ({ [`skills/${name}/SKILL.md`]: skillText(name, body) });
const change = (files, message = 'Change') => commitAll(folder('repo', files), message);
const plan = (options = {}) => planRelease(scratch('repo'), { push: true, ...options });
const stateOf = (root: string) => [snapshot(root), git(root, 'for-each-ref'), git(root, 'status', '--porcelain')];

function released(files = {}, tag = 'v1.2.3') {
  const root = repository(folder('repo', { ...skill('tidy'), ...files }));
  git(root, 'tag', tag);
  return root;
}

function withRemote(root: string) {
  const remote = folder('remote.git');
  git(remote, 'init', '--quiet', '--bare', '--initial-branch=main');
  git(root, 'remote', 'add', 'origin', remote);
  git(root, 'push', '--quiet', '--tags', 'origin', 'main');
  return remote;
}

/** A stand-in for gh comes first on the PATH, so that no test can start the real one. */
function apply(flags: string[] = [], ghStatus = 0) {
  const bin = folder('bin', { gh: `#!/bin/sh\n{ echo "$@"; cat; } > '${scratch('gh.log')}'\nexit ${ghStatus}\n` });
  fs.chmodSync(path.join(bin, 'gh'), 0o755);
  return gbd(['release', 'repo', '--apply', ...flags], { env: { PATH: `${bin}${path.delimiter}${process.env.PATH}` } });
}

describe('the version', () => {
  test('follows what changed', async () => {
    const root = released();
    expect(await plan()).toEqual({ unchangedSince: 'v1.2.3' });
    change(skill('tidy', 'Go on.'));
    expect((await plan()).tag).toBe('v1.2.4');
    git(root, 'mv', 'skills', 'library');
    change({});
    expect((await plan()).tag).toBe('v1.2.4');
    change(skill('sort'));
    expect((await plan()).tag).toBe('v1.3.0');
    git(root, 'rm', '-r', 'library');
    change({});
    expect(await plan()).toMatchObject({ tag: 'v2.0.0', notes: expect.stringContaining('### Removed\n\n- `tidy`') });
    expect((await plan({ bump: 'patch' })).tag).toBe('v1.2.4');
    await expect(plan({ as: '1.0.0' })).rejects.toThrow(/not higher/);
  });

  test('passes over other tags, compares numbers, and keeps the style', async () => {
    const root = released({}, '1.10.0');
    for (const tag of ['1.9.0', 'nightly', 'tidy-v7.0.0', '2031']) git(root, 'tag', tag);
    change({ 'a.md': 'A' });
    expect((await plan()).tag).toBe('1.10.1');
    git(root, 'tag', '2.0.0-rc.1');
    expect((await plan()).tag).toBe('2.0.0');
  });

  test("of a first release is 0.1.0, or the manifest's", async () => {
    repository(folder('repo', skill('tidy')));
    expect((await plan()).tag).toBe('v0.1.0');
    change({ 'package.json': '{"version":"3.1.0"}' });
    expect((await plan()).tag).toBe('v3.1.0');
  });
});

test('a changelog names the version only when it is a next step', async () => {
  released();
  change({ 'CHANGELOG.md': '## 2031.11.5\n\n- Mine\n' });
  expect((await plan()).tag).toBe('v1.2.4');
  change({ 'CHANGELOG.md': '## 2.0.0\n\n- Mine\n' });
  expect(await plan()).toMatchObject({ tag: 'v2.0.0', notes: '- Mine', files: [] });
});

test('a git-ignored changelog is left alone', async () => {
  released({ '.gitignore': 'CHANGELOG.md\n', 'CHANGELOG.md': 'Mine' });
  change(skill('sort'));
  expect((await plan()).files).toEqual([]);
});

describe('a refusal', () => {
  test('for a dirty tree, a detached head and a missing identity', async () => {
    const root = released();
    folder('repo', { 'new.md': '' });
    await expect(plan()).rejects.toThrow(/dirty/);
    change({});
    git(root, 'config', '--unset', 'user.email');
    await expect(plan()).rejects.toThrow(/user\.email/);
    git(root, 'checkout', '--quiet', '--detach');
    await expect(plan()).rejects.toThrow(/not on a branch/);
  });

  test('for a tag that only the remote has, and a remote that is ahead', async () => {
    const root = released();
    const remote = withRemote(root);
    git(remote, 'tag', 'v1.2.4', 'main');
    change({ 'a.md': 'A' });
    await expect(plan()).rejects.toThrow(/v1\.2\.4 already exists on origin/);
    git(root, 'push', '--quiet', 'origin', 'main');
    git(root, 'commit', '--quiet', '--amend', '--message', 'Other');
    await expect(plan({ bump: 'minor' })).rejects.toThrow(/Pull them/);
  });

  test('for a leak in the tree, ignored or not', async () => {
    released({ 'old.md': LEAK, '.generic-by-design.yaml': 'ignore:\n  - old.md\n' });
    change({ 'a.md': 'A' });
    await expect(plan()).rejects.toMatchObject({ exitCode: 1, message: expect.stringContaining('old.md:1') });
  });

  test('for a leak in a commit that the remote lacks, but not in one that it has', async () => {
    const root = released();
    withRemote(root);
    change({ 'a.md': LEAK });
    change({ 'a.md': 'Clean.' });
    await expect(plan()).rejects.toMatchObject({ exitCode: 1, message: expect.stringContaining('a.md:1 @') });
    git(root, 'push', '--quiet', 'origin', 'main');
    expect((await plan()).tag).toBe('v1.2.4');
  });

  test('for a credential in the notes, which --notes replaces', async () => {
    const token = randomToken();
    released();
    change({ 'a.md': 'A' }, `Use ${token}`);
    const { status, output } = await apply();
    expect(status).toBe(1);
    expect(output).not.toContain(token.slice(8));
    fs.writeFileSync(scratch('notes.md'), 'Better.\n');
    expect((await plan({ notes: scratch('notes.md') })).notes).toBe('Better.');
  });
});

describe('--apply', () => {
  test('commits the versions and notes, and pushes only the branch and its tag', async () => {
    const main = (version: string) => skillText('tidy', 'Go.').replace('\n', `\nmetadata:\n  version: "${version}"\n`);
    const root = repository(
      folder('repo', { 'SKILL.md': main('1.2.3'), '.claude-plugin/plugin.json': '{\t"version": "1.2.3" }' }),
    );
    git(root, 'tag', 'v1.2.3');
    const remote = withRemote(root);
    git(root, 'config', 'push.followTags', 'true');
    git(root, 'tag', '--annotate', '--message', 'Mine', 'private');
    change({ 'a.md': 'A' }, 'Explain retries');
    expect((await apply()).status).toBe(0);
    expect(read(root, 'SKILL.md')).toBe(main('1.2.4'));
    expect(read(root, '.claude-plugin/plugin.json')).toBe('{\t"version": "1.2.4" }');
    expect(read(root, 'CHANGELOG.md')).toMatch(
      /^# Changelog\n\n## 1\.2\.4 - .*\n\n### Commits\n\n- Explain retries\n$/,
    );
    expect(git(root, 'status', '--porcelain')).toBe('');
    expect(git(remote, 'tag')).toBe('v1.2.3\nv1.2.4\n');
    expect(git(remote, 'rev-parse', 'main', 'v1.2.4^{}', 'v1.2.4')).toBe(
      git(root, 'rev-parse', 'HEAD', 'HEAD', 'v1.2.4'),
    );
    expect(git(remote, 'cat-file', 'tag', 'v1.2.4')).toContain('### Commits');
    expect(await apply()).toMatchObject({ status: 0, stdout: expect.stringContaining('Nothing has changed') });
  });

  test('leaves nothing behind when the remote rejects the tag', async () => {
    const root = released();
    const remote = withRemote(root);
    fs.mkdirSync(path.join(remote, 'hooks'), { recursive: true });
    fs.writeFileSync(path.join(remote, 'hooks/update'), '#!/bin/sh\n[ "$1" = refs/heads/main ]\n', { mode: 0o755 });
    change(skill('sort'));
    const before = [stateOf(root), git(remote, 'for-each-ref')];
    expect(await apply()).toMatchObject({ status: 2, stderr: expect.stringContaining('rejected') });
    expect([stateOf(root), git(remote, 'for-each-ref')]).toEqual(before);
    expect(fs.existsSync(scratch('gh.log'))).toBe(false);
  });

  test('a remote that is gone warns in a preview and stops a release, unless nothing is pushed', async () => {
    const root = released();
    fs.rmSync(withRemote(root), { recursive: true });
    change(skill('sort'));
    expect((await plan()).warnings).toEqual([expect.stringContaining('origin was not reached')]);
    expect((await apply()).status).toBe(2);
    expect((await apply(['--no-push'])).status).toBe(0);
    expect(git(root, 'describe')).toBe('v1.3.0\n');
  });

  test('gives gh the repository and notes, and says how to finish when it fails', async () => {
    const root = released();
    const address = 'https://github.com/acme/skills.git';
    // Git rewrites the address to the local folder, so nothing leaves the machine.
    git(root, 'config', `url.${withRemote(root)}.insteadOf`, address);
    git(root, 'remote', 'set-url', 'origin', address);
    change(skill('sort'));
    expect((await apply()).status).toBe(0);
    expect(read(scratch('gh.log'))).toMatch(
      /^release create v1\.3\.0 --repo github\.com\/acme\/skills --verify-tag .*\n### Added\n\n- `sort`/,
    );
    change(skill('fold'));
    expect(await apply([], 1)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('To finish: gh release create v1.4.0'),
    });
  });
});
