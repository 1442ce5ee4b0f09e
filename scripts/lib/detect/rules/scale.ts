// Real fleet and business numbers. Defaults and limits look the same, so the words before them decide.
import { once } from '../../base/text.ts';
import { FAINT, type Line, type Match, type Rule } from '../rule.ts';
import { acrossWrap } from '../structure.ts';
import { groupRange, isProseFile, lowerAscii, matchedGroup, matchesOf, rangeOf, textBefore } from '../words.ts';

const FLEET =
  'pods nodes clusters servers instances hosts machines vms gpus cores runners containers namespaces microservices services repos repositories databases shards brokers tenants accounts customers clients merchants sellers users subscribers members employees engineers developers people staff attendees students patients visitors seats teams stores sites offices warehouses vehicles devices mau dau orders transactions invoices deploys deployments rps qps tps'.split(
    ' ',
  );
/** These count only with a period, as in "a day". */
const TRAFFIC = 'requests req reqs events messages queries jobs builds emails payments tickets signups pageviews'.split(
  ' ',
);
/** These count in the singular too: "a 40-node cluster". */
const QUALIFIERS = 'node server host person engineer seat attendee'.split(' ');
const MONEY = 'arr mrr gmv revenue burn budget spend bill salary runway valuation'.split(' ');

const REPORTING = 'have has handle support serve run process manage operate ingest store host'.split(' ');
/** The words before a size of the author's own, whatever it counts. */
const REPORTS = String.raw`\b(?:we|our [a-z]+(?: [a-z]+)?|prod|production) (?:\w+ly |now )?(?:${REPORTING.join('|')})(?:e?s)? (?:(?:more than|up to|over|about|around) )?~?`;
const NO_THING = String.raw`(?:\w*seconds|minutes|hours|days|times|steps|options|ways|tests|checks|retries|tokens|lines|characters|bytes|rules|examples|iterations|items|files|fields|types|levels|cases|rounds|epochs|samples|results|columns|ms|as|is)\b`;

const size = once(() => {
  const amount = String.raw`(?:\d{1,3}(?:[,.]\d{3}){1,3}|\d{1,9}(?:\.\d{1,2})?)(?:[kmb]\b| ?(?:million|billion|thousand))?`;
  const opens = String.raw`(?<![\w.,#:/$-])`;
  // Without the last lookahead, V8 compiles the nouns again for each way to reach them.
  const adjectives = String.raw`(?:(?!(?:of|to|for|and|or|the|in|ms|s)\b)[\w-]{2,16} ){0,2}(?=[a-z])`;
  const period = '(?: ?/ ?| per | an? |ly )(?:s|sec|second|min|minute|hour|day|week|month|year)';
  const forms = [
    String.raw`${opens}(${amount}(?: ?(?:[-–]|to|and) ?${amount})?)\+?\*{0,2} ?${adjectives}(?:${FLEET.join('|')}|[tp]i?b|(?:${TRAFFIC.join('|')})${period})\b`,
    String.raw`${REPORTS}(${amount})\+? (?!${NO_THING})(?:[gt]i?b\b|(?:[\w-]{2,16} )?(?!${NO_THING})[a-z]{3,16}s\b)`,
    String.raw`(?:^|[|*-] )\*{0,2}(?:${FLEET.join('|')})\*{0,2} ?[:|][ *~]{1,4}(${amount})(?![\w.%-])`,
    String.raw`${opens}(\d{1,6})[- ](?:${QUALIFIERS.join('|')})\b`,
    `[$€£](${amount})(?= ?(?:/ ?mo|/ ?y|/ ?day|(?:a|per) (?:day|week|month|year)|(?:in |of |on )?(?:ad )?(?:${MONEY.join('|')})))`,
    String.raw`\b(?:${MONEY.join('|')})\b[\w ]{0,16}[ :~]{1,3}[$€£](${amount})`,
    String.raw`\b(?:(?:team|company|fleet|headcount) of|headcount(?: is|:)) (\d{1,6})\b`,
    String.raw`(?<![\w.])(\d{2,7}) ?(?:개|대|명|台|个|名|社)(?=[ の]?(?:\w{1,4} )?(?:레포|서버|노드|클러스터|고객|직원|サーバ|ノード|顧客|社員|服务器|节点|集群|客户|员工|仓库))`,
  ];
  // With the `i` flag it takes three times as long to compile, so it is given lower case.
  return new RegExp(forms.join('|'), 'dg');
});

const LIMIT =
  /(?:\b(?:up to|at (?:most|least)|(?:more|less|fewer) than|max(?:imum)?|min(?:imum)?|limit(?:ed|s)?|defaults?|caps?|capped|supports?|handles?|first|last|top|every|each|per|if|when|above|below|under|exceeds?|add|need|requires?|recommend\w*|step|phase|free|tier|plan|simulat\w+|tests? (?:creates?|with))\b[^.;|]{0,20}|[<>≤≥=] ?)$/i;

