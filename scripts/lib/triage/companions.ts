// Where the user has masked a person, the other names in the file are likely to be real people too.
import { isNamed } from '../identity/occurrences.ts';
import type { Situated } from './context.ts';

export function withCompanions(candidates: Situated[]): Situated[] {
  if (!candidates.some((one) => one.category === 'person' && isNamed(one))) return candidates;
  return candidates.map((one) =>
    one.rule === 'personal-name' && one.certainty === 'ambiguous'
      ? { ...one, flags: new Set([...(one.flags ?? []), 'telling']) }
      : one,
  );
}
