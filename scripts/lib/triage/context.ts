import { type Candidate, isProduct } from '../detect/rule.ts';
import type { Document } from '../source/document.ts';
import { noticeContext } from './contexts/notices.ts';
import { productContext } from './contexts/products.ts';
import { valueContext } from './contexts/values.ts';
import type { Peers } from './contexts/wording.ts';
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

const roleOf = ({ shape, category }: Candidate): string =>
  shape.kind === 'vendor' ? (shape.role ?? '') : shape.kind === 'cloud' ? 'cloud' : category;

function opensSentence({ before, after, place }: Setting): boolean {
  const opensPhrase = /[:|][\s*_]*$/.test(before) && /^ (?!for|with|via|on|in|and|or)[a-z]/.test(after);
  return !/[A-Za-z\d\u00c0-\u1fff\u3040-\ud7a3]/.test(before) || place === 'heading' || opensPhrase;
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

/** These name the program or camera that made a file, and seldom its owner. */
const TOOL_FIELD = /\b(?:Application|Producer|CreatorTool|Software|generator|Make|Model)$/;
const NO_PEERS: Peers = { inSentence: 0, alikeInSentence: 0, alikeInBlock: 0 };

/** Gives each of a document's candidates its context. A product that its code calls is listed once. */
export function situate(document: Document, matched: readonly Candidate[]): Situated[] {
  const namesTool = document.part === 'metadata' && TOOL_FIELD.test(document.field ?? '');
  const candidates = namesTool ? matched.filter(({ certainty }) => certainty === 'sure') : matched;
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
  const fixed = noticeContext(candidate, document, setting);
  if (fixed) return fixed;
  return isProduct(candidate)
    ? productContext(candidate, setting, peers, document.text)
    : valueContext(candidate, setting, peers);
}
