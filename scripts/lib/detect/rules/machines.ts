import ipaddr from 'ipaddr.js';
import { isGivenName } from '../lexicon.ts';
import { type Certainty, type Line, type Match, type Rule, SPECIFIC } from '../rule.ts';
import {
  coinedParts,
  groupRange,
  isAnybody,
  isKnownWord,
  isPlaceholder,
  isSampleId,
  matchesOf,
  partsOf,
  rangeOf,
  textBefore,
} from '../words.ts';

const IPV4 =
  /(?<![\w.]|\d-)(?:\d{1,3}\.){3}\d{1,3}(?![\w]|\.\d|-[a-z])|(?<=\\n|%2F|%20|\.\d{1,3}-)(?:\d{1,3}\.){3}\d{1,3}(?![\w]|\.\d)/g;
const VERSION_BEFORE =
  /(?:[A-Za-z]\/|version\W{0,6}|\bv\W?|[=~<>]=\s?|\^|section |§ ?|oid\W{0,4}|build |release |chrome |\w-)$/i;
/** Resolvers and the addresses that every manual picks. */
const EVERYBODYS =
  /^(?:(\d+)\.\1\.\1\.\1|8\.8\.4\.4|1\.0\.0\.1|1\.1\.1\.\d|1\.2\.3\.\d|5\.6\.7\.8|4\.3\.2\.1|208\.67\.22[02]\.22[02]|149\.112\.112\.112|223\.[56]\.[56]\.[56]|119\.29\.29\.29|93\.184\.21[56]\.\d+|168\.63\.129\.16|100\.100\.100\.[12]00|123\.45\.6\d*\.\d+|12\.34\.56\.\d+|11\.22\.33\.44|10\.0\.2\.(?:2|15)|172\.17\.0\.\d|10\.(?:96|244|42|43)\.0\.(?:0|1|10))$/;
const WHOLE_RANGE =
  /^(?:10\.0\.0\.0|172\.16\.0\.0|192\.168\.0\.0|100\.64\.0\.0|10\.255\.255\.255|172\.31\.255\.255|192\.168\.255\.255)$/;
const TYPICAL =
  /^(?:192\.168\.[01]|10\.(?:[0-2]|10)\.\d|172\.16\.[01])\.(?:\d|1[0-2]|[1-5]0|10[01]|200|25[45])$|^10\.(?:\d|\d0|100)\.\d+\.0$/;
const TYPICAL_FLAGS: ReadonlySet<string> = new Set(['typical']);

function judgeIpv4(address: string, before: string, after: string): [Certainty, string] | undefined {
  if (!ipaddr.IPv4.isValidFourPartDecimal(address)) return undefined;
  if (VERSION_BEFORE.test(before) && !/(?:\/\/|\d-|tcp\/|udp\/)$/.test(before)) return undefined;
  const range = ipaddr.IPv4.parse(address).range();
  if (EVERYBODYS.test(address) || WHOLE_RANGE.test(address)) return undefined;
  if (range === 'private') return ['ambiguous', 'an address on a private network'];
  if (range === 'carrierGradeNat') return ['likely', 'an address on a mesh VPN'];
  if (range !== 'unicast') return undefined;
  const isReached =
    /(?:@|\/\/|\bssh |host(?:name)?\W{0,4}|server\W{0,4}|\bip\W{0,4})$/i.test(before) || /^:\d/.test(after);
  // Small numbers throughout are a version or a section; numbers close by are a drawing's coordinates.
  const isVersion = address.split('.').every((part) => Number(part) < 32) || address.endsWith('.0.0');
  if (
    !isReached &&
    (isVersion ||
      (/\d[ ,-]$|[a-z]$/.test(before.slice(-2)) &&
        /^[ ,-]?[\d.]/.test(after) &&
        !/\d+\.\d+\.\d+\.\d+\W+$/.test(before)))
  )
    return undefined;
  if (/^\/\d/.test(after) && !after.startsWith('/32')) return ['ambiguous', 'a public address range'];
  return [isReached && !isVersion ? 'sure' : 'likely', 'a public address'];
}

