// A scan for a report that lists every finding in turn. There can be more of them than memory should hold.
import type { Source } from '../source/document.ts';
import { byPath, type Finding, type ScanResult } from '../triage/finding.ts';
import { type ScanOptions, scanInto } from './scan.ts';
import { Spool, type Ticket } from './spool.ts';

const FINDINGS_IN_MEMORY = 30_000;

export interface LongScan {
  /** It holds each credential, but only one finding for each other value and verdict. */
  result: ScanResult;
  counts: Record<Finding['verdict'], number>;
  /** Every finding, by path. It can be iterated once. */
  findings: Iterable<Finding>;
}

export async function longScan(
  source: Source,
  options: ScanOptions,
  budget: number = FINDINGS_IN_MEMORY,
): Promise<LongScan> {
  const spool = new Spool<Finding[]>(budget);
  const shelved: { path: string; take: Ticket<Finding[]> }[] = [];
  const firsts = {
    mask: new Map<string, Finding>(),
    review: new Map<string, Finding>(),
    keep: new Map<string, Finding>(),
  };
  const counts = { mask: 0, review: 0, keep: 0 };
  const shelve = (findings: Finding[]): void => {
    for (const finding of findings) {
      const { verdict, category, value, id } = finding;
      const key = category === 'secret' ? value : id;
      counts[verdict]++;
      if (!firsts[verdict].has(key)) firsts[verdict].set(key, finding);
    }
    shelved.push({ path: (findings[0] as Finding).path, take: spool.put(findings, findings.length) });
  };
  function* inOrder(): Generator<Finding> {
    try {
      for (const { take } of shelved.sort(byPath)) yield* take();
    } finally {
      spool.close();
    }
  }
  const covered = await scanInto(shelve, source, options);
  const findings = Object.values(firsts).flatMap((byValue) => [...byValue.values()]);
  return { result: { ...covered, findings }, counts, findings: inOrder() };
}
