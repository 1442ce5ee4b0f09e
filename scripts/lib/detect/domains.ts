// What a host's name says: whether it is a sample, private or a public front, and whose it is.
import { parse } from 'tldts';
import { memoised } from '../base/text.ts';
import { isPublicDomain, isTechnicalWord } from './lexicon.ts';
import type { Clue } from './rule.ts';
import { isVendorDomain, tenancyOf } from './vendor-hosts.ts';
import { coinedParts, isPlaceholder } from './words.ts';

export const parseHost: (host: string) => ReturnType<typeof parse> = memoised((host) => parse(host));

export const PRIVATE_ENDINGS: readonly string[] =
  'internal local lan corp home intranet intra localdomain private priv arpa consul'.split(' ');
const PRIVATE_HOST = new RegExp(String.raw`\.(?:${PRIVATE_ENDINGS.join('|')})$`);
const RESERVED = /(?:^|\.)(?:example\.[a-z.]{2,6}|example|test|invalid|localhost)$/;
const MANUALS_DOMAIN =
  /(?:^|\.)(?:evil|attacker|malicious|site|website|server|host|app|email|test|corp|bigcorp|techcorp|trusted|external|target|victim|service|provider|vendor|customer|client|partner|legit|shop|url|[a-c])\.\w+$/;
/** "Example", "company" and "domain" in other languages. */
const FOREIGN_SAMPLE =
  /(?:^|\.)(?:exemple|ejemplo|exemplo|esempio|beispiel|voorbeeld|exemplu|ornek|pelda|przyklad|priklad|exempel|eksempel|esimerkki|contoh|empresa|entreprise|azienda|firma|unternehmen|bedrijf|dominio|domaine)\.[a-z.]{2,6}$/;
const INSIDE_LABEL =
  /^(?:internal|int|corp|intra|intranet|vpn|private|lan|office|staging|stage|stg|preprod|prod|uat|qa|admin|bastion|jump|jenkins|ci|git|github|gitlab|gitea|jira|confluence|grafana|kibana|prometheus|alertmanager|argocd|airflow|vault|secrets|nexus|artifactory|harbor|portainer|keycloak|sso|ldap|nas|db|k8s|infra|ops|homelab)$/;
const PUBLIC_LABEL =
  /^(?:www|(?:api)?docs?|helm|git|ssh|packages|apt|blog|developers?|dev|help|support|learn|community|forums?|wiki|en|news|cdn|static|assets|download|downloads|get|install|registry|schemas?|charts|status|api|app|mcp|dashboard|console|login|signup|auth|accounts?|my|go|ui|hooks|files|join|public|us\d*|eu\d*|ap\d*|ingest|open|portal|cloud|mail|email|smtp|events|explore|library|pricing|features|settings|about|company|s3|http-intake|ip-ranges)$/;

export const isPrivateHost = (host: string): boolean => PRIVATE_HOST.test(host);
export const isReservedHost = (host: string): boolean => RESERVED.test(host);
/** A label that organisations give to what only their staff reach. */
export const isInsideLabel = (label: string): boolean => INSIDE_LABEL.test(label);
/** A label that any site offers its visitors. */
export const isPublicLabel = (label: string): boolean => PUBLIC_LABEL.test(label);

export const isSampleDomain: (host: string) => boolean = memoised(
  (host) =>
    isReservedHost(host) ||
    isPlaceholder(tenancyOf(host, '')?.tenant || (parseHost(host).domainWithoutSuffix ?? host)) ||
    MANUALS_DOMAIN.test(host) ||
    FOREIGN_SAMPLE.test(host),
);

/** The label before a private ending, unless it is the machine's own. */
function privateZoneOf(host: string): string | undefined {
  const labels = host.replace(/\.(?:home\.arpa|\w+)$/, '').split('.');
  return labels.length > 1 ? labels.at(-1) : undefined;
}

/** Names that a private or own domain gives away. */
export function domainClues(host: string): Clue[] {
  const isPrivate = isPrivateHost(host);
  const { domain, domainWithoutSuffix } = parseHost(host);
  const name = isPrivate ? privateZoneOf(host) : domainWithoutSuffix;
  if (!name || isPlaceholder(name) || isInsideLabel(name) || tenancyOf(host, '')) return [];
  // A plain word is nobody's name, but the domain made of it is.
  const isPlainDomain =
    !isPrivate && domain && !coinedParts(name).length && !isPublicDomain(domain) && !isVendorDomain(host);
  const whole: Clue[] = isPlainDomain ? [{ name: domain, of: 'domain' }] : [];
  const isKnownCompany = !isPrivate && isPublicDomain(domain ?? '');
  return isTechnicalWord(name) && !isKnownCompany ? whole : [...whole, { name, of: 'organisation' }];
}
