// Applies what the user decided, here or in the shared file, over the rules' verdicts.
import path from 'node:path';
import { isInside } from '../base/locations.ts';
import { groupBy, type LineIndex } from '../base/text.ts';
import type { Candidate, Category } from '../detect/rule.ts';
import { withPlainMarks } from '../identity/spellings.ts';
import type { Context } from './context.ts';
import { type Mask, type PlacedDecision, splitPlace } from './decisions.ts';
import type { Finding } from './finding.ts';
import { kindGiven } from './given-kinds.ts';
import { lineDigestOf } from './ids.ts';
import { longNamesAmong, wordingsOfSlugs } from './long-names.ts';
import { patternMatcher, type SharedConfig } from './shared-config.ts';
import { wrappedLike } from './wrapping.ts';

interface Blanket {
  matches: (file: string) => boolean;
  id?: string;
  categories?: Category[];
  reason: string;
}

const plainText = (text: string): string =>
  withPlainMarks(text)
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s._-]+/g, '');

/** In a list, an example or a call these say nothing of the author, so masking one settles only its open places. */
const DEPENDS_ON_CONTEXT = /^(?:vendor|cloud|number|credit|wording|private-file)$/;

function reachesKeep({ at, overridesKeeps, text }: Mask, { shape }: Pick<Finding, 'shape'>, context: Context): boolean {
  if (at !== undefined || overridesKeeps) return true;
  if (context === 'licence') return false;
  if (text !== undefined) return true;
  return shape.kind === 'region'
    ? context !== 'listed'
    : context !== 'git-written' && !DEPENDS_ON_CONTEXT.test(shape.kind);
}

/** Where a name may be just a word, that doubt needs a decision of its own. A map leaves no room for one. */
function settles({ id, at, within }: PlacedDecision, finding: Finding): boolean {
  return finding.rule !== 'plain-word' || id === finding.id || at !== undefined || within === null;
}

const spelling = (text: string): string => withPlainMarks(text).replace(/\s+/g, ' ');

/** Text that came with only a wording is searched for as a name, but need not be one. */
function namedAs({ id, as, stock, lines, with: wording }: Mask, { rule, shape }: Finding): string | undefined {
  if (lines) return 'lines';
  const isSought = shape.kind === 'wording' || (rule === 'named-term' && shape.kind === 'name');
  const isJustText = !id && !as && wording !== undefined && isSought;
  return stock ?? (isJustText ? 'text' : undefined);
}

/** The first stands, except that of two wordings for one place, each is for the spelling that it was given with. */
function standing(decisions: readonly PlacedDecision[], { text }: Finding): PlacedDecision | undefined {
  const [first] = decisions;
  const isWorded = (one: PlacedDecision): one is PlacedDecision & Mask & { text: string } =>
    one.verdict === 'mask' && !one.id && one.text !== undefined && one.with !== undefined;
  if (!first || !isWorded(first)) return first;
  const isRival = (one: PlacedDecision): boolean => one.at === first.at && one.within === first.within;
  return decisions.find((one) => isRival(one) && isWorded(one) && spelling(one.text) === spelling(text)) ?? first;
}

function subjectsOf(decision: PlacedDecision): string[] {
  const { id, text } = decision;
  return [...(id ? [id] : []), ...(text ? [`"${plainText(text)}`] : [])];
}

export class Rulings {
  private readonly root: string | null;
  /** By id, or by the plain form of the text that they name. */
  private readonly bySubject: Map<string, { decision: PlacedDecision; order: number }[]>;
  private readonly blankets: Blanket[];
  private readonly masks: (PlacedDecision & Mask)[];
  private readonly longNames: Map<Mask, string>;
  private readonly slugWordings: Map<Mask, string>;

  private constructor(root: string | null, decisions: PlacedDecision[], blankets: Blanket[]) {
    this.root = root;
    this.blankets = blankets;
    this.masks = decisions.filter((decision) => decision.verdict === 'mask');
    this.longNames = longNamesAmong(this.masks);
    this.slugWordings = wordingsOfSlugs(this.masks);
    const ordered = decisions.flatMap((decision, order) =>
      subjectsOf(decision).map((subject) => ({
        subject,
        decision,
        order: order + decisions.length * (decision.line ? 2 : Number(Boolean(decision.at))),
      })),
    );
    this.bySubject = groupBy(ordered, ({ subject }) => subject);
  }

  /** A later decision stands over an earlier one, one for a place over one for everywhere, and a line's over both. */
  static async of(root: string | null, decisions: PlacedDecision[], shared?: SharedConfig): Promise<Rulings> {
    const blankets: Blanket[] = [];
    const keeps: PlacedDecision[] = [];
    for (const { id, at, paths, categories, reason } of shared?.keeps ?? []) {
      const { file, line } = splitPlace(at ?? '');
      const folder = shared?.folder as string;
      if (paths) blankets.push({ matches: await patternMatcher(folder, paths), id, categories, reason });
      else if (id) keeps.push({ verdict: 'keep', id, reason, at, line, within: path.join(folder, file) });
    }
    return new Rulings(root, [...keeps, ...decisions], blankets);
  }

