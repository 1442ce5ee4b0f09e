// Credentials with no shape of their own, known by the name, flag, header or sentence beside them.
import type { Range } from '../../base/text.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { decodedText, type Evidence, judgePassword, judgeToken, secretMatch } from './secret-values.ts';

interface Value extends Range {
  text: string;
  isQuoted: boolean;
}

const QUOTED = /(?:[bru@]|N)?(\\?["'`]|[“‘「])((?:(?!\1)[^\r\n”’」\\]|(?!\1)\\.){1,300})/y;
const BARE = /[^\s"'`<>|\\\u2E80-\uFFFF“”]{1,300}/y;
const LONG_TAIL = /[\w+/=.%-]*/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** The value that starts at `at` in the line, or on a later one. */
function valueAt({ start: base, document: { text } }: Line, at: number): Value | undefined {
  const quoted = matchAt(QUOTED, text, base + at);
  if (quoted) {
    const [whole, , inner = ''] = quoted;
    return { text: inner, start: at + whole.length - inner.length, end: at + whole.length, isQuoted: true };
  }
  const bare = matchAt(BARE, text, base + at)?.[0];
  // A mark ends the value where another field or the sentence goes on; elsewhere it is part of a password.
  const value = bare
    ?.replace(/[&;,][A-Za-z_][\w.-]{0,40}[=:].*|;(?:User|Initial|Data)$/, '')
    .replace(/(?:\*\*|[.,;:)\]}]){1,8}$/, '');
  return value ? { text: value, start: at, end: at + value.length, isQuoted: false } : undefined;
}

function found(line: Line, value: Value, evidence: Evidence, what: string): Match {
  const tail = value.text.length > 290 ? matchAt(LONG_TAIL, line.document.text, line.start + value.end)?.[0] : '';
  return secretMatch({ start: value.start, end: value.end + (tail?.length ?? 0) }, evidence, what);
}

/** `weak` is a name that is often something else: `key`, `auth`, `signature`. */
type NameKind = 'password' | 'secret' | 'token' | 'licence' | 'weak';

const WHAT: Record<NameKind, string> = {
  password: 'a password',
  secret: 'a secret',
  token: 'a key or token',
  licence: 'a licence key',
  weak: 'a key or token',
};

const PASSWORD_WORDS =
  'password passwd passphrase passcode passwort kennwort passord contrasena senha wachtwoord haslo heslo parola salasana losenord adgangskode sifre';
const OTHER_PASSWORDS =
  'mot de passe|contraseña|hasło|lösenord|şifre|jelszó|mật khẩu|kata sandi|пароль|密码|密碼|口令|パスワード|暗証番号|비밀번호|비번|암호|पासवर्ड|סיסמה|كلمة المرور';
const OTHER_TOKENS =
  '密钥|密鑰|秘钥|金鑰|令牌|授权码|トークン|キー|シークレット|토큰|시크릿|токен|ключ|schlüssel|clé|clave|chave';
const TOKEN_WORDS =
  'secret token key credential credentials creds auth authorization pat sig signature licence license serial sessid sessionid sid activation';
const JOINED_NAMES =
  'pgpassword dbpassword dbpass sshpass requirepass masterauth storepass keypass rootpw bindpw apikey apitoken apisecret appkey appsecret authkey authtoken accesskey accesstoken secretkey secretaccesskey privatekey privkey clientsecret corpsecret licensekey presharedkey phpsessid jsessionid';

/** The last word of a credential's name, with what may follow it: `_PROD`, `2`, `_BASE`. */
const NAME_END = new RegExp(
  `(?:${PASSWORD_WORDS} pass pwd pw psk pin mdp ${TOKEN_WORDS}|${OTHER_PASSWORDS}|${OTHER_TOKENS})`.replace(
    /(?<!mot|de|mật|kata|كلمة) /g,
    '|',
  ) +
    '(?:[_.-]?(?:value|base|b64|base64|hex|string|prod|production|live|dev|staging|old|new|\\d{1,2})| code| number)?(?![A-Za-z0-9_])',
  'gi',
);

