import { memoised, once, type Range } from '../../base/text.ts';
import { TELLING } from '../flags.ts';
import { type Certainty, type Line, type Match, type Rule, SPECIFIC } from '../rule.ts';
import {
  groupRange,
  isKnownWord,
  isOpaque,
  isProseFile,
  isSampleId,
  matchesOf,
  rangeOf,
  runOf,
  textAround,
  textBefore,
} from '../words.ts';

export const idMatch = (range: Range, certainty: Certainty, reason: string, flags?: Match['flags']): Match => ({
  start: range.start,
  end: range.end,
  shape: { kind: 'id' },
  certainty,
  reason,
  flags,
  recurs: true,
});

const ACCOUNT =
  /(?:arn:aws[\w-]{0,10}:[\w-]{1,30}:[\w-]{0,20}:|\baccount\w{0,8}(?: (?:id|number))?\W{1,8}|_account\w{0,4}\W{1,6})(\d{12}|\d{4}-\d{4}-\d{4})(?!\d)/gi;
const TWELVE_DIGITS = /(?<![\w.-])\d{12}(?![\w-]|\.\d)/g;
const NAMES_ACCOUNT = "a cloud account's number";

function* accountNumbers({ text, start, document }: Line): Iterable<Match> {
  for (const match of matchesOf(ACCOUNT, text)) {
    if (!isSampleId(match[1] ?? '')) yield idMatch(groupRange(match), 'sure', NAMES_ACCOUNT);
  }
  if (!/\d{12}/.test(text)) return;
  // In a table or a list, the word that explains the number stands some lines above it.
  for (const match of matchesOf(TWELVE_DIGITS, text)) {
    const isCell = /[|:=(`"'] ?$/.test(textBefore(text, match.index, 2));
    const isExplained = isCell && /\baccounts?\b|\baws\b/i.test(textBefore(document.text, start + match.index, 400));
    const isTime = /^20[12]\d[01]\d[0-3]\d/.test(match[0]);
    if (isExplained && !isTime && !isSampleId(match[0])) yield idMatch(rangeOf(match), 'likely', NAMES_ACCOUNT);
  }
}

const CLOUD_RESOURCE =
  /(?<![\w-])(?:i|vpc|subnet|sg|ami|vol|snap|eni|igw|nat|rtb|tgw|vpce|pcx|acl|lt|cr|fs|fsap|eipalloc)-(?:[\da-f]{17}|[\da-f]{8})(?![\w-])|\b[a-z]{2}-[a-z]+-\d_[A-Za-z\d]{9}\b|\bZ0[A-Z\d]{12,20}\b|\bocid1\.[a-z]{2,20}\.oc\d\.[a-z\d-]{0,20}\.[a-z\d]{30,80}/g;

function* cloudResources({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(CLOUD_RESOURCE, text)) {
    const [id] = match;
    if (isSampleId(id) || !/\d.*\d/.test(id) || /0abc|a1b2/.test(id)) continue;
    // Machine images are mostly public.
    const isImage = id.startsWith('ami');
    const certainty = isImage || id.length < 18 ? 'ambiguous' : 'likely';
    yield idMatch(rangeOf(match), certainty, "a cloud resource's id", isImage ? undefined : TELLING);
  }
}

const PREFIXED =
  /(?<![\w-])(?:(?:act|prj|team|dpl|acct|cus|price|prod|sub|org|asst|proj|vs|env|agent|trig|ou|oc|cli|user|usr|ws|srv|app)[_-][A-Za-z\d]{14,40}|(?:app|tbl|viw|fld)[A-Za-z\d]{14}|G-[A-Z\d]{10}|GTM-[A-Z\d]{6,8}|UA-\d{6,10}-\d{1,2}|(?:ca-)?pub-\d{16}|wx[\da-f]{16}|\d{10,13}-[a-z\d]{32}(?=\.apps)|(?:INC|CHG|RITM|PRB)\d{7})(?![\w-])/g;

function* vendorIds({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(PREFIXED, text)) {
    const body = match[0].replace(/^[A-Za-z]+[_-]|^[A-Z]+(?=\d{7}$)/, '');
    const reason = /^[A-Z]+\d{7}$/.test(match[0])
      ? 'a service desk ticket'
      : 'the id of an account or object at a vendor';
    if (isOpaque(body) && !isSampleId(body)) yield idMatch(rangeOf(match), 'ambiguous', reason, SPECIFIC);
  }
}

/** Manuals print these in sample responses, so their shape alone settles less than a vendor's account does. */
const CONVERSATION = /(?<![\w-])(?:ses|sess|session|msg|prt|thread|conv)_([A-Za-z\d]{20,40})(?![\w-])/g;

function* conversationIds({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(CONVERSATION, text)) {
    const body = match[1] ?? '';
    if (isOpaque(body) && !isSampleId(body))
      yield idMatch(rangeOf(match), 'ambiguous', 'the id of a conversation or of a message in one', TELLING);
  }
}

/** After a backslash, `U` opens the escape of a character. */
const CHAT_ID =
  /(?<![\w/+=-])(?!(?<=\\)U)[CDGUTW](?:0[A-Z\d]{7,9}|[A-Z\d]{8,10})(?![\w+=-])|(?<=_ID=)[CDGUTW]0[A-Z\d]{7,9}\b/g;
const CHAT_WORD = /slack|channel|\bdm\b|self-dm|workspace|user|team|member|mention|<[@#]|#[a-z]/i;

function* chatIds({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(CHAT_ID, text)) {
    const [id] = match;
    const isMixed = /\d.*[A-Z]|[A-Z].*\d/.test(id.slice(2));
    const isTyped = isSampleId(id) || (/123|ABC/.test(id) && !isOpaque(id.replace(/123|ABC/g, '')));
    if (!isMixed || isTyped) continue;
    const isExplained = CHAT_WORD.test(textAround(text, match.index, 80, 40));
    // Nearly all ids in use have a zero after their letter, which no word has.
    const hasZero = id[1] === '0';
    if (!hasZero && !(isExplained && isOpaque(id))) continue;
    yield idMatch(
      rangeOf(match),
      hasZero && isExplained ? 'sure' : 'likely',
      'the id of a chat channel, user or workspace',
    );
  }
}

/** Turns away most words before the forms are tried. */
const LONG_ENOUGH = `(?=${runOf('[\\w:-]', 16)}|${runOf('[A-Z\\d-]', 7)})`;
const TOKEN = new RegExp(
  String.raw`(?<![\w.+-])${LONG_ENOUGH}(?:(?:\d{6}:)?[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}|-?\d{7,20}|(?=[\w-]{0,63}\d|[A-Za-z]{20}\b)[A-Za-z\d][\w-]{9,63})(?![\w+=-]|\.\d)`,
  'g',
);
const OWNED_THING =
  'database|db|page|folder|parent|doc|document|sheet|spreadsheet|calendar|board|list|workspace|space|team|tenant|subscription|account|org|organi[sz]ation|project|cloud|zone|channel|chat|guild|server|group|user|client|app|application|site|base|table|portal|property|pixel|distribution|installation|directory|drive|collection|data ?source|session|device|vault|assignee|label|state|dashboard|bot|open|customer|tunnel|workflow|environment|service|namespace|store|serial|cycle|field|template|voice|stream|container|business|campaign|measurement|merchant|advertiser|audience|catalog|conversion|publisher|location|profile|company|shop|ad ?(?:set|group)';
const labels = once(() => ({
  key: new RegExp(
    String.raw`(?:${OWNED_THING})s?[ _-]?(?:id|uuid|guid|uid|gid|ref|number|token|key)s?\b[^\w\n]{0,12}(?:is |\w{1,12}\W{1,4})?$`,
    'i',
  ),
  any: new RegExp(`${OWNED_THING}|id|ref`, 'i'),
  thing: new RegExp(String.raw`(?:^|[^a-z])(?:${OWNED_THING})s?\b(?: is)?[^\w\n]{1,8}$`, 'i'),
}));
const BARE_ID = /(?:^|[^a-z])(?:id|uuid|ref)\b[^\w\n]{1,8}$/i;
const DIGEST =
  /(?:sha\d*|md5|hash|digest|checksum|integrity|commit|rev|nonce|etag|trace|request|event|example|output)\w{0,4}\W{0,6}$|(?:@|(?<!subscriptions|tenants|accounts|zones)\/)$/i;
/** A platform gives its own rules, classes and roles ids that are the same for everyone, and that a command needs. */
const CONSTANT =
  /(?:rules?|class|interface|type|role ?(?:definition|template)|policy ?definition|sku|control|characteristic)[ _-]?(?:gu|uu)?ids?\W{0,6}$|\b(?:clsid|iid)\W{0,6}$/i;
const COMMIT_LENGTH = 40;

const isUuid = (token: string): boolean => token.length >= 36 && /^(?:\d{6}:)?[\da-f]{8}-/i.test(token);

const DATE_OR_CIPHER = /^(?:(?:19|20)\d\d-?[01]\d-?[0-3]\d(?:$|[T_-])|X?ChaCha|AES|ECDHE|TLS)/;

const isClassName = (token: string): boolean =>
  (token.match(/[A-Z][a-z]{3,}/g) ?? []).filter((word) => isKnownWord(word.toLowerCase())).length > 1;

const couldBeId = memoised((token): boolean => {
  if (!isOpaque(token)) return false;
  const isOther =
    !isUuid(token) && (DATE_OR_CIPHER.test(token) || token.split(/[-_]/).length > 4 || isClassName(token));
  return !isOther && !isSampleId(token);
});

const COUNTED = '01234567890123456789012345678909876543210987654321';

/** A long number may hold a counted stretch by chance. A sample is counted or repeated from end to end. */
function isPartlyCounted(token: string): boolean {
  const digits = /^(?:-100)?(\d{9,20})$/.exec(token)?.[1];
  return (
    digits !== undefined &&
    !COUNTED.includes(digits.slice(0, 8)) &&
    new Set(digits).size > 4 &&
    !/(\d)\1{3}/.test(digits)
  );
}

const LIST_GAP = /^[`"']?(?:, ?| \/ |,? (?:and|or) )[`"']?$/;

/** Outside prose, an id needs a label before it on its line. */
const couldHoldLabel = (text: string, path: string): boolean => isProseFile(path) || labels().any.test(text);

/** Ids that only the words beside them make recognisable. */
function labelledIds({ text, document }: Line): Match[] {
  const ids: Match[] = [];
  if (!couldHoldLabel(text, document.path)) return ids;
  let labelled: Match | undefined;
  for (const match of matchesOf(TOKEN, text)) {
    const token = match[0];
    const isShortWord = token.length < 16 && !/^-?[A-Z\d]+$/.test(token);
    if (isShortWord) continue;
    const before = textBefore(text, match.index, 48);
    const isKeyed = labels().key.test(before);
    const isNextInList =
      labelled && match.index - labelled.end < 9 && LIST_GAP.test(text.slice(labelled.end, match.index));
    // The words before it are quicker to judge than the token is.
    if (!isKeyed && !isNextInList && DIGEST.test(before)) continue;
    if (!couldBeId(token)) {
      if (isKeyed && isPartlyCounted(token))
        ids.push(idMatch(rangeOf(match), 'ambiguous', 'an id, by the words beside it', TELLING));
      continue;
    }
    const isProse = isProseFile(document.path);
    // In a manual, a quoted key is more often a sample payload than a setting.
    const isPayload = isProse && /"\w+":\s*"?$/.test(before);
    if (isNextInList || isKeyed) {
      labelled = idMatch(rangeOf(match), isPayload ? 'ambiguous' : 'likely', 'an id, by the words beside it');
      ids.push(labelled);
      continue;
    }
    const isNumber = /^-?\d+$/.test(token);
    const isNamed = labels().thing.test(before);
    const isSetApart = isUuid(token) || (before.endsWith('`') && token.length >= 20 && token.length !== COMMIT_LENGTH);
    if (!isNamed && !BARE_ID.test(before) && !(isProse && isSetApart && !isNumber)) continue;
    const isTelling = isNamed && !isPayload && (!isNumber || /page $/i.test(before));
    const isWhole = isUuid(token) || /^[\da-f]{32}$/.test(token);
    // A manual's samples stand in payloads, so a whole id in running text is as good as a named one.
    const isInText = isProse && isWhole && !isPayload;
    const isSpecific = (isInText || (isTelling && isWhole)) && !CONSTANT.test(before);
    const flags = isSpecific ? SPECIFIC : isTelling || isInText ? TELLING : undefined;
    ids.push(idMatch(rangeOf(match), 'ambiguous', "may be the id of something of the author's", flags));
  }
  return ids;
}

/** Most long words in code have no digit, and so are no id. */
const ID_LIKE = /\d[A-Za-z\d]{2}|[A-Za-z\d]{2}\d/;

/** Each is called only for a line that may hold what it looks for. */
const SHAPED: readonly [sign: RegExp, find: (line: Line) => Iterable<Match>][] = [
  [/\d{4}(?:\d{8}|-\d{4}-\d{4})/, accountNumbers],
  [/-[\da-f]{8}|-\d_|Z0|ocid1/, cloudResources],
  [/(?:[_-]|app|tbl|viw|fld|wx)[A-Za-z\d]{14}|[GMA]-[A-Z\d]{6}|[A-Z]\d{7}/, vendorIds],
  [/_[A-Za-z\d]{20}/, conversationIds],
  [/[CDGUTW][A-Z\d]{8}/, chatIds],
];

function shapedIds(line: Line): Match[] {
  const ids: Match[] = [];
  for (const { 0: sign, 1: find } of SHAPED) if (sign.test(line.text)) for (const id of find(line)) ids.push(id);
  return ids;
}

export const idRules: Rule[] = [
  {
    id: 'shaped-id',
    category: 'resource-id',
    description: 'An account, cloud resource or chat id, known by its shape.',
    cues: { marks: ['token'], words: ['gtm', 'ua', 'account'], wordsNeed: ['digit'], needs: ['digit'], sign: ID_LIKE },
    find: shapedIds,
  },
  {
    id: 'labelled-id',
    category: 'resource-id',
    description: 'The id of a page, database, project or the like, known by the words beside it.',
    cues: {
      needs: ['handWritten'],
      marks: ['token'],
      words: ['id', 'number'],
      wordsNeed: ['manyDigits'],
      sign: /\d|\b[a-z]{20}\b/,
    },
    find: labelledIds,
  },
];
