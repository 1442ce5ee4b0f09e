// The names in a list of somebody's projects, clients or products: under a heading, in a column or after a label.
import { TELLING } from '../flags.ts';
import { isBasicWord, isPublicName, isTechnicalWord } from '../lexicon.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { cellsUnder, itemsUnder, type Piece } from '../structure.ts';
import { isProductName } from '../wordlists.ts';
import {
  coinedParts,
  isKnownWord,
  isPlaceholder,
  isProseFile,
  isSampleId,
  lowerAscii,
  matchesOf,
  partsOf,
} from '../words.ts';

const LISTS = 'projects clients customers products ventures businesses companies brands'.split(' ');
const COLUMNS = 'project client customer product company brand'.split(' ');
const WHOSE = 'my|our|active|current|ongoing|side|personal|work|key|main|known|existing';
const TITLE = `((?:(?:${WHOSE}) ){0,3})(?:${LISTS.join('|')})`;
// These two take lower case, since the `i` flag makes them slow to compile.
const HEADING = new RegExp(String.raw`^(?:#{1,6} [^\w\s]{0,3} ?|\*{0,2})${TITLE}[*:]{0,3}(?: \([^()]{1,80}\))?:?$`);
const LABEL = new RegExp(String.raw`^[\s*-]{0,8}${TITLE}(?: \w{2,12}){0,3}\*{0,2}:[* ]{1,3}`);
const COLUMN = new RegExp(`^(?:${COLUMNS.join('|')})(?: name)?$`, 'i');

const NAME = String.raw`[A-Z][A-Za-z\d]{1,24}(?: [A-Z][A-Za-z\d]{1,24}){0,2}|[a-z][a-z\d]{2,24}(?:[-_][a-z\d]{1,24}){0,4}`;
/** The name opens its item, and what follows only describes it. */
const ITEM = new RegExp(String.raw`^[*\x60[]{0,3}(${NAME})(?=[*\x60\]]{0,3}(?:$|:| [—–(-]|\())`);
const IN_A_ROW = new RegExp(
  String.raw`(?<=^|, |,? and )[*\x60]{0,2}(${NAME})(?=[*\x60]{0,2}(?:$|[,.](?!\w)| and | [^\w\s]))`,
  'g',
);

function couldName(name: string, isLabel: boolean): boolean {
  const word = name.toLowerCase();
  if (word.length < 3 || isPlaceholder(name) || isProductName(word) || isPublicName(word)) return false;
  if (isKnownWord(word)) return false;
  const parts = partsOf(name);
  if (parts.some((part) => part.length > 2 && !isKnownWord(part))) return true;
  if (parts.every(isTechnicalWord) || parts.some(isProductName)) return false;
  // Plain words before a colon name a field, as in "Start Date: …".
  return !name.includes(' ') || (!isLabel && !parts.every(isBasicWord));
}

function listed({ text: name, start }: Piece, isOwn: boolean): Match {
  return {
    start,
    end: start + name.length,
    shape: { kind: 'name', of: 'project' },
    certainty: 'ambiguous',
    reason: 'stands in a list of projects, clients or products',
    teaches: coinedParts(name).map((part) => ({ name: part, of: 'project' })),
    recurs: true,
    flags: isOwn ? TELLING : undefined,
  };
}

function* openingNames(pieces: Iterable<Piece>, isOwn: boolean): Iterable<Match> {
  for (const { text, start } of pieces) {
    const [whole = '', name] = ITEM.exec(text) ?? [];
    if (name && couldName(name, /^\W{0,3}:/.test(text.slice(whole.length, whole.length + 4))))
      yield listed({ text: name, start: start + whole.length - name.length }, isOwn);
  }
}

function* portfolio(line: Line): Iterable<Match> {
  const { text, document } = line;
  if (!isProseFile(document.path)) return;
  if (text.startsWith('|')) return yield* openingNames(cellsUnder(line, COLUMN), false);
  const lower = lowerAscii(text);
  const heading = HEADING.exec(lower);
  if (heading) return yield* openingNames(itemsUnder(line), heading[1] !== '');
  const label = LABEL.exec(lower);
  if (!label) return;
  const from = label[0].length;
  for (const { 0: whole, 1: name = '', index } of matchesOf(IN_A_ROW, text.slice(from, from + 400))) {
    if (couldName(name, false))
      yield listed({ text: name, start: from + index + whole.length - name.length }, label[1] !== '');
  }
}

const ID = String.raw`[*\x60]{0,2}([\da-f]{8}(?:-?[\da-f]{4}){3}-?[\da-f]{12})[*\x60]{0,2}`;
const ROW_NAME = String.raw`[*\x60]{0,2}([A-Z][A-Za-z\d]{2,24})[*\x60]{0,2}`;
const NAME_THEN_ID = new RegExp(
  String.raw`^(?:\| {0,40}${ROW_NAME} {0,40}\| {0,40}| {0,8}[-*] ${ROW_NAME}(?::\*{0,2} | [—–-] | \())${ID}`,
);
const ID_THEN_NAME = new RegExp(String.raw`^\| {0,40}${ID} {0,40}\| {0,40}${ROW_NAME} {0,40}\|`);

/** A register of pages, boards or accounts gives each one's id beside the project or client that it is for. */
function namesBesideIds({ text, document }: Line): Match[] {
  if (!isProseFile(document.path)) return [];
  const [first, second] = [NAME_THEN_ID.exec(text), ID_THEN_NAME.exec(text)];
  const name = first?.[1] ?? first?.[2] ?? second?.[2];
  const id = first?.[3] ?? second?.[1] ?? '';
  if (!name || isSampleId(id) || /^[A-Z\d]+$|(?:Id|ID|Key|Token)$/.test(name) || !couldName(name, false)) return [];
  const match = listed({ text: name, start: text.indexOf(name) }, false);
  return [{ ...match, reason: 'stands beside an id: perhaps the project or client that it belongs to' }];
}

const registerRule: Rule = {
  id: 'name-beside-id',
  category: 'org-name',
  description: 'A made-up name beside an id, in a row of a table or list.',
  cues: { marks: ['token'], needs: ['manyDigits'], sign: /^(?:\|| {0,8}[-*] ).{0,120}[\da-f]{12}/ },
  find: namesBesideIds,
};

const portfolioRule: Rule = {
  id: 'listed-project',
  category: 'org-name',
  description: 'A name in a list or column of projects, clients or products.',
  cues: {
    words: LISTS,
    capitalised: COLUMNS,
    sign: /^\||^[^:]{0,40}(?:ts|rs|es|ds)(?:\W{0,3}$| \(|[^:]{0,40}:)/i,
  },
  find: portfolio,
};

export const portfolioRules: Rule[] = [portfolioRule, registerRule];
