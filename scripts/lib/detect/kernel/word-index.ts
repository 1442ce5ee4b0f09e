// Indexes a dictionary: the text of JSON arrays of words.
import { Unit } from './characters.ts';
import { mix, spread } from './hash.ts';
import { Bytes, Numbers } from './layout.ts';
import { byteAt, numberAt, setNumber } from './memory.ts';

/** Enters where each word starts into the empty index. A word whose slot is taken gets the next free one. */
export function indexWords(length: i32, bits: i32): void {
  for (let at = 0; at < length; at++) {
    if (byteAt(Bytes.Dictionary + at) !== Unit.DoubleQuote) continue;
    const start = ++at;
    let hash = 0;
    for (; at < length && byteAt(Bytes.Dictionary + at) !== Unit.DoubleQuote; at++)
      hash = mix(hash, byteAt(Bytes.Dictionary + at));
    let slot = spread(hash, bits);
    while (numberAt(Numbers.WordIndex + slot) !== 0) slot = (slot + 1) & ((1 << bits) - 1);
    setNumber(Numbers.WordIndex + slot, start);
  }
}
