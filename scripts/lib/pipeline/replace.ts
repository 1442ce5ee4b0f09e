// `replace` and `undo`: what is cleaned in memory goes to the artifact, to a copy, or to standard output.

import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { ancestorsOf, isInside, toPosix } from '../base/locations.ts';
import { exists, isEmptyFolder, writeNewTree } from '../base/write.ts';
import { runCheck } from '../rewrite/check.ts';
import { withLock } from '../rewrite/lock.ts';
import { type Cleaned, isEntry, renamesOf } from '../rewrite/plan.ts';
import { checkPossible, commit, isHalfChanged, type Restored, recover, type Steps } from '../rewrite/transaction.ts';
import { decodeText, spliceText } from '../source/encoding.ts';
import { type Found, realTarget, rootOf, walkFrom } from '../source/walk.ts';
import { carryState, forgetEarlierFolder, loadDecisions, saveDecisions } from '../triage/decisions.ts';
import type { ScanResult } from '../triage/finding.ts';
import { noteCleanCopy, remember } from '../triage/remembered.ts';
import { loadSharedConfig, patternMatcher } from '../triage/shared-config.ts';
import { withShippedConfigs } from '../triage/shipped-config.ts';
import { clean, notCopied } from './clean.ts';
import type { ScanOptions } from './scan.ts';

export interface ReplaceOptions extends ScanOptions {
  /** A shell command that must succeed in the rewritten artifact. */
  check?: string;
  /** False also takes in git-ignored files and installed packages. */
  ignore?: boolean;
}

function itemsOf(target: string, { ignore }: ReplaceOptions = {}): { root: string; real: string; items: Found[] } {
  const [root, real] = [rootOf(target), realTarget(target)];
  return { root, real, items: [...walkFrom(real, toPosix(path.relative(root, real)), { ignore })] };
}

function cleanInPlace(target: string, options: ReplaceOptions): Promise<Cleaned> {
  const { root, real, items } = itemsOf(target, options);
  return clean(items, root, { ...options, keepsNames: real !== root });
}

function stepsOf(cleaned: Cleaned): Steps {
  const writes = cleaned.before.items.flatMap((before, index) => {
    const after = cleaned.after.items[index] ?? before;
    if (before.type === 'file' && after.type === 'file' && !before.bytes.equals(after.bytes))
      return [{ before, after }];
    return before.type === 'link' && after.type === 'link' && before.target !== after.target
      ? [{ before, after }]
      : ([] as Steps['writes']);
  });
  return { writes, renames: renamesOf(cleaned) };
}

function refuseHalfChanged(root: string): void {
  if (isHalfChanged(root)) {
    throw new UserError(
      `a replace in ${root} is still running, or was cut short. Run undo there to restore the files first.`,
    );
  }
}

/** Changes nothing. `checkApplicable` throws if `--apply` could not go ahead. */
export async function previewReplace(
  target: string,
  options: ReplaceOptions,
): Promise<Cleaned & { checkApplicable(): void }> {
  refuseHalfChanged(rootOf(target));
  const cleaned = await cleanInPlace(target, options);
  return { ...cleaned, checkApplicable: () => checkPossible(rootOf(target), stepsOf(cleaned)) };
}

export function applyReplace(
  target: string,
  options: ReplaceOptions,
  onRecovery: (restored: Restored) => void,
): Promise<Cleaned> {
  const root = rootOf(target);
  return withLock(root, async () => {
    const restored = recover(root);
    if (restored) onRecovery(restored);
    const cleaned = await cleanInPlace(target, options);
    const steps = stepsOf(cleaned);
    if (steps.writes.length + steps.renames.size === 0) return cleaned;
    await commit(root, realTarget(target), steps, async () => {
      refuseExposure(target, cleaned);
      if (options.check !== undefined) await runCheck(options.check, root, cleaned.before.result);
      cleaned.standIns.save(root, true);
      remember(root, cleaned.before.result.findings);
      followRenames(root, cleaned);
    });
    return cleaned;
  });
}

/** An ignored file moves with its folder, perhaps out from under the pattern that ignored it. */
function refuseExposure(target: string, { before, after }: Cleaned): void {
  const moved = after.items.filter((item, index) => item.type === 'skipped' && item !== before.items[index]);
  if (moved.length === 0) return;
  const stillSkipped = new Set(itemsOf(target).items.flatMap((item) => (item.type === 'skipped' ? [item.path] : [])));
  const exposed = moved.find((item) => !stillSkipped.has(item.path));
  if (exposed) throw new UserError(`git would no longer ignore ${exposed.path}. Add that path to .gitignore first.`);
}

