import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { LAUNCHER } from '../../scripts/lib/base/locations.ts';
import {
  clipEnd,
  clipStart,
  commandLine,
  pathArgument,
  printable,
  printableJson,
  printableLines,
  progressReporter,
  table,
  useColour,
} from '../../scripts/lib/report/terminal.ts';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});

describe('printable', () => {
  test.each([
    ['\x1b[2J', '\\x1b[2J'],
    ['\x9b2J\x7f\0', '\\x9b2J\\x7f\\x00'],
    ['a\r\nb', 'a\\r\\nb'],
    ['safe\u202egnp.exe\u2028', 'safe\\u{202e}gnp.exe\\u{2028}'],
    ['hidden\u{e0041}\u200b', 'hidden\\u{e0041}\\u{200b}'],
    ['half \ud83d', 'half \\u{d83d}'],
    ['tab\there, café, 日本語, 👩‍💻', 'tab\there, café, 日本語, 👩‍💻'],
  ])('%j', (text, shown) => expect(printable(text)).toBe(shown));

  test('keeps line ends only on request', () => expect(printableLines('a\r\nb\rc\n')).toBe('a\nb\\rc\n'));

  test('JSON holds no such character, and parses to the same value', () => {
    const units = fc.array(fc.oneof(fc.nat(0xa0), fc.nat(0x10ffff), fc.constantFrom(0x202e, 0x2028, 0xe0041)));
    fc.assert(
      fc.property(units, (codes) => {
        const value = { text: String.fromCodePoint(...codes) };
        const json = printableJson(value, 0);
        expect(JSON.parse(json)).toEqual(value);
        expect(printable(json)).toBe(json);
      }),
      { seed: 1 },
    );
  });
});

test('clipping never halves a character', () => {
  expect([clipEnd('ab🚀cd', 4), clipStart('ab🚀cd', 4), clipEnd('abcd', 4)]).toEqual(['ab…', '…cd', 'abcd']);
});

test.each([
  [{}, true, true],
  [{}, false, false],
  [{ NO_COLOR: '1' }, true, false],
  [{ TERM: 'dumb' }, true, false],
  [{ FORCE_COLOR: '1' }, false, true],
  [{ FORCE_COLOR: '0' }, true, false],
  [{ FORCE_COLOR: '1', NO_COLOR: '1' }, true, false],
])('colour with %j, terminal %s: %s', (env, isTTY, wanted) => {
  for (const [name, value] of Object.entries({ NO_COLOR: '', TERM: 'xterm', ...env })) vi.stubEnv(name, value);
  expect(useColour({ isTTY })).toBe(wanted);
});

test.each([
  [true, '\r\x1b[KScanning: 1,200 files so far\r\x1b[K'],
  [false, 'Scanning: 1,200 files so far\n'],
])('progress shows only once the work is long (terminal: %s)', (isTTY, wanted) => {
  vi.useFakeTimers();
  vi.stubEnv('TERM', 'xterm');
  const written = [];
  const progress = progressReporter({ isTTY, write: (text) => written.push(text) });
  progress.update(1);
  vi.advanceTimersByTime(6000);
  progress.update(1200);
  progress.update(1201);
  progress.stop();
  expect(written.join('')).toBe(wanted);
});

test('a table aligns coloured cells by what is seen', () => {
  const rows = [
    ['\x1b[31ma\x1b[39m', 'one'],
    ['long', ''],
  ];
  expect(table(rows)).toBe('\x1b[31ma\x1b[39m     one\nlong');
});

test.each([
  ['/usr/local/bin/gbd', 'gbd'],
  ['/cache/_npx/1/node_modules/.bin/gbd', `node ${LAUNCHER}`],
  ['/skill/scripts/scan.ts', `node ${LAUNCHER}`],
])('a command can be pasted when started as %s', (script, start) => {
  vi.stubGlobal('process', { ...process, argv: ['node', script] });
  expect(commandLine('replace', pathArgument("-Jo's $skill")).replace(`'${LAUNCHER}'`, LAUNCHER)).toBe(
    `${start} replace './-Jo'\\''s $skill'`,
  );
});
