import { expect, test } from 'vitest';
import { scan } from '../../scripts/lib/pipeline/scan.ts';
import { renderScan } from '../../scripts/lib/report/format.ts';
import { pathSource } from '../../scripts/lib/source/sources.ts';
import { folder, randomToken } from '../support/sandbox.ts';

const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
const large = (files) => folder('large', { 'a.txt': 'A plain line.\n'.repeat(150_000), ...files });

async function reports(root) {
  const textOf = (result) => renderScan(result, 'text', { target: '.', colour: false });
  const abridged = await scan(pathSource([root]), { shows: 'first' });
  const whole = await scan(pathSource([root]));
  return { abridged, whole, text: await textOf(abridged), wholeText: await textOf(whole) };
}

test('a value with many places is counted in full, but not held', async () => {
  const { abridged, text, wholeText } = await reports(large({ 'b.md': lines(900, () => 'Open /home/tovrek/logs.') }));
  expect(abridged.findings).toHaveLength(30);
  expect(text).toContain('internal-path ×900');
  expect(text).toBe(wholeText.replace('unless it says "by hand"', 'or says why it cannot'));
});

test('the values past the shortlist are counted, and none is shown without its replacement', async () => {
  const root = large({ 'b.md': lines(400, (index) => `Write to ines${index >> 1}@velmora.io.`) });
  const { abridged, whole, text, wholeText } = await reports(root);
  const outcome = (report) => /^.* to mask \(.*$/m.exec(report)[0];
  expect(outcome(text)).toBe(outcome(wholeText));
  expect(abridged.findings.length).toBeLessThan(whole.findings.length * 0.7);
  expect(text.match(/^\w{8} email .* → /gm)).toHaveLength(30);
  expect(text).toMatch(/… and 170 more values/);
  expect(text).not.toContain('by hand:');
});

test('a credential in the last file is still shown first, and hidden everywhere', async () => {
  const token = randomToken();
  const { text } = await reports(
    large({ 'b.md': lines(100, (index) => `Write to ines${index}@velmora.io.`), 'z.py': `TOKEN = "${token}"\n` }),
  );
  expect(text.split('\n')[1]).toMatch(/^\w{8} secret +\*+ → YOUR_TOKEN/);
  expect(text).not.toContain(token);
});

test('a place that must be mended by hand is shown, however late it comes', async () => {
  const root = large({
    'b.md': lines(300, () => 'Open /home/tovrek/logs.'),
    'z/.env': 'LOGS=/home/tovrek/logs\n',
  });
  expect((await reports(root)).text).toMatch(/z\/\.env:1 .*by hand: /);
});

test("a private file's places are counted but not held, and a value that also stands outside one is listed", async () => {
  const { abridged, text } = await reports(
    large({
      'b/.env': lines(600, (index) => `${index % 2 ? 'LOGS=/home/tovrek/logs' : 'OWNER=ines@velmora.io'}`),
      'c/.env': 'LOGS=/home/tovrek/logs\n',
      'z.md': 'Open /home/tovrek/logs.\n',
    }),
  );
  expect(abridged.findings.length).toBeLessThan(70);
  expect(text).toContain('internal-path ×302');
  expect(text).toContain('… and 1 more value (1 only in private files)');
});

test('the estimates for fenced code and markup are what a small scan drafts', async () => {
  const files = {
    'b.md': '```yaml\nlogs: /home/tovrek/logs\n```\n\n```python\nOWNER = "ines@velmora.io"\n```\n',
    'c.xml': '<owner mail="jonas@velmora.io"/>\n',
  };
  const drafts = async (root) =>
    (await scan(pathSource([root]))).findings.filter(({ verdict }) => verdict === 'mask').map((one) => one.replacement);
  const exact = await drafts(folder('small', files));
  expect(exact[0]).toBe('/home/user/logs');
  expect(await drafts(large(files))).toEqual(exact);
});
