import { lastAtOrBefore, once, type Range } from '../base/text.ts';
import {
  type Escape,
  lineAfter,
  lineBefore,
  oneLine,
  type Place,
  type System,
  textAfter,
  textBefore,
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
export function homeInText(text: string, offset: number, hazards: Hazards): (system: System) => string | undefined {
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
    const isQuotedArgument = !statement && /^\s*(?:\$ )?[a-z][\w-]* (?:.* )?"$/.test(before);
    return before.endsWith('=') || isQuotedArgument ? '$HOME' : '~';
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
