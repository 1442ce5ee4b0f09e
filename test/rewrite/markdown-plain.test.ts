import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseMarkdown } from '../../scripts/lib/rewrite/markdown-parsed.ts';
import { PlainMarkdown } from '../../scripts/lib/rewrite/markdown-plain.ts';

const PREFIXES = ['', '', '', ' ', '  ', '   ', '    ', '\t', '> ', '>', '- ', '* ', '+  ', '1. ', '2) ', '10. ', '# '];
const LINES = [
  ...['', '', '```', '```sh ', '````', '~~~', '``` `', '---', '===', '* * *', '-', '1.', '#', '####### a', '|'],
  ...['| a | b |', '| a | b |', '|---|---|', '|---|---|', '|-|', 'a | `b`', '--- | :-:', '| a \\| b | c', '||'],
  ...['[a]: b', '[a', 'b]: c', '<div>', '</div>', '<!-- a', '-->', '<a b="', '<b>'],
];
const WORDS = [
  ...['a', 'a', 'two words', ' ', '\t', '\u00a0', '\u2028', '*', '_', '|', '!', '\\', '#', '&amp;', '"', ':', '-'],
  ...['`', '``', '`a`', '``a`b``', '[', ']', '(', ')', '[a]', '[ ]', '[`a]`]', '(b)', '[a](b)', '![a](b "c")'],
  ...['<', '>', '<b>', '</b>', '<ab:c>', '<a@b.c>', '<!--', '-->', '<a b="`">', '< '],
];
const joined = (parts, maxLength) => fc.array(fc.constantFrom(...parts), { maxLength }).map((parts) => parts.join(''));
const words = joined(WORDS, 7);
const blocks = fc.oneof(
  fc.array(fc.oneof(fc.constantFrom(...LINES), words), { minLength: 1, maxLength: 3 }),
  fc.tuple(words, words).map(([head, cell]) => [`| ${head} | b |`, '|---|---|', `| a | ${cell} |`]),
  fc
    .array(fc.tuple(joined(PREFIXES, 2), words), { maxLength: 3 })
    .map((code) => ['```', ...code.map((parts) => parts.join('')), '```']),
);
/** A block in lists and quotes, whose later lines are indented to fit, or are not. */
const nested = fc
  .tuple(joined(PREFIXES, 2), fc.option(joined(PREFIXES, 1), { freq: 3 }), blocks)
  .map(([first, misfit, lines]) =>
    lines.map((line, index) => (index ? (misfit ?? first.replace(/[^>\s]/g, ' ')) : first) + line),
  );

test('the plain reader gives the answer of the parser, or none', () => {
  let answered = 0;
  const agrees = (lines) => {
    const text = lines.flat().join('\n');
    const [plain, parsed] = [new PlainMarkdown(text), parseMarkdown(text)];
    for (let offset = 0; offset < text.length; offset++) {
      const construct = plain.constructAt(offset);
      if (!construct) continue;
      answered++;
      if (!isDeepStrictEqual(construct, parsed(offset))) expect([offset, construct]).toEqual([offset, parsed(offset)]);
    }
  };
  fc.assert(fc.property(fc.array(nested, { minLength: 1, maxLength: 4 }), agrees), { seed: 9, numRuns: 5000 });
  expect(answered).toBeGreaterThan(10_000);
});

test.each([
  ['One **§** two', 'text'],
  ['## The § way', 'heading'],
  ['1. First\n   - run `tool §`\n2. Second', 'span'],
  ['> See [the § page](guide.md).', 'label'],
  ['- [ ] Read [this](https://example.com/§)', 'url'],
  ['Owners:\n| Name | Role |\n|---|---|\n| § | lead |', 'text'],
  ['- Run:\n\n  ```sh\n  tool §\n  ```', 'code'],
  ['§\n===', undefined],
  ['<p>§</p>', undefined],
  ['    §', undefined],
  ['[a]: §', undefined],
])('%j is read as %s without the parser', (text, kind) => {
  expect(new PlainMarkdown(text).constructAt(text.indexOf('§'))?.kind).toBe(kind);
});
