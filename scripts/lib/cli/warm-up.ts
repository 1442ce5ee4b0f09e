import { NAME, SKILL_ROOT } from '../base/locations.ts';
import { answerEvent } from '../guard/claude-hook.ts';
import { scan } from '../pipeline/scan.ts';
import { renderScan } from '../report/format.ts';
import { checkSkillFile } from '../skill/validate.ts';
import { entrySource } from '../source/sources.ts';
import { collectEntries } from '../source/walk.ts';

/** Scans and validates this skill's own pages and example. It reads nothing of the user's and stores nothing. */
export async function rehearse(): Promise<void> {
  const exclude = (file: string): string | undefined =>
    /^(?:SKILL\.md|references|assets(?:$|\/examples))/.test(file) ? undefined : 'not needed';
  const { entries } = await collectEntries(SKILL_ROOT, { exclude, ignore: false });
  const result = await scan(entrySource(entries, null), { stranger: true });
  await renderScan(result, 'text', { target: '.', colour: false });
  await checkSkillFile(entries, [NAME], 'claude-code');
  await answerEvent('{}');
}
