// Reads what the words and structure around a match say about it.
import { memoised } from '../base/text.ts';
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

const isLicenceFile = memoised((file) => LICENCE_FILE.test(file));

/** What a heading, with the one above it, says of all that stands under it. */
const headingSays = memoised((headings) => {
  const nearest = headings.split('\n')[0] ?? '';
  return {
    ours: OUR_HEADING.test(nearest) && !/recommend|support|choos|option|your/i.test(headings),
    examples: EXAMPLE_HEADING.test(headings),
    sampleValues: EXAMPLE_HEADING.test(nearest) && !/usage/i.test(headings),
    options: OPTIONS.test(nearest),
    references: REFERENCE_HEADING.test(nearest),
  };
});

/** What the line that introduces a list, table or code block says of it. */
const leadInSays = memoised((leadIn) => {
  const introduction = leadIn.split('\n')[0] ?? '';
  const isOwn = FIRST_PERSON.test(introduction) || OUR_HEADING.test(introduction);
  return {
    ours: /(?::|\*\*)$/.test(introduction) && isOwn && !NOT_A_CLAIM.test(introduction),
    examples: EXAMPLE.test(leadIn),
    options: OPTIONS.test(leadIn),
  };
});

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
  if (place === 'heading' || headingSays(heading).examples) return false;
  return leadInSays(leadIn).ours || ((place !== 'code' || !isAboutProduct) && headingSays(heading).ours);
}

function isListed(setting: Setting, peers: Peers): boolean {
  const { before, after, leadIn, heading, place } = setting;
  const isOffered =
    leadInSays(leadIn).options || (place !== 'prose' && headingSays(heading).options) || OPTIONS.test(before);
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
  const edge = before.slice(-2);
  const isInName =
    (/[\w@/.]$|\w-$/.test(edge) && !/[A-Za-z\d]\/$/.test(edge)) || /^(?:_|\.[a-z]|\(|-[a-z]+-)/.test(after);
  const isInCodeSpan = before.includes('`') && before.split('`').length % 2 === 0 && !after.startsWith('`');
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
  if (headingSays(heading).references && place === 'item') return 'reference';
  if (headingSays(heading).examples || leadInSays(setting.leadIn).examples) return 'example';
  return (STATED.test(before.slice(-48)) ||
    (place !== 'heading' && place !== 'frontmatter' && LABEL_END.test(after) && ROLE_LABEL.test(before))) &&
    !NOT_A_CLAIM.test(before)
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
  if (EXAMPLE.test(before) || (place !== 'prose' && leadInSays(leadIn).examples) || headingSays(heading).sampleValues)
    return 'example';
  if (
    candidate.category === 'cloud-region' &&
    (peers.alikeInSentence > 2 || peers.alikeInBlock > 3 || (peers.alikeInBlock > 1 && isListed(setting, peers)))
  )
    return 'listed';
  if (
    candidate.shape.kind === 'ip' &&
    peers.alikeInBlock > 2 &&
    (candidate.flags?.has('range') || PUBLISHED_RANGES.test(`${heading} ${leadIn} ${before}`))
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

function fixedContext(candidate: Candidate, document: Document, setting: Setting): Context | undefined {
  if (candidate.category === 'secret' || candidate.category === 'private-file') return undefined;
  const start = setting.lineStart;
  const lineBefore = document.text.slice(Math.max(start, candidate.start - 160), candidate.start + 1);
  if (document.part === 'message' && GIT_WRITTEN.test(document.text.slice(start, start + 40))) return 'git-written';
  const canBeHolder =
    /^(?:person|org-name|email|vendor-saas|cloud-abbreviation|concept-author|source-author|git-ref)$/.test(
      candidate.category,
    ) || candidate.shape.kind === 'url';
  const isNotice =
    document.holds === 'copyright' ||
    (document.part === 'content' && isLicenceFile(document.path)) ||
    COPYRIGHT.test(lineBefore);
  return isNotice && (canBeHolder || isLicenceFile(document.path)) ? 'licence' : undefined;
}

/** A product's name that is part of an identifier, path or address in code. Most are, and they need no closer look. */
function isPartOfCode(candidate: Candidate, { text }: Document, outline: Outline): boolean {
  const { start, end } = candidate;
  if (!isProduct(candidate) || candidate.flags?.has('named')) return false;
  const isJoined = /[\w@.-]/.test(text.charAt(start - 1)) || /^(?:[_(]|[.-][a-z])/.test(text.slice(end, end + 2));
  return isJoined && outline.placeAt(start) === 'code';
}

function situated(candidate: Candidate, context: Context, place: Place, alike = 0, opens = false): Situated {
  const { start, end, rule, category, value, shape, certainty, reason, owner, flags } = candidate;
  return {
    start,
    end,
    rule,
    category,
    value,
    shape,
    certainty,
    reason,
    owner,
    flags,
    context,
    place,
    alike,
    opensSentence: opens,
  };
}

/** Counts the distinct values that share a key. */
class Tally {
  private readonly values = new Map<string, Set<string>>();

  add(key: string, value: string): Set<string> {
    const values = this.values.get(key) ?? new Set<string>();
    this.values.set(key, values);
    return values.add(value);
  }
}

const NO_PEERS: Peers = { inSentence: 0, alikeInSentence: 0, alikeInBlock: 0 };

/** Gives each of a document's candidates its context. A product that its code calls is listed once. */
export function situate(document: Document, candidates: readonly Candidate[]): Situated[] {
  if (!candidates.length) return [];
  const outline = new Outline(document);
  const tally = new Tally();
  const placed = candidates.map((candidate) => {
    if (isPartOfCode(candidate, document, outline)) return { candidate };
    const setting = outline.settingOf(candidate);
    if (!isProduct(candidate) && candidate.shape.kind !== 'region' && candidate.shape.kind !== 'ip')
      return { candidate, setting };
    const role = roleOf(candidate);
    const keys = [
      `${setting.sentence} ${isProduct(candidate)}`,
      `${setting.sentence} ${role}`,
      `in ${setting.block} ${role}`,
    ];
    return { candidate, setting, groups: keys.map((key) => tally.add(key, candidate.value)) };
  });
  const called = new Set<string>();
  const all: Situated[] = [];
  for (const { candidate, setting, groups } of placed) {
    const [inSentence = 0, alikeInSentence = 0, alikeInBlock = 0] = groups?.map(({ size }) => size) ?? [];
    const peers = groups ? { inSentence, alikeInSentence, alikeInBlock } : NO_PEERS;
    const context = setting ? contextOf(candidate, document, setting, peers) : 'called';
    if (context === 'called' && !candidate.flags?.has('named') && called.size === called.add(candidate.value).size)
      continue;
    const opens = setting !== undefined && candidate.flags?.has('word') && opensSentence(setting);
    all.push(situated(candidate, context, setting?.place ?? 'code', alikeInBlock, opens));
  }
  return all;
}

function contextOf(candidate: Candidate, document: Document, setting: Setting, peers: Peers): Context {
  const fixed = fixedContext(candidate, document, setting);
  if (fixed) return fixed;
  return isProduct(candidate)
    ? productContext(candidate, setting, peers, document.text)
    : valueContext(candidate, setting, peers);
}
