import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { parse as parseToml } from 'smol-toml';
import { expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { applyReplace } from '../../scripts/lib/pipeline/replace.ts';
import { undoLast } from '../../scripts/lib/rewrite/transaction.ts';
import { folder, read, snapshot } from '../support/sandbox.ts';

const LEAKS = [
  'Vexmoor',
  'vexmoor-ui',
  'Quendle',
  '/home/tbrandvold/a',
  'tova@vexmoor.io',
  'db1.vexmoor.internal',
  'https://ci.vexmoor.internal/job',
];
const FILLER = ['one', 'två', '三', '🚀', 'four4'];
const lines =
  (...forms) =>
  (phrases) =>
    phrases
      .map((phrase, n) => forms[n % forms.length].replaceAll('§', () => phrase).replaceAll('¤', `k${n}`))
      .join('\n');
const keysOf = (value) => Object.entries(value).map(([key, inner]) => `${key}:${typeof inner}`);
const checkedBy =
  (command, ...args) =>
  (input) =>
    execFileSync(command, args, { input, encoding: 'utf8' });

/** How each syntax is generated, and what an independent parser makes of its structure. */
const SYNTAXES = {
  'a.json': [(phrases) => `{\n${lines('\t"¤":  "§",')(phrases)}\n"end": 1}`, (text) => keysOf(JSON.parse(text))],
  'a.yaml': [lines('¤: §', '¤: "§" # §', "¤: ['§', §]", '¤: |\n  §'), (text) => keysOf(parseYaml(text))],
  'a.toml': [lines('¤ = "§" # §', '¤ = ["§"]'), (text) => keysOf(parseToml(text))],
  'a.js': [lines('const ¤ = "§"; // §', "const ¤ = ['§', `§`]; /* § */"), (text) => typeof new Function(text)],
  'a.sh': [lines('¤="§" # §', "echo § '§'", 'echo "$(echo §)"'), checkedBy('sh', '-n')],
  'a.html': [lines('<p title="§">§</p>', '<!-- § -->'), (text) => text.match(/<\/?[\w!]+|"/g)],
  'a.md': [lines('# §\n', '- § `§`\n', '| a |\n|---|\n| § |\n'), (text) => text.match(/^[#|-]|(?<!\\)\|/gm)],
  '.env.example': [lines('K¤="§"', '# §'), (text) => text.match(/^\w+=|^#/gm)],
};

const phrases = fc.array(
  fc
    .array(fc.oneof(fc.constantFrom(...LEAKS), fc.constantFrom(...FILLER)), { minLength: 1, maxLength: 4 })
    .map((words) => words.join(' ')),
  { minLength: 1, maxLength: 6 },
);
const choices = fc.constantFrom('Widget', 'A & B', "it's", 'say "hi"', '$1 `x` \\', 'a: b #c', '<team>');

test.each(Object.keys(SYNTAXES))(
  'a rewrite of %s keeps its structure and other bytes, settles, and is undone',
  async (file) => {
    const [generate, structureOf] = SYNTAXES[file];
    let count = 0;
    const property = fc.asyncProperty(
      phrases,
      choices,
      fc.constantFrom('\n', '\r\n'),
      async (words, chosen, lineEnd) => {
        const text = `${generate(words)}\n`.replaceAll('\n', lineEnd);
        const root = folder(`a${count++}`, { [file]: text });
        const original = snapshot(root);
        const apply = () => applyReplace(root, { terms: ['Vexmoor'], maps: new Map([['Quendle', chosen]]) }, () => {});

        await apply();
        const cleaned = read(root, file);
        expect(cleaned).not.toMatch(/vexmoor|tbrandvold/i);
        expect(structureOf(cleaned)).toEqual(structureOf(text));
        const untouched = new RegExp(`${FILLER.join('|')}|k\\d|\\t|\\r?\\n`, 'g');
        expect(cleaned.match(untouched)).toEqual(text.match(untouched));
        const leakFree = (line) => !/vexmoor|quendle|tbrandvold/i.test(line);
        expect(cleaned.split('\n')).toEqual(
          text.split('\n').map((line) => (leakFree(line) ? line : expect.any(String))),
        );

        await apply();
        expect(read(root, file)).toBe(cleaned);
        undoLast(root, root, false);
        expect(snapshot(root)).toEqual(original);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 25 });
  },
);
