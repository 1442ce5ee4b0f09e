import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import {
  changedSource,
  commitsSource,
  historySource,
  stagedSource,
  treeEntries,
} from '../../scripts/lib/source/git-sources.ts';
import { commitAll, folder, git, repository, scratch } from '../support/sandbox.ts';
import { drain, LEAK } from './support.ts';

const write = (files) => folder('repo', files);
const head = (root) => git(root, 'rev-parse', 'HEAD').trim();
const added = (read) =>
  read
    .of('content')
    .flatMap(({ path, text, newLines }) => [...newLines].map((line) => `${path}: ${text.split('\n')[line - 1]}`))
    .filter((line) => !line.endsWith(': '));

function unborn(files, ...flags) {
  const root = write(files);
  git(root, 'init', '--quiet', '--initial-branch=main', ...flags);
  git(root, 'config', 'user.name', 'Test User');
  git(root, 'config', 'user.email', 'user@example.com');
  return root;
}

/** Both sides change one file; the merge is staged with a line and a file of its own. */
function stagedMerge() {
  const root = repository(write({ 'a.md': '1\n2\n3\n4\n5\n' }));
  git(root, 'checkout', '--quiet', '-b', 'side');
  commitAll(write({ 'a.md': 'side\n1\n2\n3\n4\n5\n', 'theirs/side.md': 'side\n' }));
  git(root, 'checkout', '--quiet', 'main');
  commitAll(write({ 'a.md': '1\n2\n3\n4\n5\nmain\n' }));
  git(root, 'merge', '--quiet', '--no-commit', 'side');
  write({ 'a.md': `side\n1\n2\n${LEAK}\n3\n4\n5\nmain\n`, 'own/new.md': 'merged\n' });
  git(root, 'add', '--all');
  return root;
}

afterEach(() => vi.unstubAllEnvs());

describe('stagedSource', () => {
  it('reads the index, not the work tree, before the first commit too', async () => {
    const root = unborn({ 'docs/a.md': LEAK });
    git(root, 'add', '--all');
    write({ 'docs/a.md': 'clean', 'b.md': 'untracked' });
    const read = await drain(stagedSource(root));
    expect(read.documents.map(({ text }) => text)).toEqual(['docs', 'a.md', LEAK]);
    expect(read.documents.some(({ editable }) => editable)).toBe(false);
  });

  it('gives only new names and lines to a gate', async () => {
    const root = repository(write({ 'old/a.md': `${LEAK}\none\n` }));
    git(write({ 'old/a.md': `${LEAK}\none\ntwo\n`, 'old/new/b.md': 'three\n' }), 'add', '--all');
    const read = await drain(stagedSource(root, { onlyNewLines: true }));
    expect(added(read)).toEqual(['old/a.md: two', 'old/new/b.md: three']);
    expect(read.paths('name')).toEqual(['old/new', 'old/new/b.md']);
  });

  it('leaves out what the other side of a merge brings', async () => {
    const read = await drain(stagedSource(stagedMerge(), { onlyNewLines: true }));
    expect(added(read)).toEqual([`a.md: ${LEAK}`, 'own/new.md: merged']);
  });

  it("honours a hook's index and GIT_DIR, from a subfolder", async () => {
    const root = repository(write({ 'sub/a.md': 'clean' }));
    vi.stubEnv('GIT_INDEX_FILE', path.join(root, '.git', 'other-index'));
    git(write({ 'sub/a.md': LEAK, 'outside.md': LEAK }), 'add', '--all');
    vi.stubEnv('GIT_DIR', path.join(root, '.git'));
    expect((await drain(stagedSource(path.join(root, 'sub')))).holding(LEAK)).toMatchObject([{ path: 'a.md' }]);
  });

  it('fails on a conflict', async () => {
    const root = repository(write({ 'a.md': 'base\n' }));
    git(root, 'checkout', '--quiet', '-b', 'side');
    commitAll(write({ 'a.md': 'side\n' }));
    git(root, 'checkout', '--quiet', 'main');
    commitAll(write({ 'a.md': 'main\n' }));
    expect(() => git(root, 'merge', 'side')).toThrow();
    expect((await drain(stagedSource(root))).failed).toMatchObject([{ path: 'a.md' }]);
  });

  it('reads what a Git LFS pointer stands for', async () => {
    const id = createHash('sha256').update(LEAK).digest('hex');
    const root = unborn({ 'big.txt': `version https://git-lfs.github.com/spec/v1\noid sha256:${id}\nsize 17\n` });
    git(write({ [`.git/lfs/objects/${id.slice(0, 2)}/${id.slice(2, 4)}/${id}`]: LEAK }), 'add', '--all');
    expect((await drain(stagedSource(root))).holding(LEAK)).toMatchObject([{ path: 'big.txt' }]);
  });

  it('says so outside a repository', () => {
    expect(() => stagedSource(write({}))).toThrow(/not in a git repository/);
  });
});

