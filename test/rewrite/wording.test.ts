import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { decide } from '../../scripts/lib/pipeline/decide.ts';
import { copyClean, previewReplace } from '../../scripts/lib/pipeline/replace.ts';
import { parseRequests } from '../../scripts/lib/pipeline/requests.ts';
import { pathSource } from '../../scripts/lib/source/sources.ts';
import { folder, gbd, scratch } from '../support/sandbox.ts';

async function reworded(file: string, text: string, mask: string, wording: string): Promise<string> {
  const root = folder('a', { [file]: `${text}\n` });
  const requests = parseRequests(JSON.stringify([{ mask, with: wording }]), 'test');
  await decide(() => pathSource([root]), requests, { rehearse: () => previewReplace(root, {}) });
  await copyClean(root, scratch('copy'), {});
  return fs.readFileSync(path.join(scratch('copy'), file), 'utf8').replace(/\n$/, '');
}

describe('syntax that a wording repeats stays live', () => {
  test.each([
    ['a.sh', 'echo "§..." >&2', 'Hole die letzten ${WEEKS} Wochen', 'Get the last ${WEEKS} weeks'],
    ['a.sh', 'echo "§"', 'Hole $count von $(wc -l < "$1") Zeilen', 'Get $count of $(wc -l < "$1") lines'],
    ['a.sh', 'echo "§"', 'Hole die $WEEKS Wochen', 'Get the ${WEEKS} weeks'],
    ['a.sh', 'echo "§"', '${WEEKS} Wochen geholt', 'got ${WEEKS} weeks'],
    ['a.sh', 'echo "§"', '$WEEKS Wochen', '$WEEKS weeks'],
    ['a.sh', 'printf "§"', 'Alles ist fertig\\n', 'All is done\\n'],
    ['a.sh', 'cat <<EOF\n§\nEOF', 'Noch ${WEEKS:-2} Wochen bis dahin', 'Just ${WEEKS:-2} weeks to go'],
    ['a.sh', 'notify §', '--raum keller $WHO', '--room hall $WHO'],
    ['a.sh', 'notify "§"', 'guten Tag" "$WHO" "bis bald', 'good day" "$WHO" "see you'],
    ['a.js', 'say(`§`);', 'Noch ${left.length} Wochen bis dahin', 'Just ${left.length} weeks to go'],
    ['a.js', 'say("§");', 'Er sagt \\"ja\\" dazu\\n', 'He says \\"yes\\" to it\\n'],
    ['a.py', 'say(f"§")', 'Noch {left:>3} Wochen bis dahin', 'Just {left:>3} weeks to go'],
    ['a.py', 'say(f"§")', '{left} Wochen', '{left} weeks'],
    ['a.sh', 'post "§"', 'sende {\\"wer\\": \\"$WHO\\"} ab', 'send {\\"who\\": \\"$WHO\\"} off'],
    ['a.py', 'say(f"§")', 'Wochen {left}', 'Weeks {left}'],
    ['a.rb', 'say "§"', 'Noch #{left} Wochen bis dahin', 'Just #{left} weeks to go'],
    ['a.php', '<?php say("§");', 'Noch $left Wochen bis dahin', 'Just $left weeks to go'],
    ['a.ps1', 'Write-Host "§"', 'Noch $env:LEFT Wochen bis dahin', 'Just $env:LEFT weeks to go'],
    ['a.bat', 'echo §', 'Noch %LEFT% Wochen bis dahin', 'Just %LEFT% weeks to go'],
    ['a.sql', "SELECT '§';", "so geht''s nicht weiter", "that''s the end"],
    ['a.json', '{"a": "§"}', 'Erste Zeile\\nund die zweite', 'First line\\nand the second'],
    ['a.html', '<p>§</p>', 'Salz &amp; <b>Pfeffer</b> dazu', 'Add salt &amp; <b>pepper</b> too'],
    ['a.md', '| a | b |\n|---|---|\n| § |', 'im Keller | ganz hinten', 'in the hall | at the back'],
    ['a.md', '```sh\necho "§"\n```', 'Hole die letzten ${WEEKS} Wochen', 'Get the last ${WEEKS} weeks'],
  ])('%s: %s with %s', async (file, frame, mask, wording) => {
    const filled = (text: string): string => frame.split('§').join(text);
    expect(await reworded(file, filled(mask), mask, wording)).toBe(filled(wording));
  });

  test.each([
    [
      'a.sh',
      'echo "§"',
      'Hole die ${WEEKS} Wochen',
      'Pay $5 for ${WEEKS} "weeks"',
      'Pay \\$5 for ${WEEKS} \\"weeks\\"',
    ],
    ['a.sh', 'echo "§"', 'Setze hier \\${WEEKS} ein', 'Put in ${WEEKS} here', 'Put in \\${WEEKS} here'],
    ['a.sh', 'echo "§"', 'Alle Wochen bis ${END}', 'All "weeks" to ${END}', 'All \\"weeks\\" to ${END}'],
    ['a.sh', 'echo §', 'Salz und Pfeffer', 'salt & pepper', "'salt & pepper'"],
    ['a.js', 'say(`§`);', 'Setze hier $left ein', 'Put in ${left} here', 'Put in \\${left} here'],
    ['a.py', 'say(f"§")', 'Noch {left} Wochen bis dahin', 'Just {left} of {all} weeks', 'Just {left} of {{all}} weeks'],
  ])('and nothing else comes alive in %s: %s with %s', async (file, frame, mask, wording, written) => {
    const filled = (text: string): string => frame.split('§').join(text);
    expect(await reworded(file, filled(mask), mask, wording)).toBe(filled(written));
  });

  test('triage tells what it escaped, and only that', async () => {
    const root = folder('a', { 'a.sh': 'echo "Hole die ${WEEKS} Wochen"\necho "Das war es schon"\n' });
    const input = JSON.stringify([
      { mask: 'Hole die ${WEEKS} Wochen', with: 'Get the ${WEEKS} weeks' },
      { mask: 'Das war es schon', with: 'Done in ${SECONDS} seconds' },
    ]);
    const { stdout } = await gbd(['triage', root, '--from', '-'], { input });
    expect(stdout).toMatch(/was escaped here.*\n {2}\w{8} {2}a\.sh:2 {2}Done in \\\$\{SECONDS\} seconds\n\S/);
  });
});

