import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkPush } from '../../scripts/lib/guard/gate.ts';
import { commitAll, folder, gbd, git, randomToken, repository, run, scratch, skillText } from '../support/sandbox.ts';
import { bare, clone, guarded, install, LEAK, OLD_LEAK, SILENT } from './clone.ts';

function expectBlocked(push, pattern: RegExp) {
  expect(push.output).toContain('PUSH BLOCKED');
  expect(push.output).toMatch(pattern);
  expect(push.status).not.toBe(0);
}

/** Moves the remote's main to a commit that the clone has never seen. */
function pushFromElsewhere(remote: string) {
  git(scratch(), 'clone', '--quiet', remote, 'elsewhere');
  const other = repository(folder('elsewhere', { 'theirs.md': 'Plain.\n' }));
  git(other, 'push', '--quiet', 'origin', 'main');
}

describe('what is pushed', () => {
  test('clean commits, new branches, tags on old commits and deletions pass in silence', async () => {
    const { dir, commit, push } = guarded();
    git(dir, 'tag', '--annotate', '--message', 'First release', 'v1');
    commit({ 'old.md': `${OLD_LEAK}A new line.\n` });
    expect(await push('origin', 'main', 'HEAD:refs/heads/topic', 'v1')).toEqual(SILENT);
    expect(await push('origin', ':topic')).toEqual(SILENT);
    expect(await push('origin', 'main')).toEqual(SILENT);
  });

  test('the work tree is not read in place of the commits', async () => {
    const { commit, write, push } = guarded();
    commit({ 'a.md': 'Plain.\n' });
    write({ 'a.md': LEAK });
    expect(await push()).toEqual(SILENT);
    commit({ 'a.md': LEAK });
    write({ 'a.md': 'Plain.\n' });
    expectBlocked(await push(), /Issue: internal-path[\s\S]*File: +a\.md:1[\s\S]*Fix:[\s\S]*git commit --amend/);
  });

  test('a credential that was removed again blocks unseen, and the advice mends it', async () => {
    const { dir, commit, push, remoteTip } = guarded();
    const [before, secret] = [remoteTip(), randomToken()];
    commit({ 'key.md': `${secret}\n` });
    commit({ 'key.md': 'Removed.\n' });
    const blocked = await push();
    expectBlocked(blocked, /key\.md/);
    expect(blocked.output).not.toContain(secret);
    expect(blocked.output).not.toContain('fresh copy');
    expect(remoteTip()).toBe(before);
    git(dir, 'reset', '--soft', /git reset --soft (\S+)/.exec(blocked.output)[1]);
    commitAll(dir);
    expect(await push()).toEqual(SILENT);
  });

  test('messages are read, but not their trailers', async () => {
    const { commit, push } = guarded();
    commit({ 'a.md': 'Plain.\n' }, 'Add a\n\nSigned-off-by: Orla Fenwright <orla@fenwright-labs.io>');
    expect(await push()).toEqual(SILENT);
    commit({ 'b.md': 'Plain.\n' }, `Add b\n\n${LEAK}`);
    expectBlocked(await push(), /commit message/);
  });

  test('what a merge itself adds blocks', async () => {
    const { dir, commit, push } = guarded();
    git(dir, 'switch', '--quiet', '--create', 'side');
    commit({ 'side.md': 'Plain.\n' });
    git(dir, 'switch', '--quiet', 'main');
    git(dir, 'merge', '--quiet', '--no-ff', '--no-commit', 'side');
    commit({ 'slipped.md': LEAK }, "Merge branch 'side'");
    expectBlocked(await push(), /slipped\.md/);
  });

  test.each(['message', 'blob', 'tree'])("a tag's %s blocks", async (kind) => {
    const { dir, write, push } = guarded();
    git(write({ 'loose.md': LEAK }), 'add', 'loose.md');
    const args = {
      message: ['--message', LEAK, 'v2'],
      blob: ['v2', git(dir, 'rev-parse', ':loose.md').trim()],
      tree: ['v2', git(dir, 'write-tree').trim()],
    }[kind];
    git(dir, 'tag', ...args);
    expectBlocked(await push('origin', 'v2'), /brindlewick[\s\S]*make it again/);
  });

  test("a ref's own name blocks, and a credential in it is not shown", async () => {
    const { dir } = clone();
    const secret = randomToken();
    const updates = [{ oid: git(dir, 'rev-parse', 'HEAD').trim(), remoteRef: `refs/heads/try/${secret}` }];
    const { exitCode, report } = await checkPush(
      dir,
      { name: 'origin', url: scratch('clone.git'), mayAsk: true },
      updates,
    );
    expect(exitCode).toBe(1);
    expect(report).toMatch(/\(branch name\) try\/.*\nFix: +Rename the branch.*rotate it/);
    expect(report).not.toContain(secret);
  });

  test('a repository with SHA-256 ids is gated too', async () => {
    git(folder('far.git'), 'init', '--quiet', '--bare', '--object-format=sha256');
    git(folder('near'), 'init', '--quiet', '--initial-branch=main', '--object-format=sha256');
    const dir = repository(folder('near', { 'a.md': LEAK }), { remote: scratch('far.git') });
    install(dir);
    expectBlocked(await run('git', ['push', 'origin', 'main'], { cwd: dir }), /a\.md/);
  });
});

