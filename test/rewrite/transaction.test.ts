import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { LAUNCHER } from '../../scripts/lib/base/locations.ts';
import { applyReplace } from '../../scripts/lib/pipeline/replace.ts';
import { undoLast } from '../../scripts/lib/rewrite/transaction.ts';
import { artifactStateDir } from '../../scripts/lib/triage/store.ts';
import { chunk, png } from '../source/samples.ts';
import { folder, gbd, randomToken, read, repository, run, scratch, skillText, snapshot } from '../support/sandbox.ts';

const FILES = { 'a.txt': 'Vexmoor\n', 'vexmoor/vexmoor.txt': 'See Vexmoor\n', 'z.txt': 'Plain\n' };
const CLEANED = { 'a.txt': 'Acme\n', 'acme/acme.txt': 'See Acme\n', 'z.txt': 'Plain\n' };
const TERM = ['--term', 'Vexmoor'];
const apply = (root, ...flags) => gbd(['replace', root, '--apply', ...TERM, ...flags]);
const applyHere = (root, options = {}) => applyReplace(root, { terms: ['Vexmoor'], ...options }, () => {});

afterEach(() => vi.restoreAllMocks());

describe('a failure', () => {
  test.each(['renameSync', 'writeFileSync', 'fsyncSync'])('at each call of %s loses nothing', async (name) => {
    const real = fs[name];
    let failures = 0;
    for (let step = 1; step === failures + 1; step++) {
      const root = folder(`a${step}`, FILES);
      let calls = 0;
      vi.spyOn(fs, name).mockImplementation((...args) => {
        if (++calls === step) throw Object.assign(new Error('full'), { code: 'ENOSPC' });
        return real(...args);
      });
      const error = await applyHere(root).then(
        () => undefined,
        (thrown) => thrown,
      );
      vi.restoreAllMocks();
      if (error) expect(error.message).toContain('the disk is full');
      expect(snapshot(root)).toEqual(error ? FILES : CLEANED);
      if (error) failures++;
    }
    expect(failures).toBeGreaterThan(5);
  });

  test('that also stops the rollback is mended by the next run', async () => {
    const root = folder('a', FILES);
    const real = fs.renameSync;
    let isFull = false;
    vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      if (isFull) throw Object.assign(new Error('full'), { code: 'ENOSPC' });
      real(from, to);
      isFull = to === path.join(root, 'a.txt');
    });
    await expect(applyHere(root)).rejects.toThrow(/rollback failed too.*run undo/s);
    vi.restoreAllMocks();
    expect(await gbd(['replace', root])).toMatchObject({ status: 2, stderr: expect.stringContaining('cut short') });
    expect((await gbd(['undo', root])).status).toBe(0);
    expect(snapshot(root)).toEqual(FILES);
  });

  test('by SIGKILL before each rename is restored by undo, or finished by the next run', async () => {
    const killer = folder('killer', {
      'kill.mjs': `import fs from 'node:fs';
const real = fs.renameSync;
let calls = 0;
fs.renameSync = (...args) => (++calls === Number(process.env.STEP) ? process.kill(process.pid, 'SIGKILL') : real(...args));`,
    });
    const preload = pathToFileURL(path.join(killer, 'kill.mjs')).href;
    let kills = 0;
    for (let step = 1; step === kills + 1; step++) {
      const root = folder(`a${step}`, FILES);
      const { status } = await run(
        process.execPath,
        ['--import', preload, LAUNCHER, 'replace', root, '--apply', ...TERM],
        { env: { STEP: String(step) } },
      );
      if (status === null) kills++;
      if (step % 2) {
        await applyHere(root);
        expect(snapshot(root)).toEqual(CLEANED);
      }
      undoLast(root, root, false);
      expect(snapshot(root)).toEqual(FILES);
    }
    expect(kills).toBeGreaterThan(6);
  });

  test('of the check rolls back, shows its output without credentials, and saves what it changed', async () => {
    const token = randomToken();
    const root = folder('a', { ...FILES, '.env': `KEY=${token}\n` });
    const before = snapshot(root);
    const { status, stderr } = await apply(root, '--check', 'cat .env; echo more >> a.txt; exit 3');
    expect(status).toBe(2);
    expect(stderr).toMatch(/exited with 3.*KEY=\*+.*rolled back/s);
    expect(stderr).not.toContain(token);
    expect(snapshot(root)).toEqual(before);
    expect(read(/saved in (.*)\./.exec(stderr)[1], 'a.txt')).toBe('Acme\nmore\n');
  });

  test('by an interruption during the check rolls back', async () => {
    const root = folder('a', FILES);
    expect((await apply(root, '--check', 'kill -INT $PPID; exec sleep 20')).stderr).toContain('interrupted');
    expect(snapshot(root)).toEqual(FILES);
  });
});

