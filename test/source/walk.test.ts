import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../scripts/lib/source/limits.ts';
import { pathSource } from '../../scripts/lib/source/sources.ts';
import { collectEntries } from '../../scripts/lib/source/walk.ts';
import { folder, git, repository, scratch } from '../support/sandbox.ts';
import { bytes, drain, LEAK } from './support.ts';

async function listed(target: string, options = {}) {
  const { entries, skipped } = await collectEntries(target, options);
  return { read: entries.map((entry) => entry.path), left: skipped.map((item) => item.path) };
}

describe('git-ignored files', () => {
  const files = {
    '.gitignore': 'out/\n*.log\n',
    'out/a': '',
    'out/deep/b': '',
    'src/c.log': '',
    'src/d': '',
    'logs/e.log': '',
  };

  it('are read outside a work tree, and on request', async () => {
    expect((await listed(folder('plain', files))).read).toHaveLength(6);
    expect((await listed(repository(folder('repo', files)), { ignore: false })).read).toHaveLength(6);
  });

  it('are named, a folder once', async () => {
    const root = repository(folder('repo', files));
    expect(await listed(root)).toEqual({ read: ['.gitignore', 'src/d'], left: ['logs', 'out', 'src/c.log'] });
    expect(await listed(path.join(root, 'logs'))).toEqual({ read: [], left: ['e.log'] });
  });

  it('are read when tracked, or when the target is itself ignored', async () => {
    const root = repository(folder('repo', files));
    expect((await listed(path.join(root, 'out'))).read).toEqual(['a', 'deep/b']);
    expect((await listed(path.join(root, 'out/deep'))).read).toEqual(['b']);
    expect((await listed(path.join(root, 'src/c.log'))).read).toEqual(['c.log']);
    git(root, 'add', '--force', 'out/a');
    expect((await listed(root)).read).toContain('out/a');
    expect((await listed(path.join(root, 'out'))).read).toEqual(['a', 'deep/b']);
  });

  it("follow a nested repository's own rules", async () => {
    const root = repository(folder('repo', { '.gitignore': '*.log' }));
    repository(folder('repo/inner', { '.gitignore': '*.tmp', 'a.log': '', 'b.tmp': '' }));
    expect(await listed(root)).toEqual({
      read: ['.gitignore', 'inner/.gitignore', 'inner/a.log'],
      left: ['inner/.git', 'inner/b.tmp'],
    });
  });
});

it('leaves out node_modules only when a package manager filled it and git does not track it', async () => {
  const root = folder('a', { 'node_modules/x.js': '' });
  expect((await listed(root)).left).toEqual([]);
  folder('a', { 'node_modules/.package-lock.json': '' });
  expect((await listed(root)).left).toEqual(['node_modules']);
  expect((await listed(repository(root))).left).toEqual([]);
});

it('reads links as text, and opens no pipe', async () => {
  const root = folder('a');
  fs.symlinkSync(folder('outside', { secret: LEAK }), path.join(root, 'out'));
  fs.symlinkSync('loop', path.join(root, 'loop'));
  execFileSync('mkfifo', [path.join(root, 'pipe')]);
  const read = await drain(pathSource([root]));
  expect(read.of('link').map(({ text }) => text)).toEqual(['loop', scratch('outside')]);
  expect(read.holding(LEAK)).toEqual([]);
  expect(read.skipped).toMatchObject([{ path: 'pipe', failed: false }]);
  expect((await drain(pathSource([path.join(root, 'pipe')]))).failed).toHaveLength(1);
});

it('follows a target that is itself a link', async () => {
  const real = folder('real', { 'a.md': '' });
  fs.symlinkSync(real, scratch('link'));
  expect(await collectEntries(scratch('link'))).toMatchObject({ root: real, entries: [{ path: 'a.md' }] });
});

it('names every file and folder, whatever the name', async () => {
  const root = folder('a', { '--help': '', '[id]/*.md': '', 'line\nbreak': '' });
  folder('a/empty');
  expect((await drain(pathSource([root]))).paths('name')).toEqual([
    '--help',
    '[id]',
    '[id]/*.md',
    'empty',
    'line\nbreak',
  ]);
});

it.runIf(process.platform === 'linux')(
  'reads a file whose name is not UTF-8, and does not offer to edit it',
  async () => {
    const root = folder('a');
    fs.writeFileSync(bytes(root, '/caf', [0xe9]), LEAK);
    expect((await drain(pathSource([root]))).holding(LEAK)).toMatchObject([{ path: 'café', editable: false }]);
  },
);

it('reads several targets once each, from the folder that they share', async () => {
  const root = folder('a', { 'x/one': '', 'x/two': '', 'y/z/three': '', unasked: '' });
  const source = pathSource(['y/z/three', 'x', 'x/one'].map((name) => path.join(root, name)));
  expect(source.root).toBe(root);
  expect((await drain(source)).paths('content')).toEqual(['x/one', 'x/two', 'y/z/three']);
});

it('fails on a file over the limit, and goes on', async () => {
  const root = folder('a', { big: '', small: LEAK });
  fs.truncateSync(path.join(root, 'big'), LIMITS.fileBytes + 1);
  const read = await drain(pathSource([root]));
  expect(read.failed).toMatchObject([{ path: 'big', reason: expect.stringMatching(/limit/) }]);
  expect(read.holding(LEAK)).toHaveLength(1);
});

it('names a missing path', () => {
  expect(() => pathSource([scratch('nowhere')])).toThrow(/nowhere: no such file/);
});
