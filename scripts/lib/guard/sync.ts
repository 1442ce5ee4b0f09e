// Backs up one repository: commits what has changed and pushes it, if it is due and the gate lets it through.
import fs from 'node:fs';
import { causeOf, EXIT, UserError } from '../base/errors.ts';
import { git, tryGit } from '../base/git.ts';
import { plural } from '../base/text.ts';
import type { SyncTarget } from '../base/user-config.ts';
import { writeFileAtomic } from '../base/write.ts';
import { printable, printableLines } from '../report/terminal.ts';
import { checkPush, type Outcome } from './gate.ts';
import { rehearse } from './rehearsal.ts';
import {
  configuredTargets,
  currentBranch,
  defaultRemote,
  isPrivate,
  type Remote,
  remoteNames,
  repositoryRoot,
  withoutLogin,
} from './remote.ts';
import { disclosureBy } from './sync-disclosures.ts';

export interface SyncOptions {
  apply?: boolean;
  /** Whether or not it is due. */
  now?: boolean;
  allowReview?: boolean;
}

export interface SyncResult extends Outcome {
  /** One line on what happened, or would. */
  summary: string;
}

/** Where a backup goes. */
interface Route {
  repo: string;
  remote: string;
  targets: Remote[];
  branch: string;
}

const DAY_MS = 24 * 60 * 60 * 1000;
const LISTED = 10;
const UNFINISHED = ['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'rebase-merge', 'rebase-apply', 'BISECT_LOG'];

/** Never throws, so that one repository's trouble does not stop the next. */
export async function syncRepository(target: SyncTarget, options: SyncOptions): Promise<SyncResult> {
  try {
    return await backUp(routeOf(target), target, options);
  } catch (error) {
    return { exitCode: EXIT.failed, summary: 'failed', report: printableLines(withoutLogin(causeOf(error))) };
  }
}

const gitPath = (repo: string, name: string): string =>
  git(repo, ['rev-parse', '--path-format=absolute', '--git-path', name]);
const resolve = (repo: string, name: string): string | undefined =>
  tryGit(repo, ['rev-parse', '--quiet', '--verify', name]);

function routeOf(target: SyncTarget): Route {
  const repo = repositoryRoot(target.folder);
  if (fs.realpathSync(target.folder) !== fs.realpathSync(repo)) {
    throw new UserError(`It is only a part of the repository ${repo}. Name that folder, to back up all of it.`);
  }
  if (UNFINISHED.some((name) => fs.existsSync(gitPath(repo, name))) || git(repo, ['ls-files', '--unmerged'])) {
    throw new UserError('A merge, rebase or the like is under way. Finish or abort it first.');
  }
  const local = currentBranch(repo);
  if (!local) throw new UserError('HEAD is detached. Switch to a branch first.');
  const setting = (key: string): string | undefined => tryGit(repo, ['config', '--get', key]);
  const remote = target.remote ?? defaultRemote(remoteNames(repo), local, setting);
  // A topic branch often has main as its upstream, so the upstream's name is used only where git would use it.
  const followsUpstream = setting('push.default') === 'upstream' && setting(`branch.${local}.remote`) === remote;
  const upstream = followsUpstream ? setting(`branch.${local}.merge`)?.replace('refs/heads/', '') : undefined;
  return { repo, remote, targets: configuredTargets(repo, remote), branch: upstream ?? local };
}

async function backUp(route: Route, target: SyncTarget, options: SyncOptions): Promise<SyncResult> {
  const { repo, remote, branch } = route;
  const quiet = (summary: string): SyncResult => ({ exitCode: EXIT.clean, summary, report: '' });
  const check = (oid: string, unmade: string[] = []): Promise<Outcome> => checkRoute(route, oid, unmade, options);
  const lastBackup = resolve(repo, `refs/remotes/${remote}/${branch}`);
  const head = resolve(repo, 'HEAD');

  // The commit is rehearsed first: one that is blocked would leave the leak in the history, where it is hard to mend.
  const plan = await rehearse(repo, async (rehearsal) => {
    rehearsal.stage(repo, ['--all']);
    const uncommitted = stagedFiles(repo, head);
    const tip = uncommitted.length > 0 ? rehearsal.commit(messageFor(uncommitted)) : head;
    const shared = tip && lastBackup && tryGit(repo, ['merge-base', tip, lastBackup]);
    if (!tip || shared === tip) return quiet('up to date');
    const changed = stagedFiles(repo, shared);
    const wait = lastBackup && !options.now && reasonToWait(repo, lastBackup, changed.length, target);
    if (wait) return quiet(`not due: ${wait}`);
    if (shared !== lastBackup) throw new UserError(behindMessage(route));
    return { uncommitted, changed, outcome: await check(tip, rehearsal.made) };
  });
  if ('summary' in plan) return plan;
  if (plan.outcome.exitCode !== EXIT.clean) return { ...plan.outcome, summary: 'blocked; nothing was committed' };

  const visibility = route.targets.every((place) => isPrivate(repo, place)) ? 'private' : 'public';
  const what = `${plural(plan.changed.length, 'changed file')} to ${remote}/${branch} (${visibility})`;
  if (!options.apply) {
    const more = plan.changed.length > LISTED ? [`… and ${plan.changed.length - LISTED} more`] : [];
    const report = [...plan.changed.slice(0, LISTED).map(printable), ...more, plan.outcome.report].join('\n').trim();
    return {
      exitCode: EXIT.clean,
      summary: `would ${plan.uncommitted.length ? 'commit and ' : ''}push ${what}`,
      report,
    };
  }

  if (plan.uncommitted.length > 0) commitEverything(repo, messageFor(plan.uncommitted));
  const tip = git(repo, ['rev-parse', 'HEAD']);
  // A file can change meanwhile, and a commit hook can add files or words.
  const outcome = plan.uncommitted.length > 0 || tip !== head ? await check(tip) : plan.outcome;
  if (outcome.exitCode !== EXIT.clean) return { ...outcome, summary: 'committed, but the push is blocked' };
  push(route, tip);
  return { ...outcome, summary: `pushed ${what}` };
}

const behindMessage = ({ remote, branch }: Route): string =>
  `${remote}/${branch} has commits that are not here, and sync never forces. Pull them, then sync again.`;

const messageFor = (files: readonly string[]): string => `Back up ${plural(files.length, 'changed file')}`;

/** What the index changes, against a commit or against nothing. */
function stagedFiles(repo: string, base: string | undefined): string[] {
  const listing = base ? ['diff-index', '--cached', '--name-only', '-z', base, '--'] : ['ls-files', '-z'];
  return git(repo, listing).split('\0').filter(Boolean);
}

function reasonToWait(repo: string, lastBackup: string, changed: number, target: SyncTarget): string | undefined {
  const committedAt = Number(git(repo, ['log', '-1', '--format=%ct', lastBackup])) * 1000;
  const days = Math.max(0, Date.now() - committedAt) / DAY_MS;
  if (days >= target.days || changed >= target.files) return undefined;
  return `${changed} of ${plural(target.files, 'changed file')}, ${Math.floor(days)} of ${plural(target.days, 'day')}`;
}

async function checkRoute(route: Route, oid: string, unmade: string[], { allowReview }: SyncOptions): Promise<Outcome> {
  const updates = [{ oid, remoteRef: `refs/heads/${route.branch}` }];
  const reports = new Set<string>();
  for (const target of route.targets) {
    const outcome = await checkPush(route.repo, target, updates, { strict: !allowReview, unmade });
    if (outcome.exitCode !== EXIT.clean) return outcome;
    if (outcome.report) reports.add(outcome.report);
  }
  const { repo, remote, branch, targets } = route;
  const isStrict = !allowReview && targets.some((target) => !isPrivate(repo, target));
  const disclosure = isStrict && (await disclosureBy(repo, oid, resolve(repo, `refs/remotes/${remote}/${branch}`)));
  return disclosure || { exitCode: EXIT.clean, report: [...reports].join('\n\n') };
}

/** When the commit is refused, as by a hook, what the user had staged is put back. */
function commitEverything(repo: string, message: string): void {
  const index = gitPath(repo, 'index');
  const staged = fs.existsSync(index) ? fs.readFileSync(index) : undefined;
  git(repo, ['add', '--all']);
  try {
    git(repo, ['commit', '--quiet', '--message', message]);
  } catch (error) {
    if (staged) writeFileAtomic(index, staged);
    else fs.rmSync(index, { force: true });
    throw error;
  }
}

/** Names the commit that was checked, and nothing else, whatever the configured refspecs would add or force. */
function push(route: Route, commit: string): void {
  const { repo, remote, branch } = route;
  const flags = ['--quiet', '--no-follow-tags', '--recurse-submodules=no'];
  try {
    git(repo, ['push', ...flags, '--', remote, `${commit}:refs/heads/${branch}`], {
      env: { ...process.env, LC_ALL: 'C', GIT_TERMINAL_PROMPT: '0' },
    });
  } catch (error) {
    const cause = /\((?:fetch first|non-fast-forward)\)/.test(causeOf(error)) ? behindMessage(route) : causeOf(error);
    throw new UserError(`The changes are committed but not pushed. ${cause}`);
  }
}
