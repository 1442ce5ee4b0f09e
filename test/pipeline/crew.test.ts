import os from 'node:os';
import { setTimeout as pause } from 'node:timers/promises';
import { MessagePort, Worker } from 'node:worker_threads';
import { afterEach, expect, it, vi } from 'vitest';
import { scan } from '../../scripts/lib/pipeline/scan.ts';
import { Shard } from '../../scripts/lib/pipeline/shard.ts';
import type { Document } from '../../scripts/lib/source/document.ts';

/** Each page names the next page's user, so that a thread needs what the other one learned. */
const page = (number: number): Document => ({
  type: 'document',
  path: `${number}.md`,
  part: 'content',
  editable: true,
  text: [
    `Logs are in /home/tovrek${number}x/logs, we use Datadog in eu-north-1 at 10.7.${number % 200}.43.`,
    `Ask tovrek${number + 1}x. It works with Stripe, Adyen or PayPal.`,
    'Plain words.\n'.repeat(8000),
  ].join('\n'),
});

/** Yields pages until the second thread has been sent a few, however long it takes to start. */
async function* untilShared(atEnd: (pages: number) => void) {
  const sent = vi.spyOn(MessagePort.prototype, 'postMessage');
  const count = () => sent.mock.calls.filter(([message]) => message?.pass === 'match').length;
  let pages = 0;
  while (count() < 4) {
    yield page(pages++);
    if (pages > 20) await pause(100);
  }
  atEnd(pages);
}

async function* firstPages(count: number) {
  for (let number = 0; number < count; number++) yield page(number);
}

const withCores = (cores: number) => vi.spyOn(os, 'availableParallelism').mockReturnValue(cores);

afterEach(() => vi.restoreAllMocks());

it('finds the same after working ahead, however far', async () => {
  async function* pages() {
    for (const number of [1, 2, 3])
      yield {
        ...page(number),
        text: `See /home/tovrek/a. It runs on Zyntravo${'x'.repeat(number)}, for customer 4821${number}.`,
      };
  }
  const plain = await scan({ root: null, items: pages() });
  expect(plain.findings.map(({ rule }) => rule)).toEqual(expect.arrayContaining(['unexplained-name', 'record-number']));
  const { findMasks } = Shard.prototype;
  for (const steps of [1, 3]) {
    vi.spyOn(Shard.prototype, 'findMasks').mockImplementation(function (others) {
      const work = this.workAhead();
      for (let step = 0; step < steps; step++) expect(work.next().done).toBe(false);
      return findMasks.call(this, others);
    });
    expect(await scan({ root: null, items: pages() })).toEqual(plain);
  }
});

it('finds the same, in the same order, with a second thread as without', async () => {
  withCores(2);
  let pages = 0;
  const shared = await scan({ root: null, items: untilShared((count) => (pages = count)) });
  withCores(1);
  const alone = await scan({ root: null, items: firstPages(pages) });
  const masked = alone.findings.filter(({ path, verdict }) => path === '3.md' && verdict === 'mask');
  expect(masked.map(({ value }) => value)).toEqual(expect.arrayContaining(['tovrek4x', 'Datadog', 'eu-north-1']));
  expect(shared).toEqual(alone);
});

it('fails, and gives no result, when the second thread dies with text in its hands', async () => {
  withCores(2);
  const listened = vi.spyOn(Worker.prototype, 'on');
  const items = untilShared(() => (listened.mock.contexts.at(-1) as Worker).terminate());
  await expect(scan({ root: null, items })).rejects.toThrow(/could not finish, because its second thread failed/);
});

it('does the work itself when the second thread never starts', async () => {
  withCores(1);
  const alone = await scan({ root: null, items: firstPages(30) });
  withCores(2);
  vi.spyOn(Worker.prototype, 'unref').mockImplementationOnce(function () {
    this.terminate();
  });
  const sent = vi.spyOn(MessagePort.prototype, 'postMessage');
  expect(await scan({ root: null, items: firstPages(30) })).toEqual(alone);
  expect(sent.mock.calls.some(([message]) => message?.pass === 'match')).toBe(true);
});
