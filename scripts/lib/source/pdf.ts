// Objects are found by reading the file from start to end, not through its index. That also finds the earlier
// versions that an edit leaves behind, and survives a damaged index.
import { inflate } from './archive.ts';
import { type Allowance, broken, ENCRYPTED, OverLimit, Unreadable } from './limits.ts';
import {
  type Dictionary,
  Lexer,
  type Objects,
  PageReader,
  referenceOf,
  storedOf,
  textOf,
  type Value,
} from './pdf-text.ts';
import { isRoutine, metadata, stringsOf } from './strings.ts';
import { leftOut, notRead, type Piece } from './walk.ts';
import { xmpFields } from './xml.ts';

/** Keys whose strings are ids, font internals or drawing instructions. */
const MACHINE_KEYS =
  /^(?:ID|IDTree|Registry|Ordering|DA|DS|CharSet|Panose|CheckSum|ColorSpace|CS|Limits|Lang|NM|Cert|FontFamily)$/;
const INFO_KEYS = /^(?:Author|Title|Subject|Keywords|Creator|Producer|Company|Manager)$/;
/** Annotation tools keep pictures in strings. */
const BASE64_BLOB = /^(?:base64:)?[\w+/]{4000}/;
/** What an object takes from the allowance, for the memory that it needs once parsed. */
const OBJECT_COST = 500;

function fromAscii85(stored: Buffer): Buffer {
  const digits = (stored.toString('latin1').split('~>')[0] ?? '').replace(/^<~|\s/g, '').replaceAll('z', '!!!!!');
  const bytes = Buffer.alloc(Math.ceil(digits.length / 5) * 4);
  for (let at = 0; at < digits.length; at += 5) {
    let group = 0;
    for (let index = at; index < at + 5; index++) group = group * 85 + (digits.charCodeAt(index) || 117) - 33;
    bytes.writeUInt32BE(group >>> 0, (at / 5) * 4);
  }
  return bytes.subarray(0, Math.floor((digits.length * 4) / 5));
}

class PdfFile implements Objects {
  readonly allowance: Allowance;
  /** Every version of every object, and the trailers. */
  readonly all: Value[] = [];
  /** What stands between the objects. */
  readonly gaps: string[] = [];
  /** Why some streams could not be read. */
  readonly problems = new Set<string>();
  /** The streams that nothing has read yet, as stored. */
  readonly unread = new Map<Dictionary, Buffer>();
  private readonly streams = new Map<Dictionary, Buffer>();
  private readonly latest = new Map<number, Value>();

  constructor(bytes: Buffer, allowance: Allowance) {
    this.allowance = allowance;
    const text = bytes.toString('latin1');
    const objectStart = /\b(\d{1,10})\s{1,4}\d{1,5}\s{1,4}obj\b|\btrailer(?=\s{0,4}<<)/g;
    const lexer = new Lexer(text);
    let endsWithTrailer = false;
    for (let found = objectStart.exec(text); found; found = objectStart.exec(text)) {
      this.addGap(text.slice(lexer.at, found.index));
      lexer.at = objectStart.lastIndex;
      const value = lexer.next() ?? 0;
      this.add(Number(found[1]), value, lexer);
      if (value instanceof Map) this.takeStream(value, bytes, text, lexer);
      objectStart.lastIndex = lexer.at;
      endsWithTrailer = found[1] === undefined;
    }
    this.addGap(text.slice(lexer.at));
    this.addGap(lexer.comments.join('\n'));
    const isWhole = endsWithTrailer || (this.all.length > 0 && text.includes('%%EOF', lexer.at));
    if (!isWhole) this.problems.add(broken('cut short').message);
  }

  private add(id: number, value: Value, lexer: Lexer): void {
    this.allowance.spendBytes(OBJECT_COST + lexer.weight);
    lexer.weight = 0;
    this.all.push(value);
    this.latest.set(id, value);
  }

  private addGap(text: string): void {
    const rest = text
      .replace(/\d{10} \d{5} [nf]|startxref\s{1,4}\d+|endstream|endobj|xref|%%EOF|%PDF-[\d.]+/g, '')
      .trim();
    if (/[A-Za-z]/.test(rest)) this.gaps.push(rest);
  }