test('a file that changed since the scan is not overwritten', async () => {
  const root = folder('a', FILES);
  const onDocument = () => fs.writeFileSync(path.join(root, 'vexmoor/vexmoor.txt'), 'Newer\n');
  await expect(applyHere(root, { onDocument })).rejects.toThrow(/changed after it was scanned/);
  expect(snapshot(root)).toEqual({ ...FILES, 'vexmoor/vexmoor.txt': 'Newer\n' });
});

test('a second run is refused while the first is at work', async () => {
  const root = folder('a', FILES);
  const second = `"${process.execPath}" "${LAUNCHER}" replace . --apply --term Plain 2>&1 | grep 'another run'`;
  expect((await apply(root, '--check', second)).status).toBe(0);
  expect(snapshot(root)).toEqual(CLEANED);
});

test('an unwritable file stops the run before any change', async () => {
  const root = folder('a', FILES);
  const real = fs.accessSync;
  vi.spyOn(fs, 'accessSync').mockImplementation((file, mode) => {
    if (file === path.join(root, 'vexmoor')) throw Object.assign(new Error('denied'), { code: 'EACCES' });
    real(file, mode);
  });
  await expect(applyHere(root)).rejects.toThrow(/vexmoor: permission denied.*--out/);
  expect(snapshot(root)).toEqual(FILES);
});

test('an image loses only the metadata that holds a finding, and an encoding stays', async () => {
  const [title, comment] = [chunk('tEXt', 'Title\0A logo'), chunk('tEXt', 'Comment\0For Vexmoor')];
  const utf16 = (text) => Buffer.from(`\uFEFF${text} café\r\n`, 'utf16le');
  const root = folder('a', { 'a.png': png(title, comment), 'a.txt': utf16('Vexmoor') });
  const before = snapshot(root);
  await applyHere(root);
  expect(snapshot(root)).toEqual(snapshot(folder('b', { 'a.png': png(title), 'a.txt': utf16('Acme') })));
  undoLast(root, root, false);
  expect(snapshot(root)).toEqual(before);
});

test('state is private, and the mappings hold no masked value', async () => {
  const token = randomToken();
  const root = folder('a', { 'a.txt': `Vexmoor ${token}\n` });
  await applyHere(root);
  const state = artifactStateDir(root);
  const modes = Object.keys(snapshot(state)).map((file) => fs.statSync(path.join(state, file)).mode & 0o777);
  expect(new Set(modes)).toEqual(new Set([0o600]));
  expect(read(state, 'mappings.json')).not.toMatch(new RegExp(`vexmoor|${token}`, 'i'));
});

test('a pattern that keeps a private file ignored is not rewritten', async () => {
  const root = repository(folder('a', { '.gitignore': 'vexmoor.db\nvexmoor.tmp\n', 'vexmoor.db': 'private' }));
  expect(await apply(root)).toMatchObject({ status: 1, stdout: expect.stringContaining('keeps vexmoor.db out') });
  expect(read(root, '.gitignore')).toBe('vexmoor.db\nacme.tmp\n');
});

