import { expect, test } from 'vitest';
import { cases, findingsIn } from '../support/marked.ts';

const REAL = 'See /home/toduvale/a.\n\n';
const about = (description: string, body: string) => ({
  'SKILL.md': `---\nname: helper\ndescription: ${description}\n---\n\n${REAL}${body}\n`,
});

cases('a vendor that is no option', [
  `${REAL}Offer two options:\n\n- **Staff do it** (an analyst reads them, notes it in ⟦review:Asana⟧, escalates)\n- **Nobody does**`,
  `${REAL}It makes a ⟦review:Bitwarden⟧ entry, a ⟦review:Looker⟧ clone, the ⟦review:Porkbun⟧ record and a ⟦review:Tailscale⟧ key.`,
  `${REAL}Drop the ⟦review:Sage⟧ backup where the ⟦review:Xero⟧ import finds it.`,
  `${REAL}Offer two options:\n\n- **⟦keep:Asana⟧** for a team\n- A text file`,
  `${REAL}It reads ⟦keep:Bitwarden⟧, ⟦keep:Looker⟧, ⟦keep:Porkbun⟧ and ⟦keep:Tailscale⟧.`,
  `${REAL}Export it to ⟦keep:Sage⟧ or ⟦keep:Xero⟧.`,
  `${REAL}Paint it ⟦keep:sage⟧. ⟦keep:Sage⟧ advice helps.`,
]);

test.each(['This makes the customer Tailscale group.', 'Our client Tailscale pays late.'])(
  "a supplier is not called the publisher's product: %s",
  async (line) => {
    const findings = await findingsIn(about('Sets up Tailscale.', line));
    const reasons = findings.filter(({ text }) => text === 'Tailscale').map(({ reason }) => reason);
    expect(reasons.length).toBeGreaterThan(0);
    expect(reasons.join()).not.toContain('publisher');
  },
);

cases('initials that are spelled out', [
  `${REAL}Bodies are ADF (Annotated Draft Format). Build the ⟦keep:ADF⟧ first.`,
  `${REAL}The Annual Cost Report (ACR) is due. Send the ⟦keep:ACR⟧ on.`,
  `${REAL}Jobs are in ADF (Azure Data Factory). Start the ⟦flag:ADF⟧ job.`,
  `${REAL}Keys are in the Key Management Service (KMS). Ask ⟦flag:KMS⟧ for one.`,
  `${REAL}Bodies are ADF (Annotated Draft Format). Start the ⟦flag:ADF⟧ job beside AKS.`,
]);

cases("a host on the subject's domain", [
  about('Reads orders on Uber Freight.', 'Go to ⟦keep:https://shippers.uberfreight.com/orders⟧.'),
  about('Reads orders.', 'Go to ⟦review:https://shippers.uberfreight.com/orders⟧.'),
  about('Reads orders on Uber Freight.', 'Go to ⟦flag:https://jenkins.uberfreight.com/orders⟧.'),
  about('Reads orders on Blue Heron.', 'Go to ⟦review:https://shippers.blueheron.com/orders⟧.'),
]);

cases('names that a program needs', [
  `${REAL}\`\`\`yaml\ndriver: ODBC Driver 17 for ⟦keep:SQL Server⟧\n\`\`\`\n`,
  `${REAL}Install the ⟦keep:SQL Server⟧ Native Client.`,
  `${REAL}The orders are copied off ⟦review:SQL Server⟧ at night.`,
  `${REAL}Clone it to ~/projects/⟦keep:airflow_dags⟧ or ~/projects/⟦keep:helm-charts⟧.`,
  `${REAL}Clone it to ~/projects/⟦review:vorlath_dags⟧.`,
]);

const skill = (body: string) => ({ 'SKILL.md': `---\nname: notes\ndescription: Keeps notes.\n---\n${body}\n` });

cases("a page's path calls no vendor", [
  skill('See `notes/⟦keep:datadog⟧/alerts.md`. We use ⟦mask:Datadog⟧ for alerts.'),
  skill('We use ⟦mask:Datadog⟧ for alerts.\n\n```sh\ncat docs/⟦keep:datadog⟧-setup.md\n```'),
  skill('Run `scripts/⟦keep:datadog⟧/alerts.py`. We use ⟦keep:Datadog⟧ for alerts.'),
]);
