import { expect, test } from 'vitest';
import { folder, gbd, read } from '../support/sandbox.ts';
import { proposed, rewrittenText, shaped } from './support.ts';

test.each([
  ['echo "See https://${SITE}.vexmoor.com"', 'echo "See https://${SITE}.example.com"'],
  ['echo -e "${GREEN}https://${SITE}.vexmoor.com${NC}"', 'echo -e "${GREEN}https://${SITE}.example.com${NC}"'],
  ['curl https://$SITE.vexmoor.com/health', 'curl https://$SITE.example.com/health'],
  ['curl "https://${STAGE}-api.vexmoor.com$ROUTE"', 'curl "https://${STAGE}-api.example.com$ROUTE"'],
  [
    'cd www/myapp.vexmoor.com; curl https://myapp.vexmoor.com',
    'cd www/myapp.example.com; curl https://myapp.example.com',
  ],
  ['curl https://my-qwxyz.vexmoor.com', 'curl https://host.example.com'],
])('a host keeps its variables and its sample label: %s', async (line, expected) => {
  expect(await rewrittenText('a.sh', `${line}\n`)).toBe(`${expected}\n`);
  expect(await rewrittenText('a.md', `\`\`\`sh\n${line}\n\`\`\`\n`)).toBe(`\`\`\`sh\n${expected}\n\`\`\`\n`);
});

test('a share and the volume that it is mounted as get one stand-in', async () => {
  const text = 'ls /Volumes/Vexmoor/a\nls /Volumes/Container/www || open smb://vexmoor.local/Container\n';
  expect(await rewrittenText('a.sh', text, { terms: ['Vexmoor'], maps: {} })).toMatch(
    /ls \/Volumes\/(your-volume[-\d]*)\/www \|\| open smb:\/\/host\.example\.com\/\1\n$/,
  );
});

test("a host's own wording also holds inside a URL", async () => {
  const root = folder('a', { 'a.md': 'It runs on shop.corp.vexmoor.com, at https://shop.corp.vexmoor.com/cart.\n' });
  await gbd(['triage', root, '--mask', 'shop.corp.vexmoor.com', '--with', 'store.example.com']);
  await gbd(['replace', root, '--apply']);
  expect(read(root, 'a.md')).toBe('It runs on store.example.com, at https://store.example.com/cart.\n');
});

test.each([
  ['velmora.co.uk', 'example.com'],
  ['velmora.com.au', 'example.com'],
  ['www.velmora.co.uk', 'www.example.com'],
  ['orsk.velmora.co.uk', 'host.example.com'],
])('%s is a domain or a host by the length of its ending', async (host, expected) => {
  expect((await proposed('a.md', `See ⟦${host}⟧ now.`, shaped('host'))).text).toBe(`See ${expected} now.`);
});
