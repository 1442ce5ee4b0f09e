// A CSV or TSV file whose rows are about people.
import type { Document } from '../source/document.ts';
import { mayHoldPeople, peopleInRows } from './rosters.ts';
import { type Candidate, candidateOf } from './rule.ts';
import type { Piece } from './structure.ts';

/** A longer file is pointed out as a whole, and a review for each of its names would bury that. */
const MOST_ROWS = 300;
const MOST_CHARACTERS = 300_000;
const FEWEST_RECORDS = 5;

function rowsOf(text: string, separator: string, most: number): Piece[][] {
  const cell = new RegExp(`(?: ?"((?:[^"]|""){0,2000})"|([^${separator}\\r\\n]*))(${separator}|\\r\\n?|\\n|$)`, 'y');
  const rows: Piece[][] = [];
  let row: Piece[] = [];
  for (let match = cell.exec(text); match && rows.length < most; match = cell.exec(text)) {
    const value = (match[1] ?? match[2] ?? '').trim();
    row.push({ text: value, start: match.index + match[0].indexOf(value) });
    if (match[3] === separator) continue;
    rows.push(row);
    row = [];
    if (!match[3]) break;
  }
  return rows;
}

export function recordCandidates({ part, path, text }: Document): Candidate[] {
  if (part !== 'content' || !/\.[ct]sv$/i.test(path)) return [];
  const header = /^[^\r\n]{0,8000}/.exec(text)?.[0] ?? '';
  const separator = ['\t', ',', ';'].find((one) => header.includes(one)) ?? ',';
  const titles = rowsOf(header, separator, 1)[0]?.map((title) => title.text) ?? [];
  if (!mayHoldPeople(titles)) return [];
  const rows = peopleInRows(titles, rowsOf(text.slice(0, MOST_CHARACTERS), separator, MOST_ROWS).slice(1));
  const people = rows.flat().map((match) => {
    const { start, end } = match;
    return candidateOf(match, { start, end, rule: 'listed-person', category: 'person', value: text.slice(start, end) });
  });
  // A few owners who recur down a list of tasks do not make it a list of people.
  const subjects = new Set(rows.flatMap(([first]) => (first ? text.slice(first.start, first.end) : [])));
  if (subjects.size < FEWEST_RECORDS || subjects.size * 2 < rows.length) return people;
  const reason = 'holds a record for each of several people';
  const file = candidateOf(
    { shape: { kind: 'private-file' }, certainty: 'likely', reason },
    { start: 0, end: header.length, rule: 'personal-records', category: 'private-file', value: path },
  );
  return [file, ...people];
}
