// Decides what one command may be granted. Only what is known to be harmless gets a rule.
import fs from 'node:fs';
import path from 'node:path';
import { DATA_DIR } from '../base/locations.ts';
import { once } from '../base/text.ts';
import { privateFileReason } from '../detect/private-files.ts';

type ProgramKind =
  'harmless' | 'as-written' | 'builtin' | 'destructive' | 'shell' | 'transfer' | 'network' | 'runner' | 'framework';

export interface CommandWord {
  /** As written, with its quotes. */
  text: string;
  value: string;
  /** False for a variable, glob or placeholder, and for text that would read as rule syntax. */
  isFixed: boolean;
}

export type Judgement = { pattern: string } | { refusal: string } | undefined;

export const REFUSAL = {
  destructive: 'deletes, overwrites or changes things',
  network: 'uses the network',
  anything: 'can run any code',
  feedsCode: 'is part of a pipeline or substitution that may end up being run',
  unknown: 'is not a program known to be harmless',
  variable: 'has a variable or placeholder as its program',
  tooWide: 'would need a wildcard, and some arguments of this program write or run things',
  writes: 'writes to a file',
  environment: 'sets a variable that can change what runs',
  privateFile: 'reads a private file',
  nested: 'holds a command that is not granted',
  unparsed: 'is in a block that does not parse as shell',
} as const;

const REFUSAL_BY_KIND: Partial<Record<ProgramKind, string>> = {
  destructive: REFUSAL.destructive,
  shell: REFUSAL.anything,
  runner: REFUSAL.anything,
  transfer: REFUSAL.network,
  network: REFUSAL.network,
};

export const programKinds = once((): Map<string, ProgramKind> => {
  const kinds = new Map<string, ProgramKind>();
  let kind: ProgramKind | undefined;
  for (const line of fs.readFileSync(path.join(DATA_DIR, 'programs.txt'), 'utf8').split(/\r?\n/)) {
    const heading = /^\[([a-z-]+)\]$/.exec(line)?.[1];
    if (heading) kind = heading as ProgramKind;
    else if (kind && line && !line.startsWith('#')) for (const name of line.split(' ')) kinds.set(name, kind);
  }
  return kinds;
});

/** By the last part of the path, and without a version: `/usr/bin/python3.12` is `python`. */
export function kindOf(program: string): ProgramKind | undefined {
  const name = path.posix.basename(program);
  return programKinds().get(name) ?? programKinds().get(name.replace(/[\d.]{1,8}$|\.(?:exe|ext\d)$/, ''));
}

const FILE_AS_PROGRAM = /^[.~$/].*\/|\.(?:sh|py|[cm]?js|ts|rb|pl)$/;

/** Whether a word in a program's place shows a command, where nothing else says that the text is one. */
export function looksLikeProgram(word: string): boolean {
  if (word === 'git' || word in WRAPPERS || /^\.{1,2}\/[\w./-]+$/.test(word)) return true;
  const kind = programKinds().get(word);
  return kind !== undefined && kind !== 'framework' && kind !== 'builtin' && word !== '.';
}

/** Claude Code drops these before it matches a rule. The pattern covers the wrapper's own arguments. */
const WRAPPERS: Record<string, RegExp | null> = Object.assign(Object.create(null), {
  timeout: /^(?:\d+(?:\.\d+)?[smhd]?|-k|--preserve-status|--foreground)$/,
  nice: /^(?:-n|-?\d+)$/,
  stdbuf: /^-[ioe]\w+$/,
  time: /^-p$/,
  nohup: null,
  command: null,
  builtin: null,
  noglob: null,
});
const ANY_WORDS: CommandWord = { text: '', value: '', isFixed: false };

/** The command that the wrappers run. Flagless `xargs` is one, and adds arguments that are not known. */
function unwrap(words: readonly CommandWord[]): readonly CommandWord[] {
  let at = 0;
  let getsMoreArguments = false;
  for (let name = words[at]?.text; name !== undefined && at + 1 < words.length; name = words[at]?.text) {
    if (words[at + 1]?.value.startsWith('-') && !WRAPPERS[name]) break;
    if (name === 'xargs') getsMoreArguments = true;
    else if (!(name in WRAPPERS)) break;
    at++;
    while (WRAPPERS[name]?.test(words[at]?.text ?? '')) at++;
  }
  return [...words.slice(at), ...(getsMoreArguments ? [ANY_WORDS] : [])];
}

