// What each skill and page of an artifact is about. It is plain data, so that every thread of a scan can have it.
import fs from 'node:fs';
import path from 'node:path';
import { ancestorsOf, isInside } from '../base/locations.ts';
import { detached } from '../base/text.ts';
import { glossesIn } from '../detect/acronyms.ts';
import type { Document } from '../source/document.ts';
import { readTextFile } from '../source/encoding.ts';
import { artifactRoot } from './store.ts';
import { dependenciesOf, subjectOf } from './subjects.ts';

/** A folder is written with its closing slash, and the whole artifact as ''. */
export interface Topics {
  skills: Set<string>;
  /** By the folder of a skill, or of the whole. */
  subjects: Map<string, string[]>;
  /** By the folder of a manifest. */
  dependencies: Map<string, string[]>;
  /** Of the other pages. */
  titles: Set<string>;
  /** The names of the pages, and of the folders above them and above the skills. */
  segments: Set<string>;
  /** By an acronym, the first few passages that may spell it out. */
  glosses: Map<string, string[]>;
  /** Whether commit authors are being scanned, as in a scan of the history and not in a gate. */
  hasAuthors: boolean;
}

export const noTopics = (): Topics => ({
  skills: new Set(),
  subjects: new Map(),
  dependencies: new Map(),
  titles: new Set(),
  segments: new Set(),
  glosses: new Map(),
  hasAuthors: false,
});

const MOST_GLOSSES = 12;

export const folderOf = (file: string): string => file.slice(0, file.lastIndexOf('/') + 1);

function add(byKey: Map<string, string[]>, key: string, text: string): void {
  const texts = byKey.get(key) ?? [];
  if (!texts.includes(text)) byKey.set(key, [...texts, detached(text)]);
}

function addSegments({ segments }: Topics, file: string): void {
  for (const segment of file.split('/')) if (!segments.has(segment)) segments.add(detached(segment));
}

function addSkill(topics: Topics, folder: string): void {
  topics.skills.add(folder);
  addSegments(topics, folder);
}

/** A page's title also goes into `titles`, by its path. */
export function noteTopics(topics: Topics, { part, path: file, text }: Document, titles: Map<string, string>): void {
  if (part === 'author') topics.hasAuthors = true;
  if (part !== 'content') return;
  const needed = dependenciesOf(file, text);
  if (needed) add(topics.dependencies, folderOf(file), needed);
  if (!/\.md$|^package\.json$|^stdin$/i.test(file)) return;
  for (const [acronym, words] of glossesIn(text))
    if ((topics.glosses.get(acronym)?.length ?? 0) < MOST_GLOSSES) add(topics.glosses, acronym, words);
  const subject = subjectOf(file === 'stdin' && text.startsWith('---') ? 'SKILL.md' : file, text);
  const isSkill = /(?:^|\/)(?:skill\.md|stdin)$/i.test(file);
  if (isSkill) addSkill(topics, folderOf(file));
  if (isSkill || /^(?:readme\.md|package\.json)$/i.test(file)) add(topics.subjects, folderOf(file), subject);
  else {
    const title = detached(subject);
    titles.set(file, title);
    topics.titles.add(title);
    addSegments(topics, file);
  }
}

/** A scan of one file, or of a commit, does not include the SKILL.md that says what the file is about. */
export async function readTopicsAround(topics: Topics, root: string, subfolders: Iterable<string>): Promise<void> {
  const top = artifactRoot(root);
  const above = ancestorsOf(root)
    .slice(1, 4)
    .filter((folder) => (top === root ? !fs.existsSync(path.join(root, '.git')) : isInside(top, folder)));
  const places = [
    ...[root, ...above].map((folder) => ({ scope: '', folder })),
    ...Array.from(subfolders, (folder) => ({ scope: `${folder}/`, folder: `${root}/${folder}` })),
  ];
  for (const { scope, folder } of places) {
    const file = `${folder}/SKILL.md`;
    if (topics.skills.has(scope) || !fs.existsSync(file) || !fs.statSync(file).isFile()) continue;
    addSkill(topics, scope);
    add(topics.subjects, scope, subjectOf(file, await readTextFile(file).catch(() => '')));
  }
}
