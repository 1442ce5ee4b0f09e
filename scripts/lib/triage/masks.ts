// What is stored when a finding, or a range of lines, is masked.
import { UserError } from '../base/errors.ts';
import { groupBy, LineIndex } from '../base/text.ts';
import { isDictionaryWord } from '../detect/lexicon.ts';
import type { Literal, Mask } from './decisions.ts';
import type { Finding } from './finding.ts';
import { kindGiven } from './given-kinds.ts';
import { createIdMaker } from './ids.ts';
import { isDistinctive, rangesOfLines } from './literals.ts';

/** Enough of a credential to know where to look for it. Its id says whether it is there. */
const OPENING = 2;
const MOST_LITERALS = 20;
const WORDS_IN_TRACE = 3;
const SHORTEST_TRACE = 10;

/** The spellings by which a finding's value is known in a place where no rule reports it. */
function literalsOf({ text, value, category, shape }: Finding): Literal[] {
  const spelt = (written: string, as = shape): Literal[] =>
    isDistinctive(written) ? [{ text: written, value, category, shape: as }] : [];
  switch (shape.kind) {
    case 'secret':
      return isDistinctive(value) ? [{ text: value.slice(0, OPENING), length: value.length, category, shape }] : [];
    case 'name':
      return /^\p{Lu}/u.test(text) ? [{ text, value, category, shape }] : spelt(text);
    case 'home-path':
    case 'machine-path':
      return spelt(text.slice(0, shape.head));
    case 'url':
    case 'tenant-url':
    case 'git-remote': {
      const isOwnHost = shape.kind === 'url' && /^[\w-]+(?:\.[\w-]+)+$/.test(value);
      return isOwnHost ? spelt(value, { kind: 'host' }) : spelt(text);
    }
    // A vendor or region in a list, or the same figure elsewhere, says nothing of the author.
    case 'vendor':
    case 'cloud':
    case 'region':
    case 'number':
    case 'credit':
    case 'wording':
    case 'private-file':
      return [];
    default:
      return spelt(text.includes(value) ? value : text);
  }
}

/** A path's id stands for its opening folders, so wording for a whole path would be followed by the old rest. */
function refuseWholePath({ shape, text }: Finding, covers: readonly Finding[], wording: string): void {
  if (shape.kind !== 'home-path' && shape.kind !== 'machine-path') return;
  const last = /[\\/][^\\/]+$/.exec(wording)?.[0];
  const endsPath = (one: Finding): boolean => 'head' in one.shape && one.text.slice(one.shape.head).endsWith(`${last}`);
  if (last && covers.some(endsPath))
    throw new UserError(
      `this id stands for ${text.slice(0, shape.head)} alone. To replace a whole path, mask its text.`,
    );
}

/** An id stands for every spelling. A wording in lower case is meant for the one in lower case, if the text has it. */
function spellingFor({ value }: Finding, covers: readonly Finding[], wording = ''): string {
  const lower = value.toLowerCase();
  return /^[a-z][a-z\d_-]*$/.test(wording) && covers.some(({ text }) => text === lower) ? lower : value;
}

/** The text by which a value is sought everywhere: a made-up name in every case style, and what the user calls a credential. */
function soughtText(first: Finding, covers: readonly Finding[], wording?: string, as?: Mask['as']): Partial<Mask> {
  const { shape, rule, value, text, category } = first;
  if (as === 'secret' && category !== 'secret') return { text };
  if (shape.kind !== 'name' || rule === 'plain-word' || isDictionaryWord(value.toLowerCase())) return {};
  return { text: spellingFor(first, covers, wording), as: as ?? shape.of };
}

/** `found` are the findings with that id. */
export function maskOfId(id: string, found: readonly Finding[], wording?: string, as?: Mask['as']): Mask {
  const covers = found.map((finding) => ({ ...finding, ...kindGiven(finding, as) }));
  const [first] = covers;
  if (first && wording) refuseWholePath(first, covers, wording);
  // Found again under another category, the value would have another id, and miss this decision's wording.
  const literals = found.flatMap((finding, at) => {
    const own = literalsOf(finding);
    return finding.rule === 'plain-word' ? [] : own.length ? own : literalsOf(covers[at] as Finding);
  });
  const spellings = groupBy(literals, ({ text }) => text);
  const isKeptByRules = covers.length > 0 && covers.every(({ verdict, decided }) => verdict === 'keep' && !decided);
  return {
    verdict: 'mask',
    id,
    as,
    ...(first && soughtText(first, covers, wording, as)),
    with: wording,
    literals: [...spellings.values()].slice(0, MOST_LITERALS).map(([literal]) => literal as Literal),
    overridesKeeps: isKeptByRules || undefined,
  };
}

/** Short runs of a line's words. One of them outlives any small edit of the line. */
function runsOf(line: string): string[] {
  const runs = line.match(new RegExp(`\\S+(?: \\S+){0,${WORDS_IN_TRACE - 1}}`, 'g')) ?? [];
  return runs.filter((run) => run.length >= SHORTEST_TRACE && /\p{L}/u.test(run));
}

/** The lines are stored by their text, so that they are found when they move. `lines` has its credentials hidden. */
export function maskOfLines(lines: LineIndex, from: number, to: number, wording: string): Mask {
  const count = lines.count - Number(lines.textOf(lines.count) === '');
  if (from < 1 || to < from) throw new UserError('give the first line, then the last, counted from 1.');
  if (to > count) throw new UserError(`the file ends at line ${count}.`);
  const chosen = Array.from({ length: to - from + 1 }, (_, index) => lines.textOf(from + index).trimEnd());
  const text = chosen.join('\n');
  if (!text.trim()) throw new UserError('those lines are blank.');
  if (rangesOfLines(text, lines).length > 1)
    throw new UserError('the file has the same lines twice. Take in a line more, to tell them apart.');
  if (
    rangesOfLines(text, new LineIndex(wording)).length &&
    wording.trim().split('\n').length <= text.trim().split('\n').length
  )
    throw new UserError('the new wording is those lines unchanged, or changes only a credential, which a mask does.');
  const staying = [lines.text.slice(0, lines.rangeOf(from).start), wording, lines.text.slice(lines.rangeOf(to).end)];
  const traces = [...new Set(chosen.flatMap(runsOf))].filter((run) => !staying.some((part) => part.includes(run)));
  return { verdict: 'mask', id: createIdMaker()('personal-note', text), lines: { text, traces }, with: wording };
}
