import { isDictionaryWord, isGivenName, isStockUser, isTechnicalWord } from '../lexicon.ts';
import type { Certainty, Line, Match, Rule } from '../rule.ts';
import { coinedParts, isAnybody, isKnownWord, isPlaceholder, matchesOf, partsOf, textBefore } from '../words.ts';

const SEPARATOR = String.raw`(?:\\{1,4}/?|/)`;
const HOME_FOLDER = new RegExp(`(${SEPARATOR})(home|homes|users|documents and settings|media)${SEPARATOR}`, 'gi');
/** What may stand before the folder of homes: a drive, WSL, a volume, a mount. */
const HOME_PREFIX = new RegExp(
  String.raw`(?:(?<![\w])[A-Za-z](?::|%3A)|(?:/mnt|/cygdrive|/host_mnt)?/[a-z]|\\{2,4}wsl(?:\$|\.localhost)\\{1,2}[\w.-]{1,30}|//wsl(?:\$|\.localhost)/[\w.-]{1,30}` +
    String.raw`|/System/Volumes/Data|/Volumes/[\w -]{1,30}|/(?:var/services|var|usr|export|nfs|net|data\d?|srv|mnt|run|share|shared|cluster|gpfs|lustre|scratch|volume\d|afs|local)(?:/[\w.-]{1,30})?)$`,
);
const LATIN_USER = /[\p{Script=Latin}\d_][\p{Script=Latin}\p{M}\d._@-]{0,63}/uy;
const OTHER_USER = /[\p{L}\p{M}\d._-]{1,32}/uy;
const MORE_NAME = /(?:(?: |\\ |%20)[\p{L}\p{M}.'-]{1,24}){1,2}(?=[\\/"'`]|$)/uy;
const HOME_CHILD =
  /^[\\/]+(?:\.[a-z]|Documents|Desktop|Downloads|Library|AppData|OneDrive|src|code|dev|git|repos|work|projects?|notes|bin|go)/i;
const ROUTE =
  /(?:\b(?:GET|POST|PUT|PATCH|DELETE)\s+|(?:href|to|route|url|redirect|navigate|push|get|post)\s?[=(:]\s?["'`]?)$/i;

const SEGMENT_CHARACTER = String.raw`[\p{L}\p{M}\p{N}_.@+~%#=-]`;
/** A segment may hold spaces where a separator follows soon: `Application Support/`. */
const segment = (separator: string): string =>
  String.raw`(?:${SEGMENT_CHARACTER}{1,60}(?: (?:- )?[\p{Lu}\d]${SEGMENT_CHARACTER}{0,30}){1,3}(?=${separator})|(?:${SEGMENT_CHARACTER}|\\ ){1,200})`;
const tailPattern = (separator: string): RegExp => new RegExp(`(?:${separator}${segment(separator)}){0,30}`, 'uy');
const TAILS: Record<string, RegExp> = {
  '/': tailPattern('/'),
  '\\/': tailPattern(String.raw`\\/`),
  '\\': tailPattern(String.raw`[\\/]`),
  '\\\\': tailPattern(String.raw`(?:\\\\|/)`),
  '\\\\\\\\': tailPattern(String.raw`\\\\\\\\`),
};

function stickyAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? '';
}

