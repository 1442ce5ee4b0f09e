import { mix } from './kernel/hash.ts';

/** It ignores case, and looking a word up by it makes no string. */
export function hashOf(text: string, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}
