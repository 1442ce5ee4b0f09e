import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Document } from '../source/document.ts';

const CHARACTERS_IN_MEMORY = 6_000_000;
const SMALL = 256;

interface Spilled {
  position: number;
  bytes: number;
  encoding: 'latin1' | 'utf16le';
}

/**
 * Holds documents between a scan's passes, since a source can be read only once. Past a budget their text goes to a
 * temporary file that has no name, so that memory does not follow the artifact's size and nothing is left behind.
 */
export class Spool {
  private readonly held: { document: Document; spilled?: Spilled }[] = [];
  private characters = 0;
  private descriptor: number | null | undefined;
  private size = 0;
  private readonly budget: number;

  constructor(budget: number = CHARACTERS_IN_MEMORY) {
    this.budget = budget;
  }

  /** Returns the key for `get`. */
  add(document: Document): number {
    this.characters += document.text.length;
    const spilled =
      this.characters > this.budget && document.text.length > SMALL ? this.spill(document.text) : undefined;
    return this.held.push(spilled ? { document: { ...document, text: '' }, spilled } : { document }) - 1;
  }

  get(key: number): Document {
    const { document, spilled } = this.held[key] as (typeof this.held)[number];
    if (!spilled) return document;
    const bytes = Buffer.allocUnsafe(spilled.bytes);
    for (let done = 0; done < bytes.length; ) {
      const count = fs.readSync(this.descriptor as number, bytes, done, bytes.length - done, spilled.position + done);
      if (!count) throw new Error('the temporary file that holds the scanned text was cut short');
      done += count;
    }
    return { ...document, text: bytes.toString(spilled.encoding) };
  }

  close(): void {
    if (this.descriptor) fs.closeSync(this.descriptor);
  }

  /** With no room or right to write, the text simply stays in memory. */
  private spill(text: string): Spilled | undefined {
    if (this.descriptor === undefined) this.descriptor = openNameless();
    if (this.descriptor === null) return undefined;
    const encoding = /[\u0100-\uffff]/.test(text) ? 'utf16le' : 'latin1';
    const bytes = Buffer.from(text, encoding);
    try {
      if (fs.writeSync(this.descriptor, bytes, 0, bytes.length, this.size) < bytes.length) return undefined;
    } catch {
      return undefined;
    }
    this.size += bytes.length;
    return { position: this.size - bytes.length, bytes: bytes.length, encoding };
  }
}

function openNameless(): number | null {
  const file = path.join(os.tmpdir(), `gbd-${randomUUID()}`);
  try {
    const descriptor = fs.openSync(file, 'wx+', 0o600);
    fs.unlinkSync(file);
    return descriptor;
  } catch {
    return null;
  }
}
