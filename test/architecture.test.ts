import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { SKILL_ROOT } from '../scripts/lib/base/locations.ts';
import { read } from './support/sandbox.ts';

const LIB = path.join(SKILL_ROOT, 'scripts/lib');
/** The table in the page is the rule: a folder imports only from those above it. */
const STAGES = [...read(SKILL_ROOT, 'docs/architecture.md').matchAll(/^\| `(\w+)` \|/gm)].map(([, name]) => name);

const stageOf = (file: string) => STAGES.indexOf(file.split('/')[0]);

function importsAgainstTheFlow(file: string, source: string) {
  return [...source.matchAll(/(?:from |import ?\(?\s*)'(\.[^']+)'/g)]
    .map(([, specifier]) => path.posix.join(path.posix.dirname(file), specifier))
    .filter((imported) => stageOf(imported) > stageOf(file))
    .map((imported) => `${file} imports ${imported}`);
}

test('the page lists every folder', () => {
  expect(STAGES.toSorted()).toEqual(fs.readdirSync(LIB).sort());
});

test('imports run one way along the pipeline', () => {
  const files = fs.readdirSync(LIB, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.ts'));
  expect(files.length).toBeGreaterThan(STAGES.length);
  expect(files.flatMap((file) => importsAgainstTheFlow(file.replaceAll(path.sep, '/'), read(LIB, file)))).toEqual([]);
});

test.each([
  "import { judge } from '../../triage/judge.ts';",
  "import type {\n  Judgement,\n} from '../../triage/judge.ts';",
  "export * from '../../triage/judge.ts';",
  "import '../../triage/judge.ts';",
  "await import('../../triage/judge.ts');",
])('a rule may not %s', (statement) => {
  const source = `import { once } from '../../base/text.ts';\n${statement}`;
  expect(importsAgainstTheFlow('detect/rules/new.ts', source)).toEqual(['detect/rules/new.ts imports triage/judge.ts']);
});
