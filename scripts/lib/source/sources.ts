import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { ancestorsOf, isInside, toPosix } from '../base/locations.ts';
import { contentsOf, documentsOf } from './contents.ts';
import type { Document, Entry, Skipped, Source } from './document.ts';
import { LIMITS, TOO_LARGE } from './limits.ts';
import { type Found, notRead, realTarget, rootOf, type WalkOptions, walkFrom } from './walk.ts';

/** Files and folders on disk. The paths of several are relative to the folder that they share. */
export function pathSource(targets: readonly string[], options: WalkOptions = {}): Source {
  const roots = [...new Set(targets.map(rootOf))];
  const root = ancestorsOf(roots[0] ?? process.cwd()).find((folder) => roots.every((other) => isInside(folder, other)));
  if (!root) throw new UserError('these paths are on different drives. Scan them one at a time.');
  const reals = [...new Set(targets.map(realTarget))].sort();

  function* walkAll(from: string): Generator<Found> {
    // A target inside another is still walked by itself, because the outer walk may have ignored it.
    const seen = new Set<string>();
    for (const real of reals) {
      for (const found of walkFrom(real, toPosix(path.relative(from, real)), options)) {
        const isLeftOut = found.type === 'skipped' && !found.failed;
        if (isLeftOut && real !== path.join(from, found.path) && reals.includes(path.join(from, found.path))) continue;
        if (!seen.has(found.path)) yield found;
        if (reals.length > 1) seen.add(found.path);
      }
    }
  }
  return { root, items: documentsOf(walkAll(root)) };
}

/** Files and links that are already in memory. */
export function entrySource(entries: readonly Entry[], root: string | null): Source {
  return { root, items: documentsOf(entries) };
}

/** Text from standard input. */
export function pastedSource(bytes: Buffer): Source {
  async function* items(): AsyncGenerator<Document | Skipped> {
    if (bytes.length > LIMITS.fileBytes) yield notRead('stdin', TOO_LARGE);
    else yield* contentsOf({ type: 'file', path: 'stdin', bytes, mode: 0o644 }, { editable: true });
  }
  return { root: null, items: items() };
}