  private takeStream(dictionary: Dictionary, bytes: Buffer, text: string, lexer: Lexer): void {
    const opening = /^\s*stream(?: ?\r\n|\n|\r)?/.exec(text.slice(lexer.at, lexer.at + 40));
    if (!opening) return;
    const start = lexer.at + opening[0].length;
    const length = dictionary.get('Length');
    const stated = typeof length === 'number' && length >= 0 ? start + Math.floor(length) : start;
    lexer.at = /^\s*endstream/.test(text.slice(stated, stated + 20)) ? stated : text.indexOf('endstream', start);
    if (lexer.at < 0) throw broken('cut short');
    this.streams.set(dictionary, bytes.subarray(start, lexer.at));
    this.unread.set(dictionary, bytes.subarray(start, lexer.at));
  }

  /** Since PDF 1.5, most objects are packed into compressed streams. */
  unpackObjects(): void {
    for (const dictionary of this.streams.keys()) {
      if (dictionary.get('Type') !== 'ObjStm') continue;
      const lexer = new Lexer(this.streamText(dictionary));
      const ids: number[] = [];
      for (let left = Number(this.resolve(dictionary.get('N'))); left > 0; left--) {
        const id = lexer.next();
        if (lexer.next() === undefined) break;
        ids.push(Number(id));
      }
      for (let index = 0, value = lexer.next(); value !== undefined; value = lexer.next())
        this.add(ids[index++] ?? -1, value, lexer);
    }
  }

  resolve(value: Value | undefined): Value | undefined {
    const reference = referenceOf(value);
    return reference === undefined ? value : this.latest.get(reference);
  }

  /** A stream that cannot be decoded is noted, and reads as empty. */
  streamBytes(value: Value | undefined): Buffer {
    const dictionary = this.resolve(value);
    let bytes = dictionary instanceof Map && this.streams.get(dictionary);
    if (!bytes || !(dictionary instanceof Map)) return Buffer.alloc(0);
    this.unread.delete(dictionary);
    try {
      for (const filter of [this.resolve(dictionary.get('Filter')) ?? []].flat()) {
        this.allowance.spendBytes(bytes.length);
        if (filter === 'FlateDecode') bytes = bytes.length > 2 ? inflate(bytes, 'zlib', this.allowance).data : bytes;
        else if (filter === 'ASCII85Decode') bytes = fromAscii85(bytes);
        else if (filter === 'ASCIIHexDecode') bytes = Buffer.from(bytes.toString('latin1').replace(/\s/g, ''), 'hex');
        else throw new Unreadable('holds a stream whose compression cannot be opened here: export it again');
      }
      return bytes;
    } catch (error) {
      if (error instanceof OverLimit || !(error instanceof Unreadable)) throw error;
      this.problems.add(error.message);
      return Buffer.alloc(0);
    }
  }

  streamText(value: Value | undefined): string {
    const bytes = this.streamBytes(value);
    // Many fonts can name one stream.
    this.allowance.spendBytes(bytes.length);
    return bytes.toString('latin1');
  }

  /** A page takes its resources from the nearest ancestor that has any. */
  resourcesOf(page: Dictionary): Value | undefined {
    let node: Value | undefined = page;
    for (let depth = 0; node instanceof Map && depth < 50; depth++) {
      if (node.has('Resources')) return this.resolve(node.get('Resources'));
      node = this.resolve(node.get('Parent'));
    }
    return undefined;
  }
}

/** The document's properties, and the authors of its comments. Other strings, such as links, go into `others`. */
function* fieldsOf(file: PdfFile, value: Value, others: Set<string>, isInfo: boolean): Generator<Piece> {
  const stored = storedOf(value);
  // Signatures, palettes and digests are stored as strings too.
  if (stored !== undefined && /^(?:\xfe\xff|\xff\xfe)/.test(stored)) others.add(textOf(stored));
  else if (stored !== undefined && !/^D:\d/.test(stored)) {
    others.add(/[^\t\n\r -~\xa0-\xff]/.test(stored) ? stringsOf(Buffer.from(stored, 'latin1')) : textOf(stored));
  }
  if (Array.isArray(value)) for (const item of value) yield* fieldsOf(file, item, others, false);
  if (!(value instanceof Map)) return;

  const isComment = value.has('Rect') && value.get('Subtype') !== 'Widget' && !value.has('FT');
  for (const [key, item] of value) {
    const isProperty = isInfo || (INFO_KEYS.test(key) && !value.has('Parent')) || (isComment && key === 'T');
    const text = isProperty ? storedOf(file.resolve(item)) : undefined;
    if (text === undefined) {
      if (!MACHINE_KEYS.test(key)) yield* fieldsOf(file, item, others, false);
      continue;
    }
    file.allowance.spendBytes(text.length);
    // In a PDF the creator is a program.
    const name = { T: 'comment author', Creator: 'CreatorTool' }[key] ?? key;
    const field = metadata(`PDF ${name}`, textOf(text));
    if (!isRoutine(field)) yield field;
  }
}

