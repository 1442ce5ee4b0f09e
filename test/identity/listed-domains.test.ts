import { expect, test } from 'vitest';
import { cases, findingsIn } from '../support/marked.ts';

const REAL = 'See /home/toduvale/a.\n\n';

cases('a list of domains', [
  `${REAL}Skip \`⟦review:tideledger.ai⟧\` · \`⟦review:quorix.com⟧\` ·\n  \`⟦review:morning.news⟧\` · \`⟦review:brisk.to⟧\`.`,
  `${REAL}Skip ⟦review:quorix.com⟧, ⟦review:tideledger.io⟧ and ⟦review:dailyotter.co⟧.`,
  `${REAL}- ⟦review:tideledger.io⟧ (weekly)\n- ⟦review:quorix.com⟧\n- ⟦review:dailyotter.dev⟧`,
  `${REAL}Allow ⟦review:quorix.com⟧, ⟦keep:pypi.org⟧, ⟦keep:example.com⟧, ⟦keep:setup.py⟧ and ⟦keep:package.json⟧.`,
  `${REAL}Senders to skip: \`⟦review:quorix.com⟧\`, \`⟦review:forbes.com⟧\`, \`⟦keep:gmx.net⟧\`.`,
  `${REAL}Star \`@⟦review:quorix.com⟧\`, \`@⟦review:zillow.com⟧\`.`,
  `${REAL}Open ⟦review:quorix.com⟧. Then read ⟦keep:window.top⟧, ⟦keep:process.dev⟧.`,
  `${REAL}Star all from \`@⟦review:twilio⟧.com\`.`,
  `${REAL}Load \`@⟦keep:twilio⟧/voice-sdk\`.`,
  'Skip quorix.com, tideledger.io and dailyotter.co.',
]);

test("a vendor's domain among senders is one finding, and no call", async () => {
  const findings = await findingsIn(`${REAL}Senders to skip: \`quorix.com\`, \`stripe.com\`.`);
  expect(findings.slice(1).map(({ text, verdict }) => `${verdict} ${text}`)).toEqual([
    'review quorix.com',
    'review stripe.com',
  ]);
});
