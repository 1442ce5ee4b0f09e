// A domain that looks like code, or like anybody's, is one more of the same where it is listed beside a doubtful one.
import type { Range } from '../base/text.ts';
import { isPublicLabel, isSampleDomain, parseHost } from '../detect/domains.ts';
import { isPublicDomain, isWebmailDomain } from '../detect/lexicon.ts';
import type { Candidate } from '../detect/rule.ts';
import { isVendorDomain } from '../detect/vendor-hosts.ts';
import { textBefore } from '../detect/words.ts';
import { GUESSES, guessAt } from './guesses.ts';

const DOMAIN = String.raw`(?:[a-z\d][a-z\d-]{0,40}\.){1,4}[a-z]{2,12}`;
const WRAP = String.raw`\r?\n[ \t]{0,12}`;
const REMARK = String.raw`(?: \([^()]{1,200}\))?`;
/** A mark between two items, or the bullet of the next. */
const JOINT = String.raw`[\x60"'*]{0,2}${REMARK}(?:(?: ?[,;·•]| [|/]|,? (?:and|or))(?: |${WRAP}(?:[-*+] )?)|${WRAP}[-*+] )[\x60"'*]{0,2}@?`;
const NEXT = new RegExp(String.raw`^${JOINT}(${DOMAIN})(?![\w@/(-]|\.\w)`);
const PREVIOUS = new RegExp(String.raw`(?:^|[\s\x60"'*(])@?(${DOMAIN})(${JOINT})$`);
const REACH = 300;
/** These close more file names than domains. */
const FILE_ENDING = /\.(?:md|py|sh|rs|pl|so|tf|zip|mov|ps|cc|pm|mk|ml|java|properties|name|id|map|new|run|build)$/;
const OF_SENDERS = /\b(?:senders?|newsletters?|subscriptions?|mailing lists?)\b/i;

/** The text before `from` has been read already. */
function listAround(text: string, known: Range, from: number): Range[] {
  const items = [known];
  for (let { start } = known; ; ) {
    const [, host = '', joint] = PREVIOUS.exec(text.slice(Math.max(from, start - REACH), start)) ?? [];
    if (!joint) break;
    start -= host.length + joint.length;
    items.push({ start, end: start + host.length });
  }
  items.reverse();
  for (let { end } = known; ; ) {
    const [whole, host = ''] = NEXT.exec(text.slice(end, end + REACH)) ?? [];
    if (!whole) break;
    end += whole.length;
    items.push({ start: end - host.length, end });
  }
  return items;
}

/** Anybody may visit a well-known site, but whose mail one gets is personal. */
function asNeighbour(text: string, range: Range, isOfSenders: boolean): Candidate[] {
  const host = text.slice(range.start, range.end);
  const { domain, subdomain, isIcann } = parseHost(host);
  if (!domain || !isIcann || FILE_ENDING.test(host) || isWebmailDomain(domain) || isSampleDomain(host)) return [];
  if (!isOfSenders && (isPublicDomain(domain) || isVendorDomain(host))) return [];
  const reason = isOfSenders
    ? 'stands in a list of senders, which shows whose mail the author gets'
    : "stands in a list beside a domain that may be the author's";
  const guess = { rule: GUESSES.neighbour, category: 'internal-host', shape: { kind: 'host' }, reason } as const;
  const isFrontDoor = !subdomain || subdomain.split('.').every(isPublicLabel);
  return [guessAt(range, guess, isFrontDoor ? domain : `*.${domain}`)];
}

/** The domains that share a list with a host among `found`, which are in order. */
export function listedDomains(found: readonly Candidate[], text: string): Candidate[] {
  const neighbours: Candidate[] = [];
  let reach = 0;
  for (const known of found) {
    if (known.shape.kind !== 'host' || known.certainty === 'harmless' || known.start < reach) continue;
    const items = listAround(text, known, reach);
    reach = items.at(-1)?.end ?? reach;
    if (items.length < 2) continue;
    const start = items[0]?.start ?? 0;
    const isOfSenders = text[start - 1] === '@' || OF_SENDERS.test(textBefore(text, start, 200));
    for (const item of items) if (item !== known) neighbours.push(...asNeighbour(text, item, isOfSenders));
  }
  return neighbours;
}
