// The pipeline, in three passes: match and learn; find the learned names and read the contexts; judge.
import path from 'node:path';
import { SHARED_CONFIG_FILE } from '../base/locations.ts';
import { detached } from '../base/text.ts';
import { privateFileReason } from '../detect/private-files.ts';
import type { Candidate } from '../detect/rule.ts';
import { definedCandidates, privateFileCandidate } from '../detect/whole-documents.ts';
import { loadWordlists, type Wordlists } from '../detect/wordlists.ts';
import type { Evidence } from '../identity/evidence.ts';
import { Learner } from '../identity/learner.ts';
import { namedTerm, termForOnePlace } from '../identity/occurrences.ts';
import type { Owner } from '../identity/owner.ts';
import { localEvidence } from '../identity/surroundings.ts';
import type { Term } from '../identity/term.ts';
import { unexplainedNames } from '../identity/unexplained.ts';
import { createProposer, type Proposer } from '../rewrite/proposer.ts';
import { foldersAbove } from '../source/contents.ts';
import type { Document, Skipped, Source } from '../source/document.ts';
import { leftOut } from '../source/walk.ts';
import { Artifact, isLockfileOrGenerated, isTestFile } from '../triage/artifact.ts';
import { findingsOf, type Triage, withoutKept } from '../triage/assemble.ts';
import { type Situated, situate } from '../triage/context.ts';
import { loadDecisions, type PlacedDecision } from '../triage/decisions.ts';
import { type Finding, isOpen, type ScanResult } from '../triage/finding.ts';
import { createIdMaker } from '../triage/ids.ts';
import { noteMasks } from '../triage/judge.ts';
import { settleOverlaps } from '../triage/overlaps.ts';
import { recall, withFindings } from '../triage/remembered.ts';
import { Rulings } from '../triage/rulings.ts';
import { loadSharedConfig, patternMatcher } from '../triage/shared-config.ts';
import { type Matched, matchedItems } from './matching.ts';
import { Spool } from './spool.ts';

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
  proposer?: Proposer;
  /** Called for every document, once its findings are final. */
  onDocument?: (document: Document, findings: Finding[]) => void | Promise<void>;
  onProgress?: (files: number) => void;
}

interface Held {
  key: number;
  path: string;
  candidates: Candidate[];
}

/** What the first pass leaves for the others. */
interface Survey {
  held: Held[];
  skipped: Skipped[];
  files: Set<string>;
  characters: number;
  learner: Learner;
  privateFiles: Map<string, string>;
  lastNamed?: string;
}

interface Run {
  spool: Spool;
  artifact: Artifact;
  proposer: Proposer;
  options: ScanOptions;
}

export async function scan(source: Source, options: ScanOptions = {}): Promise<ScanResult> {
  const { root } = source;
  const isPersonal = !options.stranger && !options.impersonal;
  const surroundings = isPersonal ? localEvidence(root) : [];
  const lists = await loadWordlists({ own: isPersonal });
  const shared = root === null || options.stranger ? undefined : await loadSharedConfig(root);
  const ignores = await patternMatcher(shared?.folder ?? '', options.whole ? [] : (shared?.ignore ?? []));
  const run: Run = {
    spool: new Spool(),
    artifact: new Artifact(),
    proposer: options.proposer ?? (await createProposer(root)),
    options,
  };
  try {
    const items = shared?.ignore.length
      ? withoutIgnored(source.items, (file) => ignores(path.join(root ?? '', file)))
      : source.items;
    const survey = await matchAll(matchedItems(items, lists, { own: isPersonal }), run);
    const remembered = withFindings(recall(isPersonal ? root : null), options.earlier ?? []);
    const recalled = remembered.names.map((name): Evidence => ({ ...name, from: 'an earlier rewrite' }));
    const files = [...survey.files];
    const folders = new Set(files.flatMap(foldersAbove));
    if (root !== null) await run.artifact.readSubjectsAround(root, folders);
    const decisions = [...(isPersonal ? loadDecisions(root, folders) : []), ...mapDecisions(options.maps)];
    const triage: Triage = {
      artifact: run.artifact,
      rulings: await Rulings.of(root, decisions, shared),
      idOf: createIdMaker(),
      privateFiles: survey.privateFiles,
      heldOpen: new Set(remembered.reviews),
    };
    const owner = survey.learner.owner({
      local: [...(await surroundings), ...recalled],
      named: namedTerms(lists, decisions, options),
      lists,
      isKept: ({ category, value }, file) => triage.rulings.keeps(triage.idOf(category, value), category, file),
      isSubject: run.artifact.isSubjectAnywhere,
    });
    const situated = survey.held.map((held) => situateAll(held, owner, survey, triage, run));
    const findings = await judgeAll(survey.held, situated, triage, run);
    return { root, findings, skipped: survey.skipped, files, characters: survey.characters };
  } finally {
    run.spool.close();
  }
}

/** The stored file that a path lies in. */
const storedFileOf = (file: string): string => (file.includes('!/') ? file.slice(0, file.indexOf('!/')) : file);

