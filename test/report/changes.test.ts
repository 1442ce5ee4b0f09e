import { expect, test } from 'vitest';
import { triage } from '../support/deciding.ts';
import { findingsAt } from '../support/marked.ts';
import { folder, gbd, skillText } from '../support/sandbox.ts';

const reportOf = async (root) => JSON.parse((await gbd(['replace', root, '--format', 'json'])).stdout);

test('a long diff comes in pages that together hold every change', async () => {
  const lines = Array.from({ length: 500 }, (_, n) => `Step ${n} reads /home/tovrek/logs and then waits.\n\n`);
  const root = folder('a', { 'a.md': lines.join('') });
  const first = (await gbd(['replace', root])).stdout;
  const pages = [first];
  for (let page = 2; page <= Number(/Page 1 of (\d+)/.exec(first)[1]); page++)
    pages.push((await gbd(['replace', root, '--page', String(page)])).stdout);
  expect(Math.max(...pages.map(({ length }) => length))).toBeLessThan(28_000);
  expect(pages.join('').match(/^\+Step/gm)).toHaveLength(500);
  expect(pages[1]).toMatch(/^--- a\/a\.md \(continued\)/);
  expect((await gbd(['replace', root, '--page', '99'])).stderr).toMatch(/no page 99/);
  expect((await gbd(['replace', root, '--page', '2', '--apply'])).status).toBe(2);
});

test('the blanks to fill in are wordings too, but no stock person and no id from an anecdote', async () => {
  const root = folder('a', {
    'a.md': 'Ask Wrenna. Use Tovrek. Post it on the blue wall, please.\n\nJob k7q2m9x4t1 failed once, see ZVQ-481.\n',
  });
  await triage(root, [
    { mask: 'Wrenna', as: 'person' },
    { mask: 'Tovrek', as: 'vault' },
    { mask: 'Post it on the blue wall, please.', with: 'Post it in <your-channel>.' },
    { mask: 'k7q2m9x4t1' },
    { mask: 'ZVQ-481' },
  ]);
  expect((await reportOf(root)).placeholders.map(({ text }) => text)).toEqual(['your-vault', '<your-channel>']);
});

test('a stock person is to be filled in only as a login that a setting uses', async () => {
  const root = folder('a', {
    'a.md': 'Ask Wrenna Quillon.\n',
    'a.py': '# For Odalys\nGREETING = "Hello, Odalys"\n',
    'a.yaml': 'assignee: tovrekq\n',
  });
  await triage(root, [
    { mask: 'Wrenna Quillon', as: 'person' },
    { mask: 'Odalys', as: 'person' },
    { mask: 'tovrekq', as: 'handle' },
  ]);
  expect((await reportOf(root)).placeholders).toEqual([{ category: 'person', text: 'carol', files: ['a.yaml'] }]);
});

test('a person’s page gets a person’s stand-in', async () => {
  const root = folder('a', { 'a.md': 'Find me at https://www.linkedin.com/in/wrennatovrek today.\n' });
  await triage(root, [{ mask: (await findingsAt(root))[0].id }]);
  expect((await reportOf(root)).replacements).toMatchObject([{ to: 'https://www.example.com/in/alice' }]);
});

test('a vendor that the user masked is not among its role’s options, however it was spelt', async () => {
  const root = folder('a', { 'a.md': 'We use Amazon S3.\n' });
  await triage(
    root,
    (await findingsAt(root)).map(({ id }) => ({ mask: id })),
  );
  expect((await reportOf(root)).replacements.map(({ to }) => to).join()).toMatch(/^(?!.*S3).*object store/);
});

test('a keep says when its id is open elsewhere, also beside the names', async () => {
  const root = folder('a', { 'a.md': 'Wir nutzen Datadog.\n\nPick Datadog, New Relic or Honeycomb.\n' });
  for (const flags of [['--all'], ['--all', '--names']])
    expect((await gbd(['scan', root, ...flags])).stdout).toMatch(/KEEP.*\n.*Datadog.*other places are under REVIEW/);
});

test('read marks a review’s value also where no rule reports it', async () => {
  const root = folder('a', { 'a.md': 'The gateway is 10.83.17.204.\n', 'tests/a.py': 'seen_10.83.17.204\n' });
  const { stdout } = await gbd(['read', root]);
  expect(stdout).toMatch(/\^ review (\w{8}) network-address.*\^ a mask of \1 would reach this too/s);
});

