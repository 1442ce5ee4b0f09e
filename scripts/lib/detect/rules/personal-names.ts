// A person's name, known by its parts, by the words around it, or by the list or column that it stands in.
import { memoised, once } from '../../base/text.ts';
import { TELLING } from '../flags.ts';
import { LETTER } from '../letters.ts';
import {
  givenNames,
  isBasicWord,
  isDictionaryWord,
  isEverydayWord,
  isFamiliarProperNoun,
  isGivenName,
  isPlaceholderName,
  isSurname,
  isTechnicalWord,
  surnames,
} from '../lexicon.ts';
import { listedBeside, loginsBeside } from '../name-neighbours.ts';
import { BETWEEN_NAMES, endsInTitle, isPlain, isSampleName, NAME_WORD, personAt, unaccented } from '../people.ts';
import { mayHoldPeople, peopleInRows } from '../rosters.ts';
import { type Certainty, type Line, type Match, type Rule, SPECIFIC } from '../rule.ts';
import { acrossWrap, cellsUnder, itemsUnder, type Piece, tableUnder } from '../structure.ts';
import { isProductName } from '../wordlists.ts';
import { isCoined, isKnownWord, matchesOf, rangeOf, textAround, textBefore } from '../words.ts';

const nameRun = once(
  () =>
    new RegExp(
      String.raw`(?<![${LETTER}\d_./\\@#$-])(${NAME_WORD})(?:${BETWEEN_NAMES}(${NAME_WORD}))?(?![${LETTER}\d_(/]|[.-]\w|['’]t\b)`,
      'g',
    ),
);
const THIRD_WORD = /^ [A-Z][a-z\u00e0-\u017f]{2,20}(?![\w\u00c0-\u017f])/;

const list = (phrases: string): string[] => phrases.split(',');

/** What is done to or with a person. */
const ADDRESSING = list(
  "ask,asked,ping,pinged,cc,dm,contact,tell,told,remind,thanks,thanks to,escalate to,escalated to,escalates to,assign to,assigned to,assign it to,assign this to,talk to,talked to,speak to,speak with,spoke with,check with,sync with,confirm with,meeting with,meet with,met with,pair with,paired with,call with,1:1 with,1:1s with,reach out to,reports to,report to,hand off to,loop in,approval from,sign-off from,feedback from,review from,according to,written by,authored by,created by,made by,maintained by,owned by,led by,approved by,reviewed by,reported by,requested by,suggested by,prepared by,signed off by,mr,mrs,ms,dr,prof,name is,i am,i'm,user is,are helping,dear",
);
/** These follow "my" or "our". */
const RELATIONS = list(
  'manager,boss,lead,colleague,coworker,teammate,mentor,intern,assistant,accountant,wife,husband,partner,son,daughter,sister,brother,friend,client,cto,ceo,pm,cofounder',
);
/** These label a name, as in "Owner: …". */
const LABELS = list(
  'author,authors,owner,owners,maintainer,maintainers,manager,lead,contact,contacts,assignee,reviewer,reviewers,approver,approvers,attendees,participants,stakeholders,deciders,on-call,oncall,poc,dri,commander,username,user.name,full name,full_name,fullname,signed-off-by,co-authored-by,reviewed-by,ansprechpartner,autor,auteur,responsable',
);
/** What a person does. */
const DOING = list(
  'wrote,said,says,asked,asks,wants,prefers,likes,owns,approves,approved,reviews,manages,leads,maintains,mentioned,suggested,requested,signs off,will review,is on call',
);
/** These also go with things, so they vouch only for a name of two made-up words. */
const MAY_ADDRESS = list('notify,email,mail,page,message,call,by,regards,cheers,sincerely');
const TITLES = list('ceo,cto,cfo,coo,ciso,vp,pm,em,sre,manager,lead,owner,director,founder');

const anyOf = (phrases: readonly string[]): string => phrases.join('|').replaceAll('.', '\\.').replaceAll("'", "['’]");

