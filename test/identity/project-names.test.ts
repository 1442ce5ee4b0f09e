import { cases } from '../support/marked.ts';
import { skillText } from '../support/sandbox.ts';

const REAL = 'See /home/toduvale/a.\n\n';
const ID = '7c19e4b2-5d3a-4f86-9b07-e2a6d81c40f5';
const OTHER_ID = 'b83f0d6e-21c7-4a59-8e14-6f9d27a5c3b0';

cases('a folder among projects or clients', [
  'Open ~/Obsidian/⟦review:Vorn⟧/Main/Projects/⟦review:Quorix⟧/Plans/a.md. Then ship ⟦review:Quorix⟧.',
  `${REAL}Open ~/notes/a/b/c/d/clients/⟦review:TideLedger⟧/a.md.`,
  `${REAL}Open Vault/Projects/⟦review:Quorix⟧/a.md.`,
  { 'run.py': `# ${REAL}FILE = ROOT / "Projects" / "⟦review:Quorix⟧" / "a.md"` },
  { 'run.js': `// ${REAL}const file = path.join(root, 'clients', '⟦review:Quorix⟧');` },
  { 'run.js': `// ${REAL}const tabs = ['clients', '⟦keep:Quorix⟧'];` },
  `${REAL}Open Vault/Projects/⟦keep:Archive⟧/a.md, or Projects/⟦keep:MyApp⟧/a.md.`,
  `${REAL}Call https://example.com/Projects/⟦keep:Quorix⟧/a, or edit src/clients/⟦keep:quorix⟧/a.ts.`,
  'Open Vault/Projects/Quorix/a.md.',
]);

const table = (row: string) => `${REAL}| Page | Id |\n|---|---|\n${row}\n`;

cases('a name beside an id', [
  table(`| ⟦review:TideLedger⟧ | \`${ID}\` |\n| **⟦review:Quorix⟧** | ${OTHER_ID} |`),
  table(`| \`${ID}\` | ⟦review:TideLedger⟧ |`),
  `${REAL}- **⟦review:TideLedger⟧:** \`${ID.replaceAll('-', '')}\``,
  { 'a.md': table(`| ⟦review:TideLedger⟧ | ${ID} |`), 'b.md': `${REAL}Tag it [⟦review:TideLedger⟧].` },
  table(`| ⟦keep:Inbox⟧ | ${ID} |\n| ⟦keep:TenantId⟧ | ${OTHER_ID} |`),
  table('| ⟦keep:TideLedger⟧ | 123e4567-e89b-12d3-a456-426614174000 |'),
]);

const skill = (name: string, body = '') => ({ 'SKILL.md': `${skillText('NAME').replace('NAME', name)}\n${body}` });
const account = (name: string) => ({ git: { remote: `git@github.com:${name}/kit.git` } });

cases("the owner's initials open a skill's name", [
  [skill('⟦review:htl⟧-receipts', 'Then run `⟦review:htl⟧-ledger`, as ⟦review:HTL⟧ does.'), account('harbortidelabs')],
  [skill('⟦review:vtw⟧-receipts'), account('vorn-tide-works')],
  [skill('⟦review:pq⟧-receipts', 'A ⟦keep:pq⟧ value.'), { git: { name: 'Priya Quellin', email: 'a@example.com' } }],
  [skill('htl-receipts', 'Run ⟦review:htl⟧-a. It was ⟦keep:Quorix⟧ that did it.'), account('harbortidelabs')],
  [skill('⟦keep:htl⟧-receipts'), account('korvane')],
  [skill('⟦keep:hbr⟧-receipts'), account('hbrtidelabs')],
  [skill('⟦keep:pdf⟧-receipts'), account('pine-data-forge')],
  skill('⟦keep:htl⟧-receipts'),
]);
