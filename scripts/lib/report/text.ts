// The scan as terminal text. An agent reads most of it, so a line is there only if it helps a decision.
import pc from 'picocolors';
import { groupBy, plural } from '../base/text.ts';
import type { Verdict } from '../triage/finding.ts';
import type { PublicFinding, RenderOptions, Report, Unread, Value } from './format.ts';
import { commandLine, pathArgument, printable, table } from './terminal.ts';
import {
  contextOf,
  coverageOf,
  credentialsOf,
  excerpt,
  firstOf,
  HISTORY,
  isImage,
  LIMITS_OF_RULES,
  outcomeOf,
  placeOf,
  placesOf,
  ROTATE,
  replacementOf,
  samplesOf,
} from './wording.ts';

export type Colours = ReturnType<typeof pc.createColors>;

const MAX_VALUES = 200;
const MAX_UNREAD = 30;
/** Past this size, reading every page costs more than it finds. */
const READABLE_CHARACTERS = 200_000;

const STYLES = {
  mask: { heading: 'MASK', note: 'sure; replace rewrites these', colour: 'red', contexts: 1, reach: 35 },
  review: { heading: 'REVIEW', note: 'keep or mask each one', colour: 'yellow', contexts: 3, reach: 80 },
  keep: { heading: 'KEEP', note: 'left as they are', colour: 'green', contexts: 1, reach: 35 },
} as const;

