// Changes an artifact on disk so that every step can be taken back: after a failure, a kill, or on request.
import fs from 'node:fs';
import path from 'node:path';
import { causeOf, UserError } from '../base/errors.ts';
import { isInside } from '../base/locations.ts';
import { listOf } from '../base/text.ts';
import { draftOf, exists, writeFileAtomic, writeLinkAtomic } from '../base/write.ts';
import { foldersAbove } from '../source/contents.ts';
import type { Entry } from '../source/document.ts';
import { digestOf } from '../source/encoding.ts';
import { artifactStateDir, readState, writeState } from '../triage/store.ts';
import { forgetWritten } from './stand-ins.ts';

export interface Steps {
  /** New content, under the paths that hold it before any rename. */
  writes: { before: Entry; after: Entry }[];
  /** The new last segment of each path that changes. */
  renames: Map<string, string>;
}

/** `before` and `after` are a file's digests or a link's targets. A file's bytes lie at `offset` in the originals. */
interface Write {
  type: Entry['type'];
  path: string;
  before: string;
  after: string;
  mode: number;
  offset: number;
  length: number;
}

interface Journal {
  version: number;
  /** False while the artifact may be half changed, in either direction. */
  isComplete: boolean;
  pid: number;
  root: string;
  target: string;
  writes: Write[];
  renames: [file: string, name: string][];
}

/** What was taken back, and what was not, because it holds later work. */
export interface Restored {
  target: string;
  files: number;
  renames: number;
  skipped: string[];
  /** Where the versions that are not in the artifact now were saved. */
  savedIn?: string;
}

const VERSION = 1;
const JOURNALS_KEPT = 20;

const journalsDir = (root: string): string => path.join(artifactStateDir(root), 'undo');
const journalFile = (folder: string): string => path.join(folder, 'journal.json');
const originalsFile = (folder: string): string => path.join(folder, 'originals');
const namesIn = (folder: string): string[] => (fs.existsSync(folder) ? fs.readdirSync(folder) : []);
const stateOf = (entry: Entry): string => (entry.type === 'file' ? digestOf(entry.bytes) : entry.target);

/** The artifact's journals, newest first. A folder without one is from a run that died before it changed anything. */
function journalsOf(root: string): { folder: string; journal: Journal }[] {
  const folders = namesIn(journalsDir(root))
    .sort()
    .reverse()
    .map((name) => path.join(journalsDir(root), name));
  return folders.flatMap((folder) => {
    const journal = readState<Journal>(journalFile(folder), VERSION);
    return journal ? [{ folder, journal }] : [];
  });
}

/** What a path holds, to compare with a journal; null if it is missing, of another kind, or behind a link. */
function stateOnDisk(file: string, type: Entry['type']): string | null {
  if (!exists(file) || fs.realpathSync(path.dirname(file)) !== path.dirname(file)) return null;
  const stats = fs.lstatSync(file);
  if (type === 'link') return stats.isSymbolicLink() ? fs.readlinkSync(file) : null;
  return stats.isFile() ? digestOf(fs.readFileSync(file)) : null;
}

function refuseChanged(root: string, { path: file, type }: Pick<Entry, 'path' | 'type'>, expected: string): void {
  if (stateOnDisk(path.join(root, file), type) !== expected) {
    throw new UserError(`${file} changed after it was scanned. Run replace again.`);
  }
}

function refuseTaken(root: string, file: string, name: string): void {
  if (exists(path.join(root, path.dirname(file), name))) {
    throw new UserError(`${file} cannot be renamed: ${name} is already there. Choose another name with --map OLD=NEW.`);
  }
}

/** Throws if a step is sure to fail. */
export function checkPossible(root: string, { writes, renames }: Steps): void {
  const requireWritable = (file: string): void => {
    try {
      fs.accessSync(path.join(root, file), fs.constants.W_OK);
    } catch (error) {
      throw new UserError(
        `cannot change ${path.join(root, file)}: ${causeOf(error)}. Make it writable, or use --out DIR for a clean copy.`,
      );
    }
  };
  for (const { before } of writes) {
    if (before.type === 'file') requireWritable(before.path);
    requireWritable(path.dirname(before.path));
  }
  for (const [file, name] of renames) {
    requireWritable(path.dirname(file));
    refuseTaken(root, file, name);
  }
}

