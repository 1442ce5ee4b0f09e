import { expect, test } from 'vitest';
import { cases, findingsIn } from '../support/marked.ts';

const OPTIONS = 'It works with ⟦review:Infisical⟧, Doppler or Vault.';
const KEPT = OPTIONS.replace('review', 'keep');
const skill = (description: string, body: string) => ({
  'SKILL.md': `---\nname: helper\ndescription: ${description}\n---\n\n${body}\n`,
});
const AT_VENDOR = { git: { name: 'Tova Duvale', email: 'tova@infisical.com' } };

cases('a listed vendor that is the employer', [
  `Tickets are at jira.eu.infisical.com. ${OPTIONS}`,
  `Tickets are at eu-jira.infi-sical.com. ${OPTIONS}`,
  `Logins match the mailbox for ⟦flag:@infisical.com⟧ staff. ${OPTIONS}`,
  'Team members use @infisical.com emails. Name a team, e.g. ⟦review:Infisical⟧ Docs. Set `⟦review:INFISICAL⟧_TEAM`.',
  'Invite only @edgedelta.com employees. It works with ⟦review:Edge Delta⟧, Dynatrace or Instana.',
  'Read ⟦flag:wiki.corp.stripe.com⟧ first. It works with ⟦review:Stripe⟧, Adyen or Paddle.',
  [OPTIONS, AT_VENDOR],
  skill('Plans the Infisical standup.', `Ask @infisical.com staff, or see jira.eu.infisical.com. ${OPTIONS}`),
]);

cases('a listed vendor that is only a vendor', [
  `Log in at quorix.infisical.com or quorix-prod.okta.com. ${KEPT} Or use ⟦keep:Okta⟧, Auth0 or Clerk.`,
  `Write to support@infisical.com. ${KEPT}`,
  `Archive @infisical.com emails. ${KEPT}`,
  [skill('Reads secrets from Infisical.', KEPT), AT_VENDOR],
  skill('Reads secrets from Infisical.', `File bugs at jira.infisical.com. ${KEPT}`),
]);

test.each(['quorix-prod.infisical.com', 'quorix.eu.id.infisical.com', 'corp.infisical.com', 'tova@infisical.com'])(
  'a customer may hold %s, so it shows no employer',
  async (address) => {
    const findings = await findingsIn(`Try ${address} first. It works with Infisical, Doppler or Vault.`);
    expect(findings.filter(({ reason }) => reason.includes('employer'))).toEqual([]);
  },
);

test("the employer's name is an organisation's, with no vendor's role for a stand-in", async () => {
  const findings = await findingsIn('Ask @infisical.com staff.\n\nUse her Infisical login.\n');
  expect(findings.filter(({ line }) => line === 3)).toMatchObject([{ category: 'org-name', verdict: 'review' }]);
});

cases("a staff's mail domain", [
  'Invite ⟦flag:@quorvane.com⟧ staff. The ⟦flag:Quorvane⟧ way is best.',
  'Our work email is ⟦flag:@quorvane.com⟧. The ⟦flag:Quorvane⟧ way is best.',
  'Archive @quorvane.com emails. The ⟦keep:Quorvane⟧ way is best.',
  'Invite @example.com staff and @gmail.com colleagues.',
]);

const NOTES = 'See /home/toduvale/a.\n\n## Tracker integration notes\n\n';

cases('an item under a heading that speaks of options', [
  `${NOTES}- ⟦review:Asana⟧ (the old board) is reached through the broker.`,
  `${NOTES}- ⟦review:Asana⟧ user names match the mailboxes.`,
  `${NOTES}- ⟦keep:Asana⟧: boards and tasks`,
  `${NOTES}- ⟦keep:Asana⟧ for boards and long task lists`,
  `${NOTES}- ⟦keep:Asana⟧ boards (beta)`,
]);
