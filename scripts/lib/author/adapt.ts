// Ports a skill to another stack or project: lists what can change, then changes it by a map.

import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { contains, groupBy, LineIndex, overlaps, plural, type Range } from '../base/text.ts';
import { isEverydayWord } from '../detect/lexicon.ts';
import { isProduct } from '../detect/rule.ts';
import { isInEncodedData, TermFinder } from '../detect/terms.ts';
import { printable, printableLines, table } from '../report/terminal.ts';
import { isMarkdown, Tree } from '../skill/links.ts';
import type { Entry } from '../source/document.ts';
import { spliceText } from '../source/encoding.ts';
import { credentialHider, hideCredentials } from '../triage/credentials.ts';
import { type Finding, isOpen } from '../triage/finding.ts';
import { codeIn, commandsIn, headingsIn } from './markdown.ts';
import { kindOf, programKinds } from './programs.ts';
import {
  breaksSyntax,
  bulleted,
  type Edit,
  finish,
  isInNotice,
  isLicenceFile,
  nameOf,
  type Outcome,
  oneLine,
  type Page,
  type Reading,
  readPages,
  readSkill,
  type SourceSkill,
  wholeWordFinder,
  withEdits,
} from './result.ts';

type Maps = ReadonlyMap<string, string>;

interface Mention {
  text: string;
  /** A file, and its line where it has lines. */
  place: string;
}

const MOST_ROWS = 25;
const STACK_KINDS = new Set(['runner', 'network', 'framework']);

