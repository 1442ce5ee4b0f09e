import path from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../base/errors.ts';
import type { Outcome } from '../guard/gate.ts';
import type { Change } from '../guard/git-hooks.ts';
import type { SyncOptions } from '../guard/sync.ts';
import { addExamples, exitWith, print, readStdin, warn } from './shared.ts';

// Each action loads its own code, because the gates start at every commit and push.

interface InstallFlags {
  git?: boolean;
  preCommit?: boolean;
  claude?: boolean;
  settings?: string;
  apply?: boolean;
}

const SETTINGS_FLAG = ['--settings <file>', "another settings file than the user's settings.json"] as const;

export function define(command: Command): void {
  addExamples(command, 'guard install --git --claude --apply', 'guard status');

  addExamples(command.command('install'), 'guard install --git --pre-commit --apply', 'guard install --claude --apply')
    .description('Add the gates; previews until --apply')
    .argument('[repo]', 'the repository, for --git', '.')
    .option('--git', 'check every push of the repository')
    .option('--pre-commit', 'check every commit too')
    .option('--claude', "check Claude Code's edits to skills, and its pushes")
    .option(...SETTINGS_FLAG)
    .option('--apply', 'make the changes')
    .action((repo: string, flags: InstallFlags) => change('install', repo, flags));

  addExamples(command.command('uninstall'), 'guard uninstall --git --claude --apply')
    .description('Take the gates out; previews until --apply')
    .argument('[repo]', 'the repository, for --git', '.')
    .option('--git', 'the pre-push and pre-commit gates')
    .option('--claude', "the hooks in Claude Code's settings")
    .option(...SETTINGS_FLAG)
    .option('--apply', 'make the changes')
    .action((repo: string, flags: InstallFlags) => change('uninstall', repo, flags));

  addExamples(command.command('status'), 'guard status')
    .description('Show which gates are on, and which remotes are private')
    .argument('[repo]', 'the repository', '.')
    .option(...SETTINGS_FLAG)
    .action(status);

  addExamples(command.command('remote'), 'guard remote origin --private --apply')
    .description('Mark a remote of this repository private, or public again; previews until --apply')
    .argument('<name>', "the remote's name")
    .option('--private', 'only credentials and private files block a push to it')
    .option('--public', 'every sure leak blocks, as for any remote that is not marked')
    .option('--apply', 'make the change')
    .action(mark);

  addExamples(command.command('sync'), 'guard sync', 'guard sync ~/notes --now --apply')
    .description('Commit and push the repositories that are due, through the gate; previews until --apply')
    .argument('[repos...]', "these, in place of the ones under sync.repositories in the user's config.yaml")
    .option('--now', 'whether or not a backup is due')
    .option('--allow-review', 'let undecided reviews go to a public remote')
    .option('--apply', 'commit and push')
    .action(sync);

  addExamples(command.command('pre-push'), 'guard pre-push "$@"    # in a pre-push hook')
    .description("The push gate, for git's hook: reads the pushed refs from stdin")
    .argument('[remote]', "the remote's name")
    .argument('[url]', 'where the push goes')
    .action(prePush);

  addExamples(command.command('pre-commit'), 'guard pre-commit')
    .description("The commit gate, for git's hook: checks what is staged")
    .action(preCommit);

  addExamples(command.command('claude-hook'), 'guard claude-hook < event.json')
    .description('The agent gates, for Claude Code: reads one hook event from stdin')
    .action(async () => (await import('./claude-hook.ts')).claudeHook());
}

async function change(action: 'install' | 'uninstall', repo: string, flags: InstallFlags): Promise<void> {
  const wantsGit = flags.git || flags.preCommit;
  if (!wantsGit && !flags.claude) throw new UserError(`Say which gates to ${action}: --git, --claude, or both.`);
  const { planGitInstall, planGitUninstall } = await import('../guard/git-hooks.ts');
  const { planClaudeInstall, planClaudeUninstall, userSettingsFile } = await import('../guard/claude-settings.ts');
  const settings = path.resolve(flags.settings ?? userSettingsFile());
  const changes: Change[] = [];
  if (action === 'install') {
    if (wantsGit) changes.push(...planGitInstall(repo, flags.preCommit ? ['pre-push', 'pre-commit'] : ['pre-push']));
    if (flags.claude) changes.push(...(await planClaudeInstall(settings)));
  } else {
    if (wantsGit) changes.push(...planGitUninstall(repo));
    if (flags.claude) changes.push(...(await planClaudeUninstall(settings)));
  }
  await carryOut(changes, flags.apply, action === 'install' ? 'Already installed.' : 'Nothing is installed.');
  if (action === 'install' && flags.apply) print(`\n${await describeGates(repo, settings, flags)}`);
}

