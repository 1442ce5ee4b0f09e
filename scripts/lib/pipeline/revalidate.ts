// Validates the skills that a rewrite wrote or would write, and tells its problems from those that the original had too.
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { toPosix } from '../base/locations.ts';
import type { Validation } from '../report/validation.ts';
import { type Cleaned, newPathsOf } from '../rewrite/plan.ts';
import { findSkills, SKILL_FILE } from '../skill/find.ts';
import { type Problem, type View, validateSkillFolder } from '../skill/validate.ts';
import { rootOf } from '../source/walk.ts';
import { notCopied } from './clean.ts';
import { PendingArtifact } from './pending-view.ts';

export interface Validated {
  skills: number;
  /** Their paths are relative to the folder that holds the skills. */
  problems: Problem[];
}

/** A skill that cannot be validated is still worth cleaning. */
async function problemsOf(skill: string, view?: View): Promise<Problem[]> {
  try {
    return await validateSkillFolder(skill, 'claude-code', view);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const remedy = 'Mend that, then run validate-skill.';
    return [{ severity: 'error', rule: 'unreadable', path: SKILL_FILE, message: error.message, remedy }];
  }
}

/** Without `pending`, the skills as they are on disk. */
export async function validateAll(
  folder: string,
  pending?: PendingArtifact,
  leftOut: ReadonlySet<string> = new Set(),
): Promise<Validated> {
  const skills = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? await findSkills(folder) : [];
  const problems: Problem[] = [];
  for (const skill of skills) {
    const place = toPosix(path.relative(folder, skill)) || '.';
    const found = await problemsOf(skill, pending?.viewOf(place, leftOut));
    const newPlace = pending?.newPathOf(place) ?? place;
    problems.push(...found.map((problem) => ({ ...problem, path: path.posix.join(newPlace, problem.path) })));
  }
  return { skills: skills.length, problems };
}

export async function revalidate(folder: string, original: Validated, cleaned: Cleaned): Promise<Validation> {
  return compared(await validateAll(folder), original, cleaned);
}

/** What `revalidate` would say after `--apply`, and the links that only a copy would break. Writes nothing. */
export async function prevalidate(folder: string, original: Validated, cleaned: Cleaned): Promise<Validation> {
  const pending = new PendingArtifact(rootOf(folder), cleaned);
  const inPlace = compared(await validateAll(folder, pending), original, cleaned);
  const unwalked = cleaned.before.items.filter((item) => item.type === 'skipped');
  const leftOut = new Set([...unwalked, ...notCopied(cleaned.before.result)].map((item) => item.path));
  if (inPlace.skills === 0 || leftOut.size === 0) return inPlace;

  const keyOf = ({ path: file, line, rule, linked }: Problem): string => JSON.stringify([file, line, rule, linked]);
  const known = new Set(inPlace.problems.map(keyOf));
  const inCopy = (await validateAll(folder, pending, leftOut)).problems
    .filter((problem) => problem.linked !== undefined && !known.has(keyOf(problem)))
    .map((problem) => ({ ...problem, isInherited: false, isCopyOnly: true }));
  return { ...inPlace, problems: [...inPlace.problems, ...inCopy] };
}

function compared({ skills, problems }: Validated, original: Validated, { before, after }: Cleaned): Validation {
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
