// The user's own wording, where it is written as they typed it whatever kind of value it replaces.
import { CHOSEN_LINES } from '../triage/literals.ts';
import { type Draft, type Edit, escaped, type Site, verbatim } from './edit.ts';
import { lineAfter, lineBefore, runAfter, textAfter, textBefore } from './place.ts';
import { isGlued } from './placeholders.ts';
import { isAmongWords } from './prose.ts';
import { gapBefore, removal } from './removal.ts';

const withLineEndsOf = (text: string, wording: string): string =>
  wording.replace(/\r?\n/g, /\r\n|\n|\r/.exec(text)?.[0] ?? '\n');

/** Deleted lines take their line end along, and one of the blank lines that would meet. */
function wholeLines({ document: { text }, finding }: Site, wording: string): Edit[] {
  const { start, end } = finding;
  if (wording) return [{ start, end, text: withLineEndsOf(text, wording.replace(/\r?\n$/, '')) }];
  const blankBefore = /(?<=\n)\r?\n$/.exec(textBefore(text, start, 3))?.[0] ?? '';
  const following = start === 0 || blankBefore ? /^(?:\r\n|\n|\r){0,2}/ : /^(?:\r\n|\n|\r)?/;
  const after = end + (following.exec(textAfter(text, end, 4))?.[0].length ?? 0);
  return [{ start: start - (after === text.length ? blankBefore.length : 0), end: after, text: '' }];
}

/** Takes in the white space that was masked with the text, where the wording has none. */
export function closedUp(site: Site, edits: Edit[]): Edit[] {
  const { finding, document, place } = site;
  const isProse = place.kind === 'prose';
  // A sentence's last words give way to its full stop alone.
  const isStop = isProse && /^[.,;:!?]$/.test(finding.chosen ?? '') && site.text.endsWith(finding.chosen ?? '');
  const { before = isStop, after = false } = finding.joins ?? {};
  if (!(before || after)) return edits;
  // Among words, a deletion has closed its gap already.
  const isWanted = finding.chosen === '' ? !isAmongWords(site) : isAmongWords(site);
  if (!isWanted) return edits;
  return edits.map((edit) => ({
    ...edit,
    start: before && edit.start === finding.start ? gapBefore(document.text, edit.start, isProse) : edit.start,
    end: edit.end + (after && edit.end === finding.end ? runAfter(document.text, edit.end, /[ \t]/).length : 0),
  }));
}

/** A remark in brackets stands apart, whatever comes before its space or after it. */
const isAside = ({ document, finding, place, text }: Site): boolean =>
  document.part === 'content' &&
  place.kind !== 'code' &&
  /^\(.*\)$/s.test(text) &&
  /\S $/.test(textBefore(document.text, finding.start, 2));

/** Undefined where the kind of value decides how the wording is fitted in. */
export function draftChosen(site: Site, wording: string): Draft | undefined {
  const { finding, document, place, text } = site;
  if (finding.rule === CHOSEN_LINES) return wholeLines(site, wording);
  const isPassage = finding.shape.kind === 'wording' && text.includes('\n');
  const fillsLines = lineBefore(document.text, finding.start) + lineAfter(document.text, finding.end) === '';
  if (wording === '') {
    if (isPassage && fillsLines) return wholeLines(site, '');
    const isWord = !isGlued(site) && document.part === 'content' && isAmongWords(site);
    const isRemovable = isWord || isAside(site) || (place.kind === 'prose' && finding.shape.kind === 'wording');
    if (isRemovable) return [removal(document.text, finding, place.kind === 'prose')];
    return isPassage ? verbatim(site, '', '') : undefined;
  }
  // Text that was named with its backticks, or as lines of code, is replaced as it was typed, markup and all.
  if (text.includes('`') || (isPassage && (place.kind === 'code' || place.name === 'fence')))
    return verbatim(site, withLineEndsOf(document.text, wording), '');
  if (isPassage) return escaped(site, place.kind === 'prose' ? withLineEndsOf(document.text, wording) : wording);
  return finding.isAsNamed && finding.shape.kind !== 'name' ? escaped(site, wording) : undefined;
}
