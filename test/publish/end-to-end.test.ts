import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { commitAll, folder, gbd, git, repository, run, skillText } from '../support/sandbox.ts';

const README = `# Count logs

Counts the lines of a build log.

## Install

Copy this folder into your skills folder.

## Usage

Ask how long the log is.

## Requirements

A POSIX shell.

## Licence

MIT.
`;

test('a leaky skill is cleaned, audited, shared, released, and runs in another home', {
  timeout: 180_000,
}, async () => {
  const skill = folder('home/.claude/skills/count-logs', {
    'SKILL.md': skillText('count-logs', 'Run `scripts/count.sh`. It reads /home/tavindra/logs/build.log.'),
    'README.md': README,
    'scripts/count.sh': '#!/bin/sh\ngrep -c . /home/tavindra/logs/build.log\n',
  });
  fs.chmodSync(path.join(skill, 'scripts/count.sh'), 0o755);
  const repo = repository(folder('shared', { 'README.md': '# Skills\n' }));
  const remote = folder('remote.git');
  git(remote, 'init', '--quiet', '--bare', '--initial-branch=main');
  git(repo, 'remote', 'add', 'origin', remote);
  const step = async (status: number, args: string[], env = {}) => {
    const result = await gbd(args, { env });
    expect(result.status, result.output).toBe(status);
    return result.stdout;
  };

  expect(await step(1, ['audit', skill])).toMatch(/BLOCKED\n$/);
  await step(1, ['share', 'count-logs', '--to', repo, '--apply']);
  await step(0, ['replace', skill, '--apply']);
  expect(await step(0, ['audit', skill])).toMatch(/READY\n$/);
  await step(0, ['share', 'count-logs', '--to', repo, '--apply']);
  await step(0, ['catalog', repo, '--check']);
  commitAll(repo, 'Add count-logs');
  await step(0, ['release', repo, '--apply', '--no-github']);
  expect(git(remote, 'log', '--all', '--patch')).not.toContain('tavindra');

  const other = folder('other', { 'logs/build.log': 'one\ntwo\nthree\n' });
  const env = {
    HOME: other,
    CLAUDE_CONFIG_DIR: path.join(other, '.claude'),
    XDG_CONFIG_HOME: path.join(other, '.config'),
    XDG_STATE_HOME: path.join(other, '.local/state'),
  };
  await step(0, ['install', pathToFileURL(remote).href, '--ref', 'v0.1.0', '--apply'], env);
  const script = path.join(other, '.claude/skills/count-logs/scripts/count.sh');
  expect(await run(script, [], { env })).toMatchObject({ status: 0, stdout: '3\n' });
});
