import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { catalogPage, planCatalog } from '../../scripts/lib/publish/catalog.ts';
import { applyInventory, isInventoryStale, listSkills, planInventory } from '../../scripts/lib/publish/inventory.ts';
import { folder, gbd, read, scratch, skillText, snapshot } from '../support/sandbox.ts';

const [START, END] = ['<!-- gbd:skills:start -->', '<!-- gbd:skills:end -->'];
const TABLE = '| Skill | What it does |\n| --- | --- |\n| [tidy](skills/tidy/SKILL.md) | Tidies. |';
const repo = (files = {}, description = 'Tidies.') =>
  folder('repo', { 'skills/tidy/SKILL.md': skillText('tidy', 'Go.', description), ...files });

const refreshInventory = async (root: string) => applyInventory(await planInventory(root, await listSkills(root)));

test('only what is between the markers changes, in the same encoding and line ends', async () => {
  const saved = (middle: string) =>
    Buffer.from(`\uFEFF# Café\n${START}${middle}${END}\nEnd`.replaceAll('\n', '\r\n'), 'utf16le');
  const root = repo({ 'readme.md': saved('\nOld\n') });
  expect(await isInventoryStale(root)).toBe(true);
  await refreshInventory(root);
  expect(fs.readFileSync(path.join(root, 'readme.md'))).toEqual(saved(`\n\n${TABLE}\n\n`));
  expect(await isInventoryStale(root)).toBe(false);
});

test('markers in a code fence are an example, so the README gains a section', async () => {
  const text = `# Mine\n\n\`\`\`\n${START}\n${END}\n\`\`\`\n`;
  const root = repo({ 'README.md': text });
  expect(await isInventoryStale(root)).toBe(false);
  await refreshInventory(root);
  expect(read(root, 'README.md')).toBe(`${text}\n## Skills\n\n${START}\n\n${TABLE}\n\n${END}\n`);
});

test('a table that a formatter has padded is not stale', async () => {
  const padded = TABLE.replace('Skill ', 'Skill    ').replace('---', '--------');
  expect(await isInventoryStale(repo({ 'README.md': `${START}\n${padded}\n${END}\n` }))).toBe(false);
});

test('a lone marker is an error, and nothing is lost', async () => {
  const root = repo({ 'README.md': `${START}\nMine\n` });
  await expect(refreshInventory(root)).rejects.toThrow(/must hold one line/);
  expect(read(root, 'README.md')).toBe(`${START}\nMine\n`);
});

test('a description stays text in the table and the page', async () => {
  const root = repo({}, JSON.stringify(`a | [b](c)\n${END}\n<script>d()</script>`));
  await refreshInventory(root);
  expect(read(root, 'README.md')).toContain(
    '| a \\| \\[b\\](c) &lt;!-- gbd:skills:end --&gt; &lt;script&gt;d()&lt;/script&gt; |',
  );
  expect(catalogPage(await planCatalog(root), root, path.join(root, 'a.html'))).toContain('&lt;script&gt;d()');
});

test('the page links to the skills only from inside the repository', async () => {
  const root = repo();
  const catalog = await planCatalog(root);
  expect(catalogPage(catalog, root, path.join(root, 'docs/index.html'))).toContain('href="../skills/tidy/SKILL.md"');
  expect(catalogPage(catalog, root, scratch('page.html'))).not.toContain('href=');
});

test('a leak is not copied out of a description', async () => {
  await expect(planCatalog(repo({}, 'Tidies /home/tavindra/notes.'))).rejects.toMatchObject({ exitCode: 1 });
});

test('preview, apply, check', async () => {
  const root = repo();
  const before = snapshot(root);
  expect(await gbd(['catalog', root])).toMatchObject({ status: 0, stdout: expect.stringContaining(TABLE) });
  expect(snapshot(root)).toEqual(before);
  expect((await gbd(['catalog', root, '--apply'])).status).toBe(0);
  expect(read(root, 'catalog.html')).toContain('Tidies.');
  expect((await gbd(['catalog', root, '--check'])).status).toBe(0);
  repo({}, 'Tidies more.');
  expect((await gbd(['catalog', root, '--check'])).status).toBe(1);
});

test("someone else's page is not overwritten", async () => {
  const root = repo({ 'catalog.html': 'Mine' });
  const before = snapshot(root);
  expect((await gbd(['catalog', root, '--apply'])).status).toBe(2);
  expect(snapshot(root)).toEqual(before);
});
