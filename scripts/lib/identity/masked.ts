// What to look for once the user has masked a text: its spellings and, for a person, the names made from it.
import { isDictionaryWord, isEverydayWord, isTechnicalWord } from '../detect/lexicon.ts';
import { partsOf } from '../detect/words.ts';
import type { Evidence } from './evidence.ts';
import { namedTerm, type TermKind, termForOnePlace } from './occurrences.ts';
import { loginTerms, namePartTerms } from './people.ts';
import { withPlainMarks } from './spellings.ts';
import type { Term } from './term.ts';

interface Masked {
  text: string;
  as?: TermKind;
  with?: string;
}

/** A key such as `DOCS`, which says nothing of the word "docs". */
function spellsWord(text: string): boolean {
  const word = text.toLowerCase();
  return /^[A-Z]{2,}$/.test(text) && (isTechnicalWord(word) || isEverydayWord(word));
}

/** "Orla-approved" and "Orla approved" are two phrases, not one name in two styles, and no wording fits both. */
function isPhrase({ text, as, with: wording }: Masked): boolean {
  const [, joiner, word = ''] = /^\p{Lu}\p{Ll}+(?: \p{Lu}\p{Ll}+)*([- ])(\p{Ll}+)$/u.exec(text) ?? [];
  if (as || wording === undefined || !joiner || !isDictionaryWord(word)) return false;
  return joiner === '-' || /ed$|^(?:built|led|made|run|sent|set)$/.test(word);
}

const guarded = (term: Term, masked: Masked): Term => (isPhrase(masked) ? { ...term, guard: 'spacing' } : term);

export const placedTerm = (masked: Masked): Term => guarded(termForOnePlace(masked.text, masked.as), masked);

export function maskedTerms(masked: Masked): Term[] {
  const { text, as, with: wording } = masked;
  const named = guarded(namedTerm(text, 'you named it', as), masked);
  // A domain says whose the addresses and hosts under it are, as only a name does.
  if (as === 'host' && wording === undefined && /^[\w.-]+\.[a-z]{2,}$/i.test(named.text))
    return [{ ...named, shape: { kind: 'name', of: 'organisation' } }];
  if (named.shape.kind === 'name' && spellsWord(named.text)) return [{ ...named, guard: 'capitals' }];
  const plain = withPlainMarks(named.text);
  return plain === named.text ? [named] : [named, { ...named, text: plain, value: named.text }];
}

/** Each word of a masked person's name, and the logins that employers make of it. */
export function derivedTerms({ text, as, with: wording }: Masked): Term[] {
  // Text that only looks like a person's name, such as a street's, comes with its own wording.
  const isPerson = as ? as === 'person' : wording === undefined && namedTerm(text, '').category === 'person';
  const parts = partsOf(text);
  if (!isPerson || parts.length < 2) return [];
  const from = 'a name that you masked';
  const evidence: Evidence = { name: text, of: 'person', from, weight: 'owner', source: 'text' };
  return [...parts.flatMap((part) => namePartTerms(evidence, part)), ...loginTerms(evidence, true)];
}
