import { expect, test } from 'vitest';
import { table } from '../../scripts/lib/report/terminal.ts';
import { triage } from '../support/deciding.ts';
import { folder, gbd } from '../support/sandbox.ts';

const NAMES = Array.from({ length: 14 }, (_, at) => `Tovrek${'bcdfghjklmnpqr'[at]}oon`);
const longest = (text: string): number => Math.max(...text.split('\n').map((line) => line.length));

async function previewOf(text: string, decisions: object[], ...flags: string[]) {
  const root = folder('a', { 'a.md': `${text}\n` });
  const decided = (await triage(root, decisions)).stdout;
  return { decided, report: (await gbd(['replace', root, ...flags])).stdout };
}

test('one text that is masked in several places is one value', async () => {
  const places = [1, 2, 3].map((line) => ({ mask: 'Tovrek', at: `a.md:${line}` }));
  const { decided } = await previewOf('Ask Tovrek.\nPay Tovrek.\nSee Tovrek.', places);
  expect(decided).toMatch(/^Masking 1 value in 3 places\.\nNothing is left/);
});

test('a mask that reaches nothing counts no place', async () => {
  const root = folder('a', { 'a.md': 'Ask Tovrek.\n' });
  const keep = { keep: 'Tovrek', at: 'a.md:1', reason: 'public' };
  expect((await triage(root, [{ mask: 'Tovrek' }, keep])).stdout).toContain('Masking 1 value in 0 places.');
});

test('long lists of ids and placeholders are wrapped', async () => {
  const masks = NAMES.map((mask) => ({ mask, as: 'place' }));
  const { decided, report } = await previewOf(NAMES.join('\n\n'), masks, '--out', 'copy');
  expect(longest(decided.split('Nothing is left')[0])).toBeLessThan(115);
  const [, placeholders = ''] = /to fill in\n(.*?)\n\n/s.exec(report) ?? [];
  expect(placeholders.match(/Example|Sample/g)).toHaveLength(14);
  expect(longest(placeholders)).toBeLessThan(80);
});

test('the rows of a category add up to its count of values', async () => {
  const text = `${NAMES.join('\n\n')}\n\nRun big-plum as Big Plum.\n\nIt broke when Zorvia was new.`;
  const masks = [...NAMES, 'Big Plum', 'Zorvia'].map((mask) => ({ mask, as: 'project' }));
  const { report } = await previewOf(text, [...masks, { mask: 'It broke when Zorvia was new.', with: '' }]);
  const [, rows = ''] = /org-name +15 values in 16 places(.*?)\n {2}text/s.exec(report) ?? [];
  expect(rows.split('\n').map((row) => row.trim().replace(/\w\S* → \S+/, 'pair'))).toEqual([
    'pair (and 1 other form)',
    'pair',
    'pair',
    'pair',
    '… and 11 more values',
    '(went with the text around it: Zorvia)',
  ]);
});

test('a tag that the wording only repeats is no placeholder, and an arrow in a text is quoted', async () => {
  const decisions = [{ mask: 'plum/<dir> → old attic', with: 'notes/<dir> → <shelf>' }];
  const { report } = await previewOf('Move `plum/<dir> → old attic` now.', decisions);
  expect(report).toContain('"plum/<dir> → old attic" → "notes/<dir> → <shelf>"');
  expect(report).toMatch(/to fill in\n {2}other {2}<shelf> {2}a\.md\n/);
});

test('one long cell does not pad the other rows', () => {
  expect(
    table([
      ['a', 'b'],
      ['x'.repeat(200), 'y'],
    ]).split('\n')[0],
  ).toBe('a  b');
});
