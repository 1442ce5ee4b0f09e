// A home path inside base64 text, as in an inline source map or a saved state.
import type { Line, Match, Rule } from '../rule.ts';
import { matchesOf } from '../words.ts';
import { plainHomePaths } from './home-paths.ts';

/** What `/home/` and `Users` become, at each of the three places that a byte can have in its group. */
const ENCODED_HOME = /L2hvbWUv|9ob21lL|vaG9tZS|VzZXJz|Vc2Vyc|VXNlcn/g;
/** The matcher splits a word at its capitals and digits, so each of those holds one of these. */
const CUES = ['hvb', 'ob', 'zs', 'zx', 'vc', 'nlcn'];
/** Only the text around the path is decoded and reported, since the whole may be megabytes. */
const REACH = 200;

function* encodedHomePaths({ text, document }: Line): Iterable<Match> {
  let covered = 0;
  for (const { index } of matchesOf(ENCODED_HOME, text)) {
    if (index < covered) continue;
    let start = index;
    while (start > Math.max(covered, index - REACH) && /[\w+/]/.test(text.charAt(start - 1))) start--;
    covered = index + (/^[\w+/-]*={0,2}/.exec(text.slice(index, index + REACH))?.[0].length ?? 0);
    for (let skip = 0; skip < 4; skip++) {
      // What stands before the encoded text decodes to noise, which must not seem to lead into the path.
      const decoded = Buffer.from(text.slice(start + skip, covered), 'base64')
        .toString()
        .replace(/[^ -\u024f]/g, ' ');
      const home = [...plainHomePaths({ text: decoded, start: 0, document })].find(
        ({ certainty }) => certainty === 'sure',
      );
      if (!home) continue;
      const reason = "holds a user's home folder in base64: encode it again without the name";
      yield { start, end: covered, shape: { kind: 'wording' }, certainty: 'sure', reason, teaches: home.teaches };
      break;
    }
  }
}

export const encodedPathRule: Rule = {
  id: 'encoded-home-path',
  category: 'internal-path',
  description: "A path under a named user's home folder, inside base64 text.",
  cues: { words: CUES, wordsNeed: ['token'] },
  find: encodedHomePaths,
};
