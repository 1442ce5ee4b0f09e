import { expect, test } from 'vitest';
import { proposed, shaped } from './support.ts';

test.each([
  ['a.md', 'On a £⟦250⟧/month budget.', 'On a `£<N>/month` budget.'],
  ['a.md', 'It costs US$⟦250⟧, or ⟦12⟧% more.', 'It costs `US$<N>`, or `<N2>%` more.'],
  ['a.md', 'From €⟦250⟧–€⟦300⟧ for ⟦12⟧/seat.', 'From `€<N>`–`€<N2>` for `<N3>`/seat.'],
  ['a.md', 'It costs \\$⟦250⟧ now.', 'It costs \\$`<N>` now.'],
  ['a.txt', 'On a £⟦250⟧/month budget.', 'On a £<N>/month budget.'],
])('a blank keeps its currency and unit beside it in %s: %s', async (file, marked, expected) => {
  expect((await proposed(file, marked, shaped('number'))).text).toBe(expected);
});
