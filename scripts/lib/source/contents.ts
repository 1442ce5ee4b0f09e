// Turns files into documents. A file's first bytes choose its reader, because an extension can lie.
import { causeOf } from '../base/errors.ts';
import { anyPattern } from '../base/text.ts';
import type { Document, Entry, Skipped } from './document.ts';
import { decodeText } from './encoding.ts';
import { Allowance, ENCRYPTED, LIMITS, OverLimit, TOO_DEEP, Unreadable } from './limits.ts';
import { type Found, leftOut, notRead, type Piece } from './walk.ts';

export type Origin = Pick<Document, 'editable' | 'commit'>;
type Items = AsyncGenerator<Document | Skipped>;
type File = Extract<Entry, { type: 'file' }>;

/** Where a file stands inside the stored file that holds it. */
interface Nesting {
  depth: number;
  allowance: Allowance;
}

type Format = 'archive' | 'image' | 'pdf' | 'font' | 'sealed' | 'encrypted' | 'binary';

/** Matched against a file's start in hexadecimal, since signatures are full of control bytes. */
const SIGNATURES: readonly (readonly [Format, RegExp])[] = [
  // Zip, gzip
  ['archive', /^(?:504b0304|504b0506|504b0708|1f8b08)/],
  // PNG, JPEG, GIF, WebP, TIFF, Photoshop
  [
    'image',
    /^(?:89504e470d0a1a0a0000000[4d]|ffd8ff|474946383[79]61..[01]|52494646.{8}57454250|49492a00|4d4d002a|3842505300)/,
  ],
  // HEIF and AVIF, BMP, Windows icon
  ['image', /^(?:.{8}66747970(?:6865|6d6966|617669)|424d.{8}0{8}.{12}0000|00000100(?!00)..00.{6}000[01]00)/],
  ['pdf', /^255044462d/],
  // WOFF, a collection, and TrueType or OpenType with a likely number of tables
  [
    'font',
    /^(?:774f46(?:46|32)(?:00010000|4f54544f|74727565)|74746366000|(?:00010000|4f54544f|74727565)00[012].0[0-2].0000)/,
  ],
  // 7z, xz, bzip2, RAR, Zstandard, LZ4, compress, lzip
  ['sealed', /^(?:377abcaf271c|fd377a585a00|425a683.314159265359|526172211a07|28b52ffd|04224d18|1f9d[89]|4c5a495001)/],
  // Cabinet, xar, RPM, Debian package, SquashFS, Parquet, git pack
  [
    'sealed',
    /^(?:4d5343460000|78617221001c|edabeedb|213c617263683e0a64656269616e|68737173..{5}00|5041523115|5041434b000000)/,
  ],
  // git bundle
  ['sealed', /^2320763[23]206769742062756e64/],
  // OpenSSL, git-crypt, KeePass
  ['encrypted', /^(?:53616c7465645f5f|00474954435259505400|03d9a29a)/],
];

const ANY_SIGNATURE = anyPattern(SIGNATURES.map(([, signature]) => signature));

