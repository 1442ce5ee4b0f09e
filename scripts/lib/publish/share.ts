// Moves an installed skill into a repository, and leaves a link so that it keeps working.
import fs from 'node:fs';
import path from 'node:path';
import { EXIT, UserError } from '../base/errors.ts';
import { git, tryGit } from '../base/git.ts';
import { findUpwards, isInside, toPosix } from '../base/locations.ts';
import { listOf } from '../base/text.ts';
import { readUserConfig, userConfigFile } from '../base/user-config.ts';
import { exists } from '../base/write.ts';
import { requireClean, requireShippable } from '../pipeline/gate.ts';
import { scan } from '../pipeline/scan.ts';
import { printable } from '../report/terminal.ts';
import { formatProblems } from '../report/validation.ts';
import { isSkillFolder } from '../skill/find.ts';
import { isError, validateSkill } from '../skill/validate.ts';
import { foldersAbove } from '../source/contents.ts';
import type { Entry, Skipped } from '../source/document.ts';
import { readTextFile, spliceText } from '../source/encoding.ts';
import { historySource } from '../source/git-sources.ts';
import type { WalkOptions } from '../source/walk.ts';
import { credentialHider } from '../triage/credentials.ts';
import { carryState } from '../triage/decisions.ts';
import { type Contents, shippedContents } from './contents.ts';
import { requireNoDisclosure, tellingConfigs } from './disclosures.ts';
import { applyInventory, listSkills, planInventory } from './inventory.ts';
import { allOrNothing, realPlace, type Steps } from './steps.ts';
import { WITHHELD, withholderOf } from './withheld.ts';

export interface ShareOptions {
  /** The folder that holds the installed skills. */
  from: string;
  to: string;
  standalone?: boolean;
  allowReview?: boolean;
}

export interface SharePlan {
  skill: string;
  repository: string;
  target: string;
  isNewRepository: boolean;
  shipped: Entry[];
  /** These move with the skill, and git is told to ignore them. */
  heldBack: Skipped[];
  unread: Skipped[];
}

export interface InstalledSkill {
  name: string;
  state: 'local' | 'shared' | 'broken link';
  /** Where a link leads. */
  place?: string;
}

const USUAL_IGNORES = ['.env', '.DS_Store', '__pycache__/', 'node_modules/'];

export function installedSkills(folder: string): InstalledSkill[] {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder).sort() : [];
  return names.flatMap((name): InstalledSkill[] => {
    const skill = path.join(folder, name);
    const isLink = fs.lstatSync(skill).isSymbolicLink();
    if (isLink && !fs.existsSync(skill)) return [{ name, state: 'broken link', place: fs.readlinkSync(skill) }];
    if (!isSkillFolder(skill)) return [];
    return [isLink ? { name, state: 'shared', place: fs.realpathSync(skill) } : { name, state: 'local' }];
  });
}

/** Undefined when the skill is shared there already. Throws whatever would stop the move. */
export async function planShare(name: string, options: ShareOptions): Promise<SharePlan | undefined> {
  const skill = installedSkill(name, options.from);
  const repository = realPlace(await destinationFolder(options.to));
  const target = options.standalone ? repository : path.join(realPlace(path.join(repository, 'skills')), name);
  if (fs.lstatSync(skill).isSymbolicLink()) {
    if (fs.realpathSync(skill) === target) return undefined;
    throw new UserError(`${name} is shared already: it links to ${printable(fs.realpathSync(skill))}.`);
  }
  checkPlaces(skill, repository, target);

  const { entries, leftOut } = await contentsOf(skill);
  const gate = { allowReview: options.allowReview };
  const { skipped, findings } = await requireShippable(entries, skill, gate);
  if (!options.allowReview) await requireNoDisclosure(skill, entries, { hide: credentialHider(findings) });
  const errors = (await validateSkill({ folderName: name, entries })).filter(isError);
  if (errors.length > 0) {
    throw new UserError(`refused: this is not a valid skill.\n${formatProblems(errors, skill)}`, EXIT.leaks);
  }
  if (hasRepository(skill) && tryGit(skill, ['rev-list', '-1', '--all'])) {
    await requireClean(await scan(await historySource(skill), { whole: true }), gate);
  }
  // Broken markers in the README should stop the preview too.
  if (target !== repository && exists(repository)) await planInventory(repository, []);
  const isNewRepository = options.standalone
    ? !hasRepository(skill) && !hasRepository(repository)
    : !findUpwards(repository, '.git');
  return { skill, repository, target, isNewRepository, shipped: entries, heldBack: leftOut, unread: skipped };
}

