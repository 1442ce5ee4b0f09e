// The best-known region may stay in a lesson; a region that the author uses never does.
import { type Case, type Judgement, keep, mask, review } from './judgement.ts';

/** A longer list is a cloud's catalogue, whoever wrote it down. */
const MOST_IN_USE = 6;

export function judgeRegion({ candidate, file, artifact, ownership }: Case): Judgement {
  const { context, flags, value, alike } = candidate;
  const isBestKnown = flags?.has('best-known');
  const isGeneric = ownership === 'generic';
  if (context === 'ours' && !isGeneric) return mask("the author's region");
  if (artifact.isClaimed(value)) {
    const verdict = context === 'listed' || isGeneric ? review : mask;
    return verdict("the author's region, going by other lines");
  }
  if (context === 'listed' && (ownership !== 'owned' || alike > MOST_IN_USE))
    return keep('one region in a list of them');
  if (context === 'lesson') {
    return isBestKnown || isGeneric
      ? keep('a well-known region in a lesson')
      : review("a lesson needs only the best-known region, and this may be the author's");
  }
  if (ownership === 'owned') {
    const mayBeSample = context === 'example' || context === 'listed' || !artifact.isPlainlyOwned(file);
    return (mayBeSample ? review : mask)("a region in a file that describes the author's environment");
  }
  const isSample = isGeneric || context === 'example' || (isBestKnown && context !== 'stated');
  return isSample ? keep('a sample region, with no sign of an owner') : review("may be the author's region");
}
