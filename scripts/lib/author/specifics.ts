// Finds what ties a skill to its owner: the scan's findings, and the settings that are no leak but are still theirs.
import { contains, groupBy, LineIndex, overlaps, type Range } from '../base/text.ts';
import { isDictionaryWord } from '../detect/lexicon.ts';
import type { Shape } from '../detect/rule.ts';
import { GUESSING_RULES } from '../identity/guesses.ts';
import { lineBefore } from '../rewrite/place.ts';
import { parseFrontmatter } from '../skill/frontmatter.ts';
import { isMarkdown } from '../skill/links.ts';
import { type Finding, isOpen } from '../triage/finding.ts';
import { codeIn } from './markdown.ts';
import { isInIdentifier, isInNotice, type Page, wholeWordFinder } from './result.ts';

/** For each kind: the question that it falls under, what to ask for, and what stands in for it in a description. */
export const KINDS = {
  channel: { group: 'delivery', what: 'A chat channel', phrase: 'your channel' },
  email: { group: 'delivery', what: 'An email address', phrase: 'your email address' },
  phone: { group: 'delivery', what: 'A phone number', phrase: 'your number' },
  person: { group: 'people', what: "A person's name", phrase: 'the user' },
  handle: { group: 'people', what: 'A user name or handle', phrase: 'your account' },
  organisation: { group: 'people', what: 'A company or team name', phrase: 'your organisation' },
  project: { group: 'people', what: 'A project or system name', phrase: 'your project' },
  address: { group: 'people', what: 'A street address', phrase: 'your address' },
  cron: { group: 'schedule', what: 'A schedule, as five cron fields', phrase: 'your schedule' },
  time: { group: 'schedule', what: 'A time, day or span of hours', phrase: 'your chosen time' },
  timezone: { group: 'schedule', what: 'A time zone, as Area/City', phrase: 'your time zone' },
  url: { group: 'sources', what: 'A web address, with its scheme', phrase: 'your site' },
  host: { group: 'sources', what: 'A host name or IP address', phrase: 'your host' },
  repository: { group: 'sources', what: 'A git repository', phrase: 'your repository' },
  path: { group: 'sources', what: 'A folder or file, by its full path', phrase: 'your folder' },
  source: { group: 'sources', what: 'The name of a data source', phrase: 'your data source' },
  bucket: { group: 'sources', what: 'A storage bucket', phrase: 'your bucket' },
  region: { group: 'sources', what: 'A cloud region', phrase: 'your region' },
  id: { group: 'sources', what: 'The id of an account or resource', phrase: 'your account' },
  topics: { group: 'topics', what: 'A list of topics or keywords', phrase: 'your topics' },
  value: { group: 'topics', what: 'A setting of your own', phrase: 'your setting' },
  credential: { group: 'credentials', what: 'A credential', phrase: 'your credential' },
} as const;
export type Kind = keyof typeof KINDS;

export interface Place extends Range {
  path: string;
}

export interface Specific {
  kind: Kind;
  /** As written. A credential's is never shown or stored. */
  text: string;
  /** What the text around it calls it: a variable's name, or the label before a colon. */
  label?: string;
  /** The scan knows only that no dictionary explains it. It may as well be a font or a country. */
  isGuess?: boolean;
  /** A path in which the skill deletes. */
  isEmptied?: boolean;
  /** A time at which the skill itself runs. */
  isSchedule?: boolean;
  /** The value that this id belongs to, as in `#builds (C123)`. */
  idOf?: Specific;
  /** The scan's verdict, where the scan found it. */
  verdict?: Finding['verdict'];
  places: Place[];
}

export const isGuess = ({ verdict, rule }: Finding): boolean => verdict === 'review' && GUESSING_RULES.has(rule);

interface Candidate extends Range {
  kind: Kind;
  isGuess?: boolean;
  verdict?: Finding['verdict'];
}

