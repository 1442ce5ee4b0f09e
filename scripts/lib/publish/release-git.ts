// The git side of a release. No ref or file changes until the remote has taken it, so a failure leaves nothing behind.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { causeOf, errorCode, UserError } from '../base/errors.ts';
import { git, gitArguments, gitEnvironment, linesOf, tryGit } from '../base/git.ts';
import { plural, shellWord } from '../base/text.ts';
import { printableLines } from '../report/terminal.ts';
import { rootOf } from '../source/walk.ts';
import type { FileEntry } from './contents.ts';

export interface Checkout {
  root: string;
  branch: string;
  head: string;
}

export interface Remote {
  name: string;
  /** As it is configured, before any `insteadOf`. It may hold a credential. */
  url: string;
  /** Object ids by full ref name. */
  refs: Map<string, string>;
  /** Set when the remote could not be asked, and `refs` is only what was last fetched. */
  failure?: string;
}

export interface ReleaseObjects {
  tag: string;
  notes: string;
  /** What the release commit changes. With none, the tag goes on the present commit. */
  files: FileEntry[];
}

const PREVIEW_TIMEOUT_MS = 15_000;
const UNFINISHED = ['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD'];

/** What a server or hook says is not ours, and can repeat a URL with its login. */
const outsideText = (text: string): string => printableLines(text.trim().replace(/\/\/[^/\s]{1,500}@/g, '//'));

/** Throws unless the folder is the top of a repository that is on a branch, with everything committed. */
export function releasableCheckout(folder: string): Checkout {
  const root = rootOf(folder);
  const top = tryGit(root, ['rev-parse', '--show-toplevel']);
  if (!top) throw new UserError(`${folder} is not a git work tree. Run git init there, and commit the skills.`);
  if (fs.realpathSync(top) !== fs.realpathSync(folder)) {
    throw new UserError(`${folder} is only a part of a repository, and a tag covers all of it. Give ${top}.`);
  }
  const head = tryGit(root, ['rev-parse', '--verify', '--quiet', 'HEAD']);
  if (!head) throw new UserError(`${folder} has no commits. Commit the skills first.`);
  const branch = tryGit(root, ['symbolic-ref', '--quiet', 'HEAD'])?.replace('refs/heads/', '');
  if (!branch) throw new UserError(`${folder} is not on a branch. Check out the branch to release.`);
  if (UNFINISHED.some((ref) => tryGit(root, ['rev-parse', '--verify', '--quiet', ref]))) {
    throw new UserError(`${folder} is in the middle of a merge, cherry-pick or revert. Finish or abort it first.`);
  }
  const dirty = linesOf(git(root, ['status', '--porcelain', '--untracked-files=normal']));
  if (dirty.length > 0) {
    const count = plural(dirty.length, 'uncommitted change');
    throw new UserError(`the work tree is dirty: git status shows ${count}. Commit or stash first.`);
  }
  // Left to itself, git makes an identity out of the login and host names, and the tag would publish both.
  const hasIdentity = (role: string): boolean => !!tryGit(root, ['-c', 'user.useConfigOnly=true', 'var', role]);
  if (!hasIdentity('GIT_AUTHOR_IDENT') || !hasIdentity('GIT_COMMITTER_IDENT')) {
    throw new UserError('git has no identity to make the release with. Set user.name and user.email with git config.');
  }
  return { root, branch, head };
}

/** The remote that `git push` would use, and what it holds now. A preview carries on without an answer. */
export function remoteOf(
  { root, branch }: Checkout,
  chosen: string | undefined,
  isPreview: boolean,
): Remote | undefined {
  const config = (key: string): string | undefined => tryGit(root, ['config', '--get', key]);
  const names = linesOf(git(root, ['remote']));
  if (chosen && !names.includes(chosen)) throw new UserError('--remote takes a name that git remote lists.');
  if (names.length === 0) return undefined;
  const configured = [`branch.${branch}.pushRemote`, 'remote.pushDefault', `branch.${branch}.remote`].map(config);
  const candidates = [chosen, ...configured, 'origin', names.length === 1 ? names[0] : undefined];
  const name = candidates.find((candidate) => candidate && names.includes(candidate));
  if (!name) throw new UserError(`there are several remotes (${names.join(', ')}). Choose one with --remote.`);

  const [pushUrl = name, another] = linesOf(git(root, ['remote', 'get-url', '--push', '--all', '--', name]));
  if (another) {
    throw new UserError(`${name} pushes to several addresses, and one could fail alone. Choose another with --remote.`);
  }
  const url = config(`remote.${name}.pushurl`) ?? config(`remote.${name}.url`) ?? pushUrl;
  const asked = spawnSync('git', gitArguments(root, ['ls-remote', '--heads', '--tags', '--', pushUrl]), {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    env: gitEnvironment(isPreview ? { ...process.env, GIT_TERMINAL_PROMPT: '0' } : process.env),
    timeout: isPreview ? PREVIEW_TIMEOUT_MS : undefined,
  });
  if (asked.status === 0) return { name, url, refs: refsIn(asked.stdout) };

  const failure = outsideText(linesOf(asked.stderr ?? '')[0] ?? 'it did not answer');
  if (!isPreview) throw new UserError(`cannot reach ${name}: ${failure}\nTry again, or add --no-push.`);
  const fetched = git(root, ['for-each-ref', '--format=%(objectname)%09%(refname)', `refs/remotes/${name}/`]);
  return { name, url, refs: refsIn(fetched.replaceAll(`refs/remotes/${name}/`, 'refs/heads/')), failure };
}

