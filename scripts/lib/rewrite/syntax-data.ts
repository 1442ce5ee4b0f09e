// JSON and YAML, and the shell commands that they hold.

import type { Range } from '../base/text.ts';
import { commentPlace, Hazards, homeInText } from './hazards.ts';
import {
  backslashed,
  bracketsIn,
  CODE,
  doubling,
  type Escape,
  lineBefore,
  oneLine,
  type Place,
  rangeAt,
  type Syntax,
  textAfter,
  textBefore,
  valuePlace,
  without,
} from './place.ts';
import { Embedded, Embeddings } from './syntax.ts';

/** The content of a string, and the keys that lead to it. */
interface Scalar extends Range {
  isKey: boolean;
  key: string;
  parentKey: string;
}

const SHELL_KEYS = /^(?:run|script|before_script|after_script|shell|cmds|apiKeyHelper|post(?:Create|Start)Command)$/;
const ARGUMENT_KEYS = /^(?:command|cmd|args|entrypoint)$/;
const PROSE_KEYS = /^(?:(?:short_)?description|summary|title|when_to_use|compatibility|notes?|prompt|instructions)$/;

/** A hook's command goes through a shell. A server's or a container's is started directly, and nothing expands in it. */
function isShellCommand({ key, parentKey, isKey, start }: Scalar, text: string): boolean {
  if (isKey) return false;
  if (key !== 'command') return SHELL_KEYS.test(key);
  const isTyped = /\btype"?: *"?command\b/.test(textBefore(text, start, 60) + textAfter(text, start, 200));
  return /^(?:hooks|statusLine)$/.test(parentKey) || (isTyped && !/mcp/i.test(parentKey));
}

/** A program may quote a command's words before a shell sees them, and then only the variable expands. */
async function withoutTilde(inCommand: Promise<Place>): Promise<Place> {
  const place = await inCommand;
  return { ...place, home: async (system) => (await place.home?.(system))?.replace('~', '$HOME') };
}

function stringPlace(scalar: Scalar, text: string, name: string, escapeText: Escape): Place {
  const content = textAfter(text, scalar.start, Math.min(400, scalar.end - scalar.start));
  const isProse = !scalar.isKey && PROSE_KEYS.test(scalar.key);
  const brackets = ARGUMENT_KEYS.test(scalar.key) ? 'never' : bracketsIn(content);
  return {
    ...valuePlace(name, escapeText, brackets),
    kind: isProse ? 'prose' : 'value',
    role: scalar.isKey ? 'key' : undefined,
  };
}

/** A string's content without its escapes, each of which stands for one character. */
function unescaped(text: string, { start, end }: Range, escapes: RegExp): Embedded {
  const embedded = new Embedded();
  const content = text.slice(start, end);
  let from = 0;
  for (const { index, 0: sequence } of content.matchAll(escapes)) {
    const character = { '\\n': '\n', '\\t': '\t' }[sequence] ?? sequence.slice(-1);
    embedded.add(start + from, content.slice(from, index) + character);
    from = index + sequence.length;
  }
  return embedded.add(start + from, content.slice(from));
}

const BACKSLASH_ESCAPES = /\\(?:u[\da-fA-F]{4}|.)/gs;

export async function readJson(text: string, file: string, isLines: boolean): Promise<Syntax> {
  const { createScanner, visit } = await import('jsonc-parser');
  const strings: Scalar[] = [];
  const comments: Range[] = [];
  const open: { isObject: boolean; key: string; parentKey: string }[] = [];
  const scanner = createScanner(text);
  let previous = '';
  for (scanner.scan(); scanner.getTokenLength() > 0; scanner.scan()) {
    const start = scanner.getTokenOffset();
    const end = start + scanner.getTokenLength();
    const first = text.charAt(start);
    const top = open.at(-1);
    if (first === '/') comments.push({ start, end });
    if (first === '/' || !first.trim()) continue;
    const { key = '', parentKey = '' } = top ?? {};
    if (first === '{') open.push({ isObject: true, key: '', parentKey: key });
    else if (first === '[') open.push({ isObject: false, key, parentKey });
    else if (first === '}' || first === ']') open.pop();
    else if (first === '"') {
      const isKey = top?.isObject === true && previous !== ':';
      if (top && isKey) top.key = scanner.getTokenValue();
      strings.push({ start: start + 1, end: end - 1, isKey, key, parentKey });
    }
    previous = first;
  }

  const hazards = new Hazards(text);
  const commands = new Embeddings();
  function placeAt(offset: number): Place | Promise<Place> {
    const scalar = rangeAt(strings, offset);
    if (!scalar && rangeAt(comments, offset)) return commentPlace(text, offset, hazards, /\*\/|[\r\n]/);
    if (!scalar) return { ...CODE, escape: without(/[^\d.]|^$/) };
    const place = stringPlace(scalar, text, 'string', backslashed('"'));
    const isScript = !scalar.isKey && scalar.parentKey === 'scripts' && file.endsWith('package.json');
    if (!isScript && !isShellCommand(scalar, text)) return place;
    return withoutTilde(
      commands.placeAt(offset, place, scalar.start, () => [unescaped(text, scalar, BACKSLASH_ESCAPES), 'shell']),
    );
  }

  function faultsIn(json: string): number {
    let faults = 0;
    const keys: Set<string>[] = [];
    visit(json, {
      onError: () => void faults++,
      onObjectBegin: () => void keys.push(new Set()),
      onObjectEnd: () => void keys.pop(),
      onObjectProperty: (key) => void (keys.at(-1)?.has(key) ? faults++ : keys.at(-1)?.add(key)),
    });
    return faults;
  }
  return {
    placeAt,
    faults: () => (isLines ? text.split('\n') : [text]).reduce((sum, json) => sum + faultsIn(json), 0),
  };
}

