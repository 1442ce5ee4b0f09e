// Audits as text, JSON or a dashboard. Their credentials are hidden already.
import fs from 'node:fs';
import pc from 'picocolors';
import { groupBy, plural } from '../base/text.ts';
import { escapeHtml, page } from '../report/html.ts';
import { printable, printableJson, table } from '../report/terminal.ts';
import { type Colours, describeUnread } from '../report/text.ts';
import { LIMITS_OF_RULES } from '../report/wording.ts';
import { type AreaScore, type Audit, GRADE_FLOORS, type Readiness, ranked, VERDICTS, worstFirst } from './audit.ts';
import type { Issue } from './audit-facts.ts';
import { RUBRIC } from './audit-rubric.ts';

export const AUDIT_FORMATS = ['text', 'json', 'html'] as const;
export type AuditFormat = (typeof AUDIT_FORMATS)[number];

/** Every format holds it, so that a report can be told from a file that must not be overwritten. */
const TITLE = 'Skill readiness audit';
const FLOORS = GRADE_FLOORS.map(([grade, floor]) => `${grade} from ${floor}`).join(', ');
const SCALE = `Grades: ${FLOORS}, else F. An A needs every fix made, and a blocker gives an F.`;
const LABELS: Record<Issue['level'], string> = { block: 'blocker', fix: 'must fix', advice: 'advice' };

export function renderAudits(audits: readonly Audit[], format: AuditFormat, colour: boolean): string {
  const skills = ranked(audits);
  if (format === 'html') return dashboard(skills);
  if (format === 'text') return `${text(skills, pc.createColors(colour))}\n`;
  const rubric = RUBRIC.map(({ area, outOf, asks }) => ({ area, outOf, asks }));
  return `${printableJson({ version: 1, report: TITLE, verdict: worstOf(skills), rubric, skills })}\n`;
}

export function isAuditReport(file: string): boolean {
  const content = fs.readFileSync(file, 'utf8');
  const marks = [`<title>${TITLE}</title>`, `"report": "${TITLE}"`];
  return content.startsWith(`${TITLE}\n`) || marks.some((mark) => content.includes(mark));
}

/** "3 READY, 1 BLOCKED". */
export function tallyOf(audits: readonly Audit[]): string {
  return [...groupBy(ranked(audits), ({ verdict }) => verdict)]
    .map(([verdict, group]) => `${group.length} ${verdict}`)
    .join(', ');
}

const worstOf = (skills: readonly Audit[]): Readiness => skills.at(-1)?.verdict ?? 'READY';
const issuesOf = (audit: Audit): Issue[] => worstFirst(audit.areas.flatMap(({ issues }) => issues));
const costOf = ({ points }: Issue): string => (points > 0 ? `-${points}` : '');

/** Skills of one name are told apart by their folders. */
function labelOf(audit: Audit, all: readonly Audit[]): string {
  return all.some((other) => other !== audit && other.name === audit.name) ? audit.path : audit.name;
}

function text(skills: readonly Audit[], colours: Colours): string {
  const paint = (verdict: Readiness): string =>
    ({ READY: colours.green, 'NEEDS FIXES': colours.yellow, BLOCKED: colours.red })[verdict](verdict);
  const [first] = skills;
  if (first && skills.length === 1) {
    const rows = first.areas.map(({ area, score, outOf }, index) => [
      area,
      `${String(score).padStart(2)}/${outOf}`,
      colours.dim(RUBRIC[index]?.asks ?? ''),
    ]);
    const outcome = `${printable(first.name)}: grade ${first.grade}, ${first.score}/100, ${paint(first.verdict)}`;
    const parts = [TITLE, `${table(rows)}\n${colours.dim(SCALE)}`, issueLines(first, colours), colours.bold(outcome)];
    return parts.filter(Boolean).join('\n\n');
  }

  const rubric = table(RUBRIC.map(({ area, outOf, asks }) => [area, String(outOf).padStart(2), colours.dim(asks)]));
  const details = skills.flatMap((audit) => {
    const lines = issueLines(audit, colours);
    return lines ? [`${colours.bold(printable(audit.path))}: ${audit.score}/100\n${lines}`] : [];
  });
  const ranking = skills.map((audit, index) => [
    String(index + 1).padStart(3),
    audit.grade,
    String(audit.score).padStart(3),
    paint(audit.verdict),
    printable(labelOf(audit, skills)),
  ]);
  const outcome = colours.bold(`${plural(skills.length, 'skill')}: ${tallyOf(skills)}`);
  return [TITLE, `${rubric}\n${colours.dim(SCALE)}`, ...details, table(ranking), outcome].join('\n\n');
}

function issueLines(audit: Audit, colours: Colours): string {
  const tones = { block: colours.red, fix: colours.yellow, advice: colours.dim };
  const lines = issuesOf(audit).flatMap((issue) => {
    const label = tones[issue.level](LABELS[issue.level].padEnd(8));
    const message = printable(issue.place ? `${issue.place}: ${issue.message}` : issue.message);
    return [`  ${label} ${costOf(issue).padStart(3)}  ${message}`, `${' '.repeat(16)}${printable(issue.fix)}`];
  });
  const unread = describeUnread(audit.unread, false, colours);
  return [...lines, ...(unread ? [unread.replace(/^/gm, '  ')] : [])].join('\n');
}

