// PDF's syntax, and the text that a page's drawing operators show.
import { decodeLoosely } from './encoding.ts';
import { type Allowance, broken, LIMITS } from './limits.ts';

export type Dictionary = Map<string, Value>;
/** A plain string is a name without its slash. `stored` is a PDF string, one character a byte. */
export type Value =
  number | string | Value[] | Dictionary | { stored: string } | { reference: number } | { operator: string };

/** Follows references and opens streams. */
export interface Objects {
  allowance: Allowance;
  resolve(value: Value | undefined): Value | undefined;
  /** A stream's decoded bytes, one character a byte. */
  streamText(value: Value | undefined): string;
}

const DEEPEST_NESTING = 100;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', '\n': '', '\r': '', '\r\n': '' };
const TOKEN = /[\0\t\n\f\r ]*(%[^\r\n]*|<<|>>|<[^>]*>?|\/?[^\0\t\n\f\r ()<>[\]{}/%]+|[^\0\t\n\f\r ])/y;
const REFERENCE_TAIL = /\s{1,4}\d{1,5}\s{1,4}R\b/y;

const memberOf = <Key extends string>(value: Value | undefined, key: Key): unknown =>
  typeof value === 'object' ? (value as unknown as Record<Key, unknown>)[key] : undefined;
export const storedOf = (value: Value | undefined): string | undefined =>
  memberOf(value, 'stored') as string | undefined;
export const referenceOf = (value: Value | undefined): number | undefined =>
  memberOf(value, 'reference') as number | undefined;
const operatorOf = (value: Value | undefined): string | undefined => memberOf(value, 'operator') as string | undefined;
const numberOf = (value: Value | undefined, fallback = 0): number => (typeof value === 'number' ? value : fallback);

export class Lexer {
  at: number;
  /** About how many bytes of memory the values that were read since it was last cleared take. */
  weight = 0;
  /** Comments are skipped as syntax, but they are text in the file too. */
  readonly comments: string[] = [];
  private readonly text: string;

  constructor(text: string, at = 0) {
    this.text = text;
    this.at = at;
  }

  /** The next value, or undefined at the end. */
  next(depth = 0): Value | undefined {
    if (depth > DEEPEST_NESTING) throw broken('its objects nest too deeply');
    const token = this.token();
    if (token === undefined) return undefined;
    if (token === '(') return { stored: this.literal() };
    if (token === '[') return this.until(']', depth);
    if (token === '<<') {
      const items = this.until('>>', depth);
      const dictionary: Dictionary = new Map();
      for (let at = 0; at < items.length; at++) {
        const key = items[at] as Value;
        // A value that has lost its key is still kept, under its position.
        if (typeof key === 'string' && !dictionary.has(key)) dictionary.set(key, items[++at] ?? 0);
        else dictionary.set(String(at), key);
      }
      return dictionary;
    }
    if (token[0] === '/') return token.slice(1);
    if (token[0] === '<')
      return { stored: Buffer.from(`${token.replace(/[^\da-f]/gi, '')}0`, 'hex').toString('latin1') };
    const number = Number(token);
    if (Number.isNaN(number)) return { operator: token };
    REFERENCE_TAIL.lastIndex = this.at;
    if (!REFERENCE_TAIL.test(this.text)) return number;
    this.at = REFERENCE_TAIL.lastIndex;
    return { reference: number };
  }

  private token(): string | undefined {
    for (;;) {
      TOKEN.lastIndex = this.at;
      const token = TOKEN.exec(this.text)?.[1];
      this.at = token === undefined ? this.text.length : TOKEN.lastIndex;
      if (token?.[0] !== '%') return token;
      if (/[A-Za-z]{2}/.test(token)) this.comments.push(token);
    }
  }

  private held(value: Value): Value {
    this.weight += value instanceof Map ? 400 : typeof value === 'number' ? 16 : 80;
    if (this.weight > LIMITS.fileBytes) throw broken('an object in it is too large');
    return value;
  }

  private until(closing: string, depth: number): Value[] {
    const items: Value[] = [];
    for (let item = this.next(depth + 1); operatorOf(item) !== closing; item = this.next(depth + 1)) {
      if (item === undefined) throw broken('cut short');
      items.push(this.held(item));
    }
    return items;
  }

  private literal(): string {
    const start = this.at;
    for (let open = 1; open > 0; this.at++) {
      const character = this.text[this.at];
      if (character === undefined) throw broken('cut short');
      if (character === '\\') this.at++;
      else if (character === '(') open++;
      else if (character === ')') open--;
    }
    return this.text.slice(start, this.at - 1).replace(/\\(?:([0-7]{1,3})|(\r\n|.))/gs, (_, octal, other) => {
      return octal ? String.fromCharCode(Number.parseInt(octal, 8) & 0xff) : (ESCAPES[other] ?? other);
    });
  }

