// What `replace` shows: the diff, and the report of what changed, what stayed, and what is left to do.
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { structuredPatch } from 'diff';
import { createColors } from 'picocolors';
import { contains, groupBy, plural } from '../base/text.ts';
import { editsOf, editsTouching, pendingEdits } from '../rewrite/edit.ts';
import { type Cleaned, isPending, isSwallowed, newPathsOf, renamesOf, textsOf } from '../rewrite/plan.ts';
import type { Scanned } from '../rewrite/references.ts';
import { hideCredentials } from '../triage/credentials.ts';
import type { Finding, Verdict } from '../triage/finding.ts';
import { placeholdersIn } from './blanks.ts';
import { cachedHider, type Hide, publicFinding, valuesOf } from './format.ts';
import { withLapsedKeeps } from './lapsed-keeps.ts';
import { mentionsOfLeftOut, staleChecksums } from './loose-ends.ts';
import { grid, plain } from './markdown.ts';
import { noteOnEscapes } from './respellings.ts';
import { describeSurvivors, type Survivor, survivorsIn } from './survivors.ts';
import { clipEnd, printable, printableJson, table } from './terminal.ts';
import type { Validation } from './validation.ts';
import { changeOf, excerpt, firstOf, pathAndLine, placeOf, ROTATE, wrappedList } from './wording.ts';

export const CHANGE_FORMATS = ['text', 'json', 'markdown'] as const;
export type ChangeFormat = (typeof CHANGE_FORMATS)[number];

const CONTEXT_LINES = 2;
const LONGEST_LINE = 1000;
/** A line diff is quadratic in the changes, so past this many, lines are simply paired. */
const MOST_CHANGES = 2000;
/** A preview has its diff. Afterwards the lists are what the user is told from, so only a huge one is cut. */
const LIMITS = {
  preview: { examples: 4, rows: 12, keeps: 6 },
  done: { examples: 60, rows: 60, keeps: 60 },
  whole: { examples: Number.POSITIVE_INFINITY, rows: Number.POSITIVE_INFINITY, keeps: Number.POSITIVE_INFINITY },
};
type Limits = (typeof LIMITS)['whole'];

const hiderOf = ({ passes, after }: Cleaned): Hide =>
  cachedHider([...passes, after].flatMap(({ result }) => result.findings));

const shownText = ({ document, findings }: Scanned): string =>
  hideCredentials(document.text, findings).replace(/\r\n?/g, '\n').replace(/\n?$/, '\n');

/** Cuts a diff into pages of at most `size` characters, each of which says what file it starts in. */
export function diffPages(diff: string, size: number): string[] {
  const pages = [''];
  let heading = '';
  for (const line of diff ? diff.split('\n') : []) {
    const page = pages.pop() ?? '';
    const opensFile = stripVTControlCharacters(line).startsWith('--- a/');
    if (opensFile) heading = line;
    if (page.length + line.length < size) pages.push(page ? `${page}\n${line}` : line);
    else pages.push(page, opensFile ? line : `${heading} (continued)\n${line}`);
  }
  return pages;
}

/** A unified diff to read. Credentials are starred out, so it is not a patch to apply. */
export function renderDiff(cleaned: Cleaned, colour: boolean, context = CONTEXT_LINES): string {
  const { bold, cyan, green, red } = createColors(colour);
  const paint: Record<string, (text: string) => string> = { '+': green, '-': red, '@': cyan };
  const hide = hiderOf(cleaned);
  const [oldTexts, newTexts] = [textsOf(cleaned.before), textsOf(cleaned.after)];
  const lines: string[] = [];
  for (const [index, from] of cleaned.before.items.entries()) {
    const to = cleaned.after.items[index] ?? from;
    if (from === to || from.type === 'folder') continue;
    lines.push(bold(printable(hide(`--- a/${from.path}`))), bold(printable(hide(`+++ b/${to.path}`))));
    const [oldText, newText] = [oldTexts.get(from.path), newTexts.get(to.path)];
    if (from.type === 'file' && to.type === 'file' && from.bytes !== to.bytes && !oldText)
      lines.push('(metadata removed)');
    if (!oldText || !newText || oldText.document.text === newText.document.text) continue;
    for (const line of clipped(hunksOf(shownText(oldText), shownText(newText), context).map(hide))) {
      lines.push((paint[line.charAt(0)] ?? String)(printable(line.replace(/\*{9,}/g, '********'))));
    }
  }
  return lines.join('\n');
}

