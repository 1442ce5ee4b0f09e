// A `#name` that leads to a heading or picks an element. Another name there would break the page.
import { offsetsOf, type Range } from '../base/text.ts';
import { textAround, textBefore } from './words.ts';

const LINK_BEFORE = /(?:\]\(|href=["']|\.(?:md|html?))$/;
const QUERY_BEFORE = /(?:querySelector(?:All)?|locator|closest|waitForSelector|\$)\(["'`]$/;
const NEARBY = 8000;

const isSelector = (text: string, { start, end }: Range): boolean =>
  QUERY_BEFORE.test(textBefore(text, start, 20)) || /^ ?\{/.test(text.slice(end, end + 2));

export const isAnchorOrSelector = (text: string, range: Range): boolean =>
  LINK_BEFORE.test(textBefore(text, range.start, 8)) || isSelector(text, range);

/** Whether the text around `at` has an element with this id, or selects one. */
export function isElementNear(text: string, at: number, id: string): boolean {
  const nearby = textAround(text, at, NEARBY, NEARBY);
  for (const start of offsetsOf(id, nearby)) {
    const end = start + id.length;
    if (/[\w-]/.test(nearby.charAt(end))) continue;
    if (/<\w+ (?:[^<>]* )?id=\\?["']$/.test(textBefore(nearby, start, 80))) return true;
    if (nearby[start - 1] === '#' && isSelector(nearby, { start: start - 1, end })) return true;
  }
  return false;
}
