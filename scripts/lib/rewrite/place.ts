// What the text at an offset is to its reader, and so what may be written there.
import { lastAtOrBefore, type Range } from '../base/text.ts';

/** Plain text as a place spells it, or null when the place cannot hold it. */
export type Escape = (text: string) => string | null;

export interface Place {
  /** Sentences; text shown as it is; a string or word that a program reads; identifiers and numbers. */
  kind: 'prose' | 'sample' | 'value' | 'code';
  /** An edit must start and end in places of one name, or it would swallow a quote or a comment's end. */
  name: string;
  /** Where `<angle-brackets>` may stand: also inside a longer word, only as a word of their own, or not at all. */
  brackets: 'anywhere' | 'apart' | 'never';
  escape: Escape;
  /** How the reader's own home folder is written here, if anything here expands it. */
  home?: (system: 'posix' | 'windows') => string | null | undefined;
  /** A label is a table cell or a link's text; a key names something that other text must match. */
  role?: 'heading' | 'label' | 'link' | 'key';
  isMarkdown?: boolean;
  /** An unquoted value, and how to quote it as a whole if its new text needs that. */
  container?: Range & { settle: (text: string) => string };
}

export interface Syntax {
  placeAt(offset: number): Place | Promise<Place>;
  /** How many things a parser objects to. Absent where we only have a lexer. */
  faults?(): number | Promise<number>;
}

/** How far a look at the neighbouring text reaches, which keeps the work linear on very long lines. */
const REACH = 400;

export const textBefore = (text: string, at: number, reach = REACH): string => text.slice(Math.max(0, at - reach), at);
export const textAfter = (text: string, at: number, reach = REACH): string => text.slice(at, at + reach);

export function lineBefore(text: string, at: number): string {
  const before = textBefore(text, at);
  return before.slice(Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1);
}

export const lineAfter = (text: string, at: number): string => /^[^\r\n]*/.exec(textAfter(text, at))?.[0] ?? '';

/** The run of matching characters that ends at `at`. Searching backwards avoids a quadratic `x*$`. */
export function runBefore(text: string, at: number, character: RegExp): string {
  let start = at;
  while (start > 0 && at - start < REACH && character.test(text.charAt(start - 1))) start--;
  return text.slice(start, at);
}

export function runAfter(text: string, at: number, character: RegExp): string {
  let end = at;
  while (end - at < REACH && character.test(text.charAt(end))) end++;
  return text.slice(at, end);
}

/** The one of the sorted, disjoint ranges that holds the offset. */
export function rangeAt<T extends Range>(ranges: readonly T[], offset: number): T | undefined {
  const range = ranges[lastAtOrBefore(ranges, offset, ({ start }) => start)];
  return range && offset < range.end ? range : undefined;
}

export const asItIs: Escape = (text) => text;
export const oneLine = (text: string): string => text.replace(/[ \t]?[\r\n]\s*/g, ' ');
export const without =
  (forbidden: RegExp): Escape =>
  (text) =>
    forbidden.test(text) ? null : text;
export const doubling =
  (quote: string): Escape =>
  (text) =>
    oneLine(text).replaceAll(quote, quote + quote);

/** For the string literals of most languages. `special` lists what needs a backslash, beyond the backslash. */
export const backslashed =
  (special: string): Escape =>
  (text) =>
    Array.from(text, (character) => {
      if (character === '\\' || special.includes(character)) return `\\${character}`;
      return character < ' ' ? JSON.stringify(character).slice(1, -1) : character;
    }).join('');

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
export const withEntities =
  (special: RegExp): Escape =>
  (text) =>
    text.replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);

export const CODE: Place = { kind: 'code', name: 'code', brackets: 'never', escape: without(/[^\p{L}\p{N}_.-]|^$/u) };

export function valuePlace(name: string, escapeText: Escape, brackets: Place['brackets'] = 'never'): Place {
  return { kind: 'value', name, brackets, escape: escapeText };
}

