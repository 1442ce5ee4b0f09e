import { parse as parseHost } from 'tldts';
import { memoised, type Range } from '../../base/text.ts';
import { isPublicDomain, isTechnicalWord, isWebmailDomain } from '../lexicon.ts';
import { type Certainty, type Clue, FAINT, type Line, type Match, type Rule } from '../rule.ts';
import { isVendorDomain, type Tenancy, tenancyOf } from '../vendor-hosts.ts';
import {
  coinedParts,
  isCoined,
  isKnownWord,
  isOpaque,
  isPlaceholder,
  isSampleId,
  matchesOf,
  partsOf,
  textBefore,
} from '../words.ts';

const parse = memoised((host) => parseHost(host));

interface Address extends Range {
  host: string;
  path: string;
  hasScheme: boolean;
  /** The line before it, cut short. */
  before: string;
}

type Judged = Omit<Match, 'start' | 'end'>;

const PRIVATE_ENDINGS = [
  'internal',
  'local',
  'lan',
  'corp',
  'home',
  'intranet',
  'intra',
  'localdomain',
  'private',
  'priv',
  'arpa',
  'consul',
];
/** Endings that rarely close a file name or a property. With a scheme before it, any ending counts. */
const PUBLIC_ENDINGS =
  'com net org io ai co dev app cloud tech xyz edu gov uk de fr nl jp cn kr au ca eu ch se br ru us me tv site store online'.split(
    ' ',
  );
