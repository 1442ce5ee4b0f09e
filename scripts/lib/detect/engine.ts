// Runs the kernel, and moves text and tables into its memory.
import fs from 'node:fs';
import path from 'node:path';
import { DATA_DIR } from '../base/locations.ts';
import { once } from '../base/text.ts';
import { KINDS } from './code-units.ts';
import * as source from './kernel/index.ts';
import { Bytes, Numbers } from './kernel/layout.ts';
import { memory } from './kernel/memory.ts';

/** Node's types leave it out. */
declare const WebAssembly: {
  Module: new (binary: Buffer) => object;
  Instance: new (module: object) => { exports: Kernel };
};

export type Kernel = typeof source & { memory: typeof memory };

export const COMPILED_KERNEL: string = path.join(DATA_DIR, 'kernel.wasm');
/** A longer text is loaded a stretch at a time, since the kernel's memory never shrinks. */
export const STRETCH = 1 << 20;
/** How far past its stretch a loop may need to read. */
export const OVERLAP = 256;
const PAGE_BYTES = 0x10000;
/** Zeros on either side of the text, in units, since the loops look a little past its ends. */
const PADDING = 16;
/** A zero is none, so that the padding ends a run of them. */
const IDLE = '\t\r !"$&()*+,<=>?]^_`{|}';

export const kernelAsSource = (): Kernel => ({ ...source, memory });

export function compiledKernel(): Kernel {
  return new WebAssembly.Instance(new WebAssembly.Module(fs.readFileSync(COMPILED_KERNEL))).exports;
}

export class Engine {
  readonly kernel: Kernel;
  /** Views of the whole memory. They are replaced when it grows. */
  bytes!: Buffer;
  units!: Uint16Array;
  numbers!: Int32Array;
  /** The index of the text's first unit. */
  textStart: number = 0;
  /** Whose cues, and whose openings, the memory holds. */
  cuesOf: object | undefined;
  openingsOf: object | undefined;

  constructor(kernel: Kernel) {
    this.kernel = kernel;
    this.clearCues(0);
    this.bytes.set(KINDS.subarray(0, 128), Bytes.Kinds);
    for (const sign of IDLE) this.bytes[Bytes.Idle + sign.charCodeAt(0)] = 1;
  }

  /** Makes an empty table with room for this many cues. */
  clearCues(count: number): void {
    const end = this.kernel.openTable(count);
    const used = this.kernel.memory.buffer.byteLength / 4;
    this.textStart = end * 2 + PADDING;
    this.reserve(this.textStart);
    this.numbers.fill(0, Numbers.Counts, Numbers.CuesEnd).fill(0, Numbers.Table, Math.min(used, end + PADDING / 2));
  }

  /** Puts the text in the place of the one before, and returns the index after its last unit. */
  load(text: string): number {
    const end = this.textStart + text.length;
    this.reserve(end + PADDING);
    this.bytes.write(text, this.textStart * 2, 'utf16le');
    this.units.fill(0, end, end + PADDING);
    return end;
  }

  private reserve(units: number): void {
    if (units <= this.units?.length) return;
    const { memory } = this.kernel;
    memory.grow(Math.max(0, Math.ceil((units * 2 - memory.buffer.byteLength) / PAGE_BYTES)));
    this.bytes = Buffer.from(memory.buffer);
    this.units = new Uint16Array(memory.buffer);
    this.numbers = new Int32Array(memory.buffer);
  }
}

/** This thread's. Where WebAssembly is off, or a limit on address space leaves it no room, the source runs instead. */
export const sharedEngine: () => Engine = once(() => {
  try {
    return new Engine(compiledKernel());
  } catch {
    return new Engine(kernelAsSource());
  }
});
