// What prose says about its author: credits, employer, stack, size, times and notes.
import type { Range } from '../../base/text.ts';
import { isDictionaryWord, isEverydayWord, isGivenName, isStandardPrefix, isTechnicalWord } from '../lexicon.ts';
import { FAINT, type Line, type Match, type Rule } from '../rule.ts';
import {
  coinedParts,
  groupRange,
  isKnownWord,
  isPlaceholder,
  isProseFile,
  matchesOf,
  partsOf,
  rangeOf,
  textBefore,
} from '../words.ts';
import { creditClause, inDocument } from './listed.ts';

const PROPER = String.raw`\p{Lu}[\p{L}\p{M}\d&-]{1,24}`;
const CREDIT = new RegExp(
  String.raw`\b(?:(?:[Aa]dapted|[Ff]orked|[Pp]orted|[Dd]erived|[Dd]istilled|[Ii]mported|[Bb]orrowed|[Cc]opied|[Tt]aken|[Ll]ifted|[Vv]endored|[Ss]tolen|[Cc]ribbed|[Oo]riginally) from|[Bb]ased (?:up)?on|[Ii]nspired by|[Mm]odell?ed (?:on|after)|[Oo]riginally (?:written |created )?by|[Cc]ourtesy of|[Cc]redits?(?: to|:)|[Hh]at tip(?: to)?|[Ff]ork of|[Uu]pstream:|[Ss]ource:)[*_:]{0,3} (?:the |an? |(?:the )?work (?:of|by) )?` +
    String.raw`(\[[^\]]{1,100}\]\([^)\s]{1,200}\)|<?https?://[^\s)]{1,200}|\x60?@?[\w.-]{2,40}/[\w.-]{2,60}\x60?|@[\w-]{2,30}|${PROPER}(?: ${PROPER}){0,2}(?:['’]s)?|[a-z][\w-]{2,30}['’]s)`,
  'gu',
);

