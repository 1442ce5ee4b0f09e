// Which files of a config folder may ship. What never ships is judged by its path, and is not opened.
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { isInside, toPosix } from '../base/locations.ts';
import { privateFileReason } from '../detect/private-files.ts';
import { isSkillFolder } from '../skill/find.ts';
import { walkFrom } from '../source/walk.ts';
import { type FileEntry, junkReason } from './contents.ts';

export interface SelectOptions {
  /** Paths that ship although they are not known to be authored. */
  include: string[];
  exclude: string[];
  ignore: boolean;
  /** The real path of the export's folder. */
  destination: string;
}

export interface Selection {
  /** `real` is where the bytes are stored, which differs below a link. */
  files: (FileEntry & { real: string })[];
  /** Links that were not followed. `real` is missing when one leads nowhere, or to a folder above itself. */
  links: { path: string; real?: string }[];
  /** Top-level items and skills that are links, and were followed. */
  followed: string[];
  excluded: { path: string; reason: string }[];
  /** What links lead to inside the destination, relative to it. These are originals, and no longer the export's. */
  resident: string[];
}

const AUTHORED: Record<string, string> = {
  'CLAUDE.md': 'instructions',
  'settings.json': 'settings',
  'keybindings.json': 'key bindings',
  '.mcp.json': 'MCP servers',
  'mcp.json': 'MCP servers',
  skills: 'a skill',
  commands: 'a command',
  agents: 'an agent',
  rules: 'a rule',
  hooks: 'a hook',
  'output-styles': 'an output style',
  workflows: 'a workflow',
  themes: 'a theme',
};
const STATUS_LINE = /^status-?line[\w-]*\.(?:sh|bash|zsh|ps1|py|[cm]?js|ts)$/i;

const UNKNOWN = 'unknown, so it stays out: --include ships it';

const NEVER: [RegExp, string][] = [
  [/(?:^|\/)\.(?:credentials|claude)\.json[^/]*$|^(?:backups|config-backups|ide|channels)$/i, 'login data'],
  [/^(?:projects|file-history|plans|tasks|todos|teams|jobs|scheduled-tasks|uploads)$/i, 'conversations and work'],
  [/(?:^|\/)history\.jsonl$|^(?:history|feedback-bundles|usage-data|debug|telemetry|statsig)$/i, 'history'],
  [/(?:^|\/)agent-memory(?:-local)?$|^(?:skills\/[^/]+\/|hooks\/|agents\/)?memory$/i, 'memory'],
  [/(?:^|\/)MEMORY\.md$/, 'memory'],
  [/^(?:skills\/[^/]+\/|hooks\/)?(?:\.?cache|paste-cache|image-cache|stats-cache\.json)$/i, 'a cache'],
  [/^(?:skills\/[^/]+\/|hooks\/)?(?:logs|\.?sessions|transcripts)$|\.log$/i, 'logs of use'],
  [/^(?:session-env|shell-snapshots|plugins|daemon[^/]*|local)$/i, "this machine's state"],
  [/^(?:remote-settings\.json|policy-limits\.json|skills\/synced)$/i, "an account's or organisation's state"],
  [/(?:^|\/)(?:settings\.local\.json|CLAUDE\.local\.md)$/i, 'local settings and permission allowlists'],
  [/\p{Cc}|\\/u, 'its name would not work on other systems'],
];

/** What kind of authored item a path belongs to, if any. */
export function authoredKind(file: string): string | undefined {
  const [top = ''] = file.split('/');
  if (Object.hasOwn(AUTHORED, top)) return AUTHORED[top];
  return STATUS_LINE.test(top) ? 'a status line' : undefined;
}

export const isWithin = (folder: string, file: string): boolean => file === folder || file.startsWith(`${folder}/`);