function refsIn(listing: string): Map<string, string> {
  return new Map(linesOf(listing).map((line) => line.split('\t').reverse() as [string, string]));
}

/** The arguments of `git rev-list` for the commits that the remote lacks. Throws when the push would need force. */
export function unpushedRevisions({ root, branch, head }: Checkout, remote: Remote): string[] {
  const theirs = remote.refs.get(`refs/heads/${branch}`);
  if (theirs && tryGit(root, ['merge-base', '--is-ancestor', theirs, head]) === undefined) {
    throw new UserError(`${branch} on ${remote.name} has commits that are not here. Pull them, and release again.`);
  }
  const input = [...new Set(remote.refs.values())].map((id) => `${id}\n`).join('');
  const objects = linesOf(git(root, ['cat-file', '--batch-check=%(objecttype) %(objectname)'], { input }));
  return [head, ...objects.filter((line) => line.startsWith('commit ')).map((line) => line.replace('commit ', '^'))];
}

/** Makes the commit and the tag, pushes both or neither, and only then moves the branch. */
export function publishRelease(checkout: Checkout, objects: ReleaseObjects, remote: Remote | undefined): void {
  const { root, branch } = checkout;
  const { tag, notes, files } = objects;
  const commit = files.length > 0 ? commitOf(checkout, objects) : checkout.head;
  const tagRef = `refs/tags/${tag}`;
  // `git tag` signs as the user has configured, where `git mktag` cannot. Only its object is kept for now.
  git(root, ['tag', '--annotate', '--cleanup=whitespace', '--file=-', tag, commit], { input: `${tag}\n\n${notes}\n` });
  const tagObject = git(root, ['rev-parse', tagRef]);
  git(root, ['update-ref', '-d', tagRef, tagObject]);

  if (remote) {
    const flags = ['--atomic', '--no-follow-tags', '--recurse-submodules=no', '--quiet'];
    const refspecs = [`${commit}:refs/heads/${branch}`, `${tagObject}:${tagRef}`];
    const pushed = spawnSync('git', gitArguments(root, ['push', ...flags, '--', remote.name, ...refspecs]), {
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    });
    if (pushed.status !== 0) {
      const cause = outsideText(pushed.stdout + pushed.stderr);
      throw new UserError(`the push to ${remote.name} was rejected, so no release was made, here or there.\n${cause}`);
    }
  }
  try {
    git(root, ['merge', '--ff-only', '--quiet', '--no-verify-signatures', '--no-overwrite-ignore', commit]);
    git(root, ['update-ref', tagRef, tagObject, '']);
  } catch (error) {
    const state = remote ? `${tag} is on ${remote.name}, but not here. Get it with git pull --tags` : 'no tag was made';
    throw new UserError(`${state}. ${causeOf(error)}`);
  }
}

/** Built in an index of its own and without hooks, so that it holds exactly the bytes that were scanned. */
function commitOf({ root, head }: Checkout, { tag, files }: ReleaseObjects): string {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'gbd-release-'));
  try {
    const env = { ...process.env, GIT_INDEX_FILE: path.join(scratch, 'index') };
    git(root, ['read-tree', head], { env });
    for (const file of files) {
      const blob = git(root, ['hash-object', '-w', '--no-filters', '--stdin'], { input: file.bytes });
      const mode = file.mode & 0o100 ? '100755' : '100644';
      git(root, ['update-index', '--add', '--cacheinfo', mode, blob, file.path], { env });
    }
    const signing = tryGit(root, ['config', '--type=bool', 'commit.gpgSign']) === 'true' ? ['-S'] : [];
    return git(root, [
      'commit-tree',
      ...signing,
      '-p',
      head,
      '-m',
      `Release ${tag}`,
      git(root, ['write-tree'], { env }),
    ]);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** Says what became of the GitHub release. Throws when `gh` fails for a remote that is on GitHub. */
export function announceOnGitHub({ root }: Checkout, remote: Remote, { tag, notes }: ReleaseObjects): string {
  const [, host, repository] =
    /(?:^|[@/])(github\.com)[:/]([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/i.exec(remote.url.slice(-400)) ?? [];
  // For any other address gh itself knows whether it is a company's GitHub, or an SSH alias.
  const place = repository ? ['--repo', `${host}/${repository}`] : [];
  const args = ['release', 'create', tag, ...place, '--verify-tag', '--title', tag];
  const run = spawnSync('gh', [...args, ...(tag.includes('-') ? ['--prerelease'] : []), '--notes-file', '-'], {
    cwd: root,
    input: notes,
    encoding: 'utf8',
    env: { ...process.env, GH_PROMPT_DISABLED: '1' },
  });
  if (run.status === 0) return `Made a GitHub release. ${outsideText(run.stdout)}`.trim();
  if (errorCode(run.error) === 'ENOENT') return repository ? 'No GitHub release was made: gh is not installed.' : '';
  const cause = outsideText(run.stderr || causeOf(run.error ?? `exit ${run.status}`));
  if (!repository) return `No GitHub release was made: ${cause}`;
  const retry = ['gh', ...args, '--generate-notes'].map(shellWord).join(' ');
  throw new UserError(`${tag} is tagged and pushed, but gh made no GitHub release: ${cause}\nTo finish: ${retry}`);
}
