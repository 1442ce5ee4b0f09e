// A company may be called by a plain word. Only the way that a text uses the word tells it from the word itself.
import type { Range } from '../base/text.ts';
import { isBasicWord } from '../detect/lexicon.ts';
import { textBefore } from '../detect/words.ts';

/** A common noun takes an article, and a word after a capitalised one is part of a title. */
const QUALIFIED =
  /(?:\b(?:[Aa]n?|[Tt]h(?:e|is|at)|[Ee]ach|[Ee]very|[Aa]ny|[Yy]our|[Ii]ts|[Tt]heir|[Oo]ne|per)|\w [A-Z]\w*) \*{0,2}$/;
const IN_SENTENCE = /\b[a-z]+,? \*{0,2}$/;
const POSSESSIVE = /^['’]s [a-z]/;
const ITS_PEOPLE = /^ (?:clients|customers|team|staff|employees|engineers|Ops)\b/;
const ACTS =
  /^ (?:runs|offers|provides|manages|handles|serves|sells|charges|bills|owns|operates|pays|hires|employs|delivers|works with) /;
const EMPLOYS = /\b(?:(?:[Hh]ere|[Ww]e|work(?:s|ed|ing)?|team) at|[Oo]ur (?:team|company|agency),? \(?) ?$/;
const IN_TITLE = /^(?: [A-Z]|[-/:(]|\.\w)/;

type Use = 'possessive' | 'people' | 'actor' | 'capital';

function useAt(text: string, { start, end }: Range): Use | undefined {
  const [before, after] = [textBefore(text, start, 24), text.slice(end, end + 16)];
  if (!/^[A-Z][a-z]+$/.test(text.slice(start, end)) || /[\w/.-]$/.test(before)) return undefined;
  if (EMPLOYS.test(before)) return 'people';
  if (ITS_PEOPLE.test(after))
    return /[A-Z]\w* $/.test(before) && !/\b(?:The|For|All) $/.test(before) ? undefined : 'people';
  if (QUALIFIED.test(before)) return undefined;
  if (POSSESSIVE.test(after)) return 'possessive';
  if (ACTS.test(after)) return 'actor';
  return IN_SENTENCE.test(before) && /^\W|^$/.test(after) && !IN_TITLE.test(after) ? 'capital' : undefined;
}

const usesOf = (text: string, places: readonly Range[]): Use[] => places.flatMap((place) => useAt(text, place) ?? []);

/** Whether it is a proper noun somewhere. The commonest words also name steps and buttons, so a capital is too little. */
export function isUsedAsName(word: string, text: string, places: readonly Range[]): boolean {
  const uses = usesOf(text, places);
  return isBasicWord(word) ? uses.length > 1 && uses.some((use) => use !== 'capital') : uses.length > 0;
}

/** Whether it keeps acting as a company does. A program acts and owns too, but has no clients or staff. */
export function isUsedAsCompany(text: string, places: readonly Range[]): boolean {
  const mayBeAgent = ({ end }: Range): boolean => {
    const after = text.slice(end, end + 16);
    return POSSESSIVE.test(after) || ACTS.test(after);
  };
  if (!places.some(mayBeAgent)) return false;
  const uses = usesOf(text, places);
  const hasClients = ({ start, end }: Range): boolean =>
    useAt(text, { start, end }) === 'actor' && /^[^.\n]*\b(?:clients|customers)\b/.test(text.slice(end, end + 80));
  const isAgent = uses.includes('possessive') || uses.includes('actor');
  return uses.length > 2 && isAgent && (uses.includes('people') || places.some(hasClients));
}

/** Where a word that is a name elsewhere in its text may be that name: with a capital, or in a slug or an address. */
export function mayBeName(text: string, { start, end }: Range): boolean {
  if (/[A-Z]/.test(text.charAt(start))) return true;
  return /(?:[\w}>][-_]|[#@])$/.test(textBefore(text, start, 2)) || /^[-_][\w{<]/.test(text.slice(end, end + 2));
}
