// Rewrites inside sentences, which must still read as sentences afterwards.
import { listOf, type Range } from '../base/text.ts';
import { loadRoles } from '../detect/wordlists.ts';
import type { Finding } from '../triage/finding.ts';
import { type Draft, type Edit, escaped, type Site } from './edit.ts';
import { lineAfter, lineBefore, textAfter, textBefore } from './place.ts';
import { fillBlank, isGlued } from './placeholders.ts';
import { removal } from './removal.ts';
import { capitalised, opensSentence } from './sentences.ts';

const UNKNOWN_ROLE = { phrase: 'a third-party service', options: [] };
/** How far back a mention of the same role still makes the options a repetition. */
const NEARBY = 1500;
const MARKS = '[*_`"“[]{0,4}';
const DETERMINER = new RegExp(
  `\\b(an?|the|our|my|your|their|its|this|each|every|any|no)(\\s+(?:(?:own|new|old|main|existing|current|shared|internal|managed|self-hosted|production|prod|staging)\\s+)?${MARKS})$`,
  'i',
);
const WE_USE = new RegExp(
  `\\b(?:We|I)(?:\\s+(?:are|am)|['’](?:re|m))?\\s+(also\\s+|always\\s+|only\\s+)?(?:(?:currently|mostly|mainly|already|now)\\s+)?us(?:e|ing)(?=\\s+${MARKS}$)`,
);
/** Nouns that a vendor's name describes, as in "the PayLink dashboard". */
const DESCRIBED_NOUN =
  /^(?:account|agent|alert|api|app|board|bot|bucket|channel|cli|client|cluster|config|configuration|connection|console|credential|dashboard|database|deployment|doc|documentation|endpoint|environment|error|event|function|image|incident|instance|integration|issue|job|key|link|log|mcp|message|metric|monitor|node|notification|page|pipeline|plugin|pod|project|querie|query|queue|registry|repo|repositorie|repository|role|schedule|sdk|secret|server|service|setting|setup|table|tag|task|team|thread|ticket|token|topic|trace|ui|url|user|webhook|worker|workflow|workspace)s?$/i;

const NOT_A_NOUN =
  /^(?:a[nst]?|across|after|and|are|because|before|behind|but|by|can|did|during|first|for|from|here|if|in|instead|into|now|of|on|or|over|should|since|so|than|that|the|then|through|to|today|too|under|until|via|when|where|which|while|will|with|without|would|\w+(?:s|ed|ly))$/;

/** Whether the finding stands among words, as opposed to being a value or part of a program. */
export function isAmongWords({ place, document: { text }, finding }: Site): boolean {
  if (place.kind === 'prose') return true;
  if (place.kind === 'code' || place.name.endsWith('word') || place.name.startsWith('span')) return false;
  return /[A-Za-z,] $/.test(textBefore(text, finding.start, 2)) || /^ [a-z]{2}/.test(textAfter(text, finding.end, 3));
}

export const IN_USE =
  'a program may depend on this name: choose a name that works with triage --mask ID --with TEXT, or keep it';

/** Whether a vendor's or a cloud's name is one that a program reads, such as a command, key or module. */
export function isFunctional(site: Site): boolean {
  const { place, document, finding, text } = site;
  if (place.kind === 'code' || place.role === 'link' || document.part !== 'content') return true;
  const isHyphenated = /^-[a-z]/.test(textAfter(document.text, finding.end, 2)) && /^\p{Lu}/u.test(text);
  const isAlternative =
    /^\p{Lu}/u.test(text) && !/[\w.]/.test(document.text.charAt(finding.end) + document.text.charAt(finding.start - 1));
  if (place.kind === 'prose') return isGlued(site) && !isHyphenated && !isAlternative;
  if (isGlued(site) || place.role === 'key') return true;
  const isWholeSpan = document.text[finding.start - 1] === '`' && document.text[finding.end] === '`';
  return text === text.toLowerCase() && !isWholeSpan && !finding.decided;
}

