// Finds the words of a text that could be names, and tells how each is written. It judges nothing.

import type { Range } from '../base/text.ts';
import {
  isBasicWord,
  isDictionaryWord,
  isEverydayWord,
  isGivenName,
  isPlaceholderName,
  isSurname,
  isTechnicalWord,
} from '../detect/lexicon.ts';
import { isInEncodedData } from '../detect/terms.ts';
import { textBefore } from '../detect/words.ts';

export type Sign =
  /** After an `@`, in a sentence. */
  | 'handle'
  /** Beside words that go with a name ("ask", "client", "said"), or a person's full name. */
  | 'introduced'
  /** With a capital, in the middle of a sentence. */
  | 'capitalised'
  /** A part of a path or a hyphenated name. */
  | 'label'
  /** In lower case in a sentence, as common nouns are. */
  | 'common'
  | 'plain';

/** What the lexicon makes of a word. A `compound` is made of known words; a `known` word is never listed. */
export type WordClass = 'person' | 'unknown' | 'uncommon' | 'ordinary' | 'compound' | 'known';

export interface Sighting {
  text: string;
  start: number;
  sign: Sign;
  wordClass: WordClass;
  inSentence: boolean;
}

/** Scripts without case give no sign of which words are names, so they are left to the reader. */
const WORD = /[\p{Lu}\p{Ll}][\p{Lu}\p{Ll}\p{M}\d]{1,40}/gu;
const WORD_PART = /\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{M}]+/gu;
const CAPITALISED = /^\p{Lu}\p{M}?\p{Ll}/u;
const MORE_CAPITALISED = /^(?: \p{Lu}[\p{Ll}\p{M}]{1,20}){1,2}(?![\p{L}\d]| \p{Lu})/u;
const MID_SENTENCE = /(?:(?:^|[\s(])\p{Ll}+,?|[\p{Script=Han}\p{Script=Hangul}\u3040-\u30ff]) ?[*("“]{0,2}$/u;
const INTRODUCTIONS = [
  'ask|asked|ping|cc|thanks|thanks to|contact|tell|told|client|customer|partner|code-?named?|project',
  '(?:talk|talked|spoke|check|sync|meeting|call|met) (?:to|with)',
  '(?:owned|written|approved|reviewed|reported|requested|led) by',
  '(?:work|works|working|worked) (?:at|for)',
  '(?:owner|author|lead|manager|client|customer|company|contact)\\**:\\**',
];
const INTRODUCTION = new RegExp(`\\b(?:${INTRODUCTIONS.join('|')}) $`, 'i');
const SEQUEL =
  /^ (?:said|says|asked|wants|prefers|approved|suggested|mentioned|confirmed|team|squad|rollout|deal|Inc|Ltd|LLC|GmbH|Corp)\b/;

/** The dictionary has no words with a capital, and no pieces of words. */
const CALENDAR =
  /^(?:(?:mon|tues|wednes|thurs|fri|satur|sun)days?|january|february|march|april|june|july|august|october|(?:septem|novem|decem)ber|jan|feb|mar|apr|jun|jul|aug|sept?|oct|nov|dec|[ymdhs]{4,})$/;
const FRAGMENT = /^(?:com|org|www|pre|non|english|(?:does|did|is|was|were|are|has|have|could|would|should)n)$/;
const AFFIXES = [/(?:e?s|e?d|ing|e?rs?|ly|able)$/, /^(?:un|re|de|pre|sub|non|multi|auto)/];
/** People do not name things with these endings. */
const INFLECTED = /.{3}(?:ed|ing|tions?|ments?|able|ible|ity|ly|ive|ness|ous)$/;

function classify(word: string): WordClass {
  if (word.length < 3 || CALENDAR.test(word) || FRAGMENT.test(word)) return 'known';
  if (isTechnicalWord(word) || isPlaceholderName(word) || isBasicWord(word)) return 'known';
  if (isEverydayWord(word)) return INFLECTED.test(word) ? 'known' : 'ordinary';
  if (isGivenName(word) || isSurname(word)) return 'person';
  if (isDictionaryWord(word)) return INFLECTED.test(word) ? 'known' : 'uncommon';
  const isWord = (text: string): boolean => text.length > 2 && (isTechnicalWord(text) || isEverydayWord(text));
  if (AFFIXES.some((affix) => isWord(word.replace(affix, '')) && word.replace(affix, '').length > 3)) return 'known';
  for (let at = 3; at < word.length - 2; at++) {
    if (isWord(word.slice(0, at)) && isWord(word.slice(at))) return 'compound';
  }
  return 'unknown';
}

export type Classifier = (word: string) => WordClass;

/** Classifies a word in any case, looking each one up only once. */
export function createClassifier(): Classifier {
  const classes = new Map<string, WordClass>();
  return (word) => {
    const wordClass = classes.get(word) ?? classify(word.toLowerCase());
    classes.set(word, wordClass);
    return wordClass;
  };
}

/** Tells whether an offset lies in one of the ranges. The offsets must not decrease. */
export function rangeTest(ranges: readonly Range[]): (offset: number) => boolean {
  const sorted = [...ranges].sort((a, b) => a.start - b.start);
  let next = 0;
  let reach = 0;
  return (offset) => {
    for (let range = sorted[next]; range && range.start <= offset; range = sorted[++next]) {
      reach = Math.max(reach, range.end);
    }
    return offset < reach;
  };
}

const CODE_IN_PROSE = /^ {0,8}```[\s\S]*?(?:^ {0,8}```|$(?![\s\S]))|`[^`\n]{1,200}`/gm;
const PROSE_IN_CODE = /(?:^|\s)(?:#|\/\/|\/?\*|--) .*|\b(?:[a-z]{2,20},? ){3}.{0,200}/gm;

function sentenceTest(text: string, isProse: boolean): (offset: number) => boolean {
  const matches = text.matchAll(isProse ? CODE_IN_PROSE : PROSE_IN_CODE);
  const isException = rangeTest(
    Array.from(matches, ({ 0: span, index }) => ({ start: index, end: index + span.length })),
  );
  return (offset) => isException(offset) !== isProse;
}

function signOf({ text: word, wordClass, inSentence }: Sighting, before: string, after: string): Sign {
  // A scope or path goes on with a slash, and a decorator with a bracket.
  if (inSentence && /(?:^|[\s(*])@$/.test(before) && !/^(?:\(|[\w.-]*\/)/.test(after)) return 'handle';
  if (inSentence && CAPITALISED.test(word) && !/^[(_]|^\.\w/.test(after)) {
    const isMidSentence = MID_SENTENCE.test(before);
    // "Project Overview" as a heading introduces nothing.
    const isHeading = wordClass === 'ordinary' && /(?:#|\*\*)[^\n:]*$/.test(before);
    const mayBeTitle = !isMidSentence && (isHeading || /^ \p{Lu}/u.test(after));
    if ((INTRODUCTION.test(before) && !mayBeTitle) || SEQUEL.test(after)) return 'introduced';
    if (isMidSentence) return 'capitalised';
  }
  if (/[-/]$/.test(before) || /^-\w/.test(after)) return 'label';
  return inSentence && word === word.toLowerCase() ? 'common' : 'plain';
}

/** A whole word that code calls, imports, passes by name or takes from an object, or a linter's directive. */
export function isApiWord(text: string, { start, text: word }: Sighting): boolean {
  const before = textBefore(text, start, 12);
  const after = text.slice(start + word.length, start + word.length + 40);
  if (/^(?:noqa|pragma|nosec|nolint|pylint|mypy|shellcheck)$/.test(word)) return true;
  if (/\w$/.test(before) || /^\w/.test(after)) return false;
  return /[\w)\]]\.$|\bimport $/.test(before)
    ? !/^[./]\w+(?:[/\s"']|$)/.test(after)
    : /^(?:\(|\.\w+\(|=\w)/.test(after);
}

function looksRandom(word: string, text: string, start: number): boolean {
  if (word.length > 30 || /\d\D+\d|^(?=.*\d)[a-f\d]+$|(.)\1\1\1/i.test(word)) return true;
  const end = start + word.length;
  return /[\d+/]/.test((text[start - 1] ?? '') + (text[end] ?? '')) && isInEncodedData(text, { start, end });
}

/** A person's full name, or a name of several plain words that the sentence introduces. */
function longerName(first: Sighting, after: string, classOf: Classifier): Sighting | undefined {
  const rest = MORE_CAPITALISED.exec(after)?.[0];
  if (!rest) return undefined;
  const words = (first.text + rest).toLowerCase().split(' ');
  const [given = '', family = ''] = words;
  if (first.wordClass !== 'known' && isGivenName(given) && (isSurname(family) || classOf(family) === 'unknown')) {
    return { ...first, text: `${first.text} ${rest.split(' ')[1]}`, sign: 'introduced', wordClass: 'person' };
  }
  if (first.sign !== 'introduced' || words.some(isTechnicalWord) || words.some(isPlaceholderName)) return undefined;
  return {
    ...first,
    text: first.text + rest,
    wordClass: words.some((word) => classOf(word) === 'unknown') ? 'unknown' : 'ordinary',
  };
}

function handleAt(word: Sighting, after: string): Sighting {
  const text = word.text + (/^(?:[._-][\p{L}\d]+)*/u.exec(after)?.[0] ?? '');
  if (/\.(?:md|json|ya?ml|txt|[jt]sx?)$/i.test(text)) return { ...word, text, wordClass: 'known' };
  // A plain word or a camel-case one after an `@` is more often a tag or an annotation than a person.
  const isTag = word.wordClass === 'ordinary' || /\p{Ll}\p{Lu}/u.test(text);
  if (text === word.text) return isTag ? { ...word, sign: 'label' } : word;
  return { ...word, text, wordClass: 'unknown' };
}

/** `PayLink` set apart in a sentence is one name; anywhere else, each part of an identifier stands by itself. */
function partsOf(word: Sighting, classOf: Classifier): Sighting[] {
  const parts = Array.from(word.text.matchAll(WORD_PART), ({ 0: text, index }) => ({
    ...word,
    text,
    start: word.start + index,
    wordClass: classOf(text),
  }));
  if (word.sign !== 'capitalised' && word.sign !== 'introduced') return parts;
  const isOfKnownWords = parts.every(({ wordClass }) => wordClass === 'known' || wordClass === 'ordinary');
  if (classOf(word.text) === 'known' || (isOfKnownWords && parts.length > 2)) return [];
  return [{ ...word, wordClass: isOfKnownWords ? 'compound' : 'unknown' }];
}

/** In order of position. */
export function* sightingsIn(text: string, isProse: boolean, classOf: Classifier): Generator<Sighting> {
  const isInSentence = sentenceTest(text, isProse);
  let taken = 0;
  for (const { 0: word, index: start } of text.matchAll(WORD)) {
    const previous = text[start - 1];
    const isInEscape = previous === '\\' || previous === '%' || previous === '&' || text[start - 2] === '%';
    if (start < taken || isInEscape) continue;
    const isSimple = /^.[\p{Ll}\p{M}]*$/u.test(word);
    const wordClass = isSimple ? classOf(word) : 'unknown';
    const isCapitalised = CAPITALISED.test(word);
    if (wordClass === 'known' && !isCapitalised && previous !== '@') continue;
    if (wordClass !== 'known' && looksRandom(word, text, start)) continue;

    const after = text.slice(start + word.length, start + word.length + 48);
    const inSentence = isInSentence(start);
    const whole: Sighting = { text: word, start, sign: 'plain', wordClass, inSentence };
    whole.sign = signOf(whole, text.slice(Math.max(0, start - 24), start), after);
    let found = [whole];
    if (whole.sign === 'handle') found = [handleAt(whole, after)];
    else if (!isSimple) found = partsOf(whole, classOf);
    else if (isCapitalised && inSentence) found = [longerName(whole, after, classOf) ?? whole];
    for (const sighting of found) {
      taken = sighting.start + sighting.text.length;
      if (sighting.wordClass !== 'known') yield sighting;
    }
  }
}
