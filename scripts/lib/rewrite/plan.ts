// Turns a scan's edits into the artifact as it will be, in memory.

import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { groupBy } from '../base/text.ts';
import { foldersAbove } from '../source/contents.ts';
import type { Entry, Skipped } from '../source/document.ts';
import { spliceText } from '../source/encoding.ts';
import type { Found } from '../source/walk.ts';
import type { Decision } from '../triage/decisions.ts';
import { type Finding, isOpen, type ScanResult } from '../triage/finding.ts';
import { applyEdits, decline, type Edit, editsOf, pendingEdits } from './edit.ts';
import { runAfter, runBefore } from './place.ts';
import { References, type Scanned } from './references.ts';
import type { StandIns } from './stand-ins.ts';
import { languageOfFile } from './syntax.ts';

/** An artifact and what a scan made of it. */
export interface Stage {
  items: Found[];
  scanned: Scanned[];
  result: ScanResult;
  /** The user's decisions that the scan went by. */
  decisions: readonly Decision[];
}

/** The items of `before` and `after` pair up by index. */
export interface Cleaned {
  before: Stage;
  after: Stage;
  /** The scans whose edits were made, `before` first. */
  passes: Stage[];
  leftOut: Skipped[];
  standIns: StandIns;
}

export function textsOf({ scanned }: Stage): Map<string, Scanned> {
  const texts = scanned.filter(
    ({ document }) => document.editable && (document.part === 'content' || document.part === 'link'),
  );
  return new Map(texts.map((one) => [one.document.path, one]));
}

/** Each item's path afterwards, by its path before. */
export const newPathsOf = (before: Stage, after: Stage): Map<string, string | undefined> =>
  new Map(before.items.map((item, index) => [item.path, after.items[index]?.path]));

/** The new last segment of each file and folder that is renamed. */
export function renamesOf({ before, after }: Cleaned): Map<string, string> {
  const renames = new Map<string, string>();
  for (const [index, item] of before.items.entries()) {
    const [from, to] = [item.path.split('/'), (after.items[index] ?? item).path.split('/')];
    for (const [depth, name] of to.entries())
      if (name !== from[depth]) renames.set(from.slice(0, depth + 1).join('/'), name);
  }
  return renames;
}

export const isEntry = (item: Found): item is Entry => item.type === 'file' || item.type === 'link';

export const isPending = (finding: Finding): boolean => finding.verdict === 'mask' && finding.replacement !== null;

/** Whether another edit takes the finding away with the text around it. */
export const isSwallowed = (finding: Finding): boolean =>
  isPending(finding) && finding.part !== 'metadata' && editsOf(finding).length === 0;

export function declineAll(findings: readonly Finding[], advice: string): void {
  for (const finding of findings.filter(isPending)) decline(finding, advice);
}

/** The files that are never edited, not even to keep their links working. */
export function frozenFiles(scanned: readonly Scanned[]): Set<string> {
  const open = scanned.flatMap(({ findings }) => findings.filter(isOpen));
  const isFrozen = ({ shape, frozen, verdict }: Finding): boolean =>
    Boolean(frozen) || (shape.kind === 'private-file' && verdict === 'mask');
  return new Set(open.filter(isFrozen).map((one) => one.path));
}

/** The same items in the same order, with the edits made. An item that does not change is returned as it is. */
export async function rewriteAll(items: readonly Found[], scanned: readonly Scanned[]): Promise<Found[]> {
  const editable = scanned.filter(({ document }) => document.editable);
  const byPart = groupBy(editable, ({ document }) => document.part);
  const byPath = (...parts: Scanned['document']['part'][]): Map<string, Scanned> =>
    new Map(parts.flatMap((part) => byPart.get(part) ?? []).map((one) => [one.document.path, one]));
  const texts = byPath('content', 'link');
  const metadata = groupBy(byPart.get('metadata') ?? [], ({ document }) => document.path);
  const privateFiles = frozenFiles(scanned);

  holdSplitRenames(texts);
  const names = newNames(items, byPath('name'));
  const moved = (file: string): string => [...foldersAbove(file), file].map((at) => names.get(at)).join('/');
  await keepIgnoring(items, texts, moved);
  const references = new References(names, texts);

  const rewritten: Found[] = [];
  for (const item of items) {
    const text = privateFiles.has(item.path) ? undefined : texts.get(item.path);
    const edits = text ? references.editsFor(text) : [];
    let next = moved(item.path) === item.path ? item : { ...item, path: moved(item.path) };
    if (next.type === 'link' && edits.length > 0) next = { ...next, target: applyEdits(next.target, edits) };
    if (next.type === 'file') {
      if (text) refuseMergedIdentifiers(text, edits);
      const bytes =
        edits.length > 0
          ? await spliced(item.path, next.bytes, edits)
          : await stripped(next.bytes, metadata.get(item.path));
      if (!bytes.equals(next.bytes)) next = { ...next, bytes };
    }
    rewritten.push(next);
  }
  return rewritten;
}

