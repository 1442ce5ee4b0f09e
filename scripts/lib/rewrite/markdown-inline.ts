// The code spans and links of a plainly written paragraph, heading or cell.
import type { Construct } from './markdown-constructs.ts';

/** An escape, or the start of a span, a tag or a link. Nothing else changes what may be written. */
const MARK = /\\[!-/:-@[-`{-~]|[`<[]|!\[/g;
const SPAN = /(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/sy;
const AUTOLINK = /<[a-z][-\w+.]+:[^\s>]+>/iy;
/** A tag with no attributes, which can hide no other mark, or a sign that opens nothing. */
const HARMLESS_ANGLE = /<\/?[a-z][\w-]*\/?>|<(?=\s|[^>]{0,200}$)/iy;
/** One that holds no other link, and no title. The parser takes any words in square brackets for a link. */
const LINK = /(!?\[)((?:[^[\]\\<`\n]|`[^`\n]+`(?!`))*)\](?:\(([^\s()<\\]+)\)|(?![([]))/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** What stands at `at` in a text that starts at `start`, or undefined if only the parser can tell. */
export function inlineAt(
  text: string,
  start: number,
  at: number,
  kind: 'text' | 'heading' | 'label',
  inCell: boolean,
): Construct | undefined {
  for (let next = 0; ; ) {
    const mark = matchAt(MARK, text, next);
    if (!mark || mark.index > at) return { kind, inCell };
    const { index } = mark;
    const sign = text[index];
    if (sign === '\\') next = index + 2;
    else if (sign === '`') {
      if (!matchAt(SPAN, text, index)) return undefined;
      next = SPAN.lastIndex;
      if (at < next) return { kind: 'span', start: start + index, end: start + next, inCell };
    } else if (sign === '<') {
      const autolink = matchAt(AUTOLINK, text, index);
      const whole = autolink ?? matchAt(HARMLESS_ANGLE, text, index);
      if (!whole) return undefined;
      next = index + whole[0].length;
      if (at < next) return autolink && at > index && at < next - 1 ? { kind: 'url', inCell } : undefined;
    } else {
      const link = matchAt(LINK, text, index);
      if (!link) return undefined;
      next = LINK.lastIndex;
      if (at < next) return inLink(link, start + index, at - index, inCell);
    }
  }
}

function inLink(link: RegExpExecArray, start: number, at: number, inCell: boolean): Construct | undefined {
  const { 0: whole, 1: opener = '', 2: label = '', 3: url = '' } = link;
  if (!label.trim()) return undefined;
  const end = whole.length - 1;
  if (at >= end - url.length && at < end) return { kind: 'url', inCell };
  return inlineAt(label, start + opener.length, at - opener.length, 'label', inCell);
}
