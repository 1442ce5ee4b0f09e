// One thread's share of a scan. Between its passes, every shard is told what all of them found.
import { detached } from '../base/text.ts';
import { Matcher } from '../detect/matcher.ts';
import { recordCandidates } from '../detect/records.ts';
import { type Candidate, isProduct } from '../detect/rule.ts';
import { allRules } from '../detect/rules/index.ts';
import { definedCandidates, privateFileCandidate } from '../detect/whole-documents.ts';
import type { Wordlists } from '../detect/wordlists.ts';
import { guessesIn, mayHoldGuesses, type Suggestions, suggestionsIn } from '../identity/guesser.ts';
import { type Lessons, learn, noLessons } from '../identity/learner.ts';
import type { Owner } from '../identity/owner.ts';
import type { Document } from '../source/document.ts';
import type { Pages } from '../triage/artifact.ts';
import { findingsOf, judgeEach, keptIdsOf, type Triage, withoutKept } from '../triage/assemble.ts';
import { addCensus, type Census } from '../triage/census.ts';
import { withCompanions } from '../triage/companions.ts';
import { type Situated, situate } from '../triage/context.ts';
import { type Finding, isOpen } from '../triage/finding.ts';
import { noteMasks } from '../triage/judge.ts';
import { joinGuesses, settleOverlaps } from '../triage/overlaps.ts';
import { isLockfileOrGenerated, isSampleFile, provenanceOf } from '../triage/provenance.ts';
import { guessesMark } from '../triage/remembered.ts';
import { type Briefing, briefed } from './briefing.ts';
import type { Batch } from './intake.ts';
import { Spool, type Ticket } from './spool.ts';

const CHARACTERS_IN_MEMORY = 12_000_000;
const DOCUMENTS_IN_MEMORY = 10_000;
const CANDIDATES_IN_MEMORY = 50_000;
const MOST_BATCHES_AHEAD = 40;

const countOf = (lists: readonly Candidate[][]): number => lists.reduce((sum, list) => sum + list.length, 0);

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
  batch: Ticket<Batch>;
  matched?: Ticket<Candidate[][]>;
  situated?: Ticket<Situated[][]>;
  known?: Ticket<Known>;
  /** By the number of a document, where they were gathered ahead of time. */
  suggestions?: Suggestions[];
}

/** All that it takes to judge a batch's candidates. */
interface Known {
  paths: string[];
  pages: Pages;
}

/** Its methods are called in the order in which they stand. Results that come as a list have an item for each batch. */
export class Shard {
  private readonly lists: Wordlists;
  private readonly matcher: Matcher;
  private readonly held: Held[] = [];
  private readonly texts = new Spool<Batch>(CHARACTERS_IN_MEMORY);
  private readonly known = new Spool<Known>(DOCUMENTS_IN_MEMORY);
  private readonly matched = new Spool<Candidate[][]>(CANDIDATES_IN_MEMORY);
  private readonly situated = new Spool<Situated[][]>(CANDIDATES_IN_MEMORY);
  private triage!: Triage;

  constructor(lists: Wordlists) {
    this.lists = lists;
    this.matcher = new Matcher(allRules(lists));
  }

  /** The first pass: runs the rules over one more batch, and says what it teaches. */
  match(batch: Batch): Lessons {
    const { documents } = batch;
    const lessons = noLessons();
    const matched = this.matcher.matchAll(documents, isLockfileOrGenerated);
    for (const [index, document] of documents.entries()) {
      const candidates = matched[index] as Candidate[];
      candidates.push(...definedCandidates(document));
      // A test's records are mostly invented. The real people in them are learned from other files.
      if (!isSampleFile(document.path)) candidates.push(...recordCandidates(document));
      for (const candidate of candidates) {
        // A product's name is the wordlist's own string.
        if (isProduct(candidate)) continue;
        candidate.value = detached(candidate.value);
        candidate.owner &&= detached(candidate.owner);
      }
      learn(lessons, document, candidates, provenanceOf(document.path));
    }
    this.held.push({
      batch: this.texts.put(batch, batch.characters),
      matched: this.matched.put(matched, countOf(matched)),
    });
    return lessons;
  }

