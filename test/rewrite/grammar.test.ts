import { describe, expect, test } from 'vitest';
import { copyAfter, textAfter } from '../support/deciding.ts';
import { folder, read, scratch } from '../support/sandbox.ts';

const reworded = (text: string, mask: string, wording: string, file?: string) =>
  textAfter(text, [{ mask, with: wording }], file);

describe('a wording that opens with an article', () => {
  test.each([
    ['Treat it as an Orla request.', 'Treat it as a user request.'],
    ['Treat it as an\n**Orla** request.', 'Treat it as a\n**user** request.'],
    ['Log every Orla request, and the new Orla note.', 'Log every user request, and the new user note.'],
    ['An Orla-approved list (Orla-owned).', 'A user-approved list (user-owned).'],
    ['Skip non-Orla mail.', 'Skip non-user mail.'],
    ['| **Orla-approved lists.** | Go. |\n|---|---|', '| **User-approved lists.** | Go. |\n|---|---|'],
    ['```\nState: open (Orla-approved)\n```', '```\nState: open (user-approved)\n```'],
    ["Orla says that Orla's list stays.", "The user says that the user's list stays."],
    ['Under plan A Orla decides.', 'Under plan A the user decides.'],
    ['**Go on. Orla.**', '**Go on. The user.**'],
    ['## Run Orla-made jobs\n\n[Up](#run-orla-made-jobs)', '## Run user-made jobs\n\n[Up](#run-user-made-jobs)'],
  ])('in %j', async (text, expected) => {
    expect(await reworded(text, 'Orla', 'the user')).toBe(expected);
  });

  test.each([
    ['the account owner', 'It is an account owner rule, so account-owner-approved.'],
    ['an hourly worker', 'It is an hourly worker rule, so hourly-worker-approved.'],
  ])('such as "%s"', async (wording, expected) => {
    expect(await reworded('It is a Tovrek rule, so Tovrek-approved.', 'Tovrek', wording)).toBe(expected);
  });

  test.each([
    [
      'Run `/orla approve`, or spawn `orla`. Ask Orla.',
      'Run `/reviewer approve`, or spawn `reviewer`. Ask the reviewer.',
    ],
    ['Invoke the `orla` skill.', 'Invoke the `reviewer` skill.'],
    ['Read `orla_notes` first.', 'Read `reviewer_notes` first.'],
  ])('loses it in a command or a name: %j', async (text, expected) => {
    expect(await reworded(text, 'Orla', 'the reviewer')).toBe(expected);
  });

  test('loses it in a program as in the keys that it reads', async () => {
    const program = (name: string) => `${name} = settings["${name}"]\nprint(${name}, {"${name}": 1})`;
    expect(await reworded(program('orla'), 'Orla', 'the reviewer', 'a.py')).toBe(program('reviewer'));
  });

  test('is spelt in a file name as in what names that file', async () => {
    const root = folder('a', { 'a.md': 'Open `Orla-notes` now.\n', 'Orla-notes/b.md': 'Go.\n' });
    expect(await copyAfter(root, [{ mask: 'Orla', with: 'the user' }])).toBe('Open `User-notes` now.\n');
    expect(read(scratch('copy'), 'User-notes/b.md')).toBe('Go.\n');
  });
});

test('"a" agrees with a stand-in outside Markdown too, but a flag stays', async () => {
  const program = (name: string): string => `"""Writes to ${name} board."""\nrun("open -a Tovrek now", "mv a Tovrek")`;
  expect(await textAfter(program('a Tovrek'), [{ mask: 'Tovrek', as: 'project' }], 'a.py')).toBe(
    program('an Acme').replaceAll('Tovrek', 'Acme'),
  );
});

describe('a phrase', () => {
  test('with a hyphen is not the same words with a space', async () => {
    const decisions = [
      { mask: 'Orla-picked', with: 'hand-picked' },
      { mask: 'Orla', with: 'the user' },
    ];
    expect(await textAfter('**Orla-picked songs.** Play Orla-picked ones — Orla\npicked them.', decisions)).toBe(
      '**Hand-picked songs.** Play hand-picked ones — the user\npicked them.',
    );
  });

  test('with a space is not the compound', async () => {
    expect(await reworded('As Orla picked it, it is Orla-picked.', 'Orla picked', 'you picked')).toBe(
      'As you picked it, it is Orla-picked.',
    );
  });

  test('and its compound each get their own wording', async () => {
    const decisions = [
      { mask: 'Orla picked', with: 'you picked' },
      { mask: 'Orla-picked', with: 'hand-picked' },
    ];
    expect(await textAfter('As Orla picked it, it is Orla-picked.', decisions)).toBe(
      'As you picked it, it is hand-picked.',
    );
  });

  test.each([
    ['ask the desk on floor nine', 'ask the team'],
    ['Ask the desk on floor nine', 'Ask the team'],
  ])('given as "%s" has a capital only at the start of a sentence', async (mask, wording) => {
    expect(await reworded('Ask the desk on floor nine. Then ask the desk on floor nine.', mask, wording)).toBe(
      'Ask the team. Then ask the team.',
    );
  });

  test('that was given in two lines wraps as each place does', async () => {
    const page = (a: string, b: string): string => `1. Get it ${a}\n   ${b}.\n\nOr ${a} ${b}.\n\nOr ${a}\n${b}.`;
    expect(await reworded(page('from the', '`plum` shelf'), 'from the\n   `plum` shelf', 'from any\n   shelf')).toBe(
      page('from any', 'shelf'),
    );
  });
});

test('a slug for a name keeps its case at the start of a sentence', async () => {
  expect(await reworded('Tovrek is small.', 'Tovrek', 'recipe-app')).toBe('recipe-app is small.');
});

test.each([
  ['a.md', '**State: DONE (2031-05-09).** Go.', ' (2031-05-09)', '**State: DONE.** Go.'],
  ['a.md', '*State: DONE (2031-05-09):* go.', '(2031-05-09)', '*State: DONE:* go.'],
  ['a.md', '**Built for Tovrek.** Go.', ' for Tovrek', '**Built.** Go.'],
  ['a.md', '**Done 2031-05-09.** Go.', '2031-05-09', '**Done.** Go.'],
  ['a.json', '{"a": "v2 (2031-05-09)."}', ' (2031-05-09)', '{"a": "v2."}'],
])('a deletion in %s leaves no space in %j', async (file, text, mask, expected) => {
  expect(await reworded(text, mask, '', file)).toBe(expected);
});
