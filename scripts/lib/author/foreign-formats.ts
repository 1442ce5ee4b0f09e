// Reads other tools' prompt files as data, and translates their fields and syntax into a skill's.
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { toPosix } from '../base/locations.ts';
import { contains, listOf } from '../base/text.ts';
import { parseFrontmatter } from '../skill/frontmatter.ts';
import { codeIn } from './markdown.ts';

export const FORMATS = {
  subagent: 'a Claude Code subagent',
  command: 'a Claude Code command',
  cursor: 'a Cursor rule',
  'copilot-instructions': 'a Copilot instructions file',
  'copilot-prompt': 'a Copilot prompt',
  'copilot-agent': 'a Copilot agent',
  gemini: 'a Gemini CLI command',
  markdown: 'a Markdown file',
} as const;
export type Format = keyof typeof FORMATS;

type Fields = Record<string, unknown>;

export interface Foreign {
  format: Format;
  fields: Fields;
  /** With line feeds only. */
  body: string;
}

export interface Translation {
  /** The skill's fields, other than its name, description and licence. */
  fields: Fields;
  body: string;
  /** What became what. */
  translated: string[];
  /** What has no equivalent, and what to do about it. */
  dropped: string[];
  notes: string[];
}

export async function readForeign(file: string, source: string, chosen?: Format): Promise<Foreign> {
  const text = source.replace(/\r\n?/g, '\n');
  if (chosen ? chosen === 'gemini' : /\.toml$/i.test(file)) return readGemini(file, text);
  const head = text.replace(/^\n+(?=---)/, '');
  const { data, body, bodyOffset, problem } = parseFrontmatter(head);
  if (problem && problem.rule !== 'frontmatter-yaml') {
    throw new UserError(`${file}:${problem.line}: ${problem.message}. ${problem.remedy}`);
  }
  const fields = problem ? readLineByLine(head.slice(0, bodyOffset)) : data;
  return { format: chosen ?? formatOf(toPosix(path.resolve(file)), fields, body), fields, body };
}

async function readGemini(file: string, text: string): Promise<Foreign> {
  const { parse, TomlError } = await import('smol-toml');
  try {
    const { prompt, ...fields } = parse(text);
    if (typeof prompt === 'string') return { format: 'gemini', fields, body: prompt };
  } catch (error) {
    // The parser's message quotes the text, which may hold a credential.
    if (error instanceof TomlError) throw new UserError(`${file}:${error.line} is not valid TOML. Mend that line.`);
    throw error;
  }
  throw new UserError(`${file} has no prompt, so it is not a Gemini CLI command. Add prompt = "…".`);
}

