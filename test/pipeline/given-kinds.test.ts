import { describe, expect, test } from 'vitest';
import { loadRoles } from '../../scripts/lib/detect/wordlists.ts';
import { rewrittenText } from '../rewrite/support.ts';
import { copyAfter, idAt, textAfter, triage } from '../support/deciding.ts';
import { folder } from '../support/sandbox.ts';

const [first, second] = loadRoles().get('observability').options;
const program = (name: string): string =>
  [name, name.toLowerCase(), name.toUpperCase(), name, name.toLowerCase(), name.toUpperCase()]
    .map((spelling) => `check(slug("${spelling}"), "${name.toLowerCase()}")\n`)
    .join('');

describe('a vendor that code repeats', () => {
  test.each(['id', 'text'])('is a name in every place, when masked by %s as an organisation', async (by) => {
    const root = folder('a', { 'tests/a.py': program(first) });
    const mask = by === 'id' ? await idAt(root, first) : first;
    const { status, stdout } = await triage(root, [{ mask, as: 'organisation' }]);
    expect([status, stdout]).toEqual([0, expect.stringContaining('Masking 1 value in 12 places.')]);
    expect(stdout).not.toContain('staying');
    expect(await copyAfter(root, [], 'tests/a.py')).toBe(program('Acme'));
  });

  test('goes from every place at once', async () => {
    const root = folder('a', { 'tests/a.py': program(first) });
    expect(await copyAfter(root, [{ mask: await idAt(root, first) }], 'tests/a.py')).not.toMatch(RegExp(first, 'i'));
  });

  test('can be masked at a place that the scan does not list', async () => {
    const root = folder('a', { 'tests/a.py': program(first) });
    const decision = { mask: await idAt(root, first), at: 'tests/a.py:5', with: 'shop' };
    const lines = program(first).split('\n').with(4, 'check(slug("shop"), "shop")');
    expect(await copyAfter(root, [decision], 'tests/a.py')).toBe(lines.join('\n'));
  });
});

test('"as" stands over the kind of a name that is also a word', async () => {
  const root = folder('a', { 'a.md': 'Then ask Mark for it — Mark asked for this.\n' });
  expect(await copyAfter(root, [{ mask: await idAt(root, 'Mark'), as: 'project' }])).toBe(
    'Then ask Acme for it — Acme asked for this.\n',
  );
});

describe("another vendor's options leave out", () => {
  const ours = `We use ${second} for alerts.`;
  const plain = 'Use an observability platform for alerts.';

  test('a vendor that was masked as text', async () => {
    expect(await textAfter(`${ours}\n\n# ${first}`, [{ mask: first, as: 'organisation' }])).toBe(`${plain}\n\n# Acme`);
  });

  test('a vendor that was masked by id', async () => {
    const root = folder('a', { 'a.md': ours, 'b.md': `Tools such as ${first} help.\n` });
    expect(await copyAfter(root, [{ mask: await idAt(root, first) }])).toBe(plain);
  });

  test('a vendor that was given as a term', async () => {
    expect(await rewrittenText('a.md', ours, { terms: [first] })).toBe(plain);
  });
});
