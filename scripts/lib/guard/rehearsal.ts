// Plays git commands against a scratch index and scratch objects, to learn what a later push would send.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { UserError } from '../base/errors.ts';
import { git, linesOf, tryGit } from '../base/git.ts';
import { currentBranch } from './remote.ts';
import { CURRENT_BRANCH, type Step, UNKNOWN } from './shell-commands.ts';

/** Neither the gate nor git's rules care who made a rehearsed commit, and the user may have no identity set. */
const IDENTITY = {
  GIT_AUTHOR_NAME: 'Rehearsal',
  GIT_AUTHOR_EMAIL: 'user@example.com',
  GIT_COMMITTER_NAME: 'Rehearsal',
  GIT_COMMITTER_EMAIL: 'user@example.com',
};

export function cannotTell(why: string): UserError {
  const remedy = 'Run the other steps first, then "git push" as a command of its own, with its arguments spelt out.';
  return new UserError(`What this would push cannot be told beforehand: ${why}. ${remedy}`);
}

export interface GitFlags {
  operands: string[];
  has(...names: string[]): boolean;
  valuesOf(...names: string[]): string[];
}

/** `valued` lists the options that take a value; single letters are short options. */
export function readFlags(args: readonly string[], valued: readonly string[] = []): GitFlags {
  const options = Object.fromEntries(valued.map((name) => [name, { type: 'string' as const }]));
  const { tokens, positionals } = parseArgs({ args: [...args], options, strict: false, tokens: true });
  const named = (names: string[]): { value?: string }[] =>
    tokens.flatMap((token) => (token.kind === 'option' && names.includes(token.name) ? token : []));
  return {
    operands: positionals,
    has: (...names) => named(names).length > 0,
    valuesOf: (...names) => named(names).flatMap(({ value }) => value ?? []),
  };
}

