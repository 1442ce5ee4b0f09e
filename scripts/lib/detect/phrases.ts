import { once, type Range } from '../base/text.ts';
import { KINDS, Kind, Unit } from './code-units.ts';
import type { Cues, Line } from './rule.ts';
import { hashOf } from './word-hash.ts';
import { matchesOf, startsOf } from './words.ts';

interface Spelling<T> {
  written: string;
  lower: string;
  entry: T;
}

export interface Phrase<T> extends Range {
  written: string;
  entry: T;
}

const FIRST_WORDS = /^([a-z\d]+)(?:[^a-z\d]+([a-z\d]+))?/;

const isAlphanumericAt = (text: string, at: number): boolean =>
  at < text.length && KINDS[text.charCodeAt(at)] !== Kind.Other;

function standsAt(text: string, start: number, lower: string): boolean {
  for (let at = 0; at < lower.length; at++) {
    const unit = text.charCodeAt(start + at);
    if (unit > Unit.LastAscii)
      return (
        text
          .slice(start, start + lower.length)
          .toLowerCase()
          .replace('’', "'") === lower
      );
    if ((KINDS[unit] === Kind.Upper ? unit | 32 : unit) !== lower.charCodeAt(at)) return false;
  }
  return true;
}

function longestAt<T>(text: string, start: number, spellings: readonly Spelling<T>[]): Phrase<T> | undefined {
  let best: Phrase<T> | undefined;
  for (let index = 0; index < spellings.length; index++) {
    const { written, lower, entry } = spellings[index] as Spelling<T>;
    const end = start + lower.length;
    if (end > text.length || (best && end <= best.end)) continue;
    // Many phrases open alike, so the last character tells more than the first.
    const last = text.charCodeAt(end - 1);
    if (last <= Unit.LastAscii && (last | 32) !== (lower.charCodeAt(lower.length - 1) | 32)) continue;
    if (!standsAt(text, start, lower)) continue;
    if (!isAlphanumericAt(text, end) || !isAlphanumericAt(text, end - 1)) best = { start, end, written, entry };
  }
  return best;
}

function append<K, V>(groups: Map<K, V[]>, key: K, value: V): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

/** Finds listed phrases by their first word, so a longer list costs no more time. */
export class Phrases<T> {
  /** A phrase is cued by its first two words, since many open with a common one. */
  readonly cues: Cues;
  private readonly byFirstWord = new Map<number, Spelling<T>[]>();
  /** Those that do not open with an ASCII word. */
  private readonly byFirstCharacter = new Map<string, Spelling<T>[]>();
  private readonly firstCharacters = once(() => {
    const characters = [...this.byFirstCharacter.keys()].filter(
      (one) => one.charCodeAt(0) >= Unit.FirstLetterPastAscii,
    );
    return new RegExp(`[${characters.flatMap((one) => [one, one.toUpperCase()]).join('')}]`, 'g');
  });

  constructor(entries: readonly T[], spellingsOf: (entry: T) => readonly string[], isCaseBound: (entry: T) => boolean) {
    const words: string[] = [];
    const capitalised: string[] = [];
    for (const entry of entries) {
      for (const written of spellingsOf(entry)) {
        const lower = written.toLowerCase();
        const { 1: first, 2: second } = FIRST_WORDS.exec(lower) ?? [];
        if (!first) {
          append(this.byFirstCharacter, lower.charAt(0), { written, lower, entry });
          continue;
        }
        append(this.byFirstWord, hashOf(first, 0, first.length), { written, lower, entry });
        if (second) words.push(`${first} ${second}`);
        else (isCaseBound(entry) && written[0] !== lower[0] ? capitalised : words).push(first);
      }
    }
    this.cues = { words, capitalised, marks: this.byFirstCharacter.size ? ['nonAscii'] : [], areLocated: true };
  }

  find(line: Line): Phrase<T>[] {
    const { text } = line;
    const starts = startsOf(line);
    const found: Phrase<T>[] = [];
    let taken = 0;
    for (let index = 0; index < starts.length; index++) {
      const start = starts[index] as number;
      if (start < taken || (start > 0 && isAlphanumericAt(text, start - 1))) continue;
      let end = start;
      while (isAlphanumericAt(text, end)) end++;
      const spellings = this.byFirstWord.get(hashOf(text, start, end));
      const phrase = spellings && longestAt(text, start, spellings);
      if (!phrase) continue;
      found.push(phrase);
      taken = phrase.end;
    }
    if (this.byFirstCharacter.size > 0) this.findByCharacter(text, found);
    return found;
  }

  private findByCharacter(text: string, found: Phrase<T>[]): void {
    for (const { 0: character, index } of matchesOf(this.firstCharacters(), text)) {
      const phrase = longestAt(text, index, this.byFirstCharacter.get(character.toLowerCase()) ?? []);
      if (phrase) found.push(phrase);
    }
  }
}