export async function listAdaptationPoints(folder: string): Promise<string> {
  const skill = await readSkill(folder, undefined);
  const { pages, findings } = await readPages(skill);
  const tree = new Tree(skill.entries);
  const tools = [...programKinds()].filter(([, kind]) => STACK_KINDS.has(kind)).map(([name]) => name);
  // An everyday word, such as "make", counts only as a command.
  const distinct = tools.filter((name) => !isEverydayWord(name));
  const toolFinder = new TermFinder(
    distinct.map((text) => ({ text, reach: /[A-Z]/.test(text) ? 'exact' : 'words' }) as const),
  );
  const points: Record<'Tools' | 'Commands' | 'Paths' | 'Names', Mention[]> = {
    Tools: [],
    Commands: [],
    Paths: [],
    Names: [],
  };

  for (const page of pages) {
    const text = hideCredentials(page.text, page.findings);
    const lines = new LineIndex(text);
    const mention = ({ start, end }: Range): Mention => ({
      text: text.slice(start, end),
      place: `${page.path}:${lines.lineAt(start)}`,
    });
    const vendors = page.findings.filter(isProduct);
    const named = toolFinder
      .find(text)
      .filter((match) => !isInEncodedData(text, match) && !vendors.some((vendor) => overlaps(vendor, match)));
    points.Tools.push(...[...vendors, ...named].map(mention));
    for (const finding of page.findings.filter(isOpen)) {
      if (finding.category === 'internal-path') points.Paths.push(mention(finding));
      else if (!/secret|wording|vendor|cloud|number|timestamp|credit/.test(finding.shape.kind))
        points.Names.push(mention(finding));
    }
    if (!isMarkdown(page.path)) continue;
    for (const { program, text: command, line } of commandsIn(text)) {
      const place = `${page.path}:${line}`;
      const kind = kindOf(program);
      if (STACK_KINDS.has(kind ?? '') && isEverydayWord(program)) points.Tools.push({ text: program, place });
      if (STACK_KINDS.has(kind ?? '') || (!kind && program !== 'git')) points.Commands.push({ text: command, place });
    }
    for (const { text: span, language, start } of codeIn(text)) {
      const isPath =
        language === undefined && /^[\w.~/*@-]{2,200}$/.test(span) && /\w\/|^\.\w|\.[a-z]{2,5}$/.test(span);
      if (isPath && !tree.has(span)) points.Paths.push({ text: span, place: `${page.path}:${lines.lineAt(start)}` });
    }
  }

  const skillText = pages.find((page) => page.path === skill.skillFile)?.text ?? '';
  points.Names.unshift({ text: nameOf(skill, skillText), place: skill.skillFile });
  const parts = [
    ...Object.entries(points).map(([title, mentions]) => mentions.length > 0 && `${title}:\n${tally(mentions)}`),
    bulleted(
      'The method, which must stay (its order, reasons, checks and output)',
      headingsIn(skillText).map(({ title }) => title),
    ),
    'Nothing was changed. Give --map OLD=NEW for each point that differs in the new setting.',
  ];
  return printableLines(credentialHider(findings)(parts.filter(Boolean).join('\n\n')));
}

function tally(mentions: readonly Mention[]): string {
  const groups = [...groupBy(mentions, ({ text }) => text)].sort((a, b) => b[1].length - a[1].length);
  const rows = groups
    .slice(0, MOST_ROWS)
    .map(([text, group]) => ['', printable(oneLine(text, 70)), `${group.length}×`, printable(group[0]?.place ?? '')]);
  return table(rows) + (groups.length > MOST_ROWS ? `\n  … and ${groups.length - MOST_ROWS} more` : '');
}

export async function adaptSkill(folder: string, maps: Maps, out: string | undefined): Promise<Outcome> {
  if ([...maps.keys()].some((old) => old.trim() !== old || !old)) {
    throw new UserError('--map has space at an end of OLD. It matches whole words, so leave the space out.');
  }
  const skill = await readSkill(folder, out);
  const reading = await readPages(skill);
  const hide = credentialHider(reading.findings);
  const findOld = wholeWordFinder(maps.keys());
  const changed: Mention[] = [];
  /** Matches are found in the original alone, so a replacement is never replaced again. */
  const editsIn = (text: string, place: string): Edit[] =>
    findOld(text)
      .filter(({ start }) => !isInNotice(text, start))
      .map((match) => {
        changed.push({ text: match.text, place });
        return { ...match, text: maps.get(match.text) ?? match.text };
      });

  const isFixed = (file: string): boolean => file === skill.skillFile || isLicenceFile(file);
  const newPaths = new Map(
    skill.entries.map(({ path: file }) => [file, isFixed(file) ? file : withEdits(file, editsIn(file, 'file names'))]),
  );
  const pageEdits = new Map(reading.pages.map((page) => [page, editsIn(page.text, page.path)]));
  const entries: Entry[] = [];
  const faults = renameFaults(newPaths);
  for (const entry of skill.entries) {
    const renamed = newPaths.get(entry.path) ?? entry.path;
    if (entry.type === 'link') {
      entries.push({ ...entry, path: renamed, target: retarget(entry, renamed, newPaths) });
      continue;
    }
    const page = reading.pages.find((candidate) => candidate.path === entry.path);
    const edits = (page && pageEdits.get(page)) ?? [];
    entries.push({
      ...entry,
      path: renamed,
      bytes: edits.length > 0 ? await spliceText(entry.bytes, edits) : entry.bytes,
    });
    if (page && (await breaksSyntax(page, edits))) {
      faults.push(
        `${page.path} would no longer parse. Map the longer text around the word, or choose a NEW that fits there.`,
      );
    }
  }

  const leftovers = findLeftovers(skill, reading, maps, pageEdits);
  faults.push(
    ...leftovers.faults,
    ...danglingMentions(pageEdits, newPaths, new Tree(skill.entries), new Tree(entries)),
  );
  const byOld = groupBy(changed, ({ text }) => text);
  const unused = [...maps.keys()]
    .filter((old) => !byOld.has(old))
    .map((old) => `"${hide(old)}" is nowhere in the skill as a whole word.`);
  const renames = [...newPaths].filter(([from, to]) => from !== to).map(([from, to]) => `${from} → ${to}`);
  const skillPage = reading.pages.find((page) => page.path === skill.skillFile);
  const chosen = [...maps.values()].map((value) => value.toLowerCase()).filter((value) => value.length > 2);
  const isChosen = ({ category, value }: Finding): boolean =>
    category !== 'secret' &&
    chosen.some((text) => text.includes(value.toLowerCase()) || value.toLowerCase().includes(text));

  const rows = [...maps].map(([old, replacement]) => {
    const places = [...new Set(byOld.get(old)?.map(({ place }) => place))];
    const where =
      places.length > 4 ? `${places.slice(0, 3).join(', ')} and ${places.length - 3} more` : places.join(', ');
    return [old, replacement, String(byOld.get(old)?.length ?? 0), where].map(printable);
  });
  return finish(
    {
      name: nameOf(skill, skillPage ? withEdits(skillPage.text, pageEdits.get(skillPage) ?? []) : ''),
      entries,
      source: skill,
      report: [bulleted('Renamed', renames)],
      summary: table([['Old', 'New', 'Times', 'Where'], ...rows]),
      notes: [
        ...unused,
        ...leftovers.notes,
        'Read each changed command: flags and file layouts do not port word for word.',
      ],
      faults,
      earlierFindings: reading.findings,
      excuses: { finding: isChosen },
    },
    out,
  );
}

function retarget(link: Entry & { type: 'link' }, newPath: string, newPaths: Maps): string {
  const target = path.posix.join(path.posix.dirname(link.path), link.target);
  // A folder has moved as the files in it have.
  const [inner = target, moved = target] =
    [...newPaths].find(([from]) => from === target || from.startsWith(`${target}/`)) ?? [];
  const depth = inner.split('/').length - target.split('/').length;
  return path.posix.relative(path.posix.dirname(newPath), path.posix.join(moved, '../'.repeat(depth)));
}

/** Letter case is ignored, as it is on many disks. */
function renameFaults(newPaths: Maps): string[] {
  const faults: string[] = [];
  const claims = new Map<string, string>();
  for (const [from, to] of newPaths) {
    const segments = to.split('/');
    if (from !== to && (segments.some((segment) => /^\.{0,2}$|^\.git$/.test(segment)) || /[\\\p{Cc}]/u.test(to))) {
      faults.push(
        `${from} would be renamed to "${to}", which is no name for a file in the skill. Map its name separately.`,
      );
    }
    const key = to.normalize().toLowerCase();
    const rival = claims.get(key);
    if (rival && (from !== to || newPaths.get(rival) !== rival)) {
      faults.push(`${rival} and ${from} would both be named ${to}. Map one of them to another name.`);
    }
    claims.set(key, from);
  }
  for (const [key, from] of claims) {
    for (let folder = path.posix.dirname(key); /[^./]/.test(folder); folder = path.posix.dirname(folder)) {
      if (claims.has(folder))
        faults.push(`${claims.get(folder)} would take the name of the folder that holds ${from}.`);
    }
  }
  return faults;
}

/** The old names that the map did not reach: in another case, inside an identifier, or in a file that cannot be edited. */
function findLeftovers(
  skill: SourceSkill,
  reading: Reading,
  maps: Maps,
  pageEdits: Map<Page, Edit[]>,
): { faults: string[]; notes: string[] } {
  const olds = [...maps].filter(([old, replacement]) => old !== replacement).map(([old]) => old);
  const finder = new TermFinder(olds.map((text) => ({ text, reach: 'words' as const })));
  const findOld = wholeWordFinder(maps.keys());
  const findNew = wholeWordFinder([...maps.values()].filter(Boolean));
  const found: (Mention & { isFault: boolean; isSealed: boolean })[] = [];

  const search = (
    text: string,
    replaced: readonly Range[],
    placeOf: (at: number) => string,
    isSealed = false,
  ): void => {
    const matches = finder.find(text).filter((match) => !replaced.some((edit) => overlaps(edit, match)));
    const alreadyNew = matches.length > 0 && !isSealed ? findNew(text) : [];
    for (const match of matches) {
      if (
        isInEncodedData(text, match) ||
        isInNotice(text, match.start) ||
        alreadyNew.some((range) => contains(range, match))
      )
        continue;
      const old = match.term.text;
      const written = text.slice(match.start, match.end);
      const before = /[\p{L}\p{N}_]{0,60}$/u.exec(text.slice(Math.max(0, match.start - 60), match.start))?.[0] ?? '';
      const after = /^[\p{L}\p{N}_]*/u.exec(text.slice(match.end, match.end + 60))?.[0] ?? '';
      // A tool's name inside an identifier is often an interface that its successor shares, and "go" is not "Go".
      const isGeneral = programKinds().has(old) || old.length < 4 || isEverydayWord(old.toLowerCase());
      const isPlainWord = written !== old && isEverydayWord(written);
      const isFault = before || after ? !isGeneral : !isPlainWord;
      found.push({ text: before + written + after, place: placeOf(match.start), isFault, isSealed });
    }
  };
  for (const [page, edits] of pageEdits) {
    const lines = new LineIndex(page.text);
    search(page.text, edits, (at) => `${page.path}:${lines.lineAt(at)}`);
  }
  for (const { path: file } of skill.entries) {
    if (file !== skill.skillFile && !isLicenceFile(file)) search(file, findOld(file), () => `the name of ${file}`);
  }
  for (const document of reading.sealed) search(document.text, [], () => document.path, true);

  const describe = (group: typeof found): string => {
    const [{ text, place, isSealed }] = group as [(typeof found)[number]];
    const more = group.length > 1 ? ` and ${plural(group.length - 1, 'more place')}` : '';
    const remedy = isSealed
      ? 'It cannot be edited: rebuild the file, or remove it.'
      : `Add --map ${text}=NEW, or --map ${text}=${text} to keep it.`;
    return `Leftover "${text}" in ${place}${more}. ${remedy}`;
  };
  const describeAll = (isFault: boolean): string[] =>
    [
      ...groupBy(
        found.filter((item) => item.isFault === isFault),
        ({ text, isSealed }) => `${isSealed}${text}`,
      ).values(),
    ].map(describe);
  return { faults: describeAll(true), notes: describeAll(false).slice(0, MOST_ROWS) };
}

const FILE_MENTION = /(?<![\w.-])[\w.-]{1,100}(?:\/[\w.-]{1,100}){0,12}\.[A-Za-z]\w{0,8}(?![\w-])/g;

/** Text that named one of the skill's files, and after the change names none. Markdown links are validated apart. */
function danglingMentions(pageEdits: Map<Page, Edit[]>, newPaths: Maps, before: Tree, after: Tree): string[] {
  const leadsToFile = (mention: string, holder: string, tree: Tree): boolean =>
    tree.has(mention) || tree.has(path.posix.join(path.posix.dirname(holder), mention));
  return [...pageEdits].flatMap(([{ path: file, text }, edits]) => {
    const lines = new LineIndex(text);
    return [...text.matchAll(FILE_MENTION)].flatMap(({ index, 0: whole }) => {
      const mention = whole.replace(/^CLAUDE_SKILL_DIR\//, '');
      if (!leadsToFile(mention, file, before)) return [];
      const range = { start: index + whole.length - mention.length, end: index + whole.length };
      const touching = edits.filter((edit) => overlaps(edit, range));
      const start = Math.min(range.start, touching[0]?.start ?? range.start);
      const end = Math.max(range.end, touching.at(-1)?.end ?? range.end);
      const now = withEdits(
        text.slice(start, end),
        touching.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start })),
      );
      const readings = [now, ...(now.match(FILE_MENTION) ?? [])];
      if (readings.some((reading) => leadsToFile(reading, newPaths.get(file) ?? file, after))) return [];
      return [
        `Dangling reference in ${file}:${lines.lineAt(index)}: "${now}" names no file, where "${mention}" did. Map the file's name too.`,
      ];
    });
  });
}