test('a link in a private file does not stop a rename, and the report says so', async () => {
  const root = folder('a', { ...FILES, 'CLAUDE.local.md': '[a](vexmoor/vexmoor.txt)' });
  expect(await apply(root)).toMatchObject({ status: 1, stdout: expect.stringContaining('still use the old names') });
  expect(snapshot(root)).toEqual({ ...CLEANED, 'CLAUDE.local.md': '[a](vexmoor/vexmoor.txt)' });
});

test('a rename that would uncover an ignored file is rolled back', async () => {
  const root = repository(folder('a', FILES));
  folder('a', { '.git/info/exclude': 'vexmoor/notes.txt\n', 'vexmoor/notes.txt': 'Mine' });
  const before = snapshot(root);
  await expect(applyHere(root)).rejects.toThrow(/no longer ignore acme\/notes.txt/);
  expect(snapshot(root)).toEqual(before);
});

describe('undo', () => {
  test('frees the names that the run gave out', async () => {
    const root = folder('a', { 'a.js': 'let vexmoorId;' });
    await applyHere(root);
    undoLast(root, root, false);
    await applyHere(folder('a', { 'a.js': 'let vexmoorId, acmeId;' }));
    expect(read(root, 'a.js')).toBe('let acme2Id, acmeId;');
  });

  test('takes back one run at a time, modes included', async () => {
    const root = folder('a', FILES);
    fs.chmodSync(path.join(root, 'vexmoor/vexmoor.txt'), 0o750);
    await apply(root);
    await apply(root, '--map', 'Plain=Simple');
    await apply(root);
    await gbd(['undo', root]);
    expect(snapshot(root)).toEqual(CLEANED);
    await gbd(['undo', root]);
    expect(snapshot(root)).toEqual(FILES);
    expect(fs.statSync(path.join(root, 'vexmoor/vexmoor.txt')).mode & 0o777).toBe(0o750);
    expect(await gbd(['undo', root])).toMatchObject({ status: 2, stderr: expect.stringContaining('nothing to undo') });
  });

  test.each([
    ['an edit', { 'a.txt': 'Later\n' }],
    ['a new folder under the old name', { 'vexmoor/new.txt': 'Later\n' }],
  ])('changes nothing when %s is in the way', async (_, later) => {
    const root = folder('a', FILES);
    await applyHere(root);
    folder('a', later);
    expect(await gbd(['undo', root])).toMatchObject({ status: 2, stderr: expect.stringContaining('--partial') });
    expect(snapshot(root)).toEqual({ ...CLEANED, ...later });
  });

  test('with --partial leaves later work, and saves its original aside', async () => {
    const root = folder('a', FILES);
    await applyHere(root);
    folder('a', { 'a.txt': 'Later\n', 'acme/new.txt': 'New\n' });
    const { savedIn } = undoLast(root, root, true);
    expect(snapshot(root)).toEqual({ ...FILES, 'a.txt': 'Later\n', 'vexmoor/new.txt': 'New\n' });
    expect(read(savedIn, 'a.txt')).toBe(FILES['a.txt']);
  });

  test('of one file leaves the run on its neighbour alone', async () => {
    const root = folder('a', { 'a.txt': 'Vexmoor', 'b.txt': 'Vexmoor' });
    await applyHere(path.join(root, 'a.txt'));
    await applyHere(path.join(root, 'b.txt'));
    await gbd(['undo', path.join(root, 'a.txt')]);
    expect(snapshot(root)).toEqual({ 'a.txt': 'Vexmoor', 'b.txt': 'Acme' });
  });
});

