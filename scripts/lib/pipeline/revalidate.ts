// Validates the skills that a rewrite wrote, and tells its problems from those that the original had too.
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { toPosix } from '../base/locations.ts';
import type { Validation } from '../report/validation.ts';
import { type Cleaned, newPathsOf } from '../rewrite/plan.ts';
import { findSkills, SKILL_FILE } from '../skill/find.ts';
import { type Problem, validateSkillFolder } from '../skill/validate.ts';

export interface Validated {
  skills: number;
  /** Their paths are relative to the folder that holds the skills. */
  problems: Problem[];
}

/** A skill that cannot be validated is still worth cleaning. */
async function problemsOf(skill: string): Promise<Problem[]> {
  try {
    return await validateSkillFolder(skill);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const remedy = 'Mend that, then run validate-skill.';
    return [{ severity: 'error', rule: 'unreadable', path: SKILL_FILE, message: error.message, remedy }];
  }
}

export async function validateAll(folder: string): Promise<Validated> {
  const skills = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? await findSkills(folder) : [];
  const problems: Problem[] = [];
  for (const skill of skills) {
    const inFolder = (file: string): string => toPosix(path.relative(folder, path.join(skill, file)));
    problems.push(...(await problemsOf(skill)).map((problem) => ({ ...problem, path: inFolder(problem.path) })));
  }
  return { skills: skills.length, problems };
}

export async function revalidate(folder: string, original: Validated, { before, after }: Cleaned): Promise<Validation> {
  const { skills, problems } = await validateAll(folder);
  const newPaths = newPathsOf(before, after);
  const unmatched = new Set(original.problems);
  const inherited = new Set<Problem>();
  // A message may quote a masked name, so one that is worded otherwise is matched by its rule alone.
  for (const isExact of [true, false]) {
    for (const problem of problems.filter((one) => !inherited.has(one))) {
      const twin = [...unmatched].find(
        ({ rule, path: file, message }) =>
          rule === problem.rule && newPaths.get(file) === problem.path && (!isExact || message === problem.message),
      );
      if (twin && unmatched.delete(twin)) inherited.add(problem);
    }
  }
  return { skills, problems: problems.map((problem) => ({ ...problem, isInherited: inherited.has(problem) })) };
}
