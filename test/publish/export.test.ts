import fs from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { planExport } from '../../scripts/lib/publish/export.ts';
import { saveDecisions } from '../../scripts/lib/triage/decisions.ts';
import { isOpen } from '../../scripts/lib/triage/finding.ts';
import { folder, gbd, randomText, randomToken, read, scratch, skillText, snapshot } from '../support/sandbox.ts';

const OWN_FILES = ['README.md', 'export-manifest.txt', 'install.ps1', 'install.sh'];
const out = (...parts) => scratch('public', ...parts);
const config = (files = {}) => folder('config', { 'CLAUDE.md': 'Be brief.\n', ...files });
const shipped = () => Object.keys(snapshot(out())).filter((file) => !OWN_FILES.includes(file));
const cli = (...flags) => gbd(['export', scratch('config'), '--to', out(), ...flags]);
const command = (line) => JSON.stringify({ hooks: { Stop: [{ hooks: [{ type: 'command', command: line }] }] } });

async function exported(options = {}) {
  const plan = await planExport(scratch('config'), { to: out(), ...options });
  await plan.apply();
  return plan;
}
const changesOf = ({ changes }) =>
  changes.filter(({ path }) => path !== 'README.md').map(({ action, path }) => `${action} ${path}`);

afterEach(() => vi.restoreAllMocks());

