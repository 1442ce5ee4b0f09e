import { describe, expect, test } from 'vitest';
import { copyAfter, idAt, triage } from '../support/deciding.ts';
import { findingsAt, openAt } from '../support/marked.ts';
import { folder, gbd, home, randomToken, scratch, snapshot } from '../support/sandbox.ts';

const page = (word: string): string => `Greet the ${word}.\nName a patron of the arts.\nThank the ${word}.\n`;
const keep = { keep: 'patron', at: 'a.md:2', reason: 'a plain word' };
const mask = { mask: 'patron', with: 'user' };

describe('a keep that names masked text', () => {
  test.each([
    ['before the mask', [[keep, mask]]],
    ['after the mask', [[mask, keep]]],
    ['in a later call', [[mask], [keep]]],
    ['before a mask for its file', [[keep, { ...mask, at: 'a.md' }]]],
    ['beside a mask with a kind', [[keep, { ...mask, as: 'person' }]]],
  ])('spares its line %s', async (_, calls) => {
    const root = folder('a', { 'a.md': page('patron') });
    for (const decisions of calls) {
      const { status, stdout } = await triage(root, decisions);
      expect([status, stdout.includes('staying')]).toEqual([0, false]);
    }
    expect(await copyAfter(root, [])).toBe(page('user'));
    expect(await openAt(scratch('copy'))).toEqual([]);
  });

  test.each([
    [[mask, { ...keep, at: undefined }], [], /both kept and masked/],
    [[mask, { ...keep, at: 'a.md:4' }], [], /not found at a\.md:4/],
    [[keep], [], /stays already/],
    [[mask, keep], ['--share'], /holds no text/],
  ])('is refused in %j %j', async (decisions, flags, message) => {
    const { status, stderr } = await triage(folder('a', { 'a.md': page('patron') }), decisions, ...flags);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

test("a keep of a finding's text is a keep of its id, and stores no credential", async () => {
  const token = randomToken();
  const root = folder('a', { 'a.md': `Use ${token} here.\n` });
  const { output } = await triage(root, [{ keep: token, reason: 'revoked' }]);
  expect(await openAt(root)).toEqual([]);
  expect(JSON.stringify([output, snapshot(home())])).not.toContain(token);
});

test('a kept value is listed even when it is no finding any more', async () => {
  const root = folder('a', { 'a.md': 'Mail me at orla@tovrek.io.\n\nOpen `tovrek.io` first.\n' });
  const ids = [await idAt(root, 'orla@tovrek.io'), await idAt(root, 'tovrek.io')];
  await triage(
    root,
    ids.map((id) => ({ keep: id, reason: 'public' })),
  );
  expect((await findingsAt(root)).map(({ id }) => id)).not.toContain(ids[1]);
  const { kept } = JSON.parse((await gbd(['replace', root, '--format', 'json'])).stdout);
  expect(kept.map(({ text }) => text).sort()).toEqual(['orla@tovrek.io', 'tovrek.io']);
});
