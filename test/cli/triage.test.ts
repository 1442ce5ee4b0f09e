import { expect, test } from 'vitest';
import { openAt } from '../support/marked.ts';
import { folder, gbd, read } from '../support/sandbox.ts';

const artifact = () => folder('a', { 'a.md': 'cd /home/toduvale/src\nShip petrel.\n\nAdapted from ifrome/notes.\n' });

test('takes many decisions on standard input, and lists what is left', async () => {
  const root = artifact();
  const [home, credit] = await openAt(root);
  const decisions = [
    { keep: home.id, reason: 'demo' },
    { mask: 'petrel', with: 'it' },
  ];
  const { status, stdout } = await gbd(['triage', root, '--from', '-'], {
    input: JSON.stringify({ version: 1, decisions }),
  });
  expect(status).toBe(0);
  expect(stdout).toContain(credit.id);
  expect(stdout).toMatch(/Next: .* triage /);
  expect(await openAt(root)).toMatchObject([{ text: 'petrel', replacement: 'it' }, { id: credit.id }]);
});

test('shares a keep, and forgets it there too', async () => {
  const root = artifact();
  const [{ id }] = await openAt(root);
  await gbd(['triage', root, '--keep', id, '--reason', 'demo', '--share']);
  expect(read(root, '.generic-by-design.yaml')).toContain(id);
  expect((await gbd(['triage', root, '--forget', id])).status).toBe(0);
  expect((await openAt(root)).map((one) => one.id)).toContain(id);
});

test.each([
  [['--keep', '0123abcd'], /--reason/],
  [['--mask', 'petrel', '--mask', 'Ship', '--with', 'x'], /exactly one/],
  [['--from', 'absent.json'], /absent\.json/],
  [[], /terminal/],
])('refuses %j with one message', async (flags, message) => {
  const { status, stderr } = await gbd(['triage', artifact(), ...flags]);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
  expect(stderr.trimEnd().split('\n')).toHaveLength(1);
});

test('forgets a mask of text by the id that scan shows, and refuses to forget nothing', async () => {
  const root = artifact();
  await gbd(['triage', root, '--mask', 'petrel']);
  const { id } = (await openAt(root)).find(({ text }) => text === 'petrel');
  expect((await gbd(['triage', root, '--forget', id])).stdout).toBe('Forgot 1 decision.\n');
  const again = await gbd(['triage', root, '--forget', id]);
  expect([again.status, again.stderr]).toEqual([2, expect.stringMatching(/No decision has the id/)]);
});

test('exits 2, and promises nothing, if replace would refuse', async () => {
  const root = folder('a', { 'a.json': '{\n"a": 1\n}\n' });
  const { status, stdout } = await gbd(['triage', root, '--lines', 'a.json:3', '--with', '']);
  expect(status).toBe(2);
  expect(stdout).toMatch(/replace would refuse/);
  expect(stdout).not.toMatch(/Nothing is left/);
});

test('names every bad decision in one error, malformed or not', async () => {
  const decisions = [
    { mask: 'absent' },
    { mask: 'petrel', as: 'bird' },
    { mask: 'petrel' },
    { lines: 'a.md:90', with: '' },
  ];
  const { stderr } = await gbd(['triage', artifact(), '--from', '-'], { input: JSON.stringify(decisions) });
  expect(stderr.match(/Decision \d/g)).toEqual(['Decision 1', 'Decision 2', 'Decision 4']);
  const forgotten = await gbd(['triage', artifact(), '--forget', '0123abcd', '--forget', '4567abcd']);
  expect(forgotten.stderr).toMatch(/0123abcd or the id 4567abcd/);
});

test("says so when a new review lies in the user's own wording", async () => {
  const { stdout } = await gbd(['triage', artifact(), '--mask', 'petrel', '--with', 'to 10.9.8.77']);
  expect(stdout).toMatch(/^In your own wording, .* 10\.9\.8\.77/m);
});

test('adds a note by repeating a line, and only once', async () => {
  const root = folder('a', { 'a.md': '# Steps\r\n\r\nRun the script.\r\nThen stop.\r\n' });
  const wording = 'Run the script.\nIt needs a key.';
  expect((await gbd(['triage', root, '--lines', 'a.md:3', '--with', wording])).status).toBe(0);
  expect((await gbd(['replace', root, '--apply'])).status).toBe(0);
  expect((await gbd(['scan', root, '--strict'])).status).toBe(0);
  expect(read(root, 'a.md')).toBe('# Steps\r\n\r\nRun the script.\r\nIt needs a key.\r\nThen stop.\r\n');
});
