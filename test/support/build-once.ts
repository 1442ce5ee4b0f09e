import { execFileSync } from 'node:child_process';

/** Builds the bundle before the tests, so that none of them sees the launcher's set-up. */
export default function buildOnce() {
  execFileSync(process.execPath, ['scripts/gbd.mjs', '--version'], { stdio: ['ignore', 'ignore', 'inherit'] });
}
