// The launcher tunes V8 for a small scan. A large one needs other settings, and its memory matters more.
import v8 from 'node:v8';
import { once } from './text.ts';

/** A later one may lack a flag, and would complain on stderr. */
const LAST_TRIED_NODE = 26;

function setFlags(...flags: string[]): void {
  if (Number.parseInt(process.versions.node, 10) <= LAST_TRIED_NODE) v8.setFlagsFromString(flags.join(' '));
}

/** Call it before the second thread starts, whose saved code fits only the flags that it was saved under. */
export const tuneForTwoThreads: () => void = once(() =>
  setFlags(
    '--semi-space-growth-factor=2 --min-semi-space-size=4',
    // With both cores busy, a collection would only wait for its own helpers.
    '--no-parallel-scavenge',
    // A hundredth less work each.
    '--wasm-tiering-budget=1000000 --no-allocation-site-pretenuring',
  ),
);

/** Larger young generations make a scan no quicker. Call it once the second thread runs, whose start would undo it. */
export const capYoungGenerations: () => void = once(() => setFlags('--semi-space-growth-factor=1'));

export const keepHeapTight: () => void = once(() => setFlags('--heap-growing-percent=10'));
