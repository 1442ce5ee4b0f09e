// No dictionary gives away a company that is called by a plain word.
import type { Candidate } from '../detect/rule.ts';
import { isInEncodedData } from '../detect/terms.ts';
import { matchesOf, rangeOf } from '../detect/words.ts';
import { GUESSES, guessAt, type Mentions, rangesOf } from './guesses.ts';
import { isDistinctive } from './namesakes.ts';
import { isUsedAsCompany, mayBeName } from './proper-use.ts';

const AS_COMPANY = {
  rule: GUESSES.unexplained,
  category: 'org-name',
  shape: { kind: 'name', of: 'organisation' },
  reason: 'a plain word that acts as a company does, with clients or a team',
} as const;

function isCompany(word: Mentions, text: string): boolean {
  const { name, starts } = word;
  if (starts.length < 3 || !/^[A-Z][a-z]+$/.test(name)) return false;
  return isUsedAsCompany(text, rangesOf(word)) && isDistinctive(name.toLowerCase());
}

/** Every place of each word that the text keeps using as a company's name. */
export function plainCompanies(words: readonly Mentions[], text: string): Candidate[] {
  return words
    .filter((word) => isCompany(word, text))
    .flatMap(({ name }) =>
      matchesOf(new RegExp(`(?<![a-z])${name}(?![a-z])`, 'gi'), text)
        .map(rangeOf)
        .filter((range) => mayBeName(text, range) && !isInEncodedData(text, range))
        .map((range) => guessAt(range, AS_COMPANY, name)),
    );
}
