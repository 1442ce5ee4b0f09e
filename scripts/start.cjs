// Runs the bundle that matches the sources. A scan's second thread starts here: as CommonJS, that takes half as long.
const fs = require('node:fs');
const path = require('node:path');
const v8 = require('node:v8');
const vm = require('node:vm');

const ROOT = path.join(__dirname, '..', path.sep);
const IS_SECOND_THREAD = require.main === module;

/** @typedef {import('./lib/cli/warm-up.ts').Role} Role */
/** @typedef {{ main(args: string[]): Promise<void>, warmUp(role: Role): Promise<void> }} Program */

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

/**
 * Loads the bundle with V8's compiled code from an earlier start, which saves a third of a hook's time.
 * @param {string} bundle @param {Role} role @returns {Promise<Program>}
 */
async function load(bundle, role) {
  // V8 takes only code that was saved under the same flags, which the tag stands for.
  const compiled = `${bundle}.${role}.${process.version}-${v8.cachedDataVersionTag().toString(16)}.cache`;
  const cachedData = fs.existsSync(compiled) ? fs.readFileSync(compiled) : undefined;
  const script = new vm.Script(fs.readFileSync(bundle, 'latin1'), { filename: bundle, cachedData });
  /** @type {Program} */
  const program = script.runInThisContext()(require, require('node:url').pathToFileURL(__filename).href);
  if (!cachedData) await (await import('./setup.mjs')).saveCompiled(compiled, script, () => program.warmUp(role));
  return program;
}

/** @param {string[]} args @returns {Promise<void>} */
async function start(args) {
  // The second thread runs under other flags, and the hook is quicker with only its own code to load.
  const role = IS_SECOND_THREAD ? 'thread' : args[1] === 'claude-hook' ? 'hook' : 'command';
  await (await load(await currentBundle(), role)).main(args);
}

module.exports = { start };
if (IS_SECOND_THREAD) start(process.argv.slice(2));
