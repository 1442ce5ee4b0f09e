// The insides of character classes for scripts with case: Latin, Greek and Cyrillic. Unicode property classes would be
// exact, but take many times longer to compile.

/** Extended Latin alternates between the cases, so it counts as both. */
const EITHER_CASE = String.raw`\u0100-\u024f\u1e00-\u1eff`;

export const UPPER = String.raw`A-Z\u00c0-\u00d6\u00d8-\u00de\u0386-\u03ab\u0400-\u042f${EITHER_CASE}`;
/** With combining accents. */
export const LOWER = String.raw`a-z\u00df-\u00f6\u00f8-\u00ff\u0300-\u036f\u03ac-\u03ce\u0430-\u045f${EITHER_CASE}`;
export const LETTER = String.raw`A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u0300-\u036f\u0386-\u03ce\u0400-\u045f\u1e00-\u1eff`;

/** A capitalised word, such as a company's or product's name. */
export const PROPER = String.raw`[${UPPER}][${LETTER}\d&-]{1,24}`;
