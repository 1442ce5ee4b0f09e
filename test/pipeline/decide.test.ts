import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { decide } from '../../scripts/lib/pipeline/decide.ts';
import { parseRequests } from '../../scripts/lib/pipeline/requests.ts';
import { scan } from '../../scripts/lib/pipeline/scan.ts';
import { pastedSource, pathSource } from '../../scripts/lib/source/sources.ts';
import { carryState, forgetDecisions } from '../../scripts/lib/triage/decisions.ts';
import { findingsAt, openAt } from '../support/marked.ts';
import { commitAll, folder, git, home, randomToken, read, repository, scratch, snapshot } from '../support/sandbox.ts';

const LEAK = 'cd /home/toduvale/src\n';
const decideAt = (root, requests, options = {}) => decide(() => pathSource([root]), requests, options);
const placesOpen = async (root) => (await openAt(root)).map((one) => `${one.path}:${one.line}`);
const write = (root, file, text) => fs.writeFileSync(path.join(root, file), text);

async function keepFirst(root, more = {}, options = {}) {
  const [{ id }] = await openAt(root);
  await decideAt(root, [{ keep: id, reason: 'the demo account', ...more }], options);
  return id;
}

function stateFiles() {
  const state = path.join(home(), '.local/state/generic-by-design');
  return fs.existsSync(state) ? Object.keys(snapshot(state)).map((file) => path.join(state, file)) : [];
}

describe('a keep', () => {
  test('covers every occurrence, gives its reason, and leaves the artifact alone', async () => {
    const root = folder('a', { 'a.md': LEAK, 'b.md': LEAK });
    await keepFirst(root);
    const kept = { verdict: 'keep', reason: 'the demo account', replacement: null };
    expect(await findingsAt(root)).toMatchObject([kept, kept]);
    expect(snapshot(root)).toEqual({ 'a.md': LEAK, 'b.md': LEAK });
  });

  test('stops the kept value from teaching its name', async () => {
    const root = folder('a', { 'a.md': LEAK, 'b.md': 'Then toduvale merges.\n' });
    await keepFirst(root);
    expect(await openAt(root)).toEqual([]);
  });

  test('is no sign of an owner', async () => {
    const root = folder('a', { 'a.md': `${LEAK}\nOpen Datadog.\n` });
    expect(await openAt(root)).toHaveLength(2);
    await keepFirst(root);
    expect(await openAt(root)).toEqual([]);
  });

  test('holds neither for another value nor for another artifact', async () => {
    const root = folder('a', { 'a.md': LEAK });
    await keepFirst(root);
    write(root, 'b.md', 'cd /home/ifrome/src\n');
    expect(await placesOpen(root)).toEqual(['b.md:1']);
    expect(await placesOpen(folder('b', { 'a.md': LEAK }))).toEqual(['a.md:1']);
  });

  test.each([
    ['a.md', ['docs/b.md:1']],
    ['./docs/', ['a.md:1', 'a.md:2']],
    ['a.md:2', ['a.md:1', 'docs/b.md:1']],
  ])('at %s holds there alone', async (at, open) => {
    const root = folder('a', { 'a.md': LEAK + LEAK, 'docs/b.md': LEAK });
    await keepFirst(root, { at });
    expect(await placesOpen(root)).toEqual(open);
  });

  test('for one line follows that line when it moves', async () => {
    const root = folder('a', { 'a.md': `${LEAK}Demo: ${LEAK}` });
    await keepFirst(root, { at: 'a.md:2' });
    write(root, 'a.md', `New.\n${LEAK}Demo: ${LEAK}`);
    expect(await placesOpen(root)).toEqual(['a.md:2']);
  });

  test('holds across a repository: from a subfolder, for one file, through a link and in a worktree', async () => {
    const root = repository(folder('a', { 'one/a.md': LEAK, 'two/b.md': LEAK }));
    await keepFirst(path.join(root, 'one'));
    git(root, 'worktree', 'add', '--quiet', scratch('linked'));
    fs.symlinkSync(root, scratch('alias'));
    for (const target of [root, `${root}/two`, `${root}/two/b.md`, scratch('alias'), scratch('linked')])
      expect(await placesOpen(target), target).toEqual([]);
  });

  test('made in a plain folder holds from above and below it, but not beside it', async () => {
    const root = folder('a', { 'one/deep/a.md': LEAK, 'two/b.md': LEAK });
    await keepFirst(path.join(root, 'one'));
    expect(await placesOpen(root)).toEqual(['two/b.md:1']);
    expect(await placesOpen(path.join(root, 'one/deep'))).toEqual([]);
  });

  test('follows a copy that a command makes', async () => {
    const root = folder('a', { 'a.md': LEAK, 'b.md': LEAK });
    await keepFirst(root, { at: 'a.md' });
    fs.cpSync(root, scratch('copy'), { recursive: true });
    carryState(root, scratch('copy'));
    expect(await placesOpen(scratch('copy'))).toEqual(['b.md:1']);
  });

  test('may name a value that is left only in the history', async () => {
    const root = repository(folder('a', { 'a.md': LEAK }));
    const [{ id }] = await openAt(root);
    write(root, 'a.md', 'Clean.\n');
    const { stored } = await decideAt(commitAll(root), [{ keep: id, reason: 'old' }]);
    expect(stored[0].covers).toMatchObject([{ commit: expect.any(String) }]);
  });

  test('works for pasted text', async () => {
    const open = () => pastedSource(Buffer.from(LEAK));
    const [{ id }] = (await scan(open())).findings;
    expect((await decide(open, [{ keep: id, reason: 'demo' }], {})).open).toEqual([]);
  });
});

