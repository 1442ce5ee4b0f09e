#!/usr/bin/env node
// The launcher. It is plain JavaScript because it must start in a fresh copy, where nothing is installed or built.
// It runs before every hook, so all that a usual start needs is here, and the rest in setup.mjs.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
// Required, not imported: importing `node:fs` also loads its stream classes.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');

const ROOT = require('node:url').fileURLToPath(new URL('..', import.meta.url));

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
  // A hook is over before the optimised kernel would be ready.
  '--wasm-tiering-budget=30000000',
];
/** Optimise only the hottest functions: a fifth of a large scan. Node 20 has other names for that. */
const LATE_OPTIMISING = [
  '--invocation-count-for-maglev=6000 --invocation-count-for-maglev-osr=2000',
  '--invocation-count-for-turbofan=60000 --invocation-count-for-osr=6000',
  '--max-maglev-inlined-bytecode-size-cumulative=200',
];
const ON_20 = [
  '--interrupt-budget=1000000',
  // Growing the young generation in one step spares a hook half of its collections. Later versions let it grow too far.
  '--semi-space-growth-factor=16',
];
/** A version that was not tried may lack a flag, and would complain on stderr. */
const TUNED_VERSIONS = [20, 22, 24, 26];

/** @typedef {{ main(args: string[]): Promise<void>, warmUp(): Promise<void> }} Program */

/** @param {string} file @returns {string} */
function sizeAndTime(file) {
  const { size, ctimeMs } = fs.statSync(ROOT + file);
  return `${size}:${ctimeMs}`;
}

/** The bundle that matches the sources, built first if there is none. @returns {Promise<string>} */
async function currentBundle() {
  try {
    const stamp = JSON.parse(fs.readFileSync(`${ROOT}dist/stamp.json`, 'utf8'));
    const needed = [path.join(ROOT, stamp.bundle), path.resolve(ROOT, stamp.dependency)];
    // A new source matters only once an old one imports it, and has thereby changed.
    const isUnchanged = stamp.sources.map(sizeAndTime).join() === stamp.times;
    if (isUnchanged && needed.every((file) => fs.existsSync(file))) return path.join(ROOT, stamp.bundle);
  } catch {
    // With no stamp, a damaged one or a source gone, set-up decides.
  }
  return (await import('./setup.mjs')).setUp(sizeAndTime);
}

/** Loads the bundle with V8's compiled code from an earlier start, which saves a third of a hook's time. @param {string} bundle @returns {Promise<Program>} */
async function load(bundle) {
  const compiled = `${bundle}.${process.version}-${process.arch}.cache`;
  const cachedData = fs.existsSync(compiled) ? fs.readFileSync(compiled) : undefined;
  const script = new vm.Script(fs.readFileSync(bundle, 'latin1'), { filename: bundle, cachedData });
  /** @type {Program} */
  const program = script.runInThisContext()(require, import.meta.url);
  if (!cachedData) await (await import('./setup.mjs')).saveCompiled(compiled, script, program.warmUp);
  return program;
}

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
  if (TUNED_VERSIONS.includes(major) && process.argv[2] !== '--serve-parent') tuneEngine(major);
  await (await load(await currentBundle())).main(process.argv.slice(2));
} catch (error) {
  process.stderr.write(`generic-by-design: ${error instanceof Error ? error.message : error}\n`);
  process.exitCode = 2;
}