  get isEmpty(): boolean {
    return !this.bySubject.size && !this.blankets.length;
  }

  masksFor(file: string): Mask[] {
    return this.masks.length ? this.masks.filter((mask) => this.covers(mask, file)) : this.masks;
  }

  /** Tells whether any mask names a candidate's value. Undefined where there is no mask. */
  maskTest(idOf: (category: Category, value: string) => string): ((candidate: Candidate) => boolean) | undefined {
    if (!this.masks.length) return undefined;
    const subjects = new Set(this.masks.flatMap(subjectsOf));
    return ({ category, value }) => subjects.has(idOf(category, value)) || subjects.has(`"${plainText(value)}`);
  }

  /** Whether a value is kept throughout this file, in which case it teaches no names. */
  keeps(id: string, category: Category, file: string): boolean {
    const last = this.bySubject.get(id)?.findLast(({ decision }) => !decision.line && this.covers(decision, file));
    return last ? last.decision.verdict === 'keep' : this.blanketFor(id, category, file) !== undefined;
  }

  /** `lines` is the document's text with its credentials hidden. */
  apply(finding: Finding, lines: LineIndex, context: Context): void {
    if (!this.bySubject.size && !this.blankets.length) return;
    const named = [finding.value, finding.text].map((text) => `"${plainText(text)}`);
    const rulings = [...new Set([finding.id, ...named])]
      .flatMap((subject) => this.bySubject.get(subject) ?? [])
      .filter(({ decision }) => this.covers(decision, finding.path) && isOnLine(decision, finding, lines))
      .filter(({ decision }) => settles(decision, finding))
      .sort((a, b) => b.order - a.order);
    const decision = standing(
      rulings.map((ruling) => ruling.decision),
      finding,
    );
    if (decision?.verdict === 'mask') {
      const kind = kindGiven(finding, decision.as);
      if (finding.verdict === 'keep' && !reachesKeep(decision, kind, context)) return;
      const reason = finding.verdict === 'keep' ? 'you chose to mask it' : finding.reason;
      Object.assign(finding, {
        ...kind,
        verdict: 'mask',
        reason,
        chosen: wrappedLike(finding.text, decision.text, decision.with) ?? this.slugWordings.get(decision),
        joins: decision.joins,
        isAsNamed: decision.text === undefined ? undefined : spelling(decision.text) === spelling(finding.text),
        lacksCapital: /^\p{Lu}/u.test(decision.text ?? '') && /^\p{Ll}/u.test(finding.text),
        namedAs: namedAs(decision, finding),
        givenKind: decision.as,
        longName: this.longNames.get(decision),
        decided: true,
      });
      return;
    }
    const reason = decision?.reason ?? this.blanketFor(finding.id, finding.category, finding.path)?.reason;
    if (reason !== undefined && (finding.verdict !== 'keep' || decision?.text))
      Object.assign(finding, { verdict: 'keep', reason, decided: true });
  }

  private covers({ within }: PlacedDecision, file: string): boolean {
    return within === null || this.root === null || isInside(within, path.join(this.root, file.replace(/!\/.*/s, '')));
  }

  private blanketFor(id: string, category: Category, file: string): Blanket | undefined {
    return this.blankets.find(
      (blanket) =>
        (blanket.id ? blanket.id === id : blanket.categories?.includes(category)) &&
        blanket.matches(path.join(this.root ?? '', file)),
    );
  }
}

export const linesWithDigest = (lines: LineIndex, digest: string): number[] =>
  Array.from({ length: lines.count }, (_, at) => at + 1).filter((line) => lineDigestOf(lines.textOf(line)) === digest);

const resolvedLines = new WeakMap<LineIndex, Map<PlacedDecision, number>>();

/** A decision for one line follows that line's text when it moves, and its number when the text was edited. */
function isOnLine(decision: PlacedDecision, finding: Finding, lines: LineIndex): boolean {
  const { line: stored, lineDigest, twins = 1 } = decision;
  if (!stored) return true;
  const resolved = resolvedLines.get(lines) ?? new Map<PlacedDecision, number>();
  resolvedLines.set(lines, resolved);
  if (!resolved.has(decision)) {
    const same = lineDigest ? linesWithDigest(lines, lineDigest) : [];
    const [nearest = stored] = same.sort((a, b) => Math.abs(a - stored) - Math.abs(b - stored));
    resolved.set(decision, same.length < twins ? stored : nearest);
  }
  return finding.line === resolved.get(decision);
}
