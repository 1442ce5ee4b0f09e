// Tells a credential from what stands in for one: placeholders, references, code, samples and public values.
import type { Range } from '../../base/text.ts';
import { isDictionaryWord, isPlaceholderName, isStockUser, isTechnicalWord } from '../lexicon.ts';
import type { Match } from '../rule.ts';

export type Evidence = 'sure' | 'likely';

export function secretMatch({ start, end }: Range, certainty: Evidence, what: string): Match {
  const reason = certainty === 'sure' ? `is ${what}: rotate it` : `may be ${what}: if it is real, rotate it`;
  return { start, end, certainty, reason, shape: { kind: 'secret' } };
}

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** The start of a value tells as much as the whole, and keeps the work on a long line linear. */
const JUDGED_LENGTH = 128;

const STAND_IN_WORD =
  /example|placeholder|redacted|change[_-]?(?:me|this)|replace[_-]?(?:me|this|with)|not[_-]?a?[_-]?real|goes[_-]?here|(?<![a-z0-9])(?:your|dummy|fake|sample|mock|insert|todo)(?![a-z0-9])|[_-]here$/i;
const CAMEL_STAND_IN = /^(?:[Yy]our|YOUR|[Dd]ummy|[Ff]ake|[Ss]ample|[Mm]ock)[A-Za-z]/;
const ELIDED = /\.\.\.|…|\*\*\*|•••|(?:^|[^A-Za-z0-9])[xX]{3,}(?![A-Za-z0-9])|[xX]{6}/;

/** Pieces of the keys that vendors' manuals and the standards print. */
const DOCUMENTED = [
  '4eC39HqLyjWDarjtT1zd',
  'BQokikJOvBiI2HlWgH4o',
  '26PHem9AhJZvU623DfE1',
  'Eby8vdM02xNOcqFlqUwJ',
  'C2y6yDjf5/R+ob0N8A7C',
  '16C7e42F292c6912E771',
  'MfKQ9r8GKYqrTwjUPD8I',
  '2YotnFZFEjr1zCsicMWp',
  'tGzv3JOkF0XG5Qx2TlKW',
  'czZCaGRSa3F0Mzp',
  'QWxhZGRpbjpvcGVuIHNl',
  'dGhlIHNhbXBsZSBub25j',
  'dBjftJeZ4CVP-mB92K27',
  'AAHdqTcvCH1vGWJxfSeo',
  'ac0974bec39a17e36ba4',
  '550e8400-e29b-41d4-a',
  '123e4567-e89b-12d3-a',
];

