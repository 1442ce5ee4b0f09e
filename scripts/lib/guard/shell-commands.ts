// Reads a shell command line as the steps that it would take, without running any of it.
import os from 'node:os';
import path from 'node:path';
import { type Command, forEachChild, parse, type SyntaxNode, type Word, type WordPart } from 'unbash';
import { findUpwards } from '../base/locations.ts';

/** Stands in a word for whatever only running the command would tell. No real argument can hold it. */
export const UNKNOWN = '\0';
/** Stands for `$(git branch --show-current)` and its like, which an earlier step on the line can change. */
export const CURRENT_BRANCH = '\u0001';

export interface Step {
  /** Without its folder or `.exe`, and without wrappers such as `env` and `timeout`. */
  program: string;
  args: string[];
  /** Absolute. */
  folder: string;
  /** The variables that the command line itself sets for this step. */
  variables: ReadonlyMap<string, string>;
  /** A here-document or here-string. */
  input?: string;
  /** Whether its output is redirected into a file. */
  writesFile: boolean;
}

interface Shell {
  folder: string;
  earlierFolders: string[];
  variables: Map<string, string>;
}

/** Programs that run the rest of their arguments, each with its options that take a value. */
const WRAPPERS = new Map<string, readonly string[]>([
  ['builtin', []],
  ['command', []],
  ['doas', ['-u', '-C']],
  ['env', ['-u', '--unset', '-C', '--chdir']],
  ['exec', ['-a']],
  ['nice', ['-n']],
  ['nohup', []],
  ['setsid', []],
  ['stdbuf', ['-i', '-o', '-e']],
  ['sudo', ['-u', '-g', '-C', '-h', '-p']],
  ['time', ['-f', '-o']],
  ['timeout', ['-s', '--signal', '-k', '--kill-after']],
  ['xargs', ['-I', '-n', '-L', '-P', '-d', '-a']],
]);
const SHELLS = new Set(['sh', 'bash', 'dash', 'ksh', 'zsh']);
const PRINTS_BRANCH = /^git (?:branch --show-current|rev-parse --abbrev-ref HEAD|symbolic-ref --short HEAD)$/;
const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)$/s;
const MAX_VISITS = 50_000;

export interface CommandLine {
  steps: Step[];
  /** False when a syntax error may have hidden some steps. */
  isWhole: boolean;
}

/** Every simple command in the order written, whichever branch it stands in. */
export function readCommandLine(source: string, folder: string): CommandLine {
  const reader = new Reader();
  try {
    reader.readScript(source, { folder, earlierFolders: [], variables: new Map() });
  } catch (error) {
    // Nested too deeply, or loops with too many rounds.
    if (!(error instanceof RangeError)) throw error;
    reader.isWhole = false;
  }
  return { steps: reader.steps, isWhole: reader.isWhole };
}

/** Joins as `cd` does, and keeps what is unknown from being resolved away. */
export function folderAfter(from: string, to: string): string {
  const isUnknown = to.includes(UNKNOWN) || (from.includes(UNKNOWN) && !path.isAbsolute(to));
  return isUnknown ? UNKNOWN : path.resolve(from, to);
}

const subshellOf = (shell: Shell): Shell => ({
  folder: shell.folder,
  earlierFolders: [...shell.earlierFolders],
  variables: new Map(shell.variables),
});

class Reader {
  readonly steps: Step[] = [];
  isWhole = true;
  private visits = 0;

  readScript(source: string, shell: Shell): void {
    this.visit(parse(source), shell);
  }

  private visit(node: SyntaxNode, shell: Shell): void {
    if (++this.visits > MAX_VISITS) throw new RangeError('too many steps');
    if (node.type === 'Script' && node.errors?.length) this.isWhole = false;
    if (node.type === 'Command') {
      this.readCommand(node, shell);
    } else if (node.type === 'For') {
      const words = node.wordlist?.flatMap((word) => this.expandToWords(word, shell)) ?? [UNKNOWN];
      for (const word of words) {
        shell.variables.set(node.name.value, word);
        this.visit(node.body, shell);
      }
    } else if (node.type === 'Pipeline' && node.commands.length > 1) {
      for (const command of node.commands) this.visit(command, subshellOf(shell));
    } else {
      const inner = node.type === 'Subshell' ? subshellOf(shell) : shell;
      forEachChild(node, (child) => this.visit(child, inner));
    }
  }

  private readCommand(command: Command, shell: Shell): void {
    const variables = command.name ? new Map(shell.variables) : shell.variables;
    for (const item of command.prefix) {
      if (item.type !== 'Assignment') continue;
      variables.set(item.name, item.value.type === 'Word' ? this.expand(item.value, shell) : UNKNOWN);
    }
    const words = [...(command.name ? [command.name] : []), ...command.args].flatMap((word) => {
      if (word.type === 'Word') return this.expandToWords(word, shell);
      return `${word.name}=${word.value.type === 'Word' ? this.expand(word.value, shell) : UNKNOWN}`;
    });
    const step: Step = { program: '', args: words, folder: shell.folder, variables, writesFile: false };
    for (const redirect of command.redirects) {
      if (redirect.type === 'HereDoc') {
        step.input = redirect.body.parts ? this.join(redirect.body.parts, shell) : redirect.body.text;
      } else if (redirect.target) {
        const target = this.expand(redirect.target, shell);
        if (redirect.type === 'HereString') step.input = target;
        else if (redirect.operator.includes('>') && !/^(?:\d+|-|\/dev\/.*)$/.test(target)) step.writesFile = true;
      }
    }
    unwrap(step, variables);
    this.take(step, shell);
  }

