import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { proposed } from '../rewrite/support.ts';
import { idAt } from '../support/deciding.ts';
import { findingsAt } from '../support/marked.ts';
import { folder, gbd, randomText, read, scratch } from '../support/sandbox.ts';

const triage = async (root: string, decisions: object[]): Promise<string> =>
  (await gbd(['triage', root, '--from', '-'], { input: JSON.stringify(decisions) })).stdout;

async function copied(root: string): Promise<{ text: string; report: Record<string, never> }> {
  const { stdout } = await gbd(['replace', root, '--out', scratch('copy'), '--format', 'json']);
  return { text: fs.readFileSync(path.join(scratch('copy'), 'a.md'), 'utf8'), report: JSON.parse(stdout) };
}

describe('a name with a wording', () => {
  test('keeps the extension of a file name, wherever it stands', async () => {
    const page = (name: string, upper: string): string =>
      `\`\`\`\n${name}.py draft: printed above\n\`\`\`\n\n\`\`\`sh\n${name}.py --all\ncat old_${name}.py ${upper}.py\n\`\`\`\n`;
    const root = folder('a', { 'a.md': page('tovrek_buyers', 'TOVREK_BUYERS') });
    await triage(root, [{ mask: 'tovrek_buyers.py', with: 'buyers.py' }]);
    expect((await copied(root)).text).toBe(page('buyers', 'BUYERS'));
  });

  test('keeps a capital, and lists only that as respelt', async () => {
    const root = folder('a', { 'a.md': 'Our client Tovrek is big.\n\nThe slug `tovrek` gives `Tovrek`.\n' });
    const { id } = (await findingsAt(root)).find(({ text }) => text === 'Tovrek');
    expect(await triage(root, [{ mask: id, with: 'globex' }])).toContain('in other spellings: Tovrek → Globex\n');
    expect((await copied(root)).text).toBe('Our client Globex is big.\n\nThe slug `globex` gives `Globex`.\n');
  });
});

describe('stand-ins', () => {
  test('are one for a full name that was learned as a user name, and its first word', async () => {
    const shapeOf = (name: string): object => ({ shape: { kind: 'name', of: name === 'Orla' ? 'person' : 'handle' } });
    expect((await proposed('a.md', 'Ask ⟦Orla Brandvold⟧. ⟦Orla⟧ knows.', shapeOf)).text).toBe(
      'Ask Alice Doe. Alice knows.',
    );
  });

  test.each([
    ['the shop', 'Run the shop with Acme.\n'],
    ['an Acme shop', 'Run an Acme shop with Acme2.\n'],
  ])('that read showed close up when one becomes "%s", unless that uses it', async (wording, expected) => {
    const root = folder('a', { 'a.md': 'Run old Tovrek with Zorvia.\n' });
    await triage(
      root,
      ['Tovrek', 'Zorvia'].map((mask) => ({ mask, as: 'project' })),
    );
    expect((await gbd(['read', root])).stdout).toContain('Run old Acme with Acme2.');
    await triage(root, [{ mask: 'old Tovrek', with: wording }]);
    expect((await gbd(['read', root])).stdout).toContain(expected);
    expect((await copied(root)).text).toBe(expected);
  });

  test('that were written never move', async () => {
    const root = folder('a', { 'a.md': 'Run old Tovrek with Zorvia.\n' });
    await triage(
      root,
      ['Tovrek', 'Zorvia'].map((mask) => ({ mask, as: 'project' })),
    );
    await gbd(['read', root]);
    await gbd(['replace', root, '--out', scratch('first')]);
    await triage(root, [{ mask: 'old Tovrek', with: 'the shop' }]);
    expect((await copied(root)).text).toBe('Run the shop with Acme2.\n');
  });
});

