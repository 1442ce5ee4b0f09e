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
const fits = (part = '', written = ''): boolean =>
  written !== '' && (isWildcard(part) || part === written.toLowerCase());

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

/** A host's labels, and the patterns that they fit. */
const readHost = memoised((host): { labels: string[]; templates: Template[] } => {
  const labels = host.replace(/^www\./i, '').split('.');
  const templates = templatesOf(lastTwoLabels(host.toLowerCase())).filter(
    (template) => template.labels === labels.length && labels.every((label, at) => fits(template.parts[at], label)),
  );
  return { labels, templates };
});

/** Finds the customer in an address on a vendor's domain. */
export function tenancyOf(host: string, path: string): Tenancy | undefined {
  const { labels, templates } = readHost(host);
  if (!templates.length) return undefined;
  const actual = labels.concat(
    path
      .replaceAll('\\/', '/')
      .replace(/[?#].*/, '')
      .split('/')
      .slice(1),
  );
  const best = templates.find(({ parts }) => parts.every((part, at) => at < labels.length || fits(part, actual[at])));
  if (!best) return undefined;
  const at = best.parts.findIndex((part) => part.startsWith('{'));
  return { tenant: actual[at] ?? '', isId: best.parts[at] === '{id}', kind: best.kind };
}
