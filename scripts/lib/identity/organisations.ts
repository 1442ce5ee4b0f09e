// The terms that the name of an organisation, an account or a project gives.
import {
  isBasicWord,
  isDictionaryWord,
  isEverydayWord,
  isGivenName,
  isPlaceholderName,
  isPublicName,
  isTechnicalWord,
} from '../detect/lexicon.ts';
import { isCoined, isKnownWord, isPlaceholder, partsOf } from '../detect/words.ts';
import type { Evidence } from './evidence.ts';
import { givenNameTerms, namePartTerms } from './people.ts';
import { certaintyOf, initialsTerms, type Term, term } from './term.ts';

export interface Known {
  /** Whether a lower-case name is a listed vendor. */
  isVendor(name: string): boolean;
  /** The listed vendor that has a spelling with these letters, in lower case. */
  vendorCalled(letters: string): { spelling: string; flags: ReadonlySet<string> } | null;
  /** Whether any skill in the artifact is about this name. */
  isSubject(name: string): boolean;
  /** Whether the artifact sends its readers to public manuals on a domain of this name. */
  hasManual(name: string): boolean;
  /** Whether a skill is about this name, in an artifact that shows nothing private. */
  isPublicSubject(name: string): boolean;
}

/** The owner makes a product by this name, so the name may be the artifact's subject. */
export const PRODUCT: ReadonlySet<string> = new Set(['product']);
/** What an organisation adds to its name when the name itself is taken. */
const AFFIX =
  /^(?:get|use|try|the|join|go|team)(?=.{4})|(?<=.{4})[-_ ]?(?:hq|inc|labs?|team|org|io|ai|app|dev|tech|technology|technologies|studios?|software|systems|group|corp|co|oss|official|ci|eng)$/;

export const stemOf = (name: string): string => name.replace(AFFIX, '');

/** Whether a name in an author field or a mailbox is a known company's. */
export const isCompany = (name: string, known: Known): boolean =>
  known.isVendor(name) ||
  known.hasManual(name) ||
  (isPublicName(name) && !isGivenName(name) && !isDictionaryWord(name));

function productTerms(evidence: Evidence, whole: string, stem: string, known: Known): Term[] {
  const isProduct = (name: string): boolean =>
    known.isVendor(name) ||
    known.hasManual(name) ||
    (isPublicName(name) && (name.length > 3 || !isDictionaryWord(name)));
  const product = [whole, whole.replace(/s$/, ''), stem].find(isProduct);
  if (!product) return [];
  const isAlsoJargon = evidence.source === 'text' && isTechnicalWord(product) && !known.isVendor(product);
  const guard = isDictionaryWord(product) || isAlsoJargon ? 'proper' : undefined;
  const own = term(evidence, product, 'likely', { flags: PRODUCT, reach: 'words', guard });
  const flags = whole === `${product}s` ? PRODUCT : undefined;
  return whole === product ? [own] : [own, term(evidence, whole, 'likely', { reach: 'words', flags })];
}

/** The fewest words, up to four, that a name is run together from: `blueheron`, `bankofavalon`. */
function wordsIn(name: string, most = 4): string[] | undefined {
  const isWord = (word: string): boolean => (word.length > 2 ? isEverydayWord(word) : /^(?:of|my|go|up)$/.test(word));
  if (isWord(name)) return [name];
  let best: string[] | undefined;
  for (let at = name.length - 2; at >= 2 && most > 1; at--) {
    const rest = isWord(name.slice(0, at)) ? wordsIn(name.slice(at), most - 1) : undefined;
    if (rest && rest.length + 1 < (best?.length ?? Infinity)) best = [name.slice(0, at), ...rest];
  }
  return best;
}

/** No dictionary says where a made-up name parts, so the text may part it anywhere past its opening. */
const partedAnywhere = (name: string): string => [name.slice(0, 3), ...name.slice(3, -2), name.slice(-2)].join(' ');

/** The made-up word beside a plain one, as in `zorviadental` and `datazorv`. People shorten the name to it. */
function coreTerms(evidence: Evidence, name: string): Term[] {
  const cuts = Array.from({ length: Math.max(0, name.length - 7) }, (_, at) => at + 4);
  const heads = cuts.filter((at) => at > 4 && isEverydayWord(name.slice(at))).map((at) => name.slice(0, at));
  const tails = cuts.filter((at) => isBasicWord(name.slice(0, at))).map((at) => name.slice(at));
  const core = [...heads, ...tails.reverse()].find((word) => isCoined(word) && !isGivenName(word));
  return core ? [term(evidence, core, 'likely', { reach: 'words', guard: 'part' })] : [];
}

/** The whole name. One that is run together from words is also written with spaces, and as initials. */
function wholeNameTerms(evidence: Evidence): Term[] {
  const { name } = evidence;
  const whole = name.toLowerCase();
  const parts = partsOf(name);
  const isDistinct = parts.some((part) => !isKnownWord(part)) || /\d/.test(whole);
  const joined = term(evidence, name, isDistinct && whole.length > 3 ? certaintyOf(evidence) : 'likely');
  const isRunTogether = parts.length === 1 && /^[a-z]{7,30}$/.test(whole);
  const words = isRunTogether ? wordsIn(whole) : undefined;
  if (isRunTogether && !words)
    return [{ ...joined, text: partedAnywhere(whole), value: name, guard: 'title' }, ...coreTerms(evidence, whole)];
  const initials = evidence.weight === 'owner' ? initialsTerms(evidence, words ?? parts) : [];
  return [words ? { ...joined, text: words.join(' '), value: name, guard: 'title' } : joined, ...initials];
}

