import { expect, test } from 'vitest';
import { copyAfter, idAt } from '../support/deciding.ts';
import { folder } from '../support/sandbox.ts';

test.each([
  ['7:45am MST', '7:45am UTC'],
  ['6 PM PT', '6 PM UTC'],
  ['7:45 A.M. AEST', '7:45 A.M. UTC'],
  ['8am (Pacific Time)', '8am (UTC)'],
  ['06:30 America/Argentina', '06:30 UTC'],
  ['09:15 AEDT', '09:15 UTC'],
])('%s keeps its hour and loses its zone', async (time, expected) => {
  const root = folder('a', { 'a.md': `See /home/toduvale/a.\n\nIt runs at ${time} daily.\n` });
  expect(await copyAfter(root, [{ mask: await idAt(root, time) }])).toBe(`See ~/a.\n\nIt runs at ${expected} daily.\n`);
});
