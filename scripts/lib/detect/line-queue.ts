// Gives a rule many lines in a row. All the rules' code together is too large for the processor's caches, so turning to
// the next rule at every line takes a third longer.
import { lowestBit, RULES_PER_NUMBER } from './cue-table.ts';
import { type Candidate, candidateOf, type Line, type Match, type Rule } from './rule.ts';

const MOST_WAITING = 4096;

export class LineQueue {
  private readonly rules: readonly Rule[];
  /** For each rule, the numbers of its lines, and how many there are. */
  private readonly numbers: Uint16Array;
  private readonly counts: Int32Array;
  private lines: Line[] = [];
  private destinations: Candidate[][] = [];

  constructor(rules: readonly Rule[]) {
    this.rules = rules;
    this.numbers = new Uint16Array(rules.length * MOST_WAITING);
    this.counts = new Int32Array(rules.length);
  }

  /** Queues a line for a set of rules, and empties the set. What they find goes `into` a list. */
  add(line: Line, rules: Int32Array, into: Candidate[]): void {
    const { numbers, counts } = this;
    const number = this.lines.push(line) - 1;
    this.destinations.push(into);
    for (let at = 0; at < rules.length; at++) {
      for (let bits = rules[at] as number; bits; bits &= bits - 1) {
        const rule = at * RULES_PER_NUMBER + lowestBit(bits);
        numbers[rule * MOST_WAITING + (counts[rule] as number)++] = number;
      }
      rules[at] = 0;
    }
    if (number + 1 === MOST_WAITING) this.run();
  }

  run(): void {
    const { lines, destinations } = this;
    const counts = this.counts.slice();
    this.lines = [];
    this.destinations = [];
    this.counts.fill(0);
    const found: Found = new Array(lines.length);
    this.rules.forEach((rule, index) => {
      const from = index * MOST_WAITING;
      apply(rule, this.numbers.subarray(from, from + (counts[index] as number)), lines, found);
    });
    found.forEach((candidates, number) => {
      const into = destinations[number] as Candidate[];
      for (let at = 0; at < candidates.length; at++) into.push(candidates[at] as Candidate);
    });
  }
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
