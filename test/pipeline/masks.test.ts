import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { decide } from '../../scripts/lib/pipeline/decide.ts';
import { copyClean, previewReplace } from '../../scripts/lib/pipeline/replace.ts';
import { buildChangeReport } from '../../scripts/lib/report/changes.ts';
import { STOCK_PEOPLE } from '../../scripts/lib/rewrite/stand-ins.ts';
import { pathSource } from '../../scripts/lib/source/sources.ts';
import { triage } from '../support/deciding.ts';
import { findingsAt, openAt } from '../support/marked.ts';
import { folder, gbd, home, randomText, randomToken, read, scratch, snapshot } from '../support/sandbox.ts';

const decideAt = (root, requests) =>
  decide(() => pathSource([root]), requests, { rehearse: () => previewReplace(root, {}) });
const idOf = async (root, text) => (await findingsAt(root)).find((one) => one.value.includes(text)).id;

async function copyOf(root) {
  await copyClean(root, scratch('copy'), {});
  return snapshot(scratch('copy'));
}

async function after(files, requests) {
  const root = folder('a', files);
  await decideAt(root, requests);
  return copyOf(root);
}

describe('a mask by id', () => {
  const SAMPLES = 'Use example.com, your-org and my-app.\n\n## Example\n\n';

  test.each([
    ['10.83.17.204', 'Our gateway is at 10.83.17.204.'],
    ['C07QK2M9XRT', 'Post to channel ID C07QK2M9XRT.'],
    ['db7.tovrek.internal', 'Connect to db7.tovrek.internal first.'],
  ])('leaves no %s in samples, tests or lock files', async (value, sentence) => {
    const root = folder('a', {
      'a.md': `${sentence}\n`,
      'b.md': `${SAMPLES}\`\`\`json\n{"to": "${value}"}\n\`\`\`\n`,
      'tests/a.py': `seen = ["${value}", "x_${value}"]\n`,
      'deps.lock': `from ${value}\n`,
    });
    await decideAt(root, [{ mask: await idOf(root, value) }]);
    expect(JSON.stringify(await copyOf(root))).not.toContain(value);
    expect(await openAt(scratch('copy'))).toEqual([]);
  });

  test('leaves a longer address alone', async () => {
    const root = folder('a', { 'a.md': 'Our gateway is at 10.83.17.20.\n', 'tests/a.py': 'v = "7.10.83.17.20.1"\n' });
    await decideAt(root, [{ mask: await idOf(root, '10.83.17.20') }]);
    expect((await copyOf(root))['tests/a.py']).toBe('v = "7.10.83.17.20.1"\n');
  });

  test('finds a credential where it stands bare, and neither stores nor shows it', async () => {
    const secret = `q7${randomText(14)}Z4k`;
    const root = folder('a', { 'tests/a.py': `password = "${secret}"\n`, 'tests/b.py': `check(x_${secret})\n` });
    const { output } = await triage(root, [{ mask: await idOf(root, secret) }]);
    const shown = output + (await gbd(['read', root])).output + (await gbd(['replace', root])).output;
    expect(JSON.stringify([shown, snapshot(home()), await copyOf(root)])).not.toContain(secret);
  });

  test('says where a vendor and a licence notice stay', async () => {
    const root = folder('a', {
      'a.md': 'Wir nutzen Datadog.\n\nPick Datadog, New Relic or Honeycomb.\n\nMail ops@tovrek.io.\n',
      LICENSE: 'Copyright 2020 ops@tovrek.io\n',
    });
    const masks = [{ mask: await idOf(root, 'Datadog') }, { mask: await idOf(root, 'ops@') }];
    for (const { stdout } of [await triage(root, masks), await gbd(['replace', root])]) {
      expect(stdout).toMatch(/Datadog {2}a\.md:3 {2}\(one option in an inclusive list\)/);
      expect(stdout).toMatch(/ops@tovrek\.io {2}LICENSE:1 {2}\(a licence/);
    }
  });
});

describe('a masked person', () => {
  test('takes their logins and surname along', async () => {
    const files = { 'a.csv': 'itovrek,Ilse Tovrek\nITovrek,x\nrvex,Ruben Vex\nrubenv,x\n', 'a.md': 'Ask Tovrek.\n' };
    const requests = ['Ilse Tovrek', 'Ruben Vex'].map((mask) => ({ mask, as: 'person' }));
    const copy = await after(files, requests);
    expect(copy['a.csv']).toBe('adoe,Alice Doe\nAdoe,x\nbdoe,Bob Doe\nbdoe2,x\n');
    expect(copy['a.md']).not.toMatch(/tovrek/i);
  });

  test('opens no review of the vendors, initials and figures around them', async () => {
    const text =
      'Ask Claire Tovrek first.\n\nLog it to Notion. The QRX is in qrx-notes, so read the QRX.\n\nBudget: £730/month\n';
    const root = folder('a', { 'a.md': text });
    const { open } = await decideAt(root, [{ mask: await idOf(root, 'Tovrek') }]);
    expect(open.filter(({ verdict }) => verdict === 'review')).toEqual([]);
  });

  test('opens a review of the people beside them', async () => {
    const root = folder('a', {
      'a.md': '**Family:** Gregory (driver), Marianne (gardener).\n\nGregory handles the shopping.\n',
    });
    const { open } = await decideAt(root, [{ mask: 'Marianne', as: 'person' }]);
    expect(open.filter(({ verdict }) => verdict === 'review').map(({ text }) => text)).toContain('Gregory');
  });

  test('gets a stock name that a scan passes over', async () => {
    const text = STOCK_PEOPLE.map(
      (name) => `Ask ${name} or ${name} Doe, and ping @${name.toLowerCase()} or @${name[0].toLowerCase()}doe.\n`,
    ).join('');
    expect(await openAt(folder('a', { 'a.md': text }))).toEqual([]);
  });
});

describe('a name that is also a word', () => {
  test('is masked by id wherever it stands in capitals', async () => {
    const root = folder('a', { 'a.md': 'JQL: `project = DOC`\n\nMatch `DOC-\\d+` in the doc.\n' });
    await decideAt(root, [{ mask: await idOf(root, 'DOC'), with: 'KEY' }]);
    expect((await copyOf(root))['a.md']).toContain('Match `KEY-\\d+` in the doc.');
  });

  test('of another language is asked about, and not rewritten', async () => {
    const root = folder('a', { 'a.md': 'Le client Jamais paie.\n\nIl ne faut jamais pousser sur cette branche.\n' });
    const { open } = await decideAt(root, [{ mask: 'Jamais' }]);
    expect(open).toMatchObject([
      { line: 1, verdict: 'mask' },
      { line: 3, verdict: 'review' },
    ]);
  });

  test('is told from a made-up name in lower case', async () => {
    const files = { 'a.md': 'Ask Zorvia.\n\nThen deploy to zorvia and wait for it.\n' };
    expect((await after(files, [{ mask: 'Zorvia' }]))['a.md']).not.toMatch(/zorvia/i);
  });
});

describe('a reworded passage', () => {
  test('settles the reviews in it, and its keeps are not reported', async () => {
    const sentence = 'It pings Honeycomb, and works with Datadog, New Relic or Splunk.';
    const root = folder('a', { 'a.md': `Logs are in /home/tovrek/logs.\n\n${sentence}\n` });
    const { open } = await decideAt(root, [{ mask: sentence, with: 'It pings a monitor.' }]);
    expect(open.filter(({ verdict }) => verdict === 'review')).toEqual([]);
    expect(buildChangeReport(await previewReplace(root, {}), 'preview', root).kept).toEqual([]);
  });

  test.each([
    [
      'Go.\n\nIt broke in spring.\n\nWe lost a day.\n\nStop.\n',
      'It broke in spring.\n\nWe lost a day.',
      'Go.\n\nStop.\n',
    ],
    ['Go.\n\n```sh\nmake all\n```\n\nStop.\n', '```sh\nmake all\n```', 'Go.\n\nStop.\n'],
    ['Ask the Zorvia team.\n', 'Zorvia', 'Ask the team.\n'],
    ['---\ntitle: The Zorvia guide\n---\n', 'Zorvia', '---\ntitle: The guide\n---\n'],
  ])('in %j is deleted without a trace', async (text, mask, expected) => {
    expect((await after({ 'a.md': text }, [{ mask, with: '' }]))['a.md']).toBe(expected);
  });

  test('may be an id that a rule took for something else', async () => {
    const id = `ses_4${randomText(24)}7`;
    const files = { 'a.md': `## Example\n\n\`\`\`json\n{"token": "${id}", "next": "/s/${id}abc"}\n\`\`\`\n` };
    expect((await after(files, [{ mask: id }]))['a.md']).not.toContain(id);
  });
});

describe('the user’s wording', () => {
  test.each([
    ['a.sh', 'op read "op://Zorvia/db/user"\n', 'Zorvia', 'YOUR_VAULT', 'op read "op://YOUR_VAULT/db/user"\n'],
    ['a.md', 'Read `op://zorvia/db`.\n', 'zorvia', 'YOUR_VAULT', 'Read `op://YOUR_VAULT/db`.\n'],
    ['a.json', '{"school": "ZVU"}\n', 'ZVU', 'Example University', '{"school": "Example University"}\n'],
    ['a.yaml', 'bio: studies at ZVU now\n', 'zvu', 'Example University', 'bio: studies at Example University now\n'],
    ['a.json', '{"since": "2031-05"}\n', '2031-05', '2020-01', '{"since": "2020-01"}\n'],
    ['a.md', 'See /home/tovrek/src/kit now.\n', '/home/tovrek/src/kit', './kit', 'See ./kit now.\n'],
    ['a.py', 'ZVU_URL = ZVU\n', 'ZVU', 'Example University', 'EXAMPLE_UNIVERSITY_URL = EXAMPLE_UNIVERSITY\n'],
    ['a.sh', 'cd ~/zorvia/web\n', '~/zorvia/', '~/', 'cd ~/web\n'],
    ['a.sh', 'cd ~/zorvia/web\n', '~/zorvia/', '~/my code/', "cd ~/'my code/'web\n"],
    ['a.sh', 'cd /srv/zorvia/web "/srv/zorvia"\n', '/srv/zorvia', '$APP_DIR', 'cd $APP_DIR/web "$APP_DIR"\n'],
    ['a.sh', 'cd /home/tovrek/src/kit\n', '/home/tovrek/src/', '~/code/', 'cd ~/code/kit\n'],
    ['a.sh', 'cd "/srv/zorvia"\n', '/srv/zorvia', '~/app', 'cd "$HOME/app"\n'],
    ['a.sh', 'rm -rf /srv/zorvia\n', '/srv/zorvia', '~/', "rm -rf '~/'\n"],
    ['a.sh', 'echo "Zorvia"\n', 'Zorvia', 'US$5 $(id)', 'echo "US\\$5 \\$(id)"\n'],
    ['a.json', '{"at": "10:48.000+0545"}\n', '+0545', '+0000', '{"at": "10:48.000+0000"}\n'],
    ['a.md', 'In `p/zorvia-kit/out`.\n', 'zorvia-kit', '<workspace>', 'In `p/<workspace>/out`.\n'],
    [
      'a.md',
      'Ask the Quill Broker, `quill-broker`.\n',
      'quill-broker',
      'ticket-hub',
      'Ask the Ticket Hub, `ticket-hub`.\n',
    ],
    ['a.md', 'Velm Care, velm care, `velm care`.\n', 'Velm Care', 'Rival C', 'Rival C, rival c, `rival c`.\n'],
    ['a.md', 'DOCS has docs/, see docs-12.\n', 'DOCS', 'KEY', 'KEY has docs/, see KEY-12.\n'],
    ['a.md', 'In ZV1–ZV5, ZV1-ZV5, ZV1 — ZV5.\n', 'ZV1–ZV5', 'town', 'In town, town, town.\n'],
    ['a.md', 'In ZV1–ZV5, ZV1-ZV5.\n', 'ZV1-ZV5', 'town', 'In town, town.\n'],
    ['a.md', 'Say “it’s plum o’clock” now.\n', '"it\'s plum o\'clock"', 'hello', 'Say hello now.\n'],
  ])('in %s %j is written as typed, unless it must be an identifier', async (file, text, mask, wording, expected) => {
    expect((await after({ [file]: text }, [{ mask, with: wording }]))[file]).toBe(expected);
  });

  test('is never swapped for a stand-in where it does not fit', async () => {
    const files = { 'a.py': 'zorvia_url = 1\n' };
    expect(await after(files, [{ mask: 'zorvia', with: '???' }])).toEqual(files);
    expect(await openAt(scratch('copy'))).toMatchObject([{ verdict: 'mask', replacement: null }]);
  });

  test('has a stock form for a phone number, postcode and email address', async () => {
    const kinds = { '01632 48213': 'phone', 'ZV5 8QD': 'postcode', 'ilse at velm': 'email' };
    const requests = Object.entries(kinds).map(([mask, as]) => ({ mask, as }));
    expect((await after({ 'a.md': `${Object.keys(kinds).join('; ')}\n` }, requests))['a.md']).toBe(
      '202-555-0100; your-postcode; user@example.com\n',
    );
  });

  test('is one stand-in for an organisation’s long and short name, unless two share the short one', async () => {
    const names = ['Velm Dental', 'Velm Dental Care', 'Orsk Labs', 'Orsk Bank', 'Orsk'];
    const files = { 'a.md': names.map((name) => `# ${name}\n`).join('') };
    const copy = await after(
      files,
      names.map((mask) => ({ mask, as: 'organisation' })),
    );
    expect(copy['a.md']).toBe('# Acme\n# Acme\n# Acme2\n# Acme3\n# Acme4\n');
  });

  test('has a stock form for a vault, place, school and date', async () => {
    const files = { 'a.md': 'From Velm to Orsk, at Zorvia in 2031-05: `op://Tovrek/db`.\n' };
    const kinds = { Velm: 'place', Orsk: 'place', Zorvia: 'school', Tovrek: 'vault', '2031-05': 'date' };
    const requests = Object.entries(kinds).map(([mask, as]) => ({ mask, as }));
    expect((await after(files, requests))['a.md']).toBe(
      'From Example City to Example Town, at Example University in 2000-01: `op://your-vault/db`.\n',
    );
  });

  test('is a name without a number for each of many places, and raises nothing new', async () => {
    const towns = [...'abcdefghijklmnop'].map((letter) => `Velm${letter}ra`);
    const copy = await after(
      { 'a.md': towns.map((town) => `Drive to ${town} today.\n`).join('') },
      towns.map((mask) => ({ mask, as: 'place' })),
    );
    expect(new Set(copy['a.md'].match(/(?<=to )(?:Example|Sample) [A-Z][a-z]+(?= today)/g)).size).toBe(16);
    expect((await gbd(['scan', folder('fresh', copy), '--strict'])).status).toBe(0);
  });

  test.each([
    [
      ['2031-05-09', '2030-11-02', '2031-05-03'],
      ['2000-01-03', '2000-01-01', '2000-01-02'],
    ],
    [
      ['2031-05-09T08:15:00Z', '2031-05-09T09:15:00+02:00', '2031-05-09T08:14:59Z'],
      ['2000-01-03T00:00:00Z', '2000-01-01T00:00:00+00:00', '2000-01-02T00:00:00Z'],
    ],
    [
      ['1936080000123', '1936070000'],
      ['1000000000002', '1000000001'],
    ],
  ])('keeps the order of %j, across files', async (times, expected) => {
    const filesOf = (all) => Object.fromEntries(all.map((time, index) => [`${index}.md`, `It ran at ${time} once.\n`]));
    const requests = times.map((mask) => ({ mask, as: 'date' }));
    expect(await after(filesOf(times), requests)).toEqual(filesOf(expected));
  });

  test('is one stand-in for two spellings of a name', async () => {
    const files = { 'a.md': 'Run `ZorviaLab` or `Zorvialab`.\n' };
    expect((await after(files, [{ mask: 'ZorviaLab' }]))['a.md']).toBe('Run `Acme` or `Acme`.\n');
  });
});

describe('a range of lines', () => {
  const PAGE = '# Go\n\nIt broke twice during the spring merger.\n\n```sh\nmake all\n```\n\nStop.\n';

  test.each([
    ['a.md:3-7', '', '# Go\n\nStop.\n'],
    ['a.md:5-9', '', '# Go\n\nIt broke twice during the spring merger.\n'],
    ['a.md:3-7', 'Run:\n\n```sh\nmake <goal>\n```\n', '# Go\n\nRun:\n\n```sh\nmake <goal>\n```\n\nStop.\n'],
  ])('%s becomes %j, with the file’s own line ends', async (lines, wording, expected) => {
    const crlf = (text) => text.replaceAll('\n', '\r\n');
    const requests = [lines, lines.replace('a.md', 'b.md')].map((range) => ({ lines: range, with: wording }));
    const copy = await after({ 'a.md': PAGE, 'b.md': crlf(PAGE), 'c.md': PAGE }, requests);
    expect(copy).toEqual({ 'a.md': expected, 'b.md': crlf(expected), 'c.md': PAGE });
    expect(await openAt(scratch('copy'))).toEqual([]);
  });

  test('follows its text when that moves, and is reviewed when that is edited', async () => {
    const root = folder('a', { 'a.md': PAGE });
    await decideAt(root, [{ lines: 'a.md:3-7', with: '' }]);
    fs.writeFileSync(path.join(root, 'a.md'), `New.\n${PAGE}`);
    expect(await openAt(root)).toMatchObject([{ verdict: 'mask', line: 4, endLine: 8 }]);
    fs.writeFileSync(path.join(root, 'a.md'), PAGE.replace('twice', 'thrice'));
    expect(await openAt(root)).toMatchObject([{ verdict: 'review', line: 3, reason: expect.stringMatching(/edited/) }]);
    await decideAt(root, [{ lines: 'a.md:3-7', with: '' }]);
    expect(await copyOf(root)).toEqual({ 'a.md': '# Go\n\nStop.\n' });
  });

  test('empties the records of a script, and stores no credential in them', async () => {
    const token = randomToken();
    const files = { 'a.py': `ROWS = [\n    ("Ilse Tovrek", "${token}"),\n]\nprint(ROWS)\n` };
    expect((await after(files, [{ lines: 'a.py:1-3', with: 'ROWS = []' }]))['a.py']).toBe('ROWS = []\nprint(ROWS)\n');
    expect(JSON.stringify(snapshot(home()))).not.toContain(token.slice(8));
  });

  test.each([
    ['a.md:5-6', /closing fence/],
    ['a.json:3', /no longer parse as json/],
  ])('%s is refused if it breaks the file', async (lines, message) => {
    const root = folder('a', { 'a.md': PAGE, 'a.json': '{\n"a": 1\n}\n' });
    expect((await decideAt(root, [{ lines, with: '' }])).refusal).toMatch(message);
    await expect(copyOf(root)).rejects.toThrow(message);
  });

  test('is taken back by its id', async () => {
    const root = folder('a', { 'a.md': PAGE });
    const { stdout } = await gbd(['triage', root, '--lines', 'a.md:3', '--with', '']);
    await gbd(['triage', root, '--forget', /Deleting 1 line of a\.md \((\w+)\)/.exec(stdout)[1]]);
    await copyOf(root);
    expect(read(scratch('copy'), 'a.md')).toBe(PAGE);
  });
});

describe('one call', () => {
  test('refuses lines that cut into others', async () => {
    const root = folder('a', { 'a.md': 'one\ntwo\nthree\n' });
    const requests = ['a.md:1-2', 'a.md:2-3'].map((lines) => ({ lines, with: '' }));
    await expect(decideAt(root, requests)).rejects.toThrow(/lines 1-2 are masked already/);
  });

  test('may delete lines and call a word in them a credential', async () => {
    const files = { 'a.md': 'Go.\nThe door opens to plumtree9.\n' };
    const requests = [
      { lines: 'a.md:2', with: '' },
      { mask: 'plumtree9', as: 'secret' },
    ];
    expect(await after(files, requests)).toEqual({ 'a.md': 'Go.\n' });
  });

  test('keeps a longer name with the kept word in it, unless it adds a made-up word', async () => {
    const text =
      'Logs are in /home/tovrek/logs.\n\nWe work at Zorvia. Run `zorvia-sync-worker` and `zorvia-quelmar-worker`.\n';
    const root = folder('a', { 'a.md': text });
    const { alsoKept, open } = await decideAt(root, [{ keep: await idOf(root, 'Zorvia'), reason: 'public' }]);
    expect(alsoKept).toMatchObject([{ text: 'zorvia-sync-worker' }]);
    expect(open.filter(({ verdict }) => verdict === 'review')).toMatchObject([{ text: 'zorvia-quelmar-worker' }]);
  });

  test('prints a new review with its id, place, line and reason', async () => {
    const { stdout } = await triage(folder('a', { 'a.md': 'Ask Summit.\n\nWalk to the summit first.\n' }), [
      { mask: 'Summit' },
    ]);
    expect(stdout).toMatch(/New: \w{8} org-name .*may be the plain word.*\n {2}a\.md:3 {2}Walk to the summit first/);
  });
});

test('one error names every bad decision, and quotes no credential', async () => {
  const token = randomToken();
  const { status, stderr } = await triage(folder('a', { 'a.md': 'Ship it.\nsame\nsame\n' }), [
    { mask: 'Ship' },
    { mask: 'absent words' },
    { mask: token },
    { lines: 'a.md:2-9', with: '' },
    { lines: 'a.md:2', with: '' },
    { lines: 'b.md:1', with: '' },
    { lines: 'a.md', with: '' },
  ]);
  expect(status).toBe(2);
  expect(stderr).toMatch(
    /2 \("absent words"\).*\n.*3 \("ghp_…"\).*\n.*ends at line 3.*\n.*twice.*\n.*not among.*\n.*FIRST-LAST.*\nNo new/,
  );
});
