// A shard in a second thread.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker, workerData } from 'node:worker_threads';
import { causeOf, UserError } from '../base/errors.ts';
import { HELPER_ARGUMENT, HELPER_SCRIPT } from '../base/locations.ts';
import { loadWordlists } from '../detect/wordlists.ts';
import type { Ask, Pass } from './crew.ts';
import { Shard } from './shard.ts';

type Reply = { result: unknown } | { failure: string };

interface Waiting {
  resolve(result: never): void;
  reject(error: Error): void;
}

export class HelperThread {
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly waiting: Waiting[] = [];
  private isReady = false;
  private failure: Error | undefined;

  /** `own` says whether the wordlists hold the user's own entries. */
  constructor(own: boolean) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1.on('message', (reply: Reply) => this.accept(reply));
    this.worker = new Worker(HELPER_SCRIPT, {
      argv: [HELPER_ARGUMENT],
      execArgv: [],
      workerData: { port: port2, own },
      transferList: [port2],
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
    });
    this.worker.on('error', (error) => this.fail(causeOf(error))).on('exit', () => this.fail('it ended early'));
    // One that cannot start is given nothing, so the scan goes on without it.
    const ready = (): void => {
      this.isReady = true;
    };
    this.waiting.push({ resolve: ready, reject: () => {} });
  }

  get isStarting(): boolean {
    return !this.isReady && !this.failure;
  }

  /** How many requests it has yet to answer. A busy caller never lets events through, so answers are fetched here. */
  get backlog(): number {
    for (let next = receiveMessageOnPort(this.port); next; next = receiveMessageOnPort(this.port))
      this.accept(next.message);
    return this.isReady ? this.waiting.length : Number.POSITIVE_INFINITY;
  }

  ask: Ask = (pass, input) => {
    const answer = new Promise<never>((resolve, reject) => this.waiting.push({ resolve, reject }));
    if (this.failure) this.waiting.pop()?.reject(this.failure);
    else this.port.postMessage({ pass, input });
    // The caller may await it much later, and must be the one to report a failure.
    answer.catch(() => {});
    return answer;
  };

  stop(): void {
    this.port.close();
    void this.worker.terminate();
  }

  private accept(reply: Reply): void {
    if ('failure' in reply) this.fail(reply.failure);
    else this.waiting.shift()?.resolve(reply.result as never);
  }

  /** The text that it held is lost with it, so the scan cannot finish. */
  private fail(cause: string): void {
    this.failure ??= new UserError(`the scan could not finish, because its second thread failed: ${cause}`);
    for (const { reject } of this.waiting.splice(0)) reject(this.failure);
  }
}

/** The second thread's whole job. */
export async function serveParent(): Promise<void> {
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
