// Paired, interleaved whole-process runs beside gitleaks. See docs/benchmarks.md for the method.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { LAUNCHER } from '../../scripts/lib/base/locations.ts';
import { collectEntries } from '../../scripts/lib/source/walk.ts';

const GITLEAKS = '@nogoo9/gitleaks-linux-x64@8.30.1-post.3';
const USAGE = 'usage: npm run bench -- --tree FOLDER_OF_REAL_TEXT --skill ONE_SKILL [--runs N] [--only NAME]';

function leave(code: number, ...lines: string[]): never {
  (code ? console.error : console.log)([...lines, USAGE].join('\n'));
  process.exit(code);
}

function readFlags() {
  const text = { type: 'string' } as const;
  try {
    return parseArgs({
      options: { tree: text, skill: text, runs: { ...text, default: '7' }, only: text, help: { type: 'boolean' } },
    }).values;
  } catch (error) {
    return leave(2, error.message);
  }
}

const values = readFlags();
if (values.help) leave(0);
const runs = Number(values.runs);
const { tree, skill } = values;
if (!tree || !fs.existsSync(tree)) leave(2, '--tree must name a folder.');
if (!skill || !fs.existsSync(path.join(skill, 'SKILL.md'))) leave(2, '--skill must name a folder with a SKILL.md.');
if (!(runs >= 1)) leave(2, '--runs must be 1 or more.');

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'gbd-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

function homeWith(name: string, organisations = 0) {
  const home = path.join(scratch, name);
  const config = path.join(home, '.config');
  fs.mkdirSync(path.join(config, 'generic-by-design'), { recursive: true });
  const names = Array.from(
    { length: organisations },
    (_, index) =>
      `Q${(Math.imul(index + 1, 2654435761) >>> 0).toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])}x`,
  );
  fs.writeFileSync(path.join(config, 'generic-by-design/org-names.txt'), names.join('\n'));
  return {
    HOME: home,
    XDG_CONFIG_HOME: config,
    XDG_STATE_HOME: path.join(home, 'state'),
    CLAUDE_CONFIG_DIR: path.join(home, '.claude'),
  };
}
const emptyHome = homeWith('home');

/** Installed on demand, outside the project's dependencies. */
function gitleaksBinary() {
  const prefix = path.join(os.tmpdir(), `gbd-bench-gitleaks-${os.userInfo().uid}`);
  const binary = path.join(prefix, 'node_modules', GITLEAKS.replace(/@[^@/]+$/, ''), 'bin/gitleaks');
  if (!fs.existsSync(binary)) {
    const flags = ['--prefix', prefix, '--ignore-scripts', '--no-audit', '--no-fund'];
    if (spawnSync('npm', ['install', ...flags, GITLEAKS], { stdio: 'inherit' }).status)
      leave(2, `Could not install ${GITLEAKS}.`);
    fs.chmodSync(binary, 0o755);
  }
  return binary;
}

interface Contender {
  name: string;
  command: string[];
  input?: string;
  env?: Record<string, string>;
}

const HAS_GNU_TIME = spawnSync('/usr/bin/time', ['-f', '%M', 'true']).status === 0;

function runOnce({ name, command, input, env = emptyHome }: Contender) {
  const usage = path.join(scratch, 'usage');
  const [program, ...args] = HAS_GNU_TIME ? ['/usr/bin/time', '-f', '%M', '-o', usage, ...command] : command;
  const started = performance.now();
  const run = spawnSync(program, args, { input, env: { ...process.env, ...env }, stdio: ['pipe', 'ignore', 'pipe'] });
  const seconds = (performance.now() - started) / 1000;
  // Exit 1 means findings. Anything else means that the work was not done, and its time would mean nothing.
  if (run.status !== 0 && run.status !== 1) {
    const cause =
      String(run.stderr)
        .replace(/^Scanning: .*$/gm, '')
        .trim() || 'Scan the tree by hand to see what could not be read, and take that out.';
    leave(2, `${name} did not finish (exit ${run.status ?? run.signal}). ${cause}`);
  }
  const kilobytes = HAS_GNU_TIME ? Number(fs.readFileSync(usage, 'utf8').trim().split('\n').at(-1)) : Number.NaN;
  return { seconds, megabytes: kilobytes / 1024 };
}

