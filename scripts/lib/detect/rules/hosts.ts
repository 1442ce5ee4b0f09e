import { memoised } from '../../base/text.ts';
import { type Address, addressesIn, HOST_ENDINGS, isClaimed, type Judged } from '../addresses.ts';
import {
  domainClues,
  isInsideLabel,
  isPrivateHost,
  isPublicLabel,
  isReservedHost,
  isSampleDomain,
  parseHost,
} from '../domains.ts';
import { TELLING } from '../flags.ts';
import { isGivenName, isPublicDomain, isWebmailDomain } from '../lexicon.ts';
import { type Certainty, FAINT, type Line, type Match, type Rule } from '../rule.ts';
import { isVendorDomain, tenancyOf } from '../vendor-hosts.ts';
import { coinedParts, isCoined, isKnownWord, isPlaceholder } from '../words.ts';
import { asStaffDomain, staffHostClues } from './staff-domains.ts';
import { judgeTenancy } from './tenants.ts';

const INSIDE: ReadonlySet<string> = new Set(['inside']);

const STOCK_PRIVATE =
  /(?:docker|containers|google|lima|ec2|compute|minikube|orb)\.(?:internal|local)$|(?:^|\.)cluster\.local$|^localhost\./;
const REACHED = /(?:\b(?:ssh|ping|curl|host(?:name)?|server|dig|nc|at|on|to)\b["']?\s?[:=]?\s?["'`]?|@)$/i;
/** These endings also close a file's name or a property: `settings.local`, `router.home`. */
const CODE_ENDING = /\.(?:home|private|priv|local|consul)$/;
/** There it is an object's property. */
const IN_A_CONDITION = /(?:[( ]!|(?:&&|=>|\breturn) |\b(?:if|while) ?\()$/;
const CODE_OPENING = /^(?:com|org|io|java|jdk|sun|this|self|settings|env|config|claude|threading)\./;
const DEPLOYED_AT =
  /\b(?:(?:live|hosted|deployed) (?:at|on|to)|(?:live|site|production|prod)(?: url)?\*{0,2}:)[ *`<(]{1,4}$/i;
/** `@name.com`, for every mailbox there. */
const ANY_MAILBOX = /(?:^|[\s`"'(*])(?:non-)?@$/i;
const PRIVATE_LABEL = /^(?:internal|int|corp|intra|intranet|vpn|lan)$/;

const shapeOf = ({ hasScheme }: Address): Judged['shape'] => ({ kind: hasScheme ? 'url' : 'host' });
/** A made-up word, or the name that a laptop gives itself: `jos-macbook`. */
const isOwnName = (label: string): boolean =>
  coinedParts(label).length > 0 || isGivenName(/^([a-z]+)s-/.exec(label)?.[1] ?? '');

/** Whether it is the end of a longer path or property. A variable, a wildcard or `//` may stand before a host. */
const continuesName = (before: string): boolean =>
  /[A-Z]$/.test(before) || (/[./\\]$/.test(before) && !/[}*]\\?\.$|\\\\$|\/\/$/.test(before));

function judgePrivate(host: string, address: Address): Judged | undefined {
  const labels = host.split('.').slice(0, -1);
  const hasOwnName = labels.some(isOwnName);
  const isStock = STOCK_PRIVATE.test(host);
  if (isStock && !hasOwnName && !/^ip-\d/.test(host)) return undefined;
  if (labels.slice(-2).some(isPlaceholder) || continuesName(address.before) || CODE_OPENING.test(host))
    return undefined;
  const isReached = address.hasScheme || REACHED.test(address.before);
  const isShapedAsHost = labels.some((label) => /[a-z]-[a-z\d]|[a-z]\d+$/.test(label)) && !host.includes('_');
  const hasZone = labels.length > 1;
  if (!hasZone && !isShapedAsHost && IN_A_CONDITION.test(address.before)) return undefined;
  const couldBeCode = CODE_ENDING.test(host);
  const standsOut = couldBeCode ? hasOwnName && hasZone : hasOwnName || hasZone;
  if (!isReached && !isShapedAsHost && !standsOut) return undefined;
  // A service inside a cluster is as often a public chart's as the author's.
  const isSure = hasOwnName && !isStock && (isReached || hasZone || !couldBeCode);
  const doubt = hasZone && isShapedAsHost && !isStock ? 'likely' : 'ambiguous';
  return {
    shape: shapeOf(address),
    certainty: isSure ? 'sure' : doubt,
    reason: 'a host on a private network',
    value: host,
    owner: host,
    teaches: isSure ? domainClues(host).filter(({ name }) => coinedParts(name).length) : undefined,
  };
}

/** What a host's name says by itself. A few hosts make up most links, so it is worked out once for each. */
interface Domain {
  domain: string;
  name: string;
  labels: string[];
  isInside: boolean;
  isFrontDoor: boolean;
  isPublic: boolean;
}

const domainOf = memoised((host): Domain | null => {
  const { domain, domainWithoutSuffix: name, subdomain, isIcann } = parseHost(host);
  if (!domain || !name || !isIcann || isWebmailDomain(domain) || isSampleDomain(host)) return null;
  const labels = subdomain ? subdomain.split('.') : [];
  const isInside = labels.some((label) => label.split(/[-\d]+/).some(isInsideLabel));
  const isInstitution = !isInside && /(?:^|\.)(?:gov|edu|ac|mil)(?:\.\w\w)?$/.test(host);
  const isPublic = isInstitution || isPublicDomain(domain) || isPublicDomain(host) || isVendorDomain(host);
  return { domain, name, labels, isInside, isFrontDoor: labels.every(isPublicLabel), isPublic };
});

function domainCertainty(address: Address, parts: Domain, couldBeCode: boolean): Certainty {
  const { name, labels, isInside, isFrontDoor, isPublic } = parts;
  // Not even a well-known company lets the public into its corporate zone.
  if (isPublic && labels.length > 1 && labels.at(-1) === 'corp') return 'likely';
  if (isPublic || (couldBeCode && isKnownWord(name))) return 'latent';
  if (isInside || labels.length > 2) {
    const isPrivate = address.login === 'git' || labels.some((label) => PRIVATE_LABEL.test(label));
    if (isCoined(name)) return isPrivate ? 'sure' : 'likely';
    return couldBeCode ? 'ambiguous' : 'likely';
  }
  if (isClaimed(address) && isCoined(name)) return 'likely';
  if (ANY_MAILBOX.test(address.before)) return 'ambiguous';
  if (couldBeCode) return isCoined(name) && address.before.endsWith('`') ? 'ambiguous' : 'latent';
  const isSetting =
    /[=:]\s?["'`]?$|\bdomain\b\W{0,4}$/i.test(address.before) &&
    !/\$schema|xmlns|href|src|url\W{0,4}$/.test(address.before);
  return !isFrontDoor || isSetting || DEPLOYED_AT.test(address.before) || !address.hasScheme ? 'ambiguous' : 'latent';
}

function judgeOwnDomain(host: string, address: Address): Judged | undefined {
  const parts = domainOf(host);
  if (!parts) return undefined;
  const { domain, isInside, isFrontDoor } = parts;
  // `window.app` and `process.dev` are code, so without a scheme such an ending needs more to go on.
  const couldBeCode = !address.hasScheme && !/\.(?:com|net|org|edu|gov)$|\.co\.\w\w$/.test(host);
  const certainty = domainCertainty(address, parts, couldBeCode);
  const isIdentifier = couldBeCode && /[A-Z].*\.|_/.test(address.host.slice(1));
  if (isIdentifier && certainty !== 'latent') return undefined;
  const isProbable = certainty === 'sure' || certainty === 'likely';
  const isOfMail = certainty === 'ambiguous' && ANY_MAILBOX.test(address.before);
  const doubt = certainty !== 'ambiguous' ? undefined : isOfMail && isCoined(parts.name) ? TELLING : FAINT;
  const guess = isOfMail
    ? "a mail domain, perhaps of the author's employer or contacts"
    : "may be the author's own host";
  return {
    shape: shapeOf(address),
    certainty,
    reason: isInside ? "a host inside an organisation's domain" : guess,
    // A domain's hosts are one decision, and its public front another.
    value: isFrontDoor ? domain : `*.${domain}`,
    owner: domain,
    flags: isInside ? INSIDE : doubt,
    teaches: isProbable ? [...domainClues(host), ...staffHostClues(host)] : undefined,
  };
}

/** `http://buildbox:8080`. A plain word there is a container's name. */
function judgeDotless(host: string): Judged | undefined {
  if (isPlaceholder(host) || !/^[a-z][\w-]{2,}$/.test(host)) return undefined;
  if (!coinedParts(host).length && !/nas\b/.test(host)) return undefined;
  return {
    shape: { kind: 'url' },
    certainty: 'ambiguous',
    reason: "names a machine on the author's network",
    value: host,
    owner: host,
    flags: /\d$|nas\b/.test(host) ? TELLING : undefined,
  };
}

/** A cloud console's link names the project in its query. */
function judgeConsole({ host, path }: Address): Judged | undefined {
  const project = /^console\./.test(host) ? /[?&]project=([a-z][a-z\d-]{4,30})/.exec(path)?.[1] : undefined;
  if (!project || isPlaceholder(project) || /^project/.test(project)) return undefined;
  return {
    shape: { kind: 'tenant-url', tenant: project },
    category: 'vendor-url',
    certainty: 'likely',
    reason: "names a project in a cloud's console",
    value: `${host} ${project}`,
    owner: project,
  };
}

/** A host in lower case, and the part of it that is written out. */
const readHost = memoised((written) => {
  const host = written.toLowerCase();
  if (isReservedHost(host) || /^[\d.]*$|(?:in-addr|ip6)\.arpa$|^privatelink\./.test(host)) return null;
  // What follows a variable, as in `${ENV}.name.io`, is still a real domain.
  const literal = host.replace(/^.*(?:[}>]|\$\w+)[.-]?/, '');
  return { host, literal, isDotted: literal.includes('.'), isPrivate: isPrivateHost(literal) };
});

function judgeAddress(address: Address): Judged | undefined {
  const read = readHost(address.host);
  if (!read) return undefined;
  const { host, literal, isDotted, isPrivate } = read;
  const tenancy = tenancyOf(address.host, address.path);
  if (tenancy) return judgeTenancy(tenancy, address);
  if (!isDotted) return address.hasScheme && literal === host ? judgeDotless(host) : undefined;
  if (isPrivate) return judgePrivate(literal, address);
  return judgeConsole(address) ?? judgeOwnDomain(literal, address);
}

export const hostRules: Rule[] = [
  {
    id: 'host',
    category: 'internal-host',
    description: "A private host, an address on the author's own domain, or a tenant on a vendor's.",
    cues: { words: HOST_ENDINGS, wordsNeed: ['dotted'], marks: ['url'] },
    find({ text }: Line): Match[] {
      const matches: Match[] = [];
      for (const address of addressesIn(text)) {
        const match = judgeAddress(address) as Match | undefined;
        if (!match) continue;
        match.start = address.start;
        match.end = address.end;
        const isOfMail = text[address.start - 1] === '@' && match.shape.kind === 'host' && match.certainty !== 'sure';
        matches.push(isOfMail && ANY_MAILBOX.test(address.before) ? asStaffDomain(match, address, text) : match);
      }
      return matches;
    },
  },
];
