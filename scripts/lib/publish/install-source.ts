// Reads the source of an install into memory. Nothing is checked out or unpacked on disk, so nothing in it can run.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { causeOf, EXIT, UserError } from '../base/errors.ts';
import { git } from '../base/git.ts';
import { printable, printableLines } from '../report/terminal.ts';
import { SKILL_FILES, skillFolderOf } from '../skill/find.ts';
import { unpackArchive } from '../source/archive.ts';
import type { Entry } from '../source/document.ts';
import { treeEntries } from '../source/git-sources.ts';
import { collectEntries } from '../source/walk.ts';
import { junkReason } from './contents.ts';

export interface SourceOptions {
  ref?: string;
  path?: string;
}

export interface Fetched {
  /** The source in words, without credentials. */
  label: string;
  /** What to call a skill at the root that has no name of its own. */
  name: string;
  entries: Entry[];
  /** What the skill may miss: submodules, and the files that git ignores in a folder. */
  leftOut: { path: string; reason: string }[];
  /** The folder among the entries in which to look for skills; `.` is the root. */
  within: string;
}

interface Remote extends SourceOptions {
  url: string;
}

const ARCHIVE = /\.(?:zip|skill|tar|tgz|tar\.gz)$/i;
const GIT_URL = /^(?:https?|ssh|git|file):\/\/(?!-)|^\w[\w.-]*@\w[\w.-]*:(?![-:])/;
const GITHUB_PAGE = /^(https:\/\/(?:[^/]*@)?github\.com\/[^/]+\/[^/]+)\/(?:tree|blob)\/([^/]+)(?:\/(.*))?$/;
const SHORTHAND = /^([A-Za-z\d][A-Za-z\d-]*\/(?!\.\.?(?:[/@#]|$))[\w.-]+)(?:\/([^@#]*))?(?:[@#](.+))?$/;

export async function fetchSource(source: string, options: SourceOptions): Promise<Fetched> {
  const local = fs.existsSync(source) ? fs.statSync(source) : undefined;
  if (local?.isFile() && !SKILL_FILES.includes(path.basename(source))) {
    if (options.ref !== undefined) throw new UserError('--ref is for a git repository, and this source is a file.');
    return readArchive(source, folderWithin(options.path));
  }
  if (local && options.ref === undefined && !isBareRepository(source)) {
    return readFolder(skillFolderOf(source), folderWithin(options.path));
  }
  const remote = local ? { url: path.resolve(source) } : parseRemote(source);
  return readRemote({ url: remote.url, ref: options.ref ?? remote.ref, path: options.path ?? remote.path });
}

function parseRemote(source: string): Remote {
  if (GIT_URL.test(source)) {
    const [url = '', ref] = source.split('#');
    if (ARCHIVE.test(url)) throw new UserError('An archive is not downloaded. Save it first, and give its path.');
    const [, repository, pageRef, pagePath] = GITHUB_PAGE.exec(url) ?? [];
    return repository ? { url: repository, ref: pageRef, path: pagePath?.replaceAll('%20', ' ') } : { url, ref };
  }
  const [, repository, folder, ref] = SHORTHAND.exec(source) ?? [];
  // A mistyped local path must not be looked for on the network.
  const looksLocal = ARCHIVE.test(source) || fs.existsSync(source.split('/')[0] ?? '');
  if (!repository || looksLocal) {
    throw new UserError(
      `${withoutLogin(source)} is not a folder or archive here, nor owner/repo or a git URL (https, ssh, git, file).`,
    );
  }
  return { url: `https://github.com/${repository.replace(/\.git$/, '')}.git`, ref, path: folder };
}

async function readRemote({ url, ref = 'HEAD', path: folder }: Remote): Promise<Fetched> {
  // What git would take for an option, a refspec or a revision expression.
  if (/^[-+]|^$|[\s:~^?*[\\\p{Cc}]|\.\.|@\{/u.test(ref)) {
    throw new UserError(`"${printable(ref)}" is not the name of a branch, tag or commit.`);
  }
  const within = folderWithin(folder);
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'gbd-install-'));
  try {
    const commit = fetchCommit(scratch, url, ref);
    const entries = await treeEntries(scratch, commit);
    const listing = git(scratch, ['--git-dir=.', 'ls-tree', '-rz', commit]).split('\0');
    const leftOut = listing
      .filter((line) => line.startsWith('160000 '))
      .map((line) => ({ path: line.slice(line.indexOf('\t') + 1), reason: 'a submodule, which is not fetched' }));
    const name = path.basename(url.replace(/\/?(?:\.git)?\/?$/, '').replace(/^.*:/, ''));
    return {
      label: `${withoutLogin(url)} at ${commit.slice(0, 12)}`,
      name,
      entries: checked(entries),
      leftOut,
      within,
    };
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** Into a bare repository: with no work tree there are no filters, and with no template no hooks. */
function fetchCommit(scratch: string, url: string, ref: string): string {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, GIT_COMMON_DIR, GIT_OBJECT_DIRECTORY, ...inherited } = process.env;
  const env = {
    GIT_ALLOW_PROTOCOL: 'https:http:ssh:git:file',
    GIT_TERMINAL_PROMPT: process.stdin.isTTY ? '1' : '0',
    ...inherited,
  };
  const run = (...args: string[]): string => git(scratch, args, { env });
  const fetch = (...args: string[]): string =>
    run('fetch', '--quiet', '--no-tags', '--no-recurse-submodules', '--no-auto-gc', ...args);
  try {
    run('init', '--quiet', '--bare', '--template=');
    run('config', 'core.hooksPath', path.join(scratch, 'no-hooks'));
    try {
      fetch('--depth=1', '--', url, ref);
      return run('rev-parse', '--verify', 'FETCH_HEAD^{commit}');
    } catch (error) {
      // A server gives a commit only by its full id, if at all, and the plainest servers give no shallow copy.
      if (!/^[\da-f]{4,64}$/.test(ref) && !causeOf(error).includes('shallow')) throw error;
      fetch('--', url, '+HEAD:refs/heads/default/head', '+refs/heads/*:refs/heads/*', '+refs/tags/*:refs/tags/*');
      return run('rev-parse', '--verify', `${ref === 'HEAD' ? 'default/head' : ref}^{commit}`);
    }
  } catch (error) {
    const said = printableLines(causeOf(error).replace(`failed in ${scratch}`, 'failed'));
    const cause = said.replaceAll(url, withoutLogin(url)).replace(/(?<=:\/\/)[^\s/]*@/g, '');
    throw new UserError(
      `Cannot fetch ${ref} of ${withoutLogin(url)}. Check the address, the ref and your access.\n${cause}`,
    );
  }
}

async function readArchive(file: string, within: string): Promise<Fetched> {
  const entries = checked(await unpackArchive(path.basename(file), fs.readFileSync(file)));
  // A forge's download wraps the repository in one folder, which --path need not name.
  const [wrapper, another] = new Set(entries.map((entry) => entry.path.split('/')[0]));
  const isWrapped = wrapper && !another && within !== '.' && !entries.some(({ path }) => path.startsWith(`${within}/`));
  const name = path.basename(file).replace(ARCHIVE, '');
  return { label: printable(file), name, entries, leftOut: [], within: isWrapped ? `${wrapper}/${within}` : within };
}

async function readFolder(source: string, within: string): Promise<Fetched> {
  const folder = path.resolve(source, within);
  const { entries, skipped } = await collectEntries(folder, { exclude: junkReason });
  const failure = skipped.find(({ failed }) => failed);
  if (failure) throw new UserError(`${printable(path.join(folder, failure.path))}: ${failure.reason}.`);
  const leftOut = skipped.map((item) => ({ path: item.path, reason: item.reason.replace(/:.*/, '') }));
  return { label: printable(folder), name: path.basename(folder), entries: checked(entries), leftOut, within: '.' };
}

/** With plain relative paths, and without junk. A path that could land elsewhere condemns the whole source. */
function checked(entries: readonly Entry[]): Entry[] {
  return entries.flatMap((entry) => {
    const segments = entry.path.split(/[\\/]/).filter((segment) => segment !== '' && segment !== '.');
    if (/^(?:[\\/]|[A-Za-z]:)|\0/.test(entry.path) || segments.includes('..')) {
      throw new UserError(`The source holds "${printable(entry.path)}", which leads outside its folder.`, EXIT.leaks);
    }
    // Git would obey the config in a `.git` folder, under any spelling that the file system takes for it.
    const isJunk = segments.some(
      (segment, at) => /^(?:\.git[. ]*|git~1)$/i.test(segment) || junkReason(segment, at < segments.length - 1),
    );
    return isJunk ? [] : [{ ...entry, path: segments.join('/') }];
  });
}

function folderWithin(given = '.'): string {
  const folder = path.posix.normalize(given.replaceAll('\\', '/').replace(/(?:^|\/)SKILL\.md$/, '')).replace(/\/$/, '');
  if (!folder || path.posix.isAbsolute(folder) || folder.split('/')[0] === '..') {
    throw new UserError(`The path "${printable(given)}" must name a folder inside the source.`);
  }
  return folder;
}

const isBareRepository = (folder: string): boolean =>
  ['HEAD', 'objects', 'refs'].every((name) => fs.existsSync(path.join(folder, name)));

const withoutLogin = (url: string): string =>
  printable(url.replace(/(?<=:\/\/).*@|^[^/:]*:[^/]*@/s, '').replace(/\?.*/s, ''));