const NAME_KINDS: readonly [RegExp, NameKind | undefined][] = [
  [
    /(?:^| )(?:public|pub|publishable|anon|site|page|next|continuation|sync|cursor|csrf|xsrf|idempotency|cache|partition|sort|foreign|object|s3|row|dedup|host|gpg|hashed|has|is|show|forgot|invalid|wrong|fake|mock|dummy|example|sample|existing)(?: api)? \w+$/,
    undefined,
  ],
  [
    new RegExp(
      `(?:${PASSWORD_WORDS.replaceAll(' ', '|')}|${OTHER_PASSWORDS}|(?:^| |db|ssh|require|store|key|root|bind)(?:pass|pwd|pw)|(?:^| )(?:psk|pin|mdp)|masterauth)$`,
    ),
    'password',
  ],
  [/(?:licen[sc]e|product|activation|registration|serial) ?key$|(?:^| )(?:licen[sc]e|serial|activation)$/, 'licence'],
  [/secret(?: ?key)?$/, 'secret'],
  [
    /(?:api|app|application|access|auth|priv|private|signing|encryption|master|account|admin|service|role|subscription|client|consumer|shared|session|integration|routing|ingest|write|hmac|aes|jwt|functions) ?key$|token$|(?:^| )(?:pat|credentials?|creds|authorization)$|(?:php|j|asp net )sess(?:ion)? ?id$|connect sid$|amz signature$|[^\0-\xFF]$/,
    'token',
  ],
  [/(?:^| )(?:key|auth|sig|sessionid|schlüssel|clé|clave|chave)$/, 'weak'],
];

function kindOfName(name: string): NameKind | undefined {
  const words = name
    .replace(/([a-z])(?=[A-Z])/g, '$1 ')
    .toLowerCase()
    .replace(/[_.-]/g, ' ')
    .replace(
      / ?(?:value|base|b64|base64|hex|string|prod|production|live|dev|staging|old|new|\d{1,2}| code| number)$/,
      '',
    );
  return NAME_KINDS.find(([pattern]) => pattern.test(words))?.[1];
}

const CLOSE = String.raw`(?:\\?["'\`]|\*\*|\]){0,3}`;
/** What joins a name to its value in code, config and markup. */
const ASSIGNS = new RegExp(
  [
    // name: X, then value: Y, as in a manifest, an XML attribute or a property list.
    String.raw`${CLOSE},?\s{1,60}["']?(?:value|default)["']?\s?[:=]\s?`,
    String.raw`["'] ?\{\s{1,60}(?:(?:type|sensitive|description) {0,20}=.{1,200}\s{1,60}){0,3}default {0,20}= `,
    String.raw`</key>\s{0,60}<string>`,
    String.raw`["']?>(?:<!\[CDATA\[)?(?=[^<>\s]{1,300}(?:</|\]\]>))`,
    String.raw`: ?[&']{0,2}\w{1,12} ?= ?`,
    String.raw`${CLOSE}(?: \([^()]{1,30}\))?[ \t]{0,40}(?:=>|[:?]=|={1,3}|:-(?=\S)|[:：＝])(?:\*\*)?[ \t]{0,40}(?:[|>]-?\r?\n[ \t]{1,40})?`,
    String.raw`["'](?:, ?|[)\]] ?(?:\|\||\?\?|or) )(?=["'])`,
    String.raw` (?:\|\||\?\?) (?=["'])|\((?=["'])`,
  ].join('|'),
  'y',
);
/** What joins them in a sentence, a table row or a command. */
const TELLS = new RegExp(
  [
    String.raw`${CLOSE} {0,40}\| {0,40}`,
    String.raw`(?: (?:for|of|to|on|für|de|do|du|para) [^\n:=]{1,50}?)?(?::| (?:is|was|ist|lautet|est|es|é|è|är|er|to)(?: set to| now| still)?:?) (?:\*\*)?`,
    String.raw` ?(?:是|为|為|は|는|은|—|→)[:：]? ?`,
    String.raw`${CLOSE}[ \t]{1,20}`,
  ].join('|'),
  'y',
);

const CODE_FILE = /\.(?:[cm]?[jt]sx?|py|rb|go|rs|java|kt|swift|cs|php|c|cc|cpp|h|scala|dart|lua|exs?|vue|svelte|tf)$/;
/** What a schema or a form says about a password, where a config file would give one. */
const DESCRIPTION =
  /^(?:string|text|required|optional|boolean|number|hidden|masked|prompt|enabled|disabled|always|never|write|false|unset|input|field|current|value|environment|generated|random|blank|stored|encrypted|unknown|missing|invalid|incorrect|correct|reset|same)/i;

interface Naming {
  name: string;
  kind: NameKind;
  /** Whether the syntax assigns, rather than a sentence that merely goes on. */
  assigns: boolean;
}

