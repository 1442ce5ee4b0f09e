import { lineEndOf } from '../base/text.ts';
import type { Document } from '../source/document.ts';
import { codeUnitsOf } from './code-units.ts';
import { DIGIT, KINDS, LOWER, MARKS, marksAt, maskOf, OTHER, UPPER } from './marks.ts';
import { type Candidate, candidateOf, type Line, type Rule } from './rule.ts';

const RETURN = 13;
const SPACE = 32;
const PERCENT = 37;
const SEMICOLON = 59;
const BRACKET = 91;
const BACKSLASH = 92;
const LOWER_M = 109;
const LOWER_U = 117;
const LONGEST_INDENT = 40;
const TABLE_BITS = 18;
/** What a slot of the table says about the words that hash to it. */
const ANY_CASE = 1;
const CAPITALISED = 2;
const OPENS_PAIR = 4;

/** Setting bit 5 lowers a letter and leaves a digit alone. The result stays a small integer, which is quick as a key. */
const mix = (hash: number, unit: number): number => (Math.imul(hash, 31) + (unit | 32)) & 0x3fffffff;
const slotOf = (hash: number): number => Math.imul(hash, 0x9e3779b1) >>> (32 - TABLE_BITS);
const pairOf = (first: number, second: number): number => (Math.imul(first, 0x01000193) ^ second) & 0x3fffffff;

function hashOf(word: string, start = 0, end = word.length): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = mix(hash, word.charCodeAt(at));
  return hash;
}

/** How much of a word's start belongs to an escape before it: `\n`, `\u002f`, `%2F`, a terminal's `[1m`. */
function escapeLength(units: Uint16Array, start: number): number {
  const before = units[start - 1];
  if (before === BACKSLASH) return units[start] === LOWER_U && KINDS[units[start + 1] as number] === DIGIT ? 5 : 1;
  if (before === PERCENT) return 2;
  if (before !== BRACKET && before !== SEMICOLON) return 0;
  let at = start;
  while (KINDS[units[at] as number] === DIGIT) at++;
  return units[at] === LOWER_M && at > start ? at + 1 - start : 0;
}

/** The hash of the next line's first word, past its indentation and comment marks, for a pair that wraps. */
function firstWordAfter(units: Uint16Array, lineEnd: number): number {
  let at = lineEnd;
  while (at < lineEnd + LONGEST_INDENT && at < units.length && KINDS[units[at] as number] === OTHER && units[at] !== 0)
    at++;
  let hash = 0;
  for (; KINDS[units[at] as number]; at++) hash = mix(hash, units[at] as number);
  return hash;
}

/** For each word or pair, a bit for each rule that it cues; 30 bits to a number. */
type Cued = Map<number, number>[];
const RULES_PER_NUMBER = 30;

/**
 * The one matcher. It passes over a document once, noting each line's words and marks, and shows a line only to the
 * rules whose cues it holds. Words are compared by hash: a collision merely shows a rule a line in vain.
 */
export class Matcher {
  private readonly rules: readonly Rule[];
  private readonly table = new Uint8Array(1 << TABLE_BITS);
  private readonly anyCase: Cued;
  private readonly capitalised: Cued;
  private readonly cued: Int32Array;
  private readonly rulesByMarks = new Map<number, { always: Int32Array; allowed: Int32Array }>();
  /** The word before, if a pair opens with it; else -1. */
  private opener = -1;
  private digits = 0;

  constructor(rules: readonly Rule[]) {
    this.rules = rules;
    this.cued = new Int32Array(Math.ceil(rules.length / RULES_PER_NUMBER));
    this.anyCase = Array.from(this.cued, () => new Map());
    this.capitalised = Array.from(this.cued, () => new Map());
    rules.forEach(({ cues }, index) => {
      for (const word of cues.words ?? []) this.addCue(word, index, ANY_CASE);
      for (const word of cues.capitalised ?? []) this.addCue(word, index, CAPITALISED);
    });
  }

  match(document: Document): Candidate[] {
    const { text } = document;
    const units = codeUnitsOf(text);
    const lineEnd = lineEndOf(text);
    const candidates: Candidate[] = [];
    for (let start = 0; start < text.length; ) {
      const found = text.indexOf(lineEnd, start);
      const next = found < 0 ? text.length : found;
      const end = next > start && units[next - 1] === RETURN ? next - 1 : next;
      if (end > start && this.choose(this.survey(units, start, end))) {
        this.runRules({ text: text.slice(start, end), start, document }, candidates);
      }
      start = next + 1;
    }
    return candidates;
  }

  private addCue(cue: string, rule: number, kind: number): void {
    const space = cue.indexOf(' ');
    const first = hashOf(cue, 0, space < 0 ? cue.length : space);
    const hash = space < 0 ? first : pairOf(first, hashOf(cue, space + 1));
    this.table[slotOf(hash)] = (this.table[slotOf(hash)] as number) | (space < 0 ? kind : ANY_CASE);
    if (space >= 0) this.table[slotOf(first)] = (this.table[slotOf(first)] as number) | OPENS_PAIR;
    const byHash = (kind === ANY_CASE || space >= 0 ? this.anyCase : this.capitalised)[
      Math.floor(rule / RULES_PER_NUMBER)
    ];
    byHash?.set(hash, (byHash.get(hash) ?? 0) | (1 << (rule % RULES_PER_NUMBER)));
  }

  private cue(cued: Cued, hash: number): void {
    for (let at = 0; at < cued.length; at++) this.cued[at] = (this.cued[at] as number) | (cued[at]?.get(hash) ?? 0);
  }

