// Where things lie in the kernel's memory. Each place is an index of the kind that is stored there.

export enum Most {
  /** A set of rules is this many numbers, with a bit for each rule. */
  SetWidth = 4,
  Rules = 128,
  /** Lines that wait for their rules. */
  Lines = 4096,
  /** Starts of words that wait with them. */
  Starts = 0x4000,
  /** The text of one dictionary. */
  DictionaryBytes = 0x80000,
  /** How many units are read to see whether a name starts. */
  StemReach = 24,
}

/** What is stored for a line that waits. */
export enum Queued {
  Start = 0,
  End = 1,
  Marks = 2,
  /** How many starts of words there are up to its end. */
  StartsEnd = 3,
  Width = 4,
}

export enum Bytes {
  /** Whether a hash may be listed in lower case, and with a capital: four hashes a byte. It fits in the nearest cache. */
  Filter = 0x4000,
  /** The `Kind` of each code unit. */
  Kinds = 0x10000,
  /** Each code unit's symbol in an opening; 0 where none has asked yet. */
  Symbols = 0x30000,
  /** For each code unit, whether it is passed over: no letter, digit or line end, and no sign of a mark or an escape. */
  Idle = 0x190000,
  /** A `Stem` for each hash of a name's first symbols. */
  Stems = 0x60000,
  /** Room to index a dictionary in. Nothing stays there. */
  Dictionary = 0x1a0000,
}

export enum Numbers {
  /** How many lines wait, and then how many of them for each rule. */
  Counts = 0x100,
  /** The set of rules that the line's words cue. */
  Cued = 0x200,
  /** Whether there is any rule in it. */
  IsCued = 0x204,
  /** For each mark, the sets of rules that it calls for, whose words it lets count, and that it allows. */
  Gates = 0x300,
  /** What the gates say of the combinations of marks that were met last. */
  KnownGates = 0x2000,
  /** All before this follows from the cues. */
  CuesEnd = 0x4000,
  /** A `Queued` for each waiting line. */
  Lines = 0x8000,
  /** For three symbols, a bit for each that may come fourth. */
  Fourths = 0x10000,
  Starts = 0x60000,
  WordIndex = 0x88000,
  /** The cue table, whose size varies. The text comes after it. */
  Table = 0xa8000,
}

export enum Units {
  /** For each rule, the numbers of its lines. */
  Queues = 0x40000,
}
