// The terms that a person's name or handle gives.
import {
  isBasicWord,
  isCommonAbroad,
  isDictionaryWord,
  isEverydayWord,
  isGivenName,
  isPlaceholderName,
  isPublicName,
  isSurname,
  isTechnicalWord,
} from '../detect/lexicon.ts';
import { loginsOf, nameParts } from '../detect/people.ts';
import { coinedParts, isAnybody, isCoined, isKnownWord, isPlaceholder, partsOf } from '../detect/words.ts';
import type { Evidence } from './evidence.ts';
import { shortFormsOf } from './short-names.ts';
import { certaintyOf, initialsTerms, type Term, term } from './term.ts';

/** One word of a person's name. Alone it could be somebody else's, or a plain word. */
export function namePartTerms(evidence: Evidence, word: string): Term[] {
  const person: Evidence = { ...evidence, of: 'person' };
  const isOwners = evidence.weight === 'owner';
  const asProperNoun = (certainty: Term['certainty']): Term[] => [
    term(person, word, certainty, { guard: 'proper', reach: 'words' }),
  ];
  const isSample = isPlaceholder(word) && (evidence.source === 'text' || !isGivenName(word));
  if (word.length < 3 || isTechnicalWord(word) || isSample) return [];
  if (isPlaceholderName(word)) return isOwners ? asProperNoun('likely') : [];
  if (isDictionaryWord(word)) {
    const isAlsoName = isGivenName(word) || !isEverydayWord(word) || evidence.of === 'person';
    const isCalledSo = evidence.source === 'text' && evidence.of === 'person' && evidence.name.toLowerCase() === word;
    const isRarelyOther = isGivenName(word) && !isBasicWord(word) && !isPlaceholderName(`${word}.doe`);
    return (isOwners && isAlsoName) || (isCalledSo && isRarelyOther) ? asProperNoun('likely') : [];
  }
  // A given name also opens the names of files that are about its bearer.
  if (!isOwners && evidence.source === 'text' && isGivenName(word))
    return [term(person, word, 'likely', { guard: 'slug', reach: 'words' })];
  if (!isOwners) return asProperNoun(evidence.source === 'commits' ? 'ambiguous' : 'likely');
  if (word.length < 4) return asProperNoun(isGivenName(word) ? 'sure' : 'likely');
  return [term(person, word, 'sure')];
}

/** One of these after a name often makes another name, or a plural: Daniel and Daniela. */
const NAME_ENDING = /[aeinosy]$/;

/** The logins that employers make of a full name, where they can be told from other words far from that name. */
export function loginTerms(evidence: Evidence, isMasked = false): Term[] {
  if (evidence.weight !== 'owner' && evidence.source !== 'text') return [];
  const parts = partsOf(evidence.name);
  const [given = '', family = ''] = [parts[0], parts.at(-1)];
  const extra = { reach: 'words', shape: { kind: 'name', of: 'handle', loginOf: evidence.name } } as const;
  return loginsOf(given, family).flatMap((login) => {
    const isUsual = login === given.charAt(0) + family;
    // Only the usual form is common enough to count where it is short, and only on the user's word.
    if (login.length <= 5 && !(isUsual && isMasked)) return [];
    if (!isUsual && (isGivenName(login) || isSurname(login) || isCommonAbroad(login))) return [];
    const isInDoubt = !isUsual && !isMasked && NAME_ENDING.test(login);
    return term({ ...evidence, of: 'handle' }, login, isInDoubt ? 'likely' : certaintyOf(evidence), extra);
  });
}

function shortFormTerms(evidence: Evidence, given: string): Term[] {
  if (evidence.weight !== 'owner' || !isGivenName(given)) return [];
  const extra = { guard: 'slug', reach: 'words', isShortForm: true } as const;
  return shortFormsOf(given)
    .filter((form) => !isTechnicalWord(form) && !isPlaceholderName(form) && !isBasicWord(form))
    .map((form) => term({ ...evidence, of: 'person' }, form, 'likely', extra));
}

/** No list holds every word that is also a given name. Whoever commits under such a name is called by it. */
function unlistedNameTerms(evidence: Evidence): Term[] {
  const parts = evidence.weight === 'owner' ? nameParts(evidence.name) : undefined;
  if (!parts || parts.some((part) => isTechnicalWord(part) || isPlaceholderName(part))) return [];
  // A plain second word makes it a business or a machine.
  if (isEverydayWord(parts[1]) && !isSurname(parts[1])) return [];
  const words = parts.filter((part) => !isCoined(part));
  return words.map((word) => term(evidence, word, 'likely', { guard: 'proper', reach: 'words' }));
}

const GROUP_WORD =
  /\b(?:[A-Z]{3,}|(?:[Tt]eam|Inc|Labs?|Ltd|GmbH|[Cc]ommunity|[Cc]ontributors|[Aa]uthors|[Dd]evelopers|Project))\b/;

