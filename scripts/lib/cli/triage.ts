import { type Command, Option } from 'commander';
import pc from 'picocolors';
import { EXIT, UserError } from '../base/errors.ts';
import { SHARED_CONFIG_FILE } from '../base/locations.ts';
import { plural } from '../base/text.ts';
import { decide, type Outcome, withOpaqueWordsCut } from '../pipeline/decide.ts';
import type { Rehearse } from '../pipeline/forecast.ts';
import { forget } from '../pipeline/forget.ts';
import { previewReplace } from '../pipeline/replace.ts';
import { KINDS, type Kind, type Malformed, parseRequests, type Request } from '../pipeline/requests.ts';
import { scan } from '../pipeline/scan.ts';
import { cachedHider, type Hide, type PublicFinding, publicFinding, valuesOf } from '../report/format.ts';
import { describeEscapes, describeRespellings } from '../report/respellings.ts';
import { describeSurvivors, survivorsIn } from '../report/survivors.ts';
import { commandLine, printable, printableLines } from '../report/terminal.ts';
import { describeValue } from '../report/text.ts';
import { excerpt, firstOf } from '../report/wording.ts';
import { isSwallowed } from '../rewrite/plan.ts';
import type { Source } from '../source/document.ts';
import { decodeText, readTextFile } from '../source/encoding.ts';
import { pastedSource, pathSource } from '../source/sources.ts';
import { rootOf } from '../source/walk.ts';
import { addToSharedConfig } from '../triage/shared-config.ts';
import { addExamples, exitWith, print, readStdin, repeatable } from './shared.ts';

interface Flags {
  keep?: string[];
  reason?: string;
  mask?: string[];
  with?: string;
  lines?: string;
  as?: Kind;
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
    .option('--keep <id|text>', 'keep a finding, or masked text in one place; needs --reason (repeatable)', repeatable)
    .option('--reason <text>', 'why it is no leak, in one line')
    .option('--mask <id|text>', 'mask a finding, or text that no rule found (repeatable)', repeatable)
    .option('--lines <path:first-last>', 'replace whole lines of a file; needs --with')
    .option('--with <text>', 'your own replacement, taken as plain text')
    .addOption(new Option('--as <kind>', 'what the masked text is, if its form does not show it').choices(KINDS))
    .option('--at <path[:line]>', 'decide for this place only')
    .option('--from <file|->', 'many decisions at once, as JSON')
    .option('--forget <id|text>', 'drop an earlier decision, shared or not (repeatable)', repeatable)
    .option('--share', 'also write the keeps to .generic-by-design.yaml, for a team or CI')
    .option(
      '--ignore <pattern>',
      'keep a path out of scans, clean copies and packages, in .generic-by-design.yaml (repeatable)',
      repeatable,
    )
    .option('--unseen', 'store a decision even if no scan of the path finds its subject')
    .option('--term <text>', 'a name that the scan was given (repeatable)', repeatable)
    .action(triage);
  addExamples(
    command,
    'triage my-skill --keep 3f9a1c2e --reason "the public demo account"',
    'triage my-skill --mask heron --as project',
    'triage my-skill --lines SKILL.md:40-52 --with ""',
    'triage my-skill --from decisions.json',
  );
}

async function triage(target: string, flags: Flags): Promise<void> {
  const isPasted = target === '-';
  if (isPasted && (flags.from === '-' || flags.ignore))
    throw new UserError('Pasted text takes neither "--from -" nor --ignore.');
  const root = isPasted ? null : rootOf(target);
  const requests = [...(flags.from ? await requestsFrom(flags.from) : []), ...requestsIn(flags)];
  if (flags.forget)
    print(describeForgotten(await forget(root, flags.forget, isPasted ? undefined : () => pathSource([target]))));
  if (flags.ignore && root) {
    const file = printable(await addToSharedConfig(root, [], flags.ignore));
    print(
      `Wrote ${file}, in the original, to list what is ignored. A clean copy, a package or an export gets neither those paths nor their names; git still pushes what it tracks.`,
    );
  }
  if (!requests.length && (flags.forget || flags.ignore)) return;

  const pasted = isPasted ? await readStdin() : undefined;
  const open = (): Source => (pasted ? pastedSource(pasted) : pathSource([target]));
  if (requests.length || flags.from) {
    const terms = flags.term;
    const rehearse: Rehearse | undefined = isPasted ? undefined : () => previewReplace(target, { terms });
    const outcome = await decide(open, requests, { ...flags, terms, rehearse });
    print(describe(outcome, target));
    if (outcome.refusal) exitWith(EXIT.failed);
  } else if (root && process.stdin.isTTY) {
    const { askOneByOne } = await import('./triage-prompt.ts');
    await askOneByOne(root, await scan(open(), { terms: flags.term }));
  } else {
    throw new UserError('Give --keep, --mask, --lines or --from, or run this at a terminal to be asked one by one.');
  }
}

function describeForgotten({ own, shared }: { own: number; shared: number }): string {
  const fromSharedFile = shared ? `, and ${plural(shared, 'keep')} in ${SHARED_CONFIG_FILE}` : '';
  return `Forgot ${plural(own, 'decision')}${fromSharedFile}.`;
}

async function requestsFrom(file: string): Promise<(Request | Malformed)[]> {
  if (file === '-') return parseRequests((await decodeText(await readStdin())) ?? '', 'The input');
  return parseRequests(await readTextFile(file), file);
}

