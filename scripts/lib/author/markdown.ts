// Reads a Markdown page: its headings, its code, and the shell commands in that, each judged in its surroundings.

import { parser as markdown } from '@lezer/markdown';
import { type Command, forEachChild, parse, type Redirection, type SyntaxNode, type Word, type WordPart } from 'unbash';
import { contains, LineIndex, type Range } from '../base/text.ts';
import { parseFrontmatter } from '../skill/frontmatter.ts';
import {
  type CommandWord,
  type Judgement,
  judgeCommand,
  looksLikeProgram,
  namesPrivateFile,
  REFUSAL,
  runsItsInput,
} from './programs.ts';

/** A block or span of code. The range covers its marks too. */
export interface Code extends Range {
  /** The first word after a fence, in lower case. Undefined for a span. */
  language?: string;
  /** Without the indentation and quote marks of what holds it. */
  text: string;
  textStart: number;
}

export interface Heading extends Range {
  level: number;
  title: string;
}

export function codeIn(text: string): Code[] {
  const { body, bodyOffset } = parseFrontmatter(text);
  const found: Code[] = [];
  // The parser knows only line feeds, and is quadratic in a run of spaces. Swapping characters keeps the offsets.
  const plain = body
    .replaceAll('\r\n', ' \n')
    .replaceAll('\r', '\n')
    .replace(/ {200}/g, `${' '.repeat(199)}x`);
  markdown.parse(plain).iterate({
    enter({ name, from, to, node }) {
      const range = { start: bodyOffset + from, end: bodyOffset + to };
      if (name === 'InlineCode') {
        const [start, end] = [node.firstChild?.to ?? from, node.lastChild?.from ?? to];
        found.push({ ...range, text: body.slice(start, end), textStart: bodyOffset + start });
      } else if (name === 'FencedCode' || name === 'CodeBlock') {
        const info = node.getChild('CodeInfo');
        const pieces = node.getChildren('CodeText');
        found.push({
          ...range,
          language: (info && /^[\w!-]*/.exec(body.slice(info.from, info.to))?.[0].toLowerCase()) ?? '',
          text: pieces
            .map((piece) => body.slice(piece.from, piece.to))
            .join('')
            .replace(/\r\n?|\r$/g, '\n'),
          textStart: bodyOffset + (pieces[0]?.from ?? from),
        });
      }
    },
  });
  return found;
}

/** Whether Claude Code runs this code by itself, before the model reads the skill. */
export function runsOnLoad(code: Code, text: string): boolean {
  if (code.language !== undefined) return code.language === '!';
  return /(?:^|\s)!$/.test(text.slice(Math.max(0, code.start - 2), code.start));
}

