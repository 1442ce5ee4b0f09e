import path from 'node:path';
import type { SyntaxNode } from '@lezer/common';
import { LineIndex, type Range } from '../base/text.ts';
import type { Entry } from '../source/document.ts';
import { decodeText } from '../source/encoding.ts';

export interface Link {
  /** The Markdown file that holds it. */
  path: string;
  line: number;
  /** As it is written, less its query, which may hold a credential. */
  target: string;
  /** The path that it means, relative to the artifact. It starts with `..` when it leads outside. */
  resolved: string;
}

const MAX_LINK_HOPS = 40;
const LONGEST_PATH = 2000;
/** The parser's time grows with the square of a paragraph's length, so a longer one is read in pieces. */
const LONGEST_PARAGRAPH = 8000;
const MARKDOWN_TARGET = /\](?:\(|:)\s{0,80}([^\s)]{1,2000})/g;
const HTML_TARGET = /\s(?:href|src)\s?=\s?(?:"([^"\n]{1,2000})"|'([^'\n]{1,2000})')/gi;
const NOT_RELATIVE = /^(?:[a-z][\w+.-]{0,30}:|[/\\#?~@]|www\.)/i;
const TEMPLATED = /[{}<>$*|…]|\.\.\.|\[[^\]]|%[A-Z_]{3,40}%|%s\b|(?:^|\/)path\/to\//;
/** What people write where a real address is to go: `[title](url)`, `[PR](pr-link)`, `[x](IMAGE_URL)`. */
const STAND_IN =
  /^(?:[\w-]{0,40}[_-])?(?:url|uri|link|permalink|href|path|file|todo|tbd)(?:[_-]?(?:\d|here|to)[\w-]{0,40})?$/i;

export const isMarkdown = (file: string): boolean => /\.(?:md|markdown|mdx)$/i.test(file);
export const leadsOutside = (resolved: string): boolean => resolved === '..' || resolved.startsWith('../');

/** The relative links in the Markdown files that lead to none of the entries. */
export async function brokenLinks(entries: readonly Entry[]): Promise<Link[]> {
  const tree = new Tree(entries);
  const broken: Link[] = [];
  for (const entry of entries) {
    if (entry.type !== 'file' || !isMarkdown(entry.path)) continue;
    const text = (await decodeText(entry.bytes)) ?? '';
    const folder = path.posix.dirname(entry.path);
    // The specification has agents read paths from the skill's root, and renderers read them from the file.
    const exists = (reading: string): boolean => tree.has(path.posix.join(folder, reading)) || tree.has(reading);
    const isBroken = (target: string): boolean => readingsOf(target).length > 0 && !readingsOf(target).some(exists);
    // Most files have no bad link even when code is counted, and then the parser need not be loaded.
    if (!roughTargetsIn(text).some((target) => target.startsWith('<') || isBroken(target))) continue;
    for (const { line, target } of await targetsIn(text)) {
      if (!isBroken(target)) continue;
      const resolved = path.posix.join(folder, readingsOf(target)[0] ?? '');
      broken.push({ path: entry.path, line, target: target.replace(/\?.*/s, ''), resolved });
    }
  }
  return broken;
}

/** The files, links and folders of an artifact, by path. */
export class Tree {
  private readonly paths = new Set<string>(['.']);
  private readonly links = new Map<string, string>();

  constructor(entries: readonly Entry[]) {
    for (const entry of entries) {
      const name = entry.path.normalize();
      if (entry.type === 'link') this.links.set(name, entry.target);
      for (let at = name; !this.paths.has(at); at = path.posix.dirname(at)) this.paths.add(at);
    }
  }

  /** What lies behind a symbolic link to the outside cannot be seen, so it is taken to be there. */
  has(file: string): boolean {
    if (leadsOutside(path.posix.normalize(file))) return false;
    const real = this.follow(file);
    return real !== undefined && (leadsOutside(real) || path.posix.isAbsolute(real) || this.paths.has(real));
  }

  /** The path with every symbolic link in it followed, or undefined when they form a loop. */
  follow(file: string): string | undefined {
    const rest = file.normalize().split('/');
    let at = '.';
    let hops = 0;
    for (let segment = rest.shift(); segment !== undefined; segment = rest.shift()) {
      const next = path.posix.join(at, segment);
      const target = this.links.get(next);
      if (target === undefined) at = next;
      else if (++hops > MAX_LINK_HOPS) return undefined;
      else if (path.posix.isAbsolute(target)) return target;
      else rest.unshift(...target.normalize().split('/'));
    }
    return at;
  }
}

function roughTargetsIn(text: string): string[] {
  const matches = [...text.matchAll(MARKDOWN_TARGET), ...text.matchAll(HTML_TARGET)];
  return [...new Set(matches.map((match) => match[1] ?? match[2] ?? ''))];
}

/** The link, image and definition targets outside code, comments and frontmatter. */
async function targetsIn(markdown: string): Promise<{ line: number; target: string }[]> {
  const parser = (await import('@lezer/markdown')).parser.configure({
    parseInline: [
      { name: 'TooLong', before: 'Escape', parse: ({ text, end }) => (text.length > LONGEST_PARAGRAPH ? end : -1) },
    ],
  });
  const text = markdown.replace(/\r\n?/g, '\n');
  const lines = new LineIndex(text);
  const found: { line: number; target: string }[] = [];
  const read = (start: number, end: number): void => {
    const piece = text.slice(start, end);
    const add = (at: number, target: string | undefined): void => {
      if (target) found.push({ line: lines.lineAt(start + at), target });
    };
    parser.parse(piece).iterate({
      enter: ({ name, from, to, node }) => {
        if (name === 'URL') {
          add(from, targetOf(node, piece));
        } else if (name === 'HTMLTag' || name === 'HTMLBlock') {
          for (const match of piece.slice(from, to).matchAll(HTML_TARGET))
            add(from + match.index, match[1] ?? match[2]);
        } else if (name === 'Paragraph' && to - from > LONGEST_PARAGRAPH) {
          for (const range of piecesOf(text, start + from, start + to)) read(range.start, range.end);
          return false;
        }
        return true;
      },
    });
  };
  read(text.startsWith('---\n') ? text.indexOf('\n---') + 1 : 0, text.length);
  return found;
}

/** Cuts at line ends where it can. */
function* piecesOf(text: string, from: number, to: number): Iterable<Range> {
  for (let start = from; start < to; ) {
    const window = text.slice(start, Math.min(to, start + LONGEST_PARAGRAPH));
    const end = start + (window.lastIndexOf('\n') + 1 || window.length);
    yield { start, end };
    start = end;
  }
}

/** Undefined for what only parses as a link. */
function targetOf({ from, to, parent }: SyntaxNode, text: string): string | undefined {
  if (!parent || parent.name === 'Autolink') return undefined;
  const target = text.slice(from, to);
  // A footnote, or a line such as `[Status]: done`.
  if (parent.name === 'LinkReference' && (text[parent.from + 1] === '^' || !/[./]\w/.test(target))) return undefined;
  // An indexed call in unfenced code: `handlers[name](event)`.
  if (/[\w\]]/.test(text[parent.from - 1] ?? '') && !/\/|\.md\b/.test(target)) return undefined;
  if (!target.startsWith('<')) return target;
  // `<my file.md>` is a path with a space in it; `<your-url>` is a blank to fill in.
  return target.includes('.') ? target.slice(1, -1) : undefined;
}

/** The relative paths that a target may mean, likeliest first. None when it is not a path. */
function readingsOf(target: string): string[] {
  if (target.length > LONGEST_PATH) return [];
  const written = target.replace(/\\([!-\-/-@[-`{-~])/g, '$1').replaceAll('&amp;', '&');
  const file = written.replace(/[#?].*/s, '').replace(/(?<=\.\w{1,8}):\d[\d:-]*$/, '');
  if (!file || NOT_RELATIVE.test(file) || TEMPLATED.test(file) || STAND_IN.test(file)) return [];
  return [...new Set([percentDecoded(file), file, written])];
}

function percentDecoded(file: string): string {
  try {
    return decodeURIComponent(file);
  } catch {
    return file;
  }
}
