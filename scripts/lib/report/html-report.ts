// The scan as one page. All of it is readable without its script, which adds the filters and the saving of decisions.
import { NAME, ownVersion } from '../base/locations.ts';
import { groupBy, plural } from '../base/text.ts';
import type { Verdict } from '../triage/finding.ts';
import type { PublicFinding, RenderOptions, Report, Value } from './format.ts';
import { escapeHtml, page, pageAsset } from './html.ts';
import { asTermFlags, commandLine, pathArgument } from './terminal.ts';
import {
  CATEGORY_WORDING,
  contextOf,
  countsByCategory,
  coverageOf,
  credentialsOf,
  excerpt,
  HISTORY,
  LIMITS_OF_RULES,
  outcomeOf,
  placesOf,
  ROTATE,
  TOPICS,
  type Topic,
  uniqueBy,
} from './wording.ts';

const VERDICTS: Record<Verdict, { tone: string; label: string }> = {
  mask: { tone: 'bad', label: 'To mask' },
  review: { tone: 'warn', label: 'To review' },
  keep: { tone: 'good', label: 'Kept' },
};
const ORDER = ['mask', 'review', 'keep'] as const;
const CLUES_PER_TOPIC = 6;
const UNFOLDED_CONTEXTS = 2;

const each = <T>(items: readonly T[], render: (item: T) => string): string => items.map(render).join('\n');
const anchorOf = ({ first }: Value): string => escapeHtml(`${first.verdict}-${first.id}`);

export function renderHtml(report: Report, { all }: RenderOptions): string {
  const body = `${header(report)}
<main>
${overview(report)}
${findingsSection(report, all === true)}
${unreadSection(report)}
</main>
<footer>${NAME} ${ownVersion()}. This page quotes what was found, so keep it private. It loads and sends nothing.</footer>`;
  return page({ title: `Scan of ${report.title}`, body, script: pageAsset('scan.js'), style: pageAsset('scan.css') });
}

function header(report: Report): string {
  const { values, skipped, summary, scope } = report;
  const hasFailed = skipped.some(({ failed }) => failed);
  const tile = (tone: string, count: number, label: string): string =>
    `<div class="card ${count > 0 ? tone : ''}"><span class="stat">${count}</span>${label}</div>`;
  const notices = [
    ...(credentialsOf(report).length > 0 ? [ROTATE] : []),
    ...(scope === 'history' && summary.mask + summary.review > 0 ? [HISTORY] : []),
  ];
  return `<header>
<p class="eyebrow">Scan report</p>
<h1>${escapeHtml(report.title)}</h1>
<p class="lead">${outcomeOf(report)} <span class="muted">Read ${coverageOf(report)}.</span></p>
<div class="tiles">
${each(ORDER, (verdict) => tile(VERDICTS[verdict].tone, values[verdict].length, VERDICTS[verdict].label))}
${tile(hasFailed ? 'bad' : '', skipped.length, 'Not read')}
</div>
${each(notices, (notice) => `<p class="notice bad">${notice}</p>`)}
</header>`;
}

function overview(report: Report): string {
  if (report.findings.length === 0) return '';
  const open = [...report.values.mask, ...report.values.review];
  const byTopic = groupBy(open, ({ first }) => CATEGORY_WORDING[first.category].topic);
  return `<div class="overview">
<section><h2>What a stranger would learn</h2>
<div class="topics">${each(TOPICS, (topic) => topicCard(topic, byTopic.get(topic) ?? []))}</div></section>
<section><h2>Values by category</h2>${chart(report)}</section>
</div>`;
}

function clueOf({ first: { category, path, text, after } }: Value): string {
  if (category === 'secret') return `in ${path}`;
  if (category === 'private-file') return path;
  // A number says nothing without its unit.
  return category === 'scale' ? text + (/^ ?\p{L}+/u.exec(after)?.[0] ?? '') : text;
}

function topicCard(topic: Topic, values: Value[]): string {
  const distinct = uniqueBy(values, clueOf);
  const commonest = distinct.sort((a, b) => b.findings.length - a.findings.length).slice(0, CLUES_PER_TOPIC);
  const clue = (value: Value): string => {
    const text = excerpt(clueOf(value), 60);
    return `<a class="clue ${VERDICTS[value.first.verdict].tone}" href="#${anchorOf(value)}">${escapeHtml(text)}</a>`;
  };
  const rest = distinct.length - commonest.length;
  const note = rest > 0 ? `and ${rest} more` : values.length === 0 ? 'The rules found nothing.' : '';
  return `<div class="card"><h3>${topic}</h3>${each(commonest, clue)} <span class="muted">${note}</span></div>`;
}

function chart(report: Report): string {
  const rows = countsByCategory(report);
  const longest = Math.max(...rows.map(({ mask, review, keep }) => mask + review + keep));
  const percent = (count: number): string => `${((100 * count) / longest).toFixed(2)}%`;
  const bars = each(rows, (row) => {
    const starts = { mask: 0, review: row.mask, keep: row.mask + row.review };
    const present = ORDER.filter((verdict) => row[verdict] > 0);
    const segment = (verdict: Verdict): string =>
      `<rect class="${VERDICTS[verdict].tone}" x="${percent(starts[verdict])}" width="${percent(row[verdict])}" height="100%" rx="3"/>`;
    const label = present.map((verdict) => `${row[verdict]} ${VERDICTS[verdict].label.toLowerCase()}`).join(', ');
    return `<span>${escapeHtml(CATEGORY_WORDING[row.category].title)}</span>
<svg role="img"><title>${label}</title>${each(present, segment)}</svg><b>${starts.keep + row.keep}</b>`;
  });
  return `<div class="card"><div class="chart">${bars}</div><p class="legend">${each(ORDER, badge)}</p></div>`;
}

