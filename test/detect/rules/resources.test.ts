import { cases } from '../../support/marked.ts';

const UUID = '5d2c8e71-a94b-4f03-b6e1-c7a2d9f04b38';
const HEX = UUID.replaceAll('-', '');

cases('cloud accounts and resources', [
  'arn:aws:sqs:us-east-1:⟦mask:482910573664⟧:jobs',
  'arn:aws-us-gov:iam::⟦mask:482910573664⟧:root',
  'AWS account ⟦flag:482910573664⟧',
  'Account ID: ⟦flag:4829-1057-3664⟧',
  { 'a.yaml': 'aws_account_id: "⟦flag:482910573664⟧"\n' },
  '| Env | Account |\n|---|---|\n| prod | ⟦flag:482910573664⟧ |\n',
  { 'a.md': 'arn:aws:iam::482910573664:root', 'b.md': 'Switch to ⟦mask:482910573664⟧.' },
  'gcloud run deploy --project ⟦flag:korvane-prod-4821⟧',
  'gcloud config set project ⟦flag:korvane-prod⟧',
  'GOOGLE_CLOUD_PROJECT=⟦flag:korvane-prod⟧',
  'projects/⟦flag:korvane-prod⟧/secrets/db/versions/1',
  `az account set --subscription ⟦flag:${UUID}⟧`,
  `/subscriptions/⟦flag:${UUID}⟧/resourceGroups/⟦flag:rg-korvane-prod⟧`,
  `AZURE_TENANT_ID=⟦flag:${UUID}⟧`,
  'aws s3 ls --profile ⟦flag:korvane-prod⟧',
  'kubectl --context ⟦flag:korvane-prod-eks⟧ get pods',
  'Stop ⟦flag:i-0b7e4c19d2a85f360⟧ in ⟦flag:vpc-0c4e7a19b2d85f361⟧ with ⟦flag:sg-07e4c19d⟧.',
  'Hosted zone ⟦flag:Z04821937KQ2M9XLWRTV⟧',
  'Copy to ⟦flag:gs://korvane-exports⟧/a',
  'arn:aws:s3:::⟦flag:korvane-exports⟧/*',
  { 'main.tf': 'bucket = "⟦flag:korvane-tf-state⟧"\n' },
  { 'wrangler.toml': `account_id = "⟦flag:${HEX}⟧"\n` },
  'Analytics: ⟦flag:G-7KQ2M9XLWR⟧ and ⟦flag:UA-48219376-1⟧',
  'Read ⟦flag:op://Korvane/Database/password⟧',
]);

cases('ids in a run, in a path or in groups', [
  'Removed customers/⟦flag:7305918264⟧/conversionActions/⟦flag:6148207395⟧.',
  'See customers/⟦flag:7305918264⟧/clientLinks/⟦flag:6148207395⟧~⟦flag:5927380146⟧.',
  'Stream ID ⟦flag:4829105737⟧, container ID ⟦flag:183920476⟧, business ID ⟦flag:1029384756102939⟧',
  'Campaign IDs: ⟦flag:48291057⟧, ⟦flag:93820174⟧, ⟦flag:58203917⟧ and ⟦flag:70394857⟧.',
  'customers/⟦flag:8302947165⟧/campaigns/⟦flag:2948571630⟧',
  'The ads account is ⟦flag:148-392-0615⟧.',
  { 'a.py': 'customer_id = "⟦flag:148-392-0615⟧"\n' },
  'chat_id: ⟦review:-1001234509876⟧',
  'Send it to ⟦flag:-1001482913765⟧.',
  'It failed in ⟦flag:ses_3f9aK2mQ8xLp7RtY4vB1nC6dEz⟧ at ⟦flag:msg_c1f9aK2mQ8xLp7RtY4vB1nC6dE⟧.',
  'customers/1234567890/campaigns/2345678901, account 123-456-7890, chat_id: -1001234567890',
  'Campaign ID: 20240115, in part 148-392-0615; msg_handler_for_every_thread',
]);

cases('vault references', [
  'op read "op://⟦flag:Family Vault⟧/⟦flag:attic-router⟧/password"',
  'op read op://⟦flag:Engineering⟧/⟦flag:Deploy Key⟧/credential',
  'op read op://⟦keep:Private⟧/⟦flag:korvane-bot⟧/⟦keep:token⟧',
  'op://vault/item/field op://VaultName/ItemName/x op://$VAULT/${ITEM}/x op://<vault>/<item>/x op://dev/db/password',
]);

cases('plain names in a real environment', [
  'See /home/toduvale/a.\n\n    AWS_PROFILE=⟦flag:billing-reader⟧ make\n',
  'See /home/toduvale/a and ⟦flag:https://github.com/korvane/ledger/pull/482⟧.',
  'See /home/toduvale/a and ⟦keep:https://github.com/nodejs/node/issues/482⟧.',
  'Load ~/Library/LaunchAgents/com.⟦flag:korvane⟧.sync.plist',
]);

