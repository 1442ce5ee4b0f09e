import { expect, test } from 'vitest';
import { copyAfter } from '../support/deciding.ts';
import { folder, skillText } from '../support/sandbox.ts';

const cached = (skill = 'book-sync') => `/.claude/plugins/cache/vexmoor/orvexa/1.0.0/skills/${skill}/scripts/sync.py`;
const fenced = (command: string) => `\`\`\`bash\n${command}\n\`\`\``;
const OWN = '${CLAUDE_SKILL_DIR}/scripts/sync.py';

async function bodyAfter(body: string) {
  const root = folder('book-sync', { 'SKILL.md': skillText('book-sync', body), 'scripts/sync.py': '' });
  const masks = body.includes('vexmoor') ? ['vexmoor', 'orvexa'].map((mask) => ({ mask, as: 'project' })) : [];
  return (await copyAfter(root, masks, 'SKILL.md')).split('# Steps')[1].trim();
}

test.each([
  [fenced(`python ~${cached()} --all`), fenced(`python ${OWN} --all`)],
  [fenced(`python "$HOME${cached()}"`), fenced(`python "${OWN}"`)],
  [fenced(`python /home/toduvale${cached()}`), fenced(`python ${OWN}`)],
  [`See \`~${cached()}\`.`, 'See `scripts/sync.py`.'],
  [`It is in ~${cached()}.`, 'It is in scripts/sync.py.'],
  ['See `/Volumes/Tovrek/book-sync/scripts/sync.py`, by /home/toduvale.', 'See `scripts/sync.py`, by ~.'],
])("a path to the skill's own file becomes its own in %j", async (body, expected) => {
  expect(await bodyAfter(body)).toBe(expected);
});

test.each([`See \`~${cached('other')}\`.`, fenced(`rm ~${cached()}`)])('only the names go in %j', async (body) => {
  expect(await bodyAfter(body)).toBe(body.replace('vexmoor/orvexa', 'acme/acme2'));
});
