import { expect, test } from 'vitest';
import { parseJsonObject, setJsonValue } from '../../scripts/lib/base/json-edit.ts';

test('an edit keeps the mark, comments, tabs and line ends', () => {
  const text = '\uFEFF{\r\n\t// mine\r\n\t"a": 1\r\n}';
  const added = setJsonValue(text, ['b'], 2);
  expect(added).toBe('\uFEFF{\r\n\t// mine\r\n\t"a": 1,\r\n\t"b": 2\r\n}');
  expect(setJsonValue(added, ['b'], undefined)).toBe(text);
});

test('an empty file counts as an empty object', () => {
  expect(parseJsonObject(setJsonValue('', ['a', 'b'], [1]), 'a.json')).toEqual({ a: { b: [1] } });
});

test.each([
  ['{\n"a" 1}', /a\.json:2:5 is not valid JSON/],
  ['[]', /must hold a JSON object/],
])('%j is refused', (text, cause) => expect(() => parseJsonObject(text, 'a.json')).toThrow(cause));
