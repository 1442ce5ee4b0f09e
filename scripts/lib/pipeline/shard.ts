// One thread's share of a scan. Between its passes, every shard is told what all of them found.
import { detached } from '../base/text.ts';
import { Matcher } from '../detect/matcher.ts';
import { recordCandidates } from '../detect/records.ts';
import { type Candidate, isProduct } from '../detect/rule.ts';
import { allRules } from '../detect/rules/index.ts';
import { definedCandidates, privateFileCandidate } from '../detect/whole-documents.ts';
import type { Wordlists } from '../detect/wordlists.ts';
import { guessesIn } from '../identity/guesser.ts';
import { type Lessons, learn, noLessons } from '../identity/learner.ts';
import type { Owner } from '../identity/owner.ts';
import type { Document } from '../source/document.ts';
import { type Facts, isLockfileOrGenerated, isTestFile } from '../triage/artifact.ts';
import { findingsOf, judgeEach, keptIdsOf, type Triage, withoutKept } from '../triage/assemble.ts';
import { withCompanions } from '../triage/companions.ts';
import { type Situated, situate } from '../triage/context.ts';
import { type Finding, isOpen } from '../triage/finding.ts';
import { noteMasks } from '../triage/judge.ts';
import { settleOverlaps } from '../triage/overlaps.ts';
import { guessesMark } from '../triage/remembered.ts';
import { type Briefing, briefed } from './briefing.ts';
import { candidateSpool, countOf } from './candidate-spool.ts';
import type { Batch } from './intake.ts';
import { Spool, type Ticket } from './spool.ts';

const CHARACTERS_IN_MEMORY = 12_000_000;

/** What the caller needs of the last pass. */
export interface Wanted {
  /** Every document, and not only those that have something to replace. */
  everyDocument: boolean;
  /** Of a document in which all is kept, only the ids. */
  keepsAsIds: boolean;
}

export interface Verdicts {
  documents: { document: Document | undefined; findings: Finding[] }[];
  /** One for each keep that is not among the findings. */
  keptIds: string[];
}

interface Held {
  documents: Ticket<Document[]>;
  paths: string[];
  matched?: Ticket<Candidate[][]>;
  situated?: Ticket<Situated[][]>;
}

/** Its methods are called in the order in which they stand. Results that come as a list have an item for each batch. */
export class Shard {
  private readonly lists: Wordlists;
  private readonly matcher: Matcher;
  private readonly held: Held[] = [];
  private readonly texts = new Spool<Document[]>(CHARACTERS_IN_MEMORY);
  private readonly matched = candidateSpool<Candidate>();
  private readonly situated = candidateSpool<Situated>();
  private triage!: Triage;

  constructor(lists: Wordlists) {
    this.lists = lists;
    this.matcher = new Matcher(allRules(lists));
  }

  /** The first pass: runs the rules over one more batch, and says what it teaches. */
  match({ documents, characters }: Batch): Lessons {
    const lessons = noLessons();
    const matched = this.matcher.matchAll(documents);
    for (const [index, document] of documents.entries()) {
      const candidates = matched[index] as Candidate[];
      candidates.push(...definedCandidates(document));
      // A test's records are mostly invented. The real people in them are learned from other files.
      if (!isTestFile(document.path)) candidates.push(...recordCandidates(document));
      for (const candidate of candidates) {
        // A product's name is the wordlist's own string.
        if (isProduct(candidate)) continue;
        candidate.value = detached(candidate.value);
        candidate.owner &&= detached(candidate.owner);
      }
      const isForeign = candidates.length > 0 && (isLockfileOrGenerated(document.path) || isTestFile(document.path));
      learn(lessons, document, candidates, isForeign);
    }
    this.held.push({
      documents: this.texts.put(documents, characters),
      paths: documents.map(({ path }) => path),
      matched: this.matched.put(matched, countOf(matched)),
    });
    return lessons;
  }

