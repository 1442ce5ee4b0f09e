import { once } from '../../base/text.ts';
import { isDictionaryWord, isGivenName, isStockUser, isTechnicalWord } from '../lexicon.ts';
import { LATIN_LETTERS, OTHER_LETTERS, opensPath, stickyAt, tailAt } from '../path-syntax.ts';
import { type Certainty, FAINT, type Line, type Match, type Rule } from '../rule.ts';
import { isAnybody, isCoined, isKnownWord, matchesOf, partsOf, textBefore } from '../words.ts';
import { ownPluginIn, projectsIn } from './project-folders.ts';

const SEPARATOR = String.raw`(?:\\{1,4}/?|/)`;
const HOME_FOLDER = new RegExp(`(${SEPARATOR})(homes?|users|documents and settings|media|scratch)${SEPARATOR}`, 'gi');
const DRIVE = String.raw`(?<!\w)[A-Za-z](?::|%3A)|(?:/mnt|/cygdrive|/host_mnt)?/[a-z]`;
const WSL_SHARE = String.raw`(?:\\{2,4}|//)wsl(?:\$|\.localhost)(?:\\{1,2}|/)[\w.-]{1,30}`;
const MOUNT = String.raw`/System/Volumes/Data|/Volumes/[\w -]{1,30}|/(?:var/services|var|usr|export|nfs|net|data\d?|srv|mnt|run|shared?|cluster|gpfs|lustre|scratch|vol(?:ume)?\d|afs|local)(?:/[\w.-]{1,30})?`;
/** What may stand before the folder of homes. */
const HOME_PREFIX = new RegExp(`(?:${DRIVE}|${WSL_SHARE}|${MOUNT})$`);

/** A letter outside ASCII, as JSON, XML or a URL writes it. */
const ESCAPED_LETTER = String.raw`\\u(?!00[0-9ab]|20)[\da-f]{4}|&#(?:x[c-f][\da-f]|\d{3,5});|&[a-zA-Z](?:acute|grave|uml|tilde|circ|cedil|slash|ring);|%[C-E][\dA-F](?:%[89AB][\dA-F]){1,2}`;
const userPatterns = once(() => ({
  latin: new RegExp(String.raw`[${LATIN_LETTERS}\d_][${LATIN_LETTERS}\d._@-]{0,63}(?:~\d)?`, 'y'),
  other: new RegExp(String.raw`[${OTHER_LETTERS}][${OTHER_LETTERS}${LATIN_LETTERS}\d._-]{0,31}`, 'y'),
  escaped: new RegExp(String.raw`[\w.-]{0,30}(?:(?:${ESCAPED_LETTER})[\w.-]{0,30}){1,16}`, 'y'),
  more: new RegExp(String.raw`(?:(?: |\\ |%20)[${LATIN_LETTERS}${OTHER_LETTERS}.'-]{1,24}){1,2}(?=[\\/"'\x60]|$)`, 'y'),
}));

const isCapitalised = (word: string): boolean => word.charAt(0) !== word.charAt(0).toLowerCase();

/** The user's name as written. It goes on after a space only where that looks like a surname. */
function userAt(text: string, at: number, separator: string, isWindows: boolean): string {
  const { latin, other, escaped, more } = userPatterns();
  const withEscapes = separator === '\\' ? '' : stickyAt(escaped, text, at);
  const first = (withEscapes || stickyAt(latin, text, at) || stickyAt(other, text, at)).replace(/[._@-]+$/, '');
  const rest = first && stickyAt(more, text, at + first.length);
  if (!rest) return first;
  const isSpaceEscaped = !rest.startsWith(' ');
  const isFullName = (first + rest).split(' ').every(isCapitalised);
  const isClosed = /[\\/]/.test(text[at + first.length + rest.length] ?? '') && !/ (?:or|and|to)\b/.test(rest);
  return isSpaceEscaped || isFullName || (isWindows && isClosed) ? first + rest : first;
}

