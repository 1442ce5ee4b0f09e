import { expect, test } from 'vitest';
import { privateFileReason } from '../../scripts/lib/detect/private-files.ts';

const keyHeader = (kind: string) => `-----BEGIN ${kind}-----\n`;

test.each([
  ['.env', /environment/],
  ['api/.env.production', /environment/],
  ['deploy/prod.env', /environment/],
  ['.ENV.bak', /environment/],
  ['backup.zip!/.env', /environment/],
  ['.ssh/id_ed25519', /private key/],
  ['android/release.keystore', /private key/],
  ['.aws/credentials', /login/],
  ['C:\\Users\\user\\.kube\\config', /login/],
  ['.netrc', /login/],
  ['.credentials.json', /login/],
  ['.claude.json', /login/],
  ['.zsh_history', /history/],
  ['.claude/history.jsonl', /conversations/],
  ['projects/-home-user-src/memory/notes.md', /conversations/],
  ['.claude/plans/launch.md', /conversations/],
  ['app/.claude/agent-memory/reviewer/MEMORY.md', /noted/],
  ['.claude/agent-memory-local/reviewer/MEMORY.md', /noted/],
  ['agent-memory/reviewer/MEMORY.md', /noted/],
  ['.claude/settings.local.json', /own agent settings/],
  ['CLAUDE.local.md', /own agent settings/],
  ['shell-snapshots/snapshot-zsh-1.sh', /state/],
  ['infra/terraform.tfstate.backup', /Terraform/],
])('%s is private', (path, reason) => expect(privateFileReason(path)).toMatch(reason));

test.each([
  ...['.env.example', '.env.local.sample', 'example.env', '.env.template', '.env.production.enc', '.envrc'],
  ...['src/env.ts', '.env.d.ts', 'docs/.env.md', 'id_ed25519.pub', 'src/credentials.ts', 'lib/history.js'],
  ...['docs/private-keys.md', 'projects/site/README.md', '.claude/settings.json', '.claude/skills/debug/notes.md'],
  ...[
    'docs/plans/launch.md',
    'skills/agent-memory/SKILL.md',
    'agent-memory/references/a.md',
    'tasks/build.json',
    'talk.key',
    'main.tf',
    'tfstate.go',
  ],
])('%s is not', (path) => expect(privateFileReason(path, 'Plain text.\n')).toBeUndefined());

test.each([
  ['tls/server.pem', keyHeader('EC PRIVATE KEY'), keyHeader('CERTIFICATE')],
  [
    'references/chat-export.md',
    '# Plan\n\n**Link:** https://chatgpt.com/c/6a1b22c9-0\n\n## Prompt:\nWhy?',
    '# Exports\n\nAn address looks like https://chatgpt.com/c/6a1b22c9-0.\n\n## Steps',
  ],
  ['logs/run.jsonl', '{"parentUuid":null,"type":"user"}', '{"question":"Why?"}'],
  ['.docker/config.json', '{"auths":{"a":{"auth":"abc"}}}', '{"credsStore":"desktop"}'],
  ['cookies.txt', '# Netscape HTTP Cookie File\n', 'Flour, butter, sugar\n'],
])('the text of %s decides', (path, privateText, otherText) => {
  expect(privateFileReason(path, privateText)).toBeDefined();
  expect(privateFileReason(path, otherText)).toBeUndefined();
  expect(privateFileReason(path)).toBeUndefined();
});
