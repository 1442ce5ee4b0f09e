// What the artifact as a whole says: what it is about, and whether it describes somebody's real environment.
import { memoised, once, perPath } from '../base/text.ts';
import { expansionsOf, spellsOut } from '../detect/acronyms.ts';
import { partsOf } from '../detect/words.ts';
import type { Document } from '../source/document.ts';
import type { Situated } from './context.ts';
import { isOwned, type Signs, signsIn } from './signs.ts';
import { chiefPartOf, holdsName, wordsOf, wordsOfName } from './subjects.ts';
import { folderOf, type Topics } from './topics.ts';

/** `owned`: it describes a real environment. `generic`: it teaches with samples. */
export type Ownership = 'owned' | 'unknown' | 'generic';

interface Tally {
  files: number;
  ownedFiles: number;
  sampleFiles: number;
}

/** A skill, or all that lies in none. */
interface Scope extends Tally {
  folder: string;
  isSkill: boolean;
  called: Set<string> | undefined;
  /** The clouds whose services it is about. */
  clouds: Set<string> | undefined;
  /** The clouds that it names, by any word that has no other meaning. */
  namedClouds: Set<string> | undefined;
}

/** What a scope says that it is about, and that it needs. */
interface Statements {
  isSubject(name: string): boolean;
  isChiefSubject(name: string): boolean;
  isDependency(name: string): boolean;
}

/** What one document's candidates say of the artifact. It is plain data, so that every thread of a scan can have it. */
export interface Facts {
  path: string;
  called?: string[];
  claimed?: string[];
  clouds?: string[];
  namedClouds?: string[];
  /** The full names of people. */
  people?: string[];
  /** Unset for a name or a field, which says too little. */
  signs: Signs | undefined;
  hasCandidates: boolean;
}

const WORKING_FILE =
  /(?:^|\/)(?:\.(?:claude|agents|cursor|codex)\/|CLAUDE\.md|AGENTS\.md|MEMORY\.md|memory\/|incidents?\/|post-?mortems?\/|\.github\/workflows\/|\.ssh\/)|runbook|\.tfvars$/i;

export const isLockfileOrGenerated: (file: string) => boolean = perPath((file) =>
  /(?:^|\/)(?:node_modules|vendor|third[-_]party)\/|(?:\.lock|-lock\.(?:json|ya?ml)|\.sum|\.min\.(?:js|css)|\.xsd)$/.test(
    file,
  ),
);
export const isTestFile: (file: string) => boolean = perPath((file) =>
  /(?:^|\/)(?:tests?|__tests__|spec|fixtures?|testdata|__mocks__|evals)\/|[._](?:test|spec)\.\w+$|(?:^|\/)test_\w+\.py$/.test(
    file,
  ),
);

/** Tells whether any of the texts holds a name. They are read only if that is asked. */
function holderAmong(texts: () => readonly string[]): (name: string) => boolean {
  const words = once((): string => texts().map(wordsOf).join(''));
  return memoised((name) => holdsName(words(), name));
}

function withAll(set: Set<string> = new Set(), values: readonly string[]): Set<string> {
  for (const value of values) set.add(value);
  return set;
}

export class Artifact {
  private readonly topics: Topics;
  private readonly signs = new Map<string, Signs>();
  private readonly scopes = new Map<string, Scope>();
  private readonly whole: Tally = { files: 0, ownedFiles: 0, sampleFiles: 0 };
  private readonly claimed = new Set<string>();
  private readonly nameParts = new Set<string>();
  /** Names and ids that are masked somewhere, with the reason. */
  readonly masked = new Map<string, string>();
  readonly hasAuthors: boolean;

  constructor(topics: Topics) {
    this.topics = topics;
    this.hasAuthors = topics.hasAuthors;
  }

  factsOf(document: Document, candidates: readonly Situated[]): Facts | undefined {
    const { path, part } = document;
    const isText = part === 'content' || part === 'extracted' || part === 'message';
    if (!isText && !candidates.length) return undefined;
    const signs = isText ? signsIn(document, candidates) : undefined;
    const facts: Facts = { path, signs, hasCandidates: candidates.length > 0 };
    const add = (list: 'called' | 'claimed' | 'clouds' | 'namedClouds' | 'people', value: string): void => {
      facts[list] ??= [];
      facts[list].push(value);
    };
    for (const { context, category, value, owner, place, flags } of candidates) {
      if (category === 'person' && value.includes(' ')) add('people', value);
      const isService = category === 'cloud-abbreviation' && place === 'frontmatter';
      if (isService && owner && this.isChiefSubject(path, value)) add('clouds', owner.toLowerCase());
      const isCloudsOwn = category === 'cloud-abbreviation' && !flags?.has('word');
      if (isCloudsOwn && owner && !facts.namedClouds?.includes(owner)) add('namedClouds', owner);
      if (context === 'called') add('called', value);
      if (context === 'asserted' || (context === 'ours' && category === 'cloud-region')) add('claimed', value);
    }
    return facts;
  }