describe('a mask', () => {
  test('of text reaches every file and case style, and whole words only', async () => {
    const root = folder('a', { 'a.md': 'Blue Petrel, not blue petrels.', 'blue-petrel.sh': 'BLUE_PETREL=$bluePetrel' });
    const { open } = await decideAt(root, [{ mask: 'Blue Petrel' }]);
    expect(open.map(({ text }) => text)).toEqual(['Blue Petrel', 'blue-petrel', 'BLUE_PETREL', 'bluePetrel']);
    expect(open.every(({ verdict, replacement }) => verdict === 'mask' && replacement)).toBe(true);
  });

  test('of text opens no review of its neighbours', async () => {
    const root = folder('a', { 'a.md': 'Ship petrel.\n\nOpen Datadog.\n' });
    expect((await decideAt(root, [{ mask: 'petrel' }])).open).toMatchObject([{ text: 'petrel' }]);
  });

  test('takes its kind and its replacement from the request', async () => {
    const root = folder('a', { 'a.md': 'Then wren lands petrel.\n' });
    const { open } = await decideAt(root, [
      { mask: 'wren', as: 'person' },
      { mask: 'petrel', with: 'the $1 release' },
    ]);
    expect(open).toMatchObject([{ category: 'person' }, { replacement: 'the $1 release' }]);
  });

  test('can reword a whole sentence that wraps', async () => {
    const root = folder('a', { 'a.md': 'Go. It broke twice during\nthe spring merger. Stop.\n' });
    const { open } = await decideAt(root, [
      { mask: 'It broke twice during the spring merger.', with: 'It can break.' },
    ]);
    expect(open).toMatchObject([{ line: 1, endLine: 2, replacement: 'It can break.' }]);
  });

  test('for one place leaves the same word alone elsewhere', async () => {
    const root = folder('a', { 'a.md': 'A petrel flies.\nShip petrel.\n' });
    await decideAt(root, [{ mask: 'petrel', at: 'a.md:2' }]);
    expect(await placesOpen(root)).toEqual(['a.md:2']);
  });

  test('of an id settles its reviews, and leaves its inclusive lists', async () => {
    const root = folder('a', { 'a.md': 'Wir nutzen Datadog.\n\nPick Datadog, New Relic or Honeycomb.\n' });
    const [{ id }] = await openAt(root);
    expect((await decideAt(root, [{ mask: id }])).open).toMatchObject([{ line: 1, verdict: 'mask' }]);
  });

  test('replaces an earlier keep, and can be forgotten', async () => {
    const root = folder('a', { 'a.md': 'Adapted from toduvale/notes.\n' });
    const id = await keepFirst(root);
    expect((await decideAt(root, [{ mask: id }])).open).toMatchObject([{ verdict: 'mask' }]);
    expect(forgetDecisions(root, [id])).toBe(1);
    expect(await openAt(root)).toMatchObject([{ verdict: 'review' }]);
  });
});

