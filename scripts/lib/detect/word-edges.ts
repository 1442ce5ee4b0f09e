// Where words, and the parts of identifiers, start and end.
import { holdsAt } from './sticky.ts';

const NO_WORD = 1;
const DIGIT = 2;
const LOWER = 4;
const UPPER = 8;

/** By code unit; 0 where none has asked yet. */
const kinds = new Uint8Array(0x10000);

/** Scripts written without spaces have no word edges, so only letters with case, and digits, make words. */
function kindOf(character: string): number {
  if (character >= '0' && character <= '9') return DIGIT;
  const cases =
    (character === character.toUpperCase() ? 0 : LOWER) | (character === character.toLowerCase() ? 0 : UPPER);
  return cases || NO_WORD;
}

function kindAt(text: string, at: number): number {
  if (at < 0 || at >= text.length) return NO_WORD;
  const code = text.charCodeAt(at);
  kinds[code] ||= kindOf(text.charAt(at));
  return kinds[code];
}

export const isWordCharacterAt = (text: string, at: number): boolean => kindAt(text, at) !== NO_WORD;

/** Whether `at` lies between two words, or two parts of an identifier. */
export function isWordEdge(text: string, at: number): boolean {
  const before = kindAt(text, at - 1);
  const after = kindAt(text, at);
  if (before === NO_WORD || after === NO_WORD || (before === DIGIT) !== (after === DIGIT)) return true;
  const opensPart = (after & UPPER) !== 0 && ((before | kindAt(text, at + 1)) & LOWER) !== 0;
  return opensPart || followsEscape(text, at);
}

const ESCAPE = /(?<=\\[nrt]|%[\da-f]{2}|\\u[\da-f]{4}|\[\d{0,3}(?:;\d{1,3})?m)/iy;

export const followsEscape = (text: string, at: number): boolean => holdsAt(ESCAPE, text, at);
