import fs from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { type ExitCode, errorCode, UserError } from '../base/errors.ts';

export function print(text: string): void {
  if (text) process.stdout.write(text.endsWith('\n') ? text : `${text}\n`);
}

/** Each piece is written before the next is made, so that a slow reader does not leave them all in memory. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) await new Promise((resolve) => process.stdout.write(piece, resolve));
}

export function warn(text: string): void {
  process.stderr.write(text.endsWith('\n') ? text : `${text}\n`);
}

/** Sets the code without exiting, so that piped output arrives whole. The highest code wins. */
export function exitWith(code: ExitCode): void {
  process.exitCode = Math.max(code, Number(process.exitCode ?? 0));
}

/** The parser for a flag that may be given several times. */
export const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function addExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText('after', `\nExample:\n${examples.map((example) => `  gbd ${example}`).join('\n')}`);
}

/** Reads `--map OLD=NEW` values. The first `=` splits, so NEW may hold more. */
export function parseMaps(pairs: readonly string[] = []): Map<string, string> {
  return new Map(
    pairs.map((pair) => {
      const at = pair.indexOf('=');
      if (at < 1) throw new UserError('--map takes OLD=NEW, with the text to replace before the "=".');
      return [pair.slice(0, at), pair.slice(at + 1)];
    }),
  );
}

export async function readStdin(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  if (!readToEnd(chunks)) for await (const chunk of process.stdin) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Quicker than setting up a stream, but it gives up on a pipe that does not wait for its writer. */
function readToEnd(chunks: Buffer[]): boolean {
  const buffer = Buffer.allocUnsafe(1 << 16);
  try {
    for (let count = fs.readSync(0, buffer); count > 0; count = fs.readSync(0, buffer))
      chunks.push(Buffer.from(buffer.subarray(0, count)));
    return true;
  } catch (error) {
    // The stream would take a folder for empty text, and that would be called clean.
    if (errorCode(error) === 'EISDIR') throw new UserError('standard input is a folder. Give its path in place of -.');
    return false;
  }
}

export function pageNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Pages are numbered from 1.');
  return Number(text);
}
