// Signs that the author works at the organisation behind a domain, and is not just its customer.

import type { Address } from '../addresses.ts';
import { domainClues, parseHost } from '../domains.ts';
import { PUBLIC_FRONT } from '../flags.ts';
import type { Clue, Match } from '../rule.ts';

/** A tenant may call itself `prod` or `admin` on a vendor's domain, but a vendor runs these for its own staff. */
const STAFF_SUBDOMAIN =
  /(?:^|[.-])(?:jira|confluence|jenkins|gitlab|gerrit|artifactory|intranet)\d*(?:$|[.-])|\.(?:corp|intra)$/;

const STAFF = '(?:staff|employees|colleagues|co-?workers|teammates|team members)';
const STAFF_AFTER = new RegExp(String.raw`^[\x60*"')]{0,3} ${STAFF}\b`, 'i');
const STAFF_BEFORE = new RegExp(
  String.raw`\b(?:${STAFF}|(?:our|my) (?:work|company|team)(?: \w+)?)(?: (?:all )?(?:uses?|ha(?:ve|s)|is|are|with|on|at)(?: an?)?|:)? [\x60*"'(]{0,3}@$`,
  'i',
);

/** Whoever speaks of `non-@name.com` mail is inside that domain. */
const OUTSIDERS = /\bnon-@$/i;

export function staffHostClues(host: string): Clue[] {
  const { subdomain, domainWithoutSuffix: name } = parseHost(host);
  return name && STAFF_SUBDOMAIN.test(subdomain ?? '') ? [{ name, of: 'staff-host' }] : [];
}

/** Makes the match of a bare `@name.com` surer, where the text says that the staff have their mailboxes there. */
export function asStaffDomain(match: Match, { host, before, end }: Address, text: string): Match {
  const isStaffs = STAFF_AFTER.test(text.slice(end, end + 20)) || STAFF_BEFORE.test(before) || OUTSIDERS.test(before);
  if (!isStaffs) return match;
  const domain = host.toLowerCase();
  return {
    ...match,
    certainty: 'likely',
    reason: "the mail domain of an organisation's staff",
    flags: PUBLIC_FRONT,
    teaches: [...domainClues(domain), { name: parseHost(domain).domainWithoutSuffix ?? domain, of: 'staff-mail' }],
  };
}
