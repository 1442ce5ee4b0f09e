import fs from 'node:fs';
import { type Command, Option } from 'commander';
import { causeOf, EXIT, UserError } from '../base/errors.ts';
import { plural } from '../base/text.ts';
import { exitCodeOf } from '../pipeline/gate.ts';
import { applyReplace, cleanPasted, copyClean, previewReplace, type ReplaceOptions } from '../pipeline/replace.ts';
import { prevalidate, revalidate, validateAll } from '../pipeline/revalidate.ts';
import {
  buildChangeReport,
  CHANGE_FORMATS,
  type ChangeFormat,
  type ChangeReport,
  describeUnclean,
  diffPages,
  renderChangeReport,
  renderDiff,
} from '../report/changes.ts';
import { describeProblems } from '../report/problems.ts';
import { commandLine, pathArgument, printable, printableLines, useColour, withProgress } from '../report/terminal.ts';
import type { Validation } from '../report/validation.ts';
import { LIMITS_OF_RULES } from '../report/wording.ts';
import type { Cleaned } from '../rewrite/plan.ts';
import { rootOf } from '../source/walk.ts';
import { addExamples, exitWith, pageNumber, parseMaps, print, readStdin, repeatable, warn } from './shared.ts';

interface Flags {
  apply?: boolean;
  out?: string;
  term?: string[];
  map?: string[];
  check?: string;
  page?: number;
  format: ChangeFormat;
  ignore: boolean;
}

export function define(command: Command): void {
  command
    .argument('<path>', 'a folder or file, or - to clean standard input to standard output')
    .option('--apply', 'rewrite in place; undo takes it back')
    .option('--out <dir>', 'write a clean copy to a new folder, and leave the original alone')
    .option('--term <text>', 'a name to mask in every case style; repeatable', repeatable)
    .option('--map <old=new>', 'mask OLD with your own plain text; repeatable', repeatable)
    .option('--check <command>', 'a shell command that must pass in the rewritten folder, or all is rolled back')
    .option('--page <number>', 'which page of a long diff to print', pageNumber)
    .option('--no-ignore', 'also rewrite, or copy, git-ignored files and installed packages')
    .addOption(new Option('--format <format>', 'the kind of report').choices(CHANGE_FORMATS).default('text'))
    .addHelpText(
      'after',
      '\nWithout --apply or --out it shows a diff and changes nothing.\n' +
        'Exit code: 0 done, 1 something to mask is left, 2 wrong usage, rolled back, or could not finish.',
    )
    .action(run);
  addExamples(
    command,
    'replace my-skill',
    'replace my-skill --out public/my-skill',
    'replace . --apply --map Heron=Widget --check "npm test"',
  );
}

async function run(target: string, flags: Flags): Promise<void> {
  checkUsage(target, flags);
  const options = { terms: flags.term, maps: parseMaps(flags.map), check: flags.check, ignore: flags.ignore };
  try {
    if (target === '-') await replacePasted(options);
    else await replacePath(target, flags, options);
  } catch (error) {
    // The cause may quote a file's name or a command's output.
    throw error instanceof UserError ? new UserError(printableLines(causeOf(error)), error.exitCode) : error;
  }
}

function checkUsage(target: string, { out, apply, check, page, format, term = [] }: Flags): void {
  if (page !== undefined && (target === '-' || out !== undefined || apply || format !== 'text'))
    throw new UserError('--page is for the diff of a preview, so it takes neither -, --out, --apply nor --format.');
  if (target === '-' && (out !== undefined || check !== undefined)) {
    throw new UserError('- writes to standard output, so it takes neither --out nor --check.');
  }
  if (out === '') throw new UserError('--out needs a folder name.');
  if (check?.trim() === '') throw new UserError('--check needs a command.');
  if (term.some((text) => !text.trim())) throw new UserError('--term needs the text to mask.');
}

async function replacePasted(options: ReplaceOptions): Promise<void> {
  const { bytes, result } = await cleanPasted(await readStdin(), options);
  process.stdout.write(bytes);
  const problems = describeProblems(result.findings, { target: '-' });
  if (problems) warn(`Not rewritten:\n\n${problems}`);
  exitWith(exitCodeOf(result));
}

async function replacePath(target: string, flags: Flags, options: ReplaceOptions): Promise<void> {
  const { out, apply } = flags;
  if (out === undefined && !apply) {
    const cleaned = await withProgress((onProgress) => previewReplace(target, { ...options, onProgress }));
    report(cleaned, 'preview', target, flags, await prevalidate(target, cleaned));
    cleaned.checkApplicable();
    return;
  }
  const original = await validateAll(target);
  const cleaned = await withProgress((onProgress) =>
    out === undefined
      ? applyReplace(target, { ...options, onProgress }, () =>
          warn('An earlier run was cut short. Its changes were taken back first.'),
        )
      : copyClean(target, out, { ...options, onProgress }),
  );
  report(
    cleaned,
    out === undefined ? 'apply' : 'copy',
    target,
    flags,
    await revalidate(out ?? target, original, cleaned),
  );
  exitWith(exitCodeOf(cleaned.after.result));
}

