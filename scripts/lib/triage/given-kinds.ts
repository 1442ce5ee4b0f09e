// What the user says a value is stands over what a rule took it for.
import { namedTerm, type TermKind } from '../identity/occurrences.ts';
import type { Finding } from './finding.ts';

type Kinded = Pick<Finding, 'category' | 'shape'>;

/** These must stay hidden, are more than one value, or are addresses that must still parse. */
const KEEPS_ITS_SHAPE =
  /^(?:secret|private-file|wording|credit|home-path|machine-path|url|tenant-url|git-remote|host)$/;

/** A rule that agrees with the user knows more, such as that an id is a ticket's. */
function agrees({ category, shape }: Kinded, given: Kinded): boolean {
  if (given.shape.kind !== 'name') return category === given.category || shape.kind === given.shape.kind;
  return shape.kind === 'name' && category === given.category && (category === 'person' || shape.of === given.shape.of);
}

export function kindGiven(finding: Finding, as: TermKind | undefined): Kinded {
  const own = { category: finding.category, shape: finding.shape };
  // A credential is hidden before any decision is applied, so it is sought as text instead.
  if (!as || as === 'secret' || KEEPS_ITS_SHAPE.test(own.shape.kind)) return own;
  const { category, shape } = namedTerm(finding.value, '', as);
  const isAddress = as === 'host' && own.shape.kind === 'ip';
  return isAddress || agrees(own, { category, shape }) ? own : { category, shape };
}