const tailAt = (text: string, at: number, separator: string): string =>
  stickyAt(TAILS[separator] ?? (TAILS['/'] as RegExp), text, at).replace(/(?<![\\/.])\.$|[#=]$/, '');

/** A path starts here unless it continues a URL, a relative path or a word. */
function opensPath(text: string, at: number): boolean {
  const before = textBefore(text, at, 24);
  if (
    /(?:\\[nrt]|(?:^|\s)-[a-zA-Z]|:[-=]|\/@fs|:\/\/file|file:\/\/localhost|(?:\.\.\/){2}\.\.|%20|\[[\d;]*m|(?:^|\s)[-+@]|["'(=:][-+@])$/.test(
      before,
    )
  ) {
    return !/["'(=:]@$|\s@$/.test(before) || /-d @$/.test(before);
  }
  return !/[\w.~)}\]$%@*-]$|[\w.]\/$|\w>$(?<!<\w{1,12}>)|https?:\/$/.test(before);
}

function userAt(text: string, at: number, mayHaveSpaces: boolean): string {
  const first = (stickyAt(LATIN_USER, text, at) || stickyAt(OTHER_USER, text, at)).replace(/[._@-]+$/, '');
  const more = first && stickyAt(MORE_NAME, text, at + first.length);
  if (!more) return first;
  const isClosed = /[\\/]/.test(text[at + first.length + more.length] ?? '');
  const isCapitalised = /^(?:(?: |\\ |%20)\p{Lu}[^ \\%]*)+$/u.test(more);
  const isEscaped = !more.startsWith(' ');
  return isEscaped ||
    (isCapitalised && /^\p{Lu}/u.test(first)) ||
    (mayHaveSpaces && isClosed && !/ (?:or|and|to) /.test(`${more} `))
    ? first + more
    : first;
}

const readable = (user: string): string => user.replace(/\\ |%20/g, ' ');

function judgeUser(user: string, tail: string, before: string): [Certainty, string] {
  const word = user.toLowerCase();
  if (isStockUser(word)) return ['harmless', 'a stock user name'];
  if (/^\d{4,}$/.test(user) && HOME_CHILD.test(tail)) return ['sure', "names a user's home folder"];
  if (isAnybody(user)) return [isGivenName(word) ? 'ambiguous' : 'harmless', 'a sample user name'];
  if (
    /^[\d-]+$|^.$|\.(?:html?|php|aspx?|[jt]sx?|vue|css|json|md|png|svg|py)$|^[\da-f-]{32,}$/i.test(user) ||
    ROUTE.test(before)
  ) {
    return ['harmless', 'a route or file, not a home folder'];
  }
  const isPlainWord =
    partsOf(user).every((part) => isDictionaryWord(part) || isTechnicalWord(part)) && !isGivenName(word);
  if (isPlainWord && !HOME_CHILD.test(tail)) return [tail ? 'likely' : 'ambiguous', "may name a user's home folder"];
  return ['sure', "names a user's home folder"];
}

function homeMatch(
  start: number,
  head: number,
  user: string,
  tail: string,
  before: string,
  encoding: 'plain' | 'url' | 'dashes',
): Match {
  const [certainty, reason] = judgeUser(user, tail, before);
  return {
    start,
    end: start + head + tail.length,
    shape: { kind: 'home-path', head, encoding },
    certainty,
    reason,
    value: `home of ${user}`,
    owner: user,
    teaches: certainty === 'sure' ? [{ name: user, of: user.includes(' ') ? 'person' : 'handle' }] : undefined,
  };
}

function* homePaths({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(HOME_FOLDER, text)) {
    const [, separator = '/', folder = ''] = match;
    const prefix = HOME_PREFIX.exec(textBefore(text, match.index, 64))?.[0] ?? '';
    const isWindows = /:$|%3A$|\/[a-z]$/.test(prefix);
    const isMedia = folder === 'media';
    if (!isWindows && !/^(?:homes?|Users|media)$/.test(folder) && !(folder === 'users' && prefix)) continue;
    if (isWindows && isMedia) continue;
    const start = match.index - prefix.length;
    if (!opensPath(text, start)) continue;
    const userStart = match.index + match[0].length;
    const user = userAt(text, userStart, isWindows);
    if (!user || (/[{<$*]/.test(text[userStart + user.length] ?? '') && user.length < 5)) continue;
    const headEnd = userStart + user.length;
    const tail = tailAt(text, headEnd, separator);
    // Removable drives are mounted under the user's name, but most paths under /media are a site's files.
    if (isMedia && (!tail || isKnownWord(user.toLowerCase()) || !/^[a-z]+$/.test(user))) continue;
    const home = homeMatch(start, headEnd - start, readable(user), tail, textBefore(text, start, 16), 'plain');
    yield isMedia
      ? { ...home, shape: { kind: 'machine-path', head: headEnd - start }, certainty: 'likely', teaches: [] }
      : home;
    if (home.certainty !== 'harmless') yield* projectsIn(tail, headEnd);
  }
}

const URL_ENCODED =
  /(?<![\w.]|%2F[\w.-]{1,30})(?:[A-Z](?:%3A|:))?%(?:2F|5C)(?:home|Users)%(?:2F|5C)((?:[\w.-]|%20){1,64})((?:%(?:2F|5C|20)[\w.-]{0,100}){0,20})|(?<=%3A%2F%2F|%3D|%20|%22)%2F(?:home|Users)%2F([\w.-]{1,64})((?:%2F[\w.-]{0,100}){0,20})/gi;
const DASH_ENCODED =
  /(?<![\w-])(?:[A-Za-z]--Users|(?:-mnt-[a-z])?-Users|-home)-([A-Za-z\d]{2,32})((?:-{1,2}[A-Za-z\d]{1,60}){0,24})/g;

function* encodedHomePaths({ text }: Line): Iterable<Match> {
  if (text.includes('%')) {
    for (const match of matchesOf(URL_ENCODED, text)) {
      const tail = match[2] ?? match[4] ?? '';
      const home = homeMatch(
        match.index,
        match[0].length - tail.length,
        readable(match[1] ?? match[3] ?? ''),
        tail,
        '',
        'url',
      );
      yield home.certainty === 'likely' ? { ...home, certainty: 'sure' } : home;
    }
  }
  for (const match of matchesOf(DASH_ENCODED, text)) {
    const [whole, first = '', rest = ''] = match;
    const before = textBefore(text, match.index, 12);
    const isProjectFolder = /projects[\\/]+$/.test(before) || whole.includes('Users');
    if (!isProjectFolder && (isKnownWord(first.toLowerCase()) || /[}\]$.]$/.test(before))) continue;
    // The dot of `jo.doe` became a dash too, so a surname looks like the first folder.
    const surname = (isGivenName(first.toLowerCase()) && /^-([a-z]+)/i.exec(rest)?.[1]) || '';
    const user = surname && !isKnownWord(surname.toLowerCase()) ? `${first}-${surname}` : first;
    const tail = rest.slice(user.length - first.length);
    const home = homeMatch(match.index, whole.length - tail.length, user, tail, '', 'dashes');
    yield home.certainty === 'likely' ? { ...home, certainty: 'sure' } : home;
    if (home.certainty !== 'harmless') yield* projectsIn(tail.replaceAll('-', '/'), home.end - tail.length);
  }
}

const CONTAINER =
  /^(?:src|source|sources|code|coding|dev|develop|development|git|ghq|github|gitlab|repos?|repositories|projects?|work|workspaces?|clients?|customers|sites|\w+\.com|Documents|Desktop|\w*Projects)$/i;
const GENERIC_FOLDER =
  /^(?:apps?|projects?|repos?|src|code|work|infra\w*|notes|docs|documents|data|logs?|te?mp|tests?|scripts|tools|skills?|dotfiles|configs?|site|website|blog|api|web|backend|frontend|server|client|services?|lib|bin|build|dist|personal|private|public|archive|backups?|output|reports?|files?|main|new|old|other|path|to|folder|dir|directory|screenshots?|[a-z])$/i;

/** The folder that names a project or client: the one after `src` or `clients`, or any with a made-up name. */
function* projectsIn(tail: string, offset: number, isPortable = false): Iterable<Match> {
  let previous = '';
  for (const match of matchesOf(/[^\\/]+/g, tail).slice(0, 5)) {
    const [name] = match;
    if (/^\.|^(?:Library|AppData|Applications|node_modules|go|snap)$|conda/.test(name)) return;
    const isFile = /\.\w{1,5}$/.test(name);
    const isContained = CONTAINER.test(previous);
    const isTop = previous === '';
    previous = name;
    if (isFile || CONTAINER.test(name) || GENERIC_FOLDER.test(name) || isPlaceholder(name)) continue;
    const coined = coinedParts(name);
    const isOwnLayout =
      isPortable &&
      tail.split(/[\\/]+/).length > 3 &&
      !/^(?:Downloads|Pictures|Music|Movies|Videos|Dropbox|OneDrive)/.test(name);
    if (!isContained && !(isTop && (coined.length || isOwnLayout))) continue;
    if (isTechnicalWord(name.toLowerCase()) || partsOf(name).every((part) => GENERIC_FOLDER.test(part))) continue;
    const start = offset + match.index;
    yield {
      start,
      end: start + name.length,
      category: 'org-name',
      shape: { kind: 'name', of: 'project' },
      certainty: coined.length ? 'likely' : 'ambiguous',
      reason: 'may name a project or client, in a path under a home folder',
      teaches: coined.map((part) => ({ name: part, of: 'project' })),
    };
    return;
  }
}

const PORTABLE_HOME = /(?<![\w/.])(?:~|\$HOME|\$\{HOME\}|%USERPROFILE%|\$env:USERPROFILE|\/root)(?=([\\/]))/g;

function* projectsUnderHome({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(PORTABLE_HOME, text)) {
    const end = match.index + match[0].length;
    yield* projectsIn(tailAt(text, end, match[1] ?? '/'), end, true);
  }
}

const WORDS = String.raw`${SEGMENT_CHARACTER}{1,60}(?:(?: ${SEGMENT_CHARACTER}{1,20}){1,2}(?=[\\/]))?`;
const MOUNTED = new RegExp(
  String.raw`(?<![\w\\])(\\\\(?:\\\\)?)([A-Za-z][\w.-]{2,60})\\{1,2}[A-Za-z][\w$-]{1,40}` +
    String.raw`|(?<![\w%\\/])([A-Z]):(\\{1,2}|/(?!/))(${WORDS})` +
    String.raw`|/(Volumes|mnt/[d-z]|mnt|volume\d|nfs|gpfs|lustre|scratch|srv|opt|data|share|(?:private/)?var/folders/\w\w|[d-h])/(${WORDS})`,
  'gu',
);
const STOCK_FOLDER =
  /^(?:Program|Windows|Users|Documents|Temp|tmp|path|tools|Python|Ruby|Go$|msys|cygwin|inetpub|xampp|Macintosh|System|Library|homebrew|user-data|skills|outputs?|data$|wsl|hostedtoolcache|[a-z]$)/i;

function* machinePaths({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(MOUNTED, text)) {
    const [whole, slashes, server, drive, driveSeparator, mount, mounted] = match;
    const name = (server ?? match[5] ?? mounted ?? '').replace(/\.$/, '');
    // A folder really called "my tools" is common; a sample is written without the space.
    const isSample = isPlaceholder(name) && !/^my /i.test(name);
    const isDoubled = /(?:^|[("' ])\/$/.test(textBefore(text, match.index, 2));
    if (STOCK_FOLDER.test(name) || isSample || (mount && !isDoubled && !opensPath(text, match.index))) continue;
    const certainty = mountCertainty(name, { server, drive, mount }, whole);
    if (!certainty) continue;
    const headEnd = match.index + whole.replace(/\.$/, '').length;
    const separator = slashes ? '\\'.repeat(slashes.length / 2) : (driveSeparator ?? '/');
    const tail = tailAt(text, headEnd, separator);
    if (mount?.length === 1 && !tail) continue;
    yield {
      start: match.index,
      end: headEnd + tail.length,
      shape: { kind: 'machine-path', head: headEnd - match.index },
      certainty,
      reason: server ? 'names a file server' : "names a drive, volume or folder of the author's machine",
      value: `${server ? 'share' : 'folder'} ${name}`,
      owner: name + tail,
      teaches: server ? coinedParts(server).map((part) => ({ name: part, of: 'project' })) : undefined,
    };
  }
}

function mountCertainty(
  name: string,
  { server, drive, mount }: Record<string, string | undefined>,
  whole: string,
): Certainty | undefined {
  const isCoined = coinedParts(name).length > 0;
  if (server) {
    // Escapes such as `\\n\\t` and `\\begin\\end` have the same shape.
    if (/^(?:u[\da-f]{4}|x[\da-f]{2}|[nrtbdsw][A-Z\d-].*|server|host|localhost|computer|machine)$/.test(server))
      return undefined;
    return /[\d.-]|nas|srv|fs|file/i.test(server) && !/\\[nrt]\w*$/.test(whole) ? 'likely' : 'latent';
  }
  if (drive) return /^[nrt]\b/.test(name) ? undefined : drive !== 'C' || isCoined ? 'likely' : 'ambiguous';
  if (mount?.includes('folders')) return name.length > 20 ? 'sure' : undefined;
  if (/^(?:Volumes|mnt\/.|volume\d|gpfs|lustre)$/.test(mount ?? '')) return 'likely';
  if (/^(?:mnt|nfs|scratch|share)$/.test(mount ?? ''))
    return isCoined || /nas|tank|pool|raid/i.test(name) ? 'likely' : 'ambiguous';
  if (mount?.length === 1 && name.includes(' ')) return 'likely';
  return isCoined ? 'ambiguous' : 'latent';
}

export const pathRules: Rule[] = [
  {
    id: 'home-path',
    category: 'internal-path',
    description: "A path under a named user's home folder, on any system and in any escaping.",
    cues: { words: ['home', 'homes', 'users', 'documents and', 'media'] },
    find: (line) => [...homePaths(line), ...encodedHomePaths(line)],
  },
  {
    id: 'project-in-path',
    category: 'org-name',
    description: "A project's or client's name in a path under the home folder.",
    cues: { words: ['home', 'userprofile', 'root'], wordsNeed: ['slash'], marks: ['tilde'] },
    find: projectsUnderHome,
  },
  {
    id: 'machine-path',
    category: 'internal-path',
    description: 'A path on a network share, a mounted volume or a drive of one machine.',
    cues: {
      words: 'volumes volume mnt nfs gpfs lustre scratch srv opt folders share data d e f g h'.split(' '),
      wordsNeed: ['slash'],
      marks: ['drive'],
    },
    find: machinePaths,
  },
];
