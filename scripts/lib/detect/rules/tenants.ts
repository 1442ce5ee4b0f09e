// Judges an address on a vendor's domain by the part that names the customer.
import { type Address, isClaimed, type Judged } from '../addresses.ts';
import { isPublicLabel } from '../domains.ts';
import { TELLING } from '../flags.ts';
import { type Certainty, type Clue, FAINT, type Shape } from '../rule.ts';
import type { Tenancy } from '../vendor-hosts.ts';
import { coinedParts, isKnownOrPlural, isKnownWord, isOpaque, isPlaceholder, isSampleId, partsOf } from '../words.ts';
import { SAMPLE_PREFIX } from './tickets.ts';

/** A link to one issue, change or build. It is faint too, since it may be somebody else's. */
const HISTORY: ReadonlySet<string> = new Set(['faint', 'history']);

const TEMPLATE = /\$?\{[^}]*\}|<[^>]*>|\$[A-Z_]+/g;
const BLANK =
  /^[A-Z_]+$|^.{0,2}$|^(?:project|team|workspace|site|instance|account|bucket|shop|store|user|owner|tailnet)(?:[-_]?(?:id|name|ref|slug|dev|test|staging|prod))?$/;
/** A vendor's own pages stand where its customers' names do. */
const VENDORS_PAGE =
  /^(?:marketplace|integrations?|partners|academy|university|resources|careers|trust|response|changelog|templates|customers|solutions|enterprise|guides|contact|new)$/i;
/** Where a tenant is one deployed app or bucket. Elsewhere it is the customer's whole workspace. */
const APP_HOST = /\.(?:app|dev|run|net|sh|me|space|co|live)$|amazonaws|googleapis|appspot/;
const WORKSPACE_HOST = /atlassian|grafana|\.ts\.net|\.(?:windows|azure)\.net/;
const PROJECT_SITE = /git(?:hub|lab|book)\.io$|wordpress|ghost/;
/** A social site's own pages stand where its members' names do. */
const SITE_PAGE =
  /^(?:intent|share|sharer|dialog|plugins|widgets|embed|oauth\d?|home|search|hashtag|explore|compose|messages|notifications|watch|reels?|stories|tags?|privacy|policies|tos|terms|legal|business|ads)(?:\.php)?$/i;
const DOWNLOAD = /\.(?:zip|t?gz|xz|whl|deb|rpm|msi|dmg|pkg|run)$|\/(?:latest|releases?|downloads?)\//;
const HISTORY_PATH = /\/(?:pull|pulls|issues|commit|merge_requests|pull-requests|runs|pipelines|jobs)\/[\da-f]+\b/;

const isId = (segment: string): boolean =>
  /[\da-f]{32}|^\d{8,}$|^[a-z\d]{3}-[a-z\d]{3,4}-[a-z\d]{3}$/.test(segment) ||
  (segment.length >= 8 && (isOpaque(segment) || /^(?=.*\d)(?=.+[A-Z])(?=.*[a-z])[A-Za-z\d]+$/.test(segment)));

function idIn({ tenant }: Tenancy, { path }: Address): string | undefined {
  const at = path.indexOf(tenant);
  const id = /[\w-]{8,}/.exec(at < 0 ? tenant : (path.slice(at).split('/').find(isId) ?? ''))?.[0];
  return id && isId(id) && !isSampleId(id) ? id : undefined;
}

function isSampleTenant(name: string, literal: string): boolean {
  if (literal !== name) return !coinedParts(literal).length;
  // Real accounts end so, where the bare name was taken.
  const stem = name.replace(/(?<=.{3})-org$/, '');
  const isCounted = /\d/.test(name) && isSampleId(name);
  return (
    isPublicLabel(name.toLowerCase()) || isPlaceholder(stem) || BLANK.test(name) || VENDORS_PAGE.test(name) || isCounted
  );
}

type Doubt = Pick<Judged, 'certainty' | 'reason' | 'flags' | 'teaches'>;

/** Most links to a code host are to somebody else's public work, so the account must turn out to be the owner's. */
function doubtAboutRepository(account: string, repository: string, address: Address): Doubt {
  const { host, path } = address;
  const reason = "a repository of the author's";
  // These hosts hold companies' private work, and little else.
  if (/azure|visualstudio|ghe\.com/.test(host) && coinedParts(account).length)
    return { certainty: 'likely', reason, teaches: [{ name: account, of: 'organisation' }] };
  if (isClaimed(address)) return { certainty: 'ambiguous', reason, flags: TELLING };
  if (host.startsWith('gist.') && repository)
    return { certainty: 'ambiguous', flags: FAINT, reason: "a person's gist" };
  if (!HISTORY_PATH.test(path)) return { certainty: 'latent', reason };
  const isUpstream =
    partsOf(account).every(isKnownOrPlural) || repository.toLowerCase().includes(account.toLowerCase());
  return {
    certainty: isUpstream ? 'latent' : 'ambiguous',
    flags: HISTORY,
    reason: "may be an issue, change or build in the author's repository",
  };
}