/** Whether what is piped or substituted into this command may end up being run. */
export function runsItsInput(words: readonly CommandWord[]): boolean {
  const [program] = unwrap(words);
  if (!program || program.text === 'git') return false;
  // A program that is not known may be a shell, or a wrapper around one.
  const kind = program.isFixed && !program.value.includes('/') ? kindOf(program.value) : undefined;
  return kind === undefined || kind === 'shell' || kind === 'runner' || program.value === 'ssh';
}

/** The specifier of the narrowest rule, why there is none, or nothing for a command that needs no rule. */
export function judgeCommand(allWords: readonly CommandWord[]): Judgement {
  const words = unwrap(allWords);
  const [program, ...args] = words;
  if (!program) return undefined;
  const kind = kindOf(program.value);
  if (kind === 'builtin' && !program.value.includes('/')) return undefined;
  if (FILE_AS_PROGRAM.test(program.value)) return { refusal: REFUSAL_BY_KIND[kind ?? 'runner'] ?? REFUSAL.anything };
  if (!program.isFixed) return { refusal: REFUSAL.variable };

  const isPlainName = /^[\w-]+$/.test(program.text);
  const isLookUp = program.text === 'command' && args[0]?.text === '-v';
  const isVersion = (kind === 'runner' || program.text === 'git') && args.length === 1 && args[0]?.text === '--version';
  if (isPlainName && (isLookUp || isVersion)) return ruleFor(words, isLookUp ? 2 : undefined);
  if (program.text === 'git') return judgeGit(words);
  if (!isPlainName || (kind !== 'harmless' && kind !== 'as-written') || !programKinds().has(program.text)) {
    return { refusal: (kind && REFUSAL_BY_KIND[kind]) ?? REFUSAL.unknown };
  }
  const values = args.map((word) => word.value);
  const refusal = HAZARDS[program.text]?.(values);
  return refusal ? { refusal } : ruleFor(words, kind === 'harmless' ? 1 : undefined);
}

/** The whole command where it is fixed; else its fixed start and a wildcard, if `wildcardFrom` words are fixed. */
function ruleFor(words: readonly CommandWord[], wildcardFrom?: number): Judgement {
  if (words.slice(1).some((word) => namesPrivateFile(word.value))) return { refusal: REFUSAL.privateFile };
  const firstOpen = words.findIndex((word) => !word.isFixed);
  const texts = words.map((word) => word.text);
  if (firstOpen < 0) return { pattern: texts.join(' ') };
  if (wildcardFrom === undefined || firstOpen < wildcardFrom) return { refusal: REFUSAL.tooWide };
  return { pattern: `${texts.slice(0, firstOpen).join(' ')} *` };
}

export function namesPrivateFile(file: string): boolean {
  return /(?:^|\/)\.(?:ssh|aws|gnupg|kube)\/|^\/(?:etc\/shadow|proc\/)/.test(file) || !!privateFileReason(file);
}

type Hazard = (args: string[]) => string | undefined;

const when =
  (flag: RegExp, refusal: string): Hazard =>
  (args) =>
    args.some((arg) => flag.test(arg)) ? refusal : undefined;
const operands = (args: string[]): string[] => args.filter((arg) => arg === '-' || !arg.startsWith('-'));

