// Masked text is found however it wraps. Line breaks that a wording only copies from it must not reach other places.

const BREAK = /[ \t]*\r?\n\s*/g;
const indentOf = (text: string): string | undefined => /\n([ \t]*)\S/.exec(text)?.[1];

/** The wording for `typed`, wrapped to suit the place where that was found as `found`. */
export function wrappedLike(found: string, typed: string | undefined, wording: string | undefined): string | undefined {
  const given = typed === undefined ? undefined : indentOf(typed);
  if (given === undefined || !wording?.includes('\n')) return wording;
  const indent = indentOf(found);
  if (indent === undefined) return wording.replace(BREAK, ' ');
  return indent === given ? wording : wording.replace(new RegExp(`\\n${given}(?=[ \\t]*\\S)`, 'g'), `\n${indent}`);
}
