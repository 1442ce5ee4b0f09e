import type { Range } from '../base/text.ts';
import { Unit } from './code-units.ts';
import { type Engine, sharedEngine } from './engine.ts';
import { fold, SKIPPED } from './folding.ts';
import { Openings, type Prefix } from './openings.ts';
import { followsEscape, isWordCharacterAt, isWordEdge } from './word-edges.ts';

/** A name to look for in every case style: `Big Corp` is also `big-corp`, `BIG_CORP` and `bigCorp`. */
export interface Sought {
  text: string;
  /**
   * `words`: it must start and end where a word, or a part of an identifier, does. `prefix`: letters may follow it.
   * `anywhere`: it is rare enough to count inside a longer word. `exact`: as written, and not inside an identifier.
   */
  reach: 'words' | 'prefix' | 'anywhere' | 'exact';
}

export interface Occurrence<T> extends Range {
  term: T;
}

class Node<T> implements Prefix {
  readonly code: number;
  /** Where the name's own words part, the text may have a separator or none. */
  mayBreak = false;
  /** Whether a name that may stand inside a word passes through. */
  leadsAnywhere = false;
  terms: T[] | undefined = undefined;
  /** Most nodes have one child. The others are found by their code. */
  private first: Node<T> | undefined = undefined;
  private others: Node<T>[] | undefined = undefined;

  constructor(code: number) {
    this.code = code;
  }

  get isName(): boolean {
    return this.terms !== undefined;
  }

  longer(): Node<T>[] {
    if (!this.first) return [];
    return this.others ? [this.first, ...Object.values(this.others)] : [this.first];
  }

  next(code: number): Node<T> | undefined {
    return this.first?.code === code ? this.first : this.others?.[code];
  }

  grow(code: number): Node<T> {
    const child = new Node<T>(code);
    this.first ??= child;
    if (child === this.first) return child;
    this.others ??= [];
    this.others[code] = child;
    return child;
  }
}

/** For the names that start at one place. */
interface Search<T> {
  text: string;
  start: number;
  found: Occurrence<T>[];
}

const isLower = (code: number): boolean => code >= 97 && code <= 122;
const isJoiner = (code: number): boolean => code === 45 || code === 95 || code === 46;
const isSpace = (code: number): boolean => code === 32 || code === 9 || code === 10 || code === 13 || code === 0xa0;
const isHump = (before: number, code: number): boolean => isLower(before) && code >= 65 && code <= 90;

/** Finds any number of names in one pass, in time that does not depend on how many there are. */
export class TermFinder<T extends Sought> {
  private readonly engine: Engine;
  private readonly root = new Node<T>(0);
  private readonly openings: Openings | undefined;

  constructor(terms: readonly T[], engine: Engine = sharedEngine()) {
    this.engine = engine;
    for (const term of terms) {
      const composed = term.text.normalize('NFC');
      const decomposed = term.text.normalize('NFD');
      this.add(composed.trim(), term);
      if (decomposed !== composed) this.add(decomposed.trim(), term);
    }
    this.openings = terms.length ? new Openings(this.root) : undefined;
  }

  /** Every name at every place, also one inside a longer one, which may be the less sure of the two. */
  findAll(text: string): Occurrence<T>[] {
    const found: Occurrence<T>[] = [];
    if (!this.openings) return found;
    for (const start of this.openings.placesIn(text, this.engine))
      this.collect({ text, start, found }, this.root, start);
    return found.sort((a, b) => a.start - b.start || a.end - b.end);
  }

  /** The longest name at each place, left to right. */
  find(text: string): Occurrence<T>[] {
    let taken = 0;
    return this.findAll(text).filter(({ start, end }, index, all) => {
      if (start < taken || all[index + 1]?.start === start) return false;
      taken = end;
      return true;
    });
  }

  private add(text: string, term: T): void {
    const { reach } = term;
    let node = this.root;
    for (let at = 0; at < text.length; at++) {
      const code = fold(text.charCodeAt(at));
      if (code === SKIPPED) continue;
      if (reach !== 'exact') {
        const isBreak =
          isSpace(code) || (isJoiner(code) && isWordCharacterAt(text, at - 1) && isWordCharacterAt(text, at + 1));
        node.mayBreak ||= isBreak || isHump(text.charCodeAt(at - 1), text.charCodeAt(at));
        if (isBreak) continue;
      }
      node = node.next(code) ?? node.grow(code);
      node.leadsAnywhere ||= reach === 'anywhere';
    }
    if (node === this.root) return;
    node.terms ??= [];
    node.terms.push(term);
  }

