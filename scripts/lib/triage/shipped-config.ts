// The shared file as it ships. An entry for a path that stays behind would tell a stranger that path's name.

import path from 'node:path';
import { SHARED_CONFIG_FILE } from '../base/locations.ts';
import { privateFileReason } from '../detect/private-files.ts';
import type { Entry } from '../source/document.ts';
import { decodeText } from '../source/encoding.ts';
import { splitPlace } from './decisions.ts';
import { sharedDocumentOf } from './shared-config.ts';

const PATH_LISTS = ['ignore', 'unpackaged', 'packaged'];

interface Beside {
  files: string[];
  /** These are left out later, unless a keep says otherwise. So only a keep may name one. */
  privateFiles: string[];
}

interface Trim {
  /** Empty if nothing is left to say. */
  text: string;
  dropped: Set<string>;
}

/** The text without those entries. Undefined if it needs no change. */
async function trimmed(text: string, { files, privateFiles }: Beside): Promise<Trim | undefined> {
  const [{ default: yaml }, { default: ignore }] = await Promise.all([import('yaml'), import('ignore')]);
  const document = await sharedDocumentOf(text);
  if (document.errors.length) return undefined;
  try {
    // An alias may stand for a list of paths, and its anchor may be in an entry that goes.
    yaml.visit(document, {
      Alias: (_, alias) => document.createNode(alias.toJS(document), { aliasDuplicateObjects: false, flow: true }),
    });
  } catch {
    // An alias that leads nowhere or to itself: no scan can use this file either.
    return undefined;
  }
  const keepable = [...files, ...privateFiles];
  const dropped = new Set<string>();
  const noted = (name: string, isUsed: boolean): boolean => {
    if (!isUsed) dropped.add(name);
    return isUsed;
  };
  const isPatternUsed = (node: unknown, among = files): boolean => {
    const matcher = ignore().add(String(node).replace(/^!/, ''));
    const isUsed = among.some((file) => matcher.ignores(file));
    return noted(String(node), isUsed);
  };
  const isPlaceUsed = (at: string): boolean => {
    const { file: place } = splitPlace(at.replace(/!\/.*/s, ''));
    return noted(place, place === '.' || keepable.some((file) => file === place || file.startsWith(`${place}/`)));
  };
  /** Returns whether anything is left of the list. */
  const filter = (list: unknown, isUsed: (item: unknown) => boolean): boolean => {
    if (!yaml.isSeq(list)) return false;
    const used = list.items.filter((item) => isUsed(item));
    // The comment above the first item is the list's.
    if (used[0] !== list.items[0]) list.commentBefore = undefined;
    list.items = used;
    return used.length > 0;
  };
  const isKeepUsed = (keep: unknown): boolean => {
    if (!yaml.isMap(keep)) return true;
    if (keep.has('paths')) return filter(keep.get('paths'), (pattern) => isPatternUsed(pattern, keepable));
    return !keep.has('at') || isPlaceUsed(String(keep.get('at')));
  };
  const left = [...PATH_LISTS, 'keeps'].filter((key) => {
    const isUsed = filter(document.get(key), key === 'keeps' ? isKeepUsed : isPatternUsed);
    if (!isUsed && document.has(key)) document.delete(key);
    return isUsed;
  });
  if (!dropped.size) return undefined;
  return { text: left.length ? document.toString({ lineWidth: 0 }) : '', dropped };
}

/** The shared files among the entries that need trimming. */
async function trimsOf(entries: readonly Entry[], ships: (file: string) => boolean): Promise<Map<Entry, Trim>> {
  const trims = new Map<Entry, Trim>();
  for (const entry of entries) {
    if (entry.type !== 'file' || path.posix.basename(entry.path) !== SHARED_CONFIG_FILE) continue;
    const folder = entry.path.slice(0, -SHARED_CONFIG_FILE.length);
    const beside: Beside = { files: [], privateFiles: [] };
    for (const other of entries) {
      if (other === entry || !other.path.startsWith(folder) || !ships(other.path)) continue;
      const text = other.type === 'file' ? await decodeText(other.bytes) : null;
      const list = privateFileReason(other.path, text ?? undefined) ? beside.privateFiles : beside.files;
      list.push(other.path.slice(folder.length));
    }
    const trim = await trimmed((await decodeText(entry.bytes)) ?? '', beside);
    if (trim) trims.set(entry, trim);
  }
  return trims;
}

/** The entries, each shared file among them cut down to the paths that ship. One with nothing left is dropped. */
export async function withShippedConfigs<T extends Entry>(
  entries: readonly T[],
  ships: (file: string) => boolean = () => true,
): Promise<T[]> {
  const trims = await trimsOf(entries, ships);
  return entries.flatMap((entry) => {
    const trim = trims.get(entry);
    if (!trim) return [entry];
    return trim.text ? [{ ...entry, bytes: Buffer.from(trim.text) }] : [];
  });
}

/** By shared file, the patterns and places in it that match none of the entries. */
export async function absentPaths(entries: readonly Entry[]): Promise<Map<string, string[]>> {
  const trims = await trimsOf(entries, () => true);
  return new Map([...trims].map(([entry, { dropped }]) => [entry.path, [...dropped]]));
}
