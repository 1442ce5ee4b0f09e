// Takes decisions back. Either every one that is named is dropped, or none.
import { UserError } from '../base/errors.ts';
import { CATEGORIES } from '../detect/rule.ts';
import { printable } from '../report/terminal.ts';
import { firstOf } from '../report/wording.ts';
import type { Source } from '../source/document.ts';
import { type Decision, forgetDecisions, isNamedBy, ownDecisions } from '../triage/decisions.ts';
import { createIdMaker, ID_FORM } from '../triage/ids.ts';
import { forgetSharedKeeps, loadSharedConfig } from '../triage/shared-config.ts';
import { scan } from './scan.ts';

const MOST_LISTED = 20;
const isId = (subject: string): boolean => ID_FORM.test(subject);

/** A mask of text has no id of its own, but a scan shows one for what it finds. */
async function textsWithId(id: string, open: (() => Source) | undefined, stored: Decision[]): Promise<string[]> {
  const idOf = createIdMaker();
  const texts = stored.flatMap(({ text }) => text ?? []);
  const direct = texts.filter((text) => CATEGORIES.some((category) => idOf(category, text) === id));
  if (direct.length || !open) return direct;
  const decided = (await scan(open())).findings.filter((finding) => finding.id === id && finding.decided);
  return decided.flatMap(({ value, text }) => [value, text]);
}

export async function forget(
  root: string | null,
  subjects: readonly string[],
  open?: () => Source,
): Promise<{ own: number; shared: number }> {
  const stored = ownDecisions(root);
  const sharedIds = root === null ? [] : (await loadSharedConfig(root)).keeps.flatMap(({ id }) => id ?? []);
  const isStored = (name: string): boolean => sharedIds.includes(name) || stored.some((one) => isNamedBy(one, name));
  const names: string[] = [];
  const unknown: string[] = [];
  for (const [index, subject] of subjects.entries()) {
    const found = isId(subject) && !isStored(subject) ? await textsWithId(subject, open, stored) : [subject];
    // Text is not repeated, since it may be a credential.
    const what = isId(subject) ? `the id ${subject}` : `the text of --forget number ${index + 1}`;
    if (!found.some(isStored)) unknown.push(what);
    names.push(...found);
  }
  if (unknown.length)
    throw new UserError(`No decision has ${unknown.join(' or ')}, so nothing was forgotten. ${help(stored)}`);
  return { shared: root === null ? 0 : await forgetSharedKeeps(root, names), own: forgetDecisions(root, names) };
}

function help(stored: readonly Decision[]): string {
  if (!stored.length) return 'None is stored for this path.';
  const ids = stored.flatMap(({ id, verdict }) => (id ? [`${id} (${verdict})`] : [])).reverse();
  const known = ids.length ? ` Stored by id, newest first: ${firstOf(ids, MOST_LISTED)}.` : '';
  return printable(`Give the id that scan --all shows, or the whole text as you masked it.${known}`);
}
