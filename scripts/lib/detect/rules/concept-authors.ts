// "So-and-so's concept": the concept stays, and its author goes unless the name is an established term.
import { once, type Range } from '../../base/text.ts';
import { LETTER, PROPER } from '../letters.ts';
import { isGivenName, isTechnicalWord } from '../lexicon.ts';
import { personAt } from '../people.ts';
import { Phrases } from '../phrases.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { inDocument } from '../structure.ts';
import type { Listed, Wordlists } from '../wordlists.ts';
import { isCoined, isKnownWord, isPlaceholder, matchesOf, textBefore } from '../words.ts';

const REASON = "names a concept's author, which shows what the writer reads";
const POSSESSIVE = /^['’]s?[*_]{0,2} (?=[A-Za-z"“*_[])/;
const ATTRIBUTION =
  /(?:,? (?:as )?(?:described|coined|popularized|popularised|proposed|introduced|defined|taught|recommended|suggested) by | by | per | according to | from | à la )\[?$/i;

/** A well-known author is also somebody's colleague or correspondent. */
const CONTACT_AFTER =
  /^(?:['’]s?)? (?:(?:e-?mail )?address\b(?! (?:the|this|it)\b)|e-?mails?\b|inbox|calendar|assistant|phone)/;
const CONTACT_BEFORE =
  /\b(?:(?:e-?mails?|mail|messages?|invites?) (?:from|to)|(?:meetings?|calls?|1:1s?) with|reply to|forward (?:it )?to|escalate to|reports? to|cc|ping|dm):? $/i;

const isContact = (text: string, { start, end }: Range): boolean =>
  CONTACT_AFTER.test(text.slice(end, end + 28)) || CONTACT_BEFORE.test(textBefore(text, start, 24));

/** The credit for a name: its possessive, or the words that attribute something to it. */
function creditClause(text: string, { start, end }: Range): Range | undefined {
  const possessive = POSSESSIVE.exec(text.slice(end, end + 8));
  if (possessive) return { start, end: end + possessive[0].length };
  const attribution = ATTRIBUTION.exec(textBefore(text, start, 32));
  return attribution && !attribution[0].endsWith('[') ? { start: start - attribution[0].length, end } : undefined;
}

export function conceptAuthorRule({ conceptAuthors, eponyms }: Wordlists): Rule {
  const phrases = new Phrases<Listed | string>(
    [...eponyms, ...conceptAuthors],
    (entry) => (typeof entry === 'string' ? [entry] : entry.spellings),
    (entry) => typeof entry !== 'string',
  );
  return {
    id: 'concept-author',
    category: 'concept-author',
    description: 'A person who is named for a concept, outside an established term.',
    cues: phrases.cues,
    *find(line: Line): Iterable<Match> {
      for (const { start, end, written, entry } of phrases.find(line)) {
        if (typeof entry === 'string') {
          yield {
            start,
            end,
            shape: { kind: 'wording' },
            certainty: 'harmless',
            reason: 'an established term, which keeps its name',
          };
          continue;
        }
        if (!line.text.startsWith(written, start)) continue;
        const clause = creditClause(line.text, { start, end });
        const isSurnameOnly = !written.includes(' ');
        if (!isSurnameOnly && isContact(line.text, { start, end })) {
          yield { ...personAt(start, written, 'likely'), category: 'person' };
          continue;
        }
        const isOthersName =
          isSurnameOnly &&
          isGivenName(/\b([A-Z][a-z]+) $/.exec(textBefore(line.text, start, 16))?.[1]?.toLowerCase() ?? '');
        const isCited = /^\([^()]+\)|-style\b/.test(line.text.slice(Math.max(0, start - 1), end + 7));
        const isPossessive = clause?.start === start;
        const isJustAWord = isSurnameOnly && entry.flags.has('word') && !isPossessive && !isCited;
        if (isOthersName || isJustAWord) continue;
        yield {
          start,
          end,
          shape: clause ? { kind: 'credit', clause: inDocument(line, clause) } : { kind: 'wording' },
          certainty: clause || isCited || !isSurnameOnly ? 'likely' : 'ambiguous',
          reason: REASON,
          value: entry.name,
        };
      }
    },
  };
}

const CONCEPTS =
  'pattern method methodology framework principle principles approach style concept technique philosophy heuristic essay talk book idea advice playbook workflow checklist mantra'.split(
    ' ',
  );

const namedConcept = once(() => {
  const concept = CONCEPTS.map((word) => `[${word[0]?.toUpperCase()}${word[0]}]${word.slice(1)}`).join('|');
  const between = String.raw`(?:["“*_]{0,2}[\w-]{1,20}["”*_]{0,2} ){0,3}`;
  return new RegExp(String.raw`(?<![${LETTER}])((?:${PROPER} )?${PROPER})['’]s? ${between}(?:${concept})\b`, 'g');
});

function* namedConcepts(line: Line): Iterable<Match> {
  for (const match of matchesOf(namedConcept(), line.text)) {
    const name = match[1] ?? '';
    const [first = '', second] = name.toLowerCase().split(' ');
    const surname = second ?? first;
    const isFull = second !== undefined && (isGivenName(first) || isCoined(first));
    if (isTechnicalWord(surname) || isPlaceholder(surname) || (!isFull && isKnownWord(surname))) continue;
    const end = match.index + name.length;
    const range = { start: isFull ? match.index : end - surname.length, end };
    const clause = creditClause(line.text, range);
    if (clause)
      yield {
        ...range,
        shape: { kind: 'credit', clause: inDocument(line, clause) },
        certainty: 'likely',
        reason: REASON,
      };
  }
}

export const namedConceptRule: Rule = {
  id: 'named-concept',
  category: 'concept-author',
  description: "Somebody's method, pattern or style, whether or not they are listed.",
  cues: { words: CONCEPTS, wordsNeed: ['apostrophe'], sign: /['’]s? / },
  find: namedConcepts,
};
