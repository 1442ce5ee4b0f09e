// The report that the user keeps: what is masked, what was kept and why, and what was and was not read.
import { groupBy, plural } from '../base/text.ts';
import type { PublicFinding, Report, Value } from './format.ts';
import { printable } from './terminal.ts';
import {
  CATEGORY_WORDING,
  countsByCategory,
  coverageOf,
  credentialsOf,
  excerpt,
  firstOf,
  HISTORY,
  isImage,
  LIMITS_OF_RULES,
  outcomeOf,
  placeOf,
  ROTATE,
  replacementOf,
} from './wording.ts';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '|': '&#124;' };

export function plain(text: string): string {
  return printable(text)
    .replace(/[\\`*_[\]~$]/g, '\\$&')
    .replace(/[&<>|]/g, (character) => ENTITIES[character] as string);
}

/** Renderers disagree on a pipe in a table's code span, and one that ends the span there would run what follows. */
function code(text: string): string {
  if (!text.trim() || /\||<(?![\w-]+>)/.test(text)) return plain(text);
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
  const fence = '`'.repeat(longestRun + 1);
  const padding = longestRun > 0 ? ' ' : '';
  return fence + padding + printable(text) + padding + fence;
}

export function grid(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function places(findings: PublicFinding[]): string {
  return firstOf([...new Set(findings.map(placeOf))].map(code), 3);
}

export function renderMarkdown(report: Report): string {
  const { values, summary, scope } = report;
  const blocks = [
    `# Scan of ${plain(report.title)}`,
    outcomeOf(report),
    summary.mask + summary.review > 0 ? 'This report quotes what it found, so keep it private.' : '',
    scope === 'history' && summary.mask + summary.review > 0 ? HISTORY : '',
    ...categories(report),
    ...credentials(report),
    ...changes('Masked by `gbd replace`', 'Becomes', values.mask),
    ...changes('To review', 'Would become', values.review),
    ...placeholders(values.mask),
    ...kept(values.keep),
    ...coverage(report),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

function categories(report: Report): string[] {
  const counts = countsByCategory(report);
  if (counts.length === 0) return [];
  const { mask, review, keep } = report.values;
  const rows = counts.map((row) => [
    `${CATEGORY_WORDING[row.category].title} (${code(row.category)})`,
    ...[row.mask, row.review, row.keep].map(String),
  ]);
  const total = ['**Total**', ...[mask, review, keep].map(({ length }) => `**${length}**`)];
  return ['## Values by category', grid(['Category', 'Mask', 'Review', 'Keep'], [...rows, total])];
}

function credentials(report: Report): string[] {
  const items = credentialsOf(report).map(({ first, findings }) => `- [ ] ${places(findings)}: ${plain(first.reason)}`);
  return items.length > 0 ? ['## Credentials to rotate', ROTATE, items.join('\n')] : [];
}

function changes(heading: string, outcome: string, values: Value[]): string[] {
  const rows = values.flatMap(({ findings }) =>
    [...groupBy(findings, ({ replacement }) => replacement === null).values()].map((group) => {
      const first = group[0] as PublicFinding;
      const replacement = replacementOf(first);
      const becomes = replacement ? code(replacement) : '**edit by hand**';
      return [first.id, first.category, code(excerpt(first.text)), becomes, places(group), plain(first.reason)];
    }),
  );
  return rows.length > 0 ? [`## ${heading}`, grid(['Id', 'Category', 'Value', outcome, 'Where', 'Why'], rows)] : [];
}

function placeholders(masks: Value[]): string[] {
  const added = ({ text, replacement }: PublicFinding): string[] =>
    (replacement?.match(/<[a-z][\w-]*>/gi) ?? []).filter((placeholder) => !text.includes(placeholder));
  const all = new Set(masks.flatMap(({ findings }) => findings.flatMap(added)));
  return all.size > 0 ? [`Placeholders that a new owner fills in: ${[...all].map(code).join(', ')}.`] : [];
}

function kept(values: Value[]): string[] {
  const rows = values.flatMap(({ findings }) =>
    [...groupBy(findings, ({ reason }) => reason).values()].map((group) => {
      const { text, category, reason, decided } = group[0] as PublicFinding;
      return [code(excerpt(text)), category, places(group), plain(reason), decided ? 'decision' : 'rule'];
    }),
  );
  return rows.length > 0 ? ['## Kept, and why', grid(['Value', 'Category', 'Where', 'Why', 'Kept by'], rows)] : [];
}

function coverage(report: Report): string[] {
  const read = ['## What was read', `The rules read ${coverageOf(report)}. ${LIMITS_OF_RULES}`];
  if (report.scope !== 'history') read.push('Git history is not part of this scan.');
  if (report.skipped.length === 0) return read;
  const groups = groupBy(report.skipped, ({ failed, reason }) => `${failed ? '**Failed**: ' : ''}${plain(reason)}`);
  const items = [...groups].map(([reason, group]) => {
    const limit = group.some((unread) => unread.failed || isImage(unread)) ? group.length : 20;
    const paths = group.map(({ path }) => code(path));
    return `- ${reason} (${plural(group.length, 'path')}): ${firstOf(paths, limit)}`;
  });
  return [...read, '## Not read', items.join('\n')];
}
