// Reads the lists in scripts/data/ and the user's own: one entry a line, `#` comments, fields split by `|`.
import fs from 'node:fs';
import path from 'node:path';
import { causeOf, errorCode, UserError } from '../base/errors.ts';
import { configDir, DATA_DIR } from '../base/locations.ts';
import { lineEndOf, listOf, once } from '../base/text.ts';
import { readTextFile } from '../source/encoding.ts';
import { isBasicWord, isDictionaryWord, isGivenName } from './lexicon.ts';

export interface Listed {
  name: string;
  /** The name first, then its other spellings. */
  spellings: string[];
  /** A key of the roles list. */
  role?: string;
  cloud?: string;
  flags: ReadonlySet<string>;
}

export interface Wordlists {
  vendors: Listed[];
  clouds: Listed[];
  /** Named by surname, with the full names as other spellings. */
  conceptAuthors: Listed[];
  /** Established terms, which keep their author's name. */
  eponyms: string[];
  orgNames: string[];
  sourceAuthors: string[];
}

export interface Role {
  /** With its article: "a CDN". */
  phrase: string;
  options: string[];
}

export interface Region {
  code: string;
  bestKnown: boolean;
}

export interface VendorHost {
  /** A host and perhaps a path, in which `{tenant}` or `{id}` names the owner and `*` is any one label or segment. */
  pattern: string;
  kind: 'tenant' | 'document' | 'registry' | 'code' | 'profile';
  role?: string;
}

export interface Row {
  fields: string[];
  line: number;
}

/** What the fields after a list's names mean, and which flags it knows. */
interface Layout {
  file: string;
  columns: readonly ('cloud' | 'role' | 'spellings' | 'flags')[];
  flags: readonly string[];
}

const VENDORS: Layout = {
  file: 'vendor-saas.txt',
  columns: ['role', 'spellings', 'flags'],
  flags: ['word', 'type', 'tool', 'common', 'maker'],
};
const CLOUDS: Layout = {
  file: 'cloud-abbreviations.txt',
  columns: ['cloud', 'role', 'spellings', 'flags'],
  flags: ['word'],
};
const AUTHORS: Layout = { file: 'concept-authors.txt', columns: ['spellings', 'flags'], flags: ['word', 'eponym'] };
const ORG_NAMES: Layout = { file: 'org-names.txt', columns: ['spellings'], flags: [] };
const SOURCE_AUTHORS: Layout = { file: 'source-authors.txt', columns: ['spellings'], flags: [] };

/** A name in one of these would be published with the skill. */
export const EMPTY_LISTS: readonly string[] = [ORG_NAMES.file, SOURCE_AUTHORS.file];

const NO_FLAGS: ReadonlySet<string> = new Set();
const LONGEST_NAME = 200;

/** The shipped lists and the user's own. A user's entry takes the place of a shipped one with the same name. */
export async function loadWordlists({ own = true }: { own?: boolean } = {}): Promise<Wordlists> {
  const load = async (layout: Layout): Promise<Listed[]> => {
    const shipped = await shippedEntries(layout);
    return own ? merge(shipped, await checkedEntries(path.join(configDir(), layout.file), layout)) : shipped;
  };
  const authors = await load(AUTHORS);
  const spellingsOf = (entries: Listed[]): string[] => entries.flatMap((entry) => entry.spellings);
  return {
    vendors: await load(VENDORS),
    clouds: await load(CLOUDS),
    conceptAuthors: authors.filter((entry) => !entry.flags.has('eponym')),
    eponyms: spellingsOf(authors.filter((entry) => entry.flags.has('eponym'))),
    orgNames: spellingsOf(await load(ORG_NAMES)),
    sourceAuthors: spellingsOf(await load(SOURCE_AUTHORS)),
  };
}

export const loadRoles: () => Map<string, Role> = once(() => {
  const roles = new Map<string, Role>();
  for (const { fields } of shippedRows('roles.txt')) {
    const [role = '', phrase = '', options] = fields;
    roles.set(role, { phrase, options: commaList(options) });
  }
  return roles;
});

const productNames = once((): Set<string> => {
  const text = [VENDORS, CLOUDS].map(({ file }) => fs.readFileSync(path.join(DATA_DIR, file), 'utf8')).join('\n');
  return new Set(
    text
      .toLowerCase()
      .replaceAll(' ', '')
      .match(/^[a-z\d]+/gm),
  );
});

/** Whether a lower-case word is the name of a shipped vendor or cloud service. */
export const isProductName = (word: string): boolean => productNames().has(word);

export const loadRegions: () => Region[] = once(() =>
  shippedRows('regions.txt').map(({ fields }) => ({ code: fields[0] ?? '', bestKnown: fields[1] === 'best-known' })),
);

export const loadVendorHosts: () => VendorHost[] = once(() =>
  shippedRows('vendor-hosts.txt').map(({ fields: [pattern = '', kind, role] }) => ({
    pattern,
    kind: kind as VendorHost['kind'],
    role,
  })),
);

const COMMENT = /(?:^|\s)#.*/s;
const BAR = /[ \t]{0,200}\|[ \t]{0,200}/;

/** A comment starts a line or follows a space, so `C#` is a name. */
export function parseRows(text: string): Row[] {
  const rows: Row[] = [];
  text.split(lineEndOf(text)).forEach((raw, index) => {
    const entry = (raw.includes('#') ? raw.replace(COMMENT, '') : raw).trim();
    if (entry) rows.push({ fields: entry.split(BAR), line: index + 1 });
  });
  return rows;
}

