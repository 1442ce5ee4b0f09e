// What the artifact as a whole says: what it is about, and whether it describes somebody's real environment.
import { memoised, once, perPath } from '../base/text.ts';
import { expansionsOf, spellsOut } from '../detect/acronyms.ts';
import { partsOf } from '../detect/words.ts';
import type { Document } from '../source/document.ts';
import { addTo, type Census, emptyCensus, type Scope, scopeIn, type Tally } from './census.ts';
import type { Situated } from './context.ts';
import { isSampleFile } from './provenance.ts';
import { isOwned, type Signs, signsIn } from './signs.ts';
import { chiefPartOf, holdsName, wordsOf, wordsOfName } from './subjects.ts';
import { folderOf, type Topics } from './topics.ts';

/** `owned`: it describes a real environment. `generic`: it teaches with samples. */
export type Ownership = 'owned' | 'unknown' | 'generic';

/** What a scope says that it is about, and that it needs. */
interface Statements {
  isSubject(name: string): boolean;
  isChiefSubject(name: string): boolean;
  isDependency(name: string): boolean;
}

/** What is known of the files of one batch, by their paths. It is put away with them between the passes. */
export interface Pages {
  titles: Map<string, string>;
  signs: Map<string, Signs>;
}

const SCOPES_REMEMBERED = 100;
const WORKING_FILE =
  /(?:^|\/)(?:\.(?:claude|agents|cursor|codex)\/|CLAUDE\.md|AGENTS\.md|MEMORY\.md|memory\/|incidents?\/|post-?mortems?\/|\.github\/workflows\/|\.ssh\/)|runbook|\.tfvars$/i;

/** Tells whether any of the texts holds a name. They are read only if that is asked. */
function holderAmong(texts: () => readonly string[]): (name: string) => boolean {
  const words = once((): string => texts().map(wordsOf).join(''));
  return memoised((name) => holdsName(words(), name));
}

const isOwnersName = ({ rule, category }: Situated): boolean => rule === 'learned-name' && category === 'person';

const [wordsOfTitle, wordsOfPath] = [perPath(wordsOf), perPath(wordsOf)];

export class Artifact {
  private readonly topics: Topics;
  private pages: Pages = { titles: new Map(), signs: new Map() };
  private readonly ownerships = new Map<string, Ownership>();
  /** Of the documents that were noted here, until the other threads' are added. */
  readonly census: Census = emptyCensus();
  /** Names and ids that are masked somewhere, with the reason. */
  readonly masked = new Map<string, string>();
  readonly hasAuthors: boolean;

  constructor(topics: Topics) {
    this.topics = topics;
    this.hasAuthors = topics.hasAuthors;
  }

  /** Every question about a file, and every note, is about these until the next call. */
  turnTo(pages: Pages): void {
    this.pages = pages;
    this.ownerships.clear();
  }

  /** Takes every document's candidates before anything is judged. */
  note(document: Document, candidates: readonly Situated[]): void {
    const { path, part } = document;
    const { census } = this;
    const isText = part === 'content' || part === 'extracted' || part === 'message';
    // A name or a field says too little to have signs.
    const signs = isText ? signsIn(document, candidates) : undefined;
    if (signs) this.pages.signs.set(path, signs);
    if (!candidates.length) return;
    const scope = this.scopeFor(path);
    for (const { context, category, value, owner, place, flags } of candidates) {
      if (category === 'person' && value.includes(' ')) for (const word of partsOf(value)) census.nameParts.add(word);
      if (category === 'cloud-abbreviation' && owner) {
        if (place === 'frontmatter' && this.isChiefSubject(path, value)) addTo(scope, 'clouds', owner.toLowerCase());
        if (!flags?.has('word')) addTo(scope, 'namedClouds', owner);
      }
      if (context === 'called') addTo(scope, 'called', value);
      if (context === 'asserted' || (context === 'ours' && category === 'cloud-region')) census.claimed.add(value);
    }
    if (!signs || isSampleFile(path)) return;
    // A file that only names the owner must not thin out the share of those that are theirs.
    if (!isOwned(signs) && !signs.samples && candidates.every(isOwnersName)) return;
    for (const tally of [scope, census.whole]) {
      tally.files++;
      if (isOwned(signs)) tally.ownedFiles++;
      else if (signs.samples) tally.sampleFiles++;
    }
  }

  /** Whether it is a collection of generic material. */
  get teaches(): boolean {
    return this.census.whole.sampleFiles >= 3 && this.census.whole.sampleFiles > this.census.whole.ownedFiles * 5;
  }

  /** Whether the signs are too many, or too unmixed, for a value in the file to be a sample. */
  isPlainlyOwned(file: string): boolean {
    const { owned = 0, samples = 0 } = this.pages.signs.get(file) ?? {};
    return owned >= 2 || samples < 1;
  }

