// The one writer. A reader, or a crash, sees the old bytes or the new ones and never a part of either.
import fs from 'node:fs';
import path from 'node:path';
import { causeOf, errorCode, UserError } from './errors.ts';
import { isInside } from './locations.ts';

type Data = string | Uint8Array;

export type TreeEntry =
  { type: 'file'; path: string; bytes: Data; mode?: number } | { type: 'link'; path: string; target: string };

const MAX_LINK_HOPS = 40;

/** Makes the folders, keeps an existing file's mode unless `mode` is given, and writes through a link to its target. */
export function writeFileAtomic(file: string, data: Data, { mode }: { mode?: number } = {}): void {
  explained(file, () => {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    // A device or pipe, such as /dev/null, must be written to and never replaced.
    if (existing && !existing.isFile()) return fs.writeFileSync(file, data);
    if (existing) fs.accessSync(file, fs.constants.W_OK);
    const target = followLinks(file);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    replaceWith(target, (draft) => {
      writeDurably(draft, data, mode ?? existing?.mode);
      if (existing) keepOwner(draft, existing);
    });
  });
}

/** Points a link at a new target in one step. */
export function writeLinkAtomic(link: string, target: string): void {
  explained(link, () => replaceWith(link, (draft) => fs.symlinkSync(target, draft)));
}

export function writeNewFile(file: string, data: Data): void {
  refuseExisting(file);
  explained(file, () =>
    insideNewFolders(path.dirname(file), () =>
      withDraft(file, (draft) => {
        writeDurably(draft, data);
        claimName(draft, file);
      }),
    ),
  );
}

/** Writes all of the entries or none. The folder must be missing or empty. */
export function writeNewTree(folder: string, entries: readonly TreeEntry[]): void {
  const target = path.resolve(folder);
  if (!isEmptyFolder(target)) refuseExisting(folder);
  explained(folder, () =>
    insideNewFolders(path.dirname(target), () =>
      replaceWith(target, (draft) => {
        fs.mkdirSync(draft);
        for (const entry of entries) writeEntry(draft, entry);
      }),
    ),
  );
}

/** Copies a file to `NAME.bak`, or to the first free `NAME.bak.N`, and returns that path. */
export function backUp(file: string): string {
  for (let attempt = 1; ; attempt++) {
    const copy = attempt === 1 ? `${file}.bak` : `${file}.bak.${attempt}`;
    if (exists(copy)) continue;
    explained(copy, () => fs.copyFileSync(file, copy, fs.constants.COPYFILE_EXCL));
    return copy;
  }
}

/** Whether the name is taken, by a dangling link too. */
export function exists(file: string): boolean {
  try {
    fs.lstatSync(file);
    return true;
  } catch {
    return false;
  }
}

export function isEmptyFolder(folder: string): boolean {
  return exists(folder) && fs.lstatSync(folder).isDirectory() && fs.readdirSync(folder).length === 0;
}

/** Where a process prepares a file. The name is predictable, so that what a killed run left can be removed. */
export function draftOf(file: string, pid: number = process.pid): string {
  return path.join(path.dirname(file), `.gbd-${pid}.tmp`);
}

function writeEntry(root: string, entry: TreeEntry): void {
  const file = path.join(root, entry.path);
  const parent = path.dirname(file);
  if (file === root || !isInside(root, file) || passesThroughLink(root, parent)) {
    throw new UserError(`Cannot write ${JSON.stringify(entry.path)}: it leads out of its folder.`);
  }
  fs.mkdirSync(parent, { recursive: true });
  if (entry.type === 'link') {
    fs.symlinkSync(entry.target, file);
    return;
  }
  fs.writeFileSync(file, entry.bytes, { flag: 'wx' });
  if (entry.mode !== undefined) fs.chmodSync(file, entry.mode & 0o777);
}

function passesThroughLink(root: string, folder: string): boolean {
  if (folder === root) return false;
  return (exists(folder) && fs.lstatSync(folder).isSymbolicLink()) || passesThroughLink(root, path.dirname(folder));
}

function writeDurably(file: string, data: Data, mode?: number): void {
  const handle = fs.openSync(file, 'wx', mode === undefined ? 0o666 : 0o600);
  try {
    fs.writeFileSync(handle, data);
    if (mode !== undefined) fs.fchmodSync(handle, mode & 0o7777);
    fs.fsyncSync(handle);
  } finally {
    fs.closeSync(handle);
  }
}

function keepOwner(draft: string, { uid, gid }: fs.Stats): void {
  const made = fs.statSync(draft);
  if (made.uid === uid && made.gid === gid) return;
  try {
    fs.chownSync(draft, uid, gid);
  } catch {
    // Only root may give a file away; for anyone else it becomes their own, as with any editor.
  }
}

/** A hard link fails when the name is taken, where a rename would overwrite. */
function claimName(draft: string, file: string): void {
  try {
    fs.linkSync(draft, file);
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw error;
    fs.copyFileSync(draft, file, fs.constants.COPYFILE_EXCL);
  }
}

function replaceWith(file: string, prepare: (draft: string) => void): void {
  withDraft(file, (draft) => {
    prepare(draft);
    fs.renameSync(draft, file);
  });
}

function withDraft(file: string, work: (draft: string) => void): void {
  const draft = draftOf(file);
  fs.rmSync(draft, { recursive: true, force: true });
  try {
    work(draft);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

/** Makes the folder for `work`, and takes back the folders that it made if the work fails. */
function insideNewFolders(folder: string, work: () => void): void {
  const first = fs.mkdirSync(path.resolve(folder), { recursive: true });
  try {
    work();
  } catch (error) {
    for (let at = path.resolve(folder); first && isInside(first, at) && isEmptyFolder(at); at = path.dirname(at)) {
      fs.rmdirSync(at);
    }
    throw error;
  }
}

/** Unlike `realpath`, this also finds the target of a dangling link. */
function followLinks(file: string): string {
  let at = path.resolve(file);
  for (let hop = 0; hop < MAX_LINK_HOPS && exists(at) && fs.lstatSync(at).isSymbolicLink(); hop++) {
    at = path.resolve(fs.realpathSync(path.dirname(at)), fs.readlinkSync(at));
  }
  return at;
}

function refuseExisting(file: string): void {
  if (exists(file)) throw new UserError(`${file} already exists. Choose a new name, or remove it first.`);
}

function explained(file: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`Cannot write ${file}: ${causeOf(error)}.`);
  }
}