export function headingsIn(text: string): Heading[] {
  const blocks = codeIn(text);
  const { bodyOffset } = parseFrontmatter(text);
  return [...text.matchAll(/^(#{1,6}) +(\S[^\r\n]*)/gm)]
    .map(({ index, 0: whole, 1: marks = '', 2: title = '' }) => ({
      start: index,
      end: index + whole.length,
      level: marks.length,
      title: title.trim(),
    }))
    .filter((heading) => heading.start >= bodyOffset && !blocks.some((block) => contains(block, heading)));
}

export interface ShellCommand {
  line: number;
  text: string;
  program: string;
  judgement: Judgement;
}

const SHELLS = /^(?:bash|sh|shell|zsh|shellscript|console|terminal|(?:shell|sh|bash)-?session|!)$/;
const SESSIONS = /console|terminal|session/;
const PROMPT = /^\s{0,8}(?:\([\w.-]+\) )?(?:[\w.-]+@[\w.-]+(?::\S*| \S+ ?))?[$%❯] /;
const PLACEHOLDER = /(?<![<\\])<[\p{L}][^<>\n;&$`'"]{0,60}(?<! )>/gu;
const WARNING = /\b(?:never|not|don['’]t|avoid|instead of|without|forbidden)\b[^.;:]*$/i;
const HARMLESS_VARIABLES = /^(?:LANG|LC_[A-Z]+|TZ|NO_COLOR)$/;

/** `skillFolder` stands in for the variable that Claude Code replaces before a command runs. */
export function commandsIn(text: string, skillFolder?: string): ShellCommand[] {
  const lines = new LineIndex(text);
  return codeIn(text).flatMap((code) => {
    const isDeclared = SHELLS.test(code.language ?? '') || runsOnLoad(code, text);
    if (!isDeclared && !isLikelyCommand(code, text)) return [];
    const script = typedLines(code).replaceAll('${CLAUDE_SKILL_DIR}', (variable) => skillFolder ?? variable);
    const commands = judgeScript(script, lines.lineAt(code.textStart));
    return isDeclared ? commands : commands.filter((command) => looksLikeProgram(command.program));
  });
}

function isLikelyCommand(code: Code, text: string): boolean {
  if (code.language) return false;
  const firstLine = code.text.split('\n').find((line) => line.trim() && !line.startsWith('#')) ?? '';
  const [program = '', argument] = firstLine.replace(PROMPT, '').trim().split(/\s+/);
  if (!looksLikeProgram(program)) return false;
  if (code.language === '') return true;
  const before = text.slice(Math.max(0, code.start - 80), code.start);
  return argument !== undefined && !WARNING.test(before.slice(before.lastIndexOf('\n') + 1));
}

/** Where a block shows prompts, the other lines are output. They are blanked, so that line numbers hold. */
function typedLines(code: Code): string {
  const lines = code.text.split('\n');
  const isSession = SESSIONS.test(code.language ?? '');
  const promptOf = (line: string): string | undefined =>
    PROMPT.exec(line)?.[0] ?? (isSession ? /^[#>] /.exec(line)?.[0] : undefined);
  if (!lines.some((line) => PROMPT.test(line))) return code.text;
  let continues = false;
  const typed = lines.map((line) => {
    const prompt = continues ? /^(?:> )?/.exec(line)?.[0] : line.startsWith('>') ? undefined : promptOf(line);
    const command = prompt === undefined ? '' : line.slice(prompt.length);
    continues = /(?:\\|\||&&)$/.test(command.trimEnd());
    return command;
  });
  return typed.join('\n');
}

function judgeScript(script: string, firstLine: number): ShellCommand[] {
  const lines = new LineIndex(script);

  const found: ShellCommand[] = [];
  let isBroken = false;

  /** `inherited` is a refusal that holds for everything below the node. `origin` is set inside escaped backticks. */
  function visit(node: SyntaxNode, inherited?: string, origin?: Range): void {
    let refusal = inherited;
    if (node.type === 'Script') {
      isBroken ||= Boolean(node.errors?.length);
    } else if (node.type === 'Pipeline' && node.commands.slice(1).some(holdsCodeRunner)) {
      refusal = REFUSAL.feedsCode;
    } else if (node.type === 'Redirected') {
      refusal ??= redirectRefusal(node.redirects);
    } else if (node.type === 'Command' && holdsCodeRunner(node)) {
      refusal = REFUSAL.feedsCode;
    }
    const range = origin ?? { start: node.pos, end: node.end };
    const index = found.length;
    forEachChild(node, (child) => visit(child, refusal, child.type === 'Script' && child.source ? range : origin));
    if (node.type !== 'Command' || !node.name) return;

    const holdsRefused = found.slice(index).some(({ judgement }) => judgement && 'refusal' in judgement);
    const own = judgeCommand(wordsOf(node));
    const outside = inherited ?? surroundingRefusal(node) ?? (holdsRefused ? REFUSAL.nested : undefined);
    found.splice(index, 0, {
      line: firstLine + lines.lineAt(range.start) - 1,
      text: script.slice(range.start, range.end),
      program: node.name.value,
      judgement: own && 'pattern' in own && outside ? { refusal: outside } : own,
    });
  }

  try {
    // `<file>` would parse as two redirections. A variable of the same length says what is meant.
    visit(parse(script.replace(PLACEHOLDER, (placeholder) => '$'.padEnd(placeholder.length, '_'))));
  } catch (error) {
    // Nesting can be deep enough to overflow the stack.
    if (!(error instanceof RangeError)) throw error;
    return [{ line: firstLine, text: script, program: '', judgement: { refusal: REFUSAL.unparsed } }];
  }
  if (!isBroken) return found;
  return found.map((command) =>
    command.judgement && 'pattern' in command.judgement
      ? { ...command, judgement: { refusal: REFUSAL.unparsed } }
      : command,
  );
}

function holdsCodeRunner(node: SyntaxNode): boolean {
  let holds = node.type === 'Command' && runsItsInput(wordsOf(node));
  forEachChild(node, (child) => {
    holds ||= holdsCodeRunner(child);
  });
  return holds;
}

function surroundingRefusal(command: Command): string | undefined {
  const setsVariable = command.prefix.some((item) => item.type === 'Assignment' && !HARMLESS_VARIABLES.test(item.name));
  return setsVariable ? REFUSAL.environment : redirectRefusal(command.redirects);
}

function redirectRefusal(redirects: readonly Redirection[]): string | undefined {
  for (const redirect of redirects) {
    if (redirect.type !== 'Redirect') continue;
    const target = redirect.target?.value ?? '';
    if (/^\/dev\/(?:tcp|udp)\//.test(target)) return REFUSAL.network;
    if (namesPrivateFile(target) && redirect.operator === '<') return REFUSAL.privateFile;
    const isCopy = redirect.operator.endsWith('&') && /^[\d-]+$/.test(target);
    if (redirect.operator !== '<' && !isCopy && !/^\/dev\/(?:null|stderr|stdout)$/.test(target)) return REFUSAL.writes;
  }
  return undefined;
}

function wordsOf(command: Command): CommandWord[] {
  if (!command.name) return [];
  return [command.name, ...command.args].map((word) =>
    word.type === 'Word'
      ? { text: word.text, value: word.value, isFixed: isFixed(word) }
      : { text: word.text, value: word.text, isFixed: false },
  );
}

const RULE_SYNTAX = /[*()\\\p{C}\p{Zl}\p{Zp}]/u;
const STAND_IN = /\{\{|^["']?(?:\{[\w -]+\}|\.\.\.|…)|^\[.|path\/to\/|\byour[-_]/i;

function isFixed(word: Word): boolean {
  const isLiteral = (part: WordPart): boolean =>
    part.type === 'DoubleQuoted' ? part.parts.every(isLiteral) : /^(?:Literal|SingleQuoted)$/.test(part.type);
  // Claude Code fills in arguments as text, so they change even inside single quotes.
  const isFilledIn = /\$(?:ARGUMENTS|\d|__)/.test(word.text);
  return (
    !isFilledIn && !RULE_SYNTAX.test(word.text) && !STAND_IN.test(word.text) && (word.parts ?? []).every(isLiteral)
  );
}