/** A string that may end up in a shell, a page or a pattern gets no angle brackets. */
export function bracketsIn(content: string): Place['brackets'] {
  return /[<>|&;$`*(=]|(?:^|\s)--?[a-z]|^[a-z./][^\s]*\s/.test(content.slice(0, REACH)) ? 'never' : 'apart';
}

/** Text that stands inside another syntax, without that syntax's escapes or indentation. */
export class Embedded {
  text = '';
  private readonly pieces: { outer: number; inner: number }[] = [];

  /** Adds the next piece, which starts at `outer` in the enclosing text. */
  add(outer: number, piece: string): this {
    this.pieces.push({ outer, inner: this.text.length });
    this.text += piece;
    return this;
  }

  offsetOf(outer: number): number {
    const piece = this.pieces[lastAtOrBefore(this.pieces, outer, (one) => one.outer)];
    return piece ? piece.inner + outer - piece.outer : 0;
  }
}

/** Reads embedded texts on demand, each once, and gives places that are escaped for both layers. */
export class Embeddings {
  private readonly known = new Map<number, { embedded: Embedded; syntax: Syntax }>();

  async placeAt(offset: number, outer: Place, start: number, open: () => [Embedded, string]): Promise<Place> {
    let entry = this.known.get(start);
    if (!entry) {
      const [embedded, language] = open();
      entry = { embedded, syntax: await readSyntax(language, embedded.text) };
      this.known.set(start, entry);
    }
    const innerOffset = entry.embedded.offsetOf(offset);
    const inner = await entry.syntax.placeAt(innerOffset);
    const escapeOuter = (text: string | null | undefined): string | null =>
      typeof text === 'string' ? outer.escape(text) : null;
    const shift = offset - innerOffset;
    const { container } = inner;
    const isUnbroken = container && entry.embedded.offsetOf(container.end + shift) === container.end;
    const shifted = isUnbroken
      ? { ...container, start: container.start + shift, end: container.end + shift }
      : undefined;
    return {
      ...inner,
      name: `${outer.name} ${inner.name}`,
      brackets: outer.brackets === 'never' ? 'never' : inner.brackets,
      escape: (text) => escapeOuter(inner.escape(text)),
      home: (system) => escapeOuter(inner.home?.(system)),
      container: outer.container ?? shifted,
    };
  }
}

/** File extensions and the words after a code fence, by the language that they mean. */
const LANGUAGE_WORDS: Record<string, string> = {
  markdown: 'md markdown mdx mdc mkd rmd qmd',
  text: 'txt text plain plaintext rst adoc log',
  shell: 'sh bash zsh ksh shell fish command bats envrc bashrc zshrc zshenv zprofile bash_profile bash_aliases profile',
  json: 'json jsonc json5 ipynb webmanifest code-workspace geojson har map',
  jsonl: 'jsonl ndjson',
  yaml: 'yaml yml cff',
  toml: 'toml',
  javascript: 'js mjs cjs jsx javascript node',
  typescript: 'ts mts cts typescript',
  tsx: 'tsx gts gjs',
  python: 'py pyi python python3',
  html: 'html htm xhtml vue svelte astro hbs ejs',
  xml: 'xml svg plist xsd xsl csproj props resx storyboard iml rss drawio',
  css: 'css scss less sass',
  c: 'c h cc cpp hpp cxx m mm java cs csharp go golang rs rust swift scala proto zig sol',
  groovy: 'groovy gradle kt kts kotlin dart jenkinsfile',
  php: 'php',
  ruby: 'rb ruby rake gemspec gemfile brewfile pl pm perl r ex exs elixir jl nix',
  hcl: 'tf tfvars hcl terraform nomad',
  sql: 'sql',
  lua: 'lua hs applescript',
  powershell: 'ps1 psm1 powershell pwsh',
  batch: 'bat cmd',
  make: 'mk make makefile gnumakefile',
  csv: 'csv',
};

const languageNamed = (word: string): string | undefined =>
  Object.keys(LANGUAGE_WORDS).find((language) => LANGUAGE_WORDS[language]?.split(' ').includes(word));

/** `config` stands for all that has no reader of its own: INI, dotenv, Dockerfiles, unit files, crontabs. */
export function languageOfFile(file: string, text: string): string {
  const name = file.slice(file.lastIndexOf('/') + 1).toLowerCase();
  const bare = name.replace(/\.(?:example|sample|template|tmpl|tpl|dist|bak|local)$/, '');
  const extension = bare.slice(bare.lastIndexOf('.') + 1);
  const interpreter = /^#!\S*\/(?:env +(?:-S +)?)?([a-z]+)/.exec(text.slice(0, 200))?.[1];
  const language = languageNamed(extension) ?? languageNamed(interpreter ?? '');
  if (/^requirements|^cmakelists/.test(name)) return 'config';
  if (language) return language;
  if (/^\s*(?:\{\s*"|\[\s*[{"])/.test(text.slice(0, 200))) return 'json';
  if (text.startsWith('<?xml')) return 'xml';
  if (file === 'stdin' || name.endsWith('rules')) return 'markdown';
  return /^(?:readme|notes?|todo|changelog|notice|authors)$/.test(name) ? 'text' : 'config';
}

export function languageOfFence(info: string, code: string): string {
  const word = /^[\w+-]*/.exec(info.toLowerCase())?.[0] ?? '';
  const language = languageNamed(word);
  if (language && language !== 'text') return language;
  if (/^(?:ini|env|dotenv|docker(?:file)?|conf|cron(?:tab)?|properties|nginx|systemd|mermaid)$/.test(word))
    return 'config';
  return /^\s*(?:\{\s*"|\[\s*[{"])/.test(code.slice(0, 200)) ? 'json' : 'sample';
}

const SLOW_TO_PARSE = 100_000;

/** The lexer that tells a language's strings and comments from its code well enough for a plain word, if any does. */
export function roughLanguage(language: string, text: string): string | undefined {
  if (/^(?:javascript|typescript|tsx)$/.test(language)) return 'rough script';
  if (language === 'python') return 'rough python';
  return /^(?:yaml|html|xml)$/.test(language) && text.length > SLOW_TO_PARSE ? 'config' : undefined;
}

/** Text that no parser can be trusted with gets the safest place, where only plain words are written. */
const UNPARSED: Syntax = { placeAt: () => valuePlace('unparsed', CODE.escape) };
const DEEPEST_NESTING = 1000;

/** The parsers of shell, JSON and YAML recurse, and an overflow of the stack can end the process. */
function isTooDeep(text: string): boolean {
  let depth = 0;
  for (const [mark] of text.matchAll(/[[\]{}()]|(?:[-?] ){200}/g)) {
    depth = Math.max(0, depth + (']})'.includes(mark) ? -1 : 1));
    if (depth > DEEPEST_NESTING || mark.length > 1) return true;
  }
  return false;
}

const LARGEST_PARSED = 4_000_000;
const MOST_UNCLOSED_TAGS = 5000;

function isParsable(language: string, text: string): boolean {
  if (/^jsonl?$/.test(language)) return !isTooDeep(text);
  if (/^(?:shell|yaml|frontmatter)$/.test(language)) return text.length <= LARGEST_PARSED && !isTooDeep(text);
  if (!/^(?:javascript|typescript|tsx|python|html|xml)$/.test(language)) return true;
  if (text.length > LARGEST_PARSED) return false;
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  return !language.endsWith('ml') || count(/<[a-z]/gi) - count(/<\/|\/>/g) <= MOST_UNCLOSED_TAGS;
}

/** Each parser is loaded only when a text needs it. */
export async function readSyntax(language: string, text: string, file = ''): Promise<Syntax> {
  if (!isParsable(language, text)) return UNPARSED;
  try {
    switch (language) {
      case 'markdown':
        return (await import('./syntax-markdown.ts')).readMarkdown(text);
      case 'shell':
        return await (await import('./syntax-shell.ts')).readShell(text);
      case 'text':
      case 'sample':
        return (await import('./syntax-shell.ts')).readPlainText(text, language === 'text' ? 'prose' : 'sample');
      case 'json':
      case 'jsonl':
        return await (await import('./syntax-data.ts')).readJson(text, file, language === 'jsonl');
      case 'yaml':
      case 'frontmatter':
        return await (await import('./syntax-data.ts')).readYaml(text, language === 'frontmatter');
      case 'javascript':
      case 'typescript':
      case 'tsx':
      case 'python':
      case 'html':
      case 'xml':
        return await (await import('./syntax-trees.ts')).readTree(text, language);
      default:
        return await (await import('./syntax-lexed.ts')).readLexed(text, language);
    }
  } catch (error) {
    if (error instanceof RangeError) return UNPARSED;
    throw error;
  }
}