test('read marks as many reviews as its footer counts, and none that is kept', async () => {
  const root = folder('a', {
    'a.md': 'The gateway is 10.83.17.204, yes 10.83.17.204.\n',
    'b.md': 'The gateway is 10.83.17.204.\n',
  });
  await triage(root, [{ keep: (await findingsAt(root))[0].id, at: 'b.md', reason: 'a sample' }]);
  const { stdout } = await gbd(['read', root]);
  expect(stdout.match(/^ {2}\^ .*/gm)).toEqual([expect.stringMatching(/review \w{8} network-address ×2/)]);
  expect(stdout).toContain('1 value to review (2 places)');
});

test('a stand-in that read showed stays, whatever is masked afterwards', async () => {
  const root = folder('a', { 'a.md': 'Ask Wrenna, then Tovrek.\n' });
  await triage(root, [{ mask: 'Tovrek', as: 'person' }]);
  expect((await gbd(['read', root])).stdout).toContain('then Alice.');
  await triage(root, [{ mask: 'Wrenna', as: 'person' }]);
  expect((await gbd(['replace', root])).stdout).toContain('+Ask Bob, then Alice.');
});

test('the summary of a copy lists every mask as what it was masked as, and only blanks that are there', async () => {
  const towns = ['Velm', 'Orsk', 'Tulv', 'Brask', 'Quorl', 'Zimm'];
  const root = folder('a', {
    'a.md': `From ${towns.map((town) => `\`${town.toLowerCase()}\``).join(', ')}.\nUse the plum list.\nAsk Wrenna first.\n`,
  });
  await triage(root, [
    ...towns.map((mask) => ({ mask, as: 'place' })),
    { mask: 'plum list', with: 'list' },
    { mask: 'Wrenna', as: 'person' },
    { lines: 'a.md:3', with: 'Ask first.' },
  ]);
  const { stdout } = await gbd(['replace', root, '--out', 'copy']);
  expect(stdout).toMatch(/place +6 values.*zimm → example springs\n +text .*plum list → list/s);
  expect(stdout).toContain('(went with the text around it: Wrenna)');
  expect(stdout).toMatch(/fill in\n +place +example city, example town,.* a\.md\n +example harbor,.* springs\n\n/);
});

test('replace scans and validates its copy, and tells new problems from the original’s', async () => {
  const root = folder('demo', {
    'SKILL.md': skillText('demo', 'See [a](gone.md), [b](diary.md) and /home/tovrek/logs.'),
    'diary.md': 'Dear diary.\n',
  });
  await gbd(['triage', root, '--ignore', 'diary.md']);
  const { stdout } = await gbd(['replace', root, '--out', 'out/demo']);
  expect(stdout).toMatch(/ new +error: the link to diary\.md.*\n.* in the original too +error: the link to gone\.md/);
  expect(stdout).toMatch(/Scanned again: .*\nValidated 1 skill: invalid, with 2 problems, 1 of them new/);
  expect((await gbd(['scan', 'out/demo', '--strict'])).stdout).toMatch(/a copy that replace made\. Next: validate/);
});

test('the names leave out what code calls or imports', async () => {
  const root = folder('a', {
    'a.py': 'import shlex\nfor f in d.iterdir():  # noqa\n    shlex.split(f.rfind(velmora))\n',
  });
  const { names } = JSON.parse((await gbd(['scan', root, '--names', '--format', 'json'])).stdout);
  expect(names.map(({ text }) => text)).toEqual(['velmora']);
});

test('lines and sentences that the user reworded are not counted as personal notes', async () => {
  const root = folder('a', { 'a.md': 'Open the first page.\n\nThen ring the night desk twice.\n' });
  const decisions = [
    { lines: 'a.md:1', with: 'Open a page.' },
    { mask: 'Then ring the night desk twice.', with: 'Then call.' },
  ];
  await gbd(['triage', root, '--from', '-'], { input: JSON.stringify(decisions) });
  const { stdout } = await gbd(['replace', root]);
  expect(
    stdout
      .match(/^\s*(\S+) +1 value in 1 place/gm)
      .map((row) => row.trim().split(' ')[0])
      .sort(),
  ).toEqual(['lines', 'text']);
});

test("a name that is no folder's name brings no advice to rename the folder", async () => {
  const root = folder('plan', {
    'SKILL.md': '---\nname: Fit Check Plan\ndescription: Plans.\n---\nSee /home/tovrek/a.\n',
  });
  const { stdout } = await gbd(['replace', root, '--out', `${root}-clean`]);
  expect(stdout).toContain('Scanned again');
  expect(stdout).not.toContain('rename the folder');
});

test('a wording that only shortens its text is no blank to fill in', async () => {
  const root = folder('a', { 'a.md': 'Subtract COGS ($15/month) first.\n' });
  await triage(root, [{ mask: 'COGS ($15/month)', with: 'COGS' }]);
  expect(await reportOf(root)).toMatchObject({ summary: { replaced: 1 }, placeholders: [] });
});