cases('resource look-alikes', [
  'AWS_PROFILE=billing-reader make; see https://github.com/korvane/ledger/pull/482',
  'arn:aws:iam::aws:policy/ReadOnlyAccess arn:aws:iam::111122223333:root arn:aws:iam::${ACCOUNT}:root account 000000000000',
  's3://bucket/key s3://your-bucket-name gs://example-bucket s3://${BUCKET} s3://<bucket> s3://amzn-s3-demo-bucket',
  '**How to apply:** quandelor, as the db is read',
  'gcloud --project my-project; gcloud --project $PROJECT; aws --profile default; tsc --project tsconfig.json',
  'i-1234567890abcdef0 vpc-12345678 sg-xxxxxxxx ami-0abcdef1234567890',
  'tenant_id: 00000000-0000-0000-0000-000000000000\nid: 550e8400-e29b-41d4-a716-446655440000',
  `md5 ${HEX} and 482910573664 bytes`,
]);

cases("a platform's constants, which a command needs as they are", [
  `Logs are in /home/tovrek/logs.\n\n    Add-MpPreference -AttackSurfaceReductionRules_Ids ⟦spare:${UUID}⟧`,
  `Logs are in /home/tovrek/logs. Register the CLSID {⟦spare:${UUID}⟧}.`,
  `Logs are in /home/tovrek/logs. Assign role definition id ⟦spare:${UUID}⟧.`,
  `Logs are in /home/tovrek/logs. The notes are in ⟦mask:${UUID}⟧.`,
]);

cases('channels, pages and tickets', [
  'Post in ⟦flag:#korvane-deploys⟧.',
  'Alerts go to the ⟦flag:#payments-oncall⟧ channel.',
  { 'a.yaml': 'slack_channel: "⟦flag:#team-ledger⟧"\n' },
  'Mention <@⟦flag:U04KQ2M9XLW⟧> in <#⟦flag:C07RT4V8NZB⟧>.',
  'SLACK_TEAM_ID=⟦flag:T04KQ2M9XLW⟧',
  'Discord channel id ⟦flag:1148291376502847561⟧',
  'TELEGRAM_CHAT_ID=⟦flag:-1001482913765⟧',
  `NOTION_PAGE_ID=⟦flag:${UUID}⟧`,
  `run --database-id ⟦flag:${HEX}⟧`,
  `The Notion database is \`⟦flag:${HEX}⟧\`.`,
  'Confluence page ⟦flag:482913765⟧',
  'SPREADSHEET_ID = "⟦flag:1qK7xZp2Lw9RtV4mNc8YbH3sJd6FgA0eUi5oPkXyTzQw⟧"',
  'See ⟦flag:LEDG-4821⟧ for the history.',
  { 'a.ts': '// Workaround for ⟦flag:LEDG-4821⟧\n' },
  'Incident ⟦flag:INC0048213⟧ has the details.',
  'Jira project key: ⟦flag:LEDG⟧',
  'Search for project = ⟦flag:LEDG⟧ AND status = Open',
  { 'a.md': 'Jira ticket LEDG-4821.', 'b.md': 'Name branches after ⟦flag:LEDG-77⟧.' },
]);

cases('channel and ticket look-alikes', [
  'Fixed the issue with AVX-512 and DNS-1123 names.',
  'Post in #general, #random or #your-channel.',
  'Colours #fff, #c0ffee and #dead-beef in CSS; #include <a>; issue #123; C#; #!/bin/sh',
  'Tweet with #buildinpublic and #machine-learning.',
  { 'a.css': '#main-nav { color: #abc; }' },
  'ISO-8601 AES-256 GPT-4 PEP-8 CWE-79 X-509 COVID-19 BSD-3 ES-2015 IEEE-754 JSR-310 HTTP-404 SOC-2 FIPS-140',
  'Name it PROJ-123, ABC-456, JIRA-1234 or TICKET-42.',
  'Requirements REQ-001, FR-12, ADR-003 and TC-104.',
]);

cases('git references', [
  'git clone ⟦mask:git@git.korvane.io:platform/ledger.git⟧',
  'git clone ⟦mask:ssh://git@gitlab.korvane.io:2222/platform/ledger.git⟧',
  'git clone ⟦flag:git@github.com:brindlewick/ledger.git⟧',
  'git clone ⟦flag:https://github.korvane.com/platform/ledger⟧',
  'Our private repo is ⟦flag:https://github.com/brindlewick/ledger⟧.',
  'gh pr list --repo ⟦flag:brindlewick/ledger⟧',
  'git checkout ⟦flag:toduvale/fix-ledger-sync⟧',
  'git checkout ⟦flag:feature/LEDG-4821-retry⟧',
  'It broke in commit ⟦flag:9f4c2e7⟧.',
  'git revert ⟦flag:9f4c2e71b8d03a65c1e9f47a2b6d80c3e5f19a74⟧',
  'Fixed in ⟦flag:brindlewick/ledger#482⟧.',
  'git clone git@github.com:user/repo.git; git clone https://github.com/your-org/your-repo.git',
  'git checkout main; git checkout -b feature/my-feature; git push origin release/1.2; git show abc1234',
  { 'ci.yml': 'steps:\n  - uses: actions/setup-node@39370e3970a6d050c480ffad4ff0ed4d3fdee5af # v4\n' },
  {
    '.pre-commit-config.yaml':
      'repos:\n  - repo: https://github.com/psf/black\n    rev: 9f4c2e71b8d03a65c1e9f47a2b6d80c3e5f19a74\n',
  },
]);
