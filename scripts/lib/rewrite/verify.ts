// A rewrite may not leave anything worse than it was.

import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { groupBy } from '../base/text.ts';
import { brokenLinks, Tree } from '../skill/links.ts';
import type { Entry } from '../source/document.ts';
import type { Found } from '../source/walk.ts';
import { frozenFiles, isEntry, type Stage, textsOf } from './plan.ts';
import { splitValue } from './split-values.ts';
import { languageOfFile, readSyntax } from './syntax.ts';

function broken(what: string): UserError {
  return new UserError(
    `the rewrite would ${what}. Nothing was changed.\n` +
      'Choose another replacement with --map OLD=NEW, take a decision back with triage --forget ID_OR_TEXT, or leave that place alone with triage --keep ID --at PATH.',
  );
}

export async function verify(before: Stage, after: Stage, root: string | null): Promise<void> {
  const pairs = before.items.flatMap((item, index) => {
    const next = after.items[index] as Found;
    return isEntry(item) && isEntry(next) ? [[item, next] as const] : [];
  });
  const [oldTexts, newTexts] = [textsOf(before), textsOf(after)];
  const unreadable = (stage: Stage): Set<string> =>
    new Set(stage.result.skipped.filter(({ failed }) => failed).map((item) => item.path));
  const [oldFailures, newFailures] = [unreadable(before), unreadable(after)];
  for (const [old, next] of pairs) {
    if (newFailures.has(next.path) && !oldFailures.has(old.path)) throw broken(`make ${old.path} unreadable`);
    const [oldText, newText] = [oldTexts.get(old.path)?.document.text, newTexts.get(next.path)?.document.text];
    if (oldText === undefined || newText === undefined || oldText === newText) continue;
    const language = languageOfFile(old.path, oldText);
    if (language === 'markdown' && endsInFence(newText) && !endsInFence(oldText))
      throw broken(`leave a code block in ${old.path} without its closing fence`);
    const faultsIn = async (text: string): Promise<number> =>
      (await (await readSyntax(language, text)).faults?.()) ?? 0;
    // A file that was already broken cannot be judged by its count of errors.
    if ((await faultsIn(newText)) > 0 && (await faultsIn(oldText)) === 0) {
      throw broken(`break ${old.path}: it would no longer parse as ${language}, or two of its keys would become one`);
    }
  }
  verifyValues(before);
  await verifyLinks(pairs, frozenFiles(before.scanned));
  await verifySkills(pairs, root);
}

function verifyValues({ scanned }: Stage): void {
  const split = splitValue(scanned);
  if (!split) return;
  const [one, other] = split.map(({ replacement, path: file, line }) => `"${replacement}" (${file}:${line})`);
  throw new UserError(
    `the rewrite would turn "${split[0].text}" into both ${one} and ${other}, which a program may compare. ` +
      'Nothing was changed.\nA key can hold only one word: mask it again with a wording of one word.',
  );
}

function endsInFence(markdown: string): boolean {
  let open: string | undefined;
  for (const [, fence = '', info] of markdown.matchAll(/^[ \t>]*(`{3,}|~{3,})([^`\r\n]*)$/gm)) {
    if (open === undefined) open = fence;
    else if (fence.startsWith(open) && !info?.trim()) open = undefined;
  }
  return open !== undefined;
}

type Pairs = readonly (readonly [Entry, Entry])[];

async function verifyLinks(pairs: Pairs, frozen: ReadonlySet<string>): Promise<void> {
  const [old, next] = [pairs.map(([entry]) => entry), pairs.map(([, entry]) => entry)];
  const [oldTree, newTree] = [new Tree(old), new Tree(next)];
  for (const [from, to] of pairs) {
    if (from.type === 'link' && oldTree.has(from.path) && !newTree.has(to.path))
      throw broken(`break the link ${from.path}`);
  }
  const brokenNow = groupBy(await brokenLinks(next), (link) => link.path);
  if (brokenNow.size === 0) return;
  const brokenBefore = groupBy(await brokenLinks(old), (link) => link.path);
  for (const [from, to] of pairs) {
    const [links = [], earlier = []] = [brokenNow.get(to.path), brokenBefore.get(from.path)];
    if (links.length <= earlier.length || frozen.has(from.path)) continue;
    const link = links.find(({ line }) => !earlier.some((other) => other.line === line)) ?? links[0];
    throw broken(`break the link to ${link?.target} in ${from.path}:${link?.line}`);
  }
}

async function verifySkills(pairs: Pairs, root: string | null): Promise<void> {
  for (const [from, to] of pairs) {
    if (from === to || path.posix.basename(from.path) !== 'SKILL.md') continue;
    const { isError, validateSkill } = await import('../skill/validate.ts');
    // Links were checked above, so the file alone decides. The target's own folder is never renamed.
    const errorsIn = async (file: Entry): Promise<{ rule: string; message: string }[]> => {
      const folderName = path.basename(path.join(root ?? '', path.posix.dirname(file.path)));
      const problems = await validateSkill({ folderName, entries: [{ ...file, path: 'SKILL.md' }] });
      return problems.filter((problem) => isError(problem) && !problem.rule.includes('link'));
    };
    const known = new Set((await errorsIn(from)).map(({ rule }) => rule));
    const error = (await errorsIn(to)).find(({ rule }) => !known.has(rule));
    if (error) throw broken(`make ${from.path} invalid as a skill (${error.message})`);
  }
}
