import matter from 'gray-matter';
import {
  type Document,
  isAlias,
  isDocument,
  isMap,
  isScalar,
  parseDocument,
  stringify,
  visit,
  type YAMLError,
} from 'yaml';
import { LineIndex, type Range } from '../base/text.ts';

export interface FrontmatterProblem {
  rule: 'frontmatter-unclosed' | 'frontmatter-language' | 'frontmatter-yaml';
  line: number;
  message: string;
  remedy: string;
}

/** A top-level key. The range covers its whole lines, so that it can be cut out. */
export interface Field extends Range {
  key: string;
  line: number;
  /** It uses flow collections, anchors or tags, which strict YAML readers refuse. */
  isFancy: boolean;
}

export interface Frontmatter {
  /** Empty when there is no frontmatter; what could be made out when there is a `problem`. */
  data: Record<string, unknown>;
  body: string;
  /** Where the body starts in the text: 0 when there is no frontmatter. */
  bodyOffset: number;
  fields: Field[];
  /** Why the block cannot be trusted. A text with no block at all has no problem. */
  problem?: FrontmatterProblem;
  /** Every such reason, when there are several. */
  problems: FrontmatterProblem[];
}

const OPENING = /^\uFEFF?---(?!-)([^\r\n]*)(?:\r\n|\r|\n|$)/;

/** Reads a leading YAML block. It never throws, and never runs anything. */
export function parseFrontmatter(text: string): Frontmatter {
  const opening = OPENING.exec(text);
  if (!opening) return unparsed(text, 0);

  const start = opening[0].length;
  // gray-matter would close at any line that merely starts with three hyphens.
  const closing = /^---[ \t]*(?:\r\n|\r|\n|$)/gm;
  closing.lastIndex = start;
  const end = closing.exec(text)?.index;
  if (end === undefined) {
    return unparsed(text, 0, {
      rule: 'frontmatter-unclosed',
      line: 1,
      message: 'the frontmatter is never closed',
      remedy: 'End it with a line that holds only ---.',
    });
  }

  const bodyOffset = closing.lastIndex;
  // gray-matter takes text after the hyphens as the name of an engine, and its JavaScript engine runs the block.
  if (opening[1]?.trim()) {
    return unparsed(text, bodyOffset, {
      rule: 'frontmatter-language',
      line: 1,
      message: 'the opening --- has text after it, so this block is not YAML frontmatter',
      remedy: 'Leave --- alone on the first line, and write the fields as YAML.',
    });
  }
  const { data, fields, problems } = parseBlock(text.slice(0, end), start);
  return { data, body: text.slice(bodyOffset), bodyOffset, fields, problem: problems[0], problems };
}

/** A Markdown file with these fields. The body follows the closing line as it is given. */
export function withFrontmatter(data: Record<string, unknown>, body: string): string {
  // YAML 1.1 quoting, so that the Python validators also read `yes` and `2030-01-01` as text.
  return `---\n${stringify(data, { lineWidth: 0, compat: 'yaml-1.1', aliasDuplicateObjects: false })}---\n${body}`;
}

/** The text without the named top-level fields. Every other character stays. */
export function withoutFields(text: string, keys: readonly string[]): string {
  const unwanted = parseFrontmatter(text).fields.filter((field) => keys.includes(field.key));
  return unwanted.reduceRight((rest, { start, end }) => rest.slice(0, start) + rest.slice(end), text);
}

function unparsed(text: string, bodyOffset: number, problem?: FrontmatterProblem): Frontmatter {
  const problems = problem ? [problem] : [];
  return { data: {}, body: text.slice(bodyOffset), bodyOffset, fields: [], problem, problems };
}

function parseBlock(head: string, start: number): Pick<Frontmatter, 'data' | 'fields' | 'problems'> {
  const lines = new LineIndex(head);
  const source = head.slice(start).replace(/\r(?!\n)/g, '\n');
  const document = documentOf(source);
  const problemsByLine = new Map<number, FrontmatterProblem>();
  for (const error of document.errors) {
    const line = lines.lineAt(start + Math.min(error.pos[0], source.length - 1));
    if (!problemsByLine.has(line)) problemsByLine.set(line, explain(error, line, lines));
  }
  const problems = [...problemsByLine.values()];
  if (!isMap(document.contents)) {
    if (document.contents === null || problems.length > 0) return { data: {}, fields: [], problems };
    const problem = yamlProblem(2, 'the frontmatter is not a set of fields', 'Write each field as `key: value`.');
    return { data: {}, fields: [], problems: [problem] };
  }

  const fields = fieldsOf(document, lines, start);
  try {
    return { data: document.toJS(), fields, problems };
  } catch {
    const line = fields.find((field) => field.isFancy)?.line ?? 2;
    const remedy = 'Put quotes round a value that starts with * or &.';
    problems.push(yamlProblem(line, 'not valid YAML: an alias cannot be resolved', remedy));
    return { data: {}, fields: [], problems };
  }
}

