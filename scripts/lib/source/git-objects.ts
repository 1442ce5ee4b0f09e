// Git's plumbing. Only stored objects are read, so no textconv, diff driver, attribute or replacement ref can run a
// program or hide content.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { gitArguments, gitBytes, gitEnvironment, tryGit } from '../base/git.ts';
import { findUpwards, toPosix } from '../base/locations.ts';
import { lfsIdOf } from './contents.ts';
import type { Entry, Skipped } from './document.ts';
import { decodeLoosely } from './encoding.ts';
import { LIMITS, TOO_LARGE } from './limits.ts';
import { leftOut, notRead, readEntry, realTarget, rootOf } from './walk.ts';

export const MODE = { none: '000000', folder: '040000', link: '120000', submodule: '160000' } as const;

/** One path of a tree, index or diff. */
export interface Change {
  /** From the top of the repository, one character a byte, since git's names need not be UTF-8. */
  rawPath: string;
  mode: string;
  id: string;
  /** The versions that it had in each parent, under this name or an earlier one. */
  formerIds: string[];
  isNewName: boolean;
  isConflict?: boolean;
}

type GitObject = { type: string; bytes: Buffer } | { type: 'unread'; bytes?: undefined; reason: string };

const isNoObject = (id: string): boolean => /^0+$/.test(id);

/** Parses `--raw -z` output. Changes are grouped under the commit id before them, or under '' where there is none. */
export function parseChanges(output: string): Map<string, Change[]> {
  const byCommit = new Map<string, Change[]>();
  let changes: Change[] = [];
  byCommit.set('', changes);
  const fields = output.split('\0');
  for (let at = 0; at < fields.length - 1; at++) {
    const field = fields[at] as string;
    const parents = field.lastIndexOf(':') + 1;
    if (parents === 0) {
      changes = [];
      byCommit.set(field, changes);
      continue;
    }
    const words = field.slice(parents).split(' ');
    const status = words.at(-1) as string;
    // A rename lists the old path first, except in a merge.
    at += parents === 1 && /^[RC]/.test(status) ? 2 : 1;
    const change: Change = {
      rawPath: fields[at] as string,
      mode: words[parents] as string,
      id: words[2 * parents + 1] as string,
      formerIds: words.slice(parents + 1, 2 * parents + 1).filter((id) => !isNoObject(id)),
      isNewName: !/[MTU]/.test(status),
      isConflict: status === 'U',
    };
    if (change.mode !== MODE.none || change.isConflict) changes.push(change);
  }
  return byCommit;
}

/** A repository, seen from one folder or file in it. Call `close` once its objects have been read. */
export class Repository {
  /** The real folder that reported paths are relative to. */
  readonly root: string;
  readonly top: string;
  /** Whether the target is the whole repository. */
  readonly isWhole: boolean;
  private readonly prefix: string;
  private readonly onlyFile: string | undefined;
  private readonly commonDir: string;
  private env: NodeJS.ProcessEnv = { ...process.env, GIT_NO_REPLACE_OBJECTS: '1' };
  private batch?: { child: ChildProcessWithoutNullStreams; chunks: AsyncIterator<Buffer>; complaint: string };
  private pending: Buffer = Buffer.alloc(0);

