import { Kind } from './kernel/characters.ts';

export { Kind, Unit } from './kernel/characters.ts';

/** What each UTF-16 unit is. Only ASCII makes words here. */
export const KINDS: Uint8Array = new Uint8Array(0x10000)
  .fill(Kind.Lower, 97, 123)
  .fill(Kind.Upper, 65, 91)
  .fill(Kind.Digit, 48, 58);
