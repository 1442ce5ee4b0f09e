import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { applyShare, installedSkills, planShare } from '../../scripts/lib/publish/share.ts';
import {
  commitAll,
  folder,
  gbd,
  git,
  home,
  randomToken,
  read,
  repository,
  scratch,
  skillText,
  snapshot,
} from '../support/sandbox.ts';

const skills = () => path.join(home(), '.claude/skills');
const lint = (files = {}) =>
  folder('home/.claude/skills/lint', { 'SKILL.md': skillText('lint', 'Go.'), 'scripts/go.sh': 'echo ok\n', ...files });
const team = (files = {}) => repository(folder('team', files));
const share = async (to, options) => applyShare(await planShare('lint', { from: skills(), to, ...options }));
const committable = (repo) =>
  git(repo, 'ls-files', '--cached', '--others', '--exclude-standard').trim().split('\n').sort();
const fault = (code) => Object.assign(new Error(code), { code });

/** As between two file systems: nothing can be renamed into or out of the home. */
function separateFileSystems() {
  const rename = fs.renameSync;
  vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    if (from.startsWith(home()) !== to.startsWith(home())) throw fault('EXDEV');
    rename(from, to);
  });
}

afterEach(() => vi.restoreAllMocks());

describe('share', () => {
  it('previews, moves, links back, lists, and does nothing the second time', async () => {
    const [skill, repo] = [lint(), team({ 'README.md': '# Team\n\nHello.\n', '.gitignore': 'out' })];
    folder('home/.claude/skills/other', { 'SKILL.md': skillText('other', 'Go.') });
    expect((await gbd(['share', 'lint', '--to', repo])).status).toBe(0);
    expect(git(repo, 'status', '--porcelain')).toBe('');

    expect((await gbd(['share', 'lint', '--to', repo, '--apply'])).status).toBe(0);
    expect(fs.realpathSync(skill)).toBe(`${repo}/skills/lint`);
    expect(read(repo, 'README.md')).toMatch(/^# Team\n\nHello\.\n.*\[lint\]\(skills\/lint\/SKILL\.md\)/s);
    expect(read(repo, '.gitignore')).toMatch(/^out\n\.env\n/);
    expect((await gbd(['share', '--list'])).stdout).toBe(`lint   shared  ${repo}/skills/lint\nother  local\n`);
    expect(await planShare('lint', { from: skills(), to: repo })).toBeUndefined();
    await expect(share(scratch('elsewhere'))).rejects.toThrow('shared already');
  });

  it('moves private and ignored files too, where git cannot commit them', async () => {
    const secret = `KEY=${randomToken()}\n`;
    const skill = lint({
      '.env.production': secret,
      '.gitignore': 'my notes/\n',
      'my notes/a.md': secret,
      'x [1].bak': secret,
    });
    fs.symlinkSync(folder('outside', { 'a.md': 'Mine.' }), `${skill}/outside`);
    const repo = team();
    await share(repo);
    expect(read(skill, '.env.production')).toBe(secret);
    expect(read(skill, 'outside/a.md')).toBe('Mine.');
    const shipped = ['.gitignore', 'SKILL.md', 'scripts/go.sh'].map((file) => `skills/lint/${file}`);
    expect(committable(repo)).toEqual(['.gitignore', 'README.md', ...shipped]);
  });

  it("keeps ignoring what the config folder's repository ignored", async () => {
    lint({ 'tenant.md': `${randomToken()}\n` });
    repository(folder('home/.claude', { '.gitignore': 'tenant.md\n' }));
    const repo = team();
    await share(repo);
    expect(committable(repo)).not.toContain('skills/lint/tenant.md');
  });

  it('takes the move back when git would commit a private file after all', async () => {
    const skill = lint({ '.env': `KEY=${randomToken()}\n`, '.gitignore': '!.env\n' });
    const repo = team();
    await expect(planShare('lint', { from: skills(), to: repo })).rejects.toThrow('would still commit .env');
    lint({ '.gitignore': '', 'scripts/.env': 'A=1\n', 'scripts/.gitignore': '!.env\n' });
    await expect(share(repo)).rejects.toThrow(/would still commit scripts\/\.env.*Nothing was changed/s);
    expect(fs.lstatSync(skill).isDirectory()).toBe(true);
    expect(fs.readdirSync(repo)).toEqual(['.git']);
  });

  it('refuses a leak, and lets a decision follow the move', async () => {
    const [skill, repo] = [lint({ 'notes.md': 'Logs are in /home/odalys/logs.\n' }), team()];
    const refusal = await gbd(['share', 'lint', '--to', repo, '--apply']);
    expect(refusal.status).toBe(1);
    for (const [, id] of refusal.stderr.matchAll(/\(id (\w+)\)/g)) {
      await gbd(['triage', skill, '--keep', id, '--reason', 'A sample']);
    }
    await share(repo);
    expect((await gbd(['scan', `${repo}/skills/lint`])).status).toBe(0);
  });

  it('finds a named destination, and creates no folder for a mistyped name', async () => {
    lint();
    folder('home/.config/generic-by-design', { 'config.yaml': 'destinations:\n  public: ~/public skills\n' });
    await expect(share('publik')).rejects.toThrow('(it has public)');
    await share('public');
    expect(committable(`${home()}/public skills`)).toContain('skills/lint/SKILL.md');
  });

  it('makes a repository of its own, new or freshly cloned', async () => {
    const skill = lint({ '.gitignore': 'out/\n' });
    const clone = team({ LICENSE: 'MIT\n', '.gitignore': 'tmp/\n' });
    await expect(share(folder('taken', { 'SKILL.md': '' }), { standalone: true })).rejects.toThrow(
      'already holds SKILL.md',
    );
    await share(clone, { standalone: true });
    expect(fs.realpathSync(skill)).toBe(clone);
    expect(committable(clone)).toEqual(['.gitignore', 'LICENSE', 'SKILL.md', 'scripts/go.sh']);
    expect(read(clone, '.gitignore')).toMatch(/^tmp\/\nout\/\n/);
    expect(fs.readdirSync(skills())).toEqual(['lint']);
  });

  it('moves a skill with its own history only standalone, and scans that history', async () => {
    const skill = repository(lint());
    await expect(share(team())).rejects.toThrow('--standalone');
    await share(scratch('own'), { standalone: true });
    expect(git(scratch('own'), 'log', '--format=%s')).toBe('First\n');

    fs.unlinkSync(skill);
    repository(lint({ 'old.md': `${randomToken()}\n` }));
    fs.rmSync(`${skill}/old.md`);
    commitAll(skill);
    await expect(share(scratch('second'), { standalone: true })).rejects.toMatchObject({ exitCode: 1 });
  });

  it.each(['../lint', 'lint/scripts', '..', '.', '', '/lint', 'a\\b'])('refuses the name "%s"', async (name) => {
    lint();
    await expect(planShare(name, { from: skills(), to: team() })).rejects.toThrow('is a path');
  });

  it('refuses places and links that would break', async () => {
    const skill = lint();
    await expect(share(`${skill}/repo`)).rejects.toThrow('inside the skills folder');
    await expect(share(team({ 'skills/lint/SKILL.md': 'Theirs.' }))).rejects.toThrow('already exists');
    fs.symlinkSync('..', `${skill}/up`);
    await expect(share(scratch('new'))).rejects.toThrow('the move would break it');
  });

  it('lists a link whose repository is gone', () => {
    fs.symlinkSync(scratch('gone'), `${folder('home/.claude/skills')}/lint`);
    expect(installedSkills(skills())).toEqual([{ name: 'lint', state: 'broken link', place: scratch('gone') }]);
  });

  it('copies across file systems, with modes and links', async () => {
    const [skill, repo] = [lint(), team()];
    fs.chmodSync(`${skill}/scripts/go.sh`, 0o755);
    fs.symlinkSync('scripts/go.sh', `${skill}/go`);
    separateFileSystems();
    await share(repo);
    expect(fs.statSync(`${repo}/skills/lint/scripts/go.sh`).mode & 0o777).toBe(0o755);
    expect(fs.readlinkSync(`${repo}/skills/lint/go`)).toBe('scripts/go.sh');
    expect(fs.readdirSync(skills())).toEqual(['lint']);
    expect(fs.realpathSync(skill)).toBe(`${repo}/skills/lint`);
  });

  it.each([
    ['one file system', () => {}],
    ['two file systems', separateFileSystems],
  ])('leaves everything as it was when any one step fails, on %s', async (_name, arrange) => {
    const [skill, repo] = [lint({ '.env': 'A=1\n' }), team({ 'README.md': '# Team\n' })];
    const plan = await planShare('lint', { from: skills(), to: repo });
    const state = () => [snapshot(skills()), snapshot(repo), fs.readdirSync(repo), read(repo, '.git/info/exclude')];
    const before = state();
    let failures = 0;
    for (;;) {
      arrange();
      let calls = 0;
      for (const method of ['mkdirSync', 'cpSync', 'symlinkSync', 'fsyncSync']) {
        const real = fs[method];
        vi.spyOn(fs, method).mockImplementation((...args) => {
          if (calls++ === failures) throw fault('ENOSPC');
          return real(...args);
        });
      }
      const isDone = await applyShare(plan).then(
        () => true,
        () => false,
      );
      vi.restoreAllMocks();
      if (isDone) break;
      failures++;
      expect(fs.lstatSync(skill).isDirectory()).toBe(true);
      expect(state()).toEqual(before);
    }
    expect(failures).toBeGreaterThan(5);
  });
});
