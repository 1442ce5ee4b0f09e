import { describe, expect, test } from 'vitest';
import { FORMATS, isOwnReport } from '../../scripts/lib/report/format.ts';
import { describeProblems } from '../../scripts/lib/report/problems.ts';
import { randomToken } from '../support/sandbox.ts';
import { finding, keep, render, result, review, secret, skipped } from './fixtures.ts';

describe.each(FORMATS)('%s', (format) => {
  test('shows no credential, wherever it turns up', async () => {
    const token = randomToken();
    const findings = [
      secret(token, { path: `${token}.md` }),
      finding({ reason: `near ${token}`, replacement: `~/${token}`, part: 'metadata', line: null, field: token }),
      keep({ reason: `same as ${token}` }),
    ];
    const scanned = result(findings, { skipped: [skipped(`${token}.zip`, `cannot open ${token}`, true)] });
    const output = await render(format, scanned, { all: true, target: `dir-${token}`, terms: [token] });
    expect(output).toContain('home/tarnwick');
    expect(output).not.toContain(token.slice(8, 20));
  });

  test('lets no control or bidi character through', async () => {
    const bad = '\x1b[2J\x9b\u202e\r';
    const findings = [review({ path: bad, text: bad, before: bad, after: bad, reason: bad, replacement: bad })];
    const output = await render(format, result(findings, { skipped: [skipped(bad, bad)] }), { target: bad });
    for (const character of '\x1b\x9b\u202e\r') expect(output).not.toContain(character);
  });

  test('is known again as a report of ours', async () => {
    const results = [
      result(),
      result([finding()]),
      result([], { files: [] }),
      result([], { files: [], skipped: [skipped('a.zip', 'broken', true)] }),
    ];
    for (const scanned of results) expect(isOwnReport(await render(format, scanned))).toBe(true);
  });

  test('copes with 100,000 findings, of one value or of many', async () => {
    const one = finding();
    const findings = Array.from({ length: 100_000 }, (_, index) => ({
      ...one,
      line: index + 1,
      id: index % 2 ? one.id : `${index % 5000}`,
      before: `${index.toString(36)} `,
    }));
    expect(await render(format, result(findings))).toContain(one.id);
  });
});

test.each(['# Scan of my notes\n', '<!doctype html>\n<p>Hello', '{\n  "version": 1\n}', 'KEEP 3 copies'])(
  "a user's own file is not taken for a report: %j",
  (text) => expect(isOwnReport(text)).toBe(false),
);

test('JSON has the documented fields and nothing raw', async () => {
  const scanned = result([finding(), keep()], { skipped: [skipped('shot.png')] });
  const report = JSON.parse(await render('json', scanned));
  expect(report.findings[0]).toEqual({
    id: finding().id,
    path: 'notes.md',
    line: 3,
    column: 13,
    endLine: 3,
    endColumn: 32,
    category: 'internal-path',
    rule: 'home-path',
    verdict: 'mask',
    reason: "names a user's home folder",
    text: '/home/tarnwick/logs',
    replacement: '~/logs',
    before: 'Logs are in ',
    after: ' today.',
    part: 'content',
  });
  expect(report).toMatchObject({ version: 1, summary: { files: 1, mask: 1, review: 0, keep: 1 } });
  expect(report.findings[1].verdict).toBe('keep');
  expect(report.skipped).toEqual([
    { path: 'shot.png', reason: 'pixels are not read: look at this image', failed: false },
  ]);
});

describe('describeProblems', () => {
  test('gives the issue, file and fix of each open value, credentials first', () => {
    const token = randomToken();
    const findings = [finding(), finding({ line: 9 }), keep(), review(), secret(token, { path: `${token}.txt` })];
    const blocks = describeProblems(findings, { target: 'my skill' }).split('\n\n');
    expect(blocks[0]).toMatch(/^Issue: secret \*{8}: .*\nFile: {2}\*+\.txt:3\nFix: {3}Remove it, and rotate it\.$/);
    expect(blocks[1].split('\n')).toEqual([
      `Issue: internal-path /home/tarnwick/logs: names a user's home folder (id ${finding().id})`,
      'File:  notes.md:3, notes.md:9',
      'Fix:   Replace it with ~/logs',
    ]);
    expect(blocks[2]).toContain('Decide whether it can stay');
    expect(blocks[3]).toMatch(/replace 'my skill'$/);
  });

  test('counts what is over the limit, and is empty when nothing is open', () => {
    expect(describeProblems([finding(), review()], { target: '.', limit: 1 })).toContain('… and 1 more value.');
    expect(describeProblems([keep()], { target: '.' })).toBe('');
  });
});