export function renderText(report: Report, options: RenderOptions): string {
  const colours = pc.createColors(options.colour);
  const verdicts: Verdict[] = options.all ? ['mask', 'review', 'keep'] : ['mask', 'review'];
  const blocks = [
    ...verdicts.map((verdict) => section(report.values[verdict], options, colours)),
    describeUnread(report.skipped, options.all === true, colours),
    summary(report, options, colours),
    nextSteps(report, colours),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

function section(values: Value[], { all }: RenderOptions, colours: Colours): string {
  if (!values[0]) return '';
  const { heading, note, colour } = STYLES[values[0].first.verdict];
  const shown = all ? values : values.slice(0, MAX_VALUES);
  const rest = values.length - shown.length;
  return [
    `${colours.bold(colours[colour](heading))} ${colours.dim(`${plural(values.length, 'value')}: ${note}`)}`,
    ...shown.map((value) => describeValue(value, colours)),
    ...(rest > 0 ? [`… and ${plural(rest, 'more value')}; --all lists every one`] : []),
  ].join('\n');
}

/** One decision: what it is and why, then where it stands. */
export function describeValue(value: Value, colours: Colours): string {
  const { first, findings } = value;
  const { colour, contexts, reach } = STYLES[first.verdict];
  const highlight = (text: string): string => colours.bold(colours[colour](text));
  // A place that cannot be rewritten, or that has a reason of its own, is what the reader most needs to see.
  const stuck = first.verdict === 'mask' ? findings.find(({ replacement }) => replacement === null) : undefined;
  const otherReasons = first.verdict === 'keep' ? new Set(findings.map(({ reason }) => reason)).size : 0;
  const samples = [...new Set([...samplesOf(value, Math.max(contexts, otherReasons)), ...(stuck ? [stuck] : [])])];

  const replacement = replacementOf(first);
  const change = highlight(excerpt(first.text)) + (replacement ? ` → ${colours.green(replacement)}` : '');
  const count = findings.length > 1 ? ` ×${findings.length}` : '';
  const byHand = (finding: PublicFinding): string => (finding === stuck ? 'by hand: ' : '');
  const reason = (finding: PublicFinding): string => colours.dim(`(${byHand(finding)}${printable(finding.reason)})`);
  const lines = samples.map((sample) => {
    const [before, text, after] = contextOf(sample, reach);
    const context = before || after || sample.text !== first.text ? `  ${before}${highlight(text)}${after}` : '';
    const isNews = sample !== first && (sample === stuck || sample.reason !== first.reason);
    return `  ${colours.cyan(placeOf(sample))}${context}${isNews ? `  ${reason(sample)}` : ''}`;
  });

  const shownPlaces = new Set(samples.map(placeOf));
  const others = findings.filter((finding) => !shownPlaces.has(placeOf(finding)));
  if (others.length > 0) lines.push(`${lines.pop()}  ${colours.dim(`[also ${placesOf(others, 2)}]`)}`);
  return [`${colours.bold(first.id)} ${first.category}${count}  ${change}  ${reason(first)}`, ...lines].join('\n');
}

/** What was not read, by reason. Failures and images need action, so more of them are named. */
export function describeUnread(skipped: readonly Unread[], all: boolean, colours: Colours): string {
  if (skipped.length === 0) return '';
  const failuresFirst = [...skipped].sort((a, b) => Number(b.failed) - Number(a.failed));
  const groups = [...groupBy(failuresFirst, ({ failed, reason }) => `${failed}${reason}`).values()];
  const shown = all ? groups : groups.slice(0, MAX_UNREAD);
  const lines = shown.map((group) => {
    const first = group[0] as Unread;
    const limit = first.failed || isImage(first) ? MAX_UNREAD : 3;
    const paths = group.map(({ path }) => printable(path));
    const label = first.failed ? `${colours.red('FAILED')} ` : '';
    return `  ${label}${firstOf(paths, all ? paths.length : limit)}  ${colours.dim(`(${printable(first.reason)})`)}`;
  });
  const rest = groups.slice(shown.length).flat().length;
  if (rest > 0) lines.push(`  … and ${plural(rest, 'more path')}`);
  return [`${colours.bold('NOT READ')} ${colours.dim(plural(skipped.length, 'path'))}`, ...lines].join('\n');
}

function summary(report: Report, { all, strict }: RenderOptions, colours: Colours): string {
  const { values, summary: counts } = report;
  const lines = [colours.bold(outcomeOf(report))];
  if (counts.files > 0) {
    const kept = values.keep.length > 0 ? `; kept ${plural(values.keep.length, 'value')}` : '';
    lines.push(`Read ${coverageOf(report)}${kept}${kept && !all ? ' (--all shows why)' : ''}.`);
  }
  if (strict && counts.mask === 0 && counts.review > 0) lines.push('With --strict, an open review fails the scan.');
  if (credentialsOf(report).length > 0) lines.push(ROTATE);
  if (report.scope === 'history' && counts.mask + counts.review > 0) lines.push(HISTORY);
  else if (counts.files > 0 && counts.mask + counts.review === 0) lines.push(LIMITS_OF_RULES);
  return lines.join('\n');
}

function nextSteps(report: Report, colours: Colours): string {
  // The other commands take one path, so with many the reader fills it in.
  const targets = report.targets.length > 3 ? ['PATH'] : report.targets.map(pathArgument);
  const steps = targets.flatMap((target) => stepsFor(report, target));
  if (steps.length === 0) return '';
  const rows = steps.map(([command, purpose]) => [`  ${command}`, colours.dim(`# ${purpose}`)]);
  return `${colours.bold('Next:')}\n${table(rows)}`;
}

type Step = [command: string, purpose: string];

function stepsFor({ values, summary: counts, characters, scope, terms }: Report, target: string): Step[] {
  const termFlags = terms.flatMap((term) => ['--term', term]);
  const replace = (...flags: string[]): string => commandLine('replace', target, ...termFlags, ...flags);
  if (counts.mask + counts.review === 0) {
    if (counts.files === 0 || scope) return [];
    return characters > READABLE_CHARACTERS
      ? [[commandLine('scan', target, ...termFlags, '--names'), 'names that no rule explains']]
      : [[commandLine('read', target, ...termFlags), 'read it as a stranger would']];
  }
  if (scope === 'history')
    return [[`${replace('--out', '../fresh-copy')} && git init ../fresh-copy`, 'no old commits']];
  if (target === '-') return [[replace(), 'pipe the same text in; --map OLD=NEW masks a review too']];

  const steps: Step[] = [];
  if (counts.review > 0) {
    steps.push([
      commandLine('triage', target, '--keep', 'ID', '--reason', 'WHY'),
      'or --mask ID; --from FILE for many',
    ]);
  }
  if (values.mask.length > 0) {
    steps.push([replace(), `preview; --apply writes${scope === 'staged' ? ', then stage the files again' : ''}`]);
  }
  return steps;
}
