import { spawnSync } from 'node:child_process';
import { causeOf, errorCode, UserError } from './errors.ts';

export interface GitOptions {
  input?: string | Buffer;
  env?: NodeJS.ProcessEnv;
}

/** A scanned repository's own config must not get a program run, nor a missing object fetched. */
export const gitArguments = (folder: string, args: readonly string[]): string[] => [
  ...['-C', folder, '-c', 'core.fsmonitor=false', '-c', 'core.quotePath=false', '-c', 'log.showSignature=false'],
  ...args,
];
export const gitEnvironment = (env: NodeJS.ProcessEnv = process.env): NodeJS.ProcessEnv => ({
  ...env,
  GIT_NO_LAZY_FETCH: '1',
  GIT_OPTIONAL_LOCKS: '0',
});

/** Git's output as bytes. A failure throws, with git's own words. */
export function gitBytes(folder: string, args: readonly string[], options: GitOptions = {}): Buffer {
  const run = spawnSync('git', gitArguments(folder, args), {
    input: options.input,
    env: gitEnvironment(options.env),
    maxBuffer: 1 << 30,
  });
  if (run.status === 0) return run.stdout;
  if (errorCode(run.error) === 'ENOENT') throw new UserError('git is needed here, but is not installed.');
  const cause = run.stderr?.toString().trim() || (run.error ? causeOf(run.error) : `exit ${run.status ?? run.signal}`);
  throw new UserError(`git ${args[0]} failed in ${folder}: ${cause}`);
}

/** Git's output without its last line end. A failure throws. */
export function git(folder: string, args: readonly string[], options?: GitOptions): string {
  return gitBytes(folder, args, options).toString().replace(/\n$/, '');
}

/** For questions that git answers with its exit code, such as an unset key or an unknown ref. */
export function tryGit(folder: string, args: readonly string[], options?: GitOptions): string | undefined {
  try {
    return git(folder, args, options);
  } catch {
    return undefined;
  }
}

export const linesOf = (output: string | undefined): string[] => (output ?? '').split('\n').filter(Boolean);
