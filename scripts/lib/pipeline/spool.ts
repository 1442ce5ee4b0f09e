import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { deserialize, serialize } from 'node:v8';

/** Gives back what was put away. */
export type Ticket<T> = () => T;

interface Cell<T> {
  ticket: Ticket<T>;
}

/**
 * Holds data between a scan's passes, since a source can be read only once. What is past a budget goes to a temporary
 * file that has no name, so that memory does not follow the artifact's size and nothing is left behind. Past twice the
 * budget the rest follows, to make room for what a large scan must keep.
 */
export class Spool<T> {
  private readonly budget: number;
  private weight = 0;
  private descriptor: number | null | undefined;
  private size = 0;
  /** What is in memory, and may still go to the file. */
  private readonly held: Cell<T>[] = [];

  /** `budget` is in the unit of the weights. */
  constructor(budget: number) {
    this.budget = budget;
  }

  /** What comes back from the file is a copy. */
  put(value: T, weight: number): Ticket<T> {
    const cell = { ticket: holding(value) };
    this.held.push(cell);
    this.weight += weight;
    if (this.weight > this.budget)
      for (const one of this.held.splice(this.weight > this.budget * 2 ? 0 : -1))
        one.ticket = this.spill(serialize(one.ticket())) ?? one.ticket;
    return opening(cell);
  }

  /** Says that no more will come. What is in memory is then freed with its ticket. */
  seal(): void {
    this.held.length = 0;
  }

  close(): void {
    if (this.descriptor) fs.closeSync(this.descriptor);
    this.descriptor = null;
  }

  /** With no room or right to write, the data simply stays in memory. */
  private spill(bytes: Buffer): Ticket<T> | undefined {
    if (this.descriptor === undefined) this.descriptor = openNameless();
    if (this.descriptor === null) return undefined;
    const position = this.size;
    try {
      if (fs.writeSync(this.descriptor, bytes, 0, bytes.length, position) < bytes.length) return undefined;
    } catch {
      return undefined;
    }
    this.size += bytes.length;
    return this.read.bind(this, position, bytes.length);
  }

  private read(position: number, length: number): T {
    const bytes = Buffer.allocUnsafe(length);
    for (let done = 0; done < length; ) {
      const count = fs.readSync(this.descriptor as number, bytes, done, length - done, position + done);
      if (!count) throw new Error('the temporary file that holds the scanned text was cut short');
      done += count;
    }
    return deserialize(bytes);
  }
}

/** Apart from `put`, so that no ticket for spilled data shares a closure with the data. */
const holding =
  <T>(value: T): Ticket<T> =>
  () =>
    value;

const opening =
  <T>(cell: Cell<T>): Ticket<T> =>
  () =>
    cell.ticket();

function openNameless(): number | null {
  const file = path.join(os.tmpdir(), `gbd-${crypto.randomUUID()}`);
  try {
    const descriptor = fs.openSync(file, 'wx+', 0o600);
    fs.unlinkSync(file);
    return descriptor;
  } catch {
    return null;
  }
}