  /** Takes every document's facts, in the order of the documents, before anything is judged. */
  note({ path, called, claimed, clouds, namedClouds, people, signs, hasCandidates }: Facts): void {
    const scope = this.scopeFor(path);
    if (called) scope.called = withAll(scope.called, called);
    if (clouds) scope.clouds = withAll(scope.clouds, clouds);
    if (namedClouds) scope.namedClouds = withAll(scope.namedClouds, namedClouds);
    if (claimed) withAll(this.claimed, claimed);
    if (people) withAll(this.nameParts, people.flatMap(partsOf));
    if (!signs) return;
    this.signs.set(path, signs);
    if (!hasCandidates || isTestFile(path)) return;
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

  /** Asked only once every document's facts are noted. */
  ownershipOf = perPath((file): Ownership => this.weigh(file));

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
  isSubject = (file: string, name: string): boolean => this.statementsFor(file).isSubject(name);
  /** The same, leaving out what a description only offers. */
  isChiefSubject = (file: string, name: string): boolean => this.statementsFor(file).isChiefSubject(name);

  private readonly allSubjects = once((): string => [...this.topics.subjects.values()].flat().map(wordsOf).join(''));
  isSubjectAnywhere = memoised((name): boolean => this.allSubjects().includes(wordsOfName(name)));

  private readonly titleWordsOf = perPath((file) => wordsOf(this.topics.titles.get(file) ?? '') + wordsOf(file));
  isInTitle = (file: string, name: string): boolean => this.titleWordsOf(file).includes(wordsOfName(name));
  isAboutServiceOf = (file: string, cloud: string): boolean =>
    this.scopeFor(file).clouds?.has(cloud.toLowerCase()) ?? false;
  namesCloud = (file: string, cloud: string): boolean => this.scopeFor(file).namedClouds?.has(cloud) ?? false;
  isInSkill = (file: string): boolean => this.scopeFor(file).isSkill;
  /** Whether the author says anywhere that this vendor or region is theirs. */
  isClaimed = (value: string): boolean => this.claimed.has(value);

  isPartOfPersonsName = (word: string): boolean => this.nameParts.has(word);

  private readonly allTitles = once((): string =>
    [...this.topics.titles.values(), ...[...this.topics.subjects.values()].flat()].join('\n'),
  );
  isSpelledOut = memoised(
    (acronym): boolean =>
      spellsOut(this.topics.glosses.get(acronym)?.join('\n') ?? '', acronym, true) ||
      spellsOut(this.allTitles(), acronym),
  );

  /** The phrases that stand in brackets beside these initials, or before them. */
  expansionsOf = memoised((acronym): string[] => {
    const glosses = this.topics.glosses.get(acronym);
    return glosses ? expansionsOf(glosses.join('\n'), acronym, true) : [];
  });

  private readonly folderNames = once(
    (): Set<string> => new Set([...this.topics.skills, ...this.topics.titles.keys()].flatMap((one) => one.split('/'))),
  );
  hasFolder = (name: string): boolean => this.folderNames().has(name);

  isCalled(file: string, value: string): boolean {
    return this.scopeFor(file).called?.has(value) || this.statementsFor(file).isDependency(value);
  }

  private readonly scopeFor = perPath((file): Scope => {
    let folder = folderOf(file);
    while (folder && !this.topics.skills.has(folder)) folder = folderOf(folder.slice(0, -1));
    const scope = this.scopes.get(folder) ?? this.newScope(folder);
    this.scopes.set(folder, scope);
    return scope;
  });

  private newScope(folder: string): Scope {
    const isSkill = this.topics.skills.has(folder);
    return {
      files: 0,
      ownedFiles: 0,
      sampleFiles: 0,
      folder,
      isSkill,
      called: undefined,
      clouds: undefined,
      namedClouds: undefined,
    };
  }

  private readonly statementsFor = (file: string): Statements => this.statementsOf(this.scopeFor(file).folder);

  private readonly statementsOf = perPath((folder): Statements => {
    const { subjects, dependencies } = this.topics;
    const stated = (): string[] => [...new Set([folder, ''])].flatMap((scope) => subjects.get(scope) ?? []);
    return {
      isSubject: holderAmong(() => [...stated(), folder]),
      isChiefSubject: holderAmong(() => [...stated().map(chiefPartOf), folder]),
      isDependency: holderAmong(() => dependencies.get(folder) ?? []),
    };
  });
}
