// The git gates: what a push or a commit would add is scanned, judged by who will see it, and explained.
import path from 'node:path';
import { causeOf, EXIT, type ExitCode, UserError } from '../base/errors.ts';
import { git, tryGit } from '../base/git.ts';
import { SHARED_CONFIG_FILE } from '../base/locations.ts';
import { plural } from '../base/text.ts';
import { privateFileReason } from '../detect/private-files.ts';
import type { Category } from '../detect/rule.ts';
import { type ScanOptions, scan } from '../pipeline/scan.ts';
import { describeProblems } from '../report/problems.ts';
import { commandLine, printable, printableLines } from '../report/terminal.ts';
import { SKILL_FILES, skillFoldersAmong } from '../skill/find.ts';
import { nameDocument } from '../source/contents.ts';
import type { Document, Skipped, Source } from '../source/document.ts';
import { commitsSource, stagedSource, treeEntries } from '../source/git-sources.ts';
import { credentialHider } from '../triage/credentials.ts';
import { type Finding, isOpen, type ScanResult } from '../triage/finding.ts';
import { loadSharedConfig, patternMatcher } from '../triage/shared-config.ts';
import {
  holdingsOf,
  isPrivate,
  pushTargets,
  type RefUpdate,
  type Remote,
  remoteNames,
  repositoryRoot,
  revList,
  withoutLogin,
} from './remote.ts';

export interface Outcome {
  exitCode: ExitCode;
  /** Why it is blocked, or what to look at though it passes. Empty when all is clean. */
  report: string;
}

export interface PushOptions {
  /** An undecided review blocks too, if the remote is public. */
  strict?: boolean;
  /** When to give up, in milliseconds since the epoch. */
  deadline?: number;
  /** Commits that were only rehearsed, so that there is no history to mend. */
  unmade?: readonly string[];
}

/** What a gate has against a push or commit, and what it only mentions. Each is a paragraph. */
interface Case {
  objections: string[];
  warnings: string[];
}

const LISTED = 5;
const REF_NAME = '(ref name)';
const NOTES_NAME = /(?:^|[/_. -])(?:memory|notes?|journal|diary|daily|claude|agents)(?:\.local)?\.(?:md|txt)$/i;
const NOTES_FOLDER = /(?:^|[/_-])(?:memory|memories|notes|journals?|diary|daily)(?:-local)?\//i;
const PERSONAL = new Set<Category>(['person', 'email', 'phone', 'personal-id', 'personal-note', 'internal-path']);

/** What git has stored cannot be edited, and the gates give advice of their own. */
const NO_EDITS: ScanOptions = { proposer: { observe: () => {}, propose: async () => {} } };

/** A gate that fails must close. */
export async function closedOnFailure(action: 'PUSH' | 'COMMIT', check: () => Promise<Outcome>): Promise<Outcome> {
  try {
    return await check();
  } catch (error) {
    const cause = printableLines(withoutLogin(causeOf(error)));
    return { exitCode: EXIT.failed, report: `${action} BLOCKED: the check could not finish.\n\n${cause}` };
  }
}

/** The push that git's hook describes in its arguments and input, or the pre-commit framework in the environment. */
export function checkHookPush(place: string, hook: { name?: string; url?: string; input: string }): Promise<Outcome> {
  const repo = repositoryRoot(place);
  const { env } = process;
  const isFramework = !hook.input.trim() && Boolean(env.PRE_COMMIT_TO_REF ?? env.PRE_COMMIT_REMOTE_NAME);
  const name = hook.name ?? env.PRE_COMMIT_REMOTE_NAME;
  if (name === undefined && !isFramework) {
    throw new UserError('No remote was named. A pre-push hook passes its arguments on: gbd guard pre-push "$@"');
  }
  const url = hook.url ?? env.PRE_COMMIT_REMOTE_URL;
  const remote = url ? { name: name ?? url, url, mayAsk: true } : (pushTargets(repo, name ?? 'origin')[0] as Remote);
  return checkPush(repo, remote, isFramework ? [frameworkUpdate(repo, url !== undefined)] : parseUpdates(hook.input));
}

/** The framework names no range when the first commit is pushed, and works it out from remote-tracking refs. */
function frameworkUpdate(repo: string, canAskRemote: boolean): RefUpdate {
  const { PRE_COMMIT_FROM_REF, PRE_COMMIT_TO_REF, PRE_COMMIT_LOCAL_BRANCH, PRE_COMMIT_REMOTE_BRANCH } = process.env;
  const resolve = (name: string): string => git(repo, ['rev-parse', '--verify', '--end-of-options', name]);
  return {
    oid: resolve(PRE_COMMIT_TO_REF || PRE_COMMIT_LOCAL_BRANCH || 'HEAD'),
    remoteRef: PRE_COMMIT_REMOTE_BRANCH ?? 'HEAD',
    remoteOid: PRE_COMMIT_FROM_REF && !canAskRemote ? resolve(PRE_COMMIT_FROM_REF) : undefined,
  };
}