/** The engine hands back yaml's document and not plain data, since that keeps each field's place and every error. */
function documentOf(source: string): Document.Parsed {
  const yaml = (block: string): Document.Parsed =>
    parseDocument(`${block.slice(1)}\n`, { prettyErrors: false, logLevel: 'silent' });
  // Giving options also keeps gray-matter from its cache, which hides a failure the second time.
  const { data } = matter(`---\n${source}---\n`, { delimiters: ['---', '---\n'], engines: { yaml } });
  return isDocument(data) ? (data as Document.Parsed) : yaml('');
}

function fieldsOf(document: Document.Parsed, lines: LineIndex, offset: number): Field[] {
  if (!isMap(document.contents)) return [];
  return document.contents.items.map(({ key, value }) => {
    const line = lines.lineAt(offset + (key?.range[0] ?? 0));
    const lastLine = Math.max(line, lines.lineAt(offset + (value?.range[1] ?? 0) - 1));
    let isFancy = false;
    visit(value, {
      Node: (_key, node) => {
        isFancy ||= Boolean(('flow' in node && node.flow) || node.anchor || node.tag || isAlias(node));
      },
    });
    const range = { start: lines.rangeOf(line).start, end: lines.rangeOf(lastLine + 1).start };
    return { key: String(isScalar(key) ? key.value : key), line, isFancy, ...range };
  });
}

function yamlProblem(line: number, message: string, remedy: string): FrontmatterProblem {
  return { rule: 'frontmatter-yaml', line, message, remedy };
}

/** The first colon that ends a key inside the unquoted value which starts on this line. Its words may be a credential. */
function strayColon(lines: LineIndex, first: number): FrontmatterProblem | undefined {
  const [opening, key] = /^\s*([\w-]{1,64}):(?:\s+(?!["'\s])|$)/.exec(lines.textOf(first)) ?? [];
  for (let line = first; line <= lines.count; line++) {
    const text = lines.textOf(line);
    if ((line > first || !opening) && !/^\s/.test(text)) break;
    const from = line === first ? (opening?.length ?? 0) : 0;
    const at = text.slice(from).search(/:(?:\s|$)/);
    if (at < 0) continue;
    const place = `${line > first ? `line ${line}, ` : ''}column ${from + at + 1}`;
    const name = key ?? 'description';
    return yamlProblem(
      first,
      `not valid YAML: an unquoted value holds ": " at ${place}`,
      `Put the whole value in quotes, or write "${name}: >-" and the value indented on the next line.`,
    );
  }
  return undefined;
}

function explain(error: YAMLError, line: number, lines: LineIndex): FrontmatterProblem {
  const lineText = lines.textOf(line);
  const key = /^\s*([\w-]{1,64}):/.exec(lineText)?.[1];
  const quote = `Put the whole value in double quotes, as in ${key ?? 'description'}: "…".`;
  if (/^\u00a0|^[\w-]{1,64}:\u00a0/.test(lineText)) {
    return yamlProblem(line, 'not valid YAML: the line has a no-break space for a space', 'Type a plain space there.');
  }
  switch (error.code) {
    case 'BLOCK_AS_IMPLICIT_KEY':
    case 'MULTILINE_IMPLICIT_KEY':
      return (
        strayColon(lines, line) ??
        yamlProblem(
          line,
          'not valid YAML: a value goes on in a line that is not indented',
          `Indent that line. ${quote}`,
        )
      );
    case 'DUPLICATE_KEY':
      return yamlProblem(line, `not valid YAML: ${key ?? 'a key'} is given twice`, 'Keep one of them.');
    case 'TAB_AS_INDENT':
      return yamlProblem(line, 'not valid YAML: the line is indented with a tab', 'Indent with spaces.');
    case 'MISSING_CHAR':
      return yamlProblem(
        line,
        'not valid YAML: a quote or bracket is not closed, or this line is no `key: value`',
        quote,
      );
    default:
      // The parser's own words can quote the text, which may hold a credential.
      return yamlProblem(
        line,
        `not valid YAML: ${error.code.toLowerCase().replaceAll('_', ' ')}`,
        `Check the indentation. ${quote}`,
      );
  }
}
