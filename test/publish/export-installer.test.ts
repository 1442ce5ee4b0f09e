import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { beforeEach, describe, expect, it } from 'vitest';
import { planExport } from '../../scripts/lib/publish/export.ts';
import { folder, read, run, scratch, skillText, snapshot } from '../support/sandbox.ts';

const TOOLS = 'awk cat chmod cmp cp cut date dirname find grep mkdir mktemp rm sed sort tr'.split(' ');
const stop = (command) => ({ hooks: [{ type: 'command', command }] });
const target = (...parts) => scratch('new home', '.claude', ...parts);
const settings = (place = target()) => JSON.parse(read(place, 'settings.json'));
const python = spawnSync('python3', ['-c', 'import sys; print(sys.executable)'], { encoding: 'utf8' }).stdout?.trim();

/** A PATH with the POSIX tools and these programs alone. */
function pathWith(programs) {
  const bin = folder('bin');
  const find = (tool) => execFileSync('sh', ['-c', `command -v ${tool}`], { encoding: 'utf8' }).trim();
  const all = [...TOOLS.map((tool) => [tool, find(tool)]), ...Object.entries(programs)];
  for (const [name, file] of all) fs.symlinkSync(file, `${bin}/${name}`);
  return bin;
}

const install = (env = {}, ...flags) =>
  run('/bin/sh', [scratch('my export', 'install.sh'), ...flags], {
    env: { HOME: scratch('new home'), CLAUDE_CONFIG_DIR: undefined, ...env },
  });

beforeEach(async () => {
  const source = folder('config', {
    'CLAUDE.md': 'Shipped.\n',
    'hooks/done.sh': '#!/bin/sh\necho done\n',
    "commands/it's a $name.md": 'Go.\n',
    'skills/lint/SKILL.md': skillText('lint', 'Go.'),
    'skills/diary/SKILL.md': '---\npersonal: true\n---\n',
    'settings.json': JSON.stringify({
      model: 'large',
      env: { TEAM: 'otters', QUIET: '1' },
      permissions: { deny: ['WebFetch', 'Read(.env)'] },
      statusLine: { type: 'command', command: 'echo shipped', padding: 2 },
      hooks: { Stop: [stop('/home/odalys/.claude/hooks/done.sh')] },
    }),
  });
  fs.chmodSync(`${source}/hooks/done.sh`, 0o700);
  await (await planExport(source, { to: scratch('my export') })).apply();
});

describe.each([
  ['node', process.execPath],
  ['python3', python],
])('install.sh with %s', (name, program) => {
  it.skipIf(!program)('backs up, merges, works in a home with a space, and can be run twice', async () => {
    const own = {
      model: 'small',
      theme: 'café',
      permissions: { allow: ['Read'], deny: ['WebFetch'] },
      statusLine: { type: 'command', command: 'echo mine' },
      hooks: { Stop: [stop('true')] },
    };
    const files = {
      'settings.json': `\uFEFF${JSON.stringify(own)}`,
      'CLAUDE.md': 'Mine.\n',
      'skills/diary/SKILL.md': 'Filled in.\n',
    };
    const before = snapshot(folder('new home/.claude', files));
    const env = { PATH: pathWith({ [name]: program }) };
    expect((await install(env, '--dry-run')).stdout).toContain('update  CLAUDE.md');
    expect(snapshot(target())).toEqual(before);

    expect(await install(env)).toMatchObject({ status: 0, stderr: '' });
    const command = '"$HOME/.claude"/hooks/done.sh';
    expect(settings()).toEqual({
      ...own,
      env: { QUIET: '1' },
      permissions: { allow: ['Read'], deny: ['WebFetch', 'Read(.env)'] },
      hooks: { Stop: [stop('true'), stop(command)] },
    });
    expect((await run('sh', ['-c', command], { env: { HOME: scratch('new home') } })).stdout).toBe('done\n');
    const after = snapshot(target());
    expect(after).toMatchObject({
      'CLAUDE.md': 'Shipped.\n',
      "commands/it's a $name.md": 'Go.\n',
      'skills/diary/SKILL.md': 'Filled in.\n',
    });
    expect(after).not.toHaveProperty(['README.md']);
    const [backup] = fs.readdirSync(target('config-backups'));
    expect(snapshot(target('config-backups', backup))).toEqual({
      'CLAUDE.md': 'Mine.\n',
      'settings.json': before['settings.json'],
    });

    expect((await install(env)).stdout).toMatch(/: 0\n$/);
    expect(snapshot(target())).toEqual(after);
  });

  it.skipIf(!program)('changes nothing when the settings there are broken', async () => {
    const before = snapshot(folder('new home/.claude', { 'settings.json': '{"a": ' }));
    expect(await install({ PATH: pathWith({ [name]: program }) })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('not a valid JSON object'),
    });
    expect(snapshot(target())).toEqual(before);
  });
});

describe('install.sh', () => {
  it('points hooks at another config folder', async () => {
    const place = scratch('odd $place');
    await install({ CLAUDE_CONFIG_DIR: place });
    expect((await run('sh', ['-c', settings(place).hooks.Stop[0].hooks[0].command])).stdout).toBe('done\n');
  });

  it('installs what was added by hand, and writes into no linked skill', async () => {
    folder('my export', { 'agents/extra.md': 'Extra.\n' });
    fs.symlinkSync(folder('team/lint', { 'SKILL.md': 'Mine.\n' }), `${folder('new home/.claude/skills')}/lint`);
    await install();
    expect(read(target('agents/extra.md'))).toBe('Extra.\n');
    expect(read(scratch('team/lint/SKILL.md'))).toBe('Mine.\n');
  });

  it('says what it needs when it cannot merge', async () => {
    expect((await install({ PATH: pathWith({}) })).stderr).toContain('needs node or python3');
    expect(fs.existsSync(target())).toBe(false);
  });
});
