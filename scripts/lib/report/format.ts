// Redacts a scan's result once, then hands it to a format. No format sees the result itself.
import { basename, relative, resolve } from 'node:path';
import { findUpwards, toPosix } from '../base/locations.ts';
import { groupBy, memoised } from '../base/text.ts';
import type { Category } from '../detect/rule.ts';
import { judgeToken } from '../detect/rules/secret-values.ts';
import type { Part } from '../source/document.ts';
import { credentialHider } from '../triage/credentials.ts';
import { type Abridgement, type Finding, type ScanResult, urgencyOf, type Verdict } from '../triage/finding.ts';
import { escapeUnprintable } from './terminal.ts';
import { firstOf } from './wording.ts';

export const FORMATS = ['text', 'json', 'markdown', 'sarif', 'html'] as const;
export type Format = (typeof FORMATS)[number];

export interface RenderOptions {
  /** What was scanned, as the user named it; `-` is pasted text. */
  target: string | readonly string[];
  colour: boolean;
  all?: boolean;
  strict?: boolean;
  /** Which part of a git repository was read, when it was not the files as they are. */
  scope?: 'staged' | 'changed' | 'history';
  /** The `--term` values, which the next command needs too. */
  terms?: readonly string[];
  /** Given for `--names`: text then shows these instead of the findings, and JSON beside them. */
  names?: NameList;
  /** Whether `replace --out` made the target, so that the reading is done. */
  isCleanCopy?: boolean;
}

/** A word that may be a name, with the place where it looks most like one. */
export interface Name {
  text: string;
  count: number;
  files: number;
  path: string;
  line: number | null;
  context: string;
  /** The id of the review that a rule has opened on it. */
  review?: string;
}

export interface NameList {
  names: Name[];
  /** How many less likely ones are left out. */
  unlisted: number;
  filesToRead: { path: string; names: number; characters: number }[];
}

/** A finding with nothing in it that must stay private. These are the fields of the JSON format. */
export interface PublicFinding {
  id: string;
  path: string;
  line: number | null;
  column: number | null;
  endLine: number | null;
  endColumn: number | null;
  category: Category;
  rule: string;
  verdict: Verdict;
  reason: string;
  text: string;
  replacement: string | null;
  before: string;
  after: string;
  part: Part;
  field?: string;
  commit?: string;
  decided?: boolean;
  /** Set for a credential that is long and machine-made. */
  looksRandom?: true;
}

/** One decision: the findings that share an id and a verdict. */
export interface Value extends Partial<Abridgement> {
  first: PublicFinding;
  findings: PublicFinding[];
  /** For a keep: the heading under which the same id is open. */
  alsoUnder?: string;
}

export interface Unread {
  path: string;
  reason: string;
  /** Whether it fails the run, rather than being left out by design. */
  failed: boolean;
}

export interface Report {
  findings: PublicFinding[];
  values: Record<Verdict, Value[]>;
  skipped: Unread[];
  summary: { files: number } & Record<Verdict, number>;
  /** How many values were kept, also where the report was not given them. */
  keptValues: number;
  characters: number;
  /** What to call the artifact, without the folders above it. */
  title: string;
  /** The scanned folder's path inside its git repository; empty at the top, or outside one. */
  subfolder: string;
  targets: string[];
  terms: string[];
  scope: RenderOptions['scope'];
  names?: NameList;
}

/** A large report is written in pieces, so that it is never in memory whole. */
const CHARACTERS_PER_PIECE = 50_000;

export type Hide = (text: string) => string;

/** Saying that a shorter one is random, or that any is not, would help to guess it. */
const SHORTEST_UNGUESSABLE = 20;
const looksRandom = ({ category, value }: Finding): boolean =>
  category === 'secret' && value.length >= SHORTEST_UNGUESSABLE && judgeToken(value) === 'sure';

export function publicFinding(finding: Finding, hide: Hide): PublicFinding {
  return {
    id: finding.id,
    path: hide(finding.path),
    line: finding.line,
    column: finding.column,
    endLine: finding.endLine,
    endColumn: finding.endColumn,
    category: finding.category,
    rule: finding.rule,
    verdict: finding.verdict,
    reason: hide(finding.reason),
    text: finding.text,
    replacement: finding.replacement === null ? null : hide(finding.replacement),
    before: finding.before,
    after: finding.after,
    part: finding.part,
    field: finding.field && hide(finding.field),
    commit: finding.commit,
    decided: finding.decided,
    looksRandom: looksRandom(finding) || undefined,
  };
}

/** The most urgent first. */
export function valuesOf(findings: readonly PublicFinding[], verdict: Verdict): Value[] {
  const groups = groupBy(
    findings.filter((finding) => finding.verdict === verdict),
    (finding) => finding.id,
  );
  return [...groups.values()]
    .map((group) => ({ first: group[0] as PublicFinding, findings: group }))
    .sort((a, b) => urgencyOf(b.first) - urgencyOf(a.first));
}

/** Paths and reasons repeat from one finding to the next, so each is searched for credentials only once. */
export function cachedHider(findings: readonly Finding[]): Hide {
  return memoised(credentialHider(findings));
}

