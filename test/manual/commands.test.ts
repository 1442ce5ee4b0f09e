// The pages and the help texts, against the commands that exist.
import fs from 'node:fs';
import path from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { SKILL_ROOT } from '../../scripts/lib/base/locations.ts';
import { COMMANDS } from '../../scripts/lib/cli/commands.ts';
import { read } from '../support/sandbox.ts';

const program = new Command('gbd').version('0');
for (const [name, { load }] of Object.entries(COMMANDS)) (await load()).define(program.command(name));

const everyCommand = (parent: Command, prefix = ''): [string, Command][] =>
  parent.commands.flatMap((one) => [[prefix + one.name(), one], ...everyCommand(one, `${one.name()} `)]);

function helpOf(command: Command) {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help;
}

/** What is wrong with one `gbd …` line. A line that only mentions a command needs no arguments. */
function faultsIn(line: string) {
  const bare = line.replace(/"[^"]*"|'[^']*'/g, 'TEXT').replace(/ (?:#|\||&&|<<?|>).*/, '');
  const words = bare.split(/\s+/).slice(1);
  let command = program;
  while (command.commands.length > 0 && /^[a-z]/.test(words[0] ?? '')) {
    const name = words.shift();
    const found = command.commands.find((one) => one.name() === name);
    if (!found) return [`${line}: no command ${name}`];
    command = found;
  }
  return words.flatMap((word, at) => {
    if (!word.startsWith('--') || word === '--help') return [];
    const option = command.options.find(({ long }) => long === word);
    if (!option) return [`${line}: no flag ${word}`];
    const value = words[at + 1] ?? '';
    const isOffered = !option.argChoices || !/^[a-z]/.test(value) || option.argChoices.includes(value);
    return isOffered ? [] : [`${line}: ${word} does not take ${value}`];
  });
}

const commandLinesIn = (text: string) =>
  [...text.matchAll(/`(gbd [^`]+)`|(?:^ *|\| )(gbd [^`\n]+)$|gbd\.mjs"? ([a-z][^`\n]+)/gm)].map(
    ([, span, line, launched]) => span ?? line ?? `gbd ${launched}`,
  );

const pagesIn = (folder: string) =>
  fs
    .readdirSync(path.join(SKILL_ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`);

test('a wrong command, flag or choice would be noticed', () => {
  const page = 'Run `gbd scna .` or\n\n```sh\ngbd guard install --gti\ngbd scan --format pdf # --x\n```';
  expect(commandLinesIn(page).flatMap(faultsIn)).toEqual([
    'gbd scna .: no command scna',
    'gbd guard install --gti: no flag --gti',
    'gbd scan --format pdf # --x: --format does not take pdf',
  ]);
});

test('every command line in the pages uses commands and flags that exist', () => {
  const pages = ['SKILL.md', 'README.md', ...['references', 'docs', 'assets/examples'].flatMap(pagesIn)];
  const lines = pages.flatMap((page) => commandLinesIn(read(SKILL_ROOT, page)));
  expect(lines.length).toBeGreaterThan(pages.length);
  expect(lines.flatMap(faultsIn)).toEqual([]);
});

test.each(everyCommand(program))('%s --help has an example that holds', (name, command) => {
  const examples = commandLinesIn(helpOf(command).split('\nExample:\n')[1] ?? '');
  expect(examples.filter((line) => line.startsWith(`gbd ${name}`))).not.toEqual([]);
  expect(examples.flatMap(faultsIn)).toEqual([]);
});

test.each(everyCommand(program).filter(([, command]) => command.commands.length === 0))(
  'commands.md lists exactly the flags of %s',
  (name, command) => {
    const page = read(SKILL_ROOT, 'references/commands.md');
    const section = page.split(/^#+ /m).find((part) => new RegExp(`^\`${name}[ \`]`).test(part));
    const cells = section ? section.match(/^\| `--.*? \| /gm) : page.match(new RegExp(`^\\| \`${name}[ \`].*`, 'm'));
    expect(cells).not.toBeNull();
    const listed = cells?.join().match(/--[a-z-]+/g) ?? [];
    expect(listed.toSorted()).toEqual(command.options.map(({ long }) => long).sort());
  },
);
