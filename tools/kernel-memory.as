// What scripts/lib/detect/kernel/memory.ts offers, in WebAssembly's own instructions.
@inline export function byteAt(at: i32): i32 { return load<u8>(at); }
@inline export function unitAt(at: i32): i32 { return load<u16>(at << 1); }
@inline export function numberAt(at: i32): i32 { return load<i32>(at << 2); }
@inline export function setByte(at: i32, value: i32): void { store<u8>(at, value); }
@inline export function setUnit(at: i32, value: i32): void { store<u16>(at << 1, value); }
@inline export function setNumber(at: i32, value: i32): void { store<i32>(at << 2, value); }
@inline export function times(a: i32, b: i32): i32 { return a * b; }
@inline export function lowestBit(bits: i32): i32 { return ctz(bits); }
