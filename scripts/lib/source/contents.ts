import type { Document, Entry, Skipped } from './document.ts';
import { decodeText, digestOf } from './encoding.ts';
import { type Found, notRead } from './walk.ts';

export type Origin = Pick<Document, 'editable' | 'commit'>;

export function nameDocument(file: string, isFolder: boolean, origin: Origin): Document {
  const text = file.slice(file.lastIndexOf('/') + 1);
  return { type: 'document', path: file, part: 'name', text, ...(isFolder && { isFolder }), ...origin };
}

export function foldersAbove(file: string): string[] {
  return Array.from(file.matchAll(/\//g), ({ index }) => file.slice(0, index)).filter(Boolean);
}

export async function* contentsOf(entry: Entry, origin: Origin): AsyncGenerator<Document | Skipped> {
  const base = { type: 'document', path: entry.path, ...origin } as const;
  if (entry.type === 'link') {
    yield { ...base, part: 'link', text: entry.target };
    return;
  }
  const text = await decodeText(entry.bytes);
  if (text === null) yield notRead(entry.path, 'a binary file');
  else yield { ...base, part: 'content', text, digest: digestOf(entry.bytes) };
}

export async function* documentsOf(all: Iterable<Found>): AsyncGenerator<Document | Skipped> {
  for (const found of all) {
    if (found.type === 'skipped') {
      yield found;
      continue;
    }
    yield nameDocument(found.path, found.type === 'folder', { editable: true });
    if (found.type !== 'folder') yield* contentsOf(found, { editable: true });
  }
}
