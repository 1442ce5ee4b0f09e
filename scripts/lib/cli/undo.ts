import type { Command } from 'commander';
import { EXIT, UserError } from '../base/errors.ts';
import { listOf, plural } from '../base/text.ts';
import { printable } from '../report/terminal.ts';
import { withLock } from '../rewrite/lock.ts';
import { undoLast } from '../rewrite/transaction.ts';
import { realTarget, rootOf } from '../source/walk.ts';
import { addExamples, exitWith, print, warn } from './shared.ts';

export function define(command: Command): void {
  command
    .argument('<path>', 'the folder or file that replace --apply changed')
    .option('--partial', 'where a file has changed since, leave it and take back the rest')
    .addHelpText(
      'after',
      '\nEach undo takes back one more run. Exit code: 0 restored, 2 nothing to undo, or later work is in the way.',
    )
    .action(run);
  addExamples(command, 'undo my-skill');
}

async function run(target: string, { partial = false }: { partial?: boolean }): Promise<void> {
  const root = rootOf(target);
  const restored = await withLock(root, async () => undoLast(root, realTarget(target), partial));
  if (!restored) throw new UserError(`nothing to undo: no replace --apply is on record for ${printable(target)}.`);
  const { files, renames, skipped, savedIn } = restored;
  const names = renames > 0 ? ` and ${plural(renames, 'name')}` : '';
  print(`Restored ${plural(files, 'file')}${names} in ${printable(restored.target)}.`);
  if (skipped.length === 0) return;
  warn(
    printable(
      `Left as they are, since they hold later work: ${listOf(skipped)}.${savedIn ? ` The originals are in ${savedIn}.` : ''}`,
    ),
  );
  exitWith(EXIT.failed);
}
