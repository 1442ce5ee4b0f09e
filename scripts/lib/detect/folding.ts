/** Marks a character that is passed over: a combining accent, a soft hyphen, a zero-width space. */
export const SKIPPED = 1;

const folded = new Uint16Array(0x10000);

/** Lower case without accents, so that `José`, its decomposed twin and `jose` are one name. Never 0. */
export function fold(code: number): number {
  if (code < 128) return code >= 65 && code <= 90 ? code | 32 : Math.max(code, SKIPPED + 1);
  folded[code] ||= foldBeyondAscii(code);
  return folded[code];
}

function foldBeyondAscii(code: number): number {
  const isAccent = (code >= 0x300 && code <= 0x36f) || code === 0x3099 || code === 0x309a;
  if (isAccent || code === 0xad || (code >= 0x200b && code <= 0x200d)) return SKIPPED;
  if (code === 0x2019) return 39;
  const character = String.fromCharCode(code);
  const isHangul = code >= 0xac00 && code <= 0xd7a3;
  return (isHangul ? character : character.normalize('NFD')).toLowerCase().charCodeAt(0);
}