/** Editors take headers that are not YAML, such as `globs: *.ts`, or a description with a colon in it. */
function readLineByLine(block: string): Fields {
  const fields = new Map<string, string | string[]>();
  const unquoted = (value: string): string => value.trim().replace(/^(["'])(.*)\1$/, '$2');
  let key: string | undefined;
  for (const line of block.split('\n')) {
    const pair = /^([A-Za-z][\w-]{0,63}):(.*)$/.exec(line);
    const earlier = fields.get(key ?? '');
    if (pair?.[1]) {
      key = pair[1];
      fields.set(key, unquoted(pair[2] ?? '').replace(/^[|>][+-]?$/, ''));
    } else if (key && line.trim() && !/^(?:---|#)/.test(line)) {
      const isItem = /^\s*- /.test(line) && (earlier === '' || Array.isArray(earlier));
      const item = unquoted(line.replace(/^\s*- /, ''));
      fields.set(key, isItem ? [...(earlier || []), item] : `${earlier} ${line.trim()}`.trim());
    }
  }
  return Object.fromEntries(fields);
}

function formatOf(file: string, fields: Fields, body: string): Format {
  const has = (...keys: string[]): boolean => keys.some((key) => key in fields);
  if (/\.mdc$|\/\.cursorrules$/i.test(file)) return 'cursor';
  if (/[.-]instructions\.md$/i.test(file)) return 'copilot-instructions';
  if (/\.prompt\.md$/i.test(file)) return 'copilot-prompt';
  if (/\.(?:agent|chatmode)\.md$|\/\.github\/agents\//i.test(file)) return 'copilot-agent';
  if (file.includes('/.claude/agents/')) return 'subagent';
  if (file.includes('/.claude/commands/')) return 'command';
  if (has('globs', 'alwaysApply')) return 'cursor';
  if (has('applyTo')) return 'copilot-instructions';
  if (has('handoffs', 'mcp-servers')) return 'copilot-agent';
  if (body.includes('${input:')) return 'copilot-prompt';
  if (has('tools', 'disallowedTools', 'permissionMode', 'maxTurns', 'color')) return 'subagent';
  if (/\/agents\/(?:[^/]+\/)?[^/]+$/.test(file) && has('name')) return 'subagent';
  if (/\/commands\/(?:[^/]+\/)?[^/]+$/.test(file) || has('allowed-tools', 'argument-hint', 'arguments'))
    return 'command';
  return body.includes('$ARGUMENTS') ? 'command' : 'markdown';
}

const same = (...keys: string[]): [string, string][] => keys.map((key) => [key, key]);
const INVOCATION = same('argument-hint', 'disable-model-invocation', 'user-invocable');

/** Only a command's `allowed-tools` is here: it granted the same before. Everywhere else a tool list is a limit. */
const EQUIVALENTS: Record<Format, [string, string][]> = {
  subagent: [['disallowedTools', 'disallowed-tools'], ...same('model', 'effort')],
  command: [
    ...INVOCATION,
    ...same('allowed-tools', 'disallowed-tools', 'arguments', 'when_to_use', 'model', 'effort'),
    ...same('context', 'agent', 'background', 'shell', 'compatibility'),
  ],
  cursor: [['globs', 'paths']],
  'copilot-instructions': [['applyTo', 'paths']],
  'copilot-prompt': same('argument-hint'),
  'copilot-agent': INVOCATION,
  gemini: [],
  markdown: same('compatibility', 'disable-model-invocation', 'disallowed-tools'),
};

/** These go into the name, description, licence and README. */
const IDENTITY_FIELDS = new Set(['name', 'title', 'description', 'license', 'author', 'version', 'metadata']);

const ADVICE = new Map([
  ['tools', "it limited the tools, where a skill's allowed-tools would grant them. The text now states the limit"],
  ['allowed-tools', 'it granted nothing in this format, and would in a skill'],
  ['hooks', 'hooks run commands without asking. Add them yourself if you trust them'],
  ['permissionMode', "a skill runs under the session's own permission mode"],
  ['mcpServers', 'set the servers up in your own settings'],
  ['mcp-servers', 'set the servers up in your own settings'],
  ['alwaysApply', 'a skill loads when it is needed. Text that must always hold belongs in CLAUDE.md or AGENTS.md'],
  ['model', "model names differ between tools, so the session's model is used"],
  ['handoffs', 'name the next step in the text instead'],
]);

export const isTrue = (value: unknown): boolean => /^(?:true|yes|on|1)$/i.test(String(value));
const isEmpty = (value: unknown): boolean => value === null || value === undefined || value === '';

/** A list, or text that is split at the commas outside braces and brackets. */
function itemsOf(value: unknown): string[] {
  const text = typeof value === 'string' ? value.replace(/^\[(.*)\]$/, '$1') : '';
  const items = Array.isArray(value) ? value : (text.match(/(?:\{[^{}]*\}|\([^()]*\)|[^,])+/g) ?? []);
  return items
    .filter((item) => typeof item === 'string')
    .map((item) => item.trim().replace(/^["']|["']$/g, ''))
    .filter(Boolean);
}

export function translate(foreign: Foreign): Translation {
  const result: Translation = { fields: {}, body: foreign.body, translated: [], dropped: [], notes: [] };
  translateFields(foreign, result);
  if (foreign.format === 'command') noteOldNumbering(result);
  else keepLiterals(result);
  if (foreign.format === 'gemini') translateGemini(result);
  if (foreign.format.startsWith('copilot')) translateCopilot(result, foreign.format === 'copilot-prompt');
  if (/(?:^|\s)!`|^[ \t]{0,16}```!/m.test(result.body)) {
    result.notes.push('Commands marked with ! run as the skill loads, and stop it if they fail or are not allowed.');
  }
  stateToolLimit(foreign, result);
  return result;
}

function translateFields({ format, fields }: Foreign, result: Translation): void {
  const equivalents = new Map(EQUIVALENTS[format]);
  const isAlways = isTrue(fields.alwaysApply);
  for (const [key, value] of Object.entries(fields)) {
    const says = !isEmpty(value) && !(key === 'alwaysApply' && !isAlways) && !(key === 'model' && value === 'inherit');
    if (!says || IDENTITY_FIELDS.has(key)) continue;
    const target = equivalents.get(key);
    if (!target) {
      result.dropped.push(ADVICE.has(key) ? `${key}: ${ADVICE.get(key)}.` : key);
    } else if (target !== 'paths' || (!isAlways && itemsOf(value).length > 0)) {
      result.fields[target] = fieldValue(target, value);
      result.translated.push(key === target ? `${key} is kept` : `${key} is now ${target}`);
    }
  }
  const isManualRule = format === 'cursor' && !isAlways && isEmpty(fields.description) && !result.fields.paths;
  const isNotInferred = format === 'copilot-agent' && String(fields.infer) === 'false';
  if (format === 'gemini' || format === 'copilot-prompt' || isManualRule || isNotInferred) {
    result.fields['disable-model-invocation'] = true;
    result.translated.push('it ran only when called by name, so disable-model-invocation is set');
  }
  if (format === 'subagent') {
    result.notes.push(
      'A subagent has its own context; a skill joins the conversation. Add context: fork to part them.',
    );
  }
}

function fieldValue(key: string, value: unknown): unknown {
  if (key === 'paths') return itemsOf(value);
  if (key === 'disable-model-invocation' || key === 'user-invocable') return isTrue(value);
  // An unquoted hint, `[message]`, reads as a YAML list.
  if (key === 'argument-hint' && Array.isArray(value)) return `[${value.join(', ')}]`;
  return value;
}

function stateToolLimit({ format, fields }: Foreign, result: Translation): void {
  const tools = itemsOf(fields.tools).map((tool) => `\`${tool.replace(/[`\n$!]/g, '')}\``);
  if (isEmpty(fields.tools) || tools.includes('`*`')) return;
  const scope = format.startsWith('copilot') ? 'what does the work of these Copilot tools' : 'these tools';
  const limit = tools.length > 0 ? `use only ${scope}: ${listOf(tools)}` : 'use no tools';
  result.body = `${result.body.trimEnd()}\n\nWhile following this skill, ${limit}.\n`;
}

function noteOldNumbering(result: Translation): void {
  if (/(?<!\\)\$1(?!\d)/.test(result.body) && !/(?<!\\)\$(?:0|ARGUMENTS\[0\])/.test(result.body)) {
    result.notes.push('It uses $1 but not $0. Arguments count from 0, so if $1 meant the first, lower each number.');
  }
}

/** What was plain text in the source must not be filled in, or run, by Claude Code. */
function keepLiterals(result: Translation): void {
  const escaped = result.body.replace(/(?<!\\)\$(?=\d|ARGUMENTS)/g, '\\$');
  const inert = escaped.replace(/(^|\s)!(?=`)/g, '$1! ').replace(/(```|~~~)[ \t]{0,8}!/g, '$1text');
  if (escaped !== result.body) result.translated.push('a literal $1 or the like is escaped, so that it stays as it is');
  if (inert !== escaped) result.translated.push('a ! before code is set apart, so that the code is not run');
  result.body = inert;
}

function translateGemini(result: Translation): void {
  const source = result.body;
  const say = (message: string): number => result.translated.push(message);
  let body = '';
  let at = 0;
  for (const { index, 0: opening } of source.matchAll(/[!@]\{/g)) {
    if (index < at) continue;
    const end = closingBrace(source, index + 1);
    if (end === undefined) break;
    const inner = source.slice(index + 2, end).trim();
    body += source.slice(at, index);
    at = end + 1;
    const gap = /\S/.test(body.at(-1) ?? '') ? ' ' : '';
    if (opening === '@{') {
      body += `${gap}@${inner}`;
      say('@{path} is now @path');
    } else if (inner.includes('{{args}}')) {
      body += `(run ${inner.includes('`') ? `\`\` ${inner} \`\`` : `\`${inner}\``}, quoting the arguments, and use its output here)`;
      say('a command that takes arguments is left for the agent to run: Gemini CLI quoted them, and a skill would not');
    } else {
      body += /[`\n]/.test(inner) ? `\n\`\`\`!\n${inner}\n\`\`\`\n` : `${gap}!\`${inner}\``;
      say('!{command} is now !`command`');
    }
  }
  if (source.includes('{{args}}')) say('{{args}} is now $ARGUMENTS');
  result.body = (body + source.slice(at)).replaceAll('{{args}}', () => '$ARGUMENTS');
}

function closingBrace(text: string, opening: number): number | undefined {
  let depth = 0;
  for (let at = opening; at < text.length; at++) {
    if (text[at] === '{') depth++;
    else if (text[at] === '}' && --depth === 0) return at;
  }
  return undefined;
}

const EDITOR_VARIABLES = new Map([
  ['selection', 'the selected text'],
  ['selectedText', 'the selected text'],
  ['file', 'the current file'],
  ['fileBasename', "the current file's name"],
  ['fileBasenameNoExtension', "the current file's name without its extension"],
  ['fileDirname', "the current file's folder"],
  ['workspaceFolderBasename', "the project folder's name"],
]);
const INPUT = /\$\{input:([^:|{}\n]{1,100})(?:[:|]([^{}\n]{0,500}))?\}/g;

function translateCopilot(result: Translation, isPrompt: boolean): void {
  result.body = result.body.replace(/(?<![\w&])#(tool|file):([\w./-]{0,200}\w)/g, (_, kind, name, at, body) => {
    result.translated.push(`#${kind}:name is now the plain name${kind === 'tool' ? ', of a Copilot tool' : ''}`);
    return body[at - 1] === '`' ? name : `\`${name}\``;
  });
  if (!isPrompt) return;

  // In a block of code, `${file}` is likelier the code's own variable.
  const blocks = codeIn(result.body).filter((code) => code.language);
  result.body = result.body.replace(/\$\{(\w{1,40})\}/g, (variable: string, name: string, start: number) => {
    if (name === 'workspaceFolder') {
      result.translated.push(`${variable} is now \${CLAUDE_PROJECT_DIR}`);
      return '${CLAUDE_PROJECT_DIR}';
    }
    const words = EDITOR_VARIABLES.get(name);
    if (!words || (name === 'file' && blocks.some((block) => contains(block, { start, end: start })))) return variable;
    result.dropped.push(`${variable}: a skill sees no editor, so it now reads "${words}".`);
    return words;
  });

  const hints = new Map<string, string>();
  for (const [, name = '', hint = ''] of result.body.matchAll(INPUT)) hints.set(name, hints.get(name) || hint.trim());
  const names = [...hints.keys()];
  if (names.length === 0) return;
  result.body = result.body.replace(INPUT, (input: string, name: string, _hint: string, at: number, body: string) => {
    if (names.length === 1) return '$ARGUMENTS';
    const position = names.indexOf(name);
    return /\w/.test(body[at + input.length] ?? '') ? `$ARGUMENTS[${position}]` : `$${position}`;
  });
  result.fields['argument-hint'] ??= names.map((name) => `[${name}]`).join(' ');
  const list = [...hints].map(([name, hint]) => `- ${name}${hint ? `: ${hint}` : ''}`).join('\n');
  result.body = `${result.body.trimEnd()}\n\nThe arguments, in order. Ask for any that is missing:\n\n${list}\n`;
  const becomes = (at: number): string => (names.length === 1 ? '$ARGUMENTS' : `$${at}`);
  result.translated.push(...names.map((name, at) => `\${input:${name}} is now ${becomes(at)}`));
}