  /** Each operator with the values before it. */
  *operations(): Generator<[operator: string, operands: Value[]]> {
    let operands: Value[] = [];
    for (let value = this.next(); value !== undefined; value = this.next()) {
      const operator = operatorOf(value);
      if (operator === undefined) {
        operands.push(this.held(value));
        continue;
      }
      // An inline image's bytes are no syntax.
      if (operator === 'ID') {
        const imageEnd = /\sEI(?=\s|$)/g;
        imageEnd.lastIndex = this.at;
        this.at = imageEnd.exec(this.text)?.index ?? this.text.length;
      }
      yield [operator, operands];
      operands = [];
      this.weight = 0;
    }
  }
}

const fromUtf16 = (stored: string): string =>
  Buffer.from(stored.slice(0, stored.length & ~1), 'latin1')
    .swap16()
    .toString('utf16le');

/** A string outside a page's content, which is UTF-16 after a mark and otherwise close to Latin-1. */
export function textOf(stored: string): string {
  if (stored.startsWith('\xfe\xff')) return fromUtf16(stored.slice(2));
  const bytes = Buffer.from(stored, 'latin1');
  return stored.startsWith('\xff\xfe') ? bytes.toString('utf16le', 2) : decodeLoosely(bytes);
}

interface Font {
  codeSize: 1 | 2;
  characters: Map<number, string>;
  /** In thousandths of the font's size. */
  widths: Map<number, number>;
  defaultWidth: number;
}

const PLAIN_FONT: Font = { codeSize: 1, characters: new Map(), widths: new Map(), defaultWidth: 450 };
/** What one entry of a font's tables takes from the allowance, since a few bytes can name a range of thousands. */
const TABLE_ENTRY_COST = 64;

const codeOf = (value: Value | undefined): number =>
  Array.from((storedOf(value) ?? '').slice(0, 4)).reduce((code, byte) => code * 256 + byte.charCodeAt(0), 0);

function* codesIn(first: number, last: number, { allowance }: Objects): Generator<number> {
  const end = Math.min(last, 0xffff);
  allowance.spendBytes(Math.max(0, end - Math.max(0, first)) * TABLE_ENTRY_COST);
  for (let code = Math.max(0, first); code <= end; code++) yield code;
}

function charactersOf(font: Dictionary, objects: Objects): Map<number, string> {
  const characters = new Map<number, string>();
  const targetOf = (value: Value | undefined): string => fromUtf16((storedOf(value) ?? '').slice(0, 16));
  for (const [operator, operands] of new Lexer(objects.streamText(font.get('ToUnicode'))).operations()) {
    for (let at = 0; operator === 'endbfchar' && at < operands.length; at += 2) {
      characters.set(codeOf(operands[at]), targetOf(operands[at + 1]));
    }
    for (let at = 0; operator === 'endbfrange' && at < operands.length; at += 3) {
      const [first, target] = [codeOf(operands[at]), operands[at + 2]];
      for (const code of codesIn(first, codeOf(operands[at + 1]), objects)) {
        const text = targetOf(Array.isArray(target) ? target[code - first] : target);
        const last = text.charCodeAt(text.length - 1) + (Array.isArray(target) ? 0 : code - first);
        characters.set(code, text.slice(0, -1) + String.fromCharCode(last));
      }
    }
  }
  return characters;
}

function readFont(font: Dictionary, objects: Objects): Font {
  const listAt = (value: Value | undefined): Value[] => [objects.resolve(value) ?? []].flat();
  const descendant = objects.resolve(listAt(font.get('DescendantFonts'))[0]);
  const isComposite = descendant instanceof Map;
  const widths = new Map<number, number>();
  const table = isComposite ? listAt(descendant.get('W')) : [font.get('FirstChar') ?? 0, font.get('Widths') ?? []];
  const scale = numberOf(listAt(font.get('FontMatrix'))[0], 0.001) * 1000;
  for (let at = 0; at < table.length; ) {
    const [first, next] = [numberOf(table[at]), objects.resolve(table[at + 1])];
    const last = Array.isArray(next) ? first + next.length - 1 : numberOf(next);
    for (const code of codesIn(first, last, objects)) {
      widths.set(code, scale * numberOf(Array.isArray(next) ? next[code - first] : table[at + 2]));
    }
    at += Array.isArray(next) ? 2 : 3;
  }
  const defaultWidth = isComposite ? numberOf(descendant.get('DW'), 1000) : PLAIN_FONT.defaultWidth;
  return { codeSize: isComposite ? 2 : 1, characters: charactersOf(font, objects), widths, defaultWidth };
}

