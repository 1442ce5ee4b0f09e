// "Adapted from …": a credit tells whose work the author reads, and often who they are.
import { once, type Range } from '../../base/text.ts';
import { PROPER } from '../letters.ts';
import { isEverydayWord, isGivenName, isPlaceholderName, isStandardPrefix } from '../lexicon.ts';
import type { Line, Match, Rule, Shape } from '../rule.ts';
import { acrossWrap, inDocument, itemsUnder } from '../structure.ts';
import { isProductName } from '../wordlists.ts';
import {
  coinedParts,
  groupRange,
  isCoined,
  isKnownWord,
  isPlaceholder,
  matchesOf,
  partsOf,
  textBefore,
} from '../words.ts';

/** These always credit a source. */
const CREDITING =
  'adapted from,adapted by,forked from,ported from,distilled from,borrowed from,lifted from,vendored from,stolen from,cribbed from,learned from,learnt from,originally from,originally by,originally written by,originally created by,inspired by,inspiration from,inspiration:,courtesy of,credit to,credits to,credit goes to,credit:,credits:,hat tip to,hat tip:,hat tip,h/t to,h/t,shout-out to,shoutout to,kudos to,fork of,port of,adaptation of,modified from,influenced by,original author:,original source:,upstream:'.split(
    ',',
  );
/** These also say where a value or a file comes from. */
const LOOSE =
  'based on,based upon,derived from,imported from,copied from,taken from,extracted from,modeled on,modelled on,modeled after,modelled after,source:,original:'.split(
    ',',
  );

const credit = once(() => {
  const phrases = [...CREDITING, ...LOOSE].flatMap((words) => [
    `[${words[0]?.toUpperCase()}${words[0]}]${words.slice(1)}`,
    words.toUpperCase(),
  ]);
  const interrupted = String.raw`(?:[Aa]dapted|[Ff]orked|[Pp]orted|[Dd]istilled),? [a-z ]{2,20},? from|(?:Inspiration|Credits?|Attribution)\*{0,2}(?: \([^()]{1,40}\)\*{0,2})?:`;
  // As in "the notes of NAME" and "a blog post by NAME".
  const work = '((?:["“*_][^"”*_]{2,60}["”*_] |(?:[a-z-]{2,14} ){1,4})(?:of|by|from) )';
  const sources = [
    String.raw`\[[^\]]{1,100}\]\([^)\s]{1,200}\)`,
    String.raw`<?https?://[^\s)]{1,200}`,
    String.raw`\x60?@?[\w.-]{2,40}/[\w.-]{2,60}\x60?`,
    String.raw`@[\w-]{2,30}`,
    `${PROPER}(?: ${PROPER}){0,2}(?:['’]s)?`,
    String.raw`[a-z][\w-]{2,30}(?:['’]s|\.[a-z]{2,6}\b|(?=[.,)]|$))`,
  ];
  return new RegExp(
    `(?<![A-Za-z])(${phrases.join('|')}|${interrupted})[*_:]{0,3} (?:an? )?${work}?(?:the )?[*_]{0,2}(${sources.join('|')})`,
    'g',
  );
});

const REASON = 'credits a source; drop it unless a licence requires it';
const STANDARD = /rfc|\bspec\b|specification|standard|w3\.org|ietf|wikipedia|\/docs?[./]|\/\/docs\./i;
const SOMEBODYS_PAGE = /github|gitlab|gist|blog|medium|substack|\/status\//;

function isRepository(source: string, isLoose: boolean): boolean {
  const [owner = ''] = source.split('/');
  const isFile = /\.\w{1,4}`?$|^`?\./.test(source);
  const isNamed = coinedParts(owner).length > 0 || isGivenName(owner.toLowerCase());
  return !isFile && (isNamed || (!isLoose && !partsOf(source).every(isEverydayWord)));
}

