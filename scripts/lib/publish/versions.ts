// Where a skill or repository states its version: frontmatter, manifests and the changelog.
import { findNodeAtLocation, type Node, parseTree } from 'jsonc-parser';
import { LineIndex, type Range } from '../base/text.ts';
import { SKILL_FILES } from '../skill/find.ts';
import { parseFrontmatter } from '../skill/frontmatter.ts';
import type { Entry } from '../source/document.ts';
import { decodeText } from '../source/encoding.ts';

/** The range is that of the version in the file's decoded text, without quotes or a leading `v`. */
export interface DeclaredVersion extends Range {
  path: string;
  line: number;
  kind: 'frontmatter' | 'manifest' | 'lockfile' | 'changelog';
  version: string;
}

/** From its heading to the next section's. */
interface ChangelogSection extends Range {
  /** Undefined for the "Unreleased" section. */
  version?: string;
  /** Where the line of its heading ends. */
  headingEnd: number;
  level: number;
}

const VERSION = /\d{1,9}\.\d{1,9}(?:\.\d{1,9})?(?:-(?!\d{4})[0-9A-Za-z][\w.]{0,40})?/.source;
const SECTION_HEADING = new RegExp(
  `^(#{1,4}) {1,3}(?:[^\\r\\n]{0,40}?[ \\[(@])??\\[?(?:v?(${VERSION})(?![\\w])|unreleased)[^\\r\\n]*`,
  'gim',
);

export const isChangelog = (file: string): boolean => /^(?:change-?log|changes|history)(?:\.(?:md|txt))?$/i.test(file);

/** The versions that the files at the root state for the artifact as a whole. */
export async function declaredVersions(entries: readonly Entry[]): Promise<DeclaredVersion[]> {
  const found: DeclaredVersion[] = [];
  for (const entry of entries) {
    const reader = readerOf(entry.path);
    if (!reader || entry.type !== 'file') continue;
    const text = (await decodeText(entry.bytes)) ?? '';
    for (const range of reader.rangesIn(text)) {
      const start = range.start + (/^v/i.test(text.slice(range.start, range.end)) ? 1 : 0);
      const version = text.slice(start, range.end);
      if (!/^\d[\w.+-]{0,30}$/.test(version)) continue;
      const line = new LineIndex(text).lineAt(start);
      found.push({ path: entry.path, line, kind: reader.kind, version, start, end: range.end });
    }
  }
  return found;
}

/** `1.4` and `1.4.0` are one version. */
export function fullVersion(version: string): string {
  return /^\d+(?:\.\d+)?$/.test(version) ? `${version}.0.0`.split('.').slice(0, 3).join('.') : version;
}