interface YamlScalar extends Scalar {
  style: string;
  isString: boolean;
  inFlow: boolean;
}

/** What would end a plain scalar early, or make it something other than a string. */
const BREAKS_PLAIN = /^$|^[\s,[\]{}#&*!|>'"%@`]|^[-?:](?:\s|$)|:(?:\s|$)|\s#|\s$/;
const CHANGES_TYPE = /^(?:[-+]?\.?\d[\d_.:]*(?:e[-+]?\d+)?|0x[\da-f]+|~|null|true|false|yes|no|on|off)$/i;

export async function readYaml(text: string, isFrontmatter: boolean): Promise<Syntax> {
  const { default: yaml } = await import('yaml');
  // The library's own check for repeated keys is quadratic.
  const documents = yaml.parseAllDocuments(text, { uniqueKeys: false, prettyErrors: false });
  const scalars: YamlScalar[] = [];
  let faults = 0;
  const collect = (node: unknown, context: Omit<YamlScalar, keyof Range | 'style' | 'isString'>): void => {
    if (yaml.isScalar(node) && node.range) {
      const style = node.type ?? 'PLAIN';
      const quote = style.startsWith('QUOTE') ? 1 : 0;
      const [start, end] = node.range;
      if (end > start)
        scalars.push({
          ...context,
          start: start + quote,
          end: end - quote,
          style,
          isString: typeof node.value === 'string',
        });
    } else if (yaml.isSeq(node)) {
      for (const item of node.items) collect(item, { ...context, inFlow: node.flow === true });
    } else if (yaml.isMap(node)) {
      const keys = node.items.map((pair) => (yaml.isScalar(pair.key) ? String(pair.key.value) : ''));
      faults += keys.length - new Set(keys).size;
      for (const [index, pair] of node.items.entries()) {
        const inner = { key: keys[index] ?? '', parentKey: context.key, inFlow: node.flow === true };
        collect(pair.key, { ...inner, isKey: true });
        collect(pair.value, { ...inner, isKey: false });
      }
    }
  };
  for (const document of documents) {
    faults += document.errors.length;
    collect(document.contents, { key: '', parentKey: '', isKey: false, inFlow: false });
  }

  const hazards = new Hazards(text);
  const commands = new Embeddings();
  function placeAt(offset: number): Place | Promise<Place> {
    const scalar = rangeAt(scalars, offset);
    if (!scalar)
      return /(?:^|\s)#/.test(lineBefore(text, offset + 1))
        ? commentPlace(text, offset, hazards)
        : valuePlace('other', CODE.escape);
    if (!scalar.isString) return { ...CODE, escape: without(/[^\d.+]|^$/) };
    const place = scalarPlace(scalar, text, offset, faults === 0);
    if (isShellCommand(scalar, text))
      return withoutTilde(commands.placeAt(offset, place, scalar.start, () => [contentOf(scalar, text), 'shell']));
    return isFrontmatter && place.kind === 'prose' ? { ...place, home: homeInText(text, offset, hazards) } : place;
  }
  return { placeAt, faults: () => faults };
}

/** A wording may bring the block's indent along, as the text that it replaces does. */
function indented(value: string, indent: string): string {
  const later = value.split('\n').slice(1);
  const hasIndent = later.every((line, index) => line.startsWith(indent) || (!line.trim() && index < later.length - 1));
  return hasIndent ? value : value.replaceAll('\n', `\n${indent}`);
}

function scalarPlace(scalar: YamlScalar, text: string, offset: number, isWellFormed: boolean): Place {
  if (scalar.style === 'QUOTE_DOUBLE') return stringPlace(scalar, text, '"', backslashed('"'));
  if (scalar.style === 'QUOTE_SINGLE') return stringPlace(scalar, text, "'", doubling("'"));
  if (scalar.style !== 'PLAIN') {
    const indent = /^ */.exec(lineBefore(text, offset))?.[0] ?? '';
    return { ...stringPlace(scalar, text, 'block', (value) => indented(value, indent)), brackets: 'never' };
  }
  // In a template that is not YAML until it is filled in, a scalar's extent is a guess, so it is never quoted.
  if (!isWellFormed) return stringPlace(scalar, text, 'plain', without(/[:#]\s|[\r\n]/));
  const settle = (value: string): string => {
    const needsQuotes =
      BREAKS_PLAIN.test(value) || CHANGES_TYPE.test(value) || (scalar.inFlow && /[,[\]{}]/.test(value));
    return needsQuotes ? `'${value.replaceAll("'", "''")}'` : value;
  };
  return {
    ...stringPlace(scalar, text, 'plain', oneLine),
    container: { start: scalar.start, end: scalar.end, settle },
  };
}

function contentOf(scalar: YamlScalar, text: string): Embedded {
  if (scalar.style === 'QUOTE_DOUBLE') return unescaped(text, scalar, BACKSLASH_ESCAPES);
  if (scalar.style === 'QUOTE_SINGLE') return unescaped(text, scalar, /''/g);
  if (scalar.style === 'PLAIN') return unescaped(text, scalar, /\n */g);
  const start = text.indexOf('\n', scalar.start) + 1;
  const indent = /^ */.exec(textAfter(text, start))?.[0].length ?? 0;
  const embedded = new Embedded();
  let at = start;
  for (const line of text.slice(start, scalar.end).split('\n')) {
    embedded.add(
      at + Math.min(indent, line.length),
      line.slice(indent) + (scalar.style === 'BLOCK_FOLDED' ? ' ' : '\n'),
    );
    at += line.length + 1;
  }
  return embedded;
}
