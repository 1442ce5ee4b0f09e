// Ranks the proper nouns, handles and rare words that no finding explains, for artifacts too large to read.
import { LineIndex, type Range } from '../base/text.ts';
import { loadWordlists } from '../detect/wordlists.ts';
import type { Name, NameList } from '../report/format.ts';
import type { Document, Source } from '../source/document.ts';
import { hideCredentials } from '../triage/credentials.ts';
import type { Finding, ScanResult } from '../triage/finding.ts';
import { isUnder, kindOf, privatePathsOf } from './file-kinds.ts';
import {
  createClassifier,
  isApiWord,
  rangeTest,
  type Sighting,
  type Sign,
  sightingsIn,
  type WordClass,
} from './name-signs.ts';
import { type ScanOptions, scan } from './scan.ts';

const MAX_NAMES = 60;
/** These have an allowance of their own, so that they cannot push out what `scan` does not show. */
const MAX_UNDER_REVIEW = 15;
const MAX_FILES = 10;
const CONTEXT_REACH = 45;

const SIGN_WEIGHTS: Record<Sign, number> = {
  introduced: 6,
  handle: 5,
  capitalised: 3,
  label: 1.5,
  common: 0.4,
  plain: 0.4,
};
const CLASS_WEIGHTS: Record<WordClass, number> = {
  person: 1.2,
  unknown: 1,
  uncommon: 0.8,
  ordinary: 0.7,
  compound: 0.45,
  known: 0,
};

interface Tally {
  signs: Record<Sign, number>;
  count: number;
  paths: Set<string>;
  /** How often it is called, imported or looked up as a member, as a library's words are. */
  asApi: number;
  /** The occurrence that looks most like a name. */
  best: Sighting & Pick<Name, 'path' | 'line' | 'context'>;
}

interface Scored {
  tally: Tally;
  score: number;
}

export async function scanForNames(
  source: Source,
  { all, ...options }: ScanOptions & { all?: boolean },
): Promise<{ result: ScanResult; names: NameList }> {
  const tallies = new Map<string, Tally>();
  const sizes = new Map<string, number>();
  const privatePaths = new Set<string>();
  const classOf = createClassifier();
  const onDocument = (document: Document, findings: Finding[]): void => {
    for (const path of privatePathsOf(findings)) privatePaths.add(path);
    const kind = kindOf(document);
    if (document.part === 'strings' || kind === 'generated' || isUnder(privatePaths, document.path)) return;
    const text = hideCredentials(document.text, findings);
    const hasLines = document.part === 'content' || document.part === 'extracted';
    if (hasLines) sizes.set(document.path, text.length);
    const lines = new LineIndex(text);
    const isExplained = rangeTest(findings.filter(explains));
    for (const sighting of sightingsIn(text, hasLines && (kind === 'entry' || kind === 'prose'), classOf)) {
      if (isExplained(sighting.start)) continue;
      record(tallies, sighting, isApiWord(text, sighting), document.path, () => {
        const line = lines.lineAt(sighting.start);
        return { line: hasLines ? line : null, context: around(text, sighting, lines.rangeOf(line)) };
      });
    }
  };
  const result = await scan(source, { ...options, onDocument });

  for (const { text } of result.findings.filter(explains)) tallies.delete(text.toLowerCase());
  const { vendors } = await loadWordlists();
  const vendorNames = new Set(vendors.flatMap(({ spellings }) => spellings.map((name) => name.toLowerCase())));
  const ranked = rank([...tallies.values()], vendorNames);
  const reviews = new Map(result.findings.filter(isDoubtedName).map(({ text, id }) => [text.toLowerCase(), id]));
  const reviewOf = ({ best }: Tally): string | undefined => reviews.get(best.text.toLowerCase());
  const fresh = ranked.filter(({ tally }) => !reviewOf(tally));
  const underReview = ranked.filter(({ tally }) => reviewOf(tally));
  const chosen = new Set([...fresh.slice(0, MAX_NAMES), ...underReview.slice(0, MAX_UNDER_REVIEW)]);
  const listed = ranked.filter((item) => all || chosen.has(item));
  const names = listed.map(({ tally }) => {
    const { text, path, line, context } = tally.best;
    return { text, count: tally.count, files: tally.paths.size, path, line, context, review: reviewOf(tally) };
  });
  return {
    result,
    names: { names, unlisted: ranked.length - listed.length, filesToRead: worthReading(ranked, sizes) },
  };
}

const isDoubtedName = ({ verdict, shape }: Finding): boolean => verdict === 'review' && shape.kind === 'name';