export function buildReport(result: ScanResult, options: Omit<RenderOptions, 'colour'>): Report {
  const hide = cachedHider(result.findings);
  const findings = result.findings.map((finding) => publicFinding(finding, hide));
  const summary = { files: result.files.length, mask: 0, review: 0, keep: result.countedKeeps?.places ?? 0 };
  for (const { verdict } of findings) summary[verdict]++;
  const open = (verdict: Verdict): Value[] =>
    valuesOf(findings, verdict).map((value) => {
      const { isShown, unheld = 0 } = result.abridged?.[verdict]?.get(value.first.id) ?? {};
      return { ...value, isShown, unheld };
    });
  const values = { mask: open('mask'), review: open('review'), keep: valuesOf(findings, 'keep') };
  for (const { first, unheld = 0 } of [...values.mask, ...values.review]) summary[first.verdict] += unheld;
  const targets = [options.target].flat();
  const names = targets.map((target) => (target === '-' ? 'pasted text' : basename(resolve(target))));
  const repository = result.root && findUpwards(result.root, '.git');
  return {
    findings,
    values,
    skipped: result.skipped.map(({ path, reason, failed }) => ({ path: hide(path), reason: hide(reason), failed })),
    summary,
    keptValues: new Set([...(result.countedKeeps?.ids ?? []), ...values.keep.map(({ first }) => first.id)]).size,
    characters: result.characters,
    title: hide(firstOf(names, 3)),
    subfolder: result.root && repository ? hide(toPosix(relative(repository, result.root))) : '',
    targets: targets.map(hide),
    terms: (options.terms ?? []).map(hide),
    scope: options.scope,
    names: options.names && publicNames(options.names, hide),
  };
}

function publicNames({ names, unlisted, filesToRead }: NameList, hide: Hide): NameList {
  return {
    names: names.map((name) => ({
      ...name,
      text: hide(name.text),
      path: hide(name.path),
      context: hide(name.context),
    })),
    unlisted,
    filesToRead: filesToRead.map((file) => ({ ...file, path: hide(file.path) })),
  };
}

/** One item a line: far shorter than indented JSON, and it can be searched with line tools. */
export function* jsonPieces(report: Report, findings: Iterable<PublicFinding> = report.findings): Generator<string> {
  const { skipped, summary, characters, names } = report;
  function* list(key: string, items: Iterable<object>): Generator<string> {
    let piece = `\n  "${key}": [`;
    let separator = '';
    for (const item of items) {
      piece += `${separator}\n    ${JSON.stringify(item)}`;
      separator = ',';
      if (piece.length < CHARACTERS_PER_PIECE) continue;
      yield escapeUnprintable(piece);
      piece = '';
    }
    yield escapeUnprintable(piece + (separator ? '\n  ],' : '],'));
  }
  yield '{\n  "version": 1,';
  if (names) yield* [...list('names', names.names), ...list('filesToRead', names.filesToRead)];
  yield* list('findings', findings);
  yield* list('skipped', skipped);
  yield `\n  "characters": ${characters},\n  "summary": ${JSON.stringify(summary)}\n}\n`;
}

/** The JSON report of a scan whose `result` holds only a finding for each value, and of which `findings` has all. */
export function longJson(
  { result, counts, findings }: { result: ScanResult; counts: Record<Verdict, number>; findings: Iterable<Finding> },
  options: Omit<RenderOptions, 'colour'>,
): { report: Report; pieces: Iterable<string> } {
  const hide = cachedHider(result.findings);
  function* visible(): Generator<PublicFinding> {
    for (const finding of findings) yield publicFinding(finding, hide);
  }
  const report = { ...buildReport(result, options), summary: { files: result.files.length, ...counts } };
  return { report, pieces: jsonPieces(report, visible()) };
}

export function renderScan(result: ScanResult, format: Format, options: RenderOptions): Promise<string> {
  return renderReport(buildReport(result, options), format, options);
}

export async function renderReport(report: Report, format: Format, options: RenderOptions): Promise<string> {
  switch (format) {
    case 'json':
      return [...jsonPieces(report)].join('');
    case 'text':
      return (await import('./text.ts')).renderText(report, options);
    case 'markdown':
      return (await import('./markdown.ts')).renderMarkdown(report);
    case 'sarif':
      return (await import('./sarif.ts')).renderSarif(report, options);
    case 'html':
      return (await import('./html-report.ts')).renderHtml(report, options);
  }
}

/** How each format opens, and something that it always holds. */
const SIGNATURES: [opening: RegExp, inside: RegExp][] = [
  [
    /^(?:MASK|REVIEW|KEEP|NOT READ|NAMES) [\d,]+ |^The rules found|^No (?:\w+ )?file was/,
    /^Read [\d,]+ |was checked\.$/m,
  ],
  [/^\{\n {2}"version": 1,\n {2}"(?:findings|names)": \[/, /"characters": \d/],
  [/^# Scan of /, /^## What was read\n\nThe rules read /m],
  [/^\{\n {2}"\$schema": "[^"]*sarif/, /"name": "generic-by-design"/],
  [/^<!doctype html>/, /<footer>generic-by-design \S+ This page quotes/],
];

/** Whether a file is a report that an earlier scan wrote, and so may be written over. */
export const isOwnReport = (text: string): boolean =>
  SIGNATURES.some(([opening, inside]) => opening.test(text) && inside.test(text));
