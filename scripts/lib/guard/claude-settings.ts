// Merges the agent gates into a Claude Code settings file, and takes them out again.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { UserError } from '../base/errors.ts';
import { parseJsonObject, setJsonValue } from '../base/json-edit.ts';
import { claudeDir, isInside, LAUNCHER, toPosix } from '../base/locations.ts';
import { listOf, shellWord } from '../base/text.ts';
import { backUp, writeFileAtomic } from '../base/write.ts';
import { readTextFile } from '../source/encoding.ts';
import type { Change } from './git-hooks.ts';

interface Handler {
  command?: unknown;
  args?: unknown;
}

interface Group {
  matcher?: string;
  hooks?: Handler[];
}

/** Timeouts are in seconds. One that runs out lets the action through, so the push check gives up sooner by itself. */
const GATES: Record<string, { matcher?: string; timeout: number }> = {
  PostToolUse: { matcher: 'Write|Edit|MultiEdit|NotebookEdit', timeout: 60 },
  PreToolUse: { matcher: 'Bash|PowerShell', timeout: 600 },
  Stop: { timeout: 120 },
};
const OUR_COMMAND = /(?:\bgbd(?:\.mjs)?|\bgeneric-by-design)["']? guard claude-hook$/;

export const userSettingsFile = (): string => path.join(claudeDir(), 'settings.json');

/** Settings are often kept in a dotfiles repository, so the command does not spell out the home folder. */
function hookCommand(): string {
  const launcher = isInside(os.homedir(), LAUNCHER)
    ? `"$HOME/${toPosix(path.relative(os.homedir(), LAUNCHER)).replace(/["$`\\]/g, '\\$&')}"`
    : shellWord(toPosix(LAUNCHER));
  return `node ${launcher} guard claude-hook`;
}

function isOurs(handler: Handler | null): boolean {
  const words = [handler?.command, ...(Array.isArray(handler?.args) ? handler.args : [])];
  return OUR_COMMAND.test(words.join(' '));
}

const handlersOf = (group: Group | null): Handler[] => (Array.isArray(group?.hooks) ? group.hooks : []);

function hooksOf(text: string, file: string): Record<string, unknown> {
  const { hooks = {} } = parseJsonObject(text, file);
  if (typeof hooks === 'object' && hooks !== null && !Array.isArray(hooks)) return hooks as Record<string, unknown>;
  throw new UserError(`${file}: "hooks" must be an object. Mend it and try again; nothing was changed.`);
}

function groupsOf(text: string, file: string, event: string): Group[] {
  const { [event]: groups = [] } = hooksOf(text, file);
  if (Array.isArray(groups)) return groups;
  throw new UserError(`${file}: "hooks.${event}" must be a list. Mend it and try again; nothing was changed.`);
}

/** Removes our handlers from one event, and the groups that held nothing else. */
function withoutGate(original: string, file: string, event: string): string {
  let text = original;
  for (const [groupAt, group] of [...groupsOf(text, file, event).entries()].reverse()) {
    const handlers = handlersOf(group);
    if (handlers.length > 0 && handlers.every(isOurs)) {
      text = setJsonValue(text, ['hooks', event, groupAt], undefined);
      continue;
    }
    for (const [handlerAt, handler] of [...handlers.entries()].reverse()) {
      if (isOurs(handler)) text = setJsonValue(text, ['hooks', event, groupAt, 'hooks', handlerAt], undefined);
    }
  }
  return text;
}

const readSettings = async (file: string): Promise<string> => (fs.existsSync(file) ? readTextFile(file) : '');

/** Hooks in a file that Claude Code may refuse to load would only look installed. */
function requirePlainJson(text: string, file: string): void {
  parseJsonObject(text, file);
  try {
    JSON.parse(text.trim() || '{}');
  } catch {
    throw new UserError(`${file} is not plain JSON: it has a comment or a trailing comma. Mend it and try again.`);
  }
}

export async function planClaudeInstall(file: string): Promise<Change[]> {
  let text = await readSettings(file);
  requirePlainJson(text, file);
  const added: string[] = [];
  for (const [event, { matcher, timeout }] of Object.entries(GATES)) {
    const wanted = { ...(matcher && { matcher }), hooks: [{ type: 'command', command: hookCommand(), timeout }] };
    const present = groupsOf(text, file, event).filter((group) => handlersOf(group).some(isOurs));
    if (isDeepStrictEqual(JSON.parse(JSON.stringify(present)), [wanted])) continue;
    text = setJsonValue(withoutGate(text, file, event), ['hooks', event, -1], wanted);
    added.push(event);
  }
  if (added.length === 0) return [];
  const hasFile = fs.existsSync(file);
  const apply = (): void => {
    if (hasFile) backUp(file);
    writeFileAtomic(file, text);
  };
  return [{ description: `add hooks for ${listOf(added)} to ${file}${hasFile ? ', after a backup' : ''}`, apply }];
}

export async function planClaudeUninstall(file: string): Promise<Change[]> {
  const original = await readSettings(file);
  let text = original;
  for (const event of Object.keys(GATES)) {
    const stripped = withoutGate(text, file, event);
    const isEmptied = stripped !== text && groupsOf(stripped, file, event).length === 0;
    text = isEmptied ? setJsonValue(stripped, ['hooks', event], undefined) : stripped;
  }
  if (text === original) return [];
  if (Object.keys(hooksOf(text, file)).length === 0) text = setJsonValue(text, ['hooks'], undefined);
  return [{ description: `take the hooks out of ${file}`, apply: () => writeFileAtomic(file, text) }];
}

export async function claudeGateState(file: string): Promise<'on' | 'off' | 'disabled'> {
  const text = await readSettings(file);
  const isInstalled = (event: string): boolean => groupsOf(text, file, event).flatMap(handlersOf).some(isOurs);
  if (!Object.keys(GATES).every(isInstalled)) return 'off';
  return parseJsonObject(text, file).disableAllHooks === true ? 'disabled' : 'on';
}
