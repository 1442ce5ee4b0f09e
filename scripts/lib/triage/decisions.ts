import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { ancestorsOf, isInside, toPosix } from '../base/locations.ts';
import type { Category, Shape } from '../detect/rule.ts';
import type { TermKind } from '../identity/occurrences.ts';
import type { Joins } from './edges.ts';
import { artifactRoot, artifactStateDir, artifactsDir, readState, stateNameOf, writeState } from './store.ts';

export interface Scope {
  /** `PATH` or `PATH:LINE`: the one file, folder or line that the decision holds for. */
  at?: string;
  /** Of that line's text, so that the decision follows the line when others are added above it. */
  lineDigest?: string;
  /** How many lines of the file read the same, if several do. Once one is edited, the others are not it. */
  twins?: number;
}

/** Names a finding's id, or text that a mask reaches. */
export interface Keep extends Scope {
  verdict: 'keep';
  id?: string;
  text?: string;
  reason: string;
  /** What was kept, for the report: a finding lapses once the signs that led to it are kept or masked. */
  seen?: { text: string; category: Category };
}

/** One spelling of a masked value, and the finding that it makes. */
export interface Literal {
  /** Of a credential only the opening, with its `length` and no `value`. */
  text: string;
  length?: number;
  value?: string;
  category: Category;
  shape: Shape;
}

/** Names a finding's id, text that no rule found, or whole lines of one file. */
export interface Mask extends Scope {
  verdict: 'mask';
  id?: string;
  text?: string;
  as?: TermKind;
  with?: string;
  joins?: Joins;
  /** The kind whose stock wording `with` is, such as `place`. */
  stock?: string;
  /** Set when the user named a value that triage had kept everywhere. */
  overridesKeeps?: boolean;
  literals?: Literal[];
  /** Their text with credentials starred out, and the runs of words that stand nowhere else in the file. */
  lines?: { text: string; traces: string[] };
}

export type Decision = Keep | Mask;

/** A decision with the absolute file or folder that it holds for. Null is pasted text. */
export type PlacedDecision = Decision & { within: string | null; line?: number };

const VERSION = 1;
const FILE = 'decisions.json';
const CARRIED_WHOLE = ['mappings.json', 'remembered.json'];

function readDecisions(stateFolder: string): Decision[] {
  const file = path.join(stateFolder, FILE);
  const state = readState<{ decisions: Decision[] }>(file, VERSION);
  if (!state) return [];
  const isDecision = (item: Decision): boolean =>
    ['keep', 'mask'].includes(item?.verdict) &&
    typeof subjectOf(item) === 'string' &&
    (item.verdict === 'keep' || isWhole(item));
  if (!Array.isArray(state.decisions) || !state.decisions.every(isDecision)) {
    throw new UserError(`${file} holds something that is no decision. Repair it, or move it away to start afresh.`);
  }
  return state.decisions;
}

const isWhole = ({ literals = [], lines }: Mask): boolean =>
  Array.isArray(literals) &&
  literals.every((literal) => literal?.text && literal.shape?.kind) &&
  (lines === undefined || (typeof lines?.text === 'string' && Array.isArray(lines.traces)));

const subjectOf = (decision: Decision): string | undefined => decision.id ?? decision.text;
const keyOf = (decision: Decision): string => `${subjectOf(decision)?.toLowerCase()}\0${decision.at ?? ''}`;

/** The masks of a text that give way to one of the same text in another case, with another wording. */
export function supersededBy(
  decisions: readonly Decision[],
  stored: readonly Decision[],
): { earlier: string; later: string }[] {
  const byKey = new Map(stored.map((decision) => [keyOf(decision), decision]));
  return decisions.flatMap((later) => {
    const earlier = byKey.get(keyOf(later));
    byKey.set(keyOf(later), later);
    if (earlier?.verdict !== 'mask' || later.verdict !== 'mask' || later.id) return [];
    const isOther = earlier.text !== later.text && earlier.with !== later.with;
    const isShown = earlier.as !== 'secret' && later.as !== 'secret';
    return isOther && isShown && earlier.text && later.text ? [{ earlier: earlier.text, later: later.text }] : [];
  });
}

export function splitPlace(at: string): { file: string; line?: number } {
  const [, file = at, line] = /^(.*):(\d+)$/s.exec(at) ?? [];
  return { file, line: line ? Number(line) : undefined };
}

/** Stores decisions; `at` is relative to `folder`. A new decision replaces an earlier one on the same thing. */
export function saveDecisions(folder: string | null, decisions: readonly Decision[]): void {
  const stateFolder = artifactStateDir(folder);
  const real = folder === null ? '' : fs.realpathSync(folder);
  const prefix = folder === null ? '' : toPosix(path.relative(artifactRoot(real), real));
  const byKey = new Map(readDecisions(stateFolder).map((decision) => [keyOf(decision), decision]));
  for (const decision of decisions) {
    const stored = decision.at ? { ...decision, at: path.posix.join(prefix, decision.at) } : decision;
    const earlier = byKey.get(keyOf(stored));
    // A mask that is given another wording goes on reaching what it reached.
    const reachesKeeps = stored.verdict === 'mask' && earlier?.verdict === 'mask' && earlier.overridesKeeps;
    byKey.delete(keyOf(stored));
    byKey.set(keyOf(stored), reachesKeeps ? { ...stored, overridesKeeps: true } : stored);
  }
  writeState(path.join(stateFolder, FILE), { version: VERSION, decisions: [...byKey.values()] });
}

