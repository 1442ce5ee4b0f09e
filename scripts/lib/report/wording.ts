// The words that the formats share, so that they all say the same and promise no more than was checked.
import { groupBy, listOf, plural } from '../base/text.ts';
import type { Category } from '../detect/rule.ts';
import { isGitPart } from '../source/document.ts';
import type { Verdict } from '../triage/finding.ts';
import type { PublicFinding, Report, Unread, Value } from './format.ts';
import { clipEnd, clipStart, printable } from './terminal.ts';

export const TOPICS = ['People', 'Organisation', 'Stack', 'Places', 'Infrastructure', 'Credentials'] as const;
export type Topic = (typeof TOPICS)[number];

interface CategoryWording {
  /** What a stranger learns about. */
  topic: Topic;
  title: string;
  fix: string;
}

const about = (topic: Topic, title: string, fix: string): CategoryWording => ({ topic, title, fix });

export const CATEGORY_WORDING: Record<Category, CategoryWording> = {
  'cloud-region': about('Places', 'Cloud region', 'Use a placeholder for the region.'),
  'vendor-saas': about('Stack', 'Vendor in the stack', "Name the vendor's role, or list several options."),
  'cloud-abbreviation': about('Stack', 'Cloud or service code', "Name the service's role."),
  'vendor-url': about('Organisation', 'Tenant or account URL', 'Use a reserved domain and a placeholder tenant.'),
  'source-author': about('People', 'Source credit', 'Drop the credit, unless a licence requires it.'),
  'concept-author': about('People', "Concept's author", 'Name the concept without its author.'),
  'org-name': about('Organisation', 'Organisation or project name', 'Use a placeholder name.'),
  'internal-path': about(
    'Infrastructure',
    'Home or machine path',
    'Use a relative path, or one under the home folder.',
  ),
  'stack-assertion': about('Stack', 'Statement about the stack', 'Describe roles, not what you run.'),
  scale: about('Organisation', 'Fleet or business number', 'Use a placeholder or a round number.'),
  person: about('People', 'Name or handle', 'Use a stock name.'),
  email: about('People', 'Email address', 'Use an address at a reserved domain.'),
  phone: about('People', 'Phone number', 'Use a reserved number.'),
  'personal-id': about('People', 'Personal id or address', 'Use a sample value.'),
  'network-address': about('Infrastructure', 'IP or MAC address', 'Use an address from a documentation range.'),
  'internal-host': about('Infrastructure', 'Private host or URL', 'Use a reserved domain.'),
  secret: about('Credentials', 'Credential', 'Remove it, and rotate it.'),
  'resource-id': about('Infrastructure', 'Account or resource id', 'Use a placeholder of the same shape.'),
  'git-ref': about('Infrastructure', 'Private remote, branch or hash', 'Use a placeholder of the same shape.'),
  timestamp: about('Places', 'Real timestamp', 'Use a sample time.'),
  'personal-note': about('People', 'Note to self', 'Remove the note, or reword it for a stranger.'),
  'private-file': about('Credentials', 'Private file', 'Leave the file out of what you share.'),
};

export const LIMITS_OF_RULES = 'Rules cannot know every codename, client or colleague.';
export const ROTATE = 'Masking does not revoke a credential: rotate each one that is real.';
export const HISTORY = 'Editing files does not change past commits. Publish a fresh copy with a new history.';

/** As it is, for the caller to hide and make printable. */
export const pathAndLine = ({ path, line }: { path: string; line?: number | null }): string =>
  line ? `${path}:${line}` : path;

/** `a.md:12`, or the file and which part of it. */
export function placeOf({ path, line, part, field, commit }: PublicFinding): string {
  const parts: Partial<Record<typeof part, string>> = { name: 'name', link: 'link target', metadata: field };
  const name = part === 'ref' ? ` ${field}` : '';
  const within = line !== null ? `:${line}` : isGitPart(part) ? name : ` (${parts[part] ?? part})`;
  return printable(path + within + (commit ? ` @${commit.slice(0, 8)}` : ''));
}

/** "a, b and 3 more". `unheld` counts those that are not among the items. */
export function firstOf(items: readonly string[], limit: number, unheld = 0): string {
  const rest = Math.max(items.length - limit, 0) + unheld;
  return items.slice(0, limit).join(', ') + (rest > 0 ? ` and ${plural(rest, 'more', 'more')}` : '');
}

/** The same list, in lines that break between items. */
export function wrappedList(items: readonly string[], limit: number, width: number): string[] {
  const shown = items.slice(0, limit);
  const pieces = shown.map((item, at) => (at < shown.length - 1 ? `${item},` : item));
  const lines: string[] = [];
  for (const piece of items.length > limit ? [...pieces, `and ${items.length - limit} more`] : pieces) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + piece.length < width) lines[lines.length - 1] = `${last} ${piece}`;
    else lines.push(piece);
  }
  return lines;
}