  /** The second pass: finds the owner's names, and reads each candidate's context. */
  async situate(briefing: Briefing): Promise<Census> {
    const { owner, unaided, triage } = await briefed(briefing, this.lists);
    this.triage = triage;
    this.texts.seal();
    this.matched.seal();
    const isMasked = triage.rulings.maskTest(triage.idOf);
    for (const held of this.held) {
      const matched = held.matched?.() ?? [];
      const { documents, titles } = held.batch();
      // A mask settles its own text. If it also made the file count as the author's, each triage would open more reviews.
      const signs =
        unaided &&
        documents.map((document, index) =>
          situate(document, this.candidatesIn(document, matched[index] ?? [], unaided)),
        );
      // One step for all documents and then the next, which keeps each step's code in the processor's caches.
      const settled = documents.map((document, index) => this.candidatesIn(document, matched[index] ?? [], owner));
      const situated = documents.map((document, index) => situate(document, settled[index] ?? [], isMasked));
      const pages: Pages = { titles, signs: new Map() };
      triage.artifact.turnTo(pages);
      for (const [index, document] of documents.entries())
        triage.artifact.note(document, withoutKept((signs ?? situated)[index] ?? [], document.path, triage));
      held.matched = undefined;
      held.situated = this.situated.put(unaided ? situated.map(withCompanions) : situated, countOf(situated));
      held.known = this.known.put({ paths: documents.map(({ path }) => path), pages }, documents.length);
    }
    this.situated.seal();
    this.known.seal();
    return triage.artifact.census;
  }

  /**
   * Work for the wait until the other shard has counted, a file at a time. It gathers what the last pass will need for
   * the files that look like the owner's so far. Leaving it undone changes no result.
   */
  *workAhead(): Generator<void> {
    for (const held of this.held.slice(0, MOST_BATCHES_AHEAD)) {
      this.turnTo(held);
      const situated = held.situated?.() ?? [];
      held.suggestions = [];
      for (const [index, document] of held.batch().documents.entries()) {
        if (!mayHoldGuesses(document) || !this.isOwned(document, situated[index] ?? [])) continue;
        held.suggestions[index] = suggestionsIn(document);
        yield;
      }
    }
  }

  /** Takes what the other shards have counted, and says what is then masked here, with the reasons. */
  findMasks(others: readonly Census[]): [string, string][][] {
    const { artifact } = this.triage;
    for (const other of others) addCensus(artifact.census, other);
    return this.held.map((held) => {
      const paths = this.turnTo(held);
      return (held.situated?.() ?? []).flatMap((candidates, at) =>
        noteMasks(candidates, paths[at] as string, artifact),
      );
    });
  }

  /** Takes the masks of the whole artifact. Of two reasons, the earlier stands. */
  takeMasks(masks: readonly [string, string][]): void {
    for (const [meaning, reason] of masks.toReversed()) this.triage.artifact.masked.set(meaning, reason);
  }

  /** The last pass: judges the next batch, and lets go of it. */
  judge({ everyDocument, keepsAsIds }: Wanted): Verdicts {
    const held = this.held.shift() as Held;
    const situated = held.situated?.() ?? [];
    this.turnTo(held);
    const verdicts: Verdicts = { documents: [], keptIds: [] };
    for (const [index, document] of held.batch().documents.entries()) {
      const candidates = this.withGuesses(document, situated[index] ?? [], held.suggestions?.[index]);
      const judged = judgeEach(candidates, document.path, this.triage);
      const keptIds = keepsAsIds ? keptIdsOf(judged, document, this.triage) : undefined;
      for (const id of keptIds ?? []) verdicts.keptIds.push(id);
      const findings = keptIds ? [] : findingsOf(document, judged, this.triage);
      if (everyDocument || findings.some(isOpen)) verdicts.documents.push({ document, findings });
      else if (findings.length) verdicts.documents.push({ document: undefined, findings });
    }
    return verdicts;
  }

  close(): void {
    for (const spool of [this.texts, this.matched, this.situated, this.known]) spool.close();
  }

  /** Returns the paths of the batch's documents. */
  private turnTo(held: Held): string[] {
    const { paths, pages } = (held.known as Ticket<Known>)();
    this.triage.artifact.turnTo(pages);
    return paths;
  }

  private candidatesIn(document: Document, matched: readonly Candidate[], owner: Owner): Candidate[] {
    const candidates = owner.candidatesIn(document, matched);
    const reason = document.part === 'name' ? this.triage.privateFiles.get(document.path) : undefined;
    if (reason) candidates.unshift(privateFileCandidate(document, reason));
    return settleOverlaps(candidates, document.text);
  }

  private isOwned({ path }: Document, candidates: readonly Situated[]): boolean {
    return candidates.length > 0 && this.triage.artifact.ownershipOf(path) === 'owned';
  }

  private withGuesses(document: Document, candidates: Situated[], suggestions: Suggestions | undefined): Situated[] {
    if (!mayHoldGuesses(document)) return candidates;
    const { artifact, heldOpen, idOf } = this.triage;
    const isOwned = this.isOwned(document, candidates);
    if (!isOwned && !(heldOpen.size && heldOpen.has(guessesMark(document.path)))) return candidates;
    const guesses = guessesIn(document, suggestions ?? suggestionsIn(document), candidates, artifact);
    const wanted = guesses.filter(({ category, value }) => isOwned || heldOpen.has(idOf(category, value)));
    return joinGuesses(candidates, situate(document, wanted));
  }
}
