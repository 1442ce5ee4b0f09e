// What the artifact as a whole says: what it is about, and whether it describes somebody's real environment.
import fs from 'node:fs';
import path from 'node:path';
import { ancestorsOf, isInside } from '../base/locations.ts';
import type { Document } from '../source/document.ts';
import { readTextFile } from '../source/encoding.ts';
import type { Situated } from './context.ts';
import { artifactRoot } from './store.ts';

/** `owned`: it describes a real environment. `generic`: it teaches with samples. */
export type Ownership = 'owned' | 'unknown' | 'generic';

interface Signs {
  owned: number;
  samples: number;
}

interface Scope {
  files: number;
  ownedFiles: number;
  samples: number;
  called: Set<string>;
}

const SAMPLE_SIGN =
  /example\.(?:com|org|net)|\byour[-_]?[a-z]|\bmy[-_]?(?:app|bucket|project|service|cluster|org|company|repo|api|db)|12345678|203\.0\.113|198\.51\.100|\bfoo\b/gi;
const SIGN_CATEGORIES =
  /^(?:internal-path|vendor-url|internal-host|email|resource-id|person|org-name|git-ref|network-address|phone|personal-id)$/;
const WORKING_FILE =
  /(?:^|\/)(?:CLAUDE\.md|AGENTS\.md|MEMORY\.md|memory\/|incidents?\/|post-?mortems?\/|\.github\/workflows\/|\.ssh\/)|runbook|\.tfvars$/i;

export const isLockfileOrGenerated = (file: string): boolean =>
  /(?:^|\/)(?:node_modules|vendor|third[-_]party)\/|(?:\.lock|-lock\.(?:json|ya?ml)|\.sum|\.min\.(?:js|css)|\.xsd)$/.test(
    file,
  );
export const isTestFile = (file: string): boolean =>
  /(?:^|\/)(?:tests?|__tests__|spec|fixtures?|testdata|__mocks__|evals)\/|[._](?:test|spec)\.\w+$|(?:^|\/)test_\w+\.py$/.test(
    file,
  );

/** The name, description and title of a skill; the title of anything else. */
function subjectOf(file: string, text: string): string {
  const head = text.slice(0, 6000);
  if (file.endsWith('package.json')) return /"name":\s?"([^"]*)"/.exec(head)?.[1] ?? '';
  const title = /^# (.*)/m.exec(head)?.[1] ?? '';
  if (!/skill\.md$/i.test(file)) return title;
  const fields = head.match(/^(?:name|description|when_to_use):.*(?:\r?\n[ \t].*)*/gm) ?? [];
  // "Deploys to our X account" claims X, and does not teach it.
  return `${fields
    .slice(0, 3)
    .join(' ')
    .replace(/\b(?:our|my|we use) [\w.-]+(?: [A-Z]\w+)?/gi, '')} ${title}`;
}

const wordsOf = (text: string): string =>
  ` ${text
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .replace(/(?<=[a-z\d])(?=[^\0-\u024f])|(?<=[^\0-\u024f])(?=[a-z\d])/g, ' ')} `;
const folderOf = (file: string): string => file.slice(0, file.lastIndexOf('/') + 1);

export class Artifact {
  /** By the folder of a skill, or '' for the whole. */
  private readonly subjects = new Map<string, string>();
  private readonly titles = new Map<string, string>();
  private readonly skills = new Set<string>();
  private readonly signs = new Map<string, Signs>();
  private readonly scopes = new Map<string, Scope>();
  private readonly whole = { files: 0, ownedFiles: 0 };
  private readonly claimed = new Set<string>();
  /** Whether commit authors are being scanned, as in a scan of the history and not in a gate. */
  hasAuthors = false;

  noteDocument({ part, path: file, text }: Document): void {
    if (part === 'author') this.hasAuthors = true;
    if (part !== 'content' || !/\.md$|^package\.json$|^stdin$/i.test(file)) return;
    const subject = wordsOf(subjectOf(file === 'stdin' && text.startsWith('---') ? 'SKILL.md' : file, text));
    const isSkill = /(?:^|\/)(?:skill\.md|stdin)$/i.test(file);
    if (isSkill) this.skills.add(folderOf(file));
    if (isSkill || /^(?:readme\.md|package\.json)$/i.test(file)) this.addSubject(folderOf(file), subject);
    else this.titles.set(file, subject);
  }