const badge = (verdict: Verdict): string =>
  `<span class="badge ${VERDICTS[verdict].tone}">${VERDICTS[verdict].label}</span>`;

function findingsSection(report: Report, showsKeeps: boolean): string {
  if (report.findings.length === 0) return '';
  const verdictFilter = (verdict: Verdict): string => {
    const checked = verdict !== 'keep' || showsKeeps ? ' checked' : '';
    return `<label class="pill"><input type="checkbox" name="verdict" value="${verdict}"${checked}> ${VERDICTS[verdict].label}</label>`;
  };
  const options = each(
    countsByCategory(report),
    ({ category }) => `<option value="${category}">${escapeHtml(CATEGORY_WORDING[category].title)}</option>`,
  );
  const target = report.targets.length === 1 ? pathArgument(report.targets[0] as string) : 'PATH';
  const command = commandLine('triage', target, ...asTermFlags(report.terms), '--from', 'decisions.json');
  const saveBar = `<div id="save-bar" class="card" hidden><div><b id="save-status" role="status"></b>
<div class="muted">Then run <code>${escapeHtml(command)}</code></div></div>
<button id="save" type="button">Save decisions</button></div>`;
  return `<section><h2>Findings</h2>
<search id="filters" hidden>
<input id="query" type="search" aria-label="Search the findings" placeholder="Search values, files and reasons">
<select id="category" aria-label="Category"><option value="">All categories</option>${options}</select>
${each(ORDER, verdictFilter)}
<span id="shown" class="muted" role="status"></span>
</search>
${each(ORDER, (verdict) => each(report.values[verdict], valueCard))}
${saveBar}
</section>`;
}

function valueCard(value: Value): string {
  const { id, category, verdict, text, reason } = value.first;
  const sameLine = ({ before, text, after, replacement, reason }: PublicFinding): string =>
    JSON.stringify([before, text, after, replacement, reason]);
  const contexts = [...groupBy(value.findings, sameLine).values()].map((group) => beforeAndAfter(group, reason));
  const folded = contexts.splice(UNFOLDED_CONTEXTS);
  const more = `<details><summary>${plural(folded.length, 'more line')}</summary>${folded.join('\n')}</details>`;
  return `<article class="card value ${VERDICTS[verdict].tone}" id="${anchorOf(value)}" data-id="${escapeHtml(id)}" data-verdict="${verdict}" data-category="${category}">
<div class="evidence"><h3>${badge(verdict)} <code>${escapeHtml(excerpt(text))}</code></h3>
<p>${escapeHtml(reason)} <span class="muted">· ${category} · ${plural(value.findings.length, 'place')} · ${escapeHtml(id)}</span></p>
${contexts.join('\n')}${folded.length > 0 ? more : ''}</div>
${choices(value)}
</article>`;
}

function beforeAndAfter(findings: PublicFinding[], usualReason: string): string {
  const first = findings[0] as PublicFinding;
  const [before, text, after] = contextOf(first, 70).map(escapeHtml);
  const tag = first.verdict === 'keep' ? 'mark' : 'del';
  const lines = [`<span class="before">${before}<${tag}>${text}</${tag}>${after}</span>`];
  if (first.replacement !== null) {
    lines.push(`<span class="after">${before}<ins>${escapeHtml(excerpt(first.replacement, 300))}</ins>${after}</span>`);
  }
  const notes = [
    placesOf(findings, findings.length),
    ...(first.reason === usualReason ? [] : [first.reason]),
    ...(first.replacement === null && first.verdict !== 'keep' ? ['no safe rewrite'] : []),
  ];
  return `<p class="place">${escapeHtml(notes.join(' · '))}</p><pre>${lines.join('')}</pre>`;
}

function choices(value: Value): string {
  const choice = (name: string, label: string, extra = ''): string =>
    `<label class="pill"><input type="radio" name="${anchorOf(value)}" value="${name}"${extra}> ${label}</label>`;
  return `<fieldset aria-label="Decision for ${escapeHtml(excerpt(value.first.text, 40))}">
${choice('', 'No decision', ' checked')}${choice('keep', 'Keep')}${choice('mask', 'Mask')}
<input type="text" autocomplete="off" hidden></fieldset>`;
}

function unreadSection({ skipped }: Report): string {
  const failuresFirst = [...skipped].sort((a, b) => Number(b.failed) - Number(a.failed));
  const groups = groupBy(
    failuresFirst,
    ({ failed, reason }) => `${failed ? '<span class="badge bad">Failed</span> ' : ''}${escapeHtml(reason)}`,
  );
  const cards = each([...groups], ([reason, group]) => {
    const paths = each(group, ({ path }) => `<li><code>${escapeHtml(path)}</code></li>`);
    const summary = `<summary>${reason} <span class="muted">· ${plural(group.length, 'path')}</span></summary>`;
    return `<details class="card unread"${group.length <= 10 ? ' open' : ''}>${summary}<ul>${paths}</ul></details>`;
  });
  const none = skipped.length === 0 ? 'No file was skipped. ' : '';
  return `<section><h2>Not read</h2>${cards}<p class="muted">${none}${LIMITS_OF_RULES}</p></section>`;
}