function hunksOf(before: string, after: string, context: number): string[] {
  const patch = structuredPatch('', '', before, after, '', '', { context, maxEditLength: MOST_CHANGES });
  if (patch)
    return patch.hunks.flatMap((hunk) => [
      `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
      ...hunk.lines,
    ]);
  const [oldLines, newLines] = [before.split('\n'), after.split('\n')];
  return Array.from({ length: Math.max(oldLines.length, newLines.length) }, (_, index) => index).flatMap((index) => {
    const [old = '', next = ''] = [oldLines[index], newLines[index]];
    return old === next ? [] : [`@@ -${index + 1} +${index + 1} @@`, `-${old}`, `+${next}`];
  });
}

/** Cuts an endless line down to the part where it starts to differ from its counterpart. */
function clipped(lines: readonly string[]): string[] {
  const isLong = (line: string): boolean => line.length > LONGEST_LINE;
  const bySign = groupBy(lines.filter(isLong), (line) => line.charAt(0));
  const seen: Record<string, number> = {};
  return lines.map((line) => {
    if (!isLong(line)) return line;
    const sign = line.charAt(0);
    seen[sign] = (seen[sign] ?? -1) + 1;
    const other = sign === ' ' ? '' : (bySign.get(sign === '-' ? '+' : '-')?.[seen[sign]] ?? '');
    let same = 1;
    while (same < line.length && line[same] === other[same]) same++;
    const from = same > LONGEST_LINE / 2 ? same - 60 : 1;
    return `${sign}${from > 1 ? '…' : ''}${clipEnd(line.slice(from), LONGEST_LINE)}`;
  });
}

export interface Listed {
  id: string;
  category: string;
  text: string;
  reason: string;
  places: string[];
  /** How often it occurs, which may be several times in one of the places. */
  count: number;
}

interface SkillProblem {
  place: string;
  severity: string;
  message: string;
  remedy: string;
  isInherited: boolean;
  isCopyOnly?: boolean;
  isInPlaceOnly?: boolean;
}

export interface ChangeReport {
  version: 1;
  mode: 'preview' | 'apply' | 'copy';
  summary: { filesChanged: number; replaced: number; left: number; reviews: number };
  /** Here `category` may also be what the user masked a text as: `place`, say, or just `text`. */
  changed: { category: string; values: number; places: number }[];
  /** Each masked text, with credentials starred out, and what it became in most places. */
  replacements: { id: string; category: string; from: string; to: string; places: number; isSwallowed?: boolean }[];
  renamed: { from: string; to: string }[];
  placeholders: { category: string; text: string; files: string[] }[];
  rotate: { rule: string; places: string[] }[];
  left: Listed[];
  reviews: Listed[];
  kept: Listed[];
  /** Where a value that the user masked stays. */
  staying: Survivor[];
  /** Left out of a copy; otherwise, what could not be read. */
  leftOut: { path: string; reason: string }[];
  notes: string[];
  /** Of the result, written or previewed. */
  validation?: {
    skills: number;
    problems: SkillProblem[];
  };
}

const edited = (findings: Finding[]): Finding[] => findings.filter((finding) => !isSwallowed(finding));
const kindOf = ({ namedAs, category }: Finding): string => namedAs ?? category;

/** The first of those whose replacement, its case aside, is the commonest. */
function usualOf(findings: readonly Finding[]): Finding | undefined {
  const forms = groupBy(findings, ({ replacement }) => replacement?.toLowerCase() ?? '');
  return [...forms.values()].sort((a, b) => b.length - a.length)[0]?.[0];
}

/** `folder` is where the cleaned artifact is, or will be. */
export function buildChangeReport(
  cleaned: Cleaned,
  mode: ChangeReport['mode'],
  folder: string,
  validation?: Validation,
): ChangeReport {
  const { before, after, passes } = cleaned;
  const hide = hiderOf(cleaned);
  const replaced = passes.flatMap(({ scanned }) => scanned.flatMap(replacedIn));
  const newPaths = newPathsOf(before, after);
  const distinct = (texts: string[]): string[] => [...new Set(texts)].map(hide);
  const placesOf = (findings: Finding[]): string[] =>
    distinct(findings.map((finding) => placeOf(publicFinding(finding, hide))));
  const listed = (findings: Finding[], verdict: Verdict): Listed[] =>
    valuesOf(
      findings.map((finding) => publicFinding(finding, hide)),
      verdict,
    ).map(({ first, findings: all }) => {
      const { id, category, text, reason } = first;
      return { id, category, text, reason, places: distinct(all.map(placeOf)), count: all.length };
    });
  const credentials = before.result.findings.filter(
    ({ category, verdict }) => category === 'secret' && verdict !== 'keep',
  );
  const left = listed(after.result.findings, 'mask');
  const reviews = listed(undecided(cleaned, newPaths), 'review');
  const awaited = new Set(reviews.map(({ id }) => id));
  const unread = mode === 'copy' ? cleaned.leftOut : before.result.skipped.filter(({ failed }) => failed);
  const filesChanged = before.items.filter(
    (item, index) => item !== after.items[index] && item.type !== 'folder',
  ).length;
  return {
    version: 1,
    mode,
    summary: { filesChanged, replaced: edited(replaced).length, left: left.length, reviews: reviews.length },
    changed: [...groupBy(replaced, kindOf)].map(([category, findings]) => ({
      category,
      values: new Set(edited(findings).map(({ id }) => id)).size,
      places: edited(findings).length,
    })),
    replacements: [...groupBy(replaced, (one) => `${one.id} ${kindOf(one)} ${one.text.toLowerCase()}`).values()].map(
      (all) => {
        // One that another edit swallowed would show that edit's text.
        const places = edited(all);
        const shown = usualOf(places) ?? (all[0] as Finding);
        const { text, replacement } = publicFinding(shown, hide);
        const row = { id: shown.id, category: kindOf(shown), from: text, places: places.length };
        return places.length ? { ...row, to: replacement ?? '' } : { ...row, to: '', isSwallowed: true };
      },
    ),
    renamed: [...renamesOf(cleaned)].map(([from, name]) => ({ from: hide(from), to: hide(name) })),
    placeholders: placeholdersIn(cleaned, replaced).map(({ category, text, files }) => ({
      category,
      text: hide(text),
      files: distinct(files),
    })),
    rotate: [...groupBy(credentials, ({ id }) => id).values()].map((findings) => ({
      rule: findings[0]?.rule ?? '',
      places: placesOf(findings),
    })),
    left,
    reviews,
    // The user's own decisions come first.
    kept: withLapsedKeeps(
      cleaned,
      listed(
        before.scanned
          .flatMap(notRemoved)
          .filter(({ id, decided }) => decided || !awaited.has(id))
          .toSorted((a, b) => Number(b.decided ?? 0) - Number(a.decided ?? 0)),
        'keep',
      ),
      hide,
    ),
    staying: survivorsIn(before.scanned, hide),
    leftOut: unread.map((item) => ({ path: hide(item.path), reason: hide(item.reason) })),
    notes: notesOn(cleaned, replaced, mode, folder).map(hide),
    validation: validation && {
      skills: validation.skills,
      problems: validation.problems.map((problem) => ({
        place: hide(pathAndLine(problem)),
        severity: problem.severity,
        message: hide(problem.message),
        remedy: hide(problem.remedy),
        isInherited: problem.isInherited,
        isCopyOnly: problem.isCopyOnly,
        isInPlaceOnly: problem.isInPlaceOnly,
      })),
    },
  };
}

/** A word of a full name is not counted beside that name. */
function replacedIn({ findings }: Scanned): Finding[] {
  let name: Finding | undefined;
  return findings.filter(isPending).filter((finding) => {
    if (finding.shape.kind !== 'name') return true;
    if (editsOf(finding).length === 0) return !name || !contains(name, finding);
    name = finding;
    return true;
  });
}

/** The findings that no edit takes away with the text around them. */
function notRemoved({ findings }: Scanned): Finding[] {
  const edits = pendingEdits(findings);
  return findings.filter((finding) => !editsTouching(edits, finding).some((edit) => contains(edit, finding)));
}

/** The reviews that are open afterwards, and those of the first scan whose text is still there. */
function undecided({ before, after }: Cleaned, newPaths: ReadonlyMap<string, string | undefined>): Finding[] {
  // The first scan knows why a value is in doubt; the rewrite may have masked the signs.
  const reasons = new Map(
    before.result.findings.filter(({ verdict }) => verdict === 'review').map(({ id, reason }) => [id, reason]),
  );
  const open = after.result.findings
    .filter(({ verdict }) => verdict === 'review')
    .map((finding) => ({ ...finding, reason: reasons.get(finding.id) ?? finding.reason }));
  const ids = new Set(open.map(({ id }) => id));
  const texts = textsOf(after);
  const lapsed = before.result.findings.filter(({ verdict, id }) => verdict === 'review' && !ids.has(id));
  const isStillThere = ({ path: file, text }: Finding): boolean =>
    texts.get(newPaths.get(file) ?? '')?.document.text.includes(text) === true;
  const places = [...groupBy(lapsed, ({ id, path: file }) => `${id} ${file}`).values()];
  return [...open, ...places.filter(([first]) => first && isStillThere(first)).flat()];
}

function notesOn(cleaned: Cleaned, replaced: Finding[], mode: ChangeReport['mode'], folder: string): string[] {
  const { before, after } = cleaned;
  const notes: string[] = [];
  const folderName = path.basename(folder);
  const [oldName, newName] = [before, after].map(
    (stage) =>
      /^name: *["']?([\w-]+)["']? *(?:#.*)?$/m.exec(
        textsOf(stage).get('SKILL.md')?.document.text.slice(0, 4000) ?? '',
      )?.[1],
  );
  const names = new Set(replaced.filter(({ shape }) => shape.kind === 'name').map(({ text }) => text.toLowerCase()));
  if (newName && newName !== folderName && newName !== oldName && mode === 'preview') {
    notes.push(
      `The skill's name becomes ${newName}. A copy made with --out DIR/${newName} has no problem with that; after --apply, rename the folder ${folderName}.`,
    );
  } else if (newName && newName !== folderName && (newName !== oldName || mode === 'copy')) {
    notes.push(`The skill's name is ${newName}: rename the folder ${folderName} to match.`);
  } else if ([...names].some((name) => name.length > 3 && folderName.toLowerCase().includes(name))) {
    notes.push(`The folder's own name, ${folderName}, holds a masked name: rename it yourself.`);
  }
  const ids = new Set(
    replaced.filter(({ shape, part }) => shape.kind === 'name' || part === 'name').map(({ id }) => id),
  );
  if (mode !== 'copy' && before.result.findings.some(({ frozen, id }) => frozen && ids.has(id))) {
    notes.push('Private files still use the old names. Change them there too, if your own copy is to keep working.');
  }
  const images = after.result.skipped
    .filter(({ reason, failed }) => !failed && reason.includes('pixels'))
    .map((item) => item.path);
  if (images.length > 0) notes.push(`Pixels are not read. Look at ${firstOf(images, 3)}.`);
  return [
    ...notes,
    ...noteOnEscapes(replaced),
    ...staleChecksums(cleaned),
    ...(mode === 'apply' ? [] : mentionsOfLeftOut(cleaned)),
  ];
}

