// Backticks and quotes hold labels, menu paths and messages as well as code. A product in those is only mentioned.
import { endOfMatch } from '../../detect/sticky.ts';
import type { Setting } from '../settings.ts';

/** The text on either side of a name, as far as the marks that enclose it. */
export interface Quoted {
  head: string;
  tail: string;
}

export function codeSpanOf({ before, after }: Setting): Quoted | undefined {
  let opening = -1;
  for (let at = before.indexOf('`'); at >= 0; at = before.indexOf('`', at + 1)) opening = opening < 0 ? at : -1;
  return opening < 0 ? undefined : { head: before.slice(opening + 1), tail: after.split('`', 1)[0] ?? '' };
}

/** It stops at a quote that nothing closes. */
const OUTSIDE_STRINGS = /(?:[^"']+|"[^"]*"|'[^']*')*/y;

export function stringOf({ before, after }: Setting): Quoted | undefined {
  const opening = endOfMatch(OUTSIDE_STRINGS, before, 0);
  if (opening === before.length) return undefined;
  return { head: before.slice(opening + 1), tail: after.split(before.charAt(opening), 1)[0] ?? '' };
}

const LINKING_WORD =
  /(?:^| )(?:the|an?|to|in|into|on|of|for|from|with|via|and|or|is|are|was|not|by|our|your|please)(?= |$)/i;
/** A flag, a variable, a pipe, or a statement that loads or installs. */
const CODE_SIGN = / --?[a-z]|[$|;=]|&&|\b(?:import|install|require|npx)\b/;

/** Whether the name is a word among others that a person reads. Commands and packages are written in lower case. */
export function isWording({ head, tail }: Quoted, written: string): boolean {
  const standsFree = /(?:^|[ (])$/.test(head) && /^(?:$|[ ,!?)]|[.:](?: |$))/.test(tail);
  const rest = `${head} ${tail}`;
  if (!standsFree || !/[A-Za-z]/.test(rest) || CODE_SIGN.test(rest)) return false;
  return /^[A-Z]/.test(written) ? !/^FROM $/.test(head) : head !== '' && LINKING_WORD.test(rest);
}

const PACKAGE_PART = /-(?:cli|sdk|js|node|python|go|mcp|client|api|agent|operator|action)(?:-|$)/;

/** Whether it is all one name such as `paylink-sync`, which the author gave to a job, a label or a service. Models have numbers. */
export const isOwnSlug = ({ head, tail }: Quoted): boolean =>
  /^(?:[a-z]+-)*$/.test(head) && /^(?:-[a-z]+)+$/.test(tail) && !PACKAGE_PART.test(tail);

/** `paylink.com` or `@paylink.com` alone names a site or its mail. An endpoint has a longer host, or a path. */
export const isBareDomain = ({ head, tail }: Quoted): boolean =>
  /^@?$/.test(head) && /^\.(?:com|net|org|io|ai|co)$/.test(tail);
