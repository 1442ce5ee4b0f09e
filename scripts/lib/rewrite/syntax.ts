// Picks the reader for a file or a fence, and reads one syntax inside another.
import { lastAtOrBefore } from '../base/text.ts';
import { CODE, type Place, type Syntax, valuePlace } from './place.ts';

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
      home: async (system) => escapeOuter(await inner.home?.(system)),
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

/** Pasted text has no name, so its first lines decide. In a command, Markdown's backticks would run something. */
function languageOfPaste(text: string): string {
  const lines = text
    .slice(0, 4000)
    .split('\n')
    .map((line) => line.slice(0, 200).trim())
    .filter((line) => line && !line.startsWith('#'));
  const mostly = (pattern: RegExp): boolean => lines.filter((line) => pattern.test(line)).length * 2 > lines.length;
  if (text.includes('```') || text.startsWith('---')) return 'markdown';
  if (mostly(/^(?:- )?[a-z_][\w.-]*:(?: |$)/)) return 'yaml';
  return mostly(/^(?:\$ |[A-Za-z_]\w* ?=|[a-z./][\w./-]*[ (].*[^.?!]$|[})\]])/) ? 'sample' : 'markdown';
}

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
  if (file === 'stdin') return languageOfPaste(text);
  if (name.endsWith('rules')) return 'markdown';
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
  if (language === 'yaml') return 'rough yaml';
  return /^(?:html|xml)$/.test(language) && text.length > SLOW_TO_PARSE ? 'config' : undefined;
}

/** The same for an estimate, which may err more to spare a parser's start. */
export function sketchedLanguage(language: string, text: string): string | undefined {
  if (language === 'markdown') return 'sketched markdown';
  return /^(?:html|xml)$/.test(language) ? 'config' : roughLanguage(language, text);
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
      case 'sketched markdown':
        return (await import('./syntax-markdown.ts')).readMarkdown(text, true);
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
