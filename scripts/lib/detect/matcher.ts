import { lineEndOf } from '../base/text.ts';
import type { Document } from '../source/document.ts';
import { codeUnitsOf } from './code-units.ts';
import { CueTable, lowestBit, RULES_PER_NUMBER } from './cue-table.ts';
import { LineQueue } from './line-queue.ts';
import { MARKS, maskOf } from './marks.ts';
import type { Candidate, Rule } from './rule.ts';
import { Survey } from './survey.ts';

const RETURN = 13;
const MARK_BITS = 30;
/** Every line has this mark, so a rule that needs no other needs this one. */
const ANY_LINE = 1 << (MARK_BITS - 1);

/** What a line that cues a rule must also hold. */
interface Gate {
  marks: number;
  wordsNeed: number;
  needs: number;
}

const gateOf = ({ cues: { marks, wordsNeed, needs } }: Rule): Gate => ({
  marks: maskOf(marks),
  wordsNeed: maskOf(wordsNeed) || ANY_LINE,
  needs: maskOf(needs) || ANY_LINE,
});

/**
 * The text with a byte for each character, which is right for the lines that need no more. One dash makes a whole
 * document two bytes wide, and V8 compiles each pattern again for such text, and handles it more slowly.
 */
const narrowed = (text: string): string =>
  /[\u0100-\uffff]/.test(text) ? Buffer.from(text, 'latin1').toString('latin1') : text;

/**
 * The one matcher. It passes over a document once, noting each line's words and marks, and shows a line only to the
 * rules whose cues it holds.
 */
export class Matcher {
  private readonly gates: readonly Gate[];
  private readonly survey: Survey;
  private readonly queue: LineQueue;
  /** For each mark, the set of rules that it cues. */
  private readonly cuedByMark: Int32Array;

  constructor(rules: readonly Rule[]) {
    const table = new CueTable(rules.map(({ cues }) => cues));
    this.gates = rules.map(gateOf);
    this.survey = new Survey(table);
    this.queue = new LineQueue(rules);
    this.cuedByMark = new Int32Array(MARK_BITS * table.width);
    this.gates.forEach(({ marks }, rule) => {
      for (let bits = marks; bits; bits &= bits - 1) {
        const at = lowestBit(bits) * table.width + Math.floor(rule / RULES_PER_NUMBER);
        this.cuedByMark[at] = (this.cuedByMark[at] as number) | (1 << (rule % RULES_PER_NUMBER));
      }
    });
  }

  match(document: Document): Candidate[] {
    return this.matchAll([document])[0] as Candidate[];
  }

  /** Each document's candidates, by line and then by rule. */
  matchAll(documents: readonly Document[]): Candidate[][] {
    const all = documents.map((document) => this.surveyLines(document));
    this.queue.run();
    return all;
  }

  /** The list that it returns is filled as the queue is run. */
  private surveyLines(document: Document): Candidate[] {
    const { text } = document;
    const units = codeUnitsOf(text);
    const narrow = narrowed(text);
    const lineEnd = lineEndOf(text);
    const candidates: Candidate[] = [];
    for (let start = 0; start < text.length; ) {
      const found = text.indexOf(lineEnd, start);
      const next = found < 0 ? text.length : found;
      const end = next > start && units[next - 1] === RETURN ? next - 1 : next;
      const marks = this.survey.read(units, start, end);
      if (this.choose(marks)) {
        const source = marks & MARKS['two-byte'] ? text : narrow;
        this.queue.add({ text: source.slice(start, end), start, document }, this.survey.cued, candidates);
      }
      start = next + 1;
    }
    return candidates;
  }

  /** Leaves in the survey's set the rules that the line's words and marks allow, and says whether there is any. */
  private choose(marks: number): boolean {
    const { cued } = this.survey;
    const { gates, cuedByMark } = this;
    let any = 0;
    for (let at = 0; at < cued.length; at++) {
      let chosen = cued[at] as number;
      for (let bits = marks; bits; bits &= bits - 1) chosen |= cuedByMark[lowestBit(bits) * cued.length + at] as number;
      for (let bits = chosen; bits; bits &= bits - 1) {
        const gate = gates[at * RULES_PER_NUMBER + lowestBit(bits)] as Gate;
        const held = marks | ANY_LINE;
        if (!(held & (gate.marks | gate.wordsNeed) && held & gate.needs)) chosen ^= bits & -bits;
      }
      cued[at] = chosen;
      any |= chosen;
    }
    return any !== 0;
  }
}
