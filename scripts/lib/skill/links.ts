import path from 'node:path';
import { LineIndex } from '../base/text.ts';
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
const MAY_HOLD_LINK = /\]\(|\]:|(?:href|src)\s?=/i;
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
    for (const { line, target } of await targetsIn(text)) {
      const readings = readingsOf(target);
      const [resolved] = readings.map((reading) => path.posix.join(path.posix.dirname(entry.path), reading));
      if (resolved === undefined) continue;
      // The specification has agents read paths from the skill's root, and renderers read them from the file.
      const bases = [path.posix.dirname(entry.path), '.'];
      const works = bases.some((base) => readings.some((reading) => tree.has(path.posix.join(base, reading))));
      if (!works) broken.push({ path: entry.path, line, target: target.replace(/\?.*/s, ''), resolved });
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

/** The link, image and definition targets outside code, comments and frontmatter. */
async function targetsIn(markdown: string): Promise<{ line: number; target: string }[]> {
  if (!MAY_HOLD_LINK.test(markdown)) return [];
  const { parser } = await import('@lezer/markdown');
  const text = markdown.replace(/\r\n?/g, '\n');
  const lines = new LineIndex(text);
  const bodyOffset = text.startsWith('---\n') ? text.indexOf('\n---') + 1 : 0;
  const found: { line: number; target: string }[] = [];
  const add = (offset: number, target: string): void => {
    if (offset >= bodyOffset) found.push({ line: lines.lineAt(offset), target });
  };
  parser.parse(text).iterate({
    enter: ({ name, from, to, node }) => {
      if (name === 'HTMLTag' || name === 'HTMLBlock') {
        for (const match of text.slice(from, to).matchAll(HTML_TARGET)) {
          add(from + match.index, match[1] ?? match[2] ?? '');
        }
      } else if (name === 'URL' && node.parent && node.parent.name !== 'Autolink') {
        const target = text.slice(from, to);
        const isBracketed = target.startsWith('<');
        // `<my file.md>` is a path with a space in it; `<your-url>` is a blank to fill in.
        if (isBracketed && !target.includes('.')) return;
        // A footnote, or a line such as `[Status]: done`, parses as a definition.
        const isDefinition = node.parent.name === 'LinkReference';
        if (isDefinition && (text[node.parent.from + 1] === '^' || !/[./]\w/.test(target))) return;
        // An indexed call in unfenced code, `handlers[name](event)`, parses as a link.
        if (/[\w\]]/.test(text[node.parent.from - 1] ?? '') && !/\/|\.md\b/.test(target)) return;
        add(from, isBracketed ? target.slice(1, -1) : target);
      }
    },
  });
  return found;
}

/** The relative paths that a target may mean, likeliest first. None when it is not a path. */
function readingsOf(target: string): string[] {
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
