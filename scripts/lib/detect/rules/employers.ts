// A well-known company as the employer. Anywhere else its name is a vendor's, so only a plain statement counts.
import { once } from '../../base/text.ts';
import { EMPLOYER } from '../flags.ts';
import { PROPER } from '../letters.ts';
import { isDictionaryWord, isPublicName } from '../lexicon.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { acrossWrap } from '../structure.ts';
import { isProductName } from '../wordlists.ts';
import { groupRange, isPlaceholder, matchedGroup, matchesOf } from '../words.ts';

const NAME = `(${PROPER}(?: ${PROPER})?)`;
const MARKS = '["“*\x60[]{0,2}';
const WORKS = String.raw`(?:I|[Ww]e|[Tt]he user)(?:['’](?:m|re)| am| are| is)? (?:\w+ly |now |also |all )?(?:work(?:s|ed|ing)?|employed) (?:at|for)`;
const ROLE = String.raw`(?:I['’]m|I am|[Tt]he user is) an? (?:[\w-]{2,16} ){1,3}at`;
const OURS = String.raw`(?:[Oo]ur|[Mm]y) (?:[\w-]{2,16} )?(?:team|colleagues?|job) at|[Hh]ere at|[Ww]e at|[Mm]y (?:employer|company)(?: is|,)`;
/** Before any other noun, "internal" describes a part of the product: its internal errors. */
const FOR_STAFF = String.raw`internal(?= ?$|[.,;:)|\]*"]| (?:only|use|wiki|handbook|docs|tool(?:s|ing)?|skills?)\b)|employees\b`;

const statements = once(
  () =>
    new RegExp(
      [
        String.raw`\b(?:${WORKS}|${ROLE}|${OURS}) ${MARKS}${NAME}`,
        String.raw`(?:^[\s>*#/-]{0,8}|[.!?] )At ${NAME},? (?:we|I|our)\b`,
        String.raw`\b(${PROPER})[ -](?:${FOR_STAFF})`,
      ].join('|'),
      'g',
    ),
);

function isWellKnown(name: string, isStated: boolean): boolean {
  const word = name.toLowerCase();
  // A sentence's first word has a capital too: "Keep internal, or publish".
  if (isPlaceholder(name) || (!isStated && isDictionaryWord(word) && !isProductName(word))) return false;
  return isProductName(word) || isPublicName(word);
}

/** A quick look, so that the pattern is compiled and tried only where it may match. */
const SIGN =
  /(?:[Aa]t|for|(?:er|ny)(?: is|,)) ["“*`[]{0,2}[A-Z]|[ -](?:internal|employees)(?<=[A-Z]\w{1,30}[ -][a-z]{8,9})/;

function* knownEmployers({ text }: Line): Iterable<Match> {
  if (!SIGN.test(text)) return;
  for (const match of matchesOf(statements(), text)) {
    const group = matchedGroup(match);
    const written = match[group] ?? '';
    const name = [written, written.replace(/ .*/, '')].find((one) => isWellKnown(one, group < 3));
    if (!name) continue;
    const { start } = groupRange(match, group);
    yield {
      start,
      end: start + name.length,
      shape: { kind: 'name', of: 'organisation' },
      certainty: 'sure',
      reason: 'is spoken of as the employer',
      flags: EMPLOYER,
    };
  }
}

export const employerRule: Rule = {
  id: 'stated-employer',
  category: 'org-name',
  description: 'A well-known company that the text calls the employer.',
  cues: {
    words: [
      ...['work', 'works', 'worked', 'working', 'employed'].flatMap((verb) => [`${verb} at`, `${verb} for`]),
      ...['team', 'colleague', 'colleagues', 'job', 'here', 'we'].map((word) => `${word} at`),
      ...'m a,m an,am a,am an,user is,my employer,my company,internal,employees'.split(','),
    ],
    capitalised: ['at'],
  },
  find: acrossWrap(knownEmployers, /^[A-Z]\w*(?![\w:])/),
};
