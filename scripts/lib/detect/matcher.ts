import { lineEndOf } from '../base/text.ts';
import type { Document } from '../source/document.ts';
import { codeUnitsOf } from './code-units.ts';
import { CueTable, RULES_PER_NUMBER } from './cue-table.ts';
import { MARKS, maskOf } from './marks.ts';
import { type Candidate, candidateOf, type Line, type Rule } from './rule.ts';
import { Survey } from './survey.ts';

const RETURN = 13;
const MARK_BITS = 30;
/** Every line has this mark, so a rule that needs no other needs this one. */
const ANY_LINE = 1 << (MARK_BITS - 1);

/** A rule, and what a line that cues it must also hold. */
interface Gate {
  rule: Rule;
  find: Rule['find'];
  marks: number;
  wordsNeed: number;
  needs: number;
  sign: RegExp | undefined;
}

function gateOf(rule: Rule): Gate {
  const { marks, wordsNeed, needs, sign } = rule.cues;
  return {
    rule,
    find: rule.find,
    marks: maskOf(marks),
    wordsNeed: maskOf(wordsNeed) || ANY_LINE,
    needs: maskOf(needs) || ANY_LINE,
    sign,
  };
}

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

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
  /** For each mark, the set of rules that it cues. */
  private readonly cuedByMark: Int32Array;

  constructor(rules: readonly Rule[]) {
    const table = new CueTable(rules.map(({ cues }) => cues));
    this.gates = rules.map(gateOf);
    this.survey = new Survey(table);
    this.cuedByMark = new Int32Array(MARK_BITS * table.width);
    this.gates.forEach(({ marks }, rule) => {
      for (let bits = marks; bits; bits &= bits - 1) {
        const at = lowestBit(bits) * table.width + Math.floor(rule / RULES_PER_NUMBER);
        this.cuedByMark[at] = (this.cuedByMark[at] as number) | (1 << (rule % RULES_PER_NUMBER));
      }
    });
  }

  match(document: Document): Candidate[] {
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
        this.runRules({ text: source.slice(start, end), start, document }, candidates);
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

  private runRules(line: Line, candidates: Candidate[]): void {
    const { cued } = this.survey;
    for (let at = 0; at < cued.length; at++) {
      for (let bits = cued[at] as number; bits; bits &= bits - 1) {
        const { rule, find, sign } = this.gates[at * RULES_PER_NUMBER + lowestBit(bits)] as Gate;
        if (sign && !sign.test(line.text)) continue;
        for (const match of find(line)) {
          const start = line.start + match.start;
          const end = line.start + match.end;
          const value = match.value ?? line.document.text.slice(start, end);
          candidates.push(
            candidateOf(match, { start, end, value, rule: rule.id, category: match.category ?? rule.category }),
          );
        }
      }
      cued[at] = 0;
    }
  }
}
