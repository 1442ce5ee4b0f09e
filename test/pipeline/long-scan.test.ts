import { expect, test } from 'vitest';
import { longScan } from '../../scripts/lib/pipeline/long-scan.ts';
import { scan } from '../../scripts/lib/pipeline/scan.ts';
import { pathSource } from '../../scripts/lib/source/sources.ts';
import { folder } from '../support/sandbox.ts';

const artifact = () =>
  folder('notes', {
    'b.md': 'Logs are in /home/tovrek/logs and /home/tovrek/logs.\n',
    'a/list.md': 'It works with Stripe, Adyen or PayPal.\n',
    'c.md': 'Open /home/tovrek/logs. It works with Adyen, Klarna or PayPal.\n',
  });

test.each([0, 1000])('lists what a scan in memory does, with room for %i findings', async (budget) => {
  const root = artifact();
  const { findings, counts } = await longScan(await pathSource([root]), {}, budget);
  expect([...findings]).toEqual((await scan(await pathSource([root]))).findings);
  expect(counts).toEqual({ mask: 3, review: 0, keep: 6 });
});

test('a scan that only counts the keeps still lists everything open', async () => {
  const { findings, countedKeeps } = await scan(await pathSource([artifact()]), { countKeeps: true });
  expect(findings.map(({ path, verdict }) => `${path} ${verdict}`)).toEqual(['b.md mask', 'b.md mask', 'c.md mask']);
  expect([countedKeeps?.places, countedKeeps?.ids.size]).toEqual([6, 4]);
});