async function* withoutIgnored(items: Source['items'], isIgnored: (file: string) => boolean): Source['items'] {
  const named = new Set<string>();
  for await (const item of items) {
    const file = storedFileOf(item.path);
    if (!isIgnored(file)) yield item;
    else if (!named.has(file) && !(item.type === 'document' && item.isFolder)) {
      named.add(file);
      yield leftOut(file, `ignored by ${SHARED_CONFIG_FILE}`);
    }
  }
}

async function matchAll(batches: AsyncIterable<Matched[]>, run: Run): Promise<Survey> {
  const survey: Survey = {
    held: [],
    skipped: [],
    files: new Set(),
    characters: 0,
    learner: new Learner(),
    privateFiles: new Map(),
  };
  for await (const batch of batches) {
    for (const { item, candidates } of batch) {
      if (item.type === 'skipped') {
        survey.skipped.push(item);
        continue;
      }
      matchDocument(item, candidates, survey, run);
      if (!item.isFolder && item.part !== 'message' && item.part !== 'author')
        survey.files.add(storedFileOf(item.path));
    }
    run.options.onProgress?.(survey.files.size);
  }
  return survey;
}

function matchDocument(document: Document, matched: Candidate[], survey: Survey, run: Run): void {
  const { part, text } = document;
  const candidates = [...matched, ...definedCandidates(document)];
  const isForeign = isLockfileOrGenerated(document.path) || isTestFile(document.path);
  for (const candidate of candidates) {
    candidate.value = detached(candidate.value);
    candidate.owner &&= detached(candidate.owner);
  }
  survey.learner.note(document, candidates, isForeign);
  const isFile = part === 'content' || (part === 'name' && !document.isFolder);
  const reason = isFile ? privateFileReason(document.path, part === 'content' ? text : undefined) : undefined;
  if (reason && part === 'content' && survey.lastNamed !== document.path) {
    // A gate sees no name for a file that was only modified, and the finding belongs to the name.
    matchDocument(
      { ...document, part: 'name', text: path.posix.basename(document.path), editable: false },
      [],
      survey,
      run,
    );
  }
  if (reason) survey.privateFiles.set(document.path, reason);
  if (part === 'name') survey.lastNamed = document.path;
  if (part !== 'name') survey.characters += text.length;
  run.artifact.noteDocument(document);
  run.proposer.observe(document);
  survey.held.push({ key: run.spool.add(document), path: document.path, candidates });
}

const mapDecisions = (maps: ScanOptions['maps'] = new Map()): PlacedDecision[] =>
  [...maps].map(([text, replacement]) => ({ verdict: 'mask', text, with: replacement, within: null }));

function namedTerms(lists: Wordlists, decisions: readonly PlacedDecision[], { terms = [] }: ScanOptions): Term[] {
  const masks = decisions.flatMap((one) => (one.verdict === 'mask' && one.text ? [{ ...one, text: one.text }] : []));
  return [
    ...masks.filter(({ at }) => !at).map(({ text, as }) => namedTerm(text, 'you named it', as)),
    ...terms.filter((text) => text.trim()).map((text) => namedTerm(text, 'you named it with --term')),
    ...lists.orgNames.map((text) => namedTerm(text, 'listed in your org-names.txt', 'organisation')),
    ...lists.sourceAuthors.map(
      (text): Term => ({
        ...namedTerm(text, 'listed in your source-authors.txt', 'person'),
        category: 'source-author',
      }),
    ),
    ...masks.filter(({ at }) => at).map(({ text, as }) => termForOnePlace(text, as)),
  ];
}

function situateAll(held: Held, owner: Owner, survey: Survey, triage: Triage, run: Run): Situated[] {
  const document = run.spool.get(held.key);
  const candidates = owner.candidatesIn(document, held.candidates);
  held.candidates = [];
  const reason = survey.privateFiles.get(document.path);
  if (reason && document.part === 'name') candidates.unshift(privateFileCandidate(document, reason));
  const situated = situate(document, settleOverlaps(candidates, document.text));
  run.artifact.noteCandidates(document, withoutKept(situated, document.path, triage));
  return situated;
}

async function judgeAll(
  held: readonly Held[],
  situated: Situated[][],
  triage: Triage,
  { spool, proposer, options }: Run,
): Promise<Finding[]> {
  for (const [index, { path: file }] of held.entries()) noteMasks(situated[index] ?? [], file, triage.artifact);
  const all: Finding[] = [];
  for (const [index, { key }] of held.entries()) {
    const candidates = situated[index] ?? [];
    situated[index] = [];
    if (!candidates.length && !options.onDocument) continue;
    const document = spool.get(key);
    const isOwned = candidates.length > 0 && triage.artifact.ownershipOf(document.path) === 'owned';
    const unexplained = isOwned ? situate(document, unexplainedNames(document, candidates)) : [];
    const findings = findingsOf(
      document,
      [...candidates, ...unexplained].sort((a, b) => a.start - b.start),
      triage,
    );
    if (findings.some(isOpen)) await proposer.propose(document, findings);
    await options.onDocument?.(document, findings);
    for (const finding of findings) all.push(finding);
  }
  // The sort is stable, so a file's findings stay in the order of its documents and their text.
  return all.sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path)));
}
