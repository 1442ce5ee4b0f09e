import { expect, test } from 'vitest';
import { cases, findingsIn } from '../../support/marked.ts';

const REAL = 'See /home/toduvale/a.\n\n';

cases('the domain of an address', [
  `${REAL}It comes from ⟦mask:digest@mail.tideledger.ai⟧. Follow go.mail.⟦review:tideledger.ai⟧/x.`,
  { 'a.md': `${REAL}Write to ⟦mask:priya@tideledger.io⟧.`, 'b.md': `${REAL}Open files.⟦review:tideledger.io⟧ too.` },
  `${REAL}Write to ⟦mask:priya@tideledger.io⟧. Keep the ⟦keep:tide ledger⟧ dry.`,
  `${REAL}Follow go.mail.⟦keep:tideledger.ai⟧/x.`,
]);

cases("a newsletter's address names no person or employer", [
  'It comes from ⟦mask:quorix@substack.com⟧. Drop the ⟦keep:quorix⟧ footer.',
  'Post to ⟦flag:vorn-fans@googlegroups.com⟧, on ⟦keep:googlegroups.com⟧.',
  'It comes from ⟦mask:north@marketing.quorix.com⟧. Buy at ⟦spare:quorix.com⟧.',
  'It comes from ⟦mask:priya@quorix.com⟧. Log in at ⟦mask:quorix.com⟧.',
]);

cases("a social site's own pages", [
  `${REAL}Drop ⟦keep:twitter.com/intent⟧/tweet, ⟦keep:https://x.com/share⟧ and ⟦keep:facebook.com/sharer.php⟧ links.`,
  `${REAL}Read ⟦review:twitter.com/quorix⟧ daily.`,
]);

test.each([
  ['Flag all from @quorixtitle.com today.', 'quorixtitle.com', 'internal-host'],
  ['- @quorixtitle.io or the like', 'quorixtitle.io', 'internal-host'],
  ['Then ping @priya.raman about it.', 'priya.raman', 'person'],
  ['Star any Martin Fowler address.', 'Martin Fowler', 'person'],
  ['Star emails from Martin Fowler.', 'Martin Fowler', 'person'],
  ["Apply Martin Fowler's layering method.", 'Martin Fowler', 'concept-author'],
  ['Here Martin Fowler addresses layering.', 'Martin Fowler', 'concept-author'],
])('in "%s", %s is of the category %s', async (line, text, category) => {
  expect(await findingsIn(line)).toMatchObject([{ text, category, verdict: 'review' }]);
});
