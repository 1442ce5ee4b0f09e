/** A 32-bit integer. WebAssembly must be told which numbers are such. */
type i32 = number;
