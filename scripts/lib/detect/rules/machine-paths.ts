import { once } from '../../base/text.ts';
import { TELLING } from '../flags.ts';
import { opensPath, SEGMENT_CHARACTER, tailAt } from '../path-syntax.ts';
import type { Certainty, Line, Match, Rule } from '../rule.ts';
import { coinedParts, isPlaceholder, matchesOf, textBefore } from '../words.ts';
import { holdsProjects, projectsIn } from './project-folders.ts';

const FOLDER = String.raw`${SEGMENT_CHARACTER}{1,60}(?:(?: ${SEGMENT_CHARACTER}{1,20}){1,2}(?=[\\/]))?`;
const STOCK_FOLDER =
  /^(?:Program|Windows|Users|Documents|Temp|tmp|path|tools|Python|Ruby|Go$|msys|cygwin|inetpub|xampp|Macintosh|System|Library|homebrew|user-data|skills|outputs?|data$|homes?$|html$|wsl|hostedtoolcache|\.|[a-z]$)/i;
/** Usage examples write to these, on whatever drive. */
const ANYBODYS_FOLDER = /^(?:in|out|input|build|dist|logs?|exports?|reports?|results?|files|docs|downloads|backups?)$/i;

/** Google Drive gives these names to everybody's folders. */
const SYNCED_ROOT = /^(?:My Drive|Shared drives|Google ?Drive)$/;

const isCoined = (name: string): boolean => coinedParts(name).length > 0;
/** A folder really called "my tools" is common; a sample is written without the space. */
const isSample = (name: string): boolean => isPlaceholder(name) && !/^my /i.test(name) && !holdsProjects(name);

interface Located {
  start: number;
  /** Where the first folder's name ends. */
  headEnd: number;
  name: string;
  separator: string;
}

function machinePath(text: string, located: Located, certaintyOf: (name: string) => Certainty): Match[] {
  const { start, headEnd, name, separator } = located;
  if (STOCK_FOLDER.test(name) || isSample(name)) return [];
  const tail = tailAt(text, headEnd, separator);
  // In `D:\work\name`, it is the second folder that tells.
  const inner = holdsProjects(name) || SYNCED_ROOT.test(name) ? /^[\\/]+([^\\/]+)/.exec(tail) : null;
  if (inner) {
    const project = inner[1] ?? '';
    const paths = machinePath(text, { ...located, headEnd: headEnd + inner[0].length, name: project }, certaintyOf);
    // A project's folder is often named like its site and its pages' titles, so its name is looked for too.
    const folders = paths.length
      ? projectsIn(`${separator}${name}${inner[0]}`, headEnd - name.length - separator.length)
      : [];
    return [...paths, ...Array.from(folders, (folder) => ({ ...folder, certainty: certaintyOf(project) }))];
  }
  if (SYNCED_ROOT.test(name) || (isPlaceholder(name) && holdsProjects(name))) return [];
  return [
    {
      start,
      end: headEnd + tail.length,
      shape: { kind: 'machine-path', head: headEnd - start },
      certainty: certaintyOf(name),
      reason: "names a drive, volume or folder of the author's machine",
      value: `folder ${name}`,
      owner: name + tail,
      flags: isCoined(name) ? TELLING : undefined,
    },
  ];
}

function locate(match: RegExpExecArray, written: string, separator: string): Located {
  const name = written.replace(/\.$/, '');
  return { start: match.index, headEnd: match.index + match[0].length - written.length + name.length, name, separator };
}

const onDrive = once(() => new RegExp(String.raw`(?<![\w%\\/])([A-Z]):(\\{1,2}|/(?!/))(${FOLDER})`, 'g'));

function* drivePaths({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(onDrive(), text)) {
    const [, drive, separator = '/', folder = ''] = match;
    const isEscape = (separator === '\\' ? /^[nrt](?:\b|[A-Z]|\d{2})/ : /^[nrt]\b/).test(folder);
    if (isEscape) continue;
    const certaintyOf = (name: string): Certainty =>
      (drive !== 'C' && !ANYBODYS_FOLDER.test(name)) || isCoined(name) ? 'likely' : 'ambiguous';
    yield* machinePath(text, locate(match, folder, separator), certaintyOf);
  }
}

/** Disks of one machine: macOS volumes, Windows drives under WSL, NAS volumes, a cluster's file systems. */
const VOLUME = String.raw`Volumes|mnt/[c-z]|vol(?:ume)?\d{1,2}|mnt/(?:user|disks?\d?|cache)|share/\w{1,12}_DATA|media/psf|gpfs|lustre`;
const MOUNT_POINT = 'mnt|nfs|scratch|share';
/** Any program may be installed under these. */
const SHARED_FOLDER = String.raw`srv|opt|data\d?|var/www`;
const TEMPORARY = String.raw`(?:private/)?var/folders/\w\w`;
const MOUNTED = new RegExp(`/(?:(${VOLUME})|(${MOUNT_POINT})|${SHARED_FOLDER}|(${TEMPORARY})|([c-h]))/`, 'g');
const folderAt = once(() => new RegExp(FOLDER, 'y'));

