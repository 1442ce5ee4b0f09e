// Word, Excel, PowerPoint and OpenDocument files are zips of XML. Their words are split across runs of formatting,
// so they are joined before they are scanned.
import type { Field } from './document.ts';
import { decodeText } from './encoding.ts';
import { isRoutine, metadata } from './strings.ts';
import type { Piece } from './walk.ts';
import { type Attribute, tokensOf, unescapeXml } from './xml.ts';

const PART =
  /^(?:(?:word|xl|ppt|visio|docProps|docMetadata|customXml|_rels)\/.*\.(?:xml|rels|vml)|\[Content_Types\]\.xml)$/;
const OPEN_DOCUMENT_PART = /^(?:Object \d+\/)?(?:content|styles|meta|settings|META-INF\/manifest)\.xml$/;
const PROPERTIES_PART = /^(?:docProps\/|meta\.xml$)/;
/** Fonts, colours and file types: nothing that an author wrote. */
const BOILERPLATE_PART = /\/(?:theme\d*|fontTable|numbering|calcChain|tableStyles|styles\w*)\.xml$|^\[Content/;

/** By name without a namespace. Text in any other element ends its line. */
const INLINE_TEXT = new Set(['t', 'instrText', 'span', 'a', 's', 'tab']);
const LINE_ENDS = new Set(['p', 'h', 'br', 'cr', 'si', 'is', 'line-break', 'fldChar', 'text', 'comment']);
const PERSON_ELEMENTS = new Set(['author', 'creator', 'initial-creator']);
const GEOMETRY_ELEMENTS = new Set(['posOffset', 'binary-data', 'tableStyleId']);
const WORDED_ATTRIBUTE =
  /^(?:descr|title|tooltip|alt|name|displayName|instr|string|prompt|connection|command|userId|v)$/;
const SCHEMA_ADDRESS = /^https?:\/\/(?:schemas\.|purl\.org\/|www\.w3\.org\/|docs\.oasis-open\.org\/|openoffice\.org\/)/;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

function namesPerson(element: string, attribute: string): boolean {
  if (attribute === 'author' || attribute === 'userName') return true;
  return /^(?:cmAuthor|author|person|userInfo)$/.test(element) && /^(?:name|displayName)$/.test(attribute);
}

/** Most attributes are formatting. These hold words, an address or a path. */
function isWorthReading(element: string, { name, value }: Attribute): boolean {
  if (name.startsWith('xmlns') || SCHEMA_ADDRESS.test(value) || /formatCode|PartName|gfxdata|^path$|^eqn$/.test(name))
    return false;
  if (element === 'feature' || element === 'compatSetting') return false;
  if (name.includes(':') && /^(?:style|lsdException|font-face|config-item)$/.test(element)) return false;
  return (
    WORDED_ATTRIBUTE.test(localName(name)) || element === 'docVar' || /[\\@]|:\/\/|^\/(?!word|xl|ppt|doc)/.test(value)
  );
}

function* propertiesOf(xml: string): Generator<Field> {
  let name = '';
  for (const token of tokensOf(xml)) {
    if (token.kind === 'open') {
      const given = token.attributes.find((attribute) => localName(attribute.name) === 'name')?.value;
      if (!token.name.startsWith('vt:')) name = given ? unescapeXml(given) : localName(token.name);
      // A custom property's name is the author's own word, and a template is named by its path.
      const worded = token.attributes.filter((attribute) => isWorthReading(token.name, attribute));
      for (const { value } of worded) yield metadata('property', unescapeXml(value));
    } else if (token.kind === 'text') {
      const field = metadata(name, unescapeXml(token.text));
      if (!isRoutine(field)) yield field;
    }
  }
}

function* bodyOf(part: string, xml: string): Generator<Field> {
  const authors = new Set<string>();
  const asides = new Set<string>();
  const lines: string[] = [];
  let line = '';
  const endLine = (): void => {
    if (line.trim()) lines.push(line);
    line = '';
  };
  const open: string[] = [];
  let isStringIndex = false;

  for (const token of tokensOf(xml)) {
    if (token.kind === 'open') {
      const element = localName(token.name);
      open.push(element);
      if (element === 's' || element === 'tab') line += ' ';
      if (element === 'c') isStringIndex = token.attributes.some(({ name, value }) => name === 't' && value === 's');
      for (const attribute of token.attributes) {
        if (namesPerson(element, localName(attribute.name))) authors.add(unescapeXml(attribute.value));
        else if (isWorthReading(element, attribute)) asides.add(unescapeXml(attribute.value));
      }
    } else if (token.kind === 'close') {
      if (LINE_ENDS.has(open.pop() ?? '')) endLine();
    } else {
      const element = open.at(-1) ?? '';
      const text = unescapeXml(token.text);
      const isFigure = element === 'v' && (isStringIndex || /^-?\d{0,6}(?:\.\d+(?:E-?\d+)?)?$/.test(text));
      if (PERSON_ELEMENTS.has(element)) authors.add(text);
      else if (INLINE_TEXT.has(element) || LINE_ENDS.has(element))
        line += /^\s*$/.test(text) && text.includes('\n') ? '' : text;
      else if (!isFigure && !GEOMETRY_ELEMENTS.has(element)) asides.add(text.trim());
    }
  }
  endLine();
  for (const author of authors)
    if (author.trim() && !author.startsWith('tc={')) yield metadata(`${part} author`, author);
  const text = [...lines, ...asides].join('\n').trim();
  if (text) yield { type: 'field', part: 'extracted', field: part, text };
}

/** Of a part that is all formatting, only the addresses and paths. */
function* addressesOf(part: string, xml: string): Generator<Field> {
  for (const field of bodyOf(part, xml)) {
    const text = field.text.split('\n').filter((line) => /[\\/@]/.test(line));
    if (text.length > 0) yield { ...field, text: text.join('\n') };
  }
}

/** An archive's pieces, with the text of any Office parts in place of their XML. */
export async function* withOfficeText(pieces: Iterable<Piece>): AsyncGenerator<Piece> {
  for (const piece of pieces) {
    const isPart = piece.type === 'file' && (PART.test(piece.path) || OPEN_DOCUMENT_PART.test(piece.path));
    const xml = isPart ? await decodeText(piece.bytes) : null;
    if (!isPart || xml === null || !(PART.test(piece.path) || xml.includes('opendocument'))) yield piece;
    else if (PROPERTIES_PART.test(piece.path)) yield* propertiesOf(xml);
    else if (BOILERPLATE_PART.test(piece.path)) yield* addressesOf(piece.path, xml);
    else yield* bodyOf(piece.path, xml);
  }
}
