// Joins what was learned into one finder, and applies it to a document's candidates.

import { memoised } from '../base/text.ts';
import { PUBLIC_FRONT } from '../detect/flags.ts';
import type { Candidate } from '../detect/rule.ts';
import { TermFinder } from '../detect/terms.ts';
import type { Document } from '../source/document.ts';
import { compoundTerms } from './compounds.ts';
import { withCommitsJoined } from './journals.ts';
import { NAMED, occurrencesOf } from './occurrences.ts';
import { PRODUCT } from './organisations.ts';
import { asNoun, holding } from './reasons.ts';
import { fullNamesAfter } from './surnames.ts';
import { type Term, withStanding } from './term.ts';

const OWN: ReadonlySet<string> = new Set(['own']);
const OWN_REPOSITORY: ReadonlySet<string> = new Set(['own-repository']);
const MANUAL = /^https?:\/\/(?:docs\.|[^/]+\/docs\b)/;

interface Given {
  named: Term[];
  learned: Term[];
  recurring: Term[];
  /** The owner's accounts on code hosts, and this repository as `account/name`, in lower case. */
  accounts: ReadonlySet<string>;
  repositories: ReadonlySet<string>;
}

/** Markup escapes the ampersand in a name. */
const withEscaped = (term: Term): Term[] =>
  /&(?!amp;)/.test(term.text)
    ? [term, { ...term, text: term.text.replaceAll('&', '&amp;'), value: term.text }]
    : [term];

/** Where the user did not say what a term is, a rule that knew it as a person knows better than a guess. */
function withKnownKind(named: Term, learned: readonly Term[]): Term {
  const isSamePerson = ({ category, text }: Term): boolean =>
    category === 'person' && text.toLowerCase() === named.text.toLowerCase();
  const person = named.isKindGuessed ? learned.find(isSamePerson) : undefined;
  return person ? { ...named, category: person.category, shape: person.shape } : named;
}

/** An account's name need not be a usable term, as where it is a plain word, to say whose a URL is. */
const accountTerm = (text: string): Term => ({
  text,
  reach: 'words',
  rule: 'learned-name',
  category: 'org-name',
  shape: { kind: 'name', of: 'organisation' },
  certainty: 'sure',
  reason: 'the name of the account that holds this repository, learned from a git remote',
});

export class Owner {
  private readonly given: Given;
  private readonly finder: TermFinder<Term>;
  /** The owner's given names and logins, which an account elsewhere often starts with. */
  private readonly people: Term[];

  constructor(given: Given) {
    const { named, learned, recurring } = given;
    const sure = [...named, ...learned].filter(({ certainty }) => certainty === 'sure');
    this.given = given;
    this.people = sure
      .map((one) => (one.guard === 'title' ? { ...one, text: one.value ?? one.text } : one))
      .filter(({ category, text }) => category === 'person' && /^[a-z]{5,}$/.test(text));
    // Of terms with the same text an earlier one stands, so the user's own come first.
    this.finder = new TermFinder([
      ...named.map((one) => withKnownKind(one, learned)).flatMap(withEscaped),
      ...learned,
      ...recurring.map(withStanding),
      ...compoundTerms(learned),
    ]);
  }

  /** The rules' candidates, made surer where they hold one of the owner's names, and those names' own occurrences. */
  candidatesIn(document: Document, matched: readonly Candidate[]): Candidate[] {
    const candidates: Candidate[] = [];
    for (const candidate of matched) {
      const weighed = this.weighed(candidate, document);
      if (weighed) candidates.push(weighed);
    }
    const occurrences = occurrencesOf(this.finder, document, this.given.accounts);
    if (!occurrences.length) return withCommitsJoined(candidates, document.path);
    const all = candidates.concat(occurrences);
    return withCommitsJoined(all.concat(fullNamesAfter(document.text, all)), document.path);
  }

  /** The surest of the owner's names in a URL's account or domain, a bucket's name or the like. */
  private readonly termIn = memoised((owner): Term | null => {
    const names = this.finder.findAll(owner).filter(({ term: { shape, guard }, start, end }) => {
      const isWhole = start === 0 && (guard === 'slug' || /^(?:\.|$| )/.test(owner.slice(end, end + 1)));
      return (
        shape.kind === 'name' &&
        guard !== 'compound' &&
        guard !== 'namesake' &&
        (!guard || guard === 'title' || isWhole)
      );
    });
    const best = (names.find(({ term }) => term.certainty === 'sure') ?? names[0])?.term;
    const lower = owner.toLowerCase();
    const isSettled = best?.certainty === 'sure' || best?.flags?.has('product');
    if (!isSettled && this.given.accounts.has(lower)) return accountTerm(lower);
    if (best) return best.certainty === 'ambiguous' ? null : best;
    const person = this.people.find(({ text }) => lower.startsWith(text) && !lower.includes('.'));
    return person ? { ...person, certainty: 'likely' } : null;
  });

  private weighed(candidate: Candidate, document: Document): Candidate | undefined {
    const { owner, certainty, shape } = candidate;
    const unchanged = certainty === 'latent' ? undefined : candidate;
    const term = owner && shape.kind !== 'vendor' && shape.kind !== 'cloud' ? this.termIn(owner) : null;
    if (!term) return unchanged;
    if (certainty === 'sure') return { ...candidate, flags: OWN };
    if (certainty === 'harmless' && (term.certainty !== 'sure' || shape.kind !== 'home-path')) return unchanged;
    return this.raised(candidate, term, document) ?? unchanged;
  }

  private raised(candidate: Candidate, term: Term, { text }: Document): Candidate | undefined {
    const { certainty, category, value, flags } = candidate;
    const reason = holding(candidate.reason, asNoun(term.reason));
    const isThisRepository = category === 'git-ref' && this.given.repositories.has(value.toLowerCase());
    if (isThisRepository && term.flags !== NAMED) {
      // Readers need the repository's address, but not its history.
      const isHistory = flags?.has('history') && !term.flags?.has('product');
      return { ...candidate, certainty: 'likely', ...(isHistory ? { reason, flags: OWN } : { flags: OWN_REPOSITORY }) };
    }
    const isPublic = certainty === 'latent' && !flags?.has('inside');
    if (term.flags?.has('product')) {
      const isFrontDoor = isPublic || category === 'git-ref';
      return { ...candidate, certainty: 'likely', reason, flags: isFrontDoor ? PRODUCT : undefined, owner: term.text };
    }
    // A project's public manual is a link that its readers need; its other hosts are not.
    const isManual = MANUAL.test(text.slice(candidate.start, candidate.end));
    const isSure = term.certainty === 'sure' && !isManual;
    const isIdle = term.certainty !== 'sure' && (isManual || (term.standing === 'hinted' && certainty === 'latent'));
    if (isIdle) return undefined;
    // A doubtful host with a doubtful name in it may be any company that the text speaks of.
    const isTwiceGuessed = category === 'internal-host' && certainty === 'ambiguous' && term.standing === 'hinted';
    const mayBeOthers = certainty === 'latent' || term.standing === 'outside' || isTwiceGuessed;
    const own = isSure || !mayBeOthers ? OWN : PUBLIC_FRONT;
    return { ...candidate, certainty: isSure ? 'sure' : 'likely', reason, flags: term.flags === NAMED ? NAMED : own };
  }
}
