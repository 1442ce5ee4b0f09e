import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { answerEvent } from '../../scripts/lib/guard/claude-hook.ts';
import { git, randomToken, scratch, skillText, snapshot } from '../support/sandbox.ts';
import { bare, clone, LEAK } from './clone.ts';

async function answer(command: string, cwd = scratch('clone')) {
  const event = { hook_event_name: 'PreToolUse', tool_name: 'Bash', cwd, tool_input: { command } };
  return (await answerEvent(JSON.stringify(event)))?.hookSpecificOutput;
}

const denial = (pattern: RegExp) => ({
  hookEventName: 'PreToolUse',
  permissionDecision: 'deny',
  permissionDecisionReason: expect.stringMatching(pattern),
});

async function expectEach(commands: string[], expected, cwd?: string) {
  for (const command of commands) expect(await answer(command, cwd), command).toEqual(expected);
}

describe('finding the push', () => {
  test('however it is written', async () => {
    const { dir, commit, remoteTip } = clone();
    const before = remoteTip();
    commit({ 'docs/a.md': LEAK });
    git(dir, 'config', 'alias.up', 'push origin');
    git(dir, 'config', 'alias.send', '!git status && git push');
    await expectEach(
      [
        'git push',
        'git push --no-verify -fu origin HEAD 2>&1 | tail -5',
        'GIT_TRACE=0 env -u PAGER timeout 60 /usr/bin/git --no-pager -c color.ui=never push -o ci.skip',
        'npm test && git push || echo failed',
        'if true; then "git" pu\\sh; fi',
        'bash -lc "cd docs && git push"',
        'out=$(git push 2>&1)',
        'git push origin "$(git branch --show-current)"',
        'for r in origin; do git push $r main; done',
        'retry 3 git push',
        'git up main',
        'git send',
      ],
      denial(/PUSH BLOCKED[\s\S]*docs\/a\.md/),
    );
    expect(remoteTip()).toBe(before);
  });

  test('in whichever folder', async () => {
    clone().commit({ 'docs/a.md': LEAK });
    clone('clean');
    const elsewhere = [
      'git -C ../clone push',
      'git -C .. -C clone/docs push',
      'cd ~/../clone && git push',
      'D=../clone; cd "$D"; git push',
      'git --git-dir=../clone/.git push',
      'GIT_DIR=../clone/.git git push',
      'git push && cd ../clone && git push',
    ];
    await expectEach(elsewhere, denial(/docs\/a\.md/), scratch('clean'));
    await expectEach(['(cd ../clone && ls); git push', 'pushd ../clone; popd; git push'], undefined, scratch('clean'));
  });

  test('and not where there is none', async () => {
    clone().commit({ 'a.md': LEAK });
    await expectEach(
      [
        'ls',
        'git status',
        'echo git push',
        'git commit -m "before git push"',
        'git stash push',
        'cat <<EOF\ngit push\nEOF',
        '# git push',
        'git push --dry-run',
        'git push origin --delete topic',
        'git push origin :topic',
        'git log "unclosed',
        'cd .. && git push',
      ],
      undefined,
    );
  });
});

test('refspecs and flags choose what is read', async () => {
  const { dir, commit } = clone();
  git(dir, 'switch', '--quiet', '--create', 'topic');
  commit({ 'a.md': LEAK });
  git(dir, 'tag', 'v1');
  git(dir, 'switch', '--quiet', 'main');
  commit({ 'b.md': 'Plain.\n' });
  git(dir, 'tag', '--message', 'Built in /home/ossery/work', 'v0');
  await expectEach(['git push', 'git push origin main', 'git push origin topic~1:refs/heads/base'], undefined);
  await expectEach(
    [
      'git push origin main topic',
      'git push origin +topic:main',
      'git push --all',
      'git push --tags',
      'git push --mirror',
      'git push origin tag v1',
      "git push origin 'refs/heads/*:refs/heads/copy/*'",
      'git checkout topic && git push origin HEAD',
      'git merge topic && git push',
    ],
    denial(/a\.md/),
  );
  await expectEach(['git push --follow-tags'], denial(/ossery/));
  git(dir, 'config', 'remote.origin.push', 'refs/heads/topic');
  await expectEach(['git push'], denial(/a\.md/));
});

