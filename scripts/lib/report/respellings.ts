// The user's wording is fitted to each spelling of what they masked. They see here what that made of it.
import { groupBy } from '../base/text.ts';
import { editsOf } from '../rewrite/edit.ts';
import type { Finding } from '../triage/finding.ts';
import type { Hide } from './format.ts';
import { printable } from './terminal.ts';
import { changeOf, excerpt, firstOf, pathAndLine } from './wording.ts';

const MOST_LISTED = 20;
const LEAD = 24;

const wasEscaped = (finding: Finding): boolean => editsOf(finding).some(({ isEscaped }) => isEscaped);

export function describeRespellings(findings: readonly Finding[], hide: Hide): string[] {
  const pairs = findings.flatMap((finding) => {
    const { chosen, replacement, text, shape, isAsNamed, namedAs } = finding;
    if (!chosen || replacement === null || shape.kind !== 'name' || !editsOf(finding).length) return [];
    const isStock = namedAs !== undefined && namedAs !== 'text';
    const isAsTyped = replacement === chosen || (isAsNamed !== false && replacement.includes(chosen));
    const isForeseen = isStock || isAsTyped || wasEscaped(finding);
    return isForeseen ? [] : [changeOf(excerpt(text, 40), excerpt(hide(replacement), 40))];
  });
  return pairs.length ? [`Your wording, in other spellings: ${firstOf([...new Set(pairs)], MOST_LISTED)}`] : [];
}

/** From shortly before the first character that was not typed. */
function escapedPart(written: string, typed: string): string {
  let same = 0;
  while (same < typed.length && typed[same] === written[same]) same++;
  return same > LEAD ? `…${written.slice(same - LEAD)}` : written;
}

/** The same in a line, for a report that shows the edits themselves. */
export function noteOnEscapes(findings: readonly Finding[]): string[] {
  const places = new Set(findings.filter(wasEscaped).map(pathAndLine));
  const advice = 'If you meant it as code, give it with triage --lines.';
  return places.size ? [`Your wording was escaped in ${firstOf([...places], 3)}, so it is plain text. ${advice}`] : [];
}

export function describeEscapes(findings: readonly Finding[], hide: Hide): string[] {
  const groups = groupBy(findings.filter(wasEscaped), ({ id, replacement }) => `${id} ${replacement}`);
  const rows = [...groups.values()].map((group) => {
    const { id, chosen = '', replacement } = group[0] as Finding;
    const places = new Set(group.map((finding) => hide(pathAndLine(finding))));
    const written = escapedPart(hide(replacement ?? ''), hide(chosen));
    return printable(`  ${id}  ${firstOf([...places], 2)}  ${excerpt(written, 80)}`);
  });
  if (!rows.length) return [];
  const rest = rows.length - MOST_LISTED;
  return [
    'Your wording was escaped here, so it is plain text. If you meant it as code, give it with "lines":',
    ...rows.slice(0, MOST_LISTED),
    ...(rest > 0 ? [`  … and ${rest} more`] : []),
  ];
}
