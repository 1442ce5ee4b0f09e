// The index, the uncommitted work and the commits, as sources. Given a subfolder or a file, each reads only that.
import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { lineEndOf } from '../base/text.ts';
import { contentsOf, documentsOf, foldersAbove, nameDocument, type Origin } from './contents.ts';
import type { Document, Entry, Skipped, Source } from './document.ts';
import { decodeLoosely, decodeText } from './encoding.ts';
import { type Change, MODE, parseChanges, Repository } from './git-objects.ts';
import { refDocument, withRefNames } from './ref-names.ts';
import { type Found, leftOut, notRead, readEntry, type WalkOptions, walkFrom } from './walk.ts';

type Items = AsyncGenerator<Document | Skipped>;
type GitOptions = Pick<WalkOptions, 'exclude'>;

const RAW_DIFF = ['--raw', '-z', '--no-abbrev', '--no-ext-diff', '--no-textconv', '--ignore-submodules=dirty'];
/** Keeps the list of changes that is in memory small, however long the history. */
const COMMITS_PER_DIFF = 500;
const SHALLOW = 'a shallow clone: its older commits are not here. Run git fetch --unshallow and scan again';

function linesOf(text: string): string[] {
  return text.split(lineEndOf(text)).map((line) => (line.endsWith('\r') ? line.slice(0, -1) : line));
}

/** The numbers of the lines that `text` has more of than its former versions. A line that only moved is not new. */
function newLinesOf(text: string, formerTexts: readonly string[]): Set<number> {
  const lines = linesOf(text);
  const formers = formerTexts.map(linesOf);
  const surplus = new Map<string, number>();
  for (const line of lines) surplus.set(line, (surplus.get(line) ?? 0) + 1);
  for (const line of formers.flat()) surplus.set(line, (surplus.get(line) ?? 0) - 1);

  // Of equal lines, those in the unchanged start and end are the old ones.
  const former = formers[0] ?? [];
  const shortest = Math.min(lines.length, former.length);
  let head = 0;
  while (head < shortest && lines[head] === former[head]) head++;
  let tail = 0;
  while (head + tail < shortest && lines.at(-1 - tail) === former.at(-1 - tail)) tail++;

  const numbers = new Set<number>();
  for (let index = head; index < lines.length - tail; index++) {
    if ((surplus.get(lines[index] as string) ?? 0) > 0) numbers.add(index + 1);
  }
  return numbers;
}

/** Turns changes into documents, giving each name and each version once. */
class ChangeReader {
  private readonly repository: Repository;
  private readonly options: GitOptions & { onlyNewLines?: boolean };
  private readonly names = new Set<string>();
  private readonly versions = new Set<string>();

  constructor(repository: Repository, options: GitOptions & { onlyNewLines?: boolean }) {
    this.repository = repository;
    this.options = options;
  }

  async *read(changes: readonly Change[], origin: Origin): Items {
    for (const change of changes) {
      const file = this.repository.pathOf(change.rawPath);
      if (file === undefined) continue;
      const isFolder = change.mode === MODE.folder;
      const excluded = exclusionOf(file, isFolder, this.options);
      const name = excluded?.path ?? file;
      if ((excluded || change.isNewName || !this.options.onlyNewLines) && !this.names.has(name)) {
        this.names.add(name);
        yield excluded ?? nameDocument(file, isFolder, origin);
      }
      if (!excluded && !isFolder) yield* this.readVersion(file, change, origin);
    }
  }

  private async *readVersion(file: string, change: Change, origin: Origin): Items {
    if (change.isConflict) {
      yield notRead(file, 'has a merge conflict: resolve and stage it, then scan again');
      return;
    }
    const formerIds = this.options.onlyNewLines ? change.formerIds : [];
    // A gate judges a file by its place too, so there the same bytes under another path are read again.
    const version = [change.id, change.mode === MODE.link, this.options.onlyNewLines && file, ...formerIds].join();
    if (formerIds.includes(change.id) || (origin.commit && this.versions.has(version))) return;
    this.versions.add(version);

    const entry = await this.repository.entry(file, change);
    if (entry.type === 'skipped') {
      yield entry;
      return;
    }
    for await (const item of contentsOf(entry, origin)) {
      const isOwnText = item.type === 'document' && item.part === 'content' && item.path === file;
      if (!isOwnText || !this.options.onlyNewLines) yield item;
      else yield { ...item, newLines: newLinesOf(item.text, await this.textsOf(formerIds)) };
    }
  }

  private async textsOf(ids: readonly string[]): Promise<string[]> {
    const texts: string[] = [];
    for (const id of ids) {
      const { bytes } = await this.repository.read(id);
      texts.push((bytes && (await decodeText(bytes))) ?? '');
    }
    return texts;
  }
}

/** Git lists files, so an excluded folder shows only in the paths under it. */
function exclusionOf(file: string, isFolder: boolean, { exclude }: GitOptions): Skipped | undefined {
  if (!exclude) return undefined;
  for (const candidate of [...foldersAbove(file), file]) {
    const reason = exclude(candidate, isFolder || candidate !== file);
    if (reason !== undefined) return leftOut(candidate, reason);
  }
  return undefined;
}

