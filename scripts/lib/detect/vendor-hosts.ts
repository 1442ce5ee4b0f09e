import { groupBy, memoised, once } from '../base/text.ts';
import { loadVendorHosts } from './wordlists.ts';

export interface Tenancy {
  /** The name or id that stands in the pattern's place. */
  tenant: string;
  isId: boolean;
  kind: string;
}

const lastTwoLabels = (host: string): string => host.slice(host.lastIndexOf('.', host.lastIndexOf('.') - 1) + 1);
const hostOf = (pattern: string): string => pattern.split('/')[0] as string;

const patternsByDomain = once(() => groupBy(loadVendorHosts(), ({ pattern }) => lastTwoLabels(hostOf(pattern))));

/** Whether customers get addresses under this host's domain. */
export const isVendorDomain = (host: string): boolean => patternsByDomain().has(lastTwoLabels(host.toLowerCase()));

interface Template {
  /** The host's labels, then the path's segments. */
  parts: string[];
  labels: number;
  /** How many parts are literal. */
  weight: number;
  kind: string;
}

const isWildcard = (part: string): boolean => part === '*' || part.startsWith('{');

/** A domain's patterns, the most specific first. */
const templatesOf = memoised((domain): Template[] => {
  const templates = (patternsByDomain().get(domain) ?? []).map(({ pattern, kind }): Template => {
    const [host = '', ...segments] = pattern.replace(/^www\./, '').split('/');
    const labels = host.split('.');
    const parts = [...labels, ...segments];
    return { parts, labels: labels.length, weight: parts.filter((part) => !isWildcard(part)).length, kind };
  });
  return templates.sort((a, b) => b.weight - a.weight);
});

/** Finds the customer in an address on a vendor's domain. */
export function tenancyOf(host: string, path: string): Tenancy | undefined {
  const templates = templatesOf(lastTwoLabels(host.toLowerCase()));
  if (!templates.length) return undefined;
  const labels = host.replace(/^www\./i, '').split('.');
  const actual = labels.concat(
    path
      .replace(/[?#].*/, '')
      .split('/')
      .slice(1),
  );
  const fits = (part: string, at: number): boolean =>
    Boolean(actual[at]) && (isWildcard(part) || part === actual[at]?.toLowerCase());
  const best = templates.find((template) => template.labels === labels.length && template.parts.every(fits));
  if (!best) return undefined;
  const at = best.parts.findIndex((part) => part.startsWith('{'));
  return { tenant: actual[at] ?? '', isId: best.parts[at] === '{id}', kind: best.kind };
}
