// Git sends what it tracks, and the gates do not read ignored paths, so a withheld file would leave without a word.
import path from 'node:path';
import { SHARED_CONFIG_FILE } from '../base/locations.ts';
import { exists } from '../base/write.ts';
import { storedFileOf } from '../pipeline/intake.ts';
import { WITHHELD, withholderOf } from '../publish/withheld.ts';
import { printable } from '../report/terminal.ts';
import { foldersAbove } from '../source/contents.ts';
import type { ScanResult } from '../triage/finding.ts';
import { firstFew } from './advice.ts';

const ADVICE = {
  push: 'Unless another problem blocks the push, strangers get them, and their history. To publish without them, use a fresh copy made with replace --out.',
  commit:
    'A push would give them to strangers. To keep them out, run git rm --cached on them, and list them in .git/info/exclude.',
};

/** Only a warning, since `ignore` is also how a team exempts a path from the gates. */
export async function withheldNotice(
  repo: string,
  { files, skipped }: ScanResult,
  action: keyof typeof ADVICE,
): Promise<string[]> {
  const sent = [...new Set([...files, ...skipped.map((item) => storedFileOf(item.path))])].filter(isFile);
  const configs = [...new Set(sent.flatMap(foldersAbove))].map((folder) => path.join(repo, folder, SHARED_CONFIG_FILE));
  const withholder = await withholderOf(repo, configs.filter(exists));
  const withheld = sent.filter((file) => withholder(path.join(repo, file)) !== undefined);
  if (withheld.length === 0) return [];
  const names = firstFew(withheld, 'file', (file) => `  ${printable(file)}`);
  return [
    [`Warning: this ${action} holds files that are withheld (${WITHHELD}):`, ...names, ADVICE[action]].join('\n'),
  ];
}

/** A message or a ref is listed under a label in brackets. */
const isFile = (file: string): boolean => !/^\([^/]*\)$/.test(file);
