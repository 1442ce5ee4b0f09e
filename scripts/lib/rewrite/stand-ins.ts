// Numbers the values of each family, so that equal ones get one stand-in and distinct ones never share.
import { createHash, randomBytes } from 'node:crypto';
import path from 'node:path';
import { escapeRegExp, once } from '../base/text.ts';
import { artifactStateDir, readState, writeState } from '../triage/store.ts';
import { runAfter, runBefore } from './place.ts';

/** Each is a placeholder name in `words.txt`, which a scan passes over, so none may be common among real people. */
export const STOCK_PEOPLE = 'Alice Bob Carol Dave Eve Charlie Mallory Trent Peggy Trudy Sybil Faythe'.split(' ');

/** The ways in which a family's nth stand-in can be written. */
export type Forms = (n: number) => string[];

export interface Picker {
  pick(family: string, value: string, forms?: Forms): number;
  known(family: string, value: string): number | undefined;
  /** The user's own replacement for a name, by the name's key. */
  choices: ReadonlyMap<string, string>;
  /** The number that was first given for the value, which is `first` if none was. */
  recall(family: string, value: string, first: number): number;
  /** Whether the identifier `renamed` is free to take the place of `original`. */
  claim(renamed: string, original: string): boolean;
}

interface Stored {
  version: number;
  salt: string;
  /** By family, then by the value's salted digest, so that the file tells no one what was masked. */
  numbers: Record<string, Record<string, number>>;
  /** The identifiers that earlier runs wrote, with the digest of what each replaced. */
  made: Record<string, string>;
  /** The numbers that were only shown to a reader, and never written: each as its family, a colon and its digest. */
  held?: string[];
}

const VERSION = 1;
const people = STOCK_PEOPLE.join('|');
/** Every stand-in holds one of these, so only the words around them need remembering. */
const SIGNS = new RegExp(
  `acme|Acme|ACME|your[-_]|YOUR_|<(?:region|cloud-|N\\d{0,4}>|timestamp|street)|example[.-]|PROJ-|00000|555-01|5[eE].00.53|db8:|` +
    `192\\.0\\.2\\.|51\\.100\\.|\\.0\\.113\\.|(?:${people}|${people.toUpperCase()}|${people.toLowerCase()}|doe)(?![a-z])`,
  'g',
);
const TOKEN_CHARACTER = /[\w.@:<>-]/;
const MOST_TOKENS = 20_000;
/** The families whose number shows in the stand-in, so that a gap looks odd. */
const COUNTED = /^(?:owner|email|channel|region|your-.*|.* hosts)$/;

