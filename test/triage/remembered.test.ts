import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { folder, gbd, repository, scratch } from '../support/sandbox.ts';

async function openIn(target: string) {
  const { findings } = JSON.parse((await gbd(['scan', target, '--format', 'json'])).stdout);
  return findings.filter(({ verdict }) => verdict !== 'keep').map(({ verdict, text }) => `${verdict} ${text}`);
}

const RUNBOOK = 'Logs are in /home/tovrek/logs.\n\nThe nightly job also pings Honeycomb.\n';

it('keeps a review open after the signs around it were masked, until it is decided', async () => {
  const root = folder('notes', { 'a.md': RUNBOOK });
  await gbd(['replace', root, '--apply']);
  expect(await openIn(root)).toEqual(['review Honeycomb']);
  // The same text with no such past is an ordinary mention.
  expect(await openIn(folder('other', { 'a.md': fs.readFileSync(path.join(root, 'a.md')) }))).toEqual([]);

  const [{ id }] = JSON.parse((await gbd(['scan', root, '--format', 'json'])).stdout).findings;
  await gbd(['triage', root, '--keep', id, '--reason', 'a public demo']);
  expect(await openIn(root)).toEqual([]);
});

it('keeps a guess open once its file no longer shows a real environment', async () => {
  const root = folder('notes', { 'a.md': 'See /home/tovrek/a.\n\nIt goes past Vorlath first, on partner 61482.\n' });
  await gbd(['replace', root, '--apply']);
  expect(await openIn(root)).toEqual(['review Vorlath', 'review 61482']);
});

it('keeps a name open after the name that gave it away was masked', async () => {
  const text =
    'See /home/tovrek/a.\n\nDataZorv runs `zorv-relay-to-<slug>` for the customers `DataZorv` and `brenmoor`.\n';
  const root = folder('notes', { 'a.md': text });
  await gbd(['triage', root, '--mask', 'DataZorv']);
  await gbd(['replace', root, '--apply']);
  expect((await openIn(root)).join()).toMatch(/review zorv.*review brenmoor/);
});

it('keeps a name open in a copy that lies outside the folder that gave it away', async () => {
  await gbd(['replace', folder('maple-kit', { 'a.md': 'It is set up by Maple once.\n' }), '--out', scratch('copy')]);
  expect(await openIn(scratch('copy'))).toEqual(['review Maple']);
});

it('keeps a review open in a clean copy', async () => {
  await gbd(['replace', folder('notes', { 'a.md': RUNBOOK }), '--out', scratch('copy')]);
  expect(await openIn(scratch('copy'))).toEqual(['review Honeycomb']);
});

it('knows a masked name when it comes back into a copy that has no git identity', async () => {
  const root = repository(folder('notes', { 'a.md': 'The Vexmoor VPN must be up.\n' }), { email: 'ops@vexmoor.io' });
  await gbd(['replace', root, '--out', scratch('copy')]);
  folder('copy', { 'b.md': 'Set VEXMOOR_ENV first.\n' });
  expect(await openIn(scratch('copy'))).toEqual(['mask VEXMOOR']);
});

it('lists in a preview every review that the rewrite would leave', async () => {
  const { stdout } = await gbd(['replace', folder('notes', { 'a.md': RUNBOOK })]);
  expect(stdout).toMatch(/Awaiting a decision.*\n.*Honeycomb/);
});

it('starts afresh when a copy is deleted and made again', async () => {
  const root = folder('notes', { 'a.md': 'The heron release is due.\n' });
  await gbd(['triage', root, '--mask', 'heron']);
  await gbd(['replace', root, '--out', scratch('copy')]);
  await gbd(['triage', root, '--forget', 'heron']);
  fs.rmSync(scratch('copy'), { recursive: true });
  await gbd(['replace', root, '--out', scratch('copy')]);
  expect(await openIn(scratch('copy'))).toEqual([]);
});

it('takes an id that only a scan with --term showed', async () => {
  const root = folder('notes', { 'a.md': 'Vexmoor rocks.\n' });
  const [{ id }] = JSON.parse((await gbd(['scan', root, '--format', 'json', '--term', 'Vexmoor'])).stdout).findings;
  expect((await gbd(['triage', root, '--keep', id, '--reason', 'public'])).status).toBe(0);
  expect((await gbd(['scan', root, '--term', 'Vexmoor'])).status).toBe(0);
});

it('masks text that looks like an id when told its kind', async () => {
  const root = folder('notes', { 'a.md': 'Build 7be04c1d is fine.\n' });
  expect((await gbd(['triage', root, '--mask', '7be04c1d', '--as', 'id'])).status).toBe(0);
  expect(await openIn(root)).toEqual(['mask 7be04c1d']);
});
