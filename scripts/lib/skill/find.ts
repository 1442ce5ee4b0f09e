import fs from 'node:fs';
import path from 'node:path';
import { causeOf, EXIT, UserError } from '../base/errors.ts';
import { ancestorsOf, isInside } from '../base/locations.ts';

export const SKILL_FILE = 'SKILL.md';
/** The reference validator also takes the lowercase name. */
export const SKILL_FILES: readonly string[] = [SKILL_FILE, 'skill.md'];

const NOT_SEARCHED = /(?:^|\/)(?:\.git|node_modules|__pycache__|\.venv|venv|fixtures|__fixtures__|testdata)(?:\/|$)/;

export function isSkillFolder(folder: string): boolean {
  return SKILL_FILES.some((name) => fs.existsSync(path.join(folder, name)));
}

/** The folder of the skill that a file or folder belongs to. The file need not exist. */
export function skillRootOf(file: string): string | undefined {
  return ancestorsOf(path.resolve(file)).find(isSkillFolder);
}

/** The folder that an argument names, as typed: a path to SKILL.md stands for the folder that holds it. */
export function skillFolderOf(argument: string): string {
  let isFolder: boolean;
  try {
    isFolder = fs.statSync(argument).isDirectory();
  } catch (error) {
    throw new UserError(`Cannot read ${argument}: ${causeOf(error)}. Give the folder that holds ${SKILL_FILE}.`);
  }
  if (isFolder) return argument;
  if (SKILL_FILES.includes(path.basename(argument))) return path.dirname(argument);
  throw new UserError(`${argument} is not a folder. Give the folder that holds ${SKILL_FILE}.`);
}

/** The name of the folder's SKILL.md. Throws when it has none, before anything is read in vain. */
export function requireSkillFile(folder: string): string {
  const name = SKILL_FILES.find((candidate) => fs.existsSync(path.join(folder, candidate)));
  if (name) return name;
  throw new UserError(`${folder} is not a skill: it has no ${SKILL_FILE}. Give the folder that holds one.`, EXIT.leaks);
}

/** The skills among these files, as sorted relative folders; `.` is the root. A skill inside a skill is a part of it. */
export function skillFoldersAmong(files: readonly string[]): string[] {
  const skillFiles = files.filter(
    (file) => SKILL_FILES.includes(path.posix.basename(file)) && !NOT_SEARCHED.test(file),
  );
  const folders = new Set(skillFiles.map((file) => path.posix.dirname(file)));
  const isInsideSkill = (folder: string): boolean => {
    const parent = path.posix.dirname(folder);
    return folder !== '.' && (folders.has(parent) || isInsideSkill(parent));
  };
  return [...folders].filter((folder) => !isInsideSkill(folder)).sort();
}

/**
 * The skill folders in or under `folder`, each joined to it. Git-ignored ones are left out. A link to a skill
 * counts only when it leads outside `folder`, since otherwise the skill is listed under its own path.
 */
export async function findSkills(folder: string): Promise<string[]> {
  if (isSkillFolder(folder)) return [folder];
  const { collectEntries } = await import('../source/walk.ts');
  const files: string[] = [];
  const exclude = (file: string, isFolder: boolean): string | undefined => {
    if (NOT_SEARCHED.test(file)) return 'not searched';
    if (isFolder || SKILL_FILES.includes(path.posix.basename(file))) return undefined;
    return fs.lstatSync(path.join(folder, file), { throwIfNoEntry: false })?.isSymbolicLink()
      ? undefined
      : 'not needed';
  };
  const { root, entries } = await collectEntries(folder, { exclude });
  for (const entry of entries) {
    const place = path.join(root, entry.path);
    if (SKILL_FILES.includes(path.posix.basename(entry.path))) files.push(entry.path);
    else if (isSkillFolder(place) && !isInside(root, fs.realpathSync(place))) files.push(`${entry.path}/${SKILL_FILE}`);
  }
  return skillFoldersAmong(files).map((skill) => path.join(folder, skill));
}

/** The skills that arguments name: each is a skill, its SKILL.md, or a folder with skills under it. */
export async function skillsNamedBy(folders: readonly string[]): Promise<string[]> {
  const skills: string[] = [];
  for (const folder of folders.map(skillFolderOf)) {
    const found = await findSkills(folder);
    skills.push(...(found.length > 0 ? found : [folder]));
  }
  return [...new Map(skills.map((skill) => [path.resolve(skill), skill])).values()];
}