export const wordsOf = (text: string): string[] =>
  text.replace(/([\p{Ll}\d])(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1$3 $2$4').match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

const mappingsFile = (root: string): string => path.join(artifactStateDir(root), 'mappings.json');

/** Once every rewrite is undone, a stand-in in the artifact is somebody else's doing. */
export function forgetWritten(root: string): void {
  const stored = readState<Stored>(mappingsFile(root), VERSION);
  if (stored) writeState(mappingsFile(root), { ...stored, made: {} });
}

export class StandIns {
  private readonly stored: () => Stored;
  private readonly seen = new Set<string>();
  private index: { text: string; words: Set<string>; identifiers: Set<string> } | undefined;
  private readonly families = new Map<string, { used: Set<number>; next: number }>();
  private readonly claims = new Map<string, string>();
  private readonly digests = new Map<string, string>();
  /** What this run gave a stand-in, by family, and which of it had none before. */
  private readonly picked = new Map<string, { forms: Forms | undefined; keys: Set<string> }>();
  private readonly added = new Set<string>();

  private readonly choices: ReadonlyMap<string, string>;
  /** What each review was shown with, by family. */
  private readonly shown = new Map<string, Map<string, number>>();

  constructor(root: string | null, choices: ReadonlyMap<string, string> = new Map()) {
    this.choices = choices;
    const fresh = (): Stored => ({ version: VERSION, salt: randomBytes(16).toString('hex'), numbers: {}, made: {} });
    this.stored = once(() => ({
      ...fresh(),
      ...(root === null ? {} : readState<Stored>(mappingsFile(root), VERSION)),
    }));
  }

  /** Notes the stand-ins that a text already uses, since those mean something else. */
  observe(text: string): void {
    SIGNS.lastIndex = 0;
    for (let sign = SIGNS.exec(text); sign && this.seen.size < MOST_TOKENS; sign = SIGNS.exec(text)) {
      const rest = runAfter(text, sign.index, TOKEN_CHARACTER);
      // A slice would keep the whole document alive.
      this.seen.add([...runBefore(text, sign.index, TOKEN_CHARACTER), ...rest].join(''));
      SIGNS.lastIndex = Math.max(SIGNS.lastIndex, sign.index + rest.length);
      this.index = undefined;
    }
  }

  /** A picker that does not commit shows what a review would become, and uses up no number. */
  picker(commits: boolean): Picker {
    return {
      pick: (family, value, forms) => this.pick(family, this.digest(value), forms, commits),
      known: (family, value) => this.numbersOf(family)[this.digest(value)],
      choices: this.choices,
      recall: (family, value, first) => {
        const numbers = this.numbersOf(family);
        const number = numbers[this.digest(value)] ?? first;
        if (commits) numbers[this.digest(value)] = number;
        return number;
      },
      claim: (renamed, original) => {
        const digest = this.digest(original);
        const holder = this.claims.get(renamed);
        const isOurs = Object.hasOwn(this.stored().made, renamed) && this.stored().made[renamed] === digest;
        const isFree = holder ? holder === digest : isOurs || !this.indexed().identifiers.has(renamed);
        if (isFree && commits) this.claims.set(renamed, digest);
        return isFree;
      },
    };
  }

  /** `isRewritten` says that the folder now holds the stand-ins, as the source of a clean copy does not. */
  save(root: string, isRewritten: boolean): void {
    const stored = this.stored();
    const made = isRewritten ? { ...stored.made, ...Object.fromEntries(this.claims) } : stored.made;
    const written = new Set(
      [...this.picked].flatMap(([family, { keys }]) => [...keys].map((key) => `${family}:${key}`)),
    );
    this.write(root, { ...stored, made, held: stored.held?.filter((entry) => !written.has(entry)) });
  }

  /** A reader may use the stand-ins that they saw in their own wording, so later masks must not shift them. */
  hold(root: string): void {
    this.write(root, { ...this.stored(), held: [...(this.stored().held ?? []), ...this.added] });
  }

  /**
   * Where a held number's value no longer needs it, frees those of its family that no wording uses, so that the rest
   * close up. Says whether it did.
   */
  closeGaps(root: string, wordings: readonly string[]): boolean {
    const stored = readState<Stored>(mappingsFile(root), VERSION);
    if (!stored?.held) return false;
    const held = new Set(stored.held);
    const worded = wordings.join('\n').toLowerCase();
    const isWorded = (form: string): boolean =>
      new RegExp(`${escapeRegExp(form.toLowerCase())}(?![-_]?\\d)`).test(worded);
    for (const [family, { forms, keys }] of this.picked) {
      const numbers = stored.numbers[family] ?? {};
      const loose = Object.keys(numbers).filter(
        (key) => held.has(`${family}:${key}`) && !forms?.(numbers[key] ?? 1).some(isWorded),
      );
      if (!COUNTED.test(family) || loose.every((key) => keys.has(key))) continue;
      for (const key of loose) {
        delete numbers[key];
        held.delete(`${family}:${key}`);
      }
    }
    if (held.size === stored.held.length) return false;
    this.write(root, { ...stored, held: [...held] });
    return true;
  }

  private write(root: string, stored: Stored): void {
    const others = readState<Stored>(mappingsFile(root), VERSION);
    // A copy can land in a repository that has mappings of its own.
    if (!others || others.salt === stored.salt) writeState(mappingsFile(root), stored);
  }

  private pick(family: string, key: string, forms: Forms | undefined, commits: boolean): number {
    const numbers = this.numbersOf(family);
    const known = numbers[key];
    if (commits)
      this.picked.set(family, { forms, keys: (this.picked.get(family)?.keys ?? new Set<string>()).add(key) });
    if (known) return known;
    const state = this.families.get(family) ?? { used: new Set(Object.values(numbers)), next: 1 };
    this.families.set(family, state);
    while (state.used.has(state.next) || forms?.(state.next).some((form) => this.isInUse(form))) state.next++;
    if (!commits) {
      const shown = this.shown.get(family) ?? new Map<string, number>();
      this.shown.set(family, shown.set(key, shown.get(key) ?? state.next + shown.size));
      return shown.get(key) ?? state.next;
    }
    state.used.add(state.next);
    numbers[key] = state.next;
    this.added.add(`${family}:${key}`);
    return state.next;
  }

  private numbersOf(family: string): Record<string, number> {
    const { numbers } = this.stored();
    numbers[family] ??= {};
    return numbers[family];
  }

  private digest(value: string): string {
    const digest =
      this.digests.get(value) ??
      createHash('sha256').update(this.stored().salt).update(value).digest('hex').slice(0, 16);
    this.digests.set(value, digest);
    return digest;
  }

  private indexed(): NonNullable<StandIns['index']> {
    if (this.index) return this.index;
    const text = `\n${[...this.seen].join('\n')}\n`;
    const words = new Set(wordsOf(text).map((word) => word.toLowerCase()));
    for (const [name] of text.matchAll(/acme\d*/gi)) words.add(name.toLowerCase());
    this.index = { text: text.toLowerCase(), words, identifiers: new Set(text.match(/\w+/g)) };
    return this.index;
  }

  private isInUse(written: string): boolean {
    const { text, words } = this.indexed();
    const form = written.toLowerCase();
    if (/^[a-z]+\d*$/.test(form)) return words.has(form);
    for (let at = text.indexOf(form); at >= 0; at = text.indexOf(form, at + 1)) {
      const continues = /^(?:[a-z\d]|[-_]\d)/.test(text.slice(at + form.length, at + form.length + 2));
      const isTail = (form.includes('.') ? /[\w.@-]/ : /[a-z\d]/).test(text.charAt(at - 1));
      if (!continues && !isTail) return true;
    }
    return false;
  }
}

/** `name`, `name2`, `name3`, with a separator before the number if one is given. */
export const numbered = (name: string, n: number, separator = ''): string =>
  n === 1 ? name : `${name}${separator}${n}`;
