// The people of a home, who go by their given names, and what is said of somebody's health.
import { once } from '../../base/text.ts';
import { LETTER } from '../letters.ts';
import { isEverydayWord, isGivenName, isPlaceholderName, isTechnicalWord } from '../lexicon.ts';
import { NAME_WORD, personAt, unaccented } from '../people.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { itemsUnder, type Piece } from '../structure.ts';
import { isProductName } from '../wordlists.ts';
import { groupRange, isCoined, isProseFile, matchesOf, textBefore } from '../words.ts';

const OPENS = String.raw`(?<![${LETTER}\d_./-])`;

function isGiven(name: string, mayBeUnlisted: boolean): boolean {
  const word = unaccented(name);
  if (isPlaceholderName(word) || isTechnicalWord(word) || isProductName(word) || /^(?:jane|john)$/.test(word))
    return false;
  return isGivenName(word) ? mayBeUnlisted || !isEverydayWord(word) : mayBeUnlisted && isCoined(word);
}

const HOME =
  /^[\s>#*|_-]{0,8}(?:(?:the|our|my) )?(?:family|household|kids|children)(?: members| of \w{1,5})?[*_]{0,2}(?: ?[:|][*_ ]{0,4}|$)/i;
const AGE = /\b(?:aged? \d|\d ?(?:y|yo|yrs?|years?|months?|mo)\b)|^\(~?\d\d?\)/;
const KIN =
  /\b(?:wife|husband|partner|spouse|son|daughter|m[ou]m|dad|mother|father|baby|toddler|child|kid|teen|adult|me)\b/;
const member = once(
  () => new RegExp(String.raw`${OPENS}(${NAME_WORD})[*_]{0,2}(?= ?([(:,—–][^)]{0,40}\)?|and |\.?$))`, 'g'),
);

function mentionsIn({ text, start }: Piece): { name: string; note: string; start: number }[] {
  return matchesOf(member(), text.slice(0, 400))
    .filter(({ index }) => !/(?<!\ban)[A-Za-z] $/.test(textBefore(text, index, 5)))
    .map(({ 1: name = '', 2: note = '', index }) => ({ name, note, start: start + index }));
}

function members(line: Line): Match[] {
  const label = HOME.exec(line.text)?.[0];
  if (label === undefined || !isProseFile(line.document.path)) return [];
  const rest = { text: line.text.slice(label.length), start: label.length };
  const mentions = (rest.text ? [rest] : [...itemsUnder(line)]).flatMap(mentionsIn);
  // A family of fonts or of models has made-up names too, so one member must show that these are people.
  const arePeople = mentions.some(({ name, note }) => isGiven(name, AGE.test(note) || KIN.test(note)));
  const people = mentions.filter(({ name }) => isGiven(name, true));
  return arePeople ? people.map(({ name, start }) => personAt(start, name, 'likely')) : [];
}

const CONDITIONS =
  'allergy allergies allergic intolerant intolerance coeliac celiac diabetes diabetic asthma epilepsy adhd autism autistic dyslexia dementia cancer chemotherapy pregnant wheelchair diagnosed migraines'.split(
    ' ',
  );
const health = once(() => {
  const condition = `(?:${CONDITIONS.join('|')}|ADHD)`;
  const says = `(?:['’]s|:| [—–-]| is| has| was| had|(?= (?:in|uses|needs) a )| suffers from)`;
  return {
    after: new RegExp(
      String.raw`${OPENS}(${NAME_WORD})[*_]{0,2}${says} ((?:[a-z-]{1,12} |[12] ){0,3}${condition}\b(?: (?:to|with)(?: [a-z]{2,16}){1,2})?)`,
      'g',
    ),
    before: new RegExp(
      String.raw`\b((?:[A-Za-z]{2,16} )?${condition}(?: to [a-z]{2,16})?)[*_]{0,2} \((${NAME_WORD})\)`,
      'g',
    ),
  };
});

/** The remark leaves out the name, which is a decision of its own. */
function* remark(match: RegExpExecArray, nameGroup: number, wordsGroup: number): Iterable<Match> {
  const name = match[nameGroup] ?? '';
  if (!isGiven(name, false)) return;
  const reason = "tells of a named person's health; reword or remove it";
  yield { ...groupRange(match, wordsGroup), shape: { kind: 'wording' }, certainty: 'likely', reason };
  yield { ...personAt(groupRange(match, nameGroup).start, name, 'likely'), category: 'person' };
}

function* remarks({ text, document }: Line): Iterable<Match> {
  if (!isProseFile(document.path)) return;
  for (const match of matchesOf(health().after, text)) yield* remark(match, 1, 2);
  for (const match of matchesOf(health().before, text)) yield* remark(match, 2, 1);
}

export const householdRules: Rule[] = [
  {
    id: 'household-member',
    category: 'person',
    description: 'A given name in a list of a family or household.',
    cues: { capitalised: ['family', 'household', 'kids', 'children'], words: ['our family', 'my family'], sign: HOME },
    find: members,
  },
  {
    id: 'health-remark',
    category: 'personal-note',
    description: "A remark on a named person's health.",
    cues: { words: CONDITIONS },
    find: remarks,
  },
];
