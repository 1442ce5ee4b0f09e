import type { Candidate } from '../../detect/rule.ts';
import { holdsAtEnd } from '../../detect/sticky.ts';
import type { Context } from '../context.ts';
import type { Peers } from '../peers.ts';
import type { Setting } from '../settings.ts';
import { BRACKETED_EXAMPLE, EXAMPLE, FIRST_PERSON, isListed, isOurs, NOT_A_CLAIM, STATED } from './wording.ts';

const IN_PRODUCTION = /\b(?:in|on) (?:prod|production|staging)\b|^\W{0,4}(?:the )?(?:prod|production|staging)\b/i;
const AT_PRESENT = /\b(?:currently|today|right now|as of|at peak|company|org)\b/i;
const PUBLISHED_RANGES = /allow|whitelist|\branges?\b|webhook|published|outbound|egress/i;
const LESSON =
  /\b(?:never|don['’]t|do not|avoid|instead of|rather than|stop|no|not|bad|wrong)\b.{0,60}\b(?:hard-?cod|assum|pin)|\bhard-?cod\w+|\bdefaults? (?:to|is|region)\b|❌/i;
const WARNING = /\b(?:never|don['’]t|not?|avoid|instead|rather|stop|bad|wrong)\b|❌/i;
/** An author after a title or link, or before a year. */
const CITED_BEFORE = /\]\(http\S+\) [—–-] [\w &(,.]{0,40}$|["”] [—–-] $/;
const CITED_AFTER = /^,? (?:\(?(?:19|20)\d\d|et al)/;

function isCited({ category }: Candidate, { before, after, heading, place }: Setting): boolean {
  if (category !== 'concept-author' && category !== 'person') return false;
  return (place !== 'prose' && heading.isAmongReferences) || CITED_BEFORE.test(before) || CITED_AFTER.test(after);
}

const isExample = ({ before, place, leadIn, heading }: Setting): boolean =>
  EXAMPLE.test(before) || (place !== 'prose' && leadIn.hasExamples) || heading.hasSampleValues;

function isOneOfMany({ category, shape, flags }: Candidate, setting: Setting, peers: Peers): boolean {
  const { before, heading, leadIn } = setting;
  if (category === 'cloud-region') {
    // Production and its failover are two regions, and no choice.
    if (peers.alikeInBlock.size < 4 && IN_PRODUCTION.test(before)) return false;
    return (
      peers.alikeInSentence.size > 2 ||
      peers.alikeInBlock.size > 3 ||
      (peers.alikeInBlock.size > 1 && isListed(setting, peers))
    );
  }
  if (shape.kind !== 'ip' || peers.alikeInBlock.size < 3) return false;
  return flags?.has('range') || PUBLISHED_RANGES.test(`${heading} ${leadIn.text} ${before}`);
}

const isAboutNow = (words: string): boolean => IN_PRODUCTION.test(words) || AT_PRESENT.test(words);

function isStated({ before, after, place }: Setting): boolean {
  if (place === 'code') return false;
  return (holdsAtEnd(STATED, before) || isAboutNow(before) || isAboutNow(after)) && !NOT_A_CLAIM.test(before);
}

export function valueContext(candidate: Candidate, setting: Setting, peers: Peers): Context {
  const { before, after } = setting;
  if (isCited(candidate, setting)) return 'reference';
  // A statement about the stack holds its own "we".
  const own = candidate.category === 'stack-assertion' ? { ...setting, before: `${before} we` } : setting;
  const isOwn = isOurs(own, false) && !BRACKETED_EXAMPLE.test(before);
  const isLesson = candidate.category === 'cloud-region' && LESSON.test(`${before} ${after}`);
  // "Our default region is …" has a lesson's words, but warns of nothing.
  if (isLesson && !(isOwn && FIRST_PERSON.test(before) && !WARNING.test(before))) return 'lesson';
  if (isOwn) return 'ours';
  if (isExample(setting)) return 'example';
  if (isOneOfMany(candidate, setting, peers)) return 'listed';
  return isStated(setting) ? 'stated' : 'plain';
}
