// Adds the gate to a repository's git hooks and takes it out again, leaving the hooks that were there at work.
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { git, tryGit } from '../base/git.ts';
import { isInside, LAUNCHER, NAME, stateDir } from '../base/locations.ts';
import { exists, writeFileAtomic } from '../base/write.ts';
import { readState, writeState } from '../triage/store.ts';
import { repositoryRoot } from './remote.ts';

export const GIT_HOOKS = ['pre-push', 'pre-commit'] as const;
export type GitHook = (typeof GIT_HOOKS)[number];

/** One step of an install or uninstall, described so that it can be previewed. */
export interface Change {
  /** Reads after "Would" and alone: "add the gate to …". */
  description: string;
  apply(): void;
}

const BLOCK = new RegExp(`^# >>> ${NAME}\\b[\\s\\S]*?^# <<< ${NAME}\\r?\\n`, 'm');
const SHELL_SHEBANG = /^#![^\r\n]*[/ ](?:ba|da|k|z)?sh(?:[ \t][^\r\n]*)?\n/;
const NEW_HOOK = `#!/bin/sh\n# Made by ${NAME}.\n`;
const KEPT_SUFFIX = '-before-gbd';
const STATE_VERSION = 1;

/**
 * The paths of Node and of the launcher are in the repository's git config, because a hooks folder is often committed
 * or shared. For the same reason the lines do nothing in a clone where the gate was not installed.
 */
function gateLines(hook: GitHook): string {
  const blocked = hook === 'pre-push' ? 'PUSH BLOCKED' : 'COMMIT BLOCKED';
  const giveInputBack = `  if [ -n "$gbd_input" ]; then
    exec <<GBD_INPUT
$gbd_input
GBD_INPUT
  fi
`;
  return `# >>> ${NAME}: "gbd guard uninstall --git" removes these lines.
if gbd_launcher=$(git config --get ${NAME}.${hook}); then
  gbd_input=${hook === 'pre-push' ? '$(cat)' : ''}
  gbd_node=$(git config --get ${NAME}.node) && [ -x "$gbd_node" ] || gbd_node=$(command -v node) || gbd_node=
  gbd_status=2
  if [ -z "$gbd_node" ]; then
    gbd_said='Node was not found. Put Node 20 or later on the PATH.'
  elif [ ! -f "$gbd_launcher" ]; then
    gbd_said="$gbd_launcher is gone. Install the gate again, or turn it off: git config --unset ${NAME}.${hook}"
  else
    gbd_said=$(printf '%s\\n' "$gbd_input" | "$gbd_node" "$gbd_launcher" guard ${hook} -- "$@" 2>&1) &&
      gbd_status=0 || gbd_status=$?
  fi
  case $gbd_status:$gbd_said in
    0:* | *'${blocked}'*) ;;
    *) echo '${blocked}: ${NAME} could not run.' >&2 ;;
  esac
  [ -z "$gbd_said" ] || printf '%s\\n' "$gbd_said" >&2
  [ "$gbd_status" = 0 ] || exit 1
${hook === 'pre-push' ? giveInputBack : ''}fi
# <<< ${NAME}
`;
}

/** Stands in for a hook that cannot take the lines itself: a link, a binary, a script in another language. */
function wrapperFor(hook: GitHook): string {
  return `${NEW_HOOK}# Hooks often go by their own name and look for files beside them. So the earlier hook is started
# under its old name, from a short-lived twin of this folder.
folder=$(CDPATH= cd "$(dirname "$0")" && pwd) || exit 1
earlier=$folder/${hook}${KEPT_SUFFIX}
[ -x "$earlier" ] || exit 0
twin=$(mktemp -d "$folder.XXXXXX" 2>/dev/null) || exec "$earlier" "$@"
trap 'rm -rf "$twin"' EXIT
trap 'exit 1' HUP INT TERM
for file in "$folder"/* "$folder"/.[!.]*; do
  case \${file##*/} in ${hook} | .gitignore) ;; *) [ ! -e "$file" ] || ln -s "$file" "$twin/" ;; esac
done
ln -s "$earlier" "$twin/${hook}"
echo '*' >"$twin/.gitignore"
"$twin/${hook}" "$@"
status=$?
for file in "$twin"/* "$twin"/.[!.]*; do
  case \${file##*/} in ${hook} | .gitignore) ;; *) [ -L "$file" ] || [ ! -f "$file" ] || mv "$file" "$folder/" ;; esac
done
exit $status
`;
}

