import fs from 'node:fs';
import path from 'node:path';
import { type Command, Option } from 'commander';
import { EXIT, UserError } from '../base/errors.ts';
import { isInside, toPosix } from '../base/locations.ts';
import { writeFileAtomic } from '../base/write.ts';
import { exitCodeOf } from '../pipeline/gate.ts';
import { type ScanOptions, scan } from '../pipeline/scan.ts';
import {
  buildReport,
  FORMATS,
  type Format,
  isOwnReport,
  longJson,
  type RenderOptions,
  type Report,
  renderReport,
} from '../report/format.ts';
import { printable, useColour, withProgress } from '../report/terminal.ts';
import { outcomeOf } from '../report/wording.ts';
import type { Source } from '../source/document.ts';
import { pastedSource, pathSource } from '../source/sources.ts';
import { realTarget, type WalkOptions } from '../source/walk.ts';
import type { ScanResult } from '../triage/finding.ts';
import { isCleanCopy, noteTerms } from '../triage/remembered.ts';
import { addExamples, exitWith, printPieces, readStdin, repeatable, warn } from './shared.ts';

const SCOPES = ['staged', 'changed', 'history'] as const;
type Scope = (typeof SCOPES)[number];

interface Flags extends Partial<Record<Scope | 'all' | 'strict' | 'names', boolean>> {
  format: Format;
  output?: string;
  term?: string[];
  ignore: boolean;
}

export function define(command: Command): void {
  command
    .argument('[paths...]', 'files or folders, or - for standard input (default: the current folder)')
    .addOption(new Option('--format <format>', 'the kind of report').choices(FORMATS).default('text'))
    .option('--output <file>', 'write the report to a file')
    .option('--all', 'also show what was kept and why, and cut no list short')
    .option('--strict', 'exit 1 for an open review too')
    .option('--term <text>', 'a name to mask in every case style; repeatable', repeatable)
    .option('--no-ignore', 'also read git-ignored files and installed packages')
    .addOption(new Option('--staged', 'only staged files, as the index holds them').conflicts(['changed', 'history']))
    .addOption(new Option('--changed', 'only files that differ from HEAD, untracked ones too').conflicts('history'))
    .option('--history', 'every commit: messages, authors, and each version of each file')
    .option('--names', 'rank the names that no finding explains, and the files most worth reading')
    .addHelpText('after', '\nExit code: 0 nothing to mask, 1 something to mask, 2 wrong usage or could not finish.')
    .action(run);
  addExamples(command, 'scan my-skill', 'scan . --term Acme --format html --output ../report.html');
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const targets = paths.length > 0 ? paths : ['.'];
  const scope = SCOPES.find((name) => flags[name]);
  checkUsage(targets, scope, flags);
  const output = flags.output === '-' ? undefined : flags.output;
  const innerOutput = output === undefined ? undefined : checkOutput(output, targets);

  // An earlier report would otherwise come back as findings of its own.
  const exclude: WalkOptions['exclude'] = (file) =>
    innerOutput && source.root && file === toPosix(path.relative(source.root, innerOutput))
      ? 'an earlier report, which this one replaces'
      : undefined;
  const source: Source = await sourceOf(targets, scope, { ignore: flags.ignore, exclude: scope ? undefined : exclude });

  const { all, strict, term: terms } = flags;
  const colour = output === undefined && useColour(process.stdout);
  const { result, report, pieces } = await withProgress((onProgress) =>
    reportOn(source, flags, { target: targets, colour, all, strict, scope, terms }, { terms, onProgress }),
  );
  const exitCode = exitCodeOf(result, { strict });
  if (terms && result.root !== null) noteTerms(result.root, terms);

  if (output !== undefined) writeFileAtomic(output, [...pieces].join(''));
  else await printPieces(pieces);
  const goesUnseen = flags.format !== 'text' && (exitCode === EXIT.failed || result.files.length === 0);
  if (output !== undefined || goesUnseen) warn(outcomeOf(report));
  if (output !== undefined) warn(`Wrote ${printable(output)}.`);
  if (innerOutput) warn('It quotes what was found and lies among the scanned files: do not publish it with them.');
  exitWith(exitCode);
}

