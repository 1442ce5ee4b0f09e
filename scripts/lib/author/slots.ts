// Puts a new owner's answers where the old owner's values stood, in the way that each kind of file can get them.

import type { SyntaxNode as Node } from '@lezer/common';
import { forEachChild, parse as parseShell, type SyntaxNode } from 'unbash';
import { UserError } from '../base/errors.ts';
import { contains, groupBy, LineIndex, type Range } from '../base/text.ts';
import type { Place, Syntax } from '../rewrite/place.ts';
import { languageOfFile, readSyntax } from '../rewrite/syntax.ts';
import { parseFrontmatter } from '../skill/frontmatter.ts';
import { isMarkdown } from '../skill/links.ts';
import { codeIn, runsOnLoad } from './markdown.ts';
import type { Setting } from './plan.ts';
import { breaksSyntax, type Edit, type Page, withEdits, withLineEndsOf } from './result.ts';
import { KINDS } from './specifics.ts';

interface Use extends Slot {
  setting: Setting;
}

export interface Rewritten {
  edits: Edit[];
  /** The uses that now have a placeholder. */
  placed: Use[];
  /** Those in a description, which now has general words for them. */
  worded: Use[];
  readsVariables?: boolean;
  needsFilling?: boolean;
  notes: string[];
}

const SHOWN_FIELDS = /^(?:description|when_to_use|argument-hint|title|summary|display_name)$/;

export async function rewritePage(page: Page, allUses: readonly Use[]): Promise<Rewritten> {
  const { path: file, text } = page;
  const uses = allUses.filter(({ setting }) => setting.action !== 'keep').sort((a, b) => a.start - b.start);
  if (uses.length === 0) return { edits: [], placed: [], worded: [], notes: [] };
  const lines = new LineIndex(text);
  const at = (use: Range): string => `${file}:${lines.lineAt(use.start)}`;

  // A listing shows these texts before any answer is known, so they get words and no placeholder.
  const frontmatter = isMarkdown(file) ? parseFrontmatter(text) : undefined;
  const head = { start: 0, end: file === 'agents/openai.yaml' ? text.length : (frontmatter?.bodyOffset ?? 0) };
  const shown = frontmatter?.fields.filter(({ key }) => SHOWN_FIELDS.test(key)) ?? [head];
  const worded = uses.filter((use) => shown.some((field) => contains(field, use)));
  const inBody = uses.filter((use) => !contains(head, use));

  const removed = inBody.filter(({ setting }) => setting.action === 'remove');
  if (removed[0] && !isMarkdown(file)) {
    throw new UserError(
      `${at(removed[0])}: the plan removes a value that this file needs. Make it "ask" or "default".`,
    );
  }
  const removals = sentencesAround(removed, lines);
  const slots = inBody.filter((use) => !removals.some((removal) => contains(removal, use)));
  const slotted = await placeSlots(file, text, slots);
  const edits = [...wordingEdits(worded, text), ...removals, ...slotted.edits];
  if (!isMarkdown(file) && (await breaksSyntax(page, edits))) {
    return {
      edits: [],
      placed: [],
      worded: [],
      notes: [
        `${file} would not parse with answers in it, so its leaks are only masked. Give it its settings yourself.`,
      ],
    };
  }

  const unplaced = [
    ...slotted.unplaced,
    ...uses.filter(
      (use) => contains(head, use) && !worded.includes(use) && !/^name:/.test(lines.textOf(lines.lineAt(use.start))),
    ),
  ];
  const loaded = isMarkdown(file)
    ? codeIn(text).filter((code) => runsOnLoad(code, text) && slots.some((use) => contains(code, use)))
    : [];
  const notes = [
    ...unplaced.map((use) => `${at(use)}: no answer fits here. Check that it still works for someone else.`),
    ...loaded.map(
      (code) => `${at(code)}: this command needs an answer, so it no longer runs as the skill loads. Make it a step.`,
    ),
  ];
  // Such a command would run with its placeholder still in it.
  for (const code of loaded) {
    const mark = code.language === undefined ? code.start - 1 : text.indexOf('!', code.start);
    edits.push({ start: mark, end: mark + 1, text: code.language === undefined ? 'the output of ' : 'bash' });
  }
  return { ...slotted, edits, worded, placed: slots.filter((use) => !slotted.unplaced.includes(use)), notes };
}

