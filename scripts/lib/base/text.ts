/** Offsets in UTF-16 units; the end is exclusive. */
export interface Range {
  start: number;
  end: number;
}

export interface Position {
  line: number;
  column: number;
}

export const overlaps = (a: Range, b: Range): boolean => a.start < b.end && b.start < a.end;
export const contains = (outer: Range, inner: Range): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** The index of the last item whose key is at most `value`, or -1. The items are sorted by that key. */
export function lastAtOrBefore<T>(items: ArrayLike<T>, value: number, keyOf: (item: T) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keyOf(items[middle] as T) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Up to this length a text's line starts go in a plain array, which is quicker to make. Past it, size matters more. */
const SHORT_TEXT = 1_000_000;

function lineStartsOf(text: string): ArrayLike<number> {
  const lineEnd = lineEndOf(text);
  const starts = text.length < SHORT_TEXT ? [0] : new Uint32Array(countOf(lineEnd, text) + 1);
  for (let at = text.indexOf(lineEnd), line = 1; at >= 0; at = text.indexOf(lineEnd, at + 1)) starts[line++] = at + 1;
  return starts;
}

function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

const itself = (value: number): number => value;

/** Turns offsets into lines and columns, both counted from 1. */
export class LineIndex {
  readonly text: string;
  private readonly starts: ArrayLike<number>;
  /** The last answer. Offsets mostly come in order, and several to a line. */
  private line = 1;

  constructor(text: string) {
    this.text = text;
    this.starts = lineStartsOf(text);
  }

  get count(): number {
    return this.starts.length;
  }

  lineAt(offset: number): number {
    const { starts, line } = this;
    if (line < starts.length && (starts[line - 1] as number) <= offset && offset < (starts[line] as number))
      return line;
    const found = lastAtOrBefore(starts, offset, itself) + 1;
    this.line = Math.max(found, 1);
    return found;
  }

  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    return { line, column: offset - (this.starts[line - 1] ?? this.text.length) + 1 };
  }

  /** The line without its line end. */
  rangeOf(line: number): Range {
    const start = this.starts[line - 1] ?? this.text.length;
    const end = (this.starts[line] ?? this.text.length + 1) - 1;
    return { start, end: end > start && this.text[end - 1] === '\r' ? end - 1 : end };
  }

  textOf(line: number): string {
    const { start, end } = this.rangeOf(line);
    return this.text.slice(start, end);
  }
}

/** A lone carriage return ends lines only in a text that has no line feed, as old Mac files do. */
export const lineEndOf = (text: string): '\n' | '\r' => (text.includes('\n') ? '\n' : '\r');

/** Every place where `wanted` starts. It must not be empty. */
export function offsetsOf(wanted: string, text: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, at + 1)) offsets.push(at);
  return offsets;
}

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

/** One pattern for them all. Their own flags are dropped. */
export const anyPattern = (patterns: readonly RegExp[], flags?: string): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join('|'), flags);

/** Quotes text as one word for a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

export function plural(count: number, noun: string, many = `${noun}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? noun : many}`;
}

/** "a", "a or b", "a, b or c". */
export function listOf(items: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

const MOST_REMEMBERED = 20_000;

/** Remembers a function's answers, up to a bound that keeps memory from following the input. */
export function memoised<T>(answer: (key: string) => T, most = MOST_REMEMBERED): (key: string) => T {
  const answers = new Map<string, T>();
  // Many questions come in a row.
  let lastKey: string | undefined;
  let lastAnswer: T;
  return (key) => {
    if (key === lastKey) return lastAnswer;
    let known = answers.get(key);
    if (known === undefined) {
      if (answers.size >= most) answers.clear();
      // The answer may hold pieces of its key.
      const own = detached(key);
      known = answer(own);
      answers.set(own, known);
    }
    lastKey = key;
    lastAnswer = known;
    return known;
  };
}

/** The same for a question about a path. A pass goes through the files in order, so only the last answer is kept. */
export function perPath<T>(answer: (path: string) => T): (path: string) => T {
  let lastPath: string | undefined;
  let lastAnswer: T;
  return (path) => {
    if (path !== lastPath) lastAnswer = answer(path);
    lastPath = path;
    return lastAnswer;
  };
}

/** A slice keeps the whole text that it was cut from in memory; joining makes a string of its own. */
export const detached = (text: string): string =>
  text.length < 13 ? text : [text.slice(0, 1), text.slice(1)].join('');

/** Computes a value on first use. */
export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}
