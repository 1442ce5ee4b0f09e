import { type Command, Option } from 'commander';
import { type ConvertOptions, convertFile } from '../author/convert.ts';
import { FORMATS } from '../author/foreign-formats.ts';
import { addExamples, exitWith, print } from './shared.ts';

export function define(command: Command): void {
  command
    .argument('<file>', 'a subagent, command, editor rule, prompt or Markdown file')
    .option('--out <dir>', 'write the skill to this new folder; without it, only show what would be made')
    .addOption(
      new Option('--from <format>', "the file's format, where its name and fields mislead").choices(
        Object.keys(FORMATS),
      ),
    )
    .option('--name <name>', "the skill's name (default: the name of the --out folder, else one from the file)")
    .option('--description <text>', "the skill's description (default: the file's own, else one from its text)")
    .option('--credit <text>', 'where the file came from, for the README: an address or an author')
    .action(async (file: string, flags: ConvertOptions) => {
      const outcome = await convertFile(file, flags);
      print(outcome.text);
      exitWith(outcome.exitCode);
    });
  addExamples(command, 'convert .cursor/rules/style.mdc', 'convert .claude/agents/reviewer.md --out skills/reviewer');
}
