import { once } from '../../base/text.ts';
import type { Document } from '../../source/document.ts';
import { TELLING } from '../flags.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { isProseFile, matchesOf, rangeOf, textAround, textBefore } from '../words.ts';

const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}';
const YEAR = String.raw`20[12]\d`;
/** Each with what parts it from the time: ISO, a web server's, American, an email's, syslog's, glog's. */
const DAYS = [
  String.raw`${YEAR}[-/]\d\d[-/]\d\d[T ]`,
  String.raw`\d\d/${MONTH}/${YEAR}:`,
  String.raw`\d\d?/\d\d?/${YEAR},? `,
  String.raw`\d\d? ${MONTH} ${YEAR} `,
  String.raw`\b${MONTH} [ \d]?\d (?=\d\d:\d\d:)`,
  String.raw`\b[IWEF]\d{4} (?=\d\d:\d\d:\d\d\.)`,
];
const timestamp = once(
  () =>
    new RegExp(
      String.raw`(?<![\d.])(${DAYS.join('|')})(\d\d?:\d\d(?::\d\d(?:[.,]\d{1,9})?)?)(?:Z|[+-]\d\d:?\d\d)?(?![\d:])`,
      'g',
    ),
);
/** A log's line opens with its time; a terminal and git label theirs. */
const OPENS_ENTRY = /^[\s[]{0,8}$|^(?:Last login|Date): {1,3}\w{3},? $/;
const LOG_WORD =
  /\b(?:ERROR|WARN(?:ING)?|INFO|DEBUG|FATAL|TRACE|CRITICAL)\b|\blevel=|\w\[\d+\]:|HTTP\/\d|\b(?:incident|outage|detected|resolved|paged|alert fired)\b/i;

/** Round, or counted up: a time that somebody typed for an example. */
const TYPED_TIME =
  /^\d\d?:(?:[0-5]0|15|45|59)(?::(?:00|59|0\d)(?:[.,]0+|[.,]999)?)?$|^12:34|^10:(?:30:45|15:30|23:45)|\.123/;
const TYPED_DAY = /01[-/](?:01|15)$/;

function timestamps({ text }: Line): Match[] {
  const times: Match[] = [];
  for (const match of matchesOf(timestamp(), text)) {
    const { 0: whole, 1: written = '', 2: time = '', index } = match;
    const day = written.slice(0, -1);
    const isLogged =
      LOG_WORD.test(textAround(text, index, 40, 120)) ||
      (time.length > 5 && OPENS_ENTRY.test(text.slice(0, Math.min(index, 24))));
    if (TYPED_TIME.test(time) || (!isLogged && TYPED_DAY.test(day))) continue;
    const certainty = isLogged ? 'likely' : 'ambiguous';
    times.push({
      start: index,
      end: index + whole.length,
      shape: { kind: 'timestamp' },
      certainty,
      reason: 'may be the time of a real event',
      value: `times on ${day}`,
    });
  }
  return times;
}

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const DATE = new RegExp(
  String.raw`(?<![\w/.=-])(?:20[12]\d-\d\d-\d\d|${MONTH} \d\d?(?:st|nd|rd|th)?(?:,? 20[12]\d|,? \d\d?:\d\d(?: ?[AP]M)?)|\d\d? ${MONTH} 20[12]\d)(?![\w/-]| \d\d:)`,
  'g',
);
const INCIDENT = /\b(?:incidents?|outages?|post-?mortems?|went down|breach)\b/i;

const isReport = ({ path, text }: Document): boolean =>
  INCIDENT.test(path) || INCIDENT.test(/^# .*/m.exec(text.slice(0, 400))?.[0] ?? '');

/** The day of an incident is enough to find its public notice. */
function incidentDates({ text, document }: Line): Match[] {
  const matches: Match[] = [];
  if (!isProseFile(document.path)) return matches;
  for (const match of matchesOf(DATE, text)) {
    const before = textBefore(text, match.index, 60).replace(/^.*\. /, '');
    const isInSentence = INCIDENT.test(before + text.slice(match.index, match.index + 60).replace(/\. .*/, ''));
    if (TYPED_DAY.test(match[0]) || !(isInSentence || isReport(document))) continue;
    matches.push({
      ...rangeOf(match),
      shape: { kind: 'timestamp' },
      certainty: 'ambiguous',
      reason: 'may be the day of a real incident',
      value: 'days of incidents',
      flags: TELLING,
    });
  }
  return matches;
}

export const timestampRules = (): Rule[] => [
  {
    id: 'event-time',
    category: 'timestamp',
    description: 'The time of a real event, as in a pasted log.',
    cues: { needs: ['handWritten'], marks: ['clock'], sign: /\d:\d\d/ },
    find: timestamps,
  },
  {
    id: 'incident-date',
    category: 'timestamp',
    description: 'The day of an incident or outage.',
    cues: {
      needs: ['handWritten'],
      words: Array.from({ length: 20 }, (_, year) => String(2010 + year)),
      capitalised: MONTHS,
      wordsNeed: ['digit'],
    },
    find: incidentDates,
  },
];
