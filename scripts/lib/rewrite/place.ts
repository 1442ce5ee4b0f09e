// What the text at an offset is to its reader, and so what may be written there.
import { lastAtOrBefore, type Range } from '../base/text.ts';

/** Plain text as a place spells it, or null when the place cannot hold it. */
export type Escape = (text: string) => string | null;

export type System = 'posix' | 'windows';
type Home = string | null | undefined;

export interface Place {
  /** Sentences; text shown as it is; a string or word that a program reads; identifiers and numbers. */
  kind: 'prose' | 'sample' | 'value' | 'code';
  /** An edit must start and end in places of one name, or it would swallow a quote or a comment's end. */
  name: string;
  /** Where `<angle-brackets>` may stand: also inside a longer word, only as a word of their own, or not at all. */
  brackets: 'anywhere' | 'apart' | 'never';
  escape: Escape;
  /** How the reader's own home folder is written here, if anything here expands it. It may take a parser to tell. */
  home?: (system: System) => Home | Promise<Home>;
  /** A label is a table cell or a link's text; a key names something that other text must match. */
  role?: 'heading' | 'label' | 'link' | 'key';
  isMarkdown?: boolean;
  /** An unquoted value, and how to quote it as a whole if its new text needs that. */
  container?: Range & { settle: (text: string) => string };
}

export interface Syntax {
  placeAt(offset: number): Place | Promise<Place>;
  /** How many things a parser objects to. Absent where we only have a lexer. */
  faults?(): number | Promise<number>;
}

/** How far a look at the neighbouring text reaches, which keeps the work linear on very long lines. */
const REACH = 400;

export const textBefore = (text: string, at: number, reach = REACH): string => text.slice(Math.max(0, at - reach), at);
export const textAfter = (text: string, at: number, reach = REACH): string => text.slice(at, at + reach);

export function lineBefore(text: string, at: number): string {
  const before = textBefore(text, at);
  return before.slice(Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1);
}

export const lineAfter = (text: string, at: number): string => /^[^\r\n]*/.exec(textAfter(text, at))?.[0] ?? '';

/** The run of matching characters that ends at `at`. Searching backwards avoids a quadratic `x*$`. */
export function runBefore(text: string, at: number, character: RegExp): string {
  let start = at;
  while (start > 0 && at - start < REACH && character.test(text.charAt(start - 1))) start--;
  return text.slice(start, at);
}

export function runAfter(text: string, at: number, character: RegExp): string {
  let end = at;
  while (end - at < REACH && character.test(text.charAt(end))) end++;
  return text.slice(at, end);
}

/** The one of the sorted, disjoint ranges that holds the offset. */
export function rangeAt<T extends Range>(ranges: readonly T[], offset: number): T | undefined {
  const range = ranges[lastAtOrBefore(ranges, offset, ({ start }) => start)];
  return range && offset < range.end ? range : undefined;
}

export const asItIs: Escape = (text) => text;
export const oneLine = (text: string): string => text.replace(/[ \t]?[\r\n]\s*/g, ' ');
export const without =
  (forbidden: RegExp): Escape =>
  (text) =>
    forbidden.test(text) ? null : text;
export const doubling =
  (quote: string): Escape =>
  (text) =>
    oneLine(text).replaceAll(quote, quote + quote);

/** For the string literals of most languages. `special` lists what needs a backslash, beyond the backslash. */
export const backslashed =
  (special: string): Escape =>
  (text) =>
    Array.from(text, (character) => {
      if (character === '\\' || special.includes(character)) return `\\${character}`;
      return character < ' ' ? JSON.stringify(character).slice(1, -1) : character;
    }).join('');

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
export const withEntities =
  (special: RegExp): Escape =>
  (text) =>
    text.replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);

export const CODE: Place = { kind: 'code', name: 'code', brackets: 'never', escape: without(/[^\p{L}\p{N}_.-]|^$/u) };

export function valuePlace(name: string, escapeText: Escape, brackets: Place['brackets'] = 'never'): Place {
  return { kind: 'value', name, brackets, escape: escapeText };
}

/** A string that may end up in a shell, a page or a pattern gets no angle brackets. */
export function bracketsIn(content: string): Place['brackets'] {
  return /[<>|&;$`*(=]|(?:^|\s)--?[a-z]|^[a-z./][^\s]*\s/.test(content.slice(0, REACH)) ? 'never' : 'apart';
}
