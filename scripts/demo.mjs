// Runs the main job on a temporary copy of the bundled example. Plain JavaScript, since nothing may be installed yet.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const LAUNCHER = fileURLToPath(new URL('gbd.mjs', import.meta.url));
const EXAMPLE = fileURLToPath(new URL('../assets/examples/release-notes', import.meta.url));
const COPY = path.basename(EXAMPLE);

const STEPS = [
  { title: 'Find the leaks', args: ['scan', COPY], exitCode: 1 },
  {
    title: "Mask them, and run the project's own test",
    args: ['replace', COPY, '--apply', '--check', 'node --test'],
    exitCode: 0,
  },
  { title: 'Scan again', args: ['scan', COPY, '--strict'], exitCode: 0 },
];

/** @param {string} text @returns {void} */
const heading = (text) => console.log(`\n== ${text}\n`);

/** @param {string} scratch @returns {void} */
function runDemo(scratch) {
  fs.cpSync(EXAMPLE, path.join(scratch, COPY), { recursive: true });
  // The user's own wordlists have no say, and their state folder gains nothing.
  const env = {
    ...process.env,
    XDG_CONFIG_HOME: path.join(scratch, 'config'),
    XDG_STATE_HOME: path.join(scratch, 'state'),
  };
  for (const { title, args, exitCode } of STEPS) {
    heading(`${title}: gbd ${args.map((word) => (word.includes(' ') ? `"${word}"` : word)).join(' ')}`);
    const { status } = spawnSync(process.execPath, [LAUNCHER, ...args], { cwd: scratch, env, stdio: 'inherit' });
    if (status !== exitCode) throw new Error(`gbd ${args[0]} exited with ${status}, and ${exitCode} was expected.`);
  }
  heading('The cleaned README.md');
  console.log(fs.readFileSync(path.join(scratch, COPY, 'README.md'), 'utf8'));
  console.log('That was a temporary copy, which is now removed. The example is in assets/examples/release-notes.');
}

let scratch;
try {
  scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'gbd-demo-'));
  runDemo(scratch);
} catch (error) {
  console.error(`The demo stopped: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 2;
} finally {
  if (scratch) fs.rmSync(scratch, { recursive: true, force: true });
}