function startJournal(root: string, target: string, steps: Steps): { folder: string; journal: Journal } {
  const last = Math.max(0, ...namesIn(journalsDir(root)).map(Number).filter(Number.isInteger));
  const folder = path.join(journalsDir(root), String(last + 1).padStart(6, '0'));
  const originals: Buffer[] = [];
  let offset = 0;
  const writes = steps.writes.map(({ before, after }): Write => {
    const { bytes, mode } = before.type === 'file' ? before : { bytes: Buffer.alloc(0), mode: 0 };
    originals.push(bytes);
    offset += bytes.length;
    return {
      type: before.type,
      path: before.path,
      before: stateOf(before),
      after: stateOf(after),
      mode,
      offset: offset - bytes.length,
      length: bytes.length,
    };
  });
  // Deepest first, so that each rename's folder still has its old name.
  const renames = [...steps.renames].sort(([a], [b]) => b.split('/').length - a.split('/').length);
  const journal = { version: VERSION, isComplete: false, pid: process.pid, root, target, writes, renames };
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileAtomic(originalsFile(folder), Buffer.concat(originals), { mode: 0o600 });
    writeState(journalFile(folder), journal);
  } catch (error) {
    fs.rmSync(folder, { recursive: true, force: true });
    throw new UserError(`the undo journal could not be saved, so nothing was changed. ${causeOf(error)}`);
  }
  return { folder, journal };
}

/** Journals, writes, renames, then runs `confirm`. If anything throws, all of it is taken back. Hold the lock. */
export async function commit(root: string, target: string, steps: Steps, confirm: () => Promise<void>): Promise<void> {
  checkPossible(root, steps);
  const { folder, journal } = startJournal(root, target, steps);
  const done: Journal = { ...journal, writes: [], renames: [] };
  try {
    for (const [index, { after }] of steps.writes.entries()) {
      const write = journal.writes[index] as Write;
      refuseChanged(root, write, write.before);
      done.writes.push(write);
      if (after.type === 'link') writeLinkAtomic(path.join(root, write.path), after.target);
      else writeFileAtomic(path.join(root, write.path), after.bytes);
    }
    for (const [file, name] of journal.renames) {
      refuseTaken(root, file, name);
      done.renames.push([file, name]);
      fs.renameSync(path.join(root, file), path.join(root, path.dirname(file), name));
    }
    await confirm();
    writeState(journalFile(folder), { ...journal, isComplete: true });
  } catch (error) {
    throw new UserError(`${causeOf(error)}\n${rollBack(folder, done)}`);
  }
  for (const old of namesIn(journalsDir(root)).sort().slice(0, -JOURNALS_KEPT)) {
    fs.rmSync(path.join(journalsDir(root), old), { recursive: true, force: true });
  }
}

function rollBack(folder: string, journal: Journal): string {
  try {
    const { savedIn } = restore(folder, journal, 'displace');
    return `Everything was rolled back.${savedIn ? ` Files that had changed meanwhile are saved in ${savedIn}.` : ''}`;
  } catch (error) {
    return `The rollback failed too: ${causeOf(error)}\nThe originals are safe. Mend the cause, then run undo.`;
  }
}

/** Where a path is now, however many of the renames were made. */
function locate(root: string, names: ReadonlyMap<string, string>, file: string): string {
  let at = root;
  for (const old of [...foldersAbove(file), file]) {
    const name = names.get(old);
    at = path.join(at, name && exists(path.join(at, name)) ? name : path.basename(old));
  }
  return at;
}

/** The paths that hold work done since: a changed file, or a new one under an old name. */
function laterWork({ root, writes, renames }: Journal): string[] {
  const names = new Map(renames);
  const changed = writes.filter((write) => {
    const state = stateOnDisk(locate(root, names, write.path), write.type);
    return state !== write.after && state !== write.before;
  });
  const retaken = renames.filter(([file]) => {
    const now = locate(root, names, file);
    return path.basename(now) !== path.basename(file) && exists(path.join(path.dirname(now), path.basename(file)));
  });
  return [...new Set([...changed.map((write) => write.path), ...retaken.map(([file]) => file)])];
}

/**
 * Every step can be repeated, so a restore that is itself cut short can be run again. Later work is either left where
 * it is, with the original saved aside, or saved aside to make room for the original.
 */
