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
