// The places where a value that the user masked stays all the same, so that none stays unsaid.
import { contains, groupBy, LineIndex, once, overlaps, plural, type Range } from '../base/text.ts';
import { isDictionaryWord } from '../detect/lexicon.ts';
import { TermFinder } from '../detect/terms.ts';
import type { Scanned } from '../rewrite/references.ts';
import type { Finding } from '../triage/finding.ts';
import type { Hide } from './format.ts';
import { printable } from './terminal.ts';
import { excerpt, firstOf } from './wording.ts';

export interface Survivor {
  id: string;
  text: string;
  reason: string;
  places: string[];
}

/** The same figure or sentence elsewhere is another thing. */
const isValue = ({ shape, rule }: Finding): boolean =>
  !/^(?:number|wording|credit|private-file)$/.test(shape.kind) && rule !== 'plain-word';

/** A key in capitals, such as `OPS` or `IT`, is not the word that it spells, unless that opens a ticket's number. */
function isPlainWord(masked: string, text: string, { start, end }: Range): boolean {
  const isKey = /^[A-Z]+$/.test(masked) && (masked.length < 3 || isDictionaryWord(masked.toLowerCase()));
  return isKey && text.slice(start, end) !== masked && !/^-\d/.test(text.slice(end, end + 2));
}

export function survivorsIn(scanned: readonly Scanned[], hide: Hide): Survivor[] {
  const masked = scanned.flatMap(({ findings }) =>
    findings.filter((finding) => finding.decided && finding.verdict === 'mask' && isValue(finding)),
  );
  const terms = [...groupBy(masked, ({ text, value, category }) => (category === 'secret' ? value : text))].map(
    ([text, [finding]]) => ({ text, reach: 'words' as const, finding: finding as Finding }),
  );
  const finder = new TermFinder(terms);
  const places = scanned.flatMap(({ document: { path, part, text }, findings }) => {
    if (findings.some(({ frozen }) => frozen)) return [];
    const lines = once(() => new LineIndex(text));
    return finder.find(text).flatMap((found) => {
      if (isPlainWord(found.term.text, text, found)) return [];
      if (findings.some((finding) => finding.verdict !== 'keep' && overlaps(finding, found))) return [];
      const holder = findings.find((finding) => contains(finding, found));
      // A place that the user kept is no news to them.
      if (holder?.decided && contains(found, holder)) return [];
      const reason = holder?.reason;
      const place = part === 'content' ? `${path}:${lines().lineAt(found.start)}` : `${path} (${part})`;
      return [{ finding: found.term.finding, reason, place }];
    });
  });
  return [...groupBy(places, ({ finding }) => finding.id).values()].map((group) => {
    const { id, text } = (group[0] as (typeof places)[number]).finding;
    const reasons = new Set(group.map(({ reason }) => reason ?? 'read as a plain word or a part of code'));
    const distinct = [...new Set(group.map(({ place }) => hide(place)))];
    return { id, text, reason: hide([...reasons].join('; ')), places: distinct };
  });
}

const MOST_LISTED = 12;

export function describeSurvivors(survivors: readonly Survivor[]): string[] {
  if (!survivors.length) return [];
  const lines = survivors
    .slice(0, MOST_LISTED)
    .map(({ id, text, reason, places }) => `  ${id}  ${excerpt(text, 40)}  ${firstOf(places, 3)}  (${reason})`);
  const rest = survivors.length - lines.length;
  return [
    'Masked, but staying in these places. To mask one there too, mask it as text, or with "at":',
    ...lines.map(printable),
    ...(rest > 0 ? [`  … and ${plural(rest, 'more value')}`] : []),
  ];
}
