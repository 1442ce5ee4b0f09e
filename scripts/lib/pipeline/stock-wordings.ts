// No rule knows these kinds of text. Each is masked as a name, with a stock wording.
import { isEverydayWord } from '../detect/lexicon.ts';
import { keyOf } from '../rewrite/names.ts';
import { numbered } from '../rewrite/stand-ins.ts';
import type { Decision } from '../triage/decisions.ts';
import type { Finding } from '../triage/finding.ts';

/** A sentence reads badly with a number after a name, so there are several names to use up first. */
const fictional = (nouns: string): string[] =>
  ['Example', 'Sample'].flatMap((word) => nouns.split(' ').map((noun) => `${word} ${noun}`));

const WORDINGS = {
  vault: ['your-vault'],
  place: fictional('City Town Village Harbor Valley Springs Falls Heights'),
  school: fictional('University College Institute Academy'),
  postcode: ['your-postcode'],
};
const AREAS = fictional('Region County Province District');
export type StockKind = keyof typeof WORDINGS;

export const STOCK_KINDS = Object.keys(WORDINGS) as StockKind[];
export const isStock = (kind: string): kind is StockKind => Object.hasOwn(WORDINGS, kind);

/** Counted from 1. */
function nth(wordings: readonly string[], n: number): string {
  const wording = wordings[(n - 1) % wordings.length] as string;
  return numbered(wording, Math.ceil(n / wordings.length), wording.includes(' ') ? ' ' : '-');
}

const NAME = String.raw`\p{Lu}[\p{L}'’.-]*(?: \p{Lu}[\p{L}'’.-]*)*`;
/** One name and a comma, which do not continue a list. */
const AFTER_A_TOWN = new RegExp(String.raw`(?<![\p{L}'’.-]|\p{Lu}[\p{L}'’.-]*,? )${NAME}, $`, 'u');
const LIST_GOES_ON = /^(?:,? (?:and|or|&) |, )\p{Lu}/u;

const isPlainWord = (word: string): boolean => isEverydayWord(word.toLowerCase());

/** The second of "Velm, North Orsk" is the area around the first, and no other town. */
function isArea({ before, after }: Finding): boolean {
  const town = AFTER_A_TOWN.exec(before)?.[0].slice(0, -2);
  return town !== undefined && !town.split(' ').every(isPlainWord) && !LIST_GOES_ON.test(after);
}

/** Gives one wording to a name, whichever id or spelling it is masked by, and another to each other name, across calls. */
export class StockWordings {
  /** The ids and the keys of the texts that each wording stands for. */
  private readonly holders = new Map<string, Set<string>>();

  constructor(decisions: readonly Decision[]) {
    for (const one of decisions) {
      if (one.verdict !== 'mask' || !one.with) continue;
      const texts = [one.text, ...(one.literals ?? []).map(({ text }) => text)];
      this.hold(one.with, [one.id ?? [], ...texts.map((text) => (text ? keyOf(text) : []))].flat());
    }
  }

  /** `covers` are the findings that the id or text names. */
  take(kind: StockKind, subject: string, isId: boolean, covers: readonly Finding[]): string {
    const names = isId ? [subject, ...covers.map(({ value }) => keyOf(value))] : [keyOf(subject)];
    const isHeld = (wording: string): boolean => names.some((name) => this.holders.get(wording)?.has(name));
    const isOfKind = (wording: string): boolean =>
      [...WORDINGS[kind], ...(kind === 'place' ? AREAS : [])].includes(wording.replace(/[ -]\d+$/, ''));
    let wording = [...this.holders.keys()].find((one) => isOfKind(one) && isHeld(one));
    const wordings = kind === 'place' && covers.some(isArea) ? AREAS : WORDINGS[kind];
    for (let n = 1; wording === undefined; n++) if (!this.holders.has(nth(wordings, n))) wording = nth(wordings, n);
    this.hold(wording, names);
    return wording;
  }

  private hold(wording: string, names: readonly string[]): void {
    this.holders.set(wording, new Set([...(this.holders.get(wording) ?? []), ...names]));
  }
}
