// Editors swap dashes, quotes and spaces for look-alikes, so masked text is found with any of them.
import { escapeRegExp } from '../base/text.ts';

const DASH = '[\\u2010-\\u2015\\u2212]';
/** A dash between two words, with its spaces; white space; a quote. */
const VARIABLE = new RegExp(`((?<=\\S)\\s*(?:--?|${DASH})\\s*(?=\\S)|\\s+|['‘’"“”])`);

export const withPlainMarks = (text: string): string =>
  text
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"');

/** What a name's spellings in every case style have in common. */
export const lettersOf = (name: string): string => name.toLowerCase().replace(/[\s._-]/g, '');

/** The runs that every spelling of the text has. */
export const fixedRunsOf = (text: string): string[] => text.split(VARIABLE).filter((_, at) => at % 2 === 0);

function patternOfMark(mark: string): string {
  if (!mark.trim()) return '\\s+';
  if (/['‘’]/.test(mark)) return "['‘’]";
  if (/["“”]/.test(mark)) return '["“”]';
  // In code, `a - b` is not `a-b`. A dash that opens a line is a list's bullet, and one before a word a flag's.
  if (mark === '-') return `(?:-| ?${DASH} ?)`;
  const isAscii = /^\s*--?\s*$/.test(mark);
  if (isAscii && !/^ --? $/.test(mark)) return mark.replace(/\s+/g, '\\s+');
  return isAscii ? `(?:\\s+--?\\s+|\\s*${DASH}\\s*)` : `(?: ?--? ?|\\s*${DASH}\\s*)`;
}

/** The source of a pattern for all its spellings. Any white space stands for any other, since text wraps. */
export const patternOfSpellings = (text: string): string =>
  text
    .split(VARIABLE)
    .map((piece, at) => (at % 2 ? patternOfMark(piece) : escapeRegExp(piece)))
    .join('');