function mountCertainty([, volume, mountPoint, temporary, driveLetter]: RegExpExecArray, name: string): Certainty {
  // The random name of a macOS temporary folder is one user's on one machine.
  if (temporary) return name.length > 20 ? 'sure' : 'latent';
  if (volume) return 'likely';
  if (mountPoint) return isCoined(name) || /nas|tank|pool|raid/i.test(name) ? 'likely' : 'ambiguous';
  if (driveLetter && name.includes(' ')) return 'likely';
  return isCoined(name) ? 'ambiguous' : 'latent';
}

/** The machine in `host:/volume`, and the doubled slash of a permission rule, both leave the path absolute. */
const opensMount = (text: string, at: number): boolean =>
  opensPath(text, at) || /(?:^|[("' ])\/$/.test(textBefore(text, at, 2));

/** Only a mount's own name is replaced, so a made-up name under it needs a finding of its own. */
function folderInMount(text: string, { shape, start, end }: Match, headEnd: number): Match[] {
  const name = /^\/([^/]+)/.exec(text.slice(headEnd, end))?.[1];
  const isInHead = shape.kind === 'machine-path' && start + shape.head > headEnd;
  if (!name || isInHead || !isCoined(name) || name.includes('.')) return [];
  const range = { start: headEnd + 1, end: headEnd + 1 + name.length };
  const reason = "may name a project or a person, as a folder on the author's volume";
  return [{ ...range, category: 'org-name', shape: { kind: 'name', of: 'project' }, certainty: 'likely', reason }];
}

function* mountedPaths({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(MOUNTED, text)) {
    if (!opensMount(text, match.index)) continue;
    const folderStart = match.index + match[0].length;
    folderAt().lastIndex = folderStart;
    const name = folderAt().exec(text)?.[0].replace(/\.$/, '');
    const headEnd = folderStart + (name?.length ?? 0);
    const isLoneLetter = match[4] !== undefined && text[headEnd] !== '/';
    if (!name || isLoneLetter) continue;
    const located = { start: match.index, headEnd, name, separator: '/' };
    const paths = machinePath(text, located, (folder) => mountCertainty(match, folder));
    yield* paths;
    if (match[2] && paths[0]?.certainty === 'likely') yield* folderInMount(text, paths[0], headEnd);
  }
}

const SHARE = /(?<![\w\\])(\\\\(?:\\\\)?)([A-Za-z][\w.-]{2,60})\\{1,2}[A-Za-z][\w$-]{1,40}/g;
/** Escapes such as `\\u00e9\\n` have the same shape. */
const NO_SERVER =
  /^(?:u[\da-f]{4}.*|x[\da-f]{2}(?:-.*)?|[nrtbdsw][A-Z\d-].*|server|host|localhost|computer|machine|wsl.*)$/;

function* sharePaths({ text }: Line): Iterable<Match> {
  for (const { 0: head, 1: slashes = '', 2: server = '', index } of matchesOf(SHARE, text)) {
    if (NO_SERVER.test(server) || STOCK_FOLDER.test(server) || isPlaceholder(server)) continue;
    const tail = tailAt(text, index + head.length, '\\'.repeat(slashes.length / 2));
    const isNamedAsServer = /[\d.-]|nas|srv|fs|file/i.test(server) && !/\\[nrt]\w*$/.test(head);
    yield {
      start: index,
      end: index + head.length + tail.length,
      shape: { kind: 'machine-path', head: head.length },
      certainty: isNamedAsServer ? 'likely' : 'latent',
      reason: 'names a file server',
      value: `share ${server}`,
      owner: server + tail,
      teaches: coinedParts(server).map((part) => ({ name: part, of: 'project' })),
    };
  }
}

export const machinePathRules: Rule[] = [
  {
    id: 'machine-path',
    category: 'internal-path',
    description: 'A path on a network share, a mounted volume or a drive of one machine.',
    cues: {
      words: 'volumes volume vol mnt nfs gpfs lustre scratch srv opt www psf folders share data c d e f g h'.split(' '),
      wordsNeed: ['slash'],
      marks: ['drive'],
      sign: new RegExp(String.raw`\\\\|[A-Z]:[\\/]|${MOUNTED.source}`),
    },
    *find(line) {
      if (line.text.includes('\\\\')) yield* sharePaths(line);
      if (/[A-Z]:[\\/]/.test(line.text)) yield* drivePaths(line);
      yield* mountedPaths(line);
    },
  },
];
