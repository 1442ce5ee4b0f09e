// A repository, a plugin or a folder is often named after its company, in a word too plain to look for everywhere.
import { groupBy } from '../base/text.ts';
import { TELLING } from '../detect/flags.ts';
import { isFamiliarProperNoun, isGivenName, isPublicName, isTechnicalWord } from '../detect/lexicon.ts';
import type { Occurrence } from '../detect/terms.ts';
import { isProductName } from '../detect/wordlists.ts';
import { isAnybody, partsOf } from '../detect/words.ts';
import type { Evidence } from './evidence.ts';
import { isUsedAsName, mayBeName } from './proper-use.ts';
import { type Term, term } from './term.ts';

/** What such a name says of its contents, and what instructions capitalise as a role. */
const DESCRIPTIVE =
  /^(?:skill|plugin|agent|team|tool|toolkit|work|cowork|workspace|workflow|project|code|command|config|setup|personal|private|public|shared|internal|marketplace|runbook|playbook|handbook|note|doc|document|desktop|download|backup|client|customer|company|assistant|support|sale|marketing|engineering|product|design|security|platform|operation|finance|legal|research|data|main|source|cache)s?$/;

export function isDistinctive(word: string): boolean {
  if (!/^[a-z]{4,20}$/.test(word) || DESCRIPTIVE.test(word)) return false;
  return ![isTechnicalWord, isProductName, isPublicName, isFamiliarProperNoun, isGivenName, isAnybody].some((is) =>
    is(word),
  );
}

export function namesakeTerms(evidence: Evidence): Term[] {
  return partsOf(evidence.name.replace(/.*\//, ''))
    .filter(isDistinctive)
    .map((word) =>
      term(evidence, word, 'ambiguous', {
        rule: 'namesake',
        shape: { kind: 'name', of: 'organisation' },
        reach: 'words',
        guard: 'namesake',
        flags: TELLING,
        reason: `is used as a name, and is also a word of ${evidence.from}: perhaps the company or team`,
      }),
    );
}

/** Drops the namesakes that this text never uses as a name, and the places where the others are just the word. */
export function withoutPlainNamesakes(found: Occurrence<Term>[], text: string): Occurrence<Term>[] {
  const namesakes = found.filter(({ term }) => term.guard === 'namesake');
  if (!namesakes.length) return found;
  const used = [...groupBy(namesakes, ({ term }) => term.text)].filter(([word, places]) =>
    isUsedAsName(word, text, places),
  );
  const names = new Set(used.map(([word]) => word));
  return found.filter((one) => one.term.guard !== 'namesake' || (names.has(one.term.text) && mayBeName(text, one)));
}