interface Section {
  title: string;
  headings: string[];
  rows: string[][];
  /** How many rows the terminal shows. */
  limit?: number;
}

type Replacement = ChangeReport['replacements'][number];

const pairOf = ({ from, to }: Replacement): string =>
  changeOf(excerpt(from, 50), excerpt(to, 70).trim() || '(removed)');
const placesIn = (spellings: readonly Replacement[]): number => spellings.reduce((sum, { places }) => sum + places, 0);

/** A line for each value that is counted. Its other spellings follow it, set in. */
function linesOfCategory(all: readonly Replacement[], { examples }: Limits): string[] {
  const made = all.filter(({ isSwallowed: isGone }) => !isGone).sort((a, b) => b.places - a.places);
  const byId = groupBy(made, ({ id }) => id);
  const values = [...byId.values()].sort((a, b) => placesIn(b) - placesIn(a));
  // A line that counts one more would take that one's room.
  const shown = values.length === examples + 1 ? values : values.slice(0, examples);
  let room = examples - shown.length;
  const lines = shown.flatMap(([first, ...others]) => {
    const pair = pairOf(first as Replacement);
    if (others.length > Math.max(room, 0)) return [`${pair} (and ${plural(others.length, 'other form')})`];
    room -= others.length;
    return [pair, ...others.map((other) => `  also ${pairOf(other)}`)];
  });
  if (shown.length < values.length) lines.push(`… and ${plural(values.length - shown.length, 'more value')}`);
  const gone = all.filter(({ id }) => !byId.has(id)).map(({ from }) => excerpt(from, 30));
  return gone.length ? [...lines, `(went with the text around it: ${firstOf(gone, examples)})`] : lines;
}

