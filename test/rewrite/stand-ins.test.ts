import { expect, test } from 'vitest';
import { folder, gbd, read } from '../support/sandbox.ts';
import { rewritten } from './support.ts';

test('an organisation reads the same in every file, whichever comes first', async () => {
  const plain = 'It is a Vexmoor tool, sold to Quendle.\n';
  const files = {
    'a.md': plain,
    'b.md': '# Vexmoor\n',
    'c.md': plain,
    'd.js': '// It is sold to Quendle.\nconst quendleUrl = vexmoorUrl;\n',
  };
  const masked = 'It is an Acme tool, sold to `<your-org-2>`.\n';
  expect((await rewritten(files, { terms: ['Vexmoor', 'Quendle'] })).texts).toEqual({
    'a.md': masked,
    'b.md': '# Acme\n',
    'c.md': masked,
    'd.js': '// It is sold to Acme2.\nconst acme2Url = acmeUrl;\n',
  });
});

test('an organisation reads the same in a later run', async () => {
  const root = folder('notes', { 'a.md': '# Vexmoor\n' });
  await gbd(['replace', root, '--term', 'Vexmoor', '--apply']);
  await gbd(['replace', folder('notes', { 'b.md': 'Ask Vexmoor first.\n' }), '--term', 'Vexmoor', '--apply']);
  expect(read(root, 'b.md')).toBe('Ask Acme first.\n');
});

test.each([
  [
    ['x.io', '--as', 'host'],
    'Open https://app.x.io/a, heron.x.io or x.io. Mail bo@x.io.',
    'Open https://app.example.com/a, host.example.com or example.com. Mail user@example.com.',
  ],
  [
    ['x.io', '--as', 'host', '--at', 'a.md'],
    'Open app.x.io or `$ENV.x.io`.',
    'Open app.example.com or `$ENV.example.com`.',
  ],
  [['db.zorvo.io', '--as', 'host'], 'Use db.zorvo.io.', 'Use db.example.com.'],
  [['blue.lan'], 'Use db01.corp.blue.lan or blue.lan.', 'Use db.example.com or host.example.com.'],
  [
    ['kelvor', '--as', 'host'],
    'Use kelvor, app.kelvor.com and `kelvor.md`.',
    'Use `<your-host>`, app.example.com and `<your-host>.md`.',
  ],
  [['x.io', '--as', 'host', '--with', 'example.org'], 'Open app.x.io.', 'Open app.example.org.'],
])('a masked host becomes a reserved domain: %j', async (flags, text, expected) => {
  const root = folder('notes', { 'a.md': text });
  await gbd(['triage', root, '--mask', ...flags]);
  await gbd(['replace', root, '--apply']);
  expect(read(root, 'a.md')).toBe(expected);
});

test('a named term that a rule reads as a person in one place gets one stand-in', async () => {
  const { texts } = await rewritten({ 'a.md': 'Made by Quendle.\n\nRun quendle-sync.\n' }, { terms: ['Quendle'] });
  expect(texts['a.md']).toMatch(/^Made by (?:Acme|`<your-org>`)\.\n\nRun acme-sync\.\n$/);
});

test('a name that an editor has joined with a no-break space goes whole', async () => {
  const text = 'Ask Ines\u00a0Quelmar\u00a0(ines@velmora.io) about\u00a0it.\n';
  const { texts } = await rewritten({ 'a.md': text }, { terms: [] });
  expect(texts['a.md']).toMatch(/^Ask Alice\sDoe\u00a0\(user@example\.com\) about\u00a0it\.\n$/);
});