function judgeNamed(line: Line, { name, kind, assigns }: Naming, value: Value): Evidence | undefined {
  const { text, isQuoted } = value;
  const inCode = CODE_FILE.test(line.document.path);
  if (inCode && !isQuoted && !/\d.*[A-Za-z].*\d/.test(text)) return undefined;
  if (/\bpin\b|_pin$/i.test(name)) return assigns && /^(?!1234|(\d)\1+$)\d{4,8}$/.test(text) ? 'likely' : undefined;
  if (kind === 'licence') {
    const isGrouped =
      /^[A-Z0-9]{4,8}(?:-[A-Z0-9]{4,12}){2,}$/i.test(text) && /\d[A-Z]|[A-Z]\d|^[A-Z-]{19,}$/i.test(text);
    if (isGrouped) return judgePassword(text, true) && (/key|code/i.test(name) ? 'sure' : 'likely');
    if (!/key$/i.test(name)) return undefined;
  }
  const isVariable = /(?:^| )[A-Z][A-Z0-9_]+$/.test(name);
  const isShortName = /(?:^| )(?:pass|pw)$/i.test(name);
  if (kind === 'password' && (assigns || !isShortName)) {
    const endsLine = /^["'`]?[,;]? ?(?:#|$)/.test(line.text.slice(value.end, value.end + 4));
    const isPlain = /^[a-z]+(?:[ -][a-z]+){3,5}$|^[a-z]{6,}$|^\d{6,}$/.test(text) && !DESCRIPTION.test(text);
    const isSentence = text.includes(' ') && /\b(?:the|is|a|to|must|not|be|at|of|or|in)\b/.test(text);
    const plainWords =
      isPlain && !isSentence && !isShortName && (assigns ? endsLine && (isQuoted || isVariable || !inCode) : isQuoted);
    return judgePassword(text, plainWords);
  }
  const evidence = judgeToken(text);
  if (kind === 'weak' || kind === 'password') {
    if (!evidence || !assigns || text.length < 20 || !/[A-Za-z0-9+/]{16}/.test(text)) return undefined;
    // A bare `key` with a digest for its value is an index or a cache key.
    return /^[0-9a-f-]+$/.test(text) && !isVariable && !/[?&]\w+$/.test(name) ? undefined : 'likely';
  }
  if (evidence)
    return assigns || (evidence === 'sure' && text.length >= 20) ? evidence : isQuoted ? 'likely' : undefined;
  return kind === 'secret' && assigns && isVariable && judgePassword(text, false) ? 'likely' : undefined;
}

function namedValue(line: Line, nameStart: number, nameEnd: number): Match | undefined {
  const { text } = line.document;
  const assignment = matchAt(ASSIGNS, text, line.start + nameEnd);
  const joiner = assignment ?? matchAt(TELLS, text, line.start + nameEnd);
  const value = joiner && valueAt(line, nameEnd + joiner[0].length);
  // A plain word straight after the name is the sentence going on.
  if (!value || value.text.length < 4 || (!assignment && !value.isQuoted && /^[A-Za-z][a-z-]*$/.test(value.text)))
    return undefined;
  let start = nameStart;
  while (start > 0 && start > nameStart - 40 && /[\w.?&-]/.test(line.text.charAt(start - 1))) start--;
  const wordBefore =
    start === nameStart ? /[A-Za-z]+ $/.exec(line.text.slice(Math.max(0, start - 16), start))?.[0] : '';
  const name = (wordBefore ?? '') + line.text.slice(start, nameEnd);
  const kind = kindOfName(name.replace(/[?&]/g, ' '));
  const evidence = kind && judgeNamed(line, { name, kind, assigns: !!assignment }, value);
  return evidence && found(line, value, evidence, WHAT[kind]);
}

const namedRule: Rule = {
  id: 'named-credential',
  category: 'secret',
  description: 'A value that a key, variable, flag, tag or sentence calls a password, key or token.',
  cues: {
    words: `${PASSWORD_WORDS} pass pwd pw psk pin mdp passe sandi clave chave ${TOKEN_WORDS} ${JOINED_NAMES}`.split(
      ' ',
    ),
    marks: ['non-ascii'],
  },
  *find(line: Line): Iterable<Match> {
    for (let from = 0; from < line.text.length; ) {
      const name = matchAt(NAME_END, line.text, from);
      if (!name) return;
      const nameEnd = name.index + name[0].length;
      const match = namedValue(line, name.index, nameEnd);
      if (match) yield match;
      from = match?.end ?? nameEnd;
    }
  },
};

const urlPasswordRule: Rule = {
  id: 'url-password',
  category: 'secret',
  description: 'A password or token inside a URL or connection string.',
  cues: { marks: ['at'] },
  *find({ text }: Line): Iterable<Match> {
    const logins =
      /(?::\\?\/\\?\/|jdbc:oracle:\w{3,4}:(?=\w+\/))([^\s:/"'`<>]{0,100}?)(?:(?::|(?<=oracle:.{4,40})\/)([^\s/"'`]{1,300}))?@(?=[\w[$/{<])/dg;
    for (const login of text.matchAll(logins)) {
      const [, user = '', password] = login;
      const [start = 0, end = 0] = login.indices?.[2] ?? login.indices?.[1] ?? [];
      const evidence = password && password !== user && judgePassword(password, true);
      if (evidence)
        yield secretMatch(
          { start, end },
          /\d/.test(password) && /[a-z]/i.test(password) ? 'sure' : evidence,
          'a password in a URL',
        );
      else if (user.length >= 20 && !user.includes('.') && judgeToken(user)) {
        const [userStart = start, userEnd = end] = login.indices?.[1] ?? [];
        yield secretMatch({ start: userStart, end: userEnd }, 'sure', 'a token in a URL');
      }
    }
  },
};

function judgeLogin(login: string): Evidence | undefined {
  const [user = '', ...rest] = login.trim().split(':');
  return judgePassword(rest.join(':'), true) ?? judgeToken(user);
}

const headerRule: Rule = {
  id: 'authorization-header',
  category: 'secret',
  description: 'A bearer token, basic login or session cookie.',
  cues: { words: ['bearer', 'basic', 'authorization', 'cookie', 'cookies', 'auth'] },
  *find(line: Line): Iterable<Match> {
    const schemes =
      /(?:(\bBasic |auth\\?["']? ?[:=] ?\\?["']?)|\bBearer(?: |%20)|Authorization\\?["']?[:,] ?\\?["']?[A-Z-]{3,20} )([\w+/.~|-]{8,}=*)/gi;
    for (const { 0: whole, 1: basic, 2: written = '', index } of line.text.matchAll(schemes)) {
      const token = written.replace(/(?<!\.)\.$/, '');
      const start = index + whole.length - written.length;
      const login = basic || /basic $/i.test(whole.slice(0, -written.length)) ? (decodedText(token) ?? '') : undefined;
      const isReal = login?.includes(':')
        ? judgeLogin(login)
        : !/^auth/i.test(basic ?? '') &&
          (!basic || /Authorization/i.test(line.text.slice(Math.max(0, index - 20), index))) &&
          judgeToken(token.replace('|', ''));
      if (isReal)
        yield secretMatch({ start, end: start + token.length }, login ? 'sure' : isReal, 'a login for a request');
    }
    const cookies = line.text.search(/cookies?\\?["'\]]{0,2} ?[:= ]/i);
    if (cookies < 0) return;
    for (const { 0: whole, 1: name = '', 2: value = '', index } of line.text
      .slice(cookies)
      .matchAll(/(?<![\w.-])([\w.-]{1,60})=([\w%+/.:~-]{16,}=*)/g)) {
      const evidence = !/^(?:_g[ai]|_fb|domain|path|expires)/i.test(name) && judgeToken(value);
      const end = cookies + index + whole.length;
      if (evidence) yield secretMatch({ start: end - value.length, end }, evidence, 'a cookie');
    }
  },
};

/** Each ends where the password starts. */
const PASSWORD_ARGUMENTS = new RegExp(
  [
    String.raw`\b(?:mysql\w{0,6}|mariadb|7za?)\b[^|;&\n]{0,200}? -p(?=\S)`,
    String.raw`\b(?:sshpass|mongo\w{0,7}|(?:docker|podman|az|oc|registry) login)(?: [^|;&\n]{0,200}?)? -p ?`,
    String.raw`\bredis-cli(?: [^|;&\n]{0,200}?)? -a `,
    String.raw`\b(?:sqlcmd|mosquitto_[ps]ub|unzip|zip|ipmitool)(?: [^|;&\n]{0,200}?)? -P `,
    String.raw`\b(?:ldap\w{3,6}|add-generic-password)(?: [^|;&\n]{0,200}?)? -w `,
    String.raw`\bIDENTIFIED (?:WITH \w{1,30} )?BY |\bConvertTo-SecureString (?:-String )?|\bhtpasswd -\w{0,3}b\w{0,3} \S{1,80} \S{1,40} `,
    String.raw`\becho (?=\S{1,100} ?\| ?sudo -S)|\blogin \S{1,80} password (?=\S{1,100}\s?$)`,
  ].join('|'),
  'g',
);
/** Each ends where `user:password` starts. */
const LOGIN_ARGUMENTS = /(?:^|\s)(?:-u|--user|--auth|--proxy-user)[ =]|\becho (?=\S{1,100} ?\| ?(?:sudo )?chpasswd)/g;
const LOGIN_PAIR = /\b(?:log ?in|credentials?|creds|account)(?: with| as|\*{0,2}:\*{0,2}) `?[\w.@-]{2,60}`? ?\/ ?/gi;

const commandRule: Rule = {
  id: 'command-password',
  category: 'secret',
  description: "A password in a command's arguments, a netrc line or a login written as user / password.",
  cues: {
    words:
      'mysql mysqldump mysqladmin mariadb 7z 7za sshpass mongo mongosh mongodump mongorestore login log redis sqlcmd mosquitto unzip zip ipmitool ldapsearch ldapadd ldapmodify password identified convertto htpasswd sudo chpasswd curl u credential credentials creds account user'.split(
        ' ',
      ),
  },
  *find(line: Line): Iterable<Match> {
    for (const [pattern, plainWords] of [
      [PASSWORD_ARGUMENTS, true],
      [LOGIN_PAIR, false],
    ] as const) {
      for (const { 0: lead, index } of line.text.matchAll(pattern)) {
        const value = valueAt(line, index + lead.length);
        const evidence = value && judgePassword(value.text, plainWords);
        if (evidence) yield found(line, value, evidence, 'a password');
      }
    }
    for (const { 0: lead, index } of line.text.matchAll(LOGIN_ARGUMENTS)) {
      const login = valueAt(line, index + lead.length);
      const colon = login?.text.indexOf(':') ?? -1;
      // Elsewhere `-u` takes a user and a group.
      if (!login || colon < 0 || /^\d+:\d+$|:\/\//.test(login.text)) continue;
      const inClient = /curl|chpasswd/.test(line.text.slice(Math.max(0, index - 300), login.end + 20));
      const password = judgePassword(login.text.slice(colon + 1), inClient);
      const token = judgeToken(login.text.slice(0, colon));
      if (password) yield secretMatch({ start: login.start + colon + 1, end: login.end }, password, 'a password');
      else if (token === 'sure' && inClient)
        yield secretMatch({ start: login.start, end: login.start + colon }, token, 'a key');
    }
  },
};

const columnRule: Rule = {
  id: 'password-column',
  category: 'secret',
  description: 'The cells of a table under a heading such as Password.',
  cues: { words: ['password', 'token', 'secret'] },
  *find({ text, start, document }: Line): Iterable<Match> {
    const isCsv = start === 0 && /\.[ct]sv$/i.test(document.path);
    const rowsStart = start + text.length;
    if (!isCsv && !matchAt(/\r?\n {0,8}\|? ?:?-{2,}:? ?\|/y, document.text, rowsStart)) return;
    const separator = isCsv ? (/[\t;,]/.exec(text)?.[0] ?? ',') : '|';
    const heading = /^[\s"*]{0,40}(?:\w{1,12}[ _])?(?:(password)|token|secret)[\s"*]{0,40}$/i;
    const column = text.split(separator).findIndex((cell) => heading.test(cell));
    if (column < 0) return;
    const isPassword = /password/i.test(text.split(separator)[column] ?? '');
    const rows = /\r?\n(.+)/y;
    for (
      let row = matchAt(rows, document.text, rowsStart);
      row?.[1]?.includes(separator);
      row = rows.exec(document.text)
    ) {
      const cells = row[1].split(separator);
      if (heading.test(cells[column] ?? '')) return;
      const cell = /^([ "`*]{0,80})([^\s"`]{1,300})[ "`]{0,80}$/.exec(cells[column] ?? '');
      const [, padding = '', value = ''] = cell ?? [];
      const evidence = isPassword ? judgePassword(value, false) : judgeToken(value);
      if (!evidence) continue;
      const before = cells.slice(0, column).reduce((length, earlier) => length + earlier.length + 1, 0);
      const at = rows.lastIndex - row[1].length + before + padding.length - start;
      yield secretMatch({ start: at, end: at + value.length }, evidence, isPassword ? 'a password' : 'a key or token');
    }
  },
};

export const contextRules: readonly Rule[] = [namedRule, urlPasswordRule, headerRule, commandRule, columnRule];
