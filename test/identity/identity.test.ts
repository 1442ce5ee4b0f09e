import os from 'node:os';
import { afterEach, expect, test, vi } from 'vitest';
import { cases, expectVerdicts, findingsIn, openAt } from '../support/marked.ts';
import { commitAll, folder, git, repository, skillText } from '../support/sandbox.ts';

const owner = { git: { name: 'Tamsin Oduvale', email: 'toduvale@brindlewick.io' } };
const remote = (url: string) => ({ git: { remote: url } });

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

cases('from git', [
  ['Ask ⟦mask:Tamsin Oduvale⟧, or ⟦flag:Oduvale⟧, ⟦flag:Tamsin⟧ or ⟦mask:toduvale⟧.', owner],
  ['⟦flag:Oduvale⟧, ⟦flag:Tamsin⟧; ⟦flag:T. Oduvale⟧; ⟦mask:tamsin-oduvale⟧; ⟦mask:TamsinOduvale⟧', owner],
  ['Notes by ⟦flag:Tamsin⟧’s desk.', owner],
  ['⟦mask:BRINDLEWICK⟧_TOKEN, ⟦mask:brindlewick⟧Client, get⟦mask:Brindlewick⟧User, @⟦mask:brindlewick⟧/ui', owner],
  ['mcp__⟦mask:brindlewick⟧__search, io.⟦mask:brindlewick⟧.agent, ⟦mask:brindlewick⟧-prod, ⟦mask:brindlewick⟧2', owner],
  ['Open ⟦mask:https://status.brindlewick.io⟧ or ⟦mask:https://github.com/brindlewick⟧/api.', owner],
  ['Use ⟦flag:brindlewickctl⟧ here.', owner],
  ['请联系⟦mask:Brindlewick⟧团队。', owner],
  ['Ask ⟦mask:Zoe\u0308 Álvarez⟧ or ⟦mask:Zoe Alvarez⟧.', { git: { name: 'Zoë Álvarez' } }],
  ['请联系⟦mask:王小岚⟧。', { git: { name: '王小岚' } }],
  ['The ⟦flag:Korvane⟧ VPN; any ⟦keep:ledger⟧.', remote('git@github.com:korvane/ledger.git')],
  ['The ⟦flag:Korvane⟧ VPN.', remote('https://gitlab.com/korvane/platform/ledger.git')],
  ['The ⟦flag:Korvane⟧ VPN.', remote('https://dev.azure.com/korvane/ledger/_git/api')],
  ['The ⟦flag:Korvane⟧ VPN.', remote('https://korvane.visualstudio.com/ledger/_git/api')],
  ['The ⟦mask:Korvane⟧ VPN; the ⟦keep:infra⟧ team.', remote('ssh://git@code.korvane.co.uk:2222/infra/ledger.git')],
  ['The ⟦flag:Korvane⟧ VPN.', remote('git@github.com:korvane-labs/ledger.git')],
  ['⟦flag:Blue Heron⟧ staff see a ⟦keep:blue⟧ badge.', { git: { email: 'a@blue-heron.com' } }],
  ['⟦flag:Blue Heron⟧ staff see a ⟦keep:blue⟧ badge.', { git: { email: 'a@blueheron.com' } }],
]);

cases('accounts that are no usable word', [
  [
    'The ⟦mask:7k4w⟧ hubs; see ⟦mask:https://github.com/7k4w-org/hubs/pull/88⟧.',
    remote('git@github.com:7k4w-org/notes.git'),
  ],
  ['A ⟦keep:lantern⟧; see ⟦mask:https://github.com/lantern/billing⟧.', remote('git@github.com:lantern/notes.git')],
  ['Initially, ⟦flag:Lantern⟧ apps were native.', remote('git@github.com:lantern/notes.git')],
  ['Labelled "⟦mask:Free River Maps⟧", the ⟦flag:FRM⟧ rack.', remote('git@github.com:freerivermaps/notes.git')],
  ['Ask ⟦mask:Ilsabet Q Frome⟧. Signed: ⟦flag:IQF⟧, in /home/toduvale/a', { git: { name: 'Ilsabet Q Frome' } }],
]);

