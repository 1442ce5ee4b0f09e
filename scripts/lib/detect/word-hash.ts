// Words are compared by a hash that ignores case, so that looking one up makes no string.

export enum Bits {
  /** A hash times 31 is still a small integer to V8, which needs no allocation and is quick as a key. */
  Hash = 0x1ffffff,
}

/** Spreads hashes over a table of `2 ** bits` slots. */
export const slotOf = (hash: number, bits: number): number => Math.imul(hash, 0x9e3779b1) >>> (32 - bits);

/** Setting bit 5 lowers a letter and leaves a digit alone. */
export function hashOf(text: string, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = (hash * 31 + (text.charCodeAt(at) | 32)) & Bits.Hash;
  return hash;
}