describe('a bad request', () => {
  test.each([
    [{ keep: '0123abcd', reason: 'x' }, /No finding has the id 0123abcd/],
    [{ keep: 'petrel', reason: 'x' }, /both kept and masked/],
    [{ mask: 'absent' }, /not found/],
    [{ mask: 'petrel', at: 'a.md:9' }, /not found at a\.md:9/],
    [{ mask: 'petrel', at: '../elsewhere' }, /outside/],
  ])('%o stores nothing, not even the good ones', async (request, message) => {
    const root = folder('a', { 'a.md': 'Ship petrel.\n' });
    await expect(decideAt(root, [{ mask: 'petrel' }, request])).rejects.toThrow(message);
    expect(stateFiles()).toEqual([]);
  });

  test.each([
    ['{"decisions": [petrel', /not valid JSON/],
    ['null', /"decisions" list/],
    ['{"version": 2, "decisions": []}', /version/],
  ])('the file %s is refused without being quoted', (json, message) => {
    expect(() => parseRequests(json, 'The file')).toThrow(message);
    expect(() => parseRequests(json, 'The file')).not.toThrow(/petrel/);
  });

  test.each([
    ['[{"keep": "0123abcd"}]', /^Decision 1: reason/],
    ['[{"mask": "petrel"}, {"mask": " "}]', /^Decision 2: mask/],
    [
      '[{"mask": "petrel", "as": "bird", "with": 1}]',
      /^Decision 1: with: must be text; as: must be one of(?!.*petrel)/,
    ],
  ])('so is a malformed decision in %s', async (json, message) => {
    const root = folder('a', { 'a.md': 'Ship petrel.\n' });
    await expect(decideAt(root, parseRequests(json, 'The file'))).rejects.toThrow(message);
    expect(stateFiles()).toEqual([]);
  });
});

describe('stored decisions', () => {
  test('are versioned, private, and hold no kept credential', async () => {
    const token = randomToken();
    await keepFirst(folder('a', { 'a.md': `${token}\n` }), { at: 'a.md:1' });
    expect(stateFiles()).not.toEqual([]);
    for (const file of stateFiles()) {
      expect(fs.statSync(file).mode & 0o777).toBe(0o600);
      expect(fs.statSync(path.dirname(file)).mode & 0o777).toBe(0o700);
      expect(JSON.parse(read(file)).version).toBe(1);
      expect(read(file)).not.toContain(token.slice(8));
    }
  });

  test.each([
    ['{"version": 1, "decis', /not valid JSON/],
    ['{"version": 2, "decisions": []}', /version 2/],
    ['{"version": 1, "decisions": [null]}', /no decision/],
  ])('stop the run and stay as they are when the file holds %s', async (text, message) => {
    const root = folder('a', { 'a.md': LEAK });
    await keepFirst(root);
    const file = stateFiles().find((name) => name.endsWith('decisions.json'));
    fs.writeFileSync(file, text);
    await expect(findingsAt(root)).rejects.toThrow(message);
    await expect(decideAt(root, [{ mask: 'src' }])).rejects.toThrow(file);
    expect(read(file)).toBe(text);
  });
});

describe('the shared file', () => {
  const SHARED = '.generic-by-design.yaml';

  test('takes keeps on request, keeps its comments, and never holds a masked value', async () => {
    const root = folder('a', { 'a.md': `${LEAK}Ship petrel.\n`, [SHARED]: '# For CI\nversion: 1\n' });
    const [{ id }] = await openAt(root);
    await decideAt(root, [{ keep: id, reason: 'demo: public' }, { mask: 'petrel' }], { share: true });
    expect(read(root, SHARED)).toContain('# For CI');
    expect(read(root, SHARED)).not.toMatch(/petrel|toduvale/);
    fs.cpSync(root, scratch('clone'), { recursive: true });
    expect(await openAt(scratch('clone'))).toEqual([]);
    expect(await openAt(scratch('clone'), { stranger: true })).toMatchObject([{ id }]);
  });

  test('names the paths that it ignores, and what ships is read all the same', async () => {
    const root = folder('a', { 'fixtures/a.md': LEAK, [SHARED]: 'ignore:\n  - fixtures/\n' });
    expect(await scan(pathSource([root]))).toMatchObject({
      findings: [],
      skipped: [{ path: 'fixtures/a.md', failed: false }],
    });
    expect(await openAt(root, { whole: true })).toHaveLength(1);
  });

  test('keeps a category in some paths, also from a subfolder', async () => {
    const keeps = 'keeps:\n  - paths: [docs/demo*]\n    categories: [internal-path]\n    reason: samples\n';
    const root = repository(folder('a', { 'docs/demo.md': LEAK, 'docs/real.md': LEAK, [SHARED]: keeps }));
    expect(await placesOpen(path.join(root, 'docs'))).toEqual(['real.md:1']);
  });

  test.each([
    ['version: 1\rrun: make\r', /the keys are/],
    ['keeps: [', /line 1.*not valid YAML/],
    ['version: 2', /newer release/],
    ['run: make', /the keys are/],
    ['keeps:\n  - id: 0123abcd', /reason/],
    ['keeps:\n  - {paths: ["*"], categories: [secret], reason: all}', /must be one of/],
  ])('refuses %j', (text, message) => expect(findingsAt(folder('a', { [SHARED]: text }))).rejects.toThrow(message));
});