/** Whether the credited thing is somebody's, not a standard, a file or an ordinary noun. */
function isAttributable(source: string, isLoose: boolean): boolean {
  if (STANDARD.test(source) || isPlaceholder(source.replace(/[[\]<>%]/g, ' '))) return false;
  if (/^\[|^<?http/.test(source)) return /https?:/.test(source) && (!isLoose || SOMEBODYS_PAGE.test(source));
  if (source.includes('/')) return isRepository(source, isLoose);
  const [first = '', second] = partsOf(source);
  if (second !== undefined && isPlaceholderName(first) && isPlaceholderName(second)) return false;
  if (source.startsWith('@')) return !isKnownWord(first) || isGivenName(first);
  if (isStandardPrefix(first) || /^[A-Z\d-]+$/.test(source)) return false;
  if (/['’]s$/.test(source)) return isGivenName(first) || !isEverydayWord(first);
  if (/^[a-z]/.test(source))
    return !isLoose && isCoined(first) && !/\.(?:md|[jt]s|py|sh|go|rs|c|h|txt|json)$/.test(source);
  const isFullName =
    second !== undefined &&
    source.includes(' ') &&
    (isGivenName(first) || (isCoined(first) && !isEverydayWord(second)));
  return isFullName || (!isLoose && coinedParts(source).length > 0);
}

/** The whole sentence if the credit opens it; else the brackets around it, or the credit to its clause's end. */
function clauseOf(text: string, start: number, end: number): Range {
  const before = textBefore(text, start, 8);
  const rest = /^(?:[^.;()\n]|\.\S|\([^()]{0,200}\)){0,200}/.exec(text.slice(end, end + 420))?.[0] ?? '';
  const stop = end + rest.trimEnd().length;
  const bracket = / ?\($/.exec(before);
  if (bracket && text[stop] === ')') return { start: start - bracket[0].length, end: stop + 1 };
  if (/^[A-Z]/.test(text[start] ?? '')) return { start, end: text[stop] === '.' ? stop + 1 : stop };
  const comma = rest.search(/, /);
  const lead = /(?:,| [—–-])? $/.exec(before)?.[0] ?? '';
  return { start: start - lead.length, end: comma < 0 ? stop : end + comma + (lead.startsWith(',') ? 1 : 0) };
}

function sentenceStart(text: string, at: number): number {
  const before = textBefore(text, at, 120);
  return at - (/(?:^[\s>*_#/-]*|[.!?] )([^.!?]*)$/.exec(before)?.[1]?.length ?? 0);
}

const PREDICATE = /\b(?:is|are|was|were|been|be|and|partly|largely|loosely|heavily|originally) $/i;
const BARE_SUBJECT = /^(?:This|These|It|The \w+)\b[\w ]{0,24} (?:is|are|was|were) (?:\w+ly )?$/;

/** Dropping a sentence's predicate would leave half of it behind, so unless that half says nothing, a reader rewords it. */
function shapeOf(line: Line, start: number, end: number): Shape {
  const isPredicate = PREDICATE.test(textBefore(line.text, start, 14));
  const opening = isPredicate ? sentenceStart(line.text, start) : start;
  if (isPredicate && !BARE_SUBJECT.test(line.text.slice(opening, start))) return { kind: 'wording' };
  return { kind: 'credit', clause: inDocument(line, clauseOf(line.text, opening, end)) };
}

/** "Based on Mira's request" says how to act, not where the work came from. */
const WISH =
  /^['’]s (?:(?:own|real|actual|past|current|stated) )?(?:request|answer|repl|response|input|instruction|choice|preference|question|message|schedule|need|experience|background|profile|calendar|availability|goal|priorit)/;

function credits(line: Line): Match[] {
  const matches: Match[] = [];
  for (const match of matchesOf(credit(), line.text)) {
    const [, phrase = '', work = '', written = ''] = match;
    const source = written.replace(/[.,;:_]+$/, '');
    // Inside a sentence, "based on" a vendor's product says what something is built with.
    if (phrase === 'based on' && isProductName(source.replace(/['’]s$/, '').toLowerCase())) continue;
    const isAuthored = /\b(?:by|work of|ideas? of) $/.test(work);
    if (!isAttributable(source, LOOSE.includes(phrase.toLowerCase()) && !isAuthored)) continue;
    const { start } = groupRange(match, 3);
    const end = start + source.length;
    if (phrase.toLowerCase().startsWith('based') && WISH.test(line.text.slice(end - 2, end + 32))) continue;
    matches.push({ start, end, shape: shapeOf(line, match.index, end), certainty: 'likely', reason: REASON });
  }
  return matches;
}

const CREDITS_HEADING = /^#{1,6} (?:credits|acknowledge?ments|attributions?|inspirations?|thanks)\W{0,4}$/i;
const CREDITED =
  /^[*_]{0,2}(\[[^\]]{1,100}\]\([^)\s]{1,200}\)|[\w.-]{2,40}\/[\w.-]{2,60}|[A-Z][\w-]{1,24} [A-Z][\w-]{1,24})/;

function listedCredits(line: Line): Match[] {
  const matches: Match[] = [];
  for (const { text, start } of line.text.length < 40 && CREDITS_HEADING.test(line.text) ? itemsUnder(line) : []) {
    const [whole = '', source = ''] = CREDITED.exec(text) ?? [];
    const end = start + whole.length;
    if (source && isAttributable(source, false))
      matches.push({
        start: end - source.length,
        end,
        shape: { kind: 'wording' },
        certainty: 'likely',
        reason: REASON,
      });
  }
  return matches;
}

const wrappedCredits = acrossWrap(credits, /^(?![A-Z][\w ]{1,20}:)/);

/** The first two words, or the first alone where it is rare enough, so that a wrap after it does no harm. */
function cueOf(phrase: string): string {
  const words = partsOf(phrase);
  return words.slice(0, /^(?:adapted|forked|ported|distilled|inspired)/.test(phrase) ? 1 : 2).join(' ');
}

export const creditRule = (): Rule => ({
  id: 'source-credit',
  category: 'source-author',
  description: 'A credit that names the person or repository that the work came from.',
  cues: {
    words: [...CREDITING, ...LOOSE].map(cueOf).map((cue) => (cue === 'source' ? 'source https' : cue)),
    capitalised: 'source acknowledgements acknowledgments attribution attributions inspirations thanks'.split(' '),
  },
  find: (line) => [...wrappedCredits(line), ...listedCredits(line)],
});
