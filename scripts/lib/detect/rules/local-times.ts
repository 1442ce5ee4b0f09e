// The hour of somebody's routine is given in their own time zone, which tells where they live.
import { once } from '../../base/text.ts';
import { FAINT, type Line, type Match, type Rule } from '../rule.ts';
import { matchesOf, rangeOf } from '../words.ts';

const ZONES =
  'ET EST EDT CT CST CDT MT MST MDT PT PST PDT AKST HST BRT BST CET CEST EET EEST MSK SAST IST SGT HKT JST KST AWST ACST AEST AEDT NZST NZDT'.split(
    ' ',
  );
const COASTS = ['Eastern', 'Central', 'Mountain', 'Pacific'];
const AREAS = ['America', 'Europe', 'Asia', 'Australia', 'Africa', 'Pacific'];

const localTime = once(() => {
  const hour = String.raw`(?:[01]?\d(?::[0-5]\d)? ?[AaPp](?:[Mm]|\.[Mm]\.)|[012]?\d:[0-5]\d)`;
  const coast = `(?:${COASTS.join('|')})(?: [Tt]ime|(?! [A-Z]))`;
  const zone = `${ZONES.join('|')}|${coast}|(?:${AREAS.join('|')})/[A-Z][A-Za-z_]{2,20}`;
  return new RegExp(String.raw`(?<![\w:.])${hour} (?:(${zone})(?![\w/])|\((${zone})\))`, 'g');
});

const localTimes = ({ text }: Line): Match[] =>
  matchesOf(localTime(), text).map((match) => ({
    ...rangeOf(match),
    shape: { kind: 'timestamp' },
    certainty: 'ambiguous',
    reason: "an hour in a time zone, which may tell the author's region",
    value: 'hours in a time zone',
    flags: FAINT,
  }));

export const localTimeRule: Rule = {
  id: 'local-time',
  category: 'timestamp',
  description: 'An hour of the day with a time zone other than UTC.',
  cues: {
    needs: ['handWritten'],
    capitalised: [...new Set([...ZONES, ...COASTS, ...AREAS])].map((word) => word.toLowerCase()),
    wordsNeed: ['digit'],
    sign: /(?::\d\d|\d ?[AaPp]\.?[Mm]\.?) \(?[A-Z]/,
  },
  find: localTimes,
};
