import { describe, expect, test } from 'vitest';
import { textAfter, triage } from '../support/deciding.ts';
import { folder, gbd } from '../support/sandbox.ts';

const OLD = '/opt/tools/sync.py';
const WORD = '"${TOOLS}/sync.py"';

describe('a wording that is one quoted shell word', () => {
  test.each([
    ['a.md', '```bash\npython § --all\n```', WORD, WORD],
    ['a.sh', 'run --script=§', WORD, WORD],
    ['a.sh', 'python §', '"$TOOLS"/sync.py', '"$TOOLS"/sync.py'],
    ['a.sh', 'python §', "'my tools/sync.py'", "'my tools/sync.py'"],
    ['a.sh', 'python "§"', WORD, '${TOOLS}/sync.py'],
    ['settings.json', '{"hooks": {"Stop": [{"command": "python §"}]}}', WORD, WORD.replaceAll('"', '\\"')],
  ])('is shell in %s: %j with %s', async (file, text, wording, written) => {
    const after = await textAfter(text.replace('§', OLD), [{ mask: OLD, with: wording }], file);
    expect(after).toBe(text.split('§').join(written));
  });

  test.each(['"$(whoami)/x"', '"`id`"', '"a"; b "c"', '"${A:-$(b)}"', '"open'])(
    'is text if it is %s',
    async (wording) => {
      expect(await textAfter(`python ${OLD}`, [{ mask: OLD, with: wording }], 'a.sh')).toBe(`python '${wording}'`);
    },
  );

  test('brings no variable into a command that deletes, and stays open there', async () => {
    const { stdout } = await triage(folder('a', { 'a.sh': `rm -rf ${OLD}\n` }), [{ mask: OLD, with: WORD }]);
    expect(stdout).toMatch(/Still to decide or reword: 1\n.*cannot be written here/);
  });
});

test('replace says where a wording was escaped', async () => {
  const root = folder('a', { 'a.sh': `python ${OLD}\n` });
  expect((await gbd(['replace', root, '--map', `${OLD}=$(which sync)`])).stdout).toContain('was escaped in a.sh:1');
  expect((await gbd(['replace', root, '--map', `${OLD}=${WORD}`])).stdout).not.toContain('escaped');
});
