import { expect, test } from 'vitest';
import { cases, findingsIn } from '../../support/marked.ts';

const OWNED = 'See /home/toduvale/a.\n\n';
const STAFF = ['Tamsin Oduvale', 'Rose Marsh', 'Velko Brandisk', 'Priya Quillon', 'Mark Field', 'Helen Varnock'];
const roster = (names: string[]) => `writer_name,done\n${names.map((name, at) => `${name},${at}\n`).join('')}`;

cases('people in columns', [
  { 'a.csv': 'id,writer_name,manager\n1,⟦review:Rose Marsh⟧,⟦review:Velko Brandisk⟧\n' },
  { 'a.csv': 'Hours by user,\n,\nwriter_name,done\n⟦review:Rose Marsh⟧,1\n' },
  { 'a.csv': 'sep=;\n# Exported on Monday\nwriter_name;done\n⟦review:Rose\u00a0Marsh⟧;1\n' },
  { 'a.tsv': 'Summary\tAssigned Writer\r\nFix it\t⟦review:Mark Field⟧\r\n' },
  { 'a.csv': 'note;"Created By"\n"one; ""two""\nthree";"⟦review:Mark Field⟧"\n' },
  { 'a.csv': 'name\nPriya Quillon\nHelen Varnock\n⟦review:Rose Marsh⟧\n' },
  { 'a.csv': 'jira_username,writer_name\n⟦review:rmarsh⟧,Rose Marsh\n⟦review:posy⟧,Rose Marsh\n' },
  { 'a.csv': 'writer_id,writer_name\n⟦review:rose_marsh⟧,Rose Marsh\n', 'b.py': 'run("⟦review:rmarsh⟧")\n' },
  '| username | writer_name |\n|---|---|\n| `⟦flag:mfield⟧` | **⟦flag:Mark Field⟧** |\n',
  { 'a.csv': 'name,owner\nBlue Widget,Platform Team\nZorvia Cloud,Customer Success\n' },
  { 'a.csv': 'username,full_name\njdoe,Jane Doe\njsmith,John Smith\nadmin,Test User\n' },
  { 'tests/fixtures/a.csv': roster(STAFF) },
]);

cases('people beside people', [
  'Priya Quillon, ⟦review:Rose Marsh⟧, Helen Varnock and ⟦review:Velko Brandisk⟧',
  'Priya Quillon, Helen Varnock, ⟦keep:Customer Success⟧',
  { 'a.json': '{\n  "display_name": "Priya Quillon",\n  "name": "⟦review:pquillon⟧"\n}\n' },
  `${OWNED}A display name (e.g. ⟦keep:Jane Smith⟧). Ask ⟦keep:John Smith⟧.`,
]);

test('a bare part of a flagged name is a person, not an organisation', async () => {
  const findings = await findingsIn({ 'a.md': 'Priya Quillon', 'b.md': `${OWNED}It went to Quillon today.` });
  expect(findings.filter(({ text }) => text === 'Quillon').map(({ category }) => category)).toEqual(['person']);
});

test('a file with a record for each person is pointed out, and a list of tasks is not', async () => {
  const tasks = roster(Array.from({ length: 30 }, (_, at) => STAFF[at % STAFF.length]));
  const findings = await findingsIn({ 'staff.csv': roster(STAFF), 'tasks.csv': tasks });
  const files = findings.filter(({ category }) => category === 'private-file');
  expect(files.map(({ path, verdict }) => [path, verdict])).toEqual([['staff.csv', 'review']]);
});

cases('households', [
  '**Family of 5:** ⟦flag:Tamsin⟧ (driver), ⟦flag:Hugo⟧ (gardener), ⟦flag:Zorvin⟧ (~9.5y, chess club).',
  '## Household\n\n- ⟦flag:Tamsin⟧: cooks\n- ⟦flag:Zorvin⟧ (age 7)\n',
  'Kids: ⟦flag:Hugo⟧ and ⟦flag:Tamsin⟧',
  'Family: Helvetica (bold), Inter (body)\n\nChildren: Text, View\n\nFamily: Alice (mum), Bob (dad)',
]);

test("a household's given name is found in a file's name", async () => {
  const findings = await findingsIn({ 'helen-notes.md': 'Family: Helen (cook)' });
  expect(findings.filter(({ part }) => part === 'name')).toMatchObject([{ text: 'helen', verdict: 'review' }]);
});

cases('health', [
  '- ⟦review:Sesame allergy⟧ (⟦flag:Helen⟧): use sunflower seeds',
  '⟦flag:Hugo⟧ is ⟦review:allergic to shellfish⟧.',
  'Helen has ⟦review:type 1 diabetes⟧.',
  'Ask about allergies (Required). Alice is allergic to nuts. Users in a wheelchair need a ramp.',
]);