cases("the owner's other repositories", [
  [
    'See https://github.com/korvane/thimble and https://github.com/korvane/price-watch.\n\nWe moved ⟦flag:Thimble⟧ into ⟦flag:price-watch⟧, with a ⟦keep:thimble⟧.',
    remote('git@github.com:korvane/notes.git'),
  ],
  ['Open `korvane/⟦flag:shelf-config⟧` next.', remote('git@github.com:korvane/notes.git')],
  ['Fixed by ⟦mask:https://github.com/korvane/notes/pull/88⟧.', remote('git@github.com:korvane/notes.git')],
  ['Korvane: clone ⟦review:https://github.com/korvane/notes⟧.', remote('git@github.com:korvane/notes.git')],
]);

cases('unexplained names in a real environment', [
  'See /home/toduvale/a. Reboot ⟦flag:proxy1⟧, then the servers ⟦flag:attic1⟧ and ⟦flag:attic2⟧, on ⟦keep:eth0⟧ or ⟦keep:eth1⟧.',
  'See /home/toduvale/a. It broke on the ⟦flag:QWV⟧ cluster, for the ⟦flag:Heron⟧ project.',
  'See /home/toduvale/a. The host is 2001:⟦keep:db8⟧::1 now.',
  'Reboot proxy1, then the servers attic1 and attic2, for the Heron project.',
]);

cases('from manifests', [
  { 'package.json': '{"name": "@⟦flag:korvane⟧/ledger"}', 'a.md': 'The ⟦flag:Korvane⟧ way.' },
  { 'package.json': '{"author": "⟦flag:Tamsin Oduvale⟧ <t@example.com>"}', 'a.md': 'Then ⟦flag:Tamsin⟧ merges.' },
  { 'package.json': '{"contributors": [{"name": "⟦flag:Tamsin Oduvale⟧"}]}', 'a.md': 'Then ⟦flag:Tamsin⟧ merges.' },
  { 'package.json': '{"repository": "github:⟦flag:korvane⟧/ledger"}', 'a.md': 'The ⟦flag:Korvane⟧ way.' },
  { '.claude-plugin/plugin.json': '{"author": {"name": "Tamsin Oduvale"}}', 'a.md': 'Then ⟦flag:Oduvale⟧ merges.' },
  { 'pyproject.toml': 'authors = [{ name = "Tamsin Oduvale" }]\n', 'a.md': 'Then ⟦flag:Tamsin⟧ merges.' },
  { 'Cargo.toml': 'authors = ["Tamsin Oduvale"]\n', 'a.md': 'Then ⟦flag:Tamsin⟧ merges.' },
  { 'go.mod': 'module github.com/korvane/ledger\n', 'a.md': 'The ⟦flag:Korvane⟧ way.' },
  { 'composer.json': '{"name": "korvane/ledger"}', 'a.md': 'The ⟦flag:Korvane⟧ way.' },
  { 'pom.xml': '<project>\n<groupId>com.korvane</groupId>\n</project>', 'a.md': 'The ⟦flag:Korvane⟧ way.' },
  { '.npmrc': '@korvane:registry=https://npm.pkg.github.com\n', 'a.md': 'The ⟦flag:Korvane⟧ way.' },
  { 'package.json': '{"name": "a", "dependencies": {"@tanstack/query": "5"}}', 'a.md': 'Read the TanStack manual.' },
]);

cases('from the artifact', [
  { 'a.md': '/home/toduvale/a', 'b.md': 'Open ⟦flag:https://github.com/toduvale⟧/dots.' },
  { 'a.md': '/home/toduvale/a', 'b.md': 'Open ⟦flag:https://github.com/toduvale42⟧/dots.' },
  { 'a.md': '/home/tamsin/a', 'b.md': 'Open https://github.com/⟦flag:tamsinoduvale⟧/dots.' },
  { 'a.md': '/Users/tamsin.oduvale/a', 'b.md': 'Then ⟦flag:Tamsin⟧ merges; ⟦flag:TAMSIN⟧_HOME.' },
  { 'a.md': 'C:\\Users\\Tamsin Oduvale\\a', 'b.md': 'Then ⟦flag:Oduvale⟧ merges as ⟦flag:toduvale⟧.' },
  { 'a.md': 'ilsabet.frome@korvane.io', 'b.md': 'Then ⟦flag:Ilsabet⟧ merges at ⟦flag:Korvane⟧.' },
  { 'a.md': 'ci.korvane.internal', 'b.md': 'Install @⟦flag:korvane⟧/cli.' },
  { 'a.md': 'korvane.slack.com', 'b.md': 'Call mcp__⟦flag:korvane⟧_db__query.' },
  { 'a.md': 'korvane-prod.okta.com', 'b.md': 'The ⟦flag:Korvane⟧ way; ⟦keep:prod⟧ first.' },
  { 'a.md': 'Author: Tamsin Oduvale', 'b.md': 'Then ⟦flag:Tamsin⟧ merges.' },
]);

