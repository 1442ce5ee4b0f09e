// What the next release of a repository of skills is: its version, notes and edits, scanned as they would ship.
import path from 'node:path';
import semver from 'semver';
import { UserError } from '../base/errors.ts';
import { git, linesOf, tryGit } from '../base/git.ts';
import { plural } from '../base/text.ts';
import { exists } from '../base/write.ts';
import { requireClean, requireUnmarked } from '../pipeline/gate.ts';
import { scan } from '../pipeline/scan.ts';
import { SKILL_FILES, skillFoldersAmong } from '../skill/find.ts';
import { parseFrontmatter } from '../skill/frontmatter.ts';
import { isError, validateSkillFolder } from '../skill/validate.ts';
import type { Entry, Skipped, Source } from '../source/document.ts';
import { decodeText, readTextFile, spliceText } from '../source/encoding.ts';
import { commitsSource, treeEntries } from '../source/git-sources.ts';
import { withRefNames } from '../source/ref-names.ts';
import { entrySource } from '../source/sources.ts';
import { credentialHider } from '../triage/credentials.ts';
import type { FileEntry } from './contents.ts';
import { requireNoDisclosure } from './disclosures.ts';
import { isInventoryStale } from './inventory.ts';
import {
  type Checkout,
  type ReleaseObjects,
  type Remote,
  releasableCheckout,
  remoteOf,
  unpushedRevisions,
} from './release-git.ts';
import { changelogEdit, declaredVersions, fullVersion, isChangelog, writtenNotes } from './versions.ts';

export const BUMPS = ['major', 'minor', 'patch'] as const;
type Bump = (typeof BUMPS)[number];

export interface ReleaseOptions {
  apply?: boolean;
  allowReview?: boolean;
  bump?: Bump;
  /** An exact version. */
  as?: string;
  /** A file with the notes. */
  notes?: string;
  remote?: string;
  push: boolean;
}

export interface ReleasePlan extends ReleaseObjects {
  checkout: Checkout;
  remote?: Remote;
  previousTag?: string;
  /** Why this version. */
  reason: string;
  warnings: string[];
  unread: Skipped[];
  /** Stars out any credential that a stored decision let through. */
  hide: (text: string) => string;
}

/** Skills by folder. */
interface Changes {
  added: string[];
  removed: string[];
  changed: string[];
  files: string[];
}

const MAX_SUBJECTS = 30;
const CHANGELOG = 'CHANGELOG.md';
const PLUGIN_MANIFEST = '/.claude-plugin/plugin.json';

/** Throws when the release may not go ahead. `unchangedSince` is the last release, when there is nothing new. */
export async function planRelease(
  folder: string,
  options: ReleaseOptions,
): Promise<ReleasePlan | { unchangedSince: string }> {
  const checkout = releasableCheckout(folder);
  const { root, head } = checkout;
  const versionTags = linesOf(git(root, ['tag', '--merged', head])).filter((tag) => semver.valid(tag));
  const [latestTag] = semver.rsort(versionTags);
  const previousTag = versionTags.find((tag) => !semver.prerelease(tag));
  const base = previousTag && `refs/tags/${previousTag}`;
  const tree = await treeEntries(root, head);
  const changes = changesSince(checkout, base, tree);
  if (previousTag && changes.files.length === 0 && !options.as && !options.bump) return { unchangedSince: previousTag };

  const { version, reason } = await nextVersion(previousTag, latestTag, changes, tree, options);
  const tag = latestTag && !latestTag.startsWith('v') ? version : `v${version}`;
  const remote = remoteOf(checkout, options.remote, !options.apply || !options.push);
  refuseTakenTag(root, version, remote);
  if (previousTag && semver.lte(version, previousTag)) {
    throw new UserError(`${version} is not higher than the last release, ${previousTag}. Choose a higher version.`);
  }
  const revisions = remote && unpushedRevisions(checkout, remote);

  const changelog = tree.find((entry) => isChangelog(entry.path));
  const log = (changelog?.type === 'file' && (await decodeText(changelog.bytes))) || '';
  const notes = options.notes
    ? (await readTextFile(options.notes)).trim()
    : writtenNotes(log, version) || (await notesFor(checkout, base, changes, tree));
  const files = await withVersion(tree, version);
  // One that is there but not in the tree is git-ignored: the author's own.
  if (changelog || !exists(path.join(root, CHANGELOG)))
    files.push(...(await withNotes(changelog, log, version, notes)));

  const tagged = [...tree.filter((entry) => !files.some((file) => file.path === entry.path)), ...files];
  await requireUnmarked(tagged);
  const refs = [`refs/tags/${tag}`, ...(remote ? [`refs/heads/${checkout.branch}`] : [])];
  const items = withRefNames(refs, publishedItems(root, tagged, notes, revisions), remote?.refs.keys());
  const result = await scan({ root, items }, { whole: true });
  await requireClean(result, { allowReview: options.allowReview, target: folder });
  const hide = credentialHider(result.findings);
  if (!options.allowReview) {
    const lastOut = remote ? remote.refs.get(`refs/heads/${checkout.branch}`) : base;
    await requireNoDisclosure(root, tagged, { hide, published: lastOut ? await treeEntries(root, lastOut) : [] });
  }
  const warnings = await warningsFor(checkout, base, changes, tree, remote);
  return { checkout, remote, previousTag, reason, tag, notes, files, warnings, unread: result.skipped, hide };
}

