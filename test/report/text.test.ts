import { expect, test } from 'vitest';
import { randomToken } from '../support/sandbox.ts';
import { finding, keep, render, result, review, secret, skipped } from './fixtures.ts';

const text = (findings, fields, options) => render('text', result(findings, fields), options);

test('one value is one decision, however often it occurs', async () => {
  const output = await text(Array.from({ length: 500 }, (_, index) => finding({ line: index + 1 })));
  expect(output.split('\n').slice(1, 4)).toEqual([
    `${finding().id} internal-path ×500  /home/tarnwick/logs → ~/logs  (names a user's home folder)`,
    '  notes.md:1  Logs are in /home/tarnwick/logs today.  [also notes.md:2, notes.md:3 and 497 more]',
    '',
  ]);
  expect(output).toContain('1 value to mask (500 places).');
});

test('a review shows different contexts, from different files first', async () => {
  const output = await text([
    review({ line: 1 }),
    review({ line: 2 }),
    review({ line: 3, before: 'Test ' }),
    review({ line: 4, before: 'Build ' }),
    review({ path: 'z.md', before: 'An ', after: ' is a bird.' }),
  ]);
  expect(output.split('\n').slice(2, 5)).toEqual([
    '  notes.md:1  Ship Osprey first.',
    '  z.md:3  An Osprey is a bird.',
    '  notes.md:3  Test Osprey first.  [also notes.md:2, notes.md:4]',
  ]);
});

test('a place that cannot be rewritten is shown with its reason', async () => {
  const stuck = finding({ path: 'a.zip!/b.md', replacement: null, reason: 'inside an archive' });
  expect(await text([finding(), stuck])).toMatch(/a\.zip!\/b\.md:3 .*\(by hand: inside an archive\)/);
});

test('keeps are counted, and shown with their reasons on request', async () => {
  const findings = [keep(), keep({ line: 8, reason: 'a public demo', decided: true })];
  expect(await text(findings)).toContain('kept 1 value (--all shows why)');
  expect(await text(findings)).not.toContain('PayLink');
  expect(await text(findings, {}, { all: true })).toMatch(/one of several options.*a public demo/s);
});

test('a long list is cut, but never at the cost of a credential', async () => {
  const findings = [...Array.from({ length: 300 }, (_, n) => finding({ text: `/home/u${n}` })), secret(randomToken())];
  const output = await text(findings);
  expect(output.split('\n')[1]).toContain('secret');
  const listed = output.match(/^[0-9a-f]{8} /gm).length;
  expect(output).toContain(`… and ${301 - listed} more values`);
  expect(output.length).toBeLessThan(9000);
  expect(output).toContain('rotate');
  expect(await text(findings, {}, { all: true })).toContain('/home/u299');
});

test('a private file is one decision, but its credentials are still listed', async () => {
  const file = finding({ category: 'private-file', path: '.env', text: '.env', line: null, part: 'name' });
  const findings = [file, finding({ path: '.env' }), secret(randomToken(), { path: '.env' })];
  expect(await text(findings)).toMatch(/secret.*private-file.*1 more value \(1 only in private files\)/s);
  expect(await text(findings, {}, { all: true })).toContain('internal-path');
});

test('what was not read is summarised, with failures first and images listed', async () => {
  const ignored = Array.from({ length: 50 }, (_, n) => skipped(`out/${n}`, 'ignored by git'));
  const images = Array.from({ length: 6 }, (_, n) => skipped(`${n}.png`));
  const output = await text([], { skipped: [...ignored, ...images, skipped('cut.zip', 'cut short', true)] });
  expect(output.split('\n').slice(0, 4)).toEqual([
    'NOT READ 57 paths',
    '  FAILED cut.zip  (cut short)',
    '  out/0, out/1, out/2 and 47 more  (ignored by git)',
    '  0.png, 1.png, 2.png, 3.png, 4.png, 5.png  (pixels are not read: look at this image)',
  ]);
  expect(output).toContain('Incomplete: 1 path could not be read.');
});

test('a scan that read no file says only that', async () => {
  expect(await text([], { files: [] })).toBe('No file was read, so nothing was checked.\n');
  expect(await text([], { files: [] }, { scope: 'staged' })).toBe('No staged file was read, so nothing was checked.\n');
});

test.each([
  ['masks', [finding()], {}, { target: 'my skill', terms: ['Big Co'] }, /replace 'my skill' --term 'Big Co'$/],
  ['reviews', [review()], {}, {}, /triage my-skill --keep ID --reason WHY$/],
  ['nothing', [], {}, {}, /read my-skill$/],
  ['nothing in a large artifact', [], { characters: 900_000 }, {}, /scan my-skill --names$/],
  [
    'history',
    [finding({ commit: 'ab'.repeat(20) })],
    {},
    { scope: 'history' },
    /replace my-skill --out my-skill-public && git init my-skill-public$/,
  ],
])('the last line is the next command after %s', async (_, findings, fields, options, command) => {
  expect((await text(findings, fields, options)).trimEnd().split('\n').at(-1)).toMatch(command);
});

test('history findings name their commit and say that edits do not help', async () => {
  const output = await text([finding({ commit: 'ab'.repeat(20) })], {}, { scope: 'history' });
  expect(output).toContain('notes.md:3 @abababab');
  expect(output).toContain('Publish a fresh copy');
});

test('colour is used only on request', async () => {
  expect(await text([finding()], {}, { colour: true })).toContain('\x1b[31m/home/tarnwick/logs');
  expect(await text([finding()])).not.toContain('\x1b');
});

test('the places of a value add up to its count, also where a line has several', async () => {
  const output = await text([1, 1, 2, 3, 3, 3, 4, 4].map((line) => finding({ line })));
  expect(output).toMatch(/×8 .*\n {2}notes\.md:1 ×2 .*\[also notes\.md:2, notes\.md:3 ×3 and 2 more\]/);
});

test('open reviews are not called clean, and reading comes before deciding', async () => {
  expect(await text([review()])).toMatch(/Not clean until each review is decided.*Next: read .*Then: decide/s);
  expect(await text([finding()])).toMatch(/Next: read .*Then: see the edits/s);
  for (const options of [{ scope: 'staged' }, { target: '-' }, { isCleanCopy: true }])
    expect(await text([finding()], {}, options)).toContain('Next: see the edits');
});

test('a starred credential is said to be random only if it is too long to guess', async () => {
  expect(await text([secret(randomToken())])).toContain('is long and random');
  for (const value of [randomToken().slice(4, 16), 'correct-horse-battery-staple'])
    expect(await text([secret(value)])).not.toContain('random');
});