const KIND_BY_SHAPE: Partial<Record<Shape['kind'], Kind>> = {
  channel: 'channel',
  email: 'email',
  phone: 'phone',
  'street-address': 'address',
  url: 'url',
  'tenant-url': 'url',
  'git-remote': 'repository',
  host: 'host',
  'host-alias': 'host',
  ip: 'host',
  'home-path': 'path',
  'machine-path': 'path',
  bucket: 'bucket',
  region: 'region',
  id: 'id',
  secret: 'credential',
};

/** `added` holds the texts that the plan names, found or not. */
export function findSpecifics(pages: readonly Page[], skillName: string, added: readonly string[] = []): Specific[] {
  const folders = sharedFolders(pages, skillName);
  const found = new Map(pages.map((page) => [page, candidatesIn(page, skillName, folders)]));
  // A value that was recognised in one place is the same setting where nothing marks it.
  const spread = new Map<string, Kind>(added.map((text) => [text, 'value']));

  for (const [{ text }, candidates] of found) {
    for (const { kind, start, end, verdict } of candidates) {
      const value = text.slice(start, end);

      if (kind === 'channel' && /^#\w+[-_]\w/.test(value)) spread.set(value.slice(1), kind);
      const isTelling =
        kind === 'channel' ||
        (kind === 'handle' && !isDictionaryWord(value.toLowerCase())) ||
        (!verdict && kind !== 'time' && /[^a-z ]/.test(value) && value !== 'UTC');
      if (isTelling) spread.set(value, kind);
      else spread.delete(value);
    }
  }
  const findSpread = wholeWordFinder(spread.keys());

  const specifics = new Map<string, Specific>();
  for (const [page, candidates] of found) {
    const repeats = findSpread(page.text)
      .filter((match) => added.includes(match.text) || !isJoined(page.text, match))
      .map(({ start, end, text }): Candidate => ({ start, end, kind: spread.get(text) ?? 'value' }));
    let previous: { specific: Specific; end: number } | undefined;
    for (const { start, end, kind, verdict, isGuess } of settle([...candidates, ...repeats], page)) {
      const text = page.text.slice(start, end);
      const specific = specifics.get(text) ?? { kind, text, isGuess, places: [] };
      if (kind === 'credential') specific.kind = kind;
      if (specific.verdict !== 'mask') specific.verdict = verdict ?? specific.verdict;
      specific.label ??= labelBefore(page, start, kind);
      specific.isSchedule ||=
        kind === 'time' &&
        /\b(?:every|each|daily|weekly|cron|schedul|runs?\b|trigger)/i.test(lineBefore(page.text, end));
      specific.isEmptied ||= kind === 'path' && /\b(?:rm|rmtree|rmSync|delete)\b/i.test(lineBefore(page.text, start));
      const follows =
        previous && start - previous.end < 8 && /^[`*]* ?[(|=:][ `]*$/.test(page.text.slice(previous.end, start));
      if (kind === 'id' && follows && previous?.specific.kind !== 'id') specific.idOf ??= previous?.specific;
      previous = { specific, end };
      specific.places.push({ path: page.path, start, end });
      specifics.set(text, specific);
    }
  }
  // What is only in frontmatter gets no placeholder, so it comes last and leaves the plain keys to the others.
  const bodyOffsets = new Map(
    pages.map(({ path, text }) => [path, isMarkdown(path) ? parseFrontmatter(text).bodyOffset : 0]),
  );
  const isInBody = ({ places }: Specific): boolean =>
    places.some(({ path, start }) => start >= (bodyOffsets.get(path) ?? 0));
  return [...specifics.values()].sort((a, b) => Number(isInBody(b)) - Number(isInBody(a)));
}

function candidatesIn(page: Page, skillName: string, folders: readonly string[]): Candidate[] {
  const scanned = page.findings.filter(isOpen).flatMap((finding) => fromFinding(finding, page));
  return [...scanned, ...unscanned(page)].flatMap((candidate) => {
    const text = page.text.slice(candidate.start, candidate.end);
    const length =
      candidate.kind === 'path'
        ? ownPartOfPath(text, skillName, folders)
        : candidate.kind === 'url'
          ? ownPartOfUrl(text)
          : text.length;
    const rest = { start: candidate.start + length, end: candidate.end };
    const leaks = page.findings.some((finding) => isOpen(finding) && contains(rest, finding));
    return length === 0 ? [] : [leaks ? candidate : { ...candidate, end: rest.start }];
  });
}

function fromFinding(finding: Finding, { text }: Page): Candidate[] {
  const { shape, start, end, verdict } = finding;
  if (finding.frozen || (shape.kind === 'home-path' && shape.encoding !== 'plain')) return [];
  if (shape.kind !== 'name') {
    const kind = KIND_BY_SHAPE[shape.kind];
    const isBareHost = kind === 'url' && !text.slice(start, end).includes('/');
    return kind ? [{ start, end, verdict, kind: isBareHost ? 'host' : kind }] : [];
  }
  return isJoined(text, finding) ? [] : [{ start, end, verdict, kind: shape.of, isGuess: isGuess(finding) }];
}

/** A word in an identifier or a file's name must change together with what it names, which the cleaner sees to. */
function isJoined(text: string, range: Range): boolean {
  const joinsBefore = /[A-Za-z\d][-./]?[\p{L}\d]$/u.test(text.slice(Math.max(0, range.start - 2), range.start + 1));
  return joinsBefore || /^[-./]?[A-Za-z\d]/.test(text.slice(range.end, range.end + 2)) || isInIdentifier(text, range);
}

/** Drops what must stay, and of two that overlap keeps the longer. Whatever holds a leak or a credential is one. */
function settle(candidates: Candidate[], page: Page): Candidate[] {
  const kept = page.findings.filter((finding) => finding.verdict === 'keep' && finding.decided);
  const open = page.findings.filter((finding) => isOpen(finding) && !isGuess(finding));
  const taken = new Uint8Array(page.text.length);
  // The rows that an earlier run wrote hold defaults, which are no longer anyone's.
  for (const row of page.text.matchAll(/^\| `\{\{.*/gm)) taken.fill(1, row.index, row.index + row[0].length);
  const rankOf = ({ start, end, isGuess }: Candidate): number => (isGuess ? 0 : end - start);
  const settled: Candidate[] = [];
  for (const candidate of candidates.sort((a, b) => rankOf(b) - rankOf(a))) {
    const { start, end } = candidate;
    if (taken.subarray(start, end).includes(1) || isInNotice(page.text, start)) continue;
    if (!candidate.verdict && kept.some((finding) => overlaps(finding, candidate))) continue;
    taken.fill(1, start, end);
    const held = open.filter((finding) => overlaps(finding, candidate));
    const kind = held.some(({ category }) => category === 'secret') ? 'credential' : candidate.kind;
    const verdict =
      held.find((finding) => finding.verdict === 'mask')?.verdict ?? held[0]?.verdict ?? candidate.verdict;
    settled.push({ ...candidate, kind, verdict });
  }
  return settled.sort((a, b) => a.start - b.start);
}

const HOME = /^(?:~|\$HOME|\$\{HOME\}|\/root|\/(?:home|Users)\/[^/]+|[A-Z]:[\\/]+Users[\\/]+[^\\/]+)(?=[\\/]|$)/;
const STOCK_FOLDER = /^\/?(?:$|\.|(?:Desktop|Documents|Downloads|bin|tmp)\/?$|(?:Library|AppData)\b)/;

/** How much of a path is the owner's choice. None of it, when it is in the skill or the same on every machine. */
function ownPartOfPath(text: string, skillName: string, folders: readonly string[]): number {
  const home = HOME.exec(text)?.[0];
  if (home !== undefined && STOCK_FOLDER.test(text.slice(home.length).replace(/\\+/g, '/'))) return 0;
  if (`${text}/`.includes(`/skills/${skillName}/`) || /path\/to|\byour[-_]|\bmy[-_]/.test(text)) return 0;
  const folder = folders.find((shared) => `${text}/`.startsWith(`${shared}/`));
  if (folder) return folder.length;
  // The name of a file is part of the logic, and other lines may use it. Its folder is the choice.
  const fixed = fixedStart(text);
  const parent = fixed.replace(/\/[^/]{1,100}\.[a-z]{1,6}$/, '');
  return (STOCK_FOLDER.test(parent.slice(home?.length ?? 0)) ? fixed : parent).length;
}

/** Up to the segment that holds a variable, placeholder or glob, and without a closing slash. */
function fixedStart(text: string): string {
  const open = text.slice(2).search(/[$<{*%]|YYYY/);
  return (open < 0 ? text : text.slice(0, Math.max(0, text.lastIndexOf('/', open + 2)))).replace(/\/$/, '');
}

/** Folders that hold several of the skill's paths, outermost first, so that one answer serves them all. */
function sharedFolders(pages: readonly Page[], skillName: string): string[] {
  const paths = pages.flatMap((page) =>
    candidatesIn(page, skillName, []).flatMap(({ kind, start, end }) =>
      kind === 'path' ? [page.text.slice(start, end)] : [],
    ),
  );
  const projectOf = (file: string): string => {
    const home = HOME.exec(file)?.[0] ?? '';
    return home + file.slice(home.length).split('/').slice(0, 3).join('/');
  };
  const groups = [...groupBy(new Set(paths), projectOf)];
  return groups.filter(([, group]) => group.length > 1).map(([folder]) => folder);
}

/** The path of an API, or of a service on its own port, is part of the skill's logic; only the site is the owner's. */
function ownPartOfUrl(text: string): number {
  const origin =
    /^\w+:\/\/[^/?#]+(?=\/(?:api|rest|graphql|v\d|health\w*|metrics|status)\b)/.exec(text)?.[0] ??
    /^\w+:\/\/[^/?#]+:\d+(?=\/)/.exec(text)?.[0];
  const fixed = fixedStart(text);
  return (origin ?? (/\w\.\w/.test(fixed) ? fixed : text)).length;
}

const CRON_FIELD = '[\\d*][\\d*,/-]{0,40}';
const CRON = new RegExp(
  `(?<![\\w*/,-])(?<![\\d*] )${CRON_FIELD}(?: {1,4}${CRON_FIELD}){3} {1,4}(?:${CRON_FIELD}|[A-Za-z]{3}(?:[,-][A-Za-z]{3}){0,6})(?![\\w*/,-])`,
  'g',
);
const CLOCK = '(?:(?:[01]?\\d|2[0-3])[:h][0-5]\\d(?: ?[ap]\\.?m\\b)?|(?:1[0-2]|[1-9]) ?[ap]m)';
const DAY = '(?:(?:mon|tues|wednes|thurs|fri|satur|sun|week|work)days?)';
const TIME = new RegExp(
  `(?<![\\w:.+-])(?:(?:every|each) (?:(?:day|morning|evening|night) at )?)?(?:${DAY}(?:(?:,| and| to|[-–]) ?${DAY}){0,6},? (?:at )?)?${CLOCK}(?: ?[-–] ?${CLOCK})?(?![\\w:])`,
  'gi',
);
const RATIO = /^(?:9:16|9:21|16:10)$/;
const WEEKLY = /\b(?:[eE]very|[eE]ach) (?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day\b/g;
const ZONE =
  /\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|US)\/[A-Z][a-z][\w-]{1,30}(?:\/[A-Z]\w{1,30})?/g;
const ZONE_CODE =
  /(?<=(?:\d|\d ?[aApP][mM]|[tT]ime ?[zZ]one:?|TZ[=:]) ?[(`]?)(?:(?:UTC|GMT)(?:[+-]\d\d?(?::\d\d)?)?|[ECMP][SD]?T|[CEW]ES?T|A[ECW][SD]T|NZ[SD]T|[BIJK]ST|SGT|HKT|MSK|BRT|(?:Pacific|Eastern|Central|Mountain)(?: [tT]ime)?)\b/g;
const CHANNEL = /(?<![\w&/#[]|\]\()#(?![\da-f]{3,8}\b|\d)[a-z][a-z\d_-]{1,78}[a-z\d]\b/g;
const HOME_PATH = /(?<![\w/])(?:~|\$HOME|\$\{HOME\})\/[\p{L}\p{N}_./-]{0,300}[\p{L}\p{N}_]/gu;
const NAMED_SOURCE =
  /\b(?:table|dataset|database|spreadsheet|sheet|board|calendar|dashboard|workspace|vault|repo|repository|project|queue|label)(?: key| named| called)?:?\*{0,2} (?:`([^`\n{}<>$ ]{2,80})`|["“]([^"”\n{}<>$]{2,80})["”])/dgi;
const PROJECT_KEY =
  /(?<=\b(?:project|board|space)(?: key)?:? )(?!README|ID\b|API|URL|UI\b)[A-Z][A-Z\d]{1,9}\b(?![.-]\w)/g;
const FEED = /\bhttps?:\/\/[^\s<>"'`)\]]{3,300}[\w/]|(?<![\w/])r\/\w{3,21}\b/g;
const NOT_A_FEED = /example\.|\/docs?\b|\/\/(?:docs\.|localhost|127\.)/;
const TOPIC_WORDS = '(?:topics?|keywords|interests|watch ?list|tickers|focus areas|competitors|search terms)';
const TOPIC_LIST = new RegExp(
  `\\b${TOPIC_WORDS}(?: (?:of interest|to (?:track|watch|cover|follow)))?\\**(?::| are| include)\\** ([^\\s{<[][^\\r\\n]{1,300}?)(?=\\.?\\r?$|\\. )|` +
    '\\b(?:news|articles|papers|stories|posts|updates|headlines) (?:about|on|covering|mentioning) ((?:[^\\r\\n,.:;{<]{2,40}, ){0,12}[^\\r\\n,.:;{<]{2,40} (?:and|or) [^\\r\\n,.:;{<(]{2,40}?)(?=[,.:;]|\\r?$| (?:from|in|for|and) )',
  'dgim',
);
const TOPIC_BULLETS = new RegExp(
  `^(?:#{1,6} |\\*\\*)?(?:\\w{1,12} )?${TOPIC_WORDS}[\\w ]{0,20}[:*]{0,3}(?:\\r?\\n){1,2}[-*] ([^\\r\\n{]{2,80}(?:\\r?\\n[-*] [^\\r\\n{]{2,80}){0,40})(?=\\r?$)`,
  'dgim',
);
const SAMPLE = /(?:\be\.g\.|\bsuch as|\bfor example|\blike|\bexample:)[^.;)\n]{0,60}$/i;
const CHAT = /slack|channel|discord|teams|mattermost|\b(?:post|send|notify|alert|announce|ping|message)/i;
const SOURCE = /\b(?:(?<!open.)sources?(?! code)|feeds?|rss|subreddits?|scrape|monitor|watch)\b/i;

