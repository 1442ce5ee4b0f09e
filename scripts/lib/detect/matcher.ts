import { lineEndOf } from '../base/text.ts';
import type { Document } from '../source/document.ts';
import type { Candidate, Line, Mark, Rule } from './rule.ts';

const MARK_BITS = {
  at: 1,
  url: 2,
  hash: 4,
  digit: 8,
  digits: 16,
  dotted: 32,
  token: 64,
  backslashes: 128,
  tilde: 256,
  'non-ascii': 512,
} as const satisfies Record<Mark, number>;

const [OTHER, LOWER, UPPER, DIGIT] = [0, 1, 2, 3];
const KINDS = new Uint8Array(128).fill(LOWER, 97, 123).fill(UPPER, 65, 91).fill(DIGIT, 48, 58);
const kindOf = (code: number): number => (code < 128 ? (KINDS[code] as number) : OTHER);

const TOKEN_LENGTH = 12;
const TABLE_BITS = 16;
/** Setting bit 5 lowers a letter and leaves a digit alone. */
const mix = (hash: number, code: number): number => (Math.imul(hash, 31) + (code | 32)) | 0;
const slotOf = (hash: number): number => Math.imul(hash, 0x9e3779b1) >>> (32 - TABLE_BITS);

/**
 * The one matcher. It passes over a document once, noting each line's words and marks, and shows a line only to the
 * rules whose cues it holds. Words are compared by hash: a collision merely shows a rule a line in vain.
 */
export class Matcher {
  private readonly rules: readonly Rule[];
  private readonly occupied = new Uint8Array(1 << TABLE_BITS);
  private readonly rulesByHash = new Map<number, number[]>();
  private readonly markMasks: number[];
  private readonly cued: Uint8Array;
  private isCued = false;

  constructor(rules: readonly Rule[]) {
    this.rules = rules;
    this.cued = new Uint8Array(rules.length);
    this.markMasks = rules.map(({ cues }) => (cues.marks ?? []).reduce((mask, mark) => mask | MARK_BITS[mark], 0));
    rules.forEach(({ cues }, index) => {
      for (const word of cues.words ?? []) this.addCue(word, index);
    });
  }

  match(document: Document): Candidate[] {
    const { text } = document;
    const lineEnd = lineEndOf(text);
    const candidates: Candidate[] = [];
    for (let start = 0; start < text.length; ) {
      const found = text.indexOf(lineEnd, start);
      const next = found < 0 ? text.length : found;
      const end = text.charCodeAt(next - 1) === 13 && next > start ? next - 1 : next;
      const marks = this.survey(text, start, end);
      if (marks || this.isCued) this.runRules({ text: text.slice(start, end), start, document }, marks, candidates);
      start = next + 1;
    }
    return candidates;
  }

  private addCue(word: string, rule: number): void {
    let hash = 0;
    for (let at = 0; at < word.length; at++) hash = mix(hash, word.charCodeAt(at));
    this.occupied[slotOf(hash)] = 1;
    const rules = this.rulesByHash.get(hash);
    if (!rules) this.rulesByHash.set(hash, [rule]);
    else if (!rules.includes(rule)) rules.push(rule);
  }

  private noteWord(hash: number): void {
    if (!this.occupied[slotOf(hash)]) return;
    const rules = this.rulesByHash.get(hash);
    if (!rules) return;
    for (const rule of rules) this.cued[rule] = 1;
    this.isCued = true;
  }

  /** Cues the rules for the line's words, and returns its marks. */
  private survey(text: string, start: number, end: number): number {
    let marks = 0;
    for (let at = start; at < end; ) {
      let code = text.charCodeAt(at);
      if (kindOf(code) === OTHER) {
        if (code !== 32) marks |= markOf(text, at, code);
        at++;
        continue;
      }
      const wordStart = at;
      let hash = mix(0, code);
      let isPlain = kindOf(code) !== DIGIT;
      for (at++; at < end; at++) {
        code = text.charCodeAt(at);
        if (code < 97 || code > 122) {
          if (kindOf(code) === OTHER) break;
          isPlain = false;
        }
        hash = mix(hash, code);
      }
      this.noteWord(hash);
      if (!isPlain) marks |= this.surveyParts(text, wordStart, at);
      // In escaped text such as `\npassword`, the word starts one letter later.
      if (text.charCodeAt(wordStart - 1) === 92 && at - wordStart > 2) this.surveyParts(text, wordStart + 1, at);
    }
    return marks;
  }

  /** Splits a word at changes of case and at digits. After `%2F` or `%20` that finds the word too. */
  private surveyParts(text: string, start: number, end: number): number {
    let marks = 0;
    let hash = 0;
    let digitsInARow = 0;
    let changesOfCase = 0;
    let previous = OTHER;
    for (let at = start; at < end; at++) {
      const code = text.charCodeAt(at);
      const kind = kindOf(code);
      const opensHump =
        kind === UPPER && (previous === LOWER || (at + 1 < end && kindOf(text.charCodeAt(at + 1)) === LOWER));
      const followsEscape = at === start + 2 && text.charCodeAt(start - 1) === 37;
      if (at > start && (opensHump || followsEscape || (kind === DIGIT) !== (previous === DIGIT))) {
        this.noteWord(hash);
        hash = 0;
      }
      if (followsEscape && end - at > 1) this.surveyParts(text, at, end);
      if (kind !== previous && kind !== DIGIT && at > start) changesOfCase++;
      digitsInARow = kind === DIGIT ? digitsInARow + 1 : 0;
      if (digitsInARow) marks |= digitsInARow > 2 ? MARK_BITS.digit | MARK_BITS.digits : MARK_BITS.digit;
      hash = mix(hash, code);
      previous = kind;
    }
    this.noteWord(hash);
    return end - start >= TOKEN_LENGTH && (marks || changesOfCase > 2 || end - start >= 20)
      ? marks | MARK_BITS.token
      : marks;
  }

  private runRules(line: Line, marks: number, candidates: Candidate[]): void {
    for (let index = 0; index < this.rules.length; index++) {
      if (!this.cued[index] && !(marks & (this.markMasks[index] as number))) continue;
      this.cued[index] = 0;
      const rule = this.rules[index] as Rule;
      for (const match of rule.find(line)) {
        const start = line.start + match.start;
        const end = line.start + match.end;
        const value = match.value ?? line.document.text.slice(start, end);
        candidates.push({ ...match, start, end, value, rule: rule.id, category: match.category ?? rule.category });
      }
    }
    this.isCued = false;
  }
}

function markOf(text: string, at: number, code: number): number {
  switch (code) {
    case 64:
      return MARK_BITS.at;
    case 58:
      return text.charCodeAt(at + 1) === 47 && text.charCodeAt(at + 2) === 47 ? MARK_BITS.url : 0;
    case 35:
      return kindOf(text.charCodeAt(at + 1)) ? MARK_BITS.hash : 0;
    case 46:
      return kindOf(text.charCodeAt(at + 1)) && kindOf(text.charCodeAt(at - 1)) ? MARK_BITS.dotted : 0;
    case 92:
      return text.charCodeAt(at + 1) === 92 ? MARK_BITS.backslashes : 0;
    case 126:
      return text.charCodeAt(at + 1) === 47 ? MARK_BITS.tilde : 0;
    default:
      return code > 0xbf ? MARK_BITS['non-ascii'] : 0;
  }
}
