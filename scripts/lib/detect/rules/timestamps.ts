import { TELLING } from '../flags.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { isProseFile, matchesOf, rangeOf } from '../words.ts';

const TIMESTAMP =
  /(?<![\d.])(?:(20[12]\d[-/]\d\d[-/]\d\d)[T ](\d\d:\d\d(?::\d\d(?:[.,]\d{1,9})?)?)(?:Z|[+-]\d\d:?\d\d)?|(\d\d\/[A-Z][a-z]{2}\/20[12]\d):(\d\d:\d\d:\d\d)|\b((?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) [ \d]?\d) (\d\d:\d\d:\d\d))(?![\d:])/g;
const LOG_WORD =
  /\b(?:ERROR|WARN(?:ING)?|INFO|DEBUG|FATAL|TRACE|CRITICAL)\b|\blevel=|\w\[\d+\]:|HTTP\/\d|\b(?:incident|outage|detected|resolved|paged|alert fired)\b/i;

/** Round, or counted up: a time that somebody typed for an example. */
const TYPED_TIME =
  /^\d\d:(?:[0-5]0|15|45|59)(?::(?:00|59|0\d)(?:[.,]0+|[.,]999)?)?$|^12:34|^10:(?:30:45|15:30|23:45)|\.123/;

function* timestamps({ text }: Line): Iterable<Match> {
  for (const match of /\d\d:\d\d/.test(text) ? matchesOf(TIMESTAMP, text) : []) {
    const day = match[1] ?? match[3] ?? match[5] ?? '';
    const time = match[2] ?? match[4] ?? match[6] ?? '';
    if (TYPED_TIME.test(time) || /01[-/](?:01|15)$/.test(day)) continue;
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

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}';
const DATE = new RegExp(
  String.raw`(?<![\w/.=-])(?:20[12]\d-\d\d-\d\d|${MONTH} \d\d?(?:st|nd|rd|th)?(?:,? 20[12]\d|,? \d\d?:\d\d(?: ?[AP]M)?)|\d\d? ${MONTH} 20[12]\d)(?![\w/-]| \d\d:)`,
  'g',
);
const INCIDENT = /\b(?:incidents?|outages?|post-?mortems?|went down|breach)\b/i;

/** The day of an incident is enough to find its public notice. */
function* incidentDates({ text, document }: Line): Iterable<Match> {
  if (!isProseFile(document.path)) return;
  for (const match of matchesOf(DATE, text)) {
    const isOnLine = INCIDENT.test(text.slice(Math.max(0, match.index - 60), match.index + 60));
    if (/01-(?:01|15)$/.test(match[0]) || !(isOnLine || INCIDENT.test(document.path))) continue;
    yield {
      ...rangeOf(match),
      shape: { kind: 'timestamp' },
      certainty: 'ambiguous',
      reason: 'may be the day of a real incident',
      value: 'days of incidents',
      flags: TELLING,
    };
  }
}

export const timestampRules = (): Rule[] => [
  {
    id: 'event-time',
    category: 'timestamp',
    description: 'The time of a real event, as in a pasted log.',
    cues: { marks: ['clock'] },
    find: timestamps,
  },
  {
    id: 'incident-date',
    category: 'timestamp',
    description: 'The day of an incident or outage.',
    cues: {
      words: Array.from({ length: 20 }, (_, year) => String(2010 + year)),
      capitalised: MONTHS,
      wordsNeed: ['digit'],
    },
    find: incidentDates,
  },
];
