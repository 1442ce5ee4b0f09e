import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { folder, gbd, read, repository, run, skillText, snapshot } from '../support/sandbox.ts';
import { proposed, rewritten, rewrittenText } from './support.ts';

describe('a name', () => {
  test.each([
    [
      'a.js',
      'vexmoorId + VEXMOOR_ID + isVexmoor + o["vexmoor"] + "Vexmoor"',
      'acmeId + ACME_ID + isAcme + o["acme"] + "Acme"',
    ],
    ['a.js', 'let acmeId, vexmoorId;', 'let acmeId, acme2Id;'],
    ['a.js', 'let VexMoor, Vexmoor;', 'let Acme, Acme2;'],
    ['a.md', '# Vexmoor\n\nAt Vexmoor, run a vexmoor build.', '# Acme\n\nAt Acme, run an acme build.'],
    ['a.md', 'At Vexmoor, run a vexmoor build.', 'At `<your-org>`, run an acme build.'],
    ['a.md', 'At Vexmoor, it goes to Vexmoor Ops.', 'At Acme, it goes to Acme Ops.'],
    ['a.sh', 'docker pull vexmoor/api', 'docker pull YOUR_ORG/api'],
    ['a.sh', 'docker exec "$1" ls /app/vexmoor/logs', 'docker exec "$1" ls /app/acme/logs'],
    ['a.sh', 'npx vexmoor-cli', 'npx YOUR_ORG-cli'],
    ['a.sh', 'npm install @vexmoor/cli', 'npm install @YOUR_ORG/cli'],
    ['a.md', 'Run `pip install vexmoor-cli`.', 'Run `pip install <your-org>-cli`.'],
    ['a.yml', 'uses: vexmoor/setup@v1', 'uses: YOUR_ORG/setup@v1'],
    ['a.md', 'Select **Vexmoor Pay** or VEXMOOR, at Vexmoor.', 'Select **Acme Pay** or ACME, at Acme.'],
    ['A.java', 'package com.vexmoor.app;', 'package com.acme.app;'],
  ])('in %s: %s', async (file, text, expected) => expect(await rewrittenText(file, text)).toBe(expected));

  test('of the user’s choice takes each identifier’s case style', async () => {
    const files = { 'vexmoor-ui.js': 'vexmoorId + VEXMOOR_ID + VexmoorError + vexmoor_id + "Vexmoor"' };
    const { texts } = await rewritten(files, { terms: [], maps: { Vexmoor: 'Big Top' } });
    expect(texts).toEqual({ 'big-top-ui.js': 'bigTopId + BIG_TOP_ID + BigTopError + big_top_id + "Big Top"' });
  });

  test('of the user’s choice stays one word as a shell function or a key', async () => {
    const files = { 'a.sh': 'vexmoor() { echo Vexmoor; }; vexmoor', 'a.js': 'o["vexmoor"] === o.vexmoor' };
    expect((await rewritten(files, { terms: [], maps: { Vexmoor: 'Big Top' } })).texts).toEqual({
      'a.sh': "bigtop() { echo 'Big Top'; }; bigtop",
      'a.js': 'o["bigtop"] === o.bigtop',
    });
  });

  test('of the user’s choice is the account in a URL too', async () => {
    const text = 'git clone git@github.com:vexmoor/app.git # vexmoor/app';
    expect(await rewrittenText('a.sh', text, { terms: [], maps: { vexmoor: 'big-top' } })).toMatch(
      /:big-top\/app.git # big-top\/app$/,
    );
  });

  test('whose words are the end of one YAML value and the next key is left', async () => {
    const files = { 'a.yaml': 'key: blue\nheron: 1\n' };
    const { texts, left } = await rewritten(files, { terms: ['blue-heron'] });
    expect([texts, left.map(({ replacement }) => replacement)]).toEqual([files, [null]]);
  });

  test('of a deployment keeps its generic parts', async () => {
    const project = () => ({ shape: { kind: 'name', of: 'project' } });
    const { text } = await proposed('a.yaml', 'a: [⟦qwil-prod-db-zq2⟧, ⟦qwil-staging-db⟧, ⟦qwil⟧]', project);
    expect(text).toBe('a: [acme-prod-db-acme2, acme-staging-db, acme]');
  });

  test('of a person is one stand-in as a full name and as a login, and no account where it is looked up', async () => {
    const person = (text) => ({ shape: { kind: 'name', of: text.includes(' ') ? 'person' : 'handle' } });
    const { text } = await proposed('a.txt', '⟦Tova Brand⟧ ⟦tovabrand⟧ ⟦ilse⟧08 author:⟦tovabrand⟧', person);
    expect(text).toBe('Alice Doe alicedoe bob author:YOUR_NAME');
  });

  test('is mapped once, not along a chain', async () => {
    const maps = { Vexmoor: 'Quendle', Quendle: 'Widget' };
    expect(await rewrittenText('a.txt', 'Vexmoor Quendle', { terms: [], maps })).toBe('Quendle Widget');
  });
});

