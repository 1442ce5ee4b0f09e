import type { Range } from '../base/text.ts';
import type { Category, Shape } from '../detect/rule.ts';
import type { TermKind } from '../identity/occurrences.ts';
import type { Part, Skipped } from '../source/document.ts';
import type { Joins } from './edges.ts';

export type Verdict = 'mask' | 'review' | 'keep';

/** A judged match. `start` and `end` are offsets in its document. Findings may nest: a name inside a path or URL. */
export interface Finding extends Range {
  /** Follows the category and value, not the position. */
  id: string;
  path: string;
  part: Part;
  field?: string;
  commit?: string;
  /** All four are null outside a file's text: in a name, a link target, metadata. */
  line: number | null;
  column: number | null;
  endLine: number | null;
  endColumn: number | null;
  category: Category;
  rule: string;
  shape: Shape;
  verdict: Verdict;
  reason: string;
  /** The matched text and its neighbours on the line, cut short, with every credential hidden. */
  text: string;
  before: string;
  after: string;
  /** What the id follows. Raw, so it can be a credential: never print it. */
  value: string;
  /** What `text` becomes, or would if a review were masked. Null for a keep, and where no rewrite is safe. */
  replacement: string | null;
  /** The user's own choice of replacement, as plain text. */
  chosen?: string;
  /** The sides on which `chosen` takes the place of the white space too. */
  joins?: Joins;
  /** Set where the text is spelt exactly as the user named it. */
  isAsNamed?: boolean;
  /** Set where the user named it with a capital, and it starts in lower case here. */
  lacksCapital?: boolean;
  /** What the user masked it as, where no category says that: a place, say, or just text. */
  namedAs?: string;
  /** What the user said that it is. */
  givenKind?: TermKind;
  /** The longer masked name that this one is short for, and shares a stand-in with. */
  longName?: string;
  /** Set when a stored decision, not a rule, gave the verdict. */
  decided?: boolean;
  /** Why it must not be edited, as with anything in a private file. */
  frozen?: string;
}

export interface ScanResult {
  root: string | null;
  /** By path, then position. */
  findings: Finding[];
  skipped: Skipped[];
  /** The files and links that were covered. */
  files: string[];
  /** How much text was read, in UTF-16 units. */
  characters: number;
  /** The keeps that are not among the findings, where a scan was asked only to count them. */
  countedKeeps?: KeepCount;
  /** By id, what was left out of each open value, where a large scan was asked only for what a text report shows. */
  abridged?: Partial<Record<Verdict, ReadonlyMap<string, Abridgement>>>;
}

export interface Abridgement {
  /** If not, it has no replacement, and can only be counted. */
  isShown: boolean;
  /** How many of its places are not among the findings. */
  unheld: number;
}

export interface KeepCount {
  places: number;
  ids: Set<string>;
}

export const byPath = (a: { path: string }, b: { path: string }): number =>
  a.path < b.path ? -1 : Number(a.path > b.path);

export const isOpen = (finding: Finding): boolean => finding.verdict !== 'keep';

/** Credentials and private files come first, so that no limit on a list can push them out of sight. */
export const urgencyOf = ({ category }: { category: Category }): number =>
  category === 'secret' ? 2 : Number(category === 'private-file');
