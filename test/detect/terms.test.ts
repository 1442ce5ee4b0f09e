import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TermFinder } from '../../scripts/lib/detect/terms.ts';

const found = (terms, text, reach = 'words') =>
  new TermFinder(terms.map((term) => ({ text: term, reach })))
    .find(text)
    .map(({ start, end }) => text.slice(start, end));

const word = fc.string({ unit: fc.constantFrom(...'abcdeéñ'), minLength: 2, maxLength: 6 });
const capital = (part) => part[0].toUpperCase() + part.slice(1);
const STYLES = [
  (parts) => parts.join('-'),
  (parts) => parts.join('_').toUpperCase(),
  (parts) => parts.map(capital).join(''),
  (parts) => parts.map(capital).join('\r\n  '),
  (parts) => parts.join('%20'),
  (parts) => parts.join('.').normalize('NFD'),
];

test('finds a name whole, in any case style and between any separators', () => {
  const edge = fc.constantFrom('', ' ', '_', '/', '\\n', '笔', '🚀', '7');
  const parts = fc.array(word, { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(parts, fc.constantFrom(...STYLES), edge, edge, (name, style, before, after) => {
      expect(found([name.join(' ')], before + style(name) + after)).toEqual([style(name)]);
    }),
    { seed: 7, numRuns: 500 },
  );
});

test('agrees with splitting the text into words', () => {
  const plain = fc.string({ unit: fc.constantFrom(...'abc'), minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.array(plain), fc.array(plain), (terms, words) => {
      expect(found(terms, words.join(' '))).toEqual(words.filter((one) => terms.includes(one)));
    }),
    { seed: 7, numRuns: 500 },
  );
});

test.each([
  ['words', ['Petrel', 'petrel', 'Petrel']],
  ['prefix', ['Petrel', 'petrel', 'Petrel', 'petrel']],
  ['anywhere', ['Petrel', 'petrel', 'Petrel', 'petrel', 'petrel']],
  ['exact', ['Petrel']],
])('a reach of %s', (reach, expected) => {
  expect(found(['Petrel'], 'Petrel petrel getPetrel petrels stormpetrel', reach)).toEqual(expected);
});

test('the longest name wins, and none spans a blank line', () => {
  expect(found(['blue', 'blue petrel'], 'blue petrel, blue\n\npetrel')).toEqual(['blue petrel', 'blue']);
});

test('finds a name inside a longer one, when asked for all', () => {
  const finder = new TermFinder([
    { text: 'vexmoor', reach: 'words' },
    { text: 'vexmoor-prod-logs', reach: 'exact' },
  ]);
  expect(finder.findAll('s3://vexmoor-prod-logs').map(({ term }) => term.text)).toEqual([
    'vexmoor',
    'vexmoor-prod-logs',
  ]);
});

test('an exact name does not hide another that parts at its separator', () => {
  const finder = new TermFinder([
    { text: 'data-zorv-backups', reach: 'exact' },
    { text: 'DataZorv', reach: 'words' },
  ]);
  const text = 'data-zorv and data-zorv-backups';
  const written = (all) => all.map(({ start, end }) => text.slice(start, end));
  expect(written(finder.findAll(text))).toEqual(['data-zorv', 'data-zorv', 'data-zorv-backups']);
  expect(written(finder.find(text))).toEqual(['data-zorv', 'data-zorv-backups']);
});
