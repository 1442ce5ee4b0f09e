// Makes a document's findings from its situated candidates.
import { contains, detached, LineIndex } from '../base/text.ts';
import type { Category } from '../detect/rule.ts';
import { FOR_ONE_PLACE, NAMED } from '../identity/occurrences.ts';
import type { Document } from '../source/document.ts';
import type { Artifact } from './artifact.ts';
import type { Situated } from './context.ts';
import { hideCredentials } from './credentials.ts';
import type { Finding } from './finding.ts';
import { judge } from './judge.ts';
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
  const judgements = candidates.map((candidate) =>
    heldOpen(judge(candidate, file, triage.artifact), candidate, triage),
  );
  return { candidates, judgements };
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
  if (!judgements.some(Boolean)) return [];
  const lines = new LineIndex(hideCredentials(document.text, candidates));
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
    if (isPartOfKept && candidate.flags !== NAMED && candidate.category !== 'secret') continue;
    triage.rulings.apply(finding, lines, candidate.context === 'licence');
    if (candidate.flags === FOR_ONE_PLACE && !finding.decided) continue;
    if (finding.decided && finding.verdict === 'keep') keptByUser = finding;
    findings.push(finding);
  }
  return findings;
}

/** A review does not lapse because the signs that made it doubtful were masked. What its own sentence excuses still stays. */
function heldOpen(judgement: Judgement | undefined, candidate: Situated, triage: Triage): Judgement | undefined {
  const { category, value, context, certainty } = candidate;
  const isOpen = judgement !== undefined && judgement.verdict !== 'keep';
  if (isOpen || !triage.heldOpen.size || certainty === 'harmless' || !/^(?:plain|stated|ours)$/.test(context))
    return judgement;
  if (!triage.heldOpen.has(triage.idOf(category, value))) return judgement;
  return { verdict: 'review', reason: 'was undecided before the last rewrite, which masked the signs around it' };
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
    text: detached(lines.text.slice(start, end)),
    before: detached(lines.text.slice(Math.max(start - from.column + 1, start - reach), start)),
    after: detached(lines.text.slice(end, Math.min(lines.rangeOf(to.line).end, end + reach))),
    value,
    replacement: null,
    frozen: isPrivate ? 'it is in a private file, which is never edited' : undefined,
  };
}
