// Languages in which telling strings and comments from the rest is all that a rewrite needs.

import type { Range } from '../base/text.ts';
import { commentPlace, Hazards } from './hazards.ts';
import {
  backslashed,
  CODE,
  doubling,
  type Escape,
  lineAfter,
  lineBefore,
  oneLine,
  type Place,
  rangeAt,
  type Syntax,
  textAfter,
  valuePlace,
  without,
} from './place.ts';
import { literalPlace } from './syntax-trees.ts';

/** Every pattern also matches when its closer is missing, so that no start is ever searched from twice. */
type Token = { pattern: string } & ({ closer: RegExp | undefined } | { escape: Escape; expands?: boolean });

const lineComment = (opener: string): Token => ({ pattern: `${opener}.*`, closer: undefined });
const blockComment = (opener: string, closer: string): Token => ({
  pattern: `${opener}[^]*?(?:${closer}|$(?![^]))`,
  closer: new RegExp(closer),
});
const quoted = (quote: string, special = ''): Token => ({
  pattern: `${quote}[^${quote}\\\\\\n]*(?:\\\\[^][^${quote}\\\\\\n]*)*${quote}?`,
  escape: backslashed(quote + special),
});
const raw = (opener: string, closer: string, forbidden: RegExp): Token => ({
  pattern: `${opener}[^]*?(?:${closer}|$(?![^]))`,
  escape: without(forbidden),
});
const doubled = (quote: string, opener = quote): Token => ({
  pattern: `${opener}[^${quote}]*(?:${quote}${quote}[^${quote}]*)*${quote}?`,
  escape: doubling(quote),
});

