import type { Range } from '../base/text.ts';
import type { Rule } from './rule.ts';

interface Spelling<T> {
  written: string;
  lower: string;
  entry: T;
}

const WORD = /[A-Za-z\d]+/g;
const isAlphanumeric = (character: string | undefined): boolean =>
  character !== undefined && /[A-Za-z\d]/.test(character);

/** Finds listed phrases by their first word, so a longer list costs no more time. */
export class Phrases<T> {
  private readonly byFirstWord = new Map<string, Spelling<T>[]>();
  /** Those that do not open with an ASCII word, by first character. */
  private readonly byFirstCharacter = new Map<string, Spelling<T>[]>();

  constructor(entries: readonly T[], spellingsOf: (entry: T) => readonly string[]) {
    for (const entry of entries) {
      for (const written of spellingsOf(entry)) {
        const lower = written.toLowerCase();
        const first = /^[a-z\d]+/.exec(lower)?.[0];
        const index = first ? this.byFirstWord : this.byFirstCharacter;
        const key = first ?? lower.charAt(0);
        const known = index.get(key);
        if (known) known.push({ written, lower, entry });
        else index.set(key, [{ written, lower, entry }]);
      }
    }
  }

  /** A phrase is cued by its first two words, since many open with a common one. */
  cues(isCaseBound: (entry: T) => boolean): Rule['cues'] {
    const [words, capitalised]: [string[], string[]] = [[], []];
    for (const [first, spellings] of this.byFirstWord) {
      for (const { written, lower, entry } of spellings) {
        const second = lower.length > first.length ? /[a-z\d]+/.exec(lower.slice(first.length))?.[0] : undefined;
        if (second) words.push(`${first} ${second}`);
        else (isCaseBound(entry) && written[0] !== lower[0] ? capitalised : words).push(first);
      }
    }
    return { words, capitalised, marks: this.byFirstCharacter.size ? ['non-ascii'] : [] };
  }

  find(text: string): (Range & Spelling<T>)[] {
    const found: (Range & Spelling<T>)[] = [];
    let taken = 0;
    const take = (start: number, spellings: Spelling<T>[] | undefined): void => {
      let best: (Range & Spelling<T>) | undefined;
      for (const spelling of spellings ?? []) {
        const end = start + spelling.lower.length;
        if (end <= (best?.end ?? 0) || text.slice(start, end).toLowerCase().replace('’', "'") !== spelling.lower)
          continue;
        if (!isAlphanumeric(text[end]) || !isAlphanumeric(text[end - 1])) best = { start, end, ...spelling };
      }
      if (!best) return;
      found.push(best);
      taken = best.end;
    };
    WORD.lastIndex = 0;
    for (let word = WORD.exec(text); word; word = WORD.exec(text)) {
      if (word.index >= taken) take(word.index, this.byFirstWord.get(word[0].toLowerCase()));
    }
    if (!this.byFirstCharacter.size || !/[\u00c0-\uffff]/.test(text)) return found;
    for (let at = 0; at < text.length; at++) {
      if (text.charCodeAt(at) > 0xbf) take(at, this.byFirstCharacter.get(text.charAt(at).toLowerCase()));
    }
    return found;
  }
}
