import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DATA_DIR } from '../../../scripts/lib/base/locations.ts';
import { secretRules } from '../../../scripts/lib/detect/rules/secret-rules.ts';
import { finderFor, seededText } from './matching.ts';

const find = finderFor(secretRules());
const random = seededText(20_251);
const hex = (length: number) => random(length, '0123456789abcdef');
const digits = (length: number) => random(length, '0123456789');
const base64 = (text: string) => Buffer.from(text).toString('base64');
const base64url = (value: object) => Buffer.from(JSON.stringify(value)).toString('base64url');
const token = `ghp_${random(36)}`;

describe("providers' shapes", () => {
  test.each([
    ['GitHub', token],
    ['GitHub, fine-grained', `github_pat_${random(22)}_${random(59)}`],
    ['GitLab, broken by hyphens', `glpat-${random(6)}-${random(6)}_${random(6)}`],
    ['AWS', `AKIA${random(16, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567')}`],
    ['AWS, with no digit', `AKIA${random(16, 'BCDFGHJKLMNPQRSTVWXZ')}`],
    ['Google', `AIza${random(35)}`],
    ['Anthropic', `sk-ant-api03-${random(93)}AA`],
    ['OpenAI', `sk-proj-${random(60)}_${random(60)}`],
    ['Hugging Face, in one case', `hf_${random(34, 'bcdfghjklmnpqrstvwxz')}`],
    ['Slack, with counted ids', `xoxb-${'123456789012'}-${'1234567890123'}-${random(24)}`],
    ['Stripe', `sk_live_${random(24)}`],
    ['SendGrid', `SG.${random(22)}.${random(43)}`],
    ['Telegram', `${digits(10)}:AA${random(33)}`],
    ['Terraform Cloud', `${random(14)}.atlasv1.${random(67)}`],
    ['Mailchimp', `${hex(32)}-us14`],
    ['a Slack webhook', `https://hooks.slack.com/services/T0${digits(7)}/B0${digits(7)}/${random(24)}`],
    [
      'a webhook with no long part',
      `https://hooks.zapier.com/hooks/catch/${digits(6)}/${random(3, 'bcdfg')}${digits(1)}kq/`,
    ],
    ['a Discord webhook', `https://discord.com/api/webhooks/${digits(18)}/${random(68)}`],
    ['a JWT', `${base64url({ alg: 'HS256' })}.${base64url({ sub: random(8) })}.${random(43)}`],
  ])('%s, in any syntax', (_, key) => {
    const coloured = [`\u001b[1m${key}\u001b[0m`, `"\\u001b[38;5;12m${key}\\u001b[0m"`];
    for (const text of [
      ...coloured,
      key,
      `Use ${key}.`,
      `{"a":"one\\n${key}"}`,
      `<i>${key}</i>`,
      `a%3D${key}`,
      `是${key}。`,
    ]) {
      expect(find(text)).toEqual({ [key]: 'sure' });
    }
  });

  test('every listed shape has three fields, marks of two characters or more, and a valid expression', () => {
    const lines = fs.readFileSync(path.join(DATA_DIR, 'secret-shapes.txt'), 'utf8').split('\n');
    for (const line of lines.filter((one) => one && !one.startsWith('#'))) {
      const fields = line.split(' | ');
      expect(fields, line).toHaveLength(3);
      for (const mark of fields[1].split(' ')) expect(mark.replace(/^\*/, '').length, line).toBeGreaterThan(1);
      expect(new RegExp(fields[2]).test(''), line).toBe(false);
    }
  });

  test('any generated token is found whole', () => {
    const property = fc.property(fc.integer({ min: 1, max: 2e9 }), (seed) => {
      const key = `npm_${seededText(seed)(36)}`;
      expect(find(`run ${key} now`)).toEqual({ [key]: 'sure' });
    });
    fc.assert(property, { seed: 7, numRuns: 500 });
  });

  test('a reason never quotes the credential', () => {
    const line = { text: token, start: 0, document: { type: 'document', path: 'a', part: 'content', text: token } };
    const matches = secretRules().flatMap((rule) => [...rule.find(line)]);
    expect(matches.map(({ reason }) => reason)).toEqual(['is a GitHub token: rotate it']);
  });
});

