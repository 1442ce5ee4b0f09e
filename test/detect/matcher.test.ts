import { describe, expect, it } from 'vitest';
import { Matcher } from '../../scripts/lib/detect/matcher.ts';
import type { Cues, Rule } from '../../scripts/lib/detect/rule.ts';
import { allRules } from '../../scripts/lib/detect/rules/index.ts';
import { loadWordlists } from '../../scripts/lib/detect/wordlists.ts';
import { startsOf } from '../../scripts/lib/detect/words.ts';
import { randomToken } from '../support/sandbox.ts';

const wholeLines = (cues: Cues, id = 'probe'): Rule => ({
  id,
  category: 'org-name',
  description: 'Reports every line that it is shown.',
  cues,
  find: ({ text }) => [{ start: 0, end: text.length, shape: { kind: 'wording' }, certainty: 'sure', reason: '' }],
});

const match = (rules: Rule[], text: string) =>
  new Matcher(rules).match({ type: 'document', path: 'a.md', part: 'content', text, editable: true });
const shown = (cues: Cues, lines: string[]) => match([wholeLines(cues)], lines.join('\n')).map(({ value }) => value);

describe('a rule sees the lines with its cue, and no others', () => {
  it.each<[string, Cues, string[], string[]]>([
    [
      'a word',
      { words: ['key'] },
      ['a key', 'KEY', 'apiKey2', 'API_KEY', 'APIKey', 'a\\nkey', 'a%2Fkey', '\\u002fkey', '\x1b[1;31mkey', '密key'],
      ['keys', 'monkey'],
    ],
    ['a pair', { words: ['based on'] }, ['Based on it', 'based-on'], ['based.', 'not on based', 'based not on']],
    ['a capital', { capitalised: ['linear'] }, ['Linear', 'LINEAR', 'useLinear'], ['linear']],
    ['a word with a mark', { words: ['git'], wordsNeed: ['at'] }, ['git@host'], ['git', '@host']],
    ['url', { marks: ['url'] }, ['a://b', 'a:\\/\\/b'], ['a:b', 'a/b']],
    ['manyDigits', { marks: ['manyDigits'] }, ['020 7946 11'], ['123 456']],
    ['dottedQuad', { marks: ['dottedQuad'] }, ['at 10.7.3.43'], ['1.2.3', 'a.b']],
    ['clock', { marks: ['clock'] }, ['09:26'], ['a: 1']],
    ['hexGroups', { marks: ['hexGroups'] }, ['fd12::1', '3C-22-FB-91-0E-77', '3c22.fb91.0e77'], ['a: b', 'a-b-c']],
    ['key', { marks: ['key'] }, ['OPS-41', 'AB2-7'], ['ops-41', 'OPS-x']],
    ['token', { marks: ['token'] }, ['a8f3kq2z', 'xKqPzWmRtVb', 'a'.repeat(20)], ['getUserName', 'utf8']],
    ['drive', { marks: ['drive'] }, ['D:\\x', 'D:/x', '\\\\nas'], ['a/b']],
    ['nonAscii', { marks: ['nonAscii'] }, ['é', '笔记'], ['a — b', '🚀', '├──']],
    ['nonLatin', { marks: ['nonLatin'] }, ['笔记', 'ключ'], ['é', 'ł', 'a — b']],
    ['mixed', { marks: ['mixed'] }, ['web1', 'web-1', '41f'], ['web 1', 'A-1', '1-a']],
    ['parent', { marks: ['parent'] }, ['../a', 'b/..\\a'], ['./a', '..a/b']],
    ['at', { marks: ['at'] }, ['a@b', 'a＠b'], ['a at b']],
  ])('%s', (_name, cues, seen, unseen) => {
    expect(shown(cues, [...unseen, ...seen, ...unseen])).toEqual(seen);
  });
});

it.each(['\n', '\r\n', '\r'])('gives offsets in the document, without the line end %j', (lineEnd) => {
  const text = ['one', 'a key', 'two'].join(lineEnd);
  expect(match([wholeLines({ words: ['key'] })], text)).toMatchObject([
    { start: text.indexOf('a key'), value: 'a key' },
  ]);
});

it.each(['\n', '\r\n', '\r'])('a rule reads down a column with the line end %j', async (lineEnd) => {
  const password = randomToken();
  const text = ['| Service | Password | Owner |', '|---|---|---|', `| mail | ${password} | Jonas Quelmar |`].join(
    lineEnd,
  );
  const found = match(allRules(await loadWordlists({ own: false })), text);
  expect(found.map(({ rule, start, end }) => [rule, text.slice(start, end)])).toEqual(
    expect.arrayContaining([
      ['credential-column', password],
      ['listed-person', 'Jonas Quelmar'],
    ]),
  );
});

describe('a rule that asks is told where its cues stand', () => {
  const told = (text: string) => {
    const starts = [];
    const cues = { words: ['key', 'based on'], areLocated: true };
    const find = (line) => {
      starts.push(startsOf(line));
      return [];
    };
    match([{ ...wholeLines(cues), find }, wholeLines({ words: ['other'] }, 'other')], text);
    return starts;
  };

  it.each([
    ['a key, an other key', [[2, 16]]],
    ['no\nmy apiKeyKey\nother\n— key', [[3], [2]]],
    ['it is based on a key', [[6, 12, 17]]],
    ['it is based\non that', [[6]]],
  ])('%j', (text, starts) => expect(told(text)).toEqual(starts));

  it('in every line, however many there are', () => {
    const lines = [1, 9000, 1, 20_000, 1, 3].map((count) => 'key '.repeat(count));
    const expected = lines.map((line) => Array.from(line.matchAll(/key/g), ({ index }) => index));
    expect(told(lines.join('\n'))).toEqual(expected);
  });
});

it('passes over a generated file for the rules that need a hand-written one', () => {
  const rules = [wholeLines({ words: ['key'] }, 'all'), wholeLines({ words: ['key'], needs: ['handWritten'] }, 'some')];
  const documents = ['a.lock', 'a.md'].map((path) => ({ type: 'document', path, part: 'content', text: 'a key' }));
  const found = new Matcher(rules).matchAll(documents, (path) => path === 'a.lock');
  expect(found.map((candidates) => candidates.map(({ rule }) => rule))).toEqual([['all'], ['all', 'some']]);
});

it('tells apart more rules than fit in one number', () => {
  const rules = Array.from({ length: 70 }, (_, index) => wholeLines({ words: [`w${index}x`] }, `rule-${index}`));
  expect(match(rules, 'w0x w31x w32x w69x').map(({ rule }) => rule)).toEqual([
    'rule-0',
    'rule-31',
    'rule-32',
    'rule-69',
  ]);
});

it('shows the first line of a pair that wraps', () => {
  expect(shown({ words: ['based on'] }, ['# it is based', '# on this', 'based', 'elsewhere'])).toEqual([
    '# it is based',
  ]);
});
