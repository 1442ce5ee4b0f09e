import { Command, CommanderError } from 'commander';
import { EXIT } from '../base/errors.ts';
import { slowYoungGrowth } from '../base/heap.ts';
import { ownVersion } from '../base/locations.ts';
import { COMMANDS } from './commands.ts';

/** Only the chosen command's code is loaded. */
export async function buildProgram(args: string[]): Promise<Command> {
  const program = new Command('gbd')
    .description('Finds what gives away the people, employer and stack behind a skill or repository, and masks it.')
    .version(ownVersion())
    .exitOverride()
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', '\nExample:\n  gbd scan my-skill\n  gbd replace my-skill --out public/my-skill');
  const chosen = args[0] === 'help' ? args[1] : args[0];
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === chosen) (await load()).define(command);
  }
  return program;
}

export async function runProgram(args: string[]): Promise<void> {
  slowYoungGrowth();
  try {
    await (await buildProgram(args)).parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? EXIT.clean : EXIT.failed;
  }
}
