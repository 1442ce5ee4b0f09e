// Takes the batches through the passes. Past a certain size, a second thread takes what it can keep up with.
import { keepHeapTight } from '../base/heap.ts';
import { once } from '../base/text.ts';
import type { Wordlists } from '../detect/wordlists.ts';
import { addLessons, noLessons } from '../identity/learner.ts';
import { localKey } from '../triage/ids.ts';
import type { Briefing } from './briefing.ts';
import { takeHelper } from './head-start.ts';
import type { HelperThread } from './helper-thread.ts';
import type { Batch } from './intake.ts';
import { Shard, type Verdicts, type Wanted } from './shard.ts';

/** With less text than this, a second thread would not repay its start. */
const CHARACTERS_BEFORE_HELP = 2_000_000;
/** It takes a while to start, so that is done on a guess. */
const CHARACTERS_BEFORE_START = 750_000;
/** A larger batch would be held twice over. */
const MOST_CHARACTERS_SENT = 4_000_000;
const CHARACTERS_BEFORE_THRIFT = 20_000_000;
const BATCHES_SENT_AHEAD = 3;
const BATCHES_JUDGED_AHEAD = 20;

export type Pass = 'match' | 'situate' | 'findMasks' | 'takeMasks' | 'judge';
/** Runs a pass of a shard, whichever thread it is in. */
export type Ask = <P extends Pass>(pass: P, input: Parameters<Shard[P]>[0]) => Promise<Awaited<ReturnType<Shard[P]>>>;

const run = async <P extends Pass>(shard: Shard, pass: P, input: Parameters<Shard[P]>[0]): Promise<never> =>
  shard[pass](input as never) as never;

/** Its failure waits for whoever awaits it, which may be much later. */
function quietly<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

export class Crew {
  private readonly own: boolean;
  private readonly shard: () => Shard;
  private readonly standIn: () => Shard;
  private helper: HelperThread | undefined;
  /** Who has each batch. */
  private readonly holders: Ask[] = [];
  private readonly lessons = noLessons();
  /** Settles once all that was handed out has added to the lessons, in its order. */
  private learned = Promise.resolve();
  private readonly askHere: Ask = (pass, input) => run(this.shard(), pass, input);
  /** The other thread is handed work while it starts. If it cannot start, a second shard here does that work. */
  private readonly askThere: Ask = (pass, input) => {
    const helper = this.helper as HelperThread;
    const answer = helper.ask(pass, input);
    return quietly(
      helper.hasStarted
        ? answer
        : answer.catch((error) => {
            if (helper.hasStarted) throw error;
            return run(this.standIn(), pass, input);
          }),
    );
  };

  /** `own` says whether `lists` holds the user's own entries. */
  constructor(lists: Wordlists, own: boolean) {
    this.own = own;
    this.shard = once(() => new Shard(lists));
    this.standIn = once(() => new Shard(lists));
  }

  /** The first pass. The other thread may still be at its last batch when this returns. */
  async match(batches: AsyncIterable<Batch>): Promise<void> {
    const waiting: Batch[] = [];
    let characters = 0;
    const handOut = async (left: number): Promise<void> => {
      while (waiting.length > left) {
        const batch = waiting.shift() as Batch;
        // Near the end it gets no more than is left to do here, so that both finish together.
        const room = Math.min(BATCHES_SENT_AHEAD, waiting.length + 1);
        const isSent =
          batch.characters < MOST_CHARACTERS_SENT && this.helper?.hasFailed === false && this.helper.backlog < room;
        const holder = isSent ? this.askThere : this.askHere;
        this.holders.push(holder);
        const answer = holder('match', batch);
        this.learned = quietly(this.learned.then(async () => addLessons(this.lessons, await answer)));
        if (!isSent) await answer;
      }
    };
    for await (const batch of batches) {
      waiting.push(batch);
      characters += batch.characters;
      if (characters >= CHARACTERS_BEFORE_START) this.helper ??= await takeHelper(this.own);
      if (characters >= CHARACTERS_BEFORE_THRIFT && !this.helper?.isStarting) keepHeapTight();
      // Reading is quick, so the first batches wait until it is known whether to share them.
      if (characters >= CHARACTERS_BEFORE_HELP)
        await handOut(batch.characters < MOST_CHARACTERS_SENT ? BATCHES_SENT_AHEAD : 0);
    }
    if (characters < CHARACTERS_BEFORE_HELP) this.dismissHelper();
    await handOut(0);
  }

  private dismissHelper(): void {
    this.helper?.stop();
    this.helper = undefined;
  }

  /** The second pass, after which every shard knows what all have found. */
  async situate(briefing: Omit<Briefing, 'idKey' | 'lessons'>): Promise<void> {
    await this.learned;
    // The other thread is asked first, since this one answers before it returns.
    const crew = [this.askThere, this.askHere].filter((ask) => this.holders.includes(ask));
    const idKey = crew.some((ask) => ask !== this.askHere) ? localKey() : undefined;
    const counting = crew.map((ask) => ask('situate', { ...briefing, lessons: this.lessons, idKey }));
    if (crew.length > 1) {
      await counting[1];
      // The other thread has more text, and this one more to do in the last pass.
      for (const _ of this.shard().workAhead()) if (!this.helper?.backlog) break;
    }
    const counts = await Promise.all(counting);
    // This thread's own count is sent off before the other's is added to it.
    const masks = await this.inOrder(crew, (ask) => ask('findMasks', counts.toSpliced(crew.indexOf(ask), 1)));
    await Promise.all(crew.map((ask) => ask('takeMasks', masks)));
  }

  /** Yields the verdicts of each batch, in order. */
  async *judge(wanted: Wanted): AsyncGenerator<Verdicts> {
    const sent = this.holders.filter((ask) => ask !== this.askHere);
    const ahead = sent.splice(0, BATCHES_JUDGED_AHEAD).map((ask) => ask('judge', wanted));
    for (const ask of this.holders) {
      if (ask !== this.askHere && sent.pop()) ahead.push(ask('judge', wanted));
      yield await (ask === this.askHere ? ask('judge', wanted) : (ahead.shift() as Promise<Verdicts>));
    }
  }

  close(): void {
    this.helper?.stop();
    if (this.holders.includes(this.askHere)) this.shard().close();
    if (this.holders.includes(this.askThere) && !this.helper?.hasStarted) this.standIn().close();
  }

  /** Joins what each shard says of its batches, in the order of all the batches. */
  private async inOrder<T>(crew: readonly Ask[], question: (ask: Ask) => Promise<T[][]>): Promise<T[]> {
    const answers = (await Promise.all(crew.map(question))).map((lists) => lists.values());
    return this.holders.flatMap((ask) => answers[crew.indexOf(ask)]?.next().value ?? []);
  }
}
