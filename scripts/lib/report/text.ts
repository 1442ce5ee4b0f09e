// The scan as terminal text. An agent reads most of it, so a line is there only if it helps a decision.
import { relative, resolve } from 'node:path';
import pc from 'picocolors';
import { groupBy, plural, shellWord } from '../base/text.ts';
import type { Verdict } from '../triage/finding.ts';
import type { NameList, PublicFinding, RenderOptions, Report, Unread, Value } from './format.ts';
import { asTermFlags, clipEnd, commandLine, pathArgument, printable } from './terminal.ts';
import {
  CATEGORY_WORDING,
  changeOf,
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
  times,
} from './wording.ts';

export type Colours = ReturnType<typeof pc.createColors>;

/** An agent's tool shows about 30,000 characters, which the two lists and the rest must share. */
const ROOM = { mask: 7_000, review: 19_000, keep: Number.POSITIVE_INFINITY };
/** With more values than this, each gets one line of context. */
const MANY_VALUES = 40;
const MAX_UNREAD = 30;
/** Past this size, reading every page costs more than it finds. */
const READABLE_CHARACTERS = 200_000;

const AFTER_A_COPY = 'This is a copy that replace made. Next: validate it if you have edited it since, then report.';
const isClean = ({ summary: counts, skipped, names, scope }: Report): boolean =>
  counts.mask + counts.review === 0 && !names && !scope && !skipped.some(({ failed }) => failed);

/** A large scan drafts only the first place of a value. */
const AFTER_AN_ESTIMATE = 'sure; replace rewrites each, or says why it cannot';

const STYLES = {
  mask: {
    heading: 'MASK',
    note: 'sure; replace rewrites each, unless it says "by hand"',
    colour: 'red',
    contexts: 1,
    reach: 35,
  },
  review: {
    heading: 'REVIEW',
    note: 'keep or mask each one; a mask also reaches places that are not listed',
    colour: 'yellow',
    contexts: 3,
    reach: 80,
  },
  keep: { heading: 'KEEP', note: 'left as they are', colour: 'green', contexts: 1, reach: 35 },
} as const;

