// Credentials with no shape of their own, known by the name, flag, sentence or column heading beside them.

import { anyPattern, memoised, perPath, type Range } from '../../base/text.ts';
import { list } from '../digits.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { endOfMatch, holdsAt } from '../sticky.ts';
import { matchesOf, partsOf } from '../words.ts';
import { type Evidence, judgePassword, judgeToken, matchAt, secretMatch } from './secret-values.ts';

interface Value extends Range {
  text: string;
  isQuoted: boolean;
  /** The function whose first argument it is. */
  callee?: string;
}

const LONGEST_VALUE = 300;
/** A literal, perhaps as the first argument of a call that wraps it. */
const QUOTED = /(?:([A-Za-z][\w.:]{1,40})\()?[bruN@]?(\\?["'`]|[“‘「])((?:(?!\2)[^\r\n”’」\\]|(?!\2)\\.){1,300})/y;
const BARE = /[^\0- \s"'`<>|\\\u2E80-\uFFFF“”]{1,300}/y;
/** Where the next field, an entity or the end of a link starts. Elsewhere these marks are part of a password. */
const NEXT_FIELD = /(?:[&;,][A-Za-z_][\w.-]{0,40}[=:]|;(?:User|Initial|Data)$|&(?:lt|gt|amp|quot);|\)?\]\().*/;
const SOLE_SETTING = /^[\s-]{0,40}(?:export )?(?:[A-Z0-9_]{1,60}=|[\w.-]{1,60}(?:: | = ))(?=\S{8,200}$)/y;

/** The value that starts at `at`, counted from the start of the line. It may stand on a later line. */
function valueAt(line: Line, at: number): Value | undefined {
  const quoted = matchAt(QUOTED, line.document.text, line.start + at);
  if (quoted) {
    const { 0: whole, 1: callee, 3: text = '' } = quoted;
    return { text, start: at + whole.length - text.length, end: at + whole.length, isQuoted: true, callee };
  }
  // Alone on its line, a generated password may hold any mark, and no part of it may be left behind.
  const isSole = endOfMatch(SOLE_SETTING, line.text, 0) === at && !/\\n|<\/?\w+>|["'`,;]$/.test(line.text);
  const bare = matchAt(BARE, line.document.text, line.start + at)?.[0];
  const text = isSole ? line.text.slice(at) : bare?.replace(NEXT_FIELD, '').replace(/[.,;:)\]}]{1,8}$|\*\*\W?$/, '');
  return text ? { text, start: at, end: at + text.length, isQuoted: false } : undefined;
}

function matchOfValue(line: Line, { text, start, end }: Value, evidence: Evidence, what: string): Match {
  const wasCut = text.length > LONGEST_VALUE - 10;
  const rest = wasCut ? matchAt(/[\w+/=.%-]*/y, line.document.text, line.start + end)?.[0] : undefined;
  return secretMatch({ start, end: end + (rest?.length ?? 0) }, evidence, what);
}

/** `weak` is a name that is often something else, such as `key` or `auth`. */
type Kind = 'password' | 'pass' | 'pin' | 'licence' | 'secret' | 'token' | 'weak';

const WHAT: Record<Kind, string> = {
  password: 'a password',
  pass: 'a password',
  pin: 'a PIN',
  licence: 'a licence key',
  secret: 'a secret',
  token: 'a key or token',
  weak: 'a key or token',
};

const PASSWORD_WORDS = list(`password passwd passphrase passcode passwort kennwort passord contrasena senha wachtwoord
  haslo heslo parola salasana losenord adgangskode sifre`);
const OTHER_PASSWORDS = [
  ...list(
    `contraseña hasło lösenord şifre jelszó пароль 密码 密碼 口令 パスワード 暗証番号 비밀번호 비번 암호 पासवर्ड סיסמה`,
  ),
  ...['mot de passe', 'mật khẩu', 'kata sandi', 'كلمة المرور'],
];
const OTHER_TOKENS = list(
  '密钥 密鑰 秘钥 金鑰 令牌 授权码 トークン キー シークレット 토큰 시크릿 токен ключ schlüssel',
);
const NAME_WORDS = list(`pass pwd pw psk pin mdp secret token key credential credentials creds auth authorization pat
  sig signature licence license serial activation session sessionid sid clave chave`);
/** Written in one case, these are single words to the matcher. */
const JOINED_NAMES = list(`pgpassword dbpassword dbpass sshpass requirepass masterauth storepass keypass rootpw bindpw
  apikey apitoken apisecret appkey appsecret authkey authtoken accesskey accesstoken secretkey secretaccesskey
  privatekey privkey clientsecret corpsecret licensekey presharedkey phpsessid jsessionid`);

/** A telling word and the rest of its identifier. */
const NAME = new RegExp(
  `(?:${[...PASSWORD_WORDS, ...NAME_WORDS, 'sessid'].join('|')})\\w{0,40}(?:-(?:key|value|prod|dev))?(?: code| number)?|` +
    [...OTHER_PASSWORDS, ...OTHER_TOKENS].join('|'),
  'gi',
);

/** Before the last word, these say that the value is public, an index, or made up. */
const HARMLESS_NAME = new RegExp(
  `(?:^| )(?:${list(`public pub publishable anon site page next continuation sync cursor csrf xsrf idempotency cache
    partition sort foreign object s3 row dedup host gpg hashed has is show forgot invalid wrong fake mock dummy example
    sample existing proxy fastcgi`).join(
    '|',
  )})(?: api)? (?:key|token|pass)$|(?:hashed|forgot|invalid|wrong|fake|mock|dummy|example|sample|existing) \\w+$|(?:^| )1 ?password$`,
);
/** After a telling word, these say that the value is about the credential: `TOKEN_URL`, `passwordHash`. */
const ABOUT_WORDS = new Set(
  list(`id ids name names file path dir url uri endpoint arn ref hash digest sha env var type kind length len size count
    prefix suffix header field label pattern regex version address addr fingerprint policy format mode expiry ttl at
    error message text hint placeholder input class user username email algorithm method provider store vault`),
);
const KEY_USES = list(`api app application access auth priv private signing encryption master account admin service role
  subscription client consumer shared session integration routing ingest write hmac aes jwt functions`);

const KINDS: readonly [Kind, RegExp][] = [
  ['password', new RegExp(`(?:${[...PASSWORD_WORDS, ...OTHER_PASSWORDS].join('|')}|masterauth|(?:^| )(?:psk|mdp))$`)],
  ['password', /(?:db|ssh|require|store|key|root|bind|admin|user|smtp|mail|sql|redis|wifi|ftp) ?(?:pass|pwd|pw)$/],
  ['pass', /(?:^| )(?:pass|pwd|pw)$/],
  ['pin', /(?:^| )pin$/],
  ['licence', /(?:licen[sc]e|product|activation|registration|serial) ?key$|(?:^| )(?:licen[sc]e|serial|activation)$/],
  ['secret', /secret(?: ?key)?$/],
  ['token', new RegExp(`(?:(?:${KEY_USES.join('|')}) ?key|token|${OTHER_TOKENS.join('|')})$`)],
  ['token', /(?:^| )(?:pat|credentials?|creds|authorization|phpsessid|jsessionid|connect sid|amz signature)$/],
  ['weak', /(?:^| )(?:key|auth|sig|session|sessionid|clave|chave)$/],
];

const kindOfName = memoised((name): Kind | null => {
  const spaced = name.replace(/([a-z])(?=[A-Z\d])|(\d)(?=[A-Z][a-z])/g, '$1$2 ').toLowerCase();
  const words = spaced.split(/[_.?& -]+/);
  // Up to two words may follow, as in `API_KEY_STAGING`.
  for (let dropped = 0; dropped <= 2 && words.length > 0; dropped++) {
    const joined = words.join(' ');
    if (HARMLESS_NAME.test(joined)) return null;
    const kind = KINDS.find(([, pattern]) => pattern.test(joined))?.[0];
    if (kind) return dropped === 0 || !['weak', 'pass'].includes(kind) ? kind : null;
    if (ABOUT_WORDS.has(words.pop() ?? '')) return null;
  }
  return null;
});

/** What gives a name its value in code, config and markup. */
const ASSIGNS = anyPattern(
  [
    // A name and then a value: in a manifest or XML attributes, a Terraform variable, a property list.
    /\\?["']?,?\s{1,60}["']?(?:value|default)["']?\s?[:=]\s?/,
    /" ?\{\s{1,60}(?:(?:type|sensitive|description) {0,20}=.{1,200}\n\s{0,20}){0,3}default {0,20}= /,
    /<\/key>\s{0,60}<string>/,
    /["']?>(?:<!\[CDATA\[)?(?=[^<>\s]{1,300}(?:<\/|\]\]>))/,
    /:? [&']{0,2}(?:[Ss]tring|str|SecretStr) ?= ?/,
    /(?:\\?["'`]|\*\*|\]){0,3}(?: \([^()]{1,30}\))?[ \t]{0,40}(?:=>|[:?]=|={1,3}|:-(?=\S)|[:：＝])(?:\*\*)?[ \t]{0,40}(?:[|>]-?\r?\n[ \t]{1,40}|\(?\r?\n[ \t]{1,40}(?=["']))?/,
  ],
  'y',
);
/** What may give it one: a call, a default, a table row, a sentence, a command's flag. */
const SUGGESTS = anyPattern(
  [
    /(?:["'], {0,20}|(?:["'][)\]])? (?:\|\||\?\?|or) |\()(?=["'])/,
    /(?:`|\*\*)? {0,40}\| {0,40}(?=[^|\n]{1,300}\|)/,
    /(?: (?:for|of|to|on|für|de|do|du|para) [^\n:=]{1,50}?)?(?::| (?:is|was|ist|lautet|est|es|é|è|är|er|to)(?: set to| now| still)?:?) (?:\*\*)?/,
    / ?(?:是|为|為|は|는|은|—|→)[:：]? ?/,
    /(?:`|\*\*)?[ \t]{1,20}/,
  ],
  'y',
);

const CODE_FILE = /\.(?:[cmg]?[jt]sx?|py|rb|go|rs|java|kt|swift|cs|php|c|cc|cpp|h|scala|dart|lua|exs?|vue|svelte|tf)$/;
const isCodeFile = perPath((path) => CODE_FILE.test(path));
const TEST_FILE = /[._-](?:test|spec)\.\w+$|(?:^|\/)(?:test_\w+\.py$|(?:tests?|__tests__|e2e|fixtures)\/)/;
/** What a schema or a form says about a password, where a config file would give one. */
const DESCRIPTION =
  /^(?:string|required|optional|boolean|number|hidden|masked|prompt|enabled|disabled|always|never|unset|unused|input|field|current|value|environment|generated|random|blank|stored|encrypted|unknown|missing|invalid|incorrect|correct|reset|function|object)|\b(?:the|is|a|to|must|not|be|at|of|or|in)\b/;

interface Naming {
  name: string;
  kind: Kind;
  /** Whether the syntax assigns, rather than merely suggests. */
  assigns: boolean;
}

const isVariable = (name: string): boolean => /(?:^| )[A-Z][A-Z0-9_]+$/.test(name);

function judgeNamedPassword(line: Line, { name, kind, assigns }: Naming, value: Value): Evidence | undefined {
  const { text, isQuoted } = value;
  // `pass` is also a verb and a test's result.
  if (kind === 'pass') {
    const evidence = assigns && !/^[a-z\d]+[_-][a-z\d_-]+$/.test(text) ? judgePassword(text, false) : undefined;
    return evidence === 'sure' || line.text[value.start - (isQuoted ? 2 : 1)] === '=' ? evidence : undefined;
  }
  // In a sentence, the next word may be any word, a link or an address.
  const standsOut = /\d|(?:[a-z][A-Z].*){4}/.test(text) && !/[\][]|@.*\./.test(text);
  if (!assigns && !isQuoted && !standsOut) return undefined;
  const endsLine = /^["'`]?[,;]? ?(?:#|$)/.test(line.text.slice(value.end, value.end + 4));
  const isPlain = /^(?:[a-z]+(?:[ -][a-z]+){3,5}|[a-z]{6,}|\d{6,})$/.test(text) && !DESCRIPTION.test(text);
  const endsInPassword = !/(?:password|passwd)[\w-]/i.test(name);
  const isStated = assigns ? endsLine : isQuoted && / is /.test(line.text.slice(value.start - 5, value.start));
  const evidence = judgePassword(text, isPlain && isStated && endsInPassword);
  return evidence === 'sure' || endsInPassword || isVariable(name) ? evidence : undefined;
}

function judgeLicence(name: string, text: string): Evidence | undefined {
  const saysKey = /key$|code$/i.test(name);
  const isGrouped = /^[A-Z0-9]{4,8}(?:-[A-Z0-9]{4,12}){2,}$/i.test(text) && /\d[A-Z]|[A-Z]\d|^[A-Z-]{19,}$/i.test(text);
  if (!isGrouped) return saysKey ? judgeToken(text) : undefined;
  return judgePassword(text, true) && (saysKey ? 'sure' : 'likely');
}

function judgeWeaklyNamed({ name, assigns }: Naming, text: string): Evidence | undefined {
  if (!(assigns || isVariable(name)) || text.length < 20 || !judgeToken(text)) return undefined;
  // Under a bare `key`, a digest or an identifier is an index. A variable, a query or a longer name says more.
  const saysMore =
    isVariable(name) || /[?&]\w+$|[a-z][_.-]?key$/i.test(name) || (/_session$/.test(name) && !text.includes('-'));
  return saysMore || (/[A-Za-z0-9+/]{20}/.test(text) && /\d.*\d/.test(text) && /[A-Z]/.test(text))
    ? 'likely'
    : undefined;
}

/** A function that fetches a value by its name, or asks for it. */
const LOOK_UP = /get|env|fetch|read|load|find|look_?up|resolve|require|config|setting|param|prompt|input|ask|pop$/i;
const lettersOf = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

/** Words in any case style, with one number at most. A generated value changes case more often, and lacks vowels. */
function isIdentifier(text: string): boolean {
  if (!/^[A-Za-z][\w./:-]*$/.test(text) || /\d\D+\d|\d{3}/.test(text)) return false;
  const words = partsOf(text);
  return words.join('').length >= words.length * 3.5 && words.every((word) => word.length < 5 || /[aeiouy]/.test(word));
}

/** Whether the value is what a credential is called: the key's own name, or the one that it is looked up by. */
function isItsName({ name, kind }: Naming, { text, callee }: Value): boolean {
  if (text.length > 60) return false;
  const letters = lettersOf(text);
  if (letters.length > 5 && lettersOf(name).endsWith(letters)) return true;
  // People paste the key itself into a look-up, so the argument must still read as a name.
  const isCalledOne = callee ? LOOK_UP.test(callee) : kind !== 'password' && /[a-z\d](?:Key|Token)$/.test(text);
  return isCalledOne && isIdentifier(text);
}

function judgeNamed(line: Line, naming: Naming, value: Value): Evidence | undefined {
  const { name, kind, assigns } = naming;
  const { text, isQuoted } = value;
  if (kind === 'password' || kind === 'pass') return judgeNamedPassword(line, naming, value);
  if (kind === 'pin') return assigns && /^(?!1234|(\d)\1+$)\d{4,8}$/.test(text) ? 'likely' : undefined;
  if (kind === 'licence') return judgeLicence(name, text);
  if (kind === 'weak') return judgeWeaklyNamed(naming, text);
  const evidence = judgeToken(text);
  if (evidence && !assigns && text.length < 20) return isQuoted ? 'likely' : undefined;
  // People choose some secrets themselves, as they do passwords.
  const isChosen = !evidence && kind === 'secret' && assigns && isVariable(name) && judgePassword(text, false);
  return isChosen ? 'likely' : evidence;
}

/** The identifier around a telling word, or that word with the one before it: "API key". */
function nameAround(text: string, { start, end }: Range): string | undefined {
  const from = start - (matchAt(/(?<=([\w.?&-]{1,40}|[A-Za-z]{1,16} ))/y, text, start)?.[1]?.length ?? 0);
  // In a list of paths and their digests, the last segment names no credential.
  return text[end] === ':' && holdsAt(/(?<=[\w-]\/)/y, text, from) ? undefined : text.slice(from, end);
}

/** It follows most telling words, and is quicker to see than a value is to read. */
const PLAIN_WORD = /[A-Za-z][a-z-]{0,40}(?:[.,;:)]? |\r?\n)/y;

function namedValue(line: Line, word: Range): Match | undefined {
  const { text, path } = line.document;
  const assigned = endOfMatch(ASSIGNS, text, line.start + word.end);
  const assigns = assigned >= 0;
  const from = assigns ? assigned : endOfMatch(SUGGESTS, text, line.start + word.end);
  if (from < 0 || (!assigns && holdsAt(PLAIN_WORD, text, from))) return undefined;
  const value = valueAt(line, from - line.start);
  if (!value || value.text.length < 4) return undefined;
  if (!value.isQuoted) {
    // A plain word straight after the name is the sentence going on.
    if (!assigns && /^[A-Za-z][a-z-]*$/.test(value.text)) return undefined;
    if (isCodeFile(path) && !/\d.*[A-Za-z].*\d/.test(value.text)) return undefined;
  }
  const name = nameAround(line.text, word);
  const kind = name && kindOfName(name);
  if (!kind) return undefined;
  const naming = { name, kind, assigns };
  const evidence = judgeNamed(line, naming, value);
  if (!evidence || isItsName(naming, value)) return undefined;
  // Tests make up passwords by the dozen, so there only a generated one counts.
  if (evidence === 'likely' && TEST_FILE.test(path) && !judgeToken(value.text)) return undefined;
  return matchOfValue(line, value, evidence, WHAT[kind]);
}

const namedRule: Rule = {
  id: 'named-credential',
  category: 'secret',
  description: 'A value that a key, variable, flag, tag or sentence calls a password, key or token.',
  cues: { words: [...PASSWORD_WORDS, ...NAME_WORDS, ...JOINED_NAMES, 'passe', 'sandi'], marks: ['nonAscii'] },
  find(line: Line): Match[] {
    const matches: Match[] = [];
    for (let word = matchAt(NAME, line.text, 0); word; ) {
      const end = word.index + word[0].length;
      const match = namedValue(line, { start: word.index, end });
      if (match) matches.push(match);
      word = matchAt(NAME, line.text, match?.end ?? end);
    }
    return matches;
  },
};

/** Each ends where the password starts. */
const PASSWORD_ARGUMENT = anyPattern(
  [
    /\b(?:mysql\w{0,6}|mariadb|7za?)\b[^|;&\n]{0,200}? -p(?=\S)/,
    /\b(?:sshpass|mongo\w{0,7}|(?:docker|podman|az|oc|registry) login)(?: [^|;&\n]{0,200}?)? -p ?/,
    /\bredis-cli(?: [^|;&\n]{0,200}?)? -a /,
    /\b(?:sqlcmd|mosquitto_[ps]ub|unzip|zip|ipmitool)(?: [^|;&\n]{0,200}?)? -P /,
    /\b(?:ldap\w{3,6}|add-generic-password)(?: [^|;&\n]{0,200}?)? -w /,
    /\b(?:IDENTIFIED (?:WITH \w{1,30} )?BY|identified by(?= ')|(?:WITH|ENCRYPTED|LOGIN) PASSWORD(?= ')) /,
    /\b(?:ConvertTo-SecureString(?: -String)?|htpasswd -\w{0,3}b\w{0,3} \S{1,80} \S{1,40}) /,
    /\becho (?=\S{1,100} ?\| ?(?:sudo -S|docker login))|\b(?:machine \S{1,80} |default )login \S{1,80} password /,
  ],
  'g',
);
/** Each of those holds one of these. */
const BEFORE_PASSWORD = / -[apPw]|IDENTIFIED|identified|PASSWORD|SecureString|htpasswd|echo |login /;
const LOGIN_PAIR =
  /\b(?:log ?in|credentials?|creds|account)(?: with| as|\*{0,2}:\*{0,2}) `?[\w.@-]{2,60}`?(?: \/ |\/(?=\S{0,40}[\d!]\S{0,40}$))/gi;
/** Each pair holds this. */
const BEFORE_LOGIN = /[:*hsHS] `?[\w.@-]{2,60}`? ?\//;
/** Each ends where `user:password` starts. */
const LOGIN_ARGUMENT = /(?:^|\s)(?:-u ?|--(?:user|auth|proxy-user)[ =])|\becho (?=\S{1,100} ?\| ?(?:sudo )?chpasswd)/g;

function* passwordsAfter(line: Line, pattern: RegExp, plainWords: boolean): Iterable<Match> {
  for (const { 0: lead, index } of matchesOf(pattern, line.text)) {
    const value = valueAt(line, index + lead.length);
    const evidence = value && (plainWords || !/[/.]\w/.test(value.text)) && judgePassword(value.text, plainWords);
    if (evidence) yield matchOfValue(line, value, evidence, 'a password');
  }
}

function* loginArguments(line: Line): Iterable<Match> {
  for (const { 0: lead, index } of matchesOf(LOGIN_ARGUMENT, line.text)) {
    const login = valueAt(line, index + lead.length);
    if (!login || /^\d+:\d+$|:\/\/|%H/.test(login.text)) continue;
    // Other commands take a user and a group, or a date. The client's name may be on a line before.
    const command = line.document.text.slice(Math.max(0, line.start + index - 300), line.start + login.end + 20);
    if (!/\b(?:curl|https? |chpasswd)/.test(command)) continue;
    const [user = '', ...rest] = login.text.split(':');
    const userEnd = login.start + user.length;
    const password = judgePassword(rest.join(':'), rest[0] !== user);
    if (password) yield secretMatch({ start: userEnd + 1, end: login.end }, password, 'a password');
    else if (judgeToken(user) === 'sure') yield secretMatch({ start: login.start, end: userEnd }, 'sure', 'a key');
  }
}

const commandRule: Rule = {
  id: 'command-password',
  category: 'secret',
  description: "A password in a command's arguments, a netrc line or a login written as user / password.",
  cues: {
    words: list(`mysql mysqldump mysqladmin mariadb 7z 7za sshpass mongo mongosh mongodump mongorestore redis sqlcmd
      mosquitto unzip zip ipmitool ldapsearch ldapadd ldapmodify identified convert htpasswd sudo chpasswd curl u
      auth login password credential credentials creds account`).concat('log in', 'user'),
    sign: new RegExp(`${BEFORE_PASSWORD.source}|${BEFORE_LOGIN.source}|-u|--auth|chpasswd`),
  },
  *find(line: Line): Iterable<Match> {
    if (BEFORE_PASSWORD.test(line.text)) yield* passwordsAfter(line, PASSWORD_ARGUMENT, true);
    if (line.text.includes('/')) yield* passwordsAfter(line, LOGIN_PAIR, false);
    if (/-u|--auth|chpasswd/.test(line.text)) yield* loginArguments(line);
  },
};

const RECOVERY_PHRASE =
  /(?:mnemonic|(?:seed|recovery)[ _-]?phrase)["'`*]{0,3}(?: is)? ?[:= ][ "'`*]{0,4}((?:[a-z]{3,8} ){11,23}[a-z]{3,8})\b/gi;

const recoveryPhraseRule: Rule = {
  id: 'recovery-phrase',
  category: 'secret',
  description: "The twelve or more words that restore a wallet's keys.",
  cues: { words: ['mnemonic', 'phrase'] },
  *find({ text }: Line): Iterable<Match> {
    for (const { 0: whole, 1: phrase = '', index } of matchesOf(RECOVERY_PHRASE, text)) {
      // Test wallets repeat one word, and a sentence has words that no phrase may hold.
      if (new Set(phrase.split(' ')).size < 10 || /[A-Z]|\b(?:the|and|for|with|are|your|should)\b/.test(phrase))
        continue;
      const end = index + whole.length;
      yield secretMatch({ start: end - phrase.length, end }, 'sure', 'a recovery phrase');
    }
  },
};

const HEADING = /^[\s"*]{0,40}(?:\w{1,12}[ _])?(?:password|token|secret)[\s"*]{0,40}$/i;
const CELL = /^([ "`*]{0,80})([^\s"`]{1,300})[ "`]{0,80}$/;

const columnRule: Rule = {
  id: 'credential-column',
  category: 'secret',
  description: 'The cells of a Markdown or CSV table under a heading such as Password.',
  cues: { words: ['password', 'token', 'secret'] },
  find({ text, start, document }: Line): Match[] {
    const matches: Match[] = [];
    let rowEnd = start + text.length;
    const isCsv = start === 0 && /\.[ct]sv$/i.test(document.path);
    if (!isCsv && !matchAt(/\r?\n {0,8}\|? ?:?-{2,}:? ?\|/y, document.text, rowEnd)) return matches;
    const separator = isCsv ? (/[\t;,]/.exec(text)?.[0] ?? ',') : '|';
    const headings = text.split(separator);
    const column = headings.findIndex((heading) => HEADING.test(heading));
    const isPassword = /password/i.test(headings[column] ?? '');
    while (column >= 0) {
      const row = matchAt(/\r?\n.+/y, document.text, rowEnd)?.[0] ?? '';
      const cells = row.split(separator);
      if (cells.length < 2 || HEADING.test(cells[column] ?? '')) return matches;
      const [, padding = '', value = ''] = CELL.exec(cells[column]?.replace(/^\r?\n/, '') ?? '') ?? [];
      const evidence = isPassword ? judgePassword(value, false) : judgeToken(value);
      if (evidence) {
        const cellStart = column === 0 ? row.indexOf('\n') + 1 : cells.slice(0, column).join(separator).length + 1;
        const at = rowEnd - start + cellStart + padding.length;
        matches.push(
          secretMatch({ start: at, end: at + value.length }, evidence, WHAT[isPassword ? 'password' : 'token']),
        );
      }
      rowEnd += row.length;
    }
    return matches;
  },
};

export const contextRules: readonly Rule[] = [namedRule, commandRule, recoveryPhraseRule, columnRule];
