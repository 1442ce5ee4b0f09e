import type { SyntaxNode } from '@lezer/common';
import { parser, Table } from '@lezer/markdown';
import { once } from '../base/text.ts';
import {
  asItIs,
  Embedded,
  Embeddings,
  type Escape,
  languageOfFence,
  lineBefore,
  oneLine,
  type Place,
  readSyntax,
  type Syntax,
  valuePlace,
  without,
} from './place.ts';
import { commentPlace, Hazards, homeInText } from './syntax-shell.ts';

const withTables = once(() => parser.configure(Table));

/** A renderer swallows a bare tag, so a placeholder is shown as code. */
const showingTags = (text: string): string => text.replace(/(`[^`]*`)|<[\w -]+>/g, (tag, span) => span ?? `\`${tag}\``);
const forCell = (text: string): string => oneLine(text).replace(/(?<!\\)\|/g, '\\|');
const forDestination: Escape = (text) =>
  text.replace(/[\s()<>]/g, (character) => `%${character.charCodeAt(0).toString(16).padStart(2, '0')}`);

/** Where the YAML between the two `---` lines lies. */
function frontmatterOf(text: string): { start: number; end: number } | undefined {
  const opening = /^---[ \t]*\r?\n/.exec(text);
  const end = opening ? text.search(/\n(?:---|\.\.\.)[ \t]*(?:\r?\n|$)/) + 1 : 0;
  return opening && end > 0 ? { start: opening[0].length, end } : undefined;
}

const LONGEST_PARAGRAPH = 8000;

/** The parser misses tables whose lines end in CRLF or a space, and is quadratic in a paragraph's length. Offsets stay as they are. */
function digestible(markdown: string): string {
  let length = 0;
  const lines = markdown.replace(/\r(\n?)/g, (_, feed) => (feed ? ' \n' : '\n')).split('\n');
  return lines
    .map((whole) => {
      if (/^[ \t>|:-]*$/.test(whole) && /-.*\||\|.*-/.test(whole.slice(0, 80))) return withoutTrailingSpace(whole);
      const line = whole.slice(0, LONGEST_PARAGRAPH).padEnd(whole.length, 'x');
      length = line.trim() ? length + line.length : 0;
      // A blank line would end a table, and its place may be a fence's or a code span's last mark.
      if (length < LONGEST_PARAGRAPH || /[|`~]/.test(line.slice(0, 8) + line.slice(-2))) return line;
      length = 0;
      return `${line.slice(0, -1)}\n`;
    })
    .join('\n');
}

/** A table's rule of dashes, at the same length. */
function withoutTrailingSpace(rule: string): string {
  const trimmed = rule.trimEnd();
  return trimmed.replace(/-(?=[^-]*$)/, '-'.repeat(1 + rule.length - trimmed.length));
}

export function readMarkdown(text: string): Syntax {
  const frontmatter = frontmatterOf(text);
  const bodyStart = frontmatter ? frontmatter.end + 3 : 0;
  const tree = once(() => withTables().parse('\n'.repeat(bodyStart) + digestible(text.slice(bodyStart))));
  const hazards = new Hazards(text);
  const embeddings = new Embeddings();
  const slice = (node: SyntaxNode): string => text.slice(node.from, node.to);

  function inCode(block: SyntaxNode): [Embedded, string] {
    const code = new Embedded();
    for (const piece of block.getChildren('CodeText')) code.add(piece.from, slice(piece));
    const info = block.getChild('CodeInfo');
    return [code, languageOfFence(info ? slice(info) : '', code.text)];
  }

  async function inSpan(span: SyntaxNode, offset: number, inCell: boolean): Promise<Place> {
    const [start, end] = [span.firstChild?.to ?? span.from, span.lastChild?.from ?? span.to];
    const escapeText: Escape = (value) => without(/`/)(inCell ? forCell(value) : oneLine(value));
    // A skill runs the command in !`…` as it loads.
    const isRun = text[span.from - 1] === '!';
    const open = (): [Embedded, string] => [
      new Embedded().add(start, text.slice(start, end)),
      isRun ? 'shell' : 'sample',
    ];
    const place = await embeddings.placeAt(offset, valuePlace('span', escapeText, 'anywhere'), start, open);
    if (isRun) return place;
    const home: Place['home'] = (system) => homeInText(text, span.from, hazards)?.(system) && place.home?.(system);
    return { ...place, kind: 'sample', brackets: 'anywhere', home, isMarkdown: true };
  }

  function placeAt(offset: number): Place | Promise<Place> {
    if (frontmatter && offset < bodyStart) {
      const { start, end } = frontmatter;
      const open = (): [Embedded, string] => [new Embedded().add(start, text.slice(start, end)), 'frontmatter'];
      return embeddings.placeAt(offset, valuePlace('frontmatter', withoutAngles), start, open);
    }
    const around = new Map<string, SyntaxNode>();
    for (let node: SyntaxNode | null = tree().resolveInner(offset, 1); node; node = node.parent) {
      around.set(node.name.replace(/^(?:ATX|Setext)Heading\d$/, 'Heading'), node);
    }
    const first = (...names: string[]): SyntaxNode | undefined => names.map((name) => around.get(name)).find(Boolean);

    const block = first('FencedCode', 'CodeBlock');
    if (block && around.has('CodeText')) {
      return embeddings.placeAt(offset, valuePlace('block', asItIs, 'anywhere'), block.from, () => inCode(block));
    }
    if (block) return valuePlace('fence', without(/[`\r\n]/));
    const span = first('InlineCode');
    if (span) return inSpan(span, offset, around.has('TableCell'));
    if (first('Comment', 'CommentBlock')) return commentPlace(text, offset, hazards, /-->/);
    const html = first('HTMLTag', 'HTMLBlock');
    if (html) {
      const open = (): [Embedded, string] => [new Embedded().add(html.from, slice(html)), 'html'];
      return embeddings.placeAt(offset, valuePlace('html', asItIs, 'apart'), html.from, open);
    }
    if (around.has('URL')) return { ...valuePlace('link', forDestination), role: 'link', isMarkdown: true };

    const home = homeInText(text, offset, hazards);
    const prose: Place = {
      kind: 'prose',
      name: 'prose',
      brackets: 'apart',
      escape: showingTags,
      home,
      isMarkdown: true,
    };
    const inCell = around.has('TableCell');
    if (first('Link', 'Image', 'LinkReference')) {
      const special = around.has('LinkTitle') ? /["[\]<]/g : /[[\]<]/g;
      const escapeText: Escape = (value) => (inCell ? forCell(value) : oneLine(value)).replace(special, '\\$&');
      return { ...prose, role: 'label', brackets: 'never', escape: escapeText };
    }
    if (inCell) return { ...prose, role: 'label', escape: (value) => showingTags(forCell(value)) };
    if (around.has('Heading')) return { ...prose, role: 'heading', escape: (value) => showingTags(oneLine(value)) };
    // Backticks of our own would pair with a stray one nearby.
    return lineBefore(text, offset).endsWith('`') ? { ...prose, brackets: 'never' } : prose;
  }
  return {
    placeAt,
    faults: frontmatter && (async () => frontmatterFaults(text.slice(frontmatter.start, frontmatter.end))),
  };
}

/** Validators and uploads reject angle brackets in frontmatter. */
const withoutAngles: Escape = (text) => without(/[<>]/)(text.replace(/<([\w -]+)>/g, '$1'));

async function frontmatterFaults(yaml: string): Promise<number> {
  return (await (await readSyntax('frontmatter', yaml)).faults?.()) ?? 0;
}