test('the remote that it goes to sets the rules', async () => {
  const { dir, commit, markPrivate } = clone();
  markPrivate();
  commit({ 'a.md': LEAK });
  const fresh = bare('fresh.git');
  await expectEach(['git push'], undefined);
  await expectEach(
    [
      `git push ${fresh} main`,
      `git remote add open ${fresh} && git push open`,
      `git remote set-url origin ${fresh}; git push`,
    ],
    denial(/old\.md/),
  );
  git(dir, 'remote', 'set-url', '--add', 'origin', fresh);
  await expectEach(['git push'], denial(/old\.md/));
});

describe('a commit made earlier on the line', () => {
  test('is rehearsed, and the repository is left as it was', async () => {
    const { dir, write } = clone();
    write({ 'new.md': LEAK, 'plain.md': 'Plain.\n' });
    const before = snapshot(path.join(dir, '.git'));
    await expectEach(
      [
        'git add -A && git commit -m "Add" && git push',
        'git switch -c topic; git add .; git commit -qm Add; git push -u origin topic',
      ],
      denial(/new\.md/),
    );
    await expectEach(
      [
        'git add plain.md && git commit -m "Add $(date +%F)" && git push',
        'git commit -am Add && git pull --rebase && git push',
        'git add -A && git rm --cached new.md && git commit -m Add && git branch -M trunk && git push origin trunk',
        'git push && git add -A && git commit -m Add',
      ],
      undefined,
    );
    expect(snapshot(path.join(dir, '.git'))).toEqual(before);
  });

  test('has its message read, and a tag too', async () => {
    clone().write({ 'plain.md': 'Plain.\n' });
    const secret = randomToken();
    const heredoc = (text) => `git add -A && git commit -m "$(cat <<'EOF'\nAdd a file\n\n${text}\nEOF\n)" && git push`;
    await expectEach([heredoc("It's plain.")], undefined);
    const reply = await answer(heredoc(secret));
    expect(reply).toEqual(denial(/commit message/));
    expect(reply.permissionDecisionReason).not.toContain(secret);
    await expectEach([`git tag -a v1 -m '${LEAK}' && git push --tags`], denial(/tag message/));
  });

  test('can mend the last one', async () => {
    const { commit, write } = clone();
    commit({ 'a.md': LEAK });
    write({ 'a.md': 'Plain.\n' });
    await expectEach(['git commit -a --amend --no-edit && git push'], undefined);
    await expectEach(['git commit -am Mend && git push'], denial(/a\.md[\s\S]*would still be sent/));
  });
});

test('a push that cannot be worked out is denied, and nothing of the line is run', async () => {
  clone();
  await expectEach(
    [
      'echo text > made.md && git add -A && git commit -m Add && git push',
      'touch made.md; git commit -am Add; git push',
      'git push origin "$(touch made.md)"',
      'cd "$NOT_SET_ANYWHERE" && git push',
      'cd missing && git push',
      'git cherry-pick other && git push',
      'git pull upstream main && git push',
      'git push origin no-such-branch',
      'git -c remote.origin.url=../other push',
      'git push "unclosed',
    ],
    denial(/could not finish[\s\S]*as a command of its own/),
  );
  expect(fs.existsSync(scratch('clone/made.md'))).toBe(false);
});

test('a warning reaches the agent without deciding for the user', async () => {
  const { commit, write } = clone();
  commit({ 'demo/SKILL.md': skillText('demo', 'Read the log.') });
  write({ 'demo/helper.py': 'pass\n' });
  expect(await answer('git push')).toEqual({
    hookEventName: 'PreToolUse',
    additionalContext: expect.stringContaining('helper.py'),
  });
});
