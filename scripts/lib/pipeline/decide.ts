// Checks what the user or the agent decided against a scan, and stores it. Either all of it is stored, or none.
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { findUpwards, isInside, SHARED_CONFIG_FILE, toPosix } from '../base/locations.ts';
import { LineIndex } from '../base/text.ts';
import { isProduct } from '../detect/rule.ts';
import { isOpaque } from '../detect/words.ts';
import { withPlainMarks } from '../identity/spellings.ts';
import { printable } from '../report/terminal.ts';
import { excerpt } from '../report/wording.ts';
import type { Scanned } from '../rewrite/references.ts';
import type { Source } from '../source/document.ts';
import { historySource, stagedSource } from '../source/git-sources.ts';
import { carriedKeeps } from '../triage/carried-keeps.ts';
import { credentialHider, hideCredentials } from '../triage/credentials.ts';
import {
  type Decision,
  type Keep,
  loadDecisions,
  type Mask,
  type Scope,
  saveDecisions,
  splitPlace,
  supersededBy,
} from '../triage/decisions.ts';
import { withoutEdges } from '../triage/edges.ts';
import { type Finding, isOpen } from '../triage/finding.ts';
import { ID_FORM, lineDigestOf } from '../triage/ids.ts';
import { CHOSEN_LINES } from '../triage/literals.ts';
import { maskOfId, maskOfLines } from '../triage/masks.ts';
import { lastTerms } from '../triage/remembered.ts';
import { linesWithDigest } from '../triage/rulings.ts';
import { addToSharedConfig } from '../triage/shared-config.ts';
import { type Forecast, forecast, type Rehearse } from './forecast.ts';
import { isRequest, type Malformed, type Request } from './requests.ts';
import { scan } from './scan.ts';
import { isStock, StockWordings } from './stock-wordings.ts';

export interface DecideOptions {
  terms?: readonly string[];
  /** Stores an id or text even if no scan finds it. */
  unseen?: boolean;
  /** Writes the keeps to the artifact's shared file, in place of the user's own state. */
  share?: boolean;
  rehearse?: Rehearse;
}

export interface Outcome extends Forecast {
  /** Each stored decision, with the findings that it covers. */
  stored: Stored[];
  /** The texts whose masks gave way to that of another spelling. */
  superseded: { earlier: string; later: string }[];
  /** What another rule reported in the very places that were kept, and is kept with them. */
  alsoKept: Finding[];
  /** What is still open in the scanned target. */
  open: Finding[];
  /** The ids that were to review before. */
  reviewedBefore: ReadonlySet<string>;
  sharedFile?: string;
}

interface Stored {
  decision: Decision;
  covers: Finding[];
}

/** What the requests are checked against. */
interface Known {
  root: string | null;
  /** The findings that an id may name, and those that the texts to mask would make. */
  byId: Finding[];
  byText: Finding[];
  scanned: Scanned[];
  unseen: boolean;
  isShared: boolean;
  requests: readonly Request[];
  namesId: (request: Request) => boolean;
  wordings: StockWordings;
  /** The ranges of lines that are masked so far. */
  blocks: { path: string; from: number; to: number }[];
}

const subjectOf = (request: Request): string =>
  'keep' in request ? request.keep.trim() : 'mask' in request ? request.mask.trim() : request.lines;
const kindOf = (request: Request): string | undefined => ('as' in request ? request.as : undefined);

/** Text can look like an id, as a short hash or a date does. With its kind given it is text, unless a finding has that id. */
function idTest(findings: readonly Finding[], scanned: readonly Scanned[], unseen: boolean): Known['namesId'] {
  const ids = new Set(findings.map(({ id }) => id));
  const isWritten = (subject: string): boolean =>
    scanned.some(({ document }) => !document.path.endsWith(SHARED_CONFIG_FILE) && document.text.includes(subject));
  return (request) => {
    const [subject, kind] = [subjectOf(request), kindOf(request)];
    if (!ID_FORM.test(subject)) return false;
    return !kind || ids.has(subject) || !(isWritten(subject) || (unseen && kind === 'id'));
  };
}

