// A key takes a wording as an identifier, and a string takes it as typed. A program may look the one up by the other.
import { groupBy } from '../base/text.ts';
import { isProseFile } from '../detect/words.ts';
import type { Finding } from '../triage/finding.ts';
import { lineAfter, lineBefore } from './place.ts';
import type { Scanned } from './references.ts';

const WORDS = /^[\w -]+$/;

/** Whether it is all of a string, or all of a bare key or value in YAML. */
function isWholeValue(text: string, { start, end, path }: Finding): boolean {
  if (/["']/.test(text.charAt(end)) && text[start - 1] === text[end]) return true;
  if (!/\.ya?ml$/.test(path)) return false;
  return /^\s*(?:- )?(?:[\w-]+: +)?$/.test(lineBefore(text, start)) && /^(?::|\s*$)/.test(lineAfter(text, end));
}

/** Two places in programs or settings that held the same value, and to which one wording gives different ones. */
export function splitValue(scanned: readonly Scanned[]): [Finding, Finding] | undefined {
  const values = scanned
    .filter(({ document }) => document.part === 'content' && !isProseFile(document.path))
    .flatMap(({ document, findings }) =>
      findings.filter(
        (one) =>
          one.verdict === 'mask' &&
          WORDS.test(one.chosen ?? '') &&
          WORDS.test(one.replacement ?? '') &&
          isWholeValue(document.text, one),
      ),
    );
  for (const [first, ...others] of groupBy(values, ({ text, chosen }) => `${text}\0${chosen}`).values()) {
    const other = others.find(({ replacement }) => replacement !== first?.replacement);
    if (first && other) return [first, other];
  }
  return undefined;
}