describe('private keys', () => {
  const fence = (word: string, kind = 'RSA PRIVATE KEY') => `-----${word} ${kind}-----`;
  const body = [random(64), random(64), random(64), `${random(22)}==`];

  test.each([
    ['on many lines', '\n'],
    ['with Windows line ends', '\r\n'],
    ['indented', '\n    '],
    ['escaped in JSON', '\\n'],
    ['as joined literals', '\\n" +\n  "'],
    ['on one line', ' '],
  ])('%s', (_, joint) => {
    const key = [fence('BEGIN'), ...body, fence('END')].join(joint);
    expect(find(`before\nx = "${key}"\nafter`)).toEqual({ [key]: 'sure' });
  });

  test('cut off before its footer', () => {
    const key = [fence('BEGIN'), ...body.slice(0, 3)].join('\n');
    expect(find(`${key}\n\nThe rest is lost.`)).toEqual({ [key]: 'sure' });
  });

  test.each([
    ['an elided body', [fence('BEGIN'), `${random(64)}...`, fence('END')]],
    ['a mention', [`It starts with ${fence('BEGIN')} and ends with ${fence('END')}.`]],
    ['a certificate', [fence('BEGIN', 'CERTIFICATE'), ...body, fence('END', 'CERTIFICATE')]],
    ['a public key', [fence('BEGIN', 'PUBLIC KEY'), ...body, fence('END', 'PUBLIC KEY')]],
  ])('%s stays', (_, lines) => expect(find(lines.join('\n'))).toEqual({}));
});

describe('one level of base64 down', () => {
  test.each([token, `user=ops\npassword=${random(20)}`, `{"note":"é","key":"${token}"}`])('case %#', (plain) => {
    expect(find(`blob: ${base64(plain)}`)).toEqual({ [base64(plain)]: 'sure' });
  });

  test('at the end of a path', () => {
    expect(find(`https://example.com/a/${base64(token)}`)).toEqual({ [base64(token)]: 'sure' });
  });

  test('wrapped, with the key across two lines', () => {
    const block = base64(`${'some words '.repeat(4)}${token} and more`).replace(/.{76}(?!$)/g, '$&\n');
    expect(find(`${block}\n`)).toEqual({ [block]: 'sure' });
  });

  test('harmless text stays', () => expect(find(base64('Nothing in this sentence is private.'))).toEqual({}));
});

