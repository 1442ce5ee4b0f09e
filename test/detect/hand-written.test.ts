import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Matcher } from '../../scripts/lib/detect/matcher.ts';
import { allRules } from '../../scripts/lib/detect/rules/index.ts';
import { loadWordlists } from '../../scripts/lib/detect/wordlists.ts';

/** Every case of the other tests, a line each. A rule's sure form has a case there, so a new one is seen here. */
function everyCase(): string {
  const root = path.join(import.meta.dirname, '..');
  const files = fs.readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.test.ts'));
  const sources = files.map((file) => fs.readFileSync(path.join(root, file), 'utf8')).join('\n');
  return sources.replace(/⟦\w+:|⟧/g, '').replace(/\\n|^\s*\[?['"`]|['"`],$/gm, '\n');
}

// Such a rule is not run on lockfiles and vendored code, where a sure match would have counted.
test('a rule that needs a hand-written file yields no sure match', async () => {
  const rules = allRules(await loadWordlists({ own: false })).filter(({ cues }) => cues.needs?.includes('handWritten'));
  const text = everyCase();
  const documents = ['notes.md', 'config.yaml', 'run.py'].map((name) => ({ path: name, part: 'content', text }));
  const found = new Matcher(rules).matchAll(documents).flat();
  expect(new Set(found.map(({ rule }) => rule))).toEqual(new Set(rules.map(({ id }) => id)));
  expect(found.filter(({ certainty }) => certainty === 'sure').map(({ rule, value }) => [rule, value])).toEqual([]);
});
