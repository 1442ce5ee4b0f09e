// Compiles scripts/lib/detect/kernel/ to WebAssembly. The result is committed, so that users need no compiler.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { SKILL_ROOT } from '../scripts/lib/base/locations.ts';

const SOURCES = path.join(SKILL_ROOT, 'scripts/lib/detect/kernel');
const COMPILER = createRequire(import.meta.url).resolve('assemblyscript/bin/asc.js');
const FLAGS = ['-O3', '--converge', '--runtime', 'stub', '--noAssert'];

/** It takes imports without their extension, and a decorator where TypeScript allows only a comment. */
const asAssemblyScript = (source: string): string =>
  source.replaceAll(".ts';", "';").replaceAll('// @inline', '@inline');

export function compileKernel(): Buffer {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'gbd-kernel-'));
  try {
    for (const name of fs.readdirSync(SOURCES)) {
      fs.writeFileSync(path.join(folder, name), asAssemblyScript(fs.readFileSync(path.join(SOURCES, name), 'utf8')));
    }
    fs.copyFileSync(path.join(SKILL_ROOT, 'tools/kernel-memory.as'), path.join(folder, 'memory.ts'));
    execFileSync(process.execPath, [COMPILER, 'index.ts', ...FLAGS, '--outFile', 'kernel.wasm'], { cwd: folder });
    return fs.readFileSync(path.join(folder, 'kernel.wasm'));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