/** Schedules, topics and the like. Blocks of code are often message formats, so most kinds are not sought there. */
function unscanned({ path, text }: Page): Candidate[] {
  const lines = new LineIndex(text);
  const isProse = isMarkdown(path);
  const blocks = isProse ? codeIn(text).filter((code) => code.language !== undefined) : [];
  const isInProse = (range: Range): boolean => isProse && !blocks.some((block) => contains(block, range));
  const lineAround = ({ start, end }: Range): string => {
    const line = lines.rangeOf(lines.lineAt(start));
    return text.slice(Math.max(line.start, start - 200), Math.min(line.end, end + 200));
  };
  const headingOver = ({ start }: Range): string => {
    const near = text.slice(Math.max(0, start - 1500), start);
    return near.match(/^(?:#{1,6} .*|.{0,80}:)(?=\r?$)/gm)?.at(-1) ?? '';
  };
  const bodyOffset = isProse ? parseFrontmatter(text).bodyOffset : 0;

  const candidates: Candidate[] = [];
  const seek = (kind: Kind, pattern: RegExp, fits: (range: Range, value: string) => boolean = () => true): void => {
    for (const match of text.matchAll(pattern)) {
      const [start, end] = match.indices?.findLast(Boolean) ?? [match.index, match.index + match[0].length];
      const isSample = SAMPLE.test(text.slice(Math.max(0, start - 80), start));
      if (!isSample && fits({ start, end }, text.slice(start, end))) candidates.push({ kind, start, end });
    }
  };
  seek('cron', CRON, (_, value) => isCron(value));
  seek('timezone', ZONE);
  seek('timezone', ZONE_CODE, isInProse);
  seek(
    'time',
    TIME,
    (range, value) => isInProse(range) && !RATIO.test(value) && !/\d{4}-\d\d-\d\d/.test(lineAround(range)),
  );
  seek('time', WEEKLY, isInProse);
  seek('channel', CHANNEL, (range, value) => {
    const isQuoted = /["'`]/.test(text[range.start - 1] ?? '');
    const isChat = CHAT.test(lineAround(range)) || CHAT.test(headingOver(range));
    return isChat && (isQuoted || isInProse(range)) && !/^#(?:channel|your-|my-)/.test(value);
  });
  seek('path', HOME_PATH);
  seek(
    'source',
    NAMED_SOURCE,
    (range, value) => isInProse(range) && !/\.(?:md|json|ya?ml|py|sh|[jt]s)$|\/$|^[-.]/.test(value),
  );
  seek('source', PROJECT_KEY, (range) => isInProse(range) && /jira|ticket|issue|confluence/i.test(lineAround(range)));
  seek('url', FEED, (range, value) => {
    const isFeed = SOURCE.test(lineAround(range).replace(value, '')) || SOURCE.test(headingOver(range));
    return isInProse(range) && range.start >= bodyOffset && isFeed && !NOT_A_FEED.test(value);
  });
  seek('topics', TOPIC_LIST, (range, value) => isInProse(range) && /,| and | or /.test(value));
  seek('topics', TOPIC_BULLETS, isInProse);
  return candidates;
}

/** A row of numbers or a product is none, and the last field may be a day's name but no other word. */
function isCron(text: string): boolean {
  const isProduct = /^\d+ \* \d+ \* \d+$/.test(text);
  return /\d/.test(text) && / \*/.test(text) && !isProduct && /[\d*]$|\b(?:mon|tue|wed|thu|fri|sat|sun)$/i.test(text);
}

const LABEL =
  /^[\s>|*+-]{0,16}(?:(?:export|const|let|var|local|readonly) )?["'`*]{0,2}([A-Za-z][\w-]{1,30}(?: [A-Za-z]{1,15}){0,2})["'`*]{0,2} ?[:=|][\s*"'`]{0,6}$/;

const SAYS_NOTHING =
  /^(?:description|text|content|name|title|value|default|see|note|example|input|output|from|to|then)$/i;
/** Where there is no label, the words next to a value often say what it is: "user `U123`", "my manager Alice". */
const NEIGHBOURS: Partial<Record<Kind, RegExp>> = {
  id: /\b(?!(?:the|and|for|from|with|into|use|via|not|only)\b)([a-z][a-z-]{2,20}?)(?:[ -]?id)?(?: ==?|:)? ?[("'`]{0,2}$/i,
  person: /\b(manager|lead|mentee|mentor|reviewer|assistant|partner|owner)\b[,:]? \(?$/i,
  url: /\[([A-Za-z]{3,15}(?: [A-Za-z]{2,15})?)\]\($/,
};

function labelBefore({ text, findings }: Page, start: number, kind: Kind): string | undefined {
  if (kind === 'organisation' || kind === 'topics') return undefined;
  const before = lineBefore(text, start);
  const noun = NEIGHBOURS[kind]?.exec(before)?.[1];
  const label = LABEL.exec(before)?.[1] ?? noun;
  if (!label || SAYS_NOTHING.test(label)) return undefined;
  const at = start - before.length + before.lastIndexOf(label);
  const range = { start: at, end: at + label.length };
  if (findings.some((finding) => isOpen(finding) && overlaps(finding, range))) return undefined;
  return label === noun && kind !== 'person' ? `${noun} ${kind}` : label;
}
