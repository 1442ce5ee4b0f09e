import { expect, test } from 'vitest';
import { scan } from '../../scripts/lib/pipeline/scan.ts';
import { pastedSource } from '../../scripts/lib/source/sources.ts';

test('a named vendor is masked in a list, also once the candidates have been through the temporary file', async () => {
  const text = 'Use Stripe, Adyen or PayPal.\n\n'.repeat(17_000);
  const { findings } = await scan(pastedSource(Buffer.from(text)), { terms: ['Adyen'] });
  expect(findings).toHaveLength(51_000);
  expect(new Set(findings.map((one) => `${one.verdict} ${one.text}`))).toEqual(
    new Set(['keep Stripe', 'mask Adyen', 'keep PayPal']),
  );
});
