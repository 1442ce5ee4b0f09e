// Gathers what the artifact's own text says of its owner, and joins it with what lies around the artifact.
import { detached, memoised, once } from '../base/text.ts';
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
import { lettersOf } from './spellings.ts';
import type { Term } from './term.ts';

/** A candidate that teaches a name or may recur. */
interface Telling {
  candidate: Candidate;
  text: string;
  /** Where it stands, in order. The user may have kept it in some files only. */
  paths: string[];
  /** It stands in data that was gathered from other people. */
  isCollected: boolean;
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

/** Records, mail and saved pages, by their format or their folder. */
const COLLECTED =
  /\.(?:jsonl|ndjson|[ct]sv|eml|mbox|vcf|har|rss)$|(?:^|\/)(?:[\w-]*(?:scrape|crawl)[\w-]*|raw|cache|downloads|exports?|dumps?|data|datasets?|leads?|contacts?|customers?)\/.*\.(?:json|html?|xml|txt)$|(?:^|\/)(?:scraped|crawled)[\w-]*[./]/i;

/** `made-up`: a test, a translation or a program's output. `vendored`: somebody else's package. */
export type Provenance = 'own' | 'made-up' | 'vendored';

/**
 * Tests invent people and companies, and take their documents from anywhere. A package links to its own makers'
 * accounts. But a home path is real in either, and an installer writes its private registry into both.
 */
function tellsOfOwner({ category, certainty, rule }: Candidate, provenance: Provenance): boolean {
  if (provenance === 'own' || category === 'internal-path') return true;
  if (certainty !== 'sure' || category === 'email' || rule === 'file-metadata') return false;
  return provenance === 'made-up' || category !== 'vendor-url';
}

function taughtBy({ candidate: { teaches = [], certainty, rule }, paths: [path], isCollected }: Telling): Evidence[] {
  const from = `${rule.replaceAll('-', ' ')} in ${path}`;
  return teaches.flatMap((clue): Evidence[] => {
    // The person is as real there as anywhere, but their domain need not be the owner's.
    const weight = isCollected && certainty === 'sure' && clue.of !== 'handle' ? 'hint' : WEIGHTS[certainty];
    return weight && (weight !== 'faint' || clue.of === 'project') ? [{ ...clue, from, weight, source: 'text' }] : [];
  });
}

/** What some documents say of their owner. It is plain data, so that every thread of a scan can have it. */
export interface Lessons {
  /** Both by what they say, since most lessons come many times. */
  declared: Map<string, Evidence>;
  telling: Map<string, Telling>;
  /** The names of the domains whose public manuals are linked. */
  manuals: Set<string>;
  /** Every `account/name` on a code host, with the first file that links to it. */
  repositories: Map<string, string>;
}

export const noLessons = (): Lessons => ({
  declared: new Map(),
  telling: new Map(),
  manuals: new Set(),
  repositories: new Map(),
});

/** Adds what later documents say. */
export function addLessons(all: Lessons, later: Lessons): void {
  for (const [key, evidence] of later.declared) if (!all.declared.has(key)) all.declared.set(key, evidence);
  for (const [key, telling] of later.telling) {
    const earlier = all.telling.get(key);
    if (!earlier) all.telling.set(key, telling);
    else for (const path of telling.paths) earlier.paths.push(path);
  }
  for (const manual of later.manuals) all.manuals.add(manual);
  for (const [repository, path] of later.repositories)
    if (!all.repositories.has(repository)) all.repositories.set(repository, path);
}

export function learn(
  lessons: Lessons,
  document: Document,
  candidates: readonly Candidate[],
  provenance: Provenance,
): void {
  const { part, text, path } = document;
  for (const candidate of candidates) {
    const { category, teaches, recurs, owner, value, start, end } = candidate;
    if (!tellsOfOwner(candidate, provenance)) continue;
    if (category === 'git-ref' && owner && !lessons.repositories.has(value)) lessons.repositories.set(value, path);
    if (!teaches?.length && !recurs && category !== 'secret') continue;
    const written = text.slice(start, end);
    const isCollected = category === 'email' && COLLECTED.test(path);
    const key = JSON.stringify([
      candidate.rule,
      candidate.certainty,
      category,
      recurs,
      written,
      value,
      teaches,
      isCollected,
    ]);
    const earlier = lessons.telling.get(key);
    if (earlier && earlier.paths.at(-1) !== path) earlier.paths.push(path);
    if (earlier) continue;
    for (const clue of teaches ?? []) clue.name = detached(clue.name);
    lessons.telling.set(key, { candidate: { ...candidate }, text: detached(written), paths: [path], isCollected });
  }
  if (part !== 'content') return;
  for (const manual of matchesOf(MANUAL, text)) lessons.manuals.add(detached(manual[1] ?? ''));
  for (const evidence of manifestEvidence(document)) {
    const { of, weight, source, name } = evidence;
    const key = JSON.stringify([of, weight, source, name]);
    if (!lessons.declared.has(key)) lessons.declared.set(key, { ...evidence, name: detached(name) });
  }
}

export function ownerFrom(all: Lessons, setting: Setting): Owner {
  const telling = [...all.telling.values()].flatMap(({ candidate, text, paths, isCollected }): Telling[] => {
    const path = paths.find((one) => candidate.category === 'secret' || !setting.isKept(candidate, one));
    return path === undefined ? [] : [{ candidate, text, paths: [path], isCollected }];
  });
  const around = [...setting.local, ...all.declared.values()];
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

function siblingsIn(all: Lessons, accounts: ReadonlySet<string>, own: ReadonlySet<string>): Evidence[] {
  return [...all.repositories].flatMap(([repository, path]): Evidence[] => {
    const [account = '', name] = repository.split('/');
    if (!name || !accounts.has(account.toLowerCase()) || own.has(repository.toLowerCase())) return [];
    return [{ name, of: 'sibling', from: `a repository's address in ${path}`, weight: 'hint', source: 'text' }];
  });
}

function knownFrom(all: Lessons, { lists, isSubject }: Setting, telling: readonly Telling[], isHosted: boolean): Known {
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
    vendorCalled: memoised((letters) => {
      for (const { spellings, flags } of lists.vendors) {
        const spelling = spellings.find((one) => one.length >= letters.length && lettersOf(one) === letters);
        if (spelling) return { spelling, flags };
      }
      return null;
    }),
    isSubject,
    hasManual: (name) => isPublicSubject(name) && all.manuals.has(name),
    isPublicSubject,
  };
}
