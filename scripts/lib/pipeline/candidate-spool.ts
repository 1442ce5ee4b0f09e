import type { Candidate } from '../detect/rule.ts';
import { Spool, type Ticket } from './spool.ts';

const CANDIDATES_IN_MEMORY = 35_000;

/** A spool for the candidates of a batch's documents. Triage knows some flags by their identity, which a copy would lose. */
export class CandidateSpool {
  private readonly spool: Spool;
  private readonly flags: Candidate['flags'][] = [];
  private readonly numbers = new Map<Candidate['flags'], number>();

  constructor(budget: number = CANDIDATES_IN_MEMORY) {
    this.spool = new Spool(budget);
  }

  /** The candidates are the spool's from then on. */
  put<T extends Candidate>(lists: T[][]): Ticket<T[][]> {
    const count = lists.reduce((sum, list) => sum + list.length, 0);
    if (this.spool.hasRoomFor(count)) return this.spool.put(lists, count);
    const all = lists.flat();
    const numbers = all.map((candidate) => this.numberOf(candidate.flags));
    for (const candidate of all) candidate.flags = undefined;
    return this.withFlags(this.spool.put({ lists, numbers }, count));
  }

  close(): void {
    this.spool.close();
  }

  private numberOf(flags: Candidate['flags']): number {
    if (!this.numbers.has(flags)) this.numbers.set(flags, this.flags.push(flags) - 1);
    return this.numbers.get(flags) as number;
  }

  private withFlags<T extends Candidate>(ticket: Ticket<{ lists: T[][]; numbers: number[] }>): Ticket<T[][]> {
    return () => {
      const { lists, numbers } = ticket();
      let at = 0;
      for (const list of lists) for (const candidate of list) candidate.flags = this.flags[numbers[at++] as number];
      return lists;
    };
  }
}
