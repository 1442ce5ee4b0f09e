// A config folder becomes a repository that strangers can install. The cleaning happens in memory.
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { parseJsonObject } from '../base/json-edit.ts';
import { isInside, SKILL_ROOT, toPosix } from '../base/locations.ts';
import { groupBy, listOf } from '../base/text.ts';
import { cleanEntries } from '../pipeline/clean.ts';
import { markedPrivate } from '../pipeline/gate.ts';
import { scan } from '../pipeline/scan.ts';
import { SKILL_FILE, SKILL_FILES, skillFoldersAmong } from '../skill/find.ts';
import { parseFrontmatter, withFrontmatter } from '../skill/frontmatter.ts';
import { decodeText } from '../source/encoding.ts';
import { entrySource } from '../source/sources.ts';
import { credentialHider } from '../triage/credentials.ts';
import { type Finding, isOpen, type ScanResult } from '../triage/finding.ts';
import { withShippedConfigs } from '../triage/shipped-config.ts';
import { byPath, type FileEntry } from './contents.ts';
import {
  type Change,
  Destination,
  type DestinationPlan,
  type ExportedFile,
  type Handling,
  MANIFEST,
} from './export-destination.ts';
import { exportReadme } from './export-readme.ts';
import { authoredKind, copyLinks, isWithin, type Selection, selectFiles, unknownButNamed } from './export-select.ts';
import { pathsNamedIn, sanitizeSettings } from './export-settings.ts';
import { realPlace } from './steps.ts';
import { WITHHELD, withholderOf } from './withheld.ts';

export interface ExportOptions {
  to: string;
  include?: string[];
  exclude?: string[];
  ignore?: boolean;
}

export interface Classed {
  kind: 'include' | 'sanitize' | 'exclude';
  path: string;
  reason: string;
}

export interface ExportPlan {
  destination: string;
  classes: Classed[];
  changes: Change[];
  warnings: string[];
  /** The second scan, of exactly what would be written. */
  result: ScanResult;
  /** Hides the source's credentials in a path or message. */
  hide(text: string): string;
  /** Writes without asking: the caller refuses first, on `result` and on conflicts. */
  apply(): Promise<void>;
}

/** The files on their way to the scan, with what was done to each. */
interface Draft extends Selection {
  notes: Map<string, string[]>;
  commands: string[];
  /** The settings as written. What was taken out of them still tells the scan whose names to look for elsewhere. */
  clues: FileEntry[];
}

/** Each cleaned file, by its path in the source. */
type Shipped = Map<string, FileEntry>;

