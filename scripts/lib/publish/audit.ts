// Is a skill ready for strangers? Gathers the facts once, and scores them by the rubric.
import fs from 'node:fs';
import path from 'node:path';
import { ancestorsOf, isInside, toPosix } from '../base/locations.ts';
import { markedPrivate } from '../pipeline/gate.ts';
import { scan } from '../pipeline/scan.ts';
import { requireSkillFile } from '../skill/find.ts';
import { parseFrontmatter } from '../skill/frontmatter.ts';
import { validateSkillFolder } from '../skill/validate.ts';
import type { Entry } from '../source/document.ts';
import { decodeText } from '../source/encoding.ts';
import { entrySource } from '../source/sources.ts';
import { credentialHider } from '../triage/credentials.ts';
import type { ScanResult } from '../triage/finding.ts';
import { loadSharedConfig, patternMatcher } from '../triage/shared-config.ts';
import { artifactRoot } from '../triage/store.ts';
import { isLicence, isReadme } from './audit-docs.ts';
import type { Facts, Issue } from './audit-facts.ts';
import { RUBRIC } from './audit-rubric.ts';
import { shippedContents } from './contents.ts';
import { declaredVersions } from './versions.ts';

export const VERDICTS = ['READY', 'NEEDS FIXES', 'BLOCKED'] as const;
export type Readiness = (typeof VERDICTS)[number];
export type Grade = 'A' | 'B' | 'C' | 'D' | 'F';

export interface AreaScore {
  area: string;
  score: number;
  outOf: number;
  /** Each one's `points` are those that it really cost: together, what the area lost. */
  issues: Issue[];
}

export interface Audit {
  name: string;
  /** The skill's folder, as it was given. */
  path: string;
  verdict: Readiness;
  grade: Grade;
  score: number;
  areas: AreaScore[];
  /** False when the scan could not read something that ships. */
  complete: boolean;
  /** What ships although the scan does not read it, such as pixels. */
  unread: ScanResult['skipped'];
}

export const GRADE_FLOORS: readonly [Grade, number][] = [
  ['A', 90],
  ['B', 80],
  ['C', 70],
  ['D', 60],
];
const LEVELS: readonly Issue['level'][] = ['block', 'fix', 'advice'];

export async function auditSkill(folder: string, onProgress?: () => void): Promise<Audit> {
  const facts = await gatherFacts(folder, onProgress);
  const hide = credentialHider(facts.scan.findings);
  const areas = RUBRIC.map(({ area, outOf, check }): AreaScore => {
    let score = outOf;
    const issues = worstFirst(check(facts)).map((issue) => {
      const points = Math.min(issue.points, score);
      score -= points;
      const place = issue.place && hide(issue.place);
      return { ...issue, points, place, message: hide(issue.message), fix: hide(issue.fix) };
    });
    return { area, score, outOf, issues };
  });
  const levels = areas.flatMap(({ issues }) => issues.map(({ level }) => level));
  const verdict = levels.includes('block') ? 'BLOCKED' : levels.includes('fix') ? 'NEEDS FIXES' : 'READY';
  const score = areas.reduce((sum, area) => sum + area.score, 0);
  return {
    name: hide(typeof facts.data.name === 'string' ? facts.data.name : path.basename(path.resolve(folder))),
    path: hide(folder),
    verdict,
    grade: gradeOf(score, verdict),
    score,
    areas,
    complete: !facts.scan.skipped.some(({ failed }) => failed),
    unread: facts.scan.skipped.map((item) => ({ ...item, path: hide(item.path), reason: hide(item.reason) })),
  };
}

export function worstFirst(issues: Iterable<Issue>): Issue[] {
  return [...issues].sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
}

/** Best first: by verdict, then by score. */
export function ranked(audits: readonly Audit[]): Audit[] {
  return [...audits].sort((a, b) => VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict) || b.score - a.score);
}

function gradeOf(score: number, verdict: Readiness): Grade {
  if (verdict === 'BLOCKED') return 'F';
  const grade = GRADE_FLOORS.find(([, floor]) => score >= floor)?.[0] ?? 'F';
  return grade === 'A' && verdict !== 'READY' ? 'B' : grade;
}

async function gatherFacts(folder: string, onProgress?: () => void): Promise<Facts> {
  const skillFile = requireSkillFile(folder);
  const { root, entries, leftOut } = await shippedContents(folder);
  const config = await loadSharedConfig(root);
  const isUnpackaged = await patternMatcher(config.folder, config.unpackaged);
  const isIgnored = await patternMatcher(config.folder, config.ignore);
  const ships = (entry: Entry): boolean => !isUnpackaged(path.join(root, entry.path));
  // An ignored path that would go into a package is scanned all the same, as `package` scans it.
  const scanned = entries.filter((entry) => ships(entry) || !isIgnored(path.join(root, entry.path)));

  const texts = new Map<string, string>();
  for (const entry of entries) {
    const bytes = entry.type === 'file' ? entry.bytes : undefined;
    const text = bytes && (await decodeText(bytes));
    if (typeof text === 'string') texts.set(entry.path, text);
  }
  const skillText = await textOf(path.join(root, skillFile));
  const { data, body, problem } = parseFrontmatter(skillText);
  const above = ancestorsOf(root).filter((ancestor) => isInside(artifactRoot(root), ancestor));
  const readmes: Facts['readmes'] = [];
  for (const file of filesIn(above, isReadme)) {
    readmes.push({ path: toPosix(path.relative(root, file)), text: await textOf(file) });
  }
  return {
    skillFile,
    skillText,
    data,
    body,
    isFrontmatterBroken: problem !== undefined,
    files: entries.filter(ships).map((entry) => entry.path),
    texts,
    leftOut,
    markedPrivate: await markedPrivate(entries),
    problems: await validateSkillFolder(folder),
    scan: await scan(entrySource(scanned, root), { whole: true, onProgress }),
    versions: await declaredVersions(entries),
    readmes,
    hasLicenceFile: filesIn(above, isLicence).length > 0,
    exists: (file) => fs.existsSync(path.join(root, file)),
    existsAbove: (file) => above.some((ancestor) => fs.existsSync(path.join(ancestor, file))),
  };
}

const textOf = async (file: string): Promise<string> => (await decodeText(fs.readFileSync(file))) ?? '';

/** A skill in a repository shares the repository's README and licence. */
function filesIn(folders: readonly string[], isWanted: (name: string) => boolean): string[] {
  const files = folders.flatMap((folder) => {
    const names = fs.readdirSync(folder).filter(isWanted);
    return names.sort().map((name) => path.join(folder, name));
  });
  return files.filter((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
}
