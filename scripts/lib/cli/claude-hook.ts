import { answerEvent } from '../guard/claude-hook.ts';
import { print, readStdin } from './shared.ts';

/** Always exits 0 and answers in JSON: to Claude Code, exit 2 blocks whatever the event. */
export async function claudeHook(): Promise<void> {
  const reply = await answerEvent((await readStdin()).toString());
  if (reply) print(JSON.stringify(reply));
}
