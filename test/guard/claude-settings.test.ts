import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import {
  claudeGateState,
  planClaudeInstall,
  planClaudeUninstall,
  userSettingsFile,
} from '../../scripts/lib/guard/claude-settings.ts';
import { folder, gbd, read, run, skillText } from '../support/sandbox.ts';
import { LEAK } from './clone.ts';

const settings = (text: string) => path.join(folder('home/.claude', { 'settings.json': text }), 'settings.json');
async function apply(plan, file: string) {
  for (const change of await plan(file)) change.apply();
}

const THEIRS = {
  model: 'any',
  hooks: { PostToolUse: [{ matcher: 'Edit', hooks: [{ type: 'command', command: 'tidy' }] }] },
  env: { A: 'é' },
};

test.each([
  ['four spaces', `${JSON.stringify(THEIRS, null, 4)}\n`],
  ['tabs and CRLF', JSON.stringify(THEIRS, null, '\t').replaceAll('\n', '\r\n')],
  ['no hooks yet', '{\n  "model": "any"\n}\n'],
])('settings with %s come back byte for byte', async (_name, text) => {
  const file = settings(text);
  await apply(planClaudeInstall, file);
  expect(await claudeGateState(file)).toBe('on');
  expect(await planClaudeInstall(file)).toEqual([]);
  expect(read(`${file}.bak`)).toBe(text);
  await apply(planClaudeUninstall, file);
  expect(read(file)).toBe(text);
});

test('the installed command runs, and reports a leak', async () => {
  expect((await gbd(['guard', 'install', '--claude'])).stdout).toContain('Would add hooks');
  expect(fs.existsSync(userSettingsFile())).toBe(false);
  await gbd(['guard', 'install', '--claude', '--apply']);
  const { command } = JSON.parse(read(userSettingsFile())).hooks.PostToolUse[0].hooks[0];
  const file_path = path.join(folder('demo', { 'SKILL.md': skillText('demo', LEAK) }), 'SKILL.md');
  const { stdout } = await run('sh', ['-c', command], {
    input: JSON.stringify({ hook_event_name: 'PostToolUse', tool_input: { file_path } }),
  });
  expect(JSON.parse(stdout).hookSpecificOutput.additionalContext).toContain('SKILL.md:8');
});

test("a hook from a copy that has moved is replaced, and the user's hook beside it stays", async () => {
  const mine = { type: 'command', command: 'notify' };
  const stale = { type: 'command', command: "node '/old place/scripts/gbd.mjs' guard claude-hook" };
  const file = settings(JSON.stringify({ hooks: { Stop: [{ hooks: [stale, mine] }] } }));
  await apply(planClaudeInstall, file);
  expect(read(file)).not.toContain('old place');
  await apply(planClaudeUninstall, file);
  expect(JSON.parse(read(file))).toEqual({ hooks: { Stop: [{ hooks: [mine] }] } });
});

test('a linked settings file stays a link', async () => {
  const real = path.join(folder('dotfiles', { 'settings.json': '{}\n' }), 'settings.json');
  folder('home/.claude');
  fs.symlinkSync(real, userSettingsFile());
  await apply(planClaudeInstall, userSettingsFile());
  expect([fs.lstatSync(userSettingsFile()).isSymbolicLink(), await claudeGateState(real)]).toEqual([true, 'on']);
});

test.each(['{"model": ', '[]', '{"hooks": []}', '{"hooks": {"Stop": "x"}}'])(
  'broken settings %s are reported and left alone',
  async (text) => {
    const file = settings(text);
    await expect(planClaudeInstall(file)).rejects.toThrow(file);
    await expect(planClaudeUninstall(file)).rejects.toThrow(file);
    expect(read(file)).toBe(text);
  },
);

test('hooks that the settings switch off are not called on', async () => {
  const file = settings('{"disableAllHooks": true}');
  await apply(planClaudeInstall, file);
  expect(await claudeGateState(file)).toBe('disabled');
});

test.each(['{"model": "any",}', '// mine\n{}'])('%j is refused, since the hooks might never load', async (text) => {
  await expect(planClaudeInstall(settings(text))).rejects.toThrow('not plain JSON');
});
