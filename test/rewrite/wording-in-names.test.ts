import { expect, test } from 'vitest';
import { textAfter, triage } from '../support/deciding.ts';
import { folder } from '../support/sandbox.ts';

test('words take the style of a code in capitals, in a sentence too', async () => {
  expect(await textAfter('Use **QRV-EXPORT** or RUN-QRV for QRV files.', [{ mask: 'QRV', with: 'law pack' }])).toBe(
    'Use **LAW-PACK-EXPORT** or RUN-LAW-PACK for law pack files.',
  );
});

test('a hyphen inside one word of a phrase does not join the new words', async () => {
  const decisions = [{ mask: 'Pre-Harvest Ops', with: 'Project Setup' }];
  expect(await textAfter('See Pre-Harvest Ops.\n\n```\nDEALS & PRE-HARVEST OPS\n```', decisions)).toBe(
    'See Project Setup.\n\n```\nDEALS & PROJECT SETUP\n```',
  );
});

test.each(['for files\n  in hand', 'for files\nin hand'])('a block of YAML is indented once: %j', async (wording) => {
  const page = (text: string) => `---\ndescription: >\n  Not ${text}.\n---\n\nGo.`;
  const passage = 'for the heron desk, or its\n  night shift';
  expect(await textAfter(page(passage), [{ mask: passage, with: wording }])).toBe(page('for files\n  in hand'));
});

test('the dashes of a random id go with it', async () => {
  const id = '1KqTzW8mRbLxVn3YcD7fHs2GjPeAu-_d';
  expect(await textAfter(`Open \`${id}\`.`, [{ mask: id, as: 'id' }])).toBe(`Open \`x${'1'.padStart(31, '0')}\`.`);
});

test('triage says when the mask of another spelling replaces an earlier one', async () => {
  const root = folder('a', { 'a.md': 'See Harvest Desk.\n\n## HARVEST DESK\n' });
  const told = async (mask: string, wording: string) => (await triage(root, [{ mask, with: wording }])).stdout;
  expect(await told('Harvest Desk', 'Front Office')).not.toContain('same value');
  expect(await told('Harvest Desk', 'Back Office')).not.toContain('same value');
  expect(await told('HARVEST DESK', 'OFFICE')).toContain('"HARVEST DESK" is the same value as "Harvest Desk"');
});
