import { type Command, Option } from 'commander';
import { initSkill, SKILL_TYPES, type SkillType } from '../author/init.ts';
import { addExamples, exitWith, print } from './shared.ts';

export function define(command: Command): void {
  command
    .argument('<dir>', "the folder to make; its name is the skill's name")
    .requiredOption('--description <text>', 'what the skill does, and when to use it')
    .addOption(new Option('--type <type>', 'the template to start from').choices(SKILL_TYPES).default('guide'))
    .action(async (folder: string, flags: { description: string; type: SkillType }) => {
      const outcome = await initSkill(folder, flags.type, flags.description);
      print(outcome.text);
      exitWith(outcome.exitCode);
    });
  addExamples(
    command,
    'init log-reader --type analyzer --description "Finds the first error. Use when a build fails."',
  );
}
