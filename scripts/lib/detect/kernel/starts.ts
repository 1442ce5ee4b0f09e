// Where the words start that some rules ask about, so that those rules need not read the whole line again.
import { Most, Numbers } from './layout.ts';
import { setNumber } from './memory.ts';

/** It goes on counting where there is no more room. */
let count: i32 = 0;
let latest: i32 = 0;

export function forgetStarts(): void {
  count = 0;
  latest = 0;
}

export function countOfStarts(): i32 {
  return count;
}

/** A word may be noted again for its parts, or as one of a pair. */
export function addStart(at: i32): void {
  if (at <= latest) return;
  latest = at;
  if (count < Most.Starts) setNumber(Numbers.Starts + count, at);
  count++;
}

/** A line that no rule sees leaves none behind. */
export function keepStarts(first: i32): void {
  count = first;
}