/** While `work` runs, every git command of this process writes to the scratch area and leaves the repository alone. */
export async function rehearse<T>(repo: string, work: (rehearsal: Rehearsal) => Promise<T>): Promise<T> {
  const placeOf = (name: string): string => git(repo, ['rev-parse', '--path-format=absolute', '--git-path', name]);
  const [index, objects] = [placeOf('index'), placeOf('objects')];
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'gbd-rehearsal-'));
  const redirected = { GIT_INDEX_FILE: path.join(scratch, 'index'), GIT_OBJECT_DIRECTORY: scratch };
  const earlier = Object.keys(redirected).map((name) => [name, process.env[name]] as const);
  try {
    fs.mkdirSync(path.join(scratch, 'info'));
    fs.writeFileSync(path.join(scratch, 'info', 'alternates'), `${objects}\n`);
    // Git goes by the index's own time to catch a file that was changed just after it was staged.
    if (fs.existsSync(index)) fs.cpSync(index, redirected.GIT_INDEX_FILE, { preserveTimestamps: true });
    Object.assign(process.env, redirected);
    return await work(new Rehearsal(repo));
  } finally {
    for (const [name, value] of earlier) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

export class Rehearsal {
  readonly repo: string;
  /** Undefined when HEAD is detached. */
  branch: string | undefined;
  /** Branches and tags as they would stand, by full name. */
  readonly refs: Map<string, string>;
  /** Remotes that the steps add, or point elsewhere. */
  readonly urls = new Map<string, string>();
  /** The commits and tags that exist only here. */
  readonly made: string[] = [];
  private head: string | undefined;
  /** An earlier step after which the files on disk, or the index too, are no longer the ones here. */
  private filesChangedBy: string | undefined;
  private indexChangedBy: string | undefined;

  constructor(repo: string) {
    this.repo = repo;
    this.branch = currentBranch(repo);
    this.head = tryGit(repo, ['rev-parse', '--quiet', '--verify', 'HEAD']);
    const listing = git(repo, ['for-each-ref', '--format=%(refname) %(objectname)']);
    this.refs = new Map(linesOf(listing).map((line) => line.split(' ') as [string, string]));
  }

  /** The full name of a ref, in git's order of preference. */
  fullName(name: string): string | undefined {
    if (name === 'HEAD' || name === '@') return this.branch && `refs/heads/${this.branch}`;
    const prefixes = ['', 'refs/', 'refs/tags/', 'refs/heads/', 'refs/remotes/'];
    return prefixes.map((prefix) => prefix + name).find((ref) => this.refs.has(ref));
  }

  resolve(revision: string): string {
    const [, name = '', suffix = ''] = /^([^~^]*)(.*)$/s.exec(this.spellOut(revision)) ?? [];
    const start = name === 'HEAD' || name === '@' ? this.head : this.refs.get(this.fullName(name) ?? '');
    const oid = tryGit(this.repo, ['rev-parse', '--quiet', '--verify', '--end-of-options', (start ?? name) + suffix]);
    if (!oid) throw cannotTell('a branch, tag or commit that it names does not exist yet');
    return oid;
  }

  /** A word as it would be when its turn comes. */
  spellOut(word: string): string {
    if (word.includes(UNKNOWN)) throw cannotTell('an argument is known only when the command runs');
    return word.replaceAll(CURRENT_BRANCH, () => this.branch ?? 'HEAD');
  }

  noteChangedFiles(by: string): void {
    this.filesChangedBy ??= by;
  }

  stage(folder: string, args: readonly string[]): void {
    if (this.filesChangedBy) throw cannotTell(`${this.filesChangedBy} may change files before they are staged`);
    git(folder, ['add', ...args.map((arg) => this.spellOut(arg))]);
  }

  /** Commits the scratch index on top of HEAD, unless `parents` names others. */
  commit(message: string, parents: readonly string[] = this.head ? [this.head] : []): string {
    if (this.indexChangedBy) throw cannotTell(`${this.indexChangedBy} changes what is committed`);
    return this.commitTree(git(this.repo, ['write-tree']), message, parents);
  }

  /** Plays one git command, whose `args` follow the subcommand. False for one that cannot be played. */
  play(subcommand: string, step: Step): boolean {
    switch (subcommand) {
      case 'add':
      case 'stage':
        return this.playAdd(step);
      case 'rm':
        return this.playRemove(step);
      case 'commit':
        return this.playCommit(step);
      case 'merge':
        return this.playMerge(step);
      case 'tag':
        return this.playTag(step);
      case 'checkout':
      case 'switch':
        return this.playSwitch(step);
      case 'branch':
        return this.playBranch(step);
      case 'remote':
        return this.playRemote(step);
      case 'pull':
        // From its own upstream a pull brings only what is there already; what it does to the files is not known.
        this.noteChangedFiles('git pull');
        return true;
      default:
        return false;
    }
  }

  private commitTree(tree: string, message: string, parents: readonly string[]): string {
    const args = ['commit-tree', '--no-gpg-sign', ...parents.flatMap((parent) => ['-p', parent]), tree];
    const commit = git(this.repo, args, { input: message, env: { ...process.env, ...IDENTITY } });
    this.made.push(commit);
    this.moveHead(commit);
    return commit;
  }

  private noteCheckout(by: string): void {
    this.noteChangedFiles(by);
    this.indexChangedBy ??= by;
  }

  private moveHead(commit: string): void {
    this.head = commit;
    if (this.branch) this.refs.set(`refs/heads/${this.branch}`, commit);
  }

  private playAdd({ folder, args }: Step): boolean {
    const plain = /^(?:-[Aufv]+|--(?:all|update|force|verbose|ignore-errors|chmod=.x)?)$/;
    if (args.some((arg) => arg.startsWith('-') && !plain.test(arg))) return false;
    this.stage(folder, args);
    return true;
  }

  private playRemove({ folder, args }: Step): boolean {
    const flags = readFlags(args);
    const files = flags.operands.map((file) => this.spellOut(file));
    if (flags.has('n', 'dry-run')) return true;
    git(folder, ['rm', '--cached', '-r', '--force', '--ignore-unmatch', '--', ...files]);
    return true;
  }

  private playCommit(step: Step): boolean {
    const flags = readFlags(step.args, ['m', 'message', 'F', 'file', 'author', 'date', 'trailer', 'cleanup', 'fixup']);
    if (flags.has('p', 'patch', 'interactive', 'c', 'C', 'reuse-message', 'reedit-message', 'pathspec-from-file'))
      return false;
    if (flags.has('dry-run')) return true;
    if (flags.has('a', 'all')) this.stage(this.repo, ['--update']);
    if (flags.operands.length > 0) this.stage(step.folder, ['--update', '--', ...flags.operands]);
    const message = this.messageOf(flags, step);
    if (flags.has('amend')) {
      const show = (format: string): string =>
        git(this.repo, ['log', '-1', `--format=${format}`, this.resolve('HEAD')]);
      this.commit(message || show('%B'), show('%P').split(' ').filter(Boolean));
    } else {
      const merged = this.made.length === 0 && tryGit(this.repo, ['rev-parse', '--quiet', '--verify', 'MERGE_HEAD']);
      this.commit(message, merged ? [this.resolve('HEAD'), merged] : undefined);
    }
    return true;
  }

  private playMerge(step: Step): boolean {
    const flags = readFlags(step.args, ['m', 'message']);
    const [name, extra] = flags.operands;
    if (!name || extra || flags.has('squash', 'no-commit', 's', 'strategy', 'X', 'log')) return false;
    const parents = [this.resolve('HEAD'), this.resolve(name)];
    // This fails on a conflict, and before git 2.38.
    const tree = tryGit(this.repo, ['merge-tree', '--write-tree', ...parents]);
    if (!tree) return false;
    this.commitTree(tree, this.messageOf(flags, step), parents);
    this.noteCheckout('git merge');
    return true;
  }

  private messageOf(flags: GitFlags, { folder, input }: Step): string {
    const readMessage = (file: string): string => {
      if (file === '-') return input ?? UNKNOWN;
      if (this.filesChangedBy) throw cannotTell(`${this.filesChangedBy} may change the file with the message`);
      return fs.readFileSync(path.resolve(folder, this.spellOut(file)), 'utf8');
    };
    const paragraphs = [...flags.valuesOf('m', 'message', 'trailer'), ...flags.valuesOf('F', 'file').map(readMessage)];
    return this.spellOut(paragraphs.join('\n\n'));
  }

  private playTag(step: Step): boolean {
    const flags = readFlags(step.args, ['m', 'message', 'F', 'file', 'u', 'local-user']);
    const [name, target = 'HEAD'] = flags.operands.map((operand) => this.spellOut(operand));
    if (name === undefined || flags.has('l', 'list', 'v', 'verify')) return true;
    if (flags.has('d', 'delete')) {
      for (const deleted of flags.operands) this.refs.delete(`refs/tags/${deleted}`);
      return true;
    }
    let oid = this.resolve(target);
    const message = this.messageOf(flags, step);
    if (message) {
      const header = `object ${oid}\ntype ${git(this.repo, ['cat-file', '-t', oid])}\ntag ${name}\n`;
      oid = git(this.repo, ['mktag'], {
        input: `${header}tagger Rehearsal <user@example.com> 0 +0000\n\n${message}\n`,
      });
      this.made.push(oid);
    }
    this.refs.set(`refs/tags/${name}`, oid);
    return true;
  }

  private playSwitch({ args }: Step): boolean {
    const creating = ['b', 'B', 'c', 'C', 'create', 'force-create'];
    const flags = readFlags(args, creating);
    const [created] = flags.valuesOf(...creating);
    const [start, extra] = flags.operands.map((operand) => this.spellOut(operand));
    if (extra !== undefined || args.includes('--') || flags.has('orphan', 'detach', 'p', 'patch')) return false;
    if (created === undefined && !this.refs.has(`refs/heads/${start}`)) return false;
    const commit = start === undefined ? this.head : this.resolve(created ? start : `refs/heads/${start}`);
    if (commit !== this.head) this.noteCheckout('switching branches');
    this.branch = created === undefined ? start : this.spellOut(created);
    if (commit) this.moveHead(commit);
    return true;
  }

  private playBranch({ args }: Step): boolean {
    const flags = readFlags(args, ['u', 'set-upstream-to']);
    const [first, second] = flags.operands.map((operand) => this.spellOut(operand));
    if (flags.has('c', 'C', 'copy', 'u', 'set-upstream-to')) return false;
    if (first === undefined || flags.has('d', 'D', 'delete', 'l', 'list', 'contains', 'merged', 'no-merged'))
      return true;
    if (!flags.has('m', 'M', 'move')) {
      this.refs.set(`refs/heads/${first}`, this.resolve(second ?? 'HEAD'));
      return true;
    }
    const [from, to] = second === undefined ? [this.branch, first] : [first, second];
    const commit = this.refs.get(`refs/heads/${from}`);
    this.refs.delete(`refs/heads/${from}`);
    if (commit) this.refs.set(`refs/heads/${to}`, commit);
    if (from === this.branch) this.branch = to;
    return true;
  }

  private playRemote({ args }: Step): boolean {
    const flags = readFlags(args);
    const [action = 'show', name, url] = flags.operands;
    if (['show', 'get-url', 'update', 'prune', 'remove', 'rm'].includes(action)) return true;
    if (!['add', 'set-url'].includes(action) || !name || !url || args.some((arg) => arg.startsWith('-'))) return false;
    this.urls.set(name, this.spellOut(url));
    return true;
  }
}
