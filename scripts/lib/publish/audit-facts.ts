// What every check of an audit is given, and what it gives back.
import type { Problem } from '../skill/validate.ts';
import type { ScanResult } from '../triage/finding.ts';
import type { LeftOut } from './contents.ts';
import type { DeclaredVersion } from './versions.ts';

export interface Issue {
  /** `block` and `fix` decide the verdict; `advice` only costs points. */
  level: 'block' | 'fix' | 'advice';
  rule: string;
  points: number;
  place?: string;
  message: string;
  fix: string;
}

/** Paths are relative to the skill's folder. */
export interface Facts {
  skillFile: string;
  skillText: string;
  data: Record<string, unknown>;
  body: string;
  isFrontmatterBroken: boolean;
  /** What ships. */
  files: string[];
  texts: Map<string, string>;
  leftOut: LeftOut[];
  markedPrivate: string[];
  problems: Problem[];
  scan: ScanResult;
  versions: DeclaredVersion[];
  /** The skill's own, and those above it in its repository, nearest first. */
  readmes: { path: string; text: string }[];
  hasLicenceFile: boolean;
  exists: (file: string) => boolean;
  /** In the skill's folder, or one above it in its repository. */
  existsAbove: (file: string) => boolean;
}

export type Issues = Iterable<Issue>;

/** As in `must('junk', 3, …)`: the rule, its cost, what is wrong, the fix, and the place. */
const issueOf =
  (level: Issue['level']) =>
  (rule: string, points: number, message: string, fix: string, place?: string): Issue => ({
    level,
    rule,
    points,
    place,
    message,
    fix,
  });
export const block = issueOf('block');
export const must = issueOf('fix');
export const advise = issueOf('advice');

export const MAX_NAMED = 5;
export const wordCount = (text: string): number =>
  text.match(/[\u3040-\u9fff\uac00-\ud7af]{1,2}|[\p{L}\p{N}]+/gu)?.length ?? 0;
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
