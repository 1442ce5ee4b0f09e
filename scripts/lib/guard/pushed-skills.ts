// What a push to a public remote does to the skills in it, leaks aside.
import path from 'node:path';
import { git, tryGit } from '../base/git.ts';
import { commandLine, printable } from '../report/terminal.ts';
import { SKILL_FILES, skillFoldersAmong } from '../skill/find.ts';
import { treeEntries } from '../source/git-sources.ts';
import { loadSharedConfig, patternMatcher } from '../triage/shared-config.ts';
import { type Case, firstFew, problemBlock } from './advice.ts';
import { type RefUpdate, revList } from './remote.ts';

/** Validates each skill that the new commits touch, as the pushed tip has it. */
export async function checkSkills(
  repo: string,
  sent: readonly RefUpdate[],
  held: string[],
  found: Case,
): Promise<void> {
  const config = await loadSharedConfig(repo);
  const isIgnored = await patternMatcher(config.folder, config.ignore);
  const errors = new Set<string>();
  const changed = new Set<string>();
  let isListingChanged = false;
  for (const tip of newestTips(repo, sent)) {
    const touched = touchedFiles(repo, tip, held);
    isListingChanged ||= touched.some((file) => SKILL_FILES.includes(path.posix.basename(file)));
    const files = git(repo, ['--no-replace-objects', 'ls-tree', '-r', '-z', '--name-only', tip]).split('\0');
    for (const skill of skillFoldersAmong(files)) {
      const isTouched = touched.some((file) => skill === '.' || file.startsWith(`${skill}/`));
      if (!isTouched || isIgnored(path.join(repo, skill, 'SKILL.md'))) continue;
      changed.add(skill);
      for (const error of await validationErrors(repo, tip, skill)) errors.add(error);
    }
  }
  found.objections.push(...firstFew([...errors], 'validation error', (error) => error));
  if (tryGit(repo, ['rev-parse', '--is-inside-work-tree']) !== 'true') return;
  found.warnings.push(...untrackedWarning(repo, [...changed]));
  if (
    (isListingChanged || changed.size > 0) &&
    (await (await import('../publish/inventory.ts')).isInventoryStale(repo))
  ) {
    found.warnings.push(
      `Warning: the README's skill inventory is stale. Refresh it: ${commandLine('catalog', repo, '--apply')}`,
    );
  }
}

/** Every branch, and the tags that no pushed branch has grown past: an old release cannot be mended. */
function newestTips(repo: string, sent: readonly RefUpdate[]): string[] {
  const oidsOf = (updates: readonly RefUpdate[]): string[] => updates.map(({ oid }) => oid);
  const commitsOf = (oids: string[]): string[] => (oids.length > 0 ? revList(repo, ['--no-walk'], oids, []) : []);
  const branches = commitsOf(oidsOf(sent.filter(({ remoteRef }) => !remoteRef.startsWith('refs/tags/'))));
  const tags = commitsOf(oidsOf(sent.filter(({ remoteRef }) => remoteRef.startsWith('refs/tags/'))));
  if (tags.length === 0) return branches;
  const independent = git(repo, ['merge-base', '--independent', ...branches, ...tags]).split('\n');
  return [...new Set([...branches, ...independent])];
}

function touchedFiles(repo: string, tip: string, held: readonly string[]): string[] {
  const input = revList(repo, [], [tip], held).map((commit) => `${commit}\n`);
  const diff = ['diff-tree', '--stdin', '-r', '-c', '--root', '--no-commit-id', '--name-only', '-z'];
  const files = git(repo, ['--no-replace-objects', ...diff], { input: input.join('') }).split('\0');
  return [...new Set(files)].filter(Boolean);
}

async function validationErrors(repo: string, tip: string, skill: string): Promise<string[]> {
  const { isError, validateSkill } = await import('../skill/validate.ts');
  const entries = await treeEntries(repo, tip, skill);
  const problems = await validateSkill({ folderName: path.basename(path.resolve(repo, skill)), entries });
  return problems.filter(isError).map(({ path: file, line, message, remedy }) => {
    const place = path.posix.join(skill, file) + (line ? `:${line}` : '');
    return problemBlock(`invalid skill: ${message}`, place, `${remedy} Then commit the change.`);
  });
}

function untrackedWarning(repo: string, skills: readonly string[]): string[] {
  if (skills.length === 0) return [];
  const listing = ['--literal-pathspecs', 'ls-files', '-z', '--others', '--exclude-standard', '--', ...skills];
  const files = git(repo, listing).split('\0').filter(Boolean);
  if (files.length === 0) return [];
  const names = firstFew(files, 'file', (file) => `  ${printable(file)}`);
  return [
    ['Warning: untracked files inside a pushed skill will be missing from it. Add or ignore them:', ...names].join(
      '\n',
    ),
  ];
}
