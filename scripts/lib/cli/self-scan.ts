import type { Command } from 'commander';
import { EXIT } from '../base/errors.ts';
import { SKILL_ROOT } from '../base/locations.ts';
import { plural } from '../base/text.ts';
import { type SelfScan, selfScan } from '../pipeline/self-scan.ts';
import { describeProblems } from '../report/problems.ts';
import { printable } from '../report/terminal.ts';
import { isOpen } from '../triage/finding.ts';
import { addExamples, exitWith, print } from './shared.ts';

export function define(command: Command): void {
  command
    .option('--strict', 'exit 1 for an open review too')
    .addHelpText(
      'after',
      '\nBeyond a normal scan, it fails on any real vendor, author or region in the Markdown,' +
        '\nand on any entry in the two wordlists that ship empty.',
    )
    .action(async (flags: { strict?: boolean }): Promise<void> => {
      const outcome = await selfScan(SKILL_ROOT, flags);
      print(describe(outcome));
      exitWith(outcome.exitCode);
    });
  addExamples(command, 'self-scan');
}

function describe({ result, breaches, exitCode }: SelfScan): string {
  const lines = [
    ...breaches.map(({ path, line, message }) => `${path}:${line}: ${message}`),
    ...result.skipped.filter(({ failed }) => failed).map(({ path, reason }) => `Not read: ${path}: ${reason}`),
  ];
  const open = result.findings.filter(isOpen);
  const verdict = { [EXIT.clean]: 'passed', [EXIT.leaks]: 'failed', [EXIT.failed]: 'could not finish' }[exitCode];
  const counts = `${plural(breaches.length, 'real name')}, ${plural(open.length, 'open finding')}`;
  return [
    lines.map(printable).join('\n'),
    describeProblems(result.findings, { target: SKILL_ROOT }),
    `Self-scan ${verdict}: ${plural(result.files.length, 'file')} read, ${counts}.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