const SLASH_COMMENTS = [lineComment('//'), blockComment('/\\*', '\\*/')];
const TRIPLE_QUOTES = [raw('"""', '"""', /["\\$]/), raw("'''", "'''", /['\\]/)];
const CHARACTER: Token = { pattern: "'(?:\\\\.|[^'\\\\\\n])'", escape: CODE.escape };
const HERE_DOCUMENT = '<<[<~-]?["\']?(?<label>[A-Z_]{2,40})\\b[^]*?(?:^[ \\t]*\\k<label>\\b|$(?![^]))';
const hereDocument: Token = { pattern: HERE_DOCUMENT, escape: without(/[$#\\"]/) };
const WHOLE_LINE_COMMENT = lineComment('^[ \\t]{0,40}[#;]');
/** In a settings file a quote opens a string only at the start of a value; elsewhere it is an apostrophe. */
const SETTING_STRINGS: Token[] = [
  { ...quoted('"'), escape: backslashed('"$') },
  { pattern: "(?<!\\w)'[^'\\n]*'?", escape: without(/['\r\n]/) },
];

const TOKENS: Record<string, Token[]> = {
  c: [
    ...SLASH_COMMENTS,
    raw('"""', '"""', /["\\]/),
    raw('\\br#"', '"#', /"#/),
    doubled('"', '@"'),
    quoted('"'),
    raw('`', '`', /`/),
    CHARACTER,
  ],
  'rough script': [...SLASH_COMMENTS, quoted('"'), quoted("'"), raw('`', '`', /[`$\\]/)],
  'rough python': [lineComment('#'), ...TRIPLE_QUOTES, quoted('"'), quoted("'")],
  'rough yaml': [lineComment('(?<!\\S)#'), ...SETTING_STRINGS],
  groovy: [...SLASH_COMMENTS, ...TRIPLE_QUOTES, quoted('"', '$'), quoted("'")],
  php: [...SLASH_COMMENTS, lineComment('#'), hereDocument, quoted('"', '$'), quoted("'")],
  ruby: [lineComment('#'), hereDocument, quoted('"', '#'), quoted("'")],
  hcl: [...SLASH_COMMENTS, lineComment('#'), hereDocument, quoted('"')],
  toml: [lineComment('#'), ...TRIPLE_QUOTES, quoted('"'), { pattern: "'[^'\\n]*'?", escape: without(/['\r\n]/) }],
  css: [blockComment('/\\*', '\\*/'), quoted('"'), quoted("'")],
  sql: [lineComment('--'), blockComment('/\\*', '\\*/'), doubled("'"), doubled('"')],
  lua: [lineComment('--'), quoted('"'), quoted("'")],
  powershell: [
    blockComment('<#', '#>'),
    lineComment('#'),
    { pattern: '"[^"`]*(?:`[^][^"`]*)*"?', escape: (text) => text.replace(/["`$]/g, '`$&'), expands: true },
    doubled("'"),
  ],
  batch: [lineComment('^(?:::|@?(?:rem|REM) )')],
  make: [lineComment('#')],
  csv: [doubled('"')],
  config: [WHOLE_LINE_COMMENT, lineComment('(?<= )# '), ...SETTING_STRINGS],
};

/** Where the language itself expands a variable that holds the home folder. */
const HOMES: Record<string, { posix?: string; windows?: string }> = {
  powershell: { posix: '$HOME', windows: '$HOME' },
  batch: { windows: '%USERPROFILE%' },
  make: { posix: '$(HOME)' },
};

/** What lies between the tokens, where it is not code. */
const UNQUOTED: Record<string, Escape> = {
  powershell: without(/[^\w./\\:@-]/),
  batch: (text) =>
    oneLine(text)
      .replace(/[&|<>^]/g, '^$&')
      .replaceAll('%', '%%'),
  make: without(/[^\w./:@ -]/),
  css: without(/[^\w./:@-]/),
  csv: oneLine,
  'rough yaml': oneLine,
  config: without(/[\r\n"'`$#;&|<>()\\]/),
};

export async function readLexed(text: string, language: string): Promise<Syntax> {
  const kinds = TOKENS[language] ?? [];
  const pattern = new RegExp(kinds.map((token, index) => `(?<t${index}>${token.pattern})`).join('|'), 'gm');
  const tokens: (Range & { token: Token })[] = [];
  for (const match of text.matchAll(pattern)) {
    const token = kinds.find((_, index) => match.groups?.[`t${index}`] !== undefined);
    if (token) tokens.push({ start: match.index, end: match.index + match[0].length, token });
  }
  const hazards = new Hazards(text);

  function placeAt(offset: number): Place {
    const home: Place['home'] = (system) => (hazards.at(offset) ? undefined : HOMES[language]?.[system]);
    const found = rangeAt(tokens, offset);
    if (!found) {
      const escapeText = UNQUOTED[language];
      if (!escapeText) return CODE;
      const container =
        language === 'csv' ? cellAt(text, offset) : language === 'config' ? variableAt(text, offset) : undefined;
      return {
        ...valuePlace('unquoted', container ? oneLine : escapeText, language === 'rough yaml' ? 'apart' : 'never'),
        home,
        container,
      };
    }
    const { token, start, end } = found;
    if ('closer' in token) return commentPlace(text, offset, hazards, token.closer);
    const place = literalPlace(token.pattern, textAfter(text, start, Math.min(200, end - start)), token.escape);
    // These strings are pasted into commands and resource names, or must match a bare word elsewhere.
    const brackets = /^(?:config|hcl|powershell|css)$/.test(language) ? 'never' : place.brackets;
    const role = /^ *[=\]]/.test(textAfter(text, end, 8)) && language === 'toml' ? 'key' : undefined;
    return { ...place, brackets, role, home: token.expands ? home : undefined };
  }
  return { placeAt, faults: language === 'toml' ? () => tomlFaults(text) : undefined };
}

function cellAt(text: string, offset: number): Place['container'] {
  const start = offset - (lineBefore(text, offset).split(',').at(-1) ?? '').length;
  const end = offset + (lineAfter(text, offset).split(',')[0] ?? '').length;
  const original = text.slice(start, end);
  const needsQuotes = (cell: string): boolean => /[",]/.test(cell) && !/[",;\t]/.test(original);
  return { start, end, settle: (cell) => (needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell) };
}

/** The value in a dotenv line, which a shell may also read. */
function variableAt(text: string, offset: number): Place['container'] {
  const value = /^(?:export |ENV |ARG )?[A-Z_][A-Z\d_]*=([^\s"'$]*)$/.exec(lineBefore(text, offset))?.[1];
  const rest = /^[^\s"'$]*(?=\s+#|\s*$)/.exec(lineAfter(text, offset))?.[0];
  if (value === undefined || rest === undefined) return undefined;
  const [start, end] = [offset - value.length, offset + rest.length];
  const special = (content: string): number => content.replace(/[^\s"'`$#;&|<>()\\]/g, '').length;
  const settle = (content: string): string => {
    if (special(content) <= special(text.slice(start, end))) return content;
    return content.includes("'") ? `"${backslashed('"$`')(content)}"` : `'${content}'`;
  };
  return { start, end, settle };
}

async function tomlFaults(text: string): Promise<number> {
  const { parse } = await import('smol-toml');
  try {
    parse(text);
    return 0;
  } catch {
    return 1;
  }
}
