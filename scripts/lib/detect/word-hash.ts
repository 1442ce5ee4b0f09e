// Words are compared by a hash that ignores case, so that looking one up makes no string.

/** Setting bit 5 lowers a letter and leaves a digit alone. The result stays a small integer, which is quick as a key. */
export const mix = (hash: number, unit: number): number => (Math.imul(hash, 31) + (unit | 32)) & 0x3fffffff;

export const pairOf = (first: number, second: number): number => (Math.imul(first, 0x01000193) ^ second) & 0x3fffffff;

/** Spreads hashes over a table of `2 ** bits` slots. */
export const slotOf = (hash: number, bits: number): number => Math.imul(hash, 0x9e3779b1) >>> (32 - bits);

export function hashOf(text: string, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}
