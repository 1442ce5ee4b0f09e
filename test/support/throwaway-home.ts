// Every test gets an empty home, in this process and in those that it starts.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach } from 'vitest';

let scratch = '';

beforeEach(() => {
  scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'gbd-test-')));
  const home = path.join(scratch, 'home');
  fs.mkdirSync(home);
  for (const name of Object.keys(process.env)) if (name.startsWith('GIT_')) delete process.env[name];
  delete process.env.FORCE_COLOR;
  Object.assign(process.env, {
    HOME: home,
    USERPROFILE: home,
    XDG_CONFIG_HOME: path.join(home, '.config'),
    XDG_STATE_HOME: path.join(home, '.local/state'),
    CLAUDE_CONFIG_DIR: path.join(home, '.claude'),
    GIT_CONFIG_NOSYSTEM: '1',
    NO_COLOR: '1',
  });
});

afterEach(() => fs.rmSync(scratch, { recursive: true, force: true }));