type Matrix = [number, number, number, number, number, number];
const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
const matrixOf = (operands: Value[]): Matrix => IDENTITY.map((value, at) => numberOf(operands[at], value)) as Matrix;
const shifted = (matrix: Matrix, x: number, y: number): Matrix => multiply([1, 0, 0, 1, x, y], matrix);

function multiply([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix): Matrix {
  return [a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + l];
}

/** A page holds glyphs at positions, not words. The gaps between them tell where spaces and line ends go. */
export class PageReader {
  /** Set once a font without a character map has been met. */
  hasUnreadableText = false;
  private readonly objects: Objects;
  private readonly fonts = new Map<Dictionary, Font>();

  constructor(objects: Objects) {
    this.objects = objects;
  }

  private fontOf(resources: Value | undefined, name: Value | undefined): Font {
    const at = (value: Value | undefined, key: string): Value | undefined =>
      value instanceof Map ? this.objects.resolve(value.get(key)) : undefined;
    const font = at(at(resources, 'Font'), String(name));
    if (!(font instanceof Map)) return PLAIN_FONT;
    if (!this.fonts.has(font)) this.fonts.set(font, readFont(font, this.objects));
    return this.fonts.get(font) as Font;
  }

  read(content: string, resources: Value | undefined): string {
    const pieces: string[] = [];
    const saved: (typeof state)[] = [];
    let state = { page: IDENTITY, font: PLAIN_FONT, size: 1, spacing: 0 };
    let line = IDENTITY;
    let pen = IDENTITY;
    let previous = IDENTITY;

    const show = (stored: string): void => {
      const { font, size, spacing, page } = state;
      const [a, b, , , x, y] = multiply(pen, page);
      const em = (a * a + b * b) * Math.abs(size);
      const [dx, dy] = [x - previous[4], y - previous[5]];
      const [along, across] = [(dx * a + dy * b) / em, (dy * a - dx * b) / em];
      if (Math.abs(across) > 0.5) pieces.push('\n');
      else if ((along > 0.17 || along < -1) && !pieces.at(-1)?.endsWith(' ')) pieces.push(' ');

      let text = '';
      let advance = 0;
      for (let at = 0; at < stored.length; at += font.codeSize) {
        const code =
          stored.charCodeAt(at) * (font.codeSize === 2 ? 256 : 1) +
          (font.codeSize === 2 ? stored.charCodeAt(at + 1) : 0);
        const character = font.characters.get(code) ?? (font.codeSize === 1 && code >= 32 ? stored[at] : undefined);
        this.hasUnreadableText ||= character === undefined;
        text += character ?? '\ufffd';
        advance += ((font.widths.get(code) ?? font.defaultWidth) / 1000) * size + spacing;
      }
      pieces.push(text);
      pen = shifted(pen, advance, 0);
      previous = multiply(pen, page);
    };

    const lexer = new Lexer(content);
    for (const [operator, operands] of lexer.operations()) {
      if (operator === 'q' && saved.length < DEEPEST_NESTING) saved.push(state);
      else if (operator === 'Q') state = saved.pop() ?? state;
      else if (operator === 'cm') state = { ...state, page: multiply(matrixOf(operands), state.page) };
      else if (operator === 'Tc') state = { ...state, spacing: numberOf(operands[0]) };
      else if (operator === 'Tf')
        state = { ...state, font: this.fontOf(resources, operands[0]), size: numberOf(operands[1]) || 1 };
      else if (operator === 'BT' || operator === 'Tm') pen = line = matrixOf(operands);
      else if (operator === 'Td' || operator === 'TD')
        pen = line = shifted(line, numberOf(operands[0]), numberOf(operands[1]));
      else if (/^(?:T\*|'|")$/.test(operator)) pen = line = shifted(line, 0, -state.size);

      for (const operand of operator === 'ID' ? [] : operands.flat()) {
        const stored = storedOf(operand);
        if (stored !== undefined) show(stored);
        else if (operator === 'TJ') pen = shifted(pen, (-numberOf(operand) / 1000) * state.size, 0);
      }
    }
    // Compatibility forms turn ligatures back into letters.
    return [pieces.join(''), ...lexer.comments].join('\n').normalize('NFKC').trim();
  }
}