export function renderText(report: Report, options: RenderOptions): string {
  const colours = pc.createColors(options.colour);
  const verdicts: Verdict[] = options.all ? ['mask', 'review', 'keep'] : ['mask', 'review'];
  // A private file is left out whole, so only a credential in it needs more than that one decision.
  const privateFiles = report.values.mask.filter(({ first }) => first.category === 'private-file');
  const privatePaths = new Set(privateFiles.flatMap(({ findings }) => findings.map(({ path }) => path)));
  const isCovered = ({ first, findings }: Value): boolean =>
    CATEGORY_WORDING[first.category].topic !== 'Credentials' && findings.every(({ path }) => privatePaths.has(path));
  const listed = (verdict: Verdict): Value[] => (verdict === 'keep' ? keepsOf(report) : report.values[verdict]);
  const sections = report.names
    ? [...describeNames(report.names, colours), options.all ? section(listed('keep'), isCovered, options, colours) : '']
    : verdicts.map((verdict) => section(listed(verdict), isCovered, options, colours));
  const blocks = [
    ...sections,
    describeUnread(report.skipped, options.all === true, colours),
    summary(report, options, colours),
    options.isCleanCopy && isClean(report) ? AFTER_A_COPY : nextSteps(report, options, colours),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

/** One value may be kept in one place and open in another. */
function keepsOf({ values }: Report): Value[] {
  const open = new Map(
    [...values.mask, ...values.review].map(({ first }) => [first.id, STYLES[first.verdict].heading]),
  );
  return values.keep.map((value) => ({ ...value, alsoUnder: open.get(value.first.id) }));
}

function section(
  values: Value[],
  isCovered: (value: Value) => boolean,
  { all }: RenderOptions,
  colours: Colours,
): string {
  if (!values[0]) return '';
  const { heading, colour, note: usualNote } = STYLES[values[0].first.verdict];
  const isEstimate = !all && values[0].first.verdict === 'mask' && values[0].isShown !== undefined;
  const note = isEstimate ? AFTER_AN_ESTIMATE : usualNote;
  const listed = all ? values : values.filter((value) => !isCovered(value));
  const shown: string[] = [];
  let room = all ? Number.POSITIVE_INFINITY : ROOM[values[0].first.verdict];
  for (const value of listed) {
    if (room <= 0) break;
    if (value.isShown === false) continue;
    const described = describeValue(value, colours, !all && listed.length > MANY_VALUES);
    shown.push(described);
    room -= described.length;
  }
  const rest = values.length - shown.length;
  const covered = values.length - listed.length;
  const where = covered > 0 ? ` (${covered} only in private files)` : '';
  return [
    `${colours.bold(colours[colour](heading))} ${colours.dim(`${plural(values.length, 'value')}: ${note}`)}`,
    ...shown,
    ...(rest > 0 ? [`… and ${plural(rest, 'more value')}${where}; --all lists every one`] : []),
  ].join('\n');
}

/** One decision: what it is and why, then where it stands. */
export function describeValue(value: Value, colours: Colours, isBrief = false): string {
  const { first, findings, unheld = 0 } = value;
  const { colour } = STYLES[first.verdict];
  const { contexts, reach } = STYLES[isBrief ? 'mask' : first.verdict];
  const highlight = (text: string): string => colours.bold(colours[colour](text));
  // A place that cannot be rewritten, or that has a reason of its own, is what the reader most needs to see.
  const stuck = first.verdict === 'mask' ? findings.find(({ replacement }) => replacement === null) : undefined;
  const otherReasons = first.verdict === 'keep' ? new Set(findings.map(({ reason }) => reason)).size : 0;
  const samples = [...new Set([...samplesOf(value, Math.max(contexts, otherReasons)), ...(stuck ? [stuck] : [])])];

  const replacement = replacementOf(first);
  const hint = first.looksRandom ? '  It is long and random, as real ones are.' : '';
  const old = highlight(excerpt(first.text));
  const change = replacement ? changeOf(old, colours.green(replacement)) : old;
  const unshown = groupBy(findings, placeOf);
  const byHand = (finding: PublicFinding): string => (finding === stuck ? 'by hand: ' : '');
  const reason = (finding: PublicFinding): string => colours.dim(`(${byHand(finding)}${printable(finding.reason)})`);
  const lines = samples.map((sample) => {
    const [before, text, after] = contextOf(sample, reach);
    const isRepeat = sample.text === first.text;
    const shown = highlight(isRepeat ? clipEnd(text, reach + 10) : text);
    const context = before || after || !isRepeat ? `  ${before}${shown}${after}` : '';
    const isNews = sample !== first && (sample === stuck || sample.reason !== first.reason);
    const place = placeOf(sample);
    const count = times(unshown.get(place)?.length ?? 0);
    unshown.delete(place);
    return `  ${colours.cyan(place)}${count}${context}${isNews ? `  ${reason(sample)}` : ''}`;
  });

  const elsewhere = value.alsoUnder ? `  only here: its other places are under ${value.alsoUnder}` : '';
  const others = [...unshown.values()].flat();
  const also = others.length > 0 ? `also ${placesOf(others, 2, unheld)}` : unheld > 0 && `and ${unheld} more`;
  if (also) lines.push(`${lines.pop()}  ${colours.dim(`[${also}]`)}`);
  return [
    `${colours.bold(first.id)} ${first.category}${times(findings.length + unheld)}  ${change}  ${reason(first)}${hint}${elsewhere}`,
    ...lines,
  ].join('\n');
}

function describeNames({ names, unlisted, filesToRead }: NameList, colours: Colours): string[] {
  const note = `${plural(names.length, 'word')} that no finding settles, likeliest names first`;
  const nameLines = names.map(({ text, count, files, path, line, context, review }) => {
    const place = colours.cyan(printable(line === null ? path : `${path}:${line}`));
    const spread = files > 1 ? ` in ${files} files` : '';
    return `${colours.bold(printable(text))} ×${count}${spread}${review ? ` (review ${review})` : ''}  ${place}  ${excerpt(context, 160)}`;
  });
  if (unlisted > 0) nameLines.push(`… and ${plural(unlisted, 'less likely word')}; --all lists every one`);
  const fileLines = filesToRead.map(({ path, names: count, characters }) => {
    const facts = `(${plural(count, 'such word')}, ${plural(characters, 'character')})`;
    return `  ${printable(path)}  ${colours.dim(facts)}`;
  });
  return [
    [`${colours.bold('NAMES')} ${colours.dim(note)}`, ...nameLines].join('\n'),
    fileLines.length > 0 ? [colours.bold('MOST WORTH READING'), ...fileLines].join('\n') : '',
  ];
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
  const { keptValues, summary: counts } = report;
  const lines = [colours.bold(outcomeOf(report))];
  if (counts.files > 0) {
    const kept = keptValues > 0 ? `; kept ${plural(keptValues, 'value')}` : '';
    lines.push(`Read ${coverageOf(report)}${kept}${kept && !all ? ' (--all shows why)' : ''}.`);
  }
  if (counts.mask === 0 && counts.review > 0)
    lines.push(
      `Not clean until each review is decided${strict ? ': with --strict, one fails the scan' : '; only --strict makes that fail the scan'}.`,
    );
  if (credentialsOf(report).length > 0) lines.push(ROTATE);
  if (report.scope === 'history' && counts.mask + counts.review > 0) lines.push(HISTORY);
  else if (counts.files > 0 && counts.mask + counts.review === 0) lines.push(LIMITS_OF_RULES);
  return lines.join('\n');
}

/** Each command has a line to itself, since not every shell takes a pasted comment. */
function nextSteps(report: Report, { isCleanCopy = false }: RenderOptions, colours: Colours): string {
  // The other commands take one path, so with many the reader fills it in.
  const targets = report.targets.length > 3 ? ['PATH'] : report.targets.map(pathArgument);
  const lines = stepsFor(report, isCleanCopy).flatMap(([purpose, commandFor], index) => [
    `${colours.bold(index === 0 ? 'Next:' : 'Then:')} ${purpose}${targets[0] === '-' ? ', piping the same text in' : ''}`,
    ...targets.map((target) => `  ${commandFor(target)}`),
  ]);
  return lines.join('\n');
}

type Step = [purpose: string, commandFor: (target: string) => string];

function stepsFor({ summary: counts, characters, scope, terms, names, targets }: Report, isCleanCopy: boolean): Step[] {
  const command =
    (name: string, ...flags: string[]) =>
    (target: string): string =>
      commandLine(name, target, ...asTermFlags(terms), ...flags);
  if (names?.names.length) {
    return [['mask each name that is private (--from FILE takes many)', command('triage', '--mask', 'NAME')]];
  }
  const read: Step =
    characters > READABLE_CHARACTERS && !names
      ? ['list the names that no rule explains', command('scan', '--names')]
      : ['read it as a stranger would', command('read')];
  if (names || counts.mask + counts.review === 0) return counts.files === 0 || scope ? [] : [read];
  if (scope === 'history') {
    const freshCopy = (target: string): string => {
      const copy = pathArgument(relative('.', `${resolve(target)}-public`));
      return `${command('replace', '--out', copy)(target)} && git init ${printable(shellWord(copy))}`;
    };
    return [['make a masked copy without the old commits, and publish that', freshCopy]];
  }

  const decide: Step = [
    'decide each review, with --keep or --mask ID (--from FILE takes many)',
    command('triage', '--keep', 'ID', '--reason', 'WHY'),
  ];
  const afterwards = scope === 'staged' ? ' (stage the files again afterwards)' : '';
  const rewrite: Step = [`see the edits${afterwards}`, command('replace')];
  // A copy's original has been read, and whoever pasted a text has it before them.
  const isUnread = !scope && !isCleanCopy && targets[0] !== '-';
  return [...(isUnread ? [read] : []), ...(counts.review > 0 ? [decide] : []), ...(counts.mask > 0 ? [rewrite] : [])];
}
