// Credentials that their own shape or their place in a request gives away, in plain text or one level of base64 down.
import fs from 'node:fs';
import path from 'node:path';
import { DATA_DIR } from '../../base/locations.ts';
import { escapeRegExp, groupBy, once, type Range } from '../../base/text.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { endOfMatch, holdsAt } from '../sticky.ts';
import { matchesOf, runOf } from '../words.ts';
import { contextRules } from './secret-context.ts';
import {
  decodedText,
  isRealKey,
  isSampleJwt,
  isStandIn,
  judgePassword,
  judgeToken,
  matchAt,
  secretMatch,
} from './secret-values.ts';

interface KeyShape {
  what: string;
  /** The literal text that is searched for. */
  mark: string;
  /** Whether the mark starts the credential, rather than standing inside it. */
  isPrefix: boolean;
  /** For what follows a prefix, or for the whole credential. It is compiled when the mark is first seen. */
  pattern: () => RegExp;
}

function loadShapes(): KeyShape[] {
  const lines = fs.readFileSync(path.join(DATA_DIR, 'secret-shapes.txt'), 'utf8').split(/\r?\n/);
  return lines.flatMap((line) => {
    if (!line || line.startsWith('#')) return [];
    // The bars between fields have spaces, and those in an expression have none.
    const [what = '', marks = '', source = ''] = line.split(' | ');
    const isPrefix = !marks.startsWith('*');
    const pattern = once(() => new RegExp(`(?:${source})(?![A-Za-z0-9])`, isPrefix ? 'y' : 'g'));
    return marks.split(' ').map((mark) => ({ what, mark: isPrefix ? mark : mark.slice(1), isPrefix, pattern }));
  });
}

