// Where a path starts and ends in running text, on any system and at any depth of escaping.
import { memoised } from '../base/text.ts';
import { textBefore } from './words.ts';

// Explicit ranges compile many times faster than Unicode properties do.
export const LATIN_LETTERS = String.raw`A-Za-z\u00c0-\u024f\u0300-\u036f\u1e00-\u1eff`;
export const OTHER_LETTERS = String.raw`\u0370-\u1dff\u3040-\u9fff\uac00-\ud7a3`;
export const SEGMENT_CHARACTER = String.raw`[${LATIN_LETTERS}${OTHER_LETTERS}\d_.@+~%#=-]`;

export function stickyAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? '';
}

/** Windows accepts a slash wherever it accepts a backslash. */
const SEPARATORS: Record<string, string> = {
  '\\/': String.raw`\\/`,
  '\\': String.raw`[\\/]`,
  '\\\\': String.raw`(?:\\\\|/)`,
  '\\\\\\\\': String.raw`\\\\\\\\`,
};

const tailPattern = memoised((written): RegExp => {
  const separator = SEPARATORS[written] ?? '/';
  // A segment may hold spaces where a separator follows soon: `Application Support/`.
  const spaced = String.raw`${SEGMENT_CHARACTER}{1,60}(?: (?:- )?[A-Z\d]${SEGMENT_CHARACTER}{0,30}){1,3}(?=${separator})`;
  return new RegExp(String.raw`(?:${separator}(?:${spaced}|(?:${SEGMENT_CHARACTER}|\\ ){1,200})){0,30}`, 'y');
});

/** The rest of a path, without the full stop of its sentence. */
export const tailAt = (text: string, at: number, separator: string): string =>
  stickyAt(tailPattern(separator), text, at).replace(/(?<![\\/.])\.$|[#=]$/, '');

/** An escape, a flag such as `-I`, a shell default, a diff's sign or a file URL: each touches a path and is no part of it. */
const LEADS_IN =
  /(?:\\[nrt]|%20|\[[\d;]*m|(?:^|\s)-[a-zA-Z]|:[-=]|(?:^|[\s"'(=:])[-+@]|\/@fs|:\/\/file|file:\/\/localhost|(?:\.\.\/){2}\.\.)$/;
/** An import alias such as `"@/home/hero"`. */
const ALIAS = /["'(=:]@$/;
const CONTINUES = /[\w.~)}\]$%@*-]$|[\w.]\/$|\w>$(?<!<\w{1,12}>)|https?:\/$/;
/** Emphasis that opens at a word's edge. */
const EMPHASIS = /(?:^|[\s(|])[*_]{1,3}$/;

/** A path starts here unless it continues a URL, a relative path or a word. */
export function opensPath(text: string, at: number): boolean {
  const before = textBefore(text, at, 24);
  if (LEADS_IN.test(before)) return !ALIAS.test(before);
  return !CONTINUES.test(before) || (EMPHASIS.test(before) && !/^\s*\*\*$/.test(before));
}
