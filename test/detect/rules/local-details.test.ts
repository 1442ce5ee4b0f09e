import { expect, test } from 'vitest';
import { cases, findingsIn } from '../../support/marked.ts';

const OWNED = 'See /home/toduvale/a.\n\n';
const skill = (name: string, body: string) => `---\nname: ${name}\ndescription: Plans adverts.\n---\n${body}\n`;

cases('businesses', [
  { 'SKILL.md': skill('⟦review:varnock⟧-dental-ads', '# ⟦review:Varnock⟧ Dental Care') },
  { 'SKILL.md': skill('⟦review:qvx-roofing⟧-ads', 'You work for ⟦review:QVX Roofing⟧.') },
  { 'SKILL.md': skill('⟦review:denver-plumbing⟧', '# ⟦review:Denver Plumbing⟧') },
  { 'SKILL.md': skill('⟦review:qvx-roofing⟧-ads', '# ⟦review:QVX Baker Roofing⟧') },
  'A rival is ⟦review:Zorvia Bakery⟧.',
  '# Pediatric Dental Care\n\nEmergency Plumbing, Acme Roofing, HVAC Heating and Denver Plumbing are pages.',
]);

cases('national phone numbers', [
  '- Number: ⟦flag:01937 482615⟧',
  '| Office | ⟦flag:089 48261573⟧ |',
  'Try ⟦flag:0113 482 6157⟧ first.',
  'Order number: 0482 615739\n\nNumber: 482615739\n\nNumber: 01632 960482',
]);

cases('postcodes', [
  'Within three miles of the shop (⟦review:LS23 7QD⟧).',
  'It ships from Guelph, ON ⟦review:N1H 4T7⟧.',
  'It ships from Dayton, ⟦review:OH 45417⟧.',
  'An M2 8GB, or S3 5TB. Type SW1A 1AA or K1A 0B1. Process ID 48261. 123 Main St, Dayton, OH 45417',
]);

cases('a town in settings', [
  { 'config.yaml': 'locale: en\nlocation: ⟦review:Santa Rosa, CA⟧\n' },
  { 'settings.json': '{\n  "city": "⟦review:Tromsø⟧",\n  "units": "metric"\n}\n' },
  { 'config.yaml': 'location: Header\n', 'config.example.yaml': 'location: Santa Rosa, CA\n' },
]);

cases('custom fields', [
  'The start date is `customfield_⟦review:14873⟧`, or cf[⟦review:14873⟧] in a query.',
  'Use customfield_10020, customfield_10000 or customfield_12345.',
]);

cases('services that act by themselves', [
  'Push it. ⟦review:Netlify⟧ redeploys automatically.',
  '⟦review:Netlify⟧ builds the site on every push.',
  'If you use it, ⟦keep:Netlify⟧ redeploys automatically.',
  `${OWNED}Send it through the **"Add Item"** ⟦keep:Shortcut⟧, or a ⟦keep:Shortcut⟧ named so.`,
  'We use ⟦flag:Shortcut⟧ for tickets.',
]);

test('the times of a long table of events are one decision', async () => {
  const rows = Array.from({ length: 25 }, (_, at) => `- 2024-03-${String(at + 2).padStart(2, '0')}T08:17:43\n`);
  const times = (await findingsIn(OWNED + rows.join(''))).filter(({ category }) => category === 'timestamp');
  expect(new Set(times.map(({ id }) => id)).size).toBe(1);
});

const USES = 'Run the QLR report, as QLR is kept in out/qlr-data.';

cases('initials', [
  { 'a.md': `${OWNED}Run the ⟦review:QLR⟧ report, as QLR is kept in out/qlr-data.` },
  {
    'README.md': 'It works out the Queue-to-Load Ratio (QLR).',
    'a.md': `${OWNED}${USES} Then ⟦keep:QLR⟧ goes to \`⟦keep:qlr-run-dashboard⟧\`.`,
    'qlr-run-dashboard/SKILL.md': skill('qlr-run-dashboard', 'Run it.'),
  },
  { 'a.md': `${OWNED}${USES} So ⟦keep:QLR⟧ is done.`, 'b.md': '# Quarterly Load Review\n' },
  { 'a.md': `${OWNED}${USES} So ⟦review:QLR⟧ is done.`, 'b.md': 'It is for Quillon Land Rail (QLR).' },
  `${OWNED}The ⟦keep:PPC⟧ plan is in ads/ppc-plan, and PPC rules. Put ⟦keep:JQL⟧ in q/jql-all, as JQL does.`,
]);
