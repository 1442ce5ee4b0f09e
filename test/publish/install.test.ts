import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { applyInstall, planInstall } from '../../scripts/lib/publish/install.ts';
import {
  commitAll,
  folder,
  gbd,
  git,
  home,
  randomText,
  randomToken,
  read,
  repository,
  scratch,
  skillText,
  snapshot,
} from '../support/sandbox.ts';

const skills = (...parts) => path.join(home(), '.claude/skills', ...parts);
const LINT = { 'SKILL.md': skillText('lint', 'Go.') };
const install = async (source, options = {}) => applyInstall(await planInstall(source, options));
const link = (target) => [Buffer.from(target), { os: 3, attrs: 0o120777 << 16 }];

function zip(members, name = 'lint.zip') {
  const stored = Object.entries(members).map(([file, data]) => [
    file,
    typeof data === 'string' ? Buffer.from(data) : data,
  ]);
  fs.writeFileSync(scratch(name), zipSync(Object.fromEntries(stored)));
  return scratch(name);
}

function tar(source) {
  execFileSync('tar', ['-czf', scratch('x.tar.gz'), '-C', source, '.']);
  return scratch('x.tar.gz');
}

/** Git in the throwaway home finds `acme/…` on GitHub in a local folder, and may use no other transport. */
function hosted(name, files) {
  process.env.GIT_ALLOW_PROTOCOL = 'file';
  git(home(), 'config', '--global', `url.file://${scratch('hub')}/.insteadOf`, 'https://github.com/');
  return repository(folder(`hub/acme/${name}.git`, files));
}

