// Turns the user's own terms and recurring values into terms, and terms into candidates.
import type { Range } from '../base/text.ts';
import { isBasicWord, isDictionaryWord, isEverydayWord, isGivenName, isTechnicalWord } from '../detect/lexicon.ts';
import { type Candidate, type Category, candidateOf, type Shape } from '../detect/rule.ts';
import { isAnchorOrSelector } from '../detect/selectors.ts';
import { isInEncodedData, type TermFinder } from '../detect/terms.ts';
import { isWordEdge } from '../detect/word-edges.ts';
import { isCoined, isKnownWord, isOpaque, isPlaceholder, isProseFile, partsOf, textBefore } from '../detect/words.ts';
import type { Document } from '../source/document.ts';
import { compoundAround } from './compounds.ts';
import { standsForPerson } from './given-names.ts';
import { withoutPlainNamesakes } from './namesakes.ts';
import type { Term } from './term.ts';

export const TERM_KINDS = [
  'organisation',
  'project',
  'person',
  'handle',
  'email',
  'phone',
  'host',
  'id',
  'number',
  'date',
  'secret',
] as const;
export type TermKind = (typeof TERM_KINDS)[number];

const KINDS: Record<TermKind, [Category, Shape]> = {
  organisation: ['org-name', { kind: 'name', of: 'organisation' }],
  project: ['org-name', { kind: 'name', of: 'project' }],
  person: ['person', { kind: 'name', of: 'person' }],
  handle: ['person', { kind: 'name', of: 'handle' }],
  email: ['email', { kind: 'email' }],
  phone: ['phone', { kind: 'phone' }],
  host: ['internal-host', { kind: 'host-alias' }],
  id: ['resource-id', { kind: 'id' }],
  number: ['scale', { kind: 'number' }],
  date: ['timestamp', { kind: 'timestamp' }],
  secret: ['secret', { kind: 'secret' }],
};

/** Set on what the user named, which no context excuses. */
export const NAMED: ReadonlySet<string> = new Set(['named']);
export const FOR_ONE_PLACE: ReadonlySet<string> = new Set(['for-one-place']);

// A candidate may be a copy, from the temporary file, so its flags are known by what they hold.
export const isNamed = ({ flags }: Candidate): boolean => flags?.has('named') ?? false;
export const isForOnePlace = ({ flags }: Candidate): boolean => flags?.has('for-one-place') ?? false;

