// The wording that the git gates add to a scan's: other problems, and how to mend a commit that is already made.
import { git, tryGit } from '../base/git.ts';
import { plural } from '../base/text.ts';
import { printable } from '../report/terminal.ts';
import type { Finding } from '../triage/finding.ts';

/** What a gate has against a push or commit, and what it only mentions. Each is a paragraph. */
export interface Case {
  objections: string[];
  warnings: string[];
}

const LISTED = 5;

export function problemBlock(issue: string, file: string, fix: string): string {
  return [`Issue: ${issue}`, `File:  ${file}`, `Fix:   ${fix}`].map(printable).join('\n');
}

export function firstFew<T>(items: readonly T[], noun: string, describe: (item: T) => string): string[] {
  const more = items.length > LISTED ? [`… and ${plural(items.length - LISTED, `more ${noun}`)}.`] : [];
  return [...items.slice(0, LISTED).map(describe), ...more];
}

/** People fix the file, commit again, and are blocked again, unless they are told that the old commit is sent too. */
export function historyAdvice(
  repo: string,
  blocking: Finding[],
  commits: string[],
  unmade: readonly string[],
): string[] {
  const advice: string[] = [];
  const holders = new Set(blocking.flatMap(({ commit }) => (commit && !unmade.includes(commit) ? commit : [])));
  const oldest = commits.findLast((commit) => holders.has(commit));
  for (const commit of commits) holders.delete(commit);
  if (holders.size > 0) advice.push('A tag cannot be edited. Delete it with git tag --delete, and make it again.');
  if (oldest) {
    const short = oldest.slice(0, 10);
    const steps = mendingSteps(repo, oldest, short).map((step) => `\n  ${step}`);
    advice.push(`A later commit that removes a leak does not help: ${short} would still be sent.${steps.join('')}`);
  }
  return advice;
}

function mendingSteps(repo: string, commit: string, short: string): string[] {
  const resolve = (name: string): string | undefined => tryGit(repo, ['rev-parse', '--quiet', '--verify', name]);
  if (resolve('HEAD') === commit) return ['Fix the files, stage them with git add, and run: git commit --amend'];
  const isRoot = resolve(`${commit}^`) === undefined;
  const rebase = `git rebase --interactive --rebase-merges ${isRoot ? '--root' : `${short}^`}`;
  const editEach = `Mark each commit named above "edit", and amend it, in: ${rebase}`;
  if (tryGit(repo, ['merge-base', '--is-ancestor', commit, 'HEAD']) === undefined) {
    return [`Switch to the branch that holds it; see: git branch --contains ${short}`, editEach];
  }
  if (isRoot || git(repo, ['rev-list', '--merges', '--max-count=1', `${commit}^..HEAD`])) return [editEach];
  return [
    `Take the commits back, keeping their changes: git reset --soft ${short}^`,
    'Then fix the files, stage them with git add, and commit again.',
    `Or keep the commits apart. ${editEach}`,
  ];
}