  isLesson = (file: string): boolean => this.teaches || (this.pages.signs.get(file)?.samples ?? 0) >= 5;

  /** Until the census is whole, it is only a forecast. */
  ownershipOf(file: string): Ownership {
    let ownership = this.ownerships.get(file);
    if (!ownership) {
      ownership = this.weigh(file);
      this.ownerships.set(file, ownership);
    }
    return ownership;
  }

  private weigh(file: string): Ownership {
    const signs = this.pages.signs.get(file) ?? { owned: 0, samples: 0 };
    const scope = this.scopeFor(file);
    const { teaches } = this;
    // In a collection of generic material, one odd value is more likely a sample than a slip.
    if (isOwned(signs) && (!teaches || signs.owned >= 2)) return 'owned';
    // Instructions kept inside a project are about that project.
    const isWorking = WORKING_FILE.test(file) && (!this.isInSkill(file) || /(?:^|\/)\.\w+\//.test(file));
    if (isWorking && signs.owned >= 0.5 && signs.samples < 5) return 'owned';
    const isOwnersCollection =
      this.census.whole.ownedFiles > 1 && this.census.whole.ownedFiles >= this.census.whole.files * 0.5;
    if (signs.samples >= (isOwnersCollection ? 5 : 2)) return 'generic';
    const isInSkill = this.isInSkill(file);
    const isAmongOwned = ({ files, ownedFiles }: Tally): boolean => ownedFiles > 0 && ownedFiles >= files * 0.3;
    if (!teaches && (isAmongOwned(scope) || (this.census.whole.ownedFiles > 1 && isAmongOwned(this.census.whole))))
      return 'owned';
    if (isWorking && !teaches && (this.census.whole.ownedFiles || signs.owned >= 0.5)) return 'owned';
    const isAmongSamples = teaches ? isInSkill || !WORKING_FILE.test(file) : isInSkill && scope.sampleFiles > 1;
    return signs.samples > signs.owned * 2 || (isAmongSamples && !isOwned(signs)) ? 'generic' : 'unknown';
  }

  /** Whether the file's skill, or the artifact, is about this name. */
  isSubject = (file: string, name: string): boolean => this.statementsFor(file).isSubject(name);
  /** The same, leaving out what a description only offers. */
  isChiefSubject = (file: string, name: string): boolean => this.statementsFor(file).isChiefSubject(name);

  private readonly allSubjects = once((): string => [...this.topics.subjects.values()].flat().map(wordsOf).join(''));
  isSubjectAnywhere = memoised((name): boolean => this.allSubjects().includes(wordsOfName(name)));

  isInTitle(file: string, name: string): boolean {
    const words = wordsOfName(name);
    return wordsOfTitle(this.pages.titles.get(file) ?? '').includes(words) || wordsOfPath(file).includes(words);
  }

  isAboutServiceOf = (file: string, cloud: string): boolean =>
    this.scopeFor(file).clouds?.has(cloud.toLowerCase()) ?? false;
  namesCloud = (file: string, cloud: string): boolean => this.scopeFor(file).namedClouds?.has(cloud) ?? false;
  isInSkill = (file: string): boolean => this.topics.skills.has(this.scopeFor(file).folder);
  /** Whether the author says anywhere that this vendor or region is theirs. */
  isClaimed = (value: string): boolean => this.census.claimed.has(value);

  isPartOfPersonsName = (word: string): boolean => this.census.nameParts.has(word);

  private readonly allTitles = once((): string =>
    [...this.topics.titles, ...[...this.topics.subjects.values()].flat()].join('\n'),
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

  hasFolder = (name: string): boolean => this.topics.segments.has(name);

  isCalled(file: string, value: string): boolean {
    return this.scopeFor(file).called?.has(value) || this.statementsFor(file).isDependency(value);
  }

  private readonly scopeFor = perPath((file): Scope => {
    let folder = folderOf(file);
    while (folder && !this.topics.skills.has(folder)) folder = folderOf(folder.slice(0, -1));
    return scopeIn(this.census, folder);
  });

  private readonly statementsFor = (file: string): Statements => this.statementsOf(this.scopeFor(file).folder);

  private readonly statementsOf = memoised((folder): Statements => {
    const { subjects, dependencies } = this.topics;
    const stated = (): string[] => [...new Set([folder, ''])].flatMap((scope) => subjects.get(scope) ?? []);
    return {
      isSubject: holderAmong(() => [...stated(), folder]),
      isChiefSubject: holderAmong(() => [...stated().map(chiefPartOf), folder]),
      isDependency: holderAmong(() => dependencies.get(folder) ?? []),
    };
  }, SCOPES_REMEMBERED);
}