function sourceOf(repository: Repository, items: Items): Source {
  async function* closing(): Items {
    try {
      yield* items;
    } finally {
      repository.close();
    }
  }
  return { root: repository.root, items: closing() };
}

function stagedChanges(repository: Repository, onlyNew: boolean): Change[] {
  const against = (revision: string): Change[] =>
    parseChanges(repository.run(['diff-index', '--cached', '-M', ...RAW_DIFF, revision, '--'])).get('') ?? [];
  const base = repository.base();
  let changes = against(base);
  const merged = onlyNew ? repository.resolve('MERGE_HEAD') : undefined;
  if (merged) {
    // What the other side of a merge brings is already committed.
    const theirs = new Map(against(merged).map((change) => [change.rawPath, change]));
    changes = changes.flatMap((ours) => {
      const other = theirs.get(ours.rawPath);
      if (!other) return [];
      return {
        ...ours,
        formerIds: [...ours.formerIds, ...other.formerIds],
        isNewName: ours.isNewName && other.isNewName,
      };
    });
  }

  const folders = new Set(changes.flatMap(({ rawPath }) => foldersAbove(rawPath)));
  for (const parent of onlyNew && folders.size > 0 ? [base, merged] : []) {
    if (!parent) continue;
    for (const known of repository.run(['ls-tree', '-r', '-d', '-z', '--name-only', parent]).split('\0')) {
      folders.delete(known);
    }
  }
  const asChange = (rawPath: string): Change => ({
    rawPath,
    mode: MODE.folder,
    id: '',
    formerIds: [],
    isNewName: true,
  });
  return [...Array.from(folders, asChange), ...changes];
}

/** The staged files as the index holds them, whatever the work tree holds now. */
export function stagedSource(folder: string, options: GitOptions & { onlyNewLines?: boolean } = {}): Source {
  const repository = new Repository(folder);
  const changes = stagedChanges(repository, options.onlyNewLines ?? false);
  return sourceOf(repository, new ChangeReader(repository, options).read(changes, { editable: false }));
}

function isBlob(bytes: Buffer, id: string): boolean {
  const hash = createHash(id.length === 40 ? 'sha1' : 'sha256');
  return hash.update(`blob ${bytes.length}\0`).update(bytes).digest('hex') === id;
}

/** The files in the work tree that differ from HEAD, untracked ones included. */
export function changedSource(folder: string, options: WalkOptions = {}): Source {
  const repository = new Repository(folder);
  repository.disableFilters();
  const tracked = parseChanges(repository.run(['diff-index', ...RAW_DIFF, repository.base(), '--'])).get('') ?? [];
  const ignoring = options.ignore === false ? [] : ['--exclude-standard'];
  const untracked = repository.run(['ls-files', '-z', '--others', ...ignoring]).split('\0');
  const byPath = new Map(tracked.map((change) => [change.rawPath, change]));
  const rawPaths = [...new Set([...byPath.keys(), ...untracked.slice(0, -1)])].sort();

  function* changedFiles(): Generator<Found> {
    const reported = new Set<string>();
    for (const rawPath of rawPaths) {
      const file = repository.pathOf(rawPath.replace(/\/$/, ''));
      if (file === undefined) continue;
      const bytes = Buffer.concat([Buffer.from(repository.top + path.sep), Buffer.from(rawPath, 'latin1')]);
      const location = isUtf8(bytes) ? bytes.toString() : bytes;
      const kind = fs.lstatSync(location, { throwIfNoEntry: false });
      if (!kind) continue;
      const excluded = exclusionOf(file, kind.isDirectory(), options);
      if (excluded) {
        if (!reported.has(excluded.path)) yield excluded;
        reported.add(excluded.path);
      } else if (kind.isDirectory()) {
        yield* walkFrom(path.join(repository.root, file), file, options);
      } else {
        // Git also lists a file that was only touched.
        const found = readEntry(location, file, kind);
        const formerId = byPath.get(rawPath)?.formerIds[0];
        if (!(formerId && found.type === 'file' && isBlob(found.bytes, formerId))) yield found;
      }
    }
  }
  return { root: repository.root, items: documentsOf(changedFiles()) };
}

/** A commit's or tag's message, the name that a tag was made with, and the people whom it names unless they are in `people` already. */
async function* describe(id: string, type: string, bytes: Buffer, people?: Set<string>): Items {
  const base = { type: 'document', editable: false, commit: id } as const;
  const gap = bytes.indexOf('\n\n');
  const header = decodeLoosely(gap < 0 ? bytes : bytes.subarray(0, gap));
  const body = bytes.subarray(gap < 0 ? bytes.length : gap + 2);
  const message = (await decodeText(body)) ?? decodeLoosely(body);
  yield { ...base, path: `(${type} message)`, part: 'message', text: message };
  const tagName = /^tag (.+)/m.exec(header)?.[1];
  if (tagName) yield { ...refDocument(`refs/tags/${tagName}`), commit: id };
  for (const [, person = ''] of header.matchAll(/^(?:author|committer|tagger) ([^>\n]*>)/gm)) {
    if (people && !people.has(person)) yield { ...base, path: `(${type} author)`, part: 'author', text: person };
    people?.add(person);
  }
}

