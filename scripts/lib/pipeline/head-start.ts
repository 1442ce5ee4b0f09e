// The second thread takes as long to start as this one takes to load a scan's code, so the two are done together.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { HelperThread } from './helper-thread.ts';

/** A skill has far fewer. A wrong guess only wastes the start. */
const ENTRIES_OF_A_LARGE_FOLDER = 250;
const SELDOM_READ = new Set(['.git', 'node_modules']);

let started: HelperThread | undefined;

/** It only counts names, and leaves whatever goes wrong for the walker to report. */
function looksLarge(targets: readonly string[]): boolean {
  const folders = [...targets];
  let count = 0;
  for (const folder of folders) {
    try {
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        if (++count > ENTRIES_OF_A_LARGE_FOLDER) return true;
        if (entry.isDirectory() && !SELDOM_READ.has(entry.name)) folders.push(path.join(folder, entry.name));
      }
    } catch {}
  }
  return false;
}

async function newHelper(own: boolean): Promise<HelperThread | undefined> {
  return os.availableParallelism() > 1 ? new (await import('./helper-thread.ts')).HelperThread(own) : undefined;
}

/** Starts a thread for the next scan of the user's own files, if these look like many. */
export async function giveHeadStart(targets: readonly string[]): Promise<void> {
  if (looksLarge(targets)) started = await newHelper(true);
}

/** The thread that has a head start, else a new one. `own` says whether the wordlists hold the user's own entries. */
export async function takeHelper(own: boolean): Promise<HelperThread | undefined> {
  const early = own ? started : undefined;
  if (early) started = undefined;
  return early ?? newHelper(own);
}
