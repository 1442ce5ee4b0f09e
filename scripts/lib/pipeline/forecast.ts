// What `replace` would make of the stored decisions, so that `triage` can name at once all that would be left open.
import { UserError } from '../base/errors.ts';
import type { Cleaned } from '../rewrite/plan.ts';
import type { Scanned } from '../rewrite/references.ts';
import type { StandIns } from '../rewrite/stand-ins.ts';
import type { Source } from '../source/document.ts';
import { type Finding, isOpen } from '../triage/finding.ts';
import { scan } from './scan.ts';

/** Rewrites the target in memory. */
export type Rehearse = () => Promise<Cleaned>;

export interface Forecast {
  /** Of the target as it is. */
  findings: Finding[];
  scanned: Scanned[];
  /** What is open only once it is rewritten. */
  later: Finding[];
  /** The ids that would still be open then, where that is known. */
  left?: ReadonlySet<string>;
  /** Why the rewrite could not go ahead. */
  refusal?: string;
  /** As the rewrite gave them out. */
  standIns?: StandIns;
}

export async function forecast(
  open: () => Source,
  terms: readonly string[] | undefined,
  rehearse: Rehearse | undefined,
): Promise<Forecast> {
  let refusal: string | undefined;
  try {
    if (rehearse) return forecastOf(await rehearse());
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    refusal = error.message;
  }
  const scanned: Scanned[] = [];
  const { findings } = await scan(open(), {
    terms,
    onDocument: (document, own) => void scanned.push({ document, findings: own }),
  });
  return { findings, scanned, later: [], refusal };
}

function forecastOf({ before, after, standIns }: Cleaned): Forecast {
  const { findings } = before.result;
  const known = new Set(findings.filter(isOpen).map(({ id }) => id));
  const oldPaths = new Map(after.items.map((item, index) => [item.path, before.items[index]?.path]));
  const later = after.result.findings
    .filter((finding) => isOpen(finding) && !known.has(finding.id))
    .map((finding) => ({ ...finding, path: oldPaths.get(finding.path) ?? finding.path }));
  return {
    findings,
    scanned: before.scanned,
    later,
    standIns,
    left: new Set(after.result.findings.filter(isOpen).map(({ id }) => id)),
  };
}
