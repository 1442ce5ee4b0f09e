import type { Command } from 'commander';
import { applyPermissions, describePermissions, newRules, planPermissions } from '../author/permissions.ts';
import { plural } from '../base/text.ts';
import { addExamples, print } from './shared.ts';

export function define(command: Command): void {
  command
    .argument('[dir...]', 'skills, or folders of skills (default: those of the user and of this project)')
    .option('--settings <file>', "the settings file to merge into (default: the user's settings.json)")
    .option('--apply', 'add the rules, after backing the file up')
    .action(async (folders: string[], flags: { settings?: string; apply?: boolean }) => {
      const plan = await planPermissions(folders, flags.settings);
      print(describePermissions(plan));
      const count = newRules(plan).length;
      const { file } = plan.settings;
      if (count === 0) return print(`Nothing to add to ${file}.`);
      if (!flags.apply) return print(`Nothing was changed. Add --apply to merge the rules into ${file}.`);
      const backup = await applyPermissions(plan);
      print(`Added ${plural(count, 'rule')} to ${file}.${backup ? ` The earlier file is ${backup}.` : ''}`);
    });
  addExamples(command, 'permissions my-skill', 'permissions my-skill --settings .claude/settings.local.json --apply');
}
