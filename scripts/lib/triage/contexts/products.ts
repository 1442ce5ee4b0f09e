import { anyPattern } from '../../base/text.ts';
import type { Candidate } from '../../detect/rule.ts';
import { holdsAtEnd } from '../../detect/sticky.ts';
import { textAround } from '../../detect/words.ts';
import type { Context } from '../context.ts';
import type { Peers } from '../peers.ts';
import type { Setting } from '../settings.ts';
import { codeSpanOf, isBareDomain, isOwnSlug, isWording, stringOf } from './quoted.ts';
import { BRACKETED_EXAMPLE, EXAMPLE, FIRST_PERSON, isListed, isOurs, NOT_A_CLAIM, STATED } from './wording.ts';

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
/** "Payments: X", with little after it. A longer line describes a topic, not a choice. */
const LABEL_END = /^[*_`\]]{0,2}(?: [A-Z]\w+)?\s*(?:$|[|(+.]|[—–-] |(?:for|with|via|on|in) )/;
const ROLE_LABEL =
  /^[|\s*_]{0,6}[A-Za-z\u00c0-\u1fff\u3040-\ud7a3][A-Za-z\u00c0-\u1fff\u3040-\ud7a3/& -]{1,20}[*_]{0,2} ?(?:[:|=→：]| [—–-] )[\s*_`[]{0,6}(?:[\w. ]{2,24}[,+/] ?){0,3}$/;

const ROLES =
  'monitoring|observability|payments?|billing|hosting|cloud|cdn|dns|email|errors|auth|sso|database|warehouse|logging|alerts|alerting|paging|analytics|ci|crm|chat|tickets|tracker|registrar';
/** A setting whose key is a role: `monitoring: X`. */
const ROLE_KEY = new RegExp(String.raw`^\s*["']?(?:${ROLES})["']?: ["']?$`);
const CALL = /\b(?:import|require|from|use|using|install|add|pip|npm|npx|brew|uses:)\b[ ({'"@\w,*}/-]{0,40}$/;

const WE_USE = /\b(?:we|I) (?:are )?us(?:e|ing) $/i;
/** "We" may speak as the maker of something that works with many. */
const OFFER = /\b(?:support\w*|works? with|integrates? with|compatible with)\b/i;
const OFFER_OF_SEVERAL = /\b(?:provides?|offers?|tested|adapters?|integrations|plugins? for|whichever|any of|you)\b/i;
/** "(A, B, C…)" may be examples, or the start of the author's own list. A reader must tell. */
const TRAILS_OFF = /^[\w, ]{0,80}(?:…|\.{3}|, etc\.?)\)/;
const USAGE = new RegExp(`${WE}${USE} `, 'i');
/** What a service does by itself once it is set up, which only its customer can count on. */
const REACTS = String.raw`(?:will |then )?(?:auto-?(?:deploys?|builds?)|redeploys|picks? up the (?:push|commit|change)|(?:deploys|(?:re)?builds|publishes|syncs) (?:it |the \w+ )?(?:automatically|on (?:every |each )?(?:push|merge|commit)))`;
const STATED_AFTER = new RegExp(
  String.raw`^[*_\x60]{0,2} (?:is the (?:\w+ )?(?:${ROLES})\b|(?:handles|powers|hosts|serves) .{0,30}\bin prod|${REACTS}\b)`,
  'i',
);
/** "The domain is registered with", "I bought name.com from". */
const REGISTERED = String.raw`(?:(?:\bdomains?|\.[a-z]{2,6})\x60? (?:\w+ ){0,2}(?:registered|bought|purchased|parked|renews)|\b(?:registered|bought|purchased|renew) (?:\w+ ){0,2}(?:domains?|\x60?[\w-]+\.[a-z]{2,6}\x60?)) (?:with|at|on|from|through|via)`;
const ROLE_IS = new RegExp(String.raw`(?<=(?<=(?:\b(?:${ROLES}) (?:is|are)|${REGISTERED}) )[*_\x60[]{0,3})`, 'iy');
const CONDITION = /\b(?:when|where|once) (?:the|a|an|your|you)\b[^,]*$/i;

const JOINS_BEFORE = /(?<=[\w@.]|\w-|(?<![A-Za-z\d])\/)/y;
const JOINS_AFTER = /^(?:_|\.[a-z]|\(|-[a-z]+-)/;

/** Whether it is part of a longer identifier, path or address. */
function isInName({ before, after }: Setting): boolean {
  if (!holdsAtEnd(JOINS_BEFORE, before) && !JOINS_AFTER.test(after)) return false;
  const isEmphasised = /^_{1,2}(?!\w)/.test(after) && /(?:^|\s)_{1,2}$/.test(before);
  const isOurSite = before.endsWith(' ') && /^\.(?:io|com|ai)(?![\w/]|\.\w)/.test(after) && FIRST_PERSON.test(before);
  return !isEmphasised && !isOurSite;
}

function isCalledInSpan(setting: Setting, written: string): boolean {
  const span = codeSpanOf(setting);
  if (!span || (setting.after.startsWith('`') && !CALL.test(span.head))) return false;
  return !isWording(span, written) && !isOwnSlug(span) && !isBareDomain(span);
}

const isTriggerPhrase = (before: string): boolean =>
  /(?:^|[\s(,[\\])["“'][^"”']*$/.test(before.replace(/^\w+: ["']/, ''));

/** A string that is a value or one of a list. A key, a first argument and a command's name all put the product to use. */
const isDatum = ({ before, after }: Setting): boolean =>
  /(?<!(?:command|cmd|bin|image)["']? ?)[=:,] ?["']$/i.test(before) &&
  !/^["'] ?:/.test(after) &&
  !ROLE_KEY.test(before);

const DRIVER_BEFORE = /(?<=\b(?:ODBC|JDBC|OLE DB) Driver (?:[\d.]{1,5} )?for |\bdriver=\{)/iy;
const DRIVER_AFTER = /^ (?:Native Client|ODBC [\d.]{1,5} \w{1,8} Driver)/;

/** A driver is looked up by its exact name. */
const isDriver = ({ before, after }: Setting): boolean => holdsAtEnd(DRIVER_BEFORE, before) || DRIVER_AFTER.test(after);

const WORD_LIST = /^```(?:text|txt)?\r?\n(?:["[]?[a-z\d][a-z\d &']{0,60}["\]]?\r?\n){5}/;
const LIST_REACH = 4000;

/** Whether it is a whole line of a block that opens as a list of plain words, and no language is named for. */
function isInWordList({ before, after, lineStart }: Setting, text: string): boolean {
  if (before !== '' || after.trim() !== '') return false;
  const around = textAround(text, lineStart, LIST_REACH, 400);
  const fence = around.lastIndexOf('```', Math.min(lineStart, LIST_REACH));
  return fence >= 0 && WORD_LIST.test(around.slice(fence));
}

/** Undefined where a string in the code speaks of "us", and is to be read as prose. */
function codeContext(setting: Setting, written: string, name: string): Context | undefined {
  const { before, after, heading } = setting;
  const string = stringOf(setting);
  const isMessage = string !== undefined && isWording(string, written);
  if (!isMessage && CALL.test(before) && !WE_USE.test(before)) return 'called';
  if (FIRST_PERSON.test(before)) return undefined;
  if (isMessage) return heading.isOurs ? 'stated' : 'plain';
  if (written.charAt(0) !== name.charAt(0))
    return string && !string.head && !string.tail && isDatum(setting) ? 'datum' : 'called';
  if (/^[.\w]/.test(after)) return 'called';
  return ROLE_KEY.test(before) || heading.isOurs ? 'stated' : 'plain';
}

function claimContext({ before, after, place }: Setting, { alikeInSentence }: Peers): Context {
  const words = before.replace(/[*_]/g, '').replace(/\s+/g, ' ');
  const isExample = EXAMPLE.test(words);
  // A product's site, such as `Name.io`, or one of two cannot simply give way to its role.
  const isReplaceable = place !== 'code' && !/^,? or |^\.[a-z]/.test(after);
  if (isReplaceable && !isExample && ASSERTION.test(words)) return 'asserted';
  if (OFFER.test(words) || (alikeInSentence.size > 1 && OFFER_OF_SEVERAL.test(words))) return 'listed';
  if (alikeInSentence.size > 1 && TRAILS_OFF.test(after)) return 'stated';
  return isExample && /\b(?:we|I)\b/i.test(words) && !USAGE.test(words) ? 'example' : 'ours';
}

/** Each of the phrases ends in a word, and most names follow none. */
const AFTER_WORD = /(?<=[A-Za-z] [*_`[]{0,3})/y;

function followsStatement(before: string): boolean {
  if (!holdsAtEnd(AFTER_WORD, before)) return false;
  const near = before.slice(-64);
  return holdsAtEnd(STATED, near) || holdsAtEnd(ROLE_IS, near);
}

function isStated({ before, after, place }: Setting): boolean {
  const isLabelled = place !== 'heading' && place !== 'frontmatter' && LABEL_END.test(after) && ROLE_LABEL.test(before);
  const isSaid = isLabelled || followsStatement(before) || STATED_AFTER.test(after);
  return isSaid && !NOT_A_CLAIM.test(before) && !CONDITION.test(before);
}

const BOUND_BEFORE = anyPattern([DRIVER_BEFORE, JOINS_BEFORE], 'iy');
const BOUND_AFTER = anyPattern([DRIVER_AFTER, JOINS_AFTER]);

export function productContext(candidate: Candidate, setting: Setting, peers: Peers, text: string): Context {
  const { before, after, place, heading, leadIn } = setting;
  if (before.includes('`') && isCalledInSpan(setting, text.slice(candidate.start, candidate.end))) return 'called';
  // Most names stand free, and one look at each side shows it.
  const isBound = holdsAtEnd(BOUND_BEFORE, before) || BOUND_AFTER.test(after);
  if (isBound && isDriver(setting)) return 'datum';
  if (place === 'name' || (isBound && isInName(setting))) return place === 'code' ? 'called' : 'plain';
  if (place === 'frontmatter' && isTriggerPhrase(before)) return 'trigger';
  if (before.includes('(') && BRACKETED_EXAMPLE.test(before)) return 'example';
  const inCode = place === 'code' && codeContext(setting, text.slice(candidate.start, candidate.end), candidate.value);
  if (inCode) return inCode === 'called' && isInWordList(setting, text) ? 'datum' : inCode;
  if (isOurs(setting, true)) return claimContext(setting, peers);
  if (EXAMPLE.test(before)) return 'example';
  if (isListed(setting, peers)) return 'listed';
  if (place === 'item' && heading.hasReferences) return 'reference';
  if (heading.hasExamples || leadIn.hasExamples) return 'example';
  return isStated(setting) ? 'stated' : 'plain';
}
