import { spawn } from 'node:child_process';
import { UserError } from '../base/errors.ts';
import { credentialHider } from '../triage/credentials.ts';
import type { ScanResult } from '../triage/finding.ts';

const CHECK_OUTPUT_KEPT = 1 << 20;
const CHECK_LINES_SHOWN = 30;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs the user's command. An interruption counts as a failure, so that the caller still rolls back. */
export async function runCheck(command: string, folder: string, { findings }: ScanResult): Promise<void> {
  let interruption: string | undefined;
  const interrupt = (signal: NodeJS.Signals): void => {
    interruption = `was interrupted by ${signal}`;
    child.kill(signal);
  };
  // Before the command starts, so that no signal finds us unprepared.
  for (const signal of SIGNALS) process.on(signal, interrupt);
  const child = spawn(command, { cwd: folder, shell: true, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (chunk: string) => {
      output += chunk;
      // Whole lines go, so that no credential is cut in two and so escapes hiding.
      if (output.length > 2 * CHECK_OUTPUT_KEPT) output = output.slice(-CHECK_OUTPUT_KEPT).replace(/^.*/, '');
    });
  }
  const failure = await new Promise<string | undefined>((resolve) => {
    child.on('error', (error) => resolve(`could not start (${error.message})`));
    child.on('exit', (code, signal) => {
      const finish = (): void =>
        resolve(interruption ?? (code === 0 ? undefined : signal ? `was killed by ${signal}` : `exited with ${code}`));
      // A server that the command left running would hold its output open for ever.
      const timer = setTimeout(finish, 500);
      child.on('close', () => {
        clearTimeout(timer);
        finish();
      });
    });
  });
  for (const signal of SIGNALS) process.off(signal, interrupt);
  child.stdout.destroy();
  child.stderr.destroy();
  if (failure === undefined) return;
  const lastLines = output.trimEnd().split('\n').slice(-CHECK_LINES_SHOWN).join('\n');
  throw new UserError(credentialHider(findings)(`the check ${failure}: ${command}\n${lastLines}`).trimEnd());
}
