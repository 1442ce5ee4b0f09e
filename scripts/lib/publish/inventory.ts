// The table of a repository's skills, between two markers in its README.
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { toPosix } from '../base/locations.ts';
import { LineIndex, type Range } from '../base/text.ts';
import { writeFileAtomic } from '../base/write.ts';
import { clipEnd, printable } from '../report/terminal.ts';
import { findSkills, SKILL_FILE, SKILL_FILES } from '../skill/find.ts';
import { readTextFile, spliceText } from '../source/encoding.ts';

export interface ListedSkill {
  name: string;
  description: string;
  /** Relative to the repository, with `/`; `.` when its root is the skill. */
  folder: string;
  /** Its SKILL.md, relative to the repository. */
  file: string;
}

export interface InventoryPlan {
  readme: string;
  before: string;
  after: string;
  edit: Range & { text: string };
}

const START = '<!-- gbd:skills:start -->';
const END = '<!-- gbd:skills:end -->';
const SUMMARY_LENGTH = 240;

export async function listSkills(repo: string): Promise<ListedSkill[]> {
  const { parseFrontmatter } = await import('../skill/frontmatter.ts');
  const skills: ListedSkill[] = [];
  for (const place of await findSkills(repo)) {
    const folder = toPosix(path.relative(repo, place)) || '.';
    const fileName = SKILL_FILES.find((name) => fs.existsSync(path.join(place, name))) ?? SKILL_FILE;
    const { data } = parseFrontmatter(await readTextFile(path.join(place, fileName)));
    const name = oneLine(data.name) || path.basename(path.resolve(place));
    skills.push({ name, description: oneLine(data.description), folder, file: path.posix.join(folder, fileName) });
  }
  return skills;
}

/** What the README would become. Without markers it gains a section at its end; without a README, one is made. */
export async function planInventory(repo: string, skills: readonly ListedSkill[]): Promise<InventoryPlan> {
  const readme = readmeOf(repo);
  const before = fs.existsSync(readme) ? await readTextFile(readme) : '';
  const marked = markedRange(before, readme);
  const block = `\n\n${tableOf(skills)}\n\n`;
  const gap = /(?:^|\n\r?\n)$/.test(before.slice(-3)) ? '' : before.endsWith('\n') ? '\n' : '\n\n';
  const section = `${gap}${before ? '##' : '#'} Skills\n\n${START}${block}${END}\n`;
  const text = (marked ? block : section).replaceAll('\n', before.includes('\r\n') ? '\r\n' : '\n');
  const { start, end } = marked ?? { start: before.length, end: before.length };
  // A formatter may have padded the columns, which is no reason to rewrite them.
  const isCurrent = marked && unpadded(before.slice(start, end)) === unpadded(text);
  const after = isCurrent ? before : before.slice(0, start) + text + before.slice(end);
  return { readme, before, after, edit: { start, end, text } };
}

export async function applyInventory({ readme, before, after, edit }: InventoryPlan): Promise<void> {
  if (after !== before) writeFileAtomic(readme, before ? await spliceText(fs.readFileSync(readme), [edit]) : after);
}

/** False for a repository that keeps no inventory. */
export async function isInventoryStale(repo: string): Promise<boolean> {
  const readme = readmeOf(repo);
  if (!fs.existsSync(readme)) return false;
  const text = await readTextFile(readme);
  if (markerLines(text).length === 0) return false;
  try {
    return (await planInventory(repo, await listSkills(repo))).after !== text;
  } catch (error) {
    // Broken markers or an unreadable skill: `catalog` says which, and a gate only needs to send people there.
    if (error instanceof UserError) return true;
    throw error;
  }
}

/** A relative path as a link's target, in Markdown or HTML. */
export function hrefOf(file: string): string {
  const encode = (segment: string): string => encodeURIComponent(segment).replaceAll('(', '%28').replaceAll(')', '%29');
  return file.split('/').map(encode).join('/');
}

const oneLine = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value).replace(/\s+/g, ' ').trim() : '';

const unpadded = (table: string): string => table.replace(/\s+/g, ' ').replace(/-{3,}/g, '---');

function readmeOf(repo: string): string {
  const names = fs.readdirSync(repo).sort();
  return path.join(repo, names.find((name) => /^readme\.(?:md|markdown)$/i.test(name)) ?? 'README.md');
}

/** The lines that hold only a marker. One inside a code fence is an example. */
function markerLines(text: string): (Range & { marker: string })[] {
  const lines = new LineIndex(text);
  const found: (Range & { marker: string })[] = [];
  let fence = '';
  for (let line = 1; line <= lines.count; line++) {
    const content = lines.textOf(line).trim();
    const run = /^(?:`{3,}(?!.*`)|~{3,})/.exec(content.slice(0, 200))?.[0];
    if (run && !fence) fence = run;
    else if (run === content && run.startsWith(fence)) fence = '';
    else if (!fence && (content === START || content === END)) found.push({ ...lines.rangeOf(line), marker: content });
  }
  return found;
}

function markedRange(text: string, readme: string): Range | undefined {
  const [start, end, extra] = markerLines(text);
  if (!start) return undefined;
  if (start.marker === START && end?.marker === END && !extra) return { start: start.end, end: end.start };
  throw new UserError(`${readme} must hold one line ${START} and, after it, one line ${END}. Mend them and try again.`);
}

function tableOf(skills: readonly ListedSkill[]): string {
  if (skills.length === 0) return 'No skills yet.';
  const rows = skills.map(
    ({ name, description, file }) => `| [${cell(name)}](${hrefOf(file)}) | ${cell(summaryOf(description))} |`,
  );
  return ['| Skill | What it does |', '| --- | --- |', ...rows].join('\n');
}

/** As many whole sentences as fit. */
export function summaryOf(description: string): string {
  if (description.length <= SUMMARY_LENGTH) return description;
  const sentences = /^.{40,}(?<!\be\.g|\bi\.e|\betc|\bvs)[.!?](?= )/.exec(description.slice(0, SUMMARY_LENGTH + 1));
  return sentences?.[0] ?? clipEnd(description, SUMMARY_LENGTH);
}

/** Text that renders as itself in a table: no markup, no link, no new column. */
export function cell(text: string): string {
  return printable(text)
    .replace(/[\\`*[\]|~$]|\b_|_\b/g, '\\$&')
    .replace(/&(?=#?\w+;)/g, '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
}
