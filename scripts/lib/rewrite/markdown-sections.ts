// Cuts a page into sections, so that only those with a finding are read, and only the unusual among them parsed.
import { lastAtOrBefore, once } from '../base/text.ts';
import type { Construct } from './markdown-constructs.ts';
import { PlainMarkdown } from './markdown-plain.ts';

const LONGEST_PARAGRAPH = 8000;

/** The parser misses tables whose lines end in CRLF or a space, and is quadratic in a paragraph's length. Offsets stay as they are. */
function digestible(markdown: string): string {
  if (markdown.length < LONGEST_PARAGRAPH && !/\r|[>|:-][ \t]+$/m.test(markdown)) return markdown;
  let length = 0;
  const lines = markdown.replace(/\r(\n?)/g, (_, feed) => (feed ? ' \n' : '\n')).split('\n');
  return lines
    .map((whole) => {
      if (/^[ \t>|:-]*$/.test(whole) && /-.*\||\|.*-/.test(whole.slice(0, 80))) return withoutTrailingSpace(whole);
      const line = whole.slice(0, LONGEST_PARAGRAPH).padEnd(whole.length, 'x');
      length = line.trim() ? length + line.length : 0;
      // A blank line would end a table, and its place may be a fence's or a code span's last mark.
      if (length < LONGEST_PARAGRAPH || /[|`~]/.test(line.slice(0, 8) + line.slice(-2))) return line;
      length = 0;
      return `${line.slice(0, -1)}\n`;
    })
    .join('\n');
}

/** A table's rule of dashes, at the same length. */
function withoutTrailingSpace(rule: string): string {
  const trimmed = rule.trimEnd();
  return trimmed.replace(/-(?=[^-]*$)/, '-'.repeat(1 + rule.length - trimmed.length));
}

const FENCE_OR_BREAK = /^[ \t>]{0,40}(?:(?:[-*+]|\d{1,9}[.)]) {1,4})?(`{3,}|~{3,})(.*)|^<!--|-->|\n\r?\n(?=\S)/gm;

/** Where the stretches start that parse the same on their own as in the page. */
function sectionStarts(text: string, start: number): number[] {
  const starts = [start];
  const body = text.slice(start);
  let fence: string | undefined;
  let inComment = false;
  for (let match = FENCE_OR_BREAK.exec(body); match; match = FENCE_OR_BREAK.exec(body)) {
    const { 0: mark, 1: marker, 2: info = '' } = match;
    if (fence !== undefined) fence = marker?.startsWith(fence) && !info.trim() ? undefined : fence;
    else if (mark === '<!--' || mark === '-->') inComment = mark === '<!--';
    else if (marker) fence = inComment || info.includes('`') ? undefined : marker;
    else if (!inComment) starts.push(start + FENCE_OR_BREAK.lastIndex);
  }
  return starts;
}

class Section {
  readonly start: number;
  private readonly text: string;
  private readonly plain: PlainMarkdown;
  private parsed: ((offset: number) => Construct) | undefined;

  constructor(start: number, text: string) {
    this.start = start;
    this.text = digestible(text);
    this.plain = new PlainMarkdown(this.text);
  }

  /** `offset` counts in the page, and the answer's offsets in the section. */
  constructAt(offset: number): Construct | Promise<Construct> {
    const at = offset - this.start;
    return this.parsed?.(at) ?? this.plain.constructAt(at) ?? this.parse(at);
  }

  private async parse(at: number): Promise<Construct> {
    this.parsed = (await import('./markdown-parsed.ts')).parseMarkdown(this.text);
    return this.parsed(at);
  }
}

/** Finds the section around an offset, in a page whose Markdown begins at `start`. */
export function sectionFinder(text: string, start: number): (offset: number) => Section {
  const starts = once(() => sectionStarts(text, start));
  const sections = new Map<number, Section>();
  return (offset) => {
    const index = lastAtOrBefore(starts(), offset, (at) => at);
    const from = starts()[index] ?? 0;
    const section = sections.get(index) ?? new Section(from, text.slice(from, starts()[index + 1]));
    sections.set(index, section);
    return section;
  };
}