export async function applyShare(plan: SharePlan): Promise<void> {
  const { skill, repository, target } = plan;
  await allOrNothing(async (steps) => {
    if (exists(target)) await moveInto(steps, skill, target);
    else steps.move(skill, target);
    steps.linkFolder(skill, target);
    if (plan.isNewRepository) {
      steps.willCreate(path.join(repository, '.git'));
      git(repository, ['init', '--quiet']);
    }
    await addLines(steps, path.join(repository, '.gitignore'), USUAL_IGNORES);
    await ignoreHeldBack(steps, plan);
    if (target !== repository) {
      const inventory = await planInventory(repository, await listSkills(repository));
      steps.willChange(inventory.readme);
      await applyInventory(inventory);
    }
    carryState(skill, target);
  });
}

function installedSkill(name: string, folder: string): string {
  if (/[\\/]|^\.{0,2}$/.test(name)) {
    throw new UserError(`"${printable(name)}" is a path, not a skill's name. Name another skills folder with --from.`);
  }
  const skill = path.join(realPlace(folder), name);
  if (isSkillFolder(skill)) return skill;
  throw new UserError(`There is no skill named "${printable(name)}" in ${folder}. See them with share --list.`);
}

async function destinationFolder(to: string): Promise<string> {
  if (/[\\/]|^\.\.?$/.test(to)) return to;
  const { destinations } = await readUserConfig();
  const named = destinations[to] ?? (fs.existsSync(to) ? to : undefined);
  if (named) return named;
  const names = Object.keys(destinations);
  const known = names.length > 0 ? ` (it has ${listOf(names)})` : '';
  throw new UserError(
    printable(
      `"${to}" is neither a folder nor a destination in ${userConfigFile()}${known}. To create it, write ./${to}.`,
    ),
  );
}

const hasRepository = (folder: string): boolean => exists(path.join(folder, '.git'));

function checkPlaces(skill: string, repository: string, target: string): void {
  const refuse = (message: string): never => {
    throw new UserError(printable(message));
  };
  if (isInside(path.dirname(skill), target))
    refuse(`${target} is inside the skills folder. Choose a place outside it.`);
  if (exists(repository) && !fs.statSync(repository, { throwIfNoEntry: false })?.isDirectory()) {
    refuse(`${repository} is not a folder.`);
  }
  if (fs.lstatSync(path.join(skill, '.git'), { throwIfNoEntry: false })?.isFile()) {
    refuse(`${skill} is a git submodule or worktree, which a move would break. Share it from its own repository.`);
  }
  if (target !== repository) {
    if (!isInside(repository, target)) refuse(`${path.join(repository, 'skills')} links outside the repository.`);
    if (exists(target)) refuse(`${target} already exists. Rename one of the two skills, or choose another repository.`);
    if (isSkillFolder(repository)) refuse(`${repository} is a skill itself. Choose a repository that holds skills.`);
    if (hasRepository(skill)) {
      refuse(
        `${skill} has its own .git, and git cannot commit it inside another. Use --standalone, or move .git away.`,
      );
    }
  } else if (exists(target)) {
    const taken = fs.readdirSync(skill).filter((name) => name !== '.gitignore' && exists(path.join(target, name)));
    if (taken.length > 0) refuse(`${target} already holds ${listOf(taken)}. Choose a new or empty folder.`);
  }
}

/** What git would be able to commit after the move, as it is stored. */
async function contentsOf(skill: string): Promise<Contents> {
  const ignoreFile = path.join(skill, '.gitignore');
  // The walker may not have applied this .gitignore, but it will count in the repository.
  const isDormant = !hasRepository(skill) && fs.existsSync(ignoreFile);
  const { default: ignore } = await import('ignore');
  const rules = ignore({ ignorecase: false }).add(isDormant ? await readTextFile(ignoreFile) : '');
  const tracked = hasRepository(skill) ? git(skill, ['ls-files', '-z']).split('\0') : [];
  const contents = await withoutWithheld(skill, new Set(tracked), (file, isFolder) =>
    rules.ignores(isFolder ? `${file}/` : file) ? "in the skill's .gitignore" : undefined,
  );
  const reincluded = contents.leftOut.map((item) => item.path).filter((file) => rules.test(file).unignored);
  requireUncommittable(contents.leftOut, [...reincluded, ...tracked]);
  const storedTarget = (link: string): string => fs.readlinkSync(path.join(skill, link));
  for (const { path: file } of [...contents.leftOut, ...contents.entries]) {
    if (path.posix.basename(file) === '.git') {
      throw new UserError(`${printable(path.join(skill, file))} is a repository inside the skill. Move it away first.`);
    }
    const place = path.join(skill, file);
    if (!fs.lstatSync(place).isSymbolicLink() || !fs.existsSync(place) || path.isAbsolute(storedTarget(file))) continue;
    if (path.join(path.dirname(file), storedTarget(file)).split(path.sep)[0] === '..') {
      throw new UserError(
        `${printable(place)} links outside the skill, and the move would break it. Put a copy there.`,
      );
    }
  }
  const entries = contents.entries.map((entry) =>
    entry.type === 'link' ? { ...entry, target: storedTarget(entry.path) } : entry,
  );
  return { ...contents, entries };
}

