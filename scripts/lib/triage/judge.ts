// From a candidate, its context and what is known of the artifact, to a verdict and its reason.

import { isProduct } from '../detect/rule.ts';
import { isForOnePlace, isNamed } from '../identity/occurrences.ts';
import type { Artifact } from './artifact.ts';
import type { Situated } from './context.ts';
import { meaningOf } from './meaning.ts';
import { isLockfileOrGenerated, isSampleFile, provenanceOf } from './provenance.ts';
import { type Case, type Judgement, keep, mask, review } from './verdicts/judgement.ts';
import { judgeOwnProduct, judgeProduct } from './verdicts/products.ts';
import { judgeRegion } from './verdicts/regions.ts';
import { judgeValue } from './verdicts/values.ts';

/**
 * Notes what is masked, so that `judge` masks it in the other files too. Call it for every file first. Returns what
 * was not known before, with the reasons.
 */
export function noteMasks(candidates: readonly Situated[], file: string, artifact: Artifact): [string, string][] {
  const noted: [string, string][] = [];
  for (const candidate of candidates) {
    const meaning = meaningOf(candidate);
    if (!meaning || artifact.masked.has(meaning)) continue;
    const judgement = judge(candidate, file, artifact);
    if (judgement?.verdict !== 'mask') continue;
    artifact.masked.set(meaning, judgement.reason);
    noted.push([meaning, judgement.reason]);
  }
  return noted;
}

/** Undefined means that it is not worth listing, even as kept. */
export function judge(candidate: Situated, file: string, artifact: Artifact): Judgement | undefined {
  const { context, category, shape, flags, certainty } = candidate;
  if (context === 'licence' && category === 'internal-path' && certainty === 'sure')
    return review(`${candidate.reason}, in a licence file, which is not rewritten unasked`);
  if (context === 'licence')
    return isProduct(candidate) && !isNamed(candidate)
      ? undefined
      : keep('a licence or copyright notice, which stays unless you ask');
  if (context === 'git-written' && !artifact.hasAuthors)
    return keep('written by git, like the name of the commit’s author');
  if (isNamed(candidate)) return mask(candidate.reason);
  if (isForOnePlace(candidate)) return keep(candidate.reason);
  if (isLockfileOrGenerated(file) && category !== 'secret') {
    if (certainty !== 'sure') return undefined;
    if (category === 'email' && !flags?.has('own')) return keep("an author of somebody else's package");
    if (category === 'vendor-url' && !flags?.has('own') && provenanceOf(file) === 'vendored')
      return review(`${candidate.reason}, in what may be somebody else's package`);
  }
  const one: Case = { candidate, file, artifact, ownership: artifact.ownershipOf(file) };
  if (isProduct(candidate)) return judgeProduct(one);
  if (flags?.has('employer'))
    return context === 'example' || isSampleFile(file) ? keep('an employer in an example') : review(candidate.reason);
  const meaning = certainty === 'sure' || certainty === 'harmless' ? undefined : meaningOf(candidate);
  const elsewhere = meaning && artifact.masked.get(meaning);
  if (elsewhere) return mask(elsewhere);
  if (shape.kind === 'region') return judgeRegion(one);
  if (flags?.has('own-vendor')) return review(candidate.reason);
  if (flags?.has('product')) return judgeOwnProduct(one);
  if (flags?.has('own-repository'))
    return review("this repository's own address; keep it if it will be published there");
  return judgeValue(one);
}