describe('changedSource', () => {
  it('reads modified, staged and untracked files, and not touched, deleted or ignored ones', async () => {
    const root = repository(write({ '.gitignore': '*.log', edited: '1', touched: '2', gone: '3' }));
    git(write({ staged: '4' }), 'add', 'staged');
    write({ edited: '5', 'new/[id].md': '6', 'a.log': '7' });
    fs.utimesSync(path.join(root, 'touched'), 1, 1);
    fs.rmSync(path.join(root, 'gone'));
    expect((await drain(changedSource(root))).paths('content')).toEqual(['edited', 'new/[id].md', 'staged']);
    expect((await drain(changedSource(path.join(root, 'new')))).paths('content')).toEqual(['[id].md']);
  });

  it('runs no clean filter', async () => {
    const root = repository(write({ '.gitattributes': '*.md filter=mark', 'a.md': 'one' }));
    git(root, 'config', 'filter.mark.clean', `touch ${scratch('ran')}; cat`);
    git(root, 'config', 'filter.mark.required', 'true');
    // An index older than its files makes git compare their content.
    fs.utimesSync(path.join(root, '.git', 'index'), 1, 1);
    await drain(changedSource(root));
    expect(fs.existsSync(scratch('ran'))).toBe(false);
  });
});

describe('commitsSource', () => {
  it.each(['sha1', 'sha256'])('gives what was added, even if removed again (%s)', async (format) => {
    const root = commitAll(unborn({ 'a.md': 'old\n', '.gitattributes': '* -diff\n' }, `--object-format=${format}`));
    const base = head(root);
    const adding = head(commitAll(write({ 'a.md': `old\n${LEAK}\n` }), 'Add'));
    commitAll(write({ 'a.md': 'old\n' }), 'Remove');
    const read = await drain(commitsSource(root, [`${base}..HEAD`]));
    expect(added(read)).toEqual([`a.md: ${LEAK}`]);
    expect(read.holding(LEAK)[0].commit).toBe(adding);
    expect(read.of('message').map(({ text }) => text)).toEqual(['Add\n', 'Remove\n']);
    expect([...read.of('author'), ...read.of('name')]).toEqual([]);
  });

  it('gives a renamed file its new name and new lines only', async () => {
    const body = `${LEAK}\n${'same line\n'.repeat(20)}`;
    const root = repository(write({ 'a.md': body }));
    fs.rmSync(path.join(root, 'a.md'));
    commitAll(write({ 'moved/b.md': `${body}extra\n` }));
    const read = await drain(commitsSource(root, ['HEAD~1..HEAD']));
    expect(added(read)).toEqual(['moved/b.md: extra']);
    expect(read.paths('name')).toEqual(['moved', 'moved/b.md']);
  });

  it('gives of a merge only what it introduces', async () => {
    const root = commitAll(stagedMerge());
    const read = await drain(commitsSource(root, ['HEAD', '--not', 'HEAD^1', 'HEAD^2']));
    expect(added(read)).toEqual([`a.md: ${LEAK}`, 'own/new.md: merged']);
    expect(read.paths('name')).toEqual(['own', 'own/new.md']);
  });

  it('gives the message and name of a tag on a commit that is already out', async () => {
    const root = repository(write({ 'a.md': 'old\n' }));
    git(root, 'tag', '--annotate', '--message', LEAK, 'v1');
    const read = await drain(commitsSource(root, [git(root, 'rev-parse', 'v1').trim(), '--not', 'main']));
    expect(read.documents).toMatchObject([
      { part: 'message', text: `${LEAK}\n` },
      { part: 'ref', text: 'v1' },
    ]);
  });

  it('finds new lines in UTF-16, and is not fooled by a replacement ref', async () => {
    const root = repository(write({ 'a.txt': Buffer.from('old\n', 'utf16le') }));
    commitAll(write({ 'a.txt': Buffer.from(`old\n${LEAK}\n`, 'utf16le') }));
    git(root, 'replace', 'HEAD:a.txt', 'HEAD~1:a.txt');
    expect(added(await drain(commitsSource(root, ['HEAD~1..HEAD'])))).toEqual([`a.txt: ${LEAK}`]);
  });

  it('throws when git fails', async () => {
    await expect(drain(commitsSource(repository(write({})), ['nowhere']))).rejects.toThrow(/git rev-list failed/);
  });
});

