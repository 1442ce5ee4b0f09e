// Masking a known given name would leave the surname after it standing, if that is also a word.
import { isBasicWord, isFamiliarProperNoun, isTechnicalWord } from '../detect/lexicon.ts';
import { personAt } from '../detect/people.ts';
import { type Candidate, candidateOf } from '../detect/rule.ts';
import { isProductName } from '../detect/wordlists.ts';

const GIVEN_NAME = /^[A-Z][a-z]+$/;
const SURNAME = /^(?: [A-Z]\.)? ([A-Z][a-z]{2,20})(?![\w(/-]|\.\w)/;

/** The full names that open with a sure occurrence of somebody's name, and that no candidate covers yet. */
export function fullNamesAfter(text: string, candidates: readonly Candidate[]): Candidate[] {
  const fullNames: Candidate[] = [];
  let ends: Set<number> | undefined;
  for (const { shape, certainty, start, end } of candidates) {
    if (certainty !== 'sure' || shape.kind !== 'name' || (shape.of !== 'person' && shape.of !== 'handle')) continue;
    const [rest, surname] = SURNAME.exec(text.slice(end, end + 28)) ?? [];
    if (!rest || !surname || !GIVEN_NAME.test(text.slice(start, end))) continue;
    const word = surname.toLowerCase();
    if (isBasicWord(word) || isTechnicalWord(word) || isProductName(word) || isFamiliarProperNoun(word)) continue;
    ends ??= new Set(candidates.map((candidate) => candidate.end));
    const range = { start, end: end + rest.length };
    if (ends.has(range.end)) continue;
    const value = text.slice(start, range.end);
    fullNames.push(
      candidateOf(personAt(start, value, 'likely'), { ...range, value, rule: 'personal-name', category: 'person' }),
    );
  }
  return fullNames;
}