/** The merges that bring something into the target from another branch, whose name their subject holds. */
function mergesInto(repository: Repository, revisions: readonly string[]): Set<string> {
  const merges = repository.run(['rev-list', '--merges', '--parents', ...revisions, '--']);
  const withFirstParent = merges.replace(/^(\w+ \w+).*/gm, '$1');
  const changes = parseChanges(
    repository.run(['diff-tree', '--stdin', '-r', '--no-renames', ...RAW_DIFF], withFirstParent),
  );
  return new Set([...changes].filter(([, brought]) => touchesTarget(repository, brought)).map(([id]) => id));
}

const touchesTarget = (repository: Repository, changes: readonly Change[]): boolean =>
  changes.some(({ rawPath }) => repository.pathOf(rawPath) !== undefined);

/** Oldest first, so that a finding names the commit that brought it in. */
async function* readCommits(
  repository: Repository,
  revisions: readonly string[],
  reader: ChangeReader,
  people?: Set<string>,
): Items {
  // With trees filtered out, the objects that have a name beside them are tags, or what a tag or ref points straight at.
  const listing = ['rev-list', '--reverse', '--topo-order', '--objects', '--filter=tree:0', ...revisions, '--'];
  const lines = repository.run(listing).split('\n').filter(Boolean);
  const merges = repository.isWhole ? undefined : mergesInto(repository, revisions);
  for (let from = 0; from < lines.length; from += COMMITS_PER_DIFF) {
    const batch = lines.slice(from, from + COMMITS_PER_DIFF);
    const commits = batch.filter((line) => !line.includes(' ')).map((id) => `${id}\n`);
    // For a merge, -c lists only the files that differ from every parent.
    const diff = ['diff-tree', '--stdin', '-r', '-t', '-c', '--root', people ? '--no-renames' : '-M', ...RAW_DIFF];
    const changesOf = parseChanges(repository.run(diff, commits.join('')));

    for (const line of batch) {
      const id = line.split(' ', 1)[0] as string;
      const origin = { editable: false, commit: id };
      const object = await repository.read(id);
      const changes = object.type === 'tree' ? repository.listTree(id) : (changesOf.get(id) ?? []);
      if (!object.bytes) {
        yield notRead(`(object ${id})`, object.reason);
      } else if (object.type === 'blob') {
        yield* contentsOf({ type: 'file', path: '(tagged file)', bytes: object.bytes, mode: 0o644 }, origin);
      } else if (object.type !== 'tree') {
        const isAboutTarget = !merges || merges.has(id) || touchesTarget(repository, changes);
        if (isAboutTarget) yield* describe(id, object.type, object.bytes, people);
      }
      yield* reader.read(changes, origin);
    }
  }
}

/** Every ref's name, and its commits and tags: messages, authors, names, and each version of each file once. */
export function historySource(folder: string, options: GitOptions = {}): Source {
  const repository = new Repository(folder);
  async function* items(): Items {
    if (repository.run(['rev-parse', '--is-shallow-repository']).startsWith('true')) yield notRead('.', SHALLOW);
    const listing = repository.isWhole ? repository.run(['for-each-ref', '--format=%(refname)']) : '';
    const refs = decodeLoosely(Buffer.from(listing, 'latin1')).split('\n').filter(Boolean);
    yield* withRefNames(refs, readCommits(repository, ['--all'], new ChangeReader(repository, options), new Set()));
  }
  return sourceOf(repository, items());
}

/** What the commits that `git rev-list` names add: messages, new names and new lines. */
export function commitsSource(folder: string, revListArguments: readonly string[], options: GitOptions = {}): Source {
  const repository = new Repository(folder);
  const reader = new ChangeReader(repository, { ...options, onlyNewLines: true });
  return sourceOf(repository, readCommits(repository, revListArguments, reader));
}

/** The files and links that a revision holds under `folder`, or under its `subfolder`, with paths relative to that. */
export async function treeEntries(folder: string, revision: string, subfolder = ''): Promise<Entry[]> {
  const repository = new Repository(folder);
  const prefix = path.posix.join(subfolder, '/').replace(/^\.?\//, '');
  const entries: Entry[] = [];
  try {
    for (const change of repository.listTree(revision)) {
      const file = repository.pathOf(change.rawPath);
      if (!file?.startsWith(prefix) || change.mode === MODE.folder) continue;
      const entry = await repository.entry(file.slice(prefix.length), change);
      if (entry.type !== 'skipped') entries.push(entry);
      else if (entry.failed) throw new UserError(`${file} in ${revision} is ${entry.reason}.`);
    }
  } finally {
    repository.close();
  }
  return entries;
}
