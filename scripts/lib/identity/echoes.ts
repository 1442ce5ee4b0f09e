// A name that is in doubt in one place of a file is the same name in its slugs, file names and code blocks.
import { escapeRegExp } from '../base/text.ts';
import { isInsideLabel, isPublicLabel, parseHost } from '../detect/domains.ts';
import { isGivenName } from '../detect/lexicon.ts';
import type { Candidate } from '../detect/rule.ts';
import { isInEncodedData } from '../detect/terms.ts';
import { isWordEdge } from '../detect/word-edges.ts';
import { coinedParts, isKnownWord, isPlaceholder, matchesOf, partsOf, rangeOf } from '../detect/words.ts';
import { GUESSES, type Guess, guessAt } from './guesses.ts';

/** What an echo is a finding of. */
export type Sound = Guess & { value: string };

const MOST_NAMES = 24;

const keyOf = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

const isPlain = (name: string): boolean => partsOf(name).every(isKnownWord);
const isDistinct = (name: string): boolean =>
  /^[A-Za-z][\w-]{2,40}$/.test(name) && (name.includes('-') || !isPlain(name));

/** In another case style, a name of known words is just those words. */
function patternOf(name: string): string {
  return /\d/.test(name) || isPlain(name) ? escapeRegExp(name) : partsOf(name).join('[-_]?');
}

/** Every place where one of the names stands in any case style, as one decision with the name. */
export function echoesOf(sounds: readonly Sound[], text: string): Candidate[] {
  const distinct = sounds.filter(({ value }) => isDistinct(value));
  const byKey = new Map(distinct.toReversed().map((sound) => [keyOf(sound.value), sound]));
  const names = [...byKey.values()].slice(-MOST_NAMES).map(({ value }) => value);
  if (!names.length) return [];
  const longestFirst = names.sort((a, b) => b.length - a.length);
  return matchesOf(new RegExp(longestFirst.map(patternOf).join('|'), 'gi'), text).flatMap((match): Candidate[] => {
    const range = rangeOf(match);
    const sound = byKey.get(keyOf(match[0]));
    if (!sound || !isWordEdge(text, range.start) || !isWordEdge(text, range.end) || isInEncodedData(text, range))
      return [];
    return [guessAt(range, sound, sound.value)];
  });
}

/** Programmers make nouns that no dictionary lists: `invoker`, `renderable`. */
function isDerived(word: string): boolean {
  const stem = word.replace(/(?:[eo]rs?|able|ify|i[sz]er?)$/, '');
  return stem !== word && (isKnownWord(stem) || isKnownWord(`${stem}e`));
}

const AS_CORE = {
  rule: GUESSES.namePart,
  category: 'org-name',
  shape: { kind: 'name', of: 'project' },
  reason: 'the distinctive part of a name that may be a client, product or internal system',
} as const;

/** The made-up word in a name of two, which other names are built from. It stays open once the whole is masked. */
export function coresOf(names: readonly Candidate[], text: string): Sound[] {
  const written = names
    .filter(({ category }) => category === 'org-name')
    .map(({ start, end }) => text.slice(start, end));
  return [...new Set(written)]
    .filter((name) => /^(?:[A-Z][a-z]+){2}$/.test(name))
    .flatMap(coinedParts)
    .filter((part) => !isDerived(part))
    .map((value) => ({ ...AS_CORE, value }));
}

/** Given names that stand alone, where nothing but the file's ownership put them in doubt. */
export const loneNames = (candidates: readonly Candidate[]): Sound[] =>
  candidates.filter(
    ({ rule, certainty, value }) =>
      rule === 'personal-name' && certainty === 'ambiguous' && isGivenName(value.toLowerCase()),
  );

const AS_LABEL = {
  rule: GUESSES.hostLabel,
  category: 'org-name',
  shape: { kind: 'name', of: 'project' },
  reason: "a name that is also part of one of the author's hosts",
} as const;

/** The owner's hosts are named after its deployments and their customers. */
export function hostLabels(candidates: readonly Candidate[], text: string): Sound[] {
  const hosts = candidates.filter(
    ({ rule, category, certainty }) => rule === 'host' && category === 'internal-host' && certainty === 'sure',
  );
  return hosts.flatMap(({ start, end }): Sound[] => {
    const labels = parseHost(text.slice(start, end)).subdomain?.split('.') ?? [];
    const isName = (label: string): boolean =>
      label.length > 3 && !isPublicLabel(label) && !isInsideLabel(label) && !isPlaceholder(label);
    return labels
      .filter((label) => isName(label) && !partsOf(label).every((part) => part.length < 3 || isKnownWord(part)))
      .map((value) => ({ ...AS_LABEL, value }));
  });
}