/** A vendor becomes its role and, at its first mention in a sentence, that role's fixed list of options. */
export function draftVendor(site: Site, roleName: string | undefined): Draft {
  const { document, finding, place } = site;
  if (isFunctional(site)) return IN_USE;
  const role = loadRoles().get(roleName ?? '') ?? UNKNOWN_ROLE;
  const noun = role.phrase.replace(/^an? /, '');
  if (!isAmongWords(site)) {
    const name = `your-${noun.toLowerCase().replaceAll(' ', '-')}`;
    return fillBlank(site, { tagged: name, bare: name }, finding.value.toLowerCase());
  }

  const previous = site.earlier.at(-1);
  const namesCloud = previous?.shape.kind === 'cloud' && document.text.slice(previous.end, finding.start) === ' ';
  const start = namesCloud ? previous.start : finding.start;
  const version = /^ v?\d+(?:\.[\dx]+)*(?=[,.;)]?(?:\s*$|\s+(?:for|and|with|on|as|in|to)\b))/.exec(
    lineAfter(document.text, finding.end),
  );
  const range = { start, end: finding.end + (version?.[0].length ?? 0) };
  const before = textBefore(document.text, start, 200);
  const after = textAfter(document.text, range.end, 80).replace(/^[*_`"”]+|^\]\([^)]*\)/, '');

  const determiner = DETERMINER.exec(before.slice(-60));
  const words = withoutEcho(determiner ? noun : phraseFor(site, role, roleName, before, after), before, after);
  const isTitle =
    place.role === 'heading' &&
    /\p{Lu}\w+ \p{Lu}\w+ \p{Lu}/u.test(lineBefore(document.text, start) + lineAfter(document.text, start));
  const cased = isTitle ? words.replace(/\b(?!an?\b|the\b)[a-z]/g, capitalised) : words;
  const draft = escaped(site, opensSentence(before) ? capitalised(cased) : cased, range);
  if (typeof draft === 'string') return draft;
  return [...(determiner ? fitDeterminer(determiner, start, role.phrase) : imperative(before, start)), ...draft];
}

/** Drops what the words on either side already say: "our CDN is a CDN", "serverless function service functions". */
function withoutEcho(phrase: string, before: string, after: string): string {
  const [, noun = '', options] = /^an? (.+) \(e\.g\., (.+)\)$/.exec(phrase) ?? [];
  const [, subject = '', link] = /^(.*?)( is|:) $/s.exec(before.slice(-60).replace(/[*_]/g, '').toLowerCase()) ?? [];
  if (options && link && subject.endsWith(noun.toLowerCase())) return `your choice (e.g., ${options})`;
  const next = /^ ([a-z]+?)s?\b/.exec(after)?.[1];
  const words = phrase.split(' ');
  const echo = next && !/^(?:an?|the|another) /.test(phrase) ? words.indexOf(next) : -1;
  return echo > 0 ? words.slice(0, echo).join(' ') : phrase;
}

function phraseFor(
  site: Site,
  role: { phrase: string; options: string[] },
  roleName: string | undefined,
  before: string,
  after: string,
): string {
  const { finding, place } = site;
  const noun = role.phrase.replace(/^an? /, '');
  const [, next = '', then = ''] = /^ +([A-Za-z]+)(?: +([a-z]+))?/.exec(after) ?? [];
  const describes = DESCRIBED_NOUN.test(next) && !/^(?:us|me|the|an?|our|all|every|it|them)$/.test(then);
  const standsAlone = /(?:^|\n|[|#[])[ *_]*$/.test(before.slice(-8)) && /^ *(?:$|[|\]\r\n:])/.test(after);
  if (describes || /^-[a-z]/.test(after) || (standsAlone && (place.role !== undefined || after.startsWith(':'))))
    return noun;

  const sameRole = (other: Finding): boolean =>
    other.verdict === 'mask' &&
    other.shape.kind === 'vendor' &&
    other.shape.role === roleName &&
    finding.start - other.end < NEARBY;
  const mentions = place.role === 'heading' ? [] : site.earlier.filter(sameRole);
  if (/^['’]s\b/.test(after) || mentions.some((other) => other.id === finding.id)) return `the ${noun}`;
  if (mentions.length > 0) return `another ${noun}`;
  // Options in brackets would part the role from a noun that it describes.
  const mayDescribe = /^[a-z]+$/.test(next) && !NOT_A_NOUN.test(next);
  const isCramped =
    mayDescribe ||
    place.role !== undefined ||
    place.kind !== 'prose' ||
    /^ ?\(|^\//.test(after) ||
    /\([^)]*$|\/$/.test(lineBefore(before, before.length));
  // Someone who named this vendor for masking would not expect to find it among the options.
  const spellings = [site.text, finding.value].map((name) => name.toLowerCase());
  const isNamed =
    finding.decided &&
    role.options.some((option) =>
      spellings.some((name) => option.toLowerCase().includes(name) || name.includes(option.toLowerCase())),
    );
  return isCramped || isNamed || role.options.some(site.survey.isMaskedVendor) || role.options.length === 0
    ? role.phrase
    : `${role.phrase} (e.g., ${listOf(role.options, 'or')})`;
}

function fitDeterminer([whole, word = '', gap = '']: RegExpExecArray, start: number, phrase: string): Edit[] {
  const lower = word.toLowerCase();
  const isArticle = (lower === 'a' || lower === 'an') && !/[a-z]/.test(gap);
  const fitting = isArticle
    ? phrase.startsWith('an ')
      ? 'an'
      : 'a'
    : lower === 'our' || lower === 'my'
      ? 'your'
      : lower;
  if (fitting === lower) return [];
  return [
    { start: start - whole.length, end: start - gap.length, text: word === lower ? fitting : capitalised(fitting) },
  ];
}

/** "We use X" at the start of a sentence becomes "Use X". */
function imperative(before: string, start: number): Edit[] {
  const match = WE_USE.exec(before);
  if (!match || !opensSentence(before.slice(0, match.index))) return [];
  const from = start - before.length + match.index;
  return [{ start: from, end: from + match[0].length, text: capitalised(`${match[1] ?? ''}use`) }];
}

const NAMES_CONCEPT =
  /^(?:[*_"“]*[\w-]+[*_"”]* ){0,4}(?:pattern|principle|rule|law|method|methodology|model|framework|technique|approach|system|matrix|test|effect|theory|process|loop|pyramid)s?\b/i;

/** Drops a credit. Where a concept loses its author, an article takes the possessive's place. */
export function draftCredit(site: Site, clause: Range): Draft {
  const { text } = site.document;
  const dropped = text.slice(clause.start, clause.end);
  if (!/['’]s?[*_]*\s*$/.test(dropped.slice(-8))) return [removal(text, clause, site.place.kind === 'prose')];
  const end = clause.end + (/^\s*/.exec(textAfter(text, clause.end, 40))?.[0].length ?? 0);
  const before = textBefore(text, clause.start, 200);
  const after = textAfter(text, end, 80);
  const isTitle = /^[*_"“[`]*\p{Lu}/u.test(after) && !NAMES_CONCEPT.test(after);
  if (isTitle || DETERMINER.test(before.slice(-60))) return [{ start: clause.start, end, text: '' }];
  const gap = /\s*$/.exec(text.slice(Math.max(clause.start, end - 40), end))?.[0] || ' ';
  return [{ start: clause.start, end, text: (opensSentence(before) ? 'The' : 'the') + gap }];
}
