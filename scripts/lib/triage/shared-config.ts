import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { ancestorsOf, isInside, SHARED_CONFIG_FILE } from '../base/locations.ts';
import { writeFileAtomic } from '../base/write.ts';
import { CATEGORIES, type Category } from '../detect/rule.ts';
import { readTextFile } from '../source/encoding.ts';
import { ID_FORM } from './ids.ts';
import { artifactRoot } from './store.ts';

/** Keeps one value by its id, or whole categories in the files that `paths` matches. */
export interface SharedKeep {
  id?: string;
  at?: string;
  paths?: string[];
  categories?: Category[];
  reason: string;
}

/** What a team or CI shares. Patterns use gitignore syntax, relative to `folder`. */
export interface SharedConfig {
  folder: string;
  keeps: SharedKeep[];
  ignore: string[];
  /** Scanned, but left out of a `.skill` package. */
  unpackaged: string[];
  /** Folders that git ignores but a `.skill` package needs, such as a build. */
  packaged: string[];
}

const VERSION = 1;

/** The nearest file at or above `folder`, within its artifact. */
export async function loadSharedConfig(folder: string): Promise<SharedConfig> {
  const top = artifactRoot(folder);
  const holder = ancestorsOf(fs.existsSync(folder) ? fs.realpathSync(folder) : folder).find(
    (candidate) => isInside(top, candidate) && fs.existsSync(path.join(candidate, SHARED_CONFIG_FILE)),
  );
  if (!holder) return { folder: top, keeps: [], ignore: [], unpackaged: [], packaged: [] };
  const file = path.join(holder, SHARED_CONFIG_FILE);
  return { folder: holder, ...(await checked(file, (await parse(file)).toJS() ?? {})) };
}

/** Every scalar stays a string, so that an id such as 12e45678 is not read as a number. */
export async function sharedDocumentOf(text: string): Promise<import('yaml').Document> {
  const { parseDocument } = (await import('yaml')).default;
  return parseDocument(text.replace(/\r(?!\n)/g, '\n'), { schema: 'failsafe' });
}

async function parse(file: string): Promise<import('yaml').Document> {
  const document = await sharedDocumentOf(fs.existsSync(file) ? await readTextFile(file) : '');
  const [error] = document.errors;
  if (error) throw new UserError(`${file} line ${error.linePos?.[0].line}: this is not valid YAML (${error.code}).`);
  return document;
}

async function checked(file: string, data: unknown): Promise<Omit<SharedConfig, 'folder'>> {
  const v = await import('valibot');
  const listOf = <T extends import('valibot').GenericSchema>(item: T) =>
    v.pipe(
      v.optional(v.unknown(), []),
      v.transform((value) => value || []),
      v.array(item, 'must be a list'),
    );
  const text = v.pipe(v.string('must be text'), v.trim(), v.nonEmpty('must not be empty'));
  const blanketable = CATEGORIES.filter((category) => category !== 'secret' && category !== 'private-file');
  const keep = v.pipe(
    v.strictObject(
      {
        id: v.optional(v.pipe(text, v.regex(ID_FORM, 'must be the eight characters that scan shows'))),
        at: v.optional(text),
        paths: v.optional(v.array(text, 'must be a list')),
        categories: v.optional(v.array(v.picklist(blanketable, `must be one of ${blanketable.join(', ')}`))),
        reason: text,
      },
      'a keep has a reason, and id, at, paths or categories',
    ),
    v.check((item) => Boolean(item.id ?? (item.paths && item.categories)), 'needs an id, or paths and categories'),
  );
  const schema = v.strictObject(
    {
      version: v.optional(v.literal(String(VERSION), `must be ${VERSION}; a higher one needs a newer release`)),
      keeps: listOf(keep),
      ignore: listOf(text),
      unpackaged: listOf(text),
      packaged: listOf(text),
    },
    'the keys are version, keeps, ignore, unpackaged and packaged',
  );
  const result = v.safeParse(schema, data);
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new UserError(`${file}: ${v.getDotPath(issue) ?? 'the top level'}: ${issue.message}.`);
}

/** Adds to the artifact's shared file, keeping its comments. Paths are relative to `folder`. Returns the file. */
export async function addToSharedConfig(folder: string, keeps: SharedKeep[], ignore: string[]): Promise<string> {
  const config = await loadSharedConfig(folder);
  const file = path.join(config.folder, SHARED_CONFIG_FILE);
  const prefix = path.relative(config.folder, folder).split(path.sep).join('/');
  const document = await parse(file);
  if (!document.has('version')) document.set('version', String(VERSION));
  const append = (key: 'keeps' | 'ignore' | 'unpackaged', item: unknown): void => {
    if (!document.get(key)) document.set(key, document.createNode([]));
    document.addIn([key], document.createNode(item));
  };
  for (const { id, reason, at } of keeps) {
    const place = at && path.posix.join(prefix, at);
    if (!config.keeps.some((known) => known.id === id && known.at === place))
      append('keeps', { id, at: place, reason });
  }
  for (const pattern of ignore.map((glob) => path.posix.join(prefix, glob))) {
    if (!config.ignore.includes(pattern)) append('ignore', pattern);
    // What is withheld from a clean copy must not leave in a package either.
    if (!config.unpackaged.includes(pattern)) append('unpackaged', pattern);
  }
  writeFileAtomic(file, document.toString({ lineWidth: 0 }));
  return file;
}

/** Drops the keeps of these ids from the shared file, keeping its comments. Returns how many there were. */
export async function forgetSharedKeeps(folder: string, ids: readonly string[]): Promise<number> {
  const config = await loadSharedConfig(folder);
  const places = config.keeps.flatMap(({ id }, index) => (id !== undefined && ids.includes(id) ? [index] : []));
  if (!places.length) return 0;
  const file = path.join(config.folder, SHARED_CONFIG_FILE);
  const document = await parse(file);
  for (const index of places.toReversed()) document.deleteIn(['keeps', index]);
  writeFileAtomic(file, document.toString({ lineWidth: 0 }));
  return places.length;
}

/** Tests an absolute file against patterns of the shared file. */
export async function patternMatcher(folder: string, patterns: readonly string[]): Promise<(file: string) => boolean> {
  if (!patterns.length) return () => false;
  const matcher = (await import('ignore')).default({ allowRelativePaths: true }).add([...patterns]);
  return (file) => isInside(folder, file) && matcher.ignores(path.relative(folder, file).split(path.sep).join('/'));
}