  private noteWord(hash: number, firstKind: number): void {
    const entry = this.table[slotOf(hash)] as number;
    if (entry & ANY_CASE) this.cue(this.anyCase, hash);
    if (entry & CAPITALISED && firstKind !== LOWER) this.cue(this.capitalised, hash);
  }

  /** Cues the rules for the line's words, and returns its marks. */
  private survey(units: Uint16Array, start: number, end: number): number {
    const { table } = this;
    const kinds = KINDS;
    let marks = 0;
    this.opener = -1;
    this.digits = 0;
    for (let at = start; at < end; ) {
      let unit = units[at] as number;
      const firstKind = kinds[unit] as number;
      if (firstKind === OTHER) {
        if (unit > SPACE) marks |= marksAt(units, at);
        at++;
        continue;
      }
      const wordStart = at;
      let hash = mix(0, unit);
      let isPlain = firstKind !== DIGIT;
      for (unit = units[++at] as number; ; unit = units[++at] as number) {
        if (unit < 97 || unit > 122) {
          if (kinds[unit] === OTHER) break;
          isPlain = false;
        }
        hash = mix(hash, unit);
      }
      if (this.opener >= 0) this.noteWord(pairOf(this.opener, hash), LOWER);
      const entry = table[slotOf(hash)] as number;
      this.opener = entry & OPENS_PAIR ? hash : -1;
      if (entry) this.noteWord(hash, firstKind);
      if (!isPlain) marks |= this.surveyParts(units, wordStart, at);
      else if (at - wordStart >= 20) marks |= MARKS.token;
      const escaped = wordStart > 0 && units[wordStart - 1] !== SPACE ? escapeLength(units, wordStart) : 0;
      if (escaped && at - wordStart > escaped + 1) this.surveyEscaped(units, wordStart + escaped, at);
    }
    if (this.opener >= 0) this.noteWord(pairOf(this.opener, firstWordAfter(units, end)), LOWER);
    return this.digits >= 7 ? marks | MARKS['many-digits'] : marks;
  }

  private surveyEscaped(units: Uint16Array, start: number, end: number): void {
    let hash = 0;
    for (let at = start; at < end; at++) hash = mix(hash, units[at] as number);
    this.noteWord(hash, KINDS[units[start] as number] as number);
    if ((this.table[slotOf(hash)] as number) & OPENS_PAIR) this.opener = hash;
    this.surveyParts(units, start, end);
  }

  /** Splits a word at changes of case and at digits. */
  private surveyParts(units: Uint16Array, start: number, end: number): number {
    let marks = 0;
    let hash = 0;
    let digitsInARow = 0;
    let capitals = 0;
    let previous = OTHER;
    let firstKind = KINDS[units[start] as number] as number;
    for (let at = start; at < end; at++) {
      const unit = units[at] as number;
      const kind = KINDS[unit] as number;
      const opensHump = kind === UPPER && (previous === LOWER || KINDS[units[at + 1] as number] === LOWER);
      if (at > start && (opensHump || (kind === DIGIT) !== (previous === DIGIT))) {
        this.noteWord(hash, firstKind);
        hash = 0;
        firstKind = kind;
      }
      if (kind === UPPER) capitals++;
      if (kind === DIGIT) {
        this.digits++;
        marks |= ++digitsInARow > 2 ? MARKS.digit | MARKS.digits : MARKS.digit;
      } else digitsInARow = 0;
      hash = mix(hash, unit);
      previous = kind;
    }
    this.noteWord(hash, firstKind);
    const length = end - start;
    const isScrambled = capitals * 4 > length && (capitals < length ? length >= 10 : length >= 16);
    return (marks && length >= 8) || isScrambled || length >= 20 ? marks | MARKS.token : marks;
  }

  /** Settles which rules see the line, and says whether any does. */
  private choose(marks: number): boolean {
    const { always, allowed } = this.rulesByMarks.get(marks) ?? this.rulesFor(marks);
    let any = 0;
    for (let at = 0; at < this.cued.length; at++) {
      const chosen = ((this.cued[at] as number) & (allowed[at] as number)) | (always[at] as number);
      this.cued[at] = chosen;
      any |= chosen;
    }
    return any !== 0;
  }

  private rulesFor(marks: number): { always: Int32Array; allowed: Int32Array } {
    const bitsOf = (holds: (cues: Rule['cues']) => boolean): Int32Array =>
      this.cued.map((_, at) =>
        this.rules
          .slice(at * RULES_PER_NUMBER, (at + 1) * RULES_PER_NUMBER)
          .reduce((bits, { cues }, bit) => (holds(cues) ? bits | (1 << bit) : bits), 0),
      );
    const rules = {
      always: bitsOf((cues) => (marks & maskOf(cues.marks)) !== 0),
      allowed: bitsOf((cues) => !cues.wordsNeed || (marks & maskOf(cues.wordsNeed)) !== 0),
    };
    this.rulesByMarks.set(marks, rules);
    return rules;
  }

  private runRules(line: Line, candidates: Candidate[]): void {
    for (let at = 0; at < this.cued.length; at++) {
      for (let bits = this.cued[at] as number; bits; bits &= bits - 1) {
        const rule = this.rules[at * RULES_PER_NUMBER + 31 - Math.clz32(bits & -bits)] as Rule;
        for (const match of rule.find(line)) {
          const start = line.start + match.start;
          const end = line.start + match.end;
          const value = match.value ?? line.document.text.slice(start, end);
          candidates.push(
            candidateOf(match, { start, end, value, rule: rule.id, category: match.category ?? rule.category }),
          );
        }
      }
      this.cued[at] = 0;
    }
  }
}
