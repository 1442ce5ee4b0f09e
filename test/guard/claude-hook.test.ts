import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { answerEvent } from '../../scripts/lib/guard/claude-hook.ts';
import { folder, gbd, randomToken, repository, scratch, skillText } from '../support/sandbox.ts';
import { LEAK, OLD_LEAK, SILENT } from './clone.ts';

const CLEAN = skillText('demo', 'Read the log.');

async function edit(file: string, text: string, session_id = 'one', skill = 'demo') {
  const file_path = path.join(folder(skill, { [file]: text }), file);
  const reply = await answerEvent(
    JSON.stringify({ hook_event_name: 'PostToolUse', session_id, tool_input: { file_path } }),
  );
  return reply && (reply.hookSpecificOutput?.additionalContext ?? reply);
}

const stop = (fields = {}) => answerEvent(JSON.stringify({ hook_event_name: 'Stop', session_id: 'one', ...fields }));

describe('after an edit', () => {
  test('a clean file, and a file outside any skill, get no answer', async () => {
    expect(await edit('SKILL.md', CLEAN)).toBeUndefined();
    expect(await edit('notes.md', LEAK, 'one', 'plain')).toBeUndefined();
  });

  test('only the edited file is read', async () => {
    folder('demo', { 'SKILL.md': CLEAN, 'other.md': OLD_LEAK });
    const report = await edit('references/logs.md', LEAK);
    expect(report).toContain('references/logs.md:1');
    expect(report).not.toContain('other.md');
  });

  test('a leak is told once in a conversation, and again if it comes back', async () => {
    folder('demo', { 'SKILL.md': CLEAN });
    expect(await edit('a.md', LEAK)).toContain('brindlewick');
    expect(await edit('a.md', `Moved down.\n${LEAK}`)).toBeUndefined();
    const second = await edit('a.md', LEAK + OLD_LEAK);
    expect(second).toContain('tavrosk');
    expect(second).not.toContain('brindlewick');
    expect(await edit('a.md', LEAK, 'two')).toContain('brindlewick');
    await edit('a.md', 'Plain.\n');
    expect(await edit('a.md', LEAK)).toContain('brindlewick');
  });

  test('a validation error is told once, and a link to a file yet to be written is not', async () => {
    const broken = skillText('demo', 'See [more](more.md).', 'Use when: a build fails');
    const report = await edit('SKILL.md', broken);
    expect(report).toContain('SKILL.md:3: error');
    expect(report).not.toContain('more.md');
    expect(await edit('SKILL.md', `${broken}More.\n`)).toBeUndefined();
  });

  test('a credential is not shown, and many leaks stay brief', async () => {
    folder('demo', { 'SKILL.md': CLEAN });
    const secrets = Array.from({ length: 300 }, randomToken);
    const report = await edit('keys.md', secrets.join('\n'));
    expect(report).toContain('295 more');
    expect(secrets.filter((secret) => report.includes(secret))).toEqual([]);
  });

  test('a file that git ignores does not ship, so it is let be', async () => {
    repository(folder('demo', { 'SKILL.md': CLEAN, '.gitignore': '.env\n' }));
    expect(await edit('.env', `KEY=${randomToken()}\n`)).toBeUndefined();
  });

  test('a skill is found through a link to its folder, and by a relative path', async () => {
    fs.symlinkSync(folder('demo', { 'SKILL.md': skillText('demo', LEAK) }), scratch('linked'));
    const event = { hook_event_name: 'PostToolUse', cwd: scratch(), tool_input: { file_path: 'linked/SKILL.md' } };
    expect((await answerEvent(JSON.stringify(event))).hookSpecificOutput.additionalContext).toContain(
      'File:  SKILL.md:8',
    );
  });

  test('a check that fails says so, once', async () => {
    folder('demo', { 'SKILL.md': CLEAN, '.generic-by-design.yaml': 'keeps: [\n' });
    expect(await edit('a.md', 'Plain.\n')).toMatch(/Not checked: .*generic-by-design\.yaml/);
    expect(await edit('a.md', 'Plainer.\n')).toBeUndefined();
  });
});

describe('at Stop', () => {
  test('the skills touched in this conversation are checked whole, once', async () => {
    folder('untouched', { 'SKILL.md': skillText('untouched', OLD_LEAK) });
    folder('demo', { 'by-shell.md': LEAK });
    await edit('SKILL.md', skillText('demo', 'See [more](more.md).'));
    expect(await stop({ session_id: 'two' })).toBeUndefined();
    expect(await stop({ stop_hook_active: true })).toBeUndefined();
    const reply = await stop();
    expect(reply).toEqual({ decision: 'block', reason: expect.stringMatching(/by-shell\.md[\s\S]*more\.md/) });
    expect(reply.reason).not.toContain('tavrosk');
    expect(await stop()).toBeUndefined();
    await edit('a.md', 'Plain.\n');
    expect(await stop()).toBeUndefined();
    await edit('a.md', OLD_LEAK);
    expect((await stop()).reason).toContain('tavrosk');
  });

  test('a skill that was mended, or removed, lets the turn end', async () => {
    await edit('SKILL.md', skillText('demo', LEAK));
    await edit('SKILL.md', CLEAN);
    await edit('SKILL.md', skillText('gone', LEAK), 'one', 'gone');
    fs.rmSync(scratch('gone'), { recursive: true });
    expect(await stop()).toBeUndefined();
  });
});

test.each([
  '',
  'not json',
  'null',
  '[1]',
  '"text"',
  '{"hook_event_name":"PostToolUse","tool_input":null}',
  '{"hook_event_name":"PostToolUse","tool_input":{"file_path":7},"cwd":{}}',
  '{"hook_event_name":"PostToolUse","tool_input":{"file_path":"/no/such\\u0000file"}}',
  '{"hook_event_name":"PreToolUse","tool_input":{"command":["git"]}}',
  '{"hook_event_name":"Stop","session_id":"../../elsewhere"}',
  '{"hook_event_name":"Unheard"}',
])('the input %s gets no answer', async (input) => {
  expect(await answerEvent(input)).toBeUndefined();
});

test("bytes that are no text do not break the agent's turn", async () => {
  expect(await gbd(['guard', 'claude-hook'], { input: Buffer.from([0xff, 0, 0x7b, 0xfe]) })).toEqual(SILENT);
});
