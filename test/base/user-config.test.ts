import path from 'node:path';
import { expect, test } from 'vitest';
import { readUserConfig } from '../../scripts/lib/base/user-config.ts';
import { folder, home } from '../support/sandbox.ts';

function configured(content: string | Uint8Array) {
  folder('home/.config/generic-by-design', { 'config.yaml': content });
  return readUserConfig();
}

test('a missing or empty file gives the defaults', async () => {
  const defaults = { destinations: {}, sync: { days: 7, files: 10, repositories: [] } };
  expect(await readUserConfig()).toEqual(defaults);
  expect(await configured('# Nothing yet.\nversion: "1"\nsync:\n')).toEqual(defaults);
});

test("folders count from the home, and a repository's own limits win", async () => {
  const config = await configured(
    'version: 1\ndestinations:\n  open: ~/skills\nsync:\n  files: 4\n  repositories:\n    - notes\n    - { path: $HOME/work, remote: backup, days: 1 }\n',
  );
  expect(config.destinations).toEqual({ open: path.join(home(), 'skills') });
  expect(config.sync.repositories).toEqual([
    { folder: path.join(home(), 'notes'), days: 7, files: 4 },
    { folder: path.join(home(), 'work'), remote: 'backup', days: 1, files: 4 },
  ]);
});

test.each(['utf8', 'utf16le'])(
  'a file saved as %s with a byte-order mark and CRLF reads the same',
  async (encoding) => {
    const config = await configured(Buffer.from('\uFEFFdestinations:\r\n  open: ~/café\r\n', encoding));
    expect(config.destinations.open).toBe(path.join(home(), 'café'));
  },
);

test.each([
  ['version: 2\n', /"version" must be 1/],
  ['sync:\n  day: 3\n', /"sync\.day" is missing, misspelt or misplaced/],
  ['sync:\n  days: weekly\n', /"sync\.days" must be a number/],
  ['sync:\n  repositories: ~/notes\n', /must be a list of folders/],
  ['destinations:\n  open: ~\n', /"destinations\.open" must be a folder/],
  ['sync: [\n', /not valid YAML.*line 2/],
  ['just words\n', /"version" is missing/],
  [Buffer.from('destinations:\n  open: caf\xe9\n', 'latin1'), /not in UTF-8/],
])('%s is refused with its cause', async (content, cause) => {
  await expect(configured(content)).rejects.toThrow(cause);
});
