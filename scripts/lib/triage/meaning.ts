// The key under which a masked value is known in the artifact's other files.
import type { Situated } from './context.ts';

/** Kinds whose text means one thing everywhere. Masked in one file only, it would still leak, and no longer agree. */
const ONE_MEANING = new Set(['name', 'id', 'bucket', 'channel', 'ticket', 'host-alias', 'ip', 'email', 'machine-path']);
export const meaningOf = ({ shape, category, value }: Situated): string | undefined =>
  ONE_MEANING.has(shape.kind) ? `${category} ${value.toLowerCase()}` : undefined;
