import { createHash, createHmac, randomBytes } from 'node:crypto';
import path from 'node:path';
import { stateDir } from '../base/locations.ts';
import { once } from '../base/text.ts';
import type { Category } from '../detect/rule.ts';
import { readState, writeState } from './store.ts';

export const ID_FORM = /^[0-9a-f]{8}$/;

/** Makes ids that follow the category and value. The threads of one scan are given one key. */
export function createIdMaker(givenKey?: string): (category: Category, value: string) => string {
  const made = new Map<Category, Map<string, string>>();
  const key = once(() => givenKey ?? localKey());
  const make = (category: Category, value: string): string => {
    const isSecret = category === 'secret';
    // A plain hash would let anyone test guesses at a password. A long random key cannot be guessed, so its id can be
    // the same on every machine, as a shared keep needs.
    const hash = isSecret && isGuessable(value) ? createHmac('sha256', key()) : createHash('sha256');
    const subject = isSecret ? value : value.normalize('NFC').toLowerCase();
    return hash.update(`generic-by-design\0${category}\0${subject}`).digest('hex').slice(0, 8);
  };
  return (category, value) => {
    const ids = made.get(category);
    const known = ids?.get(value);
    if (known) return known;
    const id = make(category, value);
    made.set(category, (ids ?? new Map<string, string>()).set(value, id));
    return id;
  };
}

function isGuessable(secret: string): boolean {
  const changesOfKind = secret.match(/[a-z][A-Z\d]|[A-Z]\d|\d[a-zA-Z]/g)?.length ?? 0;
  return secret.length < 24 || changesOfKind < 7;
}

export function localKey(): string {
  const file = path.join(stateDir(), 'id-key.json');
  const stored = readState<{ key: string }>(file, 1);
  if (stored) return stored.key;
  const key = randomBytes(32).toString('hex');
  try {
    writeState(file, { version: 1, key });
  } catch {
    // Where nothing can be stored, no decision can either, so an id need not outlive this run.
  }
  return key;
}

/** A short fingerprint of a line, for a decision that holds for that line alone. Its credentials are hidden already. */
export const lineDigestOf = (line: string): string =>
  createHash('sha256').update(line.trim()).digest('hex').slice(0, 8);
