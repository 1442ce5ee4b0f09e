// The export's folder. A manifest there records what the export wrote, and only those bytes are ever replaced or removed.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { ancestorsOf, isInside } from '../base/locations.ts';
import { exists, isEmptyFolder } from '../base/write.ts';
import { readTextFile } from '../source/encoding.ts';
import type { FileEntry } from './contents.ts';
import { isWithin } from './export-select.ts';
import { allOrNothing } from './steps.ts';

export const MANIFEST = 'export-manifest.txt';
const HEADER = '# Export manifest, version 1. Each line: a checksum, how the install scripts treat the file, its path.';

/** `seed` is installed only where the file is missing; `repo` is not installed. */
export type Handling = 'copy' | 'merge' | 'seed' | 'repo';

export interface ExportedFile extends FileEntry {
  handling: Handling;
}

export interface Change {
  /** `keep` leaves the user's own edit; a `conflict` stops the export. */
  action: 'add' | 'update' | 'remove' | 'keep' | 'conflict';
  path: string;
  note?: string;
}

export interface DestinationPlan {
  changes: Change[];
  manifest: FileEntry;
}

export class Destination {
  readonly folder: string;
  /** Checksums by path, as last written. */
  private readonly written: Map<string, string>;

  private constructor(folder: string, written: Map<string, string>) {
    this.folder = folder;
    this.written = written;
  }

  /** `folder` is a real path, and need not exist. */
  static async open(folder: string): Promise<Destination> {
    if (exists(folder) && !fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
      throw new UserError(`${folder} is not a folder. Give --to a folder, or a name that is free.`);
    }
    return new Destination(folder, await readManifest(path.join(folder, MANIFEST)));
  }

  get isEmpty(): boolean {
    return this.written.size === 0;
  }

  /** Whether the name is unused, or holds what the export last wrote there. */
  isOurs(file: string): boolean {
    const place = path.join(this.folder, file);
    return !exists(place) || (this.written.has(file) && this.checksumAt(file) === this.written.get(file));
  }

  /** `resident` paths are originals that the source links to, so they stay even if an earlier export wrote them. */
  plan(files: readonly ExportedFile[], resident: readonly string[]): DestinationPlan {
    const isResident = (file: string): boolean => resident.some((place) => place === '' || isWithin(place, file));
    const exported = new Set(files.map((file) => file.path));
    const dropped = [...this.written.keys()].filter(
      (file) => !exported.has(file) && !isResident(file) && exists(path.join(this.folder, file)),
    );
    const removed = new Set(dropped.filter((file) => this.isOurs(file)));
    const changes = dropped.map((file): Change => {
      if (removed.has(file)) return { action: 'remove', path: file };
      return { action: 'keep', path: file, note: 'no longer exported, but edited there, so it is yours now' };
    });

    const lines = [HEADER];
    for (const file of files) {
      const change = this.changeFor(file, removed);
      if (change) changes.push(change);
      // A file of the user's that happens to have the right bytes stays theirs.
      const isOwned = change !== undefined || this.written.has(file.path);
      lines.push(`${isOwned ? checksumOf(file.bytes) : '-'} ${file.handling} ${file.path}`);
    }
    const bytes = Buffer.from(`${lines.join('\n')}\n`);
    return { changes, manifest: { type: 'file', path: MANIFEST, bytes, mode: 0o644 } };
  }

  async apply(files: readonly ExportedFile[], { changes, manifest }: DestinationPlan): Promise<void> {
    const pathsOf = (...actions: Change['action'][]): Set<string> =>
      new Set(changes.filter(({ action }) => actions.includes(action)).map((change) => change.path));
    const changed = pathsOf('add', 'update');
    await allOrNothing((steps) => {
      for (const file of pathsOf('remove')) {
        steps.remove(path.join(this.folder, file));
        this.removeEmptyFoldersAbove(file);
      }
      for (const file of [...files.filter((file) => changed.has(file.path)), manifest]) {
        steps.write(path.join(this.folder, file.path), file.bytes, file.mode);
      }
    });
  }

