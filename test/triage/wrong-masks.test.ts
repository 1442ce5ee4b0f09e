// What only looks like a leak, in files that do show an owner. Masking it would damage the text.
import { expect, test } from 'vitest';
import { cases, findingsIn } from '../support/marked.ts';

const OWNED = 'Logs are in /home/toduvale/logs.\n';
const owned = (rows: string[]) => rows.map((row) => OWNED + row);

cases(
  "a vendor's own page",
  owned([
    'See ⟦spare:https://vercel.com/integrations/mail⟧. It has many ⟦keep:integrations⟧.',
    'See ⟦spare:https://marketplace.zoom.us/⟧ and ⟦spare:https://response.pagerduty.com/⟧.',
    'Open ⟦keep:https://instance-dev.service-now.com⟧ or ⟦keep:https://www.loom.com/share/123abc456def⟧.',
    'See ⟦spare:https://vercel.com/automations⟧. It has many ⟦spare:automations⟧.',
    'See ⟦mask:https://vercel.com/korvane/app⟧, of ⟦mask:Korvane⟧.',
    'See ⟦mask:https://korvane.atlassian.net/browse/PROJ-123⟧. Write it as ⟦keep:PROJ-456⟧.',
  ]),
);

cases(
  'code and escapes',
  owned([
    'The user sees "Thanks \\⟦keep:U0001F44D⟧".',
    'if (!⟦keep:nicdev.internal⟧ && ready) go();',
    'ssh ⟦mask:nicdev.internal⟧',
    '{"text": "P.⟦keep:O:\\n52739\\nTotal⟧"}',
    'Copy it to ⟦mask:O:\\notebooks-korvane\\a.txt⟧.',
    'Send it to ⟦keep:100 MAIN ST, DAYTON, OH 45402⟧, not ⟦mask:4127 QUARRY RD, DAYTON, OH 45402⟧.',
    'workspace: "clxrwouaj0003zffq0hu6bonm"\nid: "⟦keep:clxrwouaj⟧_a"',
    'ether ⟦keep:00:1B:44:11:3A:B7⟧',
    '⟦keep:phase-3-production⟧: later',
    'Ask the desk, or solve it with ⟦spare:Rovix Dev⟧ today.',
  ]),
);

cases(
  'anchors and selectors',
  owned([
    'Post it in ⟦mask:#release-crew⟧ on Slack. See [the crew](⟦keep:#release-crew⟧).',
    "Post it in ⟦mask:#release-crew⟧ on Slack. `page.locator('⟦keep:#release-crew⟧')`",
    'It reports errors in ⟦keep:#hero-zone⟧.\n\n`<div class="a" id="hero-zone">`',
    "It reports errors in ⟦keep:#hero-zone⟧, by querySelector('#hero-zone').",
    'It reports errors in ⟦flag:#hero-zone⟧.',
  ]),
);

cases('a company that the text only speaks of', owned(['Quorvane Inc. sells it too: see ⟦review:quorvane.com⟧.']));

cases(
  'flags, prices and examples',
  owned([
    'run cookie-set remember_me token123 ⟦keep:--expires=1735689647⟧',
    'It reads `⟦keep:machine-name.tailnet-id⟧.ts.net`.',
    '## Our mail\n\nAn existing sender (⟦review:SendGrid⟧, ⟦review:Mailgun⟧…) is worth a word.',
    '## Our mail\n\nThe fee is about $⟦review:15⟧/month. Revenue is $⟦mask:48k⟧/month.',
    'Run `⟦keep:prd-update-progress⟧` for ⟦keep:prd-63⟧, on ⟦flag:prd-korvane-db⟧.',
  ]),
);

cases('other senses', [
  'Remaining work for Milestone 1 is small. Remaining work for Lantern is not.',
  'The same trick works for FieldDef.',
  "That doesn't work for NLD.",
  'It is the client IP Address. Only the company CEO may call it.',
  { 'a.ts': 'function run(\n  client: QuorvaneClient,\n) {}\n' },
  { 'a.yaml': 'client: ⟦flag:Quorvane⟧\ncustomer: "⟦flag:Tarnwick Dental⟧"\n' },
  { 'a.yaml': 'client: Mobile App\nhttp_client: Quorvane\n' },
  'Ask the customer ⟦flag:Data Quorvane⟧ first.',
  { 'es.json': '{"home": "/home/toduvale/a",\n"only_workspace": "⟦keep:Este⟧ es tu único espacio"}' },
]);

cases('translations', [
  {
    'locales/fr.json':
      '{"to": "⟦keep:equipe@exemple.com⟧", "add": "Ajouter à une ⟦keep:équipe⟧", "hostname": "⟦spare:Hostnaam⟧"}',
    'notes.md': `${OWNED}Un ⟦keep:exemple⟧.`,
  },
  { 'locales/fr.json': '{"help": "Voir ⟦mask:https://korvane.atlassian.net/wiki⟧"}' },
]);

cases("other people's files", [
  {
    'vendor/a/README.md': 'See ⟦review:https://app.codecov.io/gh/quelmarj/a⟧.',
    'notes.md': `${OWNED}It uses ⟦keep:quelmarj⟧/a.`,
  },
  {
    'vendor/a/package.json': '{"_resolved": "⟦mask:https://korvane.jfrog.io/a.tgz⟧"}',
    'notes.md': 'See https://korvane.atlassian.net/wiki.',
  },
  { 'vendor/a/build.log': 'Built in /home/toduvale/a.', 'notes.md': 'Ask ⟦mask:toduvale⟧.' },
]);

test.each([
  ['docs', 'mask'],
  ['file-fixtures', undefined],
])('the author of a document in %s/ is sought elsewhere: %s', async (folder, verdict) => {
  const pdf = '%PDF-1.4\n1 0 obj\n<< /Author (Jonas Quelmarsson) >>\nendobj\ntrailer\n<< /Info 1 0 R >>\n%%EOF\n';
  const findings = await findingsIn({ [`${folder}/a.pdf`]: pdf, 'notes.md': 'The quelmarsson method.' });
  expect(findings.find(({ rule }) => rule === 'file-metadata')?.verdict).toBe('mask');
  expect(findings.find(({ path }) => path === 'notes.md')?.verdict).toBe(verdict);
});