describe('the reports', () => {
  test('count no place that another edit takes away', async () => {
    const root = folder('a', { 'a.md': 'Run Tovrek.\n\nIt broke when Tovrek was new.\n' });
    const decisions = [
      { mask: 'Tovrek', as: 'project' },
      { mask: 'It broke when Tovrek was new.', with: '' },
    ];
    expect(await triage(root, decisions)).toContain(
      'Masking 2 values in 2 places; 1 more place goes with the text around.',
    );
    const { report } = await copied(root);
    expect(report).toMatchObject({ summary: { replaced: 2 }, changed: [{ places: 1 }, { places: 1 }] });
  });

  test('do not take a plain word for a key in capitals', async () => {
    const root = folder('a', { 'a.md': 'File it under GO.\n\nThen go home.\n' });
    const output = await triage(root, [{ mask: 'GO', with: 'PROJ' }]);
    expect(output).toContain('Masking 1 value in 1 place.');
    expect(output).not.toContain('staying');
  });

  test('mark a name that is also a word where a mask would reach it', async () => {
    const page = (name: string): string =>
      `Then ask ${name} for it — ${name} asked for this.\n\n**Note.** ${name} forgot it.\n\nGo (${name}, 2031-05-09).\n\nMark completed tasks.\n`;
    const root = folder('a', { 'a.md': page('Mark') });
    const { id } = (await findingsAt(root)).find(({ text }) => text === 'Mark');
    const { stdout } = await gbd(['read', root]);
    expect(stdout).toMatch(new RegExp(`forgot it\\.\\n.*${id}[^]*09\\)\\.\\n.*${id}[^]*tasks\\.\\n\\n`));
    await triage(root, [{ mask: id }]);
    expect((await copied(root)).text).toBe(page('Alice'));
  });

  test('let a mask be forgotten by its text, and show no credential', async () => {
    const secret = `q7W2${randomText(14)}Z4k9X`;
    const root = folder('a', { 'a.md': `Ask the night desk first. Say ${secret} there.\n` });
    const output = await triage(root, [{ mask: 'the night desk', with: 'the team' }, { mask: secret }]);
    expect(output).not.toContain(secret.slice(0, 8));
    expect((await gbd(['triage', root, '--forget', 'the night desk'])).stdout).toContain('Forgot 1 decision.');
    expect((await copied(root)).text).toContain('Ask the night desk first.');
  });

  test('list a login, a whole host and a page to fill in, but no renamed variable', async () => {
    const page = `https://www.notion.so/${'3f9a1c2e'.repeat(4)}`;
    const root = folder('a', {
      'a.md': `Open app.tovrek.io/my and set \`ZORVIA_DB_PW\`.\n\nSee \`${page}\`.\n\n\`\`\`yaml\nuser: vexmoor\n\`\`\`\n`,
    });
    await triage(root, [
      { mask: 'tovrek.io' },
      { mask: 'ZORVIA_DB_PW', with: 'TENANT_DB_PW' },
      { mask: 'vexmoor', with: 'globex' },
    ]);
    const { placeholders } = (await copied(root)).report;
    expect((placeholders as { text: string }[]).map(({ text }) => text)).toEqual([
      'app.example.com',
      'www.example.com',
      `your-page-a${'1'.padStart(31, '0')}`,
      'globex',
    ]);
  });
});

describe('a second wording for a vendor that the rules keep', () => {
  const PAGE = 'Some people compare Hostinger with others.\n';

  test.each([
    ['its id', async (root: string) => ({ mask: await idAt(root, 'Hostinger') })],
    ['its text', async () => ({ mask: 'Hostinger', with: 'a host' })],
  ])('still reaches it, after a mask by %s', async (_name, first) => {
    const root = folder('a', { 'a.md': PAGE });
    const id = await idAt(root, 'Hostinger');
    await triage(root, [await first(root)]);
    await triage(root, [{ mask: id, with: 'Provider A' }]);
    expect((await copied(root)).text).toBe('Some people compare Provider A with others.\n');
  });
});

test.each([
  ['[My Own Skill] ', 'text.replace("[My Own Skill] ", "")', 'text.replace("", "")'],
  [' [My Own Skill]', 'text.replace(" [My Own Skill]", "")', 'text.replace("", "")'],
  ['[My Own Skill] ', 'label = "[My Own Skill] %s" % name', 'label = "%s" % name'],
  [' [My Own Skill] ', 'label = "1 [My Own Skill] 2"', 'label = "1 2"'],
  ['[My Own Skill] ', '# The [My Own Skill] label', '# The label'],
])('deleting %j takes its space out of %s', async (mask, before, after) => {
  const root = folder('a', { 'a.md': 'Notes.\n', 'a.py': `${before}\n` });
  await triage(root, [{ mask, with: '' }]);
  await copied(root);
  expect(read(scratch('copy'), 'a.py')).toBe(`${after}\n`);
});

test('a masked address goes also where a letter opens it', async () => {
  const root = folder('a', { 'a.md': 'Seen at x192.168.1.43, not x192.168.1.431.\n' });
  await triage(root, [{ mask: '192.168.1.43', with: '192.168.0.2' }]);
  expect((await copied(root)).text).toBe('Seen at x192.168.0.2, not x192.168.1.431.\n');
});
