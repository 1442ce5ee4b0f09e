// Joins what was learned into one finder, and applies it to a document's candidates.
import { memoised } from '../base/text.ts';
import type { Candidate } from '../detect/rule.ts';
import { TermFinder } from '../detect/terms.ts';
import type { Document } from '../source/document.ts';
import { type Known, learnedTerms, type Term } from './names.ts';
import { NAMED, occurrencesOf } from './occurrences.ts';
import type { Evidence } from './surroundings.ts';

const OWN: ReadonlySet<string> = new Set(['own']);
/** It holds a name of the owner's, but anybody can visit it. */
const PUBLIC_FRONT: ReadonlySet<string> = new Set(['public-front']);
const OWN_REPOSITORY: ReadonlySet<string> = new Set(['own-repository']);

export class Owner {
  private readonly finder: TermFinder<Term>;
  private readonly namesIn = memoised((owner) => this.finder.findAll(owner));
  private readonly repositories: Set<string>;

  /** Of terms with the same text, an earlier one stands, so the user's own come first. */
  constructor(given: { named: Term[]; recurring: Term[]; evidence: Evidence[]; known: Known }) {
    this.finder = new TermFinder([...given.named, ...learnedTerms(given.evidence, given.known), ...given.recurring]);
    this.repositories = new Set(
      given.evidence.filter(({ of }) => of === 'repository').map(({ name }) => name.toLowerCase()),
    );
  }

  /** The rules' candidates, made surer where they hold one of the owner's names, and those names' own occurrences. */
  candidatesIn(document: Document, matched: readonly Candidate[]): Candidate[] {
    return [
      ...matched.flatMap((candidate) => this.weighed(candidate, document) ?? []),
      ...occurrencesOf(this.finder, document),
    ];
  }

  private weighed(candidate: Candidate, document: Document): Candidate | undefined {
    const { owner, certainty, shape } = candidate;
    const unchanged = certainty === 'latent' ? undefined : candidate;
    if (!owner || shape.kind === 'vendor' || shape.kind === 'cloud') return unchanged;
    const names = this.namesIn(owner).filter(
      ({ term, start, end }) =>
        term.shape.kind === 'name' &&
        (!term.guard || (start === 0 && (term.guard === 'slug' || /^(?:\.|$| )/.test(owner.slice(end, end + 1))))),
    );
    const { term } = names.find((name) => name.term.certainty === 'sure') ?? names[0] ?? {};
    if (!term || term.certainty === 'ambiguous') return unchanged;
    if (certainty === 'sure') return { ...candidate, flags: OWN };
    if (certainty === 'harmless' && (term.certainty !== 'sure' || shape.kind !== 'home-path')) return unchanged;
    const reason = `${candidate.reason.replace(/^may be /, '')}: it holds ${term.reason}`;
    if (
      term.flags !== NAMED &&
      candidate.category === 'git-ref' &&
      this.repositories.has(candidate.value.toLowerCase())
    ) {
      return { ...candidate, certainty: 'likely', flags: OWN_REPOSITORY };
    }
    if (term.flags?.has('product')) {
      const isFrontDoor = certainty === 'latent' && !candidate.flags?.has('inside');
      return {
        ...candidate,
        certainty: 'likely',
        reason,
        flags: isFrontDoor ? term.flags : undefined,
        owner: term.text,
      };
    }
    // A project's public site is a link that its readers need; its other hosts are not.
    const isManual = /^https?:\/\/(?:docs\.|[^/]+\/docs\b)/.test(document.text.slice(candidate.start, candidate.end));
    const isSure = term.certainty === 'sure' && !isManual;
    if (!isSure && ((term.rule === 'hinted-name' && certainty === 'latent') || (isManual && term.certainty !== 'sure')))
      return unchanged;
    return {
      ...candidate,
      certainty: isSure ? 'sure' : 'likely',
      reason,
      flags: term.flags === NAMED ? NAMED : isSure || certainty !== 'latent' ? OWN : PUBLIC_FRONT,
    };
  }
}
