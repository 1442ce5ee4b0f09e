// The places of a Markdown page.
import type { Range } from '../base/text.ts';
import { commentPlace, Hazards, homeInText } from './hazards.ts';
import type { CodeBlock, Construct } from './markdown-constructs.ts';
import { sectionFinder } from './markdown-sections.ts';
import { asItIs, type Escape, oneLine, type Place, runAfter, type Syntax, valuePlace, without } from './place.ts';
import { Embedded, Embeddings, languageOfFence, readSyntax, sketchedLanguage } from './syntax.ts';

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

const onOneLine = (inCell: boolean): ((text: string) => string) => (inCell ? forCell : oneLine);
const withoutBackticks = without(/`/);

/** `isSketch` reads the code in fences with a lexer, where there is one. */
export function readMarkdown(text: string, isSketch: boolean = false): Syntax {
  const frontmatter = frontmatterOf(text);
  const bodyStart = frontmatter ? frontmatter.end + 3 : 0;
  const sectionAt = sectionFinder(text, bodyStart);
  const hazards = new Hazards(text);
  const embeddings = new Embeddings();

  const embeddedAt = (offset: number, outer: Place, start: number, end: number, language: string): Promise<Place> =>
    embeddings.placeAt(offset, outer, start, () => [new Embedded().add(start, text.slice(start, end)), language]);

  function inCode({ pieces, info }: CodeBlock, shift: number): [Embedded, string] {
    const slice = ({ start, end }: Range): string => text.slice(start + shift, end + shift);
    const code = new Embedded();
    for (const piece of pieces) code.add(piece.start + shift, slice(piece));
    const language = languageOfFence(info ? slice(info) : '', code.text);
    return [code, (isSketch && sketchedLanguage(language, code.text)) || language];
  }

  function inSpan(offset: number, start: number, end: number, inCell: boolean): Place | Promise<Place> {
    const escapeText: Escape = (value) => withoutBackticks(onOneLine(inCell)(value));
    const placeAs = (language: string): Promise<Place> => {
      const ticks = runAfter(text, start, /`/).length;
      return embeddedAt(offset, valuePlace('span', escapeText, 'anywhere'), start + ticks, end - ticks, language);
    };
    // A skill runs the command in !`…` as it loads.
    if (text[start - 1] === '!') return placeAs('shell');
    const home: Place['home'] = async (system) =>
      homeInText(text, start, hazards)(system) && (await placeAs('sample')).home?.(system);
    return { kind: 'sample', name: 'span sample', brackets: 'anywhere', escape: escapeText, home, isMarkdown: true };
  }

  function inProse(offset: number, brackets: Place['brackets'], escapeText: Escape, role?: Place['role']): Place {
    const home = homeInText(text, offset, hazards);
    return { kind: 'prose', name: 'prose', brackets, escape: escapeText, home, role, isMarkdown: true };
  }

  /** The construct's own offsets are `shift` short of the page's. */
  function placeIn(construct: Construct, shift: number, offset: number): Place | Promise<Place> {
    switch (construct.kind) {
      case 'code': {
        const outer = valuePlace('block', asItIs, 'anywhere');
        return embeddings.placeAt(offset, outer, construct.start + shift, () => inCode(construct, shift));
      }
      case 'fence':
        return valuePlace('fence', without(/[`\r\n]/));
      case 'span':
        return inSpan(offset, construct.start + shift, construct.end + shift, construct.inCell);
      case 'comment':
        return commentPlace(text, offset, hazards, /-->/);
      case 'html': {
        const outer = valuePlace('html', asItIs, 'apart');
        return embeddedAt(offset, outer, construct.start + shift, construct.end + shift, 'html');
      }
      case 'url':
        return { ...valuePlace('link', forDestination), role: 'link', isMarkdown: true };
      case 'label':
      case 'title': {
        const special = construct.kind === 'title' ? /["[\]<]/g : /[[\]<]/g;
        return inProse(
          offset,
          'never',
          (value) => onOneLine(construct.inCell)(value).replace(special, '\\$&'),
          'label',
        );
      }
      case 'heading':
        return inProse(offset, 'apart', (value) => showingTags(oneLine(value)), 'heading');
      case 'text':
        if (construct.inCell) return inProse(offset, 'apart', (value) => showingTags(forCell(value)), 'label');
        // Backticks of our own would pair with a stray one nearby.
        return inProse(offset, text[offset - 1] === '`' ? 'never' : 'apart', showingTags);
    }
  }

  function placeAt(offset: number): Place | Promise<Place> {
    if (frontmatter && offset < bodyStart) {
      const outer = valuePlace('frontmatter', withoutAngles);
      return embeddedAt(offset, outer, frontmatter.start, frontmatter.end, 'frontmatter');
    }
    const section = sectionAt(offset);
    const construct = section.constructAt(offset);
    return construct instanceof Promise
      ? construct.then((parsed) => placeIn(parsed, section.start, offset))
      : placeIn(construct, section.start, offset);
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
