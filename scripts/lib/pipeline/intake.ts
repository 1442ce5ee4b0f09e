// Reads a source into batches, and notes on the way what needs no rule: its files, topics and private files.
import path from 'node:path';
import { privateFileReason } from '../detect/private-files.ts';
import { type Document, isGitPart, type Skipped, type Source } from '../source/document.ts';
import { noTopics, noteTopics } from '../triage/topics.ts';

const BATCH_CHARACTERS = 250_000;

/** Documents that follow each other. One thread takes them through every pass. */
export interface Batch {
  documents: Document[];
  characters: number;
  /** Of its pages, by path. */
  titles: Map<string, string>;
}

const emptyBatch = (): Batch => ({ documents: [], characters: 0, titles: new Map() });

/** The stored file that a path lies in. */
export const storedFileOf = (file: string): string => (file.includes('!/') ? file.slice(0, file.indexOf('!/')) : file);

export class Intake {
  readonly skipped: Skipped[] = [];
  readonly files = new Set<string>();
  readonly topics = noTopics();
  /** Why a file is private, by path. */
  readonly privateFiles = new Map<string, string>();
  characters = 0;
  private lastNamed: string | undefined;

  async *batchesOf(items: Source['items']): AsyncGenerator<Batch> {
    let batch = emptyBatch();
    for await (const item of items) {
      if (item.type === 'skipped') {
        this.skipped.push(item);
        continue;
      }
      // A file's name is judged by what its text shows, so they stay together.
      if (batch.characters >= BATCH_CHARACTERS && item.path !== batch.documents.at(-1)?.path) {
        yield batch;
        batch = emptyBatch();
      }
      this.add(item, batch);
    }
    if (batch.documents.length) yield batch;
  }

  private add(document: Document, batch: Batch): void {
    const { part, text, path: file, isFolder } = document;
    const isFile = part === 'content' || (part === 'name' && !isFolder);
    const reason = isFile ? privateFileReason(file, part === 'content' ? text : undefined) : undefined;
    // A gate sees no name for a file that was only modified, and the finding belongs to the name.
    if (reason && part === 'content' && this.lastNamed !== file)
      this.add({ ...document, part: 'name', text: path.posix.basename(file), editable: false }, batch);
    if (reason) this.privateFiles.set(file, reason);
    if (part === 'name') this.lastNamed = file;
    else this.characters += text.length;
    if (!isFolder && !isGitPart(part)) this.files.add(storedFileOf(file));
    noteTopics(this.topics, document, batch.titles);
    batch.documents.push(document);
    batch.characters += text.length + file.length;
  }
}
