import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { ancestorsOf, findUpwards, isInside, SHARED_CONFIG_FILE } from '../base/locations.ts';
import { LineIndex, plural } from '../base/text.ts';
import type { Entry } from '../source/document.ts';
import { decodeText } from '../source/encoding.ts';
import { collectEntries } from '../source/walk.ts';
import { checkFields, type Severity, type Target } from './fields.ts';
import { SKILL_FILE, SKILL_FILES, skillFolderOf } from './find.ts';
import { parseFrontmatter } from './frontmatter.ts';
import { brokenLinks, isMarkdown, type Link, leadsOutside, Tree } from './links.ts';
import { absentMentions } from './mentions.ts';

export type { Target };

export interface Problem {
  severity: Severity;
  rule: string;
  /** Relative to the skill's folder. */
  path: string;
  line?: number;
  message: string;
  remedy: string;
  /** What a broken link points at, relative to the skill's folder. */
  linked?: string;
}

export interface Skill {
  folderName: string;
  entries: readonly Entry[];
}

/** A folder as it will be after a change that is not yet written. Paths are relative to the skill. */
export interface View {
  folderName?: string;
  /** What a present entry becomes, unless it goes. */
  entryOf(entry: Entry): Entry | undefined;
  has(file: string): boolean;
}

const UPLOAD_LIMITS = { files: 200, bytes: 30 * 1024 * 1024 };
export const ADVISED_LINES = 500;
/** Never part of a package, and too large to list. */
const NOT_LISTED = /(?:^|\/)(?:\.git|node_modules|__pycache__|\.venv)$/;
/** A link in a template or sample is about the project that will use it, and not about the skill. */
const SAMPLE_FILE = /(?:^|[/_.-])(?:assets|templates?|examples?|samples?|fixtures|tests?|evals)(?:[/_.-]|$)/i;
const NO_BYTES = Buffer.alloc(0);

export const isError = (problem: Problem): boolean => problem.severity === 'error';

/** Every problem of a skill that is held in memory, by file and line. */
export async function validateSkill(skill: Skill, target: Target = 'claude-code'): Promise<Problem[]> {
  const sizeOf = (entry: Entry): number => (entry.type === 'file' ? entry.bytes.length : 0);
  return sorted([
    ...(await checkSkillFile(skill.entries, [skill.folderName], target)),
    ...(await brokenLinks(skill.entries)).map((link) => linkProblem(link, skill.entries, leadsOutside(link.resolved))),
    ...(target === 'claude-ai' ? checkUpload(skill.entries, sizeOf) : []),
  ]);
}

export interface FolderOptions {
  view?: View;
  /** Also warns of bundled files that SKILL.md names outside a link, and that are absent. An audit grades those itself. */
  mentions?: boolean;
}

/** The same for a folder, of which only the Markdown is read. */
export async function validateSkillFolder(
  given: string,
  target: Target = 'claude-code',
  { view, mentions }: FolderOptions = {},
): Promise<Problem[]> {
  const folder = path.resolve(skillFolderOf(given));
  const { root, entries: present } = await listSkill(folder);
  const entries = view ? present.flatMap((entry) => view.entryOf(entry) ?? []) : present;
  // Through a link, either of the two folders may be the one that is installed.
  const folderNames = view?.folderName ? [view.folderName] : [path.basename(folder), path.basename(root)];
  const onDisk = (file: string): boolean => view?.has(file) ?? fs.existsSync(path.join(root, file));
  const listed = new Set(entries.map((entry) => entry.path.toLowerCase()));
  // A file that is there but was not listed is git-ignored or an empty folder. Letter case is checked on any disk.
  const links = (await brokenLinks(entries)).filter(
    ({ resolved }) => leadsOutside(resolved) || listed.has(resolved.toLowerCase()) || !onDisk(resolved),
  );
  const isAccountedFor = (file: string): boolean =>
    onDisk(file) || links.some(({ resolved }) => resolved === file) || isInRepositoryAbove(root, file);
  const sizeOf = (entry: Entry): number => fs.lstatSync(path.join(root, entry.path)).size;
  return sorted([
    ...(await checkSkillFile(entries, folderNames, target)),
    ...links.map((link) => linkProblem(link, entries, leadsOutside(link.resolved) && onDisk(link.resolved))),
    ...(mentions ? await checkMentions(entries, isAccountedFor) : []),
    ...(target === 'claude-ai' ? checkUpload(entries, sizeOf) : []),
  ]);
}

