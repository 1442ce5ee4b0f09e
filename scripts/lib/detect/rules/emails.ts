import { parse } from 'tldts';
import { domainClues, isSampleDomain } from '../domains.ts';
import { isGivenName, isPlaceholderName, isPublicDomain, isWebmailDomain } from '../lexicon.ts';
import type { Certainty, Clue, Line, Match, Rule } from '../rule.ts';
import { isVendorDomain } from '../vendor-hosts.ts';
import {
  coinedParts,
  isAnybody,
  isKnownWord,
  isPlaceholder,
  matchesOf,
  partsOf,
  rangeOf,
  textBefore,
} from '../words.ts';

const EMAIL =
  /(?<![\p{Script=Latin}\p{M}\d._%+-])([\p{Script=Latin}\d_][\p{Script=Latin}\p{M}\d._+-]{0,63})(?:@|%40| ?[[(]at[\])] ?)((?:[a-z\d][a-z\d-]{0,62}(?:\\?\.| ?[[(]dot[\])] ?)){1,6}[a-z]{2,24})(?![a-z\d-]|\.[a-z\d])/giu;
const ROLE_MAILBOX =
  /^(?:no-?reply|do-?not-?reply|support|help|hello|hi|info|contact|sales|security|privacy|legal|abuse|admin|team|billing|press|feedback|notifications?|actions?|bot|opensource|oss|conduct|test\w*|onboarding|delivered|bounced?|success|webmaster|postmaster|root|service|mail)$/;
const FILE_ENDING = /\.(?:md|sh|py|rs|pl|so|zip|mov|ps|tf|ai|app|properties|service|target|next|id|name|map)$/;

/** What an address says about its owner: the mailbox's name and, unless it is webmail, the organisation. */
export function emailClues(address: string): Clue[] {
  const [mailbox = '', host = ''] = address.toLowerCase().split('@');
  const isRelay = host.includes('noreply');
  const name = isRelay ? mailbox.replace(/^\d+[+-]/, '') : mailbox.replace(/\+.*/, '');
  if (isSampleDomain(host) || /\[bot\]|^no-?reply/.test(mailbox)) return [];
  const person: Clue[] = ROLE_MAILBOX.test(name) || isAnybody(name) ? [] : [{ name, of: 'handle' }];
  const isOwnDomain =
    !isRelay && !isWebmailDomain(host) && !isWebmailDomain(parse(host).domain ?? '') && host.includes('.');
  return isOwnDomain ? [...person, ...domainClues(host)] : person;
}

function judgeEmail(mailbox: string, host: string): [Certainty, string] | undefined {
  const { domain, domainWithoutSuffix, isIcann } = parse(host);
  if (
    /^(?:git|hg|svn)$/.test(mailbox) ||
    /(?:openssh\.com|libssh\.org|lysator\.liu\.se)$/.test(host) ||
    /^\dx\./.test(host)
  )
    return undefined;
  if (!domain || !domainWithoutSuffix || !(isIcann || /\.(?:internal|local|lan|corp)$/.test(host))) return undefined;
  if (
    FILE_ENDING.test(host) &&
    (!/\.(?:ai|app)$/.test(host) || (isKnownWord(domainWithoutSuffix) && !isGivenName(partsOf(mailbox)[0] ?? '')))
  )
    return undefined;
  if (isSampleDomain(host)) return undefined;
  const isSampleMailbox =
    isAnybody(mailbox) ||
    partsOf(mailbox).every(isPlaceholderName) ||
    /^(?:first|someone|email|person|customer|recipient|sender)/.test(mailbox);
  if (host.endsWith('gserviceaccount.com')) {
    const isSample =
      isPlaceholder(host.split('.')[0] ?? '') || /^(?:project|iam|appspot|developer|system|gcp-sa|cloud)/.test(host);
    return isSample ? undefined : ['sure', 'a service account, which names its project'];
  }
  const isShared = isWebmailDomain(domain) || isPublicDomain(domain) || isVendorDomain(host);
  if (isShared && (ROLE_MAILBOX.test(mailbox) || isSampleMailbox || /\bbot\b/.test(mailbox)))
    return ['harmless', 'a public or sample mailbox'];
  if (isShared || coinedParts(domainWithoutSuffix).length)
    return [isSampleMailbox && /[._]/.test(mailbox) ? 'likely' : 'sure', "somebody's email address"];
  return [isSampleMailbox || ROLE_MAILBOX.test(mailbox) ? 'ambiguous' : 'likely', "may be somebody's email address"];
}

function* emails({ text }: Line): Iterable<Match> {
  if (!/@|%40|[[(]at[\])]/.test(text)) return;
  for (const match of matchesOf(EMAIL, text)) {
    const { end } = rangeOf(match);
    const escaped = text[match.index - 1] === '\\' && /^[nrt]../.test(match[1] ?? '') ? 1 : 0;
    const before = textBefore(text, match.index, 80);
    // A login on a host, or a URL's user, is not an address; the host rules see those.
    if (
      /\$$|:\/\/[^\s/]*$|\b(?:ssh|mosh|sftp) (?:-\S+ (?:\S+ )?)*$/.test(before) ||
      /^:[~/\w]/.test(text.slice(end, end + 2))
    )
      continue;
    const mailbox = (match[1] ?? '').slice(escaped).toLowerCase();
    const host = (match[2] ?? '').toLowerCase().replace(/ ?[[(]dot[\])] ?|\\\./g, '.');
    const [certainty, reason] = judgeEmail(mailbox, host) ?? [];
    if (!certainty || !reason) continue;
    const value = `${mailbox}@${host}`;
    const isPersonal = certainty === 'sure' && !host.endsWith('gserviceaccount.com');
    const teaches = isPersonal ? emailClues(value) : undefined;
    yield {
      start: match.index + escaped,
      end,
      shape: { kind: 'email' },
      certainty,
      reason,
      value,
      owner: `${parse(host).domain} ${mailbox}`,
      teaches,
    };
  }
}

export const emailRule: Rule = {
  id: 'email-address',
  category: 'email',
  description: 'An email address that is neither reserved for examples nor a public mailbox.',
  cues: { marks: ['at'], words: ['40', 'at', 'dot'] },
  find: emails,
};