function judgeRepository(account: string, shape: Shape, address: Address): Judged {
  const segments = address.path.split(/[/?#]/);
  const repository = segments[segments.indexOf(account) + 1]?.replace(/\.git$/, '') ?? '';
  const { certainty, reason, flags, teaches } = doubtAboutRepository(account, repository, address);
  const value = `${account}/${repository}`;
  return { shape, category: 'git-ref', owner: account, value, certainty, reason, flags, teaches };
}

function judgeNamedTenant(name: string, literal: string, { host, path }: Address, isInPath: boolean): Doubt {
  const coined = coinedParts(literal);
  const isPlain = !coined.length && !isOpaque(name) && partsOf(literal).every(isKnownOrPlural);
  const isWorkspace = !APP_HOST.test(host) || WORKSPACE_HOST.test(host);
  const names: Clue[] =
    isWorkspace && !isPlain
      ? [{ name: literal, of: 'organisation' }]
      : coined.map((part) => ({ name: part, of: 'project' }));
  const teaches = isOpaque(name) ? [] : names;
  const prefix = /\/(?:browse|issues?)\/([A-Z][A-Z\d]{1,9})-[\dX]/.exec(path)?.[1];
  if (prefix && !SAMPLE_PREFIX.test(prefix)) teaches.push({ name: prefix, of: 'ticket-prefix' });
  let certainty: Certainty = isWorkspace ? 'sure' : 'likely';
  if (isPlain) certainty = isInPath ? 'ambiguous' : 'likely';
  if (/s3|storage|blob/.test(host) && DOWNLOAD.test(path)) certainty = 'ambiguous';
  // Beside a name that the customer chose, the vendor often puts a random label of the account's own.
  const hasRandomLabel = host
    .split('.')
    .some((label) => label !== name && /^[a-z\d]{10,}$/.test(label) && isId(label) && !isSampleId(label));
  if (hasRandomLabel) certainty = 'sure';
  return { certainty, teaches, reason: "names a tenant on a vendor's domain" };
}

export function judgeTenancy(tenancy: Tenancy, address: Address): Judged | undefined {
  const { tenant, kind } = tenancy;
  if (kind === 'public' || (kind === 'profile' && SITE_PAGE.test(tenant))) return undefined;
  const name = tenant.replace(/^[@~]|\.git$|-my$/, '');
  const literal = name.replace(TEMPLATE, '');
  const id = tenancy.isId ? idIn(tenancy, address) : undefined;
  if (tenancy.isId ? !id : isSampleTenant(name, literal)) return undefined;
  const shape = { kind: 'tenant-url', tenant: id ?? tenant } as const;
  if (kind === 'code') return judgeRepository(name, shape, address);
  const common = {
    shape,
    category: 'vendor-url',
    owner: name,
    value: `${address.host.split('.').slice(-2).join('.')} ${id ?? name}`,
  } as const;
  if (id) {
    const reason = kind === 'document' ? 'a link to one private document' : "an account's id on a vendor's domain";
    return { ...common, certainty: 'sure', reason, recurs: id.length >= 10 };
  }
  if (kind === 'profile') {
    const isIntroduced = isClaimed(address) || /\bme (?:at|on)\W{1,4}$/.test(address.before);
    const isPersonal =
      isIntroduced || (/calendly|cal\.com|linkedin|paypal/.test(address.host) && !isKnownWord(name.toLowerCase()));
    return {
      ...common,
      certainty: 'ambiguous',
      reason: "a person's page",
      flags: isPersonal ? TELLING : undefined,
    };
  }
  const isInPath = !address.host.includes(tenant);
  // Public images, packages and project sites have these shapes too. A generated or deployed name is nobody's brand.
  const isOftenPublic = (kind === 'registry' && isInPath) || PROJECT_SITE.test(address.host);
  const isPrivateName = isOpaque(name) || /-(?:prod|production|staging|dev|\d{4,})\b/.test(name);
  if (!isOftenPublic) return { ...common, ...judgeNamedTenant(name, literal, address, isInPath) };
  const doubt = isClaimed(address) || /\bpush/.test(address.before) ? 'ambiguous' : 'latent';
  return {
    ...common,
    certainty: isPrivateName ? 'likely' : doubt,
    reason: "the author's namespace on a vendor's domain",
  };
}
