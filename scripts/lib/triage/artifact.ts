// What the artifact as a whole says: what it is about, and whether it describes somebody's real environment.
import fs from 'node:fs';
import path from 'node:path';
import { ancestorsOf, isInside } from '../base/locations.ts';
import { memoised } from '../base/text.ts';
import type { Document } from '../source/document.ts';
import { readTextFile } from '../source/encoding.ts';
import type { Situated } from './context.ts';
import { isOwned, type Signs, signsIn } from './signs.ts';
import { artifactRoot } from './store.ts';
import { chiefPartOf, dependenciesOf, holdsName, subjectOf, wordsOf } from './subjects.ts';

/** `owned`: it describes a real environment. `generic`: it teaches with samples. */
export type Ownership = 'owned' | 'unknown' | 'generic';

interface Tally {
  files: number;
  ownedFiles: number;
  sampleFiles: number;
}

interface Scope extends Tally {
  called: Set<string>;
  /** The clouds whose services it is about. */
  clouds: Set<string>;
}

const WORKING_FILE =
  /(?:^|\/)(?:\.(?:claude|agents|cursor|codex)\/|CLAUDE\.md|AGENTS\.md|MEMORY\.md|memory\/|incidents?\/|post-?mortems?\/|\.github\/workflows\/|\.ssh\/)|runbook|\.tfvars$/i;

export const isLockfileOrGenerated: (file: string) => boolean = memoised((file) =>
  /(?:^|\/)(?:node_modules|vendor|third[-_]party)\/|(?:\.lock|-lock\.(?:json|ya?ml)|\.sum|\.min\.(?:js|css)|\.xsd)$/.test(
    file,
  ),
);
export const isTestFile: (file: string) => boolean = memoised((file) =>
  /(?:^|\/)(?:tests?|__tests__|spec|fixtures?|testdata|__mocks__|evals)\/|[._](?:test|spec)\.\w+$|(?:^|\/)test_\w+\.py$/.test(
    file,
  ),
);

const folderOf = (file: string): string => file.slice(0, file.lastIndexOf('/') + 1);

export class Artifact {
  /** By the folder of a skill, or '' for the whole. */
  private readonly subjects = new Map<string, string>();
  private readonly chiefSubjects = new Map<string, string>();
  /** By the folder of a manifest. */
  private readonly dependencies = new Map<string, string>();
  private readonly titles = new Map<string, string>();
  private readonly skills = new Set<string>();
  private readonly signs = new Map<string, Signs>();
  private readonly scopes = new Map<string, Scope>();
  private readonly whole: Tally = { files: 0, ownedFiles: 0, sampleFiles: 0 };
  private readonly claimed = new Set<string>();
  /** Names and ids that are masked somewhere, with the reason. */
  readonly masked = new Map<string, string>();
  /** Whether commit authors are being scanned, as in a scan of the history and not in a gate. */
  hasAuthors = false;

  noteDocument({ part, path: file, text }: Document): void {
    if (part === 'author') this.hasAuthors = true;
    const needed = part === 'content' ? dependenciesOf(file, text) : '';
    if (needed) this.dependencies.set(folderOf(file), (this.dependencies.get(folderOf(file)) ?? '') + wordsOf(needed));
    if (part !== 'content' || !/\.md$|^package\.json$|^stdin$/i.test(file)) return;
    const subject = subjectOf(file === 'stdin' && text.startsWith('---') ? 'SKILL.md' : file, text);
    const isSkill = /(?:^|\/)(?:skill\.md|stdin)$/i.test(file);
    if (isSkill) this.skills.add(folderOf(file));
    if (isSkill || /^(?:readme\.md|package\.json)$/i.test(file)) this.addSubject(folderOf(file), subject);
    else this.titles.set(file, wordsOf(subject));
  }

  /** A scan of one file, or of a commit, does not include the SKILL.md that says what the file is about. */
  async readSubjectsAround(root: string, subfolders: Iterable<string>): Promise<void> {
    const folders = new Set(['', ...subfolders].map((folder) => path.join(root, folder)));
    const top = artifactRoot(root);
    const above = ancestorsOf(root)
      .slice(1, 4)
      .filter((folder) => (top === root ? !fs.existsSync(path.join(root, '.git')) : isInside(top, folder)));
    for (const folder of [...folders, ...above]) {
      const relative = isInside(root, folder) ? path.relative(root, folder).split(path.sep).join('/') : '';
      const scope = relative && `${relative}/`;
      const file = path.join(folder, 'SKILL.md');
      if (this.skills.has(scope) || !fs.statSync(file, { throwIfNoEntry: false })?.isFile()) continue;
      this.skills.add(scope);
      this.addSubject(scope, subjectOf(file, await readTextFile(file).catch(() => '')));
    }
  }

