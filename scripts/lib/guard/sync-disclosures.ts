// A backup commits every file unasked, and the gate does not read ignored paths, so withheld ones need a check of their own.
import path from 'node:path';
import { EXIT, UserError } from '../base/errors.ts';
import { git, gitBytes } from '../base/git.ts';
import { SHARED_CONFIG_FILE } from '../base/locations.ts';
import { requireNoDisclosure } from '../publish/disclosures.ts';
import type { Entry } from '../source/document.ts';
import type { Outcome } from './gate.ts';

const LISTS = [SHARED_CONFIG_FILE, '.gitignore'];

/** A commit's files. Only the lists of paths have their bytes, since a backup can be huge. */
function outlineOf(repo: string, commit: string): Entry[] {
  const files = git(repo, ['ls-tree', '-r', '-z', '--name-only', commit]).split('\0').filter(Boolean);
  return files.map((file) => {
    const isList = LISTS.includes(path.posix.basename(file));
    const bytes = isList ? gitBytes(repo, ['cat-file', 'blob', `${commit}:${file}`]) : Buffer.alloc(0);
    return { type: 'file', path: file, bytes, mode: 0o644 };
  });
}

/** Undefined when `tip` gives away nothing that `lastBackup` has not. */
export async function disclosureBy(repo: string, tip: string, lastBackup?: string): Promise<Outcome | undefined> {
  try {
    const published = lastBackup ? outlineOf(repo, lastBackup) : [];
    await requireNoDisclosure(repo, outlineOf(repo, tip), { published });
    return undefined;
  } catch (error) {
    if (!(error instanceof UserError) || error.exitCode !== EXIT.leaks) throw error;
    return { exitCode: EXIT.leaks, report: error.message };
  }
}