/** A doubt about a name does not explain it, and nor does a note or statement that was flagged for its wording. */
const explains = (finding: Finding): boolean => !isDoubtedName(finding) && finding.shape.kind !== 'wording';

function record(
  tallies: Map<string, Tally>,
  sighting: Sighting,
  isApi: boolean,
  path: string,
  locate: () => Pick<Name, 'line' | 'context'>,
): void {
  const key = sighting.text.toLowerCase();
  const strength = ({ sign, inSentence }: Sighting): number => SIGN_WEIGHTS[sign] + (inSentence ? 1.2 : 0);
  const tally = tallies.get(key) ?? {
    signs: { handle: 0, introduced: 0, capitalised: 0, label: 0, common: 0, plain: 0 },
    count: 0,
    asApi: 0,
    paths: new Set(),
    best: { ...sighting, path, ...locate() },
  };
  if (strength(sighting) > strength(tally.best)) tally.best = { ...sighting, path, ...locate() };
  tally.signs[sighting.sign]++;
  tally.count++;
  tally.asApi += Number(isApi);
  tally.paths.add(path);
  tallies.set(key, tally);
}

function around(text: string, { start, text: word }: Sighting, line: Range): string {
  const from = Math.max(line.start, start - CONTEXT_REACH);
  const to = Math.min(line.end, start + word.length + CONTEXT_REACH);
  const context = text.slice(from, to).replace(/\p{Cs}/gu, '');
  return (from > line.start ? '…' : '') + context.trim() + (to < line.end ? '…' : '');
}

function scoreOf({ signs, count, asApi, paths, best }: Tally): number {
  const asName = signs.handle + signs.introduced + signs.capitalised;
  const isInDictionary = best.wordClass === 'ordinary' || best.wordClass === 'uncommon';
  if (isInDictionary && asName <= signs.common) return 0;
  if (asName === 0 && (best.text.length < 4 || (best.wordClass === 'compound' && signs.label === 0))) return 0;
  if (asName === 0 && signs.label === 0 && asApi * 2 >= count) return 0;
  // The second sighting says much and the hundredth little, or every common tool would outrank a client.
  const evidence = Object.entries(SIGN_WEIGHTS).reduce(
    (sum, [sign, weight]) => sum + weight * Math.log2(1 + Math.log2(1 + signs[sign as Sign])),
    0.3 * Math.log2(paths.size),
  );
  // A word that is mostly written in lower case, or only at the start of a line, is a common noun in some language.
  const nameLike =
    asName === 0 ? 1 : Math.min(1, (isInDictionary ? 0.25 : 0.45) + (2 * (asName + signs.label / 4)) / count);
  return evidence * nameLike * CLASS_WEIGHTS[best.wordClass] * (best.text.length < 4 ? 0.6 : 1);
}

function rank(tallies: Tally[], vendorNames: Set<string>): Scored[] {
  const byScore = (a: Scored, b: Scored): number => b.score - a.score;
  // The rules have judged the vendors already, but a client or codename can share a vendor's name.
  const weightOf = ({ best }: Tally): number => (vendorNames.has(best.text.toLowerCase()) ? 0.4 : 1);
  const scored = tallies
    .map((tally) => ({ tally, score: scoreOf(tally) * weightOf(tally) }))
    .filter(({ score }) => score > 0);
  // One file's long list, such as a bibliography, must not push out the rest: that file is listed to read instead.
  const earlier = new Map<string, number>();
  for (const item of scored.sort(byScore).filter(({ tally }) => tally.paths.size === 1)) {
    const before = earlier.get(item.tally.best.path) ?? 0;
    earlier.set(item.tally.best.path, before + 1);
    item.score *= Math.max(0.4, 0.95 ** before);
  }
  return scored.sort(byScore);
}

/** The files that say most about the likeliest names, for their length. */
function worthReading(ranked: Scored[], sizes: Map<string, number>): NameList['filesToRead'] {
  const worth = new Map<string, { names: number; score: number }>();
  for (const { tally, score } of ranked.slice(0, 3 * MAX_NAMES)) {
    for (const path of tally.paths) {
      const sum = worth.get(path) ?? { names: 0, score: 0 };
      worth.set(path, { names: sum.names + 1, score: sum.score + score / Math.sqrt(tally.paths.size) });
    }
  }
  return [...worth]
    .filter(([path]) => sizes.has(path))
    .map(([path, { names, score }]) => {
      const characters = sizes.get(path) ?? 0;
      return { file: { path, names, characters }, density: score / Math.sqrt(characters + 10_000) };
    })
    .sort((a, b) => b.density - a.density)
    .slice(0, MAX_FILES)
    .map(({ file }) => file);
}
