// Installs someone else's skill: validated and scanned in memory first, then written as one new folder.
import fs from 'node:fs';
import path from 'node:path';
import { EXIT, UserError } from '../base/errors.ts';
import { claudeDir, findUpwards, stateDir } from '../base/locations.ts';
import { exists } from '../base/write.ts';
import { privateFileReason } from '../detect/private-files.ts';
import { scan } from '../pipeline/scan.ts';
import { printable } from '../report/terminal.ts';
import { formatProblems } from '../report/validation.ts';
import { SKILL_FILES, skillFoldersAmong } from '../skill/find.ts';
import { type Frontmatter, parseFrontmatter } from '../skill/frontmatter.ts';
import { leadsOutside, Tree } from '../skill/links.ts';
import { isError, type Problem, validateSkill } from '../skill/validate.ts';
import type { Entry } from '../source/document.ts';
import { decodeText } from '../source/encoding.ts';
import { entrySource } from '../source/sources.ts';
import { collectEntries } from '../source/walk.ts';
import { credentialHider } from '../triage/credentials.ts';
import type { ScanResult } from '../triage/finding.ts';
import { junkReason } from './contents.ts';
import { type Fetched, fetchSource, type SourceOptions } from './install-source.ts';
import { allOrNothing } from './steps.ts';

export interface InstallOptions extends SourceOptions {
  /** Which skill, when the source holds several. */
  skill?: string;
  project?: boolean;
  replace?: boolean;
}

export interface InstallPlan {
  name: string;
  source: string;
  target: string;
  action: 'install' | 'replace' | 'unchanged';
  entries: Entry[];
  leftOut: { path: string; reason: string }[];
  warnings: Problem[];
  /** What the skill does without asking, once it is installed. */
  powers: string[];
  result: ScanResult;
}

interface Candidate {
  folder: string;
  folderName: string;
  entries: Entry[];
  frontmatter: Frontmatter;
}

const SAFE_NAME = /^[\p{L}\p{N}][\p{L}\p{N}_-]{0,63}$/u;
const RESERVED_NAME = /^(?:synced|con|prn|aux|nul|com\d|lpt\d)$/i;

export async function planInstall(source: string, options: InstallOptions): Promise<InstallPlan> {
  const fetched = await fetchSource(source, options);
  const candidate = await chooseSkill(fetched, options.skill);
  const name = nameOf(candidate);
  requireSelfContained(candidate.entries);
  const { entries, leftOut } = await withoutPrivateFiles(candidate.entries);
  leftOut.push(...entriesBelow(candidate.folder, fetched.leftOut));

  const result = await scan(entrySource(entries, null), { stranger: true, whole: true });
  const hide = credentialHider(result.findings);
  const unread = result.skipped
    .filter(({ failed }) => failed)
    .map(({ path, reason }) => printable(hide(`${path}: ${reason}`)));
  if (unread.length > 0)
    throw new UserError(`refused: the scan could not read all of the skill.\n${unread.join('\n')}`);
  const problems = await validateSkill({ folderName: name, entries });
  if (problems.some(isError)) {
    throw new UserError(
      `refused: this is not a valid skill.\n${hide(formatProblems(problems.filter(isError)))}`,
      EXIT.leaks,
    );
  }
  if (!SAFE_NAME.test(name) || RESERVED_NAME.test(name)) {
    throw new UserError(`refused: "${printable(hide(name))}" cannot be the name of a skill's folder.`, EXIT.leaks);
  }

  const home = options.project
    ? path.join(findUpwards(process.cwd(), '.git') ?? process.cwd(), '.claude')
    : claudeDir();
  const target = path.resolve(home, 'skills', name);
  const action = !exists(target) ? 'install' : (await isInstalledAt(target, entries)) ? 'unchanged' : 'replace';
  if (action === 'replace' && !options.replace) {
    const kept = fs.lstatSync(target).isSymbolicLink() ? 'it is a link, and what it leads to stays' : 'it is backed up';
    throw new UserError(`${target} already exists. To replace it, add --replace: ${kept}.`);
  }
  const powers = powersOf(candidate);
  return { name, source: fetched.label, target, action, entries, leftOut, warnings: problems, powers, result };
}

/** Returns where the replaced skill went: outside every skills folder, so that it does not load as a second one. */
export async function applyInstall({ name, target, action, entries }: InstallPlan): Promise<string | undefined> {
  const backups = path.join(stateDir(), 'backups');
  const stamp = new Date().toISOString().replace(/[:.]/g, '-');
  const backup = action === 'replace' ? path.join(backups, `${name}-${stamp}`) : undefined;
  await allOrNothing((steps) => {
    if (backup) {
      fs.mkdirSync(backups, { recursive: true, mode: 0o700 });
      if (fs.lstatSync(target).isSymbolicLink()) {
        // Made afresh, since a relative link would lead elsewhere from its new place.
        steps.linkFolder(backup, path.resolve(fs.realpathSync(path.dirname(target)), fs.readlinkSync(target)));
        steps.discard(target);
      } else steps.move(target, backup);
    }
    steps.writeTree(target, entries);
  });
  return backup;
}

