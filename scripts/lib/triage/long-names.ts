// An organisation goes by a long name and by short ones, which must not become two organisations.
import type { Mask } from './decisions.ts';

/** The longest name that each is a part of. A part of two unrelated names, such as "Labs", is short for neither. */
export function longNamesAmong(masks: readonly Mask[]): Map<Mask, string> {
  const names = masks.flatMap((mask) =>
    mask.as === 'organisation' && mask.text && mask.with === undefined
      ? [{ mask, text: mask.text, words: ` ${mask.text.toLowerCase().replace(/[\s._-]+/g, ' ')} ` }]
      : [],
  );
  names.sort((a, b) => b.words.length - a.words.length);
  const longNames = new Map<Mask, string>();
  for (const { mask, words } of names) {
    const [longest, ...others] = names.filter((other) => other.words.includes(words));
    if (longest && longest.words !== words && others.every((other) => longest.words.includes(other.words)))
      longNames.set(mask, longest.text);
  }
  return longNames;
}

/** The end of a slug that says what kind of thing of its stem's it is. */
export const KIND_WORD = /(?<=[a-z\d]{3})[-_](skills?|plugin|mcp|cli|sdk|api|bot|ui|docs|client|server|agent)$/i;

/** Where `heron` has a wording and `heron-skill` has none, that follows from it. */
export function wordingsOfSlugs(masks: readonly Mask[]): Map<Mask, string> {
  const wordings = new Map<Mask, string>();
  for (const mask of masks) {
    const [ending] = (mask.with === undefined && KIND_WORD.exec(mask.text ?? '')) || [];
    const stem = ending && mask.text?.slice(0, -ending.length).toLowerCase();
    const wording = stem && masks.findLast(({ text, at }) => !at && text?.toLowerCase() === stem)?.with;
    if (!ending || !wording || !/^[A-Za-z][\w -]*$/.test(wording)) continue;
    const words = wording
      .toLowerCase()
      .replace(/^(?:the|an?|your) /, '')
      .split(/[ _-]+/);
    wordings.set(mask, words.join(ending.charAt(0)) + ending.toLowerCase());
  }
  return wordings;
}