  /** The second pass: finds the owner's names, and reads each candidate's context. */
  async situate(briefing: Briefing): Promise<Facts[][]> {
    const { owner, unaided, triage } = await briefed(briefing, this.lists);
    this.triage = triage;
    this.texts.seal();
    this.matched.seal();
    return this.held.map((held) => {
      const matched = held.matched?.() ?? [];
      const documents = held.documents();
      // A mask settles its own text. If it also made the file count as the author's, each triage would open more reviews.
      const signs =
        unaided &&
        documents.map((document, index) =>
          situate(document, this.candidatesIn(document, matched[index] ?? [], unaided)),
        );
      // One step for all documents and then the next, which keeps each step's code in the processor's caches.
      const settled = documents.map((document, index) => this.candidatesIn(document, matched[index] ?? [], owner));
      const situated = documents.map((document, index) => situate(document, settled[index] ?? []));
      const facts = documents.flatMap(
        (document, index) =>
          triage.artifact.factsOf(document, withoutKept((signs ?? situated)[index] ?? [], document.path, triage)) ?? [],
      );
      held.matched = undefined;
      held.situated = this.situated.put(unaided ? situated.map(withCompanions) : situated, countOf(situated));
      return facts;
    });
  }

  /** Takes the facts of the whole artifact, and says what is then masked here, with the reasons. */
  findMasks(facts: readonly Facts[]): [string, string][][] {
    const { artifact } = this.triage;
    this.situated.seal();
    for (const one of facts) artifact.note(one);
    return this.held.map(({ paths, situated }) =>
      (situated?.() ?? []).flatMap((candidates, index) => noteMasks(candidates, paths[index] as string, artifact)),
    );
  }

  /** Takes the masks of the whole artifact. Of two reasons, the earlier stands. */
  takeMasks(masks: readonly [string, string][]): void {
    for (const [meaning, reason] of masks.toReversed()) this.triage.artifact.masked.set(meaning, reason);
  }

  /** The last pass: judges the next batch, and lets go of it. */
  judge({ everyDocument, keepsAsIds }: Wanted): Verdicts {
    const held = this.held.shift() as Held;
    const situated = held.situated?.() ?? [];
    const verdicts: Verdicts = { documents: [], keptIds: [] };
    for (const [index, document] of held.documents().entries()) {
      const judged = judgeEach(this.withUnexplained(document, situated[index] ?? []), document.path, this.triage);
      const keptIds = keepsAsIds ? keptIdsOf(judged, document, this.triage) : undefined;
      for (const id of keptIds ?? []) verdicts.keptIds.push(id);
      const findings = keptIds ? [] : findingsOf(document, judged, this.triage);
      if (everyDocument || findings.some(isOpen)) verdicts.documents.push({ document, findings });
      else if (findings.length) verdicts.documents.push({ document: undefined, findings });
    }
    return verdicts;
  }

  close(): void {
    for (const spool of [this.texts, this.matched, this.situated]) spool.close();
  }

  private candidatesIn(document: Document, matched: readonly Candidate[], owner: Owner): Candidate[] {
    const candidates = owner.candidatesIn(document, matched);
    const reason = document.part === 'name' ? this.triage.privateFiles.get(document.path) : undefined;
    if (reason) candidates.unshift(privateFileCandidate(document, reason));
    return settleOverlaps(candidates, document.text);
  }

  private withUnexplained(document: Document, candidates: Situated[]): Situated[] {
    const { artifact, heldOpen, idOf } = this.triage;
    const isOwned = candidates.length > 0 && artifact.ownershipOf(document.path) === 'owned';
    if (!isOwned && !(heldOpen.size && heldOpen.has(guessesMark(document.path)))) return candidates;
    const guesses = guessesIn(document, candidates, artifact);
    const unexplained = situate(
      document,
      guesses.filter(({ category, value }) => isOwned || heldOpen.has(idOf(category, value))),
    );
    return unexplained.length ? [...candidates, ...unexplained].sort((a, b) => a.start - b.start) : candidates;
  }
}
