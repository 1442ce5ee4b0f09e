import { Matcher } from '../../../scripts/lib/detect/matcher.ts';
import type { Rule } from '../../../scripts/lib/detect/rule.ts';

/** Runs rules through the real matcher, so that a missing cue fails too. Gives each distinct text with its certainty. */
export function finderFor(rules: Rule[]) {
  const matcher = new Matcher(rules);
  return (text: string, path = 'notes.md') => {
    const found: Record<string, string> = {};
    for (const { start, end, certainty } of matcher.match({
      type: 'document',
      path,
      part: 'content',
      text,
      editable: true,
    })) {
      if (found[text.slice(start, end)] !== 'sure') found[text.slice(start, end)] = certainty;
    }
    return found;
  };
}

/** Text that looks random but is the same on every run, so that no test fails by chance. */
export function seededText(seed: number) {
  let state = seed;
  return (length: number, alphabet = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789') =>
    Array.from({ length }, () => {
      state = (state * 48271) % 2147483647;
      return alphabet[state % alphabet.length];
    }).join('');
}
