// People coin words from their own names: `askpriya`, `Vornboard`.
import type { Range } from '../base/text.ts';
import { isEverydayWord, isTechnicalWord } from '../detect/lexicon.ts';
import { isKnownWord, textBefore } from '../detect/words.ts';
import type { Term } from './term.ts';

/** A longer name is found inside any word. A short one needs the rest of the word to make sense. */
export function compoundTerms(learned: readonly Term[]): Term[] {
  return learned.flatMap((term): Term[] => {
    const { text, certainty, rule, reach, flags, shape } = term;
    const isOwners = rule === 'learned-name' && (certainty === 'sure' || term.isShortForm);
    if (!isOwners || flags || shape.kind !== 'name' || reach === 'anywhere' || reach === 'exact') return [];
    const word = text.toLowerCase();
    if (!/^[a-z]{4,8}$/.test(word) || isTechnicalWord(word) || (isEverydayWord(word) && !term.isShortForm)) return [];
    const reason = `a word that is made from ${term.reason}`;
    return [{ ...term, reach: 'anywhere', guard: 'compound', certainty: 'likely', reason }];
  });
}

/** The whole word, if it is the name and one plain word. */
export function compoundAround(text: string, { start, end }: Range): Range | undefined {
  const isHump = /[A-Z]/.test(text.charAt(start));
  const before = isHump ? '' : (/[A-Z]?[a-z]*$/.exec(textBefore(text, start, 14))?.[0] ?? '');
  const after = /^[a-z]*/.exec(text.slice(end, end + 14))?.[0] ?? '';
  const rest = (before + after).toLowerCase();
  if ((before && after) || rest.length < 3 || !(isEverydayWord(rest) || isTechnicalWord(rest))) return undefined;
  const range = { start: start - before.length, end: end + after.length };
  const whole = text.slice(range.start, range.end).toLowerCase();
  if (isKnownWord(whole) || isKnownWord(whole.replace(/s$/, ''))) return undefined;
  // A name that is also a word opens plain compounds too.
  return after && isEverydayWord(text.slice(start, end).toLowerCase()) ? undefined : range;
}
