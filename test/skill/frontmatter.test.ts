import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFrontmatter, withFrontmatter, withoutFields } from '../../scripts/lib/skill/frontmatter.ts';
import { randomToken, scratch } from '../support/sandbox.ts';

test.each([
  ['LF', '---\nname: a\n---\nBody'],
  ['CRLF', '---\r\nname: a\r\n---\r\nBody'],
  ['CR', '---\rname: a\r---\rBody'],
  ['a byte-order mark', '\uFEFF---\nname: a\n---\nBody'],
  ['spaces after the hyphens', '--- \nname: a\n---\t\nBody'],
])('reads a block with %s', (_name, text) => {
  expect(parseFrontmatter(text)).toMatchObject({
    data: { name: 'a' },
    body: 'Body',
    bodyOffset: text.length - 4,
    problems: [],
  });
});

test('only a line of three hyphens closes the block', () => {
  const { data, body } = parseFrontmatter('---\na: "x --- y"\n---b: 1\nc: |\n  ---\n---\nBody');
  expect(data).toEqual({ a: 'x --- y', '---b': 1, c: '---\n' });
  expect(body).toBe('Body');
});

test('a text without a block is all body', () => {
  expect(parseFrontmatter('# Title\n')).toMatchObject({ data: {}, body: '# Title\n', bodyOffset: 0, problems: [] });
});

test.each(['js', 'javascript', ' JS', 'coffee'])('a ---%s block is not run', (language) => {
  const proof = scratch('ran');
  const text = `---${language}\n{ a: require('fs').writeFileSync(${JSON.stringify(proof)}, '') }\n---\n`;
  expect(parseFrontmatter(text).problem?.rule).toBe('frontmatter-language');
  expect(fs.existsSync(proof)).toBe(false);
});

test('a broken block is reported every time, with its line', () => {
  const text = '---\nname: a\ndescription: One: two\n---\n';
  expect([1, 2].map(() => parseFrontmatter(text).problem?.line)).toEqual([3, 3]);
});

test('a problem never quotes the text', () => {
  const token = randomToken();
  for (const value of [`*${token}`, `"${token}`, `|${token}`, `!${token}!x y`, `[${token}`]) {
    const { problems } = parseFrontmatter(`---\nkey: ${value}\n---\n`);
    expect(problems).not.toEqual([]);
    expect(JSON.stringify(problems)).not.toContain(token);
  }
});

test('what is written reads back the same', () => {
  const fields = fc.dictionary(
    fc.stringMatching(/^[a-z][a-z-]{0,9}$/),
    fc.oneof(fc.string({ unit: 'grapheme' }), fc.constantFrom('a\n---\nb', 'no', '1.10')),
  );
  const property = fc.property(fields, fc.string(), (data, body) => {
    expect(parseFrontmatter(withFrontmatter(data, body))).toMatchObject({ data, body, problems: [] });
  });
  fc.assert(property, { seed: 7 });
});

test('fields are cut out with their nested lines, and nothing else moves', () => {
  const text =
    '---\r\nname: a # kept\r\nhooks:\r\n  Stop:\r\n    - x\r\nmodel:\r\nlicense: MIT\r\neffort: low\r\n---\r\nmodel: x';
  expect(withoutFields(text, ['hooks', 'model', 'effort'])).toBe(
    '---\r\nname: a # kept\r\nlicense: MIT\r\n---\r\nmodel: x',
  );
});

test('a no-break space, which looks like a space, is named', () => {
  expect(parseFrontmatter('---\nname: a\nlicense:\u00a0MIT\n---\n').problem?.message).toContain('no-break space');
});

test.each([
  ['description: Sorts mail. Note: fast', 'at column 30'],
  ['description: Sorts mail, as in:', 'at column 31'],
  ['description: Sorts mail\n  by day. Note: fast', 'at line 4, column 15'],
])('points to the colon in %j, and says how to mend it', (field, place) => {
  const { problem } = parseFrontmatter(`---\nname: a\n${field}\n---\n`);
  expect(problem).toMatchObject({
    line: 3,
    message: expect.stringContaining(place),
    remedy: expect.stringMatching(/quotes, or write "description: >-"/),
  });
});
