import type { Range } from '../base/text.ts';
import type { Category } from '../detect/rule.ts';

type Located = Range & { category: Category };

const stars = (text: string): string => text.replace(/[^\r\n]/g, '*');

/** A document's text with its credentials starred out. Offsets and lines stay as they were. */
export function hideCredentials(text: string, findings: readonly Located[]): string {
  const secrets = findings.filter((finding) => finding.category === 'secret').sort((a, b) => a.start - b.start);
  if (!secrets.length) return text;
  let hidden = '';
  for (const { start, end } of secrets) {
    if (end > hidden.length)
      hidden += text.slice(hidden.length, start) + stars(text.slice(Math.max(start, hidden.length), end));
  }
  return hidden + text.slice(hidden.length);
}

/** A shorter piece would star out ordinary words, and tells a guesser little. */
const SHORTEST = 4;
/** Long enough to reach past the prefix that a provider's keys share. */
const LONG_KEY = 16;

/** Three characters as a small number, which is quicker to look up than a slice. */
const openingAt = (text: string, at: number): number =>
  (text.charCodeAt(at) << 14) ^ (text.charCodeAt(at + 1) << 7) ^ text.charCodeAt(at + 2);

/** Hides the findings' credentials by value, in text that is no document: a path, a command's output. */
export function credentialHider(findings: readonly { category: Category; value: string }[]): (text: string) => string {
  const pieces = new Set<string>();
  for (const { category, value } of findings) {
    if (category !== 'secret') continue;
    for (const line of value.split(/\r?\n|\\n/)) if (line.trim().length >= SHORTEST) pieces.add(line.trim());
  }
  if (!pieces.size) return (text) => text;
  // Indexed by first characters, since one pattern of thousands of credentials would be slow or too large.
  const byStart = new Map<string, string[]>();
  for (const piece of [...pieces].sort((a, b) => b.length - a.length)) {
    const key = piece.slice(0, piece.length < LONG_KEY ? SHORTEST : LONG_KEY);
    byStart.set(key, [...(byStart.get(key) ?? []), piece]);
  }
  const openings = new Set(Array.from(pieces, (piece) => openingAt(piece, 0)));
  const pieceAt = (text: string, at: number, length: number): string | undefined =>
    byStart.get(text.slice(at, at + length))?.find((piece) => text.startsWith(piece, at));
  return (text) => {
    const ranges: Located[] = [];
    for (let at = 0; at + SHORTEST <= text.length; at++) {
      if (!openings.has(openingAt(text, at))) continue;
      const piece = pieceAt(text, at, LONG_KEY) ?? pieceAt(text, at, SHORTEST);
      if (piece) ranges.push({ start: at, end: at + piece.length, category: 'secret' });
    }
    return hideCredentials(text, ranges);
  };
}