describe('what the remote already has', () => {
  test('a push by URL leaves it out', async () => {
    const { remote, commit, push } = guarded();
    commit({ 'a.md': 'Plain.\n' });
    expect(await push(`file://${remote}`, 'HEAD:refs/heads/topic')).toEqual(SILENT);
  });

  test('a forced push over an unknown commit leaves out the shared history', async () => {
    const { remote, commit, push } = guarded();
    pushFromElsewhere(remote);
    commit({ 'a.md': 'Plain.\n' });
    expect(await push('--force')).toEqual(SILENT);
  });

  test.each([
    ['a second remote', ['remote', 'add', 'second'], 'second'],
    ['a pushurl', ['remote', 'set-url', '--push', 'origin'], 'origin'],
    ['a changed URL', ['remote', 'set-url', 'origin'], 'origin'],
  ])('%s has not seen what the first has', async (_name, setUp, remote) => {
    const { dir, push } = guarded();
    git(dir, ...setUp, bare('fresh.git'));
    expectBlocked(await push(remote, 'HEAD:refs/heads/topic'), /old\.md/);
  });

  test('nor has a new remote with a history of its own', async () => {
    const { dir, push } = guarded();
    const fresh = bare('fresh.git');
    pushFromElsewhere(fresh);
    git(dir, 'remote', 'set-url', 'origin', fresh);
    expectBlocked(await push('--force'), /old\.md/);
  });

  test('a branch that the remote has deleted counts as new again', async () => {
    const { remote, commit, push } = guarded();
    commit({ 'a.md': LEAK });
    await push('--no-verify', 'origin', 'HEAD:refs/heads/topic');
    git(remote, 'branch', '--delete', '--force', 'topic');
    expectBlocked(await push(), /a\.md/);
  });

  test('the last fetch serves when the remote does not answer', async () => {
    const { dir, remote, commit } = clone();
    commit({ 'a.md': 'Plain.\n' });
    fs.rmSync(remote, { recursive: true });
    const updates = [{ oid: git(dir, 'rev-parse', 'HEAD').trim(), remoteRef: 'refs/heads/topic' }];
    expect(await checkPush(dir, { name: 'origin', url: remote, mayAsk: true }, updates)).toEqual({
      exitCode: 0,
      report: '',
    });
  });
});

describe('private remotes', () => {
  test('personal paths pass, notes warn, and credentials and private files block', async () => {
    const { dir, commit, push } = guarded();
    await gbd(['guard', 'remote', 'origin', '--private', '--apply'], { cwd: dir });
    commit({ 'a.md': LEAK });
    expect(await push()).toEqual(SILENT);
    commit({ 'projects/app/memory/MEMORY.md': 'Write to orla.fenwright@fenwright-labs.io about the lease.\n' });
    expect(await push()).toMatchObject({ status: 0, stderr: expect.stringMatching(/^Warning[\s\S]*MEMORY\.md/) });
    commit({ '.env': 'MODE=live\n', 'notes/key.md': `${randomToken()}\n` });
    const blocked = await push();
    expectBlocked(blocked, /File: +\.env/);
    expectBlocked(blocked, /Issue: secret/);
  });

  test("an agent's memory is backed up, but a change to a private file that is already there is not", async () => {
    const { commit, push, markPrivate } = guarded();
    markPrivate();
    commit({ '.env': 'MODE=test\n' });
    await push('--no-verify');
    commit({ '.claude/projects/app/memory/MEMORY.md': 'The build needs two passes.\n' });
    expect(await push()).toEqual(SILENT);
    commit({ '.env': 'MODE=live\n' });
    expectBlocked(await push(), /private-file/);
  });

  test('the mark previews first, can be taken back, and does not follow a changed URL', async () => {
    const { dir, remote } = clone();
    const visibility = async () => /origin +(\w+)/.exec((await gbd(['guard', 'status', dir])).stdout)[1];
    const mark = (...flags) => gbd(['guard', 'remote', 'origin', ...flags], { cwd: dir });
    await mark('--private');
    expect(await visibility()).toBe('public');
    await mark('--private', '--apply');
    expect(await visibility()).toBe('private');
    git(dir, 'remote', 'set-url', 'origin', bare('other.git'));
    expect(await visibility()).toBe('public');
    git(dir, 'remote', 'set-url', 'origin', remote);
    await mark('--public', '--apply');
    expect(await visibility()).toBe('public');
  });
});

