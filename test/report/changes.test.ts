import { expect, test } from 'vitest';
import { findingsAt } from '../support/marked.ts';
import { folder, gbd } from '../support/sandbox.ts';

const triage = (root, decisions) => gbd(['triage', root, '--from', '-'], { input: JSON.stringify(decisions) });
const reportOf = async (root) => JSON.parse((await gbd(['replace', root, '--format', 'json'])).stdout);

test('a long diff comes in pages that together hold every change', async () => {
  const lines = Array.from({ length: 500 }, (_, n) => `Step ${n} reads /home/tovrek/logs and then waits.\n\n`);
  const root = folder('a', { 'a.md': lines.join('') });
  const first = (await gbd(['replace', root])).stdout;
  const pages = [first];
  for (let page = 2; page <= Number(/Page 1 of (\d+)/.exec(first)[1]); page++)
    pages.push((await gbd(['replace', root, '--page', String(page)])).stdout);
  expect(Math.max(...pages.map(({ length }) => length))).toBeLessThan(28_000);
  expect(pages.join('').match(/^\+Step/gm)).toHaveLength(500);
  expect(pages[1]).toMatch(/^--- a\/a\.md \(continued\)/);
  expect((await gbd(['replace', root, '--page', '99'])).stderr).toMatch(/no page 99/);
  expect((await gbd(['replace', root, '--page', '2', '--apply'])).status).toBe(2);
});

test('the blanks to fill in are people and wordings too, but no id from an anecdote', async () => {
  const root = folder('a', {
    'a.md': 'Ask Wrenna. Use Tovrek. Post it on the blue wall, please.\n\nJob k7q2m9x4t1 failed once, see ZVQ-481.\n',
  });
  await triage(root, [
    { mask: 'Wrenna', as: 'person' },
    { mask: 'Tovrek', as: 'vault' },
    { mask: 'Post it on the blue wall, please.', with: 'Post it in <your-channel>.' },
    { mask: 'k7q2m9x4t1' },
    { mask: 'ZVQ-481' },
  ]);
  expect((await reportOf(root)).placeholders.map(({ text }) => text)).toEqual([
    'Alice',
    'your-vault',
    '<your-channel>',
  ]);
});

test('a person’s page gets a person’s stand-in', async () => {
  const root = folder('a', { 'a.md': 'Find me at https://www.linkedin.com/in/wrennatovrek today.\n' });
  await triage(root, [{ mask: (await findingsAt(root))[0].id }]);
  expect((await reportOf(root)).replacements).toMatchObject([{ to: 'https://www.example.com/in/alice' }]);
});

test('a vendor that the user masked is not among its role’s options, however it was spelt', async () => {
  const root = folder('a', { 'a.md': 'We use Amazon S3.\n' });
  await triage(
    root,
    (await findingsAt(root)).map(({ id }) => ({ mask: id })),
  );
  expect((await reportOf(root)).replacements.map(({ to }) => to).join()).toMatch(/^(?!.*S3).*object store/);
});

test('a keep says when its id is open elsewhere, also beside the names', async () => {
  const root = folder('a', { 'a.md': 'Wir nutzen Datadog.\n\nPick Datadog, New Relic or Honeycomb.\n' });
  for (const flags of [['--all'], ['--all', '--names']])
    expect((await gbd(['scan', root, ...flags])).stdout).toMatch(/KEEP.*\n.*Datadog.*other places are under REVIEW/);
});

test('read marks a review’s value also where no rule reports it', async () => {
  const root = folder('a', { 'a.md': 'The gateway is 10.83.17.204.\n', 'tests/a.py': 'seen = "10.83.17.204"\n' });
  expect((await gbd(['read', root])).stdout.match(/\^ review \w{8} network-address/g)).toHaveLength(2);
});

test('the names leave out what code calls or imports', async () => {
  const root = folder('a', {
    'a.py': 'import shlex\nfor f in d.iterdir():  # noqa\n    shlex.split(f.rfind(velmora))\n',
  });
  const { names } = JSON.parse((await gbd(['scan', root, '--names', '--format', 'json'])).stdout);
  expect(names.map(({ text }) => text)).toEqual(['velmora']);
});
