import path from 'node:path';
import type { Problem } from '../skill/validate.ts';
import { printable } from './terminal.ts';

/** What `validate-skill` says of the result of a rewrite. */
export interface Validation {
  skills: number;
  /** In a preview, `isCopyOnly` marks what `--out` would meet and `--apply` would not, and `isInPlaceOnly` the reverse. */
  problems: (Problem & { isInherited: boolean; isCopyOnly?: boolean; isInPlaceOnly?: boolean })[];
}

/** Two lines a problem: the place and the cause, then the remedy. `folder` is put before each path. */
export function formatProblems(problems: readonly Problem[], folder = ''): string {
  const lines = problems.flatMap(({ severity, path: file, line, message, remedy }) => [
    `${path.join(folder, file)}${line ? `:${line}` : ''}: ${severity}: ${message}`,
    `  ${remedy}`,
  ]);
  return lines.map(printable).join('\n');
}
