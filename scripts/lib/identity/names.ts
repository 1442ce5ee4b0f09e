// Weighs evidence into the names to look for, and how sure each makes a finding.
import { coinedParts, isKnownWord } from '../detect/words.ts';
import { employerTerms } from './employers.ts';
import type { Evidence } from './evidence.ts';
import { namesakeTerms } from './namesakes.ts';
import { namedTerm } from './occurrences.ts';
import { channelTerms, isCompany, type Known, organisationTerms, projectTerms, siblingTerms } from './organisations.ts';
import { handleTerms, personTerms } from './people.ts';
import { ownPrefixTerms } from './prefixes.ts';
import { lettersOf } from './spellings.ts';
import { certaintyOf, type Term, term } from './term.ts';

function machineTerms(evidence: Evidence): Term[] {
  const { name } = evidence;
  const isAfterPerson = /^[A-Z][a-z]+s-\w/.test(name);
  if (!isAfterPerson && !coinedParts(name).length) return [];
  const reason = "this machine's name";
  return [term(evidence, name, 'sure', { category: 'internal-host', shape: { kind: 'host-alias' }, reason })];
}

function ticketTerm(evidence: Evidence): Term {
  return term(evidence, `${evidence.name}-`, certaintyOf(evidence), {
    category: 'resource-id',
    shape: { kind: 'ticket' },
    reach: 'exact',
    guard: 'ticket',
    reason: `a ticket in the author's tracker, whose prefix was learned from ${evidence.from}`,
    value: `${evidence.name} tickets`,
  });
}

/** A tracker's prefix, standing alone, is what people call the project. */
function prefixTerms(evidence: Evidence): Term[] {
  const isInitials = evidence.name.length > 2 && !isKnownWord(evidence.name.toLowerCase());
  const reason = `a project's key in the author's tracker, learned from ${evidence.from}`;
  const guard = isInitials ? undefined : 'key';
  return [term(evidence, evidence.name, 'ambiguous', { category: 'resource-id', reach: 'exact', guard, reason })];
}

/** The address may be a supplier's, so the other hosts on its domain are worth a review and no more. */
function mailDomainTerm(evidence: Evidence): Term {
  const reason = `the domain of an ${evidence.from}`;
  const extra = { category: 'internal-host', shape: { kind: 'host' }, reach: 'exact', reason } as const;
  return term(evidence, evidence.name, 'ambiguous', extra);
}

function termsOf(evidence: Evidence, known: Known): Term[] {
  const asOrganisation: Evidence = { ...evidence, of: 'organisation' };
  switch (evidence.of) {
    case 'person':
    case 'handle':
      if (isCompany(evidence.name.toLowerCase(), known)) return organisationTerms(asOrganisation, known);
      return evidence.of === 'person' ? personTerms(evidence) : handleTerms(evidence);
    case 'organisation':
      return organisationTerms(evidence, known);
    case 'business':
      // Other hints lapse where they are the artifact's subject, but a skill for one client is about that client.
      return organisationTerms(asOrganisation, known).map((made) => ({
        ...made,
        rule: 'business-name',
        standing: 'outside',
      }));
    case 'domain':
      // An outside contributor's domain is not worth a search.
      if (evidence.weight !== 'owner' && evidence.source !== 'text') return [];
      return [term(asOrganisation, evidence.name, certaintyOf(evidence), { guard: 'domain' })];
    case 'mail-domain':
      return [mailDomainTerm(evidence)];
    case 'title':
      return namesakeTerms(evidence);
    case 'repository':
      return [...projectTerms(evidence, known), ...namesakeTerms({ ...evidence, from: "the repository's name" })];
    case 'project':
      return projectTerms(evidence, known);
    case 'sibling':
      return siblingTerms(evidence, known);
    case 'channel':
      return channelTerms(evidence);
    case 'machine':
      return machineTerms(evidence);
    case 'prefix':
      // It means nothing until it is held against the owner's names.
      return [];
    case 'staff-host':
    case 'staff-mail':
    case 'staff-author':
      // These are weighed together.
      return [];
    case 'ticket-prefix':
      return [ticketTerm(evidence), ...prefixTerms(evidence)];
  }
}

/** The name itself, as when the user names it: it reaches no further, and is no sign of whose file it stands in. */
function wholeTerms(evidence: Evidence, known: Known): Term[] {
  const { text, reach, rule } = namedTerm(evidence.name, '');
  return termsOf(evidence, known)
    .filter((made) => lettersOf(made.text) === lettersOf(text))
    .map((made) => ({ ...made, text, reach, rule: made.certainty === 'sure' ? rule : made.rule }));
}

const RANK = { sure: 2, likely: 1, ambiguous: 0 };

function outranks(made: Term, earlier: Term): boolean {
  if (made.guard === 'namesake' || earlier.guard === 'namesake') return made.guard !== 'namesake';
  // A code host does not say whether an account is a person's, but a commit does.
  const tellsPerson = made.category === 'person' && earlier.category === 'org-name' && !earlier.flags;
  const tellsMore = tellsPerson || (made.standing === 'outside' && earlier.standing === 'hinted');
  return made.certainty === earlier.certainty ? tellsMore : RANK[made.certainty] > RANK[earlier.certainty];
}

/** An account that is also somebody's login is still written with spaces, as a brand is. */
function partedLike(winner: Term, loser: Term): Term {
  if (loser.guard !== 'title' || winner.guard || winner.reach === 'exact' || !/^[a-z]+$/i.test(winner.text))
    return winner;
  return { ...winner, text: loser.text, value: winner.value ?? winner.text, guard: 'title' };
}

/** One term for each name: the surest, and of equals the first learned. */
export function learnedTerms(evidence: readonly Evidence[], known: Known): Term[] {
  const byText = new Map(employerTerms(evidence, known).map((made) => [lettersOf(made.text), made]));
  const seen = new Set<string>();
  for (const one of evidence) {
    const key = `${one.of} ${one.weight} ${one.isWhole === true} ${one.name}`;
    if (seen.has(key)) continue;
    seen.add(key);
    for (const made of (one.isWhole ? wholeTerms : termsOf)(one, known)) {
      const text = made.reach === 'exact' ? `=${made.text}` : lettersOf(made.text);
      const earlier = byText.get(text);
      if (!earlier) byText.set(text, made);
      else byText.set(text, outranks(made, earlier) ? partedLike(made, earlier) : partedLike(earlier, made));
    }
  }
  return [...ownPrefixTerms(evidence).filter(({ text }) => !byText.has(text)), ...byText.values()];
}