function changesSince({ root, head }: Checkout, base: string | undefined, tree: readonly Entry[]): Changes {
  const listed = (...args: string[]): string[] => git(root, args).split('\0').filter(Boolean);
  const paths = tree.map((entry) => entry.path);
  const now = skillFoldersAmong(paths);
  if (!base) return { added: now, removed: [], changed: [], files: paths };

  const before = skillFoldersAmong(listed('ls-tree', '-r', '-z', '--name-only', base));
  const files = listed('diff-tree', '-r', '-z', '--name-only', '--no-renames', base, head);
  const gone = before.filter((folder) => !now.includes(folder));
  const fresh = now.filter((folder) => !before.includes(folder));
  // A skill goes by its folder's name, so one that only moved is still there.
  const lacksNamesakeIn = (others: string[], folder: string): boolean =>
    !others.some((other) => path.posix.basename(other) === path.posix.basename(folder));
  const added = fresh.filter((folder) => lacksNamesakeIn(gone, folder));
  const isTouched = (folder: string): boolean => files.some((file) => folder === '.' || file.startsWith(`${folder}/`));
  const changed = now.filter((folder) => !added.includes(folder) && isTouched(folder));
  return { added, removed: gone.filter((folder) => lacksNamesakeIn(fresh, folder)), changed, files };
}

async function nextVersion(
  previousTag: string | undefined,
  latestTag: string | undefined,
  { added, removed }: Changes,
  tree: readonly Entry[],
  options: ReleaseOptions,
): Promise<{ version: string; reason: string }> {
  if (options.as !== undefined) {
    const version = semver.valid(options.as);
    if (!version) throw new UserError('--as takes a version such as 1.4.0.');
    return { version, reason: 'as asked' };
  }
  const raised = (bump: Bump): string => semver.inc(previousTag ?? '0.0.0', bump) as string;
  if (options.bump) return { version: raised(options.bump), reason: `${options.bump}, as asked` };

  // An author who has already written down a higher version, or tagged its pre-release, means that one.
  // A changelog may be headed by dates, so it counts only when it names a next step.
  const isNextStep = (version: string): boolean => BUMPS.some((bump) => raised(bump) === fullVersion(version));
  const stated = (await declaredVersions(tree))
    .filter(({ kind, version }) => (kind === 'changelog' ? !previousTag || isNextStep(version) : kind !== 'lockfile'))
    .map(({ version, path: file }) => ({ version: fullVersion(version), reason: `as ${file} says` }));
  const candidates = [...stated, ...(latestTag ? [{ version: latestTag, reason: `after ${latestTag}` }] : [])]
    .filter(({ version }) => semver.valid(version) && semver.gt(version, '0.0.0'))
    .map(({ version, reason }) => ({ version: semver.coerce(version)?.version ?? version, reason }));
  if (previousTag && removed.length > 0) {
    candidates.unshift({ version: raised('major'), reason: `major: ${plural(removed.length, 'skill')} removed` });
  } else if (previousTag && added.length > 0) {
    candidates.unshift({ version: raised('minor'), reason: `minor: ${plural(added.length, 'skill')} added` });
  } else if (previousTag) {
    candidates.unshift({ version: raised('patch'), reason: 'patch: content changed' });
  }
  const [highest] = candidates.sort((a, b) => semver.rcompare(a.version, b.version));
  return highest ?? { version: raised('minor'), reason: 'the first release' };
}

function refuseTakenTag(root: string, version: string, remote: Remote | undefined): void {
  for (const tag of [`v${version}`, version]) {
    const isHere = tryGit(root, ['rev-parse', '--verify', '--quiet', `refs/tags/${tag}`]);
    if (!isHere && !remote?.refs.has(`refs/tags/${tag}`)) continue;
    const place = isHere ? '' : ` on ${remote?.name}`;
    throw new UserError(`the tag ${tag} already exists${place}. Choose another version with --as or --bump.`);
  }
}

