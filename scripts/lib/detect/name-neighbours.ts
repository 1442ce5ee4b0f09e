// What a full name vouches for: the other names in its list, and the login beside it.
import { once } from '../base/text.ts';
import { LETTER } from './letters.ts';
import {
  BETWEEN_NAMES,
  fitsAmongPeople,
  loginAt,
  loginsOf,
  mayBeName,
  NAME_WORD,
  nameParts,
  personAt,
} from './people.ts';
import type { Line, Match } from './rule.ts';
import { matchesOf } from './words.ts';

const pair = once(
  () =>
    new RegExp(
      String.raw`(?<![${LETTER}\d_./-])${NAME_WORD}${BETWEEN_NAMES}${NAME_WORD}(?![${LETTER}\d_(-]| [A-Z])`,
      'g',
    ),
);
const JOINT = /^[*_`"']{0,2}(?: \([^()]{1,30}\))?(?:[,;]|,? and|,? or| [&/·]) [*_`"']{0,2}$/;
const LONGEST_JOINT = 44;

function listsIn(text: string): RegExpExecArray[][] {
  const lists: RegExpExecArray[][] = [];
  let end = -LONGEST_JOINT;
  for (const match of matchesOf(pair(), text)) {
    if (match.index - end < LONGEST_JOINT && JOINT.test(text.slice(end, match.index))) lists.at(-1)?.push(match);
    else lists.push([match]);
    end = match.index + match[0].length;
  }
  return lists;
}

/** The names that are listed with `known` ones, each as sure as those are. */
export function listedBeside(text: string, known: readonly Match[]): Match[] {
  // A list needs a joint.
  if (!/[,;] | (?:and|or|[&/·]) /.test(text)) return [];
  const byStart = new Map(known.map((match) => [match.start, match]));
  return listsIn(text).flatMap((list) => {
    const vouching = list.flatMap(({ index }) => byStart.get(index) ?? []);
    const [model] = vouching;
    // One doubtful name may be a product or a place, listed with its like.
    const isVouchedFor = vouching.length > 1 || model?.certainty === 'likely';
    if (!model || !isVouchedFor || vouching.length * 4 < list.length) return [];
    const fits = vouching.length > 1 ? mayBeName : fitsAmongPeople;
    return list.flatMap(({ 0: name, index }) => {
      const parts = byStart.has(index) ? undefined : nameParts(name);
      return parts && fits(parts) ? personAt(index, name, model.certainty, model.flags) : [];
    });
  });
}

/** About as far as a small record's other fields lie. */
const REACH = 160;

/** The logins made of a name that stand near it, also on the lines around. */
export function loginsBeside({ text, start, document }: Line, name: Match): Match[] {
  const { certainty, flags } = name;
  const parts = nameParts(text.slice(name.start, name.end));
  if (!parts) return [];
  const from = Math.max(0, start + name.start - REACH);
  const near = document.text.slice(from, start + name.end + REACH);
  return loginsOf(...parts).flatMap((login) => {
    const at = near.indexOf(login);
    if (at < 0) return [];
    const around = document.text.charAt(from + at - 1) + document.text.charAt(from + at + login.length);
    return /^[\s"'`|,()]*$/.test(around) ? loginAt(from + at - start, login, certainty, flags) : [];
  });
}
