import { isDictionaryWord, isStandardPrefix, isTechnicalWord } from '../lexicon.ts';
import { type Certainty, type Line, type Match, type Rule, SPECIFIC } from '../rule.ts';
import {
  coinedParts,
  groupRange,
  isOpaque,
  isPlaceholder,
  isProseFile,
  isSampleId,
  matchesOf,
  partsOf,
  rangeOf,
  textBefore,
} from '../words.ts';

const id = (range: { start: number; end: number }, certainty: Certainty, reason: string): Match => ({
  ...range,
  shape: { kind: 'id' },
  certainty,
  reason,
  recurs: true,
});

const ACCOUNT =
  /(?:arn:aws[\w-]{0,10}:[\w-]{1,30}:[\w-]{0,20}:|\baccount\w{0,8}(?: (?:id|number))?\W{1,8}|_account\w{0,4}\W{1,6})(\d{12}|\d{4}-\d{4}-\d{4})(?!\d)/gi;
const CLOUD_RESOURCE =
  /(?<![\w-])(?:i|vpc|subnet|sg|ami|vol|snap|eni|igw|nat|rtb|tgw|vpce|pcx|acl|lt|cr|fs|fsap|eipalloc)-(?:[\da-f]{17}|[\da-f]{8})(?![\w-])|\b[a-z]{2}-[a-z]+-\d_[A-Za-z\d]{9}\b|\bZ0[A-Z\d]{12,20}\b|\bocid1\.[a-z]{2,20}\.oc\d\.[a-z\d-]{0,20}\.[a-z\d]{30,80}/g;
const PREFIXED =
  /(?<![\w-])(?:(?:prj|team|dpl|acct|cus|price|prod|sub|org|asst|proj|vs|env|agent|trig|ou|oc|cli|user|usr|ws|srv|app)[_-][A-Za-z\d]{14,40}|(?:app|tbl|viw|fld)[A-Za-z\d]{14}|G-[A-Z\d]{10}|GTM-[A-Z\d]{6,8}|UA-\d{6,10}-\d{1,2}|(?:ca-)?pub-\d{16}|wx[\da-f]{16}|\d{10,13}-[a-z\d]{32}(?=\.apps))(?![\w-])/g;