/** `old → new`, with quotes where either holds an arrow of its own. */
export const changeOf = (from: string, to: string): string =>
  `${from}${to}`.includes('→') ? `"${from}" → ${/^\(.*\)$/.test(to) ? to : `"${to}"`}` : `${from} → ${to}`;

export const times = (count: number): string => (count > 1 ? ` ×${count}` : '');

/** "a.md:1 ×2, a.md:4 and 3 more", which adds up to the number of findings. */
export function placesOf(findings: readonly PublicFinding[], limit: number, unheld = 0): string {
  const shown = [...groupBy(findings, placeOf)].slice(0, limit);
  const rest = shown.reduce((left, [, all]) => left - all.length, findings.length + unheld);
  return firstOf(
    shown.map(([place, all]) => place + times(all.length)),
    limit,
    rest,
  );
}

/** Scanned text as a short line. A long run of stars says no more than a short one. */
export function excerpt(text: string, length = 100): string {
  return printable(clipEnd(squeeze(text), length));
}

const squeeze = (text: string): string => text.replace(/\s+/g, ' ').replace(/\*{9,}/g, '********');

/** What stands before a finding, the finding, and what follows, each as one printable line. */
export function contextOf({ before, text, after }: PublicFinding, reach: number): [string, string, string] {
  const start = printable(clipStart(squeeze(before).trimStart(), reach));
  return [start, excerpt(text, 160), excerpt(after.trimEnd(), reach)];
}

export function replacementOf({ replacement }: PublicFinding): string | undefined {
  return replacement === null ? undefined : excerpt(replacement, 160) || '(removed)';
}

/** Findings that read differently, from as many files and reasons as possible. */
export function samplesOf({ findings }: Value, limit: number): PublicFinding[] {
  const wordsAround = ({ before, after }: PublicFinding): string => `${before} ${after}`.replace(/[\s\d]+/g, '');
  const distinct = uniqueBy(uniqueBy(findings, placeOf), wordsAround);
  const varied = [...uniqueBy(findings, ({ reason }) => reason), ...uniqueBy(distinct, ({ path }) => path)];
  return [...new Set([...varied, ...distinct])].slice(0, limit);
}

/** The first item for each key. */
export function uniqueBy<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  return [...groupBy(items, keyOf).values()].map((group) => group[0] as T);
}

export const isImage = ({ failed, reason }: Unread): boolean => !failed && reason.includes('pixels');

export function credentialsOf({ values }: Report): Value[] {
  return [...values.mask, ...values.review].filter(({ first }) => first.category === 'secret');
}

/** "4 files (9,120 characters)". */
export function coverageOf({ summary, characters, scope }: Report): string {
  const files = plural(summary.files, scope === 'staged' || scope === 'changed' ? `${scope} file` : 'file');
  return `${files}${scope === 'history' ? ' in the git history' : ''} (${plural(characters, 'character')})`;
}

/** The result in a sentence or two. */
export function outcomeOf(report: Report): string {
  const { values, summary, skipped, scope } = report;
  const failures = skipped.filter(({ failed }) => failed).length;
  const incomplete = failures > 0 ? `Incomplete: ${plural(failures, 'path')} could not be read. ` : '';
  const count = (list: Value[], findings: number, what: string): string[] => {
    const places = findings > list.length ? ` (${plural(findings, 'place')})` : '';
    return list.length > 0 ? [`${plural(list.length, 'value')} ${what}${places}`] : [];
  };
  const open = [...count(values.mask, summary.mask, 'to mask'), ...count(values.review, summary.review, 'to review')];
  if (open.length > 0) return `${incomplete}${listOf(open)}.`;
  if (summary.files > 0) return `${incomplete}The rules found nothing to mask or review in what was read.`;
  const kind = scope === 'staged' || scope === 'changed' ? `${scope} file` : 'file';
  return `${incomplete}No ${kind} was read, so nothing was checked.`;
}

/** Distinct values of each verdict, the categories with most open ones first. */
export function countsByCategory({ values }: Report): ({ category: Category } & Record<Verdict, number>)[] {
  const groups = groupBy(Object.values(values).flat(), ({ first }) => first.category);
  const rows = [...groups].map(([category, group]) => {
    const row = { category, mask: 0, review: 0, keep: 0 };
    for (const { first } of group) row[first.verdict]++;
    return row;
  });
  return rows.sort((a, b) => b.mask + b.review - (a.mask + a.review) || b.keep - a.keep);
}
