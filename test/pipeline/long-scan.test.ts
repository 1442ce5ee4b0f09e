import { expect, test } from 'vitest';
import { longScan } from '../../scripts/lib/pipeline/long-scan.ts';
import { scan } from '../../scripts/lib/pipeline/scan.ts';
import { pathSource } from '../../scripts/lib/source/sources.ts';
import { folder, randomToken } from '../support/sandbox.ts';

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

test('a large scan shows the replacements in strings that a small one does', async () => {
  const programs = {
    'z.py': `LOGS = r"/home/tovrek/logs"\nTOKEN = "${randomToken()}"\n`,
    'z.js': 'const logs = `/home/tovrek/logs`;\n',
  };
  const replacementsWith = async (name, filler) => {
    const { findings } = await scan(pathSource([folder(name, { ...programs, 'a.txt': filler })]));
    return findings.map(({ replacement }) => replacement);
  };
  const small = await replacementsWith('small', '');
  expect(small).toEqual(['/home/user/logs', '/home/user/logs', 'YOUR_TOKEN']);
  expect(await replacementsWith('large', 'A plain line.\n'.repeat(150_000))).toEqual(small);
});

test("a large scan for a text report has the replacement of each review's first place", async () => {
  const line = 'Escalate to Jonas Quelmar.\n';
  // The walker comes to the folder first, and the report to the file.
  const root = folder('large', {
    'a.txt': 'A plain line.\n'.repeat(150_000),
    'z/a.md': line,
    'z.md': line,
    'zz.md': line,
  });
  const { findings } = await scan(pathSource([root]), { shows: 'all' });
  expect(findings[0]).toMatchObject({ path: 'z.md', verdict: 'review', replacement: 'Alice Doe' });
  expect(findings.at(-1)).toMatchObject({ path: 'zz.md', verdict: 'review', replacement: '…' });
});
