// Which of a skill's files ship. Everything else is named, with the reason.
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { isInside, toPosix } from '../base/locations.ts';
import { privateFileReason } from '../detect/private-files.ts';
import { leadsOutside, Tree } from '../skill/links.ts';
import type { Entry, Skipped } from '../source/document.ts';
import { decodeText } from '../source/encoding.ts';
import { collectEntries, type WalkOptions } from '../source/walk.ts';

export type FileEntry = Extract<Entry, { type: 'file' }>;

export interface LeftOut extends Skipped {
  kind: 'junk' | 'private' | 'link' | 'ignored' | 'excluded';
}

export interface Contents {
  /** The skill's real folder. */
  root: string;
  /** Every link among them is relative, and leads to another of them. */
  entries: Entry[];
  leftOut: LeftOut[];
}

const JUNK: { folders?: RegExp; files?: RegExp; reason: string }[] = [
  { folders: /^(?:node_modules|\.?venv|__pypackages__)$/, reason: 'installed packages' },
  { folders: /^\.(?:git|hg|svn)$/, files: /^\.git$/, reason: 'version history' },
  {
    folders: /^(?:__pycache__|\.(?:pytest|mypy|ruff)_cache|\.ipynb_checkpoints|\.tox|\.nyc_output)$/,
    files: /\.py[co]$|^\.(?:coverage|eslintcache)$/,
    reason: 'a cache',
  },
  {
    folders: /^(?:__MACOSX|\.Trashes|\.Spotlight-V100)$/,
    files: /^(?:\.DS_Store|thumbs\.db|desktop\.ini)$|^\._|:Zone\.Identifier$/i,
    reason: 'left by the operating system',
  },
  {
    folders: /^\.idea$/,
    files: /\.(?:sw[nop]|bak|(?:bak|backup)[.-]\d[\d_-]*|orig|rej|tmp)$|~$|^\.#|^#.*#$|^~\$/,
    reason: "an editor's or a merge's leftover",
  },
  { files: /^(?:(?:npm-debug|yarn-error|pnpm-debug)\.log|nohup\.out)$/, reason: "a tool's log" },
  { files: /\.skill$/, reason: 'an earlier package' },
];

/** Why nobody wants this path, judged by its last segment. */
export function junkReason(file: string, isFolder: boolean): string | undefined {
  const name = path.posix.basename(file);
  return JUNK.find(({ folders, files }) => (isFolder ? folders : files)?.test(name))?.reason;
}

/**
 * A skill's files and links, less junk, private files, what git ignores, what `exclude` names, and links that lead
 * to any of those or outside. A file that cannot be read throws, since the skill would ship without it.
 */
export async function shippedContents(folder: string, { exclude }: WalkOptions = {}): Promise<Contents> {
  const kinds = new Map<string, LeftOut['kind']>();
  const reasonFor = (file: string, isFolder: boolean): string | undefined => {
    const excluded = exclude?.(file, isFolder);
    const reason = excluded ?? junkReason(file, isFolder);
    if (reason) kinds.set(file, excluded ? 'excluded' : 'junk');
    return reason;
  };
  const { root, entries, skipped } = await collectEntries(folder, { exclude: reasonFor });
  const failure = skipped.find(({ failed }) => failed);
  if (failure) throw new UserError(`${path.join(folder, failure.path)}: ${failure.reason}. Mend or remove it.`);

  // The walker's reasons go on, after a colon, to advise on flags of `scan`.
  const leftOut = skipped.map((item): LeftOut => {
    const kind = kinds.get(item.path);
    return kind ? { ...item, kind } : { ...item, kind: 'ignored', reason: item.reason.replace(/:.*/, '') };
  });
  const leaveOut = (entry: Entry, kind: LeftOut['kind'], reason: string): void => {
    leftOut.push({ type: 'skipped', path: entry.path, reason, failed: false, kind });
  };

  const files: FileEntry[] = [];
  for (const entry of entries) {
    if (entry.type !== 'file') continue;
    const reason = privateFileReason(entry.path, (await decodeText(entry.bytes)) ?? undefined);
    if (reason) leaveOut(entry, 'private', reason);
    else files.push(entry);
  }

  const shipped: Entry[] = [...files];
  const tree = new Tree(files);
  for (const entry of entries) {
    if (entry.type !== 'link') continue;
    const real = realPathOf(root, entry.path);
    if (real === undefined) leaveOut(entry, 'link', 'a link that leads nowhere');
    else if (leadsOutside(real)) leaveOut(entry, 'link', 'a link that leads outside the skill');
    else if (!tree.has(real)) leaveOut(entry, 'link', 'a link to something that is left out');
    else if (real === '.' || entry.path.startsWith(`${real}/`)) leaveOut(entry, 'link', 'a link to its own folder');
    else shipped.push({ ...entry, target: path.posix.relative(path.posix.dirname(entry.path), real) });
  }
  return { root, entries: shipped.sort(byPath), leftOut: leftOut.sort(byPath) };
}

/** For formats that hold no links: each link of `shippedContents` becomes a copy of the files that it leads to. */
export function withLinksCopied(entries: readonly Entry[]): FileEntry[] {
  const copiesOf = (real: string, place: string, followed: readonly Entry[]): FileEntry[] =>
    entries
      .filter((entry) => (entry.path === real || entry.path.startsWith(`${real}/`)) && !followed.includes(entry))
      .flatMap((entry) => expand(entry, place + entry.path.slice(real.length), followed));
  const expand = (entry: Entry, place: string, followed: readonly Entry[]): FileEntry[] =>
    entry.type === 'file'
      ? [{ ...entry, path: place }]
      : copiesOf(path.posix.join(path.posix.dirname(entry.path), entry.target), place, [...followed, entry]);
  return entries.flatMap((entry) => expand(entry, entry.path, [])).sort(byPath);
}

export const byPath = (a: { path: string }, b: { path: string }): number => (a.path < b.path ? -1 : 1);

/** Where a link ends, relative to the root. Undefined when it dangles or loops. */
function realPathOf(root: string, link: string): string | undefined {
  const place = path.join(root, link);
  if (!fs.existsSync(place)) return undefined;
  const real = fs.realpathSync(place);
  return isInside(root, real) ? toPosix(path.relative(root, real)) || '.' : '..';
}
