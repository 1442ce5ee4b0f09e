// A sign of whose artifact this is, with where it was seen.
import { domainClues } from '../detect/domains.ts';
import type { Clue } from '../detect/rule.ts';
import { emailClues } from '../detect/rules/emails.ts';
import { isVendorDomain } from '../detect/vendor-hosts.ts';
import { isAnybody, isPlaceholder, partsOf } from '../detect/words.ts';

export interface Evidence {
  name: string;
  /**
   * A `repository` is this one, as `account/name`; a `sibling` is the name of another under the same account. A `title`
   * is the name of a plugin, or of a folder around the artifact. A `prefix` is the short first word of a skill's name.
   */
  of: Clue['of'] | 'machine' | 'repository' | 'sibling' | 'title' | 'prefix';
  /** Where it was learned, as it reads after "learned from". */
  from: string;
  /** `owner`: it is the owner's for sure. `hint`: a reader should confirm it. `faint`: it may well be a sample. */
  weight: 'owner' | 'hint' | 'faint';
  /** A rule's match, a manifest's author, an author in the history, or the account that holds the repository. */
  source?: 'text' | 'manifest' | 'commits' | 'account';
  /** It stands for this name alone, and not for its parts, logins or initials. */
  isWhole?: boolean;
}

const BOT =
  /\[bot\]|\bbot\b|^(?:github|gitlab|dependabot|renovate|claude|copilot|cursor|codex|devin|semantic-release|ci|jenkins|actions?)\b|noreply@(?:anthropic|github)/i;

export const isBot = (nameOrAddress: string): boolean => BOT.test(nameOrAddress);

export const weighed = (clues: Clue[], from: string, weight: Evidence['weight']): Evidence[] =>
  clues.map((clue) => ({ ...clue, from, weight }));

export function personClues(name: string, email: string): Clue[] {
  if (isBot(name) || isBot(email)) return [];
  const isNamed = name !== '' && !isAnybody(name) && !partsOf(name).includes('user');
  // Git makes up `user@machine.local` when no address is set.
  const address = email.replace(/@.*(?:\.local|\.lan|\.localdomain|\(none\))$/, '@');
  const clues = emailClues(address);
  return [
    ...(isNamed ? [{ name, of: /\s|[^ -~]/.test(name) ? 'person' : 'handle' } as const] : []),
    ...clues,
    ...clues.filter(({ of }) => of === 'organisation').map((clue): Clue => ({ ...clue, of: 'staff-author' })),
  ];
}

const REMOTE = /^(?:[a-z+]+:\/\/)?(?:[^@/]*@)?([\w.-]+\.[a-z]+|[\w.-]+(?=:\w))(?::\d+)?[:/]+(.*?)(?:\.git)?\/?$/i;

/** A real account may hold a word such as "org" or "my". A sample is made of nothing else. */
export const isSampleAccount = (name: string): boolean =>
  isAnybody(name) &&
  (/^(?:your|example|acme|test)/i.test(name) ||
    name.split(/[-_]/).every((part) => isAnybody(part) || isPlaceholder(part)));

export function remoteEvidence(url: string, from: string): Evidence[] {
  const [, host = '', location = ''] = REMOTE.exec(url) ?? [];
  const segments = location.split('/').filter((segment) => !/^(?:v3|scm|_git|git)$/.test(segment));
  if (!host || /^file:|^[./]/.test(url) || segments.length < 2) return [];
  const account = /^([\w-]+)\.visualstudio\.com$/.exec(host)?.[1] ?? (segments[0] ?? '').replace(/^~/, '');
  // An SSH alias such as `github-work` stands for the public host.
  const isHosted = isVendorDomain(host) || /^git(?:hub|lab)\b[^.]*$|^github\.com/.test(host);
  const repository: Evidence = { name: `${account}/${segments.at(-1)}`, of: 'repository', from, weight: 'hint' };
  // On a company's own host, the first segment is a team such as "platform", and the domain is the company.
  if (!isHosted) return [...weighed(domainClues(host.toLowerCase()), from, 'owner'), repository];
  if (isSampleAccount(account)) return [];
  return [{ name: account, of: 'organisation', from, weight: 'owner', source: 'account' }, repository];
}
