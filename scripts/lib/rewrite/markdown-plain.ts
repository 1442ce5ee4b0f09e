// Plainly written Markdown, read at a fraction of the parser's cost. It gives the parser's answer or none: it stops at
// HTML, indented code, underlined headings, link definitions, empty list items and indentation by tabs.
import type { Range } from '../base/text.ts';
import type { CodeBlock, Construct } from './markdown-constructs.ts';
import { inlineAt } from './markdown-inline.ts';
import { rangeAt } from './place.ts';

interface Paragraph extends Range {
  kind: 'paragraph' | 'table' | 'heading';
  lines: number;
}

interface Fence {
  block: CodeBlock;
  marker: string;
  lines: number;
}

/** What follows the indentation and marks of the lists and quotes that a line is in. */
interface Content extends Range {
  block: Paragraph | CodeBlock;
}

/** A quote, or a list item whose text is indented by `width`. */
interface Container {
  kind: 'quote' | 'bullet' | 'numbered';
  width: number;
}

/** Each answer reads a paragraph or a row from its start, so a bound on them keeps the work linear. */
const LONGEST_READ = 4000;
/** A heading's marks, a fence, a rule, a list item's mark with its gap, a quote's mark, or what may be HTML. */
const OPENER =
  /(#{1,6})(?:[ \t]|$)|(`{3,}(?!.*`)|~{3,})|((?:-[ \t]*){3,}$|(?:\*[ \t]*){3,}$|(?:_[ \t]*){3,}$)|([-+*]|\d{1,9}[.)])([ \t]+|$)|> ?|<[a-zA-Z/!?]/sy;
const UNDERLINE = /^(?:-+|=+)[ \t]*$/;
const TABLE_RULE = /^(?:\s*>)*(?:\s*\|)?(?:\s*:?-+:?\s*\|)+(?:\s*:?-+:?\s*)?$/;
const DEEPEST = 20;
const SPACE = 32;

function afterSpaces(line: string, from: number): number {
  let at = from;
  while (line.charCodeAt(at) === SPACE) at++;
  return at;
}

/** The row with its escapes blanked, so that each pipe that is left parts two cells. */
const withoutEscapes = (row: string): string => (row.includes('\\') ? row.replace(/\\./gs, '__') : row);
const hasCells = (row: string): boolean => withoutEscapes(row).includes('|');
const countCells = (row: string): number =>
  withoutEscapes(row)
    .replace(/^[ \t]*\||\|[ \t]*$/g, '')
    .split('|').length;

const opensTable = (header: string, rule: string): boolean =>
  TABLE_RULE.test(rule) && hasCells(header) && countCells(header) === countCells(rule);

export class PlainMarkdown {
  private readonly text: string;
  private readonly contents: Content[] = [];
  private readonly containers: Container[] = [];
  private paragraph: Paragraph | undefined;
  private fence: Fence | undefined;
  /** Where the next line starts. Lines are read only as far as the answers need. */
  private next = 0;
  private isStuck = false;

  constructor(text: string) {
    this.text = text;
  }

  constructAt(offset: number): Construct | undefined {
    while (this.next <= offset) if (!this.readLine()) return undefined;
    const content = rangeAt(this.contents, offset);
    if (!content) return undefined;
    const { block } = content;
    // A later line can make a paragraph into a heading or a table.
    while (block === this.paragraph || block === this.fence?.block) if (!this.readLine()) return undefined;
    if (block.kind === 'code') return block;
    if (block.kind === 'table') return this.inRow(content, offset);
    if (block.end - block.start > LONGEST_READ) return undefined;
    const kind = block.kind === 'heading' ? 'heading' : 'text';
    return inlineAt(this.text.slice(block.start, block.end), block.start, offset - block.start, kind, false);
  }

  private inRow({ start, end }: Range, offset: number): Construct | undefined {
    const row = withoutEscapes(this.text.slice(start, end));
    const at = offset - start;
    if (/[|\s]/.test(row.charAt(at))) return undefined;
    const cellStart = start + row.lastIndexOf('|', at) + 1;
    const cellEnd = row.includes('|', at) ? start + row.indexOf('|', at) : end;
    return inlineAt(this.text.slice(cellStart, cellEnd), cellStart, offset - cellStart, 'text', true);
  }

  private lineAt(start: number): string {
    const end = this.text.indexOf('\n', start);
    return this.text.slice(start, end < 0 ? undefined : end);
  }

  /** False at the first line that is not plain, and ever after. */
  private readLine(): boolean {
    if (this.isStuck) return false;
    const start = this.next;
    const line = this.lineAt(start);
    this.next += line.length + 1;
    this.isStuck = line.length > LONGEST_READ || !this.continueContainers(line, start);
    if (!this.isStuck && this.next > this.text.length) this.paragraph = this.fence = undefined;
    return !this.isStuck;
  }

  private continueContainers(line: string, start: number): boolean {
    const { containers } = this;
    let base = 0;
    let depth = 0;
    for (; depth < containers.length; depth++) {
      const { kind, width } = containers[depth] as Container;
      const at = afterSpaces(line, base);
      if (line[at] === '\t') return false;
      if (kind === 'quote') {
        if (line[at] !== '>') break;
        if (line[at + 1] === '\t') return false;
        base = at + (line[at + 1] === ' ' ? 2 : 1);
      } else if (at === line.length || at >= base + width) base = Math.min(base + width, line.length);
      else break;
    }
    if (this.fence && depth === containers.length) return this.continueFence(this.fence, line, start, base);
    this.fence = undefined;
    if (this.paragraph) {
      const continues = this.continueParagraph(this.paragraph, line, start, base);
      if (continues !== false) return continues === true;
      this.paragraph = undefined;
    }
    containers.length = depth;
    return this.openBlocks(line, start, base);
  }

  private continueFence(fence: Fence, line: string, start: number, base: number): boolean {
    const { block, marker } = fence;
    const at = afterSpaces(line, base);
    if (base > 0 && line[at] === '\t') return false;
    if (at < base + 4 && line.startsWith(marker, at) && /^(?:`+|~+)[ \t]*$/.test(line.slice(at))) {
      this.fence = undefined;
      return true;
    }
    if (fence.lines++ > 0) addPiece(block.pieces, start - 1, start);
    if (base === line.length) return true;
    addPiece(block.pieces, start + base, start + line.length);
    this.contents.push({ start: start + base, end: start + line.length, block });
    return true;
  }

  /** Whether the line belongs to the paragraph. Undefined if that is not plain. */
  private continueParagraph(paragraph: Paragraph, line: string, start: number, base: number): boolean | undefined {
    const at = afterSpaces(line, base);
    if (at === line.length) return false;
    const rest = line.slice(at);
    const header = paragraph.lines === 1 || rest.includes('|') ? this.lineAt(paragraph.start) : '';
    if (rest[0] === '\t' || UNDERLINE.test(rest)) return undefined;
    if (this.text[paragraph.start] === '[' && rest.includes(']:')) return undefined;
    if (at < base + 4) {
      const opener = openerAt(line, at);
      if (opener && (opener[0][0] === '<' || (opener[4] && opener[0].length === rest.length))) return undefined;
      if (opener && this.interrupts(opener[4])) return false;
      if (header && !hasCells(header) && hasCells(rest) && TABLE_RULE.test(this.lineAt(this.next))) {
        if (base > 0 || rest.trim() === '|') return undefined;
        if (opensTable(line, this.lineAt(this.next))) return false;
      }
    }
    paragraph.end = start + line.length;
    if (++paragraph.lines === 2 && /^[-:|]/.test(rest) && TABLE_RULE.test(rest)) {
      if (header.trim() === '|') return undefined;
      if (opensTable(header, rest)) {
        paragraph.kind = 'table';
        return true;
      }
    }
    this.contents.push({ start: start + at, end: paragraph.end, block: paragraph });
    return true;
  }

  /** A number other than 1 interrupts a paragraph only inside a numbered list. */
  private interrupts(listMark: string | undefined): boolean {
    return !listMark || /^(?:\D|1\D)$/.test(listMark) || this.containers.some(({ kind }) => kind === 'numbered');
  }

  private openBlocks(line: string, start: number, base: number): boolean {
    const at = afterSpaces(line, base);
    if (at === line.length) return true;
    if (line[at] === '\t' || at >= base + 4) return false;
    const opener = openerAt(line, at);
    if (!opener) return this.openParagraph('paragraph', start + at, start + line.length);
    const after = at + opener[0].length;
    const { 1: heading, 2: marker, 3: rule, 4: listMark, 5: gap = '' } = opener;
    if (heading) return this.openParagraph('heading', start + after, start + line.length);
    if (marker) return this.openFence(marker, line.slice(after), start + at);
    if (rule) return true;
    if (line[at] === '<' || gap.length > 4 || gap.includes('\t') || (listMark && after === line.length)) return false;
    const kind = !listMark ? 'quote' : listMark.length > 1 ? 'numbered' : 'bullet';
    this.containers.push({ kind, width: after - base });
    return this.containers.length < DEEPEST && this.openBlocks(line, start, after);
  }

  private openParagraph(kind: Paragraph['kind'], start: number, end: number): boolean {
    if (this.text[start] === '[' && this.text.slice(start, end).includes(']:')) return false;
    const block = { kind, start, end, lines: 1 };
    this.contents.push({ start, end, block });
    if (kind === 'paragraph') this.paragraph = block;
    return true;
  }

  private openFence(marker: string, rest: string, start: number): boolean {
    const words = /[^ \t](?:.*[^ \t])?/s.exec(rest);
    const infoStart = start + marker.length + (words?.index ?? 0);
    const info = words ? { start: infoStart, end: infoStart + words[0].length } : undefined;
    this.fence = { block: { kind: 'code', start, info, pieces: [] }, marker, lines: 0 };
    return true;
  }
}

function openerAt(line: string, at: number): RegExpExecArray | null {
  OPENER.lastIndex = at;
  return OPENER.exec(line);
}

function addPiece(pieces: Range[], start: number, end: number): void {
  const last = pieces.at(-1);
  if (last?.end === start) last.end = end;
  else pieces.push({ start, end });
}
