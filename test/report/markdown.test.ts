import { GFM, parser } from '@lezer/markdown';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomToken } from '../support/sandbox.ts';
import { finding, keep, render, result, review, secret, skipped } from './fixtures.ts';

test('records what is masked, kept, to rotate and unread', async () => {
  const findings = [
    finding(),
    review(),
    keep(),
    keep({ line: 7, reason: 'our public demo', decided: true }),
    secret(randomToken(), { path: 'run.sh' }),
  ];
  const output = await render('markdown', result(findings, { skipped: [skipped('shot.png')] }));
  for (const part of [
    '2 values to mask and 1 value to review.',
    '| Home or machine path (`internal-path`) | 1 | 0 | 0 |',
    '- [ ] `run.sh:3`: an access token',
    "| `/home/tarnwick/logs` | `~/logs` | `notes.md:3` | names a user's home folder |",
    '| `Osprey` | `Acme` |',
    'Placeholders that a new owner fills in: `<your-token>`.',
    '| `PayLink` | vendor-saas | `notes.md:3` | one of several options | rule |',
    '| `PayLink` | vendor-saas | `notes.md:7` | our public demo | decision |',
    'The rules read 1 file (1,234 characters).',
    'look at this image (1 path): `shot.png`',
  ]) {
    expect(output).toContain(part);
  }
});

test('scanned text never becomes markup or another cell', async () => {
  const pieces = ['`', '``', '|', '\\', '<b>', '<img src=x>', '![a](b)', '[a](b)', '\n# ', '*', ' ', 'a'];
  const nasty = fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((parts) => `x${parts.join('')}`);
  const structureOf = async (text) => {
    const findings = [review({ text, path: text, reason: text, replacement: text })];
    const output = await render('markdown', result(findings, { skipped: [skipped(text, text)] }));
    const names = [];
    parser
      .configure(GFM)
      .parse(output)
      .iterate({ enter: ({ name }) => void names.push(name) });
    return names.filter((name) => !['InlineCode', 'CodeMark', 'Escape', 'Entity'].includes(name));
  };
  const plain = await structureOf('x');
  await fc.assert(
    fc.asyncProperty(nasty, async (text) => {
      expect(await structureOf(text)).toEqual(plain);
    }),
    { seed: 1, numRuns: 200 },
  );
});
