// Masked text is given as the file has it, so what a wording repeats of its syntax is meant as syntax again.
import type { Range } from '../base/text.ts';
import type { Place } from './place.ts';
import { isQuotedWord } from './shell-wording.ts';

const BRACED = String.raw`\{(?:[^{}\n]|\{[^{}\n]*\})*\}`;
/** Braces around a variable or an escape are mere text, such as JSON in a string. */
const FIELD = String.raw`\{(?:[^{}$\\\n]|\{\w*\})*\}`;
const INTERPOLATION = String.raw`[$#]${BRACED}|${FIELD}|\$\((?:[^()\n]|\([^()\n]*\))*\)|\$(?:env:)?[A-Za-z_]\w*|\$[\d@*#?$!]|%~?\w+%`;
const ESCAPE = String.raw`\\(?:u\{[\da-fA-F]+\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|[^])|&#?\w+;|'\\''|''|""|%%|\{\{|\}\}`;
const TAG = '</?[A-Za-z][^<>$\\\\\\n]*>';
const TOKEN = new RegExp(`(${ESCAPE}|${INTERPOLATION}|${TAG})`);
const OPENING = new RegExp(`^(?:${INTERPOLATION})+`);
const WHOLE = new RegExp(`^(?:${INTERPOLATION})$`);

/** Plain text at the even indexes, and a token at each odd one. */
const piecesOf = (text: string): string[] => text.split(TOKEN);
const plainOf = (text: string): string =>
  piecesOf(text)
    .filter((_, at) => at % 2 === 0)
    .join('');

/** The text without the interpolations at its ends, which are code: what lies between tells which string it is in. */
export function betweenInterpolations(text: string, { start, end }: Range): Range {
  const inner = text.slice(start, end);
  const [last = '', rest] = piecesOf(inner).slice(-2);
  const from = start + (OPENING.exec(inner)?.[0].length ?? 0);
  const to = end - (rest === '' && WHOLE.test(last) ? last.length : 0);
  return from < to ? { start: from, end: to } : { start, end };
}

/** Whether both run over several strings, cells or words of a command, so that the wording is source as a whole. */
function repeatsStructure(place: Place, original: string, wording: string): boolean {
  const [old, next] = [plainOf(original), plainOf(wording)];
  const addsNoMark = (wording.match(/[^\p{L}\p{N}\s_.,:/@=+-]/gu) ?? []).every((mark) => original.includes(mark));
  if (place.name.endsWith('word')) return /\s/.test(old) && addsNoMark;
  const count = (text: string, mark: string): number => text.split(mark).length - 1;
  return [...`"'|`].some(
    (mark) =>
      old.includes(mark) &&
      count(old, mark) === count(next, mark) &&
      place.escape(mark)?.includes(mark) &&
      place.escape(mark) !== mark,
  );
}

function heldBy(place: Place, original: string, wording: string): Set<string> {
  const tokensOf = (text: string): string[] => piecesOf(text).filter((_, at) => at % 2 === 1);
  // Frontmatter may hold no angle brackets, whatever it held before.
  const held = new Set(
    tokensOf(original).filter((token) => !(token[0] === '<' && place.name.startsWith('frontmatter'))),
  );
  // Only a template literal tells `$NAME` from `${NAME}`. An f-string's `${price}` is a dollar sign and `{price}`.
  for (const token of place.name.endsWith('`') ? [] : [...held]) {
    const name = /^\$\{?([A-Za-z_]\w*)\}?$/.exec(token)?.[1];
    if (name) held.add(`$${name}`).add(`\${${name}}`);
    if (name && token.endsWith('}')) held.add(`{${name}}`);
  }
  // Beside a single backslash, two are the start of a share's path and no escape.
  if (tokensOf(wording).some((token) => token[0] === '\\' && !held.has(token))) held.delete('\\\\');
  return held;
}

export interface Fitted {
  text: string;
  /** Whether any of it is written otherwise than it was typed, line breaks aside. */
  isEscaped: boolean;
}

/** The user's wording as the place spells it, or null if the place cannot hold it. */
export function fitWording(place: Place, original: string, wording: string): Fitted | null {
  const whole = place.escape(wording);
  if (isQuotedWord(wording) && whole === wording.replaceAll('"', '')) return { text: whole, isEscaped: false };
  if (whole === wording || repeatsStructure(place, original, wording)) return { text: wording, isEscaped: false };
  // The place has judged it as a whole: in pieces, its quotes would be quoted.
  if (isQuotedWord(wording) && /(?:^| )word$/.test(place.name))
    return whole === null ? null : { text: whole, isEscaped: true };
  const held = heldBy(place, original, wording);
  const runs = [''];
  for (const [at, piece] of piecesOf(wording).entries()) {
    if (at % 2 === 1 && held.has(piece)) runs.push(piece, '');
    else runs[runs.length - 1] += piece;
  }
  const fitted = runs.length === 1 ? [whole] : runs.map((run, at) => (at % 2 === 1 || !run ? run : place.escape(run)));
  if (fitted.includes(null)) return null;
  const text = fitted.join('');
  return { text, isEscaped: text.replace(/\s/g, '') !== wording.replace(/\s/g, '') };
}