function partTerms(evidence: Evidence, part: string, isStem: boolean): Term[] {
  if (isTechnicalWord(part) && !isStem) return [];
  if (isGivenName(part) && !isDictionaryWord(part)) return namePartTerms(evidence, part);
  const isCode = isStem && /^(?=.*\d)(?=.*[a-z])[a-z\d]+$/.test(part) && !isTechnicalWord(part);
  if (isCoined(part) || isCode) return [term(evidence, part, certaintyOf(evidence))];
  if (part.length === 3 && !isKnownWord(part) && evidence.name.startsWith(`${part.toUpperCase()} `))
    return [term(evidence, part, 'likely')];
  const isPlainStem = isStem && /^[a-z]+$/.test(part) && evidence.weight === 'owner';
  return isPlainStem ? [term(evidence, part, 'likely', { guard: 'slug' })] : [];
}

export function organisationTerms(evidence: Evidence, known: Known): Term[] {
  const { name, weight, source } = evidence;
  const whole = name.toLowerCase();
  const isSample = source !== 'account' && (isPlaceholder(name) || isPlaceholderName(whole));
  if (whole.length < 3 || isSample) return [];
  const stem = stemOf(whole);
  const products = productTerms(evidence, whole, stem, known);
  if (products.length) return products;
  if (isTechnicalWord(whole)) return /^[A-Z]+$/.test(name) ? [term(evidence, whole, 'likely')] : [];
  const parts = partsOf(name);
  const given = source === 'account' ? givenNameTerms(evidence, parts.join('')) : [];
  if (known.isPublicSubject(whole)) return [term(evidence, whole, 'likely'), ...given];
  if (isDictionaryWord(whole) || isDictionaryWord(whole.replace(/(?<=.{7})s$/, '')))
    return [term(evidence, whole, 'likely', { guard: weight === 'owner' ? 'slug' : 'proper' })];
  const pieces = [...new Set([...(parts.length > 1 ? parts : []), stem])].filter((piece) => piece !== whole);
  return [
    ...wholeNameTerms(evidence),
    ...pieces.flatMap((piece) => partTerms(evidence, piece, piece === stem)),
    ...given,
  ];
}

/** A channel's address runs together the words that its title and its folder keep apart. */
export function channelTerms(evidence: Evidence): Term[] {
  const { name, from } = evidence;
  const text = /^[a-z]{7,30}$/.test(name) ? partedAnywhere(name) : name;
  const reason = `the name of a chat channel or account, learned from ${from}`;
  const extra = { rule: 'channel-name', category: 'resource-id', guard: 'title', value: name, reason } as const;
  return [term(evidence, text, 'likely', { ...extra, standing: 'outside' })];
}

/** The made-up words in a project's name. A repository's may also hold initials. */
export function projectTerms(evidence: Evidence, known: Known): Term[] {
  const isInitials = (part: string): boolean => evidence.of !== 'project' && part.length === 3 && !isKnownWord(part);
  const name = evidence.name.replace(/.*\//, '');
  const coined = partsOf(name)
    .filter((part) => (isCoined(part) || isInitials(part)) && !known.isVendor(part))
    .map((part) => term(evidence, part, 'likely', { reach: 'words' }));
  return evidence.of === 'repository' ? [...coined, ...brandTerms(evidence, name, known)] : coined;
}

/** Between dashes, plain words that are run together are a product's name: `my-TideWork-skills`. */
function brandTerms(evidence: Evidence, name: string, known: Known): Term[] {
  const isBrand = (piece: string): boolean => {
    const word = piece.toLowerCase();
    const isListed = isKnownWord(word) || isPublicName(word) || known.isVendor(word) || known.isSubject(word);
    return /^(?:[A-Z][a-z]{2,}){2}$/.test(piece) && !isListed && partsOf(piece).every(isKnownWord);
  };
  const pieces = name.split(/[-_.]/);
  const brands = pieces.length > 1 ? pieces.filter(isBrand) : [];
  return brands.map((brand) => term(evidence, brand, 'likely', { reach: 'words', guard: 'domain' }));
}

/** The owner's other repositories are named after its systems, often in plain words. */
export function siblingTerms(evidence: Evidence, known: Known): Term[] {
  const { name } = evidence;
  const word = name.toLowerCase();
  const coined = projectTerms(evidence, known);
  if (coined.length || isPlaceholder(name) || isTechnicalWord(word) || known.isVendor(word)) return coined;
  const parts = partsOf(name);
  if (parts.length === 1) return word.length > 3 ? [term(evidence, name, 'ambiguous', { guard: 'slug' })] : [];
  return parts.every(isTechnicalWord) ? [] : [term(evidence, name, 'ambiguous', { guard: 'domain' })];
}
