import type { Document } from '../../source/document.ts';
import { TELLING } from '../flags.ts';
import { isTechnicalWord } from '../lexicon.ts';
import { tailAt } from '../path-syntax.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { isProductName } from '../wordlists.ts';
import { coinedParts, groupRange, isPlaceholder, matchesOf, partsOf, textBefore } from '../words.ts';

const CONTAINER =
  /^(?:src|source|sources|code|coding|dev|develop|developer|development|git|ghq|github|gitlab|repos?|repositories|projects?|work|workspaces?|worktrees|clients?|customers|sites|obsidian|vaults|\w+\.com|Documents|Desktop|\w*Projects)$/i;
const GENERIC_FOLDER =
  /^(?:apps?|projects?|repos?|src|code|work|infra\w*|notes|docs|documents|data|logs?|te?mp|tests?|scripts|tools|skills?|claude|agents?|dotfiles|configs?|site|website|blog|api|web|backend|frontend|server|client|services?|lib|bin|build|dist|personal|private|public|archive|backups?|output|reports?|files?|main|new|old|other|path|to|folder|dir|directory|screenshots?|[a-z])$/i;
/** What lies under these is a program's layout, not the user's. */
const PROGRAMS_FOLDER = /^\.|^(?:Library|AppData|Applications|node_modules|go|snap)$|conda/;
const KEPT_BY_A_TOOL = /^[\\/]+(?:projects|clients|repos|workspaces)[\\/]+(?![A-Z]--)[A-Za-z]/;
/** Only a skill's own page can name its folder by a variable, so elsewhere the repository's name stays in the path. */
const IN_REPOSITORY = /^[\\/]+(?:\.\w+[\\/]+)?(?:skills|plugins)[\\/]/;
/** A folder with its own secrets is a project's root. */
const HOLDS_SECRETS = /^[\\/]+\.env(?:rc|\.local)?$/;
const STOCK_FOLDER = /^(?:Downloads|Pictures|Music|Movies|Videos|Dropbox|OneDrive|Google Drive|My Drive)/;
const SYNCED_ROOT = /^(?:Dropbox|OneDrive|Google Drive|My Drive)$/;
/** A work account's synced folder is named after the employer. */
const SYNCED_FOLDER = /[\\/](?:OneDrive ?- ?(?!Personal|Shared)|Dropbox \((?!Personal))([^\\/()]{2,60})/;
const OF_SEVERAL_WORDS = /[-_]|.[A-Z][a-z]/;
/** A tool's name, and what its files are called: `helm-charts`. */
const TOOLS_FILES =
  /^[a-z\d]+[-_](?:dags|charts|modules|playbooks|roles|manifests|models|templates|plugins|notebooks|workflows|configs?|scripts)$/i;
const DEEPEST = 5;
/** At any depth, a folder of this name holds one for each project or client. */
const PORTFOLIO = /^(?:projects|clients|customers)$/i;
const DEEPEST_IN_PORTFOLIO = 10;

/** Whether people keep their projects in a folder of this name. */
export function holdsProjects(folder: string): boolean {
  if (CONTAINER.test(folder)) return true;
  const parts = OF_SEVERAL_WORDS.test(folder) ? partsOf(folder) : [];
  return parts.length > 1 && parts.every((part) => CONTAINER.test(part));
}

const isAnybodysFolder = (name: string): boolean =>
  isPlaceholder(name) ||
  isTechnicalWord(name.toLowerCase()) ||
  partsOf(name).every((part) => GENERIC_FOLDER.test(part)) ||
  (TOOLS_FILES.test(name) && [isTechnicalWord, isProductName].some((is) => is(partsOf(name)[0] ?? '')));

function projectAt(start: number, name: string, isUnderHome = true): Match {
  const coined = coinedParts(name);
  return {
    start,
    end: start + name.length,
    category: 'org-name',
    shape: { kind: 'name', of: 'project' },
    certainty: coined.length && isUnderHome ? 'likely' : 'ambiguous',
    reason: 'may name a project or client, as a folder in a path',
    teaches: coined.map((part) => ({ name: part, of: 'project' })),
    recurs: OF_SEVERAL_WORDS.test(name),
  };
}

/** Away from the top of a home, one plain word is as often a topic or a module. */
const standsOut = (name: string): boolean =>
  /^[A-Za-z][\w -]*$/.test(name) &&
  (coinedParts(name).length > 0 || /^[A-Z][a-z]+[A-Z]/.test(name)) &&
  !isAnybodysFolder(name) &&
  !isProductName(name.toLowerCase());

/** The folders that name a project or client, in the part of a path that follows a home or a volume. */
export function* projectsIn(tail: string, offset: number, isPortable = false): Iterable<Match> {
  const segments = matchesOf(/[^\\/]+/g, tail).slice(0, DEEPEST_IN_PORTFOLIO);
  const top = [...topProjects(segments.slice(0, DEEPEST), tail, offset, isPortable)];
  yield* top;
  for (const [depth, { 0: name, index }] of segments.entries()) {
    if (PROGRAMS_FOLDER.test(name)) return;
    const isNew = offset + index >= (top.at(-1)?.end ?? 0);
    if (isNew && PORTFOLIO.test(segments[depth - 1]?.[0] ?? '') && standsOut(name))
      yield projectAt(offset + index, name);
  }
}

/** The one after `src` or before `skills`, or a top one of the user's making. */
function* topProjects(
  segments: readonly RegExpExecArray[],
  tail: string,
  offset: number,
  isPortable: boolean,
): Iterable<Match> {
  for (const [depth, { 0: name, index }] of segments.entries()) {
    // A tool's own folder may still keep one for each of the user's projects.
    if (depth === 0 && name.startsWith('.') && KEPT_BY_A_TOOL.test(tail.slice(index + name.length))) continue;
    if (PROGRAMS_FOLDER.test(name)) return;
    const isFile = /\.\w{1,5}$/.test(name);
    if (isFile || holdsProjects(name) || STOCK_FOLDER.test(name) || isAnybodysFolder(name)) continue;
    const coined = coinedParts(name);
    // Where the home itself is masked, a plain folder under it adds little.
    const isUnderOwnFolder = isPortable && depth === 1 && segments.length > 2 && /[a-z]-[a-z]/.test(name);
    const isOwnLayout =
      depth === 0 && (coined.length > 0 || (isPortable && (segments.length > 1 || OF_SEVERAL_WORDS.test(name))));
    const parent = segments[depth - 1]?.[0] ?? '';
    const isSyncedProject = SYNCED_ROOT.test(parent) && (coined.length > 0 || OF_SEVERAL_WORDS.test(name));
    const rest = tail.slice(index + name.length);
    if (HOLDS_SECRETS.test(rest)) {
      yield { ...projectAt(offset + index, name), flags: TELLING };
      return;
    }
    const isRepository = IN_REPOSITORY.test(rest);
    if (!isOwnLayout && !isUnderOwnFolder && !isSyncedProject && !isRepository && !holdsProjects(parent)) continue;
    yield projectAt(offset + index, name);
    // A plain top folder may only group the projects.
    if (depth > 0 || coined.length || /[-_]/.test(name)) return;
  }
}

const PORTABLE_HOME = /(?<![\w/.])(?:~|\$HOME|\$\{HOME\}|%USERPROFILE%|\$env:USERPROFILE|\/root)(?=(\\\\|[\\/]))/g;

/** Where Claude Code installs a plugin: under its marketplace, its name and its version. */
const INSTALLED_PLUGIN =
  /^([\\/]+\.claude[\\/]+plugins[\\/]+cache[\\/]+)([\w.-]+)([\\/]+)([\w.-]+)[\\/]+[\w.-]+[\\/](.+)/;

/** Most such paths lead into somebody else's plugin. One that leads back to this file or its skill is the author's. */
export function ownPluginIn(tail: string, offset: number, { path, text }: Document): Match[] {
  const [, cache = '', marketplace = '', gap = '', plugin = '', inside] = INSTALLED_PLUGIN.exec(tail) ?? [];
  if (inside === undefined) return [];
  const folders = inside.split(/[\\/]+/).filter(Boolean);
  const skill = folders[0] === 'skills' ? folders[1] : undefined;
  const ownNames = [...path.split('/'), /^name: ["']?([\w-]+)/m.exec(text.slice(0, 400))?.[1]];
  const isThisFile = path.includes('/') && `/${folders.join('/')}`.endsWith(`/${path}`);
  if (!isThisFile && !(skill && ownNames.includes(skill)) && !ownNames.includes(plugin)) return [];
  const start = offset + cache.length;
  const reason = "names the author's marketplace or plugin, in a path that holds only for their install";
  const named = (name: string, at: number): Match[] =>
    isPlaceholder(name) || ownNames.includes(name) ? [] : [{ ...projectAt(at, name), reason, flags: TELLING }];
  return [...named(marketplace, start), ...named(plugin, start + marketplace.length + gap.length)];
}

function* projectsUnderHome({ text, document }: Line): Iterable<Match> {
  for (const match of matchesOf(PORTABLE_HOME, text)) {
    const end = match.index + match[0].length;
    const tail = tailAt(text, end, match[1] ?? '/');
    yield* projectsIn(tail, end, true);
    yield* ownPluginIn(tail, end, document);
  }
}

function* syncedFolders({ text }: Line): Iterable<Match> {
  const match = SYNCED_FOLDER.exec(text);
  const name = /^[A-Z][\w&]*(?: [A-Z][\w&]*){0,3}/.exec(match?.[1] ?? '')?.[0];
  if (!match || !name || isPlaceholder(name)) return;
  const start = match.index + match[0].lastIndexOf(name);
  yield {
    start,
    end: start + name.length,
    shape: { kind: 'name', of: 'organisation' },
    certainty: coinedParts(name).length ? 'sure' : 'likely',
    reason: "names the organisation of a work account's synced folder",
    teaches: [{ name, of: 'organisation' }],
  };
}

/** In lower case, `projects/name` is mostly a route or a cloud's resource. Code joins a path from strings. */
const IN_PORTFOLIO =
  /(?<![\w-])(?:Projects|Clients|Customers)(?:\/|\\{1,2})([A-Za-z][\w-]{2,40})(?![\w-]|\.\w)|(?:\/ ?|(?:join|Path|resolve)\([^()]{0,80})(["'])(?:[Pp]rojects|[Cc]lients|[Cc]ustomers)\2(?: ?\/|,) ?\2([A-Za-z][\w -]{2,40})\2/g;

function projectsInPortfolio({ text }: Line): Match[] {
  return matchesOf(IN_PORTFOLIO, text).flatMap((match): Match[] => {
    const group = match[1] ? 1 : 3;
    const name = match[group] ?? '';
    const isInUrl = /:\/\/\S*$/.test(textBefore(text, match.index, 120));
    return !isInUrl && standsOut(name) ? [projectAt(groupRange(match, group).start, name, false)] : [];
  });
}

export const projectFolderRules: Rule[] = [
  {
    id: 'project-in-path',
    category: 'org-name',
    description: "A project's or client's name in a path under the home folder.",
    cues: { words: ['home', 'userprofile', 'root', 'onedrive', 'dropbox'], wordsNeed: ['slash'], marks: ['tilde'] },
    find: (line) => [...projectsUnderHome(line), ...syncedFolders(line)],
  },
  {
    id: 'project-folder',
    category: 'org-name',
    description: 'A folder under `Projects` or `Clients`, in a relative path or one that code joins.',
    cues: {
      words: ['projects', 'clients', 'customers'],
      sign: /(?:Projects|Clients|Customers)[\\/]|(?:rojects|lients|ustomers)["'] ?[/,]/,
    },
    find: projectsInPortfolio,
  },
];
