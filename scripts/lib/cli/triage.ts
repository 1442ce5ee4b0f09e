import { type Command, Option } from 'commander';
import { UserError } from '../base/errors.ts';
import { SHARED_CONFIG_FILE } from '../base/locations.ts';
import { groupBy, plural } from '../base/text.ts';
import { TERM_KINDS, type TermKind } from '../identity/occurrences.ts';
import { decide, type Outcome, parseRequests, type Request } from '../pipeline/decide.ts';
import { scan } from '../pipeline/scan.ts';
import { commandLine, printable } from '../report/terminal.ts';
import type { Source } from '../source/document.ts';
import { decodeText, readTextFile } from '../source/encoding.ts';
import { pastedSource, pathSource } from '../source/sources.ts';
import { rootOf } from '../source/walk.ts';
import { forgetDecisions } from '../triage/decisions.ts';
import { addToSharedConfig, forgetSharedKeeps } from '../triage/shared-config.ts';
import { addExamples, print, readStdin, repeatable } from './shared.ts';

interface Flags {
  keep?: string[];
  reason?: string;
  mask?: string[];
  with?: string;
  as?: TermKind;
  at?: string;
  from?: string;
  forget?: string[];
  ignore?: string[];
  share?: boolean;
  unseen?: boolean;
  term?: string[];
}

export function define(command: Command): void {
  command
    .argument('<path>', 'the file or folder that was scanned, or - for text on stdin')
    .option('--keep <id>', 'keep a finding; needs --reason (repeatable)', repeatable)
    .option('--reason <text>', 'why it is no leak, in one line')
    .option('--mask <id|text>', 'mask a finding, or text that no rule found (repeatable)', repeatable)
    .option('--with <text>', 'your own replacement, taken as plain text')
    .addOption(new Option('--as <kind>', 'what the masked text is, if its form does not show it').choices(TERM_KINDS))
    .option('--at <path[:line]>', 'decide for this place only')
    .option('--from <file|->', 'many decisions at once, as JSON')
    .option('--forget <id|text>', 'drop an earlier decision, shared or not (repeatable)', repeatable)
    .option('--share', 'also write the keeps to .generic-by-design.yaml, for a team or CI')
    .option(
      '--ignore <pattern>',
      'add a path that is never scanned to .generic-by-design.yaml (repeatable)',
      repeatable,
    )
    .option('--unseen', 'store a decision even if no scan of the path finds its subject')
    .option('--term <text>', 'a name that the scan was given (repeatable)', repeatable)
    .action(triage);
  addExamples(
    command,
    'triage my-skill --keep 3f9a1c2e --reason "the public demo account"',
    'triage my-skill --mask heron --as project',
    'triage my-skill --from decisions.json',
  );
}

async function triage(target: string, flags: Flags): Promise<void> {
  const isPasted = target === '-';
  if (isPasted && (flags.from === '-' || flags.ignore))
    throw new UserError('Pasted text takes neither "--from -" nor --ignore.');
  const root = isPasted ? null : rootOf(target);
  const requests = [...(flags.from ? await requestsFrom(flags.from) : []), ...requestsIn(flags)];
  if (flags.forget) await forget(root, flags.forget);
  if (flags.ignore && root) print(`Wrote ${await addToSharedConfig(root, [], flags.ignore)}`);
  if (!requests.length && (flags.forget || flags.ignore)) return;

  const pasted = isPasted ? await readStdin() : undefined;
  const open = (): Source => (pasted ? pastedSource(pasted) : pathSource([target]));
  if (requests.length || flags.from) {
    print(describe(await decide(open, requests, { ...flags, terms: flags.term }), target));
  } else if (root && process.stdin.isTTY) {
    const { askOneByOne } = await import('./triage-prompt.ts');
    await askOneByOne(root, await scan(open(), { terms: flags.term }));
  } else {
    throw new UserError('Give --keep, --mask or --from, or run this at a terminal to be asked one by one.');
  }
}

async function forget(root: string | null, subjects: string[]): Promise<void> {
  const shared = root === null ? 0 : await forgetSharedKeeps(root, subjects);
  const own = forgetDecisions(root, subjects);
  const fromSharedFile = shared ? `, and ${plural(shared, 'keep')} in ${SHARED_CONFIG_FILE}` : '';
  print(`Forgot ${plural(own, 'decision')}${fromSharedFile}.`);
}

async function requestsFrom(file: string): Promise<Request[]> {
  if (file === '-') return parseRequests((await decodeText(await readStdin())) ?? '', 'The input');
  return parseRequests(await readTextFile(file), file);
}

function requestsIn({ keep = [], mask = [], reason, at, as, with: replacement }: Flags): Request[] {
  if (keep.length && !reason?.trim()) throw new UserError('--keep needs --reason: say in one line why it is no leak.');
  if (mask.some((subject) => !subject.trim())) throw new UserError('--mask needs an id or some text.');
  if (replacement !== undefined && mask.length !== 1) throw new UserError('--with goes with exactly one --mask.');
  const both = keep.find((id) => mask.includes(id));
  if (both) throw new UserError(`${printable(both)} is given to both --keep and --mask.`);
  return [
    ...keep.map((id) => ({ keep: id, reason: reason?.trim() ?? '', at })),
    ...mask.map((subject) => ({ mask: subject.trim(), with: replacement, as, at })),
  ];
}

const MOST_LISTED = 20;

function nextStep(waiting: number, target: string): string {
  if (!waiting) return commandLine('replace', target);
  if (waiting > MOST_LISTED) return commandLine('scan', target);
  return `${commandLine('triage', target)} --keep ID --reason TEXT, or --mask ID, for each of these`;
}

function describe({ stored, open, sharedFile }: Outcome, target: string): string {
  const lines = (['keep', 'mask'] as const).flatMap((verdict) => {
    const made = stored.filter(({ decision }) => decision.verdict === verdict);
    const places = made.reduce((sum, { covers }) => sum + covers.length, 0);
    return made.length
      ? [`${verdict === 'keep' ? 'Keeping' : 'Masking'} ${plural(made.length, 'value')} in ${plural(places, 'place')}.`]
      : [];
  });
  const needsReader = open.filter(
    ({ verdict, replacement, frozen, category }) =>
      verdict === 'review' || (replacement === null && !frozen && category !== 'private-file'),
  );
  const waiting = [...groupBy(needsReader, ({ id }) => id)].map(
    ([id, [first]]) =>
      `  ${id}  ${first?.path}${first?.line ? `:${first.line}` : ''}  ${first?.text.slice(0, 60)}${first?.verdict === 'mask' ? `  (${first.reason})` : ''}`,
  );
  return [
    ...lines,
    ...(sharedFile ? [`Wrote ${sharedFile}`] : []),
    ...(waiting.length
      ? [`Still to decide or reword: ${waiting.length}`, ...waiting.slice(0, MOST_LISTED).map(printable)]
      : ['Nothing is left to review.']),
    `Next: ${nextStep(waiting.length, target)}`,
  ].join('\n');
}
