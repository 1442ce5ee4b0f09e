import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { LAUNCHER } from '../../scripts/lib/base/locations.ts';
import { folder, gbd, randomToken, run } from '../support/sandbox.ts';

/** Runs a command on a pseudo-terminal, and types each answer once a new question has appeared. */
const DRIVER = `
import json, os, pty, re, sys
answers, seen, asked = json.loads(sys.argv[1]), b'', 0
pid, terminal = pty.fork()
if pid == 0:
    os.execv(sys.argv[2], sys.argv[2:])
while True:
    try:
        chunk = os.read(terminal, 65536)
    except OSError:
        break
    if not chunk:
        break
    seen += chunk
    questions = len(re.findall(rb'uit: |goes back\\) ', seen))
    if questions > asked:
        asked = questions
        os.write(terminal, (answers.pop(0) if answers else 'q\\r').encode())
sys.stdout.buffer.write(seen)
sys.exit(os.WEXITSTATUS(os.waitpid(pid, 0)[1]))
`;

const hasTerminal = spawnSync('python3', ['-c', 'import pty']).status === 0;
if (!hasTerminal) process.stderr.write("No python3 with pty: the tests of triage's questions are skipped.\n");

describe.skipIf(!hasTerminal)('triage at a terminal', () => {
  const HOMES = ['tarnwick', 'belquist', 'orvandel', 'pemberlow'];
  const artifact = () => folder('a', { 'a.md': HOMES.map((name) => `cd /home/${name}/src\n`).join('') });
  const triage = (root, ...answers) =>
    run('python3', ['-c', DRIVER, JSON.stringify(answers), process.execPath, LAUNCHER, 'triage', root]);
  async function decided(root) {
    const { findings } = JSON.parse((await gbd(['scan', root, '--format', 'json'])).stdout);
    return findings.filter((finding) => finding.decided && finding.category === 'internal-path');
  }

  test('keeps, masks, takes a replacement and skips', async () => {
    const root = artifact();
    const { status, stdout } = await triage(root, 'k\r', 'a demo account\r', 'M\r', 'r\r', '/srv/app\r', 's\r');
    expect(status).toBe(0);
    expect(stdout).toContain('a.md:1  cd /home/tarnwick/src');
    expect(stdout).toContain('Saved: 1 kept, 2 to mask.');
    expect(await decided(root)).toMatchObject([
      { line: 1, verdict: 'keep', reason: expect.stringContaining('a demo account') },
      { line: 2, verdict: 'mask' },
      { line: 3, verdict: 'mask', replacement: '/srv/app/src' },
    ]);
  });

  test.each([
    ['quitting', ['q\r']],
    ['Ctrl-C', ['\x03']],
    ['the end of input', ['\x04']],
    ['Ctrl-C in the middle of a reason', ['k\r', 'half\x03']],
  ])('%s keeps what was decided', async (_, ending) => {
    const root = artifact();
    expect((await triage(root, 'k\r', 'a demo account\r', ...ending)).stdout).toContain('Saved: 1 kept, 0 to mask.');
    expect(await decided(root)).toMatchObject([{ line: 1, verdict: 'keep' }]);
  });

  test('asks again after an unknown answer or an empty reason, and loses nothing typed ahead', async () => {
    const root = artifact();
    const { stdout } = await triage(root, 'x\r\rk\r\rm\rq\r');
    expect(stdout).toContain('Type k, m, r, s or q');
    expect(await decided(root)).toMatchObject([{ line: 1, verdict: 'mask' }]);
  });

  test('shows no credential', async () => {
    const token = randomToken();
    const { stdout } = await triage(folder('a', { 'a.md': `cd /home/tarnwick/src ${token}\n` }), 's\r', 's\r');
    expect(stdout).toContain('secret');
    expect(stdout).not.toContain(token.slice(8, 20));
  });
});
