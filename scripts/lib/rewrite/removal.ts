// Takes text out of a sentence, and closes the gap.
import type { Range } from '../base/text.ts';
import type { Edit } from './edit.ts';
import { lineAfter, lineBefore, runBefore, textAfter, textBefore } from './place.ts';
import { capitalised, opensSentence } from './sentences.ts';

/** What no space may precede: punctuation, and the end of an emphasis. */
const CLOSES = /^(?:[.,;:!?)]|(?:\*{1,3}|_{1,3}|~~)(?![\p{L}\p{N}*_~`[("“]))/u;
const OPENS_EMPHASIS = /(?:^|[\s(])(\*{1,3}|_{1,3}|~~)$/;

/** Where the white space before an offset starts. In prose that may be on the line above, if the sentence wraps there. */
export function gapBefore(text: string, at: number, isProse: boolean): number {
  const before = lineBefore(text, at);
  if (!/^[\s>]*$/.test(before)) return at - runBefore(text, at, /[ \t]/).length;
  const lineEnd = at - before.length - (/\r?\n$/.exec(textBefore(text, at - before.length, 2))?.[0].length ?? 0);
  const above = lineBefore(text, lineEnd);
  const wraps = isProse && !/^[\s>]*(?:$|#|```|~~~|\||[-=*_]{3,}\s*$)|\\$/.test(above);
  return wraps ? lineEnd - (above.length - above.trimEnd().length) : at;
}

/** Deletes a range together with the space, brackets, emphasis, bullet or line that would be left empty. */
export function removal(text: string, range: Range, isProse: boolean): Edit {
  let { start, end } = range;
  if (text[start - 1] === '(' && text[end] === ')') [start, end] = [start - 1, end + 1];
  const emphasis = (isProse && OPENS_EMPHASIS.exec(lineBefore(text, start))?.[1]) || '';
  const isEmptied = text.startsWith(emphasis, end);
  if (isEmptied) [start, end] = [start - emphasis.length, end + emphasis.length];
  const [before, after] = [lineBefore(text, start), lineAfter(text, end)];
  // Alone on its line, a closing mark belongs to the sentence above.
  const closesAbove = isProse && /^[\s>]*$/.test(before) && CLOSES.test(after) && !/^\.\w/.test(after);
  const isOwnStop = /^\.\s*$/.test(after) && opensSentence(textBefore(text, start, 200));
  const above = closesAbove && !isOwnStop ? gapBefore(text, start, true) : start;
  if (above < start) return { start: above, end, text: '' };
  const isComment = /^\s*<!--\s*$/.test(before) && /^\.?\s*-->\s*$/.test(after);
  if (isComment || (/^[\s>]*(?:[-*+]|\d+\.|#+|\/\/+|;|--)?[\s*_]*$/.test(before) && /^[\s.*_]*$/.test(after))) {
    [start, end] = [start - before.length, end + after.length];
    const lineEnd = /^(?:\r?\n)?/.exec(textAfter(text, end, 2))?.[0] ?? '';
    const followsBlank = start === 0 || /\n\r?\n$/.test(textBefore(text, start, 3));
    const blank = followsBlank ? (/^\r?\n/.exec(textAfter(text, end + lineEnd.length, 2))?.[0] ?? '') : '';
    return { start, end: end + lineEnd.length + blank.length, text: '' };
  }
  const spaceBefore = before.length - before.trimEnd().length;
  if ((!after.trim() || CLOSES.test(after)) && before.trim()) return { start: start - spaceBefore, end, text: '' };
  const isOpened = spaceBefore > 0 || !isEmptied || /(?:^|(?:^|\s)["'(])$/.test(before);
  const spaceAfter = isOpened ? after.length - after.trimStart().length : 0;
  const next = after.charAt(spaceAfter);
  const opens =
    /[a-z]/.test(next) && /^[A-Z]/.test(text.charAt(range.start)) && opensSentence(textBefore(text, start, 200));
  return { start, end: end + spaceAfter + (opens ? 1 : 0), text: opens ? capitalised(next) : '' };
}
