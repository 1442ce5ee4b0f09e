import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { isGitGateOn, planGitInstall, planGitUninstall } from '../../scripts/lib/guard/git-hooks.ts';
import { folder, gbd, git, home, read, run, scratch, snapshot } from '../support/sandbox.ts';
import { clone, guarded, install, LEAK, SILENT, script } from './clone.ts';

function uninstall(dir: string) {
  for (const change of planGitUninstall(dir)) change.apply();
}

const hooksOf = (dir: string) => path.join(dir, '.git/hooks');
const RECORDS_ITSELF = '. "$(dirname "$0")/helper"\n{ basename "$0"; echo "$1"; cat; } > "$(dirname "$0")/$RECORD"\n';

test('a preview changes nothing, a second install has nothing to do, and uninstalling leaves no trace', async () => {
  const { dir } = clone();
  const before = [snapshot(hooksOf(dir)), read(dir, '.git/config')];
  const preview = await gbd(['guard', 'install', '--git', '--pre-commit'], { cwd: dir });
  expect(preview.stdout).toMatch(/Would create .*pre-push\n.*pre-commit\n[\s\S]*--apply/);
  expect([snapshot(hooksOf(dir)), read(dir, '.git/config')]).toEqual(before);
  await gbd(['guard', 'install', dir, '--git', '--pre-commit', '--apply']);
  expect([isGitGateOn(dir, 'pre-push'), isGitGateOn(dir, 'pre-commit')]).toEqual([true, true]);
  expect(planGitInstall(dir, ['pre-push'])).toEqual([]);
  await gbd(['guard', 'uninstall', '--git', '--apply'], { cwd: dir });
  expect([snapshot(hooksOf(dir)), read(dir, '.git/config')]).toEqual(before);
});