function restore(folder: string, journal: Journal, onLaterWork: 'leave' | 'displace'): Restored {
  const { root, target, writes, renames } = journal;
  const names = new Map(renames);
  const blocked = new Set(laterWork(journal));
  const originals = fs.readFileSync(originalsFile(folder));
  const aside = path.join(artifactStateDir(root), 'set-aside', `${Date.now()}`);
  const setAside = (file: string, bytes: Buffer): void =>
    writeFileAtomic(path.join(aside, file), bytes, { mode: 0o600 });

  for (const write of writes) {
    const file = locate(root, names, write.path);
    const bytes =
      write.type === 'file' ? originals.subarray(write.offset, write.offset + write.length) : Buffer.from(write.before);
    if (write.type === 'file' && digestOf(bytes) !== write.before)
      throw new UserError(`${originalsFile(folder)} is damaged, so ${write.path} cannot be restored.`);
    const state = stateOnDisk(file, write.type);
    if (state === write.before) continue;
    if (state !== write.after) {
      const isReplaceable = onLaterWork === 'displace' && (state !== null || !exists(file));
      if (!isReplaceable) {
        setAside(write.path, bytes);
        continue;
      }
      if (state !== null) setAside(write.path, write.type === 'file' ? fs.readFileSync(file) : Buffer.from(state));
    }
    if (write.type === 'link') writeLinkAtomic(file, write.before);
    else writeFileAtomic(file, bytes, onLaterWork === 'displace' ? { mode: write.mode } : {});
  }
  for (const [file] of renames) {
    const now = locate(root, names, file);
    const original = path.join(path.dirname(now), path.basename(file));
    if (now === original || (exists(original) && onLaterWork === 'leave')) continue;
    if (exists(original)) {
      fs.cpSync(original, path.join(aside, file), { recursive: true, verbatimSymlinks: true });
      fs.rmSync(original, { recursive: true });
    }
    fs.renameSync(now, original);
  }
  // The journal goes first: originals without one are ignored, but not the other way round.
  fs.rmSync(journalFile(folder));
  fs.rmSync(folder, { recursive: true, force: true });
  const skipped = onLaterWork === 'leave' ? [...blocked] : [];
  const count = (files: string[]): number => files.filter((file) => !skipped.includes(file)).length;
  return {
    target,
    files: count(writes.map((write) => write.path)),
    renames: count([...names.keys()]),
    skipped,
    savedIn: exists(aside) ? aside : undefined,
  };
}

function takeBack({ folder, journal }: { folder: string; journal: Journal }, isPartial: boolean): Restored {
  const names = new Map(journal.renames);
  const blocked = laterWork(journal).map((file) => path.relative(journal.root, locate(journal.root, names, file)));
  if (blocked.length > 0 && !isPartial) {
    const files = blocked.length > 5 ? [...blocked.slice(0, 5), `${blocked.length - 5} more`] : blocked;
    const what = journal.isComplete ? 'the replace' : 'a replace that was cut short';
    throw new UserError(
      `${listOf(files)} changed after ${what}, and undoing would overwrite that work. Nothing was changed.\n` +
        'Run undo with --partial to take back the rest, and get the originals of these in a folder of their own.',
    );
  }
  for (const write of journal.writes) {
    const file = locate(journal.root, names, write.path);
    if (exists(path.dirname(file))) fs.rmSync(draftOf(file, journal.pid), { force: true });
  }
  writeState(journalFile(folder), { ...journal, isComplete: false, pid: process.pid });
  const restored = restore(folder, journal, 'leave');
  if (journalsOf(journal.root).length === 0) forgetWritten(journal.root);
  return restored;
}

/** Whether a run is, or was killed, in the middle of changing the artifact. */
export const isHalfChanged = (root: string): boolean => journalsOf(root).some(({ journal }) => !journal.isComplete);

/** Takes back a run that was cut short, if there is one. Hold the lock. */
export function recover(root: string): Restored | undefined {
  const unfinished = journalsOf(root).find(({ journal }) => !journal.isComplete);
  return unfinished && takeBack(unfinished, false);
}

/** Takes back the last run on `target`, on a path inside it, or on a folder around it. Hold the lock. */
export function undoLast(root: string, target: string, isPartial: boolean): Restored | undefined {
  const last = journalsOf(root).find(
    ({ journal }) => !journal.isComplete || isInside(journal.target, target) || isInside(target, journal.target),
  );
  return last && takeBack(last, isPartial);
}
