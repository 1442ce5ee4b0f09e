import {
  givenNames,
  isDictionaryWord,
  isEverydayWord,
  isFamiliarProperNoun,
  isGivenName,
  isPlaceholderName,
  isSurname,
  isTechnicalWord,
  surnames,
} from '../lexicon.ts';
import { type Certainty, type Clue, type Line, type Match, type Rule, SPECIFIC } from '../rule.ts';
import { isProductName } from '../wordlists.ts';
import {
  coinedParts,
  groupRange,
  isAnybody,
  isCoined,
  isKnownWord,
  isPlaceholder,
  isProseFile,
  matchesOf,
  partsOf,
  rangeOf,
  textBefore,
} from '../words.ts';

const HANDLE = /(?<![\w@/.`"'=$\\-])@([A-Za-z][\w-]{2,30}(?:\.[a-z]{2,20})?)(?![\w/(@={-]|\.\w)/g;
const TASK_OWNER = /\b(?:TODO|FIXME|HACK|XXX|NOTE) ?\(@?([A-Za-z][\w.-]{2,30})\)/g;
const ADDRESSED =
  /\b(?:cc|ping|ask|tag|dm|contact|by|thanks|thanks to|with|from|to|owners?|authors?|maintainers?|reviewers?|assignees?|lead|notify|mention|page)\W{1,4}$/i;

function* handles({ text, document }: Line): Iterable<Match> {
  const isProse = isProseFile(document.path) || /^\s*(?:#|\/\/)/.test(text.slice(0, 40));
  const mentions = isProse && text.includes('@') ? matchesOf(HANDLE, text) : [];
  for (const match of [...mentions, ...matchesOf(TASK_OWNER, text)]) {
    const name = match[1] ?? '';
    const parts = partsOf(name);
    const isNamed = parts.some(
      (part) => isGivenName(part) && !isEverydayWord(part) && !isPlaceholderName(part) && !isTechnicalWord(part),
    );
    if (isAnybody(name) || /\.(?:md|ts|js|py|json|txt|sh)$|bot$/i.test(name) || !(isNamed || coinedParts(name).length))
      continue;
    const isAddressed =
      !match[0].startsWith('@') ||
      ADDRESSED.test(textBefore(text, match.index, 20)) ||
      document.path.endsWith('CODEOWNERS');
    // A line that opens with `@` in a code sample is a decorator or a directive.
    if (
      !isNamed &&
      !isAddressed &&
      !/\S/.test(textBefore(text, match.index, 40)) &&
      !/^ [a-z]+ [a-z]/.test(text.slice(rangeOf(match).end))
    )
      continue;
    const certainty = isNamed || isAddressed ? 'likely' : 'ambiguous';
    yield {
      ...groupRange(match),
      shape: { kind: 'name', of: 'handle' },
      certainty,
      reason: "somebody's handle",
      teaches: [{ name, of: 'handle' }],
    };
  }
}

const CAPITALISED = String.raw`\p{Lu}[\p{Ll}\p{M}]{1,20}(?:['’-]?\p{Lu}[\p{Ll}\p{M}]{1,20})?`;
const NAME_RUN = new RegExp(
  String.raw`(?<![\p{L}\d_./\\@#$-])(${CAPITALISED})(?:(?: \p{Lu}\.)? (?:(?:van|von|de|da|del|der|di|la|al|bin) ){0,2}(${CAPITALISED}))?(?![\p{Script=Latin}\d_(/]|[.-]\w)`,
  'gu',
);
const ROLE_BEFORE =
  /\b(?:ask|asked|ping|cc|dm|contact|tell|told|remind|thanks|thanks to|escalate to|assigned? to|talk to|check with|sync with|meeting with|1:1s? with|reach out to|(?:written|created|maintained|owned|approved|reviewed|reported|requested) by|(?:my|our) (?:manager|boss|lead|colleague|teammate|wife|husband|partner|son|daughter|friend|client|cto|ceo|pm),?|mr\.?|mrs\.?|ms\.?|dr\.?|prof\.?|my name is|i am|i'm|user is|you are helping) \**$|\b(?:author|owner|maintainer|manager|lead|contact|assignee|reviewer|approver|attendees?|on-?call|poc|dri|user ?name|full[ _]?name|deciders?)s?["'*]{0,3} ?[:=|][ "'*[]{1,4}$/i;
const ROLE_AFTER =
  /^(?:['’]s (?:team|laptop|machine|manager|calendar|inbox|account|standup)| (?:said|says|asked|asks|wants|prefers|likes|owns|approves|approved|reviews|manages|mentioned|suggested|requested|is (?:the|our|my)|from (?:the|our))\b| \((?:CEO|CTO|CFO|PM|EM|manager|lead|owner|@))/;

const isPlain = (word: string): boolean =>
  isDictionaryWord(word) || isTechnicalWord(word) || isFamiliarProperNoun(word);

function judgeName(
  first: string,
  second: string | undefined,
  hasRole: boolean,
): { words: 1 | 2; certainty: Certainty } | undefined {
  const [given, family] = [first, second].map((word) => word?.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase());
  if (!given || (isTechnicalWord(given) && !family)) return undefined;
  const isGiven = isGivenName(given);
  if (family) {
    if (
      isPlaceholderName(family) ||
      isPlaceholder(family) ||
      (isPlaceholderName(given) && /^(?:smith|jones|johnson|brown|williams)$/.test(family))
    )
      return undefined;
    const isFamily = !isTechnicalWord(family) && (isSurname(family) || !isDictionaryWord(family));
    if (isGiven && isFamily && !(isPlain(given) && isEverydayWord(family)))
      return { words: 2, certainty: hasRole ? 'likely' : 'ambiguous' };
    if (isCoined(given) && isSurname(family) && !isPlain(family))
      return { words: 2, certainty: hasRole ? 'likely' : 'ambiguous' };
    if (hasRole && !isPlain(given) && (isFamily || !isEverydayWord(family))) return { words: 2, certainty: 'likely' };
  }
  if (isPlaceholderName(given) || isTechnicalWord(given) || isProductName(given)) return undefined;
  if (hasRole && (isGiven ? !family || !isPlain(given) : isCoined(given)))
    return { words: 1, certainty: isGiven ? 'likely' : 'ambiguous' };
  return isGiven && !isPlain(given) && given.length > 3 && !family ? { words: 1, certainty: 'ambiguous' } : undefined;
}

function* names({ text }: Line): Iterable<Match> {
  NAME_RUN.lastIndex = 0;
  const found: Match[] = [];
  for (let match = NAME_RUN.exec(text); match; match = NAME_RUN.exec(text)) {
    const [whole, first = '', second] = match;
    const start = match.index;
    // Most capitalised words are neither a name nor unknown, and need no look at their surroundings.
    const word = first.toLowerCase();
    if (!isGivenName(word) && isKnownWord(word)) {
      NAME_RUN.lastIndex = start + first.length;
      continue;
    }
    const hasRole =
      ROLE_BEFORE.test(textBefore(text, start, 28)) ||
      ROLE_AFTER.test(text.slice(start + whole.length, start + whole.length + 20));
    const judged =
      hasRole ||
      isSurname(second?.toLowerCase() ?? '') ||
      isGivenName(first.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase())
        ? judgeName(first, second, hasRole)
        : undefined;
    const third = /^ (\p{Lu}\p{Ll}{2,20})(?![\p{L}\d])/u.exec(
      text.slice(start + whole.length, start + whole.length + 24),
    );
    const thirdWord = third?.[1]?.toLowerCase() ?? '';
    const full = third && !isPlain(thirdWord) && !isProductName(thirdWord) ? whole + third[0] : whole;
    const name = judged?.words === 2 ? full : first;
    // The second word may open a name of its own, as in "Ask Priya Raman".
    NAME_RUN.lastIndex = start + name.length;
    if (!judged || /\b(?:San|Santa|Saint|St\.?|Fort|Lake|Mount)[ +]$/.test(textBefore(text, start, 7))) continue;
    const teaches: Clue[] = [{ name, of: 'person' }];
    found.push({
      start,
      end: start + name.length,
      shape: { kind: 'name', of: 'person' },
      certainty: judged.certainty,
      reason: "may be a real person's name",
      teaches,
      flags: judged.words === 2 && hasRole ? SPECIFIC : undefined,
    });
  }
  yield* found;
}

const HONORIFIC =
  /(?<![\p{Script=Han}\p{Script=Katakana}])([\p{Script=Han}]{1,4}|[\p{Script=Katakana}ー]{2,8})(?=さん|くん|氏(?!名))|(?<!\p{Script=Hangul})([김이박최정강조윤장임한오서신권황안송류전홍]\p{Script=Hangul}{2})(?= ?(?:님|씨|매니저|팀장|과장|대리))|([王李张刘陈杨赵黄周吴徐孙胡朱高林何郭马罗梁宋郑谢韩唐冯董萧曹袁邓许傅沈曾彭吕苏卢蒋蔡贾丁魏薛叶潘杜戴夏钟汪田姜范石姚谭廖邹熊陆郝孔崔康毛邱秦顾侯邵孟雷钱汤尹黎])(?:总(?![结数计体是共和量])|老师|经理|主任|先生|女士|博士|教授)/gu;

function* honoured({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(HONORIFIC, text)) {
    if (/^(?:皆|客|みな|ユーザー|沢山|고객|사용자|담당자|이용자|신청자)/.test(match[0])) continue;
    yield {
      ...rangeOf(match),
      shape: { kind: 'name', of: 'person' },
      certainty: 'likely',
      reason: 'a name with a form of address',
    };
  }
}

const ROLE_WORDS =
  'ask asked ping cc dm contact tell told remind thanks escalate assigned talk author owner maintainer manager lead assignee reviewer approver attendees colleague said asks wants prefers owns mr mrs dr prof maintained approved reviewed'.split(
    ' ',
  );

export const peopleRules = (): Rule[] => [
  {
    id: 'handle',
    category: 'person',
    description: 'A mention of somebody by their handle.',
    cues: { marks: ['at'], capitalised: ['todo', 'fixme', 'hack', 'xxx', 'note'] },
    find: handles,
  },
  {
    id: 'personal-name',
    category: 'person',
    description: "A person's name, known by its parts or by the words around it.",
    cues: { capitalised: [...givenNames(), ...surnames()], words: ROLE_WORDS },
    find: names,
  },
  {
    id: 'addressed-name',
    category: 'person',
    description: 'A Chinese, Japanese or Korean name with a form of address.',
    cues: { marks: ['non-ascii'] },
    find: honoured,
  },
];
