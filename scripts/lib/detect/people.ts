// What the rules for people share: whether words could be a name, and the logins that are made of one.
import { memoised, once } from '../base/text.ts';
import { LOWER, UPPER } from './letters.ts';
import {
  isBasicWord,
  isDictionaryWord,
  isEverydayWord,
  isFamiliarProperNoun,
  isGivenName,
  isPlaceholderName,
  isSurname,
  isTechnicalWord,
} from './lexicon.ts';
import type { Certainty, Match } from './rule.ts';
import { isProductName } from './wordlists.ts';
import { isCoined, isKnownWord, isPlaceholder } from './words.ts';

export const NAME_WORD = `(?:[OD]['’])?[${UPPER}][${LOWER}]{1,20}(?:-?[${UPPER}][${LOWER}]{1,20})?`;
export const BETWEEN_NAMES = String.raw`(?: [A-Z]\.)? (?:(?:van|von|de|da|del|der|di|la|al|bin) ){0,2}`;

export const unaccented = (word: string): string =>
  (/^[ -~]*$/.test(word) ? word : word.normalize('NFD').replace(/[\u0300-\u036f]/g, '')).toLowerCase();

export const isPlain: (word: string) => boolean = memoised(
  (word) => isTechnicalWord(word) || isFamiliarProperNoun(word) || isDictionaryWord(word),
);

export const endsInTitle = (before: string): boolean => /\b(?:Mrs?|Ms|Dr|Prof)\.? $/.test(before);

export const isSampleName = (given: string, family: string): boolean =>
  isPlaceholder(family) ||
  isPlaceholderName(`${given}.${family}`) ||
  (isPlaceholderName(given) && /^(?:smith|jones|johnson|brown|williams)$/.test(family));

const fullName = once(() => new RegExp(`^(${NAME_WORD})(?: ${NAME_WORD})??${BETWEEN_NAMES}(${NAME_WORD})$`));
const NO_FAMILY = /^(?:team|group|manager|lead|admin|support|inc|ltd|labs?|bot|code|university)$/;

/** The first and last words of a text that is laid out as a full name, and is no sample, product or team. */
export function nameParts(text: string): [given: string, family: string] | undefined {
  const [, first, last] = fullName().exec(text) ?? [];
  if (!first || !last) return undefined;
  const [given, family] = [unaccented(first), unaccented(last)];
  const isOther = isSampleName(given, family) || NO_FAMILY.test(family) || isProductName(text.toLowerCase());
  return isOther ? undefined : [given, family];
}

/** Where its place already speaks of people, one part that is no ordinary word is enough. */
export function fitsAmongPeople([given, family]: readonly [string, string]): boolean {
  if (isGivenName(given)) return true;
  if (isTechnicalWord(given) || isProductName(given) || isTechnicalWord(family)) return false;
  return isCoined(given) || isCoined(family) || (isSurname(family) && !isEverydayWord(given));
}

const ABSTRACT = /(?:ing|[st]ion|ment|ity|ness|ics|ess)s?$/;

/** Where its place leaves little doubt, ordinary words count too, unless they read as a job or a department. */
export function mayBeName(parts: readonly [string, string]): boolean {
  const isOfWork = (part: string): boolean => isTechnicalWord(part) || isPlaceholderName(part) || ABSTRACT.test(part);
  return fitsAmongPeople(parts) || !(parts.some(isOfWork) || parts.every(isBasicWord));
}

/** The logins that join an initial to the other name, unless they spell a word. Takes and gives lower case. */
export const loginsOf = (given: string, family: string): string[] =>
  [given.charAt(0) + family, given + family.charAt(0), family + given.charAt(0)].filter(
    (login) => login.length > 3 && !isKnownWord(login) && !isPlaceholder(login),
  );

export function personAt(start: number, name: string, certainty: Certainty, flags?: Match['flags']): Match {
  const shape = { kind: 'name', of: 'person' } as const;
  const teaches = [{ name, of: shape.of }];
  return { start, end: start + name.length, shape, certainty, reason: "may be a real person's name", teaches, flags };
}

export function loginAt(start: number, name: string, certainty: Certainty, flags?: Match['flags']): Match {
  const shape = { kind: 'name', of: 'handle' } as const;
  const teaches = [{ name, of: shape.of }];
  return { start, end: start + name.length, shape, certainty, reason: "may be a person's user name", teaches, flags };
}