cases('weighing the evidence', [
  ['Outlook, Proton, iCloud and Fastmail all work.', { git: { email: 'toduvale@fastmail.com' } }],
  ['Let ⟦keep:Dependabot⟧ do it.', { git: { name: 'dependabot[bot]', email: 'support@github.com' } }],
  ['Let ⟦keep:Renovate⟧ do it.', { git: { name: 'Renovate Bot', email: 'bot@renovateapp.com' } }],
  ['Ask Claude; read the Anthropic manual.', { git: { name: 'Claude', email: 'noreply@anthropic.com' } }],
  ['GitHub users get a noreply address.', { git: { email: '1+toduvale@users.noreply.github.com' } }],
  ['⟦keep:Will⟧ it pass? It ⟦keep:will⟧, on this ⟦keep:page⟧. Ask ⟦mask:Will Page⟧.', { git: { name: 'Will Page' } }],
  ['An ⟦keep:admin⟧ needs ⟦keep:info⟧.', { git: { name: 'admin', email: 'info@brindlewick.io' } }],
  ['Find the ⟦keep:lantern⟧; open ⟦mask:wiki.lantern.io⟧.', { git: { email: 'toduvale@lantern.io' } }],
  ['⟦keep:Also⟧ the ⟦keep:algorithm⟧ and the ⟦keep:list⟧.', { git: { name: 'Al Li' } }],
  { 'a.md': '⟦mask:/home/max⟧/a', 'b.ts': 'Math.⟦keep:max⟧(⟦keep:MAX⟧_SIZE, ⟦keep:max⟧Retries)' },
  { 'a.md': '⟦mask:/home/ann⟧/a', 'b.md': 'Pl⟦keep:ann⟧ing the ch⟦keep:ann⟧el ⟦keep:ann⟧otation.' },
  { 'a.md': '⟦flag:/Users/ruby⟧/a', 'b.md': 'Install ⟦keep:Ruby⟧ and run ⟦keep:ruby⟧ -v.' },
  { 'a.md': '/home/runner/work and ops@example.com', 'b.md': 'The runner is an example.' },
  [
    { 'SKILL.md': skillText('stripe-billing', 'Call ⟦keep:Stripe⟧ at ⟦keep:https://api.stripe.com⟧.') },
    { git: { email: 'toduvale@stripe.com', remote: 'https://github.com/stripe/skills.git' } },
  ],
  [
    {
      'SKILL.md': skillText(
        'korvane-api',
        'Call ⟦spare:Korvane⟧. See ⟦spare:https://docs.korvane.com⟧/api.',
        'Builds on the Korvane API. Use when calling Korvane.',
      ),
    },
    { git: { email: 'toduvale@korvane.com', remote: 'https://github.com/korvane/skills.git' } },
  ],
]);

cases('learned names against look-alikes', [
  { 'a.md': 'korvane.slack.com', 'b.md': 'Copy to s3://⟦mask:korvane-prod-logs⟧.' },
  ['Ask ⟦mask:KorvaneOps⟧ about the Korvane ⟦keep:ops⟧-guide.', remote('git@github.com:KorvaneOps/notes.git')],
  { 'a.md': '/home/mariaschmidt/a', 'b.md': 'Then ⟦mask:Maria Schmidt⟧ merges.' },
  {
    '.claude-plugin/plugin.json': '{"name": "qwv-tools", "author": {"name": "Harvest Lane"}}',
    'a.md': 'At ⟦review:Harvest Lane⟧, run ⟦review:qwv⟧-sync in the ⟦keep:harvest lane⟧.',
  },
  {
    'a.md': 'https://docs.google.com/document/d/1qK7xZp2Lw9RtV4mNc8YbH3sJd6FgA0eUi5oPkXyTzQw/edit',
    'b.py': 'fetch("⟦mask:1qK7xZp2Lw9RtV4mNc8YbH3sJd6FgA0eUi5oPkXyTzQw⟧")',
  },
]);

