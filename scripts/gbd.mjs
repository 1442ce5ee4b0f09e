#!/usr/bin/env node
// The launcher. It is plain JavaScript because it must start in a fresh copy, where nothing is installed or built.
// It runs before every hook, so all that a usual start needs is here and in start.cjs, and the rest in setup.mjs.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const { start } = require('./start.cjs');

/**
 * V8's defaults suit a server, not a scan. Code may have run already, so only thresholds are moved: a switch such as
 * --no-regexp-tier-up would then crash V8.
 */
const SHORT_RUN_FLAGS = [
  // Compile each pattern once.
  '--regexp-tier-up-ticks=0',
  // Nobody minds a pause, and marking in steps costs a twelfth of a hook.
  '--incremental-marking-hard-trigger=100',
  // Most scans end before a full collection would repay its time. lib/base/heap.ts lowers this for the others.
  '--heap-growing-percent=70',
  // The second thread would collect six times while its heap is small, and so drop the code of the later passes.
  '--initial-old-space-size=56 --bytecode-old-age=30',
  '--max-inlined-bytecode-size-cumulative=200',
  // V8 has many kinds of string, and one line of a rule meets more than the four that it expects.
  '--max-valid-polymorphic-map-count=12',
  // A hook is over before the optimised kernel would be ready.
  '--wasm-tiering-budget=30000000',
];
/** Optimise only the hottest functions: a fifth of a large scan. Node 20 has other names for that. */
const LATE_OPTIMISING = [
  '--invocation-count-for-maglev=6000 --invocation-count-for-maglev-osr=2000',
  '--invocation-count-for-turbofan=60000 --invocation-count-for-osr=6000',
  '--max-maglev-inlined-bytecode-size-cumulative=200',
];
const IS_HOOK = process.argv[3] === 'claude-hook';
const ON_20 = [
  '--interrupt-budget=1000000',
  // Growing the young generation in one step spares a hook half of its collections. Any other command may become large,
  // and later versions let it grow too far.
  `--semi-space-growth-factor=${IS_HOOK ? 16 : 4}`,
];
/** A version that was not tried may lack a flag, and would complain on stderr. */
const TUNED_VERSIONS = [20, 22, 24, 26];

/** @param {number} major */
function tuneEngine(major) {
  // Node's own modules come compiled for the default flags. Afterwards they would take three times as long to load.
  for (const name of ['child_process', 'crypto', 'os']) require(`node:${name}`);
  const flags = [...SHORT_RUN_FLAGS, ...(major === 20 ? ON_20 : LATE_OPTIMISING)];
  require('node:v8').setFlagsFromString(flags.join(' '));
}

try {
  const major = Number.parseInt(process.versions.node, 10);
  if (major < 20) throw new Error(`needs Node 20 or later, not ${process.version}.`);
  // The flags hold for the whole process, so a second thread finds them set.
  if (TUNED_VERSIONS.includes(major)) tuneEngine(major);
  await start(process.argv.slice(2));
  // Once nothing is left to do or to write, there is no need to take the heap apart.
  process.once('beforeExit', () => process.exit());
} catch (error) {
  process.stderr.write(`generic-by-design: ${error instanceof Error ? error.message : error}\n`);
  process.exitCode = 2;
}
