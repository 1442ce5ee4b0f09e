import { expect, test } from 'vitest';
import { scanForNames } from '../../scripts/lib/pipeline/names.ts';
import { pathSource } from '../../scripts/lib/source/sources.ts';
import { folder, gbd, randomToken } from '../support/sandbox.ts';

const listOf = async (files, options = {}) => (await scanForNames(pathSource([folder('a', files)]), options)).names;
const namesIn = async (files, options) => (await listOf(files, options)).names.map(({ text }) => text);

test.each([
  ['The export for Velmora runs nightly.', ['Velmora']],
  ['It moved to Osprey in the spring.', ['Osprey']],
  ['An osprey is a bird, and the osprey eats fish like the Osprey does.', []],
  ['It ships with Jörvaldi and its twin.', ['Jörvaldi']],
  ['The script writes to `out/brindlemox-prod`.', ['brindlemox']],
  ['Set `BRINDLEMOX_MODE` and call `getBrindlemoxClient`.', ['BRINDLEMOX']],
  ['On Monday, run the Docker build and check the JSON output.', []],
  ["It doesn't reconfigure the subcommands on www.example.com.", []],
  ['Install @scope/tool, then read @README.md and each @param tag.', []],
  ['The link ends in `a%3Bfont%3Dxxxxxx&quot;`.', []],
  ['The digest is `3fa9c1de77b04e21` or `aGVsbG8gd29ybGQgYWdhaW4gYW5kIGFnYWlu`.', []],
])('%s', async (text, names) => expect(await namesIn({ 'a.md': `${text}\n` })).toEqual(names));

test('a word that code only calls or imports is not a name', async () => {
  expect(await namesIn({ 'a.py': 'import frobnicate\nfrobnicate(velmora)  # noqa\n' })).toEqual(['velmora']);
});

test('names outrank rare words, and each is listed once with its count and best context', async () => {
  const { names } = await listOf({
    'a.py': `${'frobnicate = velmora\n'.repeat(20)}`,
    'b.md': 'First.\nThe export for Velmora runs nightly.\n',
  });
  expect(names.map(({ text }) => text)).toEqual(['Velmora', 'frobnicate']);
  expect(names[0]).toMatchObject({
    text: 'Velmora',
    count: 21,
    files: 2,
    path: 'b.md',
    line: 2,
    context: 'The export for Velmora runs nightly.',
  });
});

test('leaves out what findings explain, private files and lockfiles', async () => {
  const files = {
    'a.md': 'The export for Velmora is in /home/tarnwick/src and goes to Brindlemox.\n',
    '.env': '# made for Quarnock\n',
    'yarn.lock': '# made for Quarnock\n',
  };
  expect(await namesIn(files, { terms: ['Velmora'] })).toEqual(['Brindlemox']);
});

test('a name that is only under review is still listed, with its id', async () => {
  const source = pathSource([folder('a', { 'a.md': 'Our client Brindlemox wants the export for Brindlemox soon.\n' })]);
  const { result, names } = await scanForNames(source, {});
  const { id } = result.findings.find(({ verdict }) => verdict === 'review');
  expect(names.names).toMatchObject([{ text: 'Brindlemox', count: 2, review: id }]);
});

test('the list is short unless all are wanted, and points to the files that hold the names', async () => {
  const invented = [...'bdfgklmnpr'].flatMap((a) => [...'bdfgklmnpr'].map((b) => `zy${a}o${b}ux`));
  const files = { 'a.md': 'Plain words.\n', 'list.md': invented.map((name) => `It goes to ${name} now.\n`).join('') };
  const list = await listOf(files);
  expect([list.names.length, list.unlisted]).toEqual([60, 40]);
  expect(list.filesToRead).toEqual([{ path: 'list.md', names: 100, characters: files['list.md'].length }]);
  expect(await namesIn(files, { all: true })).toHaveLength(100);
});

test('scan --names prints text and JSON, and no credential', async () => {
  const token = randomToken();
  const root = folder('a', { 'a.md': `The key for Velmora is ${token}\n` });
  const text = (await gbd(['scan', root, '--names'])).stdout;
  const json = (await gbd(['scan', root, '--names', '--format', 'json'])).stdout;
  expect(text).toMatch(/^Velmora ×1.* {2}a\.md:1 {2}The key for Velmora is \*{8}$/m);
  expect(JSON.parse(json)).toMatchObject({ names: [{ text: 'Velmora' }], filesToRead: [{ path: 'a.md' }] });
  expect(text + json).not.toContain(token.slice(8, 20));
});