export function selectFiles(root: string, options: SelectOptions): Selection {
  const selection: Selection = { files: [], links: [], followed: [], excluded: [], resident: [] };
  const exclude = (file: string, isFolder: boolean): string | undefined => reasonToExclude(file, isFolder, options);

  const visit = (real: string, prefix: string): void => {
    for (const found of walkFrom(real, prefix, { ignore: options.ignore, exclude })) {
      const place = path.join(real, found.path.slice(prefix.length));
      if (found.type === 'file') selection.files.push({ ...found, real: path.resolve(place) });
      else if (found.type === 'link') visitLink(found.path, path.resolve(place));
      else if (found.type === 'skipped' && found.failed) {
        throw new UserError(`${path.join(root, found.path)}: ${found.reason}. Mend it, or pass it to --exclude.`);
      } else if (found.type === 'skipped') {
        const isFolder = fs.lstatSync(place, { throwIfNoEntry: false })?.isDirectory() ?? false;
        const reason = exclude(found.path, isFolder) ?? found.reason;
        selection.excluded.push({ path: found.path + (isFolder ? '/' : ''), reason });
      }
    }
  };

  const visitLink = (file: string, place: string): void => {
    const real = fs.existsSync(place) ? fs.realpathSync(place) : undefined;
    if (real && isInside(options.destination, real)) {
      selection.resident.push(toPosix(path.relative(options.destination, real)));
      selection.excluded.push({ path: file, reason: 'a link into the destination: it is there already' });
    } else if (real && isLinkedItem(root, file, real)) {
      selection.followed.push(file);
      visit(real, file);
    } else {
      const isLoop = real !== undefined && isInside(real, place);
      selection.links.push({ path: file, real: isLoop ? undefined : real });
    }
  };

  visit(root, '');
  return selection;
}

/** An export holds no links: one that leads to exported files becomes a copy of them. */
export function copyLinks(selection: Selection): void {
  const originals = [...selection.files];
  for (const { path: link, real } of selection.links) {
    const targets = real ? originals.filter((file) => isInside(real, file.real)) : [];
    for (const file of targets) {
      const copy = path.posix.join(link, toPosix(path.relative(real ?? '', file.real)));
      if (!selection.files.some((other) => other.path === copy)) selection.files.push({ ...file, path: copy });
    }
    const reason = real ? 'a link to something that is not exported' : 'a link that leads nowhere';
    if (targets.length === 0) selection.excluded.push({ path: link, reason });
  }
}

/** Warnings for unknown files that an exported one seems to need: by its full path, an import, or as a script's neighbour. */
export function unknownButNamed({ files, excluded }: Selection): string[] {
  return excluded
    .filter(({ reason }) => reason === UNKNOWN)
    .flatMap(({ path: unknown }) => {
      const folder = path.posix.dirname(unknown);
      const user = files.find(
        (file) =>
          (file.path !== 'settings.json' && file.bytes.includes(`.claude/${unknown}`)) ||
          (file.path === 'CLAUDE.md' && file.bytes.includes(`@${unknown}`)) ||
          (folder !== '.' && isWithin(folder, file.path) && file.bytes.includes(unknown.slice(folder.length))),
      );
      return user ? [`${user.path} names ${unknown}, which stays out unless you pass it to --include.`] : [];
    });
}

function reasonToExclude(file: string, isFolder: boolean, { include, exclude }: SelectOptions): string | undefined {
  const never = neverReason(file, isFolder) ?? junkReason(file, isFolder);
  if (never) return never;
  if (exclude.some((unwanted) => isWithin(unwanted, file))) return 'named by --exclude';
  const isWanted = include.some((wanted) => isWithin(wanted, file) || isWithin(file, wanted));
  return isWanted || authoredKind(file) ? undefined : UNKNOWN;
}

function neverReason(file: string, isFolder: boolean): string | undefined {
  const reason = NEVER.find(([pattern]) => pattern.test(file))?.[1];
  if (reason) return reason;
  if (/(?:^|\/)\.?meta$/i.test(file)) return "a meta/ folder: the author's working notes";
  return isFolder ? undefined : privateFileReason(file);
}

/**
 * `share` and dotfile managers leave a whole skill or top-level item as a link, and it is still the user's config.
 * Any other link could lead to any file on the machine.
 */
function isLinkedItem(root: string, file: string, real: string): boolean {
  if (isInside(real, root)) return false;
  if (isInside(root, real)) {
    const segments = toPosix(path.relative(root, real)).split('/');
    if (segments.some((_, at) => neverReason(segments.slice(0, at + 1).join('/'), true))) return false;
  }
  if (/^skills\/[^/]+$/.test(file)) return isSkillFolder(real);
  const name = path.basename(real);
  return name === file || (file === 'CLAUDE.md' && name === 'AGENTS.md');
}
