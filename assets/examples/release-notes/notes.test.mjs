import assert from 'node:assert/strict';
import test from 'node:test';
import { velmoraNotes } from './velmora-format.mjs';

test('the notes hold the title, each change and the contact', () => {
  assert.equal(velmoraNotes(['Fix it']), '# Velmora release\n- Fix it\nQuestions: mira.tarnwick@velmora.io');
});
