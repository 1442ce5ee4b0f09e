// Finds the URLs and bare hosts in a line. The host rules judge them.

import type { Range } from '../base/text.ts';
import { PRIVATE_ENDINGS } from './domains.ts';
import type { Match } from './rule.ts';
import { endOfMatch } from './sticky.ts';
import { isVendorDomain } from './vendor-hosts.ts';
import { textBefore } from './words.ts';

export interface Address extends Range {
  /** Where its path starts. */
  hostEnd: number;
  host: string;
  path: string;
  hasScheme: boolean;
  /** The user before a URL's host. */
  login?: string;
  /** The line before it, cut short. */
  before: string;
}

export type Judged = Omit<Match, keyof Range>;

/** Endings that rarely close a file name or a property. With a scheme before it, any ending counts. */
const PUBLIC_ENDINGS =
  'com net org io ai co dev app cloud tech xyz edu gov uk de fr nl jp cn kr au ca eu ch se br ru us me tv site store online aws nz fi dk tw vn sg za top'.split(
    ' ',
  );
export const HOST_ENDINGS: readonly string[] = [...PRIVATE_ENDINGS, ...PUBLIC_ENDINGS];

/** A closing underscore is emphasis. Logs, certificates and server blocks are often named after a host. */
const ENDING = new RegExp(
  String.raw`\.(?:${HOST_ENDINGS.join('|')})(?![a-z\d-]|_+[a-z\d]|\\?\.(?!(?:error\.|access\.)?(?:log|conf|crt|pem|zone)\b)[a-z\d])`,
  'gi',
);
const URL_PATTERN =
  /(?<![a-z+])[a-z][a-z\d+]{1,14}:(?:\/\/|\\\/\\\/)(?:[^\s/@"'`<>]{1,200}@)?((?:[a-z\d_.-]|\$?\{[\w.-]{1,40}\}|<[\w-]{1,30}>(?=\.)|\$[A-Z_]{2,30}){1,253})(?::\d{1,5})?/gi;
/** A variable straight after a whole host holds its path, its port or a colour code. */
const APPENDED = new RegExp(
  String.raw`(?<=\w\.(?:${HOST_ENDINGS.join('|')}))(?:\$?\{[\w.-]{1,40}\}|\$[A-Z_]{2,30}){1,4}(?::\d{1,5})?$`,
  'i',
);
/** What follows these is a bucket, a file or a program's own name. */
const HOSTLESS_SCHEME = /^(?:s3a?|gs|az|file|oss|cos|r2|op|vscode|chrome|webpack)\b/i;
const PATH = /(?:[/?#]|\\\/)(?:[\w.~%!$&*+,;=:@/?#-]|\\\/|\([\w.%-]{1,60}\)|\{[\w-]{1,40}\}){0,2000}/y;
const SCHEME_END = /:\\?\//g;
const HOST_BEFORE = /(?:[a-z\d][a-z\d_-]{0,62}\\{0,2}\.){0,8}[a-z\d][a-z\d_-]{0,62}\\{0,2}$/i;
const ESCAPE_BEFORE = /^.*\\(?:[nrt](?=\w{2})|u00[\da-f]{2})|^(?:2F|20|40)(?=[a-z])/;
/** A package or bundle is a domain written backwards, and its last word may be an ending too. */
const REVERSED_DOMAIN = /^(?:com|org|net|io|edu|gov|java|javax|jdk|android|androidx)\.[^.]+\./;
const IMPORT = /^\s*(?:package|import(?: static)?|using|namespace|from) $/;
const LONGEST_SCHEME = 15;
const LONGEST_HOST = 253;
const HOST_CHARACTERS_BEFORE = new RegExp(String.raw`(?<=([\w.\\-]{0,${LONGEST_HOST + 1}}))`, 'y');

/** Where a text ends without up to `most` closing marks. A pattern anchored at the end would be tried at every place. */
function endWithout(marks: string, most: number, text: string, end: number): number {
  let at = end;
  while (at > 0 && end - at < most && marks.includes(text.charAt(at - 1))) at--;
  return at;
}

function pathAt(text: string, at: number): string {
  const end = endOfMatch(PATH, text, at);
  return end < 0 ? '' : text.slice(at, endWithout('.,;:!?*_#', 8, text, end));
}

/** The pattern is tried at every word, so it starts just before the next scheme. */
function nextUrl(text: string, from: number): RegExpExecArray | null {
  const schemeEnd = endOfMatch(SCHEME_END, text, from);
  if (schemeEnd < 0) return null;
  URL_PATTERN.lastIndex = Math.max(from, schemeEnd - LONGEST_SCHEME - ':\\/'.length);
  return URL_PATTERN.exec(text);
}

function urlsIn(text: string): Address[] {
  const urls: Address[] = [];
  for (let match = nextUrl(text, 0); match; match = nextUrl(text, URL_PATTERN.lastIndex)) {
    const { index } = match;
    if (HOSTLESS_SCHEME.test(match[0])) continue;
    const appended = match[0].includes('$') || match[0].includes('{') ? (APPENDED.exec(match[0])?.[0].length ?? 0) : 0;
    const whole = match[0].slice(0, match[0].length - appended);
    const written = appended ? (match[1] ?? '').replace(APPENDED, '') : (match[1] ?? '');
    const end = index + whole.length;
    const hostEnd = endWithout('._', 4, text, end);
    const path = hostEnd < end ? '' : pathAt(text, hostEnd);
    const escaped = index > 0 && text[index - 1] === '\\' && /^[nrt](?:http|ssh|ws)/.test(whole) ? 1 : 0;
    urls.push({
      start: index + escaped,
      end: hostEnd + path.length,
      hostEnd,
      host: written.slice(0, endWithout('._', 4, written, written.length)),
      path,
      hasScheme: true,
      login: whole.includes('@') ? /\/\/(\w{1,32})@/.exec(whole)?.[1] : undefined,
      before: textBefore(text, index, 40),
    });
  }
  return urls;
}

/** Looks back for the host's start first: a pattern anchored at its end would be tried from every earlier place. */
function labelsBefore(text: string, end: number): string | undefined {
  HOST_CHARACTERS_BEFORE.lastIndex = end;
  const run = HOST_CHARACTERS_BEFORE.exec(text)?.[1] ?? '';
  if (run.length > LONGEST_HOST) return undefined;
  const opener = text.charAt(end - run.length - 1);
  return HOST_BEFORE.exec(run.replace(opener === '[' || opener === ';' ? /^\d{1,3}m/ : ESCAPE_BEFORE, ''))?.[0];
}

function bareHostEndingAt(text: string, { 0: ending, index }: RegExpExecArray): Address | undefined {
  const labels = labelsBefore(text, index);
  const hostEnd = index + ending.length;
  const isCallOrMailbox = text[hostEnd] === '(' || text[hostEnd] === '@';
  if (!labels || isCallOrMailbox) return undefined;
  const start = index - labels.length;
  const host = text.slice(start, hostEnd).replaceAll('\\', '');
  const before = textBefore(text, start, 40);
  if (REVERSED_DOMAIN.test(host) || IMPORT.test(before)) return undefined;
  const path = text[hostEnd] === '/' && isVendorDomain(host) ? pathAt(text, hostEnd) : '';
  return { start, end: hostEnd + path.length, hostEnd, host, path, hasScheme: false, login: undefined, before };
}

export function addressesIn(text: string): Address[] {
  const addresses = urlsIn(text);
  const urls = addresses.length;
  let next = 0;
  ENDING.lastIndex = 0;
  for (let ending = ENDING.exec(text); ending; ending = ENDING.exec(text)) {
    while (next < urls && (addresses[next] as Address).hostEnd <= ending.index) next++;
    const isInUrl = next < urls && (addresses[next] as Address).start <= ending.index;
    const address = isInUrl ? undefined : bareHostEndingAt(text, ending);
    if (address) addresses.push(address);
  }
  return addresses;
}

/** Whether the sentence so far calls it the writer's: "Our API is at", "my blog:". */
export const isClaimed = ({ before }: Address): boolean =>
  /\b(?:[Oo]ur|[Mm]y) [\w -]{2,30}[ :][ `*(<]{0,3}$/.test(before);
