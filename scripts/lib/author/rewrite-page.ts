// Takes the owner's values out of one file: a placeholder, general words or a deletion, by where each stands.
import { UserError } from '../base/errors.ts';
import { contains, groupBy, LineIndex, type Range } from '../base/text.ts';
import { parseFrontmatter } from '../skill/frontmatter.ts';
import { isMarkdown } from '../skill/links.ts';
import { codeIn, runsOnLoad } from './markdown.ts';
import type { Setting } from './plan.ts';
import { breaksSyntax, type Edit, type Page } from './result.ts';
import { placeSlots, type Slot } from './slots.ts';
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
    const { phrase } = KINDS[setting.kind];
    const hasArticle = /\b(?:the|our|my) $/i.test(text.slice(Math.max(0, start - 5), start));
    return {
      start,
      end,
      text: hasArticle ? phrase.replace(/^your (?:chosen )?/, 'chosen ').replace(/^the /, '') : phrase,
    };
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
