// Weighs evidence into the names to look for, and how sure each makes a finding.
import {
  isDictionaryWord,
  isEverydayWord,
  isGivenName,
  isPlaceholderName,
  isPublicDomain,
  isTechnicalWord,
} from '../detect/lexicon.ts';
import type { Category, Shape } from '../detect/rule.ts';
import type { Sought } from '../detect/terms.ts';
import { coinedParts, isAnybody, isCoined, isKnownWord, isPlaceholder, partsOf } from '../detect/words.ts';
import type { Evidence } from './surroundings.ts';

export interface Term extends Sought {
  rule: string;
  category: Category;
  shape: Shape;
  certainty: 'sure' | 'likely' | 'ambiguous';
  reason: string;
  /** What the id follows, where it is not the term's text. */
  value?: string;
  /** A name that is also a word counts only as a proper noun, or with `slug` also as the head of a compound name. */
  guard?: 'proper' | 'slug' | 'domain' | 'ticket';
  flags?: ReadonlySet<string>;
}

/** The owner makes a product by this name, so the name may be the artifact's subject. */
const PRODUCT: ReadonlySet<string> = new Set(['product']);
const AFFIX =
  /^(?:get|use|try|the|join|go|team)(?=.{4})|(?<=.{4})[-_ ]?(?:hq|inc|labs?|team|org|io|ai|app|dev|tech|technology|technologies|studios?|software|systems|group|corp|co|oss|official|ci|eng)$/;

export interface Known {
  /** Whether a lower-case name is a listed vendor. */
  isVendor(name: string): boolean;
  /** Whether the artifact sends its readers to public manuals on a domain of this name. */
  hasManual(name: string): boolean;
  /** Whether a skill is about this name, in an artifact that shows nothing private. */
  isPublicSubject(name: string): boolean;
}

function term(evidence: Evidence, text: string, certainty: Term['certainty'], extra: Partial<Term> = {}): Term {
  const isPerson = evidence.of === 'person' || evidence.of === 'handle';
  const of = isPerson
    ? (evidence.of as 'person' | 'handle')
    : evidence.of === 'organisation'
      ? 'organisation'
      : 'project';
  const what = {
    person: "a person's name",
    handle: 'a user name',
    organisation: "an organisation's or account's name",
    project: "a project's name",
  }[of];
  const word = text.toLowerCase();
  const isRare = !/[^a-z]/.test(word) && isCoined(word) && !isGivenName(word);
  return {
    text,
    reach: isRare && word.length >= 7 ? 'anywhere' : isRare && word.length >= 5 && !isPerson ? 'prefix' : 'words',
    rule: evidence.weight === 'hint' && evidence.isFromText ? 'hinted-name' : 'learned-name',
    category: isPerson ? 'person' : 'org-name',
    shape: { kind: 'name', of },
    certainty,
    reason: `${what}, learned from ${evidence.from}`,
    ...extra,
  };
}

const certaintyOf = (evidence: Evidence): Term['certainty'] => (evidence.weight === 'owner' ? 'sure' : 'likely');

/** One word of a person's name. Alone it could be somebody else's, or a plain word. */
function namePart(evidence: Evidence, word: string): Term[] {
  const person: Evidence = { ...evidence, of: 'person' };
  if (word.length < 3 || isTechnicalWord(word) || (isPlaceholder(word) && (evidence.isFromText || !isGivenName(word))))
    return [];
  if (isPlaceholderName(word))
    return evidence.weight === 'owner' ? [term(person, word, 'likely', { guard: 'proper' })] : [];
  if (isDictionaryWord(word)) {
    return evidence.weight === 'owner' && (isGivenName(word) || !isEverydayWord(word) || evidence.of === 'person')
      ? [term(person, word, 'likely', { guard: 'proper' })]
      : [];
  }
  if (evidence.weight === 'hint')
    return [
      term(person, word, evidence.from === 'commit authors' ? 'ambiguous' : 'likely', {
        guard: 'proper',
        reach: 'words',
      }),
    ];
  return [
    word.length < 4
      ? term(person, word, isGivenName(word) ? 'sure' : 'likely', { guard: 'proper' })
      : term(person, word, 'sure'),
  ];
}

