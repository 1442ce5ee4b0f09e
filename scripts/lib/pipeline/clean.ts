// Cleans an artifact in memory, and proves the result sound before anything is written.

import { UserError } from '../base/errors.ts';
import { groupBy } from '../base/text.ts';
import { editsOf, setEdits } from '../rewrite/edit.ts';
import { isSpeltOut, keyOf } from '../rewrite/names.ts';
import { type Cleaned, declineAll, isEntry, isPending, newPathsOf, rewriteAll, type Stage } from '../rewrite/plan.ts';
import { createProposer, type Proposer } from '../rewrite/proposer.ts';
import type { Scanned } from '../rewrite/references.ts';
import { StandIns } from '../rewrite/stand-ins.ts';
import { timeNumber, timesToRenumber } from '../rewrite/time-order.ts';
import { verify } from '../rewrite/verify.ts';
import { documentsOf, foldersAbove } from '../source/contents.ts';
import type { Entry, Skipped } from '../source/document.ts';
import { type Found, leftOut } from '../source/walk.ts';
import { credentialHider } from '../triage/credentials.ts';
import type { Finding, ScanResult } from '../triage/finding.ts';
import { storedFileOf } from './intake.ts';
import { type ScanOptions, scan } from './scan.ts';

export interface CleanOptions extends ScanOptions {
  /** The paths to drop, given the first scan. */
  leaveOut?: (before: ScanResult) => Skipped[];
  /** Set when the target is one file in its folder: what points at it is out of sight. */
  keepsNames?: boolean;
}

/** An edit can bring a finding to light, by changing its context. More passes than this mean that edits undo each other. */
const MOST_PASSES = 4;

function privateFilesIn({ findings }: ScanResult): Skipped[] {
  const found = findings.filter(
    ({ shape, verdict, path: file }) => shape.kind === 'private-file' && verdict === 'mask' && !file.includes('!/'),
  );
  return [...groupBy(found, (finding) => finding.path)].map(([file, [first]]) =>
    leftOut(file, `private: ${first?.reason.split('; ')[0]}`),
  );
}

/** What a clean copy goes without: private files, and whatever the scan did not cover. */
export function notCopied(result: ScanResult): Skipped[] {
  const covered = new Set(result.files);
  const unread = result.skipped.filter((item) => item.failed || !covered.has(storedFileOf(item.path)));
  return [...privateFilesIn(result), ...unread.map((item) => ({ ...item, path: storedFileOf(item.path) }))];
}

/** For what ships: the entries cleaned and verified, without the private files. */
export async function cleanEntries(
  entries: readonly Entry[],
  root: string | null,
  options: ScanOptions = {},
): Promise<{ entries: Entry[]; before: ScanResult; after: ScanResult; leftOut: Skipped[] }> {
  const { before, after, leftOut: dropped } = await clean(entries, root, { ...options, leaveOut: privateFilesIn });
  return { entries: after.items.filter(isEntry), before: before.result, after: after.result, leftOut: dropped };
}

/** Rewrites until a scan has nothing more to replace. Throws, naming the cause, if the result is in any way worse. */
export async function clean(items: readonly Found[], root: string | null, options: CleanOptions): Promise<Cleaned> {
  let standIns = new StandIns(root);
  let before = await scanStage([...items], root, options, standIns);
  const choices = choicesForAddresses(before.result, options.maps);
  const times = timesToRenumber(before.result.findings.filter(isPending), standIns.picker(false));
  if (choices.size + times.length > 0) {
    standIns = new StandIns(root, choices);
    for (const time of times) timeNumber(standIns.picker(true), time);
    before = await scanStage([...items], root, { ...options, onDocument: undefined }, standIns);
  }
  try {
    const dropped = options.leaveOut?.(before.result) ?? [];
    const gone = new Set(dropped.map((item) => item.path));
    const stays = (file: string): boolean => ![...foldersAbove(file), file].some((at) => gone.has(at));
    before.items = before.items.filter((item) => stays(item.path));
    before.scanned = before.scanned.filter(({ document }) => stays(document.path));

    const later = {
      ...options,
      onDocument: undefined,
      earlier: before.result.findings,
      maps: mapsToRecheck(options.maps),
    };
    const passes: Stage[] = [];
    let after = before;
    for (;;) {
      const current = after;
      if (options.keepsNames) keepNames(current);
      const next = await rewriteAll(current.items, current.scanned);
      const isSettled = next.every((item, index) => item === current.items[index]);
      if (isSettled && (current !== before || gone.size === 0)) break;
      if (passes.push(current) > MOST_PASSES)
        throw unsettled(current.result.findings.find(isPending), passes.slice(0, -1));
      after = await scanStage(next, root, later, standIns);
      carryKeeps(before, after);
      refuseRepeats(passes, after);
    }
    const unchanged = after.result.findings.find(isPending);
    if (unchanged) throw unsettled(unchanged, passes);
    if (after !== before) await verify(before, after, root);
    return { before, after, passes, leftOut: dropped, standIns };
  } catch (error) {
    throw error instanceof UserError
      ? new UserError(credentialHider(before.result.findings)(error.message), error.exitCode)
      : error;
  }
}