function report(
  cleaned: Cleaned,
  mode: ChangeReport['mode'],
  target: string,
  flags: Flags,
  validation: Validation,
): void {
  const colour = useColour(process.stdout);
  const changes = buildChangeReport(
    cleaned,
    mode,
    flags.out === undefined ? rootOf(target) : fs.realpathSync(flags.out),
    validation,
  );
  const summary = renderChangeReport(
    changes,
    flags.format,
    closingOf(changes, cleaned, pathArgument(target), flags),
    colour,
  );
  print(mode === 'preview' && flags.format === 'text' ? previewPage(cleaned, summary, flags.page, colour) : summary);
  if ([...cleaned.before.result.skipped, ...cleaned.leftOut].some(({ failed }) => failed)) {
    warn('Incomplete: some files could not be read, so they were not cleaned.');
    exitWith(EXIT.failed);
  }
}

/** An agent's tool shows about 30,000 characters. */
const PAGE_SIZE = 27_000;
const SMALLEST_PAGE = 8_000;

/** A diff that is too long for that loses its unchanged lines, and then comes in pages. A terminal can scroll. */
function previewPage(cleaned: Cleaned, summary: string, wanted: number | undefined, colour: boolean): string {
  const room = Math.max(PAGE_SIZE - summary.length, SMALLEST_PAGE);
  const whole = renderDiff(cleaned, colour);
  const fits = whole.length <= room || (process.stdout.isTTY && wanted === undefined);
  const pages = fits ? [whole] : diffPages(renderDiff(cleaned, colour, 0), room);
  const page = wanted ?? 1;
  const diff = pages[page - 1];
  if (diff === undefined)
    throw new UserError(`there is no page ${page}: the diff has ${plural(pages.length, 'page')}.`);
  const next = page < pages.length ? ` For the next, add --page ${page + 1}.` : '';
  const position = pages.length > 1 ? `Page ${page} of ${pages.length} of the diff.${next}` : '';
  return [diff, page === 1 ? summary : '', position].filter(Boolean).join('\n\n');
}

function closingOf(
  { mode, summary, renamed, validation }: ChangeReport,
  { before, after }: Cleaned,
  target: string,
  flags: Flags,
): string[] {
  const { filesChanged, replaced, left, reviews } = summary;
  const work = `${plural(replaced, 'replacement')} in ${plural(filesChanged, 'file')}`;
  const checked = flags.check === undefined ? '' : ' The check passed.';
  const lines: string[] = [];
  if (mode === 'copy') {
    lines.push(
      `Copied ${plural(after.items.length, 'file')} to ${printable(flags.out ?? '')}, with ${work}.${checked} The original is unchanged.`,
    );
  } else if (filesChanged + renamed.length === 0) {
    const nothing = left + reviews > 0 ? 'Nothing can be replaced yet.' : `Nothing to replace. ${LIMITS_OF_RULES}`;
    lines.push(before.result.files.length === 0 ? 'No file was read, so nothing was checked.' : nothing);
  } else if (mode === 'preview') {
    lines.push(
      `A preview of ${work}. Nothing was changed.`,
      'Add --apply to rewrite in place, or --out DIR for a clean copy.',
    );
  } else {
    lines.push(`Made ${work}.${checked}`, `To take it back: ${commandLine('undo', target)}`);
  }
  if (mode !== 'preview' && left + reviews === 0 && after.result.files.length > 0)
    lines.push('Scanned again: the rules found nothing to mask or review in what was read.');
  if (validation?.skills) lines.push(describeValidation(validation, mode));
  lines.push(...describeUnclean({ mode, summary }));
  if (reviews > 0)
    lines.push(
      `Next: ${commandLine('triage', target, '--keep', 'ID', '--reason', 'WHY')}, or --mask ID, for each review`,
    );
  return lines;
}

function describeValidation(validation: NonNullable<ChangeReport['validation']>, mode: ChangeReport['mode']): string {
  const problems = validation.problems.filter(({ isCopyOnly, isInPlaceOnly }) => !isCopyOnly && !isInPlaceOnly);
  const inCopy = validation.problems.filter(({ isCopyOnly }) => isCopyOnly).length;
  const verdict = problems.some(({ severity }) => severity === 'error') ? 'invalid' : 'valid';
  const fresh = problems.filter(({ isInherited }) => !isInherited).length;
  const counts = problems.length ? `, with ${plural(problems.length, 'problem')}, ${fresh || 'none'} of them new` : '';
  const skills = plural(validation.skills, 'skill');
  if (mode !== 'preview') return `Validated ${skills}: ${verdict}${counts}.`;
  const copy = inCopy > 0 ? ` --out would break ${plural(inCopy, 'link')} to what a copy leaves out.` : '';
  return `Afterwards ${skills} would be ${verdict}${counts}.${copy}`;
}
