// What can be asked of `triage`, and the file that asks for many things at once.
import * as v from 'valibot';
import { UserError } from '../base/errors.ts';
import { TERM_KINDS } from '../identity/occurrences.ts';
import { STOCK_KINDS } from './stock-wordings.ts';

export const KINDS = [...TERM_KINDS, ...STOCK_KINDS];
export type Kind = (typeof KINDS)[number];

export type Request =
  | { keep: string; reason: string; at?: string }
  | { mask: string; with?: string; as?: Kind; at?: string }
  | { lines: string; with: string; at?: string };

/** Holds the place of a request that could not be read, so that one error can name it with all the other bad ones. */
export interface Malformed {
  fault: string;
}

export const isRequest = (item: Request | Malformed): item is Request => !('fault' in item);

const text = v.pipe(v.string('must be text'), v.trim(), v.nonEmpty('must not be empty'));
const KEEP = v.strictObject(
  { keep: text, reason: text, at: v.optional(text) },
  'a keep has "keep", "reason" and perhaps "at"',
);
const MASK = v.strictObject(
  {
    // Its edges tell what those of the wording mean.
    mask: v.pipe(v.string('must be text'), v.regex(/\S/, 'must not be empty')),
    with: v.optional(v.string('must be text')),
    as: v.optional(v.picklist(KINDS, `must be one of ${KINDS.join(', ')}`)),
    at: v.optional(text),
    reason: v.optional(v.string()),
  },
  'a decision has "keep" and "reason", or "mask" and perhaps "with", "as" and "at", or "lines" and "with"',
);
const LINES = v.strictObject(
  { lines: text, with: v.string('must be text'), reason: v.optional(v.string()) },
  '"lines" goes with "with" alone, which is "" to delete them',
);

/** Reads the file of `triage --from`. Its messages never quote it, since it holds private text. */
export function parseRequests(json: string, name: string): (Request | Malformed)[] {
  let data: { version?: unknown; decisions?: unknown } | null;
  try {
    data = JSON.parse(json);
  } catch {
    throw new UserError(
      `${name} is not valid JSON. Write {"version": 1, "decisions": [{"keep": ID, "reason": TEXT}, {"mask": ID_OR_TEXT}]}.`,
    );
  }
  const list = Array.isArray(data) ? data : data?.decisions;
  if (!Array.isArray(list)) throw new UserError(`${name} needs a "decisions" list.`);
  if ((data?.version ?? 1) !== 1)
    throw new UserError(`${name} has a version that this release cannot read; it reads 1.`);
  return list.map((item) => {
    const result = v.safeParse(item?.keep !== undefined ? KEEP : item?.lines !== undefined ? LINES : MASK, item);
    if (result.success) return result.output;
    return { fault: `${result.issues.map((issue) => `${v.getDotPath(issue) ?? 'it'}: ${issue.message}`).join('; ')}.` };
  });
}
