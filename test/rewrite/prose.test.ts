import { expect, test } from 'vitest';
import { loadRoles } from '../../scripts/lib/detect/wordlists.ts';
import { proposed, shaped } from './support.ts';

const [a, b, c] = loadRoles().get('observability').options;
const FULL = `observability platform (e.g., ${a}, ${b} or ${c})`;
const vendor = (text) => ({
  shape: text === 'Cumulus' ? { kind: 'cloud' } : { kind: 'vendor', role: 'observability' },
});

test.each([
  ['We use ⟦Watchly⟧ for alerts.', `Use an ${FULL} for alerts.`],
  ["- We're also using **⟦Watchly⟧**.", `- Also use **an ${FULL}**.`],
  ['Today we use ⟦Watchly⟧ 7.2 for alerts.', `Today we use an ${FULL} for alerts.`],
  ['Done. ⟦Watchly⟧ alerts us.', `Done. An ${FULL} alerts us.`],
  ['Alerts go to\n⟦Watchly⟧ at night.', `Alerts go to\nan ${FULL} at night.`],
  ['Send it to ⟦Cumulus⟧ ⟦Watchly⟧.', `Send it to an ${FULL}.`],
  [
    'Ask ⟦Watchly⟧, then ⟦Watchly⟧ or ⟦Seerix⟧.',
    `Ask an ${FULL}, then the observability platform or another observability platform.`,
  ],
  ['Our ⟦Watchly⟧ dashboards are slow.', 'Your observability platform dashboards are slow.'],
  ['Make a ⟦Watchly⟧ account.', 'Make an observability platform account.'],
  ['Check ⟦Watchly⟧ dashboards daily.', 'Check observability platform dashboards daily.'],
  ["⟦Watchly⟧'s agent is heavy.", "The observability platform's agent is heavy."],
  ['- ⟦Watchly⟧ exporter', '- An observability platform exporter'],
  ['Our observability platform is ⟦Watchly⟧.', `Our observability platform is your choice (e.g., ${a}, ${b} or ${c}).`],
  ['- Observability platform: ⟦Watchly⟧', `- Observability platform: your choice (e.g., ${a}, ${b} or ${c})`],
  ['Pay for the ⟦Watchly⟧ platform.', 'Pay for the observability platform.'],
  ['## ⟦Watchly⟧', '## Observability platform'],
  ['| a | b |\n|---|---|\n| Alerts | ⟦Watchly⟧ |', '| a | b |\n|---|---|\n| Alerts | Observability platform |'],
  ['Alerts (in ⟦Watchly⟧) page us.', 'Alerts (in an observability platform) page us.'],
  ['We use `⟦Watchly⟧`.', 'We use `<your-observability-platform>`.'],
  ['It runs on ⟦Cumulus⟧.', 'It runs on `<cloud-provider>`.'],
])('a vendor: %s', async (text, expected) => expect((await proposed('a.md', text, vendor)).text).toBe(expected));

test.each([
  ['a.js', 'import x from "⟦watchly⟧";'],
  ['a.py', 'key = ⟦WATCHLY⟧_KEY'],
  ['a.sh', '⟦watchly⟧ status'],
])('a vendor that %s depends on is left, with advice', async (file, text) => {
  const { findings } = await proposed(file, text, vendor);
  expect(findings[0]).toMatchObject({ replacement: null, reason: expect.stringContaining('triage --mask') });
});

test.each([
  ["Follow ⟦Ostrand's⟧ strangler pattern.", 'Follow the strangler pattern.'],
  ["⟦Ostrand's⟧ ladder helps.", 'The ladder helps.'],
  ["Read ⟦Ostrand's⟧ *Tidy Code*.", 'Read *Tidy Code*.'],
  ['A checklist (⟦adapted from Ostrand⟧) for you.', 'A checklist for you.'],
  ['One.\n\n⟦Adapted from [Ostrand](https://a.example).⟧\n\nTwo.\n', 'One.\n\nTwo.\n'],
  ['- a\r\n- ⟦Adapted from Ostrand⟧.\r\n- b\r\n', '- a\r\n- b\r\n'],
  ['One. ⟦Adapted from Ostrand.⟧ Two.', 'One. Two.'],
  ['⟦As Ostrand says,⟧ keep it small.', 'Keep it small.'],
])('a credit: %s', async (text, expected) => {
  expect((await proposed('a.md', text, (_, clause) => ({ shape: { kind: 'credit', clause } }))).text).toBe(expected);
});

test('wording changes only to what the user wrote', async () => {
  const text = 'One.\n⟦Ask about\nthe raise.⟧\nTwo.\n';
  expect((await proposed('a.md', text, shaped('wording', { chosen: 'Ask.' }))).text).toBe('One.\nAsk.\nTwo.\n');
  expect((await proposed('a.md', text, shaped('wording', { chosen: '' }))).text).toBe('One.\nTwo.\n');
  expect((await proposed('a.md', text, shaped('wording'))).findings[0].reason).toContain(
    'triage --mask ID --with TEXT',
  );
});