test('naming the commonest unexplained names lets no further ones in', async () => {
  const names = [...'bcdfgjklmnp'].map((letter) => `Zor${letter}vix`);
  const text = `See /home/toduvale/a. ${names.map((name) => `We met ${name} there.`).join(' ')}`;
  const reviews = async (terms: string[]) =>
    (await findingsIn(text, { terms })).filter(({ verdict }) => verdict === 'review').map((one) => one.text);
  const first = await reviews([]);
  expect(first.length).toBeGreaterThan(4);
  expect(await reviews(first)).toEqual([]);
});

test('a named term that a rule knows as a person stays a person', async () => {
  const findings = await findingsIn('Author: Ilsabet Tarnwick\n\nilsabet-tarnwick', { terms: ['Ilsabet Tarnwick'] });
  expect(findings.map(({ category }) => category)).toEqual(['person', 'person']);
});

cases('named terms', [
  ['At ⟦mask:Clear⟧, plans are ⟦spare:clear⟧. Set ⟦mask:CLEAR⟧_ENV on ⟦mask:clear⟧-prod.', { terms: ['Clear'] }],
  [
    '⟦mask:Meta⟧ has <⟦spare:meta⟧>, build_⟦spare:meta⟧, a/⟦spare:meta⟧-data and Object⟦spare:Meta⟧.',
    { terms: ['Meta'] },
  ],
  ['A ⟦spare:lantern⟧, in src/⟦mask:lantern⟧ and get⟦mask:Lantern⟧Id.', { terms: ['Lantern'] }],
  ['A ⟦mask:lantern⟧ here.', { terms: ['lantern'] }],
  [
    '⟦mask:Blue Heron⟧ ⟦mask:blue-heron⟧ ⟦mask:BLUE_HERON⟧ ⟦mask:BlueHeron⟧ ⟦mask:blue\nheron⟧',
    { terms: ['Blue Heron'] },
  ],
  ['⟦mask:Ace⟧ has a pl⟦keep:ace⟧.', { terms: ['Ace'] }],
  ['⟦mask:C++ (Labs)⟧ but ⟦keep:CCC Labs⟧', { terms: ['C++ (Labs)'] }],
  ['⟦mask:AT&Q⟧ and ⟦mask:AT&amp;Q⟧', { terms: ['AT&Q'] }],
  ['Works with ⟦mask:Stripe⟧, Adyen or Braintree.', { terms: ['Stripe'] }],
  ['For example, ⟦mask:Korvane⟧.', { terms: ['korvane'] }],
]);

test('commit authors other than the configured user are learned', async () => {
  const root = repository(folder('a', { 'a.md': 'Then Ilsabet merges.\n' }));
  git(root, 'commit', '--quiet', '--allow-empty', '--message=More', '--author=Ilsabet Frome <if@example.com>');
  expect(await openAt(commitAll(root))).toMatchObject([{ text: 'Ilsabet', reason: expect.stringMatching(/commit/) }]);
});

test("the user's global git identity counts outside a repository", async () => {
  folder('home', { '.gitconfig': '[user]\n\tname = Tamsin Oduvale\n\temail = t@brindlewick.io\n' });
  await expectVerdicts('The ⟦mask:Brindlewick⟧ way, by ⟦mask:Tamsin Oduvale⟧.');
});

test("the machine's user and host names are learned", async () => {
  vi.stubEnv('USER', 'toduvale');
  vi.spyOn(os, 'hostname').mockReturnValue('korvbox');
  await expectVerdicts('Then ⟦mask:toduvale⟧ restarts ⟦flag:korvbox⟧.');
});

