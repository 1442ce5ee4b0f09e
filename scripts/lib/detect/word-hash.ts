// Words are compared by a hash that ignores case, so that looking one up makes no string.

/** A hash times 31 is still a small integer to V8, which needs no allocation and is quick as a key. */
const MASK = 0x1ffffff;

/** Setting bit 5 lowers a letter and leaves a digit alone. */
export const mix = (hash: number, unit: number): number => (hash * 31 + (unit | 32)) & MASK;

export const pairOf = (first: number, second: number): number => (Math.imul(first, 0x01000193) ^ second) & 0x3fffffff;

/** Spreads hashes over a table of `2 ** bits` slots. */
export const slotOf = (hash: number, bits: number): number => Math.imul(hash, 0x9e3779b1) >>> (32 - bits);

/** What `mix` gives for a word. It is written out, since the calls would take a twentieth of a hook's time. */
export function hashOf(text: string, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = (hash * 31 + (text.charCodeAt(at) | 32)) & MASK;
  return hash;
}