const ENDING = new RegExp(
  String.raw`\.(?:${[...PRIVATE_ENDINGS, ...PUBLIC_ENDINGS].join('|')})(?![\w-]|\\?\.[a-z\d])`,
  'gi',
);
const PRIVATE_HOST = new RegExp(String.raw`\.(?:${PRIVATE_ENDINGS.join('|')})$`);
const URL_PATTERN =
  /(?<![a-z+])[a-z][a-z\d+]{1,14}:(?:\/\/|\\\/\\\/)(?:[^\s/@"'`<>]{1,200}@)?((?:[a-z\d_.-]|\$?\{[\w.-]{1,40}\}|<[\w-]{1,30}>(?=\.)|\$[A-Z_]{2,30}){1,253})(?::\d{1,5})?/gi;
const PATH = /(?:[/?#]|\\\/)(?:[\w.~%!$&*+,;=:@/?#-]|\\\/|\([\w.%-]{1,60}\)|\{[\w-]{1,40}\}){0,2000}/y;
const HOST_BEFORE = /(?:[a-z\d][a-z\d_-]{0,62}\\{0,2}\.){0,8}[a-z\d][a-z\d_-]{0,62}\\{0,2}$/i;

const RESERVED = /(?:^|\.)(?:example\.[a-z.]{2,6}|example|test|invalid|localhost)$/;
const STOCK_PRIVATE =
  /(?:docker|containers|google|lima|ec2|compute|minikube|orb)\.(?:internal|local)$|(?:^|\.)cluster\.local$|^localhost\./;
const INSIDE_LABEL =
  /^(?:internal|int|corp|intra|intranet|vpn|private|lan|office|staging|stage|stg|preprod|prod|uat|qa|admin|bastion|jump|jenkins|ci|git|gitlab|gitea|jira|confluence|grafana|kibana|prometheus|argocd|vault|nexus|artifactory|harbor|sso|ldap|nas|db|k8s|infra|ops|homelab)$/;
const PUBLIC_LABEL =
  /^(?:www|(?:api)?docs?|helm|git|ssh|packages|apt|blog|developers?|dev|help|support|learn|community|forums?|wiki|en|news|cdn|static|assets|download|downloads|get|install|registry|schemas?|charts|status|api|app|mcp|dashboard|console|login|signup|auth|accounts?|my|go|ui|hooks|files|join|public|us\d*|eu\d*|ap\d*|ingest|open|portal|cloud|mail|email|smtp|events|explore|library|pricing|features|settings|about|company|s3|http-intake|ip-ranges)$/;

function pathAt(text: string, at: number): string {
  PATH.lastIndex = at;
  return (PATH.exec(text)?.[0] ?? '').replace(/[.,;:!?*_#]{1,8}$/, '');
}

function* addressesIn({ text }: Line): Iterable<Address> {
  const urls: Range[] = [];
  for (const match of /:\\?\//.test(text) ? matchesOf(URL_PATTERN, text) : []) {
    if (/^(?:s3a?|gs|az|file|oss|cos|r2|vscode|chrome|webpack)\b/i.test(match[0])) continue;
    const dots = /\.*$/.exec(match[0].slice(-4))?.[0].length ?? 0;
    const hostEnd = match.index + match[0].length - dots;
    const path = dots ? '' : pathAt(text, hostEnd);
    const host = (match[1] ?? '').replace(/\.{1,4}$/, '');
    urls.push({ start: match.index, end: hostEnd });
    yield {
      start: match.index,
      end: hostEnd + path.length,
      host,
      path,
      hasScheme: true,
      before: textBefore(text, match.index, 40),
    };
  }
  let url = 0;
  for (const match of matchesOf(ENDING, text)) {
    while ((urls[url]?.end ?? Infinity) <= match.index) url++;
    if ((urls[url]?.start ?? Infinity) <= match.index) continue;
    const labels = labelsBefore(text, match.index);
    if (!labels) continue;
    const start = match.index - labels.length;
    const hostEnd = match.index + match[0].length;
    const host = text.slice(start, hostEnd).replaceAll('\\', '');
    const before = textBefore(text, start, 40);
    if (text[hostEnd] === '(' || text[hostEnd] === '@') continue;
    const path = isVendorDomain(host) && text[hostEnd] === '/' ? pathAt(text, hostEnd) : '';
    yield { start, end: hostEnd + path.length, host, path, hasScheme: false, before };
  }
}

/** Walks back by hand: a pattern anchored at its end would be tried from every earlier place. */
function labelsBefore(text: string, end: number): string | undefined {
  let start = end;
  while (start > 0 && end - start < 254 && /[\w.\\-]/.test(text[start - 1] as string)) start--;
  const run = text.slice(start, end).replace(/^.*\\[nrt](?=\w{2})|^(?:2F|20|40)(?=[a-z])/, '');
  return end - start < 254 ? HOST_BEFORE.exec(run)?.[0] : undefined;
}

function judgeTenancy({ tenant, isId, kind }: Tenancy, address: Address): Judged | undefined {
  const name = tenant.replace(/^[@~]|\.git$|-my$/, '');
  const id = isId
    ? /[\w-]{8,}/.exec(
        address.path.includes(tenant)
          ? (address.path.slice(address.path.indexOf(tenant)).split('/').find(hasId) ?? '')
          : tenant,
      )?.[0]
    : undefined;
  const literal = name.replace(/\$?\{[^}]*\}|<[^>]*>|\$[A-Z_]+/g, '');
  if (isId ? !id || isSampleId(id) || !hasId(id) : isSampleTenant(name, literal)) return undefined;
  const shape = { kind: 'tenant-url', tenant: id ?? tenant } as const;
  const common = {
    shape,
    category: 'vendor-url',
    owner: name,
    value: `${address.host.split('.').slice(-2).join('.')} ${id ?? name}`,
  } as const;
  if (kind === 'code') {
    const repository = `${name}/${address.path.split(/[/?#]/)[2]?.replace(/\.git$/, '') ?? ''}`;
    return {
      ...common,
      category: 'git-ref',
      value: repository,
      certainty: 'latent',
      reason: "a repository of the author's",
    };
  }
  if (isId)
    return {
      ...common,
      certainty: 'sure',
      reason: kind === 'document' ? 'a link to one private document' : "an account's id on a vendor's domain",
    };
  if (kind === 'profile') return { ...common, certainty: 'ambiguous', reason: "a person's page" };
  const isInPath = !address.host.includes(tenant);
  // Public images, packages and project sites have these shapes too.
  const isOftenPublic =
    (kind === 'registry' && isInPath) || /git(?:hub|lab|book)\.io$|wordpress|ghost/.test(address.host);
  if (isOftenPublic) return { ...common, certainty: 'latent', reason: "the author's namespace on a vendor's domain" };
  const coined = coinedParts(literal);
  const isPlain = !coined.length && !isOpaque(name) && partsOf(literal).every(isKnownWord);
  const isWorkspace =
    !/\.(?:app|dev|run|net|sh|me|space|co|live)$|amazonaws|googleapis|appspot/.test(address.host) ||
    /atlassian|grafana|\.ts\.net/.test(address.host);
  const teaches: Clue[] = isOpaque(name)
    ? []
    : isWorkspace && !isPlain
      ? [{ name: literal, of: 'organisation' }]
      : coined.map((part) => ({ name: part, of: 'project' }));
  const prefix = /\/(?:browse|issues?)\/([A-Z][A-Z\d]{1,9})-\d/.exec(address.path)?.[1];
  if (prefix) teaches.push({ name: prefix, of: 'ticket-prefix' });
  const certainty = isPlain && isInPath ? 'ambiguous' : isPlain || !isWorkspace ? 'likely' : 'sure';
  return { ...common, certainty, teaches, reason: "names a tenant on a vendor's domain" };
}

const hasId = (segment: string): boolean =>
  /[\da-f]{32}|^\d{8,}$|^[a-z]{3}-[a-z]{4}-[a-z]{3}$/.test(segment) || (segment.length >= 8 && isOpaque(segment));

function isSampleTenant(name: string, literal: string): boolean {
  if (literal !== name) return !coinedParts(literal).length;
  return (
    PUBLIC_LABEL.test(name.toLowerCase()) ||
    isPlaceholder(name) ||
    /^[A-Z_]+$|^.{0,2}$|^(?:project|team|workspace|site|instance|account|bucket|shop|store|user|owner)(?:[-_]?(?:id|name|ref|slug))?$/.test(
      name,
    ) ||
    (/\d/.test(name) && isSampleId(name))
  );
}

/** Names that a private or own domain gives away. */
export function domainClues(host: string): Clue[] {
  const isPrivate = PRIVATE_HOST.test(host);
  const { domain, domainWithoutSuffix } = parse(host);
  const name = isPrivate
    ? host
        .replace(/\.(?:home\.arpa|\w+)$/, '')
        .split('.')
        .slice(1)
        .at(-1)
    : domainWithoutSuffix;
  if (!name || isPlaceholder(name) || INSIDE_LABEL.test(name) || tenancyOf(host, '')) return [];
  // A plain word is nobody's name, but the domain made of it is.
  const isPlainDomain =
    !isPrivate && domain && !coinedParts(name).length && !isPublicDomain(domain) && !isVendorDomain(host);
  const whole: Clue[] = isPlainDomain ? [{ name: domain, of: 'domain' }] : [];
  return isTechnicalWord(name) ? whole : [...whole, { name, of: 'organisation' }];
}

export const isSampleDomain: (host: string) => boolean = memoised(
  (host) =>
    RESERVED.test(host) ||
    isPlaceholder(tenancyOf(host, '')?.tenant || (parse(host).domainWithoutSuffix ?? host)) ||
    /(?:^|\.)(?:evil|attacker|malicious|site|website|server|host|app|email|test|corp|bigcorp|techcorp|trusted|external|target|victim|service|provider|vendor|customer|client|partner|legit|shop|url|[a-c])\.\w+$/.test(
      host,
    ),
);

function judgePrivate(host: string, { hasScheme, before }: Address): Judged | undefined {
  const labels = host.split('.').slice(0, -1);
  if (STOCK_PRIVATE.test(host) && !labels.some(isCoined) && !/^ip-\d/.test(host)) return undefined;
  if (
    labels.slice(-2).some((label) => isPlaceholder(label)) ||
    (/[./\\]$/.test(before) && !/[}*]\\?\.$|\\\\$|\/\/$/.test(before))
  )
    return undefined;
  const isUsedAsHost =
    hasScheme ||
    /(?:\b(?:ssh|ping|curl|host(?:name)?|server|dig|nc|at|on|to)\b["']?\s?[:=]?\s?["'`]?|@)$/i.test(before);
  const isShapedAsHost = labels.some((label) => /[a-z]-[a-z\d]|[a-z]\d+$/.test(label)) && !host.includes('_');
  const hasCoined = labels.some((label) => coinedParts(label).length > 0);
  const isCodeEnding = /\.(?:home|private|priv|local|consul)$/.test(host);
  if (
    /^(?:com|org|io|java|jdk|sun|this|self|settings|env|config|claude|threading)\./.test(host) ||
    /[A-Z]/.test(before.slice(-1))
  )
    return undefined;
  if (
    !isUsedAsHost &&
    !isShapedAsHost &&
    (isCodeEnding ? !(hasCoined && labels.length > 1) : !hasCoined && labels.length < 2)
  )
    return undefined;
  const isSure = hasCoined && (isUsedAsHost || labels.length > 1 || !isCodeEnding);
  return {
    shape: { kind: hasScheme ? 'url' : 'host' },
    certainty: isSure
      ? 'sure'
      : labels.length > 1 && !STOCK_PRIVATE.test(host) && isShapedAsHost
        ? 'likely'
        : 'ambiguous',
    reason: 'a host on a private network',
    value: host,
    owner: host,
    teaches:
      isSure && !STOCK_PRIVATE.test(host)
        ? domainClues(host).filter(({ name }) => coinedParts(name).length)
        : undefined,
  };
}

function judgeOwnDomain(host: string, address: Address): Judged | undefined {
  const { domain, domainWithoutSuffix, subdomain, isIcann } = parse(host);
  if (!domain || !domainWithoutSuffix || !isIcann || isWebmailDomain(domain) || isSampleDomain(host)) return undefined;
  const labels = subdomain ? subdomain.split('.') : [];
  const isInside = labels.some((label) => label.split(/[-\d]+/).some((part) => INSIDE_LABEL.test(part)));
  const isPublic =
    (!isInside && /(?:^|\.)(?:gov|edu|ac|mil)(?:\.\w\w)?$/.test(host)) ||
    isPublicDomain(domain) ||
    isPublicDomain(host) ||
    isVendorDomain(host);
  // `window.app` and `process.dev` are code, so without a scheme such an ending needs more to go on.
  const couldBeCode = !address.hasScheme && !/\.(?:com|net|org|edu|gov)$|\.co\.\w\w$/.test(host);
  const isFrontDoor = labels.every((label) => PUBLIC_LABEL.test(label));
  const isSetting =
    /[=:]\s?["'`]?$|\bdomain\b\W{0,4}$/i.test(address.before) &&
    !/\$schema|xmlns|href|src|url\W{0,4}$/.test(address.before);
  let certainty: Certainty = 'latent';
  if (!isPublic && !(couldBeCode && isKnownWord(domainWithoutSuffix))) {
    const isPrivateByName = labels.some((label) => /^(?:internal|int|corp|intra|intranet|vpn|lan)$/.test(label));
    if (isInside || labels.length > 2)
      certainty =
        isPrivateByName && isCoined(domainWithoutSuffix)
          ? 'sure'
          : couldBeCode && !isCoined(domainWithoutSuffix)
            ? 'ambiguous'
            : 'likely';
    else if (!couldBeCode && (!isFrontDoor || isSetting || !address.hasScheme)) certainty = 'ambiguous';
  }
  if (couldBeCode && /[A-Z].*\.|_/.test(address.host.slice(1)) && certainty !== 'latent') return undefined;
  return {
    shape: { kind: address.hasScheme ? 'url' : 'host' },
    certainty,
    reason: isInside ? "a host inside an organisation's domain" : "may be the author's own host",
    // A domain's hosts are one decision, and its public front another.
    value: isFrontDoor ? domain : `*.${domain}`,
    owner: domain,
    flags: isInside ? INSIDE : certainty === 'ambiguous' ? FAINT : undefined,
    teaches: certainty === 'sure' || certainty === 'likely' ? domainClues(host) : undefined,
  };
}

const INSIDE: ReadonlySet<string> = new Set(['inside']);

function judgeAddress(address: Address): Judged | undefined {
  const host = address.host.toLowerCase();
  if (RESERVED.test(host) || /^[\d.]*$|(?:in-addr|ip6)\.arpa$|^privatelink\./.test(host)) return undefined;
  const tenancy = tenancyOf(address.host, address.path.replaceAll('\\/', '/'));
  if (tenancy) return judgeTenancy(tenancy, address);
  const literal = host.replace(/^.*[}>]\.?/, '');
  if (literal !== host && !literal.includes('.')) return undefined;
  if (PRIVATE_HOST.test(literal)) return judgePrivate(literal, address);
  if (literal.includes('.')) return judgeOwnDomain(literal, address);
  const isMachine = /^https?:/.test(address.before + address.host) || address.hasScheme;
  if (!isMachine || literal !== host || isPlaceholder(host) || !/^[a-z][\w-]{2,}$/.test(host)) return undefined;
  if (!coinedParts(host).length && !/nas\b/.test(host)) return undefined;
  return {
    shape: { kind: 'url' },
    certainty: 'ambiguous',
    reason: "names a machine on the author's network",
    value: host,
    owner: host,
  };
}

const SCP_REMOTE = /(?<![\w.-])git@([a-z\d][a-z\d.-]{1,100}):(?!\d+\/)\/?([\w.-]{1,60})\/([\w./-]{1,120})/gi;

function* gitRemotes({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(SCP_REMOTE, text)) {
    const [whole, host = '', owner = '', repository = ''] = match;
    const isHosted = isVendorDomain(host) || isPublicDomain(parse(host).domain ?? host);
    if (
      RESERVED.test(host) ||
      (isHosted ? isPlaceholder(owner) || /^(?:user|owner|team|you|me)$/i.test(owner) : isSampleDomain(host))
    )
      continue;
    yield {
      start: match.index,
      end: match.index + whole.replace(/\.$/, '').length,
      shape: { kind: 'git-remote' },
      certainty: isHosted ? 'ambiguous' : 'sure',
      reason: isHosted ? 'a remote over SSH, as for a private repository' : 'a remote on a private git host',
      value: `${owner}/${repository.replace(/(?:\.git)?\.?$/, '')}`,
      owner: isHosted ? owner : host,
      teaches: isHosted ? undefined : domainClues(host.toLowerCase()),
    };
  }
}

export const hostRules: Rule[] = [
  {
    id: 'host',
    category: 'internal-host',
    description: "A private host, an address on the author's own domain, or a tenant on a vendor's.",
    cues: { words: [...PRIVATE_ENDINGS, ...PUBLIC_ENDINGS], wordsNeed: ['dotted'], marks: ['url'] },
    *find(line) {
      for (const address of addressesIn(line)) {
        const judged = judgeAddress(address);
        if (judged) yield { ...judged, start: address.start, end: address.end };
      }
    },
  },
  {
    id: 'git-remote',
    category: 'git-ref',
    description: 'A git remote that is reached over SSH.',
    cues: { words: ['git'], wordsNeed: ['at'] },
    find: gitRemotes,
  },
];
