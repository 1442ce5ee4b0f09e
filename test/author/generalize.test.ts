import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { generalizeSkill } from '../../scripts/lib/author/generalize.ts';
import { withEdits } from '../../scripts/lib/author/result.ts';
import { placeSlots } from '../../scripts/lib/author/slots.ts';
import { findSpecifics } from '../../scripts/lib/author/specifics.ts';
import { parseFrontmatter } from '../../scripts/lib/skill/frontmatter.ts';
import { validateSkillFolder } from '../../scripts/lib/skill/validate.ts';
import { folder, gbd, randomToken, read, run, scratch, skillText, snapshot } from '../support/sandbox.ts';

const MAIL = ['ines.marlowe', 'wexmoor.io'].join('@');
const FORMAT = '```\n*Brief* for {date}, 09:00\n> {summary}\n```';
const BODY = `Run on cron \`15 6 * * 1-5\` in Europe/Lisbon. Post to Slack channel #wx-growth and mail ${MAIL}.

Topics: tide power, kelp farming and buoys.

${FORMAT}`;

const skill = (body = BODY, files = {}, description = undefined) =>
  folder('brief', { 'SKILL.md': skillText('brief', body, description), ...files });
const out = (...parts) => scratch('public', 'brief', ...parts);

describe('specifics that are no leaks', () => {
  const found = (text) =>
    findSpecifics([{ path: 'SKILL.md', text, findings: [] }], 'brief').map(({ kind, text }) => `${kind} ${text}`);

  it.each([
    ['Run at `0 9 * * MON-FRI`.', ['cron 0 9 * * MON-FRI']],
    ['Send it on Mondays at 9am PT.', ['time Mondays at 9am', 'timezone PT']],
    ['Post in #crew-news, not [here](#set-up) or in #fff.', ['channel #crew-news']],
    ['Read `~/work/tides/a.md`, `~/work/tides/b.md` and `~/.claude/x`.', ['path ~/work/tides']],
    ['Read `~/work/tides/a.md`.', ['path ~/work/tides']],
    ['Run every day at 7:30.', ['time every day at 7:30']],
    ['Post to #crew-news, as crew-news knows.', ['channel #crew-news', 'channel crew-news']],
    ['File a ticket in project TIDE.', ['source TIDE']],
    ['Query the table `sales.daily`.', ['source sales.daily']],
    ['Find news about tides, kelp and buoys.', ['topics tides, kelp and buoys']],
    ['## Topics\n\n- tides\n- kelp\n\nNext.', ['topics tides\n- kelp']],
    ['Use a zone (e.g., Asia/Tokyo), a 9:16 frame, and 2 * 3 * 4 parts.', []],
    [FORMAT, []],
  ])('%s', (text, expected) => expect(found(text)).toEqual(expected));
});