const MCP_FILE = /(?:^|\/)\.?mcp\.json$|^(?=[^/]*mcp)[^/]*\.json$/;
const SETTINGS_FILE = /^settings[^/]*\.json$|(?:^|\/)(?:\.claude\/settings|hooks)\.json$/;
const SCRIPT = /\.(?:sh|bash|zsh|fish|ps1|cmd|bat|py|rb|pl|[cm]?[jt]s|jq|awk)$/;
const PERSONAL = /(?:^|[{,])[ \t]{0,16}"?personal"?[ \t]?:\s{0,16}["']?(?:true|yes|on|1)\b/im;
const MERGED = ['settings.json', 'keybindings.json'];
const INSTALLERS = ['install.sh', 'install.ps1'];
const TEMPLATE_BODY = `
# Your own version

This skill was personal, so only its name was shared. Write your steps here, and a description above.
`;

export async function planExport(source: string, options: ExportOptions): Promise<ExportPlan> {
  const root = configFolder(source);
  const destination = await Destination.open(realPlace(options.to));
  if (isInside(root, destination.folder) || isInside(destination.folder, root)) {
    throw new UserError('One of the two folders is inside the other. Give --to a folder apart from the source.');
  }
  const draft = await draftOf(root, path.resolve(source), destination.folder, options);
  const sources = await withShippedConfigs(draft.files.sort(byPath).map(plainFile));
  const cleaned = await cleanEntries([...sources, ...draft.clues], root, { whole: true });
  const dropped = new Set(cleaned.leftOut.map((item) => item.path));
  draft.excluded.push(...cleaned.leftOut.filter((item) => sources.some((file) => file.path === item.path)));
  const survivors = sources.filter((file) => !dropped.has(file.path));
  const content = cleaned.entries.slice(0, survivors.length) as FileEntry[];
  const shipped = new Map(survivors.map((file, index) => [file.path, content[index] as FileEntry]));
  if (content.length === 0 && destination.isEmpty) {
    throw new UserError(`${source} holds nothing to export: no CLAUDE.md, settings.json, skills, commands or agents.`);
  }

  const installed = content.sort(byPath).map(withHandling);
  const { files, plan, second } = await assemble(installed, destination, draft.resident, root);
  return {
    destination: destination.folder,
    classes: classesOf(draft, shipped, cleaned.before),
    changes: plan.changes,
    warnings: [...missingScripts(draft, dropped), ...unknownButNamed(draft)],
    result: await withFirstScan(second, cleaned.before, shipped),
    hide: credentialHider(cleaned.before.findings),
    apply: () => destination.apply(files, plan),
  };
}

/**
 * The first scan knew more. A name that it learned from a path is still open once that path is masked, and a keep that
 * was decided for one file still holds under the file's new name.
 */
async function withFirstScan(second: ScanResult, first: ScanResult, shipped: Shipped): Promise<ScanResult> {
  const keyOf = ({ id }: Finding, file?: string): string => `${id} ${file}`;
  const kept = first.findings.filter((finding) => finding.decided && !isOpen(finding));
  const renamed = kept.filter((finding) => shipped.get(finding.path)?.path !== finding.path);
  const settled = new Set(renamed.map((finding) => keyOf(finding, shipped.get(finding.path)?.path)));
  const findings = second.findings.filter((finding) => !settled.has(keyOf(finding, finding.path)));

  const seen = new Set(findings.filter(isOpen).map((finding) => keyOf(finding, finding.path)));
  const unedited = first.findings.filter(
    (one) => one.verdict === 'review' || (isOpen(one) && one.replacement === null),
  );
  for (const [source, open] of groupBy(unedited, (finding) => finding.path)) {
    const file = shipped.get(source);
    const text = file ? `${file.path}\n${(await decodeText(file.bytes)) ?? file.bytes.toString()}` : '';
    findings.push(
      ...open.filter(
        (finding) =>
          !seen.has(keyOf(finding, file?.path)) &&
          text.includes(finding.category === 'secret' ? finding.value : finding.text),
      ),
    );
  }
  return { ...second, findings };
}

function configFolder(source: string): string {
  if (!fs.statSync(source, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`${source} is not a folder. Give a config folder, such as ~/.claude.`);
  }
  return fs.realpathSync(source);
}

async function draftOf(root: string, given: string, destination: string, options: ExportOptions): Promise<Draft> {
  const inside = (file: string): string => {
    const place = path.resolve(given, file);
    if (place === given || !isInside(given, place)) throw new UserError(`${file} must name something inside ${given}.`);
    return toPosix(path.relative(given, place));
  };
  const exclude = (options.exclude ?? []).map(inside);
  const include = (options.include ?? []).map(inside);
  const absent = [...include, ...exclude].find((file) => !fs.existsSync(path.join(root, file)));
  if (absent) throw new UserError(`There is no ${absent} in ${given}. Check the path after --include or --exclude.`);

  const select = async (wanted: string[]): Promise<Draft> => {
    const selection = selectFiles(root, { include: wanted, exclude, ignore: options.ignore ?? true, destination });
    const draft: Draft = { ...selection, notes: new Map(), commands: [], clues: [] };
    await leaveOutWithheld(draft, root);
    await sanitizeSettingsFiles(draft, [root, given]);
    return draft;
  };
  let draft = await select(include);
  // A hook's script is authored too, wherever in the folder it lives.
  const scripts = draft.commands.flatMap(pathsNamedIn).filter((file) => !authoredKind(file) && isScript(root, file));
  if (scripts.length > 0) draft = await select([...include, ...scripts]);
  await withholdPersonalSkills(draft);
  copyLinks(draft);
  return draft;
}

async function leaveOutWithheld(draft: Draft, root: string): Promise<void> {
  const withholder = await withholderOf(
    root,
    draft.files.map((file) => file.real),
  );
  // A file below a link can be listed under either of its paths.
  const withheld = draft.files.filter((file) => withholder(file.real) ?? withholder(path.join(root, file.path)));
  draft.excluded.push(...withheld.map((file) => ({ path: file.path, reason: WITHHELD })));
  draft.files = draft.files.filter((file) => !withheld.includes(file));
}

/** A command also names the files that it writes and reads, and those are not authored. */
function isScript(root: string, file: string): boolean {
  const place = path.join(root, file);
  const stats = fs.existsSync(place) ? fs.statSync(place) : undefined;
  if (!stats?.isFile()) return false;
  return path.extname(file) ? SCRIPT.test(file) : (stats.mode & 0o100) !== 0;
}

async function sanitizeSettingsFiles(draft: Draft, folders: string[]): Promise<void> {
  for (const file of draft.files) {
    if (!MCP_FILE.test(file.path) && !SETTINGS_FILE.test(file.path) && !MERGED.includes(file.path)) continue;
    const original = parseJsonObject((await decodeText(file.bytes)) ?? '\0', file.real);
    const { settings, changes, commands } = sanitizeSettings(original, folders);
    // Under the name of a private file, which the cleaning reads and then leaves out.
    draft.clues.push({ ...plainFile(file), path: `${file.path}.as-written/.claude/settings.local.json` });
    // Written afresh even when nothing changed, since a comment could hold what a removed key held.
    file.bytes = Buffer.from(`${JSON.stringify(settings, null, 2)}\n`);
    draft.notes.set(file.path, changes);
    draft.commands.push(...commands);
  }
}

async function withholdPersonalSkills(draft: Draft): Promise<void> {
  for (const skill of skillFoldersAmong(draft.files.map((file) => file.path))) {
    const members = draft.files.filter((file) => isWithin(skill, file.path));
    const main = members.find((file) => SKILL_FILES.some((name) => file.path === `${skill}/${name}`));
    const isUnsafe = (await markedPrivate(members)).length > 0;
    const isPersonal = await isMarkedPersonal(
      main,
      members.find((file) => file.path === `${skill}/metadata.json`),
    );
    if (!main || !(isUnsafe || isPersonal)) continue;

    const reason = isPersonal ? 'part of a personal skill' : 'its skill is marked public_safe: false';
    const withheld = [...members, ...draft.links].filter((file) => isWithin(skill, file.path));
    draft.excluded.push(
      ...withheld.filter((file) => !isPersonal || file !== main).map(({ path }) => ({ path, reason })),
    );
    draft.files = draft.files.filter((file) => !isWithin(skill, file.path));
    draft.links = draft.links.filter((link) => !isWithin(skill, link.path));
    if (!isPersonal) continue;
    const fields = {
      name: path.posix.basename(skill),
      description: 'An empty template. Use it once you have filled it in.',
    };
    const template = `${skill}/${SKILL_FILE}`;
    draft.files.push({ ...main, path: template, bytes: Buffer.from(withFrontmatter(fields, TEMPLATE_BODY)) });
    draft.notes.set(template, ['marked personal, so it ships as an empty template']);
  }
}

/** Read from the text, so that a syntax error elsewhere in the file cannot publish a personal skill. */
async function isMarkedPersonal(main?: FileEntry, metadata?: FileEntry): Promise<boolean> {
  const textOf = async (file?: FileEntry): Promise<string> =>
    file ? ((await decodeText(file.bytes)) ?? file.bytes.toString()) : '';
  const text = await textOf(main);
  const { bodyOffset, problem } = parseFrontmatter(text);
  return PERSONAL.test(problem ? text : text.slice(0, bodyOffset)) || PERSONAL.test(await textOf(metadata));
}

function plainFile({ path, bytes, mode }: FileEntry): FileEntry {
  return { type: 'file', path, bytes, mode: mode & 0o100 ? 0o755 : 0o644 };
}

function withHandling(file: FileEntry): ExportedFile {
  const isTemplate = file.path.endsWith(`/${SKILL_FILE}`) && file.bytes.includes(TEMPLATE_BODY);
  const handling: Handling = isTemplate || MCP_FILE.test(file.path) ? 'seed' : 'copy';
  return { ...file, handling: MERGED.includes(file.path) ? 'merge' : handling };
}

/** Adds the README, the install scripts and the manifest, and scans the whole. */
async function assemble(
  content: ExportedFile[],
  destination: Destination,
  resident: string[],
  root: string,
  unquotable?: string[],
): Promise<{ files: ExportedFile[]; plan: DestinationPlan; second: ScanResult }> {
  const own = (file: string, bytes: Buffer): ExportedFile => ({
    type: 'file',
    path: file,
    bytes,
    mode: file.endsWith('.sh') ? 0o755 : 0o644,
    handling: 'repo',
  });
  const readme = destination.isOurs('README.md') ? 'README.md' : 'INVENTORY.md';
  const taken = content.find((file) => [readme, MANIFEST, ...INSTALLERS].includes(file.path));
  if (taken) throw new UserError(`The export writes a ${taken.path} of its own. Rename the source's, or leave it out.`);
  const files = [
    ...content,
    ...INSTALLERS.map((name) => own(name, fs.readFileSync(path.join(SKILL_ROOT, 'assets/templates', name)))),
    own(readme, Buffer.from(await exportReadme(content, unquotable ?? []))),
  ];
  const plan = destination.plan(files, resident);
  const second = await scan(entrySource([...files, plan.manifest], root), { whole: true });
  // What is fine in a skill's description can be open in a table of them, and the user cannot edit that table.
  const quoted = second.findings.filter((finding) => finding.path === readme && isOpen(finding));
  if (unquotable || quoted.length === 0) return { files, plan, second };
  return assemble(
    content,
    destination,
    resident,
    root,
    quoted.map((finding) => finding.text),
  );
}

function classesOf(draft: Draft, shipped: Shipped, before: ScanResult): Classed[] {
  const masked = groupBy(
    before.findings.filter(({ verdict, replacement }) => verdict === 'mask' && replacement !== null),
    (finding) => finding.path,
  );
  const classOf = ({ path: file, bytes }: FileEntry): Classed => {
    const notes = [...(draft.notes.get(file) ?? [])];
    const categories = [...new Set(masked.get(file)?.map((finding) => finding.category))];
    if (shipped.get(file)?.path !== file) notes.push(`renamed to ${shipped.get(file)?.path}`);
    if (categories.length > 0) notes.push(`${listOf(categories)} masked`);
    else if (shipped.get(file)?.bytes.equals(bytes) === false) notes.push('follows a change elsewhere');
    const link = draft.followed.some((item) => isWithin(item, file)) ? ', copied from where its link leads' : '';
    if (notes.length > 0) return { kind: 'sanitize', path: file, reason: notes.join('; ') + link };
    return { kind: 'include', path: file, reason: (authoredKind(file) ?? 'named by a command or by --include') + link };
  };
  return [
    ...draft.files
      .filter((file) => shipped.has(file.path))
      .sort(byPath)
      .map(classOf),
    ...draft.excluded.sort(byPath).map(({ path, reason }): Classed => ({ kind: 'exclude', path, reason })),
  ];
}

function missingScripts(draft: Draft, leftOut: ReadonlySet<string>): string[] {
  const isThere = (name: string): boolean =>
    !leftOut.has(name) && draft.files.some((file) => isWithin(name, file.path));
  const missing = [...new Set(draft.commands.flatMap(pathsNamedIn))].filter((name) => !isThere(name));
  return missing.map((name) => `A command in the settings names ${name}, which is not in the export.`);
}
