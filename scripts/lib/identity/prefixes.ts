// Publishers open the names of their skills and plugins with their own initials.
import { isStandardPrefix } from '../detect/lexicon.ts';
import { isKnownWord, partsOf } from '../detect/words.ts';
import type { Evidence } from './evidence.ts';
import { type Term, term } from './term.ts';

const VOWEL = /[aeiou]/;

/** A name that is run together shows no words, so any of its letters may open one, if it leaves room for a syllable. */
function opensSyllables(prefix: string, name: string): boolean {
  if (prefix.length < 3 || name.length < prefix.length * 3 || name[0] !== prefix[0]) return false;
  let at = 0;
  for (const letter of prefix.slice(1)) {
    const from = at;
    do at = name.indexOf(letter, at + 1);
    while (at > 0 && !VOWEL.test(name.slice(from, at)));
    if (at < 0) return false;
  }
  return at < name.length - 2;
}

function abbreviates(prefix: string, { name, of }: Evidence): boolean {
  const parts = partsOf(name);
  const initials = parts.map((part) => part.charAt(0)).join('');
  return initials === prefix || (of !== 'person' && opensSyllables(prefix, parts.join('')));
}

const isOwnersName = ({ weight, of }: Evidence): boolean =>
  weight === 'owner' && (of === 'organisation' || of === 'person' || of === 'handle');

/** The prefixes among the evidence that are short for one of the owner's names. */
export function ownPrefixTerms(evidence: readonly Evidence[]): Term[] {
  const owners = evidence.filter(isOwnersName);
  return evidence.flatMap((prefix): Term[] => {
    const { of, name, from } = prefix;
    const owner = of === 'prefix' ? owners.find((one) => abbreviates(name, one)) : undefined;
    if (!owner || isKnownWord(name) || isStandardPrefix(name)) return [];
    const reason = `opens ${from}, and may be the initials of a name that was learned from ${owner.from}`;
    const extra = { rule: 'own-prefix', reach: 'words', guard: 'initials', reason } as const;
    return [term({ ...prefix, of: 'organisation' }, name, 'likely', extra)];
  });
}