const TONES: Record<Readiness, string> = { READY: 'good', 'NEEDS FIXES': 'warn', BLOCKED: 'bad' };
const LEVEL_TONES: Record<Issue['level'], string> = { block: 'bad', fix: 'warn', advice: '' };

const STYLE = `
.tally { display: grid; grid-template-columns: repeat(3, 1fr); gap: 0.75rem; margin-top: 1rem; }
.ranking :is(th, td) { padding: 0.4rem 0.5rem; vertical-align: middle; white-space: nowrap; }
.points { text-align: center; font-variant-numeric: tabular-nums; }
td.points { background: var(--wash); color: var(--tone); box-shadow: inset 0 0 0 2px var(--card); }
td.points.full { background: none; color: var(--muted); }
.skill { margin-bottom: 0.75rem; }
.skill:target { outline: 2px solid var(--accent); }
.skill h3 { display: flex; flex-wrap: wrap; gap: 0.5rem; align-items: baseline; margin: 0; font-size: 1.05rem; }
.skill ul { margin: 0.5rem 0 0; padding: 0; list-style: none; }
.skill li { display: grid; grid-template-columns: 5.2rem 2.3rem 1fr; padding: 0.45rem 0; border-top: 1px solid var(--line); }
.skill li p { margin: 0; }
@media (max-width: 36rem) { .skill li div { grid-column: 1 / -1; } }
`;

function dashboard(skills: readonly Audit[]): string {
  const tally = VERDICTS.map((verdict) => {
    const count = skills.filter((audit) => audit.verdict === verdict).length;
    return `<div class="card"><span class="stat ${count > 0 ? TONES[verdict] : ''}">${count}</span>${verdict}</div>`;
  });
  const headings = RUBRIC.map(({ area, outOf }) => `<th scope="col" class="points">${area}<br>of ${outOf}</th>`);
  const rows = skills.map(
    (audit, index) => `<tr><td class="muted">${index + 1}</td>
<td><a href="#skill-${index + 1}">${escapeHtml(labelOf(audit, skills))}</a></td>
<td>${badgeOf(audit)}</td><td><b>${audit.grade}</b> ${audit.score}</td>${audit.areas.map(pointsCell).join('')}</tr>`,
  );
  const rubric = RUBRIC.map(({ area, outOf, asks }) => `<tr><td>${area}</td><td>${outOf}</td><td>${asks}</td></tr>`);
  const cards = skills.map((audit, index) => skillCard(audit, labelOf(audit, skills), index + 1));
  const body = `<header>
<p class="eyebrow">${TITLE}</p>
<h1>${skills.filter(({ verdict }) => verdict === 'READY').length} of ${plural(skills.length, 'skill')} ready for strangers</h1>
<div class="tally">${tally.join('')}</div>
</header>
<main>
<h2>Ranking</h2>
<div class="card scroll"><table class="ranking">
<thead><tr><th scope="col">#</th><th scope="col">Skill</th><th scope="col">Verdict</th><th scope="col">Grade</th>
${headings.join('')}</tr></thead>
<tbody>${rows.join('\n')}</tbody>
</table></div>
<h2>What to fix, worst first</h2>
${cards.reverse().join('\n')}
<h2>Rubric</h2>
<div class="card scroll"><table>
<thead><tr><th scope="col">Area</th><th scope="col">Points</th><th scope="col">Asks for</th></tr></thead>
<tbody>${rubric.join('')}</tbody>
</table></div>
<p class="muted">${SCALE}</p>
</main>
<footer>${LIMITS_OF_RULES} This page quotes the leaks that it found, so keep it private.</footer>`;
  return page({ title: TITLE, body, style: STYLE });
}

const badgeOf = ({ verdict }: Audit): string => `<span class="badge ${TONES[verdict]}">${verdict}</span>`;

function pointsCell({ score, issues: [worst] }: AreaScore): string {
  return `<td class="points ${worst ? LEVEL_TONES[worst.level] : 'full'}">${score}</td>`;
}

function skillCard(audit: Audit, label: string, rank: number): string {
  const items = issuesOf(audit).map(
    (issue) => `<li><span><span class="badge ${LEVEL_TONES[issue.level]}">${LABELS[issue.level]}</span></span>
<span class="muted">${costOf(issue)}</span>
<div><p>${issue.place ? `<code>${escapeHtml(issue.place)}</code>: ` : ''}${escapeHtml(issue.message)}</p>
<p class="muted">${escapeHtml(issue.fix)}</p></div></li>`,
  );
  const unread = describeUnread(audit.unread, false, pc.createColors(false));
  return `<section class="card skill" id="skill-${rank}">
<h3>${escapeHtml(label)} ${badgeOf(audit)} <span class="muted">${audit.grade}, ${audit.score}/100</span></h3>
${items.length > 0 ? `<ul>${items.join('\n')}</ul>` : '<p class="muted">Nothing to fix.</p>'}
${unread && `<pre>${escapeHtml(unread)}</pre>`}
</section>`;
}