  /** Adds the names that go on from `node`, which the text has reached by `at`. */
  private collect(search: Search<T>, node: Node<T>, at: number): void {
    const { text, start, found } = search;
    const isInWord = isInsideWord(text, start);
    while (at < text.length) {
      let next = node.next(fold(text.charCodeAt(at)));
      const past = node.mayBreak ? pastBreak(text, at) : at;
      const afterBreak = past > at && past < text.length ? node.next(fold(text.charCodeAt(past))) : undefined;
      // An exact name holds its separator, and must not hide a name that only parts here.
      if (afterBreak && next) this.collect(search, node, past);
      else if (afterBreak) {
        next = afterBreak;
        at = past;
      }
      if (!next || (isInWord && !next.leadsAnywhere)) return;
      node = next;
      at++;
      while (at < text.length && fold(text.charCodeAt(at)) === SKIPPED) at++;
      const term = node.terms && firstFitting(node.terms, text, start, at);
      if (term) found.push({ start, end: at, term });
    }
  }
}

/** A quick test for most places that are no word's edge: two lower-case letters before one, where no escape can end. */
function isInsideWord(text: string, at: number): boolean {
  if (at < 6 || !isLower(text.charCodeAt(at - 1)) || !isLower(text.charCodeAt(at - 2))) return false;
  return (
    isLower(text.charCodeAt(at)) &&
    text.charCodeAt(at - 3) !== Unit.Percent &&
    text.charCodeAt(at - 6) !== Unit.Backslash
  );
}

/** One joiner, an escaped one, or white space with at most one line end. */
function pastBreak(text: string, at: number): number {
  const code = text.charCodeAt(at);
  if (isJoiner(code) || code === 43 || (code === 32 && isWordCharacterAt(text, at + 1))) return at + 1;
  if (!isSpace(code) && code !== Unit.Percent && code !== Unit.Backslash) return at;
  return at + (/^(?:%20|\\[ .]|[ \t\u00a0]*(?:\r?\n[ \t]*)?)/.exec(text.slice(at, at + 24))?.[0].length ?? 0);
}

function firstFitting<T extends Sought>(terms: T[], text: string, start: number, end: number): T | undefined {
  return terms.find((term) => fits(term, text, start, end));
}

function fits({ reach, text: wanted }: Sought, text: string, start: number, end: number): boolean {
  if (reach === 'anywhere') return true;
  if (reach !== 'exact') return (reach === 'prefix' || isWordEdge(text, end)) && isWordEdge(text, start);
  if (!text.startsWith(wanted, start)) return false;
  const opensFree = !isWordCharacterAt(wanted, 0) || !isWordCharacterAt(text, start - 1) || followsEscape(text, start);
  return opensFree && (!isWordCharacterAt(wanted, wanted.length - 1) || !isWordCharacterAt(text, end));
}

const ENCODED_REACH = 24;

function isEncodingAt(text: string, at: number): boolean {
  const code = at >= 0 && at < text.length ? text.charCodeAt(at) : 0;
  return isLower(code | 32) || (code >= 47 && code <= 57) || code === 43;
}

/** Whether the range lies in base64 or a hash, where a name turns up by chance and an edit would corrupt data. */
export function isInEncodedData(text: string, { start, end }: Range): boolean {
  let from = start;
  let to = end;
  while (start - from < ENCODED_REACH && isEncodingAt(text, from - 1)) from--;
  while (to - end < ENCODED_REACH && isEncodingAt(text, to)) to++;
  if (start - from + to - end < 16) return false;
  const around = text.slice(from, start) + text.slice(end, to);
  const changesOfKind = around.match(/[a-z][A-Z\d]|[A-Z]\d|\d[a-zA-Z]|[A-Z]{2}[a-z]/g)?.length ?? 0;
  return changesOfKind * 5 >= around.length;
}
