// Notes on a real environment cite its records by number and its events by day. Each kind is one decision.
import type { Range } from '../base/text.ts';
import type { Candidate } from '../detect/rule.ts';
import { isSampleId, matchesOf, rangeOf, textBefore } from '../detect/words.ts';
import { GUESSES, guessAt } from './guesses.ts';

const OWNED = 'partner|customer|company|contact|account|tenant|folder|(?:portal|admin) user|dashboard|collection';
const OWNED_WITH_ID = `${OWNED}|user|owner|client|group|project|database|record|board|card`;
const LABEL = String.raw`\b(?:(?:${OWNED}) |(?:${OWNED_WITH_ID})(?: \(| )(id|ID)[:=]? )[*\x60#]{0,2}`;
/** It opens with the digits, which are quick to search for. */
const RECORD = new RegExp(String.raw`[1-9]\d(?<=${LABEL}..)\d{0,5}(?![\w%/+–-]|[.,:]\d)`, 'g');
/** "Give the customer 30 days" counts something. */
const COUNTED = /^[*`]{0,2} (?!(?:is|was|has|as)\b)(?:[a-z]+s|[a-z]+ [a-z]+s|more|percent|min|sec|[KMG]B|error)\b/;
/** Round, a year, a status, or everybody's sample. */
const NO_RECORD = /00$|^(?:19|20)\d\d$|^(?:40[134]|42|99+|123|1234|360|365|456|789)$/;

const AS_RECORD = {
  rule: GUESSES.recordId,
  category: 'resource-id',
  shape: { kind: 'id' },
  reason: "may be the number of a record in one of the author's systems",
} as const;

export function recordIds(text: string): Candidate[] {
  const cited = matchesOf(RECORD, text)
    .filter(({ 0: id }) => !NO_RECORD.test(id) && !(id.length > 4 && isSampleId(id)))
    .filter((match) => match[1] || !COUNTED.test(text.slice(rangeOf(match).end).slice(0, 32)));
  const places = new Map(cited.map((match): [number, Range] => [match.index, rangeOf(match)]));
  // A longer number is the same record where it stands bare.
  const long = new Set(cited.map(({ 0: id }) => id).filter((id) => id.length > 4));
  for (const match of long.size ? matchesOf(/(?<![\w.,-])\d{5,7}(?![\w-]|[.,]\d)/g, text) : [])
    if (long.has(match[0])) places.set(match.index, rangeOf(match));
  return [...places.values()].map((range) => guessAt(range, AS_RECORD, 'record numbers'));
}

const DAY = /20[12]\d-[01]\d-[0-3]\d(?![\w/-])/g;
/** `(Name, day)`, perhaps wrapped. */
const SIGNED = /\([A-Za-z][\w.&' -]{1,40},\s{1,12}$/;
const OPENS_NOTE = /(?:^|\n)[> ]{0,6}(?:\*\*)?$/;
/** A standard's or an interface's date is its version. */
const VERSIONED = /version|\bapi\b|\bspec|\brev|releas|\be\.g|\bdefault|\bformat|\bv\d/i;

/** "was retired on", "Status: AGREED (", "broken since". */
const HAPPENED =
  /\b(?:([a-z]{3,14}ed|built|rebuilt|rewritten|broke|broken|found|made|sent|set up|went live|frozen|began)\b[*_]{0,2}(?: (?:on|since|as of))?|since)(?: \(| )[*_]{0,2}$/i;
/** These date a page or a public product, or look ahead. */
const NO_EVENT =
  /^(?:updated|modified|reviewed|revised|edited|published|accessed|retrieved|deprecated|announced|introduced|dated|named|called|expected|scheduled|planned|formatted|pinned|need|feed|seed|speed)$/i;

function isEvent(text: string, { start, end }: Range): boolean {
  const before = textBefore(text, start, 56).replace(/^[\s\S]*(?:\n|\. )/, '');
  const [phrase, verb = ''] = HAPPENED.exec(before) ?? [];
  const isTyped = /01-(?:01|15)$/.test(text.slice(start, end));
  return phrase !== undefined && !NO_EVENT.test(verb) && !isTyped && !VERSIONED.test(before);
}

function isAnecdote(text: string, { start, end }: Range): boolean {
  const [before, after] = [textBefore(text, start, 56), text.slice(end, end + 8)];
  const signature = SIGNED.exec(before)?.[0];
  if (signature) return /^(?:\)| [—–-] )/.test(after) && !VERSIONED.test(signature);
  return OPENS_NOTE.test(before) && /^(?:\*\*)? [—–] [A-Za-z]/.test(after);
}

const AS_DAY = {
  rule: GUESSES.datedNote,
  category: 'timestamp',
  shape: { kind: 'timestamp' },
  reason: "dates something that happened in the author's work",
} as const;

function daysIn(text: string, path: string, isWanted: (range: Range) => boolean): Candidate[] {
  if (/(?:change-?log|changes|history|releases?)[^/]*$/i.test(path)) return [];
  return matchesOf(DAY, text)
    .map(rangeOf)
    .filter(isWanted)
    .map((range) => guessAt(range, AS_DAY, 'days of notes'));
}

export const datedNotes = (text: string, path: string): Candidate[] =>
  daysIn(text, path, (range) => isAnecdote(text, range) || isEvent(text, range));

const SCRIPT = /\.(?:py|rb|sh|bash|zsh|ps1|[cm]?[jt]sx?|go|rs|java|tf|ya?ml|toml)$/;
/** A comment, a docstring's opening, or a line of nothing but words, as inside one. */
const IN_REMARK = /(?:^|\s)(?:#|\/\/|\/?\*) |"""|^[^"'=`]*$/;

/** In a script, a day in a string or an expression is data. */
export function datedComments(text: string, path: string): Candidate[] {
  const isInRemark = ({ start }: Range): boolean => {
    const before = textBefore(text, start, 160);
    return IN_REMARK.test(before.slice(before.lastIndexOf('\n') + 1));
  };
  return SCRIPT.test(path) ? daysIn(text, path, (range) => isEvent(text, range) && isInRemark(range)) : [];
}
