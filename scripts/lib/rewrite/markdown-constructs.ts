// What the two readers of Markdown say of an offset. Offsets count in the text that was read.
import type { Range } from '../base/text.ts';

export interface CodeBlock {
  kind: 'code';
  start: number;
  /** What follows the opening fence. */
  info: Range | undefined;
  /** The code, without the indentation and marks of the lists and quotes around it. */
  pieces: Range[];
}

export type Construct =
  | CodeBlock
  | (Range & { kind: 'span'; inCell: boolean })
  | (Range & { kind: 'html' })
  /** `label` is any part of a link but its `url` and `title`. */
  | { kind: 'text' | 'heading' | 'label' | 'title' | 'url'; inCell: boolean }
  /** `fence` is any part of a code block but its code. */
  | { kind: 'fence' | 'comment' };
