import v8 from 'node:v8';

/** A later one may lack the flag, and would complain on stderr. */
const LAST_TRIED_NODE = 26;

/** The launcher lets the heap grow freely, which is quickest. Past a certain size of input, memory matters more. */
export function keepHeapTight(): void {
  if (Number.parseInt(process.versions.node, 10) <= LAST_TRIED_NODE) v8.setFlagsFromString('--heap-growing-percent=10');
}
