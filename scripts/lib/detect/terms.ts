import type { Range } from '../base/text.ts';
import { codeUnitsOf } from './code-units.ts';

/** A name to look for in every case style: `Big Corp` is also `big-corp`, `BIG_CORP` and `bigCorp`. */
export interface Sought {
  text: string;
  /**
   * `words`: it must start and end where a word, or a part of an identifier, does. `prefix`: letters may follow it.
   * `anywhere`: it is rare enough to count inside a longer word. `exact`: as written, and not inside an identifier.
   */
  reach: 'words' | 'prefix' | 'anywhere' | 'exact';
}

interface Node<T> {
  next: Map<number, Node<T>>;
  /** Where the name's own words part, the text may have a separator or none. */
  mayBreak: boolean;
  terms?: T[];
}

/** Marks a character that is passed over: a combining accent, a soft hyphen, a zero-width space. */
const SKIPPED = 1;
const PERCENT = 37;
const folded = new Uint16Array(0x10000);
for (let unit = 0; unit < 128; unit++) folded[unit] = unit >= 65 && unit <= 90 ? unit | 32 : Math.max(unit, 2);

/** Lower case without accents, so that `José`, its decomposed twin and `jose` are one name. */
function fold(code: number): number {
  if (!folded[code]) {
    const character = String.fromCharCode(code);
    const isHangul = code >= 0xac00 && code <= 0xd7a3;
    const base = (isHangul ? character : character.normalize('NFD')).toLowerCase().charCodeAt(0);
    folded[code] = /[\u0300-\u036f\u3099\u309a\u00ad\u200b-\u200d]/.test(character)
      ? SKIPPED
      : code === 0x2019
        ? 39
        : base;
  }
  return folded[code] as number;
}

const isJoiner = (code: number): boolean => code === 45 || code === 95 || code === 46;
const isSpace = (code: number): boolean => code === 32 || code === 9 || code === 10 || code === 13 || code === 0xa0;
/** What a filter says of an opening: it must start a word, or may stand anywhere. */
const AT_WORD_START = 1;
const ANYWHERE = 2;
const OPENING_LENGTH = 4;

/** A window holds the low bytes of four folded characters, the first highest. */
const slide = (window: number, unit: number): number => (window << 8) | (unit & 0xff);
const slotOf = (window: number): number => Math.imul(window, 0x9e3779b1) >>> 16;

/** Which characters can open a name. Most places in a text end here, before the tree is walked. */
class Openings {
  private readonly byFour = new Uint8Array(0x10000);
  /** For a name that is shorter than four characters, or has a break that early. */
  private readonly byTwo = new Uint8Array(0x10000);

  /** `unbroken` is the folded characters before the name's first break. */
  add(unbroken: readonly number[], kind: number): void {
    const window = unbroken.slice(0, unbroken.length < OPENING_LENGTH ? 2 : OPENING_LENGTH).reduce(slide, 0);
    const note = (filter: Uint8Array, slot: number): void => {
      filter[slot] = (filter[slot] as number) | kind;
    };
    if (unbroken.length >= OPENING_LENGTH) note(this.byFour, slotOf(window));
    else if (unbroken.length > 1) note(this.byTwo, window);
    else for (let second = 0; second < 0x100; second++) note(this.byTwo, slide(window, second));
  }

  /** The places where a name may start. */
  placesIn(text: string): number[] {
    const units = codeUnitsOf(text);
    const [{ byFour, byTwo }, table] = [this, folded];
    const places: number[] = [];
    let window = 0;
    // An accent written apart hides the opening, so every place shortly before one is tried.
    let sinceSkipped = OPENING_LENGTH;
    for (let at = 1 - OPENING_LENGTH; at < text.length; at++) {
      const unit = units[at + OPENING_LENGTH - 1] as number;
      const last = (table[unit] as number) || fold(unit);
      window = slide(window, last);
      sinceSkipped = last === SKIPPED ? 1 : sinceSkipped + 1;
      const opening = (byFour[slotOf(window)] as number) | (byTwo[window >>> 16] as number);
      if ((opening === 0 && sinceSkipped >= OPENING_LENGTH) || at < 0) continue;
      if (opening !== AT_WORD_START || sinceSkipped < OPENING_LENGTH || !isInsideWord(units, at)) places.push(at);
    }
    return places;
  }
}

/** Two lower-case letters before it, unless they end an escape such as `%2f`. */
function isInsideWord(units: Uint16Array, at: number): boolean {
  const isLowerAt = (place: number): boolean => (units[place] as number) >= 97 && (units[place] as number) <= 122;
  return at > 2 && isLowerAt(at) && isLowerAt(at - 1) && isLowerAt(at - 2) && units[at - 3] !== PERCENT;
}

/** Finds any number of names in one pass, in time that does not depend on how many there are. */
export class TermFinder<T extends Sought> {
  private readonly root: Node<T> = { next: new Map(), mayBreak: false };
  private readonly openings = new Openings();

  constructor(terms: readonly T[]) {
    for (const term of terms) {
      for (const form of new Set([term.text.normalize('NFC'), term.text.normalize('NFD')])) this.add(form.trim(), term);
    }
  }

  /** Every name at every place, also one inside a longer one, which may be the less sure of the two. */
  findAll(text: string): (Range & { term: T })[] {
    return this.root.next.size ? this.openings.placesIn(text).flatMap((at) => this.startingAt(text, at)) : [];
  }

