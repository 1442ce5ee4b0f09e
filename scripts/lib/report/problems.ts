// Why a gate or a publishing command refused, short enough for a hook's message.
import { plural } from '../base/text.ts';
import { capitalised } from '../rewrite/sentences.ts';
import { refAdvice } from '../source/ref-names.ts';
import type { Finding } from '../triage/finding.ts';
import { cachedHider, type PublicFinding, publicFinding, type Value, valuesOf } from './format.ts';
import { commandLine, pathArgument, printable } from './terminal.ts';
import { CATEGORY_WORDING, excerpt, placesOf, replacementOf } from './wording.ts';

export interface ProblemOptions {
  /** The path to name in the commands that settle the problems. */
  target: string;
  /** How many values to describe; the rest are counted. */
  limit?: number;
}

/** An Issue / File / Fix block for each open value, then the commands that settle them. Empty when none is open. */
export function describeProblems(findings: readonly Finding[], { target, limit = 10 }: ProblemOptions): string {
  const hide = cachedHider(findings);
  const visible = findings.map((finding) => publicFinding(finding, hide));
  const values = [...valuesOf(visible, 'mask'), ...valuesOf(visible, 'review')];
  if (values.length === 0) return '';
  const blocks = values.slice(0, limit).map(describeValue);
  if (values.length > limit) blocks.push(`… and ${plural(values.length - limit, 'more value')}.`);
  return [...blocks, commandsFor(values, pathArgument(hide(target)))].join('\n\n');
}

function describeValue(value: Value): string {
  const { category, text, reason, id } = value.first;
  return [
    `Issue: ${category} ${excerpt(text)}: ${printable(reason)} (id ${id})`,
    `File:  ${placesOf(value.findings, 3)}`,
    `Fix:   ${fixFor(value)}`,
  ].join('\n');
}

function fixFor({ first, findings }: Value): string {
  const inText = findings.find(({ part }) => part !== 'ref');
  const renames = findings.filter(({ part }) => part === 'ref').map(({ path }) => `${capitalised(refAdvice(path))}.`);
  // A credential is to be rotated wherever it stands.
  const edited = inText ?? (first.category === 'secret' ? first : undefined);
  const fix = [...new Set(renames), ...(edited ? [editFor(edited)] : [])].join(' ');
  return first.verdict === 'review' ? `Decide whether it can stay. If not: ${fix}` : fix;
}

function editFor(finding: PublicFinding): string {
  const replacement = finding.category === 'secret' ? undefined : replacementOf(finding);
  return replacement && finding.replacement ? `Replace it with ${replacement}` : CATEGORY_WORDING[finding.category].fix;
}

function commandsFor(values: Value[], target: string): string {
  const isRewritable = ({ first }: Value): boolean => first.verdict === 'mask' && first.replacement !== null;
  const lines = [`To keep a value: ${commandLine('triage', target, '--keep', 'ID', '--reason', 'WHY')}`];
  if (values.some(({ first }) => first.verdict === 'review')) {
    lines.push(`To mask a review: ${commandLine('triage', target, '--mask', 'ID')}`);
  }
  if (values.some(isRewritable)) lines.push(`To preview the edits: ${commandLine('replace', target)}`);
  return lines.join('\n');
}
