import { describe, expect, test } from 'vitest';
import { loadRoles } from '../../scripts/lib/detect/wordlists.ts';
import { KINDS } from '../../scripts/lib/pipeline/requests.ts';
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

describe.each([
  ['Call the desk on (415) 683-7402 today.', '(415) 683-7402', /683/],
  ['Mail Mira.Tarnwick@Velmora.io today.', 'Mira.Tarnwick@Velmora.io', /tarnwick/i],
  ['See https://wiki.velmora.internal/x today.', 'https://wiki.velmora.internal/x', /velmora/],
])('the id of the finding in "%s"', (text, found, leak) => {
  test.each(KINDS)('can be masked as %s', async (as) => {
    const root = folder('a', { 'a.md': `${text}\n` });
    expect(await copyAfter(root, [{ mask: await idAt(root, found), as }])).not.toMatch(leak);
  });
});

test.each([
  ['date', '20310504'],
  ['phone', '68374021'],
  ['id', '7be04c1d'],
])('a %s that looks like an id is masked as text', async (as, mask) => {
  expect(await textAfter(`It was ${mask} then.`, [{ mask, as }])).not.toContain(mask);
});

test('an id that is gone is called an id, whatever its kind', async () => {
  const { stderr } = await triage(folder('a', { 'a.md': 'Plain.\n' }), [{ mask: '0123abcd', as: 'id' }]);
  expect(stderr).toContain('No finding has the id 0123abcd');
});

describe('stock wordings', () => {
  const places = ['Velm', 'North Orsk', 'Zorvia'].map((mask) => ({ mask, as: 'place' }));

  test.each([
    ['Based in Velm, North Orsk (near Zorvia).', 'Based in Example City, Example Region (near Example Town).'],
    ['Serve Velm, North Orsk and Zorvia.', 'Serve Example City, Example Town and Example Village.'],
    ['Serve Velm, North Orsk, Zorvia.', 'Serve Example City, Example Town, Example Village.'],
    ['However, Velm is not North Orsk or Zorvia.', 'However, Example City is not Example Town or Example Village.'],
  ])('fit the places in "%s"', async (text, expected) => {
    expect(await textAfter(text, places)).toBe(expected);
  });

  test.each(['Kitchen', 'Tovrek'])('are the same for the vault %s in a reference and in a sentence', async (name) => {
    const text = (vault: string, home: string) =>
      `Run \`op read "op://${vault}/login/password"\` in ${home}/x.\n\nAsk for the vault named ${vault} first.\n`;
    const root = folder('a', { 'a.md': text(name, '/home/toduvale') });
    const decisions = [await idAt(root, name), name].map((mask) => ({ mask, as: 'vault' }));
    expect(await copyAfter(root, decisions)).toBe(text('your-vault', '~'));
  });
});

test('an id that is given another kind has the same wording where no rule finds it', async () => {
  const text = (vault: string, home: string) =>
    `Run \`op read "op://${vault}/login/password"\` in ${home}/x.\n\nThe key is in the ${vault} vault.\n`;
  const root = folder('a', { 'a.md': text('Kitchen', '/home/toduvale') });
  expect(await copyAfter(root, [{ mask: await idAt(root, 'Kitchen'), as: 'vault' }])).toBe(text('your-vault', '~'));
});
