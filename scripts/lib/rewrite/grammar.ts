// One wording replaces a text in many sentences, and must agree with the words around it in each.
import { isEverydayWord } from '../detect/lexicon.ts';
import { CHOSEN_LINES } from '../triage/literals.ts';
import type { Draft, Site } from './edit.ts';
import { runAfter, runBefore, textAfter, textBefore } from './place.ts';
import { isGlued } from './placeholders.ts';
import { isAmongWords } from './prose.ts';
import { capitalised, opensSentence, withoutArticle } from './sentences.ts';

const MARKS = '[*_"“[]{0,4}';
/** A space, or the end of a wrapped line. */
const GAP = '(?: |[ \\t]*\\r?\\n[ \\t>]*)';
/** A flag, an extension or a variable is no word. */
const FREE = "(?<![\\w/.$%'’-])";
const ARTICLE = new RegExp(`${FREE}([Aa]n?)(${GAP}${MARKS})$`);
const DETERMINER = new RegExp(
  `${FREE}(an?|the|our|my|your|their|its|each|every|any|no|another)(?:${GAP}(?:new|old|single|direct|explicit|existing|specific|other|same))?${GAP}${MARKS}$`,
  'i',
);
const OPENS_WITH_DETERMINER = /^(?:the|an?|your|our|my)\s+(?=\p{L})/iu;
const IS_ADDRESS = /^(?:home-path|machine-path|url|tenant-url|git-remote|secret)$/;

/** The word before the finding, if it is one of these. A capital A inside a sentence is a label, as in "plan A". */
function wordBefore({ document, finding }: Site, words: RegExp): RegExpExecArray | undefined {
  const before = textBefore(document.text, finding.start, 200);
  const match = words.exec(before) ?? undefined;
  return match?.[1] === 'A' && !opensSentence(before.slice(0, match.index)) ? undefined : match;
}

/** Undefined where the spelling does not tell, as that of an abbreviation does not. */
function takesAn(word: string): boolean | undefined {
  if (word.startsWith('`<your-')) return false;
  if (/^(?:[FHLMNRSUX](?![a-z])|[^A-Za-z]|$)/.test(word)) return undefined;
  if (/^(?:hour|honest|hono|heir)/i.test(word)) return true;
  return /^[aeiou]/i.test(word) && !/^(?:uni[^mn]|u[bkrst][aeiou]|eu|one\b|once)/i.test(word);
}

/** Mends the "a" or "an" before a replaced word. */
export function withArticle(site: Site, draft: Draft): Draft {
  if (typeof draft === 'string' || draft[0]?.start !== site.finding.start || !isAmongWords(site)) return draft;
  // Outside prose, `mv a Orla` may be a command. An article has a noun after the name.
  if (site.place.kind !== 'prose' && !/^[-\w]* ["“]?[A-Za-z]/.test(textAfter(site.document.text, site.finding.end, 40)))
    return draft;
  const [, article, gap = ''] = wordBefore(site, ARTICLE) ?? [];
  const needsAn = takesAn(draft[0].text);
  if (!article || needsAn === undefined) return draft;
  const fitting = article.charAt(0) + (needsAn ? 'n' : '');
  const end = site.finding.start - gap.length;
  return fitting === article ? draft : [{ start: end - article.length, end, text: fitting }, ...draft];
}

/** Whether a name is a part of a word such as "Orla-approved", as opposed to a slug, a path or a file's name. */
function isInCompound({ document: { text }, finding, survey, text: name }: Site): boolean {
  const [head, tail] = [runBefore(text, finding.start, /[\w-]/), runAfter(text, finding.end, /[\w-]/)];
  if (!/^\p{Lu}\p{Ll}/u.test(name) || !(head || tail)) return false;
  if (!/^(?:[A-Za-z]+-)*$/.test(head) || !/^(?:-[a-z]+)*$/.test(tail)) return false;
  const [before, after] = [
    textBefore(text, finding.start - head.length, 1),
    textAfter(text, finding.end + tail.length, 2),
  ];
  return !/[/\\@#.$]/.test(before) && !/^(?:[/\\@=]|\.\w)/.test(after) && !survey.isInFileName(head + name + tail);
}

/** "A user directive" and "user-approved" have no room for the article of "the user". */
function withoutDeterminer(site: Site, wording: string): string {
  if (!OPENS_WITH_DETERMINER.test(wording) || OPENS_WITH_DETERMINER.test(site.text)) return wording;
  const bare = wording.replace(OPENS_WITH_DETERMINER, '');
  if (isInCompound(site) && /^[\p{L} -]+$/u.test(bare)) return bare.replaceAll(' ', '-');
  return !isGlued(site) && isAmongWords(site) && wordBefore(site, DETERMINER) ? bare : wording;
}

/** What fills a code span is a name, and has no article. */
function withoutArticleInSpan(site: Site, wording: string): string {
  const { finding, document, place, text } = site;
  const fillsSpan = document.text[finding.start - 1] === '`' && document.text[finding.end] === '`';
  const isName = fillsSpan && place.name.startsWith('span') && finding.shape.kind === 'name';
  return isName && !site.survey.isInFileName(text) ? withoutArticle(wording, text) : wording;
}

/** The first word takes the case of the one that it replaces, where only the sentence gave that one its case. */
function inSentenceCase(site: Site, wording: string): string {
  const { text, document, finding, place } = site;
  const [, first = '', next] = /^(\p{L}\p{Ll}*)(-\p{Ll}|[\s,'’]|$)/u.exec(wording) ?? [];
  if (place.kind !== 'prose' || !(first.length === 1 ? /a/i.test(first) : isEverydayWord(first.toLowerCase())))
    return wording;
  if (/^\p{Ll}/u.test(text)) {
    const isRecased = finding.shape.kind === 'wording' && finding.lacksCapital;
    return isRecased ? first.toLowerCase() + wording.slice(first.length) : wording;
  }
  const isCompound = isInCompound(site);
  // A slug that stands for one name is a name too, and keeps its case.
  const isSlug = next?.startsWith('-') && !isCompound && !/[\s-]\p{Ll}/u.test(text);
  if (!/^\p{Lu}/u.test(text) || isSlug || (isGlued(site) && !isCompound)) return wording;
  return opensSentence(textBefore(document.text, finding.start, 200)) ? capitalised(wording) : wording;
}

/** The same site, with the user's wording as this sentence needs it. */
export function inSentence(site: Site): Site {
  const { finding, document, place } = site;
  const { chosen, rule, shape } = finding;
  const isText = document.part === 'content' && place.kind !== 'code' && place.role !== 'key' && place.role !== 'link';
  if (!chosen || !isText || rule === CHOSEN_LINES || IS_ADDRESS.test(shape.kind)) return site;
  const fitted = inSentenceCase(site, withoutDeterminer(site, withoutArticleInSpan(site, chosen)));
  return fitted === chosen ? site : { ...site, finding: { ...finding, chosen: fitted, isAsNamed: true } };
}