/** `open` makes the source afresh, since it is scanned before and after. */
export async function decide(
  open: () => Source,
  given: readonly (Request | Malformed)[],
  options: DecideOptions,
): Promise<Outcome> {
  const requests = given.filter(isRequest);
  const source = open();
  const { root } = source;
  const { terms, unseen = false } = options;
  if (options.share && root === null) throw new UserError('--share needs a folder to write to, not pasted text.');
  const scanned: Scanned[] = [];
  const needsText = requests.some((request) => request.at || 'lines' in request || kindOf(request));
  const before = await scan(source, {
    terms,
    onDocument: needsText ? (document, findings) => void scanned.push({ document, findings }) : undefined,
  });
  const namesId = idTest(before.findings, scanned, unseen);
  const ids = requests.filter(namesId).map(subjectOf);
  const texts = requests.filter((request) => !('lines' in request) && !namesId(request)).map(subjectOf);
  const present = [...before.findings, ...underFormerIds(before.findings, ids, root)];
  const listed = unseen ? present : await withOtherScans(present, ids, root, open, options.rehearse);
  // A scan lists only the first call of a product in each file, but "at" may name any.
  const placed = new Set(requests.filter(({ at }) => at).map(subjectOf));
  const products = listed.filter((one) => isProduct(one) && placed.has(one.id));
  const maps = new Map([...texts, ...products.map(({ value }) => value)].map((text) => [text, text]));
  const byText = maps.size ? (await scan(open(), { maps })).findings : [];
  const byId = [...listed, ...furtherPlaces(products, byText)];

  const blocks = before.findings
    .filter(({ rule }) => rule === CHOSEN_LINES)
    .map(({ path: file, line, endLine }) => ({ path: file, from: line ?? 0, to: endLine ?? 0 }));
  const earlier = loadDecisions(root);
  const stored = checked(given, {
    root,
    byId,
    byText,
    scanned,
    unseen,
    blocks,
    requests,
    namesId,
    wordings: new StockWordings(earlier),
    isShared: options.share === true,
  });
  const decisions = stored.map(({ decision }) => decision);
  const superseded = supersededBy(decisions, earlier);
  const sharedFile = await store(root, decisions, options);
  const first = await forecast(open, terms, options.rehearse);
  const openBefore = new Set(before.findings.filter(isOpen).map(({ id }) => id));
  const opened = first.findings.filter(({ verdict, id }) => verdict === 'review' && !openBefore.has(id));
  const kept = stored.flatMap(({ decision, covers }) => (decision.verdict === 'keep' ? [{ decision, covers }] : []));
  const carried = carriedKeeps(kept, opened);
  if (carried.length) await store(root, carried, options);
  const wordings = loadDecisions(root).flatMap((one) => (one.verdict === 'mask' && one.with) || []);
  const isRenumbered = root !== null && first.standIns?.closeGaps(root, wordings);
  const after = carried.length || isRenumbered ? await forecast(open, terms, options.rehearse) : first;
  return {
    ...after,
    stored: stored.map((one) => recounted(one, after.findings, before.findings)),
    superseded,
    alsoKept: carried.flatMap(({ id }) => opened.find((finding) => finding.id === id) ?? []),
    open: after.findings.filter(isOpen),
    reviewedBefore: new Set(before.findings.filter(({ verdict }) => verdict === 'review').map(({ id }) => id)),
    sharedFile,
  };
}

/** A mask turns a name into a term with an id of its own. The id that it was masked by must go on working. */
function underFormerIds(findings: readonly Finding[], ids: readonly string[], root: string | null): Finding[] {
  const gone = ids.filter((id) => !findings.some((one) => one.id === id));
  return (gone.length ? loadDecisions(root) : []).flatMap((decision) => {
    const { id, text } = decision;
    if (decision.verdict !== 'mask' || !id || !text || !gone.includes(id)) return [];
    return findings.filter((one) => isSpelling(one, text)).map((one) => ({ ...one, id }));
  });
}

function furtherPlaces(listed: readonly Finding[], found: readonly Finding[]): Finding[] {
  const ids = new Set(listed.map(({ id }) => id));
  const keyOf = ({ path: file, part, start }: Finding): string => `${file} ${part} ${start}`;
  const known = new Set(listed.map(keyOf));
  return found.filter((one) => ids.has(one.id) && !known.has(keyOf(one)));
}

/** Returns the shared file, if it was written. */
async function store(
  root: string | null,
  decisions: Decision[],
  { share }: DecideOptions,
): Promise<string | undefined> {
  const shared = share
    ? decisions.flatMap((one) => (one.verdict === 'keep' && one.id ? [{ ...one, id: one.id }] : []))
    : [];
  const sharedFile = shared.length && root !== null ? await addToSharedConfig(root, shared, []) : undefined;
  saveDecisions(root, decisions);
  return sharedFile;
}