const roleBefore = once(() => {
  const addressing = String.raw`(?:${anyOf(ADDRESSING)}|(?:my|our) (?:\w+ )?(?:${anyOf(RELATIONS)})(?: is|,)?)\.? [*[(]{0,2}`;
  const label = `(?:${anyOf(LABELS)})(?:["'*_]{0,3} ?[:=|]| is| ["']|" content=)[ "'*[]{0,4}`;
  return new RegExp(`(?<![a-z])(?:${addressing}|${label})(?:[A-Z]\\. )?$|@author $`, 'i');
});
const roleAfter = once(() => {
  const possession = "['’]s (?:team|laptop|machine|manager|calendar|inbox|account|standup|desk|approval)";
  const doing = String.raw` (?:${anyOf(DOING)}|is (?:the|our|my)|from (?:the|our))\b`;
  const title = String.raw`(?: \(|, (?:our|my) )(?:\w+ )?(?:${anyOf(TITLES)})\b| \(@`;
  return new RegExp(`^[*_]{0,2}(?:${possession}|${doing}|${title})`, 'i');
});
const MAYBE_ROLE = new RegExp(`\\b(?:${anyOf(MAY_ADDRESS)}|to|with|from),? $`, 'i');
/** Words that make a given name the person of its sentence. */
const ACTS = /^ (?:will|should|needs to|has to|can) [a-z]/;
/** What stands between two names of one list. */
const LIST_JOINT = /^[*_]{0,2}(?: \([^()]{1,30}\))?(?:,|,? and|,? or| &| ?\/) ?[*_]{0,2}$/;
const PLACE_BEFORE = /\b(?:San|Santa|Saint|St\.?|Fort|Lake|Mount|Monte)[ +]$/;

/** Both parts are names, so it is worth a look even in an example or in code. */
const FULL_NAME: ReadonlySet<string> = new Set(['full-name']);

interface Reading {
  isFull: boolean;
  certainty: Certainty;
  flags?: ReadonlySet<string>;
}

function readFullName(given: string, family: string, hasRole: boolean): Reading | undefined {
  const isFamily = !isTechnicalWord(family) && (isSurname(family) || !isDictionaryWord(family));
  const isKnownByParts = isGivenName(given)
    ? isFamily && !(isPlain(given) && isEverydayWord(family))
    : isCoined(given) && isSurname(family) && !isPlain(family);
  if (hasRole) {
    const isKnownByRole =
      !isPlain(given) && (isFamily || !(isEverydayWord(family) || (isTechnicalWord(family) && !isGivenName(given))));
    return isKnownByParts || isKnownByRole ? { isFull: true, certainty: 'likely', flags: SPECIFIC } : undefined;
  }
  const isClear = !isTechnicalWord(given) && !isProductName(family) && (!isPlain(given) || isSurname(family));
  return isKnownByParts ? { isFull: true, certainty: 'ambiguous', flags: isClear ? FULL_NAME : undefined } : undefined;
}

function readName(
  given: string,
  family: string | undefined,
  hasRole: boolean,
  isMidSentence: boolean,
): Reading | undefined {
  const full = family ? readFullName(given, family, hasRole) : undefined;
  if (full) return full;
  if (isPlaceholderName(given) || isTechnicalWord(given) || isProductName(given)) return undefined;
  if (!isGivenName(given)) {
    return hasRole && isCoined(given)
      ? { isFull: false, certainty: 'ambiguous', flags: family ? undefined : TELLING }
      : undefined;
  }
  if (hasRole) return !family || !isPlain(given) ? { isFull: false, certainty: 'likely' } : undefined;
  const isWord = isMidSentence ? isEverydayWord(given) || isFamiliarProperNoun(given) : isPlain(given);
  return !isWord && given.length > 3 && !family ? { isFull: false, certainty: 'ambiguous' } : undefined;
}

/** A middle initial, or a title before it, makes a name of what may also be a word. */
function readByForm(whole: string, first: string, before: string): Reading | undefined {
  if (isPlaceholderName(first)) return undefined;
  if (/^\S+ [A-Z]\. /.test(whole) && !isEverydayWord(first)) {
    const isOpening = isBasicWord(whole.slice(whole.lastIndexOf(' ') + 1).toLowerCase());
    return isOpening ? undefined : { isFull: true, certainty: 'likely', flags: SPECIFIC };
  }
  const isTitled = endsInTitle(before) && !whole.includes(' ') && !isGivenName(first);
  return isTitled ? { isFull: false, certainty: 'ambiguous', flags: TELLING } : undefined;
}