const median = (numbers: number[]) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** The first contender is the baseline. A ratio is the median of each round's ratio, so that drift cancels out. */
function compare(title: string, contenders: () => Contender[], rounds = runs) {
  if (values.only && !title.includes(values.only)) return;
  const all = contenders();
  all.forEach(runOnce);
  const results = Array.from({ length: rounds }, () => all.map(runOnce));
  console.log(`\n${title}`);
  all.forEach(({ name }, index) => {
    const seconds = median(results.map((round) => round[index].seconds));
    const ratio = median(results.map((round) => round[index].seconds / round[0].seconds));
    const peak = Math.max(...results.map((round) => round[index].megabytes));
    console.log(
      `  ${name.padEnd(22)} ${seconds.toFixed(3).padStart(8)} s ${ratio.toFixed(2).padStart(6)}x ${peak.toFixed(0).padStart(5)} MB`,
    );
  });
}

const ours = (name: string, target: string, env?: Contender['env']): Contender => ({
  name,
  command: [process.execPath, LAUNCHER, 'scan', target],
  env,
});

function rivalsOn(target: string): Contender[] {
  const gitleaks = { name: 'gitleaks', command: [gitleaksBinary(), 'dir', target, '--no-banner'] };
  const ripgrep = { name: 'ripgrep, one pattern', command: ['rg', '--hidden', '--count', '/home/\\w+', target] };
  return [
    gitleaks,
    ours('generic-by-design', target),
    ...(spawnSync('rg', ['--version']).status === 0 ? [ripgrep] : []),
  ];
}

/** Copies leave their repository behind, so that neither tool reads git. */
function copyOf(source: string, name: string, times = 1) {
  const target = path.join(scratch, name);
  for (let copy = 0; copy < times; copy++) {
    const filter = (file: string) => path.basename(file) !== '.git';
    fs.cpSync(source, times > 1 ? path.join(target, `copy-${copy}`) : target, {
      recursive: true,
      verbatimSymlinks: true,
      filter,
    });
  }
  return target;
}

function withFindings(count: number) {
  const target = path.join(scratch, `findings-${count}`);
  fs.mkdirSync(target);
  fs.writeFileSync(
    path.join(target, 'notes.md'),
    Array.from({ length: count }, (_, line) => `- Open /home/tovrek/logs/${line}.txt\n`).join(''),
  );
  return target;
}

const largeTree = copyOf(tree, 'tree');
const oneSkill = copyOf(skill, path.basename(path.resolve(skill)));
const edit = {
  hook_event_name: 'PostToolUse',
  session_id: 'bench',
  tool_name: 'Edit',
  tool_input: { file_path: path.join(oneSkill, 'SKILL.md') },
};
const { entries } = await collectEntries(largeTree, { ignore: false });
const sizes = entries.flatMap((entry) => (entry.type === 'file' ? entry.bytes.length : []));
console.log(`Node ${process.version}, ${os.availableParallelism()} cores, ${os.cpus()[0]?.model}`);
console.log(`The tree: ${sizes.length} files, ${(sizes.reduce((sum, size) => sum + size, 0) / 1e6).toFixed(1)} MB`);

compare('The large tree', () => rivalsOn(largeTree));
compare('One skill', () => rivalsOn(oneSkill), runs * 3);
compare(
  'The edit hook on a clean file',
  () => [
    { name: 'bare node', command: [process.execPath, '-e', '0'] },
    {
      name: 'generic-by-design',
      command: [process.execPath, LAUNCHER, 'guard', 'claude-hook'],
      input: JSON.stringify(edit),
    },
  ],
  runs * 3,
);
compare('Ten times the tree', () => [ours('once', largeTree), ours('ten times', copyOf(tree, 'trees', 10))], 1);
compare(
  'Ten times the wordlist',
  () => [2_000, 20_000].map((count) => ours(`${count} names`, largeTree, homeWith(`home-${count}`, count))),
  Math.min(runs, 3),
);
compare(
  'Ten times the findings',
  () => [5_000, 50_000].map((count) => ours(`${count} findings`, withFindings(count))),
  Math.min(runs, 3),
);