describe('by context', () => {
  const value = `${random(9)}7${random(12)}`;

  test.each([
    'DB_PASSWORD=§',
    'export API_KEY_STAGING="§"',
    'password: §',
    'password: |\n  §',
    '{"clientSecret": "§"}',
    '{\\"api_key\\": \\"§\\"}',
    "'secret' => '§',",
    'api_key: str = "§"',
    'token = SecretStr("§")',
    'os.environ.get("SERVICE_TOKEN",   "§")',
    "process.env.API_KEY ?? '§'",
    'TOKEN="${API_TOKEN:-§}"',
    '- name: DB_PASSWORD\n  value: §',
    'variable "db_password" {\n  type    = string\n  default = "§"\n}',
    '<password>§</password>',
    '<add key="ApiKey" value="§" />',
    '<key>API_TOKEN</key>\n<string>§</string>',
    'Server=db;User Id=sa;Password=§;Encrypt=true',
    '//registry.example.com/:_authToken=§',
    'https://example.com/feed?access_token=§&page=2',
    'postgres://app:§@db/app',
    'redis://:§@cache:6379',
    'https://§@example.com/a.git',
    'app:§@tcp(db:3306)/app',
    'jdbc:oracle:thin:app/§@db:1521',
    'tool --password § --verbose',
    'mysql -u app -p§ shop',
    'sshpass -p § ssh host',
    'redis-cli -h cache -a § ping',
    'curl -s \\\n  -u "ops:§" https://example.com',
    "CREATE USER app IDENTIFIED BY '§';",
    'machine example.com login ops password §',
    'machine example.com\n  login ops\n  password §',
    'Authorization: Bearer §',
    'Cookie: theme=dark; sid=§',
    'The password for the staging box is §.',
    '- **API key:** `§`',
    '| Password | § |',
    '| User | Password |\n|---|---|\n| ops | `§` |',
    'Log in with admin / §',
    'Passwort: §',
    'Mot de passe : §',
    'contraseña: §',
    'Пароль: §',
    '数据库密码：§，请保密',
    'パスワードは§です',
    '비밀번호: §',
  ])('%s', (form) => expect(find(form.replace('§', value))).toEqual({ [value]: 'sure' }));

  test('a column of a CSV file', () => {
    expect(find(`password,user\r\n${value},ops\r\n`, 'users.csv')).toEqual({ [value]: 'sure' });
  });

  test.each([`^${value}`, `$${value}`, `a(${value}!b`])('a generated password may start like code (%#)', (password) => {
    expect(find(`password: "${password}"`)).toEqual({ [password]: 'sure' });
  });

  test('a password in a URL may hold a slash', () => {
    const password = `${value}/${random(12)}`;
    expect(find(`s3://ops:${password}@host/a`)).toEqual({ [password]: 'sure' });
  });

  test('a generated password with no digit, in a sentence', () => {
    const password = Array.from({ length: 8 }, () => random(1, 'bcdfghjk') + random(1, 'QWZVRTP')).join('');
    expect(find(`The password is ${password}.`)).toEqual({ [password]: 'sure' });
  });

  test("a wallet's recovery phrase, but not a test wallet's", () => {
    const phrase = Array.from({ length: 12 }, () => random(5, 'bcdfghjk')).join(' ');
    expect(find(`MNEMONIC="${phrase}"\nmnemonic: ${'test '.repeat(11)}junk`)).toEqual({ [phrase]: 'sure' });
  });

  test('a basic login', () => {
    const login = base64(`ops:${value}`);
    expect(find(`Authorization: Basic ${login}`)).toEqual({ [login]: 'sure' });
  });

  test('a licence key', () => {
    const key = Array.from({ length: 4 }, () => random(5, 'BCDFGHJKMPQRTVWXY2346789')).join('-');
    expect(find(`License key: ${key}`)).toEqual({ [key]: 'sure' });
  });

  test('no part of a password with marks in it, or of a long key, is left behind', () => {
    const marked = `${random(6)}<&|${random(6)}7;a=${random(4)})`;
    const long = random(700);
    expect(find(`DB_PASSWORD=${marked}\ntoken: "${long}"`)).toEqual({ [marked]: 'sure', [long]: 'sure' });
  });

  test.each([
    ['password: §', 'Marmalade1987!'],
    ['SMTP_PASS=§', 'walrus77'],
    ['DB_PASSWORD=§', 'marmalade'],
    ['The wifi password is `§`.', 'marmalade'],
    ['app_password = "§"', 'qwzk vbnr hjtp xmcl'],
    ['JWT_SECRET=§', 'walrus-harbour-2019'],
    ['PIN: §', '7394'],
    ['MAPS_KEY=§', hex(32)],
  ])('%s with a weaker value is left to a reader', (form, weak) => {
    expect(find(form.replace('§', weak))).toEqual({ [weak]: 'likely' });
  });

  test('in a test file, only a generated password counts', () => {
    const text = `password = "Marmalade1987!"\npassword = "${value}"`;
    expect(find(text, 'src/login.test.ts')).toEqual({ [value]: 'sure' });
  });
});

