// What rules ask about a word or value: is it somebody's name, or anybody's?
import { memoised, perPath, type Range } from '../base/text.ts';
import {
  isDictionaryWord,
  isEverydayWord,
  isFamiliarProperNoun,
  isPlaceholderName,
  isStockUser,
  isTechnicalWord,
} from './lexicon.ts';
import type { Line } from './rule.ts';
import { isProductName } from './wordlists.ts';

/** Like `matchAll`, without copying the pattern for every line. The pattern must be global. */
export function matchesOf(pattern: RegExp, text: string): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) matches.push(match);
  return matches;
}

/** Where a located cue may stand. If the matcher has not said, that is at any word. */
export const startsOf = ({ text, starts }: Line): readonly number[] =>
  starts ?? Array.from(text.matchAll(/[A-Za-z\d]+/g), ({ index }) => index);

/** The matches that start at a located cue. The pattern must be sticky. */
export function matchesAtCues(pattern: RegExp, line: Line): RegExpExecArray[] {
  const starts = startsOf(line);
  const matches: RegExpExecArray[] = [];
  for (let at = 0, taken = 0; at < starts.length; at++) {
    pattern.lastIndex = starts[at] as number;
    const match = pattern.lastIndex < taken ? null : pattern.exec(line.text);
    if (!match) continue;
    matches.push(match);
    taken = pattern.lastIndex;
  }
  return matches;
}

/** A pattern for `count` of a class in a row. V8 skips ahead to a run that is written out, but not to a counted one. */
export const runOf = (characters: string, count: number): string => characters.repeat(count);

export const rangeOf = (match: RegExpExecArray): Range => ({ start: match.index, end: match.index + match[0].length });

/** Where a group stands, given that it is the last of its text in the match. */
export function groupRange(match: RegExpExecArray, group: number = 1): Range {
  const text = match[group] ?? '';
  const start = match.index + match[0].lastIndexOf(text);
  return { start, end: start + text.length };
}

/** The number of the first group that took part, in a pattern that has one for each of its alternatives. */
export const matchedGroup = (match: RegExpExecArray): number => match.findIndex((written, at) => at > 0 && written);

/** Lower case for a pattern in ASCII. `İ` and the Kelvin sign would turn into ASCII letters, so they are left as they are. */
export const lowerAscii = (text: string): string =>
  /[\u0130\u212a]/.test(text) ? text.replace(/[A-Z]+/g, (run) => run.toLowerCase()) : text.toLowerCase();

export const textBefore = (text: string, at: number, length: number): string =>
  text.slice(Math.max(0, at - length), at);

export const textAround = (text: string, at: number, before: number, after: number): string =>
  text.slice(Math.max(0, at - before), at + after);

/** The lower-case words of a name in any case style. */
export const partsOf: (name: string) => readonly string[] = memoised((name) => {
  // Compiling the patterns for every script takes longer than a small scan spends here.
  if (/^[ -~]*$/.test(name))
    return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((part) => part.toLowerCase());
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2');
  return spaced.toLowerCase().match(/[\p{L}\p{M}]+/gu) ?? [];
});

export const isKnownWord: (word: string) => boolean = memoised(
  (word) =>
    isTechnicalWord(word) ||
    isPlaceholderName(word) ||
    isProductName(word) ||
    isFamiliarProperNoun(word) ||
    isDictionaryWord(word),
);

/** The dictionaries lack many plurals. */
export const isKnownOrPlural = (word: string): boolean =>
  isKnownWord(word) || (word.endsWith('s') && isKnownWord(word.slice(0, -1)));

/** Two known words run together, as in `devtools`. */
export function isCompound(word: string): boolean {
  const isPiece = (piece: string): boolean =>
    piece.length > 2
      ? isTechnicalWord(piece) || isEverydayWord(piece)
      : /^(?:my|db|ui|ai|ci|re|un|js|py|ts)$/.test(piece);
  for (let at = 2; at <= word.length - 2; at++) if (isPiece(word.slice(0, at)) && isPiece(word.slice(at))) return true;
  return false;
}

