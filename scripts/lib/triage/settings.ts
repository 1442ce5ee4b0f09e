// The setting of a place in a document: its sentence, and what stands over it.
import type { Range } from '../base/text.ts';
import type { Document } from '../source/document.ts';
import type { Heading, LeadIn } from './contexts/headings.ts';
import { Outline, type Place, REACH, type Run, withoutMarker } from './outline.ts';

export interface Setting {
  place: Place;
  lineStart: number;
  /** The sentence on either side, with wrapped lines joined. */
  before: string;
  after: string;
  /** The same for all that share a sentence, and for all that share a list, table or code block. */
  sentence: number;
  block: number;
  leadIn: LeadIn;
  heading: Heading;
}

export interface Line extends Range {
  /** Where the next line starts. */
  next: number;
  run: Run;
  place: Run['place'];
  /** The lines of the same paragraph that are within reach, nearest first. Gathered on first use. */
  above: Neighbour[] | undefined;
  below: Neighbour[] | undefined;
}

interface Neighbour {
  start: number;
  words: string;
}

const sentenceEndBefore = (opening: string): RegExp =>
  new RegExp(
    String.raw`[.!?](?<!\b(?:e\.g|i\.e|etc|vs|eg|ex|cf|incl|approx|z\.B).)[*_")]{0,3}\s+${opening}|[\u3002\uff01\uff1f]|\\n`,
    'g',
  );
/** A sentence ends only where another starts. */
const SENTENCE_END = sentenceEndBefore('(?=[^a-z])');
/** In the text before a place, the place itself may start it. */
const EARLIER_END = sentenceEndBefore('(?![a-z])');
const TRAILING_COMMENT = /(?:\s#|\s\/\/|\/\*|<!--) /;

/** Ask in the order of the text: a line is looked at once for all the places in it. */
export class Settings {
  private readonly outline: Outline;
  private readonly isName: boolean;
  private line: Line | undefined = undefined;

  constructor(document: Document) {
    this.outline = new Outline(document);
    this.isName = document.part === 'name' || document.part === 'link' || document.part === 'ref';
  }

  of({ start, end }: Range, line: Line): Setting {
    const { text } = this.outline;
    const { run } = line;
    let from = Math.max(line.start, start - REACH);
    let before = from === line.start ? withoutMarker(text.slice(from, start)) : text.slice(from, start);
    if (run.continues && before.length < REACH) {
      line.above ??= this.linesAbove(line);
      for (const neighbour of line.above) {
        from = neighbour.start;
        before = `${neighbour.words} ${before}`;
        if (before.length >= REACH) break;
      }
    }
    const place = line.place === 'code' && TRAILING_COMMENT.test(before) ? 'comment' : line.place;
    let sentences = 1;
    let sentenceStart = 0;
    for (EARLIER_END.lastIndex = 0; EARLIER_END.test(before); sentences++) sentenceStart = EARLIER_END.lastIndex;
    return {
      place: this.isName ? 'name' : place === 'blank' ? 'prose' : place,
      lineStart: line.start,
      before: sentenceStart ? before.slice(sentenceStart) : before,
      after: this.sentenceAfter(line, end),
      sentence: from + sentences,
      block: run.block,
      leadIn: run.leadIn,
      heading: run.heading,
    };
  }

  private sentenceAfter(line: Line, end: number): string {
    let after = this.outline.text.slice(end, Math.min(line.end, end + REACH));
    if (after.length < REACH) {
      line.below ??= this.linesBelow(line);
      for (let at = 0; at < line.below.length && after.length < REACH; at++) after += ` ${line.below[at]?.words}`;
    }
    const sentenceEnd = after.search(SENTENCE_END);
    return sentenceEnd < 0 ? after : after.slice(0, sentenceEnd);
  }

  lineAt(offset: number): Line {
    if (this.line && this.line.start <= offset && offset < this.line.next) return this.line;
    const { outline } = this;
    const start = outline.startOf(offset);
    const next = outline.nextAfter(offset);
    const end = outline.endOf(start, next);
    const run = outline.runAt(start);
    this.line = { start, end, next, run, place: outline.placeOf(start, end, run), above: undefined, below: undefined };
    return this.line;
  }

  private linesAbove(line: Line): Neighbour[] {
    const { outline } = this;
    const lines: Neighbour[] = [];
    for (let next = line.start, length = 0; length < REACH && outline.runAt(next).continues; ) {
      const start = outline.startOf(next - 1);
      const end = outline.endOf(start, next);
      const words = withoutMarker(outline.text.slice(Math.max(start, end - REACH), end)).trimEnd();
      lines.push({ start, words });
      length += words.length + 1;
      next = start;
    }
    return lines;
  }

  private linesBelow(line: Line): Neighbour[] {
    const { outline } = this;
    const { text } = outline;
    const lines: Neighbour[] = [];
    for (
      let start = line.next, length = 0;
      length < REACH && start <= text.length && outline.runAt(start).continues;
    ) {
      const next = outline.nextAfter(start);
      const words = withoutMarker(text.slice(start, Math.min(outline.endOf(start, next), start + REACH)));
      lines.push({ start, words });
      length += words.length + 1;
      start = next;
    }
    return lines;
  }
}
