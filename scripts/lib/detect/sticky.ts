// A sticky pattern looks at one place. One that ends in `$` tries every start, and a slice costs as much as a match.

/** The pattern must be sticky. */
export function holdsAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

/** Where the match from `at` ends, or -1. Unlike `exec`, it makes no list. The pattern must be sticky or global. */
export function endOfMatch(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** The pattern must be a sticky lookbehind. */
export const holdsAtEnd = (pattern: RegExp, text: string): boolean => holdsAt(pattern, text, text.length);