  constructor(target: string) {
    this.root = rootOf(target);
    // A hook in a linked work tree gets GIT_DIR alone, which would make git take any folder for the top.
    if (!this.env.GIT_WORK_TREE && findUpwards(this.root, '.git')) delete this.env.GIT_DIR;
    const questions = ['rev-parse', '--git-common-dir', '--show-cdup'];
    let answer: string;
    try {
      answer = gitBytes(this.root, questions, { env: this.env }).toString();
    } catch (error) {
      if (!/not a git repository \(or any/.test((error as Error).message)) throw error;
      throw new UserError(`${target} is not in a git repository. Scan it as a plain folder.`);
    }
    const [commonDir = '', wayUp = ''] = answer.split('\n');
    this.commonDir = path.resolve(this.root, commonDir);
    this.top = path.resolve(this.root, wayUp);
    this.prefix = this.top === this.root ? '' : `${toPosix(path.relative(this.top, this.root))}/`;
    this.onlyFile = path.relative(this.root, realTarget(target)) || undefined;
    this.isWhole = this.prefix === '' && this.onlyFile === undefined;
  }

  /** Git's output, one character a byte. A failure throws. */
  run(args: readonly string[], input?: string): string {
    return gitBytes(this.top, args, { env: this.env, input }).toString('latin1');
  }

  /** The object that a name stands for, if there is one. */
  resolve(name: string): string | undefined {
    return tryGit(this.top, ['rev-parse', '--quiet', '--verify', '--end-of-options', name], { env: this.env });
  }

  /** HEAD, or the empty tree before the first commit. */
  base(): string {
    const head = this.resolve('HEAD');
    if (head) return head;
    // This fails when HEAD is damaged rather than unborn.
    this.run(['symbolic-ref', 'HEAD']);
    return this.run(['hash-object', '-t', 'tree', '--stdin'], '').trim();
  }

  /** Comparing the work tree makes git run clean filters, and those are programs that the repository names. */
  disableFilters(): void {
    const keys = this.run(['config', '--list', '--name-only', '-z']).split('\0');
    let count = Number(this.env.GIT_CONFIG_COUNT ?? 0);
    for (const key of keys.filter((name) => name.startsWith('filter.'))) {
      this.env[`GIT_CONFIG_KEY_${count}`] = Buffer.from(key, 'latin1').toString();
      this.env[`GIT_CONFIG_VALUE_${count}`] = '';
      this.env.GIT_CONFIG_COUNT = String(++count);
    }
  }

  /** The path to report, or undefined when it lies outside the target. */
  pathOf(rawPath: string): string | undefined {
    const file = decodeLoosely(Buffer.from(rawPath, 'latin1'));
    if (!file.startsWith(this.prefix)) return undefined;
    const relative = file.slice(this.prefix.length);
    return this.onlyFile === undefined || relative === this.onlyFile ? relative : undefined;
  }

  /** Every file, link, submodule and folder of a revision. */
  listTree(revision: string): Change[] {
    const lines = this.run(['ls-tree', '-r', '-t', '-z', '--full-tree', '--end-of-options', revision]).split('\0');
    return lines.slice(0, -1).map((line) => {
      const tab = line.indexOf('\t');
      const [mode = '', , id = ''] = line.slice(0, tab).split(' ');
      return { rawPath: line.slice(tab + 1), mode, id, formerIds: [], isNewName: true };
    });
  }

  /** A stored file or link, or why it was not read. */
  async entry(file: string, { mode, id }: Pick<Change, 'mode' | 'id'>): Promise<Entry | Skipped> {
    if (mode === MODE.submodule) return leftOut(file, 'a submodule: scan its own folder');
    const object = await this.read(id);
    if (!object.bytes) return notRead(file, object.reason);
    if (mode === MODE.link) return { type: 'link', path: file, target: decodeLoosely(object.bytes) };
    const permissions = mode.endsWith('755') ? 0o755 : 0o644;
    const large = this.largeFile(file, object.bytes);
    if (large) return large.type === 'file' ? { ...large, mode: permissions } : large;
    return { type: 'file', path: file, bytes: object.bytes, mode: permissions };
  }

  /** A push uploads what a Git LFS pointer stands for, so that is what counts where this clone has it. */
  private largeFile(file: string, pointer: Buffer): Entry | Skipped | undefined {
    const id = lfsIdOf(pointer.toString('latin1', 0, 200));
    if (!id) return undefined;
    const stored = path.join(this.commonDir, 'lfs', 'objects', id.slice(0, 2), id.slice(2, 4), id);
    const kind = fs.lstatSync(stored, { throwIfNoEntry: false });
    return kind?.isFile() ? readEntry(stored, file, kind) : undefined;
  }

  /** One object at a time, from a single `git cat-file`. */
  async read(id: string): Promise<GitObject> {
    this.startBatch().stdin.write(`${id}\n`);
    while (!this.pending.includes(0x0a)) this.pending = Buffer.concat([this.pending, await this.nextChunk()]);
    const headerEnd = this.pending.indexOf(0x0a);
    const [, type = '', sizeText] = this.pending.toString('latin1', 0, headerEnd).split(' ');
    this.pending = this.pending.subarray(headerEnd + 1);
    if (sizeText === undefined) return { type: 'unread', reason: 'missing from this clone: fetch it, or run git fsck' };

    const size = Number(sizeText);
    const bytes = size > LIMITS.fileBytes ? undefined : Buffer.allocUnsafe(size);
    // A line end follows the object.
    for (let filled = 0; filled <= size; ) {
      if (this.pending.length === 0) this.pending = await this.nextChunk();
      const count = Math.min(this.pending.length, size + 1 - filled);
      if (bytes) this.pending.copy(bytes, filled, 0, count);
      this.pending = this.pending.subarray(count);
      filled += count;
    }
    return bytes ? { type, bytes } : { type: 'unread', reason: TOO_LARGE };
  }

  private startBatch(): ChildProcessWithoutNullStreams {
    if (this.batch) return this.batch.child;
    const child = spawn('git', gitArguments(this.top, ['cat-file', '--batch']), { env: gitEnvironment(this.env) });
    const batch = { child, chunks: child.stdout[Symbol.asyncIterator](), complaint: '' };
    const complain = (cause: Error | Buffer): void => {
      batch.complaint = `${batch.complaint}${cause}`.slice(-1000);
    };
    child.on('error', complain);
    child.stdin.on('error', complain);
    child.stderr.on('data', complain);
    this.batch = batch;
    return child;
  }

  private async nextChunk(): Promise<Buffer> {
    const next = await this.batch?.chunks.next();
    if (next && !next.done) return next.value;
    const cause = this.batch?.complaint.trim() || 'it stopped early';
    throw new UserError(`git cat-file failed in ${this.top}: ${cause}. Run git fsck there.`);
  }

  close(): void {
    this.batch?.child.stdin.end();
    this.batch?.child.stdout.destroy();
  }
}
