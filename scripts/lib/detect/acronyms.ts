// Initials that a text spells out in plain words, which makes them a term of its trade and not a name.
import { isDictionaryWord } from './lexicon.ts';
import { matchesOf, textBefore } from './words.ts';

const LINK = '(?:of|to|and|for|the|per|in|on|&)';
/** The initials of these are as private as the name is. */
const ORGANISATION =
  /^(?:group|bank|capital|partners|holdings|company|corporation|limited|labs?|systems|solutions|technologies|services|university|college|institute|hospital|agency|association|council|trust|insurance|team|platform)$/;

/** The phrases of the text that have these initials. */
export function expansionsOf(text: string, acronym: string, isAnyCase: boolean): string[] {
  const words = [...acronym].map((initial) => `${initial}[a-z]{1,20}`).join(`[ -](?:${LINK}[ -])?`);
  return matchesOf(new RegExp(String.raw`\b${words}\b`, isAnyCase ? 'gi' : 'g'), text).map(([phrase]) => phrase);
}

/** Whether capitalised words in the text have these initials. */
export function spellsOut(text: string, acronym: string, isAnyCase = false): boolean {
  return expansionsOf(text, acronym, isAnyCase).some((phrase) => {
    const parts = phrase.toLowerCase().match(/[a-z]{3,}/g) ?? [];
    return parts.every(isDictionaryWord) && !ORGANISATION.test(parts.at(-1) ?? '');
  });
}

/** It opens with the bracket, which is quick to search for. */
const BRACKETED = /\((?:([A-Z]{3,6})s?\)|(?<=\b([A-Z]{3,6}) \()(?=[A-Z]?[a-z]{1,20}[ -][A-Za-z]))/g;
const REACH = 80;

/** Each acronym that stands in or before brackets, with the words that may define it. */
export function* glossesIn(text: string): Iterable<[acronym: string, words: string]> {
  for (const { 0: whole, 1: inside, 2: outside = '', index } of matchesOf(BRACKETED, text)) {
    const end = index + whole.length;
    yield inside ? [inside, textBefore(text, index, REACH)] : [outside, text.slice(end, end + REACH)];
  }
}
