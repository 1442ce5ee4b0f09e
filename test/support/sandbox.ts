// Builds artifacts beside the test's throwaway home, and runs the real command on them.
import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { LAUNCHER } from '../../scripts/lib/base/locations.ts';

export const home = () => process.env.HOME as string;
export const scratch = (...parts: string[]) => path.join(path.dirname(home()), ...parts);
export const read = (...parts: string[]) => fs.readFileSync(path.join(...parts), 'utf8');

/** Writes files into a folder of the scratch area; `home/…` lands in the throwaway home. */
export function folder(name: string, files: Record<string, string | Uint8Array> = {}) {
  const root = scratch(name);
  fs.mkdirSync(root, { recursive: true });
  for (const [file, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), content);
  }
  return root;
}

/** Every regular file's bytes by relative path, `.git` aside. */
export function snapshot(root: string) {
  const names = fs.readdirSync(root, { recursive: true, encoding: 'utf8' }).sort();
  const files = names.filter(
    (name) => !name.split(path.sep).includes('.git') && fs.lstatSync(path.join(root, name)).isFile(),
  );
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(root, name), 'latin1')]));
}

export const git = (root: string, ...args: string[]) =>
  execFileSync('git', ['-C', root, ...args], { encoding: 'utf8', stdio: 'pipe' });

export function commitAll(root: string, message = 'Change') {
  git(root, 'add', '--all');
  git(root, 'commit', '--quiet', '--allow-empty', '--no-verify', '--message', message);
  return root;
}

export function repository(root: string, { name = 'Test User', email = 'user@example.com', remote = '' } = {}) {
  git(root, 'init', '--quiet', '--initial-branch=main');
  git(root, 'config', 'user.name', name);
  git(root, 'config', 'user.email', email);
  if (remote) git(root, 'remote', 'add', 'origin', remote);
  return commitAll(root, 'First');
}

interface RunOptions {
  cwd?: string;
  input?: string | Uint8Array;
  env?: Record<string, string | undefined>;
}

export function run(command: string, args: string[], { cwd = scratch(), input = '', env }: RunOptions = {}) {
  return new Promise<{ status: number | null; stdout: string; stderr: string; output: string }>((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 1 << 28 };
    const child = execFile(command, args, options, (_error, stdout, stderr) =>
      resolve({ status: child.exitCode, stdout, stderr, output: stdout + stderr }),
    );
    // The command may exit without reading its input.
    child.stdin?.on('error', () => {}).end(input);
  });
}

export const gbd = (args: string[], options?: RunOptions) => run(process.execPath, [LAUNCHER, ...args], options);

export const skillText = (
  name: string,
  body: string,
  description = 'Explains a failed build. Use when a build fails.',
) => `---\nname: ${name}\ndescription: ${description}\n---\n\n# Steps\n\n${body}\n`;

const ALPHANUMERIC = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

let draws = 0;
/** Seeded, so that a test file gets the same values on every run. */
const randomInt = (limit: number) => createHash('sha256').update(`${draws++}`).digest().readUInt32BE() % limit;

/** Credential-shaped values are built while the test runs, so that none sits in the repository. */
export const randomText = (length: number, alphabet = ALPHANUMERIC) =>
  Array.from({ length }, () => alphabet[randomInt(alphabet.length)]).join('');
export const randomToken = () => ['ghp', randomText(36)].join('_');
