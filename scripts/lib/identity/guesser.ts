// Gathers the guesses about a file that describes a real environment, and settles where they overlap.
import { groupBy, lastAtOrBefore, type Range } from '../base/text.ts';
import type { Candidate } from '../detect/rule.ts';
import { isProseFile } from '../detect/words.ts';
import type { Document } from '../source/document.ts';
import { datedNotes, recordIds } from './anecdotes.ts';
import { coresOf, echoesOf, hostLabels, loneNames, type Sound } from './echoes.ts';
import { MOST_PER_FILE, mentionsOf } from './guesses.ts';
import { namedThings } from './named-things.ts';
import { neighboursOf } from './neighbours.ts';
import { numberedMachines } from './numbered-machines.ts';
import { plainCompanies } from './plain-companies.ts';
import { type Elsewhere, possibleNames, unexplainedNames } from './unexplained.ts';

const FENCED = /^[ \t]{0,8}```[^\n]*\n[\s\S]{0,20000}?^[ \t]{0,8}```/gm;
const LONGEST_FILE = 200_000;

/**
 * `others` are the document's candidates so far, in order. The commonest names are chosen without regard to them, so
 * that deciding one review does not let the next name in.
 */
export function guessesIn(
  { text, path, part }: Document,
  others: readonly Candidate[],
  elsewhere: Elsewhere,
): Candidate[] {
  if (part !== 'content' || text.length > LONGEST_FILE) return [];
  const isFree = freeOf(others);
  const isProse = isProseFile(path);
  const found = isProse ? joined(namesInProse(text, isFree, elsewhere), recordIds(text), datedNotes(text, path)) : [];
  const names = found.filter(({ shape }) => shape.kind === 'name');
  const sounds = [
    ...names,
    ...coresOf([...names.filter(isFree), ...others], text),
    ...loneNames(others),
    ...hostLabels(others, text),
  ];
  const isLeftByMasks = freeOf(others.map(withoutTail));
  const echoed = (some: readonly Sound[]): Candidate[] => echoesOf(some, text).filter(isLeftByMasks);
  const all = joined(found.filter(isFree), echoed(sounds));
  const neighbours = isProse ? neighboursOf([...others, ...all], text).filter(isFree) : [];
  return neighbours.length ? joined(all, neighbours, echoed(neighbours)) : all;
}

function namesInProse(text: string, isFree: (range: Range) => boolean, elsewhere: Elsewhere): Candidate[] {
  const prose = text.replace(FENCED, (block) => ' '.repeat(block.length));
  const machines = numberedMachines(prose, text);
  const taken = new Set(machines.map(({ start }) => start));
  const words = mentionsOf(possibleNames(prose).filter(({ index }) => !taken.has(index)));
  const unexplained = unexplainedNames(words, text, isFree, elsewhere);
  return joined([...machines, ...unexplained], plainCompanies(words, text), firstFew(namedThings(text)));
}

function firstFew(things: readonly Candidate[]): Candidate[] {
  const onePerPlace = new Map(things.map((thing) => [thing.start, thing]));
  return [...groupBy([...onePerPlace.values()], ({ value }) => value).values()].slice(0, MOST_PER_FILE).flat();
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
