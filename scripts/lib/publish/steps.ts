// Changes to files and folders that are taken back together when a later one fails.
import fs from 'node:fs';
import path from 'node:path';
import { causeOf, errorCode, UserError } from '../base/errors.ts';
import { ancestorsOf } from '../base/locations.ts';
import { exists, isEmptyFolder, type TreeEntry, writeFileAtomic, writeNewTree } from '../base/write.ts';

/** The real path that a file has, or would have once it is created. */
export function realPlace(file: string): string {
  const place = path.resolve(file);
  const existing = ancestorsOf(place).find((folder) => fs.existsSync(folder)) ?? place;
  return path.join(fs.realpathSync(existing), path.relative(existing, place));
}

/** Runs `work`, and leaves everything as it was if it throws. */
export async function allOrNothing(work: (steps: Steps) => void | Promise<void>): Promise<void> {
  const steps = new Steps();
  try {
    await work(steps);
  } catch (error) {
    const stuck = steps.takeBack();
    const outcome = stuck.length ? `Not everything could be put back: ${stuck.join('; ')}.` : 'Nothing was changed.';
    throw new UserError(`${describe(error)}\n${outcome}`, error instanceof UserError ? error.exitCode : undefined);
  }
  steps.finish();
}

export class Steps {
  private readonly undo: (() => void)[] = [];
  private readonly leftovers: string[] = [];

  makeFolder(folder: string): void {
    const missing = ancestorsOf(folder).filter((ancestor) => !exists(ancestor));
    this.undo.push(() => {
      for (const made of missing) if (isEmptyFolder(made)) fs.rmdirSync(made);
    });
    fs.mkdirSync(folder, { recursive: true });
  }

  /** Call before something else creates `file`, which may be a folder: taking back removes it. */
  willCreate(file: string): void {
    if (exists(file)) throw new UserError(`${file} already exists.`);
    this.makeFolder(path.dirname(file));
    this.undo.push(() => fs.rmSync(file, { recursive: true, force: true }));
  }

  /** Call before something else writes or removes `file`: taking back restores it. */
  willChange(file: string): void {
    if (exists(file)) {
      const bytes = fs.readFileSync(file);
      const { mode } = fs.statSync(file);
      this.undo.push(() => {
        const isIntact = exists(file) && fs.readFileSync(file).equals(bytes) && fs.statSync(file).mode === mode;
        if (!isIntact) writeFileAtomic(file, bytes, { mode });
      });
    } else this.willCreate(file);
  }

  write(file: string, data: string | Uint8Array, mode?: number): void {
    this.willChange(file);
    writeFileAtomic(file, data, { mode });
  }

  writeTree(folder: string, entries: readonly TreeEntry[]): void {
    this.willCreate(folder);
    writeNewTree(folder, entries);
  }

  remove(file: string): void {
    this.willChange(file);
    fs.unlinkSync(file);
  }

  linkFolder(link: string, folder: string): void {
    this.willCreate(link);
    // Windows lets anyone make a junction, but not a symbolic link. Other systems ignore the type.
    fs.symlinkSync(folder, link, 'junction');
  }

  /** Across file systems it copies, and the original is removed only when every step has succeeded. */
  move(from: string, to: string): void {
    if (exists(to)) throw new UserError(`${to} already exists.`);
    this.makeFolder(path.dirname(to));
    try {
      this.rename(from, to);
    } catch (error) {
      if (errorCode(error) !== 'EXDEV') throw error;
      this.willCreate(to);
      fs.cpSync(from, to, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true });
      this.discard(from);
    }
  }

  /** Frees the name now, and deletes the contents when every step has succeeded. */
  discard(file: string): void {
    const aside = path.join(path.dirname(file), `.gbd-moved-${process.pid}-${this.leftovers.length}`);
    this.rename(file, aside);
    this.leftovers.push(aside);
  }

  /** Returns what could not be undone. */
  takeBack(): string[] {
    const stuck: string[] = [];
    for (const step of this.undo.toReversed()) {
      try {
        step();
      } catch (error) {
        stuck.push(describe(error));
        // An earlier step's undoing may delete a copy that is now the only one in its right place.
        break;
      }
    }
    return stuck;
  }

  finish(): void {
    for (const leftover of this.leftovers) {
      try {
        fs.rmSync(leftover, { recursive: true, force: true });
      } catch (error) {
        throw new UserError(`Done, but the old copy at ${leftover} remains (${causeOf(error)}). Remove it yourself.`);
      }
    }
  }

  private rename(from: string, to: string): void {
    fs.renameSync(from, to);
    this.undo.push(() => fs.renameSync(to, from));
  }
}

function describe(error: unknown): string {
  const place = (error as NodeJS.ErrnoException | undefined)?.path;
  return place ? `${place}: ${causeOf(error)}` : causeOf(error);
}
