import { Command, CommanderError } from 'commander';
import { causeOf, EXIT, errorCode, UserError } from '../base/errors.ts';
import { HELPER_ARGUMENT, NAME, ownVersion } from '../base/locations.ts';
import { COMMANDS } from './commands.ts';

/** Runs one command line and sets the exit code. Only the chosen command's code is loaded. */
export async function main(args: string[]): Promise<void> {
  if (args[0] === HELPER_ARGUMENT) return (await import('../pipeline/helper-thread.ts')).serveParent();
  process.stdout.on('error', (error) => {
    // A reader such as `head` may close the pipe early, which is no failure.
    if (errorCode(error) !== 'EPIPE') fail(error);
  });
  try {
    // This runs after every edit, and has no flags to parse.
    if (args.length === 2 && args[0] === 'guard' && args[1] === 'claude-hook')
      await (await import('./claude-hook.ts')).claudeHook();
    else await (await buildProgram(args)).parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.clean : EXIT.failed;
    else fail(error);
  }
}

/** Does a hook's and a scan's usual work and prints nothing, so that the launcher can save the compiled code. */
export async function warmUp(): Promise<void> {
  await Promise.all([buildProgram(['scan']), buildProgram(['guard']), import('./claude-hook.ts')]);
  await (await import('./warm-up.ts')).rehearse();
}

async function buildProgram(args: string[]): Promise<Command> {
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

function fail(error: unknown): void {
  const place = (error as NodeJS.ErrnoException | undefined)?.path;
  process.stderr.write(`${NAME}: ${place ? `${place}: ` : ''}${causeOf(error)}\n`);
  if (process.env.GBD_DEBUG) console.error(error);
  process.exitCode = error instanceof UserError ? error.exitCode : EXIT.failed;
}