/** "We handle" and "we have more than" report a size, in words that otherwise set a limit. */
const REPORT = new RegExp(`${REPORTS}$`, 'i');
const isLimit = (before: string): boolean =>
  LIMIT.test(before) && (!REPORT.test(before) || /\b(?:if|when)\b/i.test(before));
/** Too small to tell anything, or a year or version. */
const NO_SIZE = /^(?:[0-5]|0\d+|(?:19|20)\d\d|\d\.\d+)$|^\d ?(?:[-–]|to) ?[0-5]$/;

/** One digit may as well be a machine's specification, and a small sum a price. */
const SMALL: ReadonlySet<string> = new Set(['small']);

/** A second figure that shares the first one's unit: "from 40 nodes to 65". */
const COMPARED = /^[a-z ]{0,20},? (?:to|instead of|up from|down from) (\d{2,7})\b(?![%.,]\d| ?%)/;

/** The same sum over another period, from which the first is easily worked out: "$900/month (~$30/day)". */
const RESTATED =
  /^ ?(?:\/ ?|per |an? )[a-z]{1,6}\*{0,2}(?: \(|,? or |, | [=≈—–] )(?:[~≈] ?|(?:about|roughly|approx\.?|i\.e\.) )?[$€£](\d[\d,]{0,9}(?:\.\d\d?)?[kK]?)(?= ?\/| per | an? )/;

function sizes({ text }: Line): Match[] {
  const matches: Match[] = [];
  for (const match of matchesOf(size(), lowerAscii(text))) {
    const figure = text.slice(...(match.indices?.[matchedGroup(match)] ?? [0, 0]));
    const start = text.indexOf(figure, match.index);
    const { end } = rangeOf(match);
    const isSectionNumber = /^\d+\.\d+$/.test(figure) && /^\s{0,8}(?:#+ |[-*] )?$/.test(textBefore(text, start, 14));
    const isVast = /Pi?B$/.test(text.slice(match.index, end));
    if ((NO_SIZE.test(figure) && !isVast) || isSectionNumber || isLimit(textBefore(text, start, 48))) continue;
    const found = {
      shape: { kind: 'number' },
      certainty: 'ambiguous',
      reason: 'may be the real size of a fleet or business',
      value: text.slice(start, end),
      flags:
        /^\d$/.test(figure) || (/^\d{2,3}$/.test(figure) && /[$€£]/.test(text.charAt(start - 1))) ? SMALL : undefined,
    } as const;
    matches.push({ ...found, start, end: start + figure.length });
    const after = text.slice(end, end + 50);
    const other = COMPARED.exec(after) ?? RESTATED.exec(after);
    if (other)
      matches.push({ ...found, start: end + groupRange(other).start, end: end + other[0].length, value: other[1] });
  }
  return matches;
}

/** A count too exact to be a default or a limit. */
const TALLY =
  /(?<![\w.,#:/$-])([1-9]\d{0,2}(?:,\d{3}){1,2}|[1-9]\d{2,6})\*{0,2} (?:[a-z]{3,12} )?([a-z]{3,14}s|[GT]i?B)\b/g;
const MEASURE =
  /^(?:(?:milli)?seconds|minutes|hours|days|years|bytes|bits|chars|characters|tokens|lines|words|pixels|errors?|status|responses|means|returns|is|was|has|tests|files|this|its|redirects|codes|points|dims|dimensions)$/;

function tallies({ text, document }: Line): Match[] {
  const matches: Match[] = [];
  for (const match of isProseFile(document.path) ? matchesOf(TALLY, text) : []) {
    const [, figure = '', noun = ''] = match;
    const count = Number(figure.replaceAll(',', ''));
    const isChosen =
      count % 50 === 0 ||
      Number.isInteger(Math.log2(count + (count % 2))) ||
      /^(?:(?:19|20)\d\d|[2-5][02]\d|365|443|8080)$/.test(figure);
    if (isChosen || MEASURE.test(noun) || isLimit(textBefore(text, match.index, 36))) continue;
    const reason = 'an exact count, perhaps of something real';
    matches.push({
      start: match.index,
      end: match.index + figure.length,
      shape: { kind: 'number' },
      certainty: 'ambiguous',
      reason,
      value: `counts of ${noun}`,
      flags: FAINT,
    });
  }
  return matches;
}

export const scaleRules = (): Rule[] => [
  {
    id: 'fleet-size',
    category: 'scale',
    description: 'The size of a fleet, a team or a business.',
    cues: {
      words: [
        ...FLEET,
        ...TRAFFIC,
        ...QUALIFIERS,
        ...MONEY,
        ...REPORTING.map((verb) => `we ${verb}`),
        'our',
        ...'tb tib pb pib month mo year yr team company fleet headcount'.split(' '),
      ],
      marks: ['nonLatin'],
      needs: ['digit'],
    },
    find: acrossWrap(sizes, /^[a-z]{2,16}s\b/),
  },
  {
    id: 'exact-count',
    category: 'scale',
    description: 'A count too exact to be a default.',
    cues: { marks: ['digits'], needs: ['count'] },
    find: tallies,
  },
];