/** Lists every file, with empty bytes for those that validation does not look into. */
async function listSkill(folder: string): Promise<{ root: string; entries: Entry[] }> {
  const unread: Entry[] = [];
  const exclude = (file: string, isFolder: boolean): string | undefined => {
    if (NOT_LISTED.test(file)) return 'not part of the skill';
    if (isFolder || isMarkdown(file)) return undefined;
    unread.push({ type: 'file', path: file, bytes: NO_BYTES, mode: 0 });
    return 'not needed';
  };
  const { root, entries, skipped } = await collectEntries(folder, { exclude });
  const failure = skipped.find(({ failed }) => failed);
  if (failure) throw new UserError(`Cannot validate ${path.join(folder, failure.path)}: ${failure.reason}.`);
  return { root, entries: [...entries.map((entry) => readThroughLink(root, entry)), ...unread] };
}

/** SKILL.md may itself be a link, as dotfile managers make it. */
function readThroughLink(root: string, entry: Entry): Entry {
  const file = path.join(root, entry.path);
  if (entry.type !== 'link' || !SKILL_FILES.includes(entry.path) || !fs.existsSync(file)) return entry;
  return fs.statSync(file).isFile() ? { type: 'file', path: entry.path, bytes: fs.readFileSync(file), mode: 0 } : entry;
}

/** The problems of SKILL.md itself, its links aside. Its name may match any of `folderNames`. */
export async function checkSkillFile(
  entries: readonly Entry[],
  folderNames: string[],
  target: Target,
): Promise<Problem[]> {
  const name = SKILL_FILES.find((candidate) => entries.some((entry) => entry.path === candidate)) ?? SKILL_FILE;
  const real = new Tree(entries).follow(name);
  const file = entries.find((entry) => entry.path.normalize() === real);
  const problems: Problem[] = [];
  const add = (severity: Severity, rule: string, message: string, remedy: string, line?: number): Problem[] => {
    problems.push({ severity, rule, path: name, line, message, remedy });
    return problems;
  };
  if (file?.type !== 'file') return add('error', 'skill-file', `there is no ${SKILL_FILE}`, remedyForMissing(entries));
  if (name !== SKILL_FILE) {
    const message = `only some tools find a file named ${name}`;
    add(target === 'claude-ai' ? 'error' : 'warning', 'skill-file', message, `Rename it to ${SKILL_FILE}.`);
  }

  const text = await decodeText(file.bytes);
  const resave = 'Save it as UTF-8 without a byte-order mark.';
  if (text === null) return add('error', 'encoding', 'it is not a text file', resave);
  if (file.bytes.subarray(0, 4).includes(0)) {
    add('error', 'encoding', 'it is saved as UTF-16 or UTF-32, in which no loader finds the frontmatter', resave, 1);
  } else if (file.bytes.toString('utf8', 0, 3) === '\uFEFF') {
    add(
      'error',
      'encoding',
      'it starts with a byte-order mark, which hides the frontmatter from validators',
      resave,
      1,
    );
  } else if (!isUtf8(file.bytes)) {
    const message = 'it is not UTF-8, so its letters outside ASCII will be misread';
    add(target === 'claude-code' ? 'warning' : 'error', 'encoding', message, resave);
  }

  const frontmatter = parseFrontmatter(text);
  for (const { rule, message, remedy, line } of frontmatter.problems) add('error', rule, message, remedy, line);
  if (frontmatter.bodyOffset === 0 && !frontmatter.problem) {
    const remedy = text.trimStart().startsWith('---')
      ? 'Remove what stands before the opening ---, and write exactly three hyphens.'
      : 'Start the file with a line ---, then name: and description: lines, then another ---.';
    add('error', 'frontmatter-missing', 'it does not start with YAML frontmatter', remedy, 1);
  } else if (!frontmatter.problem || frontmatter.fields.length > 0) {
    const folderName = folderNames.find((candidate) => candidate === frontmatter.data.name) ?? folderNames[0] ?? '';
    problems.push(...checkFields(frontmatter, folderName, target).map((problem) => ({ ...problem, path: name })));
  }

  const length = new LineIndex(text.trimEnd()).count;
  if (!frontmatter.body.trim()) {
    add('warning', 'body-empty', 'there are no instructions after the frontmatter', 'Write what the agent should do.');
  } else if (length > ADVISED_LINES) {
    const message = `it has ${plural(length, 'line')}, and under ${ADVISED_LINES} is advised`;
    add('warning', 'body-length', message, 'Move detail into files under references/, and link to them.');
  }
  return problems;
}

