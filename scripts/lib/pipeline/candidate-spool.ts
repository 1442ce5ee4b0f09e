import { deserialize, serialize } from 'node:v8';
import type { Candidate } from '../detect/rule.ts';
import { Spool } from './spool.ts';

const CANDIDATES_IN_MEMORY = 50_000;

export const countOf = (lists: readonly Candidate[][]): number => lists.reduce((sum, list) => sum + list.length, 0);

/** A spool for the candidates of a batch's documents. Triage knows some flags by their identity, which a copy would lose. */
export function candidateSpool<T extends Candidate>(budget: number = CANDIDATES_IN_MEMORY): Spool<T[][]> {
  const known: Candidate['flags'][] = [];
  const numbers = new Map<Candidate['flags'], number>();
  const numberOf = ({ flags }: Candidate): number => {
    if (!numbers.has(flags)) numbers.set(flags, known.push(flags) - 1);
    return numbers.get(flags) as number;
  };
  const setFlags = (all: readonly T[], order: readonly number[]): void => {
    for (const [at, candidate] of all.entries()) candidate.flags = known[order[at] as number];
  };
  return new Spool(budget, {
    pack(lists) {
      const all = lists.flat();
      const order = all.map(numberOf);
      for (const candidate of all) candidate.flags = undefined;
      const bytes = serialize({ lists, order });
      // They stay in memory if the file cannot take them.
      setFlags(all, order);
      return bytes;
    },
    unpack(bytes) {
      const { lists, order } = deserialize(bytes) as { lists: T[][]; order: number[] };
      setFlags(lists.flat(), order);
      return lists;
    },
  });
}
