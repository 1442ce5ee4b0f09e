import { cases } from '../../support/marked.ts';

const REAL = 'See /home/toduvale/a.\n\n';

cases('a login beside its address', [
  `${REAL}Use the prefix, e.g. \`⟦flag:rvosk⟧\` from \`⟦mask:rvosk@tideledger.io⟧\`.`,
  `${REAL}Write to ⟦mask:holvek@tideledger.io⟧.\n\nGreet them with ⟦keep:holvek⟧.`,
  `${REAL}Write to ⟦mask:payroll@tideledger.io⟧ about ⟦keep:payroll⟧.`,
]);

cases('a series of logins', [
  `${REAL}Tracker usernames match the mailboxes of @tideledger.io (e.g. \`⟦flag:rvosk⟧\`, \`⟦flag:okvarne⟧\`).`,
  '**Logins:** ⟦flag:rvosk⟧, ⟦flag:t.duvale⟧ and ⟦flag:okvarne⟧.',
  'The user names are ⟦flag:rvosk⟧ and ⟦flag:okvarne⟧.',
  'Usernames: admin, root, guest.',
  'Usernames are lowercase, unique and short.',
  'List the usernames with `kubectl`, `zorvctl`, `grep` or `awk`.',
  'Usernames such as `alice`, `jdoe` or `test_user` are samples.',
]);

cases('initials that act as a company', [
  `${REAL}Skip the ⟦review:QRVX⟧-side attendees.`,
  `${REAL}They use a separate ⟦review:QRVX⟧ Jira instance.`,
  `${REAL}It is only for ⟦review:QRVX⟧ employees.`,
  `${REAL}Start the ⟦keep:GPU⟧ Linux instance, and do the ⟦keep:QRVX⟧-side checks.`,
  'They use a separate QRVX Jira instance.',
]);

cases('a brand in capitals', [
  `${REAL}We are ⟦review:VORTAK⟧-approved. Say insured, ⟦review:VORTAK⟧. Lead with VORTAK. End on VORTAK.`,
  `${REAL}Sort with ⟦keep:VORTAK⟧ first. Set \`VORTAK\` once. Then drop VORTAK again.`,
  `${REAL}Sort with ⟦keep:QRVXTZ⟧ first. Set QRVXTZ once. Then drop QRVXTZ again.`,
]);