/** The shared file is the user's working copy, so where it names what stays behind it is held back, not trimmed. */
async function withoutWithheld(
  skill: string,
  tracked: ReadonlySet<string>,
  exclude: NonNullable<WalkOptions['exclude']>,
): Promise<Contents> {
  const reasons = new Map<string, string>();
  const walk = (): Promise<Contents> =>
    shippedContents(skill, { exclude: (file, isFolder) => exclude(file, isFolder) ?? reasons.get(file) });
  const all = await walk();
  const files = all.entries.map((entry) => entry.path);
  const withholder = await withholderOf(
    skill,
    files.map((file) => path.join(skill, file)),
  );
  const isWithheld = (file: string): boolean => withholder(path.join(skill, file)) !== undefined;
  const withheld = new Set(files.filter((file) => isWithheld(file) && !tracked.has(file)));
  const needed = new Set(files.filter((file) => !withheld.has(file)).flatMap(foldersAbove));
  // A folder that takes in any new file is held back whole, so that later files in it stay out of git too.
  const isWhole = (folder: string): boolean => !needed.has(folder) && isWithheld(`${folder}/any`);
  for (const file of withheld) reasons.set(foldersAbove(file).find(isWhole) ?? file, WITHHELD);
  const telling = await tellingConfigs(all.entries.filter((entry) => !withheld.has(entry.path)));
  for (const [file] of telling) if (!tracked.has(file)) reasons.set(file, 'it names paths that stay behind');
  // A second walk also drops the links to what is held back.
  return reasons.size > 0 ? walk() : all;
}

/** For a folder that exists, such as a fresh clone with a licence in it. */
async function moveInto(steps: Steps, skill: string, target: string): Promise<void> {
  for (const name of fs.readdirSync(skill)) {
    const [from, to] = [path.join(skill, name), path.join(target, name)];
    if (name === '.gitignore' && exists(to)) await addLines(steps, to, (await readTextFile(from)).split(/\r?\n/));
    else steps.move(from, to);
  }
  steps.discard(skill);
}

/** The names go into the clone's own exclude file: only this clone has the files, and a name can be a leak too. */
async function ignoreHeldBack(steps: Steps, { target, heldBack }: SharePlan): Promise<void> {
  if (heldBack.length === 0) return;
  const prefix = toPosix(path.relative(git(target, ['rev-parse', '--show-toplevel']), target));
  const patternOf = (file: string): string =>
    `/${path.posix
      .join(prefix, file)
      .replace(/[\\*?[\] ]/g, '\\$&')
      .replace(/[\r\n]/g, '?')}`;
  const excludeFile = path.resolve(target, git(target, ['rev-parse', '--git-path', 'info/exclude']));
  await addLines(
    steps,
    excludeFile,
    heldBack.map((item) => patternOf(item.path)),
  );

  requireUncommittable(
    heldBack,
    git(target, ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0'),
  );
}

function requireUncommittable(heldBack: Skipped[], committable: string[]): void {
  const exposed = heldBack.find((item) => committable.some((file) => `${file}/`.startsWith(`${item.path}/`)));
  if (!exposed) return;
  throw new UserError(
    `git would still commit ${printable(exposed.path)} (${exposed.reason}): it is tracked, or a .gitignore re-includes it. Mend that, or remove the file.`,
  );
}

async function addLines(steps: Steps, file: string, wanted: string[]): Promise<void> {
  const text = exists(file) ? await readTextFile(file) : '';
  const present = new Set(text.split(/\r?\n/));
  const missing = wanted.filter((line) => line && !present.has(line));
  if (missing.length === 0) return;
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const added = (text && !text.endsWith('\n') ? lineEnd : '') + missing.join(lineEnd) + lineEnd;
  const edit = { start: text.length, end: text.length, text: added };
  steps.write(file, text ? await spliceText(fs.readFileSync(file), [edit]) : added);
}
