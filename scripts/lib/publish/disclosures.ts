// Git publishes a tree as it is, so what a copy would leave out or trim must be found and refused.
import path from 'node:path';
import { EXIT, UserError } from '../base/errors.ts';
import { SHARED_CONFIG_FILE } from '../base/locations.ts';
import { printable } from '../report/terminal.ts';
import { firstOf } from '../report/wording.ts';
import type { Entry } from '../source/document.ts';
import { absentPaths } from '../triage/shipped-config.ts';
import { junkReason } from './contents.ts';
import { WITHHELD, withholderOf } from './withheld.ts';

const LISTED = 5;
const STOCK_NAME =
  /^[._]*(?:build|dist|out|target|bin|obj|lib|src|vendor|coverage|cache|te?mp|logs?|data|docs?|tests?|evals|fixtures|examples|generated|env|local)?[._]*$/i;

/** Whether a stranger learns a name from the pattern: it is no stock one, such as `/build/`, and no text has it. */
function tellsName(pattern: string, known: readonly Entry[]): boolean {
  const pieces = pattern.replace(/(?<=[^/])\.\w+$/, '').split(/[!/*?]|\[.*?\]/);
  const isKnown = (piece: string): boolean =>
    STOCK_NAME.test(piece) ||
    junkReason(piece, true) !== undefined ||
    known.some((entry) => entry.path.includes(piece) || (entry.type === 'file' && entry.bytes.includes(piece)));
  return !pieces.every(isKnown);
}

/** The shared files among the entries that name paths which stay behind, with those paths. */
export async function tellingConfigs(
  entries: readonly Entry[],
  published: readonly Entry[] = [],
): Promise<[file: string, paths: string[]][]> {
  const known = [...entries.filter((entry) => path.posix.basename(entry.path) !== SHARED_CONFIG_FILE), ...published];
  return [...(await absentPaths(entries))]
    .map(([file, paths]): [string, string[]] => [file, paths.filter((pattern) => tellsName(pattern, known))])
    .filter(([, paths]) => paths.length > 0);
}

/** Throws if the entries hold a withheld file or name an absent one. What is `published` already does not count. */
export async function requireNoDisclosure(
  root: string,
  entries: readonly Entry[],
  { hide = String, published = [] }: { hide?: (text: string) => string; published?: readonly Entry[] },
): Promise<void> {
  const placeOf = (entry: Entry): string => path.join(root, entry.path);
  const withholder = await withholderOf(root, entries.map(placeOf));
  const settled = new Set([undefined, ...published.map(placeOf).map(withholder)]);
  const tracked = entries.filter((entry) => !settled.has(withholder(placeOf(entry)))).map((entry) => entry.path);
  const causes = (await tellingConfigs(entries, published)).map(
    ([file, paths]) =>
      `${file} names what is not published: ${firstOf(paths, LISTED)}. Delete those entries; .git/info/exclude keeps a path out of git without publishing its name.`,
  );
  if (tracked.length > 0) {
    causes.unshift(
      `Git would publish ${firstOf(tracked, LISTED)} (${WITHHELD}). List that in .git/info/exclude or, if it is committed already, publish a fresh copy made with replace --out.`,
    );
  }
  if (causes.length === 0) return;
  const lines = ['refused: this gives away what was left out on purpose. Nothing was changed or sent.', ...causes];
  const message = [...lines, 'If strangers may see it, add --allow-review.'].map(hide).map(printable).join('\n\n');
  throw new UserError(message, EXIT.leaks);
}
