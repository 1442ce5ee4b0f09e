// The second thread's whole job: it runs the passes of one shard, as they are asked for.
import { type MessagePort, workerData } from 'node:worker_threads';
import { causeOf } from '../base/errors.ts';
import { capYoungGenerations } from '../base/heap.ts';
import { loadWordlists } from '../detect/wordlists.ts';
import type { Pass } from './crew.ts';
import type { Reply } from './helper-thread.ts';
import { Shard } from './shard.ts';

export async function serveParent(): Promise<void> {
  capYoungGenerations();
  const { port, own } = workerData as { port: MessagePort; own: boolean };
  const shard = new Shard(await loadWordlists({ own }));
  const reply = (message: Reply): void => port.postMessage(message);
  port.on('message', async ({ pass, input }: { pass: Pass; input: never }) => {
    try {
      reply({ result: await shard[pass](input) });
    } catch (error) {
      reply({ failure: causeOf(error) });
    }
  });
  reply({ result: 'ready' });
}
