import os from 'node:os';
import { Worker } from 'node:worker_threads';
import { afterEach, expect, it, vi } from 'vitest';
import { giveHeadStart, takeHelper } from '../../scripts/lib/pipeline/head-start.ts';
import { folder, gbd } from '../support/sandbox.ts';

const notes = (count: number, within = '') =>
  Object.fromEntries(Array.from({ length: count }, (_, number) => [`${within}${number}.md`, 'Plain words.\n']));

function watchThreads(cores = 2) {
  vi.spyOn(os, 'availableParallelism').mockReturnValue(cores);
  return vi.spyOn(Worker.prototype, 'unref').mock.contexts;
}

afterEach(() => vi.restoreAllMocks());

it("starts a thread for a large folder, and hands it only to a scan of the user's own files", async () => {
  const threads = watchThreads();
  await giveHeadStart(['--strict', folder('large', notes(300, 'deep/'))]);
  expect(threads).toHaveLength(1);
  // The early thread has loaded the user's own wordlists.
  (await takeHelper(false))?.stop();
  expect(threads).toHaveLength(2);
  (await takeHelper(true))?.stop();
  expect(threads).toHaveLength(2);
  (await takeHelper(true))?.stop();
  expect(threads).toHaveLength(3);
});

it.each([
  ['a small folder', notes(20), 2],
  ['installed packages', notes(300, 'node_modules/'), 2],
  ['one core', notes(300), 1],
])('starts none for %s', async (_, files, cores) => {
  const threads = watchThreads(cores);
  await giveHeadStart([folder('work', files)]);
  expect(threads).toEqual([]);
});

it('ends as usual when the early thread is never needed', async () => {
  const root = folder('many-small', notes(300));
  expect((await gbd(['scan', root])).status).toBe(0);
  expect((await gbd(['scan', root, '--no-such-flag'])).status).toBe(2);
});