function readable(user: string): string {
  const character = (code: string, base: number): string => String.fromCharCode(Number.parseInt(code, base));
  return user
    .replaceAll('\\ ', ' ')
    .replace(/(?:%[\da-f]{2})+/gi, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString())
    .replace(/\\u(\w{4})|&#x(\w+);/g, (_, json, xml) => character(json ?? xml, 16))
    .replace(/&#(\d+);/g, (_, code) => character(code, 10))
    .replace(/&([a-z])\w+;/gi, '$1');
}

const HOME_CHILD =
  /^[\\/]+(?:\.[a-z]|Documents|Desktop|Downloads|Library|AppData|OneDrive|src|code|dev|git|repos|work|projects?|notes|bin|go)/i;
/** In capitals only: "Delete /home/name" is a sentence. */
const HTTP_METHOD = /\b(?:GET|POST|PUT|PATCH|DELETE)\s+$/;
const ROUTING = /(?:href|to|route|url|redirect|navigate|push|get|post)\s?[=(:]\s?["'`]?$/i;
const ID_OR_FILE = /^[\d-]+$|^.$|\.(?:html?|php|aspx?|[jt]sx?|vue|css|json|md|png|svg|py)$|^[\da-f-]{32,}$/i;
const NAMES_HOME = "names a user's home folder";

interface Home {
  start: number;
  /** The length up to the end of the user's name. */
  head: number;
  user: string;
  tail: string;
  before?: string;
  encoding?: 'plain' | 'url' | 'dashes';
}

function judgeUser({ user, tail, before = '', encoding = 'plain' }: Home): [Certainty, string] {
  const word = user.toLowerCase();
  const isLivedIn = HOME_CHILD.test(tail);
  if (isStockUser(word) || word === 'all users') return ['harmless', 'a stock user name'];
  if (/^\d{4,}$/.test(user) && isLivedIn) return ['sure', NAMES_HOME];
  if (isAnybody(user)) return [isGivenName(word) ? 'ambiguous' : 'harmless', 'a sample user name'];
  const isPlainWord =
    partsOf(user).every((part) => isDictionaryWord(part) || isTechnicalWord(part)) && !isGivenName(word);
  const isRoute = !isLivedIn && (HTTP_METHOD.test(before) || (isPlainWord && ROUTING.test(before)));
  if (isRoute || ID_OR_FILE.test(user)) return ['harmless', 'a route or file, not a home folder'];
  if (!isPlainWord || isLivedIn || (tail && encoding !== 'plain')) return ['sure', NAMES_HOME];
  return [tail ? 'likely' : 'ambiguous', "may name a user's home folder"];
}

function homeMatch(home: Home): Match {
  const { start, head, user, tail, encoding = 'plain' } = home;
  const [certainty, reason] = judgeUser(home);
  return {
    start,
    end: start + head + tail.length,
    shape: { kind: 'home-path', head, encoding },
    certainty,
    reason,
    value: `home of ${user}`,
    owner: user,
    // Somebody may really be called Alice, but only a real environment suggests it.
    flags: /^(?:alice|bob|eve|mallory)$/i.test(user) ? FAINT : undefined,
    teaches: certainty === 'sure' ? [{ name: user, of: user.includes(' ') ? 'person' : 'handle' }] : undefined,
  };
}

function isFolderOfHomes(folder: string, prefix: string, isWindows: boolean): boolean {
  if (isWindows) return !/^(?:media|scratch)$/i.test(folder);
  return /^(?:homes?|Users|media|scratch)$/.test(folder) || (folder === 'users' && prefix !== '');
}

export function* plainHomePaths({ text, document }: Line): Iterable<Match> {
  for (const match of matchesOf(HOME_FOLDER, text)) {
    const [whole, separator = '/', folder = ''] = match;
    const prefix = HOME_PREFIX.exec(textBefore(text, match.index, 64))?.[0] ?? '';
    const isWindows = /:$|%3A$|\/[a-z]$/.test(prefix);
    const start = match.index - prefix.length;
    if (!isFolderOfHomes(folder, prefix, isWindows) || !opensPath(text, start)) continue;
    const written = userAt(text, match.index + whole.length, separator, isWindows);
    const headEnd = match.index + whole.length + written.length;
    const opensTemplate = written.length < 5 && /[{<$*]/.test(text[headEnd] ?? '');
    if (!written || opensTemplate) continue;
    const [user, tail, head] = [readable(written), tailAt(text, headEnd, separator), headEnd - start];
    const encoding = written.includes('\\u') ? 'url' : 'plain';
    const home = homeMatch({ start, head, user, tail, encoding, before: textBefore(text, start, 16) });
    if (folder === 'media' || folder === 'scratch') {
      // Drives and scratch space are mounted under the user's name, but most paths under /media are a site's files.
      const isLogin = /^[a-z]+$/.test(user) && (!isKnownWord(user) || isGivenName(user)) && !isAnybody(user);
      if (!tail || !isLogin) continue;
      yield { ...home, shape: { kind: 'machine-path', head }, certainty: 'likely', teaches: [] };
    } else yield home;
    if (home.certainty === 'harmless') continue;
    // The disk's label comes first, and the user's own folders after it.
    const label = folder === 'media' ? (/^\/[^/]*/.exec(tail)?.[0].length ?? 0) : 0;
    const onDisk = label ? [...projectsIn(tail.slice(label), headEnd + label, true)] : [];
    yield* projectsIn(onDisk.length ? tail.slice(0, label) : tail, headEnd);
    yield* onDisk;
    yield* ownPluginIn(tail, headEnd, document);
  }
}

/** A slash as a URL, JSON or XML escapes it. */
const ESCAPED_SLASH = '(?:%2F|%5C|\\\\u002f|&#x2f;|&#47;)';
const escapedHome = once(
  () =>
    new RegExp(
      String.raw`(?:(?<![\w.])|(?<=%2F%2F|%3D|%20|%22))(?:[A-Z](?:%3A|:))?${ESCAPED_SLASH}(?:home|Users)${ESCAPED_SLASH}((?:[\w.-]|%20){1,64})((?:(?:${ESCAPED_SLASH}|%20)[\w.-]{0,100}){0,20})`,
      'gi',
    ),
);

function* escapedHomePaths({ text }: Line): Iterable<Match> {
  if (!/%2F|%5C|\\u002f|&#(?:x2f|47);/i.test(text)) return;
  for (const { 0: whole, 1: user = '', 2: tail = '', index } of matchesOf(escapedHome(), text)) {
    yield homeMatch({ start: index, head: whole.length - tail.length, user: readable(user), tail, encoding: 'url' });
  }
}

/** Agents name a project's folder after its path, with a dash for each separator. */
const DASH_ENCODED =
  /(?<![\w-])(?:[A-Za-z]--Users|(?:-mnt-[a-z])?-Users|-home)-([A-Za-z\d]{2,32})((?:-{1,2}[A-Za-z\d]{1,60}){0,24})/g;

function* dashedHomePaths({ text }: Line): Iterable<Match> {
  for (const { 0: whole, 1: first = '', 2: rest = '', index } of matchesOf(DASH_ENCODED, text)) {
    const before = textBefore(text, index, 12);
    const isProjectFolder = /projects[\\/]+$/.test(before) || whole.includes('Users');
    if (!isProjectFolder && (isKnownWord(first.toLowerCase()) || /[}\]$.]$/.test(before))) continue;
    // The dot of `jo.doe` became a dash too, so a surname looks like the first folder.
    const surname = (isGivenName(first.toLowerCase()) && /^-([a-z]+)/i.exec(rest)?.[1]) || '';
    const user = surname && !isKnownWord(surname.toLowerCase()) ? `${first}-${surname}` : first;
    const tail = rest.slice(user.length - first.length);
    const home = homeMatch({ start: index, head: whole.length - tail.length, user, tail, encoding: 'dashes' });
    yield home;
    if (home.certainty !== 'harmless') yield* projectsIn(tail.replaceAll('-', '/'), home.end - tail.length);
  }
}

const TILDE_HOME = /(?<![^\s"'`(=:])~([a-z][a-z\d._-]{2,31})(?=\/\.?[A-Za-z])/g;

/** `~name/src`. Bundlers write packages so too, and prose writes estimates. */
function* tildeHomePaths({ text, document }: Line): Iterable<Match> {
  for (const { 0: whole, 1: user = '', index } of matchesOf(TILDE_HOME, text)) {
    const tail = tailAt(text, index + whole.length, '/');
    const isLogin = isGivenName(user) || (isCoined(user) && HOME_CHILD.test(tail));
    if (isLogin && !/\.(?:s?css|less|[jt]sx?|vue)$/.test(document.path))
      yield homeMatch({ start: index, head: whole.length, user, tail });
  }
}

export const homePathRules: Rule[] = [
  {
    id: 'home-path',
    category: 'internal-path',
    description: "A path under a named user's home folder, on any system and in any escaping.",
    cues: {
      words: ['home', 'homes', 'users', 'documents and', 'media', 'scratch', 'fhome'],
      marks: ['tilde'],
      sign: /(?:homes?|users|settings|media|scratch)[\\/%&-]|~[a-z]/i,
    },
    *find(line) {
      yield* plainHomePaths(line);
      yield* escapedHomePaths(line);
      if (line.text.includes('-')) yield* dashedHomePaths(line);
      if (line.text.includes('~')) yield* tildeHomePaths(line);
    },
  },
];
