// Makes a document's findings from its situated candidates.
import { contains, LineIndex, overlaps, type Range } from '../base/text.ts';
import type { Candidate, Category } from '../detect/rule.ts';
import { isForOnePlace, isNamed } from '../identity/occurrences.ts';
import type { Document } from '../source/document.ts';
import type { Artifact } from './artifact.ts';
import { type Situated, situate } from './context.ts';
import { hideCredentials } from './credentials.ts';
import type { Finding } from './finding.ts';
import { judge } from './judge.ts';
import { CHANGED_LINES, CHOSEN_LINES, literalsIn, WORDED } from './literals.ts';
import type { Rulings } from './rulings.ts';
import type { Judgement } from './verdicts/judgement.ts';

export interface Triage {
  artifact: Artifact;
  rulings: Rulings;
  idOf: (category: Category, value: string) => string;
  /** Why a file is private, by path. */
  privateFiles: ReadonlyMap<string, string>;
  /** The ids of reviews that a rewrite left undecided. */
  heldOpen: ReadonlySet<string>;
}

/** What the user has kept is no sign of an owner. */
export function withoutKept(
  candidates: readonly Situated[],
  file: string,
  { rulings, idOf }: Triage,
): readonly Situated[] {
  if (rulings.isEmpty) return candidates;
  return candidates.filter(
    ({ category, value, context }) => context === 'called' || !rulings.keeps(idOf(category, value), category, file),
  );
}

const NEIGHBOURS = 100;

/** A document's candidates, and the judgement on each, unless it is not worth listing. */
export interface Judged {
  candidates: readonly Situated[];
  judgements: (Judgement | undefined)[];
}

export function judgeEach(candidates: readonly Situated[], file: string, triage: Triage): Judged {
  const { artifact } = triage;
  const judgements = candidates.map((candidate) => judge(candidate, file, artifact));
  if (!triage.heldOpen.size) return { candidates, judgements };
  return { candidates, judgements: candidates.map((candidate, at) => heldOpen(judgements[at], candidate, triage)) };
}

/** The ids of a document's findings, if it is plain without locating them that all are keeps and none a credential. */
export function keptIdsOf(
  { candidates, judgements }: Judged,
  document: Document,
  triage: Triage,
): string[] | undefined {
  if (!triage.rulings.isEmpty || document.newLines) return undefined;
  const ids: string[] = [];
  for (let at = 0; at < candidates.length; at++) {
    const { category, value } = candidates[at] as Situated;
    const verdict = judgements[at]?.verdict;
    if (category === 'secret' || (verdict && verdict !== 'keep')) return undefined;
    if (verdict) ids.push(triage.idOf(category, value));
  }
  return ids;
}

export function findingsOf(document: Document, { candidates, judgements }: Judged, triage: Triage): Finding[] {
  const masks = triage.rulings.masksFor(document.path);
  const literals = masks.length ? literalsIn(document, masks, triage.idOf) : [];
  if (!literals.length && !judgements.some(Boolean)) return [];
  const lines = new LineIndex(
    hideCredentials(document.text, literals.length ? [...candidates, ...literals] : candidates),
  );
  const findings: Finding[] = [];
  let keptByUser: Finding | undefined;
  for (let at = 0; at < candidates.length; at++) {
    const candidate = candidates[at] as Situated;
    const judgement = judgements[at];
    if (!judgement) continue;
    const finding = located(candidate, judgement, document, lines, triage);
    if (document.newLines && finding.line !== null && !touches(document.newLines, finding)) continue;
    // Keeping a path or URL keeps what is part of it.
    const isPartOfKept =
      keptByUser &&
      keptByUser.shape.kind !== 'wording' &&
      keptByUser.category !== 'private-file' &&
      contains(keptByUser, finding);
    // Keeping a credit says that it is no leak as a credit. The author's own name in it is another matter.
    const isOwnName = keptByUser?.shape.kind === 'credit' && judgement.verdict === 'mask';
    if (isPartOfKept && !isOwnName && !isNamed(candidate) && candidate.category !== 'secret') continue;
    triage.rulings.apply(finding, lines, candidate.context);
    if (isForOnePlace(candidate) && !finding.decided) continue;
    if (finding.decided && finding.verdict === 'keep') keptByUser = finding;
    findings.push(finding);
  }
  if (!masks.length) return findings;
  return withoutReplaced(withLiterals(findings, literals, document, lines, triage));
}

/** Only the parts of these that name someone are rewritten. */
const EDITED_IN_PARTS = /^(?:home-path|machine-path|url|tenant-url|git-remote)$/;
const isSameRange = (a: Range, b: Range): boolean => a.start === b.start && a.end === b.end;

/** Whether a range takes in all that the stand-in of a path would replace. */
const coversHead = ({ start, end }: Range, path: Finding): boolean =>
  'head' in path.shape && path.chosen === undefined && start <= path.start && end >= path.start + path.shape.head;

