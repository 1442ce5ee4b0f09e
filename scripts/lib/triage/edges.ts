// Text is sought without the white space at its edges, which stays in the file. Its wording must allow for that.

/** The sides on which a wording closes up to its neighbour, as a full stop does. */
export interface Joins {
  before: boolean;
  after: boolean;
}

export function withoutEdges(typed: string, wording: string | undefined): { with?: string; joins?: Joins } {
  if (wording === undefined) return {};
  const lead = typed.slice(0, typed.length - typed.trimStart().length);
  const tail = typed.slice(typed.trimEnd().length);
  // A deletion takes its space along, on one side, so that its neighbours stay apart.
  if (wording === '' && lead + tail !== '') return { with: '', joins: { before: tail === '', after: tail !== '' } };
  const opened = wording.startsWith(lead) ? wording.slice(lead.length) : wording.trimStart();
  const trimmed = opened.endsWith(tail) ? opened.slice(0, opened.length - tail.length) : opened.trimEnd();
  // A stray space beside a pasted name must not run two words together.
  const before = lead !== '' && /^[^\s\p{L}\p{N}<`]/u.test(wording);
  const after = tail !== '' && /[([{/“‘-]$/.test(wording);
  return { with: trimmed, joins: before || after ? { before, after } : undefined };
}
