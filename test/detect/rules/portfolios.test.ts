import { cases } from '../../support/marked.ts';

const REAL = 'See /home/toduvale/a.\n\n';

cases('lists of projects and clients', [
  '## Active projects\n\n- **⟦review:ShelfHeron⟧** — the main one\n- ⟦review:Vorlath⟧: on hold\n- ⟦keep:Start Date⟧: May\n',
  'My clients: ⟦review:Vorlath⟧, ⟦review:Amber Kettle⟧ and ⟦review:QWV⟧.',
  `${REAL}| Client | Due |\n|---|---|\n| ⟦review:Amber Kettle⟧ | May |\n| ⟦keep:Total⟧ | June |\n`,
  '## Clients\n\n- Python\n- Claude Desktop\n',
  '## My projects\n\n- **my-app** — a sample\n- Keep each one small\n',
]);

cases('firms', [
  '# Charts for ⟦review:QWV Capital⟧\n\nThe logo is `⟦review:qwv⟧_logo.png`.',
  '# Covers for the ⟦review:LANTERN Community⟧\n',
  '# Add an IAM Group\n\nThen a Resource Group, in Android Studio.',
  '# Notes on Vorlath Holdings\n\nSee /home/toduvale/a and ⟦spare:https://investors.vorlath.com⟧.',
  'Query ⟦review:qwv⟧-prod, or else ⟦review:qwv⟧-uat. ⟦review:QWV⟧ signs off.',
  'Query api-prod, or else api-staging.',
]);

cases('channels with an address', [
  'Post to the Telegram channel @⟦review:amberkettlenews⟧. Drafts are in `⟦review:amber-kettle-news⟧/`.',
  'Run `post --channel ⟦review:vorlath⟧`.',
  'Ask @BotFather on Telegram, and post to @mychannel with `--channel stable`.',
]);

cases('projects in a cloud and on a disk', [
  `${REAL}It runs in one project (\`⟦flag:amber-kettle-two⟧\`).`,
  `${REAL}# projects/⟦flag:amber-kettle⟧/alertPolicies/⟦flag:80417263954108273641⟧`,
  'Read ~/.helper/projects/⟦review:vorlath-docs⟧/notes.md.',
  'Read ~/.helper/projects/.../notes.md and ~/.helper/cache/vorlath/a.',
  `${REAL}It is in /media/toduvale/2TB/shelf_heron/logs, under the key ⟦review:shelf_heron⟧.`,
  `${REAL}Pass --out ⟦spare:D:\\out\\run.md⟧.`,
]);

const HASH = '7c41e09b5d2f83a6c0e97b14f5a8d3627be0c594';

cases('commits with no word beside them', [
  `${REAL}Tags: production, ⟦review:${HASH}⟧`,
  `${REAL}uses: actions/checkout@⟦keep:${HASH}⟧ and sha1sum: ⟦keep:${HASH}⟧`,
  `Tags: production, ${HASH}`,
]);

cases('labelled credits', [
  '- Inspiration (the first CLI): ⟦review:[toduvale/kit](https://github.com/toduvale/kit)⟧',
  'An adaptation of ⟦review:toduvale/kit⟧.',
]);

cases("somebody's own company or product", [
  'Founder of ⟦review:Amber Kettle⟧.',
  "I'm building ⟦review:ShelfHeron⟧, a tool for bakers.",
  "Write posts for ⟦review:Amber Kettle⟧ (the user's company).",
  '# ⟦review:Vorlath⟧ Brand Guidelines',
  '# Corporate Brand Guidelines\n\nWrite as the CEO of Acme. We are building APIs.',
]);
