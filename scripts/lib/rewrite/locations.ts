// Paths, hosts and URLs. Only the parts that name someone are edited, so findings in the rest compose with them.
import { overlaps, type Range } from '../base/text.ts';
import { parseHost } from '../detect/domains.ts';
import { isBasicWord, isEverydayWord, isTechnicalWord } from '../detect/lexicon.ts';
import { type Draft, type Edit, escaped, type Site, verbatim } from './edit.ts';
import { accountNumber, handleLike, keyOf, ownerNumber } from './names.ts';
import { relativePath } from './own-paths.ts';
import { addressLike, idLike, ticketLike } from './placeholders.ts';
import { numbered, wordsOf } from './stand-ins.ts';

/** The double quote may itself be escaped, in a command inside a string. */
const HOME_IN_SINGLE_QUOTES = /^'(\\?")\$HOME\1'$/;
const POSIX_HOME = /^(?:(?:\/var|\/usr|\/export)?\/home|\/Users)\/[^/]+$|^~[^/]+$/;
const WINDOWS_HOME = /^[a-z]:[\\/]+Users[\\/]+[^\\/]+$/i;

export async function draftHomePath(site: Site, length: number, encoding: 'plain' | 'url' | 'dashes'): Promise<Draft> {
  const { finding, place } = site;
  const head = site.text.slice(0, length);
  const range = { start: finding.start, end: finding.start + length };
  if (finding.chosen !== undefined) return escaped(site, finding.chosen, range);
  const inside = encoding === 'plain' && (await relativePath(site, length));
  if (inside) return inside;
  const system = POSIX_HOME.test(head) ? 'posix' : WINDOWS_HOME.test(head) ? 'windows' : undefined;
  const home = encoding === 'plain' && system && (await place.home?.(system));
  const quote = home && HOME_IN_SINGLE_QUOTES.exec(home)?.[1];
  if (quote) return homeInSingleQuotes(site, range, quote);
  if (home) return [{ ...range, text: home }];
  const stock = stockHome(site, head, encoding);
  return [{ ...range, text: stock, fill: stock }];
}

