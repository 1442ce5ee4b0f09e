// Just enough XML for Office parts and XMP. It keeps offsets, forgives damage, and expands no declared entity.
import type { Range } from '../base/text.ts';
import type { Field } from './document.ts';
import { decodeLoosely } from './encoding.ts';
import { Allowance, broken } from './limits.ts';
import { isRoutine, metadata } from './strings.ts';

export interface Attribute extends Range {
  name: string;
  value: string;
}

/** Text and values are as stored: see `unescapeXml`. An empty element gives both `open` and `close`. */
type Token = Range &
  (
    | { kind: 'open'; name: string; attributes: Attribute[] }
    | { kind: 'close'; name: string }
    | { kind: 'text'; text: string }
  );

/** A metadata field that can take itself out of the bytes that it was read from. */
export type ErasableField = Field & { erase(): void };

/** Of attributes on one element, and of open elements. Both are held in memory. */
const MOST_AT_ONCE = 10_000;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const LITERAL_SECTIONS = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
] as const;

export function unescapeXml(text: string): string {
  return text.replace(/&(?:#(x[\da-fA-F]{1,6}|\d{1,7})|(amp|lt|gt|quot|apos));/g, (whole, number, name) => {
    const codePoint = Number(`0${number}`);
    return ENTITIES[name] ?? (codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : whole);
  });
}

export function* tokensOf(xml: string): Generator<Token> {
  const markup = /<(?:[/?]?[A-Za-z_]|!--|!\[CDATA)/g;
  const tagStart = /<([/?]?)([A-Za-z_][\w:.-]*)/y;
  const attribute = /\s+([^\s=<>/]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
  const tagEnd = /\s*([/?]?)>/y;
  let depth = 0;
  for (let start = 0, end = 0; start < xml.length; start = end) {
    const section = xml[start + 1] === '!' && LITERAL_SECTIONS.find(([opening]) => xml.startsWith(opening, start));
    if (section) {
      const close = xml.indexOf(section[1], start + section[0].length);
      end = close < 0 ? xml.length : close + 3;
      yield { kind: 'text', text: xml.slice(start + section[0].length, close < 0 ? end : close), start, end };
      continue;
    }
    tagStart.lastIndex = start;
    const tag = tagStart.exec(xml);
    if (!tag) {
      markup.lastIndex = start + 1;
      end = markup.exec(xml)?.index ?? xml.length;
      yield { kind: 'text', text: xml.slice(start, end), start, end };
      continue;
    }

    const [, slash, name = ''] = tag;
    const attributes: Attribute[] = [];
    end = attribute.lastIndex = tagStart.lastIndex;
    for (let found = attribute.exec(xml); found; found = attribute.exec(xml)) {
      attributes.push({
        name: found[1] as string,
        value: found[2] ?? found[3] ?? '',
        start: end,
        end: attribute.lastIndex,
      });
      end = attribute.lastIndex;
      if (attributes.length > MOST_AT_ONCE) throw broken('an XML element has too many attributes');
    }
    tagEnd.lastIndex = end;
    const ending = tagEnd.exec(xml);
    if (ending) end = tagEnd.lastIndex;
    depth += (slash === '/' ? 0 : 1) - (slash || ending?.[1] ? 1 : 0);
    if (depth > MOST_AT_ONCE) throw broken('its XML nests too deeply');
    if (slash !== '/') yield { kind: 'open', name, attributes, start, end };
    if (slash || ending?.[1]) yield { kind: 'close', name, start, end };
  }
}

const XMP_PLUMBING = /^(?:xmlns|xml:|x:|rdf:parseType|begin$|id$|end$|encoding$)/;
/** Thumbnails and depth maps, in base64. */
const XMP_PIXELS = /:(?:image|Data)$/;

/** The properties of an XMP packet. Erasing one writes spaces over it, so no offset in the file moves. */
export function xmpFields(packet: Buffer): ErasableField[] {
  const fields: ErasableField[] = [];
  const allowance = new Allowance();
  const add = (name: string, stored: string, range: Range): void => {
    const field = metadata(`XMP ${name}`.trim(), unescapeXml(decodeLoosely(Buffer.from(stored, 'latin1'))));
    if (isRoutine(field) || XMP_PIXELS.test(name)) return;
    allowance.spendEntries(1);
    fields.push({ ...field, erase: () => void packet.fill(' ', range.start, range.end) });
  };

  const properties: (Range & { name: string })[] = [];
  for (const token of tokensOf(packet.toString('latin1'))) {
    const property = properties.at(-1);
    if (token.kind === 'text') {
      // Until its closing tag is met, a property reaches to the end of its text.
      if (property) property.end = token.end;
      add(property?.name ?? '', token.text, property ?? token);
    } else if (token.kind === 'open') {
      if (!/^(?:rdf|x):/.test(token.name)) properties.push({ name: token.name, start: token.start, end: token.end });
      for (const found of token.attributes) if (!XMP_PLUMBING.test(found.name)) add(found.name, found.value, found);
    } else if (property?.name === token.name) {
      property.end = token.end;
      properties.pop();
    }
  }
  return fields;
}
