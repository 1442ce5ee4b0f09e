import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clean } from '../../scripts/lib/pipeline/clean.ts';
import { scan } from '../../scripts/lib/pipeline/scan.ts';
import { editsOf } from '../../scripts/lib/rewrite/edit.ts';
import { documentsOf } from '../../scripts/lib/source/contents.ts';
import { rewrittenText } from '../rewrite/support.ts';
import { folder, gbd, read } from '../support/sandbox.ts';

/** Each name, and what a rule could make of it. */
const NAMES: [string, ...string[]][] = [
  ['DataZorv', 'Zorv', 'zorv', 'data-zorv'],
  ['datazorv', 'Data Zorv', 'Zorv'],
  ['Vexmoor Labs', 'Vexmoor', 'vexmoor', 'VexmoorLabs'],
  ['VexmoorHQ', 'Vexmoor', 'vexmoorapp'],
  ['Zorvo', 'zorvoapp', 'askzorvo'],
  ['Priya Vorlath', 'Priya', 'Vorlath', 'pvorlath'],
  ['tbrandvold', 'Brandvold', 'brandvold'],
  ['Blue Heron Trading', 'BHT', 'Heron', 'blueherontrading'],
];
const LINES = [
  'Then § does it.',
  'Ask § about `§-relay`.',
  'Open https://app.§.io/login first.',
  'Copy it to s3://§-backups/daily.',
  'This page is adapted from §.',
  '## Team\n\n- § (backend lead)',
  'Set `§_ENV` first.',
  'Here at § we ship daily.',
  'Logs are in /home/tovrek/src/§/logs.',
];

const artifacts = fc.constantFrom(...NAMES).chain((spellings) => {
  const line = fc
    .tuple(fc.constantFrom(...LINES), fc.constantFrom(...spellings))
    .map(([form, name]) => form.replaceAll('§', /[/_]/.test(form) ? name.replace(/ /g, '').toLowerCase() : name));
  return fc.record({
    terms: fc.constantFrom([spellings[0]], [spellings[0]], []),
    texts: fc.array(
      fc
        .array(line, { minLength: 1, maxLength: 4 })
        .map((lines) => `${spellings[0]} ships.\n\n${lines.join('\n\n')}\n`),
      { minLength: 1, maxLength: 2 },
    ),
  });
});

/** In each, a name that was remembered for the second scan once masked more than the first had listed. */
const KNOWN = [
  {
    terms: ['Vexmoor Labs'],
    texts: [
      'Vexmoor Labs ships.\n\nCopy it to s3://vexmoor-backups/daily.\n\nThen vexmoor does it.\n',
      'Here at Vexmoor we ship daily.\n',
    ],
  },
  { terms: ['Zorvo'], texts: ['Zorvo ships.\n\nThen zorvoapp does it.\n\nCopy it to s3://askzorvo-backups/daily.\n'] },
  {
    terms: [],
    texts: [
      'Priya Vorlath ships.\n\nLogs are in /home/tovrek/src/priyavorlath/logs.\n\n## Team\n\n- Priya Vorlath (backend lead)\n',
    ],
  },
];

test('replace edits what a scan with the same flags lists as mask, and nothing else', async () => {
  const property = fc.asyncProperty(artifacts, async ({ terms, texts }) => {
    const items = texts.map((text, at) => ({ type: 'file', path: `${at}.md`, bytes: Buffer.from(text), mode: 0o644 }));
    const { findings } = await scan({ root: null, items: documentsOf(items) }, { terms });
    const { passes } = await clean(items, null, { terms });
    const placeOf = ({ path, line, text }) => `${path}:${line} ${text}`;
    const edited = passes.flatMap(({ result }) => result.findings.filter((one) => editsOf(one).length > 0));
    const masks = findings.filter(({ verdict }) => verdict === 'mask');
    expect(masks.map(placeOf)).toEqual(expect.arrayContaining(edited.map(placeOf)));
    expect(edited.length > 0).toBe(masks.length > 0);
  });
  await fc.assert(property, { seed: 1, numRuns: 40, examples: KNOWN.map((known) => [known]) });
});

test('a part of a named term stays', async () => {
  const text = await rewrittenText('a.md', 'DataZorv runs it. Then Zorv does it.\n', { terms: ['DataZorv'] });
  expect(text).toBe('`<your-org>` runs it. Then Zorv does it.\n');
});

test('a later run knows the named term again, and still not its part', async () => {
  const root = folder('notes', { 'a.md': 'DataZorv runs it.\n' });
  await gbd(['replace', root, '--term', 'DataZorv', '--apply']);
  folder('notes', { 'b.md': 'Set `DATA_ZORV_ENV`. Then Zorv does it.\n' });
  await gbd(['replace', root, '--apply']);
  expect(read(root, 'b.md')).toBe('Set `ACME_ENV`. Then Zorv does it.\n');
});
