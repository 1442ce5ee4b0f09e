import { expect, test } from 'vitest';
import { rewrittenText } from '../../rewrite/support.ts';
import { cases, findingsIn } from '../../support/marked.ts';

const amongSamples = (line: string): string => `${line}\n\nOpen example.com, your-app or my-bucket.\n`;

cases(
  'a well-known employer',
  [
    'I work at ⟦review:Stripe⟧.',
    'I work at ⟦review:Google⟧ on search.',
    'I am a staff engineer at ⟦review:GitHub⟧.',
    'Our team at ⟦review:Datadog⟧ owns it.',
    'At ⟦review:Vercel⟧ we ship daily.',
    'My employer is ⟦review:Microsoft⟧.',
    'This is ⟦review:Shopify⟧ internal.',
    'For ⟦review:Stripe⟧ employees only.',
    'Retry after a Stripe internal error.',
    'It works for Shopify too.',
    'Ask the team at Datadog for a key.',
    'Take a profile, e.g. "I work at Google".',
  ].map(amongSamples),
);

test('a named term masks a well-known employer', async () => {
  expect(await rewrittenText('a.md', 'I work at Stripe.', { terms: ['Stripe'] })).toBe('I work at `<your-org>`.');
});

test.each(['Jira (Atlassian)', 'Atlassian (Jira)', 'Atlassian Jira', "Atlassian's Jira"])(
  'a product and its maker are one mention: %s',
  async (mention) => {
    const findings = await findingsIn(`Open ${mention} first.\n`);
    expect(findings.map(({ text, reason }) => [text, reason])).toEqual([
      [mention, "mentioned, with no sign that it is the author's"],
    ]);
    expect(await rewrittenText('a.md', `We use ${mention}.`)).toMatch(/^Use an issue tracker \(e\.g\., [^()]+\)\.$/);
  },
);

cases('a maker', ['It works with ⟦keep:Atlassian⟧, Linear or Asana.', 'We use ⟦mask:Atlassian⟧.']);

cases('words that name no employer', [
  '- Harness: works for Claude Code natively.',
  'A verdict from the eval engineer at Phase 5 is final.',
  'I also work for ⟦flag:Docker Quorvane⟧.',
  'She works for ⟦flag:Korvane⟧ 3 days a week.',
  'The engineer at ⟦flag:Lantern⟧ said so.',
]);