async function spliced(file: string, bytes: Buffer, edits: readonly Edit[]): Promise<Buffer> {
  try {
    return await spliceText(bytes, edits);
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${file}: ${error.message}`) : error;
  }
}

async function stripped(bytes: Buffer, fields: readonly Scanned[] = []): Promise<Buffer> {
  const leaking = fields.filter(({ findings }) => findings.some(isPending));
  if (leaking.length === 0) return bytes;
  const { stripImageMetadata } = await import('../source/image.ts');
  const clean = await stripImageMetadata(
    bytes,
    leaking.map(({ document }) => document.field ?? ''),
  );
  if (clean && !clean.equals(bytes)) return clean;
  for (const { findings } of leaking) declineAll(findings, 'export the image again without its metadata');
  return bytes;
}

/** The new last segment of every file and folder. */
function newNames(items: readonly Found[], scannedNames: ReadonlyMap<string, Scanned>): Map<string, string> {
  const names = new Map<string, string>();
  for (const { path: file } of items) {
    for (const at of [...foldersAbove(file), file]) {
      const name = path.posix.basename(at);
      names.set(at, applyEdits(name, pendingEdits(scannedNames.get(at)?.findings ?? [])));
    }
  }
  // Compared as a file system that ignores case and accents' form would.
  const keyOf = (file: string, name: string): string => `${path.posix.dirname(file)}/${name}`.normalize().toLowerCase();
  const holders = new Map([...names.keys()].map((file) => [keyOf(file, path.posix.basename(file)), file]));
  for (const [file, name] of names) {
    if (name === path.posix.basename(file)) continue;
    const remedy = 'Choose another name with --map OLD=NEW. Nothing was changed.';
    if (/^\.{0,2}$|[/\0]/.test(name)) throw new UserError(`${file} cannot be renamed to "${name}". ${remedy}`);
    const holder = holders.get(keyOf(file, name));
    const wereTwins =
      holder !== undefined &&
      holder !== file &&
      holder.toLowerCase() === file.toLowerCase() &&
      names.get(holder) !== name;
    if (holder !== undefined && !wereTwins) {
      throw new UserError(`${file} cannot be renamed to ${name}: that would collide with ${holder}. ${remedy}`);
    }
    holders.set(keyOf(file, name), file);
  }
  return names;
}

/** An identifier is renamed in every program file or in none, so one that is kept in one of them stays in all. */
function holdSplitRenames(texts: ReadonlyMap<string, Scanned>): void {
  const uses = [...texts.values()].flatMap(({ document: { path: file, text }, findings }) => {
    const names = findings.filter(({ shape, frozen }) => shape.kind === 'name' && !frozen);
    const language = names.length > 0 ? languageOfFile(file, text) : 'text';
    if (language === 'markdown' || language === 'text') return [];
    const isData = /^(?:config|csv|jsonl?|yaml|toml|xml)$/.test(language);
    return names.flatMap((finding) => {
      const [head, tail] = [runBefore(text, finding.start, /\w/), runAfter(text, finding.end, /\w/)];
      // Data is full of look-alikes, so there only the user's own keep counts.
      if (isData && finding.verdict !== 'mask' && !finding.decided) return [];
      return head || tail ? [{ finding, identifier: head + text.slice(finding.start, finding.end) + tail }] : [];
    });
  });
  for (const group of groupBy(uses, ({ identifier }) => identifier).values()) {
    const findings = group.map(({ finding }) => finding);
    const staying = findings.find(({ verdict }) => verdict !== 'mask');
    if (staying)
      declineAll(findings, `the same identifier stays in ${staying.path}: mask it there too, or keep it here`);
  }
}

/** Ignored files are not scanned and keep their names, so an edited pattern could let one be committed. */
async function keepIgnoring(
  items: readonly Found[],
  texts: ReadonlyMap<string, Scanned>,
  moved: (file: string) => string,
): Promise<void> {
  const unread = items.filter((item) => item.type === 'skipped').map((item) => item.path);
  for (const { document, findings } of texts.values()) {
    if (!/(?:^|\/)\.(?:git|npm|docker)ignore$/.test(document.path) || !findings.some(isPending)) continue;
    const { default: ignore } = await import('ignore');
    const folder = path.posix.dirname(document.path);
    const below = unread.filter((file) => folder === '.' || file.startsWith(`${folder}/`));
    const matches = (pattern: string, base: string, file: string): boolean => {
      const relative = path.posix.relative(base, file);
      return ['', '/'].some((slash) =>
        ignore()
          .add(pattern)
          .ignores(relative + slash),
      );
    };
    const lines = document.text.split(/\r?\n/);
    const newLines = applyEdits(document.text, pendingEdits(findings)).split(/\r?\n/);
    for (const [line, onLine] of groupBy(findings, (finding) => (finding.line ?? 1) - 1)) {
      const [pattern = '', newPattern = ''] = [lines[line], newLines[line]];
      const newFolder = path.posix.dirname(moved(document.path));
      const exposed = below.find(
        (file) => matches(pattern, folder, file) && !matches(newPattern, newFolder, moved(file)),
      );
      if (exposed) declineAll(onLine, `it keeps ${exposed} out of what is published: rename that first`);
    }
  }
}

/** Our own stand-ins avoid the names in use; a name that the user chose may not. */
function refuseMergedIdentifiers({ document, findings }: Scanned, edits: readonly Edit[]): void {
  const chosen = findings.flatMap(editsOf).filter((edit) => edit.identifier);
  if (chosen.length === 0) return;
  // A name that is itself being replaced is free.
  const untouched = applyEdits(
    document.text,
    edits.map((edit) => ({ ...edit, text: '_0_' })),
  );
  const code = untouched.replace(/"[^"\n]*"|'[^'\n]*'|(?:\/\/|# ).*/g, '');
  const inUse = new Set(code.match(/\w+/g));
  const clash = chosen.find((edit) => inUse.has(edit.identifier ?? ''));
  if (clash) {
    throw new UserError(
      `${document.path} already uses the name ${clash.identifier}, so the rename would merge two names. Choose another. Nothing was changed.`,
    );
  }
}