interface HooksFolder {
  path: string;
  /** Husky runs these with `sh` whatever their mode and first line, and writes git's own folder anew at each install. */
  isHusky: boolean;
  /** Outside the repository, so that others may use it too. */
  isShared: boolean;
}

/** A relative `core.hooksPath` means another folder in each work tree. */
function hooksFolders(repo: string, hook: GitHook): HooksFolder[] {
  const listed = git(repo, ['worktree', 'list', '--porcelain']).split('\n');
  const trees = listed.flatMap((line) => (line.startsWith('worktree ') ? [line.slice('worktree '.length)] : []));
  const own = [...new Set([repo, ...trees])].filter((tree) => fs.existsSync(tree));
  const gitFolder = path.resolve(repo, git(repo, ['rev-parse', '--git-common-dir']));
  const found = own.map((tree) => git(tree, ['rev-parse', '--path-format=absolute', '--git-path', 'hooks']));
  return [...new Set(found.map((folder) => path.resolve(folder)))].map((folder) => {
    const isHusky = path.basename(folder) === '_' && ['h', hook].every((name) => exists(path.join(folder, name)));
    const isShared = ![gitFolder, ...own].some((place) => isInside(place, folder));
    return { path: isHusky ? path.dirname(folder) : folder, isHusky, isShared };
  });
}

/** Latin-1 keeps every byte, whatever the file's encoding. Anything but a plain file reads as undefined. */
function readHook(file: string): string | undefined {
  return exists(file) && fs.lstatSync(file).isFile() ? fs.readFileSync(file, 'latin1') : undefined;
}

function writeHook(file: string, text: string, mode?: number): void {
  writeFileAtomic(file, Buffer.from(text, 'latin1'), { mode });
}

function isExecutable(file: string): boolean {
  return process.platform === 'win32' || (fs.statSync(file).mode & 0o100) !== 0;
}

/** First in the file: an earlier hook may end in `exit`, or upload something, as the one of git-lfs does. */
function withGate(text: string, hook: GitHook): string {
  const shebang = /^#!.*\n/.exec(text)?.[0] ?? '';
  return shebang + gateLines(hook) + text.slice(shebang.length);
}

function planHook(folder: HooksFolder, hook: GitHook): Change[] {
  if (exists(folder.path) && !fs.statSync(folder.path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`git looks for hooks in ${folder.path}, which is not a folder. Check core.hooksPath.`);
  }
  const file = path.join(folder.path, hook);
  if (!exists(file)) {
    return [{ description: `create ${file}`, apply: () => writeHook(file, withGate(NEW_HOOK, hook), 0o755) }];
  }
  const text = readHook(file);
  const runs = text !== undefined && (folder.isHusky || isExecutable(file));
  if (text !== undefined && BLOCK.test(text) && (runs || text.includes(NEW_HOOK.split('\n')[1] as string))) {
    const current = text.replace(BLOCK, () => gateLines(hook));
    if (runs && current === text) return [];
    return [{ description: `renew ${file}`, apply: () => writeHook(file, current, runs ? undefined : 0o755) }];
  }
  if (runs && (folder.isHusky || SHELL_SHEBANG.test(text))) {
    return [{ description: `add the gate to the top of ${file}`, apply: () => writeHook(file, withGate(text, hook)) }];
  }
  return [planWrapper(file, hook)];
}

function planWrapper(file: string, hook: GitHook): Change {
  const kept = file + KEPT_SUFFIX;
  if (exists(kept))
    throw new UserError(`${kept} is left from an earlier install. Remove it or ${hook}, and try again.`);
  const apply = (): void => {
    fs.renameSync(file, kept);
    try {
      writeHook(file, withGate(wrapperFor(hook), hook), 0o755);
    } catch (error) {
      fs.renameSync(kept, file);
      throw error;
    }
  };
  return { description: `rename ${file} to ${path.basename(kept)}, and put the gate in front of it`, apply };
}

