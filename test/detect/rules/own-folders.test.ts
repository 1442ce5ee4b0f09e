import { expect, test } from 'vitest';
import { rewrittenText } from '../../rewrite/support.ts';
import { cases } from '../../support/marked.ts';

const skill = (body: string, description = 'Syncs highlights.') => ({
  'SKILL.md': `---\nname: reader-sync\ndescription: ${description}\n---\n\n${body}\n`,
});
const CACHE = '~/.claude/plugins/cache';

cases("a plugin's installed copy", [
  skill(`Run ${CACHE}/⟦review:home-skills⟧/⟦review:shelf-keeper⟧/1.0.0/skills/reader-sync/run.py`),
  skill('Run /home/toduvale/.claude/plugins/cache/⟦flag:home-skills⟧/reader-sync/2.1.0/run.py'),
  { 'scripts/run.py': `# ${CACHE}/⟦review:home-skills⟧/⟦review:shelf-keeper⟧/1.0.0/skills/a/scripts/run.py\n` },
  skill(`Run ${CACHE}/other-market/other-plugin/1.0.0/skills/review/run.py`),
  skill(`Run ${CACHE}/your-marketplace/your-plugin/1.0.0/skills/reader-sync/run.py`),
]);

cases('a folder with its own secrets', [
  'Run `source ~/agent-code/⟦review:shelf_keeper⟧/.env` first.',
  'Run `source $HOME/⟦review:shelf-keeper⟧/.envrc` first.',
  'Run `source ~/.config/shelf/.env`, `source ~/my-project/.env` or `source ~/code/app/.env`.',
  'Copy ~/shelf-keeper/.env.example first.',
]);

cases("a synced drive's stock folder", [
  'Save it in `G:\\My Drive`, or under `G:\\My Drive\\Documents`.',
  'Save it in `/Volumes/GoogleDrive/My Drive/`.',
  'Save it in `G:\\Shared drives\\⟦flag:Finance⟧\\notes`.',
  'Save it in `G:\\⟦flag:My Stuff⟧\\notes`.',
]);

test('the folder under it is replaced, and the stock name stays', async () => {
  const page = await rewrittenText('a.md', 'See /home/toduvale/a and `G:\\My Drive\\tax-papers\\a.pdf`.');
  expect(page).toContain('G:\\My Drive\\your-volume\\a.pdf');
});

cases("a project named for the skill's job", [
  skill('It is in /home/toduvale/code/note-sorter. Open `⟦keep:note_sorter⟧.tsx`.', 'Sorts notes.'),
  skill('It is in /home/toduvale/code/note-sorter. Open `⟦review:note_sorter⟧.tsx`.'),
  skill('It is in /home/toduvale/code/heron-sorter. Open `⟦review:heron_sorter⟧.tsx`.', 'Sorts for Heron.'),
]);