function kindOf(text: string): [Category, Shape] {
  const words = text.split(/\s+/);
  if (words.length > 4 || /[,;:!?] |[.!?]$(?<!\b(?:Inc|Ltd|Co|Corp)\.)|\n/.test(text))
    return ['personal-note', { kind: 'wording' }];
  if (/^#[\w-]+$/.test(text)) return ['resource-id', { kind: 'channel' }];
  if (/^[A-Z][A-Z\d]+-\d+$/.test(text)) return ['resource-id', { kind: 'ticket' }];
  if (/^(?:19|20)\d\d([-/])[01]\d(?:\1[0-3]\d)?$/.test(text)) return KINDS.date;
  if (/^\d{1,3}(?:\.\d{1,3}){3}$/.test(text)) return ['network-address', { kind: 'ip' }];
  if (/^[\w.+-]+@[\w-]+(?:\.[\w-]+)+$/.test(text)) return KINDS.email;
  if (/^[\d.,]{1,9}[kKMB]?$/.test(text)) return KINDS.number;
  if (words.length === 1 && text.length >= 8 && isOpaque(text)) return KINDS.id;
  const first = partsOf(text)[0] ?? '';
  return isGivenName(first) && (words.length > 1 || !isDictionaryWord(first)) ? KINDS.person : KINDS.organisation;
}

/** Text that the user or the agent named. Where its kind is not given, its form suggests one. */
export function namedTerm(given: string, reason: string, as?: TermKind): Term {
  const text = given.trim();
  const [category, shape] = as ? KINDS[as] : kindOf(text);
  const word = text.toLowerCase();
  const reach = /^(?:secret|number|timestamp|ip)$/.test(shape.kind)
    ? 'exact'
    : /^[a-z]{6,}$/.test(word) && isCoined(word) && !isGivenName(word)
      ? 'anywhere'
      : 'words';
  return {
    text,
    reach,
    rule: 'named-term',
    category,
    shape,
    certainty: 'sure',
    reason,
    flags: NAMED,
    isKindGuessed: !as,
  };
}

/** Text that was named for one file or line. It is a finding only where that decision holds. */
export function termForOnePlace(text: string, as?: TermKind): Term {
  return { ...namedTerm(text, 'you named it here', as), certainty: 'ambiguous', flags: FOR_ONE_PLACE };
}

/** A value that a rule knew by its context in one place is the same value where it stands bare. */
export function recurringTerm(candidate: Candidate, text: string): Term | undefined {
  const { rule, category, shape, certainty, reason, value } = candidate;
  if (shape.kind === 'tenant-url' && candidate.recurs)
    return {
      text: shape.tenant,
      reach: 'exact',
      rule,
      category: 'resource-id',
      shape: { kind: 'id' },
      certainty: 'sure',
      reason,
    };
  if (certainty === 'harmless' || certainty === 'latent' || text.length < 6 || text.length > 200) return undefined;
  if (category === 'secret' ? /^[a-z_-]+$/i.test(text) && partsOf(text).every(isDictionaryWord) : !candidate.recurs)
    return undefined;
  // A project's folder and its key in a config differ in case style.
  if (category === 'org-name' && certainty !== 'sure' && partsOf(text).length > 1)
    return {
      text,
      reach: 'words',
      guard: text.includes(' ') ? 'title' : 'domain',
      rule,
      category,
      shape,
      certainty,
      reason,
      value,
    };
  return { text, reach: 'exact', rule, category, shape, certainty, reason, value };
}

/** What a person or an organisation does, and a thing rarely. */
const ACTS = /^['’]s\b|^ (?:is|has|will|can|prefers|wants|likes|says|said|asks|asked|uses|works|needs|owns) /;
const MID_SENTENCE = /(?:^|[\s(])(?:[a-z]+,?|[A-Z][a-z]+,|Ask|Ping|Tell|When|If|At|For) [[*]{0,2}$|@$/;
const WORD_CHARACTER = /[\w\u00c0-\u024f]/;

const isCapitalised = (word: string): boolean =>
  word.charAt(0) !== word.charAt(0).toLowerCase() && word.charAt(1) === word.charAt(1).toLowerCase();

export function isProperNoun(text: string, { start, end }: Range): boolean {
  const written = text.slice(start, end);
  const isInitials = /^[A-Z]+$/.test(written) && !isDictionaryWord(written.toLowerCase());
  if (!(isCapitalised(written) || isInitials) || WORD_CHARACTER.test(text.charAt(start - 1) + text.charAt(end)))
    return false;
  // A word that is rare in lower case is a name even where any word would have a capital.
  if (!isEverydayWord(written.toLowerCase()) || ACTS.test(text.slice(end, end + 12))) return true;
  const isInTitle = /^ [A-Z]/.test(text.slice(end, end + 2));
  return MID_SENTENCE.test(textBefore(text, start, 24)) && !isInTitle;
}

const ACCOUNT_PATH = /\/(?:github|gh|gitlab|orgs?|organi[sz]ations|teams?|users?)\/$/;

/** `name/image` set apart as code or a link, `[name](…)`, or an account's place in a vendor's URL. */
function isNamespace(text: string, { start, end }: Range): boolean {
  const [before, after] = [textBefore(text, start, 16), text.slice(end, end + 64)];
  if (ACCOUNT_PATH.test(before)) return !/^[\w-]/.test(after);
  if (before.endsWith('[') && after.startsWith('](http')) return true;
  const tag = /^\/[a-z][\w-]{1,60}(?:([:@][\w$])|(?![\w/-]|\.\w))/.exec(after);
  return tag !== null && (tag[1] ? /(?:^|[\s`"'=])$/ : /(?:[`[]|image: |FROM |pull |push )$/).test(before);
}

/** `@name/pkg`, `com.name.app`, `~/.name/`, or the first word of a folder or of a name in backticks. */
function isSlugHead({ text, path, part }: Document, { start, end }: Range): boolean {
  const after = text.slice(end, end + 62);
  if (/(?:\bcom\.|@|\/\.)$/.test(textBefore(text, start, 5)) && /^[./]/.test(after)) return true;
  const next = /^-([a-z]+)/.exec(after)?.[1];
  if (!next || !(isProseFile(path) || part === 'name' || part === 'ref') || /[\w-]/.test(text.charAt(start - 1)))
    return false;
  const isSetApart = /[`/]/.test(text[start - 1] ?? '/') || /^[\w-]{1,60}\//.test(after);
  const isProperty = /^[\w-]{0,30}:/.test(after);
  return isSetApart && !isProperty && !isTechnicalWord(`${text.slice(start, end)}-${next}`);
}

const isInIdentifier = (text: string, { start, end }: Range): boolean =>
  /[A-Za-z\d][-_]?$/.test(textBefore(text, start, 2)) || /^[-_]?[A-Za-z\d]/.test(text.slice(end, end + 2));

export function isInLongerNumber(text: string, { start, end }: Range): boolean {
  return /\d[.,]$/.test(textBefore(text, start, 2)) || /^[.,]\d/.test(text.slice(end, end + 2));
}

function isInPlainWord(text: string, { start, end }: Range): boolean {
  if (isWordEdge(text, start) && isWordEdge(text, end)) return false;
  const opening = /[a-z]*$/i.exec(textBefore(text, start, 20))?.[0] ?? '';
  const word = (opening + /^[a-z]*/i.exec(text.slice(start, end + 20))?.[0]).toLowerCase();
  return isDictionaryWord(word) || isTechnicalWord(word);
}

/** Whether a name that was learned as one word is meant, where the text has its parts with spaces between. */
function isSpelledOut(words: readonly string[], { guard }: Term, next: string): boolean {
  const isTitled = words.every((word) => /^(?:[A-Z][a-z]*|[A-Z]+|of|and|for|the)$/.test(word));
  return (isTitled || (guard === 'title' && words.length > 2)) && !/[-/]/.test(next);
}

/** A ticket's number, or the end of a domain. */
const OPENS_KEY = /^(?:-\d|\.(?:com|net|org|io|ai|co|dev)\b)/;

function passesGuard(document: Document, range: Range, term: Term): boolean {
  const { guard, flags, category } = term;
  const { text } = document;
  const written = text.slice(range.start, range.end);
  const isSpaced = /\s/.test(written);
  const isLearnedJoined = flags !== NAMED && (guard === 'title' || (category !== 'person' && !term.text.includes(' ')));
  if (isSpaced && isLearnedJoined && !isSpelledOut(written.split(/\s+/), term, text.charAt(range.end))) return false;
  switch (guard) {
    case 'domain':
      return !isSpaced && text[range.end] !== '(';
    case 'spacing':
      return isSpaced === /\s/.test(term.text);
    case 'proper':
      return isProperNoun(text, range) || (category === 'person' && standsForPerson(text, range));
    case 'slug':
      return (
        isProperNoun(text, range) ||
        isSlugHead(document, range) ||
        (category === 'person' ? standsForPerson(text, range) : isNamespace(text, range))
      );
    case 'part':
      return isProperNoun(text, range) || isInIdentifier(text, range);
    case 'initials':
      return /^[-_][A-Za-z]/.test(text.slice(range.end, range.end + 2)) || /^[A-Z]{3,}$/.test(written);
    case 'capitals':
      return written === term.text || isProperNoun(text, range) || OPENS_KEY.test(text.slice(range.end, range.end + 8));
    default:
      return true;
  }
}

const LONGEST_REST = 20;

/** The rest of a longer handle is part of the same name, on either side of it. */
function wholeHandle(text: string, range: Range): Range {
  let { start, end } = range;
  while (range.start - start < LONGEST_REST && !isWordEdge(text, start)) start--;
  while (end - range.end < LONGEST_REST && !isWordEdge(text, end)) end++;
  return { start: isWordEdge(text, start) ? start : range.start, end };
}

const TRACKED = /^`? (?:tickets?|issues?|epics?|project|board|backlog)\b/;

/** The range that an occurrence really covers, or undefined if it is a chance likeness. */
function confirmed(document: Document, { start, end }: Range, term: Term): Range | undefined {
  const { text } = document;
  const range = { start, end };
  if (term.guard === 'ticket') {
    const number = /^\d{1,6}\b/.exec(text.slice(end, end + 8));
    return number ? { start, end: end + number[0].length } : undefined;
  }
  if (term.guard === 'key') return TRACKED.test(text.slice(end, end + 12)) ? range : undefined;
  if (term.guard === 'compound') return compoundAround(text, range);
  if (term.shape.kind === 'channel' && term.flags !== NAMED && isAnchorOrSelector(text, range)) return undefined;
  if (term.reach === 'exact')
    return /^(?:number|ip)$/.test(term.shape.kind) && isInLongerNumber(text, range) ? undefined : range;
  if ((term.text.length < 12 && isInEncodedData(text, range)) || isInPlainWord(text, range)) return undefined;
  if (term.category === 'person' && !(isWordEdge(text, start) && isWordEdge(text, end)))
    return wholeHandle(text, range);
  return passesGuard(document, range, term) ? range : undefined;
}

/** No dictionary here tells a word of another language from a name, but a sentence writes only the word in lower case. */
function isForeignWord(text: string, { start, end }: Range, word: string): boolean {
  const [before, after] = [textBefore(text, start, 120), text.slice(end, end + 120)];
  if (!/^(?:[\s,;:!?)]|\.(?!\w)|$)/.test(after)) return false;
  const opensSentence = /(?:^|\n|[.!?:] )[\s>*#-]*$/.test(before);
  const isWord = opensSentence
    ? new RegExp(`\\p{L} ${word}[\\s,.]`, 'u').test(text)
    : text.slice(start, end) === word && /[\p{L},] $/u.test(before);
  if (!isWord) return false;
  const sentence = `${/[^\n]*$/.exec(before)?.[0]} ${/^[^\n]*/.exec(after)?.[0]}`;
  const others = sentence.match(/(?<!\S)\p{Ll}{2,}(?=[\s,.]|$)/gu) ?? [];
  const foreign = others.filter((other) => (other.length > 3 ? !isKnownWord(other) : !isBasicWord(other)));
  return foreign.length >= 2 && foreign.length * 2 >= others.length;
}

/**
 * Whether a name that the user gave with a capital is here just the word that it is spelled like. An everyday word is
 * the word where it stands alone in lower case. A word that all code uses is the name only as given, or as a prefix.
 */
function isPlainUse(text: string, { start, end }: Range, { text: name, flags, shape, guard }: Term): boolean {
  if (guard === 'capitals') return text.slice(start, end) !== name && !OPENS_KEY.test(text.slice(end, end + 8));
  if (flags !== NAMED || shape.kind !== 'name' || !/^[A-Z][a-z]+$/.test(name)) return false;
  const word = name.toLowerCase();
  const isUbiquitous = isTechnicalWord(word) || isBasicWord(word);
  if (!isUbiquitous && !isEverydayWord(word)) return isForeignWord(text, { start, end }, word);
  const [before, after] = [textBefore(text, start, 2), text.slice(end, end + 24)];
  const opensFree = !/[\w<]$|\w[./-]$/.test(before);
  const standsAlone = opensFree && !/^(?:\w|[-./]\w)/.test(after);
  if (standsAlone) return text.slice(start, end) === word && (isUbiquitous || !/[`/@]$/.test(before));
  if (!isUbiquitous) return false;
  const rest = /^(?:[-_][A-Za-z]+|[A-Z][a-z]+)/.exec(after)?.[0].replace(/^[-_]/, '');
  const headsSlug = opensFree && rest !== undefined && !isKnownWord(word + rest.toLowerCase());
  return !headsSlug && !/^\.(?:com|net|org|io|ai|co|dev)\b/.test(after);
}

function plainUse(range: Range, { shape, category, text }: Term): Candidate {
  const reason = `may be the plain word here, not the name "${text}" that you gave`;
  const match = { shape, certainty: 'likely', reason } as const;
  return candidateOf(match, { ...range, rule: 'plain-word', category, value: `${text} as a word` });
}

function shapeOf({ shape, guard }: Term, written: string): Shape {
  // A login written as a word of prose stands for the person.
  const isSpoken =
    shape.kind === 'name' && shape.of === 'handle' && isCapitalised(written) && !/[\d._A-Z-]/.test(written.slice(1));
  if (isSpoken) return { kind: 'name', of: 'person' };
  return guard === 'domain' && written.includes('.') ? { kind: 'host' } : shape;
}

/** The name in `account/name`, written without a host. */
function repositoryAfter(text: string, { start, end }: Range): Candidate[] {
  const name = /^\/([A-Za-z][\w-]{2,60})(?![\w/-]|\.\w)/.exec(text.slice(end, end + 64))?.[1];
  if (!name || /[\w/.@-]/.test(text.charAt(start - 1)) || isTechnicalWord(name) || isPlaceholder(name)) return [];
  const reason = "may name one of the author's repositories";
  const match = { shape: { kind: 'name', of: 'project' }, certainty: 'ambiguous', reason } as const;
  const range = { start: end + 1, end: end + 1 + name.length };
  return [candidateOf(match, { ...range, rule: 'hinted-name', category: 'org-name', value: name })];
}

/** `accounts` are the owner's on code hosts, in lower case. */
export function occurrencesOf(
  finder: TermFinder<Term>,
  document: Document,
  accounts: ReadonlySet<string>,
): Candidate[] {
  const { text } = document;
  const candidates: Candidate[] = [];
  for (const found of withoutPlainNamesakes(finder.findAll(text), text)) {
    const { term } = found;
    const range = confirmed(document, found, term);
    if (!range) continue;
    if (isPlainUse(text, range, term)) {
      candidates.push(plainUse(range, term));
      continue;
    }
    const { start, end } = range;
    const { rule, category } = term;
    const written = text.slice(start, end);
    const value = term.guard === 'compound' ? written.toLowerCase() : (term.value ?? term.text);
    const candidate = candidateOf(term, { start, end, rule, category, value });
    candidate.shape = shapeOf(term, written);
    candidates.push(candidate);
    const opensRepository = text[end] === '/' && !term.flags?.has('product') && accounts.has(written.toLowerCase());
    if (opensRepository) candidates.push(...repositoryAfter(text, range));
  }
  return candidates;
}