function planRemoval(folder: HooksFolder, hook: GitHook): Change[] {
  const file = path.join(folder.path, hook);
  const text = readHook(file);
  if (text === undefined || !BLOCK.test(text)) return [];
  const rest = text.replace(BLOCK, '');
  const kept = file + KEPT_SUFFIX;
  if (rest === wrapperFor(hook) && exists(kept)) {
    return [{ description: `put the earlier ${file} back`, apply: () => fs.renameSync(kept, file) }];
  }
  if (rest === NEW_HOOK || rest === wrapperFor(hook)) {
    return [{ description: `remove ${file}`, apply: () => fs.rmSync(file) }];
  }
  return [{ description: `take the gate out of ${file}`, apply: () => writeHook(file, rest) }];
}

const readSetting = (repo: string, key: string): string | undefined =>
  tryGit(repo, ['config', '--local', '--get', `${NAME}.${key}`]);

function planSetting(repo: string, key: string, value: string | undefined): Change[] {
  if (readSetting(repo, key) === value) return [];
  const name = `${NAME}.${key}`;
  const args = value === undefined ? ['--unset-all', name] : ['--replace-all', name, value];
  const description = `${value === undefined ? 'unset' : 'set'} ${name} in the repository's git config`;
  return [{ description, apply: () => git(repo, ['config', '--local', ...args]) }];
}

const sharersFile = (): string => path.join(stateDir(), 'shared-hooks.json');

/** The repositories whose gate runs from a shared hooks folder. The last one to uninstall takes the lines out. */
function sharers(): string[] {
  return (readState(sharersFile(), STATE_VERSION) as { repositories: string[] } | undefined)?.repositories ?? [];
}

function isNeededElsewhere(repo: string, folder: HooksFolder, hook: GitHook): boolean {
  const gitFolderOf = (place: string): string | undefined =>
    tryGit(place, ['rev-parse', '--path-format=absolute', '--git-common-dir']);
  const needsIt = (other: string): boolean =>
    readSetting(other, hook) !== undefined &&
    gitFolderOf(other) !== gitFolderOf(repo) &&
    hooksFolders(other, hook).some((used) => used.path === folder.path);
  return folder.isShared && sharers().some(needsIt);
}

export function planGitInstall(place: string, hooks: readonly GitHook[]): Change[] {
  const repo = repositoryRoot(place);
  // A gate that was installed earlier is renewed too, in case this skill has moved.
  const wanted = GIT_HOOKS.filter((hook) => hooks.includes(hook) || readSetting(repo, hook) !== undefined);
  const changes = [
    ...wanted.flatMap((hook) => hooksFolders(repo, hook).flatMap((folder) => planHook(folder, hook))),
    ...planSetting(repo, 'node', process.execPath),
    ...wanted.flatMap((hook) => planSetting(repo, hook, LAUNCHER)),
  ];
  if (hooksFolders(repo, 'pre-push').some((folder) => folder.isShared) && !sharers().includes(repo)) {
    changes.push({
      description: 'note that this repository uses a shared hooks folder; the others there stay ungated',
      apply: () => writeState(sharersFile(), { version: STATE_VERSION, repositories: [...sharers(), repo] }),
    });
  }
  return changes;
}

export function planGitUninstall(place: string): Change[] {
  const repo = repositoryRoot(place);
  const removals = GIT_HOOKS.flatMap((hook) =>
    hooksFolders(repo, hook)
      .filter((folder) => !isNeededElsewhere(repo, folder, hook))
      .flatMap((folder) => planRemoval(folder, hook)),
  );
  return [...removals, ...[...GIT_HOOKS, 'node'].flatMap((key) => planSetting(repo, key, undefined))];
}

/** Whether git would run the gate now, in every work tree. */
export function isGitGateOn(repo: string, hook: GitHook): boolean {
  const hasGate = (folder: HooksFolder): boolean => {
    const file = path.join(folder.path, hook);
    return BLOCK.test(readHook(file) ?? '') && (folder.isHusky || isExecutable(file));
  };
  return readSetting(repo, hook) !== undefined && hooksFolders(repo, hook).every(hasGate);
}
