// What a push has to send. SkillNote keeps a skill's text and its bundle of files apart, so each is compared alone.
import { createHash } from 'node:crypto';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import semver from 'semver';
import { stringify } from 'yaml';
import { causeOf, EXIT, UserError } from '../base/errors.ts';
import { requireShippable } from '../pipeline/gate.ts';
import { printable } from '../report/terminal.ts';
import { formatProblems } from '../report/validation.ts';
import { lengthOf } from '../skill/fields.ts';
import { SKILL_FILE, SKILL_FILES, skillFolderOf } from '../skill/find.ts';
import { type Frontmatter, parseFrontmatter } from '../skill/frontmatter.ts';
import { isError, validateSkill } from '../skill/validate.ts';
import type { Skipped } from '../source/document.ts';
import { decodeText } from '../source/encoding.ts';
import { type FileEntry, withLinksCopied } from './contents.ts';
import { packagedContents, zipEntries } from './package.ts';
import { COLLECTION_LIMIT, type PublishedVersion, type Registry, type SkillText } from './skillnote.ts';
import { declaredVersions, fullVersion } from './versions.ts';

export interface PushOptions {
  collections: string[];
  bundleVersion?: string;
  allowReview?: boolean;
}

export interface PushPlan {
  name: string;
  slug: string;
  text: SkillText;
  textAction: 'create' | 'update' | 'unchanged';
  files: FileEntry[];
  zip: Buffer;
  version: string;
  bundleAction: 'publish' | 'unchanged';
  leftOut: Skipped[];
  unread: Skipped[];
}

const MIB = 1024 * 1024;
const LIMITS = { zipped: 5 * MIB, unpacked: 25 * MIB, entries: 500, description: 1024 };
const RESERVED_WORD = /anthropic|claude/;
const FIRST_VERSION = '1.0.0';

/** Sends only reads, and none before the skill has passed the gate. */
export async function planPush(folder: string, registry: Registry, options: PushOptions): Promise<PushPlan> {
  checkOptions(options);
  const { root, entries, leftOut } = await packagedContents(skillFolderOf(folder));
  const files = await asBundle(withLinksCopied(entries));
  const { skipped } = await requireShippable(files, root, { allowReview: options.allowReview, target: folder });
  const errors = (await validateSkill({ folderName: path.basename(root), entries: files })).filter(isError);
  if (errors.length > 0) {
    throw new UserError(`refused: this is not a valid skill.\n${formatProblems(errors, folder)}`, EXIT.leaks);
  }

  const frontmatter = parseFrontmatter(files[0]?.bytes.toString() ?? '');
  const { name, description } = registryFields(frontmatter);
  const zip = await zipWithinLimits(files);
  const slug = name.replace(':', '').replaceAll('_', '-');
  const existing = await registry.skill(slug);
  const joined = options.collections.filter((collection) => !existing?.collections.includes(collection));
  await requireRoom(registry, joined);

  const extra = extraFields(frontmatter);
  const text: SkillText = {
    description,
    content_md: frontmatter.body,
    extra_frontmatter: Object.keys(extra).length > 0 ? stringify(extra, { lineWidth: 0, compat: 'yaml-1.1' }) : '',
    collections: [...new Set([...(existing?.collections ?? []), ...joined])],
  };
  const textAction = !existing ? 'create' : joined.length === 0 && isSameText(existing, text) ? 'unchanged' : 'update';
  const wanted = options.bundleVersion ?? (await versionOf(files));
  const bundle = chooseVersion(existing ? await registry.versions(slug) : [], wanted, zip);
  return { name, slug, text, textAction, files, zip, ...bundle, leftOut, unread: skipped };
}

/** The text goes first: a full collection refuses it, and a bundle alone would make a skill in no collection. */
export async function applyPush(plan: PushPlan, registry: Registry): Promise<void> {
  if (plan.textAction === 'create') await registry.create(plan.name, plan.slug, plan.text);
  if (plan.textAction === 'update') await registry.update(plan.slug, plan.text);
  if (plan.bundleAction === 'unchanged') return;
  try {
    await registry.publish(plan.slug, plan.version, plan.zip);
  } catch (error) {
    if (plan.textAction === 'unchanged') throw error;
    throw new UserError(
      `${causeOf(error)}\nThe skill's text was saved, but its bundle was not. Push again to send it.`,
    );
  }
}

function checkOptions({ collections, bundleVersion }: PushOptions): void {
  const invalid = collections.find((name) => !/^[a-z\d_-]{1,128}$/.test(name) || RESERVED_WORD.test(name));
  if (invalid !== undefined) {
    throw new UserError(
      `"${printable(invalid)}" cannot name a collection. Use up to 128 of a-z, 0-9, _ and -, without "anthropic" or "claude".`,
    );
  }
  if (bundleVersion !== undefined && !isVersion(bundleVersion)) {
    throw new UserError('--bundle-version takes a version such as 1.2.3.');
  }
}