async function carryOut(changes: readonly Change[], apply: boolean | undefined, whenNone: string): Promise<void> {
  const { printable } = await import('../report/terminal.ts');
  for (const step of changes) {
    if (apply) step.apply();
    print(printable(`${apply ? 'Done:' : 'Would'} ${step.description}`));
  }
  if (changes.length === 0) print(whenNone);
  else if (!apply) print('Nothing was changed. Add --apply to go ahead.');
}

async function status(repo: string, flags: { settings?: string }): Promise<void> {
  const { tryGit } = await import('../base/git.ts');
  const { userSettingsFile } = await import('../guard/claude-settings.ts');
  const git = repo !== '.' || tryGit(repo, ['rev-parse', '--git-dir']) !== undefined;
  print(await describeGates(repo, flags.settings ?? userSettingsFile(), { git, claude: true }));
}

async function describeGates(place: string, settings: string, shown: InstallFlags): Promise<string> {
  const { printable, table } = await import('../report/terminal.ts');
  const rows: string[][] = [];
  if (shown.git || shown.preCommit) {
    const { GIT_HOOKS, isGitGateOn } = await import('../guard/git-hooks.ts');
    const { isPrivate, pushTargets, remoteNames, repositoryRoot, withoutLogin } = await import('../guard/remote.ts');
    const repo = repositoryRoot(place);
    for (const hook of GIT_HOOKS) rows.push([`${hook} gate`, isGitGateOn(repo, hook) ? 'on' : 'off']);
    for (const remote of remoteNames(repo).flatMap((name) => pushTargets(repo, name))) {
      rows.push([`remote ${remote.name}`, isPrivate(repo, remote) ? 'private' : 'public', withoutLogin(remote.url)]);
    }
  }
  if (shown.claude) {
    const state = await (await import('../guard/claude-settings.ts')).claudeGateState(settings);
    rows.push(['agent gates', ...(state === 'disabled' ? ['off', 'the settings have disableAllHooks'] : [state])]);
  }
  return table(rows.map((row) => row.map(printable)));
}

async function mark(name: string, flags: { private?: boolean; public?: boolean; apply?: boolean }): Promise<void> {
  if (flags.private === flags.public) throw new UserError('Give either --private or --public.');
  const { configuredTargets, isPrivate, markRemote, repositoryRoot, withoutLogin } = await import('../guard/remote.ts');
  const repo = repositoryRoot('.');
  const visibility = flags.private ? 'private' : 'public';
  const changes = configuredTargets(repo, name)
    .filter((remote) => isPrivate(repo, remote) !== Boolean(flags.private))
    .map((remote) => ({
      description: `mark ${name} (${withoutLogin(remote.url)}) ${visibility}`,
      apply: () => markRemote(repo, remote, visibility),
    }));
  await carryOut(changes, flags.apply, `That remote is already ${visibility}.`);
}

async function sync(folders: string[], flags: SyncOptions): Promise<void> {
  const { readUserConfig, userConfigFile } = await import('../base/user-config.ts');
  const { syncRepository } = await import('../guard/sync.ts');
  const { printable } = await import('../report/terminal.ts');
  const { repositories, days, files } = (await readUserConfig()).sync;
  const named = folders
    .map((folder) => path.resolve(folder))
    .map((folder) => repositories.find((target) => target.folder === folder) ?? { folder, days, files });
  const targets = named.length > 0 ? named : repositories;
  if (targets.length === 0) {
    const example = 'version: 1\nsync:\n  repositories:\n    - ~/notes';
    throw new UserError(`No repository to sync. Name one, or list them in ${userConfigFile()}:\n\n${example}`);
  }
  for (const target of targets) {
    const { exitCode, summary, report } = await syncRepository(target, flags);
    print(printable(`${target.folder}: ${summary}`));
    if (report) print(`${report.replace(/^(?=.)/gm, '  ')}\n\n`);
    exitWith(exitCode);
  }
  if (!flags.apply) print('Nothing was changed. Add --apply to go ahead.');
}

async function prePush(name: string | undefined, url: string | undefined): Promise<void> {
  const { closedOnFailure } = await import('../guard/gate.ts');
  const { checkHookPush } = await import('../guard/pre-push.ts');
  const input = process.stdin.isTTY ? '' : (await readStdin()).toString();
  finish(await closedOnFailure('PUSH', () => checkHookPush('.', { name, url, input })));
}

async function preCommit(): Promise<void> {
  const { checkCommit, closedOnFailure } = await import('../guard/gate.ts');
  finish(await closedOnFailure('COMMIT', () => checkCommit('.')));
}

function finish({ exitCode, report }: Outcome): void {
  if (report) warn(report);
  exitWith(exitCode);
}
