// Lets a rule read on from its line: across a wrap, down a table's column, along the list under a heading.

import type { Range } from '../base/text.ts';
import { KINDS, Kind, Unit } from './code-units.ts';
import type { Line, Match } from './rule.ts';
import { isProseFile } from './words.ts';

/** Text further down, with its offset from the start of the rule's line. */
export interface Piece {
  text: string;
  start: number;
}

export const inDocument = (line: Line, { start, end }: Range): Range => ({
  start: line.start + start,
  end: line.start + end,
});

const PROSE_WRAP = /(\r?\n[ \t]{0,12}(?:> )?)([A-Za-z\u00c0-\u045f[<@`][^\r\n]{0,200})/y;
const COMMENT_WRAP = /(\r?\n[ \t]{0,24}(?:(?:#|\/\/|\*) )?)([A-Za-z\u00c0-\u045f[<@`][^\r\n]{0,200})/y;
/** A match that starts later on the next line owes nothing to this one. */
const NEXT_LINE_REACH = 24;

/**
 * Makes a rule see a line joined to the next by one space, where a sentence runs on and the next line opens as `opens`
 * asks. A match on the next line may be found twice, which the settling of overlaps undoes.
 */
export function acrossWrap(find: (line: Line) => Iterable<Match>, opens: RegExp): (line: Line) => Iterable<Match> {
  return (line) => {
    const { text, start, document } = line;
    if (!runsOn(text)) return find(line);
    const wrap = isProseFile(document.path) ? PROSE_WRAP : COMMENT_WRAP;
    wrap.lastIndex = start + text.length;
    const { 1: gap = '', 2: next } = wrap.exec(document.text) ?? [];
    if (!next || !opens.test(next) || (wrap === PROSE_WRAP && /^#{1,6} /.test(text))) return find(line);
    const matches: Match[] = [];
    const starts = line.starts && [...line.starts, text.length + 1];
    for (const match of find({ text: `${text} ${next}`, start, document, starts })) {
      if (match.start > text.length + NEXT_LINE_REACH) continue;
      unjoin(match, text.length, gap);
      if (match.shape.kind === 'credit') unjoin(match.shape.clause, start + text.length, gap);
      matches.push(match);
    }
    return matches;
  };
}

function runsOn(text: string): boolean {
  const last = text.charCodeAt(text.length - 1);
  return KINDS[last] === Kind.Lower || last === Unit.Comma || last === Unit.Colon;
}

/** Moves a range in the joined text to its place in the document, where `gap` stands for the space. */
function unjoin(range: Range, wrapAt: number, gap: string): void {
  if (range.start > wrapAt) range.start += gap.length - 1;
  if (range.end > wrapAt) range.end += gap.length - 1;
}

const MOST_LINES = 200;

function* linesAfter({ start, text, document }: Line): Iterable<Piece> {
  let end = document.text.indexOf('\n', start + text.length);
  for (let count = 0; end >= 0 && count < MOST_LINES; count++) {
    const from = end + 1;
    end = document.text.indexOf('\n', from);
    yield { text: document.text.slice(from, end < 0 ? undefined : end).trimEnd(), start: from - start };
  }
}

export interface Table {
  titles: string[];
  /** Each cell is without the spaces and emphasis around it. */
  rows: Piece[][];
}

function cellsOf({ text: row, start }: Piece): Piece[] {
  let at = start;
  return row.split('|').map((cell) => {
    const text = cell.slice(0, 200).replace(/^[\s*`]+|[\s*`]+$/g, '');
    const piece = { text, start: at + cell.indexOf(text) };
    at += cell.length + 1;
    return piece;
  });
}

/** The Markdown table whose header the line is, if its titles are wanted. */
export function tableUnder(line: Line, isWanted: (titles: string[]) => boolean): Table | undefined {
  const { text, start, document } = line;
  if (!text.startsWith('|') || text.length > 400) return undefined;
  if (!/^\r?\n\| ?:?-/.test(document.text.slice(start + text.length, start + text.length + 6))) return undefined;
  const titles = text.split('|').map((cell) => cell.replaceAll('_', ' ').replace(/[*`]/g, '').trim());
  if (!isWanted(titles)) return undefined;
  const rows: Piece[][] = [];
  for (const row of linesAfter(line)) {
    if (!row.text.startsWith('|')) break;
    rows.push(cellsOf(row));
  }
  return { titles, rows: rows.slice(1) };
}

/** If the line is a Markdown table's header, the cells under each title that `title` matches. */
export function* cellsUnder(line: Line, title: RegExp): Iterable<Piece> {
  const { titles = [], rows = [] } = tableUnder(line, (all) => all.some((one) => title.test(one))) ?? {};
  const isWanted = titles.map((one) => title.test(one));
  for (const row of rows) yield* row.filter((_, column) => isWanted[column]);
}

/** The items of the list that follows the line, without their bullets. A line such as `Role: X` counts as one. */
export function* itemsUnder(line: Line): Iterable<Piece> {
  for (const { text, start } of linesAfter(line)) {
    const bullet = /^ {0,8}(?:[-*+•]|\d{1,3}[.)]) |^(?=[*A-Z][\w *]{1,24}:)/.exec(text)?.[0];
    if (bullet !== undefined) yield { text: text.slice(bullet.length), start: start + bullet.length };
    else if (/^\S/.test(text)) return;
  }
}
