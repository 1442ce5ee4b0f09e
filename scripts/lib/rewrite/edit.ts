// An edit is data: a range and its new text.
import { lastAtOrBefore, type Range } from '../base/text.ts';
import type { Document } from '../source/document.ts';
import { credentialHider, hideCredentials } from '../triage/credentials.ts';
import type { Finding } from '../triage/finding.ts';
import { fitWording } from './live-syntax.ts';
import type { Place } from './place.ts';
import type { Picker } from './stand-ins.ts';
import type { Survey } from './survey.ts';

export interface Edit extends Range {
  text: string;
  /** The placeholder in `text` that a new owner must fill in. */
  fill?: string;
  /** The identifier that the user's own choice makes here, which must not be in use. */
  identifier?: string;
  /** Set where the user's wording had to be escaped, which they may not have meant. */
  isEscaped?: boolean;
}

/** A finding where it stands, with all that its replacement depends on. */
export interface Site {
  document: Document;
  finding: Finding;
  /** What the finding covers, credentials included. */
  text: string;
  place: Place;
  /** The findings inside this one. */
  nested: readonly Finding[];
  /** The findings that come before it, nearest last. Only a few. */
  earlier: readonly Finding[];
  standIns: Picker;
  survey: Survey;
  /** Whether another sentence of the document has this name where no blank can stand. */
  isSpeltOutElsewhere(): Promise<boolean>;
}

/** The edits that mask a finding or, where none is safe, what to do instead. */
export type Draft = Edit[] | string;

export const CANNOT_HOLD =
  'the chosen text cannot be written here: choose plainer text, or rewrite the line with triage --lines PATH:LINE --with TEXT';

/** One edit of the whole finding, or of a range, with text that the place escapes. */
export function escaped(site: Site, text: string, { start, end }: Range = site.finding, fill?: string): Draft {
  if (site.finding.chosen !== undefined) {
    const wording = fitWording(site.place, site.document.text.slice(start, end), text);
    return wording ? [{ start, end, ...wording, fill }] : CANNOT_HOLD;
  }
  const fitted = site.place.escape(text);
  return fitted === null ? CANNOT_HOLD : [{ start, end, text: fitted, fill }];
}

/** The same for a stand-in that is made of the characters that the original had, and so needs no escaping. */
export function verbatim({ finding: { start, end } }: Site, text: string, fill: string | undefined = text): Edit[] {
  return [{ start, end, text, fill }];
}

/** Held beside the findings, so that the raw text in an edit can never be printed with one. */
const pending = new WeakMap<Finding, Edit[]>();

export function setEdits(finding: Finding, edits: Edit[]): void {
  pending.set(finding, edits);
}

export const editsOf = (finding: Finding): Edit[] => pending.get(finding) ?? [];

export const byPosition = (a: Range, b: Range): number => a.start - b.start || b.end - a.end;

/** What `replace` would do to one document: disjoint edits, in order. */
export const pendingEdits = (findings: readonly Finding[]): Edit[] =>
  [...new Set(findings.flatMap(editsOf))].sort(byPosition);

/** Leaves a finding open, and says what to do about it. */
export function decline(finding: Finding, advice: string): void {
  pending.delete(finding);
  finding.replacement = null;
  finding.reason = `${finding.reason}; ${advice}`;
}

/** A range of the text with the edits, which are in order and lie inside it, applied. */
export function applyEdits(
  text: string,
  edits: readonly Edit[],
  range: Range = { start: 0, end: text.length },
): string {
  let result = '';
  let at = range.start;
  for (const edit of edits) {
    result += text.slice(at, Math.max(at, edit.start)) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at, Math.max(at, range.end));
}

/** The edits, of those in order, that overlap a range. */
export function editsTouching(edits: readonly Edit[], range: Range): Edit[] {
  const first = lastAtOrBefore(edits, range.start, ({ end }) => end) + 1;
  return edits.slice(first, lastAtOrBefore(edits, range.end - 1, ({ start }) => start) + 1);
}

export interface Preview {
  text: string;
  /** Where a range of the original lies now. One that an edit swallowed maps to that edit's text. */
  rangeOf(range: Range): Range;
}

/** A document as a stranger would get it: the pending edits applied, and the remaining credentials starred out. */
export function previewText(document: Document, findings: readonly Finding[]): Preview {
  // An edit that puts quotes around a value repeats the whole value.
  const hide = credentialHider(findings);
  const edits = pendingEdits(findings).map((edit) => ({ ...edit, text: hide(edit.text) }));
  let growth = 0;
  const moved = edits.map((edit) => {
    const start = edit.start + growth;
    growth += edit.text.length - (edit.end - edit.start);
    return { from: edit, start, end: start + edit.text.length };
  });
  const move = (offset: number, side: keyof Range): number => {
    const last = moved[lastAtOrBefore(moved, side === 'end' ? offset - 1 : offset, ({ from }) => from.start)];
    if (!last) return offset;
    return offset < last.from.end ? last[side] : last.end + offset - last.from.end;
  };
  return {
    text: applyEdits(hideCredentials(document.text, findings), edits),
    rangeOf: ({ start, end }) => ({ start: move(start, 'start'), end: move(end, 'end') }),
  };
}
