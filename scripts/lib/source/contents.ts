import type { Document, Skipped } from './document.ts';
import { decodeText, digestOf } from './encoding.ts';
import { type Found, notRead } from './walk.ts';

export async function* documentsOf(all: Iterable<Found>): AsyncGenerator<Document | Skipped> {
  for (const found of all) {
    if (found.type === 'skipped') {
      yield found;
      continue;
    }
    const base = { type: 'document', path: found.path, editable: true } as const;
    const name = found.path.slice(found.path.lastIndexOf('/') + 1);
    yield { ...base, part: 'name', text: name, isFolder: found.type === 'folder' };
    if (found.type === 'link') yield { ...base, part: 'link', text: found.target };
    if (found.type !== 'file') continue;
    const text = await decodeText(found.bytes);
    if (text === null) yield notRead(found.path, 'a binary file');
    else yield { ...base, part: 'content', text, digest: digestOf(found.bytes) };
  }
}
