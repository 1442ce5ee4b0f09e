// A rewrite removes the very signs that taught a name or made a value doubtful. What they showed is kept here, so that a
// later scan does not call the rest clean, and so that a masked name is known when it comes back.
import path from 'node:path';
import { memoised } from '../base/text.ts';
import type { Evidence } from '../identity/evidence.ts';
import { GUESSES, GUESSING_RULES } from '../identity/guesses.ts';
import { lettersOf } from '../identity/spellings.ts';
import type { Finding } from './finding.ts';
import { artifactStateDir, readState, writeState } from './store.ts';

export interface Remembered {
  names: Pick<Evidence, 'name' | 'of' | 'weight' | 'source' | 'isWhole'>[];
  /** The ids of the reviews that were still open, and a mark for each file in which one was a guess. */
  reviews: string[];
}

const VERSION = 1;
/** Any other rule finds its names again by itself. */
const SOUGHT_EVERYWHERE = new Set([
  'learned-name',
  'hinted-name',
  'named-term',
  'namesake',
  GUESSES.namePart,
  GUESSES.neighbour,
]);
const isGuessed = (rule: string): boolean => GUESSING_RULES.has(rule) || rule === 'numbered-machine';
const fileFor = (folder: string): string => path.join(artifactStateDir(folder), 'remembered.json');

export function recall(folder: string | null): Remembered {
  const { names = [], reviews = [] } = (folder !== null && readState<Remembered>(fileFor(folder), VERSION)) || {};
  return { names, reviews };
}

/** `isInReview` says whether a name is left open somewhere, in any spelling. A sure name would mask it there. */
function nameIn(finding: Finding, isInReview: (name: string) => boolean): Remembered['names'] {
  const { shape, rule, value, verdict, chosen, decided } = finding;
  // The user's own wording may use the old name on purpose, and their decisions are stored already.
  if (verdict === 'keep' || chosen !== undefined || decided) return [];
  if (shape.kind !== 'name' || !SOUGHT_EVERYWHERE.has(rule)) return [];
  const isSure = verdict === 'mask' && (rule === 'learned-name' || rule === 'named-term' || !isInReview(value));
  const weight = isSure ? 'owner' : 'hint';
  // Memory must not mask more than the scan did: a term or a guess does not come back as evidence of the owner.
  const limits = rule === 'learned-name' ? {} : ({ source: 'text', isWhole: true } as const);
  return [{ name: value, of: shape.of, weight, ...limits }];
}

/** Guesses are made only in a file of a real environment, or in one that was such before its rewrite. */
export const guessesMark = (file: string): string => `guesses in ${path.posix.basename(file)}`;

/** What is known once these findings are added. */
export function withFindings(earlier: Remembered, findings: readonly Finding[]): Remembered {
  // What memory itself finds may be reported as learned, and must not lose its limits that way.
  const limited = new Set(
    earlier.names.filter(({ isWhole }) => isWhole).map(({ name, weight }) => `${weight} ${name}`),
  );
  const reviews = findings.filter(({ verdict }) => verdict === 'review');
  const reviewed = [...new Set(reviews.map(({ text }) => text))].map(lettersOf).join(' ');
  const isInReview = memoised((name): boolean => reviewed.includes(lettersOf(name)));
  const added = findings
    .flatMap((one) => nameIn(one, isInReview))
    .filter(({ name, weight }) => !limited.has(`${weight} ${name}`));
  const names = new Map([...earlier.names, ...added].map((name) => [JSON.stringify(name), name]));
  const open = reviews.flatMap(({ id, rule, path: file }) => (isGuessed(rule) ? [id, guessesMark(file)] : [id]));
  return { names: [...names.values()], reviews: [...new Set([...earlier.reviews, ...open])] };
}

/** Stores what a scan found before `folder` was rewritten, or copied clean. */
export function remember(folder: string, findings: readonly Finding[]): void {
  const known = withFindings(recall(folder), findings);
  if (known.names.length || known.reviews.length) writeState(fileFor(folder), { version: VERSION, ...known });
}

const termsFileFor = (folder: string): string => path.join(artifactStateDir(folder), 'last-terms.json');

/** The `--term` values of the last scan that had any, by which `triage` knows the ids that it showed. */
export const lastTerms = (folder: string): string[] =>
  readState<{ terms?: string[] }>(termsFileFor(folder), VERSION)?.terms ?? [];

export function noteTerms(folder: string, terms: readonly string[]): void {
  try {
    writeState(termsFileFor(folder), { version: VERSION, terms });
  } catch {
    // Where nothing can be stored, no decision can either.
  }
}

const copiesFileFor = (folder: string): string => path.join(artifactStateDir(folder), 'clean-copies.json');
const copiesAround = (folder: string): string[] =>
  readState<{ folders?: string[] }>(copiesFileFor(folder), VERSION)?.folders ?? [];

/** Whether `replace --out` made this folder, which is given by its real path. */
export const isCleanCopy = (folder: string): boolean => copiesAround(folder).includes(folder);

export function noteCleanCopy(folder: string): void {
  writeState(copiesFileFor(folder), { version: VERSION, folders: [...new Set([...copiesAround(folder), folder])] });
}
