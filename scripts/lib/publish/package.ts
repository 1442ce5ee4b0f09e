// A skill as a `.skill` zip that an upload takes.
import fs from 'node:fs';
import path from 'node:path';
import { EXIT, UserError } from '../base/errors.ts';
import { plural } from '../base/text.ts';
import { requireShippable } from '../pipeline/gate.ts';
import { formatProblems } from '../report/validation.ts';
import { isClaudeCodeField, type Target } from '../skill/fields.ts';
import { requireSkillFile, SKILL_FILES, skillFolderOf } from '../skill/find.ts';
import { parseFrontmatter, withoutFields } from '../skill/frontmatter.ts';
import { isError, type Problem, validateSkill } from '../skill/validate.ts';
import type { Skipped } from '../source/document.ts';
import { decodeText, spliceText } from '../source/encoding.ts';
import { rootOf } from '../source/walk.ts';
import { loadSharedConfig, patternMatcher } from '../triage/shared-config.ts';
import { withShippedConfigs } from '../triage/shipped-config.ts';
import { byPath, type Contents, type FileEntry, type LeftOut, shippedContents, withLinksCopied } from './contents.ts';

export interface PackageOptions {
  target: Target;
  allowReview?: boolean;
  /** Drop Claude Code's own fields from the packaged SKILL.md. */
  stripFields?: boolean;
}

export interface PackagePlan {
  /** The zip's one top folder. */
  name: string;
  files: FileEntry[];
  leftOut: LeftOut[];
  strippedFields: string[];
  warnings: Problem[];
  /** What ships although the scan does not read it, such as pixels. */
  unread: Skipped[];
}

const NEVER_PACKAGED: [RegExp, string][] = [
  [/(?:^|\/)\.claude-plugin$/, 'uploads refuse a plugin manifest'],
  [/^evals$/, "the skill's tests"],
  [/^\.git(?:hub|ignore|attributes|modules|lab-ci\.yml)$/, "the repository's own settings"],
];

const UNIX = 3;
const REGULAR_FILE = 0o100000;

/** What ships, less what only its repository needs. */
export async function packagedContents(folder: string): Promise<Contents> {
  const config = await loadSharedConfig(folder);
  const isUnpackaged = await patternMatcher(config.folder, config.unpackaged);
  const real = rootOf(folder);
  const exclude = (file: string, isFolder: boolean): string | undefined => {
    const never = NEVER_PACKAGED.find(([pattern]) => pattern.test(file))?.[1];
    // The matcher takes every path for a file, so `docs/` alone would leave out the files one by one.
    const isListed = isUnpackaged(path.join(real, file)) || (isFolder && config.unpackaged.includes(`${file}/`));
    return never ?? (isListed ? 'listed as unpackaged' : undefined);
  };
  const contents = await shippedContents(folder, { exclude });
  const wanted = config.packaged.map((name) => path.join(config.folder, name).replace(/[\\/]$/, ''));
  // Only what the walk met and left to git: a link, or a path outside the skill, can never be named here.
  const builds = contents.leftOut.filter(
    ({ kind, path: file }) => kind === 'ignored' && wanted.includes(path.join(real, file)),
  );
  for (const build of builds.filter(({ path: file }) => fs.lstatSync(path.join(real, file)).isDirectory())) {
    const inner = await shippedContents(path.join(real, build.path));
    const inBuild = <T extends { path: string }>(item: T): T => ({ ...item, path: `${build.path}/${item.path}` });
    contents.entries = [...contents.entries, ...inner.entries.map(inBuild)].sort(byPath);
    contents.leftOut = [...contents.leftOut.filter((item) => item !== build), ...inner.leftOut.map(inBuild)];
  }
  return { ...contents, entries: await withShippedConfigs(contents.entries) };
}

/** The files that would be packaged, validated and scanned. Throws when they may not ship. */
export async function planPackage(given: string, options: PackageOptions): Promise<PackagePlan> {
  const folder = skillFolderOf(given);
  requireSkillFile(folder);
  const { root, entries, leftOut } = await packagedContents(folder);
  const files = withLinksCopied(entries);

  const skillFile = files.find((file) => SKILL_FILES.includes(file.path));
  const text = (skillFile && (await decodeText(skillFile.bytes))) ?? '';
  const { data } = parseFrontmatter(text);
  const strippedFields = options.stripFields ? Object.keys(data).filter(isClaudeCodeField) : [];
  if (skillFile && strippedFields.length > 0) {
    const edit = { start: 0, end: text.length, text: withoutFields(text, strippedFields) };
    skillFile.bytes = await spliceText(skillFile.bytes, [edit]);
  }
  // The zip's folder takes the skill's name, so a clone may be called anything.
  const name = String(data.name ?? '').trim() || path.basename(path.resolve(folder));
  const found = await validateSkill({ folderName: name, entries: files }, options.target);
  const problems = found.map((problem) => inPackage(problem, leftOut));

  const errors = problems.filter(isError);
  const listed = `${plural(errors.length, 'problem')} by the ${options.target} rules`;
  const invalid = errors.length > 0 ? `${listed}:\n${formatProblems(errors, folder)}` : '';
  const { skipped } = await requireShippable(files, root, { allowReview: options.allowReview, target: folder }).catch(
    (error: unknown) => {
      if (!invalid || !(error instanceof UserError)) throw error;
      throw new UserError(`${error.message}\n\nIt also has ${invalid}`, error.exitCode);
    },
  );
  if (invalid) throw new UserError(`refused: the skill has ${invalid}`, EXIT.leaks);
  return { name, files, leftOut, strippedFields, warnings: problems, unread: skipped };
}

/** Some problems have another cause or remedy in a package than in the folder. */
function inPackage(problem: Problem, leftOut: readonly LeftOut[]): Problem {
  if (problem.rule === 'field-claude-code') {
    const remedy = 'Add --strip-fields to package the skill without it, or --target claude-code to keep it.';
    return { ...problem, remedy };
  }
  const wanted = problem.rule === 'skill-file' ? problem.path : problem.linked;
  const cause = leftOut.find(({ path: file }) => wanted === file || wanted?.startsWith(`${file}/`));
  if (!cause) return problem;
  // A README may point at what was left out on purpose; the agent's instructions may not.
  const isHarmless = cause.kind === 'excluded' && !SKILL_FILES.includes(problem.path);
  return {
    ...problem,
    severity: isHarmless ? 'warning' : problem.severity,
    message: `${wanted} is left out of the package (${cause.reason})`,
    remedy: 'Make it a file that ships, or do without it.',
  };
}

/** The same files in the same order give the same bytes, whatever the clock, time zone or umask. */
export async function zipEntries(files: readonly FileEntry[], prefix = ''): Promise<Buffer> {
  const { Zip, ZipDeflate } = await import('fflate');
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const file of files) {
    const member = new ZipDeflate(path.posix.join(prefix, file.path), { level: 9 });
    // A zip stores local time, so the date is built from local parts.
    member.mtime = new Date(2000, 0, 1, 12);
    member.os = UNIX;
    member.attrs = (REGULAR_FILE | (file.mode & 0o100 ? 0o755 : 0o644)) << 16;
    zip.add(member);
    member.push(file.bytes, true);
  }
  zip.end();
  return Buffer.concat(chunks);
}
