import { beforeEach, describe, expect, test } from 'vitest';
import { answerEvent } from '../../scripts/lib/guard/claude-hook.ts';
import { checkPush } from '../../scripts/lib/guard/gate.ts';
import { syncRepository } from '../../scripts/lib/guard/sync.ts';
import { scan } from '../../scripts/lib/pipeline/scan.ts';
import { planRelease } from '../../scripts/lib/publish/release.ts';
import { planShare } from '../../scripts/lib/publish/share.ts';
import { historySource } from '../../scripts/lib/source/git-sources.ts';
import { bare, install, SILENT } from '../guard/clone.ts';
import { commitAll, folder, gbd, git, repository, run, scratch, skillText } from '../support/sandbox.ts';

const CLIENT_BRANCH = 'feature/zorvexa-migration';
const RENAME = /File: +\(branch name\) feature\/zorvexa-migration\nFix: +Rename the branch with git branch --move\.\n/;
const ORDINARY = [
  'feature/x',
  'gh-pages',
  'release/2024-05-01',
  'release/1.2.3.4',
  'fix/id_rsa',
  'home/page-fix',
  'revert-12-patch-1',
  'dependabot/npm_and_yarn/stripe-12.1.0',
  'dependabot/github_actions/actions/checkout-4',
  'renovate/aws-sdk-3.x',
];

let dir: string;
const push = (...args: string[]) => run('git', ['push', '--quiet', 'origin', ...args], { cwd: dir });
const change = (text = 'More.\n') => commitAll(folder('skills/lint', { 'more.md': text }));
const refFindings = async (target = dir) =>
  (await scan(historySource(target))).findings.filter(({ part, verdict }) => part === 'ref' && verdict !== 'keep');

beforeEach(() => {
  folder('home/.config/generic-by-design', { 'org-names.txt': 'Zorvexa\n' });
  dir = repository(folder('skills/lint', { 'SKILL.md': skillText('lint', 'Go.') }), { remote: bare('far.git') });
  git(dir, 'push', '--quiet', '--set-upstream', 'origin', 'main');
});

describe('the history', () => {
  test('has the names of branches, tags and fetched branches, each once and with its own advice', async () => {
    git(dir, 'config', 'user.name', 'Tovrek Quillon');
    git(dir, 'branch', CLIENT_BRANCH);
    git(dir, 'tag', '--annotate', '--message', 'Done', 'zorvexa-1');
    git(dir, 'push', '--quiet', 'origin', 'main:refs/heads/quillon/fix');
    expect(await refFindings()).toMatchObject([
      { path: '(branch name)', field: CLIENT_BRANCH, text: 'zorvexa', reason: expect.stringMatching(/branch --move/) },
      { path: '(remote branch name)', field: 'quillon/fix', reason: expect.stringMatching(/on the remote/) },
      { path: '(tag name)', field: 'zorvexa-1', line: null, reason: expect.stringMatching(/make it again/) },
    ]);
    expect((await scan(historySource(dir))).files).toEqual(['SKILL.md']);
    expect(await refFindings(`${dir}/SKILL.md`)).toEqual([]);
  });

  test("raises nothing for ordinary names, nor for a remote's own name", async () => {
    for (const name of ORDINARY) git(dir, 'update-ref', `refs/heads/${name}`, 'HEAD');
    git(dir, 'tag', '--annotate', '--message', 'Release', 'v1.2.0');
    git(dir, 'remote', 'rename', 'origin', 'zorvexa');
    expect(await refFindings()).toEqual([]);
  });

  test('stops a share', async () => {
    git(dir, 'branch', CLIENT_BRANCH);
    const options = { from: scratch('skills'), to: scratch('own'), standalone: true };
    await expect(planShare('lint', options)).rejects.toThrow(RENAME);
  });
});