async function chooseSkill({ entries, within, name, label }: Fetched, wanted?: string): Promise<Candidate> {
  const searched = entriesBelow(within, entries);
  const candidates: Candidate[] = [];
  for (const folder of skillFoldersAmong(searched.map((entry) => entry.path))) {
    const own = entriesBelow(folder, searched);
    const tree = new Tree(own);
    const main = own.find(
      (entry) => entry.type === 'file' && SKILL_FILES.some((file) => tree.follow(file) === entry.path),
    );
    const text = main?.type === 'file' ? await decodeText(main.bytes) : null;
    const place = path.posix.join(within, folder);
    const folderName = place === '.' ? name : path.posix.basename(place);
    candidates.push({ folder: place, folderName, entries: own, frontmatter: parseFrontmatter(text ?? '') });
  }
  if (candidates.length === 0) {
    throw new UserError(
      `There is no SKILL.md in ${label}${within === '.' ? '' : ` under ${printable(within)}`}.`,
      EXIT.leaks,
    );
  }
  const matching = candidates.filter((one) => wanted === undefined || [nameOf(one), one.folderName].includes(wanted));
  if (matching.length === 1 && matching[0]) return matching[0];

  const choices = (matching.length > 0 ? matching : candidates).map((one) =>
    printable(`  ${nameOf(one)}  (${one.folder})`),
  );
  const cause = matching.length > 0 ? 'holds several skills' : `holds no skill named "${printable(wanted ?? '')}"`;
  throw new UserError(`${label} ${cause}. Choose one with --skill NAME or --path FOLDER:\n${choices.join('\n')}`);
}

function entriesBelow<T extends { path: string }>(folder: string, entries: T[]): T[] {
  if (folder === '.') return entries;
  const below = entries.filter((entry) => entry.path.startsWith(`${folder}/`));
  return below.map((entry) => ({ ...entry, path: entry.path.slice(folder.length + 1) }));
}

function nameOf({ frontmatter, folderName }: Candidate): string {
  const { name } = frontmatter.data;
  return typeof name === 'string' && name.trim() ? name.trim() : folderName;
}

function requireSelfContained(entries: Entry[]): void {
  const refuse = (entry: Entry, cause: string): UserError =>
    new UserError(`refused: ${printable(entry.path)} ${cause}.`, EXIT.leaks);
  const names = new Set(entries.map((entry) => entry.path));
  // Many file systems ignore letter case, and a link can lead elsewhere there.
  const folded = entries.map((entry): Entry => {
    const lower = { ...entry, path: entry.path.toLowerCase() };
    return lower.type === 'link' ? { ...lower, target: lower.target.toLowerCase() } : lower;
  });
  const [exact, caseless] = [new Tree(entries), new Tree(folded)];
  const escapes = (real?: string): boolean => real === undefined || leadsOutside(real) || path.posix.isAbsolute(real);
  for (const entry of entries) {
    for (let above = path.posix.dirname(entry.path); above !== '.'; above = path.posix.dirname(above)) {
      if (names.has(above)) throw refuse(entry, 'would be written through a link or into a file');
    }
    if (entry.type !== 'link') continue;
    const isWindowsPath = /^[A-Za-z]:|\\/.test(entry.target);
    if (isWindowsPath || escapes(exact.follow(entry.path)) || escapes(caseless.follow(entry.path.toLowerCase()))) {
      throw refuse(entry, 'is a link that leads outside the skill, or in a circle');
    }
  }
}

/** An author's logins and transcripts are theirs, even when they shipped them. Special permission bits go too. */
async function withoutPrivateFiles(all: Entry[]): Promise<Pick<InstallPlan, 'entries' | 'leftOut'>> {
  const entries: Entry[] = [];
  const leftOut: InstallPlan['leftOut'] = [];
  for (const entry of all) {
    const text = entry.type === 'file' ? await decodeText(entry.bytes) : null;
    const reason = privateFileReason(entry.path, text ?? undefined);
    if (reason) leftOut.push({ path: entry.path, reason });
    else entries.push(entry.type === 'file' ? { ...entry, mode: entry.mode & 0o100 ? 0o755 : 0o644 } : entry);
  }
  return { entries, leftOut };
}

async function isInstalledAt(target: string, entries: Entry[]): Promise<boolean> {
  if (!fs.existsSync(target)) return false;
  const installed = await collectEntries(target, { ignore: false, exclude: junkReason });
  const contentOf = (entry: Entry): Buffer => (entry.type === 'file' ? entry.bytes : Buffer.from(entry.target));
  const present = new Map(installed.entries.map((entry) => [entry.path, contentOf(entry)]));
  return present.size === entries.length && entries.every((entry) => present.get(entry.path)?.equals(contentOf(entry)));
}

function powersOf({ frontmatter: { data, body }, entries }: Candidate): string[] {
  const tools = data['allowed-tools'];
  return [
    tools ? `It pre-approves tools: ${[tools].flat().join(', ')}` : '',
    data.hooks ? 'Its frontmatter has hooks, which run commands once the skill is invoked.' : '',
    /(?:^|\s)!`|^[ \t]*```!/m.test(body) ? 'SKILL.md has commands that run whenever the skill is invoked.' : '',
    entries.some((entry) => entry.path === '.claude-plugin/plugin.json')
      ? 'It loads as a plugin, so any hooks and MCP servers in it start with each session.'
      : '',
  ].filter(Boolean);
}
