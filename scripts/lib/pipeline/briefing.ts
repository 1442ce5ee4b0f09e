// All that a shard must know before its second pass, as plain data, and what it builds from that.
import type { Wordlists } from '../detect/wordlists.ts';
import type { Evidence } from '../identity/evidence.ts';
import { type Lessons, ownerFrom } from '../identity/learner.ts';
import { derivedTerms, maskedTerms, placedTerm } from '../identity/masked.ts';
import { namedTerm } from '../identity/occurrences.ts';
import type { Owner } from '../identity/owner.ts';
import type { Term } from '../identity/term.ts';
import { Artifact } from '../triage/artifact.ts';
import type { Triage } from '../triage/assemble.ts';
import type { PlacedDecision } from '../triage/decisions.ts';
import { createIdMaker } from '../triage/ids.ts';
import { Rulings } from '../triage/rulings.ts';
import type { SharedConfig } from '../triage/shared-config.ts';
import type { Topics } from '../triage/topics.ts';

export interface Briefing {
  root: string | null;
  lessons: Lessons;
  /** What git, the machine and earlier rewrites say. */
  local: Evidence[];
  terms: readonly string[];
  decisions: PlacedDecision[];
  shared: SharedConfig | undefined;
  topics: Topics;
  privateFiles: ReadonlyMap<string, string>;
  heldOpen: ReadonlySet<string>;
  idKey: string | undefined;
}

export interface Briefed {
  owner: Owner;
  /** The same without the texts that were masked in triage, if there are any. */
  unaided: Owner | undefined;
  triage: Triage;
}

export async function briefed(briefing: Briefing, lists: Wordlists): Promise<Briefed> {
  const { root, decisions, shared, privateFiles, heldOpen } = briefing;
  const artifact = new Artifact(briefing.topics);
  const rulings = await Rulings.of(root, decisions, shared);
  const idOf = createIdMaker(briefing.idKey);
  const ownerWith = (named: Term[], derived: Term[] = []): Owner =>
    ownerFrom(briefing.lessons, {
      local: briefing.local,
      named,
      derived,
      lists,
      isKept: ({ category, value }, file) => !rulings.isEmpty && rulings.keeps(idOf(category, value), category, file),
      isSubject: artifact.isSubjectAnywhere,
    });
  const masks = decisions.flatMap((one) => (one.verdict === 'mask' && one.text ? [{ ...one, text: one.text }] : []));
  const everywhere = masks.filter(({ at }) => !at);
  const listed = listedTerms(lists, briefing.terms);
  const owner = ownerWith(
    [...everywhere.flatMap(maskedTerms), ...listed, ...masks.filter(({ at }) => at).map(placedTerm)],
    everywhere.flatMap(derivedTerms),
  );
  return {
    owner,
    unaided: masks.length ? ownerWith(listed) : undefined,
    triage: { artifact, rulings, idOf, privateFiles, heldOpen },
  };
}

function listedTerms(lists: Wordlists, terms: readonly string[]): Term[] {
  return [
    ...terms.filter((text) => text.trim()).map((text) => namedTerm(text, 'you named it with --term')),
    ...lists.orgNames.map((text) => namedTerm(text, 'listed in your org-names.txt', 'organisation')),
    ...lists.sourceAuthors.map(
      (text): Term => ({
        ...namedTerm(text, 'listed in your source-authors.txt', 'person'),
        category: 'source-author',
      }),
    ),
  ];
}