describe('historySource', () => {
  it('covers every ref, with each blob and author once', async () => {
    const root = repository(write({ 'a.md': 'same', 'b.md': 'same' }), { name: 'Tamsin Orr' });
    git(root, 'checkout', '--quiet', '-b', 'side');
    commitAll(write({ 'line\nbreak.md': LEAK }));
    git(root, 'checkout', '--quiet', 'main');
    git(write({ loose: 'tagged' }), 'tag', 'blob', git(root, 'hash-object', '-w', 'loose').trim());
    const read = await drain(historySource(root));
    expect(read.of('content').map(({ text }) => text)).toEqual(['same', LEAK, 'tagged']);
    expect(read.paths('name')).toEqual(['a.md', 'b.md', 'line\nbreak.md']);
    expect(read.of('author').map(({ text }) => text)).toEqual(['Tamsin Orr <user@example.com>']);
  });

  it('covers what only a merge added, and a bare repository', async () => {
    git(scratch(), 'clone', '--quiet', '--bare', commitAll(stagedMerge()), 'bare.git');
    expect((await drain(historySource(scratch('bare.git')))).holding(LEAK)).toHaveLength(1);
  });

  it('names a shallow clone, and still reads it', async () => {
    const root = commitAll(repository(write({ 'a.md': LEAK })));
    git(scratch(), 'clone', '--quiet', '--depth=1', `file://${root}`, 'shallow');
    const read = await drain(historySource(scratch('shallow')));
    expect(read.failed[0].reason).toMatch(/shallow/);
    expect(read.holding(LEAK)).toHaveLength(1);
  });

  it('names a missing blob', async () => {
    const root = repository(write({ 'a.md': LEAK }));
    const id = git(root, 'rev-parse', 'HEAD:a.md').trim();
    fs.rmSync(path.join(root, '.git/objects', id.slice(0, 2), id.slice(2)));
    expect((await drain(historySource(root))).failed).toMatchObject([{ path: 'a.md' }]);
  });

  it('reports an excluded folder once', async () => {
    const root = repository(write({ 'out/a': '1', 'out/b': '2', c: '3' }));
    const read = await drain(historySource(root, { exclude: (file) => (file === 'out' ? 'listed' : undefined) }));
    expect(read.skipped).toMatchObject([{ path: 'out', failed: false }]);
    expect(read.paths('content')).toEqual(['c']);
  });
});

it('lists a revision under a subfolder, with modes and links', async () => {
  const root = write({ 'skills/x/run.sh': 'echo', 'skills/xy/other': '' });
  fs.chmodSync(path.join(root, 'skills/x/run.sh'), 0o755);
  fs.symlinkSync('run.sh', path.join(root, 'skills/x/link'));
  repository(root);
  const expected = [
    { type: 'link', path: 'link', target: 'run.sh' },
    { type: 'file', path: 'run.sh', bytes: Buffer.from('echo'), mode: 0o755 },
  ];
  expect(await treeEntries(root, 'HEAD', 'skills/x')).toEqual(expected);
  expect(await treeEntries(path.join(root, 'skills/x'), 'HEAD')).toEqual(expected);
  expect(await treeEntries(root, 'HEAD', '.')).toHaveLength(3);
});