function changeRows({ changed, replacements }: ChangeReport, limits: Limits): string[][] {
  return changed.flatMap(({ category, values, places }) => {
    const counted = places ? `${plural(values, 'value')} in ${plural(places, 'place')}` : 'in other edits';
    const all = replacements.filter((one) => one.category === category);
    return linesOfCategory(all, limits).map((line, at) => (at === 0 ? [category, counted, line] : ['', '', line]));
  });
}

const PLACEHOLDERS_WIDTH = 56;

function placeholderRows({ placeholders }: ChangeReport, limits: Limits): string[][] {
  const isWhole = limits === LIMITS.whole;
  return [...groupBy(placeholders, ({ category }) => category)].flatMap(([category, all]) => {
    const files = firstOf([...new Set(all.flatMap((one) => one.files))], isWhole ? 20 : 3);
    const texts = all.map(({ text }) => text);
    const lines = wrappedList(texts, limits.examples, isWhole ? Number.POSITIVE_INFINITY : PLACEHOLDERS_WIDTH);
    return lines.map((line, at) => (at === 0 ? [category, line, files] : ['', line, '']));
  });
}

function sinceOf({ isInherited, isCopyOnly, isInPlaceOnly }: SkillProblem): string {
  if (isInherited) return 'in the original too';
  return isCopyOnly ? 'new with --out' : isInPlaceOnly ? 'only with --apply' : 'new';
}