/** Reads git's `<local ref> <local oid> <remote ref> <remote oid>` lines. A deletion sends nothing, and is left out. */
function parseUpdates(input: string): RefUpdate[] {
  const isNone = (oid: string): boolean => /^0+$/.test(oid);
  const isOid = (oid: string): boolean => /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(oid);
  const lines = input.split(/\r?\n/).filter((line) => line.trim());
  return lines.flatMap((line, index) => {
    // The first field is the source as typed, which can hold spaces: `HEAD@{1 day ago}`.
    const [oid = '', remoteRef = '', remoteOid = ''] = line.trim().split(' ').slice(1).slice(-3);
    if (!isOid(oid) || !isOid(remoteOid)) {
      throw new UserError(`Line ${index + 1} of the input is not what git gives a pre-push hook.`);
    }
    return isNone(oid) ? [] : { oid, remoteRef, remoteOid: isNone(remoteOid) ? undefined : remoteOid };
  });
}

export async function checkPush(
  repo: string,
  remote: Remote,
  updates: readonly RefUpdate[],
  options: PushOptions = {},
): Promise<Outcome> {
  if (updates.length === 0) return { exitCode: EXIT.clean, report: '' };
  const isPublic = !isPrivate(repo, remote);
  const held = await holdingsOf(repo, remote, updates);
  const newNames = updates.map(({ remoteRef }) => remoteRef).filter((ref) => !held.refs.has(ref));
  const sent = updates.filter(({ oid }) => !held.oids.includes(oid));
  const { commits, revisions } = rangeOf(repo, sent, held.oids);

  const result = await scan({ root: repo, items: pushedItems(repo, newNames, revisions, options.deadline) }, NO_EDITS);
  const { blocking, ...found } = judge(repo, result, isPublic, options.strict);
  found.objections.push(...historyAdvice(repo, blocking, commits, options.unmade ?? []));
  if (isPublic) await checkSkills(repo, sent, held.oids, found);
  if (isPublic && found.objections.length > 0 && remoteNames(repo).includes(remote.name)) {
    const marking = commandLine('guard', 'remote', remote.name, '--private', '--apply');
    found.objections.push(`If only people whom you trust can read this remote, mark it private:\n  ${marking}`);
  }
  return conclude(`PUSH BLOCKED: ${withoutLogin(remote.name)} ${audience(isPublic)}.`, found, result);
}

/** A commit is judged by where it can be pushed: as private only when every remote is. */
export async function checkCommit(place: string): Promise<Outcome> {
  const repo = repositoryRoot(place);
  const targets = remoteNames(repo).flatMap((name) => pushTargets(repo, name));
  const isPublic = targets.length === 0 || !targets.every((target) => isPrivate(repo, target));
  const { root, items } = stagedSource(repo, { onlyNewLines: true });
  const result = await scan({ root, items: withPrivateNames(items) }, NO_EDITS);
  const found = judge(repo, result, isPublic);
  if (found.blocking.length > 0) found.objections.push('The staged files were read, so stage each fix with git add.');
  return conclude(`COMMIT BLOCKED: this repository ${audience(isPublic)}.`, found, result);
}

const audience = (isPublic: boolean): string =>
  isPublic ? 'counts as public' : 'is private, but credentials and private files still stay out';

/** The new commits, newest first, and short `rev-list` arguments for them however many refs the remote has. */
function rangeOf(repo: string, sent: readonly RefUpdate[], held: string[]): { commits: string[]; revisions: string[] } {
  const tips = [...new Set(sent.map(({ oid }) => oid))];
  if (tips.length === 0) return { commits: [], revisions: [] };
  const listed = revList(repo, ['--boundary', '--topo-order'], tips, held);
  const commits = listed.filter((line) => !line.startsWith('-'));
  const boundary = listed.filter((line) => line.startsWith('-')).map((line) => line.slice(1));
  // A new tag on an old commit has no boundary.
  const isNew = new Set(commits);
  const oldTips = revList(repo, ['--no-walk'], tips, []).filter((commit) => !isNew.has(commit));
  return { commits, revisions: [...tips, ...[...boundary, ...oldTips].map((commit) => `^${commit}`)] };
}