  /** A scan of one file, or of a commit, does not include the SKILL.md that says what the file is about. */
  async readSubjectsAround(root: string, files: readonly string[]): Promise<void> {
    const folders = new Set(
      files.flatMap((file) =>
        ancestorsOf(path.dirname(path.join(root, file))).filter((folder) => isInside(root, folder)),
      ),
    );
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
      this.addSubject(scope, wordsOf(subjectOf(file, await readTextFile(file).catch(() => ''))));
    }
  }

  noteCandidates(document: Document, candidates: readonly Situated[]): void {
    const scope = this.scopeFor(document.path);
    const values = new Set<string>();
    for (const { context, certainty, category, value, flags, rule } of candidates) {
      if (context === 'called') scope.called.add(value);
      if (context === 'asserted' || (context === 'ours' && category === 'cloud-region')) this.claimed.add(value);
      if (
        context === 'licence' ||
        context === 'git-written' ||
        context === 'reference' ||
        flags?.has('product') ||
        flags?.has('own-repository')
      )
        continue;
      const isSign =
        certainty === 'sure'
          ? SIGN_CATEGORIES.test(category)
          : context === 'asserted' ||
            (context !== 'example' &&
              certainty === 'likely' &&
              (rule === 'learned-name' || /^(?:vendor-url|resource-id)$/.test(category)));
      if (isSign) values.add(certainty === 'sure' ? value : `~${value}`);
    }
    if (document.part !== 'content' && document.part !== 'extracted' && document.part !== 'message') return;
    const owned = [...values].reduce((sum, value) => sum + (value.startsWith('~') ? 0.5 : 1), 0);
    const samples = candidates.length ? (document.text.slice(0, 60_000).match(SAMPLE_SIGN)?.length ?? 0) : 0;
    this.signs.set(document.path, { owned, samples });
    scope.samples += samples;
    for (const tally of [scope, this.whole]) {
      tally.files++;
      if (isOwned({ owned, samples })) tally.ownedFiles++;
    }
  }

  ownershipOf(file: string): Ownership {
    const signs = this.signs.get(file) ?? { owned: 0, samples: 0 };
    if (isOwned(signs)) return 'owned';
    if (signs.samples >= 2) return 'generic';
    const scope = this.scopeFor(file);
    const isMostlyOwned = ({ files, ownedFiles }: typeof this.whole): boolean =>
      ownedFiles > 0 && ownedFiles >= files * 0.3;
    if (isMostlyOwned(scope) || (this.whole.ownedFiles > 1 && isMostlyOwned(this.whole))) return 'owned';
    const isInSkill = this.skills.has(this.scopeNameOf(file));
    if (!isInSkill && WORKING_FILE.test(file) && (this.whole.ownedFiles || signs.owned)) return 'owned';
    return signs.samples || (isInSkill && scope.samples >= 3) ? 'generic' : 'unknown';
  }

  /** Whether the file's skill, or the artifact, is about this name. */
  isSubject(file: string, name: string): boolean {
    const words = wordsOf(name);
    const scope = this.scopeNameOf(file);
    return [this.subjects.get(scope), this.subjects.get(''), wordsOf(scope)].some((subject) =>
      subject?.includes(words),
    );
  }

  isSubjectAnywhere(name: string): boolean {
    const words = wordsOf(name);
    return [...this.subjects.values()].some((subject) => subject.includes(words));
  }

  isInTitle = (file: string, name: string): boolean =>
    `${this.titles.get(file)} ${wordsOf(file)}`.includes(wordsOf(name));
  isCalled = (file: string, value: string): boolean => this.scopeFor(file).called.has(value);
  /** Whether the author says anywhere that this vendor or region is theirs. */
  isClaimed = (value: string): boolean => this.claimed.has(value);
  isInSkill = (file: string): boolean => this.skills.has(this.scopeNameOf(file));

  private addSubject(scope: string, subject: string): void {
    this.subjects.set(scope, (this.subjects.get(scope) ?? '') + subject);
  }

  private scopeNameOf(file: string): string {
    let folder = folderOf(file);
    while (folder && !this.skills.has(folder)) folder = folderOf(folder.slice(0, -1));
    return folder;
  }

  private scopeFor(file: string): Scope {
    const name = this.scopeNameOf(file);
    const scope = this.scopes.get(name) ?? { files: 0, ownedFiles: 0, samples: 0, called: new Set<string>() };
    this.scopes.set(name, scope);
    return scope;
  }
}

const isOwned = ({ owned, samples }: Signs): boolean => owned >= 1 && owned * 4 >= samples;
