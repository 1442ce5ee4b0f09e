import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { markRemote, pushTargets } from '../../scripts/lib/guard/remote.ts';
import { syncRepository } from '../../scripts/lib/guard/sync.ts';
import { planExport } from '../../scripts/lib/publish/export.ts';
import { planPush } from '../../scripts/lib/publish/push.ts';
import { planRelease } from '../../scripts/lib/publish/release.ts';
import { applyShare, planShare } from '../../scripts/lib/publish/share.ts';
import { Registry } from '../../scripts/lib/publish/skillnote.ts';
import { bare } from '../guard/clone.ts';
import { commitAll, folder, git, read, repository, scratch, skillText, snapshot } from '../support/sandbox.ts';
import { startRegistry } from './skillnote-mock.ts';

const SHARED = '.generic-by-design.yaml';
const KEEP = 'keeps:\n  - id: 0123abcd\n    reason: public\n';
const withholding = (pattern: string) => `${KEEP}ignore:\n  - ${pattern}\nunpackaged:\n  - ${pattern}\n`;
const lint = (files = {}) =>
  folder('config/skills/lint', {
    'SKILL.md': skillText('lint', 'Go.'),
    'custody/plan.md': 'Ask for weekends.\n',
    [SHARED]: withholding('custody/'),
    ...files,
  });

describe('export', () => {
  async function exported() {
    await (await planExport(scratch('config'), { to: scratch('public') })).apply();
    return snapshot(scratch('public'));
  }

  test('ships neither a withheld path nor its name', async () => {
    lint();
    const files = await exported();
    expect(files[`skills/lint/${SHARED}`]).toBe(KEEP);
    expect(JSON.stringify(files)).not.toMatch(/custody|weekends/);
  });

  test("obeys the config folder's own file, and that of a linked skill's repository", async () => {
    folder('config', { [SHARED]: withholding('commands/custody.md'), 'commands/custody.md': 'Plan.\n' });
    const far = { 'lint/SKILL.md': skillText('lint', 'Go.'), 'lint/custody.md': 'Plan.\n' };
    repository(folder('far', { ...far, [SHARED]: withholding('lint/custody.md') }));
    fs.symlinkSync(scratch('far/lint'), `${folder('config/skills')}/lint`);
    const files = await exported();
    expect(Object.keys(files)).toContain('skills/lint/SKILL.md');
    expect(JSON.stringify(files)).not.toContain('custody');
  });

  test.each(['ignore', 'unpackaged'])('ships a path that is only under %s', async (list) => {
    lint({ [SHARED]: `${list}: [custody/]\n` });
    expect(Object.keys(await exported())).toContain('skills/lint/custody/plan.md');
  });
});

test('push sends neither a withheld path nor its name', async () => {
  const registry = new Registry((await startRegistry()).url, 5);
  const { files } = await planPush(lint(), registry, { collections: ['tools'] });
  expect(files.map(({ path }) => path)).toEqual(['SKILL.md', SHARED]);
  expect(files[1].bytes.toString()).toBe(KEEP);
});

describe('share', () => {
  const plan = (options = {}) => planShare('lint', { from: scratch('config/skills'), to: scratch('team'), ...options });
  const committable = () => git(scratch('team'), 'ls-files', '--others', '--exclude-standard', 'skills');

  test('moves a withheld path and the file that names it, unchanged, and keeps both out of git', async () => {
    const before = snapshot(lint());
    await applyShare(await plan());
    expect(snapshot(scratch('team/skills/lint'))).toEqual(before);
    expect(committable()).toBe('skills/lint/SKILL.md\n');
    expect(read(scratch('team/.gitignore'))).not.toContain('custody');
  });

  test('keeps a file out of git that is later added to a withheld folder', async () => {
    lint();
    await applyShare(await plan());
    folder('team/skills/lint', { 'custody/later.md': 'More.\n' });
    expect(committable()).toBe('skills/lint/SKILL.md\n');
  });

  test('lets git have a shared file that gives no name away', async () => {
    lint({ [SHARED]: `${KEEP}ignore: [/build/, node_modules/, "*.snap"]\n` });
    await applyShare(await plan());
    expect(committable()).toContain(SHARED);
  });

  test("refuses what the skill's own repository tracks, until that is allowed", async () => {
    repository(lint());
    await expect(plan({ standalone: true })).rejects.toThrow(/Git would publish custody\/plan\.md/);
    expect((await plan({ standalone: true, allowReview: true })).shipped).toHaveLength(3);
  });
});

describe('release', () => {
  const plan = (options = {}) => planRelease(scratch('config/skills/lint'), { push: true, ...options });

  test('refuses a withheld path that git tracks, until it is allowed or the remote has it', async () => {
    const root = repository(lint(), { remote: bare('far.git') });
    await expect(plan()).rejects.toMatchObject({
      exitCode: 1,
      message: expect.stringMatching(/Git would publish custody\/plan\.md[\s\S]*--allow-review/),
    });
    expect(await plan({ allowReview: true })).toMatchObject({ tag: 'v0.1.0' });
    git(root, 'push', '--quiet', 'origin', 'main');
    commitAll(lint({ 'custody/more.md': 'More.\n' }));
    expect(await plan()).toMatchObject({ tag: 'v0.1.0' });
  });

  test('refuses a shared file that names an unpublished path, unless a published file has that name', async () => {
    const root = lint();
    fs.rmSync(`${root}/custody`, { recursive: true });
    repository(root);
    await expect(plan()).rejects.toThrow(`${SHARED} names what is not published: custody/.`);
    commitAll(folder('config/skills/lint', { '.gitignore': 'custody/\n' }));
    expect(await plan()).toMatchObject({ tag: 'v0.1.0' });
  });
});

test('sync takes a withheld path to a private remote only', async () => {
  const root = repository(folder('config/skills/lint', { 'a.md': 'Go.\n' }), { remote: bare('far.git') });
  git(root, 'push', '--quiet', '--set-upstream', 'origin', 'main');
  const sync = () => syncRepository({ folder: lint(), days: 7, files: 10 }, { now: true, apply: true });
  expect(await sync()).toMatchObject({ exitCode: 1, report: expect.stringContaining('publish custody/plan.md') });
  expect(git(root, 'rev-list', '--count', 'HEAD')).toBe('1\n');
  markRemote(root, pushTargets(root, 'origin')[0], 'private');
  expect(await sync()).toMatchObject({ exitCode: 0, summary: expect.stringContaining('pushed') });
});
