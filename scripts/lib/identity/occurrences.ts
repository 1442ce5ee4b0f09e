// Turns the user's own terms and recurring values into terms, and terms into candidates.
import type { Range } from '../base/text.ts';
import { isDictionaryWord, isGivenName, isTechnicalWord } from '../detect/lexicon.ts';
import { type Candidate, type Category, candidateOf, type Shape } from '../detect/rule.ts';
import { isInEncodedData, isWordEdge, type TermFinder } from '../detect/terms.ts';
import { isCoined, isOpaque, isProseFile, partsOf, textBefore } from '../detect/words.ts';
import type { Document } from '../source/document.ts';
import type { Term } from './names.ts';

export const TERM_KINDS = ['organisation', 'project', 'person', 'handle', 'host', 'id', 'number', 'secret'] as const;
export type TermKind = (typeof TERM_KINDS)[number];

const KINDS: Record<TermKind, [Category, Shape]> = {
  organisation: ['org-name', { kind: 'name', of: 'organisation' }],
  project: ['org-name', { kind: 'name', of: 'project' }],
  person: ['person', { kind: 'name', of: 'person' }],
  handle: ['person', { kind: 'name', of: 'handle' }],
  host: ['internal-host', { kind: 'host-alias' }],
  id: ['resource-id', { kind: 'id' }],
  number: ['scale', { kind: 'number' }],
  secret: ['secret', { kind: 'secret' }],
};

/** Set on what the user named, which no context excuses. */
export const NAMED: ReadonlySet<string> = new Set(['named']);
export const FOR_ONE_PLACE: ReadonlySet<string> = new Set(['for-one-place']);

function kindOf(text: string): [Category, Shape] {
  const words = text.split(/\s+/);
  if (words.length > 4 || /[,;:!?] |[.!?]$(?<!\b(?:Inc|Ltd|Co|Corp)\.)|\n/.test(text))
    return ['personal-note', { kind: 'wording' }];
  if (/^#[\w-]+$/.test(text)) return ['resource-id', { kind: 'channel' }];
  if (/^[A-Z][A-Z\d]+-\d+$/.test(text)) return ['resource-id', { kind: 'ticket' }];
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
  const reach =
    shape.kind === 'secret' || shape.kind === 'number'
      ? 'exact'
      : /^[a-z]{6,}$/.test(word) && isCoined(word) && !isGivenName(word)
        ? 'anywhere'
        : 'words';
  return { text, reach, rule: 'named-term', category, shape, certainty: 'sure', reason, flags: NAMED };
}

/** Text that was named for one file or line. It is a finding only where that decision holds. */
export function termForOnePlace(text: string, as?: TermKind): Term {
  return { ...namedTerm(text, 'you named it here', as), certainty: 'ambiguous', flags: FOR_ONE_PLACE };
}

/** A value that a rule knew by its context in one place is the same value where it stands bare. */
export function recurringTerm(candidate: Candidate, text: string): Term | undefined {
  const { rule, category, shape, certainty, reason, value } = candidate;
  if (certainty === 'harmless' || certainty === 'latent' || text.length < 6 || text.length > 200) return undefined;
  if (category === 'secret' ? /^[a-z_-]+$/i.test(text) && partsOf(text).every(isDictionaryWord) : !candidate.recurs)
    return undefined;
  return { text, reach: 'exact', rule, category, shape, certainty, reason, value };
}

function isProperNoun(text: string, { start, end }: Range): boolean {
  const written = text.slice(start, end);
  if (!/^\p{Lu}\P{Lu}/u.test(written) || /[\p{Script=Latin}\d_]/u.test((text[start - 1] ?? '') + (text[end] ?? '')))
    return false;
  if (
    !isDictionaryWord(written.toLowerCase()) ||
    /^['’]s\b|^ (?:is|has|will|can|prefers|wants|likes|says|said|asks|asked|uses|works|needs|owns) /.test(
      text.slice(end, end + 12),
    )
  )
    return true;
  // Any word is capitalised at a sentence's start or in a title.
  const before = textBefore(text, start, 24);
  return (
    /(?:^|[\s(])[a-z]+,? $|\b(?:Ask|Ping|Tell|When|If|At|For) $|@$/.test(before) &&
    !/^ [A-Z]/.test(text.slice(end, end + 2))
  );
}

function isSlugHead({ text, path, part }: Document, { start, end }: Range): boolean {
  if (/^com\.$|^@$/.test(textBefore(text, start, 4).replace(/^.*(?=@)/, '')) && /[./]/.test(text[end] ?? ''))
    return true;
  const next = /^-([a-z]+)/.exec(text.slice(end, end + 24))?.[1];
  if (!next || !(isProseFile(path) || part === 'name') || /[\w-]/.test(text[start - 1] ?? '')) return false;
  return (
    (/[`/]/.test(text[start - 1] ?? '/') || /^[\w-]{1,60}\//.test(text.slice(end, end + 62))) &&
    !isTechnicalWord(`${text.slice(start, end)}-${next}`) &&
    !/^[\w-]{0,30}:/.test(text.slice(end, end + 32))
  );
}

/** The range that an occurrence really covers, or undefined if it is a chance likeness. */
function confirmed(document: Document, range: Range, term: Term): Range | undefined {
  const { text } = document;
  const { start, end } = range;
  if (term.guard === 'ticket') {
    const number = /^\d{1,6}\b/.exec(text.slice(end, end + 8));
    return number ? { start, end: end + number[0].length } : undefined;
  }
  if (term.reach === 'exact')
    return (term.shape.kind === 'number' && /\d[.,]$/.test(textBefore(text, start, 2))) ||
      (/^[.,]\d/.test(text.slice(end, end + 2)) && term.shape.kind === 'number')
      ? undefined
      : range;
  if (term.text.length < 12 && isInEncodedData(text, range)) return undefined;
  if (!isWordEdge(text, start) || !isWordEdge(text, end)) {
    const word =
      (/[a-z]*$/i.exec(textBefore(text, start, 20))?.[0] ?? '') + /^[a-z]*/i.exec(text.slice(start, end + 20))?.[0];
    if (isDictionaryWord(word.toLowerCase()) || isTechnicalWord(word.toLowerCase())) return undefined;
  }
  if (term.guard === 'domain') return /\s/.test(text.slice(start, end)) || text[end] === '(' ? undefined : range;
  // The rest of a longer handle is part of the same name.
  if (term.category === 'person' && !isWordEdge(text, end))
    return { start, end: end + (/^[a-z]{1,20}/.exec(text.slice(end, end + 20))?.[0].length ?? 0) };
  if (!term.guard) return range;
  return isProperNoun(text, range) || (term.guard === 'slug' && isSlugHead(document, range)) ? range : undefined;
}

export function occurrencesOf(finder: TermFinder<Term>, document: Document): Candidate[] {
  return finder.findAll(document.text).flatMap((found) => {
    const { term } = found;
    const range = confirmed(document, found, term);
    if (!range) return [];
    const { rule, category } = term;
    // A login written as a word of prose stands for the person.
    const isSpoken =
      term.shape.kind === 'name' &&
      term.shape.of === 'handle' &&
      /^\p{Lu}\p{Ll}+$/u.test(document.text.slice(range.start, range.end));
    const isHost = term.guard === 'domain' && document.text.slice(range.start, range.end).includes('.');
    const shape: Shape = isSpoken ? { kind: 'name', of: 'person' } : isHost ? { kind: 'host' } : term.shape;
    const { start, end } = range;
    const candidate = candidateOf(term, { start, end, rule, category, value: term.value ?? term.text });
    candidate.shape = shape;
    return [candidate];
  });
}
