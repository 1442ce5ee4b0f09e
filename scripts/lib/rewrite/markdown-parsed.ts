// Any Markdown, through its parse tree.
import type { SyntaxNode } from '@lezer/common';
import { parser, Table } from '@lezer/markdown';
import type { Range } from '../base/text.ts';
import type { Construct } from './markdown-constructs.ts';

const withTables = parser.configure(Table);
const rangeOf = ({ from, to }: SyntaxNode): Range => ({ start: from, end: to });

export function parseMarkdown(text: string): (offset: number) => Construct {
  const tree = withTables.parse(text);
  const codeBlocks = new Map<number, Construct>();

  function codeBlock(node: SyntaxNode): Construct {
    const info = node.getChild('CodeInfo');
    const pieces = node.getChildren('CodeText').map(rangeOf);
    const block: Construct = { kind: 'code', start: node.from, info: info ? rangeOf(info) : undefined, pieces };
    codeBlocks.set(node.from, block);
    return block;
  }

  return (offset) => {
    const around = new Map<string, SyntaxNode>();
    for (let node: SyntaxNode | null = tree.resolveInner(offset, 1); node; node = node.parent)
      around.set(/^(?:ATX|Setext)Heading/.test(node.name) ? 'Heading' : node.name, node);
    const inCell = around.has('TableCell');

    const block = around.get('FencedCode') ?? around.get('CodeBlock');
    if (block) return around.has('CodeText') ? (codeBlocks.get(block.from) ?? codeBlock(block)) : { kind: 'fence' };
    const span = around.get('InlineCode');
    if (span) return { kind: 'span', ...rangeOf(span), inCell };
    if (around.has('Comment') || around.has('CommentBlock')) return { kind: 'comment' };
    const html = around.get('HTMLTag') ?? around.get('HTMLBlock');
    if (html) return { kind: 'html', ...rangeOf(html) };
    if (around.has('URL')) return { kind: 'url', inCell };
    if (around.has('Link') || around.has('Image') || around.has('LinkReference'))
      return { kind: around.has('LinkTitle') ? 'title' : 'label', inCell };
    return { kind: around.has('Heading') ? 'heading' : 'text', inCell };
  };
}