const POSSESSIVE = /^['’]s [a-z]/;
/** Languages and assistants that are named after people. */
const NAMESAKE = /^(?:ada|alexa|haskell|julia|pascal|ruby|siri)$/;
const NEARBY = 3000;

/** A given name that has things, and is named again nearby, is somebody even where it is also a word. */
function isPossessor({ text, start: lineStart, document }: Line, start: number, name: string): boolean {
  const [word, end] = [name.toLowerCase(), start + name.length];
  if (
    !POSSESSIVE.test(text.slice(end, end + 4)) ||
    !isGivenName(word) ||
    isFamiliarProperNoun(word) ||
    NAMESAKE.test(word)
  )
    return false;
  const before = textBefore(text, start, 8);
  if (/\b(?:the|an?|each|this|[A-Z]\w*) $/.test(before) || (isEverydayWord(word) && !/[a-z,] $/.test(before)))
    return false;
  const at = lineStart + start;
  return textAround(document.text, at, NEARBY, NEARBY).split(name, 4).length > 3;
}

const couldOpenName = memoised((word) => isGivenName(word.toLowerCase()) || !isKnownWord(word.toLowerCase()));

/** `opensWithPerson` says that the text's place, such as a column of owners, already gives its first name a role. */
function namesIn(text: string, opensWithPerson: boolean, line?: Line): Match[] {
  const pattern = nameRun();
  const found: Match[] = [];
  let listEnd = -1;
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const { 0: whole, 1: first = '', 2: second, index: start } = match;
    // The second word may open a name of its own, as in "Ask Priya Raman".
    pattern.lastIndex = start + first.length;
    if (!couldOpenName(first)) continue;

    const word = first.toLowerCase();
    const end = start + whole.length;
    if (second && isSampleName(unaccented(first), unaccented(second))) {
      pattern.lastIndex = end;
      continue;
    }
    const before = textBefore(text, start, 32);
    const after = text.slice(end, end + 28);
    const isMadeUp =
      second !== undefined &&
      isCoined(word) &&
      !isEverydayWord(second.toLowerCase()) &&
      !isProductName(second.toLowerCase());
    const hasRole =
      (isMadeUp && MAYBE_ROLE.test(before)) ||
      (isGivenName(word) && !isPlain(word) && ACTS.test(after)) ||
      (opensWithPerson && start < 6 && !/\w/.test(before)) ||
      (listEnd >= 0 && start - listEnd < 44 && LIST_JOINT.test(text.slice(listEnd, start))) ||
      (line !== undefined && !second && isPossessor(line, start, first)) ||
      roleBefore().test(before) ||
      roleAfter().test(after);
    const reading =
      readByForm(whole, word, before) ??
      readName(unaccented(first), second && unaccented(second), hasRole, /[a-z,] $/.test(before));
    const isProductCase = !reading?.isFull && /[a-z][A-Z]/.test(first) && !/^Ma?c/.test(first);
    if (!reading || isProductCase || PLACE_BEFORE.test(before)) continue;

    const third = THIRD_WORD.exec(text.slice(end, end + 24))?.[0] ?? '';
    const name = reading.isFull ? whole + (isKnownWord(third.trim().toLowerCase()) ? '' : third) : first;
    pattern.lastIndex = start + name.length;
    if (hasRole) listEnd = pattern.lastIndex;
    found.push(personAt(start, name, reading.certainty, reading.flags));
  }
  return found;
}

function withNeighbours(line: Line, found: Match[]): Match[] {
  if (!found.length) return found;
  const full = found.filter(({ flags }) => flags === FULL_NAME || flags === SPECIFIC);
  if (!full.length) return found;
  const listed = listedBeside(line.text, full);
  return [...found, ...listed, ...[...full, ...listed].flatMap((name) => loginsBeside(line, name))];
}

const PEOPLE_COLUMN =
  /^(?:\w+ )?(?:owners?|contacts?|leads?|assignee|authors?|maintainers?|reviewers?|approvers?|manager|engineer|member|person|who|poc|dri|on-?call)$/i;