const isHostOf = ({ start, end }: Range, url: Finding): boolean =>
  url.shape.kind === 'url' &&
  /[/@.-]$/.test(url.text.slice(0, start - url.start)) &&
  /^[^/]*\/\/[^/:?#]+/.exec(url.text)?.[0].length === end - url.start;

/** Whether a finding that a rule made already does what the user asked for this text. */
function answers(finding: Finding, literal: Candidate): boolean {
  const { verdict, shape, decided, rule } = finding;
  if (literal.rule === CHOSEN_LINES || shape.kind === 'private-file' || !overlaps(finding, literal)) return false;
  if (isSameRange(finding, literal) && (decided || rule === 'plain-word')) return true;
  if (literal.flags === WORDED && (coversHead(literal, finding) || isHostOf(literal, finding))) return false;
  if (verdict !== 'mask' || literal.shape.kind === 'wording' || literal.category === 'secret') return false;
  return EDITED_IN_PARTS.test(literal.shape.kind) || (contains(finding, literal) && shape.kind !== 'wording');
}

/** Adds a finding for each place where masked text would otherwise stay. */
function withLiterals(
  findings: Finding[],
  literals: readonly Candidate[],
  document: Document,
  lines: LineIndex,
  triage: Triage,
): Finding[] {
  const unanswered = literals.filter((literal) => !findings.some((finding) => answers(finding, literal)));
  if (!unanswered.length) return findings;
  const added: Finding[] = [];
  for (const candidate of situate(document, unanswered.sort(outerFirst))) {
    const last = added.at(-1);
    if (last && answers(last, candidate)) continue;
    const { rule, reason, context } = candidate;
    const isDoubt = rule === CHANGED_LINES;
    const finding = located(candidate, { verdict: isDoubt ? 'review' : 'keep', reason }, document, lines, triage);
    if (document.newLines && finding.line !== null && !touches(document.newLines, finding)) continue;
    triage.rulings.apply(finding, lines, context);
    // A credential is listed even where it stays, since reports hide it by its finding.
    if (finding.verdict !== 'keep') added.push({ ...finding, reason });
    else if (finding.category === 'secret') added.push(finding);
  }
  const isOusted = (finding: Finding): boolean =>
    finding.category !== 'secret' &&
    finding.shape.kind !== 'private-file' &&
    added.some((one) => one.verdict === 'mask' && isSameRange(finding, one));
  return [...findings.filter((finding) => !isOusted(finding)), ...added].sort(outerFirst);
}

const outerFirst = (a: Range, b: Range): number => a.start - b.start || b.end - a.end;

/** What lies in text that the user has reworded goes with it, and needs no decision. A credential must still be rotated. */
function withoutReplaced(findings: Finding[]): Finding[] {
  const reworded = findings.filter(
    ({ verdict, chosen, shape, isAsNamed, frozen }) =>
      verdict === 'mask' && chosen !== undefined && !frozen && (isAsNamed || !EDITED_IN_PARTS.test(shape.kind)),
  );
  if (!reworded.length) return findings;
  return findings.flatMap((finding): Finding[] => {
    const { verdict, category } = finding;
    if (reworded.some((one) => one.isAsNamed && coversHead(one, finding))) return [];
    if (verdict === 'mask' || category === 'private-file' || !reworded.some((outer) => contains(outer, finding)))
      return [finding];
    if (category !== 'secret') return [];
    return [verdict === 'review' ? { ...finding, verdict: 'mask' } : finding];
  });
}

/** A review does not lapse because the signs that made it doubtful were masked. What its own sentence excuses still stays. */
function heldOpen(judgement: Judgement | undefined, candidate: Situated, triage: Triage): Judgement | undefined {
  const { category, value, context, certainty } = candidate;
  const isOpen = judgement !== undefined && judgement.verdict !== 'keep';
  if (isOpen || certainty === 'harmless' || !/^(?:plain|stated|ours)$/.test(context)) return judgement;
  if (!triage.heldOpen.has(triage.idOf(category, value))) return judgement;
  return { verdict: 'review', reason: 'is still undecided, though the signs that made it doubtful are masked' };
}

function touches(newLines: ReadonlySet<number>, { line, endLine }: Finding): boolean {
  for (let at = line ?? 1; at <= (endLine ?? 0); at++) if (newLines.has(at)) return true;
  return false;
}

function located(
  candidate: Situated,
  { verdict, reason }: Judgement,
  document: Document,
  lines: LineIndex,
  triage: Triage,
): Finding {
  const { start, end, category, rule, shape, value } = candidate;
  const from = lines.positionAt(start);
  const to = lines.positionAt(end);
  const hasLines = document.part === 'content' || document.part === 'extracted' || document.part === 'message';
  const isPrivate = triage.privateFiles.has(document.path);
  // A private file may hold credentials that no rule knows, and a binary's strings anything at all.
  const reach = isPrivate || document.part === 'strings' ? 0 : NEIGHBOURS;
  return {
    id: triage.idOf(category, value),
    path: document.path,
    part: document.part,
    field: document.field,
    commit: document.commit,
    start,
    end,
    line: hasLines ? from.line : null,
    column: hasLines ? from.column : null,
    endLine: hasLines ? to.line : null,
    endColumn: hasLines ? to.column : null,
    category,
    rule,
    shape,
    verdict,
    reason,
    text: lines.text.slice(start, end),
    before: lines.text.slice(Math.max(start - from.column + 1, start - reach), start),
    after: lines.text.slice(end, Math.min(lines.rangeOf(to.line).end, end + reach)),
    value,
    replacement: null,
    frozen: isPrivate ? 'it is in a private file, which is never edited' : undefined,
  };
}
