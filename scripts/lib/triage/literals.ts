// Finds what the user masked letter for letter, wherever it stands: also where no rule looks, or a rule's match hides it.
import { contains, LineIndex, offsetsOf, once, type Range } from '../base/text.ts';
import { isDictionaryWord } from '../detect/lexicon.ts';
import { type Candidate, type Category, candidateOf, type Shape } from '../detect/rule.ts';
import { isInEncodedData } from '../detect/terms.ts';
import { followsEscape } from '../detect/word-edges.ts';
import { matchesOf } from '../detect/words.ts';
import { isInLongerNumber, isProperNoun, namedTerm } from '../identity/occurrences.ts';
import { fixedRunsOf, patternOfSpellings } from '../identity/spellings.ts';
import type { Document } from '../source/document.ts';
import type { Literal, Mask } from './decisions.ts';

export const CHOSEN_LINES = 'chosen-lines';
export const CHANGED_LINES = 'changed-lines';

/** Set on text that the user typed, and gave a wording for. */
export const WORDED: ReadonlySet<string> = new Set(['worded']);

type IdOf = (category: Category, value: string) => string;

/** A shorter value turns up by chance. */
const SHORTEST = 6;
/** A value this long is itself even with letters on either side. */
const UNMISTAKABLE = 20;
const IGNORES_CASE = /^(?:wording|host|host-alias|email|mac|id|bucket|channel|ticket)$/;
const LETTER_OR_DIGIT = /[\p{Lu}\p{Ll}\d]/u;

export const isDistinctive = (text: string): boolean =>
  text.length >= SHORTEST && !isDictionaryWord(text.toLowerCase());

/** A signature's date, or a verb that cannot be an adjective, as it is in "Mark completed tasks". */
const AFTER_A_PERSON =
  /^(?:,\s+(?:19|20)\d\d-\d|\s+(?:broke|chose|did|forgot|gave|got|had|ran|saw|told|took|went|wrote|hit th(?:e|is|at))\b)/;

/** Whether a word that the user masked as a name is written as one here. */
export function readsAsName(text: string, range: Range, shape: Shape): boolean {
  const isPerson = shape.kind === 'name' && (shape.of === 'person' || shape.of === 'handle');
  const isCapitalised = /^\p{Lu}\p{Ll}/u.test(text.slice(range.start, range.end));
  const acts = isPerson && isCapitalised && AFTER_A_PERSON.test(text.slice(range.end, range.end + 20));
  return acts || isProperNoun(text, range);
}

function standsFree(text: string, { start, end }: Range): boolean {
  const joins = (at: number): boolean =>
    LETTER_OR_DIGIT.test(text.charAt(at - 1)) && LETTER_OR_DIGIT.test(text.charAt(at)) && !followsEscape(text, at);
  const isNumber = /^[\d.,]+$/.test(text.slice(start, end));
  if (end - start < 12 && isInEncodedData(text, { start, end })) return false;
  return !joins(start) && !joins(end) && !(isNumber && isInLongerNumber(text, { start, end }));
}

/** An address is itself straight after a letter too. */
const followsLetter = (text: string, { start, end }: Range): boolean =>
  /^\d+\.\d+\.\d+\.\d+$/.test(text.slice(start, end)) &&
  /[a-z]/i.test(text.charAt(start - 1)) &&
  !/^\.?\d/.test(text.slice(end, end + 2));

/** `lower` rules most documents out quickly. */
function rangesOfText(wanted: string, shape: Shape, text: string, lower: () => string): Range[] {
  const longest = fixedRunsOf(wanted).reduce((best, word) => (word.length > best.length ? word : best));
  if (!lower().includes(longest.toLowerCase())) return [];
  const pattern = new RegExp(patternOfSpellings(wanted), IGNORES_CASE.test(shape.kind) ? 'gi' : 'g');
  const isToken = wanted.length >= UNMISTAKABLE && shape.kind === 'id';
  // A name that is also a word is the name only where it is written as one, as a key in capitals always is.
  const needsCapital =
    shape.kind === 'name' && wanted !== wanted.toUpperCase() && isDictionaryWord(wanted.toLowerCase());
  return matchesOf(pattern, text)
    .map(({ 0: found, index }) => ({ start: index, end: index + found.length }))
    .filter(
      (range) =>
        (isToken || standsFree(text, range) || (shape.kind === 'ip' && followsLetter(text, range))) &&
        (!needsCapital || readsAsName(text, range, shape)),
    );
}

