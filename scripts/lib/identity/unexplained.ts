// In a file that describes a real environment, a recurring name that nothing explains is often a system or client.
import { groupBy, lastAtOrBefore } from '../base/text.ts';
import { isEverydayWord, isStandardPrefix } from '../detect/lexicon.ts';
import type { Candidate } from '../detect/rule.ts';
import {
  isCoined,
  isKnownWord,
  isPlaceholder,
  isProseFile,
  matchesOf,
  partsOf,
  rangeOf,
  textBefore,
} from '../detect/words.ts';
import type { Document } from '../source/document.ts';

const NAME =
  /(?<![\w./$<{@#\\-])(?:[A-Z]{3,6}|[A-Z][a-z]{3,15}(?:[A-Z][a-z]{2,12})?|[a-z]{4,16}\d{2,4}|[a-z][a-z\d]{1,16}(?:-[a-z\d]{2,16}){1,5})(?![\w(=-]|\.\w)/g;
const SYSTEM_PART =
  /-(?:server|service|svc|api|backend|frontend|worker|hub|config|db|app|bot|infra|gateway|proxy|platform|portal|pipeline|engine|manager|core|web|admin)$/;
const FENCED = /^[ \t]{0,8}```[^\n]*\n[\s\S]{0,20000}?^[ \t]{0,8}```/gm;
/** More than a few would bury the reader, who goes on to read the file anyway. */
const MOST_PER_FILE = 5;

function isUnexplained(name: string, places: readonly RegExpExecArray[], text: string): boolean {
  const word = name.toLowerCase();
  if (isKnownWord(word) || isStandardPrefix(word) || isKnownWord(word.replace(/s$|\d+$/, '')) || isPlaceholder(name))
    return false;
  if (name.includes('-')) {
    const isQuoted = places.some(({ index }) => text[index - 1] === '`');
    if (partsOf(name).some(isCoined)) return isQuoted;
    const [head = ''] = partsOf(name);
    const isQualifier =
      /^(?:multi|single|non|per|cross|sub|self|in|on|no|full|end|front|back|web|dev|client|to|pre|post|the)$/.test(
        head,
      );
    return (
      SYSTEM_PART.test(name) &&
      !isQualifier &&
      (isEverydayWord(head) || !isKnownWord(head)) &&
      (isQuoted || places.length > 1)
    );
  }
  // Most initials are a trade's jargon. Those of a system also turn up in its paths and identifiers.
  if (name === name.toUpperCase()) return places.length > 1 && new RegExp(`[/_-]${word}\\b|\\b${word}[/_-]`).test(text);
  return (
    partsOf(name).some(isCoined) &&
    (places.length > 1 ||
      (/^[A-Z][a-z]+$/.test(name) && places.some(({ index }) => /[a-z,] $/.test(textBefore(text, index, 2)))))
  );
}

/** `others` are the document's candidates so far, in order. */
export function unexplainedNames({ text, path, part }: Document, others: readonly Candidate[]): Candidate[] {
  if (part !== 'content' || !isProseFile(path) || text.length > 200_000) return [];
  const prose = text.replace(FENCED, (block) => ' '.repeat(block.length));
  // In another language written in Latin letters, every word is unexplained.
  const words = prose.slice(0, 8000).match(/\b[a-z]{5,}\b/g) ?? [];
  if (words.filter((word) => !isKnownWord(word)).length > words.length * 0.3 + 5) return [];

  let reach = 0;
  const covered = others.map(({ start, end }) => {
    reach = Math.max(reach, end);
    return { start, end: reach };
  });
  const free = matchesOf(NAME, prose).filter(
    (match) =>
      (covered[lastAtOrBefore(covered, rangeOf(match).end - 1, ({ start }) => start)]?.end ?? 0) <= match.index,
  );
  return [...groupBy(free, (match) => match[0])]
    .filter(([name, places]) => isUnexplained(name, places, text))
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MOST_PER_FILE)
    .flatMap(([value, places]) =>
      places.map(
        (match): Candidate => ({
          ...rangeOf(match),
          rule: 'unexplained-name',
          category: 'org-name',
          shape: { kind: 'name', of: 'project' },
          certainty: 'ambiguous',
          reason: 'a name that no dictionary explains: perhaps a client, product or internal system',
          value,
        }),
      ),
    );
}