/** Throws one error that names every bad request. */
function checked(requests: readonly (Request | Malformed)[], known: Known): Stored[] {
  const hide = credentialHider([...known.byId, ...known.byText]);
  const faults: string[] = [];
  const stored = requests.flatMap((request, index) => {
    if (!isRequest(request)) {
      faults.push(printable(`Decision ${index + 1}: ${hide(request.fault)}`));
      return [];
    }
    try {
      return ['lines' in request ? storedLines(request, known) : storedValue(request, known)];
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      faults.push(printable(`Decision ${index + 1} (${quoted(request, hide)}): ${hide(error.message)}`));
      return [];
    }
  });
  if (faults.length)
    throw new UserError([...faults, 'No new decision was stored.'].join(faults.length > 1 ? '\n' : ' '));
  return stored;
}

/** Typed text may be a credential that no rule knows, so only the opening of a random-looking word is shown. */
export const withOpaqueWordsCut = (text: string): string =>
  text.replace(/[\w+=-]{12,}/g, (word) => (isOpaque(word) ? `${word.slice(0, 4)}…` : word));

function quoted(request: Request, hide: (text: string) => string): string {
  if (kindOf(request) === 'secret') return 'a credential';
  return `"${excerpt(withOpaqueWordsCut(hide(subjectOf(request))), 60)}"`;
}

function linesIn(file: string, { scanned }: Known): LineIndex | undefined {
  const one = scanned.find(({ document }) => document.path === file && document.part === 'content');
  return one && new LineIndex(hideCredentials(one.document.text, one.findings));
}

function storedLines(request: Extract<Request, { lines: string }>, known: Known): Stored {
  const [, given, first, last = first] = /^(.+):(\d+)(?:-(\d+))?$/s.exec(request.lines) ?? [];
  if (!given) throw new UserError('lines are given as PATH:FIRST-LAST, or PATH:LINE.');
  if (known.root === null) throw new UserError('pasted text has no file to name. Mask the text itself.');
  const at = placeIn(known.root, given);
  const lines = at.includes('!/') ? undefined : linesIn(at, known);
  if (!lines) throw new UserError(`${at} is not among the text files read. Give the path as scan prints it.`);
  if (request.with.includes('********'))
    throw new UserError('the new wording holds a starred credential. Write a placeholder such as YOUR_TOKEN.');
  const [from, to] = [Number(first), Number(last)];
  const mask = maskOfLines(lines, from, to, request.with);
  const crossed = known.blocks.find(
    (other) => other.path === at && other.from <= to && from <= other.to && (other.from < from || to < other.to),
  );
  if (crossed)
    throw new UserError(`lines ${crossed.from}-${crossed.to} are masked already. Take all of them in, or none.`);
  known.blocks.push({ path: at, from, to });
  return { decision: { ...mask, at }, covers: [] };
}

function scopeOf(at: string | undefined, known: Known): Scope {
  const { file, line } = splitPlace(at ?? '');
  const lines = line ? linesIn(file, known) : undefined;
  if (!line || !lines) return { at };
  const lineDigest = lineDigestOf(lines.textOf(line));
  const twins = linesWithDigest(lines, lineDigest).length;
  return { at, lineDigest, twins: twins > 1 ? twins : undefined };
}

function storedValue(request: Exclude<Request, { lines: string }>, known: Known): Stored {
  const subject = subjectOf(request);
  const at = request.at && placeIn(known.root, request.at);
  const isId = known.namesId(request);
  const covers = (
    isId ? known.byId.filter(({ id }) => id === subject) : known.byText.filter((one) => isOccurrence(one, subject))
  ).filter((one) => isAt(one, at));
  if (!known.unseen && !covers.length) throw new UserError(notFound(subject, isId, at));
  const scope = scopeOf(at, known);
  if ('keep' in request) {
    const kept = isId ? { id: subject, seen: seenIn(covers) } : keptText(subject, request, covers, known);
    const own = isId ? covers : covers.filter((one) => isSpelling(one, subject));
    return { decision: { verdict: 'keep', ...kept, reason: request.reason, ...scope }, covers: own };
  }
  const [as, stock] = request.as && isStock(request.as) ? ['organisation' as const, request.as] : [request.as];
  const wording = request.with ?? (stock && known.wordings.take(stock, subject, isId, covers));
  const mask: Mask = isId
    ? maskOfId(subject, covers, wording, as)
    : { verdict: 'mask', text: subject, ...withoutEdges(request.mask, wording), as };
  return { decision: { ...mask, stock, ...scope }, covers };
}

/** Nothing of a credential is stored, and a private file has no text to show. */
const seenIn = ([first]: readonly Finding[]): Keep['seen'] =>
  first && first.category !== 'secret' && first.category !== 'private-file'
    ? { text: first.text, category: first.category }
    : undefined;

