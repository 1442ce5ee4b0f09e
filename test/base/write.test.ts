import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { backUp, writeFileAtomic, writeNewFile, writeNewTree } from '../../scripts/lib/base/write.ts';
import { folder, read, scratch, snapshot } from '../support/sandbox.ts';

test('a write goes through a link, and keeps the mode', () => {
  const root = folder('a', { real: 'old' });
  fs.chmodSync(path.join(root, 'real'), 0o750);
  fs.symlinkSync('real', path.join(root, 'link'));
  writeFileAtomic(path.join(root, 'link'), 'new');
  expect(snapshot(root)).toEqual({ real: 'new' });
  expect(fs.statSync(path.join(root, 'real')).mode & 0o777).toBe(0o750);
});

test('a new file never overwrites', () => {
  writeNewFile(scratch('a/b'), 'first');
  expect(() => writeNewFile(scratch('a/b'), 'second')).toThrow(/already exists/);
  expect(snapshot(scratch('a'))).toEqual({ b: 'first' });
});

test.each([
  ['by its path', [{ type: 'file', path: '../x', bytes: '' }]],
  [
    'through a link',
    [
      { type: 'link', path: 'up', target: '..' },
      { type: 'file', path: 'up/x', bytes: '' },
    ],
  ],
])('a tree with an entry that leads out %s leaves nothing behind', (_, entries) => {
  expect(() => writeNewTree(scratch('a/b'), [{ type: 'file', path: 'fine', bytes: '' }, ...entries])).toThrow(
    /leads out/,
  );
  expect(fs.existsSync(scratch('a'))).toBe(false);
});

test('a backup never overwrites an earlier one', () => {
  const file = path.join(folder('a', { b: 'new', 'b.bak': 'old' }), 'b');
  expect([read(backUp(file)), read(`${file}.bak`)]).toEqual(['new', 'old']);
});
