import path from 'node:path';
import { expect, test } from 'vitest';
import { cases, findingsIn, openAt } from '../support/marked.ts';
import { folder, skillText } from '../support/sandbox.ts';

const REAL = 'See /home/toduvale/a.\n\n';
const named = (repository: string) => ({ git: { remote: `git@github.com:korvane/${repository}.git` } });
const MAPLE = named('maple-team-skills');

cases("a word of the repository's name", [
  ['Replies are set up by ⟦review:Maple⟧ once. Post in #ext-{client}-⟦review:maple⟧.', MAPLE],
  ["Follow ⟦review:Maple⟧'s style, and buy ⟦keep:maple⟧ syrup.", MAPLE],
  ['⟦review:Maple⟧ runs a loyalty scheme.', MAPLE],
  ['Will our team (⟦review:Maple⟧ Ops) do it?', MAPLE],
  ['⟦keep:Maple⟧ is a hard wood. Use ⟦keep:maple⟧-veneer.', MAPLE],
  ['Open the ⟦keep:Maple⟧ tab, or go to ⟦keep:Maple⟧ Grove.', MAPLE],
  ['Then click ⟦keep:Review⟧ to go on.', named('review-skills')],
  ["Hand it to ⟦keep:Marketing⟧ in ⟦keep:Marketing⟧'s queue.", named('marketing-skills')],
  ['Replies are set up by ⟦keep:Maple⟧ once.', named('team-skills')],
  { '.claude-plugin/plugin.json': '{ "name": "maple-tools" }', 'notes.md': 'It is set up by ⟦review:Maple⟧ once.' },
]);

test.each([
  ['maple-kit/skills/reply', {}, ['Maple']],
  ['kit/skills/reply', { 'kit/.claude-plugin/plugin.json': '{ "name": "maple-kit" }' }, ['Maple']],
  ['kit/skills/reply', { 'kit/.claude-plugin/plugin.json/inner': '' }, []],
  ['kit/skills/maple', {}, []],
])('what lies above %s names the company', async (skill, files, wanted) => {
  const text = `${skillText('reply')}\nIt is set up by Maple once.\n`;
  const root = folder('above', { ...files, [`${skill}/SKILL.md`]: text });
  expect((await openAt(path.join(root, skill))).map((finding) => finding.text)).toEqual(wanted);
});

cases('a plain word that acts as a company', [
  `${REAL}⟦review:Maple⟧ runs a scheme for clients. Use ⟦review:Maple⟧'s voice. It is sent by Maple to #ext-⟦review:maple⟧, with ⟦keep:maple⟧ syrup.`,
  `${REAL}The ⟦review:Thistle⟧ team replies. Thistle handles refunds, in Thistle's name.`,
  `${REAL}⟦keep:Sweeper⟧ runs at night. Read Sweeper's log. Files are moved by Sweeper once.`,
  `${REAL}⟦keep:Finance⟧ staff pay. Finance handles refunds, in Finance's name.`,
  "⟦keep:Maple⟧ runs a scheme for clients. Use Maple's voice. It is sent by Maple once.",
]);

cases('the made-up part of a name', [
  `${REAL}It is sold by DataZorv, as DataZorv says. Edit \`⟦review:Zorv⟧SyncAndRepair/a.md\` and \`⟦review:zorv⟧-relay-to-<slug>\`.`,
  `${REAL}It is sold by DataZorv, as DataZorv says. The ⟦keep:data⟧-relay is up.`,
  `${REAL}It goes through JobInvoker, as JobInvoker says. Keep one ⟦keep:invoker⟧ for each.`,
  [`${REAL}It is sold by ⟦mask:DataZorv⟧. Edit \`⟦review:zorv⟧-relay-to-<slug>\`.`, { terms: ['DataZorv'] }],
  ['Edit `⟦review:Zorv⟧SyncAndRepair` and `⟦review:zorv⟧-relay`.', { git: { email: 'a@datazorv.com' } }],
  ['Edit `⟦review:zorvia⟧_sync` and the ⟦keep:dental⟧ plan.', { git: { email: 'a@zorviadental.com' } }],
]);

test('a name is also found in the tail of a path, which its mask leaves', async () => {
  const findings = await findingsIn(
    'It is sold by DataZorv, as DataZorv says.\n\nSee /home/toduvale/.cache/ZorvSync/a.\n',
  );
  expect(findings.filter(({ line }) => line === 3).map(({ text }) => text)).toContain('Zorv');
});

const KNOWN = `${REAL}It was built for Vorlath first.`;

cases('customers beside a known one', [
  `${KNOWN} Give the customer's short name (\`vorlath\`, \`⟦keep:acme⟧\`, \`⟦review:brenmoor⟧\`).`,
  `${KNOWN} The tenants are "⟦review:thistle⟧" and "vorlath".`,
  `${KNOWN} The client is \`vorlath\`, \`⟦keep:all⟧\` or \`⟦keep:localhost⟧\`.`,
  `${KNOWN} The modes are \`vorlath\`, \`⟦keep:thistle⟧\`.`,
]);

cases('things called after a customer', [
  `${REAL}Copy the "⟦review:Northern Gravel Services⟧" folder (id 31).`,
  `${REAL}Join the "⟦keep:All Users⟧" group (id 1).`,
  `${REAL}Open the "⟦keep:Quarterly Invoices⟧" folder.`,
  `${REAL}It applies the ⟦review:Brenmoor⟧-fix itself.`,
  `${REAL}It applies the ⟦keep:Safari⟧-fix and the ⟦keep:Unicode⟧-workaround.`,
]);

cases('record numbers', [
  `${REAL}It is on partner ⟦review:61482⟧, so grant it to ⟦review:61482⟧.`,
  `${REAL}Use folder id **⟦review:83⟧** and portal user ⟦review:47⟧.`,
  `${REAL}Give the customer ⟦keep:30⟧ days, and the account ⟦keep:15⟧ business days.`,
  `${REAL}Run as user id ⟦keep:1000⟧. See folder ⟦keep:2024⟧, customer ⟦keep:123⟧ and dashboard ⟦keep:10⟧.5.`,
  'It is on partner ⟦keep:61482⟧.',
]);

cases('dated notes', [
  `${REAL}> **⟦review:2025-03-19⟧ — the paths moved**`,
  `${REAL}Always open it (Oduvale,\n   ⟦review:2025-03-19⟧).`,
  `${REAL}Send the header (API version, ⟦keep:2022-06-28⟧), with \`since=⟦keep:2025-03-19⟧\`.`,
  { 'CHANGELOG.md': `${REAL}⟦keep:2025-03-19⟧ — the paths moved` },
  '⟦keep:2025-03-19⟧ — the paths moved',
]);

test('record numbers are one decision, and dated notes another', async () => {
  const text = `${REAL}Use partner 61482 (checked, 2025-03-19) and folder id 83 (moved, 2025-04-22).`;
  const reviews = (await findingsIn(text)).filter(({ verdict }) => verdict === 'review');
  expect([reviews.length, new Set(reviews.map(({ id }) => id)).size]).toEqual([4, 2]);
});
