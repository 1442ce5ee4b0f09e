// The rules that go by no pattern of a leak: they ask about a word only because its file is known to be the owner's.
import type { Range } from '../base/text.ts';
import { type Candidate, candidateOf } from '../detect/rule.ts';

export const GUESSES = {
  unexplained: 'unexplained-name',
  namedThing: 'named-thing',
  hostLabel: 'host-label',
  namePart: 'name-part',
  neighbour: 'listed-neighbour',
  sibling: 'sibling-project',
  recordId: 'record-number',
  datedNote: 'dated-note',
} as const;

export const GUESSING_RULES: ReadonlySet<string> = new Set(Object.values(GUESSES));

/** More than a few of a kind would bury the reader, who goes on to read the file anyway. */
export const MOST_PER_FILE = 8;

export type Guess = Pick<Candidate, 'rule' | 'category' | 'shape' | 'reason'>;

export function guessAt({ start, end }: Range, { rule, category, shape, reason }: Guess, value: string): Candidate {
  return candidateOf({ shape, reason, certainty: 'ambiguous' }, { start, end, rule, category, value });
}

/** A name, and where each of its places starts. */
export interface Mentions {
  name: string;
  starts: number[];
}

/** In the order in which the names first stand. */
export function mentionsOf(matches: readonly RegExpExecArray[]): Mentions[] {
  const byName = new Map<string, Mentions>();
  for (const { 0: name, index } of matches) {
    const mentions = byName.get(name);
    if (mentions) mentions.starts.push(index);
    else byName.set(name, { name, starts: [index] });
  }
  return [...byName.values()];
}

export const rangesOf = ({ name, starts }: Mentions): Range[] =>
  starts.map((start) => ({ start, end: start + name.length }));

/** Every place of the few commonest names. */
export function commonestOf(names: readonly Mentions[], guessFor: (name: string) => Guess): Candidate[] {
  const commonest = names.toSorted((a, b) => b.starts.length - a.starts.length).slice(0, MOST_PER_FILE);
  return commonest.flatMap((one) => rangesOf(one).map((range) => guessAt(range, guessFor(one.name), one.name)));
}
