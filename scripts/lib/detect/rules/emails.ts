import { once } from '../../base/text.ts';
import { domainClues, isSampleDomain, parseHost } from '../domains.ts';
import { isGivenName, isMailingDomain, isPlaceholderName, isPublicDomain, isWebmailDomain } from '../lexicon.ts';
import { loginAt } from '../people.ts';
import { type Certainty, type Clue, type Line, type Match, type Rule, SPECIFIC } from '../rule.ts';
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

/** As written, escaped for a URL or a page, or spelled out against harvesters. */
const AT = String.raw`\\?@|\uff20|\\u0040|%40|&#0?64;|&#x40;|&commat;| ?[[(]at[\])] ?| at (?=[a-z\d-]{2,40} dot )`;
const DOT = String.raw`\\?\.| ?[[(]dot[\])] ?| dot `;
const SPELLED_DOT = new RegExp(DOT, 'g');
const HOLDS_AT = /[^\s"(]@|\uff20|u0040|%40|&#|&commat|[[(]at[\])]| dot /i;
const LATIN = String.raw`a-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u0300-\u036f`;

const email = once(() => {
  const mailbox = String.raw`[${LATIN}\d_](?:[${LATIN}\d._+-]|(?<=\b[od])'){0,63}`;
  const host = String.raw`(?:[a-z\d][a-z\d-]{0,62}(?:${DOT})){1,6}[a-z]{2,24}`;
  return new RegExp(String.raw`(?<![${LATIN}\d._%+-])(${mailbox})(?:${AT})(${host})(?![a-z\d-]|\.[a-z\d])`, 'gi');
});
/** The name that goes with an address: `Jo Bloggs <…>`. */
const DISPLAY_NAME = /(?<![\w-])([A-Z][a-z\u00e0-\u017f]{1,20} [A-Z][A-Za-z\u00e0-\u017f'-]{1,24})"? (?:<|&lt;|\()$/;
const ROLE_MAILBOX =
  /^(?:no-?reply|do-?not-?reply|support|help|hello|hi|info|contact|sales|security|privacy|legal|abuse|admin|team|billing|press|feedback|notifications?|actions?|bot|opensource|oss|conduct|test\w*|onboarding|delivered|bounced?|success|webmaster|postmaster|root|service|mail)$/;
/** Companies send their bulk mail from hosts of these names. */
const BULK_HOST = /^(?:e|em|marketing|mailer|news|newsletters?|promo|updates|notifications?|bounces?)\.[^.]+\./;
const FILE_ENDING = /\.(?:md|sh|py|rs|pl|so|zip|mov|ps|tf|ai|app|properties|service|target|next|id|name|map)$/;

/** What an address says about its owner: the mailbox's name and, unless it is webmail, the organisation. */
export function emailClues(address: string): Clue[] {
  const [mailbox = '', host = ''] = address.toLowerCase().split('@');
  const isRelay = host.includes('noreply');
  const name = isRelay ? mailbox.replace(/^\d+[+-]/, '') : mailbox.replace(/\+.*/, '');
  if (isSampleDomain(host) || /\[bot\]|^no-?reply/.test(mailbox)) return [];
  const person: Clue[] = ROLE_MAILBOX.test(name) || isAnybody(name) ? [] : [{ name, of: 'handle' }];
  const isOwnDomain =
    !isRelay && !isWebmailDomain(host) && !isWebmailDomain(parseHost(host).domain ?? '') && host.includes('.');
  return isOwnDomain ? [...person, ...domainClues(host)] : person;
}

/** An address that somebody subscribes to says nothing of who they are, or whom they work for. */
function taughtBy(address: string, host: string, certainty: Certainty): Clue[] | undefined {
  const domain = parseHost(host).domain ?? host;
  if (isMailingDomain(domain) || BULK_HOST.test(host) || host.endsWith('gserviceaccount.com')) return undefined;
  if (certainty === 'sure') return emailClues(address);
  return certainty === 'likely' && !isPublicDomain(domain) ? [{ name: domain, of: 'mail-domain' }] : undefined;
}

const BARE_WORD = /(?<=[\s`"'(*])[a-z][\w.-]{1,30}\w(?=[\s`"'),;*]|\.?$)/g;
const LOGIN_REACH = 120;

/** A mailbox that also stands by itself near its address is a login. One of known words may be a department's. */
function loginsBeside(text: string, start: number, end: number, mailbox: string): Match[] {
  if (isAnybody(mailbox) || ROLE_MAILBOX.test(mailbox) || !coinedParts(mailbox).length) return [];
  const from = Math.max(0, start - LOGIN_REACH);
  return matchesOf(BARE_WORD, text.slice(from, end + LOGIN_REACH))
    .filter(([word]) => word === mailbox)
    .map(({ index }) => ({ ...loginAt(from + index, mailbox, 'likely'), category: 'person' }));
}

function judgeEmail(mailbox: string, host: string): [Certainty, string] | undefined {
  const { domain, domainWithoutSuffix, isIcann } = parseHost(host);
  if (
    /^(?:git|hg|svn|(?:non|not|ex)-)$/.test(mailbox) ||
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
  if (isSampleDomain(host) || /^(?:simulator|sandbox|sink)\./.test(host)) return undefined;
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
  for (const match of matchesOf(email(), text)) {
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
    const host = (match[2] ?? '').toLowerCase().replace(SPELLED_DOT, '.');
    const [certainty, reason] = judgeEmail(mailbox, host) ?? [];
    if (!certainty || !reason) continue;
    const value = `${mailbox}@${host}`;
    const isPersonal = certainty === 'sure' && !host.endsWith('gserviceaccount.com');
    const teaches = taughtBy(value, host, certainty);
    yield {
      start: match.index + escaped,
      end,
      shape: { kind: 'email' },
      certainty,
      reason,
      value,
      owner: `${parseHost(host).domain} ${mailbox}`,
      teaches,
    };
    if (certainty === 'likely') yield* loginsBeside(text, match.index, end, mailbox);
    if (isPersonal) yield* displayName(before, match.index - before.length);
  }
}

function displayName(before: string, offset: number): Match[] {
  const match = DISPLAY_NAME.exec(before);
  const name = match?.[1] ?? '';
  const [given = ''] = partsOf(name);
  if (!match || isPlaceholder(name) || partsOf(name).every(isPlaceholderName)) return [];
  if (isKnownWord(given) && !isGivenName(given)) return [];
  const start = offset + match.index;
  const of = 'person';
  const reason = "the name that goes with somebody's address";
  return [
    {
      start,
      end: start + name.length,
      category: of,
      shape: { kind: 'name', of },
      certainty: 'likely',
      reason,
      teaches: [{ name, of }],
      flags: SPECIFIC,
    },
  ];
}

export const emailRule: Rule = {
  id: 'email-address',
  category: 'email',
  description: 'An email address that is neither reserved for examples nor a public mailbox.',
  cues: {
    marks: ['at'],
    words: ['40', '0040', '64', '064', 'x40', 'commat', 'at', 'dot'],
    sign: HOLDS_AT,
  },
  find: emails,
};
