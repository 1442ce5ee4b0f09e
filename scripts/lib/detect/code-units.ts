let scratch = new Uint16Array(0);
let scratchBytes = Buffer.alloc(0);

/** Room for a loop to look a little past the end. */
const PADDING = 16;

/**
 * The text as an array, followed by zeros. A loop over it runs twice as fast as one over a string.
 * The array is shared, so it holds only until the next call.
 */
export function codeUnitsOf(text: string): Uint16Array {
  if (scratch.length < text.length + PADDING) {
    scratch = new Uint16Array(Math.max(text.length + PADDING, 1 << 16));
    scratchBytes = Buffer.from(scratch.buffer);
  }
  scratchBytes.write(text, 'utf16le');
  return scratch.fill(0, text.length, text.length + PADDING);
}
