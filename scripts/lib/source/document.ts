/** A file or link as it is stored. Its path is relative to the artifact, with `/`. */
export type Entry =
  { type: 'file'; path: string; bytes: Buffer; mode: number } | { type: 'link'; path: string; target: string };

/** Which part of an artifact a document's text is. */
export type Part =
  /** A text file, decoded. */
  | 'content'
  /** The last segment of the path: one for each file, link and folder. */
  | 'name'
  /** A link's target. */
  | 'link'
  /** One field of an image, PDF, archive or Office file, named by `field`. */
  | 'metadata'
  /** Text drawn out of a container, such as an Office document's body. */
  | 'extracted'
  /** The printable runs of a binary, one a line. */
  | 'strings'
  /** A commit's or tag's message. */
  | 'message'
  /** A commit's author or committer, as `Name <email>`. */
  | 'author'
  /** The name of a branch or tag, which `field` repeats. */
  | 'ref';

/** What git stores beside the files. Its path is a label, and names no file. */
export const isGitPart = (part: Part): boolean => part === 'message' || part === 'author' || part === 'ref';

/** One piece of text to scan. A file gives several: its name, its content, its metadata. */
export interface Document {
  type: 'document';
  /** Relative to the scanned folder, with `/`; inside an archive, `a.zip!/inner.md`. */
  path: string;
  part: Part;
  /** Without a byte-order mark; line ends and accents are as stored. */
  text: string;
  /** The metadata field's name. */
  field?: string;
  /** What a metadata field holds by definition, whatever its text looks like. */
  holds?: 'person' | 'organisation' | 'place' | 'device-id' | 'copyright';
  /** Set on a folder's name. */
  isFolder?: boolean;
  /** Whether `replace` can change it. Nothing inside an archive, a binary or history can be. */
  editable: boolean;
  commit?: string;
  /** When only some lines are new, as in a push. Findings on other lines are dropped. */
  newLines?: ReadonlySet<number>;
}

/** Something that was not read. */
export interface Skipped {
  type: 'skipped';
  path: string;
  reason: string;
  /** False when it is left out by design (pixels, fonts, ignored files); true fails the run. */
  failed: boolean;
}

/** Everything that one scan reads. It can be iterated once. */
export interface Source {
  /** The real, absolute folder that paths are relative to. Null for pasted text. */
  root: string | null;
  items: AsyncIterable<Document | Skipped>;
}

/** Text that a format's reader draws out of a file. It becomes a document once it has a path. */
export interface Field extends Pick<Document, 'text' | 'field' | 'holds'> {
  type: 'field';
  part: 'metadata' | 'extracted' | 'strings';
  /** It cannot be erased, even where the file's other fields can. */
  isFixed?: boolean;
}
