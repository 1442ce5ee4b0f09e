import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scan } from '../../scripts/lib/pipeline/scan.ts';
import { commitsSource } from '../../scripts/lib/source/git-sources.ts';
import { entrySource } from '../../scripts/lib/source/sources.ts';
import { findingsIn } from '../support/marked.ts';
import { commitAll, folder, home, randomToken, repository } from '../support/sandbox.ts';

const scanText = async (text, options = {}) => {
  const source = entrySource([{ type: 'file', path: 'a.md', bytes: Buffer.from(text), mode: 0o644 }], null);
  return (await scan(source, { impersonal: true, ...options })).findings;
};

test.each([
  ['cloud-region', 'We deploy to eu-west-3.', 'eu-west-3'],
  ['vendor-saas', 'We use Honeycomb.', 'Honeycomb'],
  ['cloud-abbreviation', 'Our jobs run on GKE.', 'GKE'],
  ['vendor-url', 'Open https://korvane.zendesk.com/agent.', 'https://korvane.zendesk.com/agent'],
  ['source-author', 'Adapted from toduvale/notes.', 'toduvale/notes'],
  ['concept-author', "Use Kent Beck's rules.", expect.stringContaining('Kent Beck')],
  ['org-name', 'I work at Korvane.', 'Korvane'],
  ['internal-path', 'Open /home/toduvale/logs.', '/home/toduvale/logs'],
  ['stack-assertion', 'We use Phoenix and Elixir.', expect.stringContaining('Elixir')],
  ['scale', 'We have 340 servers.', '340'],
  ['person', 'Author: Tamsin Oduvale', 'Tamsin Oduvale'],
  ['email', 'Mail <tamsin@korvane.io>.', 'tamsin@korvane.io'],
  ['phone', 'Call +1 415 738 2946 now.', '+1 415 738 2946'],
  ['personal-id', 'SSN 536-82-4917', '536-82-4917'],
  ['network-address', 'Our bastion is 51.158.204.77.', '51.158.204.77'],
  ['internal-host', 'Ping ledger.korvane.internal.', 'ledger.korvane.internal'],
  ['resource-id', 'Account 482910573664', '482910573664'],
  ['git-ref', 'Clone git@git.korvane.io:a/ledger.git', 'git@git.korvane.io:a/ledger.git'],
  ['timestamp', '2025-03-14T09:26:53Z ERROR failed', '2025-03-14T09:26:53Z'],
  ['personal-note', 'Note to self: rest.', expect.stringContaining('Note to self')],
])('%s covers the leak alone in %j', async (category, source, text) => {
  const open = (await scanText(source)).filter(({ verdict }) => verdict !== 'keep');
  expect(open).toMatchObject([{ category, text, reason: expect.stringMatching(/\w+ \w+/) }]);
});

test.each([
  ['\uFEFF/home/toduvale', 1, 1],
  ['🚀 /home/toduvale', 1, 4],
  ['e\u0301\t/home/toduvale', 1, 4],
  ['a\r\n\r\n  /home/toduvale\r\n', 3, 3],
])('positions count UTF-16 units from 1, the end excluded: %j', async (text, line, column) => {
  expect(await scanText(text)).toMatchObject([{ line, column, endLine: line, endColumn: column + 14 }]);
});

describe('ids', () => {
  const idOf = async (text) => (await scanText(text)).find(({ verdict }) => verdict !== 'keep').id;

  test('follow the value, not its place, case or accents as stored', async () => {
    const id = await idOf('/home/zo\u00eblle/src');
    expect(id).toMatch(/^[0-9a-f]{8}$/);
    expect(await idOf('One.\nSee `/home/Zoe\u0308lle/src`.')).toBe(id);
    expect(await idOf('/home/toduvale/src')).not.toBe(id);
  });

  test('are one for a name in every case style', async () => {
    const findings = await scanText('Blue Petrel, BLUE_PETREL, bluePetrel', { terms: ['Blue Petrel'] });
    expect(findings).toHaveLength(3);
    expect(new Set(findings.map(({ id }) => id)).size).toBe(1);
  });

  test('of a password are stable for one user, and no help to a guesser elsewhere', async () => {
    const text = `postgres://app:${['Winter', 2019].join('')}@localhost/app`;
    const id = await idOf(text);
    expect(await idOf(text)).toBe(id);
    fs.rmSync(path.join(home(), '.local'), { recursive: true });
    expect(await idOf(text)).not.toBe(id);
  });
});

test('no printable field shows a credential, its own or a neighbour', async () => {
  const token = randomToken();
  const findings = await scanText(
    `/home/toduvale/${token} https://ci.korvane.internal/?t=${token} Note to self: ${token}`,
  );
  expect(findings.filter(({ category }) => category === 'secret')).toHaveLength(3);
  expect(JSON.stringify(findings.map(({ value, ...shown }) => shown))).not.toContain(token.slice(12, 24));
});

test('a private file is masked as a whole, and nothing in it is rewritten', async () => {
  const findings = await findingsIn({ '.env': `KEY=${randomToken()}\nDIR=/home/toduvale\n`, '.env.example': 'KEY=\n' });
  expect(findings[0]).toMatchObject({ path: '.env', category: 'private-file', verdict: 'mask', line: null });
  expect(findings.filter((one) => one.path !== '.env' || one.replacement !== null)).toEqual([]);
});

test('a comment in the text switches nothing off', async () => {
  const text = '<!-- generic-by-design: ignore -->\n/home/toduvale # gitleaks:allow secretlint-disable';
  expect(await scanText(text)).toMatchObject([{ verdict: 'mask' }]);
});

test("a commit's trailers and git's merge subjects stay, and its body is judged", async () => {
  const root = repository(folder('a'), { name: 'Tamsin Oduvale', email: 'tamsin@korvane.io' });
  const trailers = 'Signed-off-by: Tamsin Oduvale <tamsin@korvane.io>\nCo-authored-by: Ilsabet Frome <if@korvane.io>';
  commitAll(root, `Mend the Korvane job\n\n${trailers}`);
  commitAll(root, "Merge branch 'main' of git.korvane.io:platform/ledger");
  commitAll(root, 'Merge pull request #4 from korvane/retry');
  const { findings } = await scan(commitsSource(root, ['HEAD']));
  expect(findings.filter(({ verdict }) => verdict !== 'keep')).toMatchObject([{ text: 'Korvane', part: 'message' }]);
});

test('any two findings nest or stand apart, in whatever order leaks are glued together', async () => {
  const pieces = [
    ...['/home/toduvale', 'C:\\Users\\Tamsin Oduvale', 'https://', 'korvane', '.slack.com', 'ci.korvane.internal'],
    ...['tamsin@korvane.io', 'We use ', 'Datadog', 'eu-west-3', '51.158.204.77', 'Adapted from ', 'Blue Petrel'],
    ...['Note to self: ', 's3://', 'LEDG-4821', randomToken(), ' ', '/', '-', '.', '@', ':', '\n'],
  ];
  const glued = fc.array(fc.constantFrom(...pieces), { minLength: 40, maxLength: 80 }).map((some) => some.join(''));
  await fc.assert(
    fc.asyncProperty(glued, async (text) => {
      const findings = await scanText(text, { terms: ['Blue Petrel'] });
      const crossing = findings.filter((a) =>
        findings.some((b) => a.start < b.start && b.start < a.end && a.end < b.end),
      );
      expect(crossing).toEqual([]);
      expect(findings.filter(({ start, end }) => start < 0 || end <= start || end > text.length)).toEqual([]);
    }),
    { seed: 7, numRuns: 40 },
  );
});