test('stock user and host names teach nothing', async () => {
  vi.stubEnv('USER', 'ubuntu');
  vi.spyOn(os, 'hostname').mockReturnValue('localhost');
  await expectVerdicts('On Ubuntu, open localhost.');
});

test.each([{ stranger: true }, { impersonal: true }])('%o leaves out the local identity', (options) =>
  expectVerdicts('The Brindlewick way.', { ...owner, ...options }),
);

test.each([
  [{ 'a.md': 'Brindlewick' }, owner, /user\.email/],
  [{ 'a.md': 'Korvane' }, remote('git@git.korvane.io:a/b.git'), /remote/],
  [{ 'a.md': 'toduvale', 'b.md': '/home/toduvale/a' }, {}, /b\.md/],
  [{ 'a.md': 'Korvane', 'package.json': '{"name": "@korvane/a"}' }, {}, /package\.json/],
])('a finding says where its name was learned: %o', async (files, setting, source) => {
  expect((await findingsIn(files, setting))[0].reason).toMatch(source);
});

test('a learned name is found in the names of files and folders', async () => {
  const findings = await findingsIn({ 'brindlewick-ops/toduvale.md': 'Hello.\n' }, owner);
  expect(findings.map(({ text, line, verdict }) => [text, line, verdict])).toEqual([
    ['brindlewick', null, 'mask'],
    ['toduvale', null, 'mask'],
  ]);
});

cases('words that need no explaining', [
  'See /home/toduvale/a. Post it on ⟦keep:Pinterest⟧ and then on ⟦keep:Etsy⟧, but not on ⟦review:Korvane⟧.',
  'See /home/toduvale/a. The choices are "⟦keep:Jamais⟧" and, by default, ⟦keep:Toujours⟧. Pick "Jamais".',
  'See /home/toduvale/a.\n\n⟦keep:Pousser⟧ sur la branche.\n\nPousser avec une clé.',
  'See /home/toduvale/a.\n\n⟦review:Korvane⟧ is the source.\n\nKorvane has the rest.',
  'This tool was built for Pinterest.',
  'I work at ⟦flag:Pinterest⟧.',
]);

cases('the name in an own domain, with its spaces', [
  'Mail info@korvanedental.co.uk. ⟦mask:Korvane Dental⟧ opens at nine. Ask for ⟦review:Korvane⟧.',
  'Mail info@korvanedental.co.uk about ⟦mask:KORVANE DENTAL⟧, ⟦mask:korvane-dental⟧ and ⟦keep:dental⟧ care.',
  'Mail info@studiokorvane.com. ⟦mask:Studio Korvane⟧ opens at nine.',
  'Mail info@korvanebrindle.com. ⟦mask:Korvane Brindle⟧ opens at nine.',
]);

const named = (name: string) => ({ git: { name } });

cases('an account that is also a login, with its spaces', [
  [
    'Before ⟦mask:Brisk Gen Tov⟧, I made cold calls.',
    { git: { name: 'briskgentov', remote: 'git@github.com:briskgentov/notes.git' } },
  ],
  ['A ⟦keep:brisk gentov⟧ run.', { git: { name: 'briskgentov', remote: 'git@github.com:briskgentov/notes.git' } }],
]);

cases('a byline', [
  '— Ines Quelmar, Executive Coach at ⟦flag:Elevate Leadership⟧',
  '**Jonas Tovrek**, Head of Sales at ⟦flag:Harbor Consulting⟧',
  'Read Getting Started, Then Look at ⟦keep:Advanced Topics⟧',
]);

cases('logins', [
  ['Assign it to ⟦mask:tovrekq⟧, ⟦mask:tquillon⟧ or ⟦mask:quillont⟧.', named('Tovrek Quillon')],
  ['Assign it to ⟦review:tovreka⟧.', named('Tovrek Aldrun')],
  ['It marks the line.', named('Mark Sandrel')],
  ['Boil the billy.', named('Bill Yarvik')],
  ['Say it to alexa.', named('Alex Aldrun')],
  ['Load the daniela voice.', named('Daniel Aldrun')],
  ['Use the roberts filter.', named('Robert Sandrel')],
  ['Read the markt page.', named('Mark Tessarin')],
]);
