// Lets one run at a time change an artifact.
import fs from 'node:fs';
import path from 'node:path';
import { errorCode, UserError } from '../base/errors.ts';
import { exists } from '../base/write.ts';
import { artifactStateDir, writeState } from '../triage/store.ts';

const VERSION = 1;
const LOCK_ATTEMPTS = 4;

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
  // A killed process that its parent has not collected still answers.
  const status = `/proc/${pid}/stat`;
  return !fs.existsSync(status) || !/\) Z /.test(fs.readFileSync(status, 'utf8'));
}

/** Each run announces itself and then looks for others, so two can never both go ahead, and a dead one blocks nobody. */
export async function withLock<T>(root: string, work: () => Promise<T>): Promise<T> {
  const folder = path.join(artifactStateDir(root), 'running');
  const own = path.join(folder, String(process.pid));
  try {
    for (let attempt = 1; ; attempt++) {
      writeState(own, { version: VERSION });
      const others = fs.readdirSync(folder).filter((name) => /^\d+$/.test(name) && Number(name) !== process.pid);
      const rival = others.find((name) => isAlive(Number(name)));
      if (!rival) {
        for (const name of others) fs.rmSync(path.join(folder, name), { force: true });
        return await work();
      }
      fs.rmSync(own);
      if (attempt === LOCK_ATTEMPTS) {
        const marker = path.join(folder, rival);
        throw new UserError(
          `another run (process ${rival}) is changing ${root}. Wait for it; if it is not ours, delete ${marker}.`,
        );
      }
      await new Promise((resolve) => setTimeout(resolve, 20 + Math.random() * 100));
    }
  } finally {
    if (exists(own)) fs.rmSync(own);
  }
}
