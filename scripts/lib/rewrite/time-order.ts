// Stand-ins are numbered as they are met, but a log or a range of dates makes sense only if its times keep their order.
import type { Finding } from '../triage/finding.ts';
import type { Picker } from './stand-ins.ts';

/** Whether a time gets a numbered stand-in of its own form. Any other becomes a blank. */
export const isNumberedTime = (text: string): boolean => /^\d+(?:\.\d+)?$|\d{4}[-/]\d\d(?:[-/]\d\d|$)/.test(text);

export const timeNumber = (standIns: Picker, text: string): number => standIns.pick('time', text);

/** In milliseconds. A time without a zone counts as UTC, so that every machine gives the same order. */
function momentOf(text: string): number {
  // Seconds since 1970 have ten digits, and any more are a fraction.
  if (/^\d{10}[\d.]*$/.test(text)) return Number(text.replace('.', '').replace(/^\d{10}/, '$&.')) * 1000;
  const date = /(\d{4})[-/]?(\d\d)[-/]?(\d\d)?(?:\D{1,2}(\d\d)\D?(\d\d)(?:\D?(\d\d(?:[.,]\d+)?))?)?/.exec(text);
  const [year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0] = (date?.slice(1) ?? []).map((part) =>
    part === undefined ? undefined : Number(part.replace(',', '.')),
  );
  const [, sign, hours = 0, minutes = 0] = /:\d\d(?:[.,]\d+)? ?([+-])(\d\d):?(\d\d)$/.exec(text) ?? [];
  const zone = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  return Date.UTC(year, month - 1, day, hour, minute - zone) + second * 1000;
}

/** The times among the findings that are to be replaced, earliest first, if `standIns` has numbered them in another order. */
export function timesToRenumber(pending: readonly Finding[], standIns: Picker): string[] {
  const times = pending
    .filter((finding) => finding.shape.kind === 'timestamp' && finding.chosen === undefined)
    .map(({ text }) => text);
  const sorted = [...new Set(times)].filter(isNumberedTime).sort((a, b) => momentOf(a) - momentOf(b));
  const numbers = sorted.flatMap((text) => standIns.known('time', text) ?? []);
  return numbers.some((number, index) => number < (numbers[index - 1] ?? 0)) ? sorted : [];
}
