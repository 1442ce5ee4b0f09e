// The pipeline, in three passes: match and learn; find the learned names and read the contexts; judge.
import path from 'node:path';
import { SHARED_CONFIG_FILE } from '../base/locations.ts';
import { detached } from '../base/text.ts';
import { loadWordlists } from '../detect/wordlists.ts';
import type { Evidence } from '../identity/evidence.ts';
import { localEvidence } from '../identity/surroundings.ts';
import { createProposer, type Proposer } from '../rewrite/proposer.ts';
import { foldersAbove } from '../source/contents.ts';
import { type Document, isGitPart, type Source } from '../source/document.ts';
import { leftOut } from '../source/walk.ts';
import { loadDecisions, type PlacedDecision } from '../triage/decisions.ts';
import { byPath, type Finding, isOpen, type KeepCount, type ScanResult } from '../triage/finding.ts';
import { recall, withFindings } from '../triage/remembered.ts';
import { loadSharedConfig, patternMatcher, type SharedConfig } from '../triage/shared-config.ts';
import { folderOf, readTopicsAround } from '../triage/topics.ts';
import type { Briefing } from './briefing.ts';
import { Crew } from './crew.ts';
import { type Batch, Intake, storedFileOf } from './intake.ts';
import type { Verdicts } from './shard.ts';
import { Shortlist } from './shortlist.ts';

export interface ScanOptions {
  /** More names to mask. */
  terms?: readonly string[];
  /** Text to mask, each with the user's own replacement. */
  maps?: ReadonlyMap<string, string>;
  /** The artifact is somebody else's: its shared file is not trusted, and nothing of the user's applies. */
  stranger?: boolean;
  /** Leaves out the user's identity, wordlists and decisions, so that the result is the same on every machine. */
  impersonal?: boolean;
  /** Also reads the paths that the shared file ignores, as anything that ships must. */
  whole?: boolean;
  /** What a scan found before these bytes were rewritten. Its names are still known, and its reviews still open. */
  earlier?: readonly Finding[];
  /** For a report that lists no keeps: they are counted, and only those of credentials are among the findings. */
  countKeeps?: boolean;
  /** For a text report of the first values, or of all. A large scan then drafts and holds only what that shows. */
  shows?: 'first' | 'all';
  proposer?: Proposer;
  /** Called for every document, once its findings are final. */
  onDocument?: (document: Document, findings: Finding[]) => void | Promise<void>;
  onProgress?: (files: number) => void;
}

/** Takes the findings of one document. */
export type Sink = (findings: Finding[]) => void;

export async function scan(source: Source, options: ScanOptions = {}): Promise<ScanResult> {
  const byDocument: Finding[][] = [];
  const result = await scanInto((findings) => byDocument.push(findings), source, options);
  // The sort is stable, so a file's findings stay in the order of its documents and their text.
  return { ...result, findings: byDocument.sort((a, b) => byPath(a[0] as Finding, b[0] as Finding)).flat() };
}

/** A scan that holds on to no finding. */
export async function scanInto(
  sink: Sink,
  source: Source,
  options: ScanOptions,
): Promise<Omit<ScanResult, 'findings'>> {
  const { root } = source;
  const isPersonal = !options.stranger && !options.impersonal;
  const surroundings = isPersonal ? localEvidence(root) : [];
  const shared = root === null || options.stranger ? undefined : await loadSharedConfig(root);
  const items = shared?.ignore.length && !options.whole ? withoutIgnored(source, shared) : source.items;
  const proposer = options.proposer ?? (await createProposer(root));
  const intake = new Intake();
  const crew = new Crew(await loadWordlists({ own: isPersonal }), isPersonal);
  try {
    await crew.match(observed(intake, items, proposer, options));
    const known = await knownAround(root, intake, surroundings, isPersonal, options);
    proposer.avoid?.(known);
    await crew.situate({ ...known, shared });
    const { skipped, characters } = intake;
    const wanted = { everyDocument: options.onDocument !== undefined, keepsAsIds: options.countKeeps === true };
    const shortlist = options.shows && proposer.isSketch() ? new Shortlist(options.shows === 'all') : undefined;
    const countedKeeps = await deliver(crew.judge(wanted), sink, proposer, shortlist, options);
    const covered = { root, skipped, files: [...intake.files], characters };
    return {
      ...covered,
      ...(options.countKeeps && { countedKeeps }),
      ...(shortlist && { abridged: shortlist.values }),
    };
  } finally {
    crew.close();
  }
}

