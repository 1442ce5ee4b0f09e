// A shard in a second thread.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { causeOf, UserError } from '../base/errors.ts';
import { tuneForTwoThreads } from '../base/heap.ts';
import { HELPER_ARGUMENT, HELPER_SCRIPT } from '../base/locations.ts';
import type { Ask } from './crew.ts';

export type Reply = { result: unknown } | { failure: string };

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
    tuneForTwoThreads();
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
    // One that is never asked must not keep the process alive.
    this.port.unref();
    this.worker.unref();
  }

  get isStarting(): boolean {
    return !this.isReady && !this.failure;
  }

  get hasStarted(): boolean {
    return this.isReady;
  }

  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  /** How many requests it has yet to answer. A busy caller never lets events through, so answers are fetched here. */
  get backlog(): number {
    for (let next = receiveMessageOnPort(this.port); next; next = receiveMessageOnPort(this.port))
      this.accept(next.message);
    return this.waiting.length;
  }

  ask: Ask = (pass, input) => {
    const answer = new Promise<never>((resolve, reject) => this.waiting.push({ resolve, reject }));
    if (this.failure) this.waiting.pop()?.reject(this.failure);
    else this.port.postMessage({ pass, input });
    this.worker.ref();
    return answer;
  };

  stop(): void {
    this.port.close();
    void this.worker.terminate();
  }

  private accept(reply: Reply): void {
    if ('failure' in reply) this.fail(reply.failure);
    else if (!this.isReady) this.isReady = true;
    else this.waiting.shift()?.resolve(reply.result as never);
  }

  /** The text that it held is lost with it, so the scan cannot finish. */
  private fail(cause: string): void {
    this.failure ??= new UserError(`the scan could not finish, because its second thread failed: ${cause}`);
    for (const { reject } of this.waiting.splice(0)) reject(this.failure);
  }
}
