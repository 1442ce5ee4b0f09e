import { Command, CommanderError } from 'commander';
import { EXIT } from '../base/errors.ts';
import { ownVersion } from '../base/locations.ts';
import { giveHeadStart } from '../pipeline/head-start.ts';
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

/** A scan of what git has staged or changed is small, however large the folder. */
const isScanOfFolders = (args: string[]): boolean =>
  args[0] === 'scan' && !args.some((arg) => arg === '--staged' || arg === '--changed');

export async function runProgram(args: string[]): Promise<void> {
  if (isScanOfFolders(args)) await giveHeadStart(args.length > 1 ? args.slice(1) : ['.']);
  try {
    await (await buildProgram(args)).parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? EXIT.clean : EXIT.failed;
  }
}