describe('a push', () => {
  test('is blocked by a new name, and not by one that the remote has', async () => {
    install(dir);
    git(dir, 'switch', '--quiet', '--create', CLIENT_BRANCH);
    expect(await push('HEAD')).toMatchObject({ status: 1, stderr: expect.stringMatching(RENAME) });
    expect(await push('HEAD:refs/heads/topic')).toEqual(SILENT);
    await push('--no-verify', 'HEAD');
    change();
    expect(await push('HEAD')).toEqual(SILENT);
  });

  test('passes once the name is kept', async () => {
    install(dir);
    git(dir, 'branch', CLIENT_BRANCH);
    const [, id] = /\(id (\w+)\)/.exec((await push(CLIENT_BRANCH)).stderr);
    expect((await gbd(['triage', dir, '--keep', id, '--reason', 'a public partner'])).status).toBe(0);
    expect(await push(CLIENT_BRANCH)).toEqual(SILENT);
  });

  test('is blocked by the name inside an annotated tag, unless the remote has that name', async () => {
    install(dir);
    git(dir, 'tag', '--annotate', '--message', 'Done', 'zorvexa-1');
    expect((await push('zorvexa-1:refs/tags/v1')).stderr).toMatch(/\(tag name\) zorvexa-1 @\w+\nFix: +Delete the tag/);
    await push('--no-verify', 'zorvexa-1');
    git(change(), 'tag', '--force', '--annotate', '--message', 'Done again', 'zorvexa-1');
    expect(await push('--force', 'zorvexa-1')).toEqual(SILENT);
  });

  test('of ordinary names passes in silence, even where reviews block', async () => {
    const oid = git(dir, 'rev-parse', 'HEAD').trim();
    const refs = [...ORDINARY.map((name) => `refs/heads/${name}`), 'refs/tags/v1.2.0', 'refs/tags/pkg@1.2.0-beta.1'];
    const remote = { name: 'origin', url: scratch('far.git'), mayAsk: true };
    const updates = refs.map((remoteRef) => ({ oid, remoteRef }));
    expect(await checkPush(dir, remote, updates, { strict: true })).toEqual({ exitCode: 0, report: '' });
  });

  test('has its names and messages read whatever paths are ignored', async () => {
    install(folder('skills/lint', { '.generic-by-design.yaml': 'ignore: ["/*", "!/SKILL.md"]\n' }));
    commitAll(dir, 'See /home/brindlewick/logs');
    const { stderr } = await push(`HEAD:refs/heads/${CLIENT_BRANCH}`);
    expect(stderr).toMatch(RENAME);
    expect(stderr).toContain('(commit message):1');
  });

  test('by the agent is denied, also for a branch that the same line makes', async () => {
    const command = `git switch -c ${CLIENT_BRANCH} && git push -u origin HEAD`;
    const event = { hook_event_name: 'PreToolUse', tool_name: 'Bash', cwd: dir, tool_input: { command } };
    expect((await answerEvent(JSON.stringify(event))).hookSpecificOutput.permissionDecisionReason).toMatch(RENAME);
  });

  test('by sync is blocked', async () => {
    git(dir, 'switch', '--quiet', '--create', CLIENT_BRANCH);
    const result = await syncRepository({ folder: change(), days: 7, files: 10 }, { now: true });
    expect(result).toMatchObject({ exitCode: 1, report: expect.stringMatching(RENAME) });
  });
});

describe('a release', () => {
  test("is refused for its branch's name until the remote has that", async () => {
    git(dir, 'switch', '--quiet', '--create', CLIENT_BRANCH);
    await expect(planRelease(dir, { push: true })).rejects.toThrow(RENAME);
    await push('HEAD');
    expect(await planRelease(dir, { push: true })).toMatchObject({ tag: 'v0.1.0' });
  });

  test("is refused for its tag's name", async () => {
    await expect(planRelease(dir, { push: true, as: '1.0.0-zorvexa.1' })).rejects.toThrow(
      '(tag name) v1.0.0-zorvexa.1',
    );
  });
});
