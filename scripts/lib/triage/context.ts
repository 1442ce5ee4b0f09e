// Reads what the words and structure around a match say about it.
import { groupBy } from '../base/text.ts';
import type { Candidate } from '../detect/rule.ts';
import type { Document } from '../source/document.ts';
import { Outline, type Place, type Setting } from './outline.ts';

export type Context =
  /** "We use X", said outright. */
  | 'asserted'
  /** Spoken of as the author's: "our", "in production", under "Tech stack". */
  | 'ours'
  /** Stated as a fact about some system, with no "we": "Payments: X", "hosted on X". */
  | 'stated'
  /** One of several options. */
  | 'listed'
  | 'example'
  /** "Never hardcode X". */
  | 'lesson'
  | 'trigger'
  /** Imported, called or configured by code. */
  | 'called'
  | 'reference'
  | 'licence'
  /** A commit's trailer, or a merge subject that git wrote. */
  | 'git-written'
  | 'plain';

export interface Situated extends Candidate {
  context: Context;
  place: Place;
  /** Whether its capital tells nothing, as at a sentence's start. */
  opensSentence: boolean;
  /** How many distinct values of its role stand in its list, table or paragraph. */
  alike: number;
}

const ADVERB = String.raw`(?:(?:\w+ly|also|still|now|only|all|just|already|always|have|are|am|do) ){0,2}`;
const WE = String.raw`\b(?:we|i|our (?:team|company|org|organi[sz]ation|group|shop))(?:['’](?:ve|re|m))? ${ADVERB}`;
const USE = String.raw`(?:us(?:e|es|ing|ed)|run(?:s|ning)?(?: \w+){0,2}? (?:on|in)|runs?|rel(?:y|ies) on|depend on|pay for|chose|picked|adopted|host(?:ed)?(?: \w+){0,2}? (?:on|in|with|at)|deploy(?:ed)?(?: \w+){0,2}? (?:to|on|with|via)|(?:switched|migrated|moved)(?: \w+){0,3}? to|standardi[sz]ed? on|on|(?:store|keep|track|manage|monitor|send|ship|log)(?: \w+){0,3}? (?:in|with|to|through|via))`;
const OPENING_MARKS = String.raw`[*_\x60[]{0,3}`;
/** Further products may follow the first: "we use A for alerts and B". */
const EARLIER_PRODUCTS = String.raw`(?:[\w.*\x60 -]{2,40}(?:,|,? and| \+| plus) ){0,4}`;
const ASSERTION = new RegExp(
  String.raw`(?:${WE}${USE} ${EARLIER_PRODUCTS}|\bour (?:own )?|\bour [\w -]{2,30} (?:is|are|uses?|runs? on|(?:is|are) (?:hosted )?(?:on|in)) )${OPENING_MARKS}$`,
  'i',
);
const FIRST_PERSON =
  /\b(?:[Ww]e|[Oo]urs?|[Mm]y)\b(?![-_./])|\bI(?:['’](?:m|ve))? (?:use|run|host|keep|have|am|work)\b|\b(?:[Ww]ir|[Uu]nser\w{0,2}|[Nn]ous|[Nn]otre|[Uu]samos|[Uu]tilizamos|[Nn]uestr[oa]s?|[Nn]oss[oa]s?|[Uu]siamo|[Мм]ы)\b|我们|我們|我司|公司|弊社|当社|社内|私たち|우리|저희|사내|[Мм]ы |[Нн]аш/;
const NOT_A_CLAIM =
  /\b(?:if|whether|unless|suppose|imagine|say|assum\w+|should|could|might|would|can|may|recommend\w*|suggest\w*|supports?|accept|let['’]s|we['’]ll|don['’]t|do not|never|in this (?:guide|example|tutorial|section|demo))\b/i;
const IN_SERVICE =
  /\b(?:in|on) (?:prod|production|staging)\b|\b(?:currently|today|right now|as of|at peak|company|org)\b|^(?:prod|production|staging)\b/i;
const OUR_HEADING =
  /\b(?:our|my|we)\b(?!.*\?)|^[\W\d]*(?:the |current |project |production |core )?(?:tech(?:nology|nical)? ?)?stack\b|current (?:setup|state|infra)|技术栈|技術スタック|기술 스택/i;
const STATED =
  /\b(?:(?:hosted|deployed|stored|tracked|managed|handled|provided|powered|served|fronted|monitored|backed|kept|sent|routed|running|built|logged|configured|protected|filed) (?:on|in|at|by|to|via|with|through)|(?:runs?|lives?|sits?|go|goes|ships?|flows?|reports?|deploys) (?:on|in|to|into|through|via|behind)|(?:is|are) (?:in|on|behind)|uses|(?:migrated|moved|switched) (?:from|to)|chose) (?:an? |the |hosted )?[*_`[]{0,3}$/i;
/** "Payments: X", with little after it. A longer line describes a topic, not a choice. */
const LABEL_END = /^[*_`\]]{0,2}(?: [A-Z]\w+)?\s*(?:$|[|(+.]|[—–-] |(?:for|with|via|on|in) )/;
const ROLE_LABEL =
  /^[|\s*_]{0,6}[\p{L}][\p{L}/& -]{1,20}[*_]{0,2} ?(?:[:|=→：]| [—–-] )[\s*_`[]{0,6}(?:[\w. ]{2,24}[,+/] ?){0,3}$/u;

const EXAMPLE =
  /(?:\be\.?g\b\.?|\bfor (?:example|instance)|\bsuch as|\blike|\bexamples?\b|\bsample|\bex[.:]|\bsay\b|\bz\. ?B\.|\bpar exemple|\bpor ejemplo|例如|比如|例えば|例[:：]|예[:：)])[^;)]{0,90}$/i;
/** The form that a replacement takes: a role, with its options in brackets. */
const BRACKETED_EXAMPLE = /\((?:e\.g\.|for example|such as)[^)]*$/i;
const EXAMPLE_HEADING = /\b(?:examples?|samples?|templates?|tutorial|usage|demo)\b|示例|例/i;
const OPTIONS =
  /\b(?:works? with|supports?|supported|compatible|integrat\w+|options?|alternatives?|choose|choices?|pick|either|any of|one of|providers|vendors|platforms|popular|common|available|including|includes?|compar\w+|vs\.?|versus|between|across|recommended)\b/i;
const PUBLISHED_RANGES = /allow|whitelist|\branges?\b|webhook|published|outbound|egress/i;
const LESSON =
  /\b(?:never|don['’]t|do not|avoid|instead of|rather than|stop|no|not|bad|wrong)\b.{0,60}\b(?:hard-?cod|assum|pin)|\bhard-?cod\w+|\bdefaults? (?:to|is|region)\b|❌/i;
const REFERENCE_HEADING =
  /\breferences?|bibliography|further reading|reading|sources|resources|see also|links|literature|citations?|books|articles|papers|implementations/i;
const CALL = /\b(?:import|require|from|use|using|install|add|pip|npm|npx|brew|uses:)\b[ ({'"@\w,*}/-]{0,40}$/;

const LICENCE_FILE =
  /(?:^|\/)(?:(?:UN)?LICEN[CS]E|COPYING|NOTICE|COPYRIGHT|THIRD[-_]PARTY[-_]?(?:NOTICES|LICEN[CS]ES)?|OFL|[\w-]+-OFL)(?:[-.](?![jt]sx?$|py$|go$|rs$|sh$)[\w.-]+)?$|(?:^|\/)LICENSES\//i;
const COPYRIGHT = /(?:\bcopyright\b:? ?(?:\(c\)|©|\d{4}|by\b|[A-Z])|©|\(c\) ?\d{4}|SPDX-FileCopyrightText|@copyright)/i;
const GIT_WRITTEN =
  /^(?:(?:Signed-off|Co-authored)-by: |Merge (?:branch|branches|pull request|remote-tracking branch|tag|commit) |This reverts commit )/i;

const isProduct = ({ shape }: Candidate): boolean => shape.kind === 'vendor' || shape.kind === 'cloud';
const roleOf = ({ shape, category }: Candidate): string =>
  shape.kind === 'vendor' ? (shape.role ?? '') : shape.kind === 'cloud' ? 'cloud' : category;

interface Peers {
  /** Distinct values of its family in the sentence, and of its very role in the sentence and in the block. */
  inSentence: number;
  alikeInSentence: number;
  alikeInBlock: number;
}

function isOurs({ before, after, leadIn, heading, place }: Setting, isAboutProduct: boolean): boolean {
  const isClaim = (text: string): boolean => FIRST_PERSON.test(text) && !NOT_A_CLAIM.test(text) && !after.includes('?');
  // Quoted words are somebody else's: a user's request in a sample.
  if (/(?:^|[\s:(])["“][^"”]*$/.test(before) && place !== 'code' && place !== 'frontmatter') return false;
  if (
    isClaim(before) ||
    (/^[^.;]{0,40}\b(?:is|are|hosts?|runs?|handles?|powers?|for) (?:\w+ )?(?:our|my|what we)\b|^.{0,12}(?:を使って|を利用して|사용 중)/.test(
      after,
    ) &&
      !NOT_A_CLAIM.test(before))
  )
    return true;
  if (place === 'heading' || EXAMPLE_HEADING.test(heading)) return false;
  const introduction = leadIn.split('\n')[0] ?? '';
  if (
    introduction.endsWith(':') || introduction.endsWith('**')
      ? isClaim(introduction) || (OUR_HEADING.test(introduction) && !NOT_A_CLAIM.test(introduction))
      : false
  )
    return true;
  return (
    (place !== 'code' || !isAboutProduct) &&
    OUR_HEADING.test(heading.split('\n')[0] ?? '') &&
    !/recommend|support|choos|option|your/i.test(heading)
  );
}

function isListed(setting: Setting, peers: Peers): boolean {
  const { before, after, leadIn, heading, place } = setting;
  const isOffered =
    OPTIONS.test(before) || OPTIONS.test(leadIn) || (place !== 'prose' && OPTIONS.test(heading.split('\n')[0] ?? ''));
  const isAlternative =
    /(?:\bor|或|や|또는) ?[*_`[]{0,3}$/.test(before) ||
    /^[*_`]{0,2}(?:, [\w. *`-]{2,24}){0,8}(?:,? or |, etc|, \.\.\.|或|等|など)/.test(after);
  if (peers.inSentence > 1 && (isOffered || isAlternative || (peers.alikeInSentence > 1 && /\/ ?$/.test(before))))
    return true;
  if (
    peers.inSentence > 3 ||
    peers.alikeInSentence > 2 ||
    (peers.alikeInSentence > 1 && !/\bfrom\b|\bto [*_`]*$/.test(before))
  )
    return true;
  return (
    place !== 'prose' &&
    place !== 'code' &&
    (peers.alikeInBlock > 2 || (isOffered && (place === 'item' || place === 'row')))
  );
}

function productContext(candidate: Candidate, setting: Setting, peers: Peers, text: string): Context {
  const { before, after, place, heading } = setting;
  const isInName =
    (/[\w@/.]$|\w-$/.test(before) && !/[A-Za-z\d]\/$/.test(before)) || /^(?:_|\.[a-z]|\(|-[a-z]+-)/.test(after);
  const isInCodeSpan = before.split('`').length % 2 === 0 && !/^`/.test(after);
  if (isInName || isInCodeSpan || place === 'name') return place === 'code' || isInCodeSpan ? 'called' : 'plain';
  if (place === 'frontmatter' && /["“'][^"”']*$/.test(before.replace(/^\w+: ["']/, ''))) return 'trigger';
  if (BRACKETED_EXAMPLE.test(before)) return 'example';
  const isLowerCase = text.charAt(candidate.start) !== candidate.value.charAt(0);
  if (place === 'code' && (CALL.test(before) || !FIRST_PERSON.test(before)))
    return isLowerCase || CALL.test(before) || /^\.|^\w/.test(after) ? 'called' : 'plain';
  if (isOurs(setting, true)) {
    const isOutright = ASSERTION.test(before) && !EXAMPLE.test(before) && !/^,? or /.test(after) && place !== 'code';
    if (isOutright) return 'asserted';
    return /\b(?:supports?|works? with|integrates? with)\b/i.test(before) ? 'listed' : 'ours';
  }
  if (EXAMPLE.test(before)) return 'example';
  if (isListed(setting, peers)) return 'listed';
  if (REFERENCE_HEADING.test(heading.split('\n')[0] ?? '') && place === 'item') return 'reference';
  if (EXAMPLE_HEADING.test(heading) || EXAMPLE.test(setting.leadIn)) return 'example';
  return !NOT_A_CLAIM.test(before) &&
    (STATED.test(before) ||
      (place !== 'heading' && place !== 'frontmatter' && ROLE_LABEL.test(before) && LABEL_END.test(after)))
    ? 'stated'
    : 'plain';
}

function valueContext(candidate: Candidate, setting: Setting, peers: Peers): Context {
  const { before, after, heading, leadIn, place } = setting;
  const isPersonal = candidate.category === 'concept-author' || candidate.category === 'person';
  if (
    isPersonal &&
    ((REFERENCE_HEADING.test(heading) && place !== 'prose') ||
      /\]\(http\S+\) [—–-] [\w &(,.]{0,40}$/.test(before) ||
      /^,? (?:\(?(?:19|20)\d\d|et al)/.test(after) ||
      /["”] [—–-] $/.test(before))
  )
    return 'reference';
  const own = candidate.category === 'stack-assertion' ? { ...setting, before: `${before} we` } : setting;
  if (candidate.category === 'cloud-region' && LESSON.test(`${before} ${after}`)) return 'lesson';
  if (isOurs(own, false) && !BRACKETED_EXAMPLE.test(before)) return 'ours';
  if (
    EXAMPLE.test(before) ||
    (place !== 'prose' && EXAMPLE.test(leadIn)) ||
    (EXAMPLE_HEADING.test(heading.split('\n')[0] ?? '') && !/usage/i.test(heading))
  )
    return 'example';
  if (
    candidate.category === 'cloud-region' &&
    (peers.alikeInSentence > 2 || peers.alikeInBlock > 3 || (peers.alikeInBlock > 1 && isListed(setting, peers)))
  )
    return 'listed';
  if (
    candidate.shape.kind === 'ip' &&
    peers.alikeInBlock > 2 &&
    (candidate.reason.endsWith('range') || PUBLISHED_RANGES.test(`${heading} ${leadIn} ${before}`))
  )
    return 'listed';
  const isStated =
    place !== 'code' &&
    !NOT_A_CLAIM.test(before) &&
    (IN_SERVICE.test(before) || IN_SERVICE.test(after) || STATED.test(before));
  return isStated ? 'stated' : 'plain';
}

function opensSentence({ before, after, place }: Setting): boolean {
  const opensPhrase = /[:|][\s*_]*$/.test(before) && /^ (?!for|with|via|on|in|and|or)[a-z]/.test(after);
  return !/[\p{L}\d]/u.test(before) || place === 'heading' || opensPhrase;
}

function fixedContext(
  candidate: Candidate,
  document: Document,
  outline: Outline,
  setting: Setting,
): Context | undefined {
  if (candidate.category === 'secret' || candidate.category === 'private-file') return undefined;
  const { start } = outline.lines.rangeOf(setting.line);
  const lineBefore = document.text.slice(Math.max(start, candidate.start - 160), candidate.start + 1);
  if (document.part === 'message' && GIT_WRITTEN.test(document.text.slice(start, start + 40))) return 'git-written';
  const canBeHolder =
    /^(?:person|org-name|email|vendor-saas|cloud-abbreviation|concept-author|source-author|git-ref)$/.test(
      candidate.category,
    ) || candidate.shape.kind === 'url';
  const isNotice =
    document.holds === 'copyright' ||
    (document.part === 'content' && LICENCE_FILE.test(document.path)) ||
    COPYRIGHT.test(lineBefore);
  return isNotice && (canBeHolder || LICENCE_FILE.test(document.path)) ? 'licence' : undefined;
}

/** Gives each of a document's candidates its context. */
export function situate(document: Document, candidates: readonly Candidate[]): Situated[] {
  if (!candidates.length) return [];
  const outline = new Outline(document);
  const all = candidates.map((candidate) => ({ candidate, setting: outline.settingOf(candidate) }));
  const comparable = all.filter(
    ({ candidate }) => isProduct(candidate) || /^(?:region|ip)$/.test(candidate.shape.kind),
  );
  const counter = (keyOf: (one: (typeof all)[number]) => string): ((one: (typeof all)[number]) => number) => {
    const sizes = new Map(
      [...groupBy(comparable, keyOf)].map(([key, group]) => [
        key,
        new Set(group.map(({ candidate }) => candidate.value)).size,
      ]),
    );
    return (one) => sizes.get(keyOf(one)) ?? 0;
  };
  const inSentence = counter(({ candidate, setting }) => `${setting.sentence} ${isProduct(candidate)}`);
  const alikeInSentence = counter(({ candidate, setting }) => `${setting.sentence} ${roleOf(candidate)}`);
  const alikeInBlock = counter(({ candidate, setting }) => `${setting.block} ${roleOf(candidate)}`);
  return all.map((one) => {
    const { candidate, setting } = one;
    const peers = {
      inSentence: inSentence(one),
      alikeInSentence: alikeInSentence(one),
      alikeInBlock: alikeInBlock(one),
    };
    const context =
      fixedContext(candidate, document, outline, setting) ??
      (isProduct(candidate)
        ? productContext(candidate, setting, peers, document.text)
        : valueContext(candidate, setting, peers));
    return {
      ...candidate,
      context,
      alike: peers.alikeInBlock,
      place: setting.place,
      opensSentence: opensSentence(setting),
    };
  });
}
