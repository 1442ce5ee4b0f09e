import { expect, it } from 'vitest';
import { loadWordlists } from '../../scripts/lib/detect/wordlists.ts';
import { matchedItems } from '../../scripts/lib/pipeline/matching.ts';
import type { Document } from '../../scripts/lib/source/document.ts';

const page = (number: number) =>
  `Logs are in /home/tester${number}x/logs, we use Datadog in eu-north-1 at 10.7.${number}.43.\n${'Plain words.\n'.repeat(8000)}`;

/** Pauses between documents, so that the second thread is up long before the last one. */
async function* documents(count: number, pause: number): AsyncGenerator<Document> {
  for (let number = 0; number < count; number++) {
    yield { type: 'document', path: `${number}.md`, part: 'content', text: page(number), editable: true };
    if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

async function matchAll(helpAfter: number, pause: number) {
  const all = [];
  for await (const batch of matchedItems(documents(40, pause), await loadWordlists(), { own: true, helpAfter }))
    all.push(...batch);
  return all.map(({ item, candidates }) => ({ path: item.path, candidates }));
}

it('gives the same candidates, in the same order, with a second thread as without', async () => {
  const alone = await matchAll(Infinity, 0);
  expect(alone.map(({ path }) => path)).toEqual(Array.from({ length: 40 }, (_, number) => `${number}.md`));
  expect(alone[39]?.candidates.map(({ category }) => category)).toEqual(
    expect.arrayContaining(['internal-path', 'vendor-saas', 'cloud-region', 'network-address']),
  );
  expect(await matchAll(0, 50)).toEqual(alone);
});
