import { expect, test } from 'vitest';
import { seededText } from '../detect/rules/matching.ts';
import { cases, findingsIn } from '../support/marked.ts';

const RECORD = '{"contact":"⟦mask:priya@quorvane.com⟧"}\n';

cases('an address in collected data', [
  { 'data/shops.json': RECORD, 'notes.md': 'Compare with ⟦review:Quorvane⟧ at https://⟦spare:quorvane.com⟧.' },
  { 'pages.jsonl': RECORD, 'notes.md': 'Compare with ⟦review:Quorvane⟧.' },
  { 'config.json': RECORD, 'notes.md': 'Compare with ⟦mask:Quorvane⟧.' },
  { 'data/shops.json': RECORD, 'notes.md': 'Write to priya@quorvane.com at ⟦mask:Quorvane⟧.' },
]);

cases('a public address in a test', [
  { 'tests/fixtures/hosts.txt': 'curl http://⟦review:83.47.219.164⟧:8080/\n' },
  { 'tests/hosts.txt': 'curl http://⟦mask:83.47.219.164⟧/\n', 'notes.md': 'Run ssh root@⟦mask:83.47.219.164⟧ now.' },
]);

test.each([
  [5, 5],
  [60, 1],
])('a journal of %i commits opens %i decisions', async (count, decisions) => {
  const random = seededText(7);
  const lines = Array.from({ length: count }, () => `- Fixed in commit e7${random(8, '02468ace')}b9.\n`);
  const findings = await findingsIn(lines.join(''));
  expect(findings.length).toBeGreaterThan(count * 0.9);
  expect(new Set(findings.map(({ id }) => id)).size).toBe(decisions);
  expect(new Set(findings.map(({ replacement }) => replacement)).size).toBe(findings.length);
});