async function notesFor(
  { root, head }: Checkout,
  base: string | undefined,
  { added, removed, changed }: Changes,
  tree: readonly Entry[],
): Promise<string> {
  // The root's name on this disk is not ours to publish.
  const rootFile = tree.find((entry) => SKILL_FILES.includes(entry.path));
  const rootText = (rootFile?.type === 'file' && (await decodeText(rootFile.bytes))) || '';
  const rootName = String(parseFrontmatter(rootText).data.name ?? 'SKILL.md');
  const names = (folders: string[]): string[] =>
    folders.map((folder) => `\`${folder === '.' ? rootName : path.posix.basename(folder)}\``);

  const subjects = base
    ? linesOf(git(root, ['log', '--no-merges', '--reverse', '--format=%s', `${base}..${head}`]))
    : [];
  const listed = [...new Set(subjects)].map((subject) => subject.replaceAll('<', '\\<'));
  const rest = listed.splice(MAX_SUBJECTS);
  const groups: [string, string[]][] = [
    ['Removed', names(removed)],
    ['Added', names(added)],
    ['Changed', names(changed.filter((folder) => folder !== '.'))],
    ['Commits', rest.length > 0 ? [...listed, `and ${rest.length} more`] : listed],
  ];
  const parts = groups
    .filter(([, items]) => items.length > 0)
    .map(([title, items]) => `### ${title}\n\n${items.map((item) => `- ${item}`).join('\n')}`);
  if (removed.length > 0) parts.push('To update: delete your installed copies of the removed skills.');
  return parts.join('\n\n') || (base ? 'No changes.' : 'The first release.');
}

/** The root's manifests and frontmatter that state another version, with this one in its place. */
async function withVersion(tree: readonly Entry[], version: string): Promise<FileEntry[]> {
  const declared = await declaredVersions(tree);
  const stale = declared.filter((place) => place.kind !== 'changelog' && fullVersion(place.version) !== version);
  const files: FileEntry[] = [];
  for (const entry of tree) {
    const edits = stale
      .filter((place) => place.path === entry.path)
      .map(({ start, end }) => ({ start, end, text: version }));
    if (entry.type === 'file' && edits.length > 0)
      files.push({ ...entry, bytes: await spliceText(entry.bytes, edits) });
  }
  return files;
}

async function withNotes(
  changelog: Entry | undefined,
  log: string,
  version: string,
  notes: string,
): Promise<FileEntry[]> {
  if (changelog?.type === 'link') return [];
  const edit = changelogEdit(log, version, notes);
  if (!edit) return [];
  const file = changelog ?? { type: 'file', path: CHANGELOG, bytes: Buffer.alloc(0), mode: 0o644 };
  return [{ ...file, bytes: await spliceText(file.bytes, [edit]) }];
}

/** One source, so that what the commits reveal about the owner also counts in the files. */
async function* publishedItems(root: string, tagged: Entry[], notes: string, revisions?: string[]): Source['items'] {
  yield* entrySource(tagged, root).items;
  yield { type: 'document', path: '(release notes)', part: 'message', text: notes, editable: false };
  if (revisions) yield* commitsSource(root, revisions).items;
}

async function warningsFor(
  { root }: Checkout,
  base: string | undefined,
  { added, changed, files }: Changes,
  tree: readonly Entry[],
  remote: Remote | undefined,
): Promise<string[]> {
  const warnings: string[] = [];
  if (!remote)
    warnings.push('There is no remote, so past commits were not scanned. Run gbd scan --history before a push.');
  if (remote?.failure)
    warnings.push(`${remote.name} was not reached, so this rests on the last fetch: ${remote.failure}`);
  for (const folder of [...added, ...changed]) {
    const problems = await validateSkillFolder(path.join(root, folder));
    if (problems.some(isError)) warnings.push(`The skill in ${folder} is not valid. gbd validate-skill says why.`);
  }
  if (await isInventoryStale(root)) warnings.push("The README's table is stale. gbd catalog --apply refreshes it.");
  for (const entry of base ? tree : []) {
    if (entry.type !== 'file' || !entry.path.endsWith(PLUGIN_MANIFEST) || files.includes(entry.path)) continue;
    const plugin = entry.path.slice(0, -PLUGIN_MANIFEST.length);
    if (entry.bytes.includes('"version"') && files.some((file) => file.startsWith(`${plugin}/`))) {
      warnings.push(`The plugin in ${plugin} changed and its version did not, so its users will get no update.`);
    }
  }
  return warnings;
}
