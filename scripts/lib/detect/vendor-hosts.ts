import { groupBy, once } from '../base/text.ts';
import { loadVendorHosts } from './wordlists.ts';

export interface Tenancy {
  /** The name or id that stands in the pattern's place. */
  tenant: string;
  isId: boolean;
  kind: string;
}

const lastTwoLabels = (host: string): string => host.split('.').slice(-2).join('.');
const hostOf = (pattern: string): string => pattern.split('/')[0] as string;

const patternsByDomain = once(() => groupBy(loadVendorHosts(), ({ pattern }) => lastTwoLabels(hostOf(pattern))));

/** Whether customers get addresses under this host's domain. */
export const isVendorDomain = (host: string): boolean => patternsByDomain().has(lastTwoLabels(host.toLowerCase()));

/** Finds the customer in an address on a vendor's domain. The most specific pattern wins. */
export function tenancyOf(host: string, path: string): Tenancy | undefined {
  const patterns = patternsByDomain().get(lastTwoLabels(host.toLowerCase()));
  if (!patterns) return undefined;
  const labels = host.replace(/^www\./i, '').split('.');
  const segments = path
    .replace(/[?#].*/, '')
    .split('/')
    .slice(1);
  let best: (Tenancy & { weight: number }) | undefined;
  for (const { pattern, kind } of patterns) {
    const [patternHost = '', ...wantedSegments] = pattern.replace(/^www\./, '').split('/');
    const wantedLabels = patternHost.split('.');
    if (wantedLabels.length !== labels.length || wantedSegments.length > segments.length) continue;
    const wanted = [...wantedLabels, ...wantedSegments];
    const actual = [...labels, ...segments];
    if (!wanted.every((part, at) => actual[at] && (/^[{*]/.test(part) || part === actual[at]?.toLowerCase()))) continue;
    const at = wanted.findIndex((part) => part.startsWith('{'));
    const weight = wanted.filter((part) => !/^[{*]/.test(part)).length;
    if (weight > (best?.weight ?? 0)) best = { tenant: actual[at] ?? '', isId: wanted[at] === '{id}', kind, weight };
  }
  return best;
}