describe('a choice is refused when it would', () => {
  test.each([
    ['merge identifiers', { 'a.js': 'let topId, vexmoorId;' }, 'top', /already uses the name topId/],
    ['merge files, ignoring case', { 'TOP.md': '', 'vexmoor.md': '' }, 'top', /collide with TOP.md/],
    ['merge keys', { 'a.json': '{"Top": 1, "Vexmoor": 2}' }, 'Top', /break a.json/],
    [
      'make a skill invalid',
      { 'SKILL.md': skillText('demo', 'Go.', 'For Vexmoor.') },
      'x '.repeat(600),
      /invalid as a skill/,
    ],
  ])('%s', async (_, files, chosen, cause) => {
    await expect(rewritten(files, { terms: [], maps: { Vexmoor: chosen } })).rejects.toThrow(cause);
  });
});

describe('a package', () => {
  test('from outside stays, with its lockfile entry and what is imported from it', async () => {
    const files = {
      'package.json': '{"dependencies": {"@vexmoor/sdk": "1"}}',
      'package-lock.json': '{"packages": {"node_modules/@vexmoor/sdk": {}}}',
      'a.js': "import { VexmoorApi } from '@vexmoor/sdk';\nconst vexmoorId = new VexmoorApi();",
      'a.py': 'import vexmoor_sdk\nvexmoor_sdk.run()',
    };
    const { texts, left } = await rewritten(files);
    expect(texts).toEqual({ ...files, 'a.js': files['a.js'].replace('vexmoorId', 'acmeId') });
    expect(left.every((finding) => finding.replacement === null && /dependency/.test(finding.reason))).toBe(true);
  });

  test('of the workspace is renamed', async () => {
    const files = { 'ui/package.json': '{"name": "@vexmoor/ui"}', 'a.js': "import '@vexmoor/ui';" };
    expect((await rewritten(files)).texts).toEqual({
      'ui/package.json': '{"name": "@acme/ui"}',
      'a.js': "import '@acme/ui';",
    });
  });
});

test('links follow renamed files and headings', async () => {
  const { texts } = await rewritten({
    'Vexmoor Notes/a.md': '# Setup\n\n## Logs in /home/tbrandvold/logs\n',
    'b.md': '[a](Vexmoor%20Notes/a.md#logs-in-hometbrandvoldlogs) [b](<Vexmoor Notes/a.md#setup>)',
  });
  expect(texts['b.md']).toBe('[a](Acme%20Notes/a.md#logs-in-logs) [b](<Acme Notes/a.md#setup>)');
});

test('a path into the artifact becomes relative in its documents', async () => {
  const own = '/home/tbrandvold/.claude/skills/demo';
  const files = { 'bin/a.sh': '', 'docs/a.md': `Run \`${own}/bin/a.sh\`, or see [it](${own}/bin/a.sh).` };
  const { texts } = await rewritten(files, { root: folder('demo') });
  expect(texts['docs/a.md']).toBe('Run `bin/a.sh`, or see [it](../bin/a.sh).');
});

test.each([
  ['SKILL.md', 'Read `§/.state.json`.', 'Read `.state.json`.'],
  [
    'SKILL.md',
    '```sh\ncat §/.state.json "§/bin/a.sh"\n```',
    '```sh\ncat ${CLAUDE_SKILL_DIR}/.state.json "${CLAUDE_SKILL_DIR}/bin/a.sh"\n```',
  ],
  ['SKILL.md', 'Read `§/other.log`.', 'Read `~/src/demo/other.log`.'],
  ['SKILL.md', '```sh\nrm -rf §/bin\n```', '```sh\nrm -rf /home/user/src/demo/bin\n```'],
  ['a.md', '```sh\ncat §/.state.json\n```', '```sh\ncat ~/src/demo/.state.json\n```'],
])('a path to a file of the skill, present or ignored, in %s: %j', async (file, text, expected) => {
  const files = {
    '.gitignore': '.state.json\n*.log\n',
    'bin/a.sh': '',
    [file]: text.replaceAll('§', '/home/tbrandvold/src/demo'),
  };
  expect((await rewritten(files, { root: folder('demo') })).texts[file]).toBe(expected);
});

test.each([
  ['skills/demo/state.json\n', 'Read `state.json`.'],
  ['state.json\n', 'Read `state.json`.'],
  ['skills/\n', 'Read `~/src/demo/state.json`.'],
])('an ignore file above the skill knows of its files: %j', async (ignored, expected) => {
  repository(folder('kit', { '.gitignore': ignored }));
  const files = { 'a.md': 'Read `/home/tbrandvold/src/demo/state.json`.' };
  expect((await rewritten(files, { root: folder('kit/skills/demo') })).texts['a.md']).toBe(expected);
});