async function* pushedItems(
  repo: string,
  newNames: readonly string[],
  revisions: readonly string[],
  deadline = Number.POSITIVE_INFINITY,
): AsyncGenerator<Document | Skipped> {
  for (const ref of newNames) {
    const text = ref.replace(/^refs\/(?:heads|tags)\//, '');
    yield { type: 'document', path: REF_NAME, part: 'name', text, editable: false };
  }
  if (revisions.length === 0) return;
  for await (const item of withPrivateNames(commitsSource(repo, revisions).items)) {
    if (Date.now() > deadline) throw new UserError('There is too much to read in the time that a hook has.');
    yield item;
  }
}

/** A change to a private file that was committed before is as private as the file, whose name is what gets flagged. */
async function* withPrivateNames(items: Source['items']): AsyncGenerator<Document | Skipped> {
  const named = new Set<string>();
  for await (const item of items) {
    if (item.type === 'document' && item.part === 'name') named.add(item.path);
    else if (item.type === 'document' && !named.has(item.path) && privateFileReason(item.path, item.text)) {
      named.add(item.path);
      yield nameDocument(item.path, false, { editable: false, commit: item.commit });
    }
    yield item;
  }
}

const isNote = (file: string): boolean => NOTES_NAME.test(file) || NOTES_FOLDER.test(file);

/** An agent's memory counts as a private file too, but it is what a private backup is for. */
function isNeverShared({ category, path: file }: Finding): boolean {
  return category === 'secret' || (category === 'private-file' && !(isNote(file) && /\.md$/i.test(file)));
}

function judge(repo: string, result: ScanResult, isPublic: boolean, strict = false): Case & { blocking: Finding[] } {
  const open = result.findings.filter(isOpen);
  const matters = (finding: Finding): boolean =>
    isPublic || isNeverShared(finding) || (isNote(finding.path) && PERSONAL.has(finding.category));
  const blocks = (finding: Finding): boolean =>
    isPublic ? finding.verdict === 'mask' || strict : finding.verdict === 'mask' && isNeverShared(finding);

  const blocking = open.filter(blocks);
  const doubtful = open.filter((finding) => matters(finding) && !blocks(finding));
  const unread = result.skipped.filter(({ failed }) => failed);
  const objections = [
    describeProblems(blocking, { target: repo }),
    ...firstFew(unread, 'unread file', (item) => describeUnread(item, repo)),
  ];
  const warning = isPublic ? 'these may be leaks' : 'personal or doubtful content is going to a private remote';
  const warnings =
    doubtful.length > 0 ? [`Warning: ${warning}.`, describeProblems(doubtful, { target: repo, limit: 3 })] : [];
  return { blocking, objections: objections.filter(Boolean), warnings };
}

function describeUnread({ path: file, reason }: Skipped, repo: string): string {
  const fix = `Mend it or leave it out. To send it unread, list it under "ignore" in ${path.join(repo, SHARED_CONFIG_FILE)}`;
  return problemBlock(`the check could not finish: ${reason}`, file, fix);
}

function problemBlock(issue: string, file: string, fix: string): string {
  return [`Issue: ${issue}`, `File:  ${file}`, `Fix:   ${fix}`].map(printable).join('\n');
}

function firstFew<T>(items: readonly T[], noun: string, describe: (item: T) => string): string[] {
  const more = items.length > LISTED ? [`… and ${plural(items.length - LISTED, `more ${noun}`)}.`] : [];
  return [...items.slice(0, LISTED).map(describe), ...more];
}

/** People fix the file, commit again, and are blocked again, unless they are told that the old commit is sent too. */
function historyAdvice(repo: string, blocking: Finding[], commits: string[], unmade: readonly string[]): string[] {
  const advice: string[] = [];
  if (blocking.some(({ path: file }) => file === REF_NAME)) {
    advice.push('The name of a branch or tag is published too. Rename it, or push it under another: LOCAL:NEW-NAME.');
  }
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

/** Validates each skill that the new commits touch, as the pushed tip has it. */
async function checkSkills(repo: string, sent: readonly RefUpdate[], held: string[], found: Case): Promise<void> {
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

function conclude(heading: string, { objections, warnings }: Case, result: ScanResult): Outcome {
  const isBlocked = objections.length > 0;
  const paragraphs = isBlocked ? [printable(heading), ...objections, ...warnings] : warnings;
  const report = credentialHider(result.findings)(paragraphs.join('\n\n'));
  if (result.skipped.some(({ failed }) => failed)) return { exitCode: EXIT.failed, report };
  return { exitCode: isBlocked ? EXIT.leaks : EXIT.clean, report };
}
