// The parts of a Markdown page that authoring cares about: its code and its headings.
import { parser as markdown } from '@lezer/markdown';
import { contains, type Range } from '../base/text.ts';
import { parseFrontmatter } from '../skill/frontmatter.ts';

/** A block or span of code. The range covers its marks too. */
export interface Code extends Range {
  /** The first word after a fence, in lower case. Undefined for a span. */
  language?: string;
  /** Without the indentation and quote marks of what holds it. */
  text: string;
  textStart: number;
}

export interface Heading extends Range {
  level: number;
  title: string;
}

export function codeIn(text: string): Code[] {
  const { body, bodyOffset } = parseFrontmatter(text);
  const found: Code[] = [];
  // The parser knows only line feeds. Swapping one character for another keeps the offsets.
  markdown.parse(body.replaceAll('\r\n', ' \n').replaceAll('\r', '\n')).iterate({
    enter({ name, from, to, node }) {
      const range = { start: bodyOffset + from, end: bodyOffset + to };
      if (name === 'InlineCode') {
        const [start, end] = [node.firstChild?.to ?? from, node.lastChild?.from ?? to];
        found.push({ ...range, text: body.slice(start, end), textStart: bodyOffset + start });
      } else if (name === 'FencedCode' || name === 'CodeBlock') {
        const info = node.getChild('CodeInfo');
        const pieces = node.getChildren('CodeText');
        found.push({
          ...range,
          language: (info && /^[\w!-]*/.exec(body.slice(info.from, info.to))?.[0].toLowerCase()) ?? '',
          text: pieces
            .map((piece) => body.slice(piece.from, piece.to))
            .join('')
            .replace(/\r\n?|\r$/g, '\n'),
          textStart: bodyOffset + (pieces[0]?.from ?? from),
        });
      }
    },
  });
  return found;
}

/** Whether Claude Code runs this code by itself, before the model reads the skill. */
export function runsOnLoad(code: Code, text: string): boolean {
  if (code.language !== undefined) return code.language === '!';
  return /(?:^|\s)!$/.test(text.slice(Math.max(0, code.start - 2), code.start));
}

export function headingsIn(text: string): Heading[] {
  const blocks = codeIn(text);
  const { bodyOffset } = parseFrontmatter(text);
  return [...text.matchAll(/^(#{1,6}) +(\S[^\r\n]*)/gm)]
    .map(({ index, 0: whole, 1: marks = '', 2: title = '' }) => ({
      start: index,
      end: index + whole.length,
      level: marks.length,
      title: title.trim(),
    }))
    .filter((heading) => heading.start >= bodyOffset && !blocks.some((block) => contains(block, heading)));
}
