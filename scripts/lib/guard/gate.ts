// The git gates: what a push or a commit would add is scanned, judged by who will see it, and explained.
import path from 'node:path';
import { causeOf, EXIT, type ExitCode, UserError } from '../base/errors.ts';
import { SHARED_CONFIG_FILE } from '../base/locations.ts';
import { privateFileReason } from '../detect/private-files.ts';
import type { Category } from '../detect/rule.ts';
import { type ScanOptions, scan } from '../pipeline/scan.ts';
import { describeProblems } from '../report/problems.ts';
import { commandLine, printable, printableLines } from '../report/terminal.ts';
import { nameDocument } from '../source/contents.ts';
import type { Document, Skipped, Source } from '../source/document.ts';
import { commitsSource, stagedSource } from '../source/git-sources.ts';
import { withRefNames } from '../source/ref-names.ts';
import { credentialHider } from '../triage/credentials.ts';
import { type Finding, isOpen, type ScanResult } from '../triage/finding.ts';
import { type Case, firstFew, historyAdvice, problemBlock } from './advice.ts';
import { checkSkills } from './pushed-skills.ts';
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
import { withheldNotice } from './withheld-notice.ts';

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

const NOTES_NAME = /(?:^|[/_. -])(?:memory|notes?|journal|diary|daily|claude|agents)(?:\.local)?\.(?:md|txt)$/i;
const NOTES_FOLDER = /(?:^|[/_-])(?:memory|memories|notes|journals?|diary|daily)(?:-local)?\//i;
const PERSONAL = new Set<Category>(['person', 'email', 'phone', 'personal-id', 'personal-note', 'internal-path']);

/** What git has stored cannot be edited, and the gates give advice of their own. */
const NO_EDITS: ScanOptions = { proposer: { observe: () => {}, isSketch: () => false, propose: async () => {} } };

/** A gate that fails must close. */
export async function closedOnFailure(action: 'PUSH' | 'COMMIT', check: () => Promise<Outcome>): Promise<Outcome> {
  try {
    return await check();
  } catch (error) {
    const cause = printableLines(withoutLogin(causeOf(error)));
    return { exitCode: EXIT.failed, report: `${action} BLOCKED: the check could not finish.\n\n${cause}` };
  }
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
  const names = updates.map(({ remoteRef }) => remoteRef);
  const sent = updates.filter(({ oid }) => !held.oids.includes(oid));
  const { commits, revisions } = rangeOf(repo, sent, held.oids);

  const items = withRefNames(names, pushedItems(repo, revisions, options.deadline), held.refs);
  const result = await scan({ root: repo, items }, NO_EDITS);
  const { blocking, ...found } = judge(repo, result, isPublic, options.strict);
  found.objections.push(...historyAdvice(repo, blocking, commits, options.unmade ?? []));
  if (isPublic) found.warnings.push(...(await withheldNotice(repo, result, 'push')));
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
  if (isPublic) found.warnings.push(...(await withheldNotice(repo, result, 'commit')));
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
  revisions: readonly string[],
  deadline = Number.POSITIVE_INFINITY,
): AsyncGenerator<Document | Skipped> {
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

function conclude(heading: string, { objections, warnings }: Case, result: ScanResult): Outcome {
  const isBlocked = objections.length > 0;
  const paragraphs = isBlocked ? [printable(heading), ...objections, ...warnings] : warnings;
  const report = credentialHider(result.findings)(paragraphs.join('\n\n'));
  if (result.skipped.some(({ failed }) => failed)) return { exitCode: EXIT.failed, report };
  return { exitCode: isBlocked ? EXIT.leaks : EXIT.clean, report };
}
