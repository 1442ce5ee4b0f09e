// What `triage --ignore` keeps from strangers: the paths that a shared file lists as both ignored and unpackaged.
import path from 'node:path';
import { SHARED_CONFIG_FILE } from '../base/locations.ts';
import { SKILL_FILES } from '../skill/find.ts';
import { loadSharedConfig, patternMatcher } from '../triage/shared-config.ts';

export const WITHHELD = `ignored and unpackaged in ${SHARED_CONFIG_FILE}`;

/** For an absolute file, a key that all the files which one entry withholds share. Undefined if it may ship. */
export type Withholder = (file: string) => string | undefined;

/** Goes by the shared files that hold for `root`, and for the skills and shared files among the absolute `files`. */
export async function withholderOf(root: string, files: readonly string[]): Promise<Withholder> {
  const marks = files.filter((file) => [SHARED_CONFIG_FILE, ...SKILL_FILES].includes(path.basename(file)));
  const configs = await Promise.all([...new Set([root, ...marks.map(path.dirname)])].map(loadSharedConfig));
  const entries: { key: string; tests: ((file: string) => boolean)[] }[] = [];
  for (const { folder, ignore, unpackaged } of new Map(configs.map((config) => [config.folder, config])).values()) {
    // The whole lists count too, since a later entry can take a path back.
    const lists = [await patternMatcher(folder, ignore), await patternMatcher(folder, unpackaged)];
    for (const pattern of ignore) {
      entries.push({ key: `${folder}\0${pattern}`, tests: [await patternMatcher(folder, [pattern]), ...lists] });
    }
  }
  return (file) => entries.find(({ tests }) => tests.every((matches) => matches(file)))?.key;
}
