// Gives a rule many lines in a row. All the rules' code together is too large for the processor's caches, so turning to
// the next rule at every line takes a third longer.
import type { Document } from '../source/document.ts';
import type { Engine } from './engine.ts';
import { Most, Numbers, Queued, Units } from './kernel/layout.ts';
import { Marks } from './kernel/marks.ts';
import { type Candidate, candidateOf, type Line, type Match, type Rule } from './rule.ts';

/** The part of a document that the kernel holds. */
interface Stretch {
  document: Document;
  start: number;
  wide: string;
  /** The same text with a byte for each character. */
  narrow: string;
}

export class LineQueue {
  private readonly rules: readonly Rule[];
  private readonly engine: Engine;
  private lines: Line[] = [];
  private destinations: Candidate[][] = [];

  constructor(rules: readonly Rule[], engine: Engine) {
    this.rules = rules;
    this.engine = engine;
    this.empty();
  }

  /** Takes the lines that the kernel has just queued. What the rules find in them goes `into` a list. */
  take({ document, start: offset, wide, narrow }: Stretch, into: Candidate[]): void {
    const { lines, destinations } = this;
    const { numbers, textStart } = this.engine;
    const count = numbers[Numbers.Counts] as number;
    let startsTaken = 0;
    for (let at = Numbers.Lines + lines.length * Queued.Width; lines.length < count; at += Queued.Width) {
      const first = numbers[at + Queued.Start] as number;
      const start = first - textStart;
      const source = (numbers[at + Queued.Marks] as number) & Marks.twoByte ? wide : narrow;
      const startsEnd = numbers[at + Queued.StartsEnd] as number;
      lines.push({
        text: source.slice(start, (numbers[at + Queued.End] as number) - textStart),
        start: offset + start,
        document,
        starts: startsIn(numbers, startsTaken, startsEnd, first),
      });
      startsTaken = startsEnd;
      destinations.push(into);
    }
    if (count === Most.Lines) this.run();
  }

  run(): void {
    const { lines, destinations } = this;
    const { numbers, units } = this.engine;
    const found: Found = new Array(lines.length);
    this.rules.forEach((rule, index) => {
      const from = Units.Queues + index * Most.Lines;
      apply(rule, units.subarray(from, from + (numbers[Numbers.Counts + 1 + index] as number)), lines, found);
    });
    found.forEach((candidates, number) => {
      const into = destinations[number] as Candidate[];
      for (let at = 0; at < candidates.length; at++) into.push(candidates[at] as Candidate);
    });
    this.empty();
  }

  private empty(): void {
    this.lines = [];
    this.destinations = [];
    this.engine.numbers.fill(0, Numbers.Counts, Numbers.Counts + 1 + Most.Rules);
  }
}

const NO_STARTS: readonly number[] = [];

function startsIn(numbers: Int32Array, from: number, to: number, lineStart: number): readonly number[] | undefined {
  if (from === to) return NO_STARTS;
  if (to > Most.Starts) return undefined;
  const starts = new Array<number>(to - from);
  for (let at = from; at < to; at++) starts[at - from] = (numbers[Numbers.Starts + at] as number) - lineStart;
  return starts;
}

/** By the number of a line. Most have nothing, and are holes. */
type Found = Candidate[][];

function apply(rule: Rule, numbers: Uint16Array, lines: readonly Line[], found: Found): void {
  const {
    find,
    cues: { sign },
  } = rule;
  for (let at = 0; at < numbers.length; at++) {
    const number = numbers[at] as number;
    const line = lines[number] as Line;
    if (sign && !sign.test(line.text)) continue;
    const matches = find(line);
    // Stepping through a list by its iterator is slower, where so many kinds of them meet.
    if (Array.isArray(matches)) {
      for (let index = 0; index < matches.length; index++) note(matches[index], rule, line, number, found);
    } else for (const match of matches) note(match, rule, line, number, found);
  }
}

function note(match: Match, { id, category }: Rule, line: Line, number: number, found: Found): void {
  const start = line.start + match.start;
  const end = line.start + match.end;
  const value = match.value ?? line.document.text.slice(start, end);
  const candidate = candidateOf(match, { start, end, value, rule: id, category: match.category ?? category });
  const earlier = found[number];
  if (earlier) earlier.push(candidate);
  else found[number] = [candidate];
}
