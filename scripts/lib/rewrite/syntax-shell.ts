// Shell scripts, and the commands that people write in plain text.

import type { SyntaxNode } from 'unbash';
import { lastAtOrBefore } from '../base/text.ts';
import { commentPlace, Hazards, homeInText } from './hazards.ts';
import {
  asItIs,
  backslashed,
  CODE,
  type Escape,
  lineAfter,
  lineBefore,
  type Place,
  runBefore,
  type Syntax,
  valuePlace,
} from './place.ts';
import { inBareWord, inDoubleQuotes, inHereDocument } from './shell-wording.ts';
import { Embedded, Embeddings } from './syntax.ts';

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
    const ifSafe = (home?: string): string | undefined =>
      isRemotePath(text, offset) || isExposed() ? undefined : home;
    const word = (name: string, quote: typeof inBareWord | Escape, home?: string): Place => ({
      ...valuePlace(name, (value) =>
        quote(value, {
          replaced: text.charAt(offset),
          home: /[~$]/.test(value) ? ifSafe(home) : undefined,
          isOpening: (name === '"' ? /"/ : /^$|[\s(;&|<>`=]/).test(text.charAt(offset - 1)),
        }),
      ),
      home: (system) => (system === 'windows' ? undefined : ifSafe(home)),
    });

    const [inner] = around;
    if (inner?.type === 'SimpleExpansion' || (inner?.type === 'ParameterExpansion' && offset < inner.parameterEnd))
      return CODE;
    if (has('SingleQuoted')) return word("'", (value: string) => value.replaceAll("'", `'\\''`), HOME_IN_SINGLE_QUOTES);
    if (has('AnsiCQuoted')) return word("$'", backslashed("'"));
    if (has('DoubleQuoted', 'LocaleString')) return word('"', inDoubleQuotes, '$HOME');
    const document = has('HereDocBody') ? scope.find((node) => node.type === 'HereDoc') : undefined;
    if (document?.delimiter?.quoted) return word('document', asItIs);
    if (document) return word('document', inHereDocument, '$HOME');
    if (has('Word')) {
      const opensWord = /^$|[\s(;&|<>`]/.test(text.charAt(offset - 1));
      const isName = scope.some((node) => 'name' in node && typeof node.name === 'object' && scope.includes(node.name));
      const place = word('word', inBareWord, opensWord ? '~' : '$HOME');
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