const ABOUT_PEOPLE = /\b(?:role|title|e-?mail|handle|slack|phone|team)\b/i;
const PEOPLE_HEADING =
  /^[#* ]{0,8}(?:(?:the|our|my|key|core) )?(?:team(?: members)?|people|contacts|stakeholders|authors|maintainers|contributors|attendees|participants|reviewers|owners|colleagues|direct reports)[*: ]{0,4}$/i;
/** An image editor's note of who made the file. */
const CREATOR = /^[^>]{0,40}>\s{0,40}(?:<(?:cc:Agent|rdf:Seq)>\s{0,40}<(?:dc:title|rdf:li)>)?(?=[^<\s])/;

function* placesOfPeople(line: Line): Iterable<Piece> {
  const { text, document } = line;
  if (text.startsWith('|')) {
    yield* cellsUnder(line, PEOPLE_COLUMN);
    if (ABOUT_PEOPLE.test(text)) yield* cellsUnder(line, /^(?:full )?name$/i);
  } else if (text.length < 40 && PEOPLE_HEADING.test(text)) yield* itemsUnder(line);
  const tag = text.indexOf('<dc:creator');
  const element = tag < 0 ? '' : document.text.slice(line.start + tag, line.start + tag + 240);
  const opening = element && CREATOR.exec(element)?.[0];
  if (opening) yield { text: element.slice(opening.length).replace(/<.*/s, ''), start: tag + opening.length };
}

function* listedPeople(line: Line): Iterable<Match> {
  for (const { text, start } of placesOfPeople(line)) {
    for (const match of namesIn(text.slice(0, 200), true))
      yield { ...match, start: start + match.start, end: start + match.end };
  }
  const table = tableUnder(line, mayHoldPeople);
  if (table) yield* peopleInRows(table.titles, table.rows).flat();
}

const honorific = once(() => {
  const japanese = '(?<![一-鿿ァ-ー])([一-鿿]{1,4}|[ァ-ー]{2,8})(?=さん|くん|氏(?!名))';
  const korean =
    '(?<![가-힣])[김이박최정강조윤장임한오서신권황안송류전홍][가-힣]{2}(?= ?(?:님|씨|매니저|팀장|과장|대리))';
  const chinese =
    '[王李张刘陈杨赵黄周吴徐孙胡朱高林何郭马罗梁宋郑谢韩唐冯董萧曹袁邓许傅沈曾彭吕苏卢蒋蔡贾丁魏薛叶潘杜戴夏钟汪田姜范石姚谭廖邹熊陆郝孔崔康毛邱秦顾侯邵孟雷钱汤尹黎](?:总(?![结数计体是共和量])|老师|经理|主任|先生|女士|博士|教授)';
  const labelled =
    '(?<=(?:负责人|联系人|担当者?|作成者|담당자|작성자) ?[:：] ?)(?:[一-鿿]{2,4}(?![一-鿿])|[가-힣]{3}(?![가-힣]))';
  return new RegExp(`${japanese}|${korean}|${chinese}|${labelled}`, 'g');
});
/** "Everybody", "the customer", "the user". */
const ANYBODY = /^(?:待定|未定|姓名|张三|李四|홍길동|皆|客|みな|ユーザー|沢山|고객|사용자|담당자|이용자|신청자)/;

function* honoured({ text }: Line): Iterable<Match> {
  for (const match of /[\u3040-\ud7a3]/.test(text) ? matchesOf(honorific(), text) : []) {
    if (ANYBODY.test(match[0])) continue;
    yield {
      ...rangeOf(match),
      shape: { kind: 'name', of: 'person' },
      certainty: 'likely',
      reason: 'a name with a form of address or a role',
    };
  }
}

/** A phrase is cued by its last two words. */
const cueOf = (phrase: string): string => (phrase.match(/[a-z\d]+/g) ?? []).slice(-2).join(' ');

export const personalNameRules = (): Rule[] => [
  {
    id: 'personal-name',
    category: 'person',
    description: "A person's name, known by its parts or by the words around it.",
    cues: {
      needs: ['handWritten'],
      capitalised: [...givenNames(), ...surnames(), ...TITLES, ...MAY_ADDRESS],
      words: [
        ...[...ADDRESSING, ...LABELS, ...DOING].map(cueOf),
        ...RELATIONS.flatMap((relation) => [`my ${relation}`, `our ${relation}`]),
        ...list('is our,is my,s laptop,s machine,s desk,s calendar,s inbox'),
      ],
    },
    find: acrossWrap((line) => withNeighbours(line, namesIn(line.text, false, line)), /^[A-Z][a-z]+(?![\w:])/),
  },
  {
    id: 'listed-person',
    category: 'person',
    description: 'A name in a list or column of people.',
    cues: {
      words: ['dc creator', 'writer name', 'manager name', 'employee name', 'full name', 'username'],
      capitalised: list(
        'owner,owners,contact,contacts,lead,assignee,author,authors,maintainer,maintainers,reviewer,reviewers,approver,manager,engineer,member,person,who,poc,dri,oncall,call,role,title,email,team,people,stakeholders,contributors,attendees,participants,colleagues,direct,writer,employee,reporter,login,handle,github',
      ),
      sign: /^\||^[\s\S]{0,39}$|<dc:creator/,
    },
    find: listedPeople,
  },
  {
    id: 'addressed-name',
    category: 'person',
    description: 'A Chinese, Japanese or Korean name with a form of address.',
    cues: { marks: ['nonLatin'] },
    find: honoured,
  },
];
