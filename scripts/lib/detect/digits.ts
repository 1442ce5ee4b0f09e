// What the rules for personal numbers share.
import type { Certainty, Match, Shape } from './rule.ts';

export const list = (words: string): string[] => words.trim().split(/\s+/);
export const digitsOf = (text: string): string => text.replace(/\D/g, '');

export function matchOf(hit: RegExpExecArray, kind: Shape['kind'], certainty: Certainty, reason: string): Match {
  // The value is the last group where the pattern has one, and it ends the hit.
  const value = hit.at(-1) ?? hit[0];
  const end = hit.index + hit[0].length;
  return { start: end - value.length, end, shape: { kind } as Shape, certainty, reason };
}

/** Typed without thought: a run, a count up or down, or one pair over and over. */
export function isMadeUp(digits: string): boolean {
  return /(\d)\1{5}|(\d\d)\2{3}|123456|234567|345678|456789|987654|876543|765432|^(?:(\d)\3{1,3}){3,}$/.test(digits);
}

export function weightedSum(digits: string, weights: readonly number[]): number {
  return weights.reduce((sum, weight, at) => sum + weight * Number(digits[at]), 0);
}

export function passesLuhn(digits: string): boolean {
  const sum = [...digits].reverse().reduce((total, digit, at) => {
    const value = Number(digit) * (at % 2 ? 2 : 1);
    return total + (value > 9 ? value - 9 : value);
  }, 0);
  return sum % 10 === 0;
}

export const DATE_OR_ADDRESS =
  /^(?:\d{4}[./-]\d\d?[./-]\d\d?(?: \d\d)?|\d\d?[./-]\d\d?[./-]\d{4}|\d{1,3}(?:\.\d{1,3}){3}|\d+\.\d+(?: [\d. ]+)?|20\d\d[01]\d[0-3]\d)$/;
