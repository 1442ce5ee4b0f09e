import path from 'node:path';
import { type Command, Option } from 'commander';
import { EXIT } from '../base/errors.ts';
import { plural } from '../base/text.ts';
import { writeFileAtomic, writeNewFile } from '../base/write.ts';
import { type Catalog, catalogPage, earlierPage, planCatalog } from '../publish/catalog.ts';
import { applyInventory, type InventoryPlan } from '../publish/inventory.ts';
import { commandLine, pathArgument, printable, printableLines } from '../report/terminal.ts';
import { addExamples, exitWith, print } from './shared.ts';

interface Flags {
  apply?: boolean;
  check?: boolean;
  page?: string | false;
  out?: string;
}

export function define(command: Command): void {
  command
    .argument('<repo>', 'a folder with skills under it')
    .option('--apply', 'write the table into the README, and the page')
    .addOption(new Option('--check', "exit 1 if the README's table is stale").conflicts(['apply', 'out']))
    .option('--page <file>', 'where the page is kept (default: catalog.html in the repository)')
    .option('--no-page', 'keep only the table')
    .addOption(new Option('--out <file>', 'write only the page, now, as a new file').conflicts(['apply', 'page']))
    .action(async (repo: string, flags: Flags) => {
      const catalog = await planCatalog(repo);
      if (flags.check) {
        check(catalog.inventory, repo);
      } else if (flags.out) {
        writeNewFile(flags.out, catalogPage(catalog, repo, flags.out));
        print(`Wrote ${printable(flags.out)}, with ${plural(catalog.skills.length, 'skill')}.`);
      } else {
        await refresh(catalog, repo, flags);
      }
    });
  addExamples(command, 'catalog my-skills --apply', 'catalog my-skills --check');
}

function check({ readme, before, after }: InventoryPlan, repo: string): void {
  if (after === before) {
    print(`The table in ${printable(readme)} is up to date.`);
    return;
  }
  print(
    `The table in ${printable(readme)} is stale. Refresh it: ${commandLine('catalog', pathArgument(repo), '--apply')}`,
  );
  exitWith(EXIT.leaks);
}

async function refresh(catalog: Catalog, repo: string, { apply, page }: Flags): Promise<void> {
  const { inventory, skills } = catalog;
  const pageFile = page ?? path.join(repo, 'catalog.html');
  const html = pageFile ? catalogPage(catalog, repo, pageFile) : '';
  const stalePage = pageFile && earlierPage(pageFile) !== html ? pageFile : undefined;
  const staleReadme = inventory.after !== inventory.before ? inventory.readme : undefined;
  const files = [staleReadme, stalePage].flatMap((file) => (file ? [printable(file)] : [])).join(' and ');
  const count = plural(skills.length, 'skill');
  if (!files) {
    print(`Up to date, with ${count}.`);
  } else if (apply) {
    await applyInventory(inventory);
    if (stalePage) writeFileAtomic(stalePage, html);
    print(`Wrote ${files}, with ${count}.`);
  } else {
    if (staleReadme) print(`${printableLines(inventory.edit.text.trim())}\n\n`);
    print(`Would write ${files}, with ${count}. Add --apply to do it.`);
  }
}
