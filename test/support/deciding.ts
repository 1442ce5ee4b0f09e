// Decides on a new artifact, and reads the clean copy.
import { decide } from '../../scripts/lib/pipeline/decide.ts';
import { copyClean, previewReplace } from '../../scripts/lib/pipeline/replace.ts';
import { parseRequests } from '../../scripts/lib/pipeline/requests.ts';
import { pathSource } from '../../scripts/lib/source/sources.ts';
import { findingsAt } from './marked.ts';
import { folder, gbd, read, scratch } from './sandbox.ts';

export const triage = (root: string, decisions: object[], ...flags: string[]) =>
  gbd(['triage', root, '--from', '-', ...flags], { input: JSON.stringify(decisions) });

export const idAt = async (root: string, text: string) => (await findingsAt(root)).find((one) => one.text === text).id;

export async function copyAfter(root: string, decisions: object[], file = 'a.md') {
  const requests = parseRequests(JSON.stringify(decisions), 'test');
  await decide(() => pathSource([root]), requests, { rehearse: () => previewReplace(root, {}) });
  await copyClean(root, scratch('copy'), {});
  return read(scratch('copy'), file);
}

export const textAfter = async (text: string, decisions: object[], file = 'a.md') =>
  (await copyAfter(folder('a', { [file]: `${text}\n` }), decisions, file)).replace(/\r?\n$/, '');
