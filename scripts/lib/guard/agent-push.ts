// Checks the pushes in an agent's command line before it runs. Nothing of the line is run, and nothing is sent.
import fs from 'node:fs';
import path from 'node:path';
import { EXIT } from '../base/errors.ts';
import { git, linesOf, tryGit } from '../base/git.ts';
import { findUpwards } from '../base/locations.ts';
import type { Outcome } from './gate.ts';
import { cannotTell, type GitFlags, type Rehearsal, readFlags, rehearse } from './rehearsal.ts';
import {
  defaultRemote,
  pushTargets,
  type RefUpdate,
  type Remote,
  remoteNames,
  repositoryRoot,
  revList,
  trackedRefs,
} from './remote.ts';
import { folderAfter, readCommandLine, type Step, UNKNOWN } from './shell-commands.ts';

/** A step, and for one that runs git, its subcommand, with `args` and `folder` as git's own options leave them. */
interface GitStep extends Step {
  subcommand?: string;
  /** Given with `-c`, by lower-case key. */
  settings?: Map<string, string>;
}

const wordSet = (words: string): Set<string> => new Set(words.split(' '));

/** Programs that change no file unless their output is redirected. */
const READING_PROGRAMS = wordSet(
  ': [ cat cut date diff echo exit false grep head jq ls printf pwd rg set sleep stat tail test tr true unset wc which',
);
/** Subcommands that change no local branch, tag, index or file. */
const READING_SUBCOMMANDS = wordSet(
  'blame cat-file check-ignore describe diff fetch for-each-ref grep help log ls-files ls-remote ls-tree merge-base ' +
    'push reflog rev-list rev-parse shortlog show show-ref status symbolic-ref version',
);
/** Git ignores an alias for one of its own subcommands, so the common ones need no look-up. */
const WRITING_SUBCOMMANDS = wordSet(
  'add branch checkout cherry-pick clone commit config init merge mv pull rebase remote reset restore rm stash switch tag',
);
/** These run their arguments on another machine or not at all. */
const NOT_WRAPPERS = wordSet('ssh docker podman kubectl gh man');
const REROUTING_SETTING = /^(?:url\.|include|alias\.|remote\..*\.(?:push)?url$)/;
const ROUTING_SECTION = /^(?:remote|push|branch|url|include|alias|generic-by-design)\b/i;
const TIME_ALLOWED_MS = 480_000;
const MAX_ALIAS_DEPTH = 5;

/** Undefined when the command line pushes nothing. */
export async function checkCommandLine(source: string, folder: string): Promise<Outcome | undefined> {
  const line = readCommandLine(source, folder);
  const steps = line.steps.flatMap((step) => asGitSteps(step));
  const isUnclear = !line.isWhole && /\bpush\b/.test(source);
  if (!isUnclear && !steps.some(isPush)) return undefined;

  const { closedOnFailure } = await import('./gate.ts');
  const deadline = Date.now() + TIME_ALLOWED_MS;
  return closedOnFailure('PUSH', async () => {
    if (isUnclear) throw cannotTell('the command line is not valid as a POSIX shell reads it');
    const outcomes: Outcome[] = [];
    for (const [at, step] of steps.entries()) {
      if (isPush(step)) outcomes.push(...(await checkOnePush(step, steps.slice(0, at), deadline)));
    }
    const blocked = outcomes.filter(({ exitCode }) => exitCode !== EXIT.clean);
    const reports = (blocked.length > 0 ? blocked : outcomes).map(({ report }) => report).filter(Boolean);
    return { exitCode: blocked[0]?.exitCode ?? EXIT.clean, report: [...new Set(reports)].join('\n\n') };
  });
}

function isPush({ subcommand, args }: GitStep): boolean {
  return subcommand === 'push' && !pushFlags(args).has('n', 'dry-run', 'h', 'help', 'd', 'delete');
}

const pushFlags = (args: readonly string[]): GitFlags =>
  readFlags(args, ['o', 'push-option', 'repo', 'receive-pack', 'exec', 'recurse-submodules']);

/** One step as a rule; an alias for a shell command can give several. */
function asGitSteps(step: Step, depth = 0): GitStep[] {
  const isGit = step.program === 'git' || step.program.includes(UNKNOWN);
  const mayWrap = !READING_PROGRAMS.has(step.program) && !NOT_WRAPPERS.has(step.program);
  const gitAt = step.args.indexOf('git');
  if (!isGit && !(mayWrap && gitAt >= 0 && step.args.includes('push', gitAt))) return [step];

  const parsed = afterGitOptions({ ...step, args: isGit ? step.args : step.args.slice(gitAt + 1) });
  const { subcommand = 'help', folder, args } = parsed;
  if (READING_SUBCOMMANDS.has(subcommand) || WRITING_SUBCOMMANDS.has(subcommand)) return [parsed];
  if (step.program.includes(UNKNOWN)) return [step];
  const alias =
    parsed.settings?.get(`alias.${subcommand}`) ?? tryGit(folder, ['config', '--get', `alias.${subcommand}`]);
  if (!alias || depth >= MAX_ALIAS_DEPTH) return [parsed];
  const expanded = readCommandLine(alias.startsWith('!') ? alias.slice(1) : `git ${alias}`, folder).steps;
  expanded.at(-1)?.args.push(...args);
  return expanded.flatMap((inner) => asGitSteps(inner, depth + 1));
}