test.each([
  'password: <your-password>',
  'api_key = "YOUR_API_KEY_2"',
  'token: your-token-here',
  'password=REPLACE_ME',
  'password: changeme123',
  'POSTGRES_PASSWORD=postgres',
  'password: "SecureP@ssw0rd!"',
  'password: ${DB_PASSWORD}',
  'password: "{{ vault_db_password }}"',
  'token: ${{ secrets.NPM_TOKEN }}',
  'password=$(cat /run/secrets/db)',
  'PASSWORD=%DB_PASSWORD%',
  'password: op://vault/item/password',
  'token_env = "DEPLOY_TOKEN"',
  'password = os.environ["DB_PASSWORD"]',
  'password = request.form.password',
  'password: String!',
  'password: required',
  '"password": "Passwort"',
  'The password is stored in the keychain.',
  'secret: tls-cert-2024',
  'max_tokens: 4096',
  'proxy_pass $upstream$request_uri;',
  'echo "PASS: AVX-512"',
  'echo -n "user:password" | base64',
  'date -u +%Y-%m-%dT%H:%M:%SZ',
  'docker run -u 1000:1000 image',
  'mysql -u root -p shop',
  'postgres://user:password@localhost/app',
  'postgres://app:${PASSWORD}@db/app',
  'http://localhost:8080?to=a@example.com',
  'Authorization: Bearer $TOKEN',
  `Authorization: Basic ${base64('user:password')}`,
  `password: ${base64('changeme')}`,
  `ghp_${'x'.repeat(36)}`,
  `ghp_${'0'.repeat(36)}`,
  `ghp_${'1234567890'}abcdefghijklmnopqrstuvwxyz`,
  `api_key: ${'a1b2c3d4e5f6'}g7h8i9j0`,
  `api_key: ${random(12)}...`,
  `AKIA${'IOSFODNN7EXAMPLE'}`,
  `sk_test_${'4eC39HqLyjWDarjtT1zdp7dc'}`,
  `whsec_${base64('test_secret_key_for_testing')}`,
  `https://hooks.slack.com/services/T00000000/B00000000/${'X'.repeat(24)}`,
  `${base64url({ alg: 'HS256' })}.${base64url({ sub: '1234567890' })}.${random(43)}`,
  `api_key: pk_live_${random(24)}`,
  `public_key: ${random(44)}`,
  `next_page_token: ${random(32)}`,
  `token_id: ${hex(32)}`,
  `password_hash: ${hex(64)}`,
  `password: $2b$12$${random(53)}`,
  `key: ${hex(32)}`,
  `login/forgot/new_password: ${hex(32)}`,
  `integrity: sha512-${random(86)}==`,
  `ssh-ed25519 AAAAC3NzaC1lZDI1NTE5${random(48)}`,
  "'@prompts/password': 4.0.2(@types/node@20.11.5)",
  'task-scheduler-with-a-rather-long-name-2024',
])('no credential: %#', (text) => expect(find(text), text).toEqual({}));

describe("a credential's name is no credential", () => {
  test.each([
    '"lantornSessionKey": config.get("lantornSessionKey"),',
    '"lantornSessionKey": "lantornSessionKey",',
    'LANTORN_SESSION_KEY = "lantornSessionKey"',
    'const AUTH_KEY = "korvaneBrindleToken";',
    'password = settings.get("korvaneLogin2")',
    'password = getpass("Korvane1Login")',
  ])('%s', (text) => expect(find(text, 'app.py')).toEqual({}));

  test.each(['api_key = os.getenv("§")', 'api_key = config.get("apiKey", "§")', 'token = SecretStr("§")'])(
    'but a generated value is, in %s',
    (form) => {
      for (let round = 0; round < 200; round++) {
        const value = `${random(12)}7${random(12)}`;
        const plain = find(`api_key = "${value}"`, 'app.py');
        expect(find(form.replace('§', value), 'app.py')).toEqual(plain);
      }
    },
  );
});
