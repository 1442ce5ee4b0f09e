// The structure of a document, line by line: its headings, lists and tables, and what is code.
import { lastAtOrBefore, lineEndOf } from '../base/text.ts';
import { holdsAt } from '../detect/sticky.ts';
import { isProseFile } from '../detect/words.ts';
import type { Document } from '../source/document.ts';
import { Heading, LeadIn } from './contexts/headings.ts';

export type Place = 'prose' | 'heading' | 'item' | 'row' | 'comment' | 'code' | 'frontmatter' | 'name';

/** Like lines in a row, so that a million of them cost no more than one. It reaches to the next run. */
export interface Run {
  start: number;
  place: Place | 'blank';
  /** Whether each line carries on the one before. */
  continues: boolean;
  /** The same for all that share a list, table or code block. */
  block: number;
  leadIn: LeadIn;
  heading: Heading;
}

/** How much of a line, or of a sentence on either side of a place, is read. */
export const REACH = 240;

const MARKER =
  /[\s>]{0,40}(?:[-*+•] (?:\[.\] )?|\d{1,3}[.)] |#{1,6} |\/\/[/!]? ?|\/\*+ ?|\*\/? ?|-- |<!-- ?|;+ |"""|''')?/y;

/** A line without its indentation, and the mark of a list, heading or comment. */
export function withoutMarker(line: string): string {
  holdsAt(MARKER, line, 0);
  return line.slice(MARKER.lastIndex);
}

const NO_LEAD_IN = new LeadIn('');
const NO_HEADING = new Heading(0, '');

