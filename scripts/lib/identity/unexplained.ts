// In a file that describes a real environment, a name that nothing explains is often a system, a machine or a client.
import { groupBy, lastAtOrBefore, type Range } from '../base/text.ts';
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
import { isInEncodedData } from '../detect/terms.ts';
import { isProductName } from '../detect/wordlists.ts';
import {
  groupRange,
  isCoined,
  isKnownWord,
  isPlaceholder,
  isProseFile,
  matchesOf,
  partsOf,
  rangeOf,
  textBefore,
} from '../detect/words.ts';
import type { Document } from '../source/document.ts';
import { datedNotes, recordIds } from './anecdotes.ts';
import { coresOf, echoesOf, hostLabels, loneNames, type Sound } from './echoes.ts';
import { GUESSES } from './guesses.ts';
import { namedThings } from './named-things.ts';
import { isDistinctive } from './namesakes.ts';
import { neighboursOf } from './neighbours.ts';
import { isUsedAsCompany, mayBeName } from './proper-use.ts';

const NAME =
  /(?<![\w\u00c0-\u024f./$<{@#\\-])(?:[A-Z]{3,6}|[A-Z][a-z]{3,15}(?:[A-Z][a-z]{2,12}|HQ|AI|IQ|OS|Go|Up)?|[a-z]{4,16}\d{2,4}|[a-z][a-z\d]{1,16}(?:[-_][a-z\d]{2,16}){1,5})(?![\w\u00c0-\u024f(=-]|\.\w)/g;
const SYSTEM_PART =
  /-(?:server|service|svc|api|backend|frontend|worker|hub|config|db|app|bot|infra|gateway|proxy|platform|portal|pipeline|engine|manager|core|web|admin|dashboard|cluster|sync|ui)$/;
const QUALIFIER =
  /^(?:multi|single|non|per|cross|sub|self|in|on|no|full|end|front|back|web|dev|client|to|pre|post|inter|intra|the)$/;
/** "The Heron project", "for client Heron". */
const SYSTEM_AFTER =
  /^[`*]{0,2} (?:cluster|team|squad|hub|project|platform|repo|repository|tenant|codebase|monorepo)\b/;
const SYSTEM_BEFORE = /(?:\b(?:client|customer|project|codenamed?)|[a-z,] Project) [`*]{0,2}$/;
const REPOSITORY_LINK = /github\.com\/[\w-]{1,40}\/([\w-]{1,60})/g;
const FENCED = /^[ \t]{0,8}```[^\n]*\n[\s\S]{0,20000}?^[ \t]{0,8}```/gm;
/** More than a few would bury the reader, who goes on to read the file anyway. */
const MOST_PER_FILE = 8;
const LONGEST_FILE = 200_000;

type Places = readonly RegExpExecArray[];

const isInSentence = (text: string, at: number): boolean => /[a-z,] $/.test(textBefore(text, at, 2));

function isCalledSystem(places: Places, text: string): boolean {
  return places.some(({ 0: name, index }) => {
    const after = text.slice(index + name.length, index + name.length + 16);
    const isNamed =
      SYSTEM_AFTER.test(after) || (SYSTEM_BEFORE.test(textBefore(text, index, 14)) && !/^ [A-Z]/.test(after));
    return isNamed && isInSentence(text, index);
  });
}

function isUnexplainedSlug(name: string, places: Places, text: string): boolean {
  const isQuoted = places.some(({ index }) => text[index - 1] === '`');
  // With underscores it is mostly a variable or a column.
  if (name.includes('_')) return isCalledSystem(places, text);
  const [head = ''] = partsOf(name);
  if (QUALIFIER.test(head)) return false;
  if (partsOf(name).some(isCoined)) return isQuoted;
  if (isKnownWord(head) && !isEverydayWord(head)) return false;
  return SYSTEM_PART.test(name) ? isQuoted || places.length > 1 : isQuoted && isCalledSystem(places, text);
}

/** An English page may quote another language, whose sentences also start with a capital. */
function opensForeignSentence({ 0: name, index }: RegExpExecArray, text: string): boolean {
  const rest = /^[^\n.|]*/.exec(text.slice(index + name.length, index + name.length + 80))?.[0] ?? '';
  const words = rest.match(/(?<= )[a-z\u00df-\u00ff]{2,}/g) ?? [];
  const foreign = words.filter(isCommonAbroad).length;
  return foreign > 0 && foreign >= words.filter((word) => isBasicWord(word) && !isCommonAbroad(word)).length;
}

/** What programs call their types, events and settings. */
const TYPE_ENDING =
  /(?:Error|Exception|Set|Map|List|Type|Class|Config|Name|Path|File|Request|Response|Policy|Role|Rule|Event|Start|Stop|End|Use|Search|Fetch|Write|Read|Edit|Create|Update|Delete|Script|Case|Service|Controller|Model|View|Context|Provider|Handler|Status|State|Date|Time|Number|Code|Key|Value|Count|[a-z]ed|ing)s?$/;

const BUSINESS = /\b(?:products?|clients?|customers?|projects?|revenue|launch\w*|startup|brand|business|MRR|SaaS)\b/;

/** Products are named by running plain words together. So are types and libraries, but those also stand in code. */
function isCoinedFromWords(name: string, places: Places, text: string): boolean {
  if (!/^[A-Z]/.test(name) || TYPE_ENDING.test(name) || partsOf(name).every(isTechnicalWord)) return false;
  const isOnlyInProse = text.split(name).length - 1 === places.length;
  if (!isOnlyInProse || places.some(({ index }) => text[index - 1] === '`')) return false;
  const isInBusiness = ({ index }: RegExpExecArray): boolean =>
    BUSINESS.test(text.slice(Math.max(0, index - 60), index + 80));
  return places.length > 1 && places.some(isInBusiness) && !text.includes(` ${name.toLowerCase()} `);
}

/** A tool that the page links to, in somebody else's repository. */
function isLinkedTool(name: string, text: string, isFree: (range: Range) => boolean): boolean {
  const links = !name.includes('-') && text.includes('github.com/') ? matchesOf(REPOSITORY_LINK, text) : [];
  return links.some((link) => link[1]?.toLowerCase() === name.toLowerCase() && isFree(groupRange(link)));
}

function isUnexplained(name: string, places: Places, text: string): boolean {
  const word = name.toLowerCase();
  const isJargon = isTechnicalWord(word) || isStandardPrefix(word) || isProductName(word) || isFamiliarProperNoun(word);
  if (isJargon || isPlaceholder(name) || /^[\da-f]{8}-/.test(name)) return false;
  if (isKnownWord(word) || isKnownWord(word.replace(/(?:s|ed|ing|\d+)$/, '')))
    return /^[A-Z][a-z]+$/.test(name) && !isBasicWord(word) && isCalledSystem(places, text);
  if (/[-_]/.test(name)) return isUnexplainedSlug(name, places, text);
  if (isPublicName(word)) return false;
  if (isCalledSystem(places, text)) return true;
  // Most initials are a trade's jargon. Those of a system also turn up in its paths and identifiers.
  if (name === name.toUpperCase()) return places.length > 1 && new RegExp(`[/_-]${word}\\b|\\b${word}[/_-]`).test(text);
  const isProperNoun = /^[A-Z][a-z]+$/.test(name) && places.some(({ index }) => isInSentence(text, index));
  if (!partsOf(name).some(isCoined)) return isCoinedFromWords(name, places, text);
  if ((places.length < 2 && !isProperNoun) || isCommonAbroad(word)) return false;
  return isProperNoun || !places.every((place) => opensForeignSentence(place, text));
}

/** What the rest of the artifact says of a name. */
export interface Elsewhere {
  isSpelledOut(acronym: string): boolean;
  hasFolder(name: string): boolean;
  /** Takes a word in lower case. */
  isPartOfPersonsName(word: string): boolean;
}

/** Initials that the artifact spells out, the skill's own name, or one of its own folders that is named with them. */
function isOwnTerm(name: string, places: Places, text: string, elsewhere: Elsewhere): boolean {
  const skillName = /^name: ([\w-]+)/m.exec(text.slice(0, 200))?.[1] ?? '';
  if (/^[A-Z]+$/.test(name)) {
    // A company's initials may be a trade's term too, but only the company has things, or people at it.
    const isCompany = isCalledSystem(places, text) || text.includes(`${name}'s `) || text.includes(` at ${name}`);
    return spellsOut(text, name) ? !isCalledSystem(places, text) : !isCompany && elsewhere.isSpelledOut(name);
  }
  if (!name.includes('-')) return skillName === name.toLowerCase();
  const unknown = partsOf(name).filter((part) => !isKnownWord(part));
  if (!unknown.length) return skillName.includes(name);
  return elsewhere.hasFolder(name) && unknown.every((part) => elsewhere.isSpelledOut(part.toUpperCase()));
}

const NUMBERED =
  /(?<![\w.:/$<{#\\-])([a-z]{2,12}(?:\d{1,4}(?=-\d\d\b)|(?:-[a-z]{2,12}){0,2}))-?\d{1,3}(?![\w(=%-]|\.\w|::)/g;
const MACHINE_ROLE =
  /(?:^|-)(?:proxy|db|web|node|srv|server|host|nas|gw|vm|pve|box|worker|bastion|lb|mail|ns|gpu|rpi|backup)$/;
/** Devices, units and formats are numbered too. */
const NO_MACHINE =
  /^(?:eth|en[sop]?|wlan|wg|tun|tap|vmbr|br|sd[a-z]|nvme|md|ext|raid|disk|tty|int|uint|float|utf|sha|ipv|mp|arm|base|http|tls|oauth|python|section|chapter|gate|round|wave|task|case|rule|step|phase|tier|level|sev|top|arg|col|val|key|item|file|user|test|option|day|week|part|page|line)$|(?:^|-)(?:east|west|north|south|central)/;
const SPEAKS_OF_MACHINES = /\b(?:servers?|hosts?|machines?|reboot\w*|ssh|nodes?|VMs?|hypervisor|rack)\b/i;

/** `proxy1`; or `attic1` where there is also an `attic2`. */
function numberedMachines(numbered: Places, text: string): Places[] {
  const families = [...groupBy(numbered, (match) => match[1] ?? '')].filter(([stem, places]) => {
    if (NO_MACHINE.test(stem) || isProductName(stem) || places.some(([name]) => isTechnicalWord(name))) return false;
    const isNearMachines = places.some(({ index }) =>
      SPEAKS_OF_MACHINES.test(text.slice(Math.max(0, index - 80), index + 80)),
    );
    const isSeries = new Set(places.map(([name]) => name)).size > 1;
    const isModelAndNumber = /\d$/.test(stem);
    return MACHINE_ROLE.test(stem) || isModelAndNumber || (isNearMachines && (isSeries || places.length > 2));
  });
  return families.flatMap(([, places]) => [...groupBy(places, ([name]) => name).values()]);
}

/** In another language written in Latin letters, every word is unexplained. */
function isEnglish(prose: string): boolean {
  const words = prose.slice(0, 8000).match(/\b[a-z]{5,}\b/g) ?? [];
  return words.filter((word) => !isKnownWord(word)).length <= words.length * 0.3 + 5;
}

/** Tells whether a range lies outside all of `others`, which are in order. */
function freeOf(others: readonly Candidate[]): (range: Range) => boolean {
  let reach = 0;
  const covered = others.map(({ start, end }) => {
    reach = Math.max(reach, end);
    return { start, end: reach };
  });
  return (range) => (covered[lastAtOrBefore(covered, range.end - 1, ({ start }) => start)]?.end ?? 0) <= range.start;
}

const AS_MACHINE = {
  rule: 'numbered-machine',
  category: 'internal-host',
  shape: { kind: 'host-alias' },
  reason: "a numbered name: perhaps one of the author's machines",
} as const;
const AS_PROJECT = {
  rule: GUESSES.unexplained,
  category: 'org-name',
  shape: { kind: 'name', of: 'project' },
  reason: 'a name that no dictionary explains: perhaps a client, product or internal system',
} as const;

const AS_COMPANY = {
  rule: GUESSES.unexplained,
  category: 'org-name',
  shape: { kind: 'name', of: 'organisation' },
  reason: 'a plain word that acts as a company does, with clients or a team',
} as const;

const AS_PERSON = {
  rule: GUESSES.unexplained,
  category: 'person',
  shape: { kind: 'name', of: 'person' },
  reason: 'a part of the name of a person who is named in full elsewhere',
} as const;

const byStart = (a: Range, b: Range): number => a.start - b.start;

function firstFew(things: readonly Candidate[]): Candidate[] {
  const onePerPlace = new Map(things.map((thing) => [thing.start, thing]));
  return [...groupBy([...onePerPlace.values()], ({ value }) => value).values()].slice(0, MOST_PER_FILE).flat();
}

function candidatesOf(names: Places[], kind: typeof AS_MACHINE | typeof AS_PROJECT): Candidate[] {
  const commonest = names.sort((a, b) => b.length - a.length).slice(0, MOST_PER_FILE);
  return commonest.flat().map((match) => ({ ...rangeOf(match), ...kind, certainty: 'ambiguous', value: match[0] }));
}

/**
 * `others` are the document's candidates so far, in order. The commonest names are chosen without regard to them, so
 * that deciding one review does not let the next name in.
 */
export function unexplainedNames(
  { text, path, part }: Document,
  others: readonly Candidate[],
  elsewhere: Elsewhere,
): Candidate[] {
  if (part !== 'content' || text.length > LONGEST_FILE) return [];
  const isFree = freeOf(others);
  const isProse = isProseFile(path);
  const found = isProse ? joined(namesInProse(text, isFree, elsewhere), recordIds(text), datedNotes(text, path)) : [];
  const names = found.filter(({ shape }) => shape.kind === 'name');
  const sounds = [
    ...names,
    ...coresOf([...names.filter(isFree), ...others], text),
    ...loneNames(others),
    ...hostLabels(others, text),
  ];
  const isLeftByMasks = freeOf(others.map(withoutTail));
  const echoed = (some: readonly Sound[]): Candidate[] => echoesOf(some, text).filter(isLeftByMasks);
  const all = joined(found.filter(isFree), echoed(sounds));
  const neighbours = isProse ? neighboursOf([...others, ...all], text).filter(isFree) : [];
  return neighbours.length ? joined(all, neighbours, echoed(neighbours)) : all;
}

/** Masking a path replaces its head, and leaves the names after that. */
const withoutTail = (candidate: Candidate): Candidate =>
  'head' in candidate.shape ? { ...candidate, end: candidate.start + candidate.shape.head } : candidate;

/** In order. Where two overlap, the one from an earlier list stands. */
function joined(...lists: Candidate[][]): Candidate[] {
  let all: Candidate[] = [];
  for (const list of lists) all = all.concat(list.filter(freeOf(all))).sort(byStart);
  return all;
}

/** Every place of a plain word that the text keeps using as a company's name. */
function plainCompany(name: string, places: Places, text: string): Candidate[] {
  if (places.length < 3 || !/^[A-Z][a-z]+$/.test(name) || !isUsedAsCompany(text, places.map(rangeOf))) return [];
  if (!isDistinctive(name.toLowerCase())) return [];
  return matchesOf(new RegExp(`(?<![a-z])${name}(?![a-z])`, 'gi'), text)
    .map(rangeOf)
    .filter((range) => mayBeName(text, range) && !isInEncodedData(text, range))
    .map((range) => ({ ...range, ...AS_COMPANY, certainty: 'ambiguous', value: name }));
}

function namesInProse(text: string, isFree: (range: Range) => boolean, elsewhere: Elsewhere): Candidate[] {
  const prose = text.replace(FENCED, (block) => ' '.repeat(block.length));
  const machines = candidatesOf(numberedMachines(matchesOf(NUMBERED, prose), text), AS_MACHINE);
  const taken = new Set(machines.map(({ start }) => start));
  const words = isEnglish(prose) ? matchesOf(NAME, prose).filter(({ index }) => !taken.has(index)) : [];
  const byName = [...groupBy(words, ([name]) => name)];
  const names = byName.flatMap(([name, places]) =>
    isUnexplained(name, places, text) && !isOwnTerm(name, places, text, elsewhere) && !isLinkedTool(name, text, isFree)
      ? [places]
      : [],
  );
  const typed = candidatesOf(names, AS_PROJECT).map((one) =>
    elsewhere.isPartOfPersonsName(one.value.toLowerCase()) ? { ...one, ...AS_PERSON } : one,
  );
  const companies = byName.flatMap(([name, places]) => plainCompany(name, places, text));
  return joined([...machines, ...typed], companies, firstFew(namedThings(text)));
}