describe('--out', () => {
  test('copies only what was covered, names the rest, and ships nothing that the check made', async () => {
    const root = repository(
      folder('a', { ...FILES, '.gitignore': 'notes.txt\n', 'notes.txt': 'Mine', '.env': 'A=1\n' }),
    );
    const before = snapshot(root);
    const { status, stdout } = await gbd([
      'replace',
      root,
      ...TERM,
      '--out',
      scratch('new/b'),
      '--check',
      'touch made',
    ]);
    expect(status).toBe(0);
    expect(snapshot(scratch('new/b'))).toEqual({ ...CLEANED, '.gitignore': 'notes.txt\n' });
    expect(fs.existsSync(scratch('new/b/.git'))).toBe(false);
    expect(stdout).toMatch(/Left out.*notes\.txt.*\.env/s);
    expect(snapshot(root)).toEqual(before);
  });

  test.each([
    ['exists', 'b', [], /already exists/],
    ['is inside the source', 'a/public', [], /inside/],
    ['fails its check', 'new/b', ['--check', 'false'], /No copy was made/],
  ])('leaves nothing behind when it %s', async (_, out, flags, cause) => {
    const root = folder('a', FILES);
    folder('b', { 'mine.txt': 'Mine' });
    expect(await gbd(['replace', root, ...TERM, '--out', scratch(out), ...flags])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(cause),
    });
    expect([snapshot(root), snapshot(scratch('b')), fs.existsSync(scratch('new'))]).toEqual([
      FILES,
      { 'mine.txt': 'Mine' },
      false,
    ]);
  });
});

describe('the output', () => {
  test('of a preview is a diff without credentials or control characters', async () => {
    const token = randomToken();
    const root = folder('a', { 'a.txt': `\x1b[2J ${token}\n${'x '.repeat(9000)}Vexmoor\n` });
    const { status, stdout } = await gbd(['replace', root, ...TERM]);
    expect(status).toBe(0);
    expect(stdout).toContain('-\\x1b[2J ********\n');
    expect(stdout).toMatch(/^\+…[x ]{60}Acme$/m);
    expect(stdout).not.toContain(token.slice(6, 20));
  });

  test('reports what changed, what to fill in and what to rotate', async () => {
    const body = `At Vexmoor, export TOKEN=${randomToken()}`;
    const root = folder('vexmoor-ship', {
      'SKILL.md': skillText('vexmoor-ship', body),
      LICENSE: 'Copyright 2024 Vexmoor\n',
    });
    const report = JSON.parse((await apply(root, '--format', 'json')).stdout);
    expect(report).toMatchObject({
      changed: [
        { category: 'org-name', values: 1, places: 2 },
        { category: 'secret', values: 1, places: 1 },
      ],
      replacements: [
        { from: 'vexmoor', to: 'acme', places: 2 },
        { from: expect.stringContaining('****'), to: 'YOUR_TOKEN' },
      ],
      placeholders: [{ text: 'acme' }, { text: '<your-org>', files: ['SKILL.md'] }, { text: 'YOUR_TOKEN' }],
      rotate: [{ places: ['SKILL.md:8'] }],
      kept: [{ text: 'Vexmoor', places: ['LICENSE:1'] }],
      notes: [expect.stringContaining('rename the folder vexmoor-ship')],
    });
  });

  test('for standard input is the cleaned bytes alone', async () => {
    const input = '\uFEFFSee /home/tbrandvold/a\r\nend';
    expect(await gbd(['replace', '-'], { input })).toMatchObject({
      status: 0,
      stdout: '\uFEFFSee ~/a\r\nend',
      stderr: '',
    });
  });
});

test('an ignored file is rewritten only with --no-ignore', async () => {
  const root = repository(folder('a', { '.gitignore': 'draft.txt\n', 'draft.txt': 'cd /home/tbrandvold/src\n' }));
  await gbd(['replace', root, '--apply']);
  expect(read(root, 'draft.txt')).toBe('cd /home/tbrandvold/src\n');
  expect((await gbd(['replace', root, '--apply', '--no-ignore'])).status).toBe(0);
  expect(read(root, 'draft.txt')).toBe('cd ~/src\n');
});