/** Whether the credited thing is somebody's, not a standard, a file or an ordinary noun. */
function isAttributable(source: string, phrase: string): boolean {
  const isLoose = /^(?:based|taken|imported|copied|derived|source|model)/i.test(phrase);
  if (
    /rfc|\bspec\b|specification|standard|w3\.org|ietf|wikipedia|\/docs?[./]|\/\/docs\./i.test(source) ||
    isPlaceholder(source.replace(/[[\]<>%]/g, ' '))
  )
    return false;
  if (/^\[|^<?http/.test(source))
    return /https?:/.test(source) && (!isLoose || /github|gitlab|gist|blog|medium|substack|\/status\//.test(source));
  const parts = partsOf(source);
  if (source.includes('/')) {
    const [owner = ''] = source.split('/');
    return (
      !/\.\w{1,4}`?$|^`?\./.test(source) &&
      (coinedParts(owner).length > 0 || (!isLoose && !parts.every(isEverydayWord)) || isGivenName(owner.toLowerCase()))
    );
  }
  const [first = ''] = parts;
  if (source.startsWith('@')) return !isKnownWord(first);
  if (isStandardPrefix(first) || /^[A-Z\d-]+$/.test(source)) return false;
  if (/['’]s$/.test(source)) return !isEverydayWord(first) || isGivenName(first);
  return (isGivenName(first) && parts.length > 1) || (!isLoose && coinedParts(source).length > 0);
}

/** The whole sentence if the credit opens it; else the brackets around it, or the credit to its clause's end. */
function clauseOf(text: string, start: number, end: number): Range {
  const before = textBefore(text, start, 8);
  const rest = /^(?:[^.;()\n]|\.\S|\([^()]{0,200}\)){0,200}/.exec(text.slice(end, end + 420))?.[0] ?? '';
  const stop = end + rest.trimEnd().length;
  const bracket = / ?\($/.exec(before);
  if (bracket && text[stop] === ')') return { start: start - bracket[0].length, end: stop + 1 };
  if (/^[A-Z]/.test(text[start] ?? '')) return { start, end: text[stop] === '.' ? stop + 1 : stop };
  const comma = rest.search(/, /);
  const lead = /(?:,| [—–-])? $/.exec(before)?.[0] ?? '';
  return { start: start - lead.length, end: comma < 0 ? stop : end + comma + (lead.startsWith(',') ? 1 : 0) };
}

function* credits(line: Line): Iterable<Match> {
  for (const match of matchesOf(CREDIT, line.text)) {
    const source = (match[1] ?? '').replace(/[.,;:]+$/, '');
    if (!isAttributable(source, match[0])) continue;
    const { start } = groupRange(match);
    const end = start + source.length;
    // "This is adapted from …" would leave half a sentence behind, so a reader has to reword it.
    const isPredicate = /\b(?:is|are|was|were|been|be|and|partly|largely|loosely|heavily|originally) $/i.test(
      textBefore(line.text, match.index, 14),
    );
    const opening = isPredicate ? sentenceStart(line.text, match.index) : match.index;
    const isWhole =
      !isPredicate ||
      /^(?:This|These|It|The \w+)\b[\w ]{0,24} (?:is|are|was|were) (?:\w+ly )?$/.test(
        line.text.slice(opening, match.index),
      );
    const shape = isWhole
      ? ({ kind: 'credit', clause: inDocument(line, clauseOf(line.text, opening, end)) } as const)
      : ({ kind: 'wording' } as const);
    yield { start, end, shape, certainty: 'likely', reason: 'credits a source; drop it unless a licence requires it' };
  }
}

function sentenceStart(text: string, at: number): number {
  const before = textBefore(text, at, 120);
  return at - (/(?:^[\s>*_#/-]*|[.!?] )([^.!?]*)$/.exec(before)?.[1]?.length ?? 0);
}

const NAMED_CONCEPT = new RegExp(
  String.raw`(?<![\p{L}])((?:${PROPER} )?${PROPER})['’]s? (?:["“*_]{0,2}[\w-]{1,20}["”*_]{0,2} ){0,3}(?:[Pp]attern|[Mm]ethod|[Mm]ethodology|[Ff]ramework|[Pp]rinciples?|[Aa]pproach|[Ss]tyle|[Cc]oncept|[Tt]echnique|[Pp]hilosophy|[Hh]euristic|essay|talk|book|idea|advice)\b`,
  'gu',
);

function* namedConcepts(line: Line): Iterable<Match> {
  for (const match of /['’]/.test(line.text) ? matchesOf(NAMED_CONCEPT, line.text) : []) {
    const words = (match[1] ?? '').split(' ');
    const surname = (words.at(-1) ?? '').toLowerCase();
    const isFull = words.length > 1 && isGivenName((words[0] ?? '').toLowerCase());
    if (isTechnicalWord(surname) || isPlaceholder(surname) || (!isFull && isKnownWord(surname))) continue;
    const end = match.index + (match[1] ?? '').length;
    const range = { start: isFull ? match.index : end - surname.length, end };
    const clause = creditClause(line.text, range);
    if (clause)
      yield {
        ...range,
        shape: { kind: 'credit', clause: inDocument(line, clause) },
        certainty: 'likely',
        reason: "names a concept's author, which shows what the writer reads",
      };
  }
}

const NAME = `${PROPER}(?: ${PROPER}){0,2}`;
const ORGANISATION = new RegExp(
  [
    String.raw`(?<![\p{L}])(${NAME}),? (?:Inc|Ltd|LLC|GmbH|Corp|Co|AG|S\.A|B\.V|Pty|PLC|Oy|AB|Pvt)\b(?![-\w])`,
    String.raw`(?:\b(?:[Ww]orks?|[Ww]orking|[Ee]mployed|[Hh]ere|[Ee]ngineers?|[Tt]eam|[Ww]e|[Ee]veryone|[Ii]ntern|[Dd]eveloper|[Mm]anager|[Bb]uilt|[Uu]sed) at|[Ww]orks? for|[Ii]nternal to|(?:[Oo]ur|[Mm]y|[Tt]he) (?:client|customer|employer|company),?|[Cc]ode-?name[d:]?|[Ii]nternally (?:called|known as)|(?:[Oo]ur|[Tt]he) internal \w{2,14}(?: called| named|,)) ["“*]{0,2}(${NAME})`,
    String.raw`(?:^|[.!?] )At (${NAME}),? (?:we|I|our)\b`,
    String.raw`\b(?:[Cc]ompany|[Ee]mployer|[Oo]rgani[sz]ation|[Cc]lient|[Ww]orkspace|[Tt]eam)(?:[ _]?[Nn]ame)?["'*]{0,3} ?[:|][ "'*]{1,4}(${NAME})(?=["'*]{0,2} ?(?:$|[|(,.]))`,
    String.raw`(?<![\p{L}])(${PROPER})(?:['’]s)?[ -](?:corporate|internal|employees?|VPN|intranet|SSO|monorepo)\b`,
  ].join('|'),
  'gu',
);

/** A quick look first, since the full pattern is tried at every capital. */
const ORGANISATION_SIGN =
  / (?:Inc|Ltd|LLC|GmbH|Corp|Co|AG|S\.A|B\.V|Pty|PLC|Oy|AB|Pvt)\b|(?:[Aa]t|for|to|client,?|customer,?|employer,?|company,?|named?:?|called|as|,) ["“*]{0,2}[^a-z\s]|[:|][ "'*]{1,4}[A-Z]|[ -](?:corporate|internal|employee|VPN|intranet|SSO|monorepo)/;

function* organisations({ text }: Line): Iterable<Match> {
  for (const match of ORGANISATION_SIGN.test(text) ? matchesOf(ORGANISATION, text) : []) {
    const group = match.findIndex((captured, index) => index > 0 && captured !== undefined);
    const name = match[group] ?? '';
    const parts = partsOf(name);
    const isAcronym = /^[A-Z]{3,5}$/.test(name) && !isDictionaryWord(name.toLowerCase());
    const isCoined = coinedParts(name).length > 0;
    const isStated = group <= 3;
    if (
      isPlaceholder(name) ||
      (isTechnicalWord(name.toLowerCase()) && !(isAcronym && /corporate|employee/.test(match[0])))
    )
      continue;
    if (
      !isCoined &&
      !isAcronym &&
      !(
        isStated &&
        !parts.every(
          (part) => isTechnicalWord(part) || /^(?:the|this|a|i|id|name|scale|least|all|once|home|work)$/.test(part),
        )
      )
    )
      continue;
    const start = match.index + match[0].indexOf(name);
    const certainty =
      isCoined || (isStated && group > 1) || /corporate|employee/.test(match[0]) ? 'likely' : 'ambiguous';
    yield {
      start,
      end: start + name.length,
      shape: { kind: 'name', of: 'organisation' },
      certainty,
      reason: 'is spoken of as an employer, client or internal system',
      teaches: [{ name, of: 'organisation' }],
    };
  }
}

const STACK = new RegExp(
  String.raw`\b(?:(?:[Ww]e|[Oo]ur team) (?:\w{2,12}ly |also |still |now |only )?(?:use|uses|run|rely on|host (?:\w{2,12} )?on|deploy (?:to|with|via)|standardi[sz]ed on|(?:switched|migrated|moved) to)|[Oo]ur (?:\w{2,12} )?(?:stack|setup|infra|infrastructure|backend|frontend|platform|toolchain)(?: is| uses| runs on|:)(?: built on)?) [*\x60]{0,2}(${PROPER}(?:\.js)?(?:(?:,| and| \+| with) ${PROPER}(?:\.js)?){0,6})`,
  'gu',
);

function* stackStatements({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(STACK, text)) {
    const names = partsOf(match[1] ?? '').filter((part) => !/^(?:and|with)$/.test(part));
    if (
      isPlaceholder(match[1] ?? '') ||
      /^(?:[A-Z\d-]+|Markdown|Git)$/.test(match[1] ?? '') ||
      isStandardPrefix(names[0] ?? '')
    )
      continue;
    if (names.every((name) => isEverydayWord(name) && !isTechnicalWord(name))) continue;
    yield { ...rangeOf(match), shape: { kind: 'wording' }, certainty: 'likely', reason: "states the author's stack" };
  }
}

const FIGURE = String.raw`\d{1,3}(?:[,.]\d{3}){1,3}|\d{1,9}(?:\.\d{1,2})?`;
const AMOUNT = String.raw`(?:${FIGURE})(?:[kKMB]\b| ?(?:million|billion|thousand))?`;
const FLEET =
  'pods|nodes|clusters|servers|instances|hosts|machines|vms|gpus|runners|containers|namespaces|microservices|services|repos|repositories|databases|shards|brokers|tenants|accounts|customers|clients|merchants|users|subscribers|members|employees|engineers|developers|people|staff|teams|stores|sites|offices|devices|mau|dau|orders|transactions|invoices|deploys|deployments|rps|qps|tps';
const SCALE = new RegExp(
  String.raw`(?<![\w.,#:/$-])(${AMOUNT}(?: ?(?:[-–]|to) ?${AMOUNT})?)\+? ?(?:(?!of|to|for|and|or|the|in|ms|s\b)[\w-]{2,16} ){0,2}(?:${FLEET}|(?:requests|reqs?|events|messages|queries|jobs|builds|emails|[TP]B)(?: ?/ ?| per | an? )(?:s|sec|second|minute|hour|day|week|month|year))\b` +
    String.raw`|[$€£](${AMOUNT})(?= ?(?:/ ?mo|/ ?y|a month|per month|a year|per year|(?:in |of )?(?:ARR|MRR|GMV|revenue|spend)))|\b(?:ARR|MRR|revenue|burn|budget|spend|bill|salary)\b[\w ]{0,12}[ :~]{1,3}[$€£](${AMOUNT})|\b(?:team|company|fleet|headcount) of (\d{1,6})\b` +
    String.raw`|(?<![\w.])(\d{2,7}) ?(?:개|대|명|台|个|名|社)(?=[ の]?(?:\w{1,4} )?(?:레포|서버|노드|클러스터|고객|직원|サーバ|ノード|顧客|社員|服务器|节点|集群|客户|员工|仓库))`,
  'gi',
);
const LIMIT =
  /(?:\b(?:up to|at (?:most|least)|(?:more|less|fewer) than|max(?:imum)?|min(?:imum)?|limit(?:ed|s)?|defaults?|caps?|capped|supports?|handles?|first|last|top|every|each|per|if|when|above|below|under|exceeds?|add|need|requires?|recommend\w*|step|phase|free|tier|plan)\b[^.;|]{0,20}|[<>≤≥=] ?)$/i;

/** A second figure that shares the first one's unit: "from 40 nodes to 65". */
const COMPARED = /^[a-z ]{0,20},? (?:to|instead of|up from|down from) (\d{2,7})\b(?![%.,]\d| ?%)/;

function* scale({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(SCALE, text)) {
    const group = match.findIndex((captured, index) => index > 0 && captured !== undefined);
    const figure = match[group] ?? '';
    const start = match.index + match[0].indexOf(figure);
    if (
      /^(?:[0-5]|0\d+|(?:19|20)\d\d|\d\.\d+)$|^\d ?(?:[-–]|to) ?[0-5]$/.test(figure) ||
      LIMIT.test(textBefore(text, match.index, 36))
    )
      continue;
    if (/^\s{0,8}(?:#+ |[-*] )?$/.test(textBefore(text, start, 14)) && /^\d+\.\d/.test(figure) && !/[kMB]/.test(figure))
      continue;
    const found = {
      shape: { kind: 'number' },
      certainty: 'ambiguous',
      reason: 'may be the real size of a fleet or business',
      value: match[0],
    } as const;
    yield { ...found, start, end: start + figure.length };
    const { end } = rangeOf(match);
    const other = COMPARED.exec(text.slice(end, end + 50));
    if (other) yield { ...found, start: end + groupRange(other).start, end: end + other[0].length, value: other[1] };
  }
}

/** A count too exact to be a default or a limit. */
const TALLY =
  /(?<![\w.,#:/$-])([1-9]\d{0,2}(?:,\d{3}){1,2}|[1-9]\d{2,6})\*{0,2} (?:[a-z]{3,12} )?([a-z]{3,14}s|[GT]i?B)\b/g;
const MEASURE =
  /^(?:(?:milli)?seconds|minutes|hours|days|years|bytes|bits|chars|characters|tokens|lines|words|pixels|errors?|status|responses|means|returns|is|was|has|tests|files|this|its|redirects|codes|points|dims|dimensions)$/;

function* tallies({ text, document }: Line): Iterable<Match> {
  for (const match of isProseFile(document.path) ? matchesOf(TALLY, text) : []) {
    const [, figure = '', noun = ''] = match;
    const count = Number(figure.replaceAll(',', ''));
    const isChosen =
      count % 50 === 0 ||
      Number.isInteger(Math.log2(count + (count % 2))) ||
      /^(?:(?:19|20)\d\d|[2-5][02]\d|365|443|8080)$/.test(figure);
    if (isChosen || MEASURE.test(noun) || LIMIT.test(textBefore(text, match.index, 36))) continue;
    const reason = 'an exact count, perhaps of something real';
    yield {
      start: match.index,
      end: match.index + figure.length,
      shape: { kind: 'number' },
      certainty: 'ambiguous',
      reason,
      value: `counts of ${noun}`,
      flags: FAINT,
    };
  }
}

const TIMESTAMP =
  /(?<![\d.])(?:(20[12]\d[-/]\d\d[-/]\d\d)[T ](\d\d:\d\d(?::\d\d(?:[.,]\d{1,9})?)?)(?:Z|[+-]\d\d:?\d\d)?|(\d\d\/[A-Z][a-z]{2}\/20[12]\d):(\d\d:\d\d:\d\d)|\b((?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) [ \d]?\d) (\d\d:\d\d:\d\d))(?![\d:])/g;
const LOG_WORD =
  /\b(?:ERROR|WARN(?:ING)?|INFO|DEBUG|FATAL|TRACE|CRITICAL)\b|\blevel=|\w\[\d+\]:|HTTP\/\d|\b(?:incident|outage|detected|resolved|paged|alert fired)\b/i;

function* timestamps({ text }: Line): Iterable<Match> {
  for (const match of /\d\d:\d\d/.test(text) ? matchesOf(TIMESTAMP, text) : []) {
    const day = match[1] ?? match[3] ?? match[5] ?? '';
    const time = match[2] ?? match[4] ?? match[6] ?? '';
    const isRound =
      /^\d\d:(?:[0-5]0|15|45|59)(?::(?:00|59|0\d)(?:[.,]0+|[.,]999)?)?$|^12:34|^10:(?:30:45|15:30|23:45)|\.123/.test(
        time,
      );
    if (isRound || /01[-/](?:01|15)$/.test(day)) continue;
    const certainty = LOG_WORD.test(text.slice(Math.max(0, match.index - 40), match.index + 120))
      ? 'likely'
      : 'ambiguous';
    yield {
      ...rangeOf(match),
      shape: { kind: 'timestamp' },
      certainty,
      reason: 'may be the time of a real event',
      value: `times on ${day}`,
    };
  }
}

const NOTE =
  /\b(?:(?:note|notes|reminder|memo) to (?:my)?self\b|personal (?:note|reminder):|private note:|remind me to\b|my (?:wife|husband|girlfriend|boyfriend|fianc[eé]e?|daughter|son|kids|mom|mum|dad|mother|father|therapist|doctor|landlord|salary|raise|promotion|performance review|diagnosis|medication|mortgage|divorce|visa|home address|birthday)\b|(?:company|strictly) confidential\b|do not (?:share|distribute) (?:this )?(?:externally|outside))[^\n.!?"`|*]{0,100}/gi;

function* notes({ text, document }: Line): Iterable<Match> {
  for (const match of matchesOf(NOTE, text)) {
    const isQuoted =
      /["“'`]$/.test(textBefore(text, match.index, 1)) ||
      (!isProseFile(document.path) && /["']/.test(textBefore(text, match.index, 80)));
    const isNote = /self|note:|reminder:/i.test(match[0].slice(0, 24));
    const end = match.index + match[0].replace(/\s*(?:-->|\/)?\s*$/, '').length;
    yield {
      start: match.index,
      end,
      shape: { kind: 'wording' },
      certainty: isQuoted || (!isNote && /^remind/i.test(match[0])) ? 'ambiguous' : 'likely',
      reason: 'reads as a private note; reword or remove it',
    };
  }
}

const phrases = (list: string, more?: Rule['cues']): Rule['cues'] => ({ words: list.split(','), ...more });
const words = (list: string): Rule['cues'] => ({ words: list.split(' ') });

export const statementRules: Rule[] = [
  {
    id: 'source-credit',
    category: 'source-author',
    description: 'A credit that names the person or repository that the work came from.',
    cues: phrases(
      'adapted,forked,ported,derived from,distilled,imported from,borrowed,copied from,taken from,lifted,vendored,stolen,cribbed,originally,based on,based upon,inspired,modeled,modelled,courtesy,credit,credits,hat tip,fork of,upstream',
      { capitalised: ['source'] },
    ),
    find: credits,
  },
  {
    id: 'named-concept',
    category: 'concept-author',
    description: "Somebody's method, pattern or style, whether or not they are listed.",
    cues: {
      ...words(
        'pattern method methodology framework principle principles approach style concept technique philosophy heuristic essay talk book idea advice',
      ),
      wordsNeed: ['apostrophe'],
    },
    find: namedConcepts,
  },
  {
    id: 'stated-organisation',
    category: 'org-name',
    description: 'A name that the text calls a company, client or internal system.',
    cues: phrases(
      'work at,works at,working at,employed,here at,engineer at,engineers at,team at,we at,everyone at,intern,developer at,manager at,built at,used at,work for,works for,internal,internally,our client,my client,the client,our customer,my customer,the customer,employer,company,codename,codenamed,code name,organization,organisation,corporate,employee,employees,vpn,intranet,sso,monorepo',
      { capitalised: 'at inc ltd llc gmbh corp co ag pty plc oy ab pvt client workspace team'.split(' ') },
    ),
    find: organisations,
  },
  {
    id: 'stack-statement',
    category: 'stack-assertion',
    description: '"We use" or "our stack", followed by something concrete.',
    cues: words('we our'),
    find: stackStatements,
  },
  {
    id: 'fleet-size',
    category: 'scale',
    description: 'The size of a fleet, a team or a business.',
    cues: {
      words:
        `${FLEET.replaceAll('|', ' ')} requests req reqs events messages queries jobs builds emails tb pb arr mrr gmv revenue spend burn budget bill salary month mo year yr team company fleet headcount`.split(
          ' ',
        ),
      marks: ['non-ascii'],
      wordsNeed: ['digit'],
    },
    find: (line) => (/\d/.test(line.text) ? scale(line) : []),
  },
  {
    id: 'exact-count',
    category: 'scale',
    description: 'A count too exact to be a default.',
    cues: { marks: ['digits'] },
    find: tallies,
  },
  {
    id: 'event-time',
    category: 'timestamp',
    description: 'The time of a real event, as in a pasted log.',
    cues: { marks: ['clock'] },
    find: timestamps,
  },
  {
    id: 'personal-note',
    category: 'personal-note',
    description: 'A note to self, a private matter, or a mark of confidentiality.',
    cues: phrases(
      'to self,to myself,personal note,personal reminder,private note,remind me,my,confidential,externally,share outside,this outside,distribute outside',
    ),
    find: notes,
  },
];