  private changeFor(file: ExportedFile, removed: ReadonlySet<string>): Change | undefined {
    const change = (action: Change['action'], note?: string): Change => ({ action, path: file.path, note });
    const obstacle = this.obstacleAbove(file.path);
    if (obstacle) return removed.has(obstacle) ? change('add') : change('conflict', `${obstacle} is a link or a file`);
    const place = path.join(this.folder, file.path);
    if (!exists(place) || this.willBeEmptied(file.path, removed)) return change('add');

    const wanted = checksumOf(file.bytes);
    const isCurrent = this.checksumAt(file.path) === wanted;
    if (this.isOurs(file.path)) {
      const hasMode = process.platform === 'win32' || (fs.statSync(place).mode & 0o100) === (file.mode & 0o100);
      return isCurrent && hasMode ? undefined : change('update');
    }
    if (isCurrent) return undefined;
    if (!this.written.has(file.path)) return change('conflict', 'it is there already, and no export wrote it');
    if (this.written.get(file.path) === wanted) return change('keep', 'edited there, and your edit was not scanned');
    return change('conflict', 'changed both there and in the source');
  }

  /** Undefined for anything but a regular file that is reached without a link. */
  private checksumAt(file: string): string | undefined {
    const place = path.join(this.folder, file);
    if (this.obstacleAbove(file) || !exists(place) || !fs.lstatSync(place).isFile()) return undefined;
    return checksumOf(fs.readFileSync(place));
  }

  private obstacleAbove(file: string): string | undefined {
    const segments = file.split('/');
    return segments
      .slice(0, -1)
      .map((_, at) => segments.slice(0, at + 1).join('/'))
      .find((folder) => {
        const place = path.join(this.folder, folder);
        return exists(place) && !fs.lstatSync(place).isDirectory();
      });
  }

  private willBeEmptied(file: string, removed: ReadonlySet<string>): boolean {
    const place = path.join(this.folder, file);
    if (removed.has(file) || !fs.lstatSync(place).isDirectory()) return removed.has(file);
    const names = fs.readdirSync(place);
    return names.length > 0 && names.every((name) => this.willBeEmptied(`${file}/${name}`, removed));
  }

  private removeEmptyFoldersAbove(file: string): void {
    for (const folder of ancestorsOf(path.dirname(path.join(this.folder, file)))) {
      if (isInside(folder, this.folder) || !isEmptyFolder(folder)) return;
      fs.rmdirSync(folder);
    }
  }
}

function checksumOf(bytes: Buffer): string {
  return `sha256:${createHash('sha256').update(bytes).digest('hex')}`;
}

async function readManifest(file: string): Promise<Map<string, string>> {
  if (!exists(file)) return new Map();
  const refuse = (cause: string): UserError =>
    new UserError(`${file} ${cause}. Restore it, or export into an empty folder.`);
  if (!fs.lstatSync(file).isFile()) throw refuse('is not a regular file');
  const [header = '', ...lines] = (await readTextFile(file)).split(/\r\n?|\n/);
  const version = /^# Export manifest, version (\d+)\./.exec(header)?.[1];
  if (version !== '1') throw refuse(version ? 'was written by a later release' : "is not an export's manifest");

  const written = new Map<string, string>();
  for (const [index, line] of lines.entries()) {
    if (!line.trim()) continue;
    const [, checksum, listed] = /^(-|sha256:[\da-f]{64}) (?:copy|merge|seed|repo) (.+)$/s.exec(line) ?? [];
    if (!checksum || !listed) throw refuse(`is damaged in line ${index + 2}`);
    if (listed.split(/[\\/]/).some((segment) => /^(?:|\.|\.\.|\.git|[a-z]:)$/i.test(segment))) {
      throw refuse(`names a path outside the export in line ${index + 2}`);
    }
    if (checksum !== '-') written.set(listed, checksum);
  }
  return written;
}