/** The decisions that `forgetDecisions` can drop. */
export const ownDecisions = (folder: string | null): Decision[] => readDecisions(artifactStateDir(folder));

/** Whether a decision goes by this id, or names this text. */
export function isNamedBy(decision: Decision, subject: string): boolean {
  const { id, text, literals = [] } = decision as Mask;
  const spellings = literals.flatMap((literal) => (literal.length === undefined ? [literal.text] : []));
  return [id, text, ...spellings].some((name) => name?.toLowerCase() === subject.toLowerCase());
}

/** Drops every decision on these ids or texts, and returns how many there were. */
export function forgetDecisions(folder: string | null, subjects: readonly string[]): number {
  const stateFolder = artifactStateDir(folder);
  const all = readDecisions(stateFolder);
  const decisions = all.filter((decision) => !subjects.some((subject) => isNamedBy(decision, subject)));
  if (decisions.length < all.length) writeState(path.join(stateFolder, FILE), { version: VERSION, decisions });
  return all.length - decisions.length;
}

/**
 * The decisions that bear on a scan of `root`, outermost first: those of its artifact, and those of any of its
 * `subfolders` that was once triaged on its own.
 */
export function loadDecisions(root: string | null, subfolders: Iterable<string> = []): PlacedDecision[] {
  if (!fs.existsSync(artifactsDir())) return [];
  const known = new Set(fs.readdirSync(artifactsDir()));
  const storedFor = (owner: string | null, base: string | null): PlacedDecision[] => {
    const name = stateNameOf(owner);
    if (!known.has(name)) return [];
    return readDecisions(path.join(artifactsDir(), name)).map((decision) => {
      const { file, line } = splitPlace(decision.at ?? '');
      return { ...decision, within: base === null ? null : path.join(base, file), line };
    });
  };
  if (root === null) return storedFor(null, null);
  const top = artifactRoot(root);
  const mainCheckout = mainCheckoutOf(top);
  // Both are normal already, and `path.join` is slow over thousands.
  const prefix = path.join(root, path.sep);
  const inRoot = (folder: string): string => prefix + folder.replaceAll('/', path.sep);
  const owners = [...enclosingFolders(root, top), ...Array.from(subfolders, inRoot)];
  return [...(mainCheckout ? storedFor(mainCheckout, top) : []), ...owners.flatMap((owner) => storedFor(owner, owner))];
}

/** A loose file triaged in the home or temporary folder must not settle anything for every artifact below it. */
function enclosingFolders(root: string, top: string): string[] {
  const isRepository = fs.existsSync(path.join(top, '.git'));
  const isCatchAll = (folder: string): boolean => isInside(folder, os.homedir()) || isInside(folder, os.tmpdir());
  return ancestorsOf(root)
    .filter((folder) => folder === root || (isRepository ? isInside(top, folder) : !isCatchAll(folder)))
    .reverse();
}

/** A linked worktree is the same artifact as its main checkout. */
function mainCheckoutOf(top: string): string | undefined {
  const marker = path.join(top, '.git');
  if (!fs.statSync(marker, { throwIfNoEntry: false })?.isFile()) return undefined;
  const main = /^gitdir: (.+)[\\/]\.git[\\/]worktrees[\\/]/.exec(fs.readFileSync(marker, 'utf8'))?.[1];
  return main && path.resolve(top, main);
}

/** What was stored for a folder that once stood at this path does not hold for a new one. Its undo journal stays. */
export function forgetEarlierFolder(folder: string): void {
  const stateFolder = path.join(artifactsDir(), stateNameOf(fs.realpathSync(folder)));
  for (const name of [FILE, ...CARRIED_WHOLE]) fs.rmSync(path.join(stateFolder, name), { force: true });
}

/** Lets decisions and mappings follow a move or copy. Call it once `to` exists. */
export function carryState(from: string, to: string): void {
  const source = fs.existsSync(from) && !fs.lstatSync(from).isSymbolicLink() ? fs.realpathSync(from) : unmoved(from);
  const carried = loadDecisions(source).flatMap(({ within, line, ...decision }): Decision[] => {
    if (within === null || isInside(within, source)) return [{ ...decision, at: undefined }];
    if (!isInside(source, within)) return [];
    return [{ ...decision, at: toPosix(path.relative(source, within)) + (line ? `:${line}` : '') }];
  });
  // In a larger repository, a keep made for one skill must not settle its neighbours.
  const isRoot = artifactRoot(to) === fs.realpathSync(to);
  const scoped = carried.map((one) => (isRoot || one.at || one.verdict === 'mask' ? one : { ...one, at: '.' }));
  if (scoped.length) saveDecisions(to, scoped);

  const top = fs.existsSync(source) && fs.realpathSync(source) === source ? artifactRoot(source) : source;
  for (const name of CARRIED_WHOLE) {
    const original = path.join(artifactsDir(), stateNameOf(top), name);
    const copy = path.join(artifactStateDir(to), name);
    if (fs.existsSync(original) && !fs.existsSync(copy))
      writeState(copy, JSON.parse(fs.readFileSync(original, 'utf8')));
  }
}

/** The real path that a folder had before it was moved away, or replaced by a link. */
const unmoved = (folder: string): string => path.join(fs.realpathSync(path.dirname(folder)), path.basename(folder));
