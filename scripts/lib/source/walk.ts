// The one walker. It never follows a link that it meets, and never opens what is not a regular file.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { causeOf, UserError } from '../base/errors.ts';
import { gitBytes, tryGit } from '../base/git.ts';
import { findUpwards } from '../base/locations.ts';
import type { Entry, Field, Skipped } from './document.ts';
import { decodeLoosely } from './encoding.ts';
import { LIMITS, TOO_LARGE } from './limits.ts';

export interface WalkOptions {
  /** False also reads git-ignored files and installed packages. */
  ignore?: boolean;
  /** The reason to leave a path out, if there is one. */
  exclude?: (path: string, isFolder: boolean) => string | undefined;
}

interface Folder {
  type: 'folder';
  path: string;
}

/** `isRecoded` is set where the stored name is not UTF-8, so that `path` does not open the file. */
export type Found = (Entry & { isRecoded?: boolean }) | Folder | Skipped;

/** What a format's reader gives. Paths are relative to the file that it reads; '' is that file itself. */
export type Piece = Field | Found;

/** Bytes, where a name on the way is not UTF-8. */
type Location = string | Buffer;
type Kind = Pick<fs.Dirent, 'isFile' | 'isDirectory' | 'isSymbolicLink'>;

interface Child {
  name: string;
  location: Location;
  kind: Kind;
}

/** What package managers leave in a `node_modules` that they filled. */
const INSTALLER_MARKS = ['.package-lock.json', '.modules.yaml', '.yarn-integrity', '.yarn-state.yml'];

export const leftOut = (file: string, reason: string): Skipped => ({
  type: 'skipped',
  path: file,
  reason,
  failed: false,
});
export const notRead = (file: string, reason: string): Skipped => ({ ...leftOut(file, reason), failed: true });
const join = (folder: string, name: string): string => (folder ? `${folder}/${name}` : name);

/** A target that is a link is followed, since the user named it. One that leads nowhere is read as a link. */
export function realTarget(target: string): string {
  try {
    fs.lstatSync(target);
    if (fs.existsSync(target)) return fs.realpathSync(target);
    return path.join(fs.realpathSync(path.dirname(target)), path.basename(target));
  } catch (error) {
    throw new UserError(`cannot read ${target}: ${causeOf(error)}. Check the path.`);
  }
}

/** The real folder that a target's paths are relative to: itself, or a file's parent. */
export function rootOf(target: string): string {
  const real = realTarget(target);
  return fs.lstatSync(real, { throwIfNoEntry: false })?.isDirectory() ? real : path.dirname(real);
}

/** A hook's variables name its own repository, which need not be the one being walked. */
function ownRepositoryOnly(): { env: NodeJS.ProcessEnv } {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, GIT_COMMON_DIR, ...env } = process.env;
  return { env };
}

/** The untracked paths that git ignores under a folder, each after `prefix`. If git cannot say, all is read. */
function ignoredPaths(folder: string, prefix: string): Set<string> {
  const listing = ['ls-files', '-z', '-t', '--cached', '--others', '--ignored', '--exclude-standard', '--directory'];
  let lines: string[];
  try {
    lines = decodeLoosely(gitBytes(folder, listing, ownRepositoryOnly()))
      .split('\0')
      .slice(0, -1);
  } catch {
    return new Set();
  }
  const untracked = lines.filter((line) => line.startsWith('?')).map((line) => line.slice(2).replace(/\/$/, ''));
  // An ignored folder is listed as itself, unless it also holds tracked files.
  const mayBeIgnored = untracked.length > 0 && untracked.length < lines.length && !holdsRepository(folder);
  const isIgnored =
    (lines.length === 1 && untracked[0] === '.') ||
    (mayBeIgnored && tryGit(folder, ['check-ignore', '--no-index', folder], ownRepositoryOnly()) !== undefined);
  return new Set(isIgnored ? [] : untracked.map((name) => join(prefix, name)));
}

const holdsRepository = (folder: string): boolean => fs.existsSync(path.join(folder, '.git'));

function isInstalledPackages({ name, location }: Child): boolean {
  if (name !== 'node_modules' || typeof location !== 'string') return false;
  if (!INSTALLER_MARKS.some((mark) => fs.existsSync(path.join(location, mark)))) return false;
  return !findUpwards(location, '.git') || !tryGit(location, ['ls-files'], ownRepositoryOnly());
}

function childrenOf(folder: Location): Child[] {
  if (typeof folder === 'string') {
    const kinds = fs.readdirSync(folder, { withFileTypes: true });
    if (!kinds.some(({ name }) => name.includes('\ufffd'))) {
      return kinds.map((kind) => ({ name: kind.name, location: folder + path.sep + kind.name, kind }));
    }
  }
  return fs.readdirSync(folder, 'buffer').map((name) => {
    const bytes = Buffer.concat([Buffer.from(folder), Buffer.from(path.sep), name]);
    return { name: decodeLoosely(name), location: isUtf8(bytes) ? bytes.toString() : bytes, kind: fs.lstatSync(bytes) };
  });
}