const CHAT_ID = /(?<![\w/+=-])[CDGUTW](?:0[A-Z\d]{7,9}|[A-Z\d]{8,10})(?![\w+=-])/g;
const CHAT_WORD = /slack|channel|\bdm\b|self-dm|workspace|user|team|member|mention|<[@#]|#[a-z]/i;

function* shapedIds({ text }: Line): Iterable<Match> {
  for (const match of /\d{4}-?\d{4}/.test(text) ? matchesOf(ACCOUNT, text) : []) {
    if (!isSampleId(match[1] ?? '')) yield id(groupRange(match), 'sure', "a cloud account's number");
  }
  for (const match of matchesOf(CLOUD_RESOURCE, text)) {
    if (isSampleId(match[0]) || !/\d.*\d/.test(match[0]) || /0abc|a1b2/.test(match[0])) continue;
    // Machine images are mostly public.
    yield id(
      rangeOf(match),
      match[0].startsWith('ami') || match[0].length < 18 ? 'ambiguous' : 'likely',
      "a cloud resource's id",
    );
  }
  for (const match of matchesOf(PREFIXED, text)) {
    const body = match[0].replace(/^[A-Za-z]+[_-]/, '');
    if (isOpaque(body) && !isSampleId(body))
      yield { ...id(rangeOf(match), 'ambiguous', 'the id of an account or object at a vendor'), flags: SPECIFIC };
  }
  for (const match of matchesOf(CHAT_ID, text)) {
    const [value] = match;
    if (
      !/\d.*[A-Z]|[A-Z].*\d/.test(value.slice(2)) ||
      isSampleId(value) ||
      (/123|ABC/.test(value) && !isOpaque(value.replace(/123|ABC/g, '')))
    )
      continue;
    const isExplained = CHAT_WORD.test(text.slice(Math.max(0, match.index - 80), match.index + 40));
    if (value[1] === '0' || (isExplained && isOpaque(value))) {
      yield id(
        rangeOf(match),
        value[1] === '0' && isExplained ? 'sure' : 'likely',
        'the id of a chat channel, user or workspace',
      );
    }
  }
}

const TOKEN =
  /(?<![\w.+-])(?:(?:\d{6}:)?[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|-?\d{7,20}|(?=[\w-]{0,63}\d|[a-z]{20}\b)[A-Za-z\d][\w-]{9,63})(?![\w+=-]|\.\d)/gi;
const OWNED_THING =
  'database|db|page|folder|parent|doc|document|sheet|spreadsheet|calendar|board|list|workspace|space|team|tenant|subscription|account|org|organi[sz]ation|project|cloud|zone|channel|chat|guild|server|group|user|client|app|application|site|base|table|portal|property|pixel|distribution|installation|directory|drive|collection|data ?source|session|device|vault|assignee|label|state|dashboard|bot|open|customer';
const KEY_BEFORE = new RegExp(
  String.raw`(?:${OWNED_THING})s?[ _-]?(?:id|uuid|guid|uid|gid|ref|number|token|key)s?\b[^\w\n]{0,12}(?:is |\w{1,12}\W{1,4})?$`,
  'i',
);
const THING_BEFORE = new RegExp(String.raw`(?:^|[^a-z])(?:${OWNED_THING}|id|uuid|ref)\b[^\w\n]{1,8}$`, 'i');
const HASH_BEFORE =
  /(?:sha\d*|md5|hash|digest|checksum|integrity|commit|rev|nonce|etag|trace|request|event|example|output)\w{0,4}\W{0,6}$|[@/]$/i;

/** Ids that only the words beside them make recognisable. */
function* labelledIds({ text, document }: Line): Iterable<Match> {
  for (const match of matchesOf(TOKEN, text)) {
    const [value] = match;
    const isUuid = /^(?:\d{6}:)?[\da-f]{8}-/i.test(value) && value.length >= 36;
    const isNumber = /^-?\d+$/.test(value);
    if (
      !isOpaque(value) ||
      (!isUuid && value.split(/[-_]/).length > 4) ||
      (!isUuid && !isNumber && value.length < 16 && !/^[A-Z\d]+$/.test(value)) ||
      /^\d{4}-?\d\d-?\d\d(?:$|[T_-])/.test(value) ||
      isSampleId(value)
    )
      continue;
    const before = textBefore(text, match.index, 48);
    if (KEY_BEFORE.test(before)) {
      // A quoted key is more often a sample payload than a setting.
      const isPayload = /"\w+":\s*"?$/.test(before) && isProseFile(document.path);
      yield id(rangeOf(match), isPayload ? 'ambiguous' : 'likely', 'an id, by the words beside it');
    } else if (
      !HASH_BEFORE.test(before) &&
      (THING_BEFORE.test(before) ||
        (!isNumber &&
          isProseFile(document.path) &&
          (isUuid || before.endsWith('`')) &&
          value.length >= 20 &&
          value.length !== 40))
    ) {
      yield id(rangeOf(match), 'ambiguous', "may be the id of something of the author's");
    }
  }
}

const BUCKET =
  /\b(?:s3a?|gs|az|abfss?|oss|cos|r2):\/\/([a-z\d][a-z\d._-]{2,62})(?![\w${<])|arn:aws:s3:::([a-z\d][a-z\d.-]{2,62})|bucket(?:[ _-]?name)?["'*]{0,3}(?: ?[:=] ?| )[* ]{0,3}["'`]?([a-z\d][a-z\d.]{0,30}-[a-z\d.-]{2,60})(?![\w${<(])/gi;
const NAMED_RESOURCE =
  /(?:--|\b|_)(?:cluster|project|namespace|context|profile|function|service|stack|resource[ _-]?group|instance|workspace|org|organi[sz]ation|team|role|queue|topic|dataset|database|vault|repo|repository|tenant|app)(?:[ _-]?(?:names?|id|slug))?(?:\w{0,4}["'*]{0,3} ?(?::-|[:=|]) ?[* []{0,3}["'`]?| ["'`]|(?<=--[\w-]{3,24}) )([a-z][a-z\d]{0,30}(?:[-_][a-z\d]{1,30}){0,8})(?![\w${<(./@-])/gi;
const SLUG = /(?<![\w./${}@#-])[a-z][a-z\d]{0,24}(?:[-_][a-z\d]{1,24}){1,7}(?![\w(/${<]|\.\w|-[\w${<])/g;
const ENVIRONMENT = /^(?:prod|production|prd|staging|stg|stage|preprod|uat)$/;

const nameCertainty = (name: string): Certainty => (coinedParts(name).length ? 'likely' : 'ambiguous');

function* buckets({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(BUCKET, text)) {
    const group = match[1] ? 1 : match[2] ? 2 : 3;
    const name = (match[group] ?? '').replace(/[.-]+$/, '');
    if (isPlaceholder(name) || (/bucket|^path$/.test(name) && !coinedParts(name).length) || /^[A-Z_]+$/.test(name))
      continue;
    const { start } = groupRange(match, group);
    const teaches = coinedParts(name).map((part) => ({ name: part, of: 'project' as const }));
    yield {
      start,
      end: start + name.length,
      shape: { kind: 'bucket' },
      certainty: nameCertainty(name),
      reason: 'names a storage bucket',
      owner: name,
      recurs: name.includes('-'),
      teaches,
    };
  }
}

function resourceName(match: RegExpExecArray, name: string, certainty: Certainty, reason: string): Match {
  const start = match.index + match[0].lastIndexOf(name);
  return {
    start,
    end: start + name.length,
    shape: { kind: 'name', of: 'project' },
    certainty,
    reason,
    recurs: /[-_]/.test(name),
  };
}

function* namedResources({ text, document }: Line): Iterable<Match> {
  if (!/[:=|`]|--/.test(text)) return;
  for (const match of matchesOf(NAMED_RESOURCE, text)) {
    const name = match[1] ?? '';
    const isQuoted = /["'`]$|--|:-$/.test(match[0].slice(0, -name.length));
    // In source code a bare word after a key is a variable or a type.
    if (
      !isQuoted &&
      (!/\.(?:ya?ml|toml|ini|env\S*|sh|tfvars|md|mdc|txt)$/.test(document.path) || /[a-z][A-Z]/.test(name))
    )
      continue;
    if (isPlaceholder(name) || /^[A-Z_\d]+$/.test(name)) continue;
    const isNumbered = /^[a-z-]+-(?:\d{6}|[a-f\d]{5})$/.test(name) && /\d/.test(name) && !isSampleId(name);
    const isSlugSetting =
      /(?:org|project|team|workspace)\w{0,12}slug/i.test(match[0]) &&
      name.length > 2 &&
      !/^(?:string|str|slug|null)/.test(name);
    if (!coinedParts(name).length && !isNumbered && !isSlugSetting) continue;
    const isCloudProject = /project/i.test(match[0]) && name.includes('-');
    const teaches = coinedParts(name).map((part) => ({ name: part, of: 'project' as const }));
    yield {
      ...resourceName(
        match,
        name,
        isCloudProject || isSlugSetting ? 'likely' : 'ambiguous',
        "may name one of the author's projects, clusters or services",
      ),
      teaches,
      flags: isCloudProject ? SPECIFIC : undefined,
    };
  }
}

/** A name with an environment in it, such as `payments-prod-eu`, is a deployed thing. */
function* deployedNames({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(SLUG, text)) {
    const [name] = match;
    const parts = name.split(/[-_]/);
    if (!parts.some((part) => ENVIRONMENT.test(part)) || isPlaceholder(name)) continue;
    const isCoined = coinedParts(name).length > 0;
    const hasCode = parts.some((part) => /\d/.test(part) && !isTechnicalWord(part));
    if (
      !isCoined &&
      (name.includes('_') ||
        (parts.length < 3 && !hasCode) ||
        /^(?:non|pre|multi|to|is|in)$|ready|grade|like|only/.test(parts[0] ?? '') ||
        /-(?:to|ready|grade|like|only|and|in|for)\b/.test(name))
    )
      continue;
    if (!isCoined && !hasCode && /^(?:production|stage)$/.test(parts[0] ?? '')) continue;
    const isSpecific = parts.length > 2 && (isCoined || hasCode);
    yield {
      ...resourceName(
        match,
        name,
        isSpecific && isCoined ? 'likely' : 'ambiguous',
        'may name something that the author has deployed',
      ),
      flags: isSpecific ? SPECIFIC : undefined,
    };
  }
}

const CHANNEL =
  /(?<![\w&/#)\]}=$.]|\]\(|href=["']|\\)#([a-z][a-z\d]{0,30}(?:[-_][a-z\d]{1,30}){0,8})(?![\w(={[-]|\.\w| ?\{)/g;
const CHAT_CONTEXT =
  /slack|channel|discord|mattermost|\bpost(?:ed|s)? (?:\w+ ){0,3}(?:to|in)\b|\b(?:ask|announce|notify|escalate|ping|alert|message|report|share|thread)\w{0,3} (?:\w+ ){0,3}(?:in|to|on)\b|채널|チャンネル|频道/i;
const EVERY_TEAMS_CHANNEL =
  /^(?:general|random|announcements?|alerts?|incidents?|engineering|eng|dev|ops|devops|security|support|help|releases?|deploy(?:s|ments)?|team|channel|product|design|marketing|sales|on-?call|notifications|monitoring|standup|critical|warnings?|builds?|ci|project|platform|infra|x|name)$/;

function* channels({ text, document, start }: Line): Iterable<Match> {
  if (/\.(?:css|scss|less|svg|html?)$/.test(document.path)) return;
  for (const match of matchesOf(CHANNEL, text)) {
    const name = match[1] ?? '';
    if (
      /^(?:[\da-f]{3,8}|include|define|if|ifdef|ifndef|endif|else|pragma|region|endregion|import)$/.test(name) ||
      isPlaceholder(name)
    )
      continue;
    const at = start + match.index;
    const isChatLine = CHAT_CONTEXT.test(text.slice(Math.max(0, match.index - 120), match.index + 80));
    if (!isChatLine && !(name.includes('-') && CHAT_CONTEXT.test(document.text.slice(Math.max(0, at - 600), at + 200))))
      continue;
    const isStock = partsOf(name).every((part) => EVERY_TEAMS_CHANNEL.test(part));
    if (isStock && !/[-_]/.test(name)) continue;
    const certainty =
      !isStock && isChatLine && (coinedParts(name).length || name.split(/[-_]/).length > 1) ? 'likely' : 'ambiguous';
    yield {
      ...rangeOf(match),
      shape: { kind: 'channel' },
      certainty,
      reason: 'names a chat channel',
      owner: name,
      recurs: name.includes('-'),
      flags: !isStock && name.includes('-') ? SPECIFIC : undefined,
    };
  }
}

const TICKET = /(?<![\w.-])([A-Z][A-Z\d]{1,9})-([1-9]\d{0,5})(?![\w]|[.-]\d)/g;
const TRACKER_WORD =
  /jira|linear|ticket|issue|epic|story|bug|browse\/|\bfix(?:e[sd])?\b|\bclose[sd]\b|resolve[sd]|tracked|incident|todo|티켓|チケット|工单/i;
const SAMPLE_PREFIX =
  /^(?:PROJ|PROJECT|ABC|XYZ|FOO|JIRA|TICKET|ISSUE|TASK|BUG|KEY|TEAM|TEST|DEMO|ACME|EXAMPLE|STORY|EPIC|FEAT|ADR|REQ|FR|NFR|US|AC|TC|SKU|ORD|ORDER|INV|ID|PR|ERR|STEP|TOP|PHASE|TIER|LEVEL)\d*$/;

function* tickets({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(TICKET, text)) {
    const [, prefix = '', number = ''] = match;
    if (
      isStandardPrefix(prefix.toLowerCase()) ||
      SAMPLE_PREFIX.test(prefix) ||
      /\d\d|^[A-Z]\d$|^[A-Z]Z$/.test(prefix) ||
      (isTechnicalWord(prefix.toLowerCase()) && prefix.length > 3 && !isDictionaryWord(prefix.toLowerCase())) ||
      /^(?:1|12|42|123|1234|12345|456|789|567|5678|100|101|999|1000|9999)$/.test(number)
    )
      continue;
    const isTracked = TRACKER_WORD.test(text.slice(Math.max(0, match.index - 60), match.index + 50));
    if (!isTracked && number.length < 3) continue;
    yield {
      ...rangeOf(match),
      shape: { kind: 'ticket' },
      certainty: isTracked ? 'likely' : 'ambiguous',
      reason: "a ticket in the author's tracker",
      value: `${prefix} tickets`,
      flags: number.length > 3 ? SPECIFIC : undefined,
      teaches: isTracked ? [{ name: prefix, of: 'ticket-prefix' }] : undefined,
    };
  }
}

const COMMIT =
  /\b(?:commit(?:ted)?|sha|revert(?:ed)?|cherry-pick(?:ed)?|checkout|reset --hard|fixed in|introduced in|merged (?:in|as)|deployed)[ :`*(]{1,4}([\da-f]{7,40})(?![\w-])/gi;
const PULL_REQUEST = /\b(?:PR|MR|pull request)s? ?[#!](\d{2,6})\b/gi;
const BRANCH =
  /(?:\bbranch:? `|\bgit (?:checkout(?: -b)?|switch(?: -c)?|push(?: -u)? origin|merge|rebase) )([\w.-]{2,30}\/[\w./-]{3,80})/gi;

function* gitReferences({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(COMMIT, text)) {
    const hash = match[1] ?? '';
    if (/\d/.test(hash) && /[a-f]/.test(hash) && !isSampleId(hash))
      yield id(groupRange(match), 'ambiguous', "a commit in the author's history");
  }
  for (const match of matchesOf(PULL_REQUEST, text)) {
    if (!/^(?:42|123|1234|456|789|100|101)$/.test(match[1] ?? ''))
      yield {
        ...id(groupRange(match), 'ambiguous', "a pull request in the author's history"),
        recurs: false,
        value: 'pull requests',
      };
  }
  for (const match of matchesOf(BRANCH, text)) {
    const name = (match[1] ?? '').replace(/\.$/, '');
    if (coinedParts(name).length && !isPlaceholder(name))
      yield resourceName(match, name, 'ambiguous', "a branch in the author's repository");
  }
}

const rule = (name: string, description: string, cues: Rule['cues'], find: Rule['find']): Rule => ({
  id: name,
  category: 'resource-id',
  description,
  cues,
  find,
});

export const resourceRules: Rule[] = [
  rule(
    'shaped-id',
    'An account, cloud resource or chat id, known by its shape.',
    { marks: ['token'], words: ['gtm', 'ua', 'account'], wordsNeed: ['digit'] },
    shapedIds,
  ),
  rule(
    'labelled-id',
    'The id of a page, database, project or the like, known by the words beside it.',
    { marks: ['token'], words: ['id', 'number'], wordsNeed: ['many-digits'] },
    labelledIds,
  ),
  rule(
    'bucket',
    "A storage bucket's name.",
    { words: ['s3', 's3a', 'gs', 'az', 'abfs', 'abfss', 'oss', 'cos', 'r2', 'bucket'] },
    buckets,
  ),
  rule(
    'named-resource',
    'A made-up name for a project, cluster or service, after its key or flag.',
    {
      words:
        'cluster project namespace context profile function service stack resource instance workspace org organization organisation team role queue topic dataset database vault repo repository tenant app'.split(
          ' ',
        ),
    },
    namedResources,
  ),
  rule(
    'deployed-name',
    'A name that holds an environment, such as production.',
    { words: ['prod', 'production', 'prd', 'staging', 'stg', 'stage', 'preprod', 'uat'] },
    deployedNames,
  ),
  rule('chat-channel', "A chat channel's name.", { marks: ['hash'] }, channels),
  rule('ticket', "A ticket's key.", { marks: ['key'] }, tickets),
  {
    ...rule(
      'git-reference',
      'A commit, pull request or branch of a private history.',
      {
        words:
          'commit,committed,sha,revert,reverted,cherry,checkout,fixed in,introduced in,merged,deployed,pr,prs,mr,pull request,branch,git,reset'.split(
            ',',
          ),
        wordsNeed: ['digit', 'slash'],
      },
      gitReferences,
    ),
    category: 'git-ref',
  },
];
