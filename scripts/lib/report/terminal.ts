// What every command needs to write scanned text to a terminal safely.
import path from 'node:path';
import { LAUNCHER, NAME } from '../base/locations.ts';
import { plural, shellWord } from '../base/text.ts';

/** Controls other than tab, line separators, and the invisible characters that reorder text or hide words in it. */
const UNPRINTABLE =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
  /[\0-\x08\n-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060\u2066-\u2069\ufeff\u{e0000}-\u{e007f}\ud800-\udfff]/gu;

function escapeOf(character: string): string {
  if (character === '\n') return '\\n';
  if (character === '\r') return '\\r';
  const code = character.codePointAt(0) ?? 0;
  return code < 0x100 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u{${code.toString(16)}}`;
}

/** Text as one harmless line. Line ends are spelled out too, so a file's name or text cannot pass for our own lines. */
export const printable = (text: string): string => (/[^ -~]/.test(text) ? text.replace(UNPRINTABLE, escapeOf) : text);

/** The same for text of several lines, such as a diff. */
export const printableLines = (text: string): string => text.split(/\r?\n/).map(printable).join('\n');

/** What `printable` spells out, less what JSON escapes by itself. */
const UNPRINTABLE_IN_JSON =
  /[\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060\u2066-\u2069\ufeff]|\udb40[\udc00-\udc7f]/g;

/** Takes JSON, and escapes the characters that `printable` spells out. It parses to the same value. */
export function escapeUnprintable(json: string): string {
  const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return json.replace(UNPRINTABLE_IN_JSON, (character) => character.split('').map(escapeUnit).join(''));
}

export const printableJson = (value: unknown, indent = 2): string =>
  escapeUnprintable(JSON.stringify(value, null, indent));

/** The start of a text, cut between characters. */
export function clipEnd(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udfff]$/u, '')}…`;
}

/** The end of a text, cut between characters. */
export function clipStart(text: string, length: number): string {
  return text.length <= length ? text : `…${text.slice(1 - length).replace(/^[\ud800-\udfff]/u, '')}`;
}

export function useColour(stream: { isTTY?: boolean }): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return stream.isTTY === true && TERM !== 'dumb';
}

export interface ProgressReporter {
  update(files: number): void;
  stop(): void;
}

const ERASE_LINE = '\r\x1b[K';

/** Silent for short work. A terminal gets one line that is redrawn and erased; a log gets a line now and then. */
export function progressReporter(
  stream: { isTTY?: boolean; write(text: string): unknown } = process.stderr,
): ProgressReporter {
  const redraws = stream.isTTY === true && process.env.TERM !== 'dumb';
  let dueAt = Date.now() + (redraws ? 500 : 5_000);
  let isDrawn = false;
  return {
    update(files: number): void {
      if (Date.now() < dueAt) return;
      dueAt = Date.now() + (redraws ? 100 : 10_000);
      const line = `Scanning: ${plural(files, 'file')} so far`;
      stream.write(redraws ? ERASE_LINE + line : `${line}\n`);
      isDrawn = redraws;
    },
    stop(): void {
      if (isDrawn) stream.write(ERASE_LINE);
      isDrawn = false;
    },
  };
}

/** Runs a scan with a progress reporter, which is stopped however the scan ends. */
export async function withProgress<T>(work: (onProgress: (files: number) => void) => Promise<T>): Promise<T> {
  const progress = progressReporter();
  try {
    return await work(progress.update);
  } finally {
    progress.stop();
  }
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes take no room on the screen
const widthOf = (cell: string): number => cell.replace(/\x1b\[\d+m/g, '').length;

/** A longer cell pushes the rest of its own row along, and no other. */
const WIDEST_COLUMN = 60;

/** Aligns cells in columns. They may be coloured, so scanned text in them must already be `printable`. */
export function table(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, width] of row.map(widthOf).entries())
      if (width <= WIDEST_COLUMN) widths[column] = Math.max(widths[column] ?? 0, width);
  }
  const pad = (cell: string, column: number): string =>
    cell + ' '.repeat(Math.max((widths[column] ?? 0) - widthOf(cell), 0));
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** A command of ours that can be pasted into the shell that started this one. */
export function commandLine(...args: string[]): string {
  const startedAs = path.basename(process.argv[1] ?? '');
  // npx and npm scripts put the bin on the PATH only while they run.
  const isOnPath = (startedAs === 'gbd' || startedAs === NAME) && !process.argv[1]?.includes('node_modules');
  return printable([...(isOnPath ? [startedAs] : ['node', LAUNCHER]), ...args].map(shellWord).join(' '));
}

/** A path as an argument, so that one which starts with a dash is not taken for a flag. */
export const pathArgument = (target: string): string => (/^-./.test(target) ? `./${target}` : target);

export const asTermFlags = (terms: readonly string[]): string[] => terms.flatMap((term) => ['--term', term]);
