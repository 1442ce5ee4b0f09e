// Work on this skill's own pages. It reads nothing of the user's and stores nothing.
import { NAME, SKILL_ROOT } from '../base/locations.ts';
import { scan } from '../pipeline/scan.ts';
import { checkSkillFile } from '../skill/validate.ts';
import { entrySource } from '../source/sources.ts';
import { collectEntries } from '../source/walk.ts';
import type { ScanResult } from '../triage/finding.ts';

async function checkOwn(wanted: RegExp): Promise<ScanResult> {
  const exclude = (file: string): string | undefined => (wanted.test(file) ? undefined : 'not needed');
  const { entries } = await collectEntries(SKILL_ROOT, { exclude, ignore: false });
  await checkSkillFile(entries, [NAME], 'claude-code');
  return scan(entrySource(entries, null), { stranger: true });
}

/** Most edits are clean, so nothing is drafted or reported. */
export async function rehearseHook(): Promise<void> {
  await Promise.all([import('./claude-hook.ts'), checkOwn(/^(?:SKILL\.md|references)/)]);
  await (await import('../guard/claude-hook.ts')).answerEvent('{}');
}

export async function rehearseScan(): Promise<void> {
  const [{ buildProgram }, { renderScan }] = await Promise.all([import('./program.ts'), import('../report/format.ts')]);
  await Promise.all([buildProgram(['scan']), buildProgram(['guard'])]);
  const result = await checkOwn(/^(?:SKILL\.md|references|assets(?:$|\/examples))/);
  await renderScan(result, 'text', { target: '.', colour: false });
}
