import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LAUNCHER } from '../../scripts/lib/base/locations.ts';
import { COMPILED_KERNEL, compiledKernel, Engine, kernelAsSource, STRETCH } from '../../scripts/lib/detect/engine.ts';
import { Marks } from '../../scripts/lib/detect/kernel/marks.ts';
import { Matcher } from '../../scripts/lib/detect/matcher.ts';
import { TermFinder } from '../../scripts/lib/detect/terms.ts';
import { compileKernel } from '../../tools/compile-kernel.ts';

const [compiled, source] = [compiledKernel(), kernelAsSource()].map((kernel) => new Engine(kernel));

const probe = (cues) => ({
  id: JSON.stringify(cues),
  category: 'org-name',
  description: 'Reports every line that it is shown.',
  cues,
  find: ({ text }) => [{ start: 0, end: text.length, shape: { kind: 'wording' }, certainty: 'sure', reason: '' }],
});
const shown = (matcher, text) =>
  matcher
    .match({ type: 'document', path: 'a.md', part: 'content', text, editable: true })
    .map(({ rule, start, end }) => [rule, start, end]);

const PIECES = [
  'key',
  'Key',
  'based',
  'on',
  'Zorv',
  'zorvantis',
  'AB',
  '7',
  '3c22',
  '10.7.3.4',
  'AB 7AB',
  'AB-7',
  '://',
  '%20',
  '\r\n',
  'é',
  '密',
];
const texts = fc
  .array(fc.constantFrom(...PIECES, ..." \n\0.-:/\\@#~'’%[;*_m\u0301"), { size: 'large', maxLength: 80 })
  .map((pieces) => pieces.join(''));

test('the committed binary is what the source compiles to; if not, run `npm run kernel`', () => {
  expect(fs.readFileSync(COMPILED_KERNEL).equals(compileKernel())).toBe(true);
});

test('the binary reaches nothing outside its own memory', () => {
  expect(WebAssembly.Module.imports(new WebAssembly.Module(fs.readFileSync(COMPILED_KERNEL)))).toEqual([]);
});

test('the binary and the source show the rules the same lines', () => {
  const marks = Object.keys(Marks).filter((key) => Number.isNaN(Number(key)));
  const rules = [
    ...marks.map((mark) => ({ marks: [mark] })),
    { words: ['key', 'based on'] },
    { capitalised: ['key'], needs: ['digit'] },
    { words: ['zorv'], wordsNeed: ['at', 'slash'] },
  ].map(probe);
  const [one, other] = [compiled, source].map((engine) => new Matcher(rules, engine));
  const seen = new Set();
  fc.assert(
    fc.property(texts, (text) => {
      expect(shown(other, text)).toEqual(shown(one, text));
      for (const [rule] of shown(one, text)) seen.add(rule);
    }),
    { seed: 9, numRuns: 1500 },
  );
  expect(seen.size).toBe(rules.length);
});

test.each([
  ['binary', compiled],
  ['source', source],
])('the %s passes over no place where a name stands as written', (_name, engine) => {
  const names = fc.array(fc.constantFrom(...PIECES, ...' -._+/'), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(names, texts, (pieces, before) => {
      const name = pieces.join('').trim();
      fc.pre(name !== '');
      const finder = new TermFinder([{ text: name, reach: 'exact' }], engine);
      expect(finder.findAll(`${before} ${name}`).map(({ start }) => start)).toContain(before.length + 1);
    }),
    { seed: 9, numRuns: 500 },
  );
});

test('matchers and finders take turns in one memory, which grows under them', () => {
  const engine = new Engine(compiledKernel());
  const small = new Matcher([probe({ words: ['key'] })], engine);
  const large = new Matcher([probe({ words: Array.from({ length: 20_000 }, (_, at) => `w${at}x`) })], engine);
  const finders = ['Zorvantis', 'Quelmar'].map((text) => new TermFinder([{ text, reach: 'words' }], engine));
  for (const repeats of [1, 5000, 2]) {
    const text = 'a key of Zorvantis\nw19999x\nQuelmar and Quelmar\n'.repeat(repeats);
    expect([small, large].map((matcher) => shown(matcher, text).length)).toEqual([repeats, repeats]);
    expect(finders.map((finder) => finder.findAll(text).length)).toEqual([repeats, repeats * 2]);
  }
});

test.each([-9, -4, -3, -1, 0, 1])('nothing is lost or doubled %i units from the end of a stretch', (shift) => {
  const lead = `${'— a\n'.repeat(STRETCH / 4).slice(0, STRETCH + shift - 1)} `;
  const text = `${lead}Zorvantis is based\non a key\nof Zorvantis`;
  const finder = new TermFinder([{ text: 'Zorvantis', reach: 'words' }]);
  expect(finder.findAll(text).map(({ start }) => start)).toEqual([lead.length, text.length - 9]);
  const lines = shown(new Matcher([probe({ words: ['based on', 'key'] })]), text);
  expect(lines.map(([, start, end]) => text.slice(start, end).slice(-8))).toEqual(['is based', 'on a key']);
});

test('a rule that throws leaves no lines behind for the next document', () => {
  const rule = probe({ words: ['key'] });
  const failing = { ...rule, find: (line) => (line.text === 'bad key' ? JSON.parse('') : rule.find(line)) };
  const matcher = new Matcher([failing]);
  expect(() => shown(matcher, 'a key\nbad key')).toThrow(SyntaxError);
  expect(shown(matcher, 'key')).toEqual([[rule.id, 0, 3]]);
});

test('more rules than there is room for are refused', () => {
  expect(() => new Matcher(Array.from({ length: 129 }, () => probe({})))).toThrow('room for 128 rules, not 129');
});

test('a scan needs no WebAssembly', () => {
  const without = ['--import', 'data:text/javascript,delete globalThis.WebAssembly'];
  const input = 'The logs are in /home/quillon/logs.';
  const run = spawnSync(process.execPath, [...without, LAUNCHER, 'scan', '-', '--format', 'json'], { input });
  expect(JSON.parse(run.stdout).findings).toMatchObject([{ text: '/home/quillon/logs', verdict: 'mask' }]);
});
