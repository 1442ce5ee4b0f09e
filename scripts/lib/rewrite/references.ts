// Keeps links, imports and anchors pointing at what they pointed at.
import path from 'node:path';
import { contains, groupBy, type Range } from '../base/text.ts';
import { isMarkdown } from '../skill/links.ts';
import type { Document } from '../source/document.ts';
import type { Finding } from '../triage/finding.ts';
import { applyEdits, byPosition, decline, type Edit, editsOf, editsTouching, pendingEdits } from './edit.ts';

export interface Scanned {
  document: Document;
  findings: Finding[];
}

const REFERENCE = new RegExp(
  [
    /\]\(<([^<>\n]{1,400})>/,
    /\]\(([^\s()<>]{1,400})/,
    /^ {0,3}\[[^\]\n]{1,200}\]: *([^\s<>]{1,400})/,
    /\b(?:href|src) ?= ?["']([^"'\n]{1,400})["']/,
    /["'`](\.\.?\/[^"'`\n]{1,400})["'`]/,
    /\burl\(["']?([^"'()\s]{1,400})/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gm',
);
const HEADING = /^ {0,3}(`{3,}|~{3,})|^ {0,3}#{1,6}[ \t]+(.+)|^(\S.*)(?=\r?\n(?:=+|-+)[ \t]*$)/gm;

/** A heading's anchor, by GitHub's rules. */
function slugOf(heading: string): string {
  const shown = heading.slice(0, 1000).replace(/\]\([^)]*\)|(`[^`]*`)|<[^>]*>|[ \t]#+\s*$/g, '$1');
  return shown
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

const stemOf = (file: string): string => file.replace(/(?<=[^/])\.\w+$/, '');

/** A part of a reference, what it says, and what it must say afterwards. */
interface Part extends Range {
  was: string;
  becomes: string;
}

export class References {
  private readonly names: ReadonlyMap<string, string>;
  private readonly byStem: Map<string, string[]>;
  private readonly contents: ReadonlyMap<string, Scanned>;
  private readonly anchors = new Map<string, Map<string, string>>();

  /** `names` gives the new last segment of every path, changed or not. */
  constructor(names: ReadonlyMap<string, string>, contents: ReadonlyMap<string, Scanned>) {
    this.names = names;
    this.byStem = groupBy(names.keys(), stemOf);
    this.contents = contents;
  }

  /** A document's edits, with its references following their targets. One to a target that stays is left alone. */
  editsFor({ document, findings }: Scanned): Edit[] {
    const edits = pendingEdits(findings);
    const [overruled, held, added] = [new Set<Edit>(), new Set<Edit>(), [] as Edit[]];
    for (const part of this.partsIn(document)) {
      const inside = editsTouching(edits, part);
      const now = decoded(applyEdits(document.text, inside, part));
      if (now === part.becomes || !inside.every((edit) => contains(part, edit))) continue;
      for (const edit of inside) (part.becomes === part.was ? held : overruled).add(edit);
      const isSpaced = document.part === 'link' || document.text.slice(part.start, part.end).includes(' ');
      const text = isSpaced ? part.becomes : part.becomes.replaceAll(' ', '%20');
      if (part.becomes !== part.was) added.push({ start: part.start, end: part.end, text });
    }
    for (const finding of findings) {
      if (editsOf(finding).some((edit) => held.has(edit))) {
        decline(finding, 'it points at a file or heading that keeps its name: rename that first, or keep both');
      }
    }
    return [...pendingEdits(findings).filter((edit) => !overruled.has(edit)), ...added].sort(byPosition);
  }

  private *partsIn({ path: file, text, part }: Document): Iterable<Part> {
    if (part === 'link') {
      yield* this.resolve(file, text, 0);
      return;
    }
    for (const match of text.matchAll(REFERENCE)) {
      const target = match.slice(1).find(Boolean) ?? '';
      yield* this.resolve(file, target, match.index + match[0].lastIndexOf(target));
    }
  }

  private resolve(from: string, target: string, offset: number): Part[] {
    if (/^(?:[a-z][\w+.-]*:|[/~$])/i.test(target)) return [];
    const file = /^[^?#]*/.exec(target)?.[0] ?? '';
    const found = file
      ? (this.follow(path.posix.dirname(from), file, offset) ?? this.follow('.', file, offset))
      : { parts: [], at: from };
    if (!found) return [];
    const hash = target.indexOf('#') + 1;
    const was = decoded(target.slice(hash));
    const becomes = hash ? this.anchorsOf(found.at).get(was) : undefined;
    return becomes === undefined
      ? found.parts
      : [...found.parts, { start: offset + hash, end: offset + target.length, was, becomes }];
  }

  private follow(base: string, file: string, offset: number): { parts: Part[]; at: string } | undefined {
    const parts: Part[] = [];
    let at = base;
    for (const { 0: segment, index } of file.matchAll(/[^/]+/g)) {
      const was = decoded(segment);
      at = path.posix.join(at, was);
      if (was === '.' || was === '..') continue;
      const becomes = this.names.get(at) ?? this.moduleName(at, was);
      if (becomes === undefined) return undefined;
      parts.push({ start: offset + index, end: offset + index + segment.length, was, becomes });
    }
    return { parts, at };
  }

  /** An import may leave out the extension, or name the compiled file. */
  private moduleName(file: string, written: string): string | undefined {
    const extension = /\.[cm]?jsx?$/.exec(written)?.[0] ?? '';
    const [module = ''] = this.byStem.get(extension ? stemOf(file) : file) ?? [];
    const name = this.names.get(module);
    return name && stemOf(name) + extension;
  }

  /** Each of a page's anchors, and what its heading's edits make of it. */
  private anchorsOf(file: string): Map<string, string> {
    const anchors = this.anchors.get(file) ?? new Map<string, string>();
    const page = this.contents.get(file);
    if (this.anchors.has(file) || !page || !isMarkdown(file)) return anchors;
    this.anchors.set(file, anchors);
    const { text } = page.document;
    const edits = pendingEdits(page.findings);
    const [before, after] = [anchorCounter(), anchorCounter()];
    let fence: string | undefined;
    for (const { 0: line, 1: marker, 2: atx, 3: underlined, index } of text.matchAll(HEADING)) {
      if (marker) fence = fence === undefined ? marker : marker.startsWith(fence) ? undefined : fence;
      const heading = atx ?? underlined;
      if (fence !== undefined || heading === undefined) continue;
      const range = { start: index + line.length - heading.length, end: index + line.length };
      anchors.set(before(heading), after(applyEdits(text, editsTouching(edits, range), range)));
    }
    return anchors;
  }
}

/** A repeated heading's anchor is numbered. */
function anchorCounter(): (heading: string) => string {
  const counts = new Map<string, number>();
  return (heading) => {
    const slug = slugOf(heading);
    const count = counts.get(slug) ?? 0;
    counts.set(slug, count + 1);
    return count ? `${slug}-${count}` : slug;
  };
}
