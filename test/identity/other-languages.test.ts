import { expect, test } from 'vitest';
import { possibleNames } from '../../scripts/lib/identity/unexplained.ts';

const ENGLISH = 'Every morning the worker checks whether Tovrek needs another report before lunch. ';
const GERMAN = 'Danach liest Tovrek jeden morgen wieder unsere langen berichte, bevor jemand etwas schickt. ';

test.each([
  [30, 0, true],
  [27, 3, true],
  [15, 15, false],
  [0, 30, false],
])('with %i sentences in English and %i in German, names are guessed: %s', (english, german, isGuessed) => {
  for (const text of [ENGLISH.repeat(english) + GERMAN.repeat(german), GERMAN.repeat(german) + ENGLISH.repeat(english)])
    expect(possibleNames(text).some(([name]) => name === 'Tovrek')).toBe(isGuessed);
});
