import { expect, test } from 'vitest';
import { cases, findingsIn } from '../support/marked.ts';
import { skillText } from '../support/sandbox.ts';

const REAL = 'See /home/toduvale/a.\n\n';
const by = (name: string) => ({ git: { name } });
const under = (account: string) => ({ git: { remote: `git@github.com:${account}/notes.git` } });

cases('what the owner is called', [
  ['Write as ⟦review:Nick⟧ would, in the ⟦keep:nick⟧ of time.', by('Nicholas Oduvale')],
  ['Send it to ⟦review:Greg⟧ first.', by('Gregory Oduvale')],
  ['Send the ⟦keep:bill⟧. ⟦keep:Bill⟧ the customer.', by('William Oduvale')],
  ['Run `⟦review:fastgreg⟧` or `⟦review:askgreg⟧`; ⟦keep:aggregate⟧ it.', by('Gregory Oduvale')],
  ['A ⟦keep:nickname⟧ and a ⟦keep:nickel⟧.', by('Nicholas Oduvale')],
  [`${REAL}Send it to ⟦review:Mark⟧ and ⟦keep:mark⟧ it done.`, under('markvorn')],
  ['The ⟦review:Vornboard⟧ cards.', { git: { email: 'a@vorn.io' } }],
]);

cases('a given name that is also a word', [
  "Write in ⟦review:Mark⟧'s voice. Drafts go to Mark, and then to ⟦review:Mark⟧'s printer.",
  "Read the Mark's text. Then the Mark's notes, and the Mark's title.",
  "Lean on Julia's types, on Julia's macros and on Julia's packages.",
]);

cases('an account that is a plain word', [
  ['Run `docker pull ⟦review:lantern⟧/cache-warmer:latest`.', under('lantern')],
  ['The `⟦review:lantern⟧/release` orb, in a ⟦keep:lantern⟧/torch test.', under('lantern')],
  ['Open ⟦flag:https://builds.tallyforge.com/github/lantern⟧.', under('lantern')],
  [`${REAL}We watch [⟦review:thimble⟧](https://github.com/korvane/thimble).`, under('korvane')],
]);

cases('the other spellings of a doubtful name', [
  `${REAL}It goes past ⟦review:Vorlath⟧ first; see \`notes_⟦review:vorlath⟧_scope.md\`.`,
  `${REAL}Restart \`⟦review:shelf-server⟧\`.\n\n\`\`\`sh\nlogs ⟦review:shelf-server⟧\n\`\`\`\n`,
  [
    {
      'hubs.yaml':
        '- name: ⟦review:tidewatch⟧\n  domain: ⟦mask:tidewatch.hubs.korvane.io⟧\n  values: ⟦review:tidewatch⟧.yaml\n',
    },
    { git: { email: 'a@korvane.io' } },
  ],
  `${REAL}Open ~/code/⟦review:ShelfHeron⟧. The key is ⟦review:shelf_heron⟧, not ⟦keep:shelf heron⟧.`,
]);

test('the spellings of a doubtful name are one decision', async () => {
  const findings = await findingsIn(`${REAL}It goes past Vorlath first; see vorlath-scope.md and VORLATH_HOME.`);
  const named = findings.filter(({ text }) => /vorlath/i.test(text));
  expect(named).toHaveLength(3);
  expect(new Set(named.map(({ id }) => id)).size).toBe(1);
});

cases('products that are named with plain words', [
  `${REAL}Most revenue comes from ⟦review:LedgerHQ⟧, so ⟦review:LedgerHQ⟧ goes first.`,
  `${REAL}The project throws ⟦keep:LedgerError⟧, and logs each LedgerError.`,
  `${REAL}It draws with ⟦keep:ShelfGrid⟧, since ShelfGrid is small.`,
]);

cases('names that the page explains', [
  { 'SKILL.md': `${skillText('vorlath')}\n${REAL}Drive the desktop with ⟦keep:Vorlath⟧.` },
  `${REAL}Drive it with ⟦keep:Vorlath⟧, from https://github.com/opendesk/vorlath.`,
  `${REAL}Set titles in ⟦keep:Montserrat⟧, or else in ⟦keep:Raleway⟧.`,
  { 'new-account.md': `# Create an Azure account\n\n${REAL}Sign in to ⟦keep:Azure⟧.` },
]);

cases(
  'plain words that are used as a name',
  [
    'Use the ⟦review:Amber Kettle⟧ workspace and the ⟦keep:Main⟧ board.',
    'Open the "⟦review:Tea Leaves⟧" vault, not the `⟦keep:my-notes⟧` vault.',
    'Post to the ⟦review:tea-leaves⟧ channel.',
    'Notes are in iCloud~md~obsidian/Documents/⟦review:TeaLeaves⟧/Daily and ~/Obsidian/⟦review:KettleNotes⟧/Daily.',
    'The NAS is called ⟦review:Attic⟧.',
    'The Jira project key is ⟦review:TEA⟧; the Linear team ⟦keep:ID⟧ is not.',
    'kubectl -n ⟦review:kettle-jobs⟧ get pods; kubectl -n ⟦keep:kube-system⟧ get pods',
    'systemctl restart ⟦review:kettlebot⟧; systemctl restart ⟦keep:nginx⟧',
    'Fixed (⟦review:a41e09b⟧), in colour `⟦keep:1a2b3c⟧`.',
    'Drafts are sent to ⟦review:Grace⟧ for sign-off, by ⟦keep:June⟧.',
    'Live at ⟦review:https://amberkettle.com⟧.',
    'Repo: ⟦review:amberkettle⟧/tea-shop',
  ].map((text) => REAL + text),
);

cases('the same words with no sign of an owner', [
  'Use the Amber Kettle workspace. Run kubectl -n kettle-jobs get pods. Fixed (a41e09b).',
]);