/** Masked text has no id before its mask is stored, so a keep may name the text. Any other finding goes by its id. */
function keptText(text: string, { at }: Request, covers: readonly Finding[], known: Known): Partial<Keep> {
  const masks = known.requests.filter((one) => 'mask' in one && squeezed(subjectOf(one)) === squeezed(text));
  if (masks.some((mask) => mask.at === at))
    throw new UserError('it is both kept and masked. Give one of the two an "at", for its place alone.');
  if (!known.unseen && !covers.some((one) => isSpelling(one, text)))
    throw new UserError('it is only a part of a finding. Keep that by its id.');
  const found = known.byId.filter((one) => isSpelling(one, text) && isAt(one, at && splitPlace(at).file));
  const [id, ...others] = new Set(found.map((one) => one.id));
  const isMasked = masks.length > 0 || found.some(({ decided, verdict }) => decided && verdict === 'mask');
  if (id && !others.length && (!isMasked || found[0]?.category === 'secret')) return { id, seen: seenIn(found) };
  if (known.isShared) throw new UserError('the shared file holds no text. Keep it by the id that scan shows.');
  if (!isMasked && !id && !known.unseen) throw new UserError('no rule or mask finds this text, so it stays already.');
  return { text };
}

/** A mask reaches more places than its finding had, or fewer. Only what another scan found cannot be counted again. */
function recounted({ decision, covers }: Stored, findings: readonly Finding[], before: readonly Finding[]): Stored {
  if (decision.verdict === 'keep') return { decision, covers };
  const { id, text, at } = decision;
  const reached = findings.filter(
    (one) => one.verdict === 'mask' && (one.id === id || (text && isOccurrence(one, text))) && isAt(one, at),
  );
  // A longer finding that holds the text is a place of its own only where the text makes none.
  const own = reached.filter((one) => one.id === id || (text && isSpelling(one, text)));
  const now = own.length ? own : reached;
  const isFromElsewhere = id !== undefined && !before.some((one) => one.id === id);
  return { decision, covers: !now.length && isFromElsewhere ? covers : now };
}

/**
 * An id may come from a scan that had `--term`, from what a rewrite would bring to light, or from a blocked commit or
 * push, which reads the index or history.
 */
async function withOtherScans(
  findings: Finding[],
  ids: readonly string[],
  root: string | null,
  open: () => Source,
  rehearse: Rehearse | undefined,
): Promise<Finding[]> {
  if (root === null) return findings;
  const terms = lastTerms(root);
  const scanOf = (source: () => Source) => async (): Promise<Finding[]> => (await scan(source(), { terms })).findings;
  const searches = [
    ...(terms.length ? [scanOf(open)] : []),
    ...(rehearse ? [async (): Promise<Finding[]> => (await forecast(open, terms, rehearse)).later] : []),
    ...(findUpwards(root, '.git') ? [scanOf(() => stagedSource(root)), scanOf(() => historySource(root))] : []),
  ];
  let known = findings;
  for (const search of searches) {
    const missing = ids.filter((id) => !known.some((finding) => finding.id === id));
    if (!missing.length) break;
    known = [...known, ...(await search()).filter(({ id }) => missing.includes(id))];
  }
  return known;
}

const squeezed = (words: string): string =>
  withPlainMarks(words)
    .normalize('NFD')
    .toLowerCase()
    .replace(/[\s._+\p{M}-]+|%20/gu, '');

/** A credential's text is hidden, so its value is compared. */
const isSpelling = ({ text, value }: Finding, subject: string): boolean =>
  [value, text].some((found) => squeezed(found) === squeezed(subject));

/** The text itself, or a finding that covers it. */
const isOccurrence = (finding: Finding, subject: string): boolean =>
  isSpelling(finding, subject) || (finding.verdict === 'mask' && squeezed(finding.text).includes(squeezed(subject)));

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
  if (!isInside(root, absolute)) throw new UserError(`${at} lies outside ${root}. Give the path as scan prints it.`);
  return (toPosix(path.relative(root, absolute)) || '.') + (line ? `:${line}` : '');
}

function notFound(subject: string, isId: boolean, at: string | undefined): string {
  const place = at ? ` at ${at}` : '';
  if (isId)
    return `No finding has the id ${subject}${place}. Scan again for the current ids, or give --as if it is text.`;
  const advice = /\s/.test(subject) ? 'before any edit that read shows, or give "lines"' : 'in whole words';
  return `the text was not found${place}. Give it as the original file has it, ${advice}.`;
}