function* ipv4Addresses({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(IPV4, text)) {
    const range = rangeOf(match);
    const judged = judgeIpv4(match[0], textBefore(text, range.start, 24), text.slice(range.end, range.end + 4));
    const flags = TYPICAL.test(match[0]) ? TYPICAL_FLAGS : undefined;
    if (judged) yield { ...range, shape: { kind: 'ip' }, certainty: judged[0], reason: judged[1], flags };
  }
}

const IPV6 = /(?<![\w:.])(?:[23][\da-f]{3}|f[cd][\da-f]{2}|fe80)(?::[\da-f]{0,4}){2,7}(?![\w:])/gi;
const MAC =
  /(?<![\w:-])(?:[\da-f]{2}([:-])(?:[\da-f]{2}\1){4}[\da-f]{2}|(?:[\da-f]{4}\.){2}[\da-f]{4})(?![\w-]|:[\da-f])/gi;

function* hardwareAndIpv6({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(IPV6, text)) {
    const [address] = match;
    if (!ipaddr.IPv6.isValid(address) || address.split(':').filter(Boolean).length < 3) continue;
    if (
      /^(?:2001:0?db8|3fff|2001:4860:4860|2606:4700:4700|2620:fe|fd00:ec2):/i.test(address) ||
      isSampleId(address.replace(/\b0+/g, ''))
    )
      continue;
    const certainty = address.endsWith('::') ? 'ambiguous' : 'likely';
    yield { ...rangeOf(match), shape: { kind: 'ip' }, certainty, reason: 'an IPv6 address of one machine or network' };
  }
  for (const match of matchesOf(MAC, text)) {
    const digits = match[0].replace(/\W/g, '').toLowerCase();
    const isSample = isSampleId(digits) || /^(?:00005e|01005e|001122|aabbcc|112233|001a2b|0242ac)/.test(digits);
    if (isSample || (!/[a-f]/.test(digits) && !/mac|ether|hw/i.test(textBefore(text, match.index, 30)))) continue;
    yield {
      ...rangeOf(match),
      shape: { kind: 'mac' },
      certainty: 'sure',
      reason: "a device's hardware address",
      value: digits,
    };
  }
}

