// The shared file as it ships. An entry for a path that stays behind would tell a stranger that path's name.

import path from 'node:path';
import { SHARED_CONFIG_FILE } from '../base/locations.ts';
import type { Entry } from '../source/document.ts';
import { decodeText } from '../source/encoding.ts';
import { splitPlace } from './decisions.ts';
import { sharedDocumentOf } from './shared-config.ts';

const PATH_LISTS = ['ignore', 'unpackaged', 'packaged'];

/** The text without those entries. Empty if it then says nothing, and undefined if it needs no change. */
async function trimmed(text: string, files: readonly string[]): Promise<string | undefined> {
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
  const isPatternUsed = (node: unknown): boolean => {
    const matcher = ignore().add(String(node).replace(/^!/, ''));
    return files.some((file) => matcher.ignores(file));
  };
  const isPlaceUsed = (at: string): boolean => {
    const { file: place } = splitPlace(at.replace(/!\/.*/s, ''));
    return place === '.' || files.some((file) => file === place || file.startsWith(`${place}/`));
  };
  let dropped = 0;
  /** Returns whether anything is left of the list. */
  const filter = (list: unknown, isUsed: (item: unknown) => boolean): boolean => {
    if (!yaml.isSeq(list)) return false;
    const used = list.items.filter(isUsed);
    dropped += list.items.length - used.length;
    // The comment above the first item is the list's.
    if (used[0] !== list.items[0]) list.commentBefore = undefined;
    list.items = used;
    return used.length > 0;
  };
  const isKeepUsed = (keep: unknown): boolean => {
    if (!yaml.isMap(keep)) return true;
    if (keep.has('paths')) return filter(keep.get('paths'), isPatternUsed);
    return !keep.has('at') || isPlaceUsed(String(keep.get('at')));
  };
  const left = [...PATH_LISTS, 'keeps'].filter((key) => {
    const isUsed = filter(document.get(key), key === 'keeps' ? isKeepUsed : isPatternUsed);
    if (!isUsed && document.has(key)) document.delete(key);
    return isUsed;
  });
  if (!dropped) return undefined;
  return left.length ? document.toString({ lineWidth: 0 }) : '';
}

/** The entries, each shared file among them cut down to the paths that ship. One with nothing left is dropped. */
export async function withShippedConfigs<T extends Entry>(
  entries: readonly T[],
  ships: (file: string) => boolean = () => true,
): Promise<T[]> {
  const result: T[] = [];
  for (const entry of entries) {
    if (entry.type !== 'file' || path.posix.basename(entry.path) !== SHARED_CONFIG_FILE) {
      result.push(entry);
      continue;
    }
    const folder = entry.path.slice(0, -SHARED_CONFIG_FILE.length);
    const beside = entries.filter((other) => other !== entry && other.path.startsWith(folder) && ships(other.path));
    const files = beside.map((other) => other.path.slice(folder.length));
    const text = await trimmed((await decodeText(entry.bytes)) ?? '', files);
    if (text !== '') result.push(text === undefined ? entry : { ...entry, bytes: Buffer.from(text) });
  }
  return result;
}