test('outside a repository, or with no gate named, it says what is missing', async () => {
  expect(await gbd(['guard', 'install', '--git'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not in a git repository'),
  });
  expect(await gbd(['guard', 'install'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--git, --claude'),
  });
});

describe('an existing hook', () => {
  const inNode = `#!${process.execPath}
const fs = require('fs'), path = require('path'), folder = path.dirname(process.argv[1]);
fs.accessSync(path.join(folder, 'helper'));
fs.writeFileSync(path.join(folder, 'seen'), [path.basename(process.argv[1]), process.argv[2], fs.readFileSync(0)].join('\\n'));
`;
  const kinds = {
    'a shell script': (hook) => script(hook, `#!/bin/sh\nset -eu\n${RECORDS_ITSELF}exit 0\n`),
    'a bash script': (hook) => script(hook, `#!/usr/bin/env bash\nset -euo pipefail\n${RECORDS_ITSELF}`),
    'a script with no first line': (hook) => script(hook, RECORDS_ITSELF),
    'a Node script': (hook) => script(hook, inNode),
    'a relative link': (hook) => {
      script(path.join(hook, '../../shared-hook'), `#!/bin/sh\n${RECORDS_ITSELF}`);
      fs.symlinkSync('../shared-hook', hook);
    },
  };

  test.each(Object.keys(kinds))(
    '%s keeps its name, folder, arguments and input, and comes back whole',
    async (kind) => {
      const { dir, commit, push } = clone(`it's a "clone" $HOME`);
      const hook = path.join(hooksOf(dir), 'pre-push');
      script(path.join(hooksOf(dir), 'helper'), 'RECORD=seen\n');
      kinds[kind](hook);
      const state = () => [
        snapshot(hooksOf(dir)),
        read(hook),
        fs.lstatSync(hook).mode,
        fs.readdirSync(path.join(dir, '.git')).filter((name) => name.startsWith('hooks')),
      ];
      const before = state();
      install(dir);
      install(dir);
      commit({ 'a.md': 'Plain.\n' });
      expect(await push()).toEqual(SILENT);
      expect(read(hooksOf(dir), 'seen')).toMatch(/^pre-push\norigin\nrefs\/heads\/main \w+ refs\/heads\/main \w+\n$/);
      expect(await push()).toEqual(SILENT);
      expect(read(hooksOf(dir), 'seen')).toBe('pre-push\norigin\n');
      fs.rmSync(path.join(hooksOf(dir), 'seen'));
      commit({ 'a.md': LEAK });
      expect((await push()).output).toContain('PUSH BLOCKED');
      uninstall(dir);
      expect(state()).toEqual(before);
    },
  );

  test.each(['#!/bin/sh\nexit 3\n', `#!${process.execPath}\nprocess.exit(3);\n`])(
    'that fails still stops the push',
    async (text) => {
      const { dir, commit, push } = clone();
      script(path.join(hooksOf(dir), 'pre-push'), text);
      install(dir);
      commit({ 'a.md': 'Plain.\n' });
      expect((await push()).status).toBe(1);
    },
  );

  test('that is not executable stays switched off', async () => {
    const { dir, commit, push } = clone();
    const hook = script(path.join(hooksOf(dir), 'pre-push'), '#!/bin/sh\nexit 1\n', 0o644);
    install(dir);
    commit({ 'a.md': 'Plain.\n' });
    expect(await push()).toEqual(SILENT);
    uninstall(dir);
    expect([read(hook), fs.statSync(hook).mode & 0o777]).toEqual(['#!/bin/sh\nexit 1\n', 0o644]);
  });

  test('lines that the user added to our hook outlive the uninstall', () => {
    const { dir } = guarded();
    fs.appendFileSync(path.join(hooksOf(dir), 'pre-push'), 'make check\n');
    uninstall(dir);
    expect(read(hooksOf(dir), 'pre-push')).toMatch(/^#!\/bin\/sh\n#.*\nmake check\n$/);
  });
});

describe('core.hooksPath', () => {
  test('a relative one is gated in each work tree, with a hook that is safe to commit', async () => {
    const { dir, commit, push } = clone();
    git(dir, 'config', 'core.hooksPath', '.githooks');
    git(dir, 'worktree', 'add', '--quiet', '-b', 'topic', scratch('linked'));
    install(dir);
    expect(fs.existsSync(scratch('linked/.githooks/pre-push'))).toBe(true);
    commit({});
    expect(await push()).toEqual(SILENT);
    commit({ 'a.md': LEAK });
    expect((await push()).output).toContain('PUSH BLOCKED');
  });

  test("husky's own folder is left alone, since it is written anew", async () => {
    const { dir, commit, push, write } = clone();
    write({ '.husky/_/.gitignore': '*\n', '.husky/pre-push': 'cat > .git/seen\n' });
    script(path.join(dir, '.husky/_/h'), 'sh -e "$(dirname "$(dirname "$0")")/$(basename "$0")" "$@"\n');
    script(path.join(dir, '.husky/_/pre-push'), '#!/usr/bin/env sh\n. "$(dirname "$0")/h"\n');
    git(dir, 'config', 'core.hooksPath', '.husky/_');
    const generated = snapshot(path.join(dir, '.husky/_'));
    install(dir);
    expect(snapshot(path.join(dir, '.husky/_'))).toEqual(generated);
    commit({});
    expect(await push()).toEqual(SILENT);
    expect(read(dir, '.git/seen')).toContain('refs/heads/main');
    commit({ 'a.md': LEAK });
    expect((await push()).output).toContain('PUSH BLOCKED');
  });

  test('a global one gates only the repositories that asked, until the last has left', async () => {
    git(scratch(), 'config', '--global', 'core.hooksPath', '~/hooks');
    const [first, second, bystander] = [guarded('first'), guarded('second'), clone('bystander')];
    uninstall(first.dir);
    for (const repo of [first, second, bystander]) repo.commit({ 'a.md': LEAK });
    expect([(await first.push()).status, (await second.push()).status, (await bystander.push()).status]).toEqual([
      0, 1, 0,
    ]);
    uninstall(second.dir);
    expect(fs.readdirSync(path.join(home(), 'hooks'))).toEqual([]);
  });

  test('one that switches hooks off is refused', () => {
    const { dir } = clone();
    git(dir, 'config', 'core.hooksPath', '/dev/null');
    expect(() => install(dir)).toThrow(/not a folder\. Check core\.hooksPath/);
  });
});

describe('a gate that cannot run blocks', () => {
  test('when the skill is gone', async () => {
    const { dir, commit, push } = guarded();
    git(dir, 'config', 'generic-by-design.pre-push', scratch('gone/gbd.mjs'));
    commit({ 'a.md': 'Plain.\n' });
    expect(await push()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/PUSH BLOCKED[\s\S]*gone\/gbd\.mjs is gone/),
    });
  });

  test('when it crashes', async () => {
    const { dir, commit, push } = guarded();
    git(dir, 'config', 'generic-by-design.pre-push', script(scratch('broken.mjs'), "throw new Error('damaged copy');"));
    commit({ 'a.md': 'Plain.\n' });
    expect(await push()).toMatchObject({ status: 1, stderr: expect.stringMatching(/PUSH BLOCKED[\s\S]*damaged copy/) });
  });

  test('when Node is neither on the PATH nor where it was', async () => {
    const { dir, commit } = guarded();
    const bin = folder('bin');
    for (const tool of ['git', 'cat']) {
      fs.symlinkSync((await run('sh', ['-c', `command -v ${tool}`])).stdout.trim(), path.join(bin, tool));
    }
    const push = () => run(path.join(bin, 'git'), ['push', '--quiet'], { cwd: dir, env: { PATH: bin } });
    commit({ 'a.md': 'Plain.\n' });
    expect(await push()).toEqual(SILENT);
    git(dir, 'config', 'generic-by-design.node', scratch('gone/node'));
    commit({ 'b.md': 'Plain.\n' });
    expect(await push()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/PUSH BLOCKED[\s\S]*Node was not found/),
    });
  });
});
