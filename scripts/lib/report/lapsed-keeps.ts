// A kept value may be no finding any more, once what pointed to it is kept or masked too. The user must still see it listed.
import { LineIndex } from '../base/text.ts';
import { type Cleaned, newPathsOf, textsOf } from '../rewrite/plan.ts';
import { loadDecisions } from '../triage/decisions.ts';
import type { Listed } from './changes.ts';
import type { Hide } from './format.ts';
import { uniqueBy } from './wording.ts';

export function lapsedKeeps({ before, after }: Cleaned, hide: Hide): Listed[] {
  const found = new Set(before.result.findings.map(({ id }) => id));
  const keeps = loadDecisions(before.result.root).flatMap((one) =>
    one.verdict === 'keep' && one.id && one.seen && !found.has(one.id)
      ? [{ id: one.id, ...one.seen, reason: one.reason }]
      : [],
  );
  if (!keeps.length) return [];
  const [oldTexts, newTexts, newPaths] = [textsOf(before), textsOf(after), newPathsOf(before, after)];
  return uniqueBy(keeps, ({ id }) => id).flatMap(({ id, category, text, reason }) => {
    const places = [...oldTexts].flatMap(([file, { document }]) => {
      const at = document.text.indexOf(text);
      const stays = at >= 0 && newTexts.get(newPaths.get(file) ?? '')?.document.text.includes(text);
      return stays ? [hide(`${file}:${new LineIndex(document.text).lineAt(at)}`)] : [];
    });
    return places.length ? [{ id, category, text: hide(text), reason: hide(reason), places }] : [];
  });
}
