// Quotes text for a shell, but leaves a `~` or a variable that opens a path to expand.
import { shellWord } from '../base/text.ts';

/** Only a name in capitals where a path or value starts: any other `$` is plain text, as in a price. */
const VARIABLE = /(?<=^|[/:=@])(\$(?:[A-Z_][A-Z\d_]*(?!\w)|\{[A-Z_][A-Z\d_]*\}))/;
const TILDE = /^~(?:\/|$)/;

/** Nothing in it runs a command, and each quote closes. */
const QUOTED_WORD = /^(?:"(?:[^"$`\\!\r\n]|\$[A-Za-z_]|\$\{[A-Za-z_]\w*\})+"|'[^'\r\n]+')(?:\/[\w./-]*)?$/;

/** Whether the user has quoted their wording for the shell already. */
export const isQuotedWord = (text: string): boolean => QUOTED_WORD.test(text);
const hasVariable = (word: string): boolean => word.startsWith('"') && word.includes('$');

export interface ShellSpot {
  /** The first character of the text that is replaced. */
  replaced: string;
  /** How the home folder is written here. Undefined where nothing new may expand, as in a command that deletes. */
  home: string | undefined;
  /** Whether a word, the value after its `=`, or a quoted string starts here. */
  isOpening: boolean;
}

const mayExpand = ({ replaced, home }: ShellSpot): boolean => Boolean(home) || replaced === '$' || replaced === '~';

function expanding(text: string, spot: ShellSpot, quote: (plain: string) => string): string {
  const tilde = spot.replaced === '~' ? '~' : spot.home;
  const opening = (tilde && TILDE.exec(text)?.[0]) || '';
  const rest = text.slice(opening.length);
  const pieces = mayExpand(spot) ? rest.split(VARIABLE) : [rest];
  return (
    (opening && tilde + opening.slice(1)) +
    pieces.map((piece, at) => (at % 2 || !piece ? piece : quote(piece))).join('')
  );
}

/** Null for a quoted variable where none may be new: quoted once more, the command could not run. */
export function inBareWord(text: string, spot: ShellSpot): string | null {
  if (spot.isOpening && isQuotedWord(text)) return hasVariable(text) && !mayExpand(spot) ? null : text;
  return expanding(text, spot, shellWord) || "''";
}

export function inDoubleQuotes(text: string, spot: ShellSpot): string | null {
  // One mask may reach a path both bare and in quotes, where the wording needs none of its own.
  if (spot.isOpening && isQuotedWord(text) && hasVariable(text) && /^[/~$]$/.test(spot.replaced))
    return mayExpand(spot) ? text.replaceAll('"', '') : null;
  return expanding(text, spot, (plain) => plain.replace(/["$`\\]/g, '\\$&'));
}

export const inHereDocument = (text: string, spot: ShellSpot): string =>
  expanding(text, spot, (plain) => plain.replace(/[$`\\]/g, '\\$&'));
