// The structure around a place in a document: its sentence, list or table, headings, and whether it is code.
import { LineIndex, lastAtOrBefore, type Range } from '../base/text.ts';
import { isProseFile } from '../detect/words.ts';
import type { Document } from '../source/document.ts';

export type Place = 'prose' | 'heading' | 'item' | 'row' | 'comment' | 'code' | 'frontmatter' | 'name';

export interface Setting {
  place: Place;
  lineStart: number;
  /** The sentence on either side, with wrapped lines joined. */
  before: string;
  after: string;
  /** The same for all that share a sentence, and for all that share a list, table or code block. */
  sentence: number;
  block: number;
  /** The line that introduces the list, table or code block, with a table's header. */
  leadIn: string;
  /** The nearest heading and the one above it. */
  heading: string;
}

interface LineFacts {
  place: Place | 'blank';
  /** Whether it carries on the line before. */
  continues: boolean;
  block: number;
  leadIn: string;
  heading: string;
}

const REACH = 240;
const MARKER =
  /^[\s>]{0,40}(?:[-*+•] (?:\[.\] )?|\d{1,3}[.)] |#{1,6} |\/\/[/!]? ?|\/\*+ ?|\*\/? ?|-- |<!-- ?|;+ |"""|''')?/;
const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|etc|vs|eg|ex|cf|incl|approx|z\.B))[.!?][*_")]{0,3}\s+(?=[^a-z])|[。！？]|\\n/g;

/** A quick test, since splitting is slow and most lines hold one sentence. */
const MAY_END_SENTENCE = /[.!?][*_")]{0,3}\s|[。！？]|\\n/;

const BEFORE_THE_TEXT: LineFacts = { place: 'blank', continues: false, block: 0, leadIn: '', heading: '' };

const factsOf = (
  place: LineFacts['place'],
  continues: boolean,
  { block, leadIn, heading }: Omit<LineFacts, 'place' | 'continues'>,
): LineFacts => ({ place, continues, block, leadIn, heading });

/** A further line of the same block. */
const within = (previous: LineFacts, place: LineFacts['place'], continues = false): LineFacts =>
  previous.place === place && previous.continues === continues ? previous : factsOf(place, continues, previous);

/** A line that opens with hashes, is wholly a tag such as `<h2>`, or underlines the line above. */
function headingIn(line: string, above: string): { level: number; title: string } | undefined {
  const hashes = line[0] === '#' ? /^#{1,6}(?= )/.exec(line)?.[0] : undefined;
  if (hashes) return { level: hashes.length, title: line.slice(hashes.length + 1) };
  const tagged = line[0] === '<' ? /^<h([1-6])[^>]*>([^<]*)<\/h\d>$/.exec(line) : null;
  if (tagged) return { level: Number(tagged[1]), title: tagged[2] ?? '' };
  return above && /^(?:={3,}|-{3,})$/.test(line) ? { level: line[0] === '=' ? 1 : 2, title: above } : undefined;
}

/** Reads lines only as far as it is asked about. A full parser would cost more than the rest of the scan. */
export class Outline {
  readonly lines: LineIndex;
  /** Each holds from its line until the next, so that a million like lines cost no more than one. */
  private readonly runs: { from: number; facts: LineFacts }[] = [];
  private linesRead = 0;
  private isInList = false;
  private readonly isProse: boolean;
  private readonly isName: boolean;
  /** What closes the fence, frontmatter or block comment that is open. */
  private closer = '';
  private readonly headings: string[] = [];
  private lastText = '';

  constructor({ text, path, part }: Document) {
    this.lines = new LineIndex(text);
    this.isName = part === 'name' || part === 'link';
    this.isProse = part !== 'content' || isProseFile(path) || /\.html?$/.test(path);
  }

  placeAt = (offset: number): LineFacts['place'] => this.factsAt(this.lines.lineAt(offset)).place;

  settingOf({ start, end }: Range): Setting {
    const line = this.lines.lineAt(start);
    const facts = this.factsAt(line);
    const own = this.lines.rangeOf(line);
    const { text } = this.lines;
    let from = Math.max(own.start, start - REACH);
    let before = text.slice(from, start);
    if (from === own.start) before = before.replace(MARKER, '');
    for (let at = line; before.length < REACH && this.factsAt(at).continues; at--) {
      from = this.lines.rangeOf(at - 1).start;
      before = `${this.lines
        .textOf(at - 1)
        .slice(-REACH)
        .replace(MARKER, '')
        .trimEnd()} ${before}`;
    }
    let after = text.slice(end, Math.min(own.end, end + REACH));
    for (let at = line + 1; after.length < REACH && at <= this.lines.count && this.factsAt(at).continues; at++) {
      after += ` ${this.lines.textOf(at).slice(0, REACH).replace(MARKER, '')}`;
    }
    const sentences = MAY_END_SENTENCE.test(before) ? `${before}X`.split(SENTENCE_END) : [`${before}X`];
    const place = facts.place === 'code' && /(?:\s#|\s\/\/|\/\*|<!--) /.test(before) ? 'comment' : facts.place;
    return {
      block: facts.block,
      leadIn: facts.leadIn,
      heading: facts.heading,
      place: this.isName ? 'name' : place === 'blank' ? 'prose' : place,
      lineStart: own.start,
      before: (sentences.at(-1) ?? '').slice(0, -1),
      after: MAY_END_SENTENCE.test(after) ? (after.split(SENTENCE_END, 1)[0] ?? '') : after,
      sentence: from + sentences.length,
    };
  }

  private factsAt(line: number): LineFacts {
    while (this.linesRead < line) {
      const number = ++this.linesRead;
      const { start, end } = this.lines.rangeOf(number);
      const text = this.lines.text.slice(start, Math.min(end, start + REACH));
      const previous = this.runs.at(-1)?.facts ?? BEFORE_THE_TEXT;
      const facts = this.isProse ? this.readProse(text, number, previous) : this.readCode(text, number, previous);
      if (facts !== previous) this.runs.push({ from: number, facts });
    }
    return this.runs[lastAtOrBefore(this.runs, line, ({ from }) => from)]?.facts ?? BEFORE_THE_TEXT;
  }

  private readProse(text: string, number: number, previous: LineFacts): LineFacts {
    const trimmed = text.trim();
    if (this.closer) return this.readEnclosed(text, trimmed, previous);
    if (!trimmed) return within(previous, 'blank');
    const opened = (place: Place, leadIn: string, heading = previous.heading): LineFacts => {
      this.isInList = place === 'item';
      return factsOf(place, false, { block: number, leadIn, heading });
    };
    this.closer = number === 1 && trimmed === '---' ? '---' : (/^(?:`{3,}(?!.*`)|~{3,})/.exec(trimmed)?.[0] ?? '');
    if (this.closer) return opened(this.closer === '---' ? 'frontmatter' : 'code', this.lastText);

    const heading = headingIn(trimmed, previous.place === 'prose' && !previous.continues ? this.lastText : '');
    if (heading) {
      this.headings.length = heading.level;
      this.headings[heading.level - 1] = heading.title;
      this.lastText = '';
      return opened('heading', '', `${heading.title}\n${this.headings.slice(0, -1).findLast(Boolean) ?? ''}`);
    }
    if (trimmed[0] === '|') return previous.place === 'row' ? previous : opened('row', `${this.lastText}\n${trimmed}`);
    if (/^(?:[-*+•]|\d{1,3}[.)]) /.test(trimmed))
      return this.isInList ? within(previous, 'item') : opened('item', this.lastText);
    if (previous.place === 'item') return within(previous, 'item', true);
    // A line such as `Hosting: X` or `Hosting | X` stands alone, even with no blank line above it.
    const continues = previous.place === 'prose' && !/^(?:\*\*|<)|^[A-Z][\w /]{1,24}(?::|\| )/.test(trimmed);
    const leadIn = this.lastText.endsWith(':') && !continues ? this.lastText : '';
    this.lastText = continues ? `${this.lastText} ${trimmed}`.slice(-REACH) : trimmed;
    return continues ? within(previous, 'prose', true) : opened('prose', leadIn);
  }

  /** A line of the frontmatter or of a fenced block. */
  private readEnclosed(text: string, trimmed: string, previous: LineFacts): LineFacts {
    if (this.closer === '---') {
      if (trimmed === '---') this.closer = '';
      return within(previous, 'frontmatter', /^\s+[^\s-]/.test(text) && !/^\s+[\w-]+:/.test(text));
    }
    if (trimmed.startsWith(this.closer) && /^[`~]+$/.test(trimmed)) this.closer = '';
    return within(previous, /^(?:#|\/\/|--) /.test(trimmed) ? 'comment' : 'code');
  }

  private readCode(text: string, number: number, previous: LineFacts): LineFacts {
    const trimmed = text.trimStart();
    const wasOpen = this.closer !== '';
    const opener = wasOpen ? undefined : /^(?:\/\*|[ru]?"""|[ru]?'''|<!--)/.exec(trimmed)?.[0];
    if (opener) this.closer = opener === '/*' ? '*/' : opener === '<!--' ? '-->' : opener.slice(-3);
    if (
      this.closer &&
      this.lines
        .textOf(number)
        .trimStart()
        .includes(this.closer, opener?.length ?? 0)
    )
      this.closer = '';
    const isComment = wasOpen || opener !== undefined || /^(?:#|\/\/|-- |; |REM )/.test(trimmed);
    const content = isComment ? trimmed.replace(MARKER, '') : trimmed;
    const place = content ? (isComment ? 'comment' : 'code') : 'blank';
    const continues =
      place === 'comment' && previous.place === 'comment' && !/^(?:[-*@]|[A-Z][\w /]{1,24}:)/.test(content);
    if (place === previous.place && continues === previous.continues) return previous;
    return { place, continues, block: previous.place === 'blank' ? number : previous.block, leadIn: '', heading: '' };
  }
}
