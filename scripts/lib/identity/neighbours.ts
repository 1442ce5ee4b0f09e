// What stands in a list beside a customer's name is another customer.
import type { Range } from '../base/text.ts';
import { isBasicWord, isFamiliarProperNoun, isTechnicalWord } from '../detect/lexicon.ts';
import type { Candidate } from '../detect/rule.ts';
import { isProductName } from '../detect/wordlists.ts';
import { isPlaceholder, textBefore } from '../detect/words.ts';
import { GUESSES } from './guesses.ts';

const JOINT = '(?:,? (?:and|or) |, )';
const ITEM = String.raw`[A-Za-z][\w-]{2,30}`;
const NEXT = new RegExp(String.raw`^([\x60"'])${JOINT}\1(${ITEM})(?=\1)`);
const PREVIOUS = new RegExp(String.raw`([\x60"'])(${ITEM})\1${JOINT}\1$`);
const CUSTOMERS = /\b(?:customer|client|tenant|brand)s?\b[^.\n]*$/i;
const LONGEST_LIST = 12;

function itemsAround(text: string, known: Range): Range[] {
  const items: Range[] = [];
  for (let { end } = known; items.length < LONGEST_LIST; ) {
    const [whole, , name = ''] = NEXT.exec(text.slice(end, end + 44)) ?? [];
    if (!whole) break;
    end += whole.length;
    items.push({ start: end - name.length, end });
  }
  for (let { start } = known; items.length < LONGEST_LIST; ) {
    const [whole, , name = ''] = PREVIOUS.exec(textBefore(text, start, 44)) ?? [];
    if (!whole) break;
    start -= whole.length - 1;
    items.push({ start, end: start + name.length });
  }
  return items;
}

function mayBeCustomer(name: string): boolean {
  const word = name.toLowerCase();
  return (
    !isPlaceholder(name) && ![isBasicWord, isTechnicalWord, isProductName, isFamiliarProperNoun].some((is) => is(word))
  );
}

/** The quoted items that share a list of customers with a name that is already in doubt. */
export function neighboursOf(names: readonly Candidate[], text: string): Candidate[] {
  const quoted = names.filter(({ category, end }) => category === 'org-name' && /[`"']/.test(text.charAt(end)));
  const found = quoted
    .filter(({ start }) => CUSTOMERS.test(textBefore(text, start, 120)))
    .flatMap((known) => itemsAround(text, known))
    .filter(({ start, end }) => mayBeCustomer(text.slice(start, end)));
  return [...new Map(found.map((item) => [item.start, item])).values()].map((item) => ({
    ...item,
    rule: GUESSES.neighbour,
    category: 'org-name',
    shape: { kind: 'name', of: 'organisation' },
    certainty: 'ambiguous',
    reason: 'stands in a list beside the name of a client',
    value: text.slice(item.start, item.end),
  }));
}