function sectionsOf(report: ChangeReport, limits: Limits): Section[] {
  const isDone = report.mode !== 'preview';
  const values = (title: string, items: Listed[], limit?: number): Section => ({
    title,
    headings: ['Id', 'Text', 'Where', 'Why'],
    rows: items.map(({ id, text, reason, places, count }) => [
      id,
      excerpt(text, 40),
      firstOf(places.slice(0, 1), 1, count - 1),
      reason,
    ]),
    limit,
  });
  const sections: Section[] = [
    {
      title: isDone ? 'Changed' : 'To change',
      headings: ['Category', 'Count', 'Old → new'],
      rows: changeRows(report, limits),
      limit: Number.POSITIVE_INFINITY,
    },
    {
      title: isDone ? 'Renamed' : 'To rename',
      headings: ['Path', 'New name'],
      rows: report.renamed.map(({ from, to }) => [from, to]),
    },
    {
      title: 'Placeholders for a new owner to fill in',
      headings: ['Category', 'Placeholders', 'Files'],
      rows: placeholderRows(report, limits),
      limit: Number.POSITIVE_INFINITY,
    },
    {
      title: `Credentials. ${ROTATE}`,
      headings: ['Kind', 'Where it was'],
      rows: report.rotate.map(({ rule, places }) => [rule, firstOf(places, 3)]),
      limit: Number.POSITIVE_INFINITY,
    },
    values('Kept', report.kept, limits.keeps),
    values('Awaiting a decision, so not rewritten', report.reviews),
    values('Still to mask, with no safe rewrite', report.left, Math.max(limits.rows, 30)),
    {
      title: 'Problems as a skill',
      headings: ['Where', 'Since', 'What'],
      rows: (report.validation?.problems ?? [])
        .toSorted((a, b) => Number(a.isInherited) - Number(b.isInherited))
        .map((problem) => {
          const { place, severity, message, remedy } = problem;
          return [place, sinceOf(problem), `${severity}: ${message}${severity === 'error' ? `. ${remedy}` : ''}`];
        }),
    },
    {
      title: report.mode === 'copy' ? 'Left out of the copy' : 'Could not be read',
      headings: ['Path', 'Why'],
      rows: report.leftOut.map((item) => [item.path, item.reason]),
      limit: Math.max(limits.rows, 30),
    },
  ];
  return sections.filter(({ rows }) => rows.length > 0);
}

