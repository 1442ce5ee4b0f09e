// A skill as a rewrite that is still in memory would leave it, so that a preview can validate it.
import fs from 'node:fs';
import path from 'node:path';
import type { Cleaned } from '../rewrite/plan.ts';
import type { View } from '../skill/validate.ts';
import { foldersAbove } from '../source/contents.ts';
import type { Found } from '../source/walk.ts';

export class PendingArtifact {
  private readonly root: string;
  /** By the present path. */
  private readonly rewritten: Map<string, Found>;
  private readonly newPaths: Map<string, string>;
  private readonly oldPaths: Map<string, string>;

  constructor(root: string, { before, after }: Cleaned) {
    this.root = root;
    this.rewritten = new Map(before.items.map((item, index) => [item.path, after.items[index] ?? item]));
    this.newPaths = new Map([...this.rewritten].map(([old, item]) => [old, item.path]));
    this.oldPaths = new Map([...this.newPaths].map(([old, next]) => [next, old]));
  }

  newPathOf(file: string): string {
    return moved(file, this.newPaths);
  }

  /** `skill` and `leftOut` are present paths. */
  viewOf(skill: string, leftOut: ReadonlySet<string>): View {
    const folder = this.newPathOf(skill);
    const stays = (file: string): boolean => ![...foldersAbove(file), file].some((at) => leftOut.has(at));
    return {
      folderName: folder === skill ? undefined : path.posix.basename(folder),
      entryOf: (entry) => {
        const file = path.posix.join(skill, entry.path);
        if (!stays(file)) return undefined;
        const next = this.rewritten.get(file);
        // A link that was read through stays the file that it leads to.
        const isSameKind = (next?.type === 'file' || next?.type === 'link') && next.type === entry.type;
        return { ...(isSameKind ? next : entry), path: path.posix.relative(folder, this.newPathOf(file)) };
      },
      has: (inSkill) => {
        const file = path.posix.join(folder, inSkill);
        const old = moved(file, this.oldPaths);
        return this.newPathOf(old) === file && stays(old) && fs.existsSync(path.join(this.root, old));
      },
    };
  }
}

/** What was not walked, such as an ignored file, moves with the nearest folder that was. */
function moved(file: string, paths: ReadonlyMap<string, string>): string {
  const known = [...foldersAbove(file), file].findLast((at) => paths.has(at));
  return known === undefined ? file : paths.get(known) + file.slice(known.length);
}