/** What the second pass needs beside the text's own lessons: the user's decisions, and what lies around the files. */
async function knownAround(
  root: string | null,
  { files, topics, privateFiles }: Intake,
  surroundings: Promise<Evidence[]> | Evidence[],
  isPersonal: boolean,
  { earlier = [], terms = [], maps }: ScanOptions,
): Promise<Omit<Briefing, 'lessons' | 'shared' | 'idKey'>> {
  const remembered = withFindings(recall(isPersonal ? root : null), earlier);
  const recalled = remembered.names.map(
    (name): Evidence => ({ ...name, from: 'a place that the rewrite masks or leaves open' }),
  );
  const folders = foldersOf(files);
  if (root !== null) await readTopicsAround(topics, root, folders);
  return {
    root,
    terms,
    decisions: [...(isPersonal ? loadDecisions(root, folders) : []), ...mapDecisions(maps)],
    local: [...(await surroundings), ...recalled],
    topics,
    privateFiles,
    heldOpen: new Set(remembered.reviews),
  };
}

function foldersOf(files: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const file of files)
    if (!folders.has(folderOf(file).slice(0, -1))) for (const folder of foldersAbove(file)) folders.add(folder);
  return folders;
}

async function* withoutIgnored({ root, items }: Source, shared: SharedConfig): Source['items'] {
  const isIgnored = await patternMatcher(shared.folder, shared.ignore);
  const named = new Set<string>();
  for await (const item of items) {
    const file = storedFileOf(item.path);
    if ((item.type === 'document' && isGitPart(item.part)) || !isIgnored(path.join(root ?? '', file))) yield item;
    else if (!named.has(file) && !(item.type === 'document' && item.isFolder)) {
      named.add(file);
      yield leftOut(file, `ignored by ${SHARED_CONFIG_FILE}`);
    }
  }
}

async function* observed(
  intake: Intake,
  items: Source['items'],
  proposer: Proposer,
  { onProgress }: ScanOptions,
): AsyncGenerator<Batch> {
  for await (const batch of intake.batchesOf(items)) {
    for (const document of batch.documents) proposer.observe(document);
    yield batch;
    onProgress?.(intake.files.size);
  }
}

const mapDecisions = (maps: ScanOptions['maps'] = new Map()): PlacedDecision[] =>
  [...maps].map(([text, replacement]) => ({ verdict: 'mask', text, with: replacement, within: null }));

/** A finding outlives its document. */
function detachTexts(finding: Finding): void {
  finding.text = detached(finding.text);
  finding.before = detached(finding.before);
  finding.after = detached(finding.after);
}

/** Gives the open findings their replacements, and hands all on. Returns the count of the keeps that it did not. */
async function deliver(
  batches: AsyncIterable<Verdicts>,
  sink: Sink,
  proposer: Proposer,
  shortlist: Shortlist | undefined,
  { onDocument, countKeeps }: ScanOptions,
): Promise<KeepCount> {
  const kept: KeepCount = { places: 0, ids: new Set() };
  const count = (id: string): void => {
    kept.places++;
    kept.ids.add(id);
  };
  // A report hides every credential by its value, also a kept one.
  const isListed = (finding: Finding): boolean => !countKeeps || isOpen(finding) || finding.category === 'secret';
  for await (const { documents, keptIds } of batches) {
    keptIds.forEach(count);
    for (const { document, findings } of documents) {
      if (document && findings.some(isOpen)) await proposer.propose(document, findings, shortlist?.toDraft(findings));
      if (document && onDocument) await onDocument(document, findings);
      for (const finding of findings) if (!isListed(finding)) count(finding.id);
      const listed = findings.filter((finding) =>
        shortlist && isOpen(finding) ? shortlist.holds(finding) : isListed(finding),
      );
      listed.forEach(detachTexts);
      if (listed.length) sink(listed);
    }
  }
  return kept;
}
