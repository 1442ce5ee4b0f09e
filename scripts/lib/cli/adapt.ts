import type { Command } from 'commander';
import { adaptSkill, listAdaptationPoints } from '../author/adapt.ts';
import { UserError } from '../base/errors.ts';
import { addExamples, exitWith, parseMaps, print, repeatable } from './shared.ts';

export function define(command: Command): void {
  command
    .argument('<dir>', 'the skill to port')
    .option(
      '--map <old=new>',
      'replace a whole word or phrase; repeatable. With none, list what can be mapped',
      repeatable,
    )
    .option('--out <dir>', 'write the ported skill to this new folder; without it, only show what would change')
    .action(async (folder: string, flags: { map?: string[]; out?: string }) => {
      if (!flags.map && flags.out !== undefined) {
        throw new UserError('--out needs at least one --map OLD=NEW. Leave both out to see what can be mapped.');
      }
      if (!flags.map) return print(await listAdaptationPoints(folder));
      const maps = parseMaps(flags.map);
      if (maps.size < new Set(flags.map).size)
        throw new UserError('two --map flags have the same OLD. Keep one of them.');
      const outcome = await adaptSkill(folder, maps, flags.out);
      print(outcome.text);
      exitWith(outcome.exitCode);
    });
  addExamples(
    command,
    'adapt my-skill',
    'adapt my-skill --map npm=pnpm --map "npm install=pnpm add" --out ported/my-skill',
  );
}
