// What the authoring commands share: a skill is read, rebuilt in memory, validated, scanned, and only then written.

import fs from 'node:fs';
import path from 'node:path';
import { EXIT, type ExitCode, UserError } from '../base/errors.ts';
import { ancestorsOf, isInside } from '../base/locations.ts';
import { groupBy, plural, type Range } from '../base/text.ts';
import { exists, isEmptyFolder, writeNewTree } from '../base/write.ts';
import { isInEncodedData, TermFinder } from '../detect/terms.ts';
import { exitCodeOf } from '../pipeline/gate.ts';
import { scan } from '../pipeline/scan.ts';
import { shippedContents } from '../publish/contents.ts';
import { describeProblems } from '../report/problems.ts';
import { clipEnd, printableLines } from '../report/terminal.ts';
import { formatProblems } from '../report/validation.ts';
import { applyEdits } from '../rewrite/edit.ts';
import { lineBefore } from '../rewrite/place.ts';
import { languageOfFile, readSyntax } from '../rewrite/syntax.ts';
import { LIMITS } from '../skill/fields.ts';
import { SKILL_FILES, skillFolderOf } from '../skill/find.ts';
import { parseFrontmatter } from '../skill/frontmatter.ts';
import { isError, type Problem, validateSkill } from '../skill/validate.ts';
import type { Document, Entry, Skipped } from '../source/document.ts';
import { entrySource } from '../source/sources.ts';
import { credentialHider } from '../triage/credentials.ts';
import { carryState } from '../triage/decisions.ts';
import { type Finding, isOpen } from '../triage/finding.ts';
import { withShippedConfigs } from '../triage/shipped-config.ts';

export type Edit = Range & { text: string };

export interface SourceSkill {
  root: string;
  entries: Entry[];
  /** The path of the entry that holds the skill's text. */
  skillFile: string;
  leftOut: Skipped[];
}

export interface Draft {
  name: string;
  entries: Entry[];
  /** The skill that it was made from, whose decisions hold for it too. */
  source?: SourceSkill;
  /** What was done. It may quote the source, so credentials are hidden before it is shown. */
  report: string[];
  /** What the report ends with. */
  summary?: string;
  /** What needs the agent's judgement. */
  notes: string[];
  /** Why it must not be written, besides being invalid. */
  faults?: string[];
  /** The source's findings, where the draft no longer holds them all. */
  earlierFindings?: readonly Finding[];
  /** Problems and findings that are there at the user's own wish. */
  excuses?: { problem?: (problem: Problem) => boolean; finding?: (finding: Finding) => boolean };
  /** Texts of the source that must be gone, though a scan of the draft alone could not tell. */
  terms?: string[];
  /** Makes a leak a reason not to write it. */
  mustBeClean?: boolean;
}

export interface Outcome {
  text: string;
  exitCode: ExitCode;
}

export const isLicenceFile = (file: string): boolean =>
  /(?:^|\/)(?:(?:un)?licen[cs]e|copying|notice)(?:[-_][\w.-]{1,30}?)?(?:\.(?:md|txt|rst))?$|^licen[cs]es\//i.test(file);

export const textFile = (file: string, text: string): Entry => ({
  type: 'file',
  path: file,
  bytes: Buffer.from(text),
  mode: 0o644,
});

export const oneLine = (text: string, length = 100): string => clipEnd(text.replace(/\s+/g, ' ').trim(), length);

/** A name that every target takes, or an empty string. */
export function skillNameOf(text: string): string {
  const words =
    text
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  return words.join('-').slice(0, LIMITS.name).replace(/-$/, '');
}

/** The name that a folder gives a skill, if it is a valid one. */
export function nameFromFolder(out: string | undefined): string | undefined {
  const name = out === undefined ? '' : path.basename(path.resolve(out));
  return name && skillNameOf(name) === name ? name : undefined;
}

/** The same for `--out`, unless it is named only for being the output. */
export function nameFromOut(out: string | undefined): string | undefined {
  const name = nameFromFolder(out);
  return /^(?:out(?:put)?|result|dist|build|te?mp|new|skill|converted|public)-?\d*$/.test(name ?? '')
    ? undefined
    : name;
}

export const nameOf = (skill: SourceSkill, skillText: string): string =>
  String(parseFrontmatter(skillText).data.name ?? path.basename(skill.root));

