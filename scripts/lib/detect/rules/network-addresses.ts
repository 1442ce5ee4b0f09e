import ipaddr from 'ipaddr.js';
import type { Judged } from '../addresses.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { isSampleId, matchesOf, rangeOf, textBefore } from '../words.ts';

const PRIVATE: ReadonlySet<string> = new Set(['private']);
const TYPICAL: ReadonlySet<string> = new Set(['private', 'typical']);
const RANGE: ReadonlySet<string> = new Set(['range']);

/** It may follow an escape, the start of a range, or the letter that opens a field in a program's output. */
const IPV4 =
  /(?:(?<![a-zA-Z\d.]|\w_|\d-)|(?<=^[a-uw-z]|\\n|%2F|%20|\[\d{1,3}m|\.\d{1,3}-))(?:\d{1,3}\.){3}\d{1,3}(?![a-zA-Z\d]|_\w|\.\d|-[a-z])/g;
const VERSION_BEFORE =
  /(?:(?<!tcp|udp)[A-Za-z]\/|version\W{0,6}|\bv\W?|[=~<>]=\s?|\^|section |§ ?|oid\W{0,4}|build |release |chrome |[a-z_]-)$/i;
/** Resolvers and the addresses that every manual picks. */
const EVERYBODYS =
  /^(?:(\d+)\.\1\.\1\.\1|8\.8\.4\.4|1\.0\.0\.1|1\.1\.1\.\d|1\.2\.3\.\d|5\.6\.7\.8|4\.3\.2\.1|208\.67\.22[02]\.22[02]|149\.112\.112\.112|223\.[56]\.[56]\.[56]|119\.29\.29\.29|93\.184\.21[56]\.\d+|168\.63\.129\.16|100\.100\.100\.[12]00|123\.45\.6\d*\.\d+|12\.34\.56\.\d+|11\.22\.33\.44|10\.0\.2\.(?:2|15)|172\.17\.0\.\d|10\.(?:96|244|42|43)\.0\.(?:0|1|10))$/;
const WHOLE_RANGE =
  /^(?:10\.0\.0\.0|172\.16\.0\.0|192\.168\.0\.0|100\.64\.0\.0|10\.255\.255\.255|172\.31\.255\.255|192\.168\.255\.255)$/;
const TYPICAL_ADDRESS =
  /^(?:192\.168\.[01]|10\.(?:[0-2]|10)\.\d|172\.16\.[01])\.(?:\d|1[0-2]|[1-5]0|10[01]|200|25[45])$|^10\.(?:\d|\d0|100)\.\d+\.0$/;
/** The networks that hypervisors, container tools and clouds set up by default. */
const DEFAULT_NETWORK = /^(?:192\.168\.(?:33|39|49|56|6[45]|99|122)|10\.(?:42|43|96|128|244)|172\.(?:1[78]|31))\./;
const REACHED = /(?:@|\/\/|\bssh |host(?:name)?\W{0,4}|server\W{0,4}|\bip\W{0,4})$/i;

/** People who invent an address pick small and round numbers; a router hands out any. */
function isUnusual(address: string): boolean {
  const [first = 0, second = 0, third = 0, last = 0] = address.split('.').map(Number);
  const isOdd = (part: number): boolean => part > 12 && part % 5 !== 0 && part < 254;
  const isOddNetwork = isOdd(third) || (first === 10 && isOdd(second));
  return isOddNetwork && isOdd(last) && !DEFAULT_NETWORK.test(address);
}

function judgePublic(address: string, before: string, after: string): Omit<Judged, 'shape'> | undefined {
  const isReached = REACHED.test(before) || /^:\d/.test(after);
  // Small numbers throughout are a version or a section; numbers close by are a drawing's coordinates.
  const isVersion = address.split('.').every((part) => Number(part) < 32) || address.endsWith('.0.0');
  const isAmongNumbers = /\d[ ,-]$|[a-z]$/.test(before.slice(-2)) && /^[ ,-]?[\d.]/.test(after);
  const followsAddress = /\d+\.\d+\.\d+\.\d+\W+$/.test(before);
  if (!isReached && (isVersion || (isAmongNumbers && !followsAddress))) return undefined;
  // In a list of connections, a web server at the far end is mostly somebody else's.
  if (/-> ?$/.test(before) && /^:(?:443|80(?!\d))/.test(after))
    return { certainty: 'ambiguous', reason: 'a public address that a machine connected to' };
  const isRange = /^\/\d/.test(after) && !after.startsWith('/32');
  if (isRange) return { certainty: 'ambiguous', reason: 'a public address range', flags: RANGE };
  return { certainty: isReached && !isVersion ? 'sure' : 'likely', reason: 'a public address' };
}

function judgeIpv4(address: string, before: string, after: string): Omit<Judged, 'shape'> | undefined {
  if (!ipaddr.IPv4.isValidFourPartDecimal(address) || VERSION_BEFORE.test(before)) return undefined;
  if (EVERYBODYS.test(address) || WHOLE_RANGE.test(address)) return undefined;
  switch (ipaddr.IPv4.parse(address).range()) {
    case 'private':
      return {
        certainty: isUnusual(address) ? 'likely' : 'ambiguous',
        reason: 'an address on a private network',
        flags: TYPICAL_ADDRESS.test(address) ? TYPICAL : PRIVATE,
      };
    case 'carrierGradeNat':
      return { certainty: 'likely', reason: 'an address on a mesh VPN' };
    case 'unicast':
      return judgePublic(address, before, after);
    default:
      return undefined;
  }
}

function* ipv4Addresses({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(IPV4, text)) {
    const range = rangeOf(match);
    const judged = judgeIpv4(match[0], textBefore(text, range.start, 24), text.slice(range.end, range.end + 4));
    if (judged) yield { ...range, ...judged, shape: { kind: 'ip' } };
  }
}

const IPV6 = /(?<![\w:.])(?:[23][\da-f]{3}|f[cd][\da-f]{2}|fe80)(?::[\da-f]{0,4}){2,7}(?![\w:])/gi;
const EVERYBODYS_IPV6 = /^(?:2001:0?db8|3fff|2001:4860:4860|2606:4700:4700|2620:fe|fd00:ec2):/i;
/** A network's prefix, written without its `::`. Dates, ports and fingerprints have no such letters and lengths. */
const IPV6_PREFIX = /^(?:2[0-9a-c][0-2][\da-f]|fd[\da-f]{2})(?=.*[a-f].*)(?=.*:[\da-f]{3})(?::[\da-f]{1,4}){2,6}:?$/i;

function* ipv6Addresses({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(IPV6, text)) {
    const [written] = match;
    const isWhole = ipaddr.IPv6.isValid(written) && written.split(':').filter(Boolean).length >= 3;
    if (!isWhole && !IPV6_PREFIX.test(written)) continue;
    if (EVERYBODYS_IPV6.test(written) || isSampleId(written.replace(/\b0+/g, ''))) continue;
    yield {
      start: match.index,
      end: match.index + (isWhole ? written : written.replace(/:$/, '')).length,
      shape: { kind: 'ip' },
      certainty: written.endsWith('::') ? 'ambiguous' : 'likely',
      reason: 'an IPv6 address of one machine or network',
    };
  }
}

const MAC =
  /(?<![\w:-])(?:[\da-f]{2}([:-])(?:[\da-f]{2}\1){4}[\da-f]{2}|(?:[\da-f]{4}\.){2}[\da-f]{4})(?![\w-]|:[\da-f])/gi;
const SAMPLE_MAKER = /^(?:00005e|01005e|001122|aabbcc|112233|001a2b|001b44113ab7|0242ac)/;

function* macAddresses({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(MAC, text)) {
    const digits = match[0].replace(/\W/g, '').toLowerCase();
    const couldBeTime = !/[a-f]/.test(digits) && !/mac|ether|hw/i.test(textBefore(text, match.index, 30));
    if (couldBeTime || isSampleId(digits) || SAMPLE_MAKER.test(digits)) continue;
    yield {
      ...rangeOf(match),
      shape: { kind: 'mac' },
      certainty: 'sure',
      reason: "a device's hardware address",
      value: digits,
    };
  }
}

/** Most lines with groups between colons only tell a time. */
const IPV6_OR_MAC = /(?<![\w:.])[23f][\da-f]{3}:|(?:[:-][\da-f]{2}){5}|\.[\da-f]{4}\./i;

export const networkAddressRules: Rule[] = [
  {
    id: 'ipv4-address',
    category: 'network-address',
    description: 'An IPv4 address outside the ranges that are reserved for examples.',
    cues: { marks: ['dottedQuad'] },
    find: ipv4Addresses,
  },
  {
    id: 'ipv6-or-mac-address',
    category: 'network-address',
    description: "An IPv6 address or prefix, or a device's hardware address.",
    cues: { marks: ['hexGroups'], sign: IPV6_OR_MAC },
    find: (line) => [...ipv6Addresses(line), ...macAddresses(line)],
  },
];