/** A starred credential stands for any text of its length. */
function isSameLine(stored: string, line: string): boolean {
  if (stored.length !== line.length || !stored.includes('****')) return stored === line;
  let at = 0;
  return stored.split(/(\*{4,})/).every((piece, index) => {
    at += piece.length;
    return index % 2 === 1 || line.endsWith(piece, at);
  });
}

/** Where these whole lines stand, whatever their line ends are. */
export function rangesOfLines(block: string, lines: LineIndex): Range[] {
  const wanted = block.split('\n');
  const ranges: Range[] = [];
  for (let first = 1; first + wanted.length - 1 <= lines.count; first++) {
    if (!wanted.every((line, index) => isSameLine(line, lines.textOf(first + index).trimEnd()))) continue;
    ranges.push({ start: lines.rangeOf(first).start, end: lines.rangeOf(first + wanted.length - 1).end });
  }
  return ranges;
}

function candidateAt(range: Range, rule: string, reason: string, literal: Omit<Literal, 'text'>): Candidate {
  const { category, shape, value = '' } = literal;
  return candidateOf({ shape, certainty: 'sure', reason }, { ...range, rule, category, value });
}

/** The lines that were masked or, if they were edited since, each line that still holds a part of them. */
function linesOf({ id, lines: block, with: wording = '' }: Mask, text: string): Candidate[] {
  if (!block) return [];
  const lines = new LineIndex(text);
  const passage = { category: 'personal-note', shape: { kind: 'wording' }, value: block.text } as const;
  const found = rangesOfLines(block.text, lines);
  // A wording that only adds to the lines holds them, and must not be added again.
  const written = found.length && wording ? rangesOfLines(wording.replace(/[ \t\r]+$/gm, '').trimEnd(), lines) : [];
  const whole = found.filter((range) => !written.some((done) => contains(done, range)));
  if (whole.length) return whole.map((range) => candidateAt(range, CHOSEN_LINES, 'you masked these lines', passage));
  const left = new Set(block.traces.flatMap((trace) => offsetsOf(trace, text)).map((at) => lines.lineAt(at)));
  const reason = `is left of lines that you masked (${id}) and that were edited since: mask them again with --lines`;
  return [...left].map((line) =>
    candidateAt(lines.rangeOf(line), CHANGED_LINES, reason, { ...passage, value: `rest of ${id}` }),
  );
}

function typedLiteral({ text, as }: Mask): Literal[] {
  if (!text || !isDistinctive(text)) return [];
  const { category, shape } = namedTerm(text, '', as);
  return [{ text, value: text, category, shape }];
}

export function literalsIn({ text, part }: Document, masks: readonly Mask[], idOf: IdOf): Candidate[] {
  const lower = once(() => text.toLowerCase());
  return masks.flatMap((mask) => {
    if (mask.lines) return part === 'content' ? linesOf(mask, text) : [];
    const reason = mask.id ? 'you chose to mask it' : 'you named it';
    return (mask.literals ?? typedLiteral(mask)).flatMap((literal) => {
      const { length } = literal;
      if (length === undefined) {
        const ranges = rangesOfText(literal.text, literal.shape, text, lower);
        const flags = !mask.id && mask.with !== undefined ? WORDED : undefined;
        return ranges.map((range) => ({ ...candidateAt(range, 'named-term', reason, literal), flags }));
      }
      return offsetsOf(literal.text, text).flatMap((start) => {
        const [range, value] = [{ start, end: start + length }, text.slice(start, start + length)];
        const isIt = (length >= UNMISTAKABLE || standsFree(text, range)) && idOf('secret', value) === mask.id;
        return isIt ? [candidateAt(range, 'named-term', reason, { ...literal, value })] : [];
      });
    });
  });
}
