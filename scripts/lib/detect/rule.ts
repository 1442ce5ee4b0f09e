import type { Range } from '../base/text.ts';
import type { Document } from '../source/document.ts';
import type { Marks } from './kernel/marks.ts';

export const CATEGORIES = [
  'cloud-region',
  'vendor-saas',
  'cloud-abbreviation',
  'vendor-url',
  'source-author',
  'concept-author',
  'org-name',
  'internal-path',
  'stack-assertion',
  'scale',
  'person',
  'email',
  'phone',
  'personal-id',
  'network-address',
  'internal-host',
  'secret',
  'resource-id',
  'git-ref',
  'timestamp',
  'personal-note',
  'private-file',
] as const;
export type Category = (typeof CATEGORIES)[number];

/** What a match is, as far as its replacement needs to know. */
export type Shape =
  /** A whole path as written. Its first `head` characters name the home: `/home/name`, `C:\\Users\\name`. */
  | { kind: 'home-path'; head: number; encoding: 'plain' | 'url' | 'dashes' }
  /** A whole path on a mount or share. Its first `head` characters name the machine or volume. */
  | { kind: 'machine-path'; head: number }
  /** A vendor, or a cloud's service code. `role` is a key of the roles list, where one is known. */
  | { kind: 'vendor'; role?: string }
  /** A credit. Dropping `clause`, in document offsets, leaves a whole sentence or none. */
  | { kind: 'credit'; clause: Range }
  /** A name in any case style, perhaps inside an identifier, host or file name. A login knows whose it is. */
  | { kind: 'name'; of: 'organisation' | 'project' | 'person' | 'handle'; loginOf?: string }
  /** A whole URL or host on a vendor's domain; `tenant` is the part of it that names the owner. */
  | { kind: 'tenant-url'; tenant: string }
  /** A whole URL of the owner's, or a git remote in either form. */
  | { kind: 'url' | 'git-remote' }
  /** A host with dots; a machine's name or SSH alias without. */
  | { kind: 'host' | 'host-alias' }
  /** A bucket's name without its scheme; a channel with its `#`; a ticket with its prefix; any other id. */
  | { kind: 'bucket' | 'channel' | 'ticket' | 'id' }
  /** `number` covers the figure or range alone, not its unit. */
  | { kind: 'region' | 'cloud' | 'number' | 'timestamp' }
  | { kind: 'email' | 'phone' | 'card' | 'street-address' | 'ip' | 'mac' }
  /** The credential alone, without its key or quotes. It may span lines. */
  | { kind: 'secret' }
  /** Words that only a reader can reword: a private aside, a statement about the stack. */
  | { kind: 'wording' }
  /** The file as a whole. */
  | { kind: 'private-file' };

/** How far the text alone settles a match. Triage adds the context. */
export type Certainty =
  /** A leak wherever it stands, examples included. */
  | 'sure'
  /** Probably a leak: a reader decides, unless it stands in an example. */
  | 'likely'
  /** Real values and samples look alike; only signs of ownership tell them apart. */
  | 'ambiguous'
  /** Nothing, unless its `owner` turns out to name the artifact's owner: most URLs. */
  | 'latent'
  /** A look-alike that is worth listing as kept. */
  | 'harmless';

export interface Match extends Range {
  shape: Shape;
  certainty: Certainty;
  /** Reads after the text: "names a user's home folder". It never quotes a credential. */
  reason: string;
  /** What makes two matches one decision. By default, the matched text. */
  value?: string;
  /** Where it differs from the rule's own. */
  category?: Category;
  /** The part that says whose it is: a URL's domain or account, a bucket's name. */
  owner?: string;
  /** Names that it gives away, to be looked for everywhere. */
  teaches?: Clue[];
  /** Its text is a leak wherever it stands, also where no rule would know it. */
  recurs?: boolean;
  /** Its wordlist entry's flags, or a rule's own, which triage weighs. */
  flags?: ReadonlySet<string>;
}

/** Flags a match as too particular to be chance: in a file that describes a real environment, it is real. */
export const SPECIFIC: ReadonlySet<string> = new Set(['specific']);

/** Flags a match as worth a review only in a file that describes a real environment, and never more. */
export const FAINT: ReadonlySet<string> = new Set(['faint']);

/** A sign of whose artifact this is. */
export interface Clue {
  name: string;
  of:
    | 'organisation'
    | 'business'
    | 'project'
    | 'person'
    | 'handle'
    | 'domain'
    | 'mail-domain'
    | 'channel'
    | 'ticket-prefix'
    /** The name of a domain where the owner works: by a host for its staff, by its staff's mail, by the git identity. */
    | 'staff-host'
    | 'staff-mail'
    | 'staff-author';
}

export type Mark = keyof typeof Marks;

/** A rule sees only the lines that hold one of its cues. The narrower they are, the faster the scan. */
export interface Cues {
  /**
   * Lower-case runs of ASCII letters and digits: `apiKey2` in the text counts as `apikey2`, `api`, `key` and `2`.
   * Two words with a space between them must follow each other.
   */
  words?: readonly string[];
  /** Words that count only where they are not written in lower case. */
  capitalised?: readonly string[];
  /** The words count only on a line that also has one of these marks. */
  wordsNeed?: readonly Mark[];
  marks?: readonly Mark[];
  /** Whatever cued it, the line must also have one of these marks. */
  needs?: readonly Mark[];
  /** Asks for the line's `starts`. */
  areLocated?: boolean;
  /** The line must also match this, which is quicker to try than the rule is to call. It must not be global. */
  sign?: RegExp;
}

export interface Line {
  /** Without its line end. It can be megabytes long, so matching must stay linear. */
  text: string;
  /** The offset of `text` in the document. */
  start: number;
  document: Document;
  /**
   * In order, where each word starts that holds a located cue, of whichever rule. Unset where that is not known, as in
   * a line with thousands of them.
   */
  starts?: readonly number[];
}

/** A rule knows only text: it opens no file and prints nothing. */
export interface Rule {
  id: string;
  category: Category;
  /** One sentence on what it finds. */
  description: string;
  cues: Cues;
  /** Offsets count from the start of the line. A match may run past its end. */
  find(line: Line): Iterable<Match>;
}

/** A match in document offsets. */
export interface Candidate extends Match {
  rule: string;
  category: Category;
  value: string;
}

/** Every candidate has the same fields in the same order, which keeps the code that handles thousands of them fast. */
export function candidateOf(
  match: Omit<Match, keyof Range>,
  { start, end, rule, category, value }: Pick<Candidate, keyof Range | 'rule' | 'category' | 'value'>,
): Candidate {
  const { shape, certainty, reason, owner, teaches, recurs, flags } = match;
  return { start, end, rule, category, value, shape, certainty, reason, owner, teaches, recurs, flags };
}

export const isProduct = ({ shape }: { shape: Shape }): boolean => shape.kind === 'vendor' || shape.kind === 'cloud';
