// A given name may be a plain word too. Where a sentence opens with it, only what follows tells which it is.
import type { Range } from '../base/text.ts';
import { isBasicWord } from '../detect/lexicon.ts';
import { textBefore } from '../detect/words.ts';

const DOES =
  'decides|mentions|approves|confirms|chooses|picks|reads|writes|sends|adds|runs|gets|does|knows|thinks|expects|hates|keeps|makes|takes|lives|manages|handles|must|should|would|may|might|was|had|wrote|told|chose|doesn|didn|isn|hasn|won|never|always|often|usually|herself|himself';
/** `Dawn decides`, `Dawn-approved`. After a verb in the imperative none of these fits. */
const AS_SUBJECT = new RegExp(String.raw`^(?:['’]s\b|\s{1,12}(?:${DOES})\b|-(?:[a-z]{2,14}ed|only|specific|facing)\b)`);
/** After any other mark, such as a bullet, a colon or a quote, every word has a capital. */
const IN_SENTENCE = /[A-Za-z,;] [*_]{0,2}$|[a-z,]\r?\n[ \t]*$/;
const ENDS_CLAUSE = /^(?:[,.;)](?!\w)|\r?\n)/;
const AFTER_DASH = /\s[—–-] $/;
/** `Dawn Patrol`, `Autumn 2031`. */
const IN_TITLE = /^ (?:[A-Z][a-z]|(?:19|20)\d\d\b)/;
const AFTER_ARTICLE = /\b(?:[Tt]he|[Tt]his|[Ll]ast|[Nn]ext|[Ee]very) $/;

/** Whether a capitalised word, which is known to be somebody's given name, stands for that person here. */
export function standsForPerson(text: string, { start, end }: Range): boolean {
  const [before, after] = [textBefore(text, start, 24), text.slice(end, end + 28)];
  if (!/^[A-Z][a-z]+$/.test(text.slice(start, end)) || /\w$/.test(before) || /^(?:\w|['’]t\b)/.test(after))
    return false;
  if (AS_SUBJECT.test(after)) return true;
  if (IN_TITLE.test(after) || AFTER_ARTICLE.test(before) || /[/.-]$/.test(before) || /^[-/(]/.test(after)) return false;
  // A dash may lead to an order, as in "done — Mark it read".
  if (AFTER_DASH.test(before)) return ENDS_CLAUSE.test(after);
  if (!IN_SENTENCE.test(before)) return false;
  // After another capitalised word, one of the commonest words is part of a title.
  return !/\w [A-Z][a-z]+ $/.test(before) || !isBasicWord(text.slice(start, end).toLowerCase());
}
