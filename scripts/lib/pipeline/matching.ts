// Runs the matcher over a source. Past a certain size, a second thread takes what it can keep up with.
import os from 'node:os';
import type { MessagePort, Worker } from 'node:worker_threads';
import { HELPER_ARGUMENT, LAUNCHER } from '../base/locations.ts';
import { Matcher } from '../detect/matcher.ts';
import type { Candidate } from '../detect/rule.ts';
import { allRules } from '../detect/rules/index.ts';
import { loadWordlists, type Wordlists } from '../detect/wordlists.ts';
import type { Document, Skipped } from '../source/document.ts';

const BATCH_CHARACTERS = 100_000;
/** A thread takes about as long to start as this much text takes to match. */
const CHARACTERS_BEFORE_HELP = 1_000_000;
/** A larger batch would be held twice over. */
const MOST_CHARACTERS_SENT = 4_000_000;
const BATCHES_SENT_AHEAD = 6;
const MOST_BATCHES_WAITING = 24;

export interface Matched {
  item: Document | Skipped;
  candidates: Candidate[];
}

interface Batch {
  items: (Document | Skipped)[];
  characters: number;
  /** For each item; unset while the other thread has the batch. */
  candidates?: Candidate[][];
}

const matchEach = (matcher: Matcher, items: Batch['items']): Candidate[][] =>
  items.map((item) => (item.type === 'document' ? matcher.match(item) : []));

/** Each item with its candidates, in the source's order. `own` says whether `lists` holds the user's own entries. */
export async function* matchedItems(
  items: AsyncIterable<Document | Skipped>,
  lists: Wordlists,
  { own, helpAfter = CHARACTERS_BEFORE_HELP }: { own: boolean; helpAfter?: number },
): AsyncGenerator<Matched[]> {
  const matcher = new Matcher(allRules(lists));
  const waiting: Batch[] = [];
  let helper: Helper | undefined;
  let seen = 0;
  /** Hands on the finished batches at the front, and waits for more while over `most` are left. */
  async function* finished(most: number): AsyncGenerator<Matched[]> {
    for (let [first] = waiting; first; [first] = waiting) {
      await helper?.collect(!first.candidates && waiting.length > most);
      if (!first.candidates && waiting.length <= most) return;
      // If the other thread has died, its batches are matched here: no text goes unread.
      const candidates = first.candidates ?? matchEach(matcher, first.items);
      waiting.shift();
      yield first.items.map((item, index) => ({ item, candidates: candidates[index] ?? [] }));
    }
  }
  try {
    for await (const batch of batchesOf(items)) {
      seen += batch.characters;
      if (seen > helpAfter && os.availableParallelism() > 1) helper ??= await Helper.start(own);
      if (!helper?.take(batch)) batch.candidates = matchEach(matcher, batch.items);
      waiting.push(batch);
      yield* finished(MOST_BATCHES_WAITING);
    }
    yield* finished(0);
  } finally {
    helper?.stop();
  }
}

async function* batchesOf(items: AsyncIterable<Document | Skipped>): AsyncGenerator<Batch> {
  let batch: Batch = { items: [], characters: 0 };
  for await (const item of items) {
    batch.items.push(item);
    batch.characters += item.type === 'document' ? item.text.length : 0;
    if (batch.characters < BATCH_CHARACTERS) continue;
    yield batch;
    batch = { items: [], characters: 0 };
  }
  yield batch;
}

class Helper {
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly receive: () => { message: Candidate[][] | 'ready' } | undefined;
  private readonly sent: Batch[] = [];
  private isReady = false;
  private hasEnded = false;
  private readonly ended: Promise<void>;

  private constructor(threads: typeof import('node:worker_threads'), own: boolean) {
    const { port1, port2 } = new threads.MessageChannel();
    this.port = port1;
    this.receive = () => threads.receiveMessageOnPort(port1);
    this.worker = new threads.Worker(LAUNCHER, {
      argv: [HELPER_ARGUMENT],
      execArgv: [],
      workerData: { port: port2, own },
      transferList: [port2],
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
    });
    this.ended = new Promise<void>((resolve) =>
      this.worker.on('error', () => resolve()).on('exit', () => resolve()),
    ).then(() => {
      this.hasEnded = true;
    });
  }

  static async start(own: boolean): Promise<Helper> {
    return new Helper(await import('node:worker_threads'), own);
  }

  take(batch: Batch): boolean {
    const hasRoom = this.sent.length < BATCHES_SENT_AHEAD && batch.characters < MOST_CHARACTERS_SENT;
    if (!this.isReady || this.hasEnded || !hasRoom) return false;
    this.port.postMessage(batch.items);
    return this.sent.push(batch) > 0;
  }

  /** Takes in the answers that have come. With `wait`, it returns only once one has, or the thread has ended. */
  async collect(wait: boolean): Promise<void> {
    const before = this.sent.length;
    for (let received = this.receive(); received; received = this.receive()) this.accept(received.message);
    if (!wait || this.sent.length < before || this.hasEnded) return;
    await Promise.race([this.ended, new Promise((resolve) => setTimeout(resolve, 1))]);
    await this.collect(wait);
  }

  stop(): void {
    this.port.close();
    void this.worker.terminate();
  }

  private accept(message: Candidate[][] | 'ready'): void {
    if (message === 'ready') this.isReady = true;
    else Object.assign(this.sent.shift() ?? {}, { candidates: message });
  }
}

/** The second thread's whole job. */
export async function matchForParent(): Promise<void> {
  const { port, own } = (await import('node:worker_threads')).workerData as { port: MessagePort; own: boolean };
  const matcher = new Matcher(allRules(await loadWordlists({ own })));
  port.on('message', (items: Batch['items']) => port.postMessage(matchEach(matcher, items)));
  port.postMessage('ready');
}
