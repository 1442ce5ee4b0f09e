import type { SyntaxNode, Tree } from '@lezer/common';
import { parser, Table } from '@lezer/markdown';
import { lastAtOrBefore, once, type Range } from '../base/text.ts';
import { commentPlace, Hazards, homeInText } from './hazards.ts';
import {
  asItIs,
  type Escape,
  lineBefore,
  oneLine,
  type Place,
  runAfter,
  type Syntax,
  valuePlace,
  without,
} from './place.ts';
import { Embedded, Embeddings, languageOfFence, readSyntax } from './syntax.ts';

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

const FENCE_OR_BREAK = /^[ \t>]{0,40}(?:(?:[-*+]|\d{1,9}[.)]) {1,4})?(`{3,}|~{3,})(.*)|^<!--|-->|\n\r?\n(?=\S)/gm;

/** Stretches that parse the same on their own as in the page, so that only those with a finding need parsing. */
function sectionsOf(text: string, start: number): { start: number; tree?: Tree }[] {
  const sections = [{ start }];
  let fence: string | undefined;
  let inComment = false;
  for (const { 0: mark, 1: marker, 2: info = '', index } of text.slice(start).matchAll(FENCE_OR_BREAK)) {
    if (fence !== undefined) fence = marker?.startsWith(fence) && !info.trim() ? undefined : fence;
    else if (mark === '<!--' || mark === '-->') inComment = mark === '<!--';
    else if (marker) fence = inComment || info.includes('`') ? undefined : marker;
    else if (!inComment) sections.push({ start: start + index + mark.length });
  }
  return sections;
}

/** A node of a section's tree, in the offsets of the page. */
interface Located extends Range {
  node: SyntaxNode;
}

export function readMarkdown(text: string): Syntax {
  const frontmatter = frontmatterOf(text);
  const bodyStart = frontmatter ? frontmatter.end + 3 : 0;
  const sections = once(() => sectionsOf(text, bodyStart));
  const hazards = new Hazards(text);
  const embeddings = new Embeddings();

  /** The nodes around an offset, by name. */
  function nodesAround(offset: number): Map<string, Located> {
    const index = lastAtOrBefore(sections(), offset, ({ start }) => start);
    const section = sections()[index] ?? { start: 0 };
    section.tree ??= withTables().parse(digestible(text.slice(section.start, sections()[index + 1]?.start)));
    const around = new Map<string, Located>();
    for (let node: SyntaxNode | null = section.tree.resolveInner(offset - section.start, 1); node; node = node.parent) {
      const name = node.name.replace(/^(?:ATX|Setext)Heading\d$/, 'Heading');
      around.set(name, { node, start: section.start + node.from, end: section.start + node.to });
    }
    return around;
  }

  function inCode({ node, start }: Located): [Embedded, string] {
    const shift = start - node.from;
    const slice = ({ from, to }: SyntaxNode): string => text.slice(from + shift, to + shift);
    const code = new Embedded();
    for (const piece of node.getChildren('CodeText')) code.add(piece.from + shift, slice(piece));
    const info = node.getChild('CodeInfo');
    return [code, languageOfFence(info ? slice(info) : '', code.text)];
  }

  async function inSpan(span: Located, offset: number, inCell: boolean): Promise<Place> {
    const ticks = runAfter(text, span.start, /`/).length;
    const [start, end] = [span.start + ticks, span.end - ticks];
    const escapeText: Escape = (value) => without(/`/)(inCell ? forCell(value) : oneLine(value));
    // A skill runs the command in !`…` as it loads.
    const isRun = text[span.start - 1] === '!';
    const open = (): [Embedded, string] => [
      new Embedded().add(start, text.slice(start, end)),
      isRun ? 'shell' : 'sample',
    ];
    const place = await embeddings.placeAt(offset, valuePlace('span', escapeText, 'anywhere'), start, open);
    if (isRun) return place;
    const home: Place['home'] = (system) => homeInText(text, span.start, hazards)?.(system) && place.home?.(system);
    return { ...place, kind: 'sample', brackets: 'anywhere', home, isMarkdown: true };
  }

  function placeAt(offset: number): Place | Promise<Place> {
    if (frontmatter && offset < bodyStart) {
      const { start, end } = frontmatter;
      const open = (): [Embedded, string] => [new Embedded().add(start, text.slice(start, end)), 'frontmatter'];
      return embeddings.placeAt(offset, valuePlace('frontmatter', withoutAngles), start, open);
    }
    const around = nodesAround(offset);
    const first = (...names: string[]): Located | undefined => names.map((name) => around.get(name)).find(Boolean);

    const block = first('FencedCode', 'CodeBlock');
    if (block && around.has('CodeText')) {
      return embeddings.placeAt(offset, valuePlace('block', asItIs, 'anywhere'), block.start, () => inCode(block));
    }
    if (block) return valuePlace('fence', without(/[`\r\n]/));
    const span = first('InlineCode');
    if (span) return inSpan(span, offset, around.has('TableCell'));
    if (first('Comment', 'CommentBlock')) return commentPlace(text, offset, hazards, /-->/);
    const html = first('HTMLTag', 'HTMLBlock');
    if (html) {
      const open = (): [Embedded, string] => [new Embedded().add(html.start, text.slice(html.start, html.end)), 'html'];
      return embeddings.placeAt(offset, valuePlace('html', asItIs, 'apart'), html.start, open);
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
