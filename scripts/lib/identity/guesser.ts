// Gathers the guesses about a file that describes a real environment, and settles where they overlap.
import { lastAtOrBefore, once, type Range } from '../base/text.ts';
import { Matcher, withPlainBlanks } from '../detect/matcher.ts';
import { type Candidate, isProduct } from '../detect/rule.ts';
import { isProseFile, partsOf } from '../detect/words.ts';
import type { Document } from '../source/document.ts';
import { datedComments, datedNotes, recordIds } from './anecdotes.ts';
import { coresOf, echoesOf, hostLabels, loneNames, type Sound } from './echoes.ts';
import { withoutFenced } from './fences.ts';
import { type Mentions, mentionsOf } from './guesses.ts';
import { listedDomains } from './listed-domains.ts';
import { firstFewThings, namedThingRules } from './named-things.ts';
import { neighboursOf } from './neighbours.ts';
import { NUMBERED_NAME, numberedMachines } from './numbered-machines.ts';
import { plainCompanies } from './plain-companies.ts';
import { type Elsewhere, isUnexplained, possibleNames, unexplainedNames } from './unexplained.ts';

const LONGEST_FILE = 200_000;

const matcher = once(() => new Matcher([NUMBERED_NAME, ...namedThingRules()]));

/** What a text suggests by itself. Finding it is most of the work, and needs nothing of the other files. */
export interface Suggestions {
  machines: Candidate[];
  unexplained: Mentions[];
  /** Each list yields to those before it. */
  rest: Candidate[][];
}

export const mayHoldGuesses = ({ part, text }: Document): boolean => part === 'content' && text.length <= LONGEST_FILE;

export function suggestionsIn(written: Document): Suggestions {
  const document = withPlainBlanks(written);
  const { text, path } = document;
  if (!isProseFile(path)) return { machines: [], unexplained: [], rest: [datedComments(text, path)] };
  const prose = withoutFenced(text);
  const matched = matcher().match(document);
  const isNumbered = ({ rule }: Candidate): boolean => rule === NUMBERED_NAME.id;
  const machines = numberedMachines(
    matched.filter((one) => isNumbered(one) && prose[one.start] !== ' '),
    text,
  );
  const taken = new Set(machines.map(({ start }) => start));
  const words = mentionsOf(possibleNames(prose).filter(({ index }) => !taken.has(index)));
  const things = firstFewThings(matched.filter((one) => !isNumbered(one)));
  return {
    machines,
    unexplained: words.filter((word) => isUnexplained(word, text)),
    rest: [plainCompanies(words, text), things, recordIds(text), datedNotes(text, path)],
  };
}

/**
 * `others` are the document's candidates so far, in order. The commonest names are chosen without regard to them, so
 * that deciding one review does not let the next name in.
 */
export function guessesIn(
  { text, path }: Document,
  { machines, unexplained, rest }: Suggestions,
  others: readonly Candidate[],
  elsewhere: Elsewhere,
): Candidate[] {
  const isFree = freeOf(others);
  const isProse = isProseFile(path);
  const places = others.filter(({ rule }) => rule === 'home-town').flatMap(({ value }) => partsOf(value));
  const found = joined([...machines, ...unexplainedNames(unexplained, text, isFree, elsewhere, places)], ...rest);
  const names = found.filter(({ shape }) => shape.kind === 'name');
  const sounds = [
    ...names,
    ...coresOf([...names.filter(isFree), ...others], text),
    ...loneNames(others),
    ...hostLabels(others, text),
  ];
  const isLeftByMasks = freeOf(others.map(withoutTail));
  const echoed = (some: readonly Sound[]): Candidate[] => echoesOf(some, text).filter(isLeftByMasks);
  // A vendor's name is only a part of its domain.
  const listed = isProse ? listedDomains(others, text) : [];
  const domains = listed.length ? listed.filter(freeOf(others.filter((other) => !isProduct(other)))) : listed;
  const all = joined(domains, found.filter(isFree), echoed(sounds));
  const neighbours = isProse ? neighboursOf([...others, ...all], text).filter(isFree) : [];
  return neighbours.length ? joined(all, neighbours, echoed(neighbours)) : all;
}

/** Tells whether a range lies outside all of `others`, which are in order. */
function freeOf(others: readonly Candidate[]): (range: Range) => boolean {
  let reach = 0;
  const covered = others.map(({ start, end }) => {
    reach = Math.max(reach, end);
    return { start, end: reach };
  });
  return (range) => (covered[lastAtOrBefore(covered, range.end - 1, ({ start }) => start)]?.end ?? 0) <= range.start;
}

/** Masking a path replaces its head, and leaves the names after that. */
const withoutTail = (candidate: Candidate): Candidate =>
  'head' in candidate.shape ? { ...candidate, end: candidate.start + candidate.shape.head } : candidate;

const byStart = (a: Range, b: Range): number => a.start - b.start;

/** In order. Where two overlap, the one from an earlier list stands. */
function joined(...lists: Candidate[][]): Candidate[] {
  let all: Candidate[] = [];
  for (const list of lists) if (list.length) all = all.concat(list.filter(freeOf(all))).sort(byStart);
  return all;
}