function readFile(location: Location, file: string): Entry | Skipped {
  // Not blocking, in case a pipe took the file's place since it was listed.
  const descriptor = fs.openSync(location, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
  try {
    const { size, mode } = fs.fstatSync(descriptor);
    if (size > LIMITS.fileBytes) return notRead(file, TOO_LARGE);
    const bytes = Buffer.allocUnsafe(size);
    let filled = 0;
    while (filled < size) {
      const count = fs.readSync(descriptor, bytes, filled, size - filled, null);
      if (count === 0) break;
      filled += count;
    }
    return { type: 'file', path: file, bytes: filled < size ? bytes.subarray(0, filled) : bytes, mode: mode & 0o777 };
  } finally {
    fs.closeSync(descriptor);
  }
}

/** One file or link, or why it was not read. */
export function readEntry(location: Location, file: string, kind: Kind): Exclude<Found, Folder> {
  if (!kind.isFile() && !kind.isSymbolicLink()) return leftOut(file, 'a pipe, socket or device: it stores nothing');
  try {
    const found: Entry | Skipped = kind.isFile()
      ? readFile(location, file)
      : { type: 'link', path: file, target: decodeLoosely(fs.readlinkSync(location, 'buffer')) };
    return typeof location === 'string' || found.type === 'skipped' ? found : { ...found, isRecoded: true };
  } catch (error) {
    return notRead(file, `cannot be read: ${causeOf(error)}`);
  }
}

function* walkFolder(
  folder: Location,
  prefix: string,
  options: WalkOptions,
  inherited?: Set<string>,
): Generator<Found> {
  let children: Child[];
  try {
    children = childrenOf(folder).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    yield notRead(prefix || '.', `cannot be listed: ${causeOf(error)}`);
    return;
  }
  const ignores = options.ignore !== false;
  let ignored = inherited ?? new Set<string>();
  if (ignores && typeof folder === 'string') {
    const startsWorkTree = inherited ? children.some(({ name }) => name === '.git') : findUpwards(folder, '.git');
    if (startsWorkTree) ignored = ignoredPaths(folder, prefix);
  }

  for (const child of children) {
    const file = join(prefix, child.name);
    const isFolder = child.kind.isDirectory();
    if (child.name === '.git') {
      if (inherited && isFolder) yield leftOut(file, "a nested repository's history: scan its folder with --history");
      continue;
    }
    const reason = ignored.has(file) ? 'ignored by git: --no-ignore reads it' : options.exclude?.(file, isFolder);
    if (reason !== undefined) {
      yield leftOut(file, reason);
    } else if (!isFolder) {
      yield readEntry(child.location, file, child.kind);
    } else if (ignores && isInstalledPackages(child)) {
      yield leftOut(file, 'installed packages, not tracked by git: --no-ignore reads them');
    } else {
      yield { type: 'folder', path: file };
      yield* walkFolder(child.location, file, options, ignored);
    }
  }
}

/** Everything at a real path, in order of name, folders included. `prefix` is that path as it is to be reported. */
export function* walkFrom(real: string, prefix: string, options: WalkOptions): Generator<Found> {
  const kind = fs.lstatSync(real, { throwIfNoEntry: false });
  if (!kind || !(kind.isDirectory() || kind.isFile() || kind.isSymbolicLink())) {
    yield notRead(prefix, 'not a regular file: to scan a stream, pipe it in and give - as the path');
    return;
  }
  const reason = prefix ? options.exclude?.(prefix, kind.isDirectory()) : undefined;
  if (reason !== undefined) {
    yield leftOut(prefix, reason);
  } else if (kind.isDirectory()) {
    if (prefix) yield { type: 'folder', path: prefix };
    yield* walkFolder(real, prefix, options);
  } else {
    yield readEntry(real, prefix, kind);
  }
}

/** The files and links of a folder, or a single file, one in memory at a time. */
export async function* walk(target: string, options: WalkOptions = {}): AsyncIterable<Entry | Skipped> {
  const real = realTarget(target);
  for (const found of walkFrom(real, path.relative(rootOf(target), real), options)) {
    if (found.type !== 'folder') yield found;
  }
}

export async function collectEntries(
  target: string,
  options: WalkOptions = {},
): Promise<{ root: string; entries: Entry[]; skipped: Skipped[] }> {
  const entries: Entry[] = [];
  const skipped: Skipped[] = [];
  for await (const item of walk(target, options)) {
    if (item.type === 'skipped') skipped.push(item);
    else entries.push(item);
  }
  return { root: rootOf(target), entries, skipped };
}