function afterGitOptions(step: Step): GitStep {
  const args = [...step.args];
  const settings = new Map<string, string>();
  let { folder } = step;
  let gitFolder = step.variables.get('GIT_DIR');
  while (args[0]?.startsWith('-')) {
    const [option = '', attached] = (args.shift() as string).split(/=(.*)/s);
    if (!['-C', '-c', '--git-dir', '--work-tree', '--namespace', '--config-env'].includes(option)) continue;
    const value = attached ?? args.shift() ?? '';
    const [key = '', setting = 'true'] = value.split(/=(.*)/s);
    if (option === '-C') folder = folderAfter(folder, value);
    else if (option === '--git-dir') gitFolder = value;
    else if (option === '-c') settings.set(key.toLowerCase(), setting);
    else if (option === '--config-env') settings.set(key.toLowerCase(), UNKNOWN);
  }
  if (gitFolder)
    folder = folderAfter(folder, path.basename(gitFolder) === '.git' ? path.dirname(gitFolder) : gitFolder);
  const subcommand = args.shift() ?? 'help';
  return { ...step, args, folder, subcommand, settings };
}

async function checkOnePush(push: GitStep, earlier: readonly GitStep[], deadline: number): Promise<Outcome[]> {
  const { checkPush } = await import('./gate.ts');
  if (push.folder.includes(UNKNOWN)) throw cannotTell('its folder is known only when the command runs');
  if (!fs.existsSync(push.folder)) throw cannotTell('its folder does not exist yet');
  const isRerouted =
    [...(push.settings?.keys() ?? [])].some((key) => REROUTING_SETTING.test(key)) ||
    [...push.variables.keys()].some((name) => /^GIT_CONFIG_(?:COUNT|PARAMETERS)$/.test(name));
  if (isRerouted) throw cannotTell("it changes git's configuration for one command");
  const flags = pushFlags(push.args);
  if (flags.valuesOf('recurse-submodules').some((mode) => mode === 'on-demand' || mode === 'only')) {
    throw cannotTell('it pushes submodules too, and each needs a push of its own');
  }
  if (!tryGit(push.folder, ['rev-parse', '--git-dir'])) {
    // With no repository, and no step that could make one, git itself will say so.
    if (earlier.length === 0 && !findUpwards(push.folder, '.git')) return [];
    throw cannotTell('its folder is not in a repository that git can open');
  }

  const repo = repositoryRoot(push.folder);
  return rehearse(repo, async (rehearsal) => {
    const setting = (key: string): string | undefined =>
      push.settings?.get(key.toLowerCase()) ?? tryGit(repo, ['config', '--get', key]);
    for (const step of earlier) playEarlier(rehearsal, step, push);
    const names = [...new Set([...remoteNames(repo), ...rehearsal.urls.keys()])];
    const given = flags.operands[0] ?? flags.valuesOf('repo').at(-1);
    const name = rehearsal.spellOut(given ?? defaultRemote(names, rehearsal.branch, setting));
    const outcomes: Outcome[] = [];
    for (const remote of targetsOf(rehearsal, name)) {
      const updates = refspecsOf(rehearsal, flags, remote, setting).flatMap((spec) => updatesOf(rehearsal, spec));
      if (flags.has('follow-tags') || (setting('push.followTags') === 'true' && !flags.has('no-follow-tags'))) {
        updates.push(...followedTags(rehearsal, updates));
      }
      outcomes.push(await checkPush(repo, remote, updates, { deadline, unmade: rehearsal.made }));
    }
    return outcomes;
  });
}

function playEarlier(rehearsal: Rehearsal, step: GitStep, push: GitStep): void {
  const { subcommand, program, folder } = step;
  if (step.writesFile) rehearsal.noteChangedFiles('a redirection');
  if (subcommand === undefined) {
    if (program && !READING_PROGRAMS.has(program)) rehearsal.noteChangedFiles('an earlier program');
    return;
  }
  if (leavesPushAlone(subcommand, step.args)) return;
  const shared = commonFolder(folder);
  if (shared !== undefined && shared !== commonFolder(rehearsal.repo)) return;
  // Another work tree of the same repository moves the same branches, but has an index of its own.
  const isHere = shared !== undefined && repositoryRoot(folder) === rehearsal.repo;
  const isForeignPull = subcommand === 'pull' && remoteOf(rehearsal, step) !== remoteOf(rehearsal, push);
  if (!isHere || isForeignPull || !rehearsal.play(subcommand, step)) {
    throw cannotTell(`an earlier "git ${/^[\w-]{1,20}$/.test(subcommand) ? subcommand : '…'}" changes it`);
  }
}

