// People in the columns of a table. A title, or the other cells under it, vouch for names that no list holds.
import { isGivenName, isSurname } from './lexicon.ts';
import { fitsAmongPeople, isPlain, loginAt, loginsOf, mayBeName, nameParts, personAt, unaccented } from './people.ts';
import type { Match } from './rule.ts';
import type { Piece } from './structure.ts';
import { coinedParts, isAnybody, partsOf } from './words.ts';

const ROLE =
  '(?:writer|author|owner|manager|lead|assignee|reporter|reviewer|approver|maintainer|engineer|employee|member|person|contact|student|teacher|patient|attendee|candidate|supervisor|colleague|rep|user)s?';
const PEOPLE = new RegExp(`(?:^| )(?:${ROLE}(?: (?:full |display )?name)?|full ?name|real name|by|assigned to)$`);
/** These also head columns of products and files. */
const MAYBE_PEOPLE = /^(?:(?:display|customer|client) )?name$/;
const LOGINS = /(?:^| )(?:user ?name|login|handle)s?$|^(?:github|gitlab|slack|jira)(?: user| id)?$/;
const IDS = new RegExp(`(?:^| )${ROLE}(?: id)?$`);
const LOGIN = /^[A-Za-z][A-Za-z._-]{1,28}[A-Za-z]\d{0,4}$/;

type Row = readonly Piece[];

const wordsIn = (title: string): string => partsOf(title).join(' ');
const namesPeople = (words: string): boolean => PEOPLE.test(words) || MAYBE_PEOPLE.test(words) || LOGINS.test(words);

export const mayHoldPeople = (titles: readonly string[]): boolean =>
  titles.some((title) => title.length < 60 && namesPeople(wordsIn(title)));

function isClearName(text: string): boolean {
  const [given = '', family = ''] = nameParts(text) ?? [];
  return isGivenName(given) && (isSurname(family) || !isPlain(family));
}

function peopleUnder(title: string, cells: readonly Piece[]): Piece[] {
  const isTitled = PEOPLE.test(title);
  if (!isTitled && !MAYBE_PEOPLE.test(title)) return [];
  const distinct = [...new Set(cells.map(({ text }) => text))].filter(Boolean);
  const clear = distinct.filter(isClearName).length;
  const isRoster = clear >= 2 && clear * 3 >= distinct.length;
  if (!isTitled && !isRoster) return [];
  return cells.filter(({ text }) => {
    const parts = nameParts(text);
    return parts !== undefined && (isRoster || title.endsWith('name') ? mayBeName(parts) : fitsAmongPeople(parts));
  });
}

function isLogin(text: string, title: string, names: readonly string[]): boolean {
  if (!LOGIN.test(text) || isAnybody(text)) return false;
  const word = text.toLowerCase();
  const people = names.map((name) => partsOf(unaccented(name)));
  // The whole name is found in every case style, and its replacement then follows the person's.
  if (people.some((parts) => parts.join('') === word.replace(/[._-]/g, ''))) return false;
  if (people.some((parts) => loginsOf(parts[0] ?? '', parts.at(-1) ?? '').includes(word))) return true;
  if (LOGINS.test(title)) return names.length > 0 || coinedParts(text).length > 0 || partsOf(text).some(isGivenName);
  return IDS.test(title) && people.flat().some((part) => part.length > 2 && word.includes(part));
}

/** The names and logins in each row. */
export function peopleInRows(titles: readonly string[], rows: readonly Row[]): Match[][] {
  const columns = titles.map(wordsIn);
  const cellsOf = (column: number): Piece[] => rows.flatMap((row) => row[column] ?? []);
  const people = new Set(columns.flatMap((title, at) => (namesPeople(title) ? peopleUnder(title, cellsOf(at)) : [])));
  if (!people.size && !columns.some((title) => LOGINS.test(title))) return [];
  return rows.map((row) => {
    const names = row.filter((cell) => people.has(cell)).map(({ text }) => text);
    return row.flatMap((cell, column) => {
      if (people.has(cell)) return personAt(cell.start, cell.text, 'likely');
      return isLogin(cell.text, columns[column] ?? '', names) ? loginAt(cell.start, cell.text, 'likely') : [];
    });
  });
}
