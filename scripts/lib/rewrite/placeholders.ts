// The canonical stand-in for each kind of value.
import { type Draft, type Edit, escaped, type Site, verbatim } from './edit.ts';
import { textAfter, textBefore } from './place.ts';
import { numbered, type Picker } from './stand-ins.ts';
import { isNumberedTime, timeNumber } from './time-order.ts';

/** A blank to fill in, as it is written with angle brackets and where those would do harm. */
export interface Blank {
  tagged: string;
  bare: string;
}

const BLANKS = {
  region: { tagged: 'region', bare: 'your-region' },
  cloud: { tagged: 'cloud-provider', bare: 'your-cloud-provider' },
  // Upper case and underscores cannot be registered, so no stranger can own this bucket.
  bucket: { tagged: 'your-bucket', bare: 'YOUR_BUCKET' },
  'host-alias': { tagged: 'your-host', bare: 'your-host' },
  'street-address': { tagged: 'street-address', bare: 'your-street-address' },
  timestamp: { tagged: 'timestamp', bare: 'your-timestamp' },
  id: { tagged: 'your-id', bare: 'YOUR_ID' },
} satisfies Record<string, Blank>;

/** The stars in `**Ask Orla.**` are no wildcard, as that in `orla.*` is. */
function endsEmphasis({ document: { text }, finding, place }: Site): boolean {
  const stars = place.kind === 'prose' && /^[.:](\*{1,3})(?![\w*/.])/.exec(textAfter(text, finding.end, 5))?.[1];
  if (!stars) return false;
  return stars.length > 1 || /(?:^|[\s(])\*(?:[^\s*][^*]*)?$/.test(textBefore(text, finding.start));
}

/** Whether the finding is only a part of a longer name, path or address. */
export function isGlued(site: Site): boolean {
  const { text } = site.document;
  const { finding } = site;
  return (
    /(?:[A-Za-z\d/\\@$#]|[A-Za-z\d}][-_.:]+|(?:^|\s)\.|--)$/.test(textBefore(text, finding.start, 4)) ||
    (/^(?:[A-Za-z\d/\\@]|[-_.:]+[A-Za-z\d${*])/.test(textAfter(text, finding.end, 4)) && !endsEmphasis(site))
  );
}

function allowsBrackets(site: Site): boolean {
  const { place, survey, text } = site;
  const isApart = place.brackets !== 'never' && !isGlued(site);
  const followsFlag = /(?:^|\s)--[\w-]+ $/.test(textBefore(site.document.text, site.finding.start, 40));
  if (place.kind === 'prose') return isApart && (place.isMarkdown === true || !followsFlag);
  // A program may compare a value with a part of a longer string, where only the bare form can stand.
  if (place.kind === 'value' && survey.hasPrograms) return false;
  // A file that is named after the value gets the bare form, and what points at it must agree.
  return (isApart || place.brackets === 'anywhere') && !survey.isInFileName(text);
}

export function fillBlank(site: Site, { tagged, bare }: Blank, value = site.text.toLowerCase()): Draft {
  const { finding, place, text, document } = site;
  const separator = bare.includes('_') ? '_' : '-';
  const forms = (n: number): string[] => [`<${numbered(tagged, n, '-')}>`, numbered(bare, n, separator)];
  const [inBrackets = '', plain = ''] = forms(site.standIns.pick(tagged, value, forms));
  // What is spelled as an identifier may be one in another place, and must match it there.
  const isUnderscored =
    `${document.text.charAt(finding.start - 1)}${text}${document.text.charAt(finding.end)}`.includes('_');
  const isIdentifier = !text.includes('-') && (place.kind === 'code' || (isUnderscored && place.kind !== 'prose'));
  if (!isIdentifier)
    return allowsBrackets(site) ? escaped(site, inBrackets, finding, inBrackets) : verbatim(site, plain);
  const joined = plain.replaceAll('-', '_');
  return verbatim(site, /[a-z]/.test(text) ? joined : joined.toUpperCase());
}

function standIn(site: Site, family: string, value: string, form: (n: number) => string): Draft {
  return verbatim(site, form(site.standIns.pick(family, value, (n) => [form(n)])));
}

/** Writes `characters` over the letters and digits of `text`, keeping its separators. */
function pour(text: string, characters: string): string {
  let at = 0;
  return text.replace(/[a-z\d]/gi, () => characters.charAt(at++)) + characters.slice(at);
}

/** An id of the same shape, mostly zeros. It starts so that a number stays a number, and a string a string. */
export function idLike(id: string, standIns: Picker): string | undefined {
  const prefix = /^(?:[a-z]{1,8}[-_](?=[A-Za-z\d]*\d[A-Za-z\d]*$)|(?:G|UA|GTM)-)/.exec(id)?.[0] ?? '';
  const body = id.slice(prefix.length);
  const characters = body.replace(/[^a-z\d]/gi, '');
  const isHex = /^[\da-f]+$/i.test(characters);
  const isWorded = !isHex && /(?:^|[^A-Za-z\d])[A-Za-z][a-z]{2,}(?:$|[^A-Za-z\d])/.test(body);
  if ((characters.length < 4 && !/^\d+$/.test(id)) || isWorded || /[^\w .:/=+-]/.test(id)) return undefined;
  // In URL-safe base64, a dash is as random as a letter.
  const isBase64 = /^[\w-]{20,}$/.test(body) && !isHex && /[a-z][A-Z]/.test(body);
  const form = (n: number): string => {
    if (isBase64) return `${prefix}x${String(n).padStart(body.length - 1, '0')}`;
    // Five zeros in a row mark it as a sample to a scan, so a short id grows.
    const zeros = `00000${n}`.padStart(characters.length - 1, '0');
    if (/^\d+$/.test(characters)) return prefix + pour(body, `1${zeros}`);
    if (isHex && /^\w{8}-\w{4}-\w{4}-\w{4}-\w{12}$/.test(body)) return `00000000-0000-4000-8000-${zeros.slice(-12)}`;
    if (/^[A-Z][A-Z\d]*$/.test(characters)) return prefix + pour(body, characters.charAt(0) + zeros);
    return prefix + pour(body, (isHex ? 'a' : 'x') + zeros);
  };
  return form(standIns.pick('id', isHex ? characters.toLowerCase() : characters, (n) => [form(n)]));
}

export function ticketLike(ticket: string, standIns: Picker): string {
  const form = (n: number): string => `${/^[a-z]/.test(ticket) ? 'proj' : 'PROJ'}-${122 + n}`;
  return form(standIns.pick('ticket', ticket.toLowerCase(), (n) => [form(n)]));
}

const DOCUMENTATION_NETWORKS = ['192.0.2', '198.51.100', '203.0.113'];
const HOSTS_IN_NETWORK = 254;

/** No documentation range is wider than /24, so wider networks come from the reserved 240.0.0.0/4, each size from a part of its own. */
const NETWORK_POOLS = [
  { shortest: 24, first: 252, count: 3 << 16 },
  { shortest: 16, first: 248, count: 1024 },
  { shortest: 12, first: 244, count: 64 },
  { shortest: 8, first: 240, count: 4 },
];

/** A valid network of the same length that overlaps no other stand-in. */
function networkLike(address: string, length: number, standIns: Picker): string | undefined {
  const pool = NETWORK_POOLS.find(({ shortest }) => length >= shortest);
  if (!pool) return undefined;
  const index = standIns.pick(`networks of ${pool.shortest}`, `${address}/${length}`) - 1;
  const documented = pool.shortest === 24 ? DOCUMENTATION_NETWORKS[index] : undefined;
  if (documented) return `${documented}.0`;
  const value = pool.first * 2 ** 24 + index * 2 ** (32 - pool.shortest);
  return index < pool.count ? [24, 16, 8, 0].map((shift) => (value >>> shift) & 255).join('.') : undefined;
}

/** `length` is the prefix length that follows the address, if one does. */
export function addressLike(address: string, standIns: Picker, length?: number): string | undefined {
  if (address.includes(':')) {
    const isNetwork = length !== undefined && address.endsWith('::');
    const form = (n: number): string => (isNetwork ? `2001:db8:${n.toString(16)}::` : `2001:db8::${n.toString(16)}`);
    return form(standIns.pick('ipv6', address.toLowerCase(), (n) => [form(n)]));
  }
  const value = address.split('.').reduce((sum, octet) => sum * 256 + Number(octet), 0);
  if (length !== undefined && length < 32 && value % 2 ** (32 - length) === 0)
    return networkLike(address, length, standIns);
  const form = (n: number): string | undefined => {
    const prefix = DOCUMENTATION_NETWORKS[Math.floor((n - 1) / HOSTS_IN_NETWORK)];
    return prefix && `${prefix}.${((n - 1) % HOSTS_IN_NETWORK) + 1}`;
  };
  return form(standIns.pick('ipv4', address, (n) => [form(n) ?? '-']));
}

const RAN_OUT =
  'the reserved range has no more values: remove the list, or choose one with triage --mask ID --with TEXT';

function ipAddress(site: Site): Draft {
  const [address = ''] = site.text.split('/');
  const length = /^\/(\d{1,3})\b/.exec(textAfter(site.document.text, site.finding.start + address.length, 5))?.[1];
  const other = addressLike(address, site.standIns, length === undefined ? undefined : Number(length));
  return other ? verbatim(site, other + site.text.slice(address.length), other) : RAN_OUT;
}

function macAddress(site: Site): Draft {
  const form = (n: number): string => {
    const digits = `00005e0053${n.toString(16).padStart(2, '0')}`;
    return pour(site.text, /[a-f]/.test(site.text) ? digits : digits.toUpperCase());
  };
  const n = site.standIns.pick('mac', site.text.replace(/\W/g, '').toLowerCase(), (next) =>
    next < 256 ? [form(next)] : [],
  );
  return n < 256 ? verbatim(site, form(n)) : RAN_OUT;
}

/** 555-0100 to 555-0199 are fiction in every area code. */
function phoneNumber(site: Site): Draft {
  const local = (n: number): string =>
    `${202 + Math.floor((n - 1) / 100)}-555-01${String((n - 1) % 100).padStart(2, '0')}`;
  const n = site.standIns.pick('phone', site.text.replace(/\D/g, '').slice(-9), (next) => [local(next)]);
  const number = (site.text.startsWith('+') ? '+1-' : '') + local(n);
  return verbatim(site, /^\+?\d+$/.test(site.text) ? number.replaceAll('-', '') : number);
}

const CREDENTIAL_NAMES: [RegExp, string][] = [
  [/webhook/i, 'YOUR_WEBHOOK'],
  [/passw|pwd|:\/\/[^\s/]*:$/i, 'YOUR_PASSWORD'],
  [/private.?key/i, 'YOUR_PRIVATE_KEY'],
  [/token|bearer/i, 'YOUR_TOKEN'],
  [/key/i, 'YOUR_API_KEY'],
];

function credential(site: Site): Draft {
  const { text, finding, standIns, document } = site;
  if (/^\d+$/.test(text)) return verbatim(site, String(10 ** 7 + standIns.pick('pin', text)));
  const hints = `${finding.rule} ${textBefore(document.text, finding.start, 40).split('\n').at(-1)}`;
  const named = CREDENTIAL_NAMES.findIndex(([pattern]) => pattern.test(hints));
  // Its first place names a credential, and the others follow.
  const name = CREDENTIAL_NAMES[standIns.recall('credential name', text, named + 1) - 1]?.[1] ?? 'YOUR_SECRET';
  const form = (n: number): string => numbered(name, n, '_');
  const placeholder = form(standIns.pick(name, text, (n) => [form(n)]));
  return verbatim(site, /^https?:/.test(text) ? `https://hooks.example.com/${placeholder}` : placeholder, placeholder);
}

/** A code span around the blank alone would cut a price in pieces, so it takes in the currency and the unit. */
function withUnits({ document: { text } }: Site, edit: Edit): Edit {
  if (!edit.text.startsWith('`')) return edit;
  const sign = /(?<![\w\\`$])[A-Z]{0,2}\p{Sc}$/u.exec(textBefore(text, edit.start, 4))?.[0] ?? '';
  const unit =
    /^(?:%|\/(?:s|sec|min|h|hr|hour|day|week|mo|month|yr|year))(?![\w`/-])/.exec(textAfter(text, edit.end, 8))?.[0] ??
    '';
  const [start, end] = [edit.start - sign.length, edit.end + unit.length];
  return { ...edit, start, end, text: `\`${sign}${edit.text.slice(1, -1)}${unit}\`` };
}

/** In a sentence a figure becomes `<N>`. Where a program reads it, it stays a number, and a round one. */
function figure(site: Site): Draft {
  const forms = (n: number): string[] => [`<${numbered('N', n)}>`];
  const n = site.standIns.pick('number', site.text, forms);
  const [tagged = ''] = forms(n);
  if (site.place.kind === 'prose' || site.place.kind === 'sample') {
    const draft = escaped(site, site.place.brackets === 'never' ? numbered('N', n) : tagged, site.finding, tagged);
    return typeof draft === 'string' ? draft : draft.map((edit) => withUnits(site, edit));
  }
  const digits = /\d+/.exec(site.text.replace(/[,_]/g, ''))?.[0] ?? '1';
  const round = n * 10 ** Math.min(digits.length - 1, 12);
  return verbatim(site, String(round === Number(digits) ? round * 10 : round));
}

/** A zone is its region's stand-in and its own letter. */
function region(site: Site): Draft {
  const zone = /(?<=[a-z]-?\d{1,2})-?[a-f]$/.exec(site.text)?.[0] ?? '';
  const name = site.text.slice(0, site.text.length - zone.length);
  const draft = fillBlank(site, BLANKS.region, name.toLowerCase().replace(/[\s_-]/g, ''));
  return typeof draft === 'string'
    ? draft
    : draft.map((edit) => ({ ...edit, text: edit.text.replace(/`?$/, `${zone}$&`) }));
}

/** In `OPS-283..289` the second number is a ticket too. */
function ticket(site: Site): Draft {
  const { text, finding, document, standIns } = site;
  const edits = verbatim(site, ticketLike(text, standIns));
  const [, dots = '', last] = /^(\.{2,3}|–)(\d{1,6})\b/.exec(textAfter(document.text, finding.end, 12)) ?? [];
  if (!last) return edits;
  const start = finding.end + dots.length;
  return [
    ...edits,
    { start, end: start + last.length, text: ticketLike(text.replace(/\d+$/, last), standIns).replace(/\D+/, '') },
  ];
}

const ZONE_AFTER_HOUR = /(?<=(?:\d|[AaPp]\.?[Mm]\.?) \(?)(?![AP]\.?[Mm]\b)[A-Z][^)]*/;

function timestamp(site: Site): Draft {
  const { text, standIns, finding } = site;
  // The zone tells the region, and the hour does not.
  if (finding.rule === 'local-time') return verbatim(site, text.replace(ZONE_AFTER_HOUR, 'UTC'), 'UTC');
  if (!isNumberedTime(text)) return fillBlank(site, BLANKS.timestamp);
  const n = timeNumber(standIns, text);
  if (/^[\d.]+$/.test(text) && text.length !== 8)
    return verbatim(site, pour(text, `1${String(n).padStart(text.replace('.', '').length - 1, '0')}`), '');
  const isMonth = /^\d{4}[-/]\d\d$/.test(text);
  const date = [
    ...new Date(isMonth ? Date.UTC(2000, n - 1) : Date.UTC(2000, 0, n)).toISOString().slice(0, 10).replaceAll('-', ''),
  ];
  return verbatim(
    site,
    text.replace(/\d/g, () => date.shift() ?? '0'),
    '',
  );
}

/** For the shapes whose stand-in does not depend on the words around them. */
export function draftValue(site: Site): Draft {
  const { text, finding } = site;
  const { kind } = finding.shape;
  switch (kind) {
    case 'region':
      return region(site);
    case 'bucket':
    case 'host-alias':
    case 'street-address':
      return fillBlank(site, BLANKS[kind]);
    case 'cloud':
      return fillBlank(site, BLANKS.cloud, finding.value.toLowerCase());
    case 'email': {
      const at = text.includes('%40') ? '%40' : text.includes('\\@') ? '\\@' : '@';
      return standIn(
        site,
        'email',
        text.replace(at, '@').toLowerCase(),
        (n) => `${numbered('user', n)}${at}example.com`,
      );
    }
    case 'channel': {
      const hash = text.startsWith('#') ? '#' : '';
      return standIn(
        site,
        'channel',
        text.slice(hash.length).toLowerCase(),
        (n) => hash + numbered('example-channel', n, '-'),
      );
    }
    case 'ticket':
      return ticket(site);
    case 'ip':
      return ipAddress(site);
    case 'mac':
      return macAddress(site);
    case 'phone':
      return phoneNumber(site);
    case 'secret':
      return credential(site);
    case 'number':
      return figure(site);
    case 'timestamp':
      return timestamp(site);
    default: {
      const id = idLike(text, site.standIns);
      return id ? verbatim(site, id) : fillBlank(site, BLANKS.id);
    }
  }
}
