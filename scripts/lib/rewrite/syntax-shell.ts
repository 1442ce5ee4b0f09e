// Shell scripts, and the commands that people write in plain text.
import type { SyntaxNode } from 'unbash';
import { lastAtOrBefore, once, type Range, shellWord } from '../base/text.ts';
import {
  asItIs,
  backslashed,
  CODE,
  Embedded,
  Embeddings,
  type Escape,
  lineAfter,
  lineBefore,
  oneLine,
  type Place,
  runBefore,
  type Syntax,
  textAfter,
  textBefore,
  valuePlace,
  without,
} from './place.ts';

const command = (names: string): RegExp => new RegExp(`(?:^|[\\s;&|(\`"'@]|bin/)(?:${names})(?![\\w./=-])`, 'im');
const DESTROYS = command(
  'rm|rmdir|unlink|shred|trash|rimraf|truncate|dd|mv|rsync|chown|chmod +-R|-delete|del|rd|Remove-Item|Move-Item|' +
    'Set-Content|Out-File|(?:sed|perl) +(?:-\\w+ +)?-\\w*i|git +(?:-C +\\S+ +)?(?:clean|reset)|tar +-?[a-z]*x[a-z]*|unzip',
);
const RUNS_ELSEWHERE = command('ssh|scp|sftp|mosh|docker|podman|kubectl|chroot|su|ansible|vagrant|adb|Invoke-Command');
const COPIES = command('cp|ln|install +-\\w+|copy|Copy-Item');
const OVERWRITES_NEXT = /(?:(?<![>=-])>\|?|\btee|\s-[oO]|--output[= ])[ \t]{0,8}["']?$/;
const TELLS_TO_DESTROY = /\b(?:delet|remov|wip|eras|purg|overwrit)(?:e|es|ing)\b[^.;]{0,60}$/i;
const VARIABLE = /\$[{(]?([A-Za-z_]\w*|[1-9@*])|%(\w+)%/g;
const ASSIGNED = /(?:^|[\s;$"])([A-Za-z_]\w*) ?[:?+]?=|\bfor +(\w+) +in\b/g;

/** Tells where a path must not become the new owner's home: it would be destroyed, or is on another machine. */
export class Hazards {
  private readonly text: string;
  private readonly flow = once(() => this.traceVariables());

  constructor(text: string) {
    this.text = text;
  }

  /** `statement` widens the view from the line to a whole statement, where a parser knows its extent. */
  at(offset: number, statement?: Range): boolean {
    const before = statement ? this.text.slice(Math.max(statement.start, offset - 4000), offset) : this.before(offset);
    const after = statement
      ? textAfter(this.text, offset, statement.end - offset).slice(0, 400)
      : lineAfter(this.text, offset);
    const isLocalOption = /\s-[iF] +["']?$/.test(before.slice(-8));
    if (isHarmful(before, after) && !(isLocalOption && !DESTROYS.test(before))) return true;

    const { variables, lastRelativeDeletion } = this.flow();
    if (/(?:^|\W)(?:cd|pushd) +["']?$/.test(before.slice(-12)) && offset < lastRelativeDeletion) return true;
    const passesArgument = [...variables].some((name) => /^[1-9@*]$/.test(name)) && this.callsOwnFunction(before);
    return passesArgument || assignedIn(before).some((name) => variables.has(name));
  }

  private before(offset: number): string {
    const joined = textBefore(this.text, offset).replace(/\\\r?\n/g, ' ');
    return lineBefore(joined, joined.length);
  }

  private callsOwnFunction(before: string): boolean {
    return this.flow().functions.has(/^\s*([\w-]+)\s/.exec(before)?.[1] ?? '');
  }

  /** The variables that reach a harmful command, directly or through other variables. */
  private traceVariables(): { variables: Set<string>; functions: Set<string>; lastRelativeDeletion: number } {
    const variables = new Set<string>();
    const sources = new Map<string, string[]>();
    let lastRelativeDeletion = -1;
    for (const match of this.text.matchAll(new RegExp(DESTROYS, 'gim'))) {
      if (!/^(?: +-\S+)* +["']?[/$~]/.test(lineAfter(this.text, match.index + match[0].length))) {
        lastRelativeDeletion = match.index;
      }
    }
    for (const match of this.text.matchAll(VARIABLE)) {
      const name = match[1] ?? match[2] ?? '';
      if (variables.has(name)) continue;
      const before = this.before(match.index);
      const entersDoomedFolder = /\bcd +["']?$/.test(before.slice(-8)) && match.index < lastRelativeDeletion;
      if (entersDoomedFolder || isHarmful(before, lineAfter(this.text, match.index))) variables.add(name);
      const target = assignedIn(before).at(-1);
      if (target) sources.get(target)?.push(name) ?? sources.set(target, [name]);
    }
    for (const name of variables) for (const source of sources.get(name) ?? []) variables.add(source);
    const definitions = this.text.matchAll(/^[ \t]*(?:function +([\w-]+)|([\w-]+) ?\(\))/gm);
    return { variables, functions: new Set(Array.from(definitions, (m) => m[1] ?? m[2] ?? '')), lastRelativeDeletion };
  }
}

const assignedIn = (text: string): string[] =>
  Array.from(text.matchAll(ASSIGNED), (match) => match[1] ?? match[2] ?? '');

function isHarmful(before: string, after: string): boolean {
  if (DESTROYS.test(before) || RUNS_ELSEWHERE.test(before) || OVERWRITES_NEXT.test(before.slice(-24))) return true;
  const pipeline = after.split(/;|&&|\|\|/, 1)[0] ?? '';
  if (/\s-(?:delete|exec)|\|/.test(pipeline) && DESTROYS.test(pipeline)) return true;
  const isLastArgument = /^\S*\s*(?:$|[#`]|\d?>)/.test(pipeline);
  return isLastArgument && COPIES.test(before);
}

/** The home folder in sentences, comments and samples, where a reader or a pasted command expands it. */
export function homeInText(text: string, offset: number, hazards: Hazards): Place['home'] {
  return (system) => {
    const before = lineBefore(text, offset);
    const isQuotedValue = /[=(:,[] ?[rf]?["']$/.test(before.slice(-4));
    const isPartOfAddress = /[A-Za-z\d]:$|\/$|^#!$/.test(before.slice(-3));
    if (isQuotedValue || isPartOfAddress || TELLS_TO_DESTROY.test(before) || hazards.at(offset)) return undefined;
    if (system === 'windows') return '%USERPROFILE%';
    return before.endsWith('=') ? '$HOME' : '~';
  };
}

export function commentPlace(text: string, offset: number, hazards: Hazards, closer?: RegExp): Place {
  const escapeText: Escape = closer ? without(closer) : oneLine;
  return {
    kind: 'prose',
    name: 'comment',
    brackets: 'apart',
    escape: escapeText,
    home: homeInText(text, offset, hazards),
  };
}

/** Whether a line of a sample is meant for a shell, and is not output, a path, or code in another language. */
export function looksLikeCommand(line: string): boolean {
  return /^\s*(?:\$ |[A-Z_][A-Z\d_]*=\S|[a-z.][\w./-]* +["'$/~.<a-z-])/.test(line) && !/\w\(|\s=\s/.test(line);
}

export function readPlainText(text: string, kind: 'prose' | 'sample'): Syntax {
  const hazards = new Hazards(text);
  const commands = new Embeddings();
  return {
    async placeAt(offset) {
      const home = homeInText(text, offset, hazards);
      const before = lineBefore(text, offset);
      const line = before + lineAfter(text, offset);
      if (kind === 'prose' || !looksLikeCommand(line)) {
        return { kind, name: kind, brackets: kind === 'prose' ? 'apart' : 'anywhere', escape: asItIs, home };
      }
      const start = offset - before.length;
      const open = (): [Embedded, string] => [new Embedded().add(start, line), 'shell'];
      const place = await commands.placeAt(offset, valuePlace(kind, asItIs, 'apart'), start, open);
      return {
        ...place,
        name: kind,
        escape: asItIs,
        home: (system) => (hazards.at(offset) ? null : place.home?.(system)),
      };
    },
  };
}

/** Closes the single quotes for the length of the variable. */
export const HOME_IN_SINGLE_QUOTES = `'"$HOME"'`;

export async function readShell(text: string): Promise<Syntax> {
  const { parse, forEachChild } = await import('unbash');
  const script = parse(text);
  const hazards = new Hazards(text);
  const nodes: { node: SyntaxNode; parent: number }[] = [];
  let faults = 0;
  const visit = (node: SyntaxNode, parent: number): void => {
    if (node.type === 'Script') faults += node.errors?.length ?? 0;
    // Such a script's positions count in its own decoded text.
    if (node.type === 'Script' && node.source !== undefined) return;
    const index = nodes.push({ node, parent }) - 1;
    forEachChild(node, (child) => visit(child, index));
  };
  visit(script, -1);
  const byStart = nodes.toSorted((a, b) => a.node.pos - b.node.pos);

  /** Innermost first. A here-document's body lies outside its command, so parents are followed and not ranges. */
  function nodesAround(offset: number): SyntaxNode[] {
    let at = byStart[lastAtOrBefore(byStart, offset, ({ node }) => node.pos)];
    while (at && at.node.end <= offset) at = nodes[at.parent];
    const around: SyntaxNode[] = [];
    for (; at; at = nodes[at.parent]) around.push(at.node);
    return around;
  }

  function placeAt(offset: number): Place {
    const around = nodesAround(offset);
    const scope = around.slice(0, around.findIndex((node) => node.type === 'Script') + 1 || undefined);
    const has = (...types: string[]): boolean => scope.some((node) => types.includes(node.type));
    const isExposed = (): boolean =>
      around.some(
        (node) => node.type === 'Command' && hazards.at(offset, { start: node.pos, end: Math.max(node.end, offset) }),
      ) || hazards.at(offset);
    const word = (name: string, escapeText: Escape, home?: string): Place => ({
      ...valuePlace(name, escapeText),
      home: (system) => (system === 'windows' || isRemotePath(text, offset) || isExposed() ? undefined : home),
    });

    const [inner] = around;
    if (inner?.type === 'SimpleExpansion' || (inner?.type === 'ParameterExpansion' && offset < inner.parameterEnd))
      return CODE;
    if (has('SingleQuoted')) return word("'", (value) => value.replaceAll("'", `'\\''`), HOME_IN_SINGLE_QUOTES);
    if (has('AnsiCQuoted')) return word("$'", backslashed("'"));
    if (has('DoubleQuoted', 'LocaleString')) return word('"', (value) => value.replace(/["$`\\]/g, '\\$&'), '$HOME');
    const document = has('HereDocBody') ? scope.find((node) => node.type === 'HereDoc') : undefined;
    if (document?.delimiter?.quoted) return word('document', asItIs);
    if (document) return word('document', (value) => value.replace(/[$`\\]/g, '\\$&'), '$HOME');
    if (has('Word')) {
      const opensWord = /^$|[\s(;&|<>`]/.test(text.charAt(offset - 1));
      return word('word', shellWord, opensWord ? '~' : '$HOME');
    }
    const isComment = !has('Assignment', 'HereDocDelimiter') && lineBefore(text, offset).includes('#');
    return isComment ? commentPlace(text, offset, hazards) : CODE;
  }
  return { placeAt, faults: () => faults };
}

/** `host:/home/name`, but not a list such as `PATH=$PATH:/home/name`. */
function isRemotePath(text: string, offset: number): boolean {
  const word = runBefore(text, offset, /[^\s"']/);
  return /^[^/]*:$/.test(word) && !/PATH\}?:$/.test(word);
}
