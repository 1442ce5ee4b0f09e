// The hash of a word. The kernel fills its tables by it, and the code outside must look them up by the same.
import { times } from './memory.ts';

/** Setting bit 5 lowers a letter and leaves a digit alone. */
export function mix(hash: i32, unit: i32): i32 {
  return (times(hash, 31) + (unit | 32)) | 0;
}

/** Spreads keys over a table of `2 ** bits` slots. */
export function spread(key: i32, bits: i32): i32 {
  return times(key, 0x2c1b3c6d) >>> (32 - bits);
}
