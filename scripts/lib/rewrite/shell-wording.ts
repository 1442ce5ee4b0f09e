// Quotes text for a shell, but leaves a `~` or a variable that opens a path to expand.
import { shellWord } from '../base/text.ts';

/** Only a name in capitals where a path or value starts: any other `$` is plain text, as in a price. */
const VARIABLE = /(?<=^|[/:=@])(\$(?:[A-Z_][A-Z\d_]*(?!\w)|\{[A-Z_][A-Z\d_]*\}))/;
const TILDE = /^~(?:\/|$)/;

export interface ShellSpot {
  /** The first character of the text that is replaced. */
  replaced: string;
  /** How the home folder is written here. Undefined where nothing new may expand, as in a command that deletes. */
  home: string | undefined;
}

function expanding(text: string, { replaced, home }: ShellSpot, quote: (plain: string) => string): string {
  const tilde = replaced === '~' ? '~' : home;
  const opening = (tilde && TILDE.exec(text)?.[0]) || '';
  const rest = text.slice(opening.length);
  const pieces = home || replaced === '$' || replaced === '~' ? rest.split(VARIABLE) : [rest];
  return (
    (opening && tilde + opening.slice(1)) +
    pieces.map((piece, at) => (at % 2 || !piece ? piece : quote(piece))).join('')
  );
}

export const inBareWord = (text: string, spot: ShellSpot): string => expanding(text, spot, shellWord) || "''";

export const inDoubleQuotes = (text: string, spot: ShellSpot): string =>
  expanding(text, spot, (plain) => plain.replace(/["$`\\]/g, '\\$&'));

export const inHereDocument = (text: string, spot: ShellSpot): string =>
  expanding(text, spot, (plain) => plain.replace(/[$`\\]/g, '\\$&'));
