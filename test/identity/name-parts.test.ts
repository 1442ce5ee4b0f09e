import { cases } from '../support/marked.ts';

const HOME = 'Notes are in ⟦mask:/home/kvorlund/notes⟧.';
const BY_HANDLE = { git: { name: 'vorlundyse', email: 'vorlundyse@gmail.com' } };
const remote = (name: string) => ({ git: { remote: `https://github.com/toduvale/${name}.git` } });

cases("an unlisted name at an end of the owner's handle", [
  [`${HOME} Ask ⟦review:Yse⟧ first, since it is ⟦review:Yse⟧'s call.`, BY_HANDLE],
  [`${HOME} Run ⟦keep:yse⟧ first, and read ⟦keep:anaYse⟧.`, BY_HANDLE],
  `${HOME} Then ⟦keep:Yse⟧ starts.`,
]);

cases('files that only name the owner', [
  [
    {
      'a.md': HOME,
      'b.md': HOME,
      'c.md': 'Attach the ⟦review:Salesforce⟧ links.',
      ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`${n}.md`, 'It is for ⟦review:Yse⟧.'])),
    },
    BY_HANDLE,
  ],
]);

cases("a product in the repository's name", [
  ['Open ⟦review:TideWork⟧ and say hello.', remote('my-TideWork-skills')],
  ['Let the ⟦keep:tide work⟧ for you.', remote('my-TideWork-skills')],
  ['Write it in ⟦keep:JavaScript⟧.', remote('my-JavaScript-skills')],
]);

cases('the dot folder of an employer that is a plain word', [
  [
    `${HOME} Logs are in \`~/.⟦review:snowflake⟧/logs\`. Draw a ⟦keep:snowflake⟧.`,
    { git: { name: 'Tova Duvale', email: 'tova@snowflake.com' } },
  ],
]);

cases('a domain after "non-" is no address', [
  'Flag outside mail (⟦keep:non⟧-@⟦review:quorvane.com⟧).',
  'Refuse non-@gmail.com and non-@example.com senders.',
  'Write to ⟦mask:tova-@quorvane.com⟧.',
]);

cases('the generated id of a cloud project', [
  'Enable it for ⟦mask:velvet-heron-473918-k2⟧ first.',
  'Billing goes to ⟦mask:gen-lang-client-0738295164⟧.',
  'Try my-project-123456-a1 or gen-lang-client-0123456789.',
  'It writes build-cache-202611-17 and daily-report-202611-v2.',
]);
