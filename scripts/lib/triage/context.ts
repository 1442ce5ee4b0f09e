import { type Candidate, isProduct } from '../detect/rule.ts';
import { holdsAt } from '../detect/sticky.ts';
import { isNamed } from '../identity/occurrences.ts';
import type { Document } from '../source/document.ts';
import { noticesOf } from './contexts/notices.ts';
import { productContext } from './contexts/products.ts';
import { valueContext } from './contexts/values.ts';
import type { Place } from './outline.ts';
import { NO_PEERS, PeerCount, type Peers } from './peers.ts';
import { type Line, type Setting, Settings } from './settings.ts';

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
  /** A string of its own in code, or a page's path. It may be compared or looked up, but calls nothing. */
  | 'datum'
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

function opensSentence({ before, after, place }: Setting): boolean {
  if (place === 'heading' || !/[A-Za-z\d\u00c0-\u1fff\u3040-\ud7a3]/.test(before)) return true;
  return /^ (?!for|with|via|on|in|and|or)[a-z]/.test(after) && /[:|][\s*_]*$/.test(before);
}

const JOINED_BEFORE = /(?<=[\w@.-])/y;
const JOINED_AFTER = /[_(]|[.-][a-z]/y;

/** A product's name that is part of an identifier, path or address in code. Most are, and they need no closer look. */
function isPartOfCode(candidate: Candidate, { text }: Document, { place }: Line): boolean {
  if (place !== 'code' || !isProduct(candidate) || isNamed(candidate)) return false;
  const { start, end } = candidate;
  return holdsAt(JOINED_BEFORE, text, start) || holdsAt(JOINED_AFTER, text, end);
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

/** These name the program or camera that made a file, and seldom its owner. */
const TOOL_FIELD = /\b(?:Application|Producer|CreatorTool|Software|generator|Make|Model)$/;

interface Placed {
  candidate: Candidate;
  /** Unset for what is part of code. */
  setting: Setting | undefined;
  peers: Peers;
}

type IsMasked = (candidate: Candidate) => boolean;

/**
 * Gives each of a document's candidates, which are in order, its context. A product that its code calls is listed once,
 * unless a mask must reach each place.
 */
export function situate(document: Document, matched: readonly Candidate[], isMasked?: IsMasked): Situated[] {
  const namesTool = document.part === 'metadata' && TOOL_FIELD.test(document.field ?? '');
  const candidates = namesTool ? matched.filter(({ certainty }) => certainty === 'sure') : matched;
  if (!candidates.length) return [];
  const settings = new Settings(document);
  const count = new PeerCount();
  const placed: Placed[] = [];
  for (let at = 0; at < candidates.length; at++) {
    const candidate = candidates[at] as Candidate;
    const line = settings.lineAt(candidate.start);
    const setting = isPartOfCode(candidate, document, line) ? undefined : settings.of(candidate, line);
    placed.push({ candidate, setting, peers: setting ? count.add(candidate, setting) : NO_PEERS });
  }
  return withTimesJoined(withContexts(placed, document, isMasked), document);
}

const MOST_DAYS_APART = 20;

/** A table of events is one decision, however many days it holds. */
function withTimesJoined(all: Situated[], { path }: Document): Situated[] {
  const times = all.length > MOST_DAYS_APART ? all.filter(({ rule }) => rule === 'event-time') : [];
  if (new Set(times.map(({ value }) => value)).size > MOST_DAYS_APART)
    for (const time of times) time.value = `times in ${path}`;
  return all;
}

/** A path to a page about a product must keep its spelling, but runs nothing. */
const REST_OF_A_PAGE = /[\w./-]{0,120}\.(?:mdx?|rst|pdf)(?![\w(]|\.\w)/y;

function withContexts(placed: readonly Placed[], document: Document, isMasked?: IsMasked): Situated[] {
  const listed = { called: new Set<string>(), datum: new Set<string>() };
  const noticeAt = noticesOf(document);
  const all: Situated[] = [];
  for (let at = 0; at < placed.length; at++) {
    const { candidate, setting, peers } = placed[at] as Placed;
    const read = setting ? (noticeAt(candidate, setting) ?? contextOf(candidate, document, setting, peers)) : 'called';
    const context = read === 'called' && holdsAt(REST_OF_A_PAGE, document.text, candidate.end) ? 'datum' : read;
    const seen = context === 'called' || context === 'datum' ? listed[context] : undefined;
    const isRepeat = seen && !isNamed(candidate) && seen.size === seen.add(candidate.value).size;
    if (isRepeat && !isMasked?.(candidate)) continue;
    const opens = setting !== undefined && candidate.flags?.has('word') && opensSentence(setting);
    all.push(situated(candidate, context, setting?.place ?? 'code', peers.alikeInBlock.size, opens));
  }
  return all;
}

function contextOf(candidate: Candidate, document: Document, setting: Setting, peers: Peers): Context {
  return isProduct(candidate)
    ? productContext(candidate, setting, peers, document.text)
    : valueContext(candidate, setting, peers);
}
