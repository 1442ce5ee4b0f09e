// What a sentence, its lead-in and its heading say of anything in them: whose it is, and whether it is one of several.
import { holdsAtEnd } from '../../detect/sticky.ts';
import type { Peers } from '../peers.ts';
import type { Setting } from '../settings.ts';

export const FIRST_PERSON =
  /\b(?:[Ww]e|WE|[Oo]urs?|OUR|[Mm]y)\b(?![-_./])|\bI(?:['’](?:m|ve))? (?:\w+ly )?(?:us(?:e|ing)|run|host|keep|have|am|work|deploy|track|store|manage|pay|rely|switched|moved|migrated)\b|\b(?:[Ww]ir|[Uu]nser\w{0,2}|[Nn]ous|[Nn]otre|[Uu]samos|[Uu]tilizamos|[Nn]uestr[oa]s?|[Nn]oss[oa]s?|[Uu]siamo|[Uu]tilizziamo|[Ww]ij|[Oo]nze|[Uu]żywamy)\b|我们|我們|我司|公司|弊社|当社|社内|私たち|우리|저희|사내|[Мм]ы |[Нн]аш/;
export const NOT_A_CLAIM =
  /\b(?:if|whether|unless|suppose|imagine|say|assum\w+|should|could|might|would|can|may|recommend\w*|suggest\w*|support\w*|accept|let['’]s|we['’]ll|don['’]t|do not|never|in this (?:guide|example|tutorial|section|demo))\b/i;
/** "Stack: A, B", as a line of its own. */
const STACK_LABEL = /^\W{0,4}(?:(?:tech|current|production) )?stack[*_]{0,2}:/i;
/** "X is our CDN", and the languages that put the verb last. */
const OURS_AFTER =
  /^[^.;]{0,40}\b(?:is|are|hosts?|runs?|handles?|powers?|for|on|in|across) (?:\w+ )?(?:our|my|what we)\b|^.{0,12}(?:を使って|を利用して|사용 중)/;
const OPEN_QUOTE = /(?:^|[\s:(])["“][^"”]+$/;
/** These make a whole sentence a supposition. The other hedges reach no further than their clause. */
const SUPPOSITION = /\b(?:suppose|imagine|assum\w+|let['’]s|in this (?:guide|example|tutorial|section|demo))\b/i;
const CLAUSE_BREAK = /[,;] (?=(?:[a-z]+ ){0,4}(?:we|our|my|I)\b)| (?:because|but|since) /;
const POSSESSIVE = /\b(?:in|on|to|from|via|through|check|open|see) (?:our|my) (?:\w+ )?[*_`[]{0,3}$/;

/** The verbs have a lookbehind of their own, which halves the time that the pattern takes to compile. */
export const STATED =
  /(?<=(?<=\b(?:(?:hosted|deployed|stored|tracked|managed|handled|provided|powered|served|fronted|monitored|backed|kept|sent|routed|running|built|logged|configured|protected|filed) (?:on|in|at|by|to|via|with|through)|(?:runs?|lives?|lands?|sits?|go|goes|ships?|flows?|reports?|deploys) (?:on|in|to|into|through|via|behind)|(?:is|are) (?:in|on|behind)|uses|relies on|standardi[sz]ed on|(?:always|only) deploy (?:to|in)|(?:migrated|moved|switched) (?:from|to)|chose) )(?:an? |the |hosted )?[*_`[]{0,3})/iy;

export const EXAMPLE =
  /(?:\be\.?g\b\.?|\bfor (?:example|instance)|\bsuch as|\blike|\bexamples?\b|\bsample|\bex[.:]|\bsay\b|\bz\. ?B\.|\bpar exemple|\bpor ejemplo|例如|比如|例えば|例[:：]|예[:：)])[^;)]{0,90}$/i;
/** The form that a replacement takes: a role, with its options in brackets. */
export const BRACKETED_EXAMPLE = /\((?:e\.g\.|for example|such as)[^)]*$/i;
export const OPTIONS =
  /\b(?:works? with|supports?|supported|compatible|integrat\w+|options?|alternatives?|choose|choices?|pick|either|any of|one of|providers|vendors|platforms|popular|common|available|including|includes?|compar\w+|vs\.?|versus|between|across|recommended)\b/i;
const ALTERNATIVE_BEFORE = /(?<=(?:\bor|或|や|또는) ?[*_`[]{0,3})/y;
const ALTERNATIVE_AFTER = /^[*_`]{0,2}(?:, [\w. *`-]{2,24}){0,8}(?:,? or |, etc|, \.\.\.|或|等|など)/;

/** Whether words in the first person state a fact: "if it fails, check our …" does, and "if we use …" does not. */
function isClaim(before: string): boolean {
  if (!NOT_A_CLAIM.test(before)) return true;
  if (SUPPOSITION.test(before)) return false;
  const clause = before.split(CLAUSE_BREAK).at(-1) ?? '';
  return POSSESSIVE.test(clause) || (FIRST_PERSON.test(clause) && !NOT_A_CLAIM.test(clause));
}

function soundsOurs({ before, after, leadIn, heading, place }: Setting, isAboutProduct: boolean): boolean {
  if (FIRST_PERSON.test(before) && !after.includes('?') && isClaim(before)) return true;
  if (OURS_AFTER.test(after) && !NOT_A_CLAIM.test(before)) return true;
  if (place === 'heading') return false;
  const isLabelled = isAboutProduct && place !== 'code' && STACK_LABEL.test(before);
  const standsUnderOurs = leadIn.isOurs || ((place !== 'code' || !isAboutProduct) && heading.isOurs);
  return (isLabelled || standsUnderOurs) && !heading.hasExamples;
}

export function isOurs(setting: Setting, isAboutProduct: boolean): boolean {
  if (!soundsOurs(setting, isAboutProduct)) return false;
  // Quoted words are somebody else's: a user's request in a sample.
  return setting.place === 'code' || setting.place === 'frontmatter' || !OPEN_QUOTE.test(setting.before);
}

const isOffered = ({ before, leadIn, heading, place }: Setting): boolean =>
  leadIn.hasOptions || (place !== 'prose' && heading.hasOptions) || OPTIONS.test(before);

const OPENS_ENTRY = /(?:^|[|:(—–])\W{0,8}(?:\w+ ){0,2}\W{0,3}$/;
const ASIDE = / ?\([^)]{0,80}\)/;
/** An option is followed by a break, or by what it is good for. Four more words in a row make a statement about it. */
const OPENS_CLAUSE = /^(?!(?: \w{1,24})? (?:for|via|with|as|if|when|to|or|and) )(?: [A-Za-z][\w'’-]{0,24}){4}/;
const SERIES_BEFORE = /(?<=(?:^|[,/|(:+&、，]|\b(?:and|or|vs\.?)) ?[*_`["']{0,3}(?:[A-Z]\w{1,12} )?)/y;
const SERIES_AFTER =
  /^(?: (?:[A-Z][a-z]|\d)\w{0,12}){0,2}[*_`\]"']{0,3}(?: ?\([^)]{0,60}\))?(?: ?[,/|)+&、，]|\.?\s*$| (?:and|or|vs)\b)/;
const NAME_FOLLOWS = /^[*_`\]"']{0,3}(?:, | ?\/ ?| (?:and|or|vs\.?) )[*_`["']{0,3}[A-Z]/;
const NAME_PRECEDES = /(?<=[A-Z]\w{1,20}[*_`]{0,2}(?:,|,? and|,? or) [*_`]{0,2})/y;

/** Whether the name is a whole member of a series, and no word of a longer clause. */
const standsInSeries = ({ before, after }: Setting): boolean =>
  (holdsAtEnd(SERIES_BEFORE, before) && SERIES_AFTER.test(after)) ||
  NAME_FOLLOWS.test(after) ||
  holdsAtEnd(NAME_PRECEDES, before);

/** Whether it and the others of its sentence are offered as a choice. */
function isOneOfSeries(setting: Setting, { inSentence, alikeInSentence }: Peers): boolean {
  const { before, after } = setting;
  if (alikeInSentence.size > 2) return true;
  const isEnumerated = standsInSeries(setting);
  if (inSentence.size > 3 && isEnumerated) return true;
  if ((isEnumerated || OPTIONS.test(before.slice(-28))) && isOffered(setting)) return true;
  if (holdsAtEnd(ALTERNATIVE_BEFORE, before) || ALTERNATIVE_AFTER.test(after)) return true;
  // Two of a kind are a choice, unless one took over from the other.
  return alikeInSentence.size > 1 && isEnumerated && !/\bfrom\b|\bto [*_`]*$/.test(before);
}

export function isListed(setting: Setting, peers: Peers): boolean {
  const { before, after, place } = setting;
  if (peers.inSentence.size > 1 && isOneOfSeries(setting, peers)) return true;
  if (place === 'prose' || place === 'code') return false;
  const alike = peers.alikeInBlock.size;
  if (alike > 2) return true;
  if ((place !== 'item' && place !== 'row') || !isOffered(setting)) return false;
  // An option opens its item or cell. Further on, a name is part of what is said about the option.
  if (alike > 1 || standsInSeries(setting) || OPTIONS.test(before)) return true;
  return OPENS_ENTRY.test(before) && !OPENS_CLAUSE.test(after.replace(ASIDE, ''));
}