describe('skills', () => {
  const broken = '---\nname: Not Valid\n---\n\nSteps.\n';

  test('the pushed version is validated, not the one on disk', async () => {
    const { commit, write, push } = guarded();
    commit({ 'skills/demo/SKILL.md': broken });
    write({ 'skills/demo/SKILL.md': skillText('demo', 'Read the log.') });
    expectBlocked(await push(), /invalid skill[\s\S]*skills\/demo\/SKILL\.md/);
    commit({});
    write({ 'skills/demo/SKILL.md': broken });
    expect(await push()).toEqual(SILENT);
  });

  test('an untouched skill, an old tag and a private remote are not validated', async () => {
    const { dir, commit, push, markPrivate } = guarded();
    commit({ 'skills/old/SKILL.md': broken });
    await push('--no-verify');
    commit({ 'skills/demo/SKILL.md': broken });
    git(dir, 'tag', 'v1');
    commit({ 'skills/demo/SKILL.md': skillText('demo', 'Read the log.') });
    expect(await push('origin', 'main', 'v1')).toEqual(SILENT);
    markPrivate();
    commit({ 'skills/demo/SKILL.md': broken });
    expect(await push()).toEqual(SILENT);
  });

  test('untracked files inside one, and a stale inventory, warn', async () => {
    const { commit, write, push } = guarded();
    const readme = '# Skills\n\n<!-- gbd:skills:start -->\n<!-- gbd:skills:end -->\n';
    commit({ 'skills/demo/SKILL.md': skillText('demo', 'Read the log.'), 'README.md': readme });
    write({ 'skills/demo/helper.py': 'pass\n', 'elsewhere.txt': 'Plain.\n' });
    const { status, output } = await push();
    expect(status).toBe(0);
    expect(output).toMatch(/untracked[\s\S]*skills\/demo\/helper\.py[\s\S]*inventory is stale/);
    expect(output).not.toContain('elsewhere.txt');
  });
});

describe('decisions and failures', () => {
  test('a keep lets the push through, in a linked work tree', async () => {
    const { dir, commit } = guarded();
    commit({ 'a.md': LEAK });
    const tree = scratch('linked');
    git(dir, 'worktree', 'add', '--quiet', '-b', 'topic', tree);
    const pushLinked = () => run('git', ['push', '--quiet', 'origin', 'topic'], { cwd: tree });
    const blocked = await pushLinked();
    expectBlocked(blocked, /a\.md/);
    const [, id] = /\(id (\w+)\)/.exec(blocked.output);
    await gbd(['triage', tree, '--keep', id, '--reason', 'a made-up user']);
    expect(await pushLinked()).toEqual(SILENT);
  });

  test('a file that cannot be read blocks, and is named', async () => {
    const { commit, push } = guarded();
    commit({ 'bundle.zip': Buffer.from('PK\x03\x04\x14\0\0\0 cut short', 'latin1') });
    expectBlocked(await push(), /could not finish[\s\S]*bundle\.zip/);
  });

  test('a broken shared config blocks, and is named', async () => {
    const { commit, push } = guarded();
    commit({ '.generic-by-design.yaml': 'keeps: [\n' });
    expectBlocked(await push(), /could not finish[\s\S]*\.generic-by-design\.yaml/);
  });

  test("input that is not git's blocks", async () => {
    const { dir, remote } = clone();
    const result = await gbd(['guard', 'pre-push', 'origin', remote], { cwd: dir, input: 'hello there\n' });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('PUSH BLOCKED') });
  });

  test('the pre-commit framework names the push in the environment', async () => {
    const { dir, remote, commit } = clone();
    const check = (env) => gbd(['guard', 'pre-push'], { cwd: dir, env: { PRE_COMMIT_REMOTE_NAME: 'origin', ...env } });
    const range = { PRE_COMMIT_FROM_REF: 'origin/main', PRE_COMMIT_TO_REF: 'main', PRE_COMMIT_REMOTE_URL: remote };
    commit({ 'a.md': 'Plain.\n' });
    expect(await check(range)).toEqual(SILENT);
    commit({ 'a.md': LEAK });
    expectBlocked(await check(range), /a\.md/);
    const firstPush = { PRE_COMMIT_LOCAL_BRANCH: 'refs/heads/main', PRE_COMMIT_REMOTE_URL: bare('fresh.git') };
    expectBlocked(await check(firstPush), /old\.md/);
  });
});

