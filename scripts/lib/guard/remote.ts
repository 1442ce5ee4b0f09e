// What is known about the other end of a push: whether it is private, and which commits it already has.
import { type ChildProcess, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { git, gitArguments, gitEnvironment, linesOf, tryGit } from '../base/git.ts';
import { NAME } from '../base/locations.ts';
import { listOf } from '../base/text.ts';

export interface Remote {
  /** A configured remote's name, or else the URL again. */
  name: string;
  /** Where the push goes. */
  url: string;
  /** False for an address that no one has approved a connection to. */
  mayAsk: boolean;
}

/** One ref that a push creates or moves. */
export interface RefUpdate {
  oid: string;
  remoteRef: string;
  /** Where the remote's ref stands now. Missing for a new ref, and where that is not known. */
  remoteOid?: string;
}

const PRIVATE_KEY = `${NAME}.private`;
const ASK_TIMEOUT_MS = 10_000;

/** The work tree's root, or the folder of a bare repository. */
export function repositoryRoot(place: string): string {
  const root = tryGit(place, ['rev-parse', '--show-toplevel']) ?? tryGit(place, ['rev-parse', '--absolute-git-dir']);
  if (root) return path.resolve(root);
  // Throws where git is missing, which is another cause.
  git(os.tmpdir(), ['version']);
  if (!fs.existsSync(place)) throw new UserError(`${place} does not exist.`);
  throw new UserError(`${path.resolve(place)} is not in a git repository, or git refuses to open it.`);
}

export const remoteNames = (repo: string): string[] => linesOf(git(repo, ['remote']));

export const currentBranch = (repo: string): string | undefined =>
  tryGit(repo, ['symbolic-ref', '--quiet', 'HEAD'])?.replace('refs/heads/', '');

/** The remote that a bare `git push` goes to. `setting` reads one key of the git config. */
export function defaultRemote(
  names: readonly string[],
  branch: string | undefined,
  setting: (key: string) => string | undefined,
): string {
  const ofBranch = (key: string): string | undefined => branch && setting(`branch.${branch}.${key}`);
  const only = names.length === 1 ? names[0] : undefined;
  return ofBranch('pushRemote') ?? setting('remote.pushDefault') ?? ofBranch('remote') ?? only ?? 'origin';
}

/** A remote can push to several places. An unknown name is a URL, as it is to git. */
export function pushTargets(repo: string, name: string): Remote[] {
  const urls = linesOf(tryGit(repo, ['remote', 'get-url', '--push', '--all', '--', name]));
  if (urls.length > 0) return urls.map((url) => ({ name, url, mayAsk: true }));
  return [{ name, url: name, mayAsk: localFolder(repo, name) !== undefined }];
}

/** A URL can carry a token. */
export const withoutLogin = (text: string): string => text.replace(/(?<=:\/\/)[^/\s]*@/g, '');

function localFolder(repo: string, url: string): string | undefined {
  const location = url.replace(/^file:\/\//, '');
  // To git, a colon before the first slash names a host or a transport, unless it follows a drive letter.
  if (/^[^/]*:/.test(location) && !path.isAbsolute(location)) return undefined;
  const folder = path.resolve(repo, location);
  return fs.existsSync(folder) ? fs.realpathSync(folder) : undefined;
}

/** The same place under any of its usual spellings. */
function addressOf(repo: string, url: string): string {
  const folder = localFolder(repo, url);
  if (folder) return folder;
  const hostAndPath = url.includes('://')
    ? withoutLogin(url).replace(/^[\w+.-]+:\/\//, '')
    : url.replace(/^(?:[^@/]+@)?([^:/]+):\/?/, '$1/');
  return hostAndPath.replace(/(?:\.git)?\/?$/, '');
}

const privateAddresses = (repo: string): string[] => linesOf(tryGit(repo, ['config', '--get-all', PRIVATE_KEY]));

/** The mark is on the address, so a remote that is pointed elsewhere counts as public again. */
export function isPrivate(repo: string, remote: Remote): boolean {
  const address = addressOf(repo, remote.url);
  return privateAddresses(repo).some((marked) => addressOf(repo, marked) === address);
}

export function configuredTargets(repo: string, name: string): Remote[] {
  const names = remoteNames(repo);
  if (names.includes(name)) return pushTargets(repo, name);
  const choices = names.length > 0 ? `It has ${listOf(names)}.` : 'Add one with "git remote add".';
  throw new UserError(`${repo} has no remote named ${withoutLogin(name)}. ${choices}`);
}

export function markRemote(repo: string, remote: Remote, visibility: 'private' | 'public'): void {
  const address = addressOf(repo, remote.url);
  if (visibility === 'private') {
    git(repo, ['config', '--local', '--add', PRIVATE_KEY, address]);
    return;
  }
  for (const marked of privateAddresses(repo).filter((other) => addressOf(repo, other) === address)) {
    tryGit(repo, ['config', '--local', '--fixed-value', '--unset-all', PRIVATE_KEY, marked]);
  }
  if (isPrivate(repo, remote)) {
    throw new UserError(
      `${remote.name} is marked private outside this repository. See: git config --show-origin --get-all ${PRIVATE_KEY}`,
    );
  }
}

/** Runs a git command that talks to the remote, with no terminal to prompt on. A failure has no `answer`. */
function ask(repo: string, args: readonly string[]): Promise<{ answer?: string; complaint: string }> {
  const neverPrompt = { GIT_TERMINAL_PROMPT: '0', SSH_ASKPASS_REQUIRE: 'never', GCM_INTERACTIVE: 'never' };
  const child = spawn('git', gitArguments(repo, args), {
    env: { ...gitEnvironment(), ...neverPrompt, GIT_ASKPASS: '', LC_ALL: 'C' },
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: process.platform !== 'win32',
  });
  let answer = '';
  let complaint = '';
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    answer += text;
  });
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    complaint += text;
  });
  // The pipes are closed too, since a transport that hangs, or an SSH master that stays, holds them open.
  const timer = setTimeout(() => {
    stop(child);
    child.stdout.destroy();
    child.stderr.destroy();
  }, ASK_TIMEOUT_MS);
  child.on('exit', (status) => status === 0 && child.stderr.destroy());
  return new Promise((resolve) => {
    const finish = (status: unknown): void => {
      clearTimeout(timer);
      resolve({ answer: status === 0 ? answer : undefined, complaint });
    };
    child.on('error', finish).on('close', finish);
  });
}

