import { lineEndOf } from '../base/text.ts';
import type { Document } from '../source/document.ts';
import { type Engine, OVERLAP, STRETCH, sharedEngine } from './engine.ts';
import { Most } from './kernel/layout.ts';
import { Marks } from './kernel/marks.ts';
import { LineQueue } from './line-queue.ts';
import type { Candidate, Mark, Rule } from './rule.ts';

/**
 * The text with a byte for each character, which is right for the lines that need no more. One dash makes a whole
 * document two bytes wide, and V8 compiles each pattern again for such text, and handles it more slowly.
 */
const narrowed = (text: string): string =>
  /[\u0100-\uffff]/.test(text) ? Buffer.from(text, 'latin1').toString('latin1') : text;

/** Rules know only line feeds and plain spaces. The offsets stay the same. */
export function withPlainBlanks(document: Document): Document {
  let { text } = document;
  if (lineEndOf(text) === '\r') text = text.replaceAll('\r', '\n');
  if (text.includes('\u00a0')) text = text.replaceAll('\u00a0', ' ');
  return text === document.text ? document : { ...document, text };
}

const maskOf = (marks: readonly Mark[] = []): number => marks.reduce((mask, mark) => mask | Marks[mark], 0);

/**
 * The one matcher. It passes over a document once, noting each line's words and marks, and shows a line only to the
 * rules whose cues it holds.
 */
export class Matcher {
  private readonly rules: readonly Rule[];
  private readonly engine: Engine;

  constructor(rules: readonly Rule[], engine: Engine = sharedEngine()) {
    if (rules.length > Most.Rules) throw new Error(`the kernel has room for ${Most.Rules} rules, not ${rules.length}`);
    this.rules = rules;
    this.engine = engine;
  }

  match(document: Document): Candidate[] {
    return this.matchAll([document])[0] as Candidate[];
  }

  /** Each document's candidates, by line and then by rule. */
  matchAll(documents: readonly Document[], isGenerated?: (path: string) => boolean): Candidate[][] {
    if (this.engine.cuesOf !== this) this.enterCues();
    const queue = new LineQueue(this.rules, this.engine);
    const all = documents.map((document) =>
      this.survey(withPlainBlanks(document), isGenerated?.(document.path) ? 0 : Marks.handWritten, queue),
    );
    queue.run();
    return all;
  }

  private enterCues(): void {
    const { engine, rules } = this;
    const { kernel } = engine;
    engine.clearCues(
      rules.reduce((sum, { cues }) => sum + (cues.words?.length ?? 0) + (cues.capitalised?.length ?? 0), 0),
    );
    rules.forEach(({ cues: { words = [], capitalised = [], marks, wordsNeed, needs, areLocated = false } }, rule) => {
      kernel.addCues(engine.textStart, engine.load(words.join('\n')), rule, false, areLocated);
      kernel.addCues(engine.textStart, engine.load(capitalised.join('\n')), rule, true, areLocated);
      kernel.addGates(rule, maskOf(marks), maskOf(wordsNeed), maskOf(needs));
    });
    engine.cuesOf = this;
  }

  /** The list that it returns is filled as the queue is run. */
  private survey(document: Document, marks: number, queue: LineQueue): Candidate[] {
    const { engine } = this;
    const { text } = document;
    const candidates: Candidate[] = [];
    for (let start = 0, end = 0; start < text.length; start = end) {
      end = text.indexOf('\n', start + STRETCH) + 1 || text.length;
      const wide = text.slice(start, end + OVERLAP);
      const stretch = { document, start, wide, narrow: narrowed(wide) };
      engine.load(wide);
      for (let at = engine.textStart, last = at + end - start; at < last; ) {
        at = engine.kernel.surveyLines(at, last, marks);
        queue.take(stretch, candidates);
      }
    }
    return candidates;
  }
}