const shippedRows = (file: string): Row[] => parseRows(fs.readFileSync(path.join(DATA_DIR, file), 'utf8'));

const commaList = (field: string = ''): string[] =>
  field
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);

/** Thousands of entries share a handful of sets. */
const flagSets = new Map<string, ReadonlySet<string>>();

function flagsOf(field: string): ReadonlySet<string> {
  let flags = flagSets.get(field);
  if (!flags) {
    flags = new Set(field.match(/[^\s,]+/g));
    flagSets.set(field, flags);
  }
  return flags;
}

function toListed({ fields }: Row, { columns }: Layout): Listed {
  const name = fields[0] ?? '';
  const entry: Listed = { name, spellings: [name], flags: NO_FLAGS };
  for (let index = 1; index < fields.length; index++) {
    const field = fields[index];
    const column = columns[index - 1];
    if (!field || !column) continue;
    if (column === 'spellings') entry.spellings.push(...commaList(field));
    else if (column === 'flags') entry.flags = flagsOf(field);
    else entry[column] = field;
  }
  return entry;
}

async function shippedEntries(layout: Layout): Promise<Listed[]> {
  const file = path.join(DATA_DIR, layout.file);
  // Whatever is in a list that ships empty was added by the user.
  if (EMPTY_LISTS.includes(layout.file)) return checkedEntries(file, layout);
  return shippedRows(layout.file).map((row) => {
    const problem = formProblem(row, layout);
    if (problem) throw new UserError(`${file} line ${row.line}: ${problem}`);
    return toListed(row, layout);
  });
}

/** Every bad line is reported at once, without its text, which is private. */
async function checkedEntries(file: string, layout: Layout): Promise<Listed[]> {
  if (!isPresent(file)) return [];
  const problems: string[] = [];
  const entries = parseRows(await readTextFile(file)).map((row) => {
    const entry = toListed(row, layout);
    const problem =
      formProblem(row, layout) ?? fieldProblem(entry, layout) ?? entry.spellings.map(breadthProblem).find(Boolean);
    if (problem) problems.push(`${file} line ${row.line}: ${problem}`);
    return layout.flags.includes('word') ? withWordFlag(entry) : entry;
  });
  if (problems.length > 0) throw new UserError(problems.join('\n'));
  return entries;
}

/** A broken link counts as present: passing over it would call its names clean. */
function isPresent(file: string): boolean {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR') return false;
    throw new UserError(`${file}: cannot read this wordlist (${causeOf(error)}). Make it readable, or remove it.`);
  }
}

function formProblem({ fields }: Row, { columns }: Layout): string | undefined {
  if (fields[0] && fields.length <= columns.length + 1) return undefined;
  const fault = fields[0] ? 'has too many fields' : 'has no name';
  return `this entry ${fault}. Write one entry a line, as a bare name or as "${['name', ...columns].join(' | ')}".`;
}

function fieldProblem({ role, flags }: Listed, layout: Layout): string | undefined {
  if (role && !loadRoles().has(role)) {
    return `this entry's role is unknown. Take one from ${path.join(DATA_DIR, 'roles.txt')}, or leave it out.`;
  }
  if ([...flags].some((flag) => !layout.flags.includes(flag))) {
    return `this entry has an unknown flag. Use ${listOf(layout.flags, 'or')}.`;
  }
  return undefined;
}

function breadthProblem(spelling: string): string | undefined {
  const remedy = 'Remove it or write the whole name.';
  const letters = spelling.match(/[\p{L}\p{N}]/gu)?.join('') ?? '';
  if (spelling.length > LONGEST_NAME) return 'this entry is too long to be a name. Write one name a line.';
  if (letters === '') return `this entry is only punctuation and would match ordinary code. ${remedy}`;
  if (/\.[*+]|\\[bdsw]|^[*^]|[*$]$|\(\?|\[\w-\w/.test(spelling)) {
    return 'this entry looks like a pattern, but entries are plain text. Write each name on its own line.';
  }
  if ([...letters].length < 2 || /^\d{1,3}$/.test(spelling)) {
    return `this entry is too short and would match ordinary text. ${remedy}`;
  }
  if (/^(?:the|and|for|not|inc|llc|ltd|com|org|net|www|an|of|to|in|is|or)$/i.test(spelling)) {
    return `this entry is a common word and would match ordinary text. ${remedy}`;
  }
  if (/^[a-z]+$/.test(spelling) && isBasicWord(spelling)) {
    return 'this entry is a common word and would match ordinary text. If it is a name, write it with its capital.';
  }
  return undefined;
}

function withWordFlag(entry: Listed): Listed {
  const word = entry.name.toLowerCase();
  return isDictionaryWord(word) || isGivenName(word) ? { ...entry, flags: new Set([...entry.flags, 'word']) } : entry;
}

function merge(shipped: Listed[], own: Listed[]): Listed[] {
  if (own.length === 0) return shipped;
  const byName = new Map(shipped.map((entry) => [entry.name.toLowerCase(), entry]));
  for (const entry of own) {
    const key = entry.name.toLowerCase();
    const earlier = byName.get(key);
    const spellings = [...new Set([...entry.spellings, ...(earlier?.spellings ?? [])])];
    byName.set(key, { ...earlier, ...entry, spellings });
  }
  return [...byName.values()];
}
