// Checks what the user or the agent decided against a scan, and stores it. Either all of it is stored, or none.
import fs from 'node:fs';
import path from 'node:path';
import * as v from 'valibot';
import { UserError } from '../base/errors.ts';
import { findUpwards, isInside, toPosix } from '../base/locations.ts';
import { LineIndex } from '../base/text.ts';
import { isDictionaryWord } from '../detect/lexicon.ts';
import { TERM_KINDS, type TermKind } from '../identity/occurrences.ts';
import type { Source } from '../source/document.ts';
import { historySource, stagedSource } from '../source/git-sources.ts';
import { hideCredentials } from '../triage/credentials.ts';
import { type Decision, saveDecisions, splitPlace } from '../triage/decisions.ts';
import { type Finding, isOpen } from '../triage/finding.ts';
import { lineDigestOf } from '../triage/ids.ts';
import { lastTerms } from '../triage/remembered.ts';
import { addToSharedConfig } from '../triage/shared-config.ts';
import { scan } from './scan.ts';

export type Request =
  { keep: string; reason: string; at?: string } | { mask: string; with?: string; as?: TermKind; at?: string };

export interface DecideOptions {
  terms?: readonly string[];
  /** Stores an id or text even if no scan finds it. */
  unseen?: boolean;
  /** Writes the keeps to the artifact's shared file, in place of the user's own state. */
  share?: boolean;
}

export interface Outcome {
  /** Each stored decision, with the findings that it covers. */
  stored: { decision: Decision; covers: Finding[] }[];
  /** What is still open in the scanned target. */
  open: Finding[];
  sharedFile?: string;
}

const text = v.pipe(v.string('must be text'), v.trim(), v.nonEmpty('must not be empty'));
const KEEP = v.strictObject(
  { keep: text, reason: text, at: v.optional(text) },
  'a keep has "keep", "reason" and perhaps "at"',
);
const MASK = v.strictObject(
  {
    mask: text,
    with: v.optional(v.string('must be text')),
    as: v.optional(v.picklist(TERM_KINDS, `must be one of ${TERM_KINDS.join(', ')}`)),
    at: v.optional(text),
    reason: v.optional(v.string()),
  },
  'a decision has "keep" and "reason", or "mask" and perhaps "with", "as" and "at"',
);

/** Reads the file of `triage --from`. Its messages never quote it, since it holds private text. */
export function parseRequests(json: string, name: string): Request[] {
  let data: { version?: unknown; decisions?: unknown } | null;
  try {
    data = JSON.parse(json);
  } catch {
    throw new UserError(
      `${name} is not valid JSON. Write {"version": 1, "decisions": [{"keep": ID, "reason": TEXT}, {"mask": ID_OR_TEXT}]}.`,
    );
  }
  const list = Array.isArray(data) ? data : data?.decisions;
  if (!Array.isArray(list)) throw new UserError(`${name} needs a "decisions" list.`);
  if ((data?.version ?? 1) !== 1)
    throw new UserError(`${name} has a version that this release cannot read; it reads 1.`);
  return list.map((item, index) => {
    const result = v.safeParse(item?.keep === undefined ? MASK : KEEP, item);
    if (result.success) return result.output;
    const [issue] = result.issues;
    throw new UserError(`${name}, decision ${index + 1}: ${v.getDotPath(issue) ?? 'it'}: ${issue.message}.`);
  });
}

const subjectOf = (request: Request): string => ('keep' in request ? request.keep : request.mask);
/** Text can look like an id, as a short hash does; saying what kind of text it is settles that. */
const namesId = (request: Request): boolean =>
  /^[0-9a-f]{8}$/.test(subjectOf(request)) && !('as' in request && request.as === 'id');

/** `open` makes the source afresh, since it is scanned before and after. */
export async function decide(
  open: () => Source,
  requests: readonly Request[],
  options: DecideOptions,
): Promise<Outcome> {
  const first = open();
  const { root } = first;
  if (options.share && root === null) throw new UserError('--share needs a folder to write to, not pasted text.');
  const placed = requests.map((request) => ({ ...request, at: request.at && placeIn(root, request.at) }));
  const texts = placed.flatMap((request) => ('mask' in request && !namesId(request) ? [request.mask] : []));
  const lines = new Map<string, LineIndex>();
  const wanted = new Set(placed.map(({ at }) => splitPlace(at ?? '').file));
  const before = await scan(first, {
    terms: options.terms,
    onDocument: (document, findings) => {
      if (document.part === 'content' && wanted.has(document.path))
        lines.set(document.path, new LineIndex(hideCredentials(document.text, findings)));
    },
  });
  const ids = placed.filter(namesId).map(subjectOf);
  const known = options.unseen ? before.findings : await withOtherScans(before.findings, ids, root, open);
  const named = texts.length ? (await scan(open(), { terms: texts })).findings : [];

  const stored = placed.map((request, index) => {
    const subject = subjectOf(request);
    const covers = (
      namesId(request) ? known.filter(({ id }) => id === subject) : named.filter((one) => isOccurrence(one, subject))
    ).filter((one) => isAt(one, request.at));
    const isKeepOfText = 'keep' in request && !namesId(request);
    if (isKeepOfText || (!options.unseen && !covers.length))
      throw new UserError(`${notFound(request, index)} No new decision was stored.`);
    const { file, line } = splitPlace(request.at ?? '');
    const lineText = line ? lines.get(file)?.textOf(line) : undefined;
    const scope = { at: request.at, lineDigest: lineText === undefined ? undefined : lineDigestOf(lineText) };
    return { decision: { ...decisionFor(request, covers), ...scope }, covers };
  });
  const decisions = stored.map(({ decision }) => decision);
  const shared = options.share ? decisions.filter((decision) => decision.verdict === 'keep') : [];
  const sharedFile = shared.length && root !== null ? await addToSharedConfig(root, shared, []) : undefined;
  saveDecisions(root, decisions);
  const after = await scan(open(), { terms: options.terms });
  return { stored, open: after.findings.filter(isOpen), sharedFile };
}

