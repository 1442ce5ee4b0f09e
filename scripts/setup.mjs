// Installs the dependencies and bundles the TypeScript, when either is missing or out of date.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
// Required, not imported: importing `node:fs` loads its stream classes, which every start would pay for.
const fs = require('node:fs');
const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const DIST = path.join(ROOT, 'dist');
const STAMP = path.join(DIST, 'stamp.json');
const LOCK = path.join(ROOT, '.setup.lock');

/** @typedef {{ times: string, content: string }} Stamp */

/** @returns {Promise<string>} the URL of a bundle that matches the sources */
export async function ensureBundle() {
  if (Number.parseInt(process.versions.node, 10) < 20) {
    throw new Error(`needs Node 20 or later, and this is ${process.version}.`);
  }
  const sources = listSources();
  const times = sources.map(sizeAndTime).join();
  let stamp = readStamp();
  if (!stamp || stamp.times !== times || !isBuilt(stamp) || !isInstalled('tsx')) stamp = await refresh(sources, times);
  return pathToFileURL(entryOf(stamp)).href;
}

/** @param {string[]} sources @param {string} times @returns {Promise<Stamp>} */
async function refresh(sources, times) {
  const stamp = { times, content: digest(sources) };
  const isCurrent = () => isBuilt(stamp) && isInstalled('tsx');
  // A copy or an unpacked package has new file times, but the bundle that came with it is still right.
  if (!isCurrent()) {
    await withLock(async () => {
      if (isCurrent()) return;
      if (needsInstall()) install();
      await bundle(stamp);
    });
  }
  try {
    fs.writeFileSync(`${STAMP}.${process.pid}`, JSON.stringify(stamp));
    fs.renameSync(`${STAMP}.${process.pid}`, STAMP);
  } catch {
    // In a read-only folder the next start compares contents again, which is only slower.
  }
  return stamp;
}

/** @returns {string[]} */
function listSources() {
  const found = ['package.json', 'scripts/setup.mjs'];
  /** @param {string} folder */
  const visit = (folder) => {
    for (const entry of fs.readdirSync(path.join(ROOT, folder), { withFileTypes: true })) {
      if (entry.isDirectory()) visit(`${folder}/${entry.name}`);
      else found.push(`${folder}/${entry.name}`);
    }
  };
  visit('scripts/lib');
  return found.sort();
}

/** @param {string} file @returns {string} */
function sizeAndTime(file) {
  const { size, ctimeMs } = fs.statSync(ROOT + file);
  return `${size}:${ctimeMs}`;
}

/** @param {string[]} files @returns {string} */
function digest(files) {
  const hash = require('node:crypto').createHash('sha256');
  for (const file of files) hash.update(`${file}\0`).update(fs.readFileSync(ROOT + file));
  return hash.digest('hex').slice(0, 12);
}

/** @returns {Stamp | undefined} */
function readStamp() {
  try {
    return JSON.parse(fs.readFileSync(STAMP, 'utf8'));
  } catch {
    return undefined;
  }
}

/** @param {Stamp} stamp @returns {string} */
const entryOf = (stamp) => path.join(DIST, stamp.content, 'main.js');
/** @param {Stamp} stamp @returns {boolean} */
const isBuilt = (stamp) => fs.existsSync(entryOf(stamp));

/** @param {string} name @returns {string | undefined} */
function manifestOf(name) {
  const candidates = (require.resolve.paths(name) ?? []).map((folder) => path.join(folder, name, 'package.json'));
  return candidates.find((file) => fs.existsSync(file));
}

/** @param {string} name @returns {boolean} */
const isInstalled = (name) => manifestOf(name) !== undefined;

/** @param {string} file @returns {any} */
const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));

/** @returns {boolean} whether a dependency is missing, or is not the locked version */
function needsInstall() {
  const lockfile = path.join(ROOT, 'package-lock.json');
  const locked = fs.existsSync(lockfile) ? readJson(lockfile).packages : {};
  return Object.keys(readJson(path.join(ROOT, 'package.json')).dependencies).some((name) => {
    const manifest = manifestOf(name);
    const wanted = locked[`node_modules/${name}`]?.version;
    return !manifest || (wanted !== undefined && readJson(manifest).version !== wanted);
  });
}

function install() {
  process.stderr.write('generic-by-design: first use, installing dependencies...\n');
  const verb = fs.existsSync(path.join(ROOT, 'package-lock.json')) ? 'ci' : 'install';
  const flags = ['--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--global=false', '--dry-run=false'];
  const run = require('node:child_process').spawnSync('npm', [verb, ...flags, '--loglevel=error'], {
    cwd: ROOT,
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
    shell: process.platform === 'win32',
  });
  if (run.status !== 0) {
    const cause = run.error?.message ?? run.stderr.trim().split('\n').slice(0, 6).join('\n');
    throw new Error(`could not install its dependencies. Run "npm ${verb} --omit=dev" in ${ROOT}\n${cause}`);
  }
}

/** Builds beside the final folder and renames, so that a start never meets half a bundle. @param {Stamp} stamp */
async function bundle(stamp) {
  const building = path.join(DIST, 'building');
  fs.rmSync(DIST, { recursive: true, force: true });
  await require('esbuild').build({
    absWorkingDir: ROOT,
    entryPoints: ['scripts/lib/cli/main.ts'],
    outdir: building,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    mainFields: ['module', 'main'],
    target: 'node20',
    logLevel: 'silent',
    banner: {
      js: "import { createRequire as $require } from 'node:module'; const require = $require(import.meta.url);",
    },
  });
  fs.renameSync(building, path.dirname(entryOf(stamp)));
}

/** Hooks can start several copies at once; one sets up and the others wait. @param {() => Promise<void>} work */
async function withLock(work) {
  while (!tryLock()) await new Promise((resolve) => setTimeout(resolve, 100));
  try {
    await work();
  } finally {
    fs.rmSync(LOCK, { force: true });
  }
}

/** @returns {boolean} */
function tryLock() {
  try {
    fs.writeFileSync(LOCK, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    const { code } = /** @type {NodeJS.ErrnoException} */ (error);
    if (code !== 'EEXIST') throw new Error(`cannot set itself up in ${ROOT} (${code}). Copy it to a writable folder.`);
    if (isLockAbandoned()) fs.rmSync(LOCK, { force: true });
    return false;
  }
}

/** @returns {boolean} */
function isLockAbandoned() {
  try {
    const age = Date.now() - fs.statSync(LOCK).mtimeMs;
    const holder = Number(fs.readFileSync(LOCK, 'utf8'));
    if (!holder) return age > 5_000;
    process.kill(holder, 0);
    return age > 600_000;
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === 'ESRCH';
  }
}