/** Ends git and the transport that it started, which share a process group everywhere but on Windows. */
function stop(child: ChildProcess): void {
  try {
    process.kill(-(child.pid as number));
  } catch {
    child.kill();
  }
}

function refsIn(listing: string | undefined): Map<string, string> {
  return new Map(linesOf(listing).map((line) => line.split('\t').reverse() as [string, string]));
}

/** What the last fetch saw, under the remote's own ref names. It says nothing about a `pushurl` that leads elsewhere. */
export function trackedRefs(repo: string, remote: Remote): Map<string, string> {
  const fetchesFromThere = (name: string): boolean =>
    addressOf(repo, git(repo, ['remote', 'get-url', '--', name])) === addressOf(repo, remote.url);
  const refs = new Map<string, string>();
  for (const name of remoteNames(repo).filter(fetchesFromThere)) {
    const prefix = `refs/remotes/${name}/`;
    const listing = git(repo, ['for-each-ref', '--format=%(objectname)%09%(refname)', prefix]);
    for (const [ref, oid] of refsIn(listing)) refs.set(`refs/heads/${ref.slice(prefix.length)}`, oid);
  }
  refs.delete('refs/heads/HEAD');
  return refs;
}

/** The ids that name an object in this repository. */
function presentHere(repo: string, oids: readonly string[]): string[] {
  if (oids.length === 0) return [];
  const answers = linesOf(git(repo, ['cat-file', '--batch-check=%(objectname)'], { input: `${oids.join('\n')}\n` }));
  return answers.filter((answer) => !answer.endsWith(' missing'));
}

/** `git rev-list` for `tips` without `held`, which can be too many for a command line. */
export function revList(repo: string, flags: string[], tips: readonly string[], held: readonly string[]): string[] {
  const input = `${[...tips, ...held.map((oid) => `^${oid}`)].join('\n')}\n`;
  return linesOf(git(repo, ['--no-replace-objects', 'rev-list', ...flags, '--stdin'], { input }));
}

export interface Holdings {
  /** Objects here that the remote has, with all their history. */
  oids: string[];
  /** The names of its refs, as far as they are known. */
  refs: Set<string>;
}

/**
 * What the remote already has. Remote-tracking refs outlive a deleted branch and a changed URL, so wherever the answer
 * would rest on them, the remote is asked for its refs. They serve only when it does not answer.
 */
export async function holdingsOf(repo: string, remote: Remote, updates: readonly RefUpdate[]): Promise<Holdings> {
  const told = new Map(updates.flatMap(({ remoteRef, remoteOid }) => (remoteOid ? [[remoteRef, remoteOid]] : [])));
  const certain = presentHere(repo, [...told.values()]);
  const tracked = trackedRefs(repo, remote);
  if (certain.length === updates.length && !localFolder(repo, remote.url)) {
    const tips = updates.map((update) => update.oid);
    const countWithout = (held: string[]): string | undefined => revList(repo, ['--count'], tips, held)[0];
    if (countWithout(certain) === countWithout([...certain, ...tracked.values()])) {
      return { oids: certain, refs: new Set(told.keys()) };
    }
  }
  const listing = remote.mayAsk ? (await ask(repo, ['ls-remote', '--', remote.url])).answer : undefined;
  if (listing === undefined) {
    return { oids: [...certain, ...tracked.values()], refs: new Set([...told.keys(), ...tracked.keys()]) };
  }
  const actual = refsIn(listing);
  const present = new Set(presentHere(repo, [...actual.values()]));
  const movedOn = [...tracked].filter(([ref]) => actual.has(ref) && !present.has(actual.get(ref) as string));
  const shared = await sharedHistory(repo, remote, [...new Map(movedOn).values()]);
  return { oids: [...certain, ...present, ...shared], refs: new Set(actual.keys()) };
}

/** A branch that has moved on since the last fetch has usually kept its history, but it may be another one entirely. */
async function sharedHistory(repo: string, remote: Remote, lastSeen: string[]): Promise<string[]> {
  if (lastSeen.length === 0) return [];
  const tips = lastSeen.map((oid) => `--negotiation-tip=${oid}`);
  const negotiation = ['fetch', '--negotiate-only', '--no-recurse-submodules', ...tips, '--', remote.url];
  const { answer, complaint } = await ask(repo, negotiation);
  if (answer !== undefined) return presentHere(repo, linesOf(answer));
  // Git fails with these words when it runs out of commits to offer. Any other failure is a server that cannot say.
  return complaint.includes("expected 'acknowledgments'") ? [] : lastSeen;
}