/** The sections in the order in which they are written. */
function changelogSections(text: string): ChangelogSection[] {
  // "Version 1.2" and "tidy 1.2.0" head a release; "Python 3.12" does not.
  const isRelease = ({ 0: heading, 2: version }: RegExpMatchArray): boolean =>
    !version || /^\d+\.\d+\.\d/.test(version) || /^#+ +(?:version |release )?\[?v?\d/i.test(heading);
  const all = [...text.matchAll(SECTION_HEADING)].filter(isRelease);
  const headings = all.filter((heading) => heading[1] === all[0]?.[1] || /^#+ +\[?v?\d/.test(heading[0]));
  return headings.map((heading, index) => ({
    version: heading[2],
    level: heading[1]?.length ?? 2,
    start: heading.index,
    headingEnd: heading.index + heading[0].length,
    end: headings[index + 1]?.index ?? text.length,
  }));
}

/** The released sections, highest version first, whichever way round the file is written. */
export function releasedSections(text: string): (ChangelogSection & { version: string })[] {
  const released = changelogSections(text).flatMap(({ version, ...rest }) => (version ? [{ version, ...rest }] : []));
  const keyOf = (section?: { version: string }): string =>
    fullVersion(section?.version.split('-')[0] ?? '').replace(/\d+/g, (digits) => digits.padStart(9, '0'));
  return keyOf(released[0]) < keyOf(released.at(-1)) ? released.reverse() : released;
}

/** The section that an author has written for a coming version: under its number, or else under "Unreleased". */
function sectionFor(text: string, version: string): ChangelogSection | undefined {
  const sections = changelogSections(text);
  const numbered = sections.find((section) => section.version && fullVersion(section.version) === version);
  return numbered ?? sections.find((section) => !section.version);
}

export function writtenNotes(text: string, version: string): string {
  const section = sectionFor(text, version);
  const body = section ? text.slice(section.headingEnd, section.end) : '';
  // Link definitions at the end of the file, and a template's empty headings, are not notes.
  const notes = body.replace(/^\[[^\]\n]{1,60}\]: .*/gm, '').replaceAll('\r\n', '\n');
  return /^[^#\s]/m.test(notes) ? notes.trim() : '';
}

/** The edit that gives the changelog a section for this version, unless it has one. */
export function changelogEdit(text: string, version: string, notes: string): (Range & { text: string }) | undefined {
  const own = sectionFor(text, version);
  if (own?.version) return undefined;
  const [first] = changelogSections(text);
  const released = releasedSections(text);
  const heading = `${'#'.repeat(first?.level ?? 2)} ${version} - ${new Date().toISOString().slice(0, 10)}`;
  const insert = (at: number, addition: string): Range & { text: string } => ({
    start: at,
    end: at,
    text: addition.replace(/\r?\n/g, text.includes('\r\n') ? '\r\n' : '\n'),
  });
  // What stands under "Unreleased" becomes this version's, and that heading stays for the next one.
  if (own && writtenNotes(text, version)) return insert(own.headingEnd, `\n\n${heading}`);
  const [latest, former] = released;
  const isOldestFirst = latest && former && latest.start > former.start;
  if (latest && !isOldestFirst) return insert(latest.start, `${heading}\n\n${notes}\n\n`);
  const gap = !text ? '# Changelog\n\n' : text.endsWith('\n') ? '\n' : '\n\n';
  return insert(text.length, `${gap}${heading}\n\n${notes}\n`);
}

interface Reader {
  kind: DeclaredVersion['kind'];
  rangesIn: (text: string) => Range[];
}

function readerOf(file: string): Reader | undefined {
  if (SKILL_FILES.includes(file)) return { kind: 'frontmatter', rangesIn: frontmatterRanges };
  if (isChangelog(file)) return { kind: 'changelog', rangesIn: changelogRanges };
  switch (file) {
    case 'package.json':
    case 'metadata.json':
    case 'manifest.json':
    case 'plugin.json':
    case '.claude-plugin/plugin.json':
      return { kind: 'manifest', rangesIn: (text) => versionsOf([parseTree(text)]) };
    case '.claude-plugin/marketplace.json':
      return { kind: 'manifest', rangesIn: marketplaceRanges };
    case 'package-lock.json':
      return { kind: 'lockfile', rangesIn: lockfileRanges };
    case 'pyproject.toml':
      return { kind: 'manifest', rangesIn: pyprojectRanges };
    case 'VERSION':
      return { kind: 'manifest', rangesIn: (text) => capturedRanges(/^\s*(\S+)/d, text, 0) };
    default:
      return undefined;
  }
}

function capturedRanges(pattern: RegExp, text: string, offset: number): Range[] {
  const indices = pattern.exec(text)?.indices?.[1];
  return indices ? [{ start: offset + indices[0], end: offset + indices[1] }] : [];
}

/** Read from the text, because YAML takes an unquoted 1.10 for the number 1.1. */
function frontmatterRanges(text: string): Range[] {
  return parseFrontmatter(text).fields.flatMap(({ key, start, end }) => {
    if (key !== 'version' && key !== 'metadata') return [];
    const field = text.slice(start, end);
    const indent = /\n( {1,16})\S/.exec(field)?.[1] ?? '';
    const pattern = new RegExp(`(?:^|\\n${indent}|[{,] ?)["']?version["']?: {0,16}["']?([\\w.+-]+)`, 'd');
    return capturedRanges(pattern, field, start);
  });
}

function changelogRanges(text: string): Range[] {
  const [latest] = releasedSections(text);
  if (!latest) return [];
  const start = text.indexOf(latest.version, latest.start);
  return [{ start, end: start + latest.version.length }];
}

function versionsOf(objects: readonly (Node | undefined)[]): Range[] {
  return objects.flatMap((object) => {
    const node = object && findNodeAtLocation(object, ['version']);
    return node?.type === 'string' ? [{ start: node.offset + 1, end: node.offset + node.length - 1 }] : [];
  });
}

/** Only the plugins that are the repository itself share its version. */
function marketplaceRanges(text: string): Range[] {
  const root = parseTree(text);
  const plugins = (root && findNodeAtLocation(root, ['plugins'])?.children) ?? [];
  return versionsOf(plugins.filter((plugin) => ['.', './'].includes(findNodeAtLocation(plugin, ['source'])?.value)));
}

function lockfileRanges(text: string): Range[] {
  const root = parseTree(text);
  return versionsOf([root, root && findNodeAtLocation(root, ['packages', ''])]);
}

function pyprojectRanges(text: string): Range[] {
  return [...text.matchAll(/^\[(?:project|tool\.poetry)\]/gm)].flatMap(({ index }) => {
    const end = text.indexOf('\n[', index);
    return capturedRanges(
      /^version {0,16}= {0,16}["']([\w.+-]+)/dm,
      text.slice(index, end < 0 ? undefined : end),
      index,
    );
  });
}