/** A lower-case word that no dictionary explains, so that somebody made it up. */
export const isCoined: (word: string) => boolean = memoised(
  (word) => word.length >= 4 && word.length <= 30 && !isKnownOrPlural(word) && !isCompound(word),
);

export const coinedParts = (name: string): string[] =>
  isKnownWord(name.toLowerCase()) ? [] : partsOf(name).filter(isCoined);

const SAMPLE_PART =
  /^(?:my|your|our|some|any|another|other|examples?|samples?|demo|dummy|fake|mock|test|placeholder|changeme|replace|foo|bar|baz|qux|acme|contoso|x{2,}|y{3,}|z{3,}|abc|xyz|name|company|org|organi[sz]ation|tenant|subdomain|domain|yourname|username|hostname)$/;
const SAMPLE_COMPOUND =
  /^(?:example|acme|myapp|mystorage|mycompany|yourcompany)|^(?:my|your|some|our|test|sample|fake|demo)(?=[a-z]{2})(.*)/;

/** Whether a name stands in for one: `my-bucket`, `yourcompany`, `<org>`, `${TEAM}`. */
export const isPlaceholder: (name: string) => boolean = memoised((name) => {
  if (/[<>{}$%*…[\]]|\.\.\./.test(name) || isPlaceholderName(name.toLowerCase())) return true;
  return partsOf(name).some((part) => {
    const compound = SAMPLE_COMPOUND.exec(part);
    const rest = compound?.[1];
    return (
      SAMPLE_PART.test(part) ||
      (compound !== null &&
        (rest === undefined || ((rest.length > 2 || rest === 'db') && isKnownWord(rest) && !isDictionaryWord(part))))
    );
  });
});

export const isAnybody: (user: string) => boolean = memoised(
  (user) =>
    isStockUser(user.toLowerCase().replace(/[-_]?\d{1,3}$/, '')) ||
    isStockUser(user.toLowerCase()) ||
    /^\w{2,}-?(?:user|admin)$/i.test(user) ||
    isPlaceholder(user),
);

const COUNTING =
  /01234|12345|23456|34567|56789|98765|54321|abcde|a1b2c3|1a2b3c|abc123|123abc|def456|456def|xyz789|deadbeef|example|x{4}|550e8400|123e4567|6ba7b81|f47ac10b|3fa85f64/i;

/** Whether an id was typed by hand: counted up, repeated, or one of those that every manual uses. */
export function isSampleId(id: string): boolean {
  const characters = id.replace(/[^a-z\d]/gi, '');
  return (
    COUNTING.test(characters) || /(.)\1{4}|(.)\2{2}(.)\3{2}(.)\4{2}/.test(characters) || new Set(characters).size < 4
  );
}

/** Whether a token looks machine-made, not worded. */
export function isOpaque(token: string): boolean {
  if (/^[\da-f-]+$/i.test(token)) return /\d/.test(token);
  const changesOfKind = token.match(/[a-z][A-Z]|[A-Za-z]\d|\d[A-Za-z]/g)?.length ?? 0;
  if (/\d/.test(token) && changesOfKind >= Math.max(3, token.length / 6)) return true;
  return /^[a-z]{20}$/.test(token) && /[^aeiouy]{4}/.test(token) && !/tion|ing|ment|able/.test(token);
}

const PROSE_FILE = /\.(?:md|mdx|mdc|markdown|txt|text|rst|adoc|org|erb|tex|log|eml|csv|tsv)$|(?:^|\/)[^./]*$/i;

/** Whether a file is written for people, going by its name. */
export const isProseFile: (path: string) => boolean = perPath(
  (path) => PROSE_FILE.test(path) && !/(?:Docker|Make|Just|Gem|Pip)file$|requirements[\w-]*\.txt$/i.test(path),
);
