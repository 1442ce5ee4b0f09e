import fs from 'node:fs';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { Spool } from '../../scripts/lib/pipeline/spool.ts';
import { folder, scratch } from '../support/sandbox.ts';

const documentOf = (text) => ({ type: 'document', path: 'a.md', part: 'content', text, editable: true });

function roundTrip(texts, budget) {
  const spool = new Spool(budget);
  const tickets = texts.map((text) => spool.put(documentOf(text), text.length));
  const documents = tickets.map((take) => take());
  spool.close();
  return documents;
}

afterEach(() => vi.unstubAllEnvs());

test('gives back every text as it was, whatever the budget', () => {
  const unit = fc.constantFrom('a', 'é', '\r\n', '\0', '笔', '🚀', '\ud800');
  const text = fc.string({ unit, maxLength: 6 }).map((piece) => piece.repeat(150));
  fc.assert(
    fc.property(fc.array(text), fc.nat(2000), (texts, budget) => {
      expect(roundTrip(texts, budget)).toEqual(texts.map(documentOf));
    }),
    { seed: 7 },
  );
});

test('what was held while there was little goes to the file once there is much', () => {
  const spool = new Spool(10);
  const first = documentOf('early');
  const early = spool.put(first, 5);
  expect(early()).toBe(first);
  const late = spool.put(documentOf('and late'), 8);
  expect(early()).toBe(first);
  expect(late()).not.toBe(late());
  spool.put(documentOf('and last'), 8);
  expect(early()).not.toBe(first);
  expect([early(), late()]).toEqual([first, documentOf('and late')]);
  spool.close();
});

test('shows no file in the temporary folder, even while it is open', () => {
  vi.stubEnv('TMPDIR', folder('temporary'));
  const spool = new Spool(0);
  spool.put(documentOf('a'.repeat(1000)), 1000);
  expect(fs.readdirSync(scratch('temporary'))).toEqual([]);
  spool.close();
});

test('keeps the text in memory when there is nowhere to write', () => {
  vi.stubEnv('TMPDIR', scratch('absent'));
  expect(roundTrip(['a'.repeat(1000)], 0)).toEqual([documentOf('a'.repeat(1000))]);
});
