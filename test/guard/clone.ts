// A clone with a real bare remote, whose history already holds one leak.
import fs from 'node:fs';
import path from 'node:path';
import { planGitInstall } from '../../scripts/lib/guard/git-hooks.ts';
import { markRemote, pushTargets } from '../../scripts/lib/guard/remote.ts';
import { commitAll, folder, git, repository, run } from '../support/sandbox.ts';

export const OLD_LEAK = 'cd /home/tavrosk/archive\n';
export const LEAK = 'Logs are in /home/brindlewick/logs.\n';

export function bare(name: string) {
  const root = folder(name);
  git(root, 'init', '--quiet', '--bare', '--initial-branch=main');
  return root;
}

export function clone(name = 'clone') {
  const remote = bare(`${name}.git`);
  const dir = repository(folder(name, { 'old.md': OLD_LEAK }), { remote });
  git(dir, 'push', '--quiet', '--no-verify', '--set-upstream', 'origin', 'main');
  const write = (files: Record<string, string | Uint8Array>) => folder(name, files);
  return {
    dir,
    remote,
    write,
    commit: (files: Record<string, string | Uint8Array>, message?: string) => commitAll(write(files), message),
    push: (...args: string[]) => run('git', ['push', '--quiet', ...args], { cwd: dir }),
    remoteTip: () => git(remote, 'rev-parse', 'main'),
    markPrivate: () => markRemote(dir, pushTargets(dir, 'origin')[0], 'private'),
  };
}

export function install(dir: string, hooks = ['pre-push']) {
  for (const change of planGitInstall(dir, hooks)) change.apply();
}

export function guarded(name?: string) {
  const made = clone(name);
  install(made.dir);
  return made;
}

export function script(file: string, text: string, mode = 0o755) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text, { mode });
  return file;
}

export const SILENT = { status: 0, stdout: '', stderr: '', output: '' };
