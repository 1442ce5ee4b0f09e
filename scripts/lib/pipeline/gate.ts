import path from 'node:path';
import { EXIT, type ExitCode, UserError } from '../base/errors.ts';
import { SHARED_CONFIG_FILE } from '../base/locations.ts';
import { listOf, plural } from '../base/text.ts';
import type { Entry } from '../source/document.ts';
import type { Finding, ScanResult } from '../triage/finding.ts';

export interface GateOptions {
  /** Lets `review` findings pass. */
  allowReview?: boolean;
  /** The artifact is someone else's: its own settings, and our stored decisions, do not count. */
  stranger?: boolean;
  /** The path to name in the commands that settle a refusal, when it is not the root. */
  target?: string;
}

function blocks(finding: Finding, strict: boolean): boolean {
  return finding.verdict === 'mask' || (strict && finding.verdict === 'review');
}

/** A run that could not read everything wins over one that found a leak, since it cannot say how many there are. */
export function exitCodeOf(result: ScanResult, { strict = false }: { strict?: boolean } = {}): ExitCode {
  if (result.skipped.some((skipped) => skipped.failed)) return EXIT.failed;
  return result.findings.some((finding) => blocks(finding, strict)) ? EXIT.leaks : EXIT.clean;
}

/** The paths of the metadata.json files in which an author says `public_safe: false`. */
export async function markedPrivate(entries: readonly Entry[]): Promise<string[]> {
  const marked: string[] = [];
  for (const entry of entries) {
    if (entry.type !== 'file' || !`/${entry.path}`.endsWith('/metadata.json')) continue;
    const { decodeText } = await import('../source/encoding.ts');
    // Matched as text, so that the mark holds in a file that is not quite JSON.
    if (/"public_safe"\s*:\s*"?false/i.test((await decodeText(entry.bytes)) ?? '')) marked.push(entry.path);
  }
  return marked;
}

export async function requireUnmarked(entries: readonly Entry[]): Promise<void> {
  const marked = await markedPrivate(entries);
  if (marked.length === 0) return;
  const { printable } = await import('../report/terminal.ts');
  const message = `refused: public_safe is false in ${listOf(marked)}. Set it to true once the skill may be shared.`;
  throw new UserError(printable(message), EXIT.leaks);
}

/** Scans exactly these entries, ignored paths included, and throws unless they may leave the machine. */
export async function requireShippable(
  entries: readonly Entry[],
  root: string | null,
  options: GateOptions = {},
): Promise<ScanResult> {
  if (!options.stranger) await requireUnmarked(entries);
  const [{ scan }, { entrySource }] = await Promise.all([import('./scan.ts'), import('../source/sources.ts')]);
  const result = await scan(entrySource([...entries], root), { whole: true, stranger: options.stranger });
  await requireClean(result, options);
  return result;
}

/** Throws a UserError, with the scan's exit code, that lists what stands in the way. */
export async function requireClean(result: ScanResult, { allowReview, target }: GateOptions = {}): Promise<void> {
  const exitCode = exitCodeOf(result, { strict: !allowReview });
  if (exitCode === EXIT.clean) return;

  const { describeProblems } = await import('../report/problems.ts');
  const { printable } = await import('../report/terminal.ts');
  const { credentialHider } = await import('../triage/credentials.ts');
  const hide = credentialHider(result.findings);
  const open = result.findings.filter((finding) => blocks(finding, !allowReview));
  const valuesWith = (verdict: Finding['verdict']): number =>
    new Set(open.filter((finding) => finding.verdict === verdict).map(({ id }) => id)).size;
  const [leaks, reviews] = [valuesWith('mask'), valuesWith('review')];
  const unread = result.skipped.filter(({ failed }) => failed);
  const causes = [
    leaks > 0 && plural(leaks, 'leak'),
    reviews > 0 && plural(reviews, 'undecided value'),
    unread.length > 0 && `${plural(unread.length, 'file')} that could not be read`,
  ].filter((cause) => cause !== false);

  const parts = [
    `refused: the scan found ${listOf(causes)}. Nothing was changed or sent.`,
    unread.map((item) => printable(hide(`Not read: ${item.path}: ${item.reason}`))).join('\n'),
    describeProblems(open, { target: target ?? result.root ?? '.' }),
    ...(await hintsFor(open, result.root)),
    reviews > 0 ? 'To let undecided values pass, add --allow-review.' : '',
  ];
  throw new UserError(parts.filter(Boolean).join('\n\n'), exitCode);
}

/** What ships is more than a plain scan of the folder shows, which would leave the user looking in vain. */
async function hintsFor(open: readonly Finding[], root: string | null): Promise<string[]> {
  const hints: string[] = [];
  if (open.some(({ commit }) => commit)) {
    hints.push('A place with @ is in a past commit, which no edit changes: rewrite it, or publish a fresh copy.');
  }
  if (root !== null) {
    const { loadSharedConfig, patternMatcher } = await import('../triage/shared-config.ts');
    const config = await loadSharedConfig(root);
    const isIgnored = await patternMatcher(config.folder, config.ignore);
    if (open.some((finding) => isIgnored(path.join(root, finding.path)))) {
      hints.push(`Paths that ${SHARED_CONFIG_FILE} ignores were scanned too, since they would ship.`);
    }
  }
  if (hints.length > 0 || open.some(({ part }) => part === 'message')) {
    hints.push('To keep a value that a plain scan does not show, add --unseen to triage.');
  }
  return hints.length > 0 ? [hints.join('\n')] : [];
}