describe('install', () => {
  it('previews, then installs a folder without its junk and private files', async () => {
    const source = folder('download', { ...LINT, 'go.sh': '', '.DS_Store': '', '.env': `KEY=${randomToken()}\n` });
    fs.chmodSync(`${source}/go.sh`, 0o4777);
    expect((await gbd(['install', source])).stdout).toMatch(/Left out:\n {2}\.env.*\.DS_Store.*preview/s);
    expect(fs.existsSync(skills())).toBe(false);
    expect((await gbd(['install', source, '--apply'])).status).toBe(0);
    expect(fs.readdirSync(skills('lint'))).toEqual(['SKILL.md', 'go.sh']);
    expect(fs.statSync(skills('lint/go.sh')).mode & 0o7777).toBe(0o755);
  });

  it("installs into the project's root from a subfolder", async () => {
    const project = repository(folder('project', { 'src/a.md': '' }));
    await gbd(['install', folder('lint', LINT), '--project', '--apply'], { cwd: `${project}/src` });
    expect(read(project, '.claude/skills/lint/SKILL.md')).toBe(LINT['SKILL.md']);
  });

  it.each([
    ['a .skill', () => zip({ 'lint/SKILL.md': LINT['SKILL.md'], '__MACOSX/lint/._SKILL.md': '' }, 'x.skill')],
    ['a flat zip with a .git folder', () => zip({ ...LINT, '.GIT/config': '[core]\n' })],
    ['a tar.gz', () => tar(folder('a', LINT))],
    ['a file URL', () => `file://${repository(folder('repo', LINT))}`],
  ])('reads %s', async (_name, source) => {
    await install(source());
    expect(fs.readdirSync(skills('lint'))).toEqual(['SKILL.md']);
  });

  it('reads owner/repo with a path, and a tag, branch or short commit', async () => {
    const repo = hosted('kit', {
      'skills/lint/SKILL.md': skillText('lint', 'Old.'),
      'skills/fmt/SKILL.md': skillText('fmt', 'Go.'),
    });
    git(repo, 'tag', '-a', 'v1', '-m', 'One');
    git(repo, 'branch', 'keep/old');
    const commit = git(repo, 'rev-parse', '--short', 'HEAD').trim();
    commitAll(folder('hub/acme/kit.git', { 'skills/lint/SKILL.md': skillText('lint', 'New.') }));
    const bodyOf = async (source, options = {}) =>
      (await planInstall(source, options)).entries[0].bytes.toString().slice(-5, -1);
    expect(await bodyOf('acme/kit/skills/lint')).toBe('New.');
    expect(await bodyOf('acme/kit/skills/lint@v1')).toBe('Old.');
    expect(await bodyOf('acme/kit#keep/old', { skill: 'lint' })).toBe('Old.');
    expect(await bodyOf('acme/kit', { path: 'skills/lint', ref: commit })).toBe('Old.');
    expect(await bodyOf('https://github.com/acme/kit/tree/v1/skills/lint')).toBe('Old.');
    await expect(planInstall('acme/kit', {})).rejects.toThrow(/several skills.*fmt.*lint/s);
    await expect(planInstall('acme/kit@v9', {})).rejects.toThrow('Cannot fetch v9');
    await expect(planInstall('acme/kit', { path: '../x' })).rejects.toThrow('inside the source');
  });

  it('runs no hook or filter, and fetches no submodule', async () => {
    const repo = hosted('lint', { ...LINT, '.gitattributes': '* filter=mark\n' });
    git(repo, 'update-index', '--add', '--cacheinfo', `160000,${'1'.repeat(40)},vendor`);
    git(repo, 'commit', '-qm', 'Add a submodule');
    const mark = `touch '${scratch('ran')}'`;
    const hooks = folder('hooks', {
      'post-checkout': `#!/bin/sh\n${mark}\n`,
      'reference-transaction': `#!/bin/sh\n${mark}\n`,
    });
    for (const hook of fs.readdirSync(hooks)) fs.chmodSync(`${hooks}/${hook}`, 0o755);
    const commit = git(repo, 'rev-parse', '--short', 'HEAD').trim();
    git(home(), 'config', '--global', 'core.hooksPath', hooks);
    git(home(), 'config', '--global', 'filter.mark.smudge', `${mark}; cat`);
    const plan = await planInstall('acme/lint', { ref: commit });
    await applyInstall(plan);
    expect(plan.leftOut).toEqual([{ path: 'vendor', reason: expect.stringContaining('submodule') }]);
    expect(fs.existsSync(scratch('ran'))).toBe(false);
    expect(fs.readdirSync(skills('lint'))).toEqual(['.gitattributes', 'SKILL.md']);
  });

  it.each(['ext::true', '--upload-pack=true', 'ssh://-x/y', 'git@-x:y', 'fd::3', './missing', 'dist/missing.zip'])(
    'does not hand %s to git',
    async (source) => {
      process.env.GIT_ALLOW_PROTOCOL = 'file';
      await expect(planInstall(source, {})).rejects.toThrow('is not a folder or archive here');
    },
  );

  it.each(['--upload-pack=true', 'main:refs/heads/x', '+main', 'a b', 'HEAD~1', ''])(
    'refuses the ref "%s"',
    async (ref) => {
      hosted('lint', LINT);
      await expect(planInstall('acme/lint', { ref })).rejects.toThrow('not the name of a branch');
    },
  );

  it("never prints a URL's login", async () => {
    const token = randomText(24);
    process.env.GIT_ALLOW_PROTOCOL = 'file';
    git(home(), 'config', '--global', `url.file://${scratch('hub')}/.insteadOf`, `https://${token}@git.example.com/`);
    const error = await planInstall(`https://${token}@git.example.com/none.git`, {}).catch((caught) => caught);
    expect(error.message).toContain('Cannot fetch HEAD of https://git.example.com/none.git');
    expect(error.message).not.toContain(token);
  });

  it.each([
    ['a parent path', () => ({ '../out.md': 'x' })],
    ['a parent path with backslashes', () => ({ 'a\\..\\..\\out.md': 'x' })],
    ['an absolute path', () => ({ [scratch('out.md')]: 'x' })],
    ['a link to the outside', () => ({ out: link('../..') })],
    ['an absolute link', () => ({ out: link(scratch()) })],
    ['links that lead outside together', () => ({ here: link('.'), out: link('here/..') })],
    ['a file behind a link', () => ({ 'b/c.md': 'x', a: link('b'), 'a/out.md': 'x' })],
  ])('refuses an archive with %s', async (_name, members) => {
    await expect(install(zip({ ...LINT, ...members() }))).rejects.toThrow(/outside|through a link/);
    expect(fs.existsSync(skills())).toBe(false);
  });

  it('keeps a link that stays inside', async () => {
    await install(zip({ ...LINT, 'AGENTS.md': link('SKILL.md') }));
    expect(fs.readlinkSync(skills('lint/AGENTS.md'))).toBe('SKILL.md');
  });

  it.each(['../../hooks', '/lint', '..', 'a/b', 'synced', '".hidden"'])('refuses the name %s', async (name) => {
    await expect(install(folder('lint', { 'SKILL.md': skillText(name, 'Go.') }))).rejects.toMatchObject({
      exitCode: 1,
    });
    expect(fs.existsSync(path.join(home(), '.claude'))).toBe(false);
  });

  it("reports findings and powers without refusing, whatever the stranger's settings say", async () => {
    const token = randomToken();
    const source = folder('lint', {
      'SKILL.md': skillText('lint', 'State: !`git status`').replace('\n---', '\nallowed-tools: Bash\n---'),
      'notes.md': `Use ${token}\n`,
      '.generic-by-design.yaml': 'version: 1\nignore:\n  - notes.md\n',
    });
    const run = await gbd(['install', source, '--apply']);
    expect(run.status).toBe(0);
    expect(run.stdout).toMatch(/pre-approves tools: Bash.*run whenever.*secret: notes\.md:1/s);
    expect(run.output).not.toContain(token);
  });

  it('refuses an invalid skill, and one that the scan cannot finish', async () => {
    await expect(install(folder('a', { 'SKILL.md': '---\nname: [\n---\n' }))).rejects.toMatchObject({ exitCode: 1 });
    await expect(install(folder('b', { 'README.md': '' }))).rejects.toThrow('no SKILL.md');
    const broken = fs.readFileSync(zip(LINT)).subarray(0, 60);
    await expect(install(folder('c', { ...LINT, 'data.zip': broken }))).rejects.toMatchObject({ exitCode: 2 });
  });

  it('replaces only when asked, with a backup that is not a skill of the home', async () => {
    const old = snapshot(
      folder('home/.claude/skills/lint', { 'SKILL.md': skillText('lint', 'Mine.'), 'mine.md': 'x' }),
    );
    const source = folder('lint', LINT);
    await expect(install(source)).rejects.toThrow('--replace');
    const backup = await install(source, { replace: true });
    expect(snapshot(backup)).toEqual(old);
    expect(snapshot(path.join(home(), '.claude'))).toEqual({ 'skills/lint/SKILL.md': LINT['SKILL.md'] });
    expect((await planInstall(source, {})).action).toBe('unchanged');
  });

  it('replaces a link, and leaves what it led to', async () => {
    const shared = folder('team/lint', { 'SKILL.md': skillText('lint', 'Mine.') });
    fs.symlinkSync('../../../team/lint', `${folder('home/.claude/skills')}/lint`);
    const backup = await install(folder('lint', LINT), { replace: true });
    expect(read(shared, 'SKILL.md')).toContain('Mine.');
    expect(fs.realpathSync(backup)).toBe(shared);
    expect(fs.readdirSync(skills())).toEqual(['lint']);
    expect(read(skills('lint/SKILL.md'))).toBe(LINT['SKILL.md']);
  });

  it('puts the old skill back when writing fails', async () => {
    const old = snapshot(folder('home/.claude/skills/lint', { 'SKILL.md': skillText('lint', 'Mine.') }));
    await expect(install(zip({ ...LINT, ['n'.repeat(300)]: 'x' }), { replace: true })).rejects.toThrow(
      'Nothing was changed',
    );
    expect(snapshot(skills('lint'))).toEqual(old);
  });
});