  /** The longest name at each place, left to right. */
  find(text: string): (Range & { term: T })[] {
    const found: (Range & { term: T })[] = [];
    if (!this.root.next.size) return found;
    let taken = 0;
    for (const at of this.openings.placesIn(text)) {
      const match = at < taken ? undefined : this.startingAt(text, at).at(-1);
      if (!match) continue;
      found.push(match);
      taken = match.end;
    }
    return found;
  }

  private add(text: string, term: T): void {
    let node = this.root;
    const unbroken: number[] = [];
    let isBroken = false;
    for (let at = 0; at < text.length; at++) {
      const code = fold(text.charCodeAt(at));
      if (code === SKIPPED) continue;
      const isInnerJoiner = isJoiner(code) && isWordCharacter(text[at - 1]) && isWordCharacter(text[at + 1]);
      const isBreak = term.reach !== 'exact' && (isSpace(code) || isInnerJoiner);
      if (isBreak || (term.reach !== 'exact' && /^[a-z][A-Z]$/.test(text.slice(at - 1, at + 1)))) node.mayBreak = true;
      if (isBreak) continue;
      isBroken ||= unbroken.length > 0 && node.mayBreak;
      if (!isBroken) unbroken.push(code);
      const child = node.next.get(code) ?? { next: new Map(), mayBreak: false };
      node.next.set(code, child);
      node = child;
    }
    if (!unbroken.length) return;
    this.openings.add(unbroken, term.reach === 'anywhere' ? ANYWHERE : AT_WORD_START);
    node.terms = [...(node.terms ?? []), term];
  }

  /** Shortest first. */
  private startingAt(text: string, start: number): (Range & { term: T })[] {
    const found: (Range & { term: T })[] = [];
    let node: Node<T> | undefined = this.root;
    for (let at = start; node && at < text.length; ) {
      if (node.mayBreak && !node.next.has(fold(text.charCodeAt(at)))) at = pastBreak(text, at);
      node = node.next.get(fold(text.charCodeAt(at++) | 0));
      while (fold(text.charCodeAt(at) | 0) === SKIPPED) at++;
      const term = node?.terms?.find((one) => fits(one, text, start, at));
      if (term) found.push({ start, end: at, term });
    }
    return found;
  }
}

/** One joiner, an escaped one, or white space with at most one line end. */
function pastBreak(text: string, at: number): number {
  const code = text.charCodeAt(at);
  if (isJoiner(code) || code === 43) return at + 1;
  if (!isSpace(code) && code !== 37 && code !== 92) return at;
  return at + (/^(?:%20|\\[ .]|[ \t\u00a0]*(?:\r?\n[ \t]*)?)/.exec(text.slice(at, at + 24))?.[0].length ?? 0);
}

/** Scripts written without spaces have no word edges, so only letters with case, and digits, count. */
function isWordCharacter(character: string | undefined): boolean {
  return character !== undefined && (isDigit(character) || character.toLowerCase() !== character.toUpperCase());
}

const isDigit = (character: string): boolean => character >= '0' && character <= '9';
const isUpper = (character: string | undefined): boolean =>
  character !== undefined && character !== character.toLowerCase();
const isLower = (character: string | undefined): boolean =>
  character !== undefined && character !== character.toUpperCase();

/** Whether `at` lies between two words, or two parts of an identifier. */
export function isWordEdge(text: string, at: number): boolean {
  const [before, after] = [text[at - 1], text[at]];
  if (!before || !after || !isWordCharacter(before) || !isWordCharacter(after)) return true;
  if (isDigit(before) !== isDigit(after)) return true;
  return (isUpper(after) && (isLower(before) || isLower(text[at + 1]))) || followsEscape(text, at);
}

export const followsEscape = (text: string, at: number): boolean =>
  /(?:\\[nrt]|%[\da-f]{2}|\\u[\da-f]{4}|\[\d{0,3}(?:;\d{1,3})?m)$/i.test(text.slice(Math.max(0, at - 9), at));

function fits({ reach, text: wanted }: Sought, text: string, start: number, end: number): boolean {
  if (reach === 'anywhere') return true;
  if (reach !== 'exact') return isWordEdge(text, start) && (reach === 'prefix' || isWordEdge(text, end));
  const opensFree = !isWordCharacter(wanted[0]) || !isWordCharacter(text[start - 1]) || followsEscape(text, start);
  const closesFree = !isWordCharacter(wanted.at(-1)) || !isWordCharacter(text[end]);
  return opensFree && closesFree && text.startsWith(wanted, start);
}

/** Whether the range lies in base64 or a hash, where a name turns up by chance and an edit would corrupt data. */
export function isInEncodedData(text: string, { start, end }: Range): boolean {
  const before = /[A-Za-z\d+/]*$/.exec(text.slice(Math.max(0, start - 24), start))?.[0] ?? '';
  const after = /^[A-Za-z\d+/]*/.exec(text.slice(end, end + 24))?.[0] ?? '';
  const around = before + after;
  if (around.length < 16) return false;
  const changesOfKind = around.match(/[a-z][A-Z\d]|[A-Z]\d|\d[a-zA-Z]|[A-Z]{2}[a-z]/g)?.length ?? 0;
  return changesOfKind * 5 >= around.length;
}
