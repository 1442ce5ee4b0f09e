// What still points to the artifact as it was, in ways that no validation sees.
import { createHash, getHashes } from 'node:crypto';
import path from 'node:path';
import { SHARED_CONFIG_FILE } from '../base/locations.ts';
import { LineIndex, offsetsOf, once } from '../base/text.ts';
import { type Cleaned, textsOf } from '../rewrite/plan.ts';
import { isOpen } from '../triage/finding.ts';
import { firstOf } from './wording.ts';

const ALGORITHMS: Record<number, string> = { 32: 'md5', 40: 'sha1', 64: 'sha256', 128: 'sha512' };
const DIGEST = /(?<![\da-f])[\da-f]{32,128}(?![\da-f])/gi;
/** A shorter name, such as `notes.md`, counts only with its folder. */
const SHORTEST_NAME = 16;

/** The places in the cleaned texts where `find` has something. */
function placesWith({ after }: Cleaned, find: (text: string) => number[]): string[] {
  const places = [...textsOf(after)].flatMap(([file, { document, findings }]) => {
    const lines = once(() => new LineIndex(document.text));
    const isLeftOut = file === SHARED_CONFIG_FILE || findings.some(({ frozen }) => frozen);
    return isLeftOut ? [] : find(document.text).map((at) => `${file}:${lines().lineAt(at)}`);
  });
  return [...new Set(places)];
}

export function staleChecksums(cleaned: Cleaned): string[] {
  const { before, after } = cleaned;
  const originals = before.items.flatMap((item, index) => {
    const next = after.items[index];
    return item.type === 'file' && next?.type === 'file' && !item.bytes.equals(next.bytes) ? [item.bytes] : [];
  });
  if (!originals.length) return [];
  const digests = new Map<string, Set<string>>();
  const isStale = (digest: string): boolean => {
    const algorithm = ALGORITHMS[digest.length];
    if (!algorithm) return false;
    if (!digests.has(algorithm)) {
      const hashed = getHashes().includes(algorithm) ? originals : [];
      digests.set(algorithm, new Set(hashed.map((bytes) => createHash(algorithm).update(bytes).digest('hex'))));
    }
    return digests.get(algorithm)?.has(digest.toLowerCase()) === true;
  };
  const places = placesWith(cleaned, (text) =>
    [...text.matchAll(DIGEST)].filter(([digest]) => isStale(digest)).map(({ index }) => index),
  );
  const harm = 'It no longer fits, and lets a reader test guesses at what was masked: renew it.';
  return places.length ? [`The checksum of a file as it was stays in ${firstOf(places, 3)}. ${harm}`] : [];
}

/** A link to such a file is the validation's to report, but most pages name a file in backticks. */
export function mentionsOfLeftOut(cleaned: Cleaned): string[] {
  const { skipped, findings } = cleaned.before.result;
  const ignored = skipped.filter(({ reason }) => reason.endsWith(SHARED_CONFIG_FILE));
  // Other private files, and a page in capitals, are named so that each reader makes their own.
  const pages = findings.filter(
    (one) => one.category === 'private-file' && isOpen(one) && /^[^A-Z]+\.md$/.test(one.text),
  );
  const names = [...ignored, ...pages].map(({ path: file }) => {
    const name = path.posix.basename(file);
    return name.length < SHORTEST_NAME ? file.split('/').slice(-2).join('/') : name;
  });
  const standsAt = (text: string, name: string): number[] =>
    offsetsOf(name, text).filter(
      (at) => !/[\w.-]/.test(text.charAt(at - 1)) && !/[\w-]/.test(text.charAt(at + name.length)),
    );
  const sought = [...new Set(names)].filter((name) => /[./]/.test(name));
  const places = placesWith(cleaned, (text) => sought.flatMap((name) => standsAt(text, name)).sort((a, b) => a - b));
  return places.length ? [`A file that a copy leaves out is still named in ${firstOf(places, 5)}: reword that.`] : [];
}
