import { cases } from '../../support/marked.ts';

const ID = '7c19e4b2-5d3a-4f86-9b07-e2a6d81c40f5';

cases("a connector's id in a tool's name", [
  `Call \`mcp__⟦mask:${ID}⟧__list_rows\` first.`,
  `allowed-tools: mcp__⟦mask:${ID}⟧__*`,
  { 'settings.json': `{ "allow": ["mcp__⟦mask:${ID}⟧"] }` },
  { 'run.py': `TOOL = "mcp__⟦mask:${ID.replaceAll('-', '_')}⟧__list_rows"` },
  { 'a.md': `Call mcp__⟦mask:${ID}⟧__list_rows.`, 'b.py': `SERVER = "⟦mask:${ID}⟧"` },
  'Call `mcp__ledger__list_rows`, or `mcp__<uuid>__list_rows`.',
  'Call `mcp__00000000-0000-0000-0000-000000000000__list_rows`.',
  'Call `mcp__123e4567-e89b-12d3-a456-426614174000__list_rows`.',
]);

cases("a plan's generated name", [
  'Background: `~/.claude/plans/⟦review:quiet-folding-heron⟧.md`.',
  'See $HOME/.claude/plans/⟦review:help-me-sort-the-brisk-otter⟧.md for why.',
  'See /home/toduvale/.claude/plans/⟦flag:quiet-folding-heron⟧.md for why.',
  String.raw`See %USERPROFILE%\.claude\plans\⟦review:quiet-folding-heron⟧.md for why.`,
  'See `.cursor/plans/⟦review:sort_receipts_7c19e4b2⟧.plan.md`.',
  'Plans are saved in `~/.claude/plans/`, as `~/.claude/plans/<name>.md`.',
  'Write `~/.claude/plans/plan.md` or `~/.claude/plans/my-new-feature.md`.',
  'Write `docs/plans/add-login-page.md`.',
]);