function* remainingStreams(file: PdfFile, dictionaries: readonly Dictionary[], pages: PageReader): Generator<Piece> {
  const names = new Map<Value | undefined, string>();
  for (const dictionary of dictionaries) {
    for (const key of ['FontFile', 'FontFile2', 'FontFile3', 'ToUnicode', 'CIDSet', 'CIDToGIDMap']) {
      file.unread.delete(file.resolve(dictionary.get(key)) as Dictionary);
    }
    const attached = file.resolve(dictionary.get('EF'));
    const name = textOf(storedOf(dictionary.get('UF') ?? dictionary.get('F')) ?? '')
      .split(/[/\\]/)
      .at(-1);
    if (attached instanceof Map) names.set(file.resolve(attached.get('F')), name || 'attachment');
  }

  let pictures = 0;
  for (const [dictionary, stored] of file.unread) {
    const [type, subtype] = [dictionary.get('Type'), dictionary.get('Subtype')];
    if (subtype === 'Image' || dictionary.has('BitsPerComponent')) {
      // A photo is embedded whole, with its position.
      const isPhoto = stored[0] === 0xff && stored.subarray(0, 100).includes('Exif\0');
      if (isPhoto) yield { type: 'file', path: `image-${++pictures}.jpg`, bytes: stored, mode: 0 };
    } else if (type === 'EmbeddedFile' || names.has(dictionary)) {
      yield { type: 'file', path: names.get(dictionary) ?? 'attachment', bytes: file.streamBytes(dictionary), mode: 0 };
    } else if (type === 'Metadata' || subtype === 'XML') {
      yield* xmpFields(file.streamBytes(dictionary));
    } else if (
      type !== 'XRef' &&
      !dictionary.has('N') &&
      !dictionary.has('FunctionType') &&
      !dictionary.has('ShadingType')
    ) {
      const bytes = file.streamBytes(dictionary);
      const content = bytes.toString('latin1');
      const isDrawing = subtype === 'Form' || /\sT[jJ]\s|\sd[01]\s|[)\]>]T[jJ]\s/.test(content);
      const text = isDrawing ? pages.read(content, file.resourcesOf(dictionary)) : stringsOf(bytes);
      if (text) yield { type: 'field', part: isDrawing ? 'extracted' : 'strings', text };
    }
  }
}

export function* readPdf(bytes: Buffer, allowance: Allowance): Generator<Piece> {
  const file = new PdfFile(bytes, allowance);
  if (file.all.some((value) => value instanceof Map && value.has('Encrypt'))) throw new Unreadable(ENCRYPTED);
  file.unpackObjects();
  const dictionaries = file.all.filter((value) => value instanceof Map);

  const infos = new Set(dictionaries.map((dictionary) => file.resolve(dictionary.get('Info'))));
  const others = new Set<string>();
  for (const value of file.all) yield* fieldsOf(file, value, others, infos.has(value));
  const notes = [...others]
    .filter((text) => !BASE64_BLOB.test(text))
    .join('\n')
    .trim();
  if (notes) yield { type: 'field', part: 'extracted', field: 'links, notes and form fields', text: notes };

  const pages = new PageReader(file);
  for (const [index, page] of dictionaries.filter((dictionary) => dictionary.get('Type') === 'Page').entries()) {
    const streams = [file.resolve(page.get('Contents')) ?? []].flat();
    const text = pages.read(streams.map((stream) => file.streamText(stream)).join('\n'), file.resourcesOf(page));
    if (text) yield { type: 'field', part: 'extracted', field: `page ${index + 1}`, text };
  }
  yield* remainingStreams(file, dictionaries, pages);
  const stray = stringsOf(Buffer.from(file.gaps.join('\0'), 'latin1'));
  if (stray) yield { type: 'field', part: 'strings', text: stray };

  for (const problem of file.problems) yield notRead('', problem);
  const unread = pages.hasUnreadableText
    ? 'pictures, and text in fonts without a character map,'
    : 'pictures and drawings';
  yield leftOut('', `${unread} are not read: look at this PDF`);
}
