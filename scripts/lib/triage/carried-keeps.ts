// A kept name is no longer looked for, so another rule may now report the same text. That is not a new question.
import { groupBy, overlaps } from '../base/text.ts';
import { coinedParts, partsOf } from '../detect/words.ts';
import type { Keep } from './decisions.ts';
import type { Finding } from './finding.ts';

export interface Kept {
  decision: Keep;
  covers: readonly Finding[];
}

/** `reviews` are those that the keeps have opened. One that adds a made-up word, or another place, stays open. */
export function carriedKeeps(kept: readonly Kept[], reviews: readonly Finding[]): Keep[] {
  const places = kept.flatMap(({ decision, covers }) =>
    decision.at ? [] : covers.map((finding) => ({ finding, reason: decision.reason })),
  );
  const byPath = groupBy(places, ({ finding }) => finding.path);
  const keptWords = new Set(places.flatMap(({ finding }) => partsOf(finding.text)));
  const reasonFor = (review: Finding): string | undefined =>
    review.shape.kind === 'name' && coinedParts(review.text).every((word) => keptWords.has(word))
      ? byPath.get(review.path)?.find(({ finding }) => finding.part === review.part && overlaps(finding, review))
          ?.reason
      : undefined;
  return [...groupBy(reviews, ({ id }) => id)].flatMap(([id, findings]): Keep[] => {
    const reasons = findings.map(reasonFor);
    return reasons[0] && reasons.every(Boolean) ? [{ verdict: 'keep', id, reason: reasons[0] }] : [];
  });
}
