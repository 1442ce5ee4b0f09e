// The kernel's memory where it runs as JavaScript. In WebAssembly, tools/kernel-memory.as takes this file's place.
let bytes = new Uint8Array(0);
let units = new Uint16Array(0);
let numbers = new Int32Array(0);

/** Like WebAssembly's own, so that one caller serves both. */
export const memory = {
  get buffer(): ArrayBuffer {
    return bytes.buffer;
  },
  grow(pages: number): void {
    const larger = new Uint8Array(bytes.length + pages * 0x10000);
    larger.set(bytes);
    [bytes, units, numbers] = [larger, new Uint16Array(larger.buffer), new Int32Array(larger.buffer)];
  },
};

// Each takes an index, as if the whole memory were an array of its kind.
export const byteAt = (at: i32): i32 => bytes[at] as i32;
export const unitAt = (at: i32): i32 => units[at] as i32;
export const numberAt = (at: i32): i32 => numbers[at] as i32;

export function setByte(at: i32, value: i32): void {
  bytes[at] = value;
}

export function setUnit(at: i32, value: i32): void {
  units[at] = value;
}

export function setNumber(at: i32, value: i32): void {
  numbers[at] = value;
}

export const times: (a: i32, b: i32) => i32 = Math.imul;
export const lowestBit = (bits: i32): i32 => 31 - Math.clz32(bits & -bits);
