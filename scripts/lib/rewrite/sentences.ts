// Where a sentence starts, and so takes a capital.

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function opensSentence(before: string): boolean {
  const line = before.slice(before.lastIndexOf('\n') + 1);
  const lead = line.replace(/[\s*_"“([]+$/, '');
  if (/[.!?]$/.test(lead)) return !/\b(?:e\.g|i\.e|vs|etc)\.$/.test(lead) && !line.trimEnd().endsWith('(');
  if (
    /\|$|^[\s>]*(?:#{1,6}|[-+]|\d+\)|\/\/+|\/\*+|<!--|"""|- \[[ x]\])$|<\w+>$|^(?:description|summary|title): *["']?$/.test(
      lead,
    )
  )
    return true;
  if (/[^\s>]/.test(lead)) return false;
  const previous =
    before
      .slice(0, -line.length - 1)
      .split('\n')
      .at(-1) ?? '';
  return (
    /^\s*\* /.test(line) || line === before || /^\s*(?:#|$|```|---)|[.!?:][*_"”)]*\s*$|: [>|][-+]?\s*$/.test(previous)
  );
}

/** The wording for a name that a program or a reader types: `/orla` for "the reviewer" is `/reviewer`. */
export const withoutArticle = (wording: string, name: string): string =>
  /^(?:the|an?)[\s_-]/i.test(name) ? wording : wording.replace(/^(?:the|an?) (?=\p{L})/u, '');