function decisionFor(request: Request, covers: readonly Finding[]): Decision {
  if ('keep' in request) return { verdict: 'keep', id: request.keep, reason: request.reason };
  if (!namesId(request)) return { verdict: 'mask', text: request.mask, with: request.with, as: request.as };
  const isKeptByRules = covers.length > 0 && covers.every(({ verdict, decided }) => verdict === 'keep' && !decided);
  return {
    verdict: 'mask',
    id: request.mask,
    ...spreadOf(covers[0]),
    with: request.with,
    overridesKeeps: isKeptByRules || undefined,
  };
}

/** A made-up name that was confirmed in one place is masked wherever it stands, in every case style. */
function spreadOf(finding: Finding | undefined): { text?: string; as?: TermKind } {
  if (finding?.shape.kind !== 'name' || isDictionaryWord(finding.value.toLowerCase())) return {};
  return { text: finding.value, as: finding.shape.of };
}

/** An id may come from a scan that had `--term`, or from a blocked commit or push, which reads the index or history. */
async function withOtherScans(
  findings: Finding[],
  ids: readonly string[],
  root: string | null,
  open: () => Source,
): Promise<Finding[]> {
  if (root === null) return findings;
  const terms = lastTerms(root);
  const sources = [
    ...(terms.length ? [open] : []),
    ...(findUpwards(root, '.git') ? [() => stagedSource(root), () => historySource(root)] : []),
  ];
  let known = findings;
  for (const source of sources) {
    const missing = ids.filter((id) => !known.some((finding) => finding.id === id));
    if (!missing.length) break;
    known = [...known, ...(await scan(source(), { terms })).findings.filter(({ id }) => missing.includes(id))];
  }
  return known;
}

const squeezed = (words: string): string =>
  words
    .normalize('NFD')
    .toLowerCase()
    .replace(/[\s._+\p{M}-]+|%20/gu, '');

/** The text itself, or a finding that covers it. A credential's text is hidden, so its value is compared. */
function isOccurrence({ text: found, value, verdict }: Finding, subject: string): boolean {
  const wanted = squeezed(subject);
  return (
    squeezed(value) === wanted || squeezed(found) === wanted || (verdict === 'mask' && squeezed(found).includes(wanted))
  );
}

function isAt(finding: Finding, at: string | undefined): boolean {
  if (!at) return true;
  const { file, line } = splitPlace(at);
  const isInFile =
    file === '.' ||
    finding.path === file ||
    finding.path.startsWith(`${file}/`) ||
    finding.path.startsWith(`${file}!/`);
  return isInFile && (!line || finding.line === line);
}

/** Takes a path as the scan prints it, or as the shell completes it. */
function placeIn(root: string | null, at: string): string {
  if (root === null) return at;
  const { file, line } = splitPlace(at);
  const fromHere = fs.existsSync(file) ? fs.realpathSync(file) : path.resolve(file);
  const absolute =
    fs.existsSync(path.resolve(root, file)) || !fs.existsSync(fromHere) ? path.resolve(root, file) : fromHere;
  if (!isInside(root, absolute))
    throw new UserError(`--at ${at} lies outside ${root}. Give the path as scan prints it.`);
  return (toPosix(path.relative(root, absolute)) || '.') + (line ? `:${line}` : '');
}

function notFound(request: Request, index: number): string {
  const subject = subjectOf(request);
  const place = request.at ? ` at ${request.at}` : '';
  if (namesId(request))
    return `No finding has the id ${subject}${place}. Scan again for the current ids, or add --as id if it is text.`;
  if ('keep' in request) return `Decision ${index + 1}: a keep takes the eight-character id that scan shows.`;
  return `Decision ${index + 1}: the text to mask was not found${place}. Give it as the original file has it, in whole words.`;
}