function wordingEdits(uses: readonly Use[], text: string): Edit[] {
  return uses.map(({ start, end, setting }, index) => {
    const earlier = uses[index - 1];
    const followsTime =
      setting.kind === 'timezone' && earlier?.setting.kind === 'time' && !text.slice(earlier.end, start).trim();
    if (followsTime) return { start: earlier.end, end, text: '' };
    const phrase = /^(?:every|each) /i.test(setting.text) ? 'on your schedule' : KINDS[setting.kind].phrase;
    // "the #builds channel" becomes "your channel".
    const article = /\b(?:the|our|my) $/i.exec(text.slice(Math.max(earlier?.end ?? 0, start - 5), start))?.[0] ?? '';
    const noun = phrase.slice(phrase.lastIndexOf(' '));
    const repeatsNoun = text.startsWith(noun, end) && !/\w/.test(text[end + noun.length] ?? '');
    return { start: start - article.length, end: repeatsNoun ? end + noun.length : end, text: phrase };
  });
}

/** Deletes the sentence that holds each range, or the whole line where that is all that it says. */
function sentencesAround(ranges: readonly Range[], lines: LineIndex): Edit[] {
  const { text } = lines;
  return [...groupBy(ranges, ({ start }) => lines.lineAt(start))].flatMap(([line, inLine]) => {
    const start = lines.rangeOf(line).start;
    const lastLine = lines.lineAt(inLine.at(-1)?.end ?? start);
    const end = lines.rangeOf(lastLine).end;
    const content = text.slice(start, end);
    const opening = /^[\s>]*(?:[-*+] |\d+[.)] )?/.exec(content)?.[0].length ?? 0;
    const breaks = content.startsWith('|') ? [] : [...content.slice(opening).matchAll(/(?<=[.!?]) +(?=\p{Lu})/gu)];
    const edges = [start + opening, ...breaks.map((match) => start + opening + match.index), end];
    const sentences = edges.slice(1).map((edge, index) => ({ start: edges[index] ?? start, end: edge, text: '' }));
    const doomed = sentences.filter((sentence) =>
      inLine.some((range) => range.start < sentence.end && sentence.start < range.end),
    );
    if (doomed.length === sentences.length) return [{ start, end: lines.rangeOf(lastLine + 1).start, text: '' }];
    // The first sentence that stays must not open with the space that parted it from the one before.
    const first = sentences.find((sentence) => !doomed.includes(sentence)) as Range;
    const gap = first === sentences[0] ? 0 : (/^ +/.exec(text.slice(first.start, first.end))?.[0].length ?? 0);
    return gap > 0 ? [...doomed, { start: first.start, end: first.start + gap, text: '' }] : doomed;
  });
}

interface Slot extends Range {
  key: string;
  /** The environment variable that holds the answer. */
  variable: string;
}

interface Slotted {
  edits: Edit[];
  /** Where no answer fits, as in an identifier or a number. */
  unplaced: Slot[];
  /** The file reads the environment. */
  readsVariables: boolean;
  /** The file cannot do that, so it works only as a copy with its placeholders filled in. */
  needsFilling: boolean;
}

export const placeholder = (key: string): string => `{{${key}}}`;
const asPlaceholder = (slot: Slot): Edit => ({ start: slot.start, end: slot.end, text: placeholder(slot.key) });

class Slotter implements Slotted {
  readonly edits: Edit[] = [];
  readonly unplaced: Slot[] = [];
  readsVariables = false;
  needsFilling = false;

  /** Text that is only read by people or the agent. */
  mention(slots: readonly Slot[]): void {
    for (const slot of slots) this.edits.push(asPlaceholder(slot));
  }

  template(slots: readonly Slot[]): void {
    this.mention(slots);
    this.needsFilling = true;
  }

  code({ start, end }: Range, text: string): void {
    this.edits.push({ start, end, text });
    this.readsVariables = true;
  }
}

export async function placeSlots(file: string, text: string, slots: readonly Slot[]): Promise<Slotted> {
  const slotter = new Slotter();
  const language = languageOfFile(file, text);
  if (language === 'markdown') slotter.mention(slots);
  else if (language === 'shell') inShell(text, slots, slotter);
  else if (language === 'python') await inPython(text, slots, slotter);
  else if (language === 'javascript' || language === 'typescript') await inScript(language, text, slots, slotter);
  else await inOtherFile(await readSyntax(language, text, file), text, slots, slotter);
  if (file.startsWith('evals/')) slotter.needsFilling = false;
  return slotter;
}

