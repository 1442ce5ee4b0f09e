import type { Command } from 'commander';
import { DEFAULT_RECORD, type GeneralizeOptions, generalizeSkill } from '../author/generalize.ts';
import { addExamples, exitWith, print } from './shared.ts';

export function define(command: Command): void {
  command
    .argument('<dir>', 'the personal skill')
    .option('--out <dir>', 'write the general skill to this new folder; without it, only show the questions')
    .option('--write-plan <file>', 'save the questions and values to a new file to edit; keep it outside any skill')
    .option('--plan <file>', 'follow an edited plan')
    .option('--top-level', 'put display_name, onboarding and onboarding_prompt at the top level, not under metadata')
    .option('--record <file>', `where the skill records that onboarding is done (default: ${DEFAULT_RECORD})`)
    .option('--answers <file>', 'where the skill stores its answers (default: ~/.config/skill-answers/NAME.env)')
    .action(async (folder: string, flags: GeneralizeOptions) => {
      const outcome = await generalizeSkill(folder, flags);
      print(outcome.text);
      exitWith(outcome.exitCode);
    });
  addExamples(
    command,
    'generalize digest --write-plan ~/digest-plan.yaml',
    'generalize digest --plan ~/digest-plan.yaml --out public/digest',
  );
}
