import { expect, test } from 'vitest';
import { decide } from '../../scripts/lib/pipeline/decide.ts';
import { copyClean } from '../../scripts/lib/pipeline/replace.ts';
import { pathSource } from '../../scripts/lib/source/sources.ts';
import { findingsAt, openAt } from '../support/marked.ts';
import { folder, read, scratch } from '../support/sandbox.ts';

const MAIL = 'Write to mira@velmora.io.\n\n';

/** `requestsFor` is given a function from a finding's text to its id. */
async function cleaned(text, requestsFor) {
  const root = folder('a', { 'a.md': text });
  const findings = await findingsAt(root);
  const idOf = (wanted) => findings.find((one) => one.text.includes(wanted)).id;
  await decide(() => pathSource([root]), requestsFor(idOf), {});
  await copyClean(root, scratch('copy'), {});
  return read(scratch('copy'), 'a.md');
}

test.each([
  [`${MAIL}A solo practice (Mira A. Parapet).\n`, 'Mira A. Parapet'],
  ['Write to jake@velmora.io.\n\nA solo practice (Jake Parapet).\n', 'Jake Parapet'],
  ['Name each party: "client, Mrs. Sandbrook".\n', 'Sandbrook'],
])('the surname in %j is open', async (text, name) => {
  expect((await openAt(folder('a', { 'a.md': text }))).map((finding) => finding.text)).toContain(name);
});

test("a person's request is no credit", async () => {
  const findings = await findingsAt(folder('a', { 'a.md': `${MAIL}Choose a mode based on Mira's request.\n` }));
  expect(findings.filter(({ category }) => category === 'source-author')).toEqual([]);
});

test("keeping a credit does not keep the author's own name in it", async () => {
  const text = `${MAIL}Set rates based on Mira's table.\n`;
  const copy = await cleaned(text, (idOf) => [{ keep: idOf("Mira's"), reason: 'no credit' }]);
  expect(copy).toContain("based on Alice's table");
});

test("a login made of a colleague's given name and initial is open, and follows their stand-in", async () => {
  const far = '\n\nThen wait.'.repeat(20);
  const root = folder('b', { 'a.md': `Author: Tovrek Quillon${far}\n`, 'b.md': 'Assign it to tovrekq.\n' });
  expect(await openAt(root)).toContainEqual(
    expect.objectContaining({ text: 'tovrekq', category: 'person', replacement: 'adoe' }),
  );
});

test('an id takes the kind that it is given', async () => {
  const text = 'Logs are in /home/tovrek/logs.\n\nRun the audit on Krevmak first.\n';
  const copy = await cleaned(text, (idOf) => [{ mask: idOf('Krevmak'), as: 'person' }]);
  expect(copy).toContain('the audit on Alice first');
});

test('wording for a whole path is refused for the id of its home folder', async () => {
  const requests = (idOf) => [{ mask: idOf('/home/tovrek'), with: 'tools/check.py' }];
  await expect(cleaned('Run /home/tovrek/bin/check.py now.\n', requests)).rejects.toThrow(
    /stands for \/home\/tovrek alone/,
  );
});

test.each([
  ['Ask Mrs. Krevmak first.', { mask: 'Krevmak', as: 'person' }, 'Ask Mrs. Alice Doe first.'],
  [
    'Stop. Krevmak signs, so ask Krevmak.',
    { mask: 'Krevmak', with: 'the user' },
    'Stop. The user signs, so ask the user.',
  ],
  ['Open an Orvex page.', { mask: 'Orvex', with: 'CRM' }, 'Open a CRM page.'],
  ['Open a Krevmak page.', { mask: 'Krevmak', with: 'user' }, 'Open a user page.'],
  ['Title: "[Krevmak only] Use it."', { mask: '[Krevmak only]', with: '' }, 'Title: "Use it."'],
])('%s', async (text, request, expected) => {
  expect(await cleaned(`${text}\n`, () => [request])).toBe(`${expected}\n`);
});
