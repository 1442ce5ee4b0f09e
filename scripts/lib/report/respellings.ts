// The user's wording is fitted to each spelling of what they masked. They see here what that made of it.
import { editsOf } from '../rewrite/edit.ts';
import type { Finding } from '../triage/finding.ts';
import type { Hide } from './format.ts';
import { excerpt, firstOf } from './wording.ts';

const MOST_LISTED = 20;

export function describeRespellings(findings: readonly Finding[], hide: Hide): string[] {
  const pairs = findings.flatMap((finding) => {
    const { chosen, replacement, text, shape, isAsNamed, namedAs } = finding;
    if (!chosen || replacement === null || shape.kind !== 'name' || !editsOf(finding).length) return [];
    const isStock = namedAs !== undefined && namedAs !== 'text';
    const isForeseen = isStock || (isAsNamed !== false && replacement.includes(chosen));
    return isForeseen ? [] : [`${excerpt(text, 40)} → ${excerpt(hide(replacement), 40)}`];
  });
  return pairs.length ? [`Your wording, in other spellings: ${firstOf([...new Set(pairs)], MOST_LISTED)}`] : [];
}
