// In a file that describes a real environment, a name that nothing explains is often a system or a client.
import type { Range } from '../base/text.ts';
import { spellsOut } from '../detect/acronyms.ts';
import {
  isBasicWord,
  isCommonAbroad,
  isEverydayWord,
  isFamiliarProperNoun,
  isPublicName,
  isStandardPrefix,
  isTechnicalWord,
} from '../detect/lexicon.ts';
import type { Candidate } from '../detect/rule.ts';
import { holdsAt } from '../detect/sticky.ts';
import { isProductName } from '../detect/wordlists.ts';
import {
  groupRange,
  isCoined,
  isKnownWord,
  isPlaceholder,
  matchesOf,
  partsOf,
  textAround,
  textBefore,
} from '../detect/words.ts';
import { commonestOf, GUESSES, type Mentions } from './guesses.ts';

const NAME =
  /(?<![\w\u00c0-\u024f./$<{@#\\-])(?:[A-Z]{3,6}|[A-Z][a-z]{3,15}(?:[A-Z][a-z]{2,12}|HQ|AI|IQ|OS|Go|Up)?|[a-z]{4,16}\d{2,4}|[a-z][a-z\d]{1,16}(?:[-_][a-z\d]{2,16}){1,5})(?![\w\u00c0-\u024f(=]|-(?!side )|\.\w)/g;
const SYSTEM_PART =
  /-(?:server|service|svc|api|backend|frontend|worker|hub|config|db|app|bot|infra|gateway|proxy|platform|portal|pipeline|engine|manager|core|web|admin|dashboard|cluster|sync|ui)$/;
const QUALIFIER =
  /^(?:multi|single|non|per|cross|sub|self|in|on|no|full|end|front|back|web|dev|client|to|pre|post|inter|intra|the)$/;
/** "The Heron project", "for client Heron". */
const SYSTEM_AFTER =
  /^[`*]{0,2} (?:cluster|team|squad|hub|project|platform|repo|repository|tenant|codebase|monorepo)\b/;
const SYSTEM_BEFORE = /(?:\b(?:client|customer|project|codenamed?)|[a-z,] Project) [`*]{0,2}$/;
/** Initials that have people, or an account with a vendor: "QRV-side attendees", "the QRV Jira instance". */
const COMPANY_AFTER =
  /^(?:(?:-side)? (?:staff|employees|attendees|colleagues|contacts|folks|people)| [A-Z][a-z]\w{1,12} (?:instance|tenant|workspace|org))\b/;
const REPOSITORY_LINK = /github\.com\/[\w-]{1,40}\/([\w-]{1,60})/g;
const IN_SENTENCE = /(?<=[a-z,] )/y;

const MOST_UNKNOWN = 0.3;
const SPARE_WORDS = 5;
const FEWEST_SAMPLED = 12;
/** A prime above any count of words, so that stepping by it comes to each word once. */
const STRIDE = 7919;
/** The square of two and a half standard errors, for each word of a sample. */
const CLEAR_MARGIN = 2.5 ** 2 * MOST_UNKNOWN * (1 - MOST_UNKNOWN);

/** In another language written in Latin letters, every word is unexplained. */
function isEnglish(prose: string): boolean {
  const words = prose.slice(0, 8000).match(/\b[a-z]{5,}\b/g) ?? [];
  const allowed = words.length * MOST_UNKNOWN + SPARE_WORDS;
  // Words from all over the text, in growing samples, settle all but mixed texts long before the last.
  let unknown = 0;
  for (let count = 1; count <= words.length; count++) {
    if (!isKnownWord(words[(count * STRIDE) % words.length] as string)) unknown++;
    const left = words.length - count;
    if (unknown > allowed || unknown + left <= allowed) break;
    const surplus = unknown - (count * allowed) / words.length;
    if (count >= FEWEST_SAMPLED && surplus * surplus > count * CLEAR_MARGIN) return surplus < 0;
  }
  return unknown <= allowed;
}

/** The words that are written as a name might be. */
export const possibleNames = (prose: string): RegExpExecArray[] => (isEnglish(prose) ? matchesOf(NAME, prose) : []);

const isInSentence = ({ starts }: Mentions, text: string): boolean =>
  starts.some((start) => holdsAt(IN_SENTENCE, text, start));

const isQuoted = ({ starts }: Mentions, text: string): boolean => starts.some((start) => text[start - 1] === '`');

function isCalledSystem({ name, starts }: Mentions, text: string): boolean {
  return starts.some((start) => {
    if (!holdsAt(IN_SENTENCE, text, start)) return false;
    const after = text.slice(start + name.length, start + name.length + 28);
    if (name === name.toUpperCase() && COMPANY_AFTER.test(after)) return true;
    return SYSTEM_AFTER.test(after) || (SYSTEM_BEFORE.test(textBefore(text, start, 14)) && !/^ [A-Z]/.test(after));
  });
}

function isSystemSlug(slug: Mentions, text: string): boolean {
  const { name, starts } = slug;
  // With underscores it is mostly a variable or a column.
  if (name.includes('_')) return isCalledSystem(slug, text);
  const isInBackticks = isQuoted(slug, text);
  if (!isInBackticks && !(starts.length > 1 && SYSTEM_PART.test(name))) return false;
  const parts = partsOf(name);
  const head = parts[0] ?? '';
  if (QUALIFIER.test(head)) return false;
  if (parts.some(isCoined)) return isInBackticks;
  if (isKnownWord(head) && !isEverydayWord(head)) return false;
  return SYSTEM_PART.test(name) || isCalledSystem(slug, text);
}

/** An English page may quote another language, whose sentences also start with a capital. */
function opensForeignSentence(end: number, text: string): boolean {
  const rest = /^[^\n.|]*/.exec(text.slice(end, end + 80))?.[0] ?? '';
  const words = rest.match(/(?<= )[a-z\u00df-\u00ff]{2,}/g) ?? [];
  const foreign = words.filter(isCommonAbroad).length;
  return foreign > 0 && foreign >= words.filter((word) => isBasicWord(word) && !isCommonAbroad(word)).length;
}

/** What programs call their types, events and settings. */
const TYPE_ENDING =
  /(?:Error|Exception|Set|Map|List|Type|Class|Config|Name|Path|File|Request|Response|Policy|Role|Rule|Event|Start|Stop|End|Use|Search|Fetch|Write|Read|Edit|Create|Update|Delete|Script|Case|Service|Controller|Model|View|Context|Provider|Handler|Status|State|Date|Time|Number|Code|Key|Value|Count|[a-z]ed|ing)s?$/;

const BUSINESS = /\b(?:products?|clients?|customers?|projects?|revenue|launch\w*|startup|brand|business|MRR|SaaS)\b/;

/** Products are named by running plain words together. So are types and libraries, but those also stand in code. */
function isCoinedFromWords(mentions: Mentions, text: string): boolean {
  const { name, starts } = mentions;
  if (starts.length < 2 || !/^[A-Z]/.test(name) || TYPE_ENDING.test(name) || partsOf(name).every(isTechnicalWord))
    return false;
  const isInBusiness = starts.some((start) => BUSINESS.test(textAround(text, start, 60, 80)));
  if (!isInBusiness || isQuoted(mentions, text)) return false;
  const isOnlyInProse = text.split(name).length - 1 === starts.length;
  return isOnlyInProse && !text.includes(` ${name.toLowerCase()} `);
}

/** A tool that the page links to, in somebody else's repository. */
function isLinkedTool(name: string, text: string, isFree: (range: Range) => boolean): boolean {
  const links = !name.includes('-') && text.includes('github.com/') ? matchesOf(REPOSITORY_LINK, text) : [];
  return links.some((link) => link[1]?.toLowerCase() === name.toLowerCase() && isFree(groupRange(link)));
}

function isJargon(name: string): boolean {
  const word = name.toLowerCase();
  const isListed = isTechnicalWord(word) || isStandardPrefix(word) || isProductName(word) || isFamiliarProperNoun(word);
  return isListed || isPlaceholder(name) || /^[\da-f]{8}-/.test(name);
}

const isFormOfKnown = (word: string): boolean =>
  isKnownWord(word) || isKnownWord(word.replace(/(?:s|ed|ing|\d+)$/, ''));

/** Its places are looked at before the dictionaries, which take longer to ask. */
export function isUnexplained(mentions: Mentions, text: string): boolean {
  const { name, starts } = mentions;
  if (/[-_]/.test(name)) return isSystemSlug(mentions, text) && !isJargon(name) && !isFormOfKnown(name);
  if (starts.length < 2 && !isInSentence(mentions, text)) return false;
  const word = name.toLowerCase();
  const isCapitalised = /^[A-Z][a-z]+$/.test(name);
  if (isFormOfKnown(word))
    return isCapitalised && isCalledSystem(mentions, text) && !isBasicWord(word) && !isJargon(name);
  if (isJargon(name) || isPublicName(word)) return false;
  if (isCalledSystem(mentions, text)) return true;
  // Most initials are a trade's jargon. Those of a system also turn up in its paths and identifiers.
  if (name === name.toUpperCase())
    return starts.length > 1 && (isInIdentifier(word, text) || isShoutedBrand(mentions, text));
  if (!partsOf(name).some(isCoined)) return isCoinedFromWords(mentions, text);
  const isProperNoun = isCapitalised && isInSentence(mentions, text);
  if ((starts.length < 2 && !isProperNoun) || isCommonAbroad(word)) return false;
  return isProperNoun || !starts.every((start) => opensForeignSentence(start + name.length, text));
}

const SPEAKABLE = /^(?:[^AEIOU][HLR]?|S[CKPT])[AEIOU](?:[^AEIOU]{1,2}[AEIOU]){1,2}[^AEIOU]?$/;

/** Too long and too easy to say for initials, and never set as code, as a keyword or a constant would be. */
function isShoutedBrand(mentions: Mentions, text: string): boolean {
  const { name, starts } = mentions;
  if (starts.length < 3 || !SPEAKABLE.test(name) || name.length < 6) return false;
  return isCoined(name.toLowerCase()) && isInSentence(mentions, text) && !isQuoted(mentions, text);
}

const isInIdentifier = (word: string, text: string): boolean =>
  text.includes(word) && new RegExp(`[/_-]${word}\\b|\\b${word}[/_-]`).test(text);

/** What the rest of the artifact says of a name. */
export interface Elsewhere {
  isSpelledOut(acronym: string): boolean;
  hasFolder(name: string): boolean;
  /** Takes a word in lower case. */
  isPartOfPersonsName(word: string): boolean;
}

/** Initials that the artifact spells out, the skill's own name, or one of its own folders that is named with them. */
function isOwnTerm(mentions: Mentions, text: string, elsewhere: Elsewhere): boolean {
  const { name } = mentions;
  const skillName = /^name: ([\w-]+)/m.exec(text.slice(0, 200))?.[1] ?? '';
  if (/^[A-Z]+$/.test(name)) {
    if (isCalledSystem(mentions, text)) return false;
    // A company's initials may be a trade's term too, but only the company has things, or people at it.
    const isCompany = text.includes(`${name}'s `) || text.includes(` at ${name}`);
    return spellsOut(text, name) || (!isCompany && elsewhere.isSpelledOut(name));
  }
  if (!name.includes('-')) return skillName === name.toLowerCase();
  const unknown = partsOf(name).filter((part) => !isKnownWord(part));
  if (!unknown.length) return skillName.includes(name);
  return elsewhere.hasFolder(name) && unknown.every((part) => elsewhere.isSpelledOut(part.toUpperCase()));
}

const AS_PROJECT = {
  rule: GUESSES.unexplained,
  category: 'org-name',
  shape: { kind: 'name', of: 'project' },
  reason: 'a name that no dictionary explains: perhaps a client, product or internal system',
} as const;

const AS_PERSON = {
  rule: GUESSES.unexplained,
  category: 'person',
  shape: { kind: 'name', of: 'person' },
  reason: 'a part of the name of a person who is named in full elsewhere',
} as const;

const AS_PLACE = {
  rule: GUESSES.unexplained,
  category: 'personal-id',
  shape: { kind: 'name', of: 'project' },
  reason: 'a place, which this file gives as a home or location',
} as const;

/** `words` are those that their own text leaves unexplained, and `places` the lower-case words of its towns. */
export function unexplainedNames(
  words: readonly Mentions[],
  text: string,
  isFree: (range: Range) => boolean,
  elsewhere: Elsewhere,
  places: readonly string[],
): Candidate[] {
  const names = words.filter((word) => !isOwnTerm(word, text, elsewhere) && !isLinkedTool(word.name, text, isFree));
  return commonestOf(names, (name) => {
    const word = name.toLowerCase();
    if (places.includes(word)) return AS_PLACE;
    return elsewhere.isPartOfPersonsName(word) ? AS_PERSON : AS_PROJECT;
  });
}
