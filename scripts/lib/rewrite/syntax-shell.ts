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

const command = (names: string): RegExp => new RegExp(`(?:^|[\\s;&|(\`"'@]|bin/)(?:${names})(?![\\w./=-])`, 'm');
const DESTROYS = command(
  'rm|rmdir|unlink|shred|trash|rimraf|truncate|dd|mv|rsync|chown|chmod +-R|-delete|del|rd|DEL|RD|RMDIR|[Rr]obocopy|' +
    '[Rr]emove-[Ii]tem|Move-Item|Set-Content|Out-File|(?:sed|perl) +(?:-\\w+ +)?-\\w*i|' +
    'git +(?:-C +\\S+ +)?(?:clean|reset)|tar +-?[a-z]*x[a-z]*|unzip',
);
const RUNS_ELSEWHERE = command('ssh|scp|sftp|mosh|docker|podman|kubectl|chroot|su|ansible|vagrant|adb|Invoke-Command');
const COPIES = command('cp|ln|install +-\\w+|Copy-Item');
const OVERWRITES_NEXT = /(?:(?<![>=-]|<\w{1,10})>\|?|\btee|\s-[oO]|--output[= ])[ \t]{0,8}["']?$/;
/** A change of folder, or a deletion of something that is named relative to the current one. */
const FOLDER_EVENT =
  /\b(cd|pushd) +["']?[/$~]|\b(?:rm|rmdir|shred|Remove-Item)(?: +-\S+){0,6} +["']?[\w.*]|\bgit (?:clean|reset)\b|\bfind \. .{0,200}(?:-delete|\brm\b)/g;
const ENTERS_NEXT = /\b(?:cd|pushd) +["']?$/;
const VARIABLE = /\$[{(]?([A-Za-z_]\w*|[1-9@*])|%(\w+)%/g;
const ASSIGNED = /(?:^|[\s;$"])([A-Za-z_]\w*) ?[:?+]?=|\bfor +(\w+) +in\b/g;
/** In a text with more uses of variables than this, every assignment is taken to be a hazard. */
const MOST_TRACED = 20_000;

interface Flow {
  /** Whether a variable reaches a harmful command, directly or through other variables. */
  isDoomed(variable: string): boolean;
  /** The text's own functions, if an argument reaches a harmful command. */
  harmfulFunctions: Set<string>;
}

/** Tells where a path must not become the new owner's home: it would be destroyed, or is on another machine. */
export class Hazards {
  private readonly text: string;
  private readonly flow = once(() => this.traceVariables());
  private readonly folderEvents = once(() =>
    Array.from(this.text.matchAll(FOLDER_EVENT), (match) => ({ at: match.index, deletes: !match[1] })),
  );

  constructor(text: string) {
    this.text = text;
  }

  /** `statement` is the extent of the command, where that is known to be more or less than the line. */
  at(offset: number, statement?: Range): boolean {
    const before = statement ? this.text.slice(Math.max(statement.start, offset - 2000), offset) : this.before(offset);
    const after = statement
      ? textAfter(this.text, offset, Math.min(400, statement.end - offset))
      : lineAfter(this.text, offset);
    if (this.isHarmful(offset, before, after)) return true;
    const assigned = assignedIn(before);
    const called = /^\s*([\w-]+)\s/.exec(before)?.[1] ?? '';
    return assigned.some((name) => this.flow().isDoomed(name)) || this.flow().harmfulFunctions.has(called);
  }

  private isHarmful(offset: number, before: string, after: string): boolean {
    if (DESTROYS.test(before) || OVERWRITES_NEXT.test(before.slice(-32))) return true;
    const isLocalOption = /\s-[iF] +["']?$/.test(before.slice(-8));
    if (RUNS_ELSEWHERE.test(before) && !isLocalOption) return true;
    if (ENTERS_NEXT.test(before.slice(-12))) {
      const events = this.folderEvents();
      return events[lastAtOrBefore(events, offset, ({ at }) => at) + 1]?.deletes === true;
    }
    const pipeline = after.split(/;|&&|\|\|/, 1)[0] ?? '';
    if (/\s-(?:delete|exec)|\|/.test(pipeline) && DESTROYS.test(pipeline)) return true;
    const isLastArgument = /^(?:[^"'\s]*|[^"']*["']\S*)\s*(?:$|[#`]|\d?>)/.test(pipeline);
    return isLastArgument && COPIES.test(before);
  }

  private before(offset: number): string {
    const joined = textBefore(this.text, offset).replace(/\\\r?\n/g, ' ');
    return lineBefore(joined, joined.length);
  }

  private traceVariables(): Flow {
    const doomed = new Set<string>();
    const sources = new Map<string, Set<string>>();
    let traced = 0;
    for (const match of this.text.matchAll(VARIABLE)) {
      if (++traced > MOST_TRACED) break;
      const name = match[1] ?? match[2] ?? '';
      const before = this.before(match.index);
      if (this.isHarmful(match.index, before, lineAfter(this.text, match.index))) doomed.add(name);
      const target = assignedIn(before).at(-1);
      if (target) sources.set(target, (sources.get(target) ?? new Set<string>()).add(name));
    }
    for (const name of doomed) for (const source of sources.get(name) ?? []) doomed.add(source);
    const takesArgument = [...doomed].some((name) => /^[1-9@*]$/.test(name));
    const definitions = takesArgument ? this.text.matchAll(/^[ \t]*(?:function +([\w-]+)|([\w-]+) ?\(\))/gm) : [];
    return {
      isDoomed: (name) => traced > MOST_TRACED || doomed.has(name),
      harmfulFunctions: new Set(Array.from(definitions, (match) => match[1] ?? match[2] ?? '')),
    };
  }
}

const assignedIn = (text: string): string[] =>
  Array.from(text.matchAll(ASSIGNED), (match) => match[1] ?? match[2] ?? '');

/** In a skill, a sentence is an instruction too. */
const TELLS_TO_DESTROY = /\b(?:delet|remov|wip|eras|purg|overwrit)(?:e|es|ing)\b[^.;]{0,60}$/i;
const UP_TO_LAST_ENGLISH = /^.*(?:\s(?:is|are|the|in|at|lives?|under|from|and|or|to|with)|[a-z`][.,])\s/s;

/** The home folder in sentences, comments and samples, where a reader or a pasted command expands it. */
export function homeInText(text: string, offset: number, hazards: Hazards): Place['home'] {
  return (system) => {
    const before = lineBefore(text, offset);
    const isQuotedValue = /[=(:,[] ?[rf]?["']$/.test(before.slice(-4));
    const isPartOfAddress = /[A-Za-z\d]:$|\/$|^#!$/.test(before.slice(-3));
    // In "the ssh key is in …", ssh is only a word.
    const sentence = UP_TO_LAST_ENGLISH.exec(before)?.[0].length;
    const statement = sentence ? { start: offset - before.length + sentence, end: offset } : undefined;
    if (isQuotedValue || isPartOfAddress || TELLS_TO_DESTROY.test(before) || hazards.at(offset, statement)) {
      return undefined;
    }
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
  return (
    /^\s*(?:\$ |--?[a-z][\w-]*[ =]|[A-Z_][A-Z\d_]*=\S|[a-z.][\w./-]* +["'$/~.<a-z-])/.test(line) &&
    !/\w\(|\s=\s/.test(line)
  );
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
const HOME_IN_SINGLE_QUOTES = `'"$HOME"'`;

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
      const isName = scope.some((node) => 'name' in node && typeof node.name === 'object' && scope.includes(node.name));
      const place = word('word', shellWord, opensWord ? '~' : '$HOME');
      return isName ? { ...place, kind: 'code' } : place;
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