function requestsIn({ keep = [], mask = [], lines, reason, at, as, with: replacement }: Flags): Request[] {
  if (keep.length && !reason?.trim()) throw new UserError('--keep needs --reason: say in one line why it is no leak.');
  if (mask.some((subject) => !subject.trim())) throw new UserError('--mask needs an id or some text.');
  if (replacement !== undefined && mask.length + Number(lines !== undefined) !== 1)
    throw new UserError('--with goes with exactly one --mask, or with --lines.');
  if (lines !== undefined && replacement === undefined)
    throw new UserError('--lines needs --with: the new lines, or "" to delete them.');
  const both = keep.find((id) => mask.includes(id));
  if (both) throw new UserError(`${printable(withOpaqueWordsCut(both))} is given to both --keep and --mask.`);
  return [
    ...keep.map((id) => ({ keep: id, reason: reason?.trim() ?? '', at })),
    ...mask.map((subject) => ({ mask: subject, with: replacement, as, at })),
    ...(lines === undefined ? [] : [{ lines, with: replacement ?? '' }]),
  ];
}

/** What fits in an agent's view beside the rest. */
const MOST_LISTED = 40;

function nextStep(waiting: number, target: string): string {
  if (!waiting) return `see the edits; add --out DIR for a clean copy, or --apply\n  ${commandLine('replace', target)}`;
  return `${commandLine('triage', target)} --keep ID --reason TEXT, or --mask ID, for each of these`;
}

/** Whoever words another spelling of a masked text may mean that spelling alone. */
function describeSuperseded(superseded: Outcome['superseded'], hide: Hide): string[] {
  const shown = (text: string): string => `"${excerpt(withOpaqueWordsCut(hide(text)), 40)}"`;
  return superseded.map(
    ({ earlier, later }) =>
      `${shown(later)} is the same value as ${shown(earlier)}, so its decision replaces that one everywhere. For one place only, give "at".`,
  );
}

function describeStored(stored: Outcome['stored']): string[] {
  const blocks = stored.flatMap(({ decision }) => (decision.verdict === 'mask' && decision.lines ? [decision] : []));
  const counts = (['keep', 'mask'] as const).flatMap((verdict) => {
    const made = stored.filter(({ decision }) => decision.verdict === verdict && !('lines' in decision));
    const reached = [...new Set(made.flatMap(({ covers }) => covers))];
    const gone = verdict === 'mask' ? reached.filter(isSwallowed).length : 0;
    const places =
      plural(reached.length - gone, 'place') +
      (gone ? `; ${plural(gone, 'more place goes', 'more places go')} with the text around` : '');
    const values = new Set(made.map(({ decision }) => decision.id ?? decision.text?.toLowerCase())).size;
    return values ? [`${verdict === 'keep' ? 'Keeping' : 'Masking'} ${plural(values, 'value')} in ${places}.`] : [];
  });
  // The first and last line show at once whether the numbers were the right ones.
  const ranges = blocks.map(({ id, at, lines, with: wording }) => {
    const all = lines?.text.split('\n') ?? [];
    const shown = all.filter((line) => line.trim()).map((line) => `"${excerpt(line.trim(), 40)}"`);
    const ends =
      shown.length > 1 ? `the old text starts ${shown[0]} and ends ${shown.at(-1)}` : `the old text is ${shown[0]}`;
    return `${wording ? 'Replacing' : 'Deleting'} ${plural(all.length, 'line')} of ${printable(at ?? '')} (${id}); ${ends}`;
  });
  return [...counts, ...ranges];
}

function describe(outcome: Outcome, target: string): string {
  const { stored, open, later, left, findings, scanned, refusal, reviewedBefore, sharedFile } = outcome;
  const hide = cachedHider([...findings, ...later]);
  const needsReader = [...open, ...later]
    .filter(
      ({ id, verdict, replacement, frozen, category }) =>
        !frozen &&
        (verdict === 'review' || (replacement === null && category !== 'private-file' && (left?.has(id) ?? true))),
    )
    .map((finding) => publicFinding(finding, hide));
  const waiting = [...valuesOf(needsReader, 'mask'), ...valuesOf(needsReader, 'review')];
  const wordings = [...new Set(findings.flatMap(({ chosen }) => chosen ?? []))];
  const isOwnWording = (id: string): boolean =>
    later.some(
      ({ id: other, value }) =>
        other === id &&
        wordings.some((wording) => wording.includes(value)) &&
        !scanned.some(({ document }) => document.text.includes(value)),
    );
  const labelOf = ({ id, verdict }: PublicFinding): string => {
    if (verdict !== 'review' || reviewedBefore.has(id)) return '';
    return isOwnWording(id) ? 'In your own wording, so keep it if it is made up: ' : 'New: ';
  };
  const listed = waiting
    .slice(0, MOST_LISTED)
    .map(
      (value) => labelOf(value.first) + describeValue(value, pc.createColors(false), waiting.length > MOST_LISTED / 2),
    );
  const alsoKept = outcome.alsoKept.map(({ id, text }) => `${excerpt(text, 40)} (${id})`);
  const rest = waiting.length - listed.length;
  return [
    ...describeStored(stored),
    ...describeSuperseded(outcome.superseded, hide),
    ...(alsoKept.length ? [`Also keeping, as they only hold what you kept: ${firstOf(alsoKept, 20)}`] : []),
    ...(sharedFile ? [`Wrote ${sharedFile}`] : []),
    ...describeSurvivors(survivorsIn(scanned, hide)),
    ...describeRespellings(findings, hide),
    ...describeEscapes(findings, hide),
    ...(waiting.length ? [`Still to decide or reword: ${waiting.length}`, ...listed] : []),
    ...(waiting.length || refusal ? [] : ['Nothing is left to review.']),
    ...(rest > 0 ? [`… and ${rest} more, which the next call lists`] : []),
    refusal
      ? `Stored, but replace would refuse: ${printableLines(refusal)}`
      : `Next: ${nextStep(waiting.length, target)}`,
  ].join('\n');
}
