import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { causeOf, errorCode, UserError } from '../base/errors.ts';
import { findUpwards, stateDir } from '../base/locations.ts';
import { writeFileAtomic } from '../base/write.ts';

/** The folder that decisions and mappings belong to: the git root, else the folder itself. */
export function artifactRoot(folder: string): string {
  const real = fs.existsSync(folder) ? fs.realpathSync(folder) : path.resolve(folder);
  return findUpwards(real, '.git') ?? real;
}

export const artifactsDir = (): string => path.join(stateDir(), 'artifacts');

/** The name of the state folder for exactly this root. Null stands for pasted text. */
export function stateNameOf(root: string | null): string {
  return root === null ? 'pasted' : createHash('sha256').update(root).digest('hex').slice(0, 16);
}

export function artifactStateDir(folder: string | null): string {
  return path.join(artifactsDir(), stateNameOf(folder === null ? null : artifactRoot(folder)));
}

/** A state file's content, or undefined if there is none. A damaged or newer file is an error, and is left alone. */
export function readState<T extends object>(file: string, version: number): T | undefined {
  let state: { version?: unknown } | null;
  try {
    state = JSON.parse(textOf(fs.readFileSync(file)));
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    // A parser's message quotes the text, which is private.
    const cause = error instanceof SyntaxError ? 'it is not valid JSON' : causeOf(error);
    throw new UserError(`${file} cannot be read: ${cause}. Repair it, or move it away to start afresh.`);
  }
  if (state?.version !== version) {
    throw new UserError(`${file} has format version ${state?.version}; this release reads ${version}. Update it.`);
  }
  return state as T;
}

/** An editor may have saved the file again with a byte-order mark. */
function textOf(bytes: Buffer): string {
  const label = { 65279: 'utf-16be', 65534: 'utf-16le' }[bytes.length > 1 ? bytes.readUInt16BE() : 0];
  return new TextDecoder(label ?? 'utf-8').decode(bytes);
}

/** State holds private terms, so only the user may read it. */
export function writeState<T extends { version: number }>(file: string, state: T): void {
  fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  writeFileAtomic(file, `${JSON.stringify(state, null, 2)}\n`, { mode: 0o600 });
}
