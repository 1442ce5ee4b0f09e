// No rule knows these kinds of text. Each is masked as a name, with a stock wording.
import { numbered } from '../rewrite/stand-ins.ts';

/** A sentence reads badly with a number after a name, so there are several names to use up first. */
const fictional = (nouns: string): string[] =>
  ['Example', 'Sample'].flatMap((word) => nouns.split(' ').map((noun) => `${word} ${noun}`));

const WORDINGS = {
  vault: ['your-vault'],
  place: fictional('City Town Village Harbor Valley Springs Falls Heights'),
  school: fictional('University College Institute Academy'),
  postcode: ['your-postcode'],
};
export type StockKind = keyof typeof WORDINGS;

export const STOCK_KINDS = Object.keys(WORDINGS) as StockKind[];
export const isStock = (kind: string): kind is StockKind => Object.hasOwn(WORDINGS, kind);

/** The wording for the nth value of a kind, counted from 1. */
export function stockWording(kind: StockKind, n: number): string {
  const wordings = WORDINGS[kind];
  const wording = wordings[(n - 1) % wordings.length] as string;
  return numbered(wording, Math.ceil(n / wordings.length), wording.includes(' ') ? ' ' : '-');
}
