import { holdsAt } from '../detect/sticky.ts';

const FENCE = '```';
const OPENS_LINE = /(?<=^[ \t]{0,8})/my;
/** Past this, a fence was probably left open. */
const LONGEST_BLOCK = 20_000;

function nextFence(text: string, from: number): number {
  let at = text.indexOf(FENCE, from);
  while (at >= 0 && !holdsAt(OPENS_LINE, text, at)) at = text.indexOf(FENCE, at + FENCE.length);
  return at;
}

/** The text with spaces in the place of its code blocks. */
export function withoutFenced(text: string): string {
  let prose = '';
  for (let start = nextFence(text, 0); start >= 0; ) {
    const body = text.indexOf('\n', start) + 1;
    const closing = body ? nextFence(text, body) : -1;
    if (closing < 0) break;
    if (closing - body > LONGEST_BLOCK) {
      start = closing;
      continue;
    }
    const end = closing + FENCE.length;
    prose += text.slice(prose.length, start) + ' '.repeat(end - start);
    start = nextFence(text, end);
  }
  return prose + text.slice(prose.length);
}