const SEALED = 'compressed in a format that cannot be opened here: unpack it and scan the folder, or leave it out';
const MISNAMED = 'broken (not the format that its name says): save it again, or leave it out';
const LFS = 'a Git LFS pointer: the file itself is not here. Run git lfs pull to scan it';
const CONTAINER_NAME = /\.(?:zip|skill|jar|whl|tar|t?gz|pdf|docx|xlsx|pptx|od[tsp])$/i;
const SEALED_NAME = /\.(?:7z|t?xz|t?bz2|rar|zst|lz4|lzma|br|dmg)$/i;
const IMAGE_NAME = /\.(?:png|jpe?g|gif|webp|tiff?|bmp|ico|icns|heic|avif|jxl|jp2|emf|wmf|tga|xcf)$/i;
const MEDIA_NAME = /\.(?:mp[34]|m4[av]|mov|mkv|webm|avi|wav|flac|og[gv]|opus|aac|aiff?)$/i;
const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\noid sha256:([0-9a-f]{64})\r?\n/;
/** In a data URI, and in a notebook's outputs and attachments, where it may be split into a list of lines. */
const EMBEDDED_START =
  /data:\w+\/([\w.+-]{1,60})(?:;[\w=-]{1,40}){0,3};base64,|"\w+\/(png|jpeg|gif|webp|pdf)": ?\[?\s{0,40}"/g;

/** The id of the Git LFS object that a file stands for, if it is a pointer. */
export const lfsIdOf = (text: string): string | undefined => LFS_POINTER.exec(text)?.[1];

const isTar = (bytes: Buffer): boolean =>
  bytes[257] === 0x75 && /^ustar(?:\0| {2}\0)/.test(bytes.toString('latin1', 257, 265));

function signedFormatOf({ path, bytes }: File): Format | undefined {
  if (isTar(bytes)) return 'archive';
  const start = bytes.toString('hex', 0, 16);
  const signed = ANY_SIGNATURE.test(start) ? SIGNATURES.find(([, signature]) => signature.test(start))?.[0] : undefined;
  // Readers accept a PDF with something before its header.
  return signed ?? (path.endsWith('.pdf') && bytes.subarray(0, 1024).includes('%PDF-') ? 'pdf' : undefined);
}

export function nameDocument(file: string, isFolder: boolean, origin: Origin): Document {
  const text = file.slice(file.lastIndexOf('/') + 1);
  return { type: 'document', path: file, part: 'name', text, ...(isFolder && { isFolder }), ...origin };
}

/** Outermost first. */
export function foldersAbove(file: string): string[] {
  const folders: string[] = [];
  for (let at = file.indexOf('/', 1); at >= 0; at = file.indexOf('/', at + 1)) folders.push(file.slice(0, at));
  return folders;
}

/** The readers are loaded on first use, so that a scan of plain text never pays for them. */
async function* piecesOf(file: File, format: Format, allowance: Allowance): AsyncGenerator<Piece> {
  const { path, bytes } = file;
  if (format === 'font') yield leftOut('', 'a font: not read');
  else if (format === 'sealed') yield notRead('', SEALED);
  else if (format === 'encrypted') yield notRead('', ENCRYPTED);
  else if (format === 'pdf') yield* (await import('./pdf.ts')).readPdf(bytes, allowance);
  else if (format === 'image') yield* (await import('./image.ts')).readImage(bytes, allowance);
  else {
    const { isArchive, readArchive } = await import('./archive.ts');
    if (format === 'archive' || isArchive(bytes)) {
      yield* (await import('./office.ts')).withOfficeText(readArchive(path, bytes, allowance));
      return;
    }
    if (isEncrypted(file)) yield notRead('', ENCRYPTED);
    else if (CONTAINER_NAME.test(path)) yield notRead('', MISNAMED);
    else if (SEALED_NAME.test(path)) yield notRead('', SEALED);
    else if (IMAGE_NAME.test(path)) yield leftOut('', (await import('./image.ts')).PIXELS_AND_METADATA);
    else if (MEDIA_NAME.test(path)) yield leftOut('', 'sound and pictures are not read: play this file');
    else yield leftOut('', 'a binary file: only its printable text was read');
    yield* (await import('./strings.ts')).readBinary(bytes);
  }
}

function isEncrypted({ path, bytes }: File): boolean {
  const start = bytes.toString('hex', 0, 4);
  // Public keys have the same extensions, but do not start with a session key.
  if (/\.(?:gpg|pgp)$/i.test(path)) return /^(?:8[45c]|c[13])/.test(start);
  // A password turns an Office file into an older kind of container.
  if (start === 'd0cf11e0') return bytes.includes('EncryptedPackage', 0, 'utf16le');
  return /\.(?:age|enc)$/i.test(path);
}

/** Files that a text carries as base64: images in notebooks and pages, and inline source maps. */
function* embeddedIn(text: string): Generator<Piece> {
  const notBase64 = /[^A-Za-z0-9+/=]/g;
  const lineBreak = /(?:\\r)?\\n(?:",\s{0,40}")?|&#10;|\r?\n(?=[A-Za-z0-9+/]{40}|[A-Za-z0-9+/=]{1,39}["')])/y;
  let count = 0;
  for (const start of text.matchAll(EMBEDDED_START)) {
    const lines: string[] = [];
    for (let at = start.index + start[0].length; ; at = lineBreak.lastIndex) {
      notBase64.lastIndex = at;
      lineBreak.lastIndex = notBase64.exec(text)?.index ?? text.length;
      lines.push(text.slice(at, lineBreak.lastIndex));
      if (!lineBreak.test(text)) break;
    }
    const bytes = Buffer.from(lines.join(''), 'base64');
    const extension = (start[1] ?? start[2] ?? '').replace('+xml', '');
    if (bytes.length >= 16) yield { type: 'file', path: `embedded-${++count}.${extension}`, bytes, mode: 0o644 };
  }
}

/** Gives a reader's pieces their paths, and reads the files among them in turn. */
async function* documentsInside(
  file: File,
  pieces: AsyncIterable<Piece> | Iterable<Piece>,
  origin: Origin,
  nesting: Nesting,
  isStrippable = false,
): Items {
  const inner = { ...origin, editable: false };
  const named = new Set<string>();
  try {
    for await (const piece of pieces) {
      if (piece.type === 'field') {
        const { part, text, field, holds } = piece;
        const editable = isStrippable && part === 'metadata' && !piece.isFixed;
        yield { type: 'document', path: file.path, part, text, field, holds, ...origin, editable };
        continue;
      }
      const prefix = `${file.path}!/`;
      for (const name of piece.path ? [...foldersAbove(piece.path), piece.path] : []) {
        if (named.has(name)) continue;
        named.add(name);
        nesting.allowance.spendEntries(1);
        yield nameDocument(prefix + name, name !== piece.path || piece.type === 'folder', inner);
      }
      if (piece.type === 'folder') continue;
      const path = piece.path ? prefix + piece.path : file.path;
      if (piece.type === 'skipped') yield { ...piece, path };
      else if (nesting.depth >= LIMITS.nesting) throw new Unreadable(TOO_DEEP);
      else yield* contentsOf({ ...piece, path }, inner, { ...nesting, depth: nesting.depth + 1 });
    }
  } catch (error) {
    if (error instanceof OverLimit && nesting.depth > 0) throw error;
    // A reader that runs off the end of its bytes throws a RangeError.
    const cause = error instanceof RangeError ? 'cut short' : causeOf(error);
    const reason = error instanceof Unreadable ? error.message : `broken (${cause}): save it again, or leave it out`;
    yield notRead(file.path, reason);
  }
}

async function* readText(file: File, text: string, origin: Origin, nesting?: Nesting): Items {
  const { path, bytes } = file;
  yield { type: 'document', path, part: 'content', text, ...origin };
  if (lfsIdOf(text)) yield leftOut(path, LFS);

  if (bytes.includes(0)) {
    const missed = (await import('./strings.ts')).otherWidthText(bytes, text);
    if (missed) yield { type: 'document', path, part: 'strings', text: missed, ...origin, editable: false };
  }
  if (text.includes(';base64,') || path.endsWith('.ipynb')) {
    const within = nesting ?? { depth: 0, allowance: new Allowance() };
    for await (const item of documentsInside(file, embeddedIn(text), origin, within)) {
      // The names are ours, and documentation is full of data URIs that are shortened on purpose.
      if (item.type === 'skipped') yield { ...item, failed: item.failed && !item.reason.startsWith('broken') };
      else if (!/!\/embedded-[^/]*$/.test(item.path) || item.part !== 'name') yield item;
    }
  }
}

/** All the text of one file or link, its name aside, and what in it was not read. */
export async function* contentsOf(entry: Entry, origin: Origin, nesting?: Nesting): Items {
  if (entry.type === 'link') {
    yield { type: 'document', path: entry.path, part: 'link', text: entry.target, ...origin };
    return;
  }
  const format = signedFormatOf(entry);
  const text = format ? null : await decodeText(entry.bytes);
  if (text !== null) {
    yield* readText(entry, text, origin, nesting);
    return;
  }
  const within = nesting ?? { depth: 0, allowance: new Allowance() };
  const isStrippable = origin.editable && format === 'image' && (await import('./image.ts')).canStrip(entry.bytes);
  const pieces = piecesOf(entry, format ?? 'binary', within.allowance);
  yield* documentsInside(entry, pieces, origin, within, isStrippable);
}

/** The names and contents of files, links and folders. Each folder above them is named once. */
export async function* documentsOf(all: Iterable<Found>): Items {
  const folders = new Set<string>();
  for (const found of all) {
    if (found.type === 'skipped' && (!found.failed || found.path === '.')) {
      yield found;
      continue;
    }
    const origin = { editable: !('isRecoded' in found) };
    const inner = found.type === 'folder' ? `${found.path}/` : found.path;
    const isInNamedFolder = folders.has(inner.slice(0, Math.max(inner.lastIndexOf('/'), 0)));
    for (const folder of isInNamedFolder ? [] : foldersAbove(inner)) {
      if (!folders.has(folder)) yield nameDocument(folder, true, origin);
      folders.add(folder);
    }
    if (!folders.has(found.path)) yield nameDocument(found.path, false, origin);
    if (found.type === 'skipped') yield found;
    else if (found.type !== 'folder') yield* contentsOf(found, origin);
  }
}
