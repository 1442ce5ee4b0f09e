import { cases } from '../support/marked.ts';
import { skillText } from '../support/sandbox.ts';

const REAL = 'See /home/toduvale/a.\n\n';
const AUTUMN = { git: { name: 'Autumn Oke', email: 'ao77@gmail.com' } };
const MARK = { git: { name: 'Mark Tovrin', email: 'mt77@gmail.com' } };
const account = (name: string) => ({ git: { remote: `git@github.com:${name}/kit.git` } });

cases("the owner's given name is also a word", [
  ["It is for ⟦mask:Autumn Oke⟧. Sort ⟦review:Autumn⟧'s receipts, and hand them to ⟦review:Autumn⟧.", AUTUMN],
  ['Leave the rest. ⟦review:Autumn⟧ decides.', AUTUMN],
  ['| Ledger | Read only (⟦review:Autumn⟧-curated) |', AUTUMN],
  ['Each row is an order — ⟦review:Autumn⟧\nput it there.', AUTUMN],
  ['Hand the draft to\n⟦review:Autumn⟧ for a look.', AUTUMN],
  ['Skip it; ⟦review:Autumn⟧ files those by hand.', AUTUMN],
  ['Sign it ⟦review:Oke⟧.', AUTUMN],
  ['Leaves fall in ⟦keep:autumn⟧.', AUTUMN],
  ['⟦keep:Autumn⟧ leaves fall. Plan the ⟦keep:Autumn⟧ Fair.', AUTUMN],
  ['⟦review:Mark⟧ never reads those. Use the ⟦review:Mark⟧-approved list.', MARK],
  ['⟦keep:Mark⟧ finished tasks.\n\n- ⟦keep:Mark⟧ items as done\n- [ ] ⟦keep:Mark⟧ it\n\n1. ⟦keep:Mark⟧ one', MARK],
  ['Done — ⟦keep:Mark⟧ it read. Press "⟦keep:Mark⟧ all".', MARK],
  [{ 'a.js': '// ⟦keep:Mark⟧ it read', 'a.md': '✅ ⟦keep:Mark⟧ it read <!-- ⟦keep:Mark⟧ it -->' }, MARK],
  `${REAL}Read the Do and ⟦keep:Don⟧'t lists, then ask ⟦keep:Don⟧'t questions.`,
  ['Hand it to ⟦keep:Build⟧ first.', { git: { name: 'Build Server', email: 'b@example.com' } }],
  "Sort ⟦keep:Autumn⟧'s receipts.",
]);

cases("a given name opens the owner's account", [
  [`${REAL}Send it to ⟦review:Nick⟧ first.`, account('nickvorn')],
  [`${REAL}Leave it. ⟦review:Nick⟧ decides.`, account('nick-vorn')],
  [`${REAL}And then ⟦review:Pat⟧ looks at it.`, account('patwalker')],
  [`${REAL}And then ⟦keep:Pat⟧ looks at it.`, account('patrovix')],
  [`${REAL}⟦keep:Nick⟧ the edge, in the ⟦keep:nick⟧ of time.`, account('nickvorn')],
  [
    {
      'SKILL.md': `${skillText('ledger').replace(/description: .*/, 'description: Reads the NickVorn ledger.')}\nPost to channel C04QX7R2M9T. Leave it. ⟦review:Nick⟧ decides.`,
    },
    account('nickvorn'),
  ],
]);

cases('a given name in the place of "the user"', [
  'Use it when ⟦review:Nick⟧ mentions a refund. Leave the rest to ⟦review:Nick⟧.',
  'If ⟦review:Frank⟧ explicitly confirms, go on.',
  'Whenever ⟦review:Priya⟧ pastes a link, file it.',
  `${REAL}Use it when ⟦review:Meadow⟧ asks for a recap.`,
  `${REAL}Use it when ⟦review:June⟧ wants a recap.`,
  'Use it when ⟦keep:Meadow⟧ asks for a recap.',
  'Use it when Alice asks for a recap.',
  `${REAL}Stop when ⟦keep:Finance⟧ asks, if ⟦keep:Legal⟧ says so, or once ⟦keep:Reviewer⟧ approves.`,
  `${REAL}Stop when ⟦keep:Claude⟧ asks, when ⟦keep:Git⟧ says so, or if ⟦keep:User⟧ wants.`,
]);