function personTerms(evidence: Evidence): Term[] {
  const parts = partsOf(evidence.name);
  if (/[\u2e80-\ud7ff]/.test(evidence.name))
    return evidence.name.length > 1 ? [term(evidence, evidence.name, certaintyOf(evidence))] : [];
  if (parts.every(isPlaceholderName)) return [];
  if (parts.length < 2) return parts.flatMap((part) => namePart(evidence, part));
  // A team or a company in an author field.
  if (!parts.some(isGivenName) && (parts.some(isKnownWord) || /\b[A-Z]{3,}\b/.test(evidence.name)))
    return coinedParts(evidence.name).map((part) => term({ ...evidence, of: 'organisation' }, part, 'likely'));
  const isSure = evidence.weight === 'owner' || evidence.from === 'commit authors';
  const guard = parts.every(isDictionaryWord) && !isGivenName(parts[0] ?? '') ? 'proper' : undefined;
  return [
    term(evidence, evidence.name, isSure ? 'sure' : 'likely', { guard }),
    ...parts.flatMap((part) => namePart(evidence, part)),
  ];
}

/** The given name that opens a handle such as `priyar`. */
function givenNameIn(handle: string): string | undefined {
  for (let length = Math.min(handle.length - 1, 12); length >= 5; length--)
    if (isGivenName(handle.slice(0, length))) return handle.slice(0, length);
  return undefined;
}

function handleTerms(evidence: Evidence): Term[] {
  const word = evidence.name.toLowerCase();
  const parts = partsOf(evidence.name);
  if (word.length < 3 || isAnybody(word) || isTechnicalWord(word) || parts.every(isPlaceholderName)) return [];
  if (parts.length === 1 && parts[0] === word && (isDictionaryWord(word) || isGivenName(word) || word.length < 4))
    return namePart(evidence, word);
  const isDistinct = parts.some((part) => !isKnownWord(part) || isGivenName(part)) || /\d{2}/.test(word);
  if (!isDistinct) return [];
  const isCoinedOrNamed =
    coinedParts(evidence.name).length > 0 || parts.length > 1 || /\d/.test(word) || givenNameIn(word) !== undefined;
  const certainty =
    isCoinedOrNamed && (evidence.weight === 'owner' || (evidence.from === 'commit authors' && word.length > 6))
      ? 'sure'
      : 'likely';
  const given = parts.length === 1 ? givenNameIn(word) : undefined;
  const named = parts.length > 1 ? parts.filter((part) => isGivenName(part) || isCoined(part)) : [];
  return [
    term(evidence, evidence.name, certainty),
    ...named.flatMap((part) => namePart(evidence, part)),
    ...(given && evidence.weight === 'owner' ? namePart({ ...evidence, weight: 'hint' }, given) : []),
  ];
}

function organisationTerms(evidence: Evidence, known: Known): Term[] {
  const whole = evidence.name.toLowerCase();
  if (whole.length < 3 || isPlaceholder(evidence.name) || isPlaceholderName(whole)) return [];
  const stem = whole.replace(AFFIX, '');
  const product = [whole, whole.replace(/s$/, ''), stem].find(
    (name) =>
      known.isVendor(name) ||
      known.hasManual(name) ||
      (isPublicName(name) && (name.length > 3 || !isDictionaryWord(name))),
  );
  if (product) {
    const guard = isDictionaryWord(product) ? 'proper' : undefined;
    const own = term(evidence, product, 'likely', { flags: PRODUCT, reach: 'words', guard });
    return whole === product
      ? [own]
      : [
          own,
          term(evidence, whole, 'likely', { reach: 'words', flags: whole === `${product}s` ? PRODUCT : undefined }),
        ];
  }
  if (isTechnicalWord(whole)) return /^[A-Z]+$/.test(evidence.name) ? [term(evidence, whole, 'likely')] : [];
  if (known.isPublicSubject(whole)) return [term(evidence, whole, 'likely')];
  const parts = partsOf(evidence.name);
  if (isDictionaryWord(whole))
    return [term(evidence, whole, 'likely', { guard: evidence.weight === 'owner' ? 'slug' : 'proper' })];
  const isDistinct = parts.some((part) => !isKnownWord(part)) || /\d/.test(whole);
  const terms = [term(evidence, evidence.name, isDistinct && whole.length > 3 ? certaintyOf(evidence) : 'likely')];
  for (const part of new Set([...(parts.length > 1 ? parts : []), stem])) {
    if (part === whole || (isTechnicalWord(part) && part !== stem)) continue;
    if (isGivenName(part) && !isDictionaryWord(part)) terms.push(...namePart(evidence, part));
    else if (isCoined(part)) terms.push(term(evidence, part, certaintyOf(evidence)));
    else if (part === stem && /^[a-z]+$/.test(stem) && evidence.weight === 'owner')
      terms.push(term(evidence, part, 'likely', { guard: 'slug' }));
  }
  const given = evidence.isRemoteOwner && parts.length === 1 ? givenNameIn(whole) : undefined;
  return given ? [...terms, ...namePart({ ...evidence, weight: 'hint' }, given)] : terms;
}