export function describeUnclean({ mode, summary }: Pick<ChangeReport, 'mode' | 'summary'>): string[] {
  const open = [
    ...(summary.left > 0 ? [`${plural(summary.left, 'value')} still to mask`] : []),
    ...(summary.reviews > 0 ? [`${plural(summary.reviews, 'review')} undecided`] : []),
  ];
  const when = mode === 'preview' && summary.filesChanged > 0 ? ' afterwards' : '';
  return open.length ? [`Not clean${when}: ${open.join(', and ')}.`] : [];
}

/** `closing` is what happened and what to do next, in sentences that are already printable. */
export function renderChangeReport(
  report: ChangeReport,
  format: ChangeFormat,
  closing: string[],
  colour: boolean,
): string {
  if (format === 'json') return printableJson(report);
  const notes = [...describeSurvivors(report.staying), ...report.notes.map(printable)];
  if (format === 'markdown') {
    const sections = sectionsOf(report, LIMITS.whole).map(
      ({ title, headings, rows }) =>
        `## ${title}\n\n${grid(
          headings,
          rows.map((row) => row.map(plain)),
        )}`,
    );
    return [
      '# Rewrite report',
      ...[...closing.slice(0, 1), ...describeUnclean(report), ...notes].map(plain),
      ...sections,
    ].join('\n\n');
  }
  const { bold } = createColors(colour);
  const limits = report.mode === 'preview' ? LIMITS.preview : LIMITS.done;
  const sections = sectionsOf(report, limits).map(({ title, rows, limit: most = limits.rows }) => {
    // The line that tells of one more row could as well be that row.
    const limit = rows.length === most + 1 ? rows.length : most;
    const shown = table(rows.slice(0, limit).map((row) => ['', ...row.map(printable)]));
    const more = rows.length > limit ? `\n  … and ${rows.length - limit} more (--format markdown lists all)` : '';
    return `${bold(title)}\n${shown}${more}`;
  });
  return [...sections, [...notes, ...closing].join('\n')].join('\n\n');
}
