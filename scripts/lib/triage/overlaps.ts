// Settles candidates that cover the same text, so that any two either nest or stand apart.
import { contains, lastAtOrBefore } from '../base/text.ts';
import { type Candidate, isProduct } from '../detect/rule.ts';
import { isForOnePlace, isNamed, NAMED } from '../identity/occurrences.ts';

const RANK = { sure: 4, likely: 3, ambiguous: 2, latent: 1, harmless: 0 };

const isSecret = (candidate: Candidate): boolean => candidate.category === 'secret';
const isLearned = ({ rule }: Candidate): boolean => rule === 'learned-name' || rule === 'hinted-name';

/** Of two with the same range, which one stands. */
function weight(candidate: Candidate): number {
  if (isSecret(candidate)) return 9;
  // What a rule knows about a value's shape makes a better replacement than a bare term does.
  if (isNamed(candidate) || isForOnePlace(candidate)) return 0;
  // A credit goes whole, which also removes the name in it.
  if (candidate.category === 'concept-author' || candidate.category === 'source-author')
    return RANK[candidate.certainty] + 0.5;
  if (isProduct(candidate)) return 3.2;
  return RANK[candidate.certainty] + (isLearned(candidate) && candidate.flags ? 0.3 : 0);
}

/** The end of the part that an outer match's own replacement covers. What lies beyond it needs its own finding. */
function coveredEnd({ shape, start, end }: Candidate, text: string): number {
  if (shape.kind === 'home-path' || shape.kind === 'machine-path') return start + shape.head;
  if (shape.kind === 'wording' || shape.kind === 'private-file' || shape.kind === 'credit') return start;
  if (shape.kind !== 'url') return end;
  return start + (/^[^/]*\\?\/\\?\/[^/?#]*/.exec(text.slice(start, end))?.[0].length ?? end - start);
}

/** Whether `inner` is a finding of its own inside `outer`. */
function standsInside(outer: Candidate, inner: Candidate, text: string): boolean {
  if (isSecret(outer)) return false;
  if (isSecret(inner) || isForOnePlace(outer)) return true;
  if (isNamed(inner) || isForOnePlace(inner))
    return outer.certainty !== 'sure' || inner.start >= coveredEnd(outer, text);
  if (outer.certainty === 'harmless') return inner.certainty === 'sure' && outer.category !== 'concept-author';
  if (outer.shape.kind === 'wording' || outer.shape.kind === 'credit')
    return inner.certainty === 'sure' || (isProduct(inner) && outer.category !== 'source-author');
  if (isProduct(inner)) return false;
  if (inner.start >= coveredEnd(outer, text)) return true;
  return (
    outer.certainty !== 'sure' &&
    (inner.certainty === 'sure' || inner.category === 'cloud-region') &&
    !outer.flags?.has('own-repository')
  );
}

const inOrder = (a: Candidate, b: Candidate): number => a.start - b.start || b.end - a.end || weight(b) - weight(a);

function standApart(candidates: readonly Candidate[]): boolean {
  let reach = -1;
  for (const { start, end } of candidates) {
    if (start < reach || start >= end) return false;
    reach = end;
  }
  return true;
}

export function settleOverlaps(candidates: readonly Candidate[], text: string): Candidate[] {
  if (standApart(candidates)) return candidates.slice();
  const sorted = candidates.toSorted(inOrder);
  const settled: Candidate[] = [];
  const ousted = new Set<Candidate>();
  let open: Candidate[] = [];
  let reach = -1;
  for (const candidate of sorted) {
    const isApart = candidate.start >= reach;
    if (candidate.end > reach) reach = candidate.end;
    if (isApart) {
      settled.push(candidate);
      open = [candidate];
      continue;
    }
    while ((open.at(-1)?.end ?? Infinity) <= candidate.start) open.pop();
    let outer = open.at(-1);
    while (outer && !contains(outer, candidate) && weight(candidate) > weight(outer)) {
      ousted.add(outer);
      open.pop();
      outer = open.at(-1);
    }
    if (outer && !contains(outer, candidate)) continue;
    if (outer && contains(candidate, outer) && outer.shape.kind !== 'private-file') {
      // A name must be of one kind everywhere, or it would get two stand-ins.
      const yields = isLearned(outer) || (outer.shape.kind === 'name' && candidate.shape.kind === 'name');
      if (isNamed(candidate) && !isSecret(outer))
        Object.assign(outer, {
          certainty: 'sure',
          flags: NAMED,
          reason: candidate.reason,
          value: yields ? candidate.value : outer.value,
          ...(yields && { shape: candidate.shape, category: candidate.category }),
        });
      continue;
    }
    if (outer && !standsInside(outer, candidate, text)) continue;
    // A guess at a compound name gives way to the known name inside it, whose rename keeps the rest readable.
    const isGuess =
      outer &&
      outer.certainty !== 'sure' &&
      outer.shape.kind === 'name' &&
      candidate.shape.kind === 'name' &&
      outer.category === 'resource-id';
    const isRestated = outer?.category === 'stack-assertion' && !isNamed(outer);
    if (outer && (isGuess || isRestated)) ousted.add(outer);
    settled.push(candidate);
    open.push(candidate);
  }
  return ousted.size ? settled.filter((candidate) => !ousted.has(candidate)) : settled;
}

/** Both lists are in order. A guess stands apart, except that a listed domain takes the place of the vendor's name in it. */
export function joinGuesses<T extends Candidate>(candidates: T[], guesses: readonly T[]): T[] {
  if (!guesses.length) return candidates;
  const hosts = guesses.filter(({ shape }) => shape.kind === 'host');
  const isInHost = (one: T): boolean =>
    (hosts[lastAtOrBefore(hosts, one.start, ({ start }) => start)]?.end ?? 0) >= one.end;
  const rest = hosts.length ? candidates.filter((one) => !isProduct(one) || !isInHost(one)) : candidates;
  return [...rest, ...guesses].sort((a, b) => a.start - b.start);
}
