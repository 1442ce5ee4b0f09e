import type { Document, Skipped, Source } from '../../scripts/lib/source/document.ts';
import { entrySource } from '../../scripts/lib/source/sources.ts';

export const LEAK = '/home/tamsin/work';

export const bytes = (...parts: (string | Uint8Array | number[])[]) =>
  Buffer.concat(parts.map((part) => Buffer.from(part as string)));

export async function drain(source: Source) {
  const documents: Document[] = [];
  const skipped: Skipped[] = [];
  for await (const item of source.items) {
    if (item.type === 'document') documents.push(item);
    else skipped.push(item);
  }
  return {
    documents,
    skipped,
    failed: skipped.filter((item) => item.failed),
    of: (part: Document['part']) => documents.filter((document) => document.part === part),
    paths: (part: Document['part']) => documents.filter((item) => item.part === part).map((item) => item.path),
    holding: (text: string) => documents.filter((document) => document.text.includes(text)),
  };
}

export const readBytes = (path: string, content: Uint8Array | string) =>
  drain(entrySource([{ type: 'file', path, bytes: bytes(content), mode: 0o644 }], null));
