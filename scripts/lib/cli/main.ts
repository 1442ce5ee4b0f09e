import { causeOf, EXIT, errorCode, UserError } from '../base/errors.ts';
import { HELPER_ARGUMENT, NAME } from '../base/locations.ts';
import type { Role } from './warm-up.ts';

/** This runs after every edit, and has no flags to parse. */
const isHook = (args: string[]): boolean => args.length === 2 && args[0] === 'guard' && args[1] === 'claude-hook';

/** Runs one command line and sets the exit code. */
export async function main(args: string[]): Promise<void> {
  if (args[0] === HELPER_ARGUMENT) return (await import('../pipeline/helper-job.ts')).serveParent();
  process.stdout.on('error', (error) => {
    // A reader such as `head` may close the pipe early, which is no failure.
    if (errorCode(error) !== 'EPIPE') fail(error);
  });
  try {
    if (isHook(args)) await (await import('./claude-hook.ts')).claudeHook();
    else await (await import('./program.ts')).runProgram(args);
  } catch (error) {
    fail(error);
  }
}

/** Does the usual work of such a start and prints nothing, so that the launcher can save the compiled code. */
export async function warmUp(role: Role): Promise<void> {
  await (await import('./warm-up.ts')).REHEARSALS[role]();
}

function fail(error: unknown): void {
  const place = (error as NodeJS.ErrnoException | undefined)?.path;
  process.stderr.write(`${NAME}: ${place ? `${place}: ` : ''}${causeOf(error)}\n`);
  if (process.env.GBD_DEBUG) console.error(error);
  process.exitCode = error instanceof UserError ? error.exitCode : EXIT.failed;
}
