import { expect, test } from 'vitest';
import { brokenLinks } from '../../scripts/lib/skill/links.ts';

const file = (path: string, text = '') => ({ type: 'file' as const, path, bytes: Buffer.from(text), mode: 0o644 });
const others = [
  ...['references/guide.md', 'references/my notes.md', 'café.md', '100%.md', 'a(1).md'].map((path) => file(path)),
  { type: 'link' as const, path: 'docs', target: 'references' },
  { type: 'link' as const, path: 'loop', target: 'loop' },
];
const broken = async (text: string, path = 'SKILL.md') =>
  (await brokenLinks([file(path, text), ...others])).map(({ line, target }) => `${line} ${target}`);

test.each([
  '[a](references/guide.md#part) [b](./references/) [c](references/guide.md "Title") [d](references/guide.md:12)',
  '[a](references/my%20notes.md) [b](<references/my notes.md>) [c](cafe\u0301.md) [d](100%.md) [e](a\\(1\\).md)',
  '[through a link](docs/guide.md)',
  '`[a](gone.md)` and ``[b](gone.md)``',
  '```md\n[a](gone.md)\n```\n\n~~~\n[a](gone.md)\n~~~\n\n    [a](gone.md)',
  '- item\n\n  ```\r\n  [a](gone.md)\r\n  ```',
  '<!-- [a](gone.md) <img src="gone.png"> -->',
  '[a](https://example.com/x.md) [b](mailto:user@example.com) [c](#part) [d](//example.com/x) <https://example.com>',
  '[a]({{url}}) [b](${DIR}/x.md) [c](docs/<name>.md) [d](<your-url>) [e](url) [f](PR_LINK) [g](path/to/x.md) [h](...)',
  '[^1]: gone.md\n\n[Status]: done',
  'Call handlers[name](event) next.',
  '---\ndescription: "[a](gone.md)"\n---\n',
])('leaves alone %j', async (text) => {
  expect(await broken(text)).toEqual([]);
});

test.each([
  ['\r\n[a](gone.md#part)', '2 gone.md#part'],
  ['![a](assets/gone.png)', '1 assets/gone.png'],
  ['[a][b]\n\n[b]: gone.md', '3 gone.md'],
  ['[a](my%20gone.md)', '1 my%20gone.md'],
  ['<p>\n<img alt="" src="gone.png">\n</p>', '2 gone.png'],
  ['| a |\n|---|\n| [b](gone.md) |', '3 gone.md'],
  ['[a](References/Guide.md)', '1 References/Guide.md'],
  ['[a](docs/gone.md)', '1 docs/gone.md'],
  ['[a](loop)', '1 loop'],
  ['[a](../other.md)', '1 ../other.md'],
  ['[a](gone.md?key=private)', '1 gone.md'],
])('finds the broken link in %j', async (text, expected) => {
  expect(await broken(text)).toEqual([expected]);
});

test('a path may start at the file or at the root', async () => {
  expect(await broken('[a](guide.md) [b](references/guide.md) [c](../café.md)', 'references/more.md')).toEqual([]);
});

test('a paragraph too long to parse at once is still checked', async () => {
  expect(await broken(`${'| `[a](code.md)` | text |\n'.repeat(2000)}| [b](gone.md) |`)).toEqual(['2001 gone.md']);
});
