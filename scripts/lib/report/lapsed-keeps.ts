// A kept value may be no finding any more, once what pointed to it is kept or masked too, and a kept name is no longer
// sought in its other places. The user must still see them listed.
import { LineIndex, once } from '../base/text.ts';
import { TermFinder } from '../detect/terms.ts';
import { editsTouching, pendingEdits } from '../rewrite/edit.ts';
import { type Cleaned, textsOf } from '../rewrite/plan.ts';
import type { Keep } from '../triage/decisions.ts';
import type { Listed } from './changes.ts';
import type { Hide } from './format.ts';
import { uniqueBy } from './wording.ts';

/** `listed` are the keeps that the scan did find. Those of the user's that have lapsed go before them. */
export function withLapsedKeeps({ before }: Cleaned, listed: readonly Listed[], hide: Hide): Listed[] {
  const found = new Set(before.result.findings.map(({ id }) => id));
  const hasLapsed = (id: string, { at, seen }: Keep): boolean =>
    !found.has(id) || (!at && (seen?.category === 'org-name' || seen?.category === 'person'));
  const lapsed = before.decisions.flatMap((one) =>
    one.verdict === 'keep' && one.id && one.seen && hasLapsed(one.id, one)
      ? [{ id: one.id, ...one.seen, reason: one.reason, reach: 'words' as const, places: [] as string[] }]
      : [],
  );
  if (!lapsed.length) return [...listed];
  const keeps = uniqueBy(lapsed, ({ id }) => id);
  const finder = new TermFinder(keeps);
  for (const [file, { document, findings }] of textsOf(before)) {
    const [lines, edits] = [once(() => new LineIndex(document.text)), once(() => pendingEdits(findings))];
    for (const match of finder.find(document.text)) {
      if (editsTouching(edits(), match).length) continue;
      match.term.places.push(hide(`${file}:${lines().lineAt(match.start)}`));
    }
  }
  const counts = new Map(listed.map(({ id, count }) => [id, count]));
  const recounted = keeps
    .filter(({ id, places }) => places.length > (counts.get(id) ?? 0))
    .map(({ id, category, text, reason, places }) => ({
      id,
      category,
      text: hide(text),
      reason: hide(reason),
      places: [...new Set(places)],
      count: places.length,
    }));
  return uniqueBy([...recounted, ...listed], ({ id }) => id);
}
