import { expect, test } from 'vitest';
import { changelogEdit, declaredVersions, writtenNotes } from '../../scripts/lib/publish/versions.ts';

test.each([
  ['SKILL.md', '---\nmetadata:\n  tool:\n    version: 9\n  version: 1.10\n---\nversion: 8', ['1.10']],
  ['SKILL.md', '---\r\nversion: "v2.0.0"\r\nmetadata: { version: 2.0.1 }\r\n---\r\n', ['2.0.0', '2.0.1']],
  ['package.json', '\uFEFF{"engines":{"version":"9"},"version":"1.2.3-rc.1"}', ['1.2.3-rc.1']],
  ['package.json', '{', []],
  [
    '.claude-plugin/marketplace.json',
    '{"plugins":[{"source":"./a","version":"9.0.0"},{"source":"./","version":"1.0.0"}]}',
    ['1.0.0'],
  ],
  ['pyproject.toml', '[tool.a]\nversion = "9"\n[project]\nversion = "0.3.0"\n', ['0.3.0']],
  ['CHANGELOG.md', '# Log\n## [Unreleased]\n## [1.10.0] - 2031-02-03\n### Python 3.13\n## v1.9.0', ['1.10.0']],
  ['CHANGELOG.md', '## Version 1.9\n## Version 1.10', ['1.10']],
  ['CHANGELOG.md', '## 2031-02-03\n- Needs Node 22.1', []],
  ['CHANGELOG.md', '## Python 3.12 support', []],
  ['scripts/package.json', '{"version":"1.0.0"}', []],
])('%s with %j states %j', async (path, text, expected) => {
  const found = await declaredVersions([{ type: 'file', path, bytes: Buffer.from(text), mode: 0o644 }]);
  expect(found.map(({ version }) => version)).toEqual(expected);
});

test.each([
  ['', '# Changelog\n\n## 2.0.0 - DATE\n\n- New\n'],
  ['# Log\r\n\r\n## 1.0.0\r\n', '# Log\r\n\r\n## 2.0.0 - DATE\r\n\r\n- New\r\n\r\n## 1.0.0\r\n'],
  ['## 1.0.0\n## 1.1.0\n', '## 1.0.0\n## 1.1.0\n\n## 2.0.0 - DATE\n\n- New\n'],
  ['## Unreleased\n\n- Mine\n\n## 1.0.0\n', '## Unreleased\n\n## 2.0.0 - DATE\n\n- Mine\n\n## 1.0.0\n'],
  ['## Unreleased\n\n### Added\n\n## 1.0.0\n', '## Unreleased\n\n### Added\n\n## 2.0.0 - DATE\n\n- New\n\n## 1.0.0\n'],
  ['## 2.0.0\n\n- Mine\n', '## 2.0.0\n\n- Mine\n'],
])('the changelog %j gains its entry', (text, expected) => {
  const edit = changelogEdit(text, '2.0.0', '- New');
  const after = edit ? text.slice(0, edit.start) + edit.text + text.slice(edit.end) : text;
  expect(after.replace(/\d{4}-\d\d-\d\d/, 'DATE')).toBe(expected);
});

test("the author's own entry is the notes, without link definitions", () => {
  expect(writtenNotes('## [Unreleased]\n\n- Mine\n\n[Unreleased]: https://example.com\n', '1.0.0')).toBe('- Mine');
});
