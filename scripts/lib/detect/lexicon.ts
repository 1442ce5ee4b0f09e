// What kind of word is this? Every look-up takes lower case, and loads only the list that it needs.
import fs from 'node:fs';
import path from 'node:path';
import { DATA_DIR } from '../base/locations.ts';
import { memoised, once } from '../base/text.ts';
import { dictionary } from './dictionary.ts';

const isFamiliarWord = dictionary(20, 35);
const isRareWord = dictionary(40, 50, 55, 60);

/** Among the 4,000 commonest English words. */
export const isBasicWord: (word: string) => boolean = dictionary(10);
export const isEverydayWord = (word: string): boolean => isBasicWord(word) || isFamiliarWord(word);
export const isDictionaryWord = (word: string): boolean => isEverydayWord(word) || isRareWord(word);

const wordsFile = once((): string => fs.readFileSync(path.join(DATA_DIR, 'words.txt'), 'utf8'));

const wordsOf = memoised((name): readonly string[] => {
  const text = wordsFile();
  const start = text.indexOf(`\n[${name}]`) + name.length + 3;
  const end = text.indexOf('\n[', start);
  const body = text.slice(start, end < 0 ? undefined : end);
  return body.replace(/#.*/g, '').match(/\S+/g) ?? [];
});

function section(name: string): (word: string) => boolean {
  let words: Set<string> | undefined;
  return (word) => {
    words ??= new Set(wordsOf(name));
    return words.has(word);
  };
}

/** Names are listed without accents. */
function names(name: string): (word: string) => boolean {
  const isListed = section(name);
  return (word) => isListed(/^[a-z]*$/.test(word) ? word : word.normalize('NFD').replace(/\p{M}/gu, ''));
}

export const givenNames = (): readonly string[] => wordsOf('given-names');
export const surnames = (): readonly string[] => wordsOf('surnames');
/** A month, a country, a language, or initials such as CEO. */
export const isFamiliarProperNoun: (word: string) => boolean = section('proper-nouns');
export const isGivenName: (word: string) => boolean = names('given-names');
export const isSurname: (word: string) => boolean = names('surnames');
export const isTechnicalWord: (word: string) => boolean = section('technical');
/** A common word of another language that is written in Latin letters. */
export const isCommonAbroad: (word: string) => boolean = section('foreign');
export const isWebmailDomain: (domain: string) => boolean = section('webmail-domains');
export const isMailingDomain: (domain: string) => boolean = section('mailing-domains');
export const isPlaceholderName: (word: string) => boolean = section('placeholder-names');
export const isStockUser: (word: string) => boolean = section('stock-users');
/** Before a hyphen and a number it looks like a ticket's key: `sha` in SHA-256. */
export const isStandardPrefix: (word: string) => boolean = section('standard-prefixes');

const isListedDomain = section('public-domains');

/** Takes a registrable domain. A host under it can still be a tenant's, which the vendor hosts tell. */
export const isPublicDomain = (domain: string): boolean => isListedDomain(domain) || isWebmailDomain(domain);

/** The name of a site that anyone might link to. */
export const isPublicName = (name: string): boolean =>
  ['com', 'org', 'io', 'dev', 'ai'].some((ending) => isPublicDomain(`${name}.${ending}`));