function inShell(text: string, slots: readonly Slot[], slotter: Slotter): void {
  const root = parseShell(text);
  for (const slot of slots) {
    const trail: SyntaxNode[] = [];
    const descend = (node: SyntaxNode): void => {
      const range = node.type === 'HereDoc' ? node.body : node;
      if (contains({ start: range.pos, end: range.end }, slot)) trail.push(node);
      // A here-document's body lies after the command that it belongs to.
      if (trail.at(-1) === node || node.pos < slot.start) forEachChild(node, descend);
    };
    descend(root);
    const holder = trail.findLast(({ type }) =>
      /^(?:SingleQuoted|AnsiCQuoted|DoubleQuoted|HereDoc|Word|Command)$/.test(type),
    );
    // `:?` stops the script when the answer is missing, where an empty value could widen a path.
    const value = `\${${slot.variable}:?}`;
    const isWhole = holder?.pos === slot.start - 1 && holder.end === slot.end + 1;
    if (!holder) slotter.mention([slot]);
    else if (holder.type === 'HereDoc' && holder.delimiter?.quoted) slotter.template([slot]);
    else if (holder.type === 'HereDoc' || holder.type === 'DoubleQuoted') slotter.code(slot, value);
    else if (holder.type === 'SingleQuoted' && isWhole)
      slotter.code({ start: holder.pos, end: holder.end }, `"${value}"`);
    else if (holder.type === 'SingleQuoted') slotter.code(slot, `'"${value}"'`);
    else if (holder.type === 'AnsiCQuoted') slotter.code(slot, `'"${value}"$'`);
    else if (/["']/.test(text.slice(slot.start, slot.end))) slotter.unplaced.push(slot);
    else slotter.code(slot, `"${value}"`);
  }
}

const rangeOf = (node: Node): Range => ({ start: node.from, end: node.to });

function ancestorsOf(node: Node | null): Node[] {
  return node ? [node, ...ancestorsOf(node.parent)] : [];
}

/** The slots by the start of the innermost node that holds them. */
function byHolder(root: Node, slots: readonly Slot[]): [Node, Slot[]][] {
  const holderOf = (slot: Slot): Node =>
    ancestorsOf(root.resolveInner(slot.start, 1)).find(
      (node) => node.name !== 'Escape' && contains(rangeOf(node), slot),
    ) ?? root;
  const groups = groupBy(slots, (slot) => `${holderOf(slot).name}:${holderOf(slot).from}`);
  return [...groups.values()].map((group) => [holderOf(group[0] as Slot), group]);
}

async function inPython(text: string, slots: readonly Slot[], slotter: Slotter): Promise<void> {
  const { parser } = await import('@lezer/python');
  const root = parser.parse(text).topNode;
  for (const [node, group] of byHolder(root, slots)) {
    const [, prefix = '', quote = ''] = /^([a-z]{0,2})("""|'''|"|')/i.exec(text.slice(node.from, node.from + 5)) ?? [];
    const around = ancestorsOf(node.parent).map(({ name }) => name);
    const lookUp = (slot: Slot, mark = '"'): string => `os.environ[${mark}${slot.variable}${mark}]`;
    const [first] = group as [Slot];
    if (node.name === 'Comment' || (node.name === 'String' && around[0] === 'ExpressionStatement')) {
      slotter.mention(group);
    } else if (node.name !== 'String' && node.name !== 'FormatString') {
      slotter.unplaced.push(...group);
    } else if (/b/i.test(prefix) || around.some((name) => /FormatReplacement|Pattern/.test(name))) {
      slotter.template(group);
    } else if (node.name === 'FormatString') {
      for (const slot of group) slotter.code(slot, `{${lookUp(slot, quote.startsWith('"') ? "'" : '"')}}`);
    } else if (
      around[0] !== 'ContinuedString' &&
      node.to - node.from === prefix.length + 2 * quote.length + first.end - first.start
    ) {
      slotter.code(rangeOf(node), lookUp(first));
    } else {
      // A method call binds more tightly than `%` or `.format`, and takes in the whole of a continued string.
      const end = (around[0] === 'ContinuedString' ? node.parent : node)?.to ?? node.to;
      const calls = new Set(group.map((slot) => `.replace("${placeholder(slot.key)}", ${lookUp(slot)})`));
      slotter.mention(group);
      slotter.code({ start: end, end }, [...calls].join(''));
    }
  }
  if (slotter.readsVariables) importOs(root, text, slotter);
}

function importOs(root: Node, text: string, slotter: Slotter): void {
  const firstEdit = slotter.edits.reduce(
    (least, edit) => (edit.text.includes('os.environ') ? Math.min(least, edit.start) : least),
    text.length,
  );
  if (/^import (?:[\w.]+, ?)*os\b(?! as|\.\w+ as)/m.test(text.slice(0, firstEdit))) return;
  let statement = root.firstChild;
  const mustLead = (node: Node): boolean =>
    node.name === 'Comment' ||
    (node.name === 'ExpressionStatement' && node.firstChild?.name === 'String' && !node.firstChild.nextSibling) ||
    text.startsWith('from __future__', node.from);
  while (statement && mustLead(statement)) statement = statement.nextSibling;
  const at = statement?.from ?? 0;
  slotter.edits.push({ start: at, end: at, text: withLineEndsOf(text, 'import os\n') });
}

const ANSWER_FUNCTION = 'onboardingAnswer';

async function inScript(language: string, text: string, slots: readonly Slot[], slotter: Slotter): Promise<void> {
  const { parser } = await import('@lezer/javascript');
  const isTyped = language === 'typescript';
  const root = parser.configure({ dialect: isTyped ? 'ts' : 'jsx' }).parse(text).topNode;
  const isForBrowser = /\b(?:document|window)\.\w/.test(text) && !/\bprocess\.|\brequire\(|\bnode:/.test(text);
  for (const [node, group] of byHolder(root, slots)) {
    const parent = node.parent?.name ?? '';
    const isKey = parent === 'Property' && node.from === node.parent?.from;
    const mustBeLiteral =
      isKey || /^(?:Import|Export)Declaration$|^JSX|Type$|^EnumBody$|^ExpressionStatement$/.test(parent);
    const lookUp = (slot: Slot): string => `${ANSWER_FUNCTION}('${slot.variable}')`;
    if (node.name.endsWith('Comment')) slotter.mention(group);
    else if (node.name !== 'String' && node.name !== 'TemplateString') slotter.unplaced.push(...group);
    else if (mustBeLiteral || isForBrowser) slotter.template(group);
    else if (node.name === 'TemplateString') for (const slot of group) slotter.code(slot, `\${${lookUp(slot)}}`);
    else {
      const quote = text[node.from];
      const terms: string[] = [];
      let at = node.from + 1;
      for (const slot of [...group, undefined]) {
        const literal = text.slice(at, slot?.start ?? node.to - 1);
        if (literal) terms.push(`${quote}${literal}${quote}`);
        if (slot) terms.push(lookUp(slot));
        at = slot?.end ?? at;
      }
      slotter.code(rangeOf(node), terms.length > 1 ? `(${terms.join(' + ')})` : terms.join(''));
    }
  }
  if (!slotter.readsVariables || text.includes(`function ${ANSWER_FUNCTION}(`)) return;
  // A function declaration is hoisted, so the end of the file serves, and no line above it moves.
  const definition = [
    `${text.endsWith('\n') ? '' : '\n'}\nfunction ${ANSWER_FUNCTION}(name${isTyped ? ': string): string' : ')'} {`,
    '  const value = process.env[name];',
    '  if (!value) throw new Error(`${name} is not set: see Onboarding in SKILL.md.`);',
    '  return value;',
    '}\n',
  ];
  slotter.edits.push({ start: text.length, end: text.length, text: withLineEndsOf(text, definition.join('\n')) });
}

/** Data, and code that we cannot extend: a placeholder goes wherever the file holds text. */
async function inOtherFile(syntax: Syntax, text: string, slots: readonly Slot[], slotter: Slotter): Promise<void> {
  const unquoted = new Map<number, { container: NonNullable<Place['container']>; edits: Edit[] }>();
  for (const slot of slots) {
    const { kind, name, container } = await syntax.placeAt(slot.start);
    if (kind === 'code' || name !== (await syntax.placeAt(slot.end - 1)).name) slotter.unplaced.push(slot);
    else if (name === 'comment') slotter.mention([slot]);
    else if (!container) slotter.template([slot]);
    else {
      const edit = asPlaceholder({ ...slot, start: slot.start - container.start, end: slot.end - container.start });
      unquoted.set(container.start, { container, edits: [...(unquoted.get(container.start)?.edits ?? []), edit] });
    }
  }
  // Without quotes, the braces would open a map.
  for (const { container, edits } of unquoted.values()) {
    const { start, end, settle } = container;
    slotter.edits.push({ start, end, text: settle(withEdits(text.slice(start, end), edits)) });
    slotter.needsFilling = true;
  }
}
