import { expect, test } from 'vitest';
import { cases, findingsIn } from '../../support/marked.ts';

const REAL = 'See /home/toduvale/a.\n\n';
const categoriesOf = async (source: string, text: string) =>
  (await findingsIn(source)).filter((one) => one.text === text).map(({ category }) => category);

test.each([
  ['**Ads Account:**', 'resource-id'],
  ['Order number:', 'resource-id'],
  ['customer_id =', 'resource-id'],
  ['Policy no.', 'resource-id'],
  ['WhatsApp account:', 'phone'],
  ['Caller ID:', 'phone'],
  ['Account manager:', 'phone'],
  ['Paid:', 'phone'],
])('after "%s", digits in the layout of a phone number are a %s', async (label, category) => {
  expect(await categoriesOf(`${label} 738-264-9057\n`, '738-264-9057')).toEqual([category]);
});

test('a town that a label gives is a place all through its file', async () => {
  const page = `${REAL}**Location:** Quorby, West Varnshire (10 miles)\n\nBid on searches in Quorby first.\n`;
  expect(await categoriesOf(page, 'Quorby, West Varnshire')).toEqual(['personal-id']);
  expect(await categoriesOf(page, 'Quorby')).toEqual(['personal-id']);
});

cases('a location that is no town', [`${REAL}Location: ⟦keep:Upper West⟧`, `${REAL}Location: ⟦keep:New Folder⟧`]);

test.each([
  ['TKD Smith Roofing & Plastering', 'TKD Smith Roofing & Plastering'],
  ['Smith Plumbing and Heating', 'Smith Plumbing and Heating'],
  ['Smith Joinery & Sons', 'Smith Joinery & Sons'],
  ['Quorvin & Smith Roofing', 'Quorvin & Smith Roofing'],
  ['Smith Roofing & Marketing Plans', 'Smith Roofing'],
  ['Ads & Smith Roofing', 'Smith Roofing'],
])('in the title "%s", the business is %s', async (title, name) => {
  expect((await findingsIn(`# ${title}\n`)).map(({ text }) => text)).toEqual([name]);
});

cases('a sum that gives another back', [
  `${REAL}Spend £⟦flag:280⟧/month (~£⟦flag:9.20⟧/day).`,
  `${REAL}Spend $⟦flag:8400⟧ a month, or about $⟦flag:1,940⟧ a week.`,
  `${REAL}Spend £⟦flag:280⟧/month (£⟦keep:6.50⟧ cap).`,
]);

test("a project's key is one decision, even where it spells a word", async () => {
  const findings = await findingsIn(`${REAL}Use project = DOC here.\n\nList DOC tickets. Save a DOC file.\n`);
  const keys = findings.filter(({ text }) => text === 'DOC');
  expect(keys.map(({ line }) => line)).toEqual([3, 5]);
  expect(new Set(keys.map(({ id }) => id)).size).toBe(1);
});

test("a project's key is of one category, with or without its label", async () => {
  const page = `${REAL}Use project = QRV here, as in ticket QRV-2481.\n\nAsk in QRV first.\n`;
  expect(await categoriesOf(page, 'QRV')).toEqual(['resource-id', 'resource-id']);
});

cases('a registrar', [
  'The domain is registered with ⟦review:Porkbun⟧.',
  'I bought the domain from ⟦flag:Namecheap⟧.',
  'Both domains were purchased through ⟦review:GoDaddy⟧.',
  'If the domain is registered with Porkbun, unlock it.',
  'The handler is registered with Sentry.',
]);

test.each([
  ['```\nhalls\npickles\nregal roofing\nrds\noutlaw\n```\n', 'a value in code, which may depend on it'],
  ['```sh\nhalls\npickles\nregal roofing\nrds\noutlaw\n```\n', 'the code calls it'],
  ['```\nrds\n```\n', 'the code calls it'],
])('a line of %j is kept as: %s', async (page, reason) => {
  expect(await findingsIn(page)).toMatchObject([{ text: 'rds', reason }]);
});
