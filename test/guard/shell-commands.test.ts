import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCommandLine, UNKNOWN } from '../../scripts/lib/guard/shell-commands.ts';

const stepsOf = (source: string) =>
  readCommandLine(source, '/start').steps.map(({ folder, program, args }) => [folder, program, ...args]);

test.each([
  ["cd 'a b' && git push", [['/start/a b', 'git', 'push']]],
  [
    'cd a | cat; cd b; cd -; ls',
    [
      ['/start', 'cat'],
      ['/start', 'ls'],
    ],
  ],
  ['export FLAGS="-f origin"; sudo -u bob env -C a git push $FLAGS', [['/start/a', 'git', 'push', '-f', 'origin']]],
  [
    'cd "$(mktemp -d)/.."; ls',
    [
      ['/start', 'mktemp', '-d'],
      [UNKNOWN, 'ls'],
    ],
  ],
  [
    'echo main | xargs git push origin',
    [
      ['/start', 'echo', 'main'],
      ['/start', 'git', 'push', 'origin', UNKNOWN],
    ],
  ],
])('%s', (source, steps) => {
  expect(stepsOf(source)).toEqual(steps);
});

test('a line that never ends is given up on, and says so', () => {
  expect(readCommandLine(`again='eval "$again"'; eval "$again"`, '/start').isWhole).toBe(false);
});

test('whatever follows a push, the push is found', () => {
  const pieces = [
    'git',
    ' ',
    '"',
    "'",
    '$(',
    ')',
    '${',
    '}',
    '&&',
    '|',
    ';',
    '\n',
    '<<',
    'EOF',
    '`',
    'for',
    'do',
    'cd',
    '\\',
    '>',
  ];
  const tail = fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((parts) => parts.join(''));
  fc.assert(
    fc.property(tail, (text) => {
      expect(stepsOf(`git push\n${text}`)[0]).toEqual(['/start', 'git', 'push']);
    }),
    { seed: 1, numRuns: 500 },
  );
});
