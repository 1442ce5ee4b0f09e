import { EXIT, type ExitCode } from '../base/errors.ts';
import type { Finding, ScanResult } from '../triage/finding.ts';

function blocks(finding: Finding, strict: boolean): boolean {
  return finding.verdict === 'mask' || (strict && finding.verdict === 'review');
}

/** A run that could not read everything wins over one that found a leak, since it cannot say how many there are. */
export function exitCodeOf(result: ScanResult, { strict = false }: { strict?: boolean } = {}): ExitCode {
  if (result.skipped.some((skipped) => skipped.failed)) return EXIT.failed;
  return result.findings.some((finding) => blocks(finding, strict)) ? EXIT.leaks : EXIT.clean;
}