const PRINTS_LINES = /^(?:\d+|\$|\/[^/\\[]*\/)(?:,(?:\d+|\$|\/[^/\\[]*\/))?[pdq]$/;
const SUBSTITUTES = /^s([/|#,])(?:(?!\1)[^\\[]|\\.)*\1(?:(?!\1)[^\\]|\\.)*\1[gip\d]*$/;

/** A sed script can write files and run commands, so only its two plainest forms pass. */
function sedHazard(args: string[]): string | undefined {
  if (args.some((arg) => /^-[a-zA-Z]*[iI]|^--i/.test(arg))) return REFUSAL.destructive;
  const [script = ''] = operands(args);
  const isPlain = script.length < 500 && (PRINTS_LINES.test(script) || SUBSTITUTES.test(script));
  return isPlain && args.every((arg) => !arg.startsWith('-') || /^-[nEr]+$/.test(arg)) ? undefined : REFUSAL.anything;
}

/** Long flags are matched by their start, because these programs take abbreviations. */
const HAZARDS: Record<string, Hazard> = {
  date: (args) => (args.every((arg, at) => isDateQuery(arg, args[at - 1])) ? undefined : REFUSAL.destructive),
  file: when(/^-[a-zA-Z]*C|^--co/, REFUSAL.writes),
  find: (args) =>
    when(/^-(?:exec|ok)/, REFUSAL.anything)(args) ?? when(/^-(?:delete|fprint|fls)/, REFUSAL.destructive)(args),
  hostname: (args) => (args.every((arg) => /^-[sfiI]$/.test(arg)) ? undefined : REFUSAL.destructive),
  printf: when(/^-v/, REFUSAL.environment),
  rg: when(/^--(?:pre\b|hostname-bin)/, REFUSAL.anything),
  sed: sedHazard,
  sort: (args) => when(/^--co/, REFUSAL.anything)(args) ?? when(/^-[a-zA-Z]*o|^--o/, REFUSAL.writes)(args),
  tree: when(/^-[a-zA-Z]*[oR]/, REFUSAL.writes),
  uniq: (args) => (operands(args).length > 1 ? REFUSAL.writes : undefined),
  yq: when(/^-[a-zA-Z]*[is]|^--(?:in|sp)|\bsystem\b/, REFUSAL.destructive),
};

/** Any other argument may set the clock. */
const isDateQuery = (arg: string, previous = ''): boolean =>
  /^(?:\+|-[uRdr]$|-I|-v|--(?:utc|iso|rfc|date))/.test(arg) || /^(?:-[dr]|--date)$/.test(previous);

const words = (text: string): Set<string> => new Set(text.split(' '));
const GIT_READS = words(
  'blame cat-file check-ignore describe diff diff-tree for-each-ref log ls-files ls-tree merge-base rev-list rev-parse ' +
    'shortlog show show-ref status',
);
const GIT_NETWORK = words('clone fetch ls-remote pull push send-email submodule');
const GIT_LISTING_FLAG =
  '(?:-[arvl]+|--(?:all|list|remotes|verbose|show-current|merged|no-merged|(?:sort|format)=\\S+))';
/** Subcommands that also change things, and the arguments with which they only read. */
const GIT_QUERIES = new Map([
  ['branch', new RegExp(`^(?:${GIT_LISTING_FLAG}(?: |$))*$`)],
  ['tag', /^(?:(?:-l|--list|--sort=\S+)(?: |$))*$/],
  ['remote', /^(?:-v|get-url [\w.-]+)?$/],
  ['stash', /^list$/],
  ['worktree', /^list(?: --porcelain)?$/],
  ['reflog', /^(?:show)?$/],
  ['config', /^(?:--get )?\w+\.[\w.-]+$/],
  ['symbolic-ref', /^(?:--short )?[\w/]+$/],
  ['grep', /^/],
]);

function judgeGit(command: readonly CommandWord[]): Judgement {
  let at = 1;
  while (command[at]?.text === '--no-pager') at++;
  const subcommand = command[at];
  if (!subcommand?.isFixed) return { refusal: REFUSAL.tooWide };
  // -c names programs to run, and -C or --git-dir brings in the configuration of another repository, which does too.
  if (subcommand.value.startsWith('-')) return { refusal: REFUSAL.anything };
  const args = command.slice(at + 1).map((word) => word.value);
  if (GIT_NETWORK.has(subcommand.value)) return { refusal: REFUSAL.network };
  if (args.some((arg) => /^--(?:ext-|op|textc|filters)|^-[a-zA-Z]*O/.test(arg))) return { refusal: REFUSAL.anything };
  if (args.some((arg) => arg.startsWith('--ou'))) return { refusal: REFUSAL.writes };
  if (GIT_READS.has(subcommand.value) || subcommand.value === 'add') return ruleFor(command, at + 1);
  return GIT_QUERIES.get(subcommand.value)?.test(args.join(' ')) ? ruleFor(command) : { refusal: REFUSAL.destructive };
}
