// Notes on a real environment cite its records by number and its events by day. Each kind is one decision.
import type { Range } from '../base/text.ts';
import type { Candidate } from '../detect/rule.ts';
import { groupRange, isSampleId, matchesOf, rangeOf, textBefore } from '../detect/words.ts';
import { GUESSES, guessAt } from './guesses.ts';

const OWNED = 'partner|customer|company|contact|account|tenant|folder|(?:portal|admin) user|dashboard|collection';
const OWNED_WITH_ID = `${OWNED}|user|owner|client|group|project|database|record|board|card`;
const RECORD = new RegExp(
  String.raw`\b(?:(?:${OWNED}) |(?:${OWNED_WITH_ID})(?: \(| )(?:id|ID)[:=]? )[*\x60#]{0,2}([1-9]\d{1,6})(?![\w%/+–-]|[.,:]\d)`,
  'g',
);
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
    .filter(({ 1: id = '' }) => !NO_RECORD.test(id) && !(id.length > 4 && isSampleId(id)))
    .filter((match) => /\bid\b/i.test(match[0]) || !COUNTED.test(text.slice(rangeOf(match).end).slice(0, 32)));
  const places = new Map(cited.map((match): [number, Range] => [groupRange(match).start, groupRange(match)]));
  // A longer number is the same record where it stands bare.
  const long = new Set(cited.map(({ 1: id = '' }) => id).filter((id) => id.length > 4));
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

export function datedNotes(text: string, path: string): Candidate[] {
  if (/(?:change-?log|changes|history|releases?)[^/]*$/i.test(path)) return [];
  return matchesOf(DAY, text)
    .map(rangeOf)
    .filter((range) => isAnecdote(text, range))
    .map((range) => guessAt(range, AS_DAY, 'days of notes'));
}
