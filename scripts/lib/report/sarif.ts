// SARIF 2.1.0, with every field that code scanning on GitHub requires.
import { createHash } from 'node:crypto';
import { NAME, ownVersion } from '../base/locations.ts';
import { groupBy, plural } from '../base/text.ts';
import type { PublicFinding, RenderOptions, Report } from './format.ts';
import { printable, printableJson } from './terminal.ts';
import { CATEGORY_WORDING, excerpt, outcomeOf, placeOf, replacementOf } from './wording.ts';

const LEVELS = { mask: 'error', review: 'warning', keep: 'note' } as const;
/** GitHub refuses a whole upload that has more. */
const MAX_RESULTS = 25_000;

export function renderSarif(report: Report, { all }: RenderOptions): string {
  const wanted = report.findings.filter(({ verdict }) => all || verdict !== 'keep');
  const findings = withinLimit(wanted, report);
  const fingerprintOf = fingerprinter(report.subfolder);
  const notifications = report.skipped.map(({ path, reason, failed }) => ({
    level: failed ? 'error' : 'note',
    message: message(`${path} was not read: ${reason}`),
    locations: [{ physicalLocation: { artifactLocation: artifactLocation(report.subfolder, path) } }],
  }));
  const warnings = [
    ...(report.summary.files === 0 ? [outcomeOf(report)] : []),
    ...(findings.length < wanted.length
      ? [
          `Left out ${plural(wanted.length - findings.length, 'result')} over the upload limit; the JSON report has all.`,
        ]
      : []),
  ];
  const run = {
    tool: {
      driver: {
        name: NAME,
        semanticVersion: ownVersion(),
        rules: [...groupBy(findings, ruleIdOf).values()].map((group) => describeRule(group[0] as PublicFinding)),
      },
    },
    columnKind: 'utf16CodeUnits',
    invocations: [
      {
        executionSuccessful: !report.skipped.some(({ failed }) => failed),
        toolExecutionNotifications: [
          ...warnings.map((text) => ({ level: 'warning', message: message(text) })),
          ...notifications,
        ],
      },
    ],
    results: findings.map((finding) => resultOf(finding, report.subfolder, fingerprintOf(finding))),
  };
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  return `${printableJson(log)}\n`;
}

/** Over the limit, every open value keeps its first place before any value gets a second. */
function withinLimit(findings: PublicFinding[], { values }: Report): PublicFinding[] {
  if (findings.length <= MAX_RESULTS) return findings;
  const firsts = [...values.mask, ...values.review].map(({ first }) => first);
  const chosen = new Set([...new Set([...firsts, ...findings])].slice(0, MAX_RESULTS));
  return findings.filter((finding) => chosen.has(finding));
}

const ruleIdOf = ({ category, rule }: PublicFinding): string => `${category}/${rule}`;

function describeRule(finding: PublicFinding): object {
  const { title, topic, fix } = CATEGORY_WORDING[finding.category];
  return {
    id: ruleIdOf(finding),
    shortDescription: { text: title },
    fullDescription: { text: `${title}: tells a stranger about the author's ${topic.toLowerCase()}.` },
    help: { text: `${fix} "gbd replace" previews the edits, and "gbd triage --keep" records why a value may stay.` },
    properties: { tags: ['security', finding.category], 'security-severity': topic === 'Credentials' ? '9.0' : '4.0' },
  };
}

/** SARIF reads braces as placeholders and brackets as links, even in plain text. */
const message = (text: string): { text: string } => ({
  text: printable(text).replace(/[{}]/g, '$&$&').replace(/[[\]]/g, '\\$&'),
});

/** Relative to the repository. What lies in an archive is shown on the archive, the nearest file that exists. */
function artifactLocation(subfolder: string, path: string): { uri: string } {
  const file = [subfolder, path.split('!/')[0]].filter(Boolean).join('/') || '.';
  const segments = file.replace(/\p{Cs}/gu, '\ufffd').split('/');
  return { uri: segments.map(encodeURIComponent).join('/') };
}

/** Follows the value and its rank in the file, not its line, so an alert survives edits around it. */
function fingerprinter(subfolder: string): (finding: PublicFinding) => string {
  const seen = new Map<string, number>();
  return ({ id, path, part, commit }) => {
    const key = JSON.stringify([id, subfolder ? `${subfolder}/${path}` : path, part, commit]);
    const rank = (seen.get(key) ?? 0) + 1;
    seen.set(key, rank);
    return `${createHash('sha256').update(key).digest('hex').slice(0, 16)}:${rank}`;
  };
}

function resultOf(finding: PublicFinding, subfolder: string, fingerprint: string): object {
  const { id, path, line, column, endLine, endColumn, category, verdict, reason, commit } = finding;
  const hasPosition = line !== null && !path.includes('!/');
  // A result without a region is not shown, so one in a name or in metadata goes at the top of its file.
  const region = hasPosition
    ? { startLine: line, startColumn: column, endLine, endColumn }
    : { startLine: 1, startColumn: 1, endLine: 1, endColumn: 1 };
  const place = hasPosition && !commit ? '' : ` in ${placeOf(finding)}`;
  const replacement = replacementOf(finding);
  const advice = replacement ? ` Replacement: ${replacement}` : '';
  return {
    ruleId: ruleIdOf(finding),
    level: LEVELS[verdict],
    message: message(`${excerpt(finding.text) || path}${place}: ${reason} (id ${id}).${advice}`),
    locations: [{ physicalLocation: { artifactLocation: artifactLocation(subfolder, path), region } }],
    partialFingerprints: { primaryLocationLineHash: fingerprint },
    suppressions: verdict === 'keep' ? [{ kind: 'external', justification: printable(reason) }] : undefined,
    properties: { id, category, verdict, commit },
  };
}