const NAME = String.raw`[A-Za-z][\w-]{1,40}`;
const SSH_OPTION = String.raw`(?:-[BbcDEeFIiJLlmOopQRSWw] ?[^\s]{1,120} |-[a-zA-Z46]{1,6} ){0,8}`;
const SSH_TARGET = new RegExp(
  String.raw`(?<![\w./-])(?:ssh|mosh|sftp|ssh-copy-id|autossh) ${SSH_OPTION}(?:([\w.-]{1,32})@)?(${NAME}|[\w.-]{1,80})(?![\w@/=-]|\.\w)`,
  'g',
);
const COPY_TARGET = new RegExp(String.raw`(?<=\s)(?:([\w.-]{1,32})@)?(${NAME}):(?=[~/][^/]|$)`, 'g');
const SSH_CONFIG = new RegExp(String.raw`^\s{0,12}(?:Host|HostName|ProxyJump) (${NAME})\s*$`);
const NAMED_MACHINE = new RegExp(
  String.raw`\b(?:host_?name|ssh[ _-]?(?:host|alias)|remote_host|machine)\b["'*]{0,2} ?[:=]?[* ]{0,3}["'\x60](${NAME})["'\x60]`,
  'gi',
);
const PROMPT =
  /(?<![\w.-])([a-z][\w.-]{1,31})@([A-Za-z][\w-]{1,40})(?=:[~/][^\s]{0,80}[$#]| [~\w/.-]{1,40}(?: %|\][$#])| MINGW)/g;

function alias(name: string, start: number, isCertainlyHost: boolean): Match[] {
  const parts = partsOf(name);
  const isCoined =
    coinedParts(name).length > 0 ||
    (parts.length > 1 && parts.some((part) => isGivenName(part.replace(/s$/, '')) && !isKnownWord(part)));
  if (
    !/^[A-Za-z][\w-]+$/.test(name) ||
    isPlaceholder(name) ||
    (/^[A-Z_]+$|host|server$|^remote/.test(name) && !isCoined)
  )
    return [];
  if (!isCoined && !/[\d-]/.test(name) && !isCertainlyHost) return [];
  const certainty = isCoined ? 'likely' : 'ambiguous';
  return [
    {
      start,
      end: start + name.length,
      shape: { kind: 'host-alias' },
      certainty,
      reason: "names one of the author's machines",
      owner: name,
      flags: isCertainlyHost && /[\d-]/.test(name) ? SPECIFIC : undefined,
      recurs: isCoined || /[\d-]/.test(name),
    },
  ];
}

function login(user: string | undefined, start: number, certainty: Certainty): Match[] {
  if (
    !user ||
    isAnybody(user) ||
    (isKnownWord(user.toLowerCase()) && !isGivenName(user.toLowerCase())) ||
    user.length < 3
  )
    return [];
  if (partsOf(user).length > 1 && partsOf(user).every(isKnownWord)) return [];
  return [
    {
      start,
      end: start + user.length,
      category: 'person',
      shape: { kind: 'name', of: 'handle' },
      certainty,
      reason: 'a login name',
      teaches: [{ name: user, of: 'handle' }],
    },
  ];
}

function* machineNames({ text }: Line): Iterable<Match> {
  const targets = [
    ...matchesOf(SSH_TARGET, text),
    ...(/\b(?:scp|rsync) /.test(text) ? matchesOf(COPY_TARGET, text) : []),
  ];
  for (const match of targets) {
    const [, user, host = ''] = match;
    const { start } = groupRange(match, 2);
    const isCommand =
      Boolean(user) ||
      match[0].endsWith(':') ||
      (/(?:^|[`$(] ?)$/.test(textBefore(text, match.index, 2)) &&
        /^(?:`|$| ["'])/.test(text.slice(start + host.length, start + host.length + 2)));
    // In prose, "ssh key-pair" is no command.
    if (!isCommand && /[a-z] $/.test(textBefore(text, match.index, 2)) && !coinedParts(host).length) continue;
    yield* login(user, start - (user?.length ?? 0) - 1, 'likely');
    yield* alias(host, start, isCommand);
  }
  const configured = text.length < 80 ? SSH_CONFIG.exec(text) : null;
  for (const match of [...(configured ? [configured] : []), ...matchesOf(NAMED_MACHINE, text)]) {
    yield* alias(match[1] ?? '', groupRange(match).start, match === configured);
  }
}

function* prompts({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(PROMPT, text)) {
    yield* login(match[1], match.index, 'sure');
    yield* alias(match[2] ?? '', groupRange(match, 2).start, true);
  }
}

export const machineRules: Rule[] = [
  {
    id: 'ipv4-address',
    category: 'network-address',
    description: 'An IPv4 address outside the ranges that are reserved for examples.',
    cues: { marks: ['dotted-quad'] },
    find: ipv4Addresses,
  },
  {
    id: 'ipv6-or-mac-address',
    category: 'network-address',
    description: "An IPv6 address, or a device's hardware address.",
    cues: { marks: ['hex-groups'] },
    find: hardwareAndIpv6,
  },
  {
    id: 'machine-name',
    category: 'internal-host',
    description: "A machine's name or SSH alias, and the login used on it.",
    cues: { words: ['ssh', 'mosh', 'sftp', 'autossh', 'scp', 'rsync', 'host', 'hostname', 'proxyjump', 'machine'] },
    find: machineNames,
  },
  {
    id: 'shell-prompt',
    category: 'internal-host',
    description: 'The user and machine in a pasted shell prompt.',
    cues: { marks: ['at'] },
    find: prompts,
  },
];