export function titleOf(name: string): string {
  const words = name.replaceAll('-', ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Follows the links in the part of the path that exists. */
export function realLocation(file: string): string {
  const absolute = path.resolve(file);
  const existing = ancestorsOf(absolute).find((place) => fs.existsSync(place)) ?? absolute;
  return path.join(fs.realpathSync(existing), path.relative(existing, absolute));
}

export async function readSkill(given: string, out: string | undefined): Promise<SourceSkill> {
  const { root, entries: found, leftOut } = await shippedContents(skillFolderOf(given));
  const entries = await withShippedConfigs(found);
  if (out !== undefined && isInside(root, realLocation(out))) {
    throw new UserError(`${out} is inside the skill, which must stay as it is. Choose a folder outside ${given}.`);
  }
  requireFree(out);
  const skillFile = SKILL_FILES.find((name) => fs.statSync(path.join(root, name), { throwIfNoEntry: false })?.isFile());
  if (!skillFile) throw new UserError(`${given} holds no SKILL.md. Give a skill's folder.`, EXIT.leaks);
  if (entries.some((entry) => entry.path === skillFile && entry.type === 'file')) {
    return { root, entries, skillFile, leftOut };
  }
  // Dotfile managers make SKILL.md a link, and there is no skill without it.
  const isOther = (item: { path: string }): boolean => item.path !== skillFile;
  const copy: Entry = {
    type: 'file',
    path: skillFile,
    bytes: fs.readFileSync(path.join(root, skillFile)),
    mode: 0o644,
  };
  return { root, entries: [copy, ...entries.filter(isOther)], skillFile, leftOut: leftOut.filter(isOther) };
}

function requireFree(out: string | undefined): void {
  if (out === '') throw new UserError('the output folder has an empty name. Name a new folder.');
  if (out !== undefined && exists(out) && !isEmptyFolder(out)) {
    throw new UserError(`${out} already exists. Choose a new folder, or remove it first.`);
  }
}

/** Checks the draft, and writes it if `out` is given and nothing is at fault. */
export async function finish(draft: Draft, out: string | undefined): Promise<Outcome> {
  requireFree(out);
  const { entries, source, excuses } = draft;
  const folderName = out === undefined ? draft.name : path.basename(path.resolve(out));
  const problems = (await validateSkill({ folderName, entries })).filter((problem) => !excuses?.problem?.(problem));
  const result = await scan(entrySource(entries, source?.root ?? null), { whole: true, terms: draft.terms });
  const open = result.findings.filter((finding) => isOpen(finding) && !excuses?.finding?.(finding));
  const scanCode = exitCodeOf({ ...result, findings: open });

  const faults = [...(draft.faults ?? [])];
  if (problems.some(isError)) faults.push('The result would not be a valid skill: see the errors above.');
  if (draft.mustBeClean && scanCode === EXIT.leaks) faults.push('The result would hold a leak: see above.');
  for (const { path: file, reason, failed } of result.skipped) if (failed) faults.push(`Not read: ${file}: ${reason}`);
  const isWritten = out !== undefined && faults.length === 0;
  if (isWritten) {
    writeNewTree(out, entries);
    if (source) carryState(source.root, out);
  }

  const unread = [
    ...groupBy(
      result.skipped.filter(({ failed }) => !failed),
      ({ reason }) => reason,
    ),
  ].map(([reason, files]) => `${oneLine(files.map((file) => file.path).join(', '), 200)}: ${reason}`);
  const parts = [
    ...draft.report,
    bulleted('Left out', source?.leftOut.map(({ path: file, reason }) => `${file}: ${reason}`) ?? []),
    bulleted('Needs your judgement', [...draft.notes, ...unread]),
    formatProblems(problems),
    open.length > 0 ? `Still open in the result:\n\n${describeProblems(open, { target: scanTarget() })}` : '',
    draft.summary,
    bulleted('Failed', faults),
    closingLine(),
  ];
  const hide = credentialHider([...result.findings, ...(draft.earlierFindings ?? [])]);
  // A preview's exit code says only whether the result could be written.
  const exitCode = faults.length > 0 ? Math.max(EXIT.leaks, scanCode) : isWritten ? scanCode : EXIT.clean;
  return { text: printableLines(hide(parts.filter(Boolean).join('\n\n'))), exitCode: exitCode as ExitCode };

  function scanTarget(): string {
    return isWritten ? out : (source?.root ?? out ?? 'DIR');
  }

  function closingLine(): string {
    const files = plural(entries.length, 'file');
    if (faults.length > 0) return 'Nothing was written.';
    if (!isWritten) return `Nothing was written. Add --out DIR to write ${draft.name} (${files}).`;
    const state = scanCode === EXIT.leaks ? 'valid, but it holds leaks: mask them before you share it' : 'valid';
    return `Wrote ${out} (${files}). It is ${state}.`;
  }
}

export function bulleted(title: string, items: readonly string[]): string {
  const lines = [...new Set(items)].map((item) => `  - ${item.replace(/\s*\n\s*/g, ' ')}`);
  return lines.length === 0 ? '' : [`${title}:`, ...lines].join('\n');
}

/** Takes edits in any order. An insertion goes before a replacement at the same place. */
export const withEdits = (text: string, edits: readonly Edit[]): string =>
  applyEdits(
    text,
    edits.toSorted((a, b) => a.start - b.start || a.end - b.end),
  );

/** Gives new text the line ends of the file that it joins. */
export const withLineEndsOf = (file: string, text: string): string =>
  /^[^\n]*\r\n/.test(file) ? text.replace(/\r?\n/g, '\r\n') : text;

/** A text file of the skill, with what the scan found in it. */
export interface Page {
  path: string;
  text: string;
  findings: readonly Finding[];
}

export interface Reading {
  /** The files that may be edited. Licences are not among them. */
  pages: Page[];
  /** Text that cannot be edited: inside archives, binaries and metadata. */
  sealed: Document[];
  findings: Finding[];
}

export async function readPages(skill: SourceSkill): Promise<Reading> {
  const pages: Page[] = [];
  const sealed: Document[] = [];
  const paths = new Set(skill.entries.map((entry) => entry.path));
  const { findings } = await scan(entrySource(skill.entries, skill.root), {
    whole: true,
    onDocument(document, found) {
      const isOwn = paths.has(document.path) || document.isFolder;
      if (isLicenceFile(document.path) || (isOwn && (document.part === 'name' || document.part === 'link'))) return;
      if (document.part !== 'content' || !document.editable) sealed.push(document);
      else pages.push({ path: document.path, text: document.text, findings: found });
    },
  });
  return { pages, sealed, findings };
}

/** Copyright and licence notices are never rewritten. */
export function isInNotice(text: string, at: number): boolean {
  return /copyright:?\s*(?:\(c\)|\d{4})|©|SPDX-[\w-]{1,30}:/i.test(lineBefore(text, at));
}

/** Finds texts as whole words. Longer ones are placed first, and no two matches overlap. */
export function wholeWordFinder(texts: Iterable<string>): (text: string) => Edit[] {
  const longestFirst = [...new Set(texts)].sort((a, b) => b.length - a.length);
  const finders = longestFirst.map((text) => new TermFinder([{ text, reach: 'exact' as const }]));
  return (text) => {
    const taken = new Uint8Array(text.length);
    const matches: Edit[] = [];
    for (const finder of finders) {
      for (const { start, end, term } of finder.find(text)) {
        const range = { start, end };
        if (taken.subarray(start, end).includes(1) || isInIdentifier(text, range)) continue;
        if (isInEncodedData(text, range)) continue;
        taken.fill(1, start, end);
        matches.push({ start, end, text: term.text });
      }
    }
    return matches.sort((a, b) => a.start - b.start);
  };
}

/** An underscore joins words, except at the outside, where it is Markdown's emphasis. */
export function isInIdentifier(text: string, { start, end }: Range): boolean {
  const joinsBefore = /[\p{L}\p{N}]_+[\p{L}\p{N}]$/u.test(text.slice(Math.max(0, start - 4), start + 1));
  return joinsBefore || /^[\p{L}\p{N}]_+[\p{L}\p{N}]/u.test(text.slice(end - 1, end + 4));
}

/** Whether a parser would object to more in the edited page than it does now. Validation covers Markdown. */
export async function breaksSyntax({ path: file, text }: Page, edits: readonly Edit[]): Promise<boolean> {
  const language = languageOfFile(file, text);
  if (edits.length === 0 || language === 'markdown') return false;
  const faultsIn = async (version: string): Promise<number> =>
    (await readSyntax(language, version, file)).faults?.() ?? 0;
  return (await faultsIn(withEdits(text, edits))) > (await faultsIn(text));
}
