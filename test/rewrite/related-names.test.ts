import { expect, test } from 'vitest';
import { textAfter } from '../support/deciding.ts';
import { rewrittenText } from './support.ts';

const page = (name: string, slug: string, constant: string): string =>
  `Load \`${slug}-skill\` to open ${name}.\n\n\`\`\`sh\necho $${constant}_SKILL\n\`\`\``;

test.each([
  [undefined, page('Acme', 'acme', 'ACME')],
  ['Task Wall', page('Task Wall', 'task-wall', 'TASK_WALL')],
])('a slug that ends in its kind follows its stem, worded %s', async (wording, expected) => {
  const decisions = [
    { mask: 'vornboard-skill', as: 'project' },
    { mask: 'Vornboard', as: 'project', with: wording },
  ];
  expect(await textAfter(page('Vornboard', 'vornboard', 'VORNBOARD'), decisions)).toBe(expected);
});

test.each([
  [{ mask: 'PlumWorks.AI' }, 'Acme'],
  [{ mask: 'PlumWorks.AI', as: 'organisation' }, 'Acme'],
  [{ mask: 'PlumWorks.AI', with: 'Day Job' }, 'Day Job'],
  [{ mask: 'PlumWorks.AI', as: 'host' }, 'example.com'],
])('a domain that is written as a brand, with %j', async (decision, name) => {
  const text = (brand: string, host: string): string =>
    `File ${brand} mail from @${host} senders.\n\n\`\`\`\n- ${brand}: 3 left\n\`\`\``;
  expect(await textAfter(text('PlumWorks.AI', 'plumworks.ai'), [decision])).toBe(text(name, 'example.com'));
});

test('a handle that ends in a known surname is masked whole', async () => {
  const manifest = '{"name": "x", "author": "Jonas Quelmarsson", "bugs": "ask jonqquelmarsson there"}\n';
  expect(await rewrittenText('package.json', manifest, { terms: [] })).not.toContain('jonq');
});