/** Made to be published: public and publishable keys, digests, password hashes and ciphertext. */
const PUBLIC_VALUE =
  /^(?:pk[_.-]|phc_|sb_publishable_|pub[a-z]{0,3}[_-]|age1|ssh-|AAAA[BCE][23]|MII[BC]IjAN|MFkwEwYH|6L[c-f][\w-]{5}AAAA|0x[0-9a-fA-F]{40}$|(?:sha\d{1,3}|md5)[:=-]|\$(?:2[abxy]?|[156y]|argon2\w{0,2}|apr1|pbkdf2[\w-]{0,9}|scrypt)\$|pbkdf2[:_]|\{S?SHA|SCRAM-|ENC[[(]|encrypted:|Ag[A-D][\w+/]{120}|AQICAH)/;

/** A variable, template field, command or address, in any of the usual syntaxes. */
const REFERENCE =
  /^(?:\\?\$(?:[({]|[A-Za-z_][\w:]*(?:$|[./[-])|\d$)|[%@]\w+[%@]$|%[sdv(]|[<[{(]|#\{|~?\.{0,2}\/[\w.-]+\/|[A-Za-z]:\\|[a-z][\w+.-]{0,20}:\/\/|(?:arn|env|vault|secret|file|ssm|ref|op|keychain|cmd):|__\w+__$|![A-Z][a-z]+$|--?[a-z][a-z-]*$|--[a-z][a-z-]{2,30}=)|\$\{|\{\{|\{[a-z_]+\}|\$[a-z_]{3,}\b|\[a-z|\[A-Z|\{\d+,\d*\}|<[\w -]+>/;
const VERSION = /^[\^~v]?\d{1,4}\.\d{1,4}\.[\dx]/;
const VARIABLE_NAME = /^[A-Z][A-Z0-9]*(?:_[A-Z0-9]+)+$/;
const MEMBER_OR_CALL = /^[A-Za-z_$][\w$]*(?:(?:[?!]?\.|::|->)[A-Za-z_$][\w$-]*)+[!?]?$|^[A-Za-z_$][\w$.:?]*[([<]/;

/** What manuals and local set-ups use for a password, whatever digits and marks follow it. */
const STOCK_PASSWORD =
  /p[a@4][s5$]{1,2}(?:@|%40)?w[o0]?r?d|p@ss|(?:temp|test|secure|strong)[_-]?pass|secret|s3cr3t$|^(?:my|test|db|dev|user|admin|root|demo|app|new|old|the|some|strong|secure|wrong|valid|local)?[_-]?(?:pass|pw|pwd|token|key|secure)?[\d!@#_-]*$|[_-](?:pass|pw|token|key)\d*$|^(?:test|dev|my|demo|local|ci)[_-]|^(?:guest|default|minioadmin|qwerty|letmein|abc|none|null|nil|true|false|undefined|empty|x-oauth-basic)[\d!]*$/i;

/** How many characters are not in a run or a sequence such as `0000`, `abcd` or `a1b2c3`. */
function unpredictableLength(value: string): number {
  const follows = (at: number, back: number): boolean => {
    const step = (value.charCodeAt(at) | 32) - (value.charCodeAt(at - back) | 32);
    return at >= back && (step === 0 || step === 1 || step === -9);
  };
  const predictable = new Uint8Array(value.length);
  for (const back of [1, 2]) {
    const needed = back === 1 ? 2 : 4;
    let streak = 0;
    for (let at = 1; at < value.length; at++) {
      streak = follows(at, back) ? streak + 1 : 0;
      if (streak >= needed) predictable.fill(1, at - needed - back + 1, at + 1);
    }
  }
  return predictable.reduce((count, flag, at) => (flag || '-_'.includes(value.charAt(at)) ? count : count + 1), 0);
}

const isWord = (word: string): boolean => isTechnicalWord(word) || isDictionaryWord(word);

/** Whether most of it is words, as in an identifier or a phrase. */
function isWordy(value: string, share = 0.55): boolean {
  const parts = value.toLowerCase().split(/[_.-]/);
  if (/[a-z]{3}/.test(value) && parts.length > 1 && parts.every((part) => /^v?\d{0,4}$/.test(part) || isWord(part)))
    return true;
  let covered = 0;
  for (const piece of value.match(/[A-Z]?[a-z]{3,}|[A-Z][a-z]{2}|[A-Z]{3,}(?![a-z])/g) ?? []) {
    if (isWord(piece.toLowerCase())) covered += piece.length === 3 ? 2 : piece.length;
  }
  return covered >= value.replace(/[^A-Za-z0-9]/g, '').length * share;
}

/** Whether it was typed to look like a key: a placeholder, a pattern on the keyboard, or a manual's sample. */
export function isStandIn(whole: string): boolean {
  if (/EXAMPLE(?:KEY)?=*$/.test(whole.slice(-16))) return true;
  const value = whole.slice(0, JUDGED_LENGTH);
  if (STAND_IN_WORD.test(value) || CAMEL_STAND_IN.test(value) || ELIDED.test(value)) return true;
  if (DOCUMENTED.some((piece) => value.includes(piece))) return true;
  const left = unpredictableLength(value);
  return (left < 16 && left < value.length * 0.5) || new Set(value).size < Math.min(6, value.length / 3);
}

/** For the part after a provider's prefix, which leaves little doubt. */
export function isRealKey(body: string): boolean {
  const start = body.slice(0, JUDGED_LENGTH);
  return !isStandIn(body) && !isPhrase(start) && !isEncodedPhrase(start);
}

/** Stricter than wordy, which one random key in a few thousand is. */
const isPhrase = (value: string): boolean => isWordy(value, 0.7);

function isEncodedPhrase(value: string): boolean {
  const decoded = decodedText(value);
  return decoded !== undefined && /^[\w -]{8,}$/.test(decoded) && isWordy(decoded);
}

const NOT_TEXT = /[^\t\r\n -~\xA0-\uFFFC]/;

/** These first letters stand for a control character, or for a byte that opens no UTF-8 sequence. */
const MAY_OPEN_TEXT = /^(?![ABEFGHg-v][\w+/-]{3})/;

/** The text that a base64 value holds, if it holds text. */
export function decodedText(value: string): string | undefined {
  if (!MAY_OPEN_TEXT.test(value)) return undefined;
  const decode = (encoded: string): string => Buffer.from(encoded, 'base64').toString('utf8');
  // A cut can split the last character. The short look settles nearly every value that is no text.
  const startsAsText = (length: number): boolean => !NOT_TEXT.test(decode(value.slice(0, length)).slice(0, -1));
  return startsAsText(16) && startsAsText(256) ? decode(value) : undefined;
}

function isNoCredential(value: string): boolean {
  if (PUBLIC_VALUE.test(value) || VERSION.test(value)) return true;
  if (REFERENCE.test(value) && !isScrambled(value)) return true;
  if (VARIABLE_NAME.test(value) && !/\d[A-Z]+\d/.test(value)) return true;
  if ((MEMBER_OR_CALL.test(value) && !isScrambled(value)) || isStandIn(value)) return true;
  const decoded =
    /^(?:[A-Za-z0-9+/]{4}){2,}(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/.test(value) && decodedText(value);
  return !!decoded && (isStandIn(decoded) || isStockPassword(decoded.trim()));
}

/** A generated password can start like a variable or a call. Its case and digits change too often for either. */
function isScrambled(value: string): boolean {
  if (/:\/\/|^\$[{(].*[})]$|\{\{|\$\{\w+\}|["']/.test(value)) return false;
  const changes = value.match(/[a-z](?=[A-Z\d])|[A-Z](?=\d)|\d(?=[A-Za-z])|.(?=[!#%^&*@].)/g)?.length ?? 0;
  return /\d|[!#%^&*@]./.test(value) && changes >= Math.max(3, value.length / 6) && !isWordy(value);
}

function isStockPassword(value: string): boolean {
  const stem = value.toLowerCase().replace(/[\d!]{1,8}$/, '');
  return STOCK_PASSWORD.test(value) || isStockUser(stem) || isPlaceholderName(stem) || isTechnicalWord(stem);
}

const kindsOfCharacter = (value: string): number =>
  [/[a-z]/, /[A-Z]/, /\d/, /[^\w\s.-]/].filter((kind) => kind.test(value)).length;

/** Judges a value that its context calls a key or token. Those are generated, so words rule one out. */
export function judgeToken(whole: string): Evidence | undefined {
  const value = whole.slice(0, JUDGED_LENGTH);
  if (value.length < 10 || !/^[!-~]+$/.test(value) || /^[\d.:TZ+-]+$|[\\|]|\.[a-z]{2,4}$/.test(value)) return undefined;
  const isMixed = (/\d/.test(value) && /[A-Za-z]/.test(value)) || (value.match(/[a-z][A-Z]/g)?.length ?? 0) >= 2;
  if (!isMixed || isNoCredential(value) || isStandIn(whole) || isWordy(value) || isSampleJwt(whole)) return undefined;
  if (/secret|token|passw|apikey|(?:^|[_-])(?:test|key)(?:$|[_-])/i.test(value) && !/[A-Za-z0-9]{20}/.test(value))
    return undefined;
  return unpredictableLength(value) >= 16 && /[A-Za-z0-9+/]{8}|^(?:[A-Z0-9]{4,6}-){3}/.test(value) ? 'sure' : 'likely';
}

/** Judges a value that its context calls a password. People choose those, so words count where `plainWords` says. */
export function judgePassword(whole: string, plainWords: boolean): Evidence | undefined {
  const value = whole.slice(0, JUDGED_LENGTH);
  if (value.length < 5 || !/[A-Za-z0-9]/.test(value) || /[\u2E80-\uFFFF]|\\[dswn]|^\^[([.]|^\.[*+]/.test(value))
    return undefined;
  const standsOut = plainWords || (/[\d!@#$%^&*+]|[a-z][A-Z].*[A-Z]/.test(value) && !/\s/.test(value));
  if (!standsOut || (isStockPassword(value) && !/[A-Za-z0-9]{24}/.test(value)) || isNoCredential(value))
    return undefined;
  const isGenerated =
    !/\s/.test(value) && !isWordy(value, value.length < 18 ? 0.4 : 0.55) && kindsOfCharacter(value) >= 2;
  if (isGenerated && value.length >= 12 && (/\d/.test(value) || /[a-z][A-Z].*[a-z][A-Z]/.test(value))) return 'sure';
  const isChosen =
    !/\s/.test(value) &&
    /[A-Za-z]/.test(value) &&
    /\d|[!@#$%^&*+]/.test(value) &&
    !/^(?:String|Int|ID)!$|^base64|^b64/.test(value);
  return isChosen || plainWords || (isGenerated && /[a-z][A-Z].*[A-Z]/.test(value)) ? 'likely' : undefined;
}

/** A token with no signature, or the one that tutorials and local development kits print. */
export function isSampleJwt(token: string): boolean {
  if (!token.startsWith('eyJ')) return false;
  const [header = '', claims = '', signature = ''] = token.split('.');
  if (!claims) return /^\{\s?"(?:alg|typ)"/.test(decodedText(header) ?? '');
  return (
    signature.length < 16 || /"1234567890"|John Doe|"supabase-demo"|"iss":\s?"joe"/.test(decodedText(claims) ?? '')
  );
}