  noteCandidates(document: Document, candidates: readonly Situated[]): void {
    const scope = this.scopeFor(document.path);
    for (const { context, category, value, owner, place } of candidates) {
      const isService = category === 'cloud-abbreviation' && place === 'frontmatter';
      if (isService && owner && this.isChiefSubject(document.path, value)) scope.clouds.add(owner.toLowerCase());
      if (context === 'called') scope.called.add(value);
      if (context === 'asserted' || (context === 'ours' && category === 'cloud-region')) this.claimed.add(value);
    }
    if (document.part !== 'content' && document.part !== 'extracted' && document.part !== 'message') return;
    const signs = signsIn(document, candidates);
    this.signs.set(document.path, signs);
    if (!candidates.length || isTestFile(document.path)) return;
    for (const tally of [scope, this.whole]) {
      tally.files++;
      if (isOwned(signs)) tally.ownedFiles++;
      else if (signs.samples) tally.sampleFiles++;
    }
  }

  /** Whether it is a collection of generic material. */
  get teaches(): boolean {
    return this.whole.sampleFiles >= 3 && this.whole.sampleFiles > this.whole.ownedFiles * 5;
  }

  /** Whether the signs are too many, or too unmixed, for a value in the file to be a sample. */
  isPlainlyOwned(file: string): boolean {
    const { owned = 0, samples = 0 } = this.signs.get(file) ?? {};
    return owned >= 2 || samples < 1;
  }

  isLesson = (file: string): boolean => this.teaches || (this.signs.get(file)?.samples ?? 0) >= 5;

  /** Asked only once every file's candidates are noted. */
  ownershipOf = memoised((file): Ownership => this.weigh(file));

  private weigh(file: string): Ownership {
    const signs = this.signs.get(file) ?? { owned: 0, samples: 0 };
    const scope = this.scopeFor(file);
    const { teaches } = this;
    // In a collection of generic material, one odd value is more likely a sample than a slip.
    if (isOwned(signs) && (!teaches || signs.owned >= 2)) return 'owned';
    // Instructions kept inside a project are about that project.
    const isWorking = WORKING_FILE.test(file) && (!this.isInSkill(file) || /(?:^|\/)\.\w+\//.test(file));
    if (isWorking && signs.owned >= 0.5 && signs.samples < 5) return 'owned';
    const isOwnersCollection = this.whole.ownedFiles > 1 && this.whole.ownedFiles >= this.whole.files * 0.5;
    if (signs.samples >= (isOwnersCollection ? 5 : 2)) return 'generic';
    const isInSkill = this.isInSkill(file);
    const isAmongOwned = ({ files, ownedFiles }: Tally): boolean => ownedFiles > 0 && ownedFiles >= files * 0.3;
    if (!teaches && (isAmongOwned(scope) || (this.whole.ownedFiles > 1 && isAmongOwned(this.whole)))) return 'owned';
    if (isWorking && !teaches && (this.whole.ownedFiles || signs.owned >= 0.5)) return 'owned';
    const isAmongSamples = teaches ? isInSkill || !WORKING_FILE.test(file) : isInSkill && scope.sampleFiles > 1;
    return signs.samples > signs.owned * 2 || (isAmongSamples && !isOwned(signs)) ? 'generic' : 'unknown';
  }

  /** Whether the file's skill, or the artifact, is about this name. */
  isSubject = (file: string, name: string): boolean => this.isAmong(this.subjects, file, name);
  /** The same, leaving out what a description only offers. */
  isChiefSubject = (file: string, name: string): boolean => this.isAmong(this.chiefSubjects, file, name);

  isSubjectAnywhere = memoised((name): boolean => {
    const words = wordsOf(name);
    return [...this.subjects.values()].some((subject) => subject.includes(words));
  });

  isInTitle = (file: string, name: string): boolean =>
    `${this.titles.get(file)} ${wordsOf(file)}`.includes(wordsOf(name));
  isAboutServiceOf = (file: string, cloud: string): boolean => this.scopeFor(file).clouds.has(cloud.toLowerCase());
  isCalled = (file: string, value: string): boolean =>
    this.scopeFor(file).called.has(value) || holdsName(this.dependencies.get(this.scopeNameOf(file)) ?? '', value);
  /** Whether the author says anywhere that this vendor or region is theirs. */
  isClaimed = (value: string): boolean => this.claimed.has(value);
  isInSkill = (file: string): boolean => this.skills.has(this.scopeNameOf(file));

  private isAmong(subjects: ReadonlyMap<string, string>, file: string, name: string): boolean {
    const scope = this.scopeNameOf(file);
    return [subjects.get(scope), subjects.get(''), wordsOf(scope)].some((words = '') => holdsName(words, name));
  }

  private addSubject(scope: string, subject: string): void {
    this.subjects.set(scope, (this.subjects.get(scope) ?? '') + wordsOf(subject));
    this.chiefSubjects.set(scope, (this.chiefSubjects.get(scope) ?? '') + wordsOf(chiefPartOf(subject)));
  }

  /** Asked only once every skill is known. */
  private readonly scopeNameOf = memoised((file): string => {
    let folder = folderOf(file);
    while (folder && !this.skills.has(folder)) folder = folderOf(folder.slice(0, -1));
    return folder;
  });

  private scopeFor(file: string): Scope {
    const name = this.scopeNameOf(file);
    const scope = this.scopes.get(name) ?? {
      files: 0,
      ownedFiles: 0,
      sampleFiles: 0,
      called: new Set(),
      clouds: new Set(),
    };
    this.scopes.set(name, scope);
    return scope;
  }
}
