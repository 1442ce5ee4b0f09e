import type { Command } from 'commander';
import { EXIT, UserError } from '../base/errors.ts';
import { plural } from '../base/text.ts';
import { readPages } from '../pipeline/read.ts';
import { withProgress } from '../report/terminal.ts';
import { pastedSource, pathSource } from '../source/sources.ts';
import { addExamples, exitWith, pageNumber, print, readStdin, repeatable } from './shared.ts';

interface Flags {
  page: number;
  term?: string[];
  file?: string[];
  ignore: boolean;
}

export function define(command: Command): void {
  command
    .argument('<path>', 'a file or folder, or - for standard input')
    .option('--page <number>', 'which page to print; each has at most 25,000 characters', pageNumber, 1)
    .option('--file <path>', 'print only this file or folder of it, judged with all the rest; repeatable', repeatable)
    .option('--term <text>', 'a name to mask in every case style; repeatable', repeatable)
    .option('--no-ignore', 'also read git-ignored files and installed packages')
    .action(run);
  addExamples(command, 'read my-skill', 'read my-skill --page 2', 'read my-repo --file docs/runbook.md --file skills');
}

async function run(target: string, { page, term: terms, file: only, ignore }: Flags): Promise<void> {
  const source = target === '-' ? pastedSource(await readStdin()) : pathSource([target], { ignore });
  const { pages, result } = await withProgress((onProgress) =>
    readPages(source, { target, terms, only, ignore, onProgress }),
  );
  const text = pages[page - 1];
  if (text === undefined) throw new UserError(`there is no page ${page}: this has ${plural(pages.length, 'page')}.`);
  print(text);
  if (result.skipped.some(({ failed }) => failed)) exitWith(EXIT.failed);
}