/** An escape such as `\n`, `%3D` or a terminal's colour code ends in a letter, and still ends the word before. */
const WORD_START = /(?<![A-Za-z0-9])|(?<=\\[nrt]|%[0-9A-Fa-f]{2}|\\(?:u00|x)[0-9A-Fa-f]{2}|\[[\d;]{0,20}[mK]|\/bot)/y;
/** Only a line with one of these can hold such an escape. */
const MAY_ESCAPE = /[\\%]|\[[\d;]{0,20}[mK]|\/bot/;

const startsWord = (text: string, at: number): boolean => holdsAt(WORD_START, text, at);

/** Base64 data holds every short prefix sooner or later, straight after one of its own separators. */
function isInsideData(text: string, at: number): boolean {
  return (
    at >= 60 && /^(?=.*\d)(?=.*[A-Z].*[A-Z])(?=.*[A-Za-z0-9]{24})[A-Za-z0-9+/]{59}[+/]$/.test(text.slice(at - 60, at))
  );
}

function* keysByInnerMark(shape: KeyShape, text: string): Iterable<Match> {
  for (const { 0: key, index } of matchesOf(shape.pattern(), text)) {
    if (!startsWord(text, index) || isInsideData(text, index) || !isRealKey(key)) continue;
    yield secretMatch({ start: index, end: index + key.length }, 'sure', shape.what);
  }
}

/** Too common to be cues. The keys that start with them have a long unbroken body, which is a cue by itself. */
const EVERYDAY_PREFIX = /^(?:access|age|api|away|credential|does|github|instead|key|ops|re|secret|time|v1|word)$/;

function providerKeyRule(): Rule {
  const shapes = loadShapes();
  const byStart = groupBy(shapes, ({ mark }) => mark.slice(0, 2));
  const anyMark = (some: KeyShape[]): string => [...new Set(some.map(({ mark }) => escapeRegExp(mark)))].join('|');
  const anywhere = once(() => new RegExp(anyMark(shapes), 'g'));
  // Hundreds of prefixes are quicker to try only where a word starts.
  const atWords = once(() => {
    const prefixes = anyMark(shapes.filter(({ isPrefix }) => isPrefix));
    const inner = anyMark(shapes.filter(({ isPrefix }) => !isPrefix));
    return new RegExp(`(?<![A-Za-z0-9])(?:${prefixes})|${inner}`, 'g');
  });
  // A key with hyphens, or in one case with no digit, lacks the token mark, so its prefix is a cue too.
  const words = shapes.flatMap(({ mark }) => /^[a-z][a-z0-9]+(?=[_.~-])/.exec(mark.toLowerCase())?.[0] ?? []);
  return {
    id: 'provider-key',
    category: 'secret',
    description: "A key, token or webhook address in a provider's own shape.",
    cues: { marks: ['token'], words: [...words.filter((word) => !EVERYDAY_PREFIX.test(word)), 'iza', 'ifttt'] },
    find({ text }: Line): Match[] {
      const marks = MAY_ESCAPE.test(text) ? anywhere() : atWords();
      const keys: Match[] = [];
      const searched: KeyShape['pattern'][] = [];
      for (let from = 0; from < text.length; ) {
        const at = matchAt(marks, text, from)?.index;
        if (at === undefined) break;
        from = at + 1;
        for (const shape of byStart.get(text.slice(at, at + 2)) ?? []) {
          if (!text.startsWith(shape.mark, at) || searched.includes(shape.pattern)) continue;
          if (!shape.isPrefix) {
            searched.push(shape.pattern);
            for (const key of keysByInnerMark(shape, text)) keys.push(key);
            continue;
          }
          const body = at + shape.mark.length;
          const end = startsWord(text, at) ? endOfMatch(shape.pattern(), text, body) : -1;
          if (end < 0 || isInsideData(text, at)) continue;
          if (isRealKey(text.slice(body, end))) keys.push(secretMatch({ start: at, end }, 'sure', shape.what));
          from = end;
          break;
        }
      }
      return keys;
    },
  };
}

const jwtRule: Rule = {
  id: 'jwt',
  category: 'secret',
  description: 'A signed JSON Web Token.',
  // After a colour code, the token's start is the end of a longer word.
  cues: { words: ['ey', 'mey'] },
  *find({ text }: Line): Iterable<Match> {
    for (const { 0: token, index } of text.matchAll(/eyJ[\w-]*(?:\.{1,2}[\w-]+){0,4}/g)) {
      const parts = token.split('.');
      const isWhole = parts.length >= 3 && /"(?:alg|enc|typ)"/.test(decodedText(parts[0] ?? '') ?? '');
      const isEncrypted = parts.length === 5;
      const length = isEncrypted ? token.length : parts.slice(0, 3).join('.').length;
      if (!isWhole || (!isEncrypted && isSampleJwt(token)) || isStandIn(parts[isEncrypted ? 3 : 2] ?? '')) continue;
      yield secretMatch({ start: index, end: index + length }, 'sure', 'a signed token');
    }
  },
};

const KEY_HEADER =
  /-{4,5} ?BEGIN [A-Z0-9 ]{0,30}(?:PRIVATE KEY(?: BLOCK)?|OpenVPN Static key V1) ?-{4,5}|^Private-Lines: \d+/g;
const KEY_FOOTER = /-{4,5} ?END [A-Za-z0-9 ]{1,50}-{4,5}/y;
/** The lines of a key that was cut off before its footer. */
const KEY_LINES = /(?:(?:\\{1,2}[rn]|[\s"'+,>#]){1,80}[A-Za-z0-9+/=]{16,}){1,400}/y;

const privateKeyRule: Rule = {
  id: 'private-key',
  category: 'secret',
  description: 'A PEM, OpenSSH, PGP or PuTTY private key, on many lines or escaped onto one.',
  cues: { words: ['private', 'openvpn'], sign: /BEGIN |Private-Lines/ },
  *find({ text, start, document }: Line): Iterable<Match> {
    for (const header of matchesOf(KEY_HEADER, text)) {
      const bodyStart = start + header.index + header[0].length;
      const end = endOfKey(document.text, bodyStart);
      if (end) yield secretMatch({ start: header.index, end: end - start }, 'sure', 'a private key');
    }
  },
};

function endOfKey(text: string, bodyStart: number): number | undefined {
  const dashes = text.indexOf('----', bodyStart);
  const footerEnd = dashes < 0 ? -1 : endOfMatch(KEY_FOOTER, text, dashes);
  if (footerEnd >= 0 && isKeyBody(text.slice(bodyStart, dashes))) return footerEnd;
  const linesEnd = endOfMatch(KEY_LINES, text, bodyStart);
  return linesEnd >= 0 && isKeyBody(text.slice(bodyStart, linesEnd + 4)) ? linesEnd : undefined;
}

function isKeyBody(body: string): boolean {
  const data = (body.match(/[A-Za-z0-9+/=]{16,}/g) ?? []).join('');
  // The first line of a key is much the same in all, and manuals print it before an ellipsis.
  const shortest = /\.\.\.|…/.test(body) ? 160 : 40;
  return data.length >= shortest && data.length >= body.replace(/\s/g, '').length * 0.3 && isRealKey(data.slice(-100));
}

const URL_LOGIN =
  /:\\?\/\\?\/([^\s:/"'`<>]{0,100})(?::([^\s/"'`]{1,300}|(?!\d+\/)[A-Za-z0-9+/=]{16,100}))?@(?=[\w[$/{<])/dg;
/** Database drivers that write a login with no scheme before it. */
const DRIVER_LOGINS = [
  /jdbc:oracle:\w{3,4}:(\w{1,40})\/([^\s/"'`@]{1,100})@/dg,
  /(?<![\w:/])(\w{1,40}):([^\s/"'`]{1,100})@(?:tcp|unix)\(/dg,
];

const urlRule: Rule = {
  id: 'url-password',
  category: 'secret',
  description: 'A password or token inside a URL or connection string.',
  cues: { marks: ['at'], sign: /:\\?\/\\?\/|jdbc:oracle|@(?:tcp|unix)\(/ },
  *find({ text }: Line): Iterable<Match> {
    for (const pattern of /jdbc:oracle|@(?:tcp|unix)\(/.test(text) ? [URL_LOGIN, ...DRIVER_LOGINS] : [URL_LOGIN]) {
      for (const { 1: user = '', 2: password = '', indices } of matchesOf(pattern, text)) {
        const rangeOf = (group: number): Range => ({
          start: indices?.[group]?.[0] ?? 0,
          end: indices?.[group]?.[1] ?? 0,
        });
        // A port, and then an address in the query, looks like a login.
        const evidence = password !== user && !/^\d+[?#]/.test(password) && judgePassword(password, true);
        if (evidence) {
          const isMixed = /\d/.test(password) && /[a-z]/i.test(password);
          yield secretMatch(rangeOf(2), isMixed ? 'sure' : evidence, 'a password in a URL');
        } else if (user.length >= 20 && !user.includes('.') && judgeToken(user)) {
          yield secretMatch(rangeOf(1), 'sure', 'a token in a URL');
        }
      }
    }
  },
};

const BEARER =
  /(?:(?:\b|(?<=\dm))Bearer(?: |%20)|Authorization\\?["']?[:,] ?\\?["']?(?!Basic)[A-Z-]{3,20} )([\w+/.~|-]{10,}=*)/gi;
const BASIC_LOGIN = /(?:\bBasic |auth\\?["']? ?[:=] ?\\?["']?)([A-Za-z0-9+/]{8,}=*)/gi;

function isRealLogin(encoded: string, isHeader: boolean): boolean {
  const [user = '', ...rest] = decodedText(encoded)?.trim().split(':') ?? [];
  if (rest.length === 0) return isHeader && judgeToken(encoded) === 'sure';
  return (judgePassword(rest.join(':'), true) ?? judgeToken(user)) !== undefined && !isStandIn(encoded);
}

const headerRule: Rule = {
  id: 'authorization-header',
  category: 'secret',
  description: 'A bearer token or a basic login.',
  cues: { words: ['bearer', 'basic', 'authorization', 'auth'] },
  find({ text }: Line): Match[] {
    const matches: Match[] = [];
    for (const { 0: whole, 1: written = '', index } of matchesOf(BEARER, text)) {
      const token = written.replace(/(?<!\.)\.$/, '');
      const start = index + whole.length - written.length;
      const evidence = judgeToken(token.replace('|', ''));
      if (evidence) matches.push(secretMatch({ start, end: start + token.length }, evidence, 'a bearer token'));
    }
    for (const { 0: whole, 1: login = '', index } of matchesOf(BASIC_LOGIN, text)) {
      const end = index + whole.length;
      if (isRealLogin(login, whole.startsWith('Basic')))
        matches.push(secretMatch({ start: end - login.length, end }, 'sure', 'a login in base64'));
    }
    return matches;
  },
};

const COOKIE = /(?<![\w.-])(?!_g[ai]|_fb|domain=|path=|expires=)[\w.-]{1,60}=([\w%+/.:~-]{16,}=*)/gi;

const cookieRule: Rule = {
  id: 'cookie',
  category: 'secret',
  description: 'A generated value in a cookie.',
  cues: { words: ['cookie', 'cookies', 'curl'] },
  *find({ text }: Line): Iterable<Match> {
    const from = text.search(/cookies?\\?["'\]]{0,2} ?[:= ]| -b ["']?[\w.-]{1,60}=/i);
    if (from < 0) return;
    // A minified script is one line, and most of it has nothing to do with the cookie.
    for (const { 0: whole, 1: value = '', index } of matchesOf(COOKIE, text.slice(from, from + 8192))) {
      const evidence = judgeToken(value);
      const end = from + index + whole.length;
      if (evidence) yield secretMatch({ start: end - value.length, end }, evidence, 'a cookie');
    }
  },
};

const BASE64_RUN = /(?<![\w+/-])[\w+/-]{24,}={0,2}/g;
const WRAPPED_LINES =
  /(?:\r?\n[ \t]{0,40}[A-Za-z0-9+/]{60,76}(?=\r?\n)){0,5000}(?:\r?\n[ \t]{0,40}[A-Za-z0-9+/=]{2,76}(?=\r?\n|$))?/y;

/** `base64` wraps its output, so a key can straddle lines. The first line stands for the block. */
function endOfBlock({ text, start, document }: Line, run: string): number | undefined {
  if (![64, 76].includes(run.length) || run.endsWith('=') || !text.endsWith(run)) return undefined;
  const before = document.text.slice(Math.max(0, start - 62), start);
  if (/^[A-Za-z0-9+/]{60,61}\r?\n$/.test(before)) return undefined;
  return endOfMatch(WRAPPED_LINES, document.text, start + text.length);
}

function encodedRule(plainRules: readonly Rule[]): Rule {
  const holdsCredential = (encoded: string, { document }: Line): boolean => {
    const text = decodedText(encoded);
    if (!text) return false;
    const inner = { text, start: 0, document: { ...document, path: 'decoded.txt', text } };
    return plainRules.some((rule) => [...rule.find(inner)].some(({ certainty }) => certainty === 'sure'));
  };
  return {
    id: 'encoded-credential',
    category: 'secret',
    description: 'A credential inside base64 text.',
    cues: { marks: ['token'], sign: new RegExp(runOf('[\\w+/-]', 24)) },
    find(line: Line): Match[] {
      const matches: Match[] = [];
      for (const { 0: run, index } of matchesOf(BASE64_RUN, line.text)) {
        // Base64 text always mixes cases, which digests and most paths do not.
        if (!/[A-Z]/.test(run)) continue;
        const blockEnd = endOfBlock(line, run);
        const end = blockEnd ? blockEnd - line.start : index + run.length;
        // The run may open with the end of a path, a name or an escape, which would shift every byte.
        const skips = new Set([0, run.lastIndexOf('/') + 1, run.search(/[_-][^_-]{24}/) + 1]);
        if (line.text[index - 1] === '\\') skips.add(1);
        for (const skip of skips) {
          if (run.length - skip < 24) continue;
          if (!holdsCredential(line.document.text.slice(line.start + index + skip, line.start + end), line)) continue;
          matches.push(secretMatch({ start: index + skip, end }, 'sure', 'a credential in base64'));
          break;
        }
      }
      return matches;
    },
  };
}

export function secretRules(): Rule[] {
  const plainRules = [providerKeyRule(), jwtRule, privateKeyRule, urlRule, headerRule, cookieRule, ...contextRules];
  return [...plainRules, encodedRule(plainRules)];
}