async function scanStage(
  items: Found[],
  root: string | null,
  options: ScanOptions,
  standIns: StandIns,
): Promise<Stage> {
  const scanned: Scanned[] = [];
  const proposer = await createProposer(root, standIns);
  const propose: Proposer['propose'] = (document, findings) => {
    for (const finding of findings) finding.chosen ??= choiceForHead(finding, document.text, options.maps);
    return proposer.propose(document, findings);
  };
  let decisions: Stage['decisions'] = [];
  const avoid: Proposer['avoid'] = (named) => {
    decisions = named.decisions;
    proposer.avoid?.(named);
  };
  const result = await scan(
    { root, items: documentsOf(items) },
    {
      ...options,
      proposer: { ...proposer, avoid, propose },
      async onDocument(document, findings) {
        if (document.editable || findings.length > 0) scanned.push({ document, findings });
        await options.onDocument?.(document, findings);
      },
    },
  );
  // A later file may have had a name where no blank can stand.
  const picker = standIns.picker(false);
  for (const { document, findings } of scanned) {
    const stale = findings.filter((one) => isBlankForOrganisation(one) && isSpeltOut(picker, one));
    if (stale.length > 0) await proposer.propose(document, findings.filter(isPending), new Set(stale));
  }
  return { items, scanned, result, decisions };
}

const isBlankForOrganisation = (finding: Finding): boolean =>
  finding.shape.kind === 'name' &&
  finding.chosen === undefined &&
  editsOf(finding).some(({ text, fill }) => fill?.startsWith('<your-org') && text === `\`${fill}\``);

/** The user's choices for the names that are also an account in a URL. Only a whole scan shows which those are. */
function choicesForAddresses({ findings }: ScanResult, maps: ScanOptions['maps'] = new Map()): Map<string, string> {
  const addresses = findings.filter((one) => isPending(one) && /^(?:tenant-url|git-remote)$/.test(one.shape.kind));
  const segments = new Set(addresses.flatMap(({ text }) => text.split(/[/:]/).map(keyOf)));
  const named = findings.flatMap(({ shape, text, chosen }) =>
    shape.kind === 'name' && chosen ? [[text, chosen] as const] : [],
  );
  const byKey = [...named, ...maps].map(([text, chosen]) => [keyOf(text), chosen] as const);
  return new Map(byKey.filter(([key]) => segments.has(key)));
}

/** A map of a home folder or volume holds for every path under it. */
function choiceForHead(
  { shape, start }: Finding,
  text: string,
  maps?: ReadonlyMap<string, string>,
): string | undefined {
  if (!maps || !('head' in shape)) return undefined;
  const head = text.slice(start, start + shape.head);
  return maps.get(head) ?? maps.get(`${head}/`)?.replace(/\/$/, '');
}

/** Each map is applied once: text that another map wrote is not replaced again. */
function mapsToRecheck(maps: ReadonlyMap<string, string> = new Map()): Map<string, string> {
  const letters = (text: string): string => text.toLowerCase().replace(/[\s._-]/g, '');
  const written = [...maps.values()].map(letters);
  return new Map([...maps].filter(([old]) => !written.some((text) => text.includes(letters(old)))));
}

function keepNames({ scanned }: Stage): void {
  for (const { document, findings } of scanned) {
    if (document.part === 'name')
      declineAll(findings, 'rename the file yourself, or run replace on its folder so that links follow');
  }
}

/** A keep that was decided for one file holds under that file's new name. */
function carryKeeps(before: Stage, after: Stage): void {
  const newPaths = newPathsOf(before, after);
  const kept = before.result.findings.filter(({ decided, verdict }) => decided && verdict === 'keep');
  const reasons = new Map(kept.map((finding) => [`${finding.id} ${newPaths.get(finding.path)}`, finding.reason]));
  for (const finding of after.result.findings) {
    const reason = reasons.get(`${finding.id} ${finding.path}`);
    if (reason === undefined) continue;
    setEdits(finding, []);
    Object.assign(finding, { verdict: 'keep', replacement: null, decided: true, reason });
  }
}

/** What an earlier pass wrote is never replaced again. If the user chose it, it is theirs to mend. */
function refuseRepeats(passes: readonly Stage[], { result }: Stage): void {
  const replaced = passes.flatMap((pass) => pass.result.findings.filter(isPending));
  const ids = new Set(replaced.map(({ id }) => id));
  const repeat = result.findings.find(
    (finding) => isPending(finding) && finding.chosen !== undefined && ids.has(finding.id),
  );
  if (repeat) throw unsettled(repeat, passes);
  const written = new Set(replaced.flatMap(editsOf).map(({ text }) => text));
  const ours = result.findings.filter(({ text, chosen }) => written.has(text) && chosen === undefined);
  declineAll(ours, 'it is a stand-in already: keep it, or choose another with triage --mask ID --with TEXT');
}

function unsettled(left: Finding | undefined, passes: readonly Stage[]): UserError {
  const what = left ? `${left.category} (id ${left.id}) in ${left.path}` : 'something to change';
  return new UserError(
    `after the rewrite a scan would still find ${what}. Nothing was changed.\n${remedyFor(left, passes)}`,
  );
}

function remedyFor(left: Finding | undefined, passes: readonly Stage[]): string {
  const choose = 'a replacement that does not hold it, with triage --mask ID --with TEXT.';
  if (!left?.decided) return `Choose ${choose}`;
  const masks = `A map or a stored decision masks "${left.text.slice(0, 60)}"`;
  const drop = 'Drop the decision with triage --forget ID_OR_TEXT';
  const written = passes.flatMap(({ result }) => result.findings.filter(isPending).flatMap(editsOf));
  return written.some(({ text }) => keyOf(text).includes(keyOf(left.text)))
    ? `${masks}, and a replacement holds that text. ${drop}, or choose ${choose}`
    : `${masks}, which stands there again once the text beside it is edited. ${drop}, or reword that line with triage --lines PATH:LINE --with TEXT.`;
}