describe('the commit gate', () => {
  test('reads the new lines of what is staged, under commit --all too', async () => {
    const { dir, write } = clone();
    install(dir, ['pre-push', 'pre-commit']);
    const commit = (...args) => run('git', ['commit', '--quiet', '--message', 'Change', ...args], { cwd: dir });
    git(write({ 'old.md': `${OLD_LEAK}Plain.\n` }), 'add', 'old.md');
    fs.appendFileSync(path.join(dir, 'old.md'), LEAK);
    expect(await commit()).toEqual(SILENT);
    expect(await commit('--all')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/COMMIT BLOCKED[\s\S]*old\.md:3/),
    });
  });

  test('is as strict as the most public remote', async () => {
    const { dir, write, markPrivate } = clone();
    markPrivate();
    git(write({ 'a.md': LEAK }), 'add', 'a.md');
    expect(await gbd(['guard', 'pre-commit'], { cwd: dir })).toEqual(SILENT);
    git(dir, 'remote', 'add', 'second', bare('second.git'));
    expect((await gbd(['guard', 'pre-commit'], { cwd: dir })).status).toBe(1);
  });
});

describe('withheld files', () => {
  test('a commit and a push name them and pass, even where a later commit deletes them', async () => {
    const { dir, commit, write, push } = guarded();
    await gbd(['triage', dir, '--ignore', 'journal/']);
    git(write({ 'journal/may.md': LEAK }), 'add', '--all');
    const staged = await gbd(['guard', 'pre-commit'], { cwd: dir });
    expect(staged).toMatchObject({ status: 0, stderr: expect.stringMatching(/withheld.*\n {2}journal\/may\.md\n/) });
    commit({});
    fs.rmSync(path.join(dir, 'journal'), { recursive: true });
    commit({});
    const pushed = await push();
    expect(pushed).toMatchObject({ status: 0, stderr: expect.stringMatching(/withheld.*\n {2}journal\/may\.md\n/) });
    commit({ 'a.md': 'Plain.\n' });
    expect(await push()).toEqual(SILENT);
  });

  test('the shared file of a subfolder counts', async () => {
    const { commit, push } = guarded();
    commit({ 'kit/.generic-by-design.yaml': 'ignore: [log.md]\nunpackaged: [log.md]\n', 'kit/log.md': 'Plain.\n' });
    expect((await push()).stderr).toContain('  kit/log.md\n');
  });

  test('a path that is only ignored, and a private remote, get no word', async () => {
    const { commit, push, markPrivate } = guarded();
    commit({ '.generic-by-design.yaml': 'ignore: [samples/, log.md]\nunpackaged: [log.md]\n', 'samples/a.md': LEAK });
    expect(await push()).toEqual(SILENT);
    markPrivate();
    commit({ 'log.md': 'Plain.\n' });
    expect(await push()).toEqual(SILENT);
  });
});

test('a merge subject passes the gate, and a scan of the history shows the name in it', async () => {
  const { dir, commit, push } = guarded();
  folder('home/.config/generic-by-design', { 'org-names.txt': 'Zorvexa\n' });
  commit({ 'other/a.md': 'Plain.\n' });
  git(dir, 'switch', '--quiet', '--create', 'feature/zorvexa');
  commit({ 'kit/a.md': 'Plain too.\n' });
  git(dir, 'switch', '--quiet', 'main');
  commit({ 'other/b.md': 'Also plain.\n' });
  git(dir, 'merge', '--quiet', '--no-ff', '--no-edit', 'feature/zorvexa');
  git(dir, 'branch', '--quiet', '--delete', 'feature/zorvexa');
  expect(await push()).toEqual(SILENT);
  const namesIn = async (target: string) =>
    JSON.parse((await gbd(['scan', path.join(dir, target), '--history', '--format', 'json'])).stdout)
      .findings.filter(({ category }) => category === 'org-name')
      .map(({ verdict, path: place, text }) => `${verdict} ${place} ${text}`);
  expect(await namesIn('.')).toEqual(['mask (commit message) zorvexa']);
  expect(await namesIn('kit')).toEqual(['mask (commit message) zorvexa']);
  expect(await namesIn('other')).toEqual([]);
});