const isVersion = (text: string): boolean => /^\d\S*$/.test(text) && semver.valid(text) !== null;

/** The registry reads the first entry whose name ends in SKILL.md, and refuses CRLF or a byte-order mark there. */
async function asBundle(files: FileEntry[]): Promise<FileEntry[]> {
  const main = files.find((file) => SKILL_FILES.includes(file.path));
  const text = main && (await decodeText(main.bytes));
  if (!main || !text) return files;
  const bytes = Buffer.from(text.replace(/\r\n?/g, '\n'));
  return [{ ...main, path: SKILL_FILE, bytes }, ...files.filter((file) => file !== main)];
}

function registryFields({ data }: Frontmatter): { name: string; description: string } {
  const [name = '', description = ''] = [data.name, data.description].map((value) => String(value ?? '').trim());
  const invalid = (problem: string): UserError => new UserError(`SkillNote needs ${problem}.`, EXIT.leaks);
  if (name.length > 64 || !/^(?:[a-z\d_-]+:)?[a-z\d_-]+$/.test(name)) {
    throw invalid('a name in the frontmatter, of up to 64 of a-z, 0-9, _ and -');
  }
  if (RESERVED_WORD.test(name) || /^(?:con|prn|aux|nul|com\d|lpt\d)$/.test(name)) {
    throw invalid('a name that has neither "anthropic" nor "claude" in it, and is no Windows device name');
  }
  if (!description || lengthOf(description) > LIMITS.description || /<\/?[A-Za-z][^<>]*>/.test(description)) {
    throw invalid(`a description of 1 to ${LIMITS.description} characters, with nothing shaped like a tag`);
  }
  return { name, description };
}

async function zipWithinLimits(files: FileEntry[]): Promise<Buffer> {
  const tooLarge = (limit: string): UserError =>
    new UserError(`The bundle is too large: SkillNote takes at most ${limit}. Leave out some files.`, EXIT.leaks);
  if (files.length > LIMITS.entries) throw tooLarge(`${LIMITS.entries} files`);
  const size = files.reduce((sum, file) => sum + file.bytes.length, 0);
  if (size > LIMITS.unpacked) throw tooLarge(`${LIMITS.unpacked / MIB} MiB unpacked`);
  const zip = await zipEntries(files);
  if (zip.length > LIMITS.zipped) throw tooLarge(`${LIMITS.zipped / MIB} MiB zipped`);
  return zip;
}

async function requireRoom(registry: Registry, collections: string[]): Promise<void> {
  if (collections.length === 0) return;
  const full = (await registry.fullCollections()).find((name) => collections.includes(name));
  if (full) {
    throw new UserError(`The collection ${full} is full: the limit is ${COLLECTION_LIMIT} skills. Choose another.`);
  }
}

/** The server writes `collections` into the frontmatter itself. */
function extraFields({ data }: Frontmatter): Record<string, unknown> {
  const { name, description, collections, ...extra } = data;
  return extra;
}

function isSameText(theirs: SkillText, ours: SkillText): boolean {
  const essence = (text: SkillText): unknown[] => [
    text.description.trim(),
    text.content_md.trim(),
    extraFields(parseFrontmatter(`---\n${text.extra_frontmatter}\n---\n`)),
  ];
  return isDeepStrictEqual(essence(theirs), essence(ours));
}

async function versionOf(files: FileEntry[]): Promise<string | undefined> {
  const all = await declaredVersions(files);
  const declared = all.find(({ kind }) => kind === 'frontmatter') ?? all.find(({ kind }) => kind === 'manifest');
  if (!declared) return undefined;
  const version = fullVersion(declared.version);
  if (isVersion(version)) return version;
  const advice = 'Write one such as 1.2.3, or pass --bundle-version.';
  throw new UserError(
    `The version in ${printable(declared.path)} is not one that SkillNote takes. ${advice}`,
    EXIT.leaks,
  );
}

/** A skill that declares no version gets the next patch, but only when its files changed. */
function chooseVersion(
  published: PublishedVersion[],
  wanted: string | undefined,
  zip: Buffer,
): Pick<PushPlan, 'version' | 'bundleAction'> {
  const [latest] = published
    .filter(({ version }) => isVersion(version))
    .sort((a, b) => semver.rcompare(a.version, b.version));
  const rival = wanted ? published.find(({ version }) => version === wanted) : latest;
  if (!rival) return { version: wanted ?? FIRST_VERSION, bundleAction: 'publish' };
  if (rival.checksumSha256 === createHash('sha256').update(zip).digest('hex')) {
    return { version: rival.version, bundleAction: 'unchanged' };
  }
  const next = semver.inc((latest ?? rival).version, 'patch') ?? FIRST_VERSION;
  if (!wanted) return { version: next, bundleAction: 'publish' };
  throw new UserError(
    `Conflict: version ${wanted} already exists there, with other files. Raise the skill's version, or pass --bundle-version ${next}. Nothing was sent.`,
  );
}