test('a codename is renamed through a JavaScript program, whose tests still pass', async () => {
  const root = folder('app', {
    'package.json': '{"name": "blue-heron", "type": "module"}',
    'src/blue-heron/BlueHeronCard.js':
      "export const BLUE_HERON_CLASS = 'blue-heron-card';\nexport const blueHeron = { title: 'Blue Heron' };\n" +
      'export const mode = () => process.env.BLUE_HERON_MODE;\n',
    'index.html': '<link href="blue-heron.css"><div class="blue-heron-card" data-blue-heron-id="1">Blue Heron</div>\n',
    'blue-heron.css': '.blue-heron-card { color: var(--blue-heron-ink) }\n',
    'check.js': `import assert from 'node:assert';
import fs from 'node:fs';
import { BLUE_HERON_CLASS, blueHeron, mode } from './src/blue-heron/BlueHeronCard.js';
const page = fs.readFileSync('index.html', 'utf8');
assert(page.includes(\`class="\${BLUE_HERON_CLASS}"\`) && page.includes(\`>\${blueHeron.title}<\`));
assert(fs.readFileSync(/href="(.*?)"/.exec(page)[1], 'utf8').startsWith(\`.\${BLUE_HERON_CLASS} \`));
process.env['BLUE_HERON_MODE'] = 'on';
assert.equal(mode(), 'on');
`,
  });
  const result = await gbd([
    'replace',
    root,
    '--apply',
    '--term',
    'Blue Heron',
    '--check',
    `"${process.execPath}" check.js`,
  ]);
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining('The check passed') });
  expect(JSON.stringify(snapshot(root))).not.toMatch(/heron/i);
});

test('a codename is renamed through a Python program, whose tests still pass', async ({ skip }) => {
  if ((await run('python3', ['--version'])).status !== 0) skip('needs python3');
  const root = folder('app', {
    'blue_heron/__init__.py': 'from .blue_heron_core import BlueHeronError, BLUE_HERON_NAME\n',
    'blue_heron/blue_heron_core.py':
      'BLUE_HERON_NAME = "Blue Heron"\nclass BlueHeronError(Exception):\n    """A Blue Heron fault."""\n',
    'test_blue_heron.py': `import importlib, unittest, blue_heron
class TestBlueHeron(unittest.TestCase):
    def test_names(self):
        core = importlib.import_module("blue_heron.blue_heron_core")
        self.assertIs(getattr(core, "BlueHeronError"), blue_heron.BlueHeronError)
        self.assertEqual(f"Hi {blue_heron.BLUE_HERON_NAME}", "Hi Blue Heron")
`,
  });
  expect((await gbd(['replace', root, '--apply', '--term', 'Blue Heron'])).status).toBe(0);
  expect(JSON.stringify(snapshot(root))).not.toMatch(/heron/i);
  expect((await run('python3', ['-B', '-m', 'unittest'], { cwd: root })).stderr).toMatch(/Ran 1 test.*OK/s);
});

test('stand-ins hold across runs, and never take a name that someone else gave out', async () => {
  const root = folder('a', { 'a.txt': 'Vexmoor: tova@vexmoor.io' });
  await gbd(['replace', root, '--apply', '--term', 'Vexmoor']);
  folder('a', { 'b.txt': 'Vexmoor: ilse@vexmoor.io tova@vexmoor.io', 'c.js': 'let acmeId, vexmoorId;' });
  await gbd(['replace', root, '--apply', '--term', 'Vexmoor']);
  expect(snapshot(root)).toEqual({
    'a.txt': 'Acme: user@example.com',
    'b.txt': 'Acme: user2@example.com user@example.com',
    'c.js': 'let acmeId, acme2Id;',
  });
});

test('an identifier that is kept in one program file stays in all', async () => {
  const files = { 'a.js': 'export const vexmoorId = 1;\n', 'b.js': "import { vexmoorId } from './a.js';\n" };
  const root = folder('a', files);
  await gbd(['triage', root, '--mask', 'Vexmoor']);
  const [{ id }] = JSON.parse((await gbd(['scan', root, '--format', 'json'])).stdout).findings;
  await gbd(['triage', root, '--keep', id, '--reason', 'public API', '--at', 'a.js']);
  expect(await gbd(['replace', root, '--apply'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('stays in a.js'),
  });
  expect(snapshot(root)).toEqual(files);
});

test('symbolic links follow a rename, and nothing is written through one', async () => {
  const outside = folder('outside', { 'o.md': 'Vexmoor' });
  const root = folder('a', { 'vexmoor/a.md': 'Plain.' });
  fs.symlinkSync('vexmoor/a.md', path.join(root, 'near'));
  fs.symlinkSync('../outside/o.md', path.join(root, 'far.md'));
  fs.linkSync(path.join(outside, 'o.md'), path.join(root, 'hard.txt'));
  expect((await gbd(['replace', root, '--apply', '--term', 'Vexmoor'])).status).toBe(0);
  expect([fs.readlinkSync(path.join(root, 'near')), read(root, 'hard.txt'), read(outside, 'o.md')]).toEqual([
    'acme/a.md',
    'Acme',
    'Vexmoor',
  ]);
  await gbd(['undo', root]);
  expect(fs.readlinkSync(path.join(root, 'near'))).toBe('vexmoor/a.md');
});