describe('the result', () => {
  it('asks for every specific, and leaves the source and the message format alone', async () => {
    const source = skill(BODY, {}, `Mails ${MAIL} at 6:15 CET. Use when asked for the brief.`);
    const before = snapshot(source);
    expect((await gbd(['generalize', source, '--out', out()])).status).toBe(0);
    const text = read(out('SKILL.md'));
    expect(text).not.toMatch(/marlowe|wexmoor|wx-growth|Lisbon|15 6|kelp|CET/i);
    expect(text).toContain(
      'Run on cron `{{cron}}` in {{timezone}}. Post to Slack channel {{channel}} and mail {{email}}.',
    );
    expect(text).toContain(FORMAT);
    expect(text.match(/^## .*/gm)).toEqual(['## Trigger', '## Onboarding', '## Customization']);
    expect(text.match(/^- .*\?/gm)).toHaveLength(3);
    expect(parseFrontmatter(text).data).toMatchObject({
      description: 'Mails your email address at your chosen time. Use when asked for the brief.',
      metadata: { display_name: 'Brief', onboarding: 'true' },
    });
    expect(await validateSkillFolder(out(), 'spec')).toEqual([]);
    expect(snapshot(source)).toEqual(before);
  });

  it('is the same after a second run, and takes in a new value without repeating itself', async () => {
    await generalizeSkill(skill(), { out: out() });
    await generalizeSkill(out(), { out: scratch('again/brief') });
    expect(snapshot(scratch('again/brief'))).toEqual(snapshot(out()));

    fs.writeFileSync(out('SKILL.md'), read(out('SKILL.md')).replace('Topics:', 'Alert #wx-alarms.\n\nTopics:'));
    await generalizeSkill(out(), { out: scratch('third/brief') });
    const text = read(scratch('third/brief/SKILL.md'));
    expect(text.match(/^## |^\| Placeholder|\*\*Ask\*\*|Before anything/gm)).toHaveLength(6);
    expect(text).toMatch(/\|\n\| `\{\{channel_2\}\}` .*\n$/);
  });

  it('adds to sections that are there, in their line ends, and moves stray fields', async () => {
    const text = skillText('brief', `${BODY}\n\n## Onboarding\n\nSay hello.\n\n## Notes\n\nNone.`).replace(
      '---\n\n',
      'version: 2\n---\n\n',
    );
    await generalizeSkill(folder('brief', { 'SKILL.md': text.replaceAll('\n', '\r\n') }), {
      out: out(),
      topLevel: true,
    });
    const result = read(out('SKILL.md'));
    expect(result).not.toMatch(/[^\r]\n/);
    expect(result.match(/^## \w+/gm)).toEqual(['## Onboarding', '## Notes', '## Trigger', '## Customization']);
    expect(result).toMatch(/Say hello\..*\*\*Ask\*\*.*## Notes/s);
    expect(parseFrontmatter(result).data).toMatchObject({ onboarding: true, metadata: { version: '2' } });
  });

  it('moves a credential to the environment, and shows it nowhere', async () => {
    const token = randomToken();
    const source = skill(BODY, { 'send.sh': `TOKEN=${token}\n`, '.env': 'A=1\n' });
    const { text } = await generalizeSkill(source, { out: out(), writePlan: scratch('plan.yaml') });
    expect(text + read(scratch('plan.yaml')) + JSON.stringify(snapshot(out()))).not.toContain(token);
    expect(snapshot(out())).toEqual({
      'SKILL.md': expect.stringContaining('`send.sh` through the environment'),
      'send.sh': 'TOKEN="${BRIEF_TOKEN:?}"\n',
    });
  });

  it('masks a name in identifiers and file names, and keeps the links to them', async () => {
    const body = `Mail ${MAIL} for Wexmoor. Run [it](scripts/wexmoor_sync.py).`;
    const source = folder('wexmoor-brief', {
      'SKILL.md': skillText('wexmoor-brief', body),
      'scripts/wexmoor_sync.py': 'def wexmoor_run():\n    pass\n',
    });
    expect((await generalizeSkill(source, { out: out() })).exitCode).toBe(0);
    expect(JSON.stringify(snapshot(out()))).not.toMatch(/wexmoor/i);
    expect(await validateSkillFolder(out(), 'spec')).toEqual([]);
  });

  it("keeps a public feed as a default, but never one of the owner's", async () => {
    const feeds = ['https://news.ycombinator.com/rss', `http://${['10.31', '7.19'].join('.')}:8080/rss`];
    await generalizeSkill(skill(`Mail ${MAIL}.\n\nSources: ${feeds[0]} and our server ${feeds[1]}`), { out: out() });
    expect(read(out('SKILL.md'))).toContain(`| \`${feeds[0]}\` |`);
    expect(read(out('SKILL.md'))).not.toContain('10.31');
  });

  it('warns the new owner of a folder that the skill empties', async () => {
    await generalizeSkill(skill('Tidy up.', { 'tidy.sh': 'rm -rf ~/work/tides/*\n' }), { out: out() });
    expect(read(out('tidy.sh'))).toBe('rm -rf "${BRIEF_PATH:?}"/*\n');
    expect(read(out('SKILL.md'))).toContain('The skill deletes in it');
  });

  it('does not run a command on load with a placeholder in it', async () => {
    await generalizeSkill(skill('Notes: !`ls ~/work/tides`'), { out: out() });
    expect(read(out('SKILL.md'))).toContain('Notes: the output of `ls {{path}}`');
  });
});

describe('scripts and config files get the answers', () => {
  const ANSWER = `it's "new" $& {x}`;
  async function slotted(file, text) {
    const slots = [...text.matchAll(/OLD/g)].map(({ index }) => ({
      start: index,
      end: index + 3,
      key: 'k',
      variable: 'K',
    }));
    const result = await placeSlots(file, text, slots);
    return { ...result, text: withEdits(text, result.edits) };
  }

  it.each([
    [
      'a.sh',
      'bash',
      `# OLD\nA='OLD'\nprintf '%s\\n' "$A" OLD "<OLD>" '<OLD>' "$(echo 'OLD')"\ncat <<END\n<OLD>\nEND\n`,
    ],
    [
      'a.py',
      'python3',
      `"""OLD"""\nfrom __future__ import annotations\nA = "OLD"  # OLD\nprint(A, f"{1} OLD", r'<OLD>' "!", "%s OLD" % 2)\n`,
    ],
    ['a.mjs', process.execPath, '// OLD\nconst a = { b: \'OLD\' };\nconsole.log(a.b, `<OLD>`, "a\\tOLD b".trim());'],
  ])('%s', async (file, program, script) => {
    const root = folder('scripts', { [`old-${file}`]: script, [file]: (await slotted(file, script)).text });
    const expected = (await run(program, [`old-${file}`], { cwd: root })).stdout.replaceAll('OLD', () => ANSWER);
    expect(expected).toContain(ANSWER);
    expect((await run(program, [file], { cwd: root, env: { K: ANSWER } })).stdout).toBe(expected);
    expect((await run(program, [file], { cwd: root })).status).not.toBe(0);
  });

  it.each([
    ['a.json', '{"to": ["OLD"], "n": 1}', { to: ['{{k}}'], n: 1 }],
    ['a.yaml', 'to: OLD # OLD\nall: [OLD, "OLD"]\n', { to: '{{k}}', all: ['{{k}}', '{{k}}'] }],
  ])('%s', async (file, text, expected) => {
    const result = await slotted(file, text);
    expect([parse(result.text), result.needsFilling]).toEqual([expected, true]);
  });

  it('puts none in an identifier', async () => {
    expect(await slotted('a.py', 'OLD = 1\n')).toMatchObject({ text: 'OLD = 1\n', unplaced: [{ start: 0 }] });
  });
});

describe('a plan', () => {
  async function edited(source, edit) {
    const plan = scratch('plan.yaml');
    await generalizeSkill(source, { writePlan: plan });
    expect(fs.statSync(plan).mode & 0o777).toBe(0o600);
    const content = parse(read(plan));
    edit(content, (key) => content.values.find((value) => value.key === key));
    fs.writeFileSync(plan, stringify(content));
    return generalizeSkill(source, { plan, out: out() });
  }

  it('rewords, regroups, adds, defaults and removes', async () => {
    await edited(skill(`${BODY}\n\nBe brief. Skip the Harbour Sync. Copy #wx-extra too. Then stop.`), (plan, value) => {
      plan.questions.delivery = 'Where to?';
      plan.values.push({ text: 'Harbour Sync', key: 'meeting', question: 'delivery', what: 'A meeting to skip' });
      Object.assign(value('cron'), { action: 'default', default: '0 9 * * *' });
      value('timezone').action = 'keep';
      value('channel_2').action = 'remove';
    });
    const text = read(out('SKILL.md'));
    expect(text).toContain('Be brief. Skip the {{meeting}}. Then stop.');
    expect(text).toContain('- Where to? (`{{channel}}`, `{{email}}`, `{{meeting}}`)');
    expect(text).toMatch(/in Europe\/Lisbon.*\| `\{\{cron\}\}` .* `0 9 \* \* \*` /s);
  });

  it.each([
    [(_, value) => Object.assign(value('email'), { action: 'default' }), 'is a leak'],
    [(_, value) => Object.assign(value('email'), { action: 'drop' }), 'action must be ask, default, remove or keep'],
    [(_, value) => Object.assign(value('email'), { question: 'other' }), 'not under questions'],
    [(plan) => plan.values.push({ text: 'absent' }), 'is not in the skill'],
    [(plan) => Object.assign(plan, { version: 2 }), 'version must be 1'],
  ])('is refused when it is wrong', (edit, message) => expect(edited(skill(), edit)).rejects.toThrow(message));

  it('is kept out of the skill and the result', async () => {
    const source = skill();
    await expect(generalizeSkill(source, { writePlan: `${source}/plan.yaml` })).rejects.toThrow('private values');
    await expect(generalizeSkill(source, { writePlan: out('plan.yaml'), out: out() })).rejects.toThrow(
      'private values',
    );
  });
});
