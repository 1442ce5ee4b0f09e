#!/usr/bin/env node
// The launcher. It is plain JavaScript because it must start in a fresh copy, where nothing is installed or built.
import { ensureBundle } from './setup.mjs';

try {
  const bundle = await ensureBundle();
  const { main } = await import(bundle);
  await main(process.argv.slice(2));
} catch (error) {
  process.stderr.write(`generic-by-design: ${error instanceof Error ? error.message : error}\n`);
  process.exitCode = 2;
}
