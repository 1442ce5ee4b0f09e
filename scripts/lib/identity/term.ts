import { isGivenName } from '../detect/lexicon.ts';
import type { Category, Shape } from '../detect/rule.ts';
import type { Sought } from '../detect/terms.ts';
import { isCoined } from '../detect/words.ts';
import type { Evidence } from './evidence.ts';

/** A name to look for everywhere, and what finding it means. */
export interface Term extends Sought {
  rule: string;
  category: Category;
  shape: Shape;
  certainty: 'sure' | 'likely' | 'ambiguous';
  reason: string;
  /** What the id follows, where it is not the term's text. */
  value?: string;
  /**
   * What an occurrence must look like. `proper`: a proper noun. `slug`: that, or the head of a compound name.
   * `title`: with spaces, capitalised. `domain`: without spaces. `ticket`: followed by a number.
   * `capitals`: not the plain word that it spells. `compound`: run together with a plain word.
   * `namesake`: in a text that uses it as a name. `part`: a proper noun, or a part of a longer name.
   * `initials`: the head of a compound name or, from three letters on, in capitals.
   * `spacing`: with white space only if the term has it. `key`: before a word for a tracker's contents.
   */
  guard?:
    | 'proper'
    | 'slug'
    | 'title'
    | 'domain'
    | 'ticket'
    | 'capitals'
    | 'compound'
    | 'namesake'
    | 'part'
    | 'initials'
    | 'spacing'
    | 'key';
  flags?: ReadonlySet<string>;
  /**
   * Where it is not known to be the owner's. `hinted`: only the text suggests it. `outside`: it may as well be
   * somebody else's, as a supplier, a public channel or the folder of a clone is.
   */
  standing?: 'hinted' | 'outside';
  /** The user named it without saying what it is. */
  isKindGuessed?: boolean;
  /** What the owner is called for short. */
  isShortForm?: boolean;
}

const NAMES = {
  person: "a person's name",
  handle: 'a user name',
  organisation: "an organisation's or account's name",
  project: "a project's name",
};
const CERTAINTIES = { owner: 'sure', hint: 'likely', faint: 'ambiguous' } as const;

export const certaintyOf = ({ weight }: Evidence): Term['certainty'] => CERTAINTIES[weight];

/** The rarer a word, the less it needs to stand apart. */
function reachOf(word: string, isPerson: boolean): Term['reach'] {
  if (/[^a-z]/.test(word) || !isCoined(word) || isGivenName(word)) return 'words';
  if (word.length >= 7) return 'anywhere';
  return word.length >= 5 && !isPerson ? 'prefix' : 'words';
}

export function term(evidence: Evidence, text: string, certainty: Term['certainty'], extra: Partial<Term> = {}): Term {
  const of = evidence.of in NAMES ? (evidence.of as keyof typeof NAMES) : 'project';
  const isPerson = of === 'person' || of === 'handle';
  const isHinted = evidence.weight !== 'owner' && evidence.source === 'text';
  return {
    text,
    reach: reachOf(text.toLowerCase(), isPerson),
    rule: isHinted ? 'hinted-name' : 'learned-name',
    standing: isHinted ? 'hinted' : undefined,
    category: isPerson ? 'person' : 'org-name',
    shape: { kind: 'name', of },
    certainty: evidence.weight === 'faint' ? 'ambiguous' : certainty,
    reason: `${NAMES[of]}, learned from ${evidence.from}`,
    ...extra,
  };
}

/** The rules that report the folders in a path. */
const FOLDER_RULES = new Set(['home-path', 'machine-path', 'project-in-path', 'project-folder']);

/** A term that repeats a rule's match, with the standing that such a match has. */
export const withStanding = (recurring: Term): Term =>
  FOLDER_RULES.has(recurring.rule) ? { ...recurring, standing: 'outside' } : recurring;

/** The capitals of three or more words. They are worth a look only where the file is known to be the owner's. */
export function initialsTerms(evidence: Evidence, words: readonly string[]): Term[] {
  if (words.length < 3 || words.length > 5) return [];
  const isLink = (word: string): boolean => /^(?:of|and|for|the)$/.test(word);
  const mixed = words.map((word) => (isLink(word) ? word.charAt(0) : word.charAt(0).toUpperCase())).join('');
  const extra = { reach: 'exact', reason: `the initials of a name that was learned from ${evidence.from}` } as const;
  return [...new Set([mixed, mixed.toUpperCase()])].map((text) => term(evidence, text, 'ambiguous', extra));
}