describe('what an export ships', () => {
  it('classes every file, previews, and leaves the source alone', async () => {
    const token = randomToken();
    const source = config({
      'settings.json': `// mine\n${JSON.stringify({ env: { KEY: token } })}`,
      'commands/logs.md': 'Read /home/odalys/logs.\n',
      'new-in-spring/a.md': '',
    });
    const before = snapshot(source);
    const preview = await cli();
    expect(preview.status).toBe(0);
    expect(preview.stdout).toMatch(
      /include +CLAUDE\.md.*sanitize +commands\/logs\.md +\(internal-path masked\).*exclude +new-in-spring\/ +\(unknown/s,
    );
    expect(fs.existsSync(out())).toBe(false);

    const run = await cli('--apply');
    expect(shipped()).toEqual(['CLAUDE.md', 'commands/logs.md', 'settings.json']);
    expect(JSON.stringify(snapshot(out())) + run.output).not.toMatch(new RegExp(`odalys|${token}`));
    expect(JSON.stringify(snapshot(out()))).not.toContain(scratch());
    expect(snapshot(source)).toEqual(before);
    expect((await gbd(['scan', out(), '--strict'])).status).toBe(0);
    expect((await cli()).stdout).toContain('up to date');
  });

  it('never opens logins, transcripts, memory or notes, even when asked to include them', async () => {
    const never = [
      ...['.credentials.json', '.claude.json', 'history.jsonl', 'settings.local.json', 'projects/p/a.jsonl'],
      ...['plugins/cache/a.md', 'agent-memory/a.md', 'skills/synced/a/a.md', 'skills/a/meta/plan.md'],
      ...['skills/a/memory/a.md', 'skills/a/.env', 'hooks/run.log', 'commands/meta/a.md'],
    ];
    config(Object.fromEntries(never.map((file) => [file, 'x'])));
    const spies = [vi.spyOn(fs, 'openSync'), vi.spyOn(fs, 'readFileSync')];
    await exported({ include: never });
    const opened = spies.flatMap((spy) => spy.mock.calls.map(([file]) => String(file)));
    expect(opened).toContain(scratch('config/CLAUDE.md'));
    expect(never.filter((file) => opened.includes(scratch('config', file)))).toEqual([]);
    expect(shipped()).toEqual(['CLAUDE.md']);
  });

  it("ships a hook's script wherever it lives, but not the file that it writes", async () => {
    config({
      'settings.json': command('~/.claude/bin/a.sh >> ~/.claude/seen.txt'),
      'bin/a.sh': '',
      'bin/b.sh': '',
      'seen.txt': '',
    });
    const { warnings } = await exported();
    expect(shipped()).toEqual(['CLAUDE.md', 'bin/a.sh', 'settings.json']);
    expect(warnings).toEqual([expect.stringContaining('seen.txt')]);
    await exported({ include: ['bin'], exclude: ['CLAUDE.md'] });
    expect(shipped()).toEqual(['bin/a.sh', 'bin/b.sh', 'settings.json']);
    await expect(exported({ exclude: ['comands'] })).rejects.toThrow('There is no comands');
  });

  it.each([
    ['personal: true', {}],
    ['metadata:\n  personal: "true"', {}],
    ['personal: true\nbroken: a: b', {}],
    ['personal: true\nlicense: \0', {}],
    ['license: MIT', { 'skills/diary/metadata.json': '{"personal": true}' }],
  ])('ships a skill marked by %j as an empty template', async (field, files) => {
    const text = skillText('diary', 'Otters.', 'Tracks otters.').replace('\n---', `\n${field}\n---`);
    config({ 'skills/diary/SKILL.md': text, 'skills/diary/otters.md': 'Otters.', ...files });
    fs.symlinkSync('skills/diary/otters.md', scratch('config/mcp.json'));
    await exported();
    expect(shipped()).toEqual(['CLAUDE.md', 'skills/diary/SKILL.md']);
    expect(JSON.stringify(snapshot(out()))).not.toMatch(/otters/i);
    expect((await gbd(['validate-skill', out('skills/diary')])).status).toBe(0);
  });

  it('leaves out a skill that is marked as not safe', async () => {
    config({ 'skills/a/SKILL.md': skillText('a', 'Go.'), 'skills/a/metadata.json': '{"public_safe": false}' });
    await exported();
    expect(shipped()).toEqual(['CLAUDE.md']);
  });

  it('copies a linked skill, cleaned, and follows no other link out', async () => {
    const source = config({
      'rules/a.md': 'Be kind.\n',
      'projects/p/SKILL.md': skillText('p', 'Go.'),
      'skills/.keep': '',
    });
    const team = folder('team', {
      'lint/SKILL.md': skillText('lint', 'See /home/odalys/logs.'),
      'lint/meta/a.md': '',
      'b.md': '',
    });
    const links = {
      'skills/lint': `${team}/lint`,
      'skills/team': folder('notes', { 'a.md': '' }),
      'skills/p': '../projects/p',
      'rules/b.md': `${team}/b.md`,
      'rules/c.md': 'a.md',
      'rules/loop': '..',
      'rules/gone.md': 'none.md',
    };
    for (const [link, target] of Object.entries(links)) fs.symlinkSync(target, `${source}/${link}`);
    await exported();
    expect(shipped()).toEqual(['CLAUDE.md', 'rules/a.md', 'rules/c.md', 'skills/.keep', 'skills/lint/SKILL.md']);
    expect(read(out('skills/lint/SKILL.md'))).toContain('~/logs');
  });

  it('refuses an open review with its id, and a decision on the source holds', async () => {
    const source = config({ 'rules/a.md': 'Adapted from Odalys Brandt.\n' });
    const refusal = await cli('--apply');
    expect(refusal.status).toBe(1);
    expect(fs.existsSync(out())).toBe(false);
    expect((await cli('--allow-review')).status).toBe(0);
    for (const [, id] of refusal.stderr.matchAll(/\(id (\w+)\)/g)) {
      await gbd(['triage', source, '--keep', id, '--reason', 'A credit']);
    }
    expect((await cli('--apply')).status).toBe(0);
  });

  it('still knows a name or credential that it took out of the settings', async () => {
    const password = randomText(14);
    const settings = { ...JSON.parse(command('/home/obrandt/.claude/hooks/a.sh')), env: { DB_PASSWORD: password } };
    config({
      'settings.json': JSON.stringify(settings),
      'rules/a.md': `Ask obrandt first. Type ${password} at the prompt.\n`,
    });
    await exported();
    expect(read(out('rules/a.md'))).not.toMatch(new RegExp(`obrandt|${password}`));
  });

  it('cleans a path that the shared settings ignore', async () => {
    config({
      '.generic-by-design.yaml': 'version: 1\nignore:\n  - rules/\n',
      'rules/a.md': 'See /home/odalys/logs.\n',
    });
    await exported();
    expect(read(out('rules/a.md'))).toBe('See ~/logs.\n');
  });

  it('does not ask again, in its README, about what was settled in a description', async () => {
    const source = config({ 'skills/a/SKILL.md': skillText('a', 'Go.', 'Reads /home/odalys/logs. Use when asked.') });
    const { findings } = JSON.parse((await gbd(['scan', source, '--format', 'json'])).stdout);
    saveDecisions(
      source,
      findings.map(({ id }) => ({ verdict: 'keep', id, reason: 'A sample', at: 'skills/a/SKILL.md' })),
    );
    expect((await exported()).result.findings.filter(isOpen)).toEqual([]);
    expect(read(out('skills/a/SKILL.md'))).toContain('odalys');
    expect(read(out('README.md'))).not.toContain('odalys');
  });

  it('takes a decision on a linked skill', async () => {
    const source = config({ 'skills/.keep': '' });
    fs.symlinkSync(
      folder('team/a', { 'SKILL.md': skillText('a', 'Adapted from Odalys Brandt.') }),
      `${source}/skills/a`,
    );
    const refusal = await cli();
    expect(refusal.status).toBe(1);
    for (const [, id] of refusal.stderr.matchAll(/\(id (\w+)\)/g))
      await gbd(['triage', source, '--mask', id, '--unseen']);
    expect((await cli('--apply')).status).toBe(0);
    expect(read(out('skills/a/SKILL.md'))).not.toContain('Brandt');
  });

  it('warns of unknown files that the exported ones need', async () => {
    config({
      'CLAUDE.md': '@style.md\n',
      'style.md': '',
      'settings.json': command('~/.claude/bin/a.sh'),
      'bin/a.sh': '. "$DIR/lib.sh"\n',
      'bin/lib.sh': '',
      'bin/other.sh': '',
    });
    expect((await exported()).warnings).toEqual([
      expect.stringContaining('bin/a.sh names bin/lib.sh'),
      expect.stringContaining('CLAUDE.md names style.md'),
    ]);
  });

  it('lists items in tiers by what they need', async () => {
    config({
      'skills/plain/SKILL.md': skillText('plain', 'Go.', 'Says a | b.'),
      'skills/tool/SKILL.md': skillText('tool', 'Run `jq . a.json`.'),
      'skills/tool/go.py': '',
      'commands/pay.md': 'Needs $PAYLINK_API_KEY.\n',
    });
    await exported();
    expect(read(out('README.md'))).toMatch(
      /Tier 1.*plain.*a \\\| b.*Tier 2.*tool.*Python, jq.*Tier 3.*pay\.md.*PAYLINK_API_KEY/s,
    );
  });

  it('names broken settings, an empty source and nested folders', async () => {
    await expect(planExport(folder('empty'), { to: out() })).rejects.toThrow('nothing to export');
    await expect(planExport(config(), { to: scratch('config/public') })).rejects.toThrow('inside the other');
    await expect(planExport(config({ 'settings.json': '{"a": ' }), { to: out() })).rejects.toThrow(
      /settings\.json:1.*not valid JSON/,
    );
  });
});

describe("an export's destination", () => {
  it("shows what changed, drops what was deleted, and keeps the user's files", async () => {
    const source = config({
      'commands/old/a.md': 'A\n',
      'commands/b.md': 'B\n',
      'commands/c.md': 'C\n',
      'commands/d.md': 'D\n',
    });
    folder('public', { 'README.md': 'Mine.\n', 'commands/d.md': 'D\n' });
    await exported();
    folder('public', { 'commands/b.md': 'Edited.\n', 'commands/c.md': 'Edited.\n' });
    for (const gone of ['old', 'b.md', 'd.md']) fs.rmSync(`${source}/commands/${gone}`, { recursive: true });
    config({ 'CLAUDE.md': 'Be briefer.\n', 'commands/old': 'Now a file.\n' });
    expect(changesOf(await exported()).sort()).toEqual([
      'add commands/old',
      'keep commands/b.md',
      'keep commands/c.md',
      'remove commands/old/a.md',
      'update CLAUDE.md',
      'update INVENTORY.md',
    ]);
    expect(snapshot(out())).toMatchObject({
      'README.md': 'Mine.\n',
      'commands/b.md': 'Edited.\n',
      'commands/c.md': 'Edited.\n',
      'commands/d.md': 'D\n',
    });
  });

  it.each([
    ['a file that is not its own', () => folder('public', { 'rules/a.md': 'Mine.\n' })],
    ['a file changed on both sides', () => folder('public', { 'CLAUDE.md': 'Mine.\n' })],
    ['a folder that is a link', () => fs.symlinkSync(folder('outside'), out('rules'))],
    ['a file that is a link', () => fs.symlinkSync(scratch('outside.md'), `${folder('public/rules')}/a.md`)],
  ])('refuses to write over %s', async (_name, arrange) => {
    config();
    await exported();
    config({ 'CLAUDE.md': 'New.\n', 'rules/a.md': 'A\n' });
    arrange();
    const before = snapshot(scratch());
    expect(await cli('--apply')).toMatchObject({ status: 2, stdout: expect.stringContaining('conflict') });
    expect(snapshot(scratch())).toEqual(before);
  });

  it('cannot be pointed outside by its manifest', async () => {
    config();
    await exported();
    const manifest = read(out('export-manifest.txt'));
    const outside = folder('outside', { 'CLAUDE.md': 'Be brief.\n' });
    fs.symlinkSync(outside, out('linked'));
    const pointAt = (file) =>
      fs.writeFileSync(
        out('export-manifest.txt'),
        manifest.replace(' CLAUDE.md', () => ` ${file}`),
      );
    for (const file of ['../outside/CLAUDE.md', `${outside}/CLAUDE.md`, '.git/config']) {
      pointAt(file);
      await expect(exported()).rejects.toThrow('outside the export');
    }
    pointAt('linked/CLAUDE.md');
    await exported();
    expect(read(outside, 'CLAUDE.md')).toBe('Be brief.\n');
  });

  it('does not drop a skill that now lives in the destination', async () => {
    const source = config({ 'skills/lint/SKILL.md': skillText('lint', 'Go.') });
    await exported();
    fs.rmSync(`${source}/skills/lint`, { recursive: true });
    fs.symlinkSync(out('skills/lint'), `${source}/skills/lint`);
    await exported();
    expect(read(source, 'skills/lint/SKILL.md')).toContain('Go.');
  });

  it('is left as it was when a write fails', async () => {
    const source = config({ 'rules/a.md': 'A\n' });
    await exported();
    const before = snapshot(out());
    fs.rmSync(`${source}/rules`, { recursive: true });
    const plan = await planExport(config({ 'CLAUDE.md': 'New.\n', 'agents/b.md': 'B\n' }), { to: out() });
    vi.spyOn(fs, 'fsyncSync')
      .mockReturnValueOnce()
      .mockImplementationOnce(() => {
        throw Object.assign(new Error(), { code: 'ENOSPC' });
      });
    await expect(plan.apply()).rejects.toThrow(/disk is full.*Nothing was changed/s);
    expect(snapshot(out())).toEqual(before);
  });
});
