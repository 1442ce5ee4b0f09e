import fs from 'node:fs';
import { COMPILED_KERNEL } from '../scripts/lib/detect/engine.ts';
import { compileKernel } from './compile-kernel.ts';

fs.writeFileSync(COMPILED_KERNEL, compileKernel());