/** Scans in the way that holds no more findings than the format shows at once. */
async function reportOn(
  source: Source,
  { format, names: ranksNames, all }: Flags,
  options: RenderOptions,
  scanOptions: ScanOptions,
): Promise<{ result: ScanResult; report: Report; pieces: Iterable<string> }> {
  if (format === 'json' && !ranksNames) {
    const long = await (await import('../pipeline/long-scan.ts')).longScan(source, scanOptions);
    return { result: long.result, ...longJson(long, options) };
  }
  const countKeeps = !all && (format === 'text' || format === 'sarif');
  const shows = format === 'text' ? (all ? 'all' : 'first') : undefined;
  const { result, names } = ranksNames
    ? await (await import('../pipeline/names.ts')).scanForNames(source, { ...scanOptions, all })
    : { result: await scan(source, { ...scanOptions, countKeeps, shows }), names: undefined };
  const report = buildReport(result, { ...options, names });
  const isCopy = format === 'text' && result.root !== null && isCleanCopy(result.root);
  return { result, report, pieces: [await renderReport(report, format, { ...options, isCleanCopy: isCopy })] };
}

function checkUsage(targets: string[], scope: Scope | undefined, flags: Flags): void {
  if (targets.includes('-') && (targets.length > 1 || scope)) {
    throw new UserError('- reads standard input, so it takes no other path, nor --staged, --changed or --history.');
  }
  if (scope && targets.length > 1) throw new UserError(`--${scope} takes one path. Name a folder that holds them all.`);
  if (flags.names && flags.format !== 'text' && flags.format !== 'json') {
    throw new UserError('--names comes as text or JSON. Leave out --format, or use --format json.');
  }
  if (flags.output === '') throw new UserError('--output needs a file name.');
}

async function sourceOf(targets: string[], scope: Scope | undefined, options: WalkOptions): Promise<Source> {
  const [first = '.'] = targets;
  if (first === '-') return pastedSource(await readStdin());
  if (!scope) return pathSource(targets, options);
  const { stagedSource, changedSource, historySource } = await import('../source/git-sources.ts');
  return { staged: stagedSource, changed: changedSource, history: historySource }[scope](first, options);
}

/** Overwrites only an earlier report. Returns the output's real path if it lies among the scanned files. */
function checkOutput(output: string, targets: string[]): string | undefined {
  const existing = fs.existsSync(output) ? fs.statSync(output) : undefined;
  if (existing?.isDirectory()) throw new UserError(`--output ${output} is a folder. Name a file.`);
  // A link counts both where it stands and where it leads.
  const places = [realPlace(output), path.join(realPlace(path.dirname(output)), path.basename(output))];
  const scanned = targets.filter((target) => target !== '-').map(realTarget);
  const inner = places.find((place) => scanned.some((target) => isInside(target, place)));
  if (!existing?.isFile() || existing.size === 0) return inner;

  const input = targets[0] === '-' ? fs.fstatSync(0) : undefined;
  const isNamedInput =
    scanned.includes(realPlace(output)) || (input?.ino === existing.ino && input.dev === existing.dev);
  if (isNamedInput || !isOwnReport(fs.readFileSync(output, 'utf8'))) {
    throw new UserError(`--output ${output} is no earlier report, and would be lost. Choose another name.`);
  }
  return inner;
}

/** The real path of a file that need not exist yet. */
function realPlace(file: string): string {
  const absolute = path.resolve(file);
  if (fs.existsSync(absolute) || absolute === path.dirname(absolute)) return fs.realpathSync(absolute);
  return path.join(realPlace(path.dirname(absolute)), path.basename(absolute));
}