function leavesPushAlone(subcommand: string, args: readonly string[]): boolean {
  if (subcommand === 'config') return !args.some((arg) => ROUTING_SECTION.test(arg));
  // With a colon, a fetch can move a local branch.
  if (subcommand === 'fetch') return !args.some((arg) => arg.includes(':'));
  return READING_SUBCOMMANDS.has(subcommand);
}

const commonFolder = (folder: string): string | undefined =>
  tryGit(folder, ['rev-parse', '--path-format=absolute', '--git-common-dir']);

/** The remote that a pull or push names, else the current branch's own. */
function remoteOf({ repo, branch }: Rehearsal, { args, subcommand }: GitStep): string {
  const setting = (key: string): string | undefined =>
    subcommand === 'push' || key.endsWith('.remote') ? tryGit(repo, ['config', '--get', key]) : undefined;
  return pushFlags(args).operands[0] ?? defaultRemote(remoteNames(repo), branch, setting);
}

/** An address that the agent typed is not contacted: nobody has approved this command yet. */
function targetsOf({ repo, urls }: Rehearsal, name: string): Remote[] {
  const url = urls.get(name);
  return url === undefined ? pushTargets(repo, name) : pushTargets(repo, url).map((target) => ({ ...target, name }));
}

function refspecsOf(
  rehearsal: Rehearsal,
  flags: GitFlags,
  remote: Remote,
  setting: (key: string) => string | undefined,
): string[] {
  if (flags.has('mirror') || setting(`remote.${remote.name}.mirror`) === 'true') return ['refs/*'];
  const words = flags.operands.slice(1).map((word) => rehearsal.spellOut(word));
  let specs = words.flatMap((word, at) => {
    if (words[at - 1] === 'tag') return `refs/tags/${word}`;
    return word === 'tag' && at + 1 < words.length ? [] : word;
  });
  if (flags.has('all', 'branches')) specs.push('refs/heads/*');
  if (flags.has('tags')) specs.push('refs/tags/*');
  const configured = `remote.${remote.name}.push`;
  if (specs.length === 0) specs = linesOf(tryGit(rehearsal.repo, ['config', '--get-all', configured]));
  if (specs.length === 0) specs = [setting(configured) ?? (setting('push.default') === 'matching' ? ':' : 'HEAD')];
  const matching = (): string[] =>
    ['HEAD', ...trackedRefs(rehearsal.repo, remote).keys()].filter((ref) => rehearsal.fullName(ref));
  return specs.map((spec) => spec.replace(/^\+/, '')).flatMap((spec) => (spec === ':' ? matching() : spec));
}

/** A deletion sends nothing, and an exclusion only ever makes a push smaller. */
function updatesOf(rehearsal: Rehearsal, refspec: string): RefUpdate[] {
  if (/^[:^]/.test(refspec)) return [];
  const colon = refspec.lastIndexOf(':');
  const [source, target] = colon < 0 ? [refspec] : [refspec.slice(0, colon), refspec.slice(colon + 1)];
  if (source.includes('*')) {
    const [start = '', end = ''] = source.split('*');
    const matches = [...rehearsal.refs].filter(([ref]) => ref.startsWith(start) && ref.endsWith(end));
    const renamed = (ref: string): string =>
      (target ?? source).replace('*', () => ref.slice(start.length, ref.length - end.length));
    return matches.map(([ref, oid]) => ({ oid, remoteRef: renamed(ref) }));
  }
  const local = rehearsal.fullName(source) ?? `refs/heads/${source}`;
  const prefix = local.startsWith('refs/tags/') ? 'refs/tags/' : 'refs/heads/';
  const remoteRef = !target ? local : target.startsWith('refs/') ? target : prefix + target;
  return [{ oid: rehearsal.resolve(source), remoteRef }];
}

/** The annotated tags that point into what is pushed. */
function followedTags({ repo, refs }: Rehearsal, updates: readonly RefUpdate[]): RefUpdate[] {
  const tags = [...refs].filter(([ref]) => ref.startsWith('refs/tags/'));
  if (tags.length === 0 || updates.length === 0) return [];
  const input = tags.map(([, oid]) => `${oid}^{}\n`).join('');
  const targets = linesOf(git(repo, ['cat-file', '--batch-check=%(objectname)'], { input }));
  const reached = new Set(
    revList(
      repo,
      [],
      updates.map(({ oid }) => oid),
      [],
    ),
  );
  const followed = tags.filter(([, oid], at) => targets[at] !== oid && reached.has(targets[at] as string));
  return followed.map(([remoteRef, oid]) => ({ oid, remoteRef }));
}