export function personTerms(evidence: Evidence): Term[] {
  const { name } = evidence;
  const parts = partsOf(name);
  const isUnspacedScript = /[\u2e80-\ud7ff]/.test(name);
  if (isUnspacedScript) return name.length > 1 ? [term(evidence, name, certaintyOf(evidence))] : [];
  if (parts.every(isPlaceholderName)) return [];
  if (parts.length < 2) return parts.flatMap((part) => namePartTerms(evidence, part));
  const isSure = evidence.weight === 'owner' || evidence.source === 'commits';
  const isReadAsPerson = evidence.source === 'text' && evidence.weight === 'hint';
  const isAllWords = !isReadAsPerson && parts.every(isDictionaryWord) && !isGivenName(parts[0] ?? '');
  const whole = term(evidence, name, isSure ? 'sure' : 'likely', { guard: isAllWords ? 'proper' : undefined });
  const hasPlainWord = parts.some((part) => part.length > 1 && isKnownWord(part));
  if (!parts.some(isGivenName) && (GROUP_WORD.test(name) || (hasPlainWord && !isReadAsPerson))) {
    // A team or a company in an author field, or a person whose names are words.
    const coined = coinedParts(name).map((part) => term({ ...evidence, of: 'organisation' }, part, 'likely'));
    if (GROUP_WORD.test(name) || parts.every(isTechnicalWord)) return coined;
    const isFromGit = isSure && evidence.source !== 'manifest';
    if (isFromGit) return [whole, ...unlistedNameTerms(evidence), ...coined];
    return [term({ ...evidence, of: 'organisation' }, name, 'likely', { guard: 'proper' }), ...coined];
  }
  return [
    whole,
    ...parts.flatMap((part) => namePartTerms(evidence, part)),
    ...loginTerms(evidence),
    ...shortFormTerms(evidence, parts[0] ?? ''),
    ...(evidence.weight === 'owner' ? initialsTerms(evidence, parts) : []),
  ];
}

/** The given name that opens a handle such as `priyar`. */
function givenNameIn(handle: string): string | undefined {
  for (let length = Math.min(handle.length - 1, 12); length >= 5; length--)
    if (isGivenName(handle.slice(0, length))) return handle.slice(0, length);
  return undefined;
}

export function givenNameTerms(evidence: Evidence, handle: string): Term[] {
  const given = givenNameIn(handle);
  if (given && !isDictionaryWord(given)) return namePartTerms({ ...evidence, weight: 'hint' }, given);
  // A short name, or one that is also a word, may open an account by chance. The text must write it as a name.
  const opening = given ?? handle.slice(0, isGivenName(handle.slice(0, 4)) ? 4 : 3);
  const isName = isGivenName(opening) && !isTechnicalWord(opening) && !isPlaceholderName(opening);
  if (!isName || evidence.weight !== 'owner' || handle.length < opening.length + 2 || isKnownWord(handle)) return [];
  const rest = handle.slice(opening.length);
  // Three letters open many words, so the rest must be a word or a name of its own.
  if (opening.length < 4 && !(rest.length > 3 && (isSurname(rest) || isKnownWord(rest)))) return [];
  return [term({ ...evidence, of: 'person' }, opening, 'ambiguous', { guard: 'proper', reach: 'words' })];
}

/** A handle such as `jodoe`, with a space after its given name, if the rest is a known surname. */
function spacedName(handle: string): string | undefined {
  for (let at = 3; at <= handle.length - 4; at++)
    if (isGivenName(handle.slice(0, at)) && isSurname(handle.slice(at)))
      return `${handle.slice(0, at)} ${handle.slice(at)}`;
  return undefined;
}

/** No list has every name. An unknown word at either end of the owner's handle is theirs, if the text writes it as one. */
function endTerms(evidence: Evidence, handle: string): Term[] {
  if (!/^[a-z]{7,20}$/.test(handle) || evidence.source === 'text') return [];
  const cuts = Array.from({ length: handle.length - 5 }, (_, at) => at + 3);
  return cuts
    .flatMap((at) => [handle.slice(0, at), handle.slice(at)])
    .filter((end) => end.length <= 9 && !isKnownWord(end) && !isPublicName(end))
    .map((end) => term({ ...evidence, of: 'person' }, end, 'likely', { guard: 'proper', reach: 'words' }));
}

export function handleTerms(evidence: Evidence): Term[] {
  const { name, weight, source } = evidence;
  const word = name.toLowerCase();
  const parts = partsOf(name);
  if (word.length < 3 || isAnybody(word) || isTechnicalWord(word) || parts.every(isPlaceholderName)) return [];
  const isOneWord = parts.length === 1 && parts[0] === word;
  if (isOneWord && (isDictionaryWord(word) || isGivenName(word) || word.length < 4))
    return namePartTerms(evidence, word);
  const isDistinct = parts.some((part) => !isKnownWord(part) || isGivenName(part)) || /\d{2}/.test(word);
  if (!isDistinct) return [];
  const isMadeUp = !isOneWord || isCoined(word) || givenNameIn(word) !== undefined;
  const isVouchedFor = weight === 'owner' || (source === 'commits' && word.length > 6);
  const named = parts.length > 1 ? parts.filter((part) => isGivenName(part) || isCoined(part)) : [];
  const spelling = { text: (isOneWord && spacedName(word)) || name, value: name };
  const isOwnersWord = weight === 'owner' && parts.length === 1;
  const given = isOwnersWord ? givenNameTerms(evidence, word) : [];
  return [
    term(evidence, name, isMadeUp && isVouchedFor ? 'sure' : 'likely', spelling),
    ...named.flatMap((part) => namePartTerms(evidence, part)),
    ...(isOwnersWord && !given.length ? endTerms(evidence, word) : given),
  ];
}
