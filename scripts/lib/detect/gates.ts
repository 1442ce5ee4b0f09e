// Which rules a line's marks call for, and which they allow.
import { RULES_PER_NUMBER } from './cue-table.ts';
import { maskOf } from './marks.ts';
import type { Cues } from './rule.ts';

/** Every line has this mark, so a rule that needs no other needs this one. */
const ANY_LINE = 1 << 29;

interface Gate {
  marks: number;
  wordsNeed: number;
  needs: number;
}

export class Gates {
  private readonly gates: readonly Gate[];
  private readonly width: number;
  /** By a line's marks, of which a tree has some thousand mixtures: the set of rules called for, then of those allowed. */
  private readonly sets = new Map<number, Int32Array>();
  private readonly unmarked: Int32Array;

  /** `width` is how many numbers a set of rules takes. */
  constructor(cuesOfRules: readonly Cues[], width: number) {
    this.gates = cuesOfRules.map(({ marks, wordsNeed, needs }) => ({
      marks: maskOf(marks),
      wordsNeed: maskOf(wordsNeed) || ANY_LINE,
      needs: maskOf(needs) || ANY_LINE,
    }));
    this.width = width;
    this.unmarked = this.setsFor(0);
  }

  /** Turns the rules that a line's words cue into those that are to see it, and says whether there is any. */
  choose(cued: Int32Array, marks: number): boolean {
    const { width } = this;
    const sets = marks === 0 ? this.unmarked : (this.sets.get(marks) ?? this.setsFor(marks));
    let any = 0;
    for (let at = 0; at < width; at++) {
      const chosen = (sets[at] as number) | ((cued[at] as number) & (sets[width + at] as number));
      cued[at] = chosen;
      any |= chosen;
    }
    return any !== 0;
  }

  private setsFor(marks: number): Int32Array {
    const sets = new Int32Array(2 * this.width);
    const held = marks | ANY_LINE;
    for (let rule = 0; rule < this.gates.length; rule++) {
      const gate = this.gates[rule] as Gate;
      if (!(held & gate.needs && held & (gate.marks | gate.wordsNeed))) continue;
      const at = Math.floor(rule / RULES_PER_NUMBER) + (held & gate.marks ? 0 : this.width);
      sets[at] = (sets[at] as number) | (1 << (rule % RULES_PER_NUMBER));
    }
    this.sets.set(marks, sets);
    return sets;
  }
}
