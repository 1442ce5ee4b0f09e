import { lineEndOf } from '../base/text.ts';
import type { Document } from '../source/document.ts';
import { codeUnitsOf, Unit } from './code-units.ts';
import { CueTable } from './cue-table.ts';
import { Gates } from './gates.ts';
import { LineQueue } from './line-queue.ts';
import { Marks } from './marks.ts';
import type { Candidate, Rule } from './rule.ts';
import { Survey } from './survey.ts';

/**
 * The text with a byte for each character, which is right for the lines that need no more. One dash makes a whole
 * document two bytes wide, and V8 compiles each pattern again for such text, and handles it more slowly.
 */
const narrowed = (text: string): string =>
  /[\u0100-\uffff]/.test(text) ? Buffer.from(text, 'latin1').toString('latin1') : text;

/** Rules that read on past their line know only line feeds. The offsets stay the same. */
function withLineFeeds(document: Document): Document {
  const { text } = document;
  return lineEndOf(text) === '\r' && text.includes('\r')
    ? { ...document, text: text.replaceAll('\r', '\n') }
    : document;
}

/**
 * The one matcher. It passes over a document once, noting each line's words and marks, and shows a line only to the
 * rules whose cues it holds.
 */
export class Matcher {
  private readonly gates: Gates;
  private readonly survey: Survey;
  private readonly queue: LineQueue;

  constructor(rules: readonly Rule[]) {
    const cues = rules.map((rule) => rule.cues);
    const table = new CueTable(cues);
    this.gates = new Gates(cues, table.width);
    this.survey = new Survey(table);
    this.queue = new LineQueue(rules);
  }

  match(document: Document): Candidate[] {
    return this.matchAll([document])[0] as Candidate[];
  }

  /** Each document's candidates, by line and then by rule. */
  matchAll(documents: readonly Document[]): Candidate[][] {
    const all = documents.map((document) => this.surveyLines(withLineFeeds(document)));
    this.queue.run();
    return all;
  }

  /** The list that it returns is filled as the queue is run. */
  private surveyLines(document: Document): Candidate[] {
    const { text } = document;
    const units = codeUnitsOf(text);
    const narrow = narrowed(text);
    const { survey, gates, queue } = this;
    const { length } = text;
    const candidates: Candidate[] = [];
    for (let start = 0; start < length; start = survey.end + 1) {
      const marks = survey.read(units, start, length);
      if (!gates.choose(survey.cued, marks)) continue;
      const end = units[survey.end - 1] === Unit.Return ? survey.end - 1 : survey.end;
      const source = marks & Marks['two-byte'] ? text : narrow;
      queue.add({ text: source.slice(start, end), start, document }, survey.cued, candidates);
    }
    return candidates;
  }
}
