// Gives a rule many lines in a row. All the rules' code together is too large for the processor's caches, so turning to
// the next rule at every line takes a third longer.
import { lowestBit, RULES_PER_NUMBER } from './cue-table.ts';
import { type Candidate, candidateOf, type Line, type Rule } from './rule.ts';

const MOST_WAITING = 5000;

interface Waiting {
  line: Line;
  found: Candidate[] | undefined;
  into: Candidate[];
}

export class LineQueue {
  private readonly rules: readonly Rule[];
  private readonly byRule: Waiting[][];
  private readonly all: Waiting[] = [];

  constructor(rules: readonly Rule[]) {
    this.rules = rules;
    this.byRule = rules.map(() => []);
  }

  /** Queues a line for a set of rules, and empties the set. What they find goes `into` a list. */
  add(line: Line, rules: Int32Array, into: Candidate[]): void {
    const waiting: Waiting = { line, found: undefined, into };
    for (let at = 0; at < rules.length; at++) {
      for (let bits = rules[at] as number; bits; bits &= bits - 1)
        (this.byRule[at * RULES_PER_NUMBER + lowestBit(bits)] as Waiting[]).push(waiting);
      rules[at] = 0;
    }
    if (this.all.push(waiting) >= MOST_WAITING) this.run();
  }

  run(): void {
    const all = this.all.splice(0);
    const byRule = this.byRule.map((lines) => lines.splice(0));
    for (const [index, rule] of this.rules.entries()) apply(rule, byRule[index] as Waiting[]);
    deliver(all);
  }
}

function apply({ id, category, find, cues: { sign } }: Rule, lines: readonly Waiting[]): void {
  for (let at = 0; at < lines.length; at++) {
    const waiting = lines[at] as Waiting;
    const { line } = waiting;
    if (sign && !sign.test(line.text)) continue;
    for (const match of find(line)) {
      const start = line.start + match.start;
      const end = line.start + match.end;
      const value = match.value ?? line.document.text.slice(start, end);
      waiting.found ??= [];
      waiting.found.push(candidateOf(match, { start, end, value, rule: id, category: match.category ?? category }));
    }
  }
}

function deliver(lines: readonly Waiting[]): void {
  for (let at = 0; at < lines.length; at++) {
    const { found, into } = lines[at] as Waiting;
    if (found) for (const candidate of found) into.push(candidate);
  }
}