describe('white space at the edge of masked text', () => {
  test.each([
    ['Ask (twice) — Orla wants it so.', ' — Orla wants it so.', '.', 'Ask (twice).'],
    ['Ask (twice) — Orla wants it so.', '— Orla wants it so.', '.', 'Ask (twice).'],
    ['Ask twice\n  as Orla wants it, then go.', ' as Orla wants it, then', '; then', 'Ask twice; then go.'],
    ['Go. Copy the blue folder. Stop.', ' Copy the blue folder.', ' Copy a folder.', 'Go. Copy a folder. Stop.'],
    ['Go. Copy the blue folder. Stop.', 'Copy the blue folder. ', 'Copy a folder. ', 'Go. Copy a folder. Stop.'],
    ['Go. Copy the blue folder. Stop.', ' Copy the blue folder. ', ' ', 'Go. Stop.'],
    ['Ask the night desk first.', ' the night desk ', 'the team', 'Ask the team first.'],
    ['Go (as Orla says, at once).', '(as Orla says, ', '(', 'Go (at once).'],
    ['**Open it\n(Orla, in May)** — so they see it.', ' (Orla, in May)', '', '**Open it** — so they see it.'],
    ['> **Open it\r\n> (Orla, in May)**', ' (Orla, in May)', '', '> **Open it**'],
    ['Open it\n(Orla, in May). Then go.', ' (Orla, in May)', '', 'Open it. Then go.'],
    ['**Open it (Orla, in May)** now.', ' (Orla, in May)', '', '**Open it** now.'],
    ['Now **(Orla, in May) open it**.', '(Orla, in May) ', '', 'Now **open it**.'],
    ['Open it *as Orla wants it* now.', 'as Orla wants it', '', 'Open it now.'],
    ['Open it.\nOrla wants it so.\nThen go.', 'Orla wants it so', '', 'Open it.\nThen go.'],
    ['# Steps\nAs Orla wants it, go.', 'As Orla wants it, ', '', '# Steps\nGo.'],
  ])('%j without %j', async (text, mask, wording, expected) => {
    expect(await reworded('a.md', text, mask, wording)).toBe(expected);
  });

  test('keeps the indentation of code', async () => {
    const text = 'if x:\n    wake(1)\n    rest(2)';
    expect(await reworded('a.py', text, '    wake(1)\n    rest(2)\n', '    run()\n')).toBe('if x:\n    run()');
  });
});