  /** Follows a step that acts on the shell or starts another, and records the rest. */
  private take(step: Step, shell: Shell): void {
    const { program, args } = step;
    const script = SHELLS.has(program) ? scriptOf(step) : undefined;
    if (script !== undefined) {
      this.readScript(script, { ...subshellOf(shell), folder: step.folder, variables: new Map(step.variables) });
    } else if (program === 'eval') {
      this.readScript(args.join(' '), shell);
    } else if (/^(?:cd|pushd|popd|set-location)$/i.test(program)) {
      changeFolder(shell, program, args);
    } else if (['export', 'declare', 'local'].includes(program)) {
      for (const [, name = '', value = ''] of args.map((arg) => ASSIGNMENT.exec(arg) ?? [])) {
        if (name) shell.variables.set(name, value);
      }
    } else if (program === 'read') {
      for (const name of args) shell.variables.set(name, UNKNOWN);
    } else if (program || step.writesFile) {
      this.steps.push({ ...step, variables: new Map(step.variables) });
    }
  }

  /** An unquoted variable splits at its spaces, and vanishes when it is empty. */
  private expandToWords(word: Word, shell: Shell): string[] {
    const text = this.expand(word, shell);
    return /^\$\{?\w+\}?$/.test(word.text) ? text.split(/\s+/).filter(Boolean) : [text];
  }

  private expand(word: Word, shell: Shell): string {
    const text = word.parts ? this.join(word.parts, shell) : word.value;
    return /^~(?:\/|$)/.test(word.text) ? os.homedir() + text.slice(1) : text;
  }

  private join(parts: readonly WordPart[], shell: Shell): string {
    return parts.map((part) => this.expandPart(part, shell)).join('');
  }

  private expandPart(part: WordPart, shell: Shell): string {
    switch (part.type) {
      case 'Literal':
      case 'SingleQuoted':
      case 'AnsiCQuoted':
      case 'Glob':
        return part.value;
      case 'DoubleQuoted':
      case 'LocaleString':
        return this.join(part.parts, shell);
      case 'CommandExpansion':
        return part.script ? this.outputOf(part.script, shell) : UNKNOWN;
      default: {
        const name = /^\$\{?(\w+)\}?$/.exec(part.text)?.[1];
        if (name === 'PWD') return shell.folder;
        if (name) return shell.variables.get(name) ?? process.env[name] ?? UNKNOWN;
        forEachChild(part, (child) => this.visit(child, subshellOf(shell)));
        return UNKNOWN;
      }
    }
  }

  /** Knows the few substitutions that agents write around a commit or a push. */
  private outputOf(script: SyntaxNode, shell: Shell): string {
    const first = this.steps.length;
    this.visit(script, subshellOf(shell));
    const [step, another] = this.steps.slice(first);
    if (!step || another) return UNKNOWN;
    const line = [step.program, ...step.args].join(' ');
    if (line === 'cat' && step.input !== undefined) return step.input;
    if (line === 'pwd') return step.folder;
    // A date in a commit message gives nothing away, whichever it is.
    if (step.program === 'date') return 'today';
    if (line === 'git rev-parse --show-toplevel') return findUpwards(step.folder, '.git') ?? UNKNOWN;
    return PRINTS_BRANCH.test(line) ? CURRENT_BRANCH : UNKNOWN;
  }
}

/** Moves the program's name from `args` to `program`, past any wrappers. */
function unwrap(step: Step, variables: Map<string, string>): void {
  for (;;) {
    step.program = path.win32.basename(step.args.shift() ?? '').replace(/\.exe$/i, '');
    const takesValue = WRAPPERS.get(step.program);
    if (!takesValue) return;
    while (/^-|^\w+=|^\d[\d.]*[smhd]?$/.test(step.args[0] ?? '')) {
      const option = step.args.shift() as string;
      const value = takesValue.includes(option) ? step.args.shift() : undefined;
      const [, name, assigned = ''] = ASSIGNMENT.exec(option) ?? [];
      if (name) variables.set(name, assigned);
      if (step.program === 'env' && value && /^(?:-C|--chdir)$/.test(option)) {
        step.folder = folderAfter(step.folder, value);
      }
    }
    if (step.program === 'xargs') step.args.push(UNKNOWN);
  }
}

/** The text that `bash -c TEXT` or `bash <<EOF` runs. */
function scriptOf({ args, input }: Step): string | undefined {
  const flagAt = args.findIndex((arg) => /^-[a-z]+$/.test(arg) && arg.includes('c'));
  return flagAt < 0 ? input : args.slice(flagAt + 1).find((arg) => !arg.startsWith('-'));
}

function changeFolder(shell: Shell, program: string, args: readonly string[]): void {
  const target = args.find((arg) => arg === '-' || !arg.startsWith('-')) ?? os.homedir();
  if (program === 'popd' || target === '-') {
    shell.folder = shell.earlierFolders.pop() ?? UNKNOWN;
    return;
  }
  shell.earlierFolders.push(shell.folder);
  shell.folder = folderAfter(shell.folder, target);
}