const isPublicName = (name: string): boolean =>
  ['com', 'org', 'io', 'dev', 'ai'].some((ending) => isPublicDomain(`${name}.${ending}`));

function termsOf(evidence: Evidence, known: Known): Term[] {
  switch (evidence.of) {
    case 'person':
    case 'handle': {
      // An author field or a mailbox may hold the company's name.
      const name = evidence.name.toLowerCase();
      const isCompany =
        known.isVendor(name) ||
        known.hasManual(name) ||
        (isPublicName(name) && !isGivenName(name) && !isDictionaryWord(name));
      if (isCompany) return organisationTerms({ ...evidence, of: 'organisation' }, known);
      return evidence.of === 'person' ? personTerms(evidence) : handleTerms(evidence);
    }
    case 'organisation':
      return organisationTerms(evidence, known);
    case 'domain':
      if (evidence.weight === 'hint' && !evidence.isFromText) return [];
      return [term({ ...evidence, of: 'organisation' }, evidence.name, certaintyOf(evidence), { guard: 'domain' })];
    case 'repository':
    case 'project':
      return partsOf(evidence.name.replace(/.*\//, ''))
        .filter((part) => isCoined(part) || (evidence.of === 'repository' && part.length === 3 && !isKnownWord(part)))
        .filter((part) => !known.isVendor(part))
        .map((part) => term(evidence, part, 'likely', { reach: 'words' }));
    case 'machine': {
      const isDistinct = coinedParts(evidence.name).length > 0 || /^[A-Z][a-z]+s-\w/.test(evidence.name);
      const reason = "this machine's name";
      return isDistinct
        ? [term(evidence, evidence.name, 'sure', { category: 'internal-host', shape: { kind: 'host-alias' }, reason })]
        : [];
    }
    case 'ticket-prefix': {
      const reason = `a ticket in the author's tracker, whose prefix was learned from ${evidence.from}`;
      return [
        term(evidence, `${evidence.name}-`, certaintyOf(evidence), {
          category: 'resource-id',
          shape: { kind: 'ticket' },
          reach: 'exact',
          guard: 'ticket',
          reason,
          value: `${evidence.name} tickets`,
        }),
      ];
    }
  }
}

const RANK = { sure: 2, likely: 1, ambiguous: 0 };

/** One term for each name: the surest, and of equals the first learned. */
export function learnedTerms(evidence: Iterable<Evidence>, known: Known): Term[] {
  const byText = new Map<string, Term>();
  const seen = new Set<string>();
  for (const one of evidence) {
    const key = `${one.of} ${one.weight} ${one.name}`;
    if (seen.has(key)) continue;
    seen.add(key);
    for (const made of termsOf(one, known)) {
      const text = made.text.toLowerCase().replace(/[ ._-](?!$)/g, '');
      const earlier = byText.get(text);
      if (!earlier || RANK[made.certainty] > RANK[earlier.certainty]) byText.set(text, made);
      // A code host does not say whether an account is a person's, but a commit does.
      else if (
        earlier.category === 'org-name' &&
        made.category === 'person' &&
        made.certainty === earlier.certainty &&
        !earlier.flags
      )
        byText.set(text, made);
    }
  }
  return [...byText.values()];
}