const FENCE = /^(?:`{3,}(?!.*`)|~{3,})/;
const FENCED_COMMENT = /(?:#|\/\/|--) /y;
const ITEM = /^(?:[-*+•]|\d{1,3}[.)]) /;
/** A line such as `Hosting: X` or `Hosting | X` stands alone, even with no blank line above it. */
const STANDS_ALONE = /^(?:\*\*|<|[A-Z][\w /]{1,24}(?::|\| ))/;
const BLOCK_COMMENT = /^(?:\/\*|[ru]?"""|[ru]?'''|<!--)/;
const LINE_COMMENT = /^(?:#|\/\/|-- |; |REM )/;
/** What either kind of comment starts with, tried in place. */
const MAY_OPEN_COMMENT = /[#/;<]|[ru]?(?:"""|''')|-- |REM /y;

/** Stretches of lines that plainly carry on their run, and so need no look each. */
const MORE_CODE = /(?:[ \t]{0,80}(?![ru]?["']{3}|REM )[\w!$%&()+,.:=?@[\]{|}"'][^\n]*\n){1,200}/y;
const MORE_ITEMS = /(?:[ \t]{0,80}(?:[-*+]|\d{1,3}[.)]) \S[^\n]*\n){1,200}/y;
const MORE_ROWS = /(?:[ \t]{0,80}\|[^\n]*\n){1,200}/y;

const isBlank = (code: number): boolean =>
  code <= 32 ? code === 32 || (code >= 9 && code <= 13) : code >= 0xa0 && /\s/.test(String.fromCharCode(code));

/** Reads lines only as far as it is asked about. A full parser would cost more than the rest of the scan. */
export class Outline {
  readonly text: string;
  private readonly lineEnd: string;
  private readonly isProse: boolean;
  private last: Run = {
    start: 0,
    place: 'blank',
    continues: false,
    block: -1,
    leadIn: NO_LEAD_IN,
    heading: NO_HEADING,
  };
  private readonly runs: Run[] = [this.last];
  /** Where the first line that has not been read starts. */
  private unread = 0;
  private isInList = false;
  /** What closes the frontmatter or block comment that is open. */
  private closer = '';
  private lastText = '';

  constructor({ text, path, part }: Document) {
    this.text = text;
    this.lineEnd = lineEndOf(text);
    // Most are Markdown, which is quicker to tell here than to look up.
    this.isProse = part !== 'content' || /\.(?:md|html?)$/.test(path) || isProseFile(path);
  }

  /** The start of the line that holds this offset. */
  startOf(offset: number): number {
    return offset > 0 ? this.text.lastIndexOf(this.lineEnd, offset - 1) + 1 : 0;
  }

  /** The start of the line after the one that holds this offset; past the text's end if there is none. */
  nextAfter(offset: number): number {
    return this.text.indexOf(this.lineEnd, offset) + 1 || this.text.length + 1;
  }

  /** The end of a line without its line end, given its start and the next one's. */
  endOf(start: number, next: number): number {
    return next - 1 > start && this.text.charCodeAt(next - 2) === 13 ? next - 2 : next - 1;
  }

  runAt(lineStart: number): Run {
    while (this.unread <= lineStart) this.readLine();
    if (this.last.start <= lineStart) return this.last;
    return this.runs[lastAtOrBefore(this.runs, lineStart, startOfRun)] as Run;
  }

  /** A fence is passed over unread, so its comments are told here. */
  placeOf(lineStart: number, lineEnd: number, { place }: Run): Run['place'] {
    if (place !== 'code' || !this.isProse) return place;
    const reach = Math.min(lineEnd, lineStart + REACH);
    const first = this.pastBlanks(lineStart, reach);
    if (!holdsAt(FENCED_COMMENT, this.text, first)) return place;
    return this.pastBlanks(FENCED_COMMENT.lastIndex, reach) < reach ? 'comment' : place;
  }

  private pastBlanks(from: number, end: number): number {
    let at = from;
    while (at < end && isBlank(this.text.charCodeAt(at))) at++;
    return at;
  }

  private readLine(): void {
    const { text } = this;
    const start = this.unread;
    const next = this.nextAfter(start);
    this.unread = next;
    if (!this.isProse) this.readCode(start, this.endOf(start, next));
    else if (next === start + 1 && !this.closer) this.extend(start, 'blank', false);
    else {
      const line = text.slice(start, next - start > REACH ? start + REACH : next - 1);
      if (this.closer) this.readFrontmatter(start, line);
      else this.readProse(start, line.trim());
    }
  }

  /** Goes on after these lines, if they come next. */
  private pass(lines: RegExp): void {
    if (holdsAt(lines, this.text, this.unread)) this.unread = lines.lastIndex;
  }

  /** A further line of the same block. */
  private extend(start: number, place: Run['place'], continues: boolean, block = this.last.block): void {
    const { last } = this;
    if (last.place !== place || last.continues !== continues)
      this.add({ start, place, continues, block, leadIn: last.leadIn, heading: last.heading });
  }

  private open(start: number, place: Place, leadIn: string, heading = this.last.heading): void {
    this.isInList = place === 'item';
    this.add({
      start,
      place,
      continues: false,
      block: start,
      leadIn: leadIn ? new LeadIn(leadIn) : NO_LEAD_IN,
      heading,
    });
  }

  private add(run: Run): void {
    this.last = run;
    this.runs.push(run);
  }

  private readProse(start: number, line: string): void {
    const opening = line[0];
    if (opening === undefined) this.extend(start, 'blank', false);
    else if (opening >= 'A' && opening <= 'Z') this.readText(start, line);
    else if (opening === '|') this.readRows(start, line);
    else if (opening !== '#' && ITEM.test(line)) this.readItems(start);
    else this.readMarked(start, line, opening);
  }

  private readRows(start: number, line: string): void {
    if (this.last.place !== 'row') this.open(start, 'row', `${this.lastText}\n${line}`);
    this.pass(MORE_ROWS);
  }

  private readItems(start: number): void {
    if (this.isInList) this.extend(start, 'item', false);
    else this.open(start, 'item', this.lastText);
    this.pass(MORE_ITEMS);
  }

  /** A line whose first character may open a fence, the frontmatter or a heading. */
  private readMarked(start: number, line: string, opening: string): void {
    const fence = opening === '`' || opening === '~' ? FENCE.exec(line)?.[0] : undefined;
    const heading = fence ? undefined : this.headingIn(line, opening);
    if (fence) {
      this.open(start, 'code', this.lastText);
      this.passFence(fence);
    } else if (heading) {
      this.open(start, 'heading', '', heading);
      this.lastText = '';
    } else if (start === 0 && line === '---') {
      this.open(start, 'frontmatter', '');
      this.closer = '---';
    } else this.readText(start, line);
  }

  /** A line that opens with hashes, is wholly a tag such as `<h2>`, or underlines the line above. */
  private headingIn(line: string, opening: string): Heading | undefined {
    const earlier = this.last.heading;
    if (opening === '#') {
      let level = 1;
      while (level < line.length && line[level] === '#') level++;
      return level <= 6 && line.charAt(level) === ' ' ? new Heading(level, line.slice(level + 1), earlier) : undefined;
    }
    const tagged = opening === '<' ? /^<h([1-6])[^>]*>([^<]*)<\/h\d>$/.exec(line) : null;
    if (tagged) return new Heading(Number(tagged[1]), tagged[2] ?? '', earlier);
    const above = this.last.place === 'prose' && !this.last.continues ? this.lastText : '';
    const isUnderline = above !== '' && (opening === '=' || opening === '-') && /^(?:={3,}|-{3,})$/.test(line);
    return isUnderline ? new Heading(opening === '=' ? 1 : 2, above, earlier) : undefined;
  }

  private readText(start: number, line: string): void {
    const { place } = this.last;
    if (place === 'item') this.extend(start, 'item', true);
    else if (place === 'prose' && !STANDS_ALONE.test(line)) {
      this.extend(start, 'prose', true);
      this.lastText = `${this.lastText} ${line}`.slice(-REACH);
    } else {
      this.open(start, 'prose', this.lastText.endsWith(':') ? this.lastText : '');
      this.lastText = line;
    }
  }

  /** Goes on after the line that closes a fence. Only the lines that hold its marks are looked at. */
  private passFence(fence: string): void {
    const { text } = this;
    for (let at = text.indexOf(fence, this.unread); at >= 0; at = text.indexOf(fence, this.unread)) {
      const start = this.startOf(at);
      this.unread = this.nextAfter(at);
      const line = text.slice(start, Math.min(this.unread - 1, start + REACH)).trim();
      if (line.startsWith(fence) && (line === fence || /^[`~]+$/.test(line))) return;
    }
    this.unread = text.length + 1;
  }

  private readFrontmatter(start: number, line: string): void {
    if (line.trim() === '---') this.closer = '';
    this.extend(start, 'frontmatter', /^\s+(?![\w-]+:)[^\s-]/.test(line));
  }

  private readCode(start: number, end: number): void {
    const reach = Math.min(end, start + REACH);
    const first = this.pastBlanks(start, reach);
    const { text, last } = this;
    const block = last.place === 'blank' ? start : last.block;
    const mayBeComment = this.closer !== '' || (first < reach && holdsAt(MAY_OPEN_COMMENT, text, first));
    const line = mayBeComment ? text.slice(first, reach) : '';
    if (!mayBeComment || !(this.isInBlockComment(line, first, end) || LINE_COMMENT.test(line))) {
      this.extend(start, first < reach ? 'code' : 'blank', false, block);
      if (first < reach) this.pass(MORE_CODE);
      return;
    }
    const content = withoutMarker(line);
    const continues = content !== '' && last.place === 'comment' && !/^(?:[-*@]|[A-Z][\w /]{1,24}:)/.test(content);
    this.extend(start, content ? 'comment' : 'blank', continues, block);
  }

  /** Also notes whether the comment goes on past this line, whose text lies from `first` to `end`. */
  private isInBlockComment(line: string, first: number, end: number): boolean {
    const opener = this.closer ? '' : BLOCK_COMMENT.exec(line)?.[0];
    if (opener === undefined) return false;
    if (opener) this.closer = opener === '/*' ? '*/' : opener === '<!--' ? '-->' : opener.slice(-3);
    if (this.text.slice(first + opener.length, end).includes(this.closer)) this.closer = '';
    return true;
  }
}

const startOfRun = ({ start }: Run): number => start;
