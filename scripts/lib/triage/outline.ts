// The structure around a place in a document: its sentence, list or table, headings, and whether it is code.
import { LineIndex, type Range } from '../base/text.ts';
import { isProseFile } from '../detect/words.ts';
import type { Document } from '../source/document.ts';

export type Place = 'prose' | 'heading' | 'item' | 'row' | 'comment' | 'code' | 'frontmatter' | 'name';

export interface Setting {
  place: Place;
  line: number;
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

/** Reads lines only as far as it is asked about. A full parser would cost more than the rest of the scan. */
export class Outline {
  readonly lines: LineIndex;
  private readonly facts: LineFacts[] = [];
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

  settingOf({ start, end }: Range): Setting {
    const line = this.lines.lineAt(start);
    const facts = this.factsOf(line);
    const own = this.lines.rangeOf(line);
    const { text } = this.lines;
    let from = Math.max(own.start, start - REACH);
    let before = text.slice(from, start);
    if (from === own.start) before = before.replace(MARKER, '');
    for (let at = line; before.length < REACH && this.factsOf(at).continues; at--) {
      from = this.lines.rangeOf(at - 1).start;
      before = `${this.lines
        .textOf(at - 1)
        .slice(-REACH)
        .replace(MARKER, '')
        .trimEnd()} ${before}`;
    }
    let after = text.slice(end, Math.min(own.end, end + REACH));
    for (let at = line + 1; after.length < REACH && at <= this.lines.count && this.factsOf(at).continues; at++) {
      after += ` ${this.lines.textOf(at).slice(0, REACH).replace(MARKER, '')}`;
    }
    const sentences = `${before}X`.split(SENTENCE_END);
    const place = facts.place === 'code' && /(?:\s#|\s\/\/|\/\*|<!--) /.test(before) ? 'comment' : facts.place;
    return {
      ...facts,
      place: this.isName ? 'name' : place === 'blank' ? 'prose' : place,
      line,
      before: (sentences.at(-1) ?? '').slice(0, -1),
      after: after.split(SENTENCE_END, 1)[0] ?? '',
      sentence: from + sentences.length,
    };
  }

  private factsOf(line: number): LineFacts {
    while (this.facts.length < line) {
      const number = this.facts.length + 1;
      const { start, end } = this.lines.rangeOf(number);
      const text = this.lines.text.slice(start, Math.min(end, start + REACH));
      const previous = this.facts.at(-1) ?? { place: 'blank', continues: false, block: 0, leadIn: '', heading: '' };
      this.facts.push(this.isProse ? this.readProse(text, number, previous) : this.readCode(text, number, previous));
    }
    return this.facts[line - 1] as LineFacts;
  }

  private readProse(text: string, number: number, previous: LineFacts): LineFacts {
    const trimmed = text.trim();
    const same = (place: LineFacts['place'], continues = false): LineFacts =>
      previous.place === place && previous.continues === continues ? previous : { ...previous, place, continues };
    const opened = (place: Place, leadIn: string): LineFacts => ({
      ...previous,
      place,
      continues: false,
      block: number,
      leadIn,
    });
    if (this.closer === '---') {
      if (trimmed === '---') this.closer = '';
      return same('frontmatter', /^\s+[^\s-]/.test(text) && !/^\s+[\w-]+:/.test(text));
    }
    if (this.closer) {
      if (trimmed.startsWith(this.closer) && /^[`~]+$/.test(trimmed)) this.closer = '';
      return same(/^(?:#|\/\/|--) /.test(trimmed) ? 'comment' : 'code');
    }
    if (!trimmed) return same('blank');
    this.closer = number === 1 && trimmed === '---' ? '---' : (/^(?:`{3,}(?!.*`)|~{3,})/.exec(trimmed)?.[0] ?? '');
    if (this.closer) return opened(this.closer === '---' ? 'frontmatter' : 'code', this.lastText);

    const level = /^(#{1,6}) /.exec(trimmed)?.[1]?.length;
    if (level) {
      this.headings.length = level;
      this.headings[level - 1] = trimmed.slice(level + 1);
      this.lastText = '';
      return { ...opened('heading', ''), heading: this.headings.filter(Boolean).slice(-2).reverse().join('\n') };
    }
    if (trimmed.startsWith('|'))
      return previous.place === 'row' ? previous : opened('row', `${this.lastText}\n${trimmed}`);
    const isInList = this.facts[previous.block - 1]?.place === 'item';
    if (/^(?:[-*+•]|\d{1,3}[.)]) /.test(trimmed)) return isInList ? same('item') : opened('item', this.lastText);
    if (previous.place === 'item') return same('item', true);
    // A line such as `Hosting: X` stands alone, even with no blank line above it.
    const continues = previous.place === 'prose' && !/^(?:\*\*|<)|^[A-Z][\w /]{1,24}:/.test(trimmed);
    const leadIn = this.lastText.endsWith(':') && !continues ? this.lastText : '';
    this.lastText = continues ? `${this.lastText} ${trimmed}`.slice(-REACH) : trimmed;
    return continues ? same('prose', true) : opened('prose', leadIn);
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
