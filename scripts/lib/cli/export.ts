import type { Command } from 'commander';
import { UserError } from '../base/errors.ts';
import { groupBy, plural } from '../base/text.ts';
import { requireClean } from '../pipeline/gate.ts';
import { type ExportOptions, type ExportPlan, planExport } from '../publish/export.ts';
import { printable, table } from '../report/terminal.ts';
import { addExamples, print, repeatable, warn } from './shared.ts';

interface Flags extends ExportOptions {
  apply?: boolean;
  allowReview?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<dir>', 'the config folder, such as ~/.claude; it is never changed')
    .requiredOption('--to <dir>', 'the distribution repository; it is created if missing')
    .option('--apply', 'write the export; without this it is a preview')
    .option('--allow-review', 'let undecided review findings pass')
    .option('--include <path>', 'also ship this unknown file or folder of <dir> (repeatable)', repeatable)
    .option('--exclude <path>', 'leave out this file or folder of <dir> (repeatable)', repeatable)
    .option('--no-ignore', 'also ship authored files that git ignores')
    .action(run);
  addExamples(command, 'export ~/.claude --to ~/my-config', 'export ~/.claude --to ~/my-config --apply');
}

async function run(source: string, flags: Flags): Promise<void> {
  const plan = await planExport(source, flags);
  print(describe(plan));
  for (const warning of plan.warnings) warn(printable(plan.hide(warning)));

  const conflicts = plan.changes.filter(({ action }) => action === 'conflict');
  if (conflicts.length > 0) {
    throw new UserError(
      `refused: ${plural(conflicts.length, 'file')} marked "conflict" above would be overwritten. Nothing was changed.\n` +
        'Carry what you want to keep into the source, move the file out of the destination, and export again.',
    );
  }
  await requireClean(plan.result, { allowReview: flags.allowReview, target: source }).catch((error: UserError) => {
    const hint = 'Add --unseen to triage for an id that a scan of the source does not show, as in a linked skill.';
    throw new UserError(`${error.message}\n${hint}\nTo leave a file out, add --exclude PATH.`, error.exitCode);
  });
  if (plan.changes.every(({ action }) => action === 'keep')) print('The export is up to date.');
  else if (!flags.apply) print('This was a preview. Add --apply to write it.');
  if (!flags.apply) return;
  await plan.apply();
  print(`Exported to ${printable(plan.destination)}. Read it before you publish: rules cannot know every name.`);
}

function describe({ classes, changes, destination, result, hide }: ExportPlan): string {
  const shown = (text: string): string => printable(hide(text));
  const byKind = groupBy(classes, ({ kind }) => kind);
  const counts = (['include', 'sanitize', 'exclude'] as const).map(
    (kind) => `${byKind.get(kind)?.length ?? 0} ${kind}`,
  );
  const classRows = classes.map(({ kind, path, reason }) => `${kind.padEnd(8)}  ${shown(path)}  (${shown(reason)})`);
  const changeRows = changes.map(({ action, path, note }) => [
    action,
    shown(path) + (note ? `  (${shown(note)})` : ''),
  ]);
  const unread = result.skipped.filter(({ failed }) => !failed).map(({ path, reason }) => shown(`${path}: ${reason}`));
  return [
    `${classRows.join('\n')}\n${counts.join(', ')}`,
    changes.length > 0 ? `Changes in ${printable(destination)}:\n${table(changeRows)}` : '',
    unread.length > 0 ? `Shipped, but not read by the scan:\n${unread.join('\n')}` : '',
  ]
    .filter(Boolean)
    .map((section) => `${section}\n\n`)
    .join('');
}
