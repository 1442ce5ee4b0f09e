// Work on this skill's own pages. It reads nothing of the user's and stores nothing.
import { NAME, SKILL_ROOT } from '../base/locations.ts';
import { scan } from '../pipeline/scan.ts';
import { checkSkillFile } from '../skill/validate.ts';
import { entrySource } from '../source/sources.ts';
import { collectEntries } from '../source/walk.ts';
import type { ScanResult } from '../triage/finding.ts';

export type Role = 'command' | 'hook' | 'thread';

const PAGES_AND_EXAMPLE = /^(?:SKILL\.md|references|assets(?:$|\/examples))/;

async function checkOwn(wanted: RegExp): Promise<ScanResult> {
  const exclude = (file: string): string | undefined => (wanted.test(file) ? undefined : 'not needed');
  const { entries } = await collectEntries(SKILL_ROOT, { exclude, ignore: false });
  await checkSkillFile(entries, [NAME], 'claude-code');
  return scan(entrySource(entries, null), { stranger: true });
}

/** Most edits are clean, so nothing is drafted or reported. */
async function rehearseHook(): Promise<void> {
  await Promise.all([import('./claude-hook.ts'), checkOwn(/^(?:SKILL\.md|references)/)]);
  await (await import('../guard/claude-hook.ts')).answerEvent('{}');
}

async function rehearseCommand(): Promise<void> {
  const [{ buildProgram }, { renderScan }] = await Promise.all([import('./program.ts'), import('../report/format.ts')]);
  await Promise.all([buildProgram(['scan']), buildProgram(['guard'])]);
  const result = await checkOwn(PAGES_AND_EXAMPLE);
  await renderScan(result, 'text', { target: '.', colour: false });
}

export const REHEARSALS: Record<Role, () => Promise<unknown>> = {
  command: rehearseCommand,
  hook: rehearseHook,
  // It parses no flags and writes no report.
  thread: () => checkOwn(PAGES_AND_EXAMPLE),
};