function remedyForMissing(entries: readonly Entry[]): string {
  const near = entries.find((entry) => /^skills?\.md(?:\.txt)?$/i.test(entry.path));
  if (near?.path === SKILL_FILE) return 'It is a link to a file that is not in the skill. Put the file in its place.';
  return near ? `Rename ${near.path} to ${SKILL_FILE}.` : 'Add one, or give the folder that holds it.';
}

function linkProblem(link: Link, entries: readonly Entry[], isOutside: boolean): Problem {
  const place = { path: link.path, line: link.line, linked: link.resolved };
  if (isOutside) {
    const message = `the link to ${link.target} leads outside the skill, so it breaks when the skill is installed alone`;
    const remedy = 'Copy the file into the skill, or link to its public address.';
    return { severity: 'warning', rule: 'link-outside', ...place, message, remedy };
  }
  const wanted = path.posix.basename(link.resolved.replaceAll('\\', '/')).toLowerCase();
  const near = entries.find((entry) => path.posix.basename(entry.path).toLowerCase() === wanted);
  return {
    severity: SAMPLE_FILE.test(link.path) ? 'warning' : 'error',
    rule: 'link-broken',
    ...place,
    message: `the link to ${link.target} leads to no file`,
    remedy: near
      ? `Did you mean ${path.posix.relative(path.posix.dirname(link.path), near.path)}?`
      : 'Add the file, correct the path, or remove the link.',
  };
}

/** A skill that belongs to a project names that project's files. */
function isInRepositoryAbove(root: string, file: string): boolean {
  const top = findUpwards(root, '.git');
  const above = ancestorsOf(root).slice(1);
  return top !== undefined && above.some((folder) => isInside(top, folder) && fs.existsSync(path.join(folder, file)));
}

/** One warning for them all, since a skill that lacks its scripts lacks many. */
async function checkMentions(entries: readonly Entry[], isAccountedFor: (file: string) => boolean): Promise<Problem[]> {
  const skill = entries.find((entry) => SKILL_FILES.includes(entry.path));
  const text = skill?.type === 'file' && (await decodeText(skill.bytes));
  const [first, ...others] = text ? absentMentions(text, isAccountedFor) : [];
  if (!skill || !first) return [];
  const subject = others.length ? `and ${plural(others.length, 'more file')} are` : 'is';
  const message = `${first.file} ${subject} named, but not in the skill`;
  const remedy = "Add what is missing or correct the path, or say that it is the user's own.";
  return [{ severity: 'warning', rule: 'missing-file', path: skill.path, line: first.line, message, remedy }];
}

function checkUpload(entries: readonly Entry[], sizeOf: (entry: Entry) => number): Problem[] {
  const problems: Problem[] = [];
  const add = (rule: string, file: string, message: string, remedy: string): void => {
    problems.push({ severity: 'error', rule, path: file, message, remedy });
  };
  const trim = `Remove what the skill does not need, or list it under unpackaged in ${SHARED_CONFIG_FILE}.`;
  if (entries.length > UPLOAD_LIMITS.files) {
    const message = `the skill has ${plural(entries.length, 'file')}, and an upload takes ${UPLOAD_LIMITS.files}`;
    add('upload-files', '.', message, trim);
  }
  const bytes = entries.reduce((sum, entry) => sum + sizeOf(entry), 0);
  if (bytes > UPLOAD_LIMITS.bytes) {
    add('upload-size', '.', `the skill holds ${(bytes / 2 ** 20).toFixed(1)} MB, and an upload takes 30 MB`, trim);
  }
  for (const { path: file } of entries) {
    if (file.endsWith(`/${SKILL_FILE}`)) {
      add('upload-nested-skill', file, `an upload may hold only one ${SKILL_FILE}`, `Rename it. Or: ${trim}`);
    } else if (`/${file}`.endsWith('/.claude-plugin/plugin.json')) {
      add('upload-plugin', file, 'an upload may not hold a plugin manifest', 'Use gbd package, which leaves it out.');
    } else if (/[\\\p{Cc}]/u.test(file)) {
      add('upload-file-name', file, 'a name in a zip may not hold a backslash or a control character', 'Rename it.');
    }
  }
  return problems;
}

/** SKILL.md first, then by path and line. */
function sorted(problems: Problem[]): Problem[] {
  const keyOf = (problem: Problem): string => (SKILL_FILES.includes(problem.path) ? '' : problem.path);
  return problems.sort((a, b) => {
    if (keyOf(a) !== keyOf(b)) return keyOf(a) < keyOf(b) ? -1 : 1;
    return (a.line ?? 0) - (b.line ?? 0);
  });
}
