// Weighs what one file shows of a real environment against what it shows of being a lesson.
import type { Category } from '../detect/rule.ts';
import type { Document } from '../source/document.ts';
import type { Situated } from './context.ts';

export interface Signs {
  owned: number;
  samples: number;
}

const SAMPLE_SIGN =
  /example\.(?:com|org|net)|\byour[-_]?(?!self)[a-z]|\bmy[-_]?(?:app|bucket|project|service|cluster|org|company|repo|api|db|resource|storage)|12345678|203\.0\.113|198\.51\.100|\bfoo\b/gi;
const ENVIRONMENT = new Set<Category>([
  'internal-path',
  'vendor-url',
  'internal-host',
  'resource-id',
  'network-address',
  'phone',
  'personal-id',
]);
const AUTHORSHIP = new Set<Category>(['person', 'org-name', 'email', 'git-ref']);
const TELLING_IF_OURS = new Set<Category>(['cloud-region', 'scale', 'network-address']);
/** Where authors sign their work. A signature says nothing about the examples around it. */
const SIGNED_FILE =
  /(?:^|\/)(?:README|CONTRIBUTING|CHANGELOG|AUTHORS|SECURITY|CODE_OF_CONDUCT)[^/]*$|(?:package|plugin|marketplace)\.json$/i;

function weightOf(candidate: Situated, isSigned: boolean): number {
  const { context, certainty, category, flags, place, rule } = candidate;
  if (context === 'licence' || context === 'git-written' || context === 'reference') return 0;
  if (flags?.has('product') || flags?.has('own-repository')) return 0;
  // Naming a term settles that term, and must not open reviews of its neighbours.
  if (rule === 'named-term') return 0;
  // A generic skill names public channels to read from.
  if (rule === 'channel-name') return 0;
  // A publisher's prefix is a signature, wherever one skill names another.
  if (rule === 'own-prefix') return 0;
  // Everybody knows such a company, and samples name it too.
  if (flags?.has('employer')) return 0;
  if (context === 'asserted') return 0.5;
  if (AUTHORSHIP.has(category)) {
    if (isSigned || place === 'frontmatter' || rule === 'hinted-name') return 0;
    return certainty === 'sure' ? (category === 'git-ref' ? 0.5 : 1) : certainty === 'likely' ? 0.5 : 0;
  }
  if (certainty === 'sure') return ENVIRONMENT.has(category) ? 1 : 0;
  if (certainty === 'harmless' || context === 'example' || context === 'listed') return 0;
  if (certainty === 'likely' && ENVIRONMENT.has(category)) return 0.5;
  return flags?.has('specific') || (context === 'ours' && TELLING_IF_OURS.has(category)) ? 0.25 : 0;
}

export function signsIn({ path, text }: Document, candidates: readonly Situated[]): Signs {
  if (!candidates.length) return { owned: 0, samples: 0 };
  const isSigned = SIGNED_FILE.test(path);
  const weights = new Map<string, number>();
  let owned = 0;
  let typical = 0;
  for (let at = 0; at < candidates.length; at++) {
    const one = candidates[at] as Situated;
    if (one.flags?.has('typical') && one.context !== 'ours') typical++;
    const weight = weightOf(one, isSigned);
    if (!weight) continue;
    // Doubtful addresses come in lists, which must not add up to certainty.
    const key = one.shape.kind === 'ip' && one.certainty !== 'sure' ? one.rule : one.value;
    const earlier = weights.get(key) ?? 0;
    if (weight <= earlier) continue;
    weights.set(key, weight);
    owned += weight - earlier;
  }
  return { owned, samples: (text.slice(0, 60_000).match(SAMPLE_SIGN)?.length ?? 0) + typical / 2 };
}

export const isOwned = ({ owned, samples }: Signs): boolean => owned >= 1 && owned * 4 >= samples;