function stockHome({ document, place, standIns }: Site, head: string, encoding: string): string {
  // Where only the user's name has an escape, the separators are plain.
  const isPlain = encoding === 'plain' || (encoding === 'url' && !/%2F|%5C|\\u002f|&#/i.test(head));
  const folder = isPlain
    ? /^.*(?:\/|\\(?! |u[\da-fA-F]{4}))/s
    : encoding === 'url'
      ? /^.*%(?:2F|5C)/is
      : /^.*?(?:Users|home)-/s;
  const stock = `${folder.exec(head)?.[0] ?? '/home/'}user`;
  // All homes may become one, except where that would merge two folders or two keys.
  if (encoding === 'dashes') return numbered(stock, standIns.pick('home folders', head));
  if (place.role !== 'key') return stock;
  const n = standIns.pick(`homes in ${standIns.pick('file', document.path)}`, head);
  return numbered(stock, document.text.includes(stock) ? n + 1 : n);
}

function homeInSingleQuotes({ document: { text }, finding }: Site, head: Range, quote: string): Edit[] {
  const opensQuote = text[head.start - 1] === "'" && /^$|[\s=("]/.test(text.charAt(head.start - 2));
  if (!opensQuote) return [{ ...head, text: `'${quote}$HOME${quote}'` }];
  const withQuote = { start: head.start - 1, end: head.end };
  const isPlain = text[finding.end] === "'" && !/["$`\\!]/.test(text.slice(head.end, finding.end));
  if (!isPlain) return [{ ...withQuote, text: `${quote}$HOME${quote}'` }];
  return [
    { ...withQuote, text: `${quote}$HOME` },
    { start: finding.end, end: finding.end + 1, text: quote },
  ];
}

function blankFor({ standIns }: Site, name: string, value: string): string {
  const form = (n: number): string => numbered(name, n, '-');
  return form(standIns.pick(name, value, (n) => [form(n)]));
}

export async function draftMachinePath(site: Site, length: number): Promise<Draft> {
  const { finding } = site;
  const head = site.text.slice(0, length);
  const range = { start: finding.start, end: finding.start + length };
  if (finding.chosen !== undefined) return escaped(site, finding.chosen, range);
  const inside = await relativePath(site, length);
  if (inside) return inside;
  const blank = (name: string, value: string): string => blankFor(site, name, value.toLowerCase());
  const [, slashes, server = '', separator = '', share = ''] = /^(\\{2,})([^\\]+)(\\*)(.*)/.exec(head) ?? [];
  const [, mount = '/mnt/', volume = head] = /^(.*(?:\/|\\(?! )))(.+)/s.exec(head) ?? [];
  const text = slashes
    ? slashes + blank('your-server', server) + separator + (share && blank('your-share', share))
    : mount + blank('your-volume', volume.replace('\\ ', ' '));
  return [{ ...range, text, fill: text }];
}

/** First labels that say what a host is for, and nothing about whose it is. */
const SERVICE_LABEL =
  /^(?:admin|api|app|auth|build|cache|cdn|chat|ci|dashboard|db|demo|dev|docs|files|git|hooks|login|logs|mail|metrics|my-?(?:app|service|site)|prod|proxy|registry|smtp|sso|staging|static|status|test|vpn|web|wiki|www)(?=$|[-.\d])/;

function hostLike({ standIns, finding }: Site, written: string): string {
  const host = written.toLowerCase();
  if (/^[\d.]+$|^\[/.test(host)) {
    const address = addressLike(host.replace(/[[\]]/g, ''), standIns);
    if (address) return host.startsWith('[') ? `[${address}]` : address;
  }
  // Some endings have two labels, as `co.uk` has.
  const isDomain = host.split('.').length === 2 || parseHost(host).domain === host;
  const purpose = /cr\.|docker|registry|\.pkg\./.test(host) ? 'registry' : /(?:^|\.)git/.test(host) ? 'git' : undefined;
  const service = purpose ?? (isDomain || !host.includes('.') ? undefined : SERVICE_LABEL.exec(host)?.[0]);
  const isOwnDomain =
    !service && isDomain && finding.shape.kind !== 'tenant-url' && !/\.(?:local|lan|internal|arpa)$/.test(host);
  const label = service ?? (isOwnDomain ? 'site' : 'host');
  const form = (n: number): string => (isOwnDomain && n === 1 ? 'example.com' : `${numbered(label, n)}.example.com`);
  return form(standIns.pick(`${label} hosts`, host, (n) => [form(n)]));
}

const AUTHORITY =
  /^((?:[a-z][\w+.:-]{0,40}:)?(?:\\?\/){2}|\*?\.)?(?:([^/@:\s]*)(:[^/\s]*)?@)?(\[[^\]]*\]|(?:[^/\\:?#]|\\{1,2}\.)+)(:\d+(?![\w-]))?/i;

/** They pick one of the domain's hosts, and the script still needs them to. */
const LEADING_VARIABLES = /^(?:(?:\$?\{[\w.-]+\}|\$\w+|<[\w-]+>)[.-])+(?=[\w-]+\.)/;
const FILE_SHARE = /^(?:smb|afp|cifs|nfs):/i;

/** A host, a URL or a git remote. The host becomes a reserved one, and what could name someone in the path a blank. */
export function draftAddress(site: Site): Draft {
  const { finding, text, nested } = site;
  const isReversed = /^(?:com|org|net|io)\./.test(text);
  if (finding.shape.kind === 'host' && (isReversed || site.place.kind === 'code')) return dottedName(site, isReversed);
  const parts = AUTHORITY.exec(text);
  if (!parts) return verbatim(site, hostLike(site, text));
  const [authority, scheme = '', user, , writtenHost = '', port = ''] = parts;
  const host = writtenHost.replace(LEADING_VARIABLES, '');
  const at = (start: number, length: number): Range => ({
    start: finding.start + start,
    end: finding.start + start + length,
  });
  const hostRange = at(authority.length - port.length - host.length, host.length);
  if (finding.chosen !== undefined)
    return escaped(site, finding.chosen, /[/:]/.test(finding.chosen) || !scheme ? finding : hostRange);

  // In a pattern, the dots are escaped.
  const dot = /\\*\./.exec(host)?.[0] ?? '.';
  const worded = nested.find(({ start, end }) => start === hostRange.start && end === hostRange.end)?.chosen;
  const newHost = worded && /^[\w.-]+$/.test(worded) ? worded : hostLike(site, host.replaceAll('\\', ''));
  const edits: Edit[] = [{ ...hostRange, text: newHost.replaceAll('.', dot), fill: newHost }];
  const userRange = at(scheme.length, user?.length ?? 0);
  if (
    user &&
    !isPlainWording(site, user) &&
    !nested.some((other) => other.verdict === 'mask' && overlaps(other, userRange))
  ) {
    edits.unshift({ ...userRange, text: 'user' });
  }
  const isRepository = finding.category === 'git-ref' || finding.shape.kind === 'git-remote';
  const tenant = finding.shape.kind === 'tenant-url' ? finding.shape.tenant.toLowerCase() : undefined;
  const segments = text.slice(authority.length).matchAll(/\$?\{[^}]*\}|\$\w+|<[^>]*>|[^/\\:?#&=;,{<$]+/g);
  let sinceOwner = -1;
  for (const [position, { 0: segment, index }] of [...segments].entries()) {
    const name = segment.replace(/^[@~]|\.git$/g, '');
    const range = at(authority.length + index + segment.indexOf(name), name.length);
    if (sinceOwner >= 0) sinceOwner++;
    const isOwner =
      sinceOwner < 0 && (name.toLowerCase() === tenant || (finding.shape.kind === 'git-remote' && position === 0));
    if (isOwner) sinceOwner = 0;
    // A share is mounted under its own name, so both must get the same stand-in.
    const isShare = position === 0 && FILE_SHARE.test(scheme) && !/^[${<]/.test(name);
    const other = isOwner
      ? ownerLike(site, name, range)
      : isShare
        ? blankFor(site, 'your-volume', name.replaceAll('%20', ' ').toLowerCase())
        : segmentLike(site, name, range, isRepository && sinceOwner === 1);
    if (!other) continue;
    // A reserved host and a row of zeros would pass for a finished address.
    const isBarePage = isOwner && position === 0 && other.includes('00000') && site.place.isMarkdown;
    const written = isBarePage ? `your-page-${other}` : other;
    edits.push({ ...range, text: written, fill: /your-(?:org|repo|page|volume)/.test(written) ? written : undefined });
  }
  return edits;
}

/** A package name or a property, which looks like a host but must match folders and identifiers. */
function dottedName({ finding, text, standIns }: Site, isReversed: boolean): Edit[] {
  const labels = text.split('.');
  const at = isReversed ? 1 : Math.max(0, labels.length - 2);
  const owner = labels[at] ?? '';
  const start = finding.start + labels.slice(0, at).join('.').length + Math.min(at, 1);
  return [{ start, end: start + owner.length, text: numbered('acme', ownerNumber(standIns, owner)) }];
}

function ownerLike(site: Site, name: string, range: Range): string | undefined {
  if (/^[${<]/.test(name) || site.nested.some((other) => other.chosen !== undefined && overlaps(other, range)))
    return undefined;
  const chosen = site.standIns.choices.get(keyOf(name));
  if (chosen) return /^[\w.-]+$/.test(chosen) ? chosen : wordsOf(chosen).join('-').toLowerCase() || 'your-org';
  if (
    /\/(?:in|u|users?|people|profile)\/$/.test(site.document.text.slice(site.finding.start, range.start)) &&
    /[a-z]/i.test(name)
  )
    return handleLike(site, name);
  const id = /\d{4}|^[\w-]{25}/.test(name) && /\d/.test(name) ? idLike(name, site.standIns) : undefined;
  const owner = id ?? numbered('your-org', accountNumber(site.standIns, name), '-');
  return !id && site.place.brackets === 'anywhere' && !site.text.includes('//') ? `<${owner}>` : owner;
}

/** Once the host is a reserved one no scan looks at the URL again, so what is not plainly harmless goes now. */
function segmentLike(site: Site, segment: string, range: Range, isRepository: boolean): string | undefined {
  let rest = segment;
  for (const other of site.nested) {
    if (other.verdict === 'review' || !overlaps(other, range)) continue;
    const [start, end] = [Math.max(0, other.start - range.start), Math.min(segment.length, other.end - range.start)];
    rest = rest.slice(0, start) + '-'.repeat(end - start) + rest.slice(end);
  }
  if (/^[A-Z][A-Z\d]+-\d+$/.test(rest)) return ticketLike(segment, site.standIns);
  // A repository is often named after a project, in plain words.
  const namesProject =
    isRepository &&
    !wordsOf(rest).every((word) => isTechnicalWord(word.toLowerCase()) || isBasicWord(word.toLowerCase()));
  if (isPlainWording(site, rest) && !namesProject) return undefined;
  const [, stem = segment, extension = ''] = /^(.+?)(\.[a-z]{2,4})?$/s.exec(segment) ?? [];
  const id = /\d/.test(stem) && !isRepository ? idLike(stem, site.standIns) : undefined;
  if (id) return id + extension;
  return blankFor(site, isRepository ? 'your-repo' : 'your-path', stem) + extension;
}

/** Variables, the artifact's own file names, and a few ordinary words. More words than that are a page's title. */
function isPlainWording({ survey }: Site, segment: string): boolean {
  if (/^[${<]|^%s$/.test(segment) || survey.hasFileNamed(segment)) return true;
  const words = wordsOf(segment.replace(/%20/g, ' ').replace(/\.[a-z]{2,4}$/, ''));
  const isOrdinary = (word: string): boolean => {
    const letters = word.toLowerCase().replace(/\d{1,3}$/, '');
    return (
      letters.length < 3 || isTechnicalWord(word.toLowerCase()) || isTechnicalWord(letters) || isEverydayWord(letters)
    );
  };
  return (
    words.length <= (/[+ ]|%20/.test(segment) ? 1 : 3) && words.every((word) => !/\d{4}/.test(word) && isOrdinary(word))
  );
}
