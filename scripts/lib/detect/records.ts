// A CSV or TSV file whose rows are about people.
import type { Range } from '../base/text.ts';
import type { Document } from '../source/document.ts';
import { mayHoldPeople, peopleInRows } from './rosters.ts';
import { type Candidate, candidateOf } from './rule.ts';
import type { Piece } from './structure.ts';
import { matchesOf } from './words.ts';

/** A longer file is pointed out as a whole, and a review for each of its names would bury that. */
const MOST_ROWS = 300;
const MOST_CHARACTERS = 300_000;
const FEWEST_RECORDS = 5;
const LAST_HEADER_LINE = 6;

function rowsOf(text: string, separator: string, most: number, from = 0): Piece[][] {
  const cell = new RegExp(`(?: ?"((?:[^"]|""){0,2000})"|([^${separator}\\r\\n]*))(${separator}|\\r\\n?|\\n|$)`, 'y');
  cell.lastIndex = from;
  const rows: Piece[][] = [];
  let row: Piece[] = [];
  for (let match = cell.exec(text); match && rows.length < most; match = cell.exec(text)) {
    const value = (match[1] ?? match[2] ?? '').trim();
    row.push({ text: value.replaceAll('\u00a0', ' '), start: match.index + match[0].indexOf(value) });
    if (match[3] === separator) continue;
    rows.push(row);
    row = [];
    if (!match[3]) break;
  }
  return rows;
}

/** An export may open with a title, a comment or `sep=,`, so the header is the first early line that names people. */
function headerOf(text: string): (Range & { titles: string[]; separator: string }) | undefined {
  let single: ReturnType<typeof headerOf>;
  for (const { 0: line, index: start } of matchesOf(/[^\r\n]+/g, text.slice(0, 8000)).slice(0, LAST_HEADER_LINE)) {
    const separator = ['\t', ',', ';'].find((one) => line.includes(one)) ?? ',';
    const titles = rowsOf(line, separator, 1)[0]?.map((title) => title.text) ?? [];
    if (!mayHoldPeople(titles)) continue;
    const header = { start, end: start + line.length, titles, separator };
    if (titles.filter(Boolean).length > 1) return header;
    single ??= header;
  }
  return single;
}

export function recordCandidates({ part, path, text }: Document): Candidate[] {
  if (part !== 'content' || !/\.[ct]sv$/i.test(path)) return [];
  const header = headerOf(text);
  if (!header) return [];
  const { titles, separator } = header;
  const rows = peopleInRows(
    titles,
    rowsOf(text.slice(0, MOST_CHARACTERS), separator, MOST_ROWS, header.start).slice(1),
  );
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
    { start: header.start, end: header.end, rule: 'personal-records', category: 'private-file', value: path },
  );
  return [file, ...people];
}