/** A decision made for one file or folder holds under its new name too. */
function followRenames(root: string, { before, after }: Cleaned): void {
  const newPaths = new Map(before.items.map((item, index) => [path.join(root, item.path), after.items[index]?.path]));
  const moved = loadDecisions(root).flatMap(({ within, line, ...decision }) => {
    const file = within !== null && decision.at ? newPaths.get(within) : undefined;
    return file && path.join(root, file) !== within ? [{ ...decision, at: line ? `${file}:${line}` : file }] : [];
  });
  if (moved.length > 0) saveDecisions(root, moved);
}

/** Writes a clean copy of what the scan covered. The original is only read. */
export async function copyClean(target: string, out: string, options: ReplaceOptions): Promise<Cleaned> {
  const { root, real, items } = itemsOf(target, options);
  refuseDestination(real, out);
  refuseHalfChanged(root);
  const shared = await loadSharedConfig(root);
  const isIgnored = await patternMatcher(shared.folder, shared.ignore);
  const entries = await withShippedConfigs(items.filter(isEntry), (file) => !isIgnored(path.join(root, file)));
  const cleaned = await clean(entries, root, { ...options, leaveOut: notCopied });
  cleaned.leftOut.unshift(...items.filter((item) => item.type === 'skipped'));
  const copy = cleaned.after.items.filter(isEntry);
  if (copy.length === 0)
    throw new UserError(`${target} holds nothing that can be copied: it is empty, private or unreadable.`);

  if (options.check !== undefined) await checkCopy(out, copy, options.check, cleaned.before.result);
  cleaned.standIns.save(root, false);
  writeNewTree(out, copy);
  forgetEarlierFolder(out);
  carryState(root, out);
  cleaned.standIns.save(fs.realpathSync(out), true);
  remember(out, cleaned.before.result.findings);
  noteCleanCopy(fs.realpathSync(out));
  followRenames(fs.realpathSync(out), cleaned);
  return cleaned;
}

/** The copy is removed afterwards in any case, so that nothing which the command leaves behind is shipped. */
async function checkCopy(
  out: string,
  copy: Parameters<typeof writeNewTree>[1],
  command: string,
  before: ScanResult,
): Promise<void> {
  const wasThere = exists(out);
  const firstNew = ancestorsOf(path.resolve(out)).findLast((folder) => !exists(folder));
  writeNewTree(out, copy);
  try {
    await runCheck(command, out, before);
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${error.message}\nNo copy was made.`) : error;
  } finally {
    fs.rmSync(out, { recursive: true, force: true });
    if (wasThere) fs.mkdirSync(out);
    for (const folder of ancestorsOf(path.dirname(path.resolve(out)))) {
      if (firstNew && isInside(firstNew, folder) && isEmptyFolder(folder)) fs.rmdirSync(folder);
    }
  }
}

function refuseDestination(source: string, out: string): void {
  if (exists(out) && !isEmptyFolder(out)) {
    throw new UserError(`${out} already exists, and --out never overwrites. Choose a new folder, or remove that one.`);
  }
  const nearest = ancestorsOf(path.resolve(out)).find((folder) => fs.existsSync(folder)) ?? '/';
  if (isInside(source, fs.realpathSync(nearest))) {
    throw new UserError(`--out ${out} is inside the folder to copy. Choose a place outside it.`);
  }
}

/** The cleaned bytes of pasted text. They go to an output, so a credential that is only under review is starred out. */
export async function cleanPasted(bytes: Buffer, options: ScanOptions): Promise<{ bytes: Buffer; result: ScanResult }> {
  if ((await decodeText(bytes)) === null)
    throw new UserError('standard input is not text. Give replace the file’s path instead.');
  const { after } = await clean([{ type: 'file', path: 'stdin', bytes, mode: 0o644 }], null, {
    ...options,
    keepsNames: true,
  });
  const [cleaned] = after.items;
  if (cleaned?.type !== 'file' || after.result.skipped.some(({ failed }) => failed)) {
    throw new UserError(`standard input could not be read: ${after.result.skipped[0]?.reason}.`);
  }
  const open = after.result.findings.filter(
    ({ category, verdict, part }) => category === 'secret' && verdict !== 'keep' && part === 'content',
  );
  const outermost = open.filter((one, index) => one.start >= (open[index - 1]?.end ?? 0));
  const stars = outermost.map(({ start, end }) => ({ start, end, text: '********' }));
  return { bytes: await spliceText(cleaned.bytes, stars), result: after.result };
}
