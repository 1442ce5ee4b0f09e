// Gathers what the artifact's own text says of its owner, and joins it with what lies around the artifact.
import { detached, groupBy, once } from '../base/text.ts';
import type { Candidate } from '../detect/rule.ts';
import type { Wordlists } from '../detect/wordlists.ts';
import { matchesOf } from '../detect/words.ts';
import type { Document } from '../source/document.ts';
import type { Evidence } from './evidence.ts';
import { manifestEvidence } from './manifests.ts';
import { learnedTerms } from './names.ts';
import { recurringTerm } from './occurrences.ts';
import type { Known } from './organisations.ts';
import { Owner } from './owner.ts';
import type { Term } from './term.ts';

/** A candidate that teaches a name or may recur. */
interface Telling {
  candidate: Candidate;
  text: string;
  path: string;
}

export interface Setting {
  /** What git and the machine say. */
  local: Evidence[];
  /** The user's own terms. */
  named: Term[];
  /** What those give away, such as a person's logins. */
  derived?: Term[];
  lists: Wordlists;
  /** Whether the user has decided to keep this value, so that it teaches nothing. */
  isKept(candidate: Candidate, path: string): boolean;
  /** Whether any skill in the artifact is about this name. */
  isSubject(name: string): boolean;
}

const MANUAL =
  /https:\/\/(?=docs\.|developers?\.|[a-z.]{3,40}\/docs\b)(?:docs\.|developers?\.|www\.)?([a-z\d-]{3,40})\.[a-z]{2,4}(?![.\w])/g;
const WEIGHTS = { sure: 'owner', likely: 'hint', ambiguous: 'faint', latent: undefined, harmless: undefined } as const;

/** Tests and other people's code invent people and companies, but a home path in them is real. */
const isRealAnywhere = ({ category, certainty }: Candidate): boolean =>
  category === 'internal-path' || (certainty === 'sure' && category !== 'email');

function taughtBy({ candidate: { teaches = [], certainty, rule }, path }: Telling): Evidence[] {
  const weight = WEIGHTS[certainty];
  const from = `${rule.replaceAll('-', ' ')} in ${path}`;
  return teaches.flatMap((clue): Evidence[] =>
    weight && (weight !== 'faint' || clue.of === 'project') ? [{ ...clue, from, weight, source: 'text' }] : [],
  );
}

/** What some documents say of their owner. It is plain data, so that every thread of a scan can have it. */
export interface Lessons {
  declared: Evidence[];
  telling: Telling[];
  /** The names of the domains whose public manuals are linked. */
  manuals: Set<string>;
  /** Every `account/name` on a code host, with the first file that links to it. */
  repositories: Map<string, string>;
}

export const noLessons = (): Lessons => ({ declared: [], telling: [], manuals: new Set(), repositories: new Map() });

/** `isForeign` says that the file is a test, or somebody else's code. */
export function learn(
  lessons: Lessons,
  document: Document,
  candidates: readonly Candidate[],
  isForeign: boolean,
): void {
  const { part, text, path } = document;
  const told = new Set<string>();
  for (const candidate of candidates) {
    const { category, teaches, recurs, owner, value, start, end } = candidate;
    if (isForeign && !isRealAnywhere(candidate)) continue;
    if (category === 'git-ref' && owner && !lessons.repositories.has(value)) lessons.repositories.set(value, path);
    if (!teaches?.length && !recurs && category !== 'secret') continue;
    const written = text.slice(start, end);
    const lesson = JSON.stringify([candidate.rule, candidate.certainty, written, value, teaches]);
    if (told.size === told.add(lesson).size) continue;
    for (const clue of teaches ?? []) clue.name = detached(clue.name);
    lessons.telling.push({ candidate: { ...candidate }, text: detached(written), path });
  }
  if (part !== 'content') return;
  for (const manual of matchesOf(MANUAL, text)) lessons.manuals.add(detached(manual[1] ?? ''));
  for (const evidence of manifestEvidence(document))
    lessons.declared.push({ ...evidence, name: detached(evidence.name) });
}

/** `all` is in the order of the documents. */
export function ownerFrom(all: readonly Lessons[], setting: Setting): Owner {
  const telling = all
    .flatMap((lessons) => lessons.telling)
    .filter(({ candidate, path }) => candidate.category === 'secret' || !setting.isKept(candidate, path));
  const around = [...setting.local, ...all.flatMap(({ declared }) => declared)];
  const owners = around.filter(({ source, weight }) => source === 'account' && weight === 'owner');
  const accounts = new Set(owners.map(({ name }) => name.toLowerCase()));
  const repositories = new Set(around.filter(({ of }) => of === 'repository').map(({ name }) => name.toLowerCase()));
  const known = knownFrom(all, setting, telling, accounts.size > 0);
  const siblings = siblingsIn(all, accounts, repositories).filter(({ name }) => !setting.isSubject(name));
  const learned = learnedTerms([...around, ...telling.flatMap(taughtBy), ...siblings], known);
  const { derived = [] } = setting;
  const isSure = ({ certainty }: Term): boolean => certainty === 'sure';
  return new Owner({
    named: setting.named,
    learned: [...derived.filter(isSure), ...learned, ...derived.filter((one) => !isSure(one))],
    recurring: telling.flatMap(({ candidate, text }) => recurringTerm(candidate, text) ?? []),
    accounts: new Set([...accounts].filter((name) => !known.isPublicSubject(name))),
    repositories,
  });
}

function siblingsIn(all: readonly Lessons[], accounts: ReadonlySet<string>, own: ReadonlySet<string>): Evidence[] {
  const linked = accounts.size ? all.flatMap(({ repositories }) => [...repositories]) : [];
  return [...groupBy(linked, ([repository]) => repository)].flatMap(([repository, links]): Evidence[] => {
    const [account = '', name] = repository.split('/');
    if (!name || !accounts.has(account.toLowerCase()) || own.has(repository.toLowerCase())) return [];
    return [
      { name, of: 'sibling', from: `a repository's address in ${links[0]?.[1]}`, weight: 'hint', source: 'text' },
    ];
  });
}

function knownFrom(
  all: readonly Lessons[],
  { lists, isSubject }: Setting,
  telling: readonly Telling[],
  isHosted: boolean,
): Known {
  const vendors = once((): Set<string> => {
    const spellings = [...lists.vendors, ...lists.clouds].flatMap((entry) => entry.spellings);
    return new Set(spellings.map((spelling) => spelling.toLowerCase()));
  });
  const showsPrivate = telling.some(
    ({ candidate }) => candidate.certainty === 'sure' && /^(?:internal-|vendor-url)/.test(candidate.category),
  );
  const isPublicSubject = (name: string): boolean => isHosted && !showsPrivate && isSubject(name);
  return {
    isVendor: (name) => vendors().has(name),
    hasManual: (name) => isPublicSubject(name) && all.some(({ manuals }) => manuals.has(name)),
    isPublicSubject,
  };
}
