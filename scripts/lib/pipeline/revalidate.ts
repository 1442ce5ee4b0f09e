// Validates the skills that a rewrite wrote or would write, and tells its problems from those that the original had too.
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { isInside, toPosix } from '../base/locations.ts';
import type { Validation } from '../report/validation.ts';
import { type Cleaned, newPathsOf } from '../rewrite/plan.ts';
import { findSkills, SKILL_FILE } from '../skill/find.ts';
import { leadsOutside } from '../skill/links.ts';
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
    return await validateSkillFolder(skill, 'claude-code', { view, mentions: true });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const remedy = 'Mend that, then run validate-skill.';
    return [{ severity: 'error', rule: 'unreadable', path: SKILL_FILE, message: error.message, remedy }];
  }
}

const skillsIn = async (folder: string): Promise<string[]> =>
  fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? findSkills(folder) : [];

const placeOf = (folder: string, skill: string): string => toPosix(path.relative(folder, skill)) || '.';

const under = (place: string, problems: readonly Problem[]): Problem[] =>
  problems.map((problem) => ({ ...problem, path: path.posix.join(place, problem.path) }));

/** The skills as they are on disk. */
export async function validateAll(folder: string): Promise<Validated> {
  const skills = await skillsIn(folder);
  const problems: Problem[] = [];
  for (const skill of skills) problems.push(...under(placeOf(folder, skill), await problemsOf(skill)));
  return { skills: skills.length, problems };
}

export async function revalidate(folder: string, original: Validated, cleaned: Cleaned): Promise<Validation> {
  return compared(await validateAll(folder), original.problems, cleaned);
}

/**
 * What `revalidate` would say after `--apply`, and the links that only a copy would break. Writes nothing. A skill is
 * looked at again only where the answer could differ.
 */
export async function prevalidate(folder: string, cleaned: Cleaned): Promise<Validation> {
  const { before, after } = cleaned;
  const pending = new PendingArtifact(rootOf(folder), cleaned);
  const changed = before.items.filter((item, index) => item !== after.items[index]).map((item) => item.path);
  const unwalked = before.items.filter((item) => item.type === 'skipped');
  const leftOut = new Set([...unwalked, ...notCopied(before.result)].map((item) => item.path));
  const linkable = [...leftOut].filter((file) => path.posix.basename(file) !== '.git');
  const skills = await skillsIn(folder);
  const [original, inPlace, inCopy]: [Problem[], Problem[], Problem[]] = [[], [], []];
  for (const skill of skills) {
    const place = placeOf(folder, skill);
    const problems = await problemsOf(skill, pending.viewOf(place, new Set()));
    const looksOutside = problems.some(({ linked }) => linked !== undefined && leadsOutside(linked));
    const meets = (file: string): boolean => looksOutside || isInside(place, file) || isInside(file, place);
    const mayDiffer = problems.length > 0 && changed.some(meets);
    original.push(...under(place, mayDiffer ? await problemsOf(skill) : problems));
    inPlace.push(...under(pending.newPathOf(place), problems));
    if (linkable.some(meets))
      inCopy.push(...under(pending.newPathOf(place), await problemsOf(skill, pending.viewOf(place, leftOut))));
  }

  const keyOf = ({ path: file, line, rule, linked }: Problem): string => JSON.stringify([file, line, rule, linked]);
  const known = new Set(inPlace.map(keyOf));
  const copyOnly = inCopy
    .filter((problem) => problem.linked !== undefined && !known.has(keyOf(problem)))
    .map((problem) => ({ ...problem, isInherited: false, isCopyOnly: true }));
  const validation = compared({ skills: skills.length, problems: inPlace }, original, cleaned);
  // The target's own folder is never renamed, but a copy's has the name that the user gives it.
  const marked = validation.problems.map((problem) =>
    problem.rule === 'name-folder' && problem.path === SKILL_FILE && !problem.isInherited
      ? { ...problem, isInPlaceOnly: true }
      : problem,
  );
  return { ...validation, problems: [...marked, ...copyOnly] };
}

function compared(
  { skills, problems }: Validated,
  original: readonly Problem[],
  { before, after }: Cleaned,
): Validation {
  const newPaths = newPathsOf(before, after);
  const unmatched = new Set(original);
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
