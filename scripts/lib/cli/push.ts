import type { Command } from 'commander';
import { UserError } from '../base/errors.ts';
import { listOf, plural } from '../base/text.ts';
import { applyPush, type PushPlan, planPush } from '../publish/push.ts';
import { Registry } from '../publish/skillnote.ts';
import { printable, table } from '../report/terminal.ts';
import { addExamples, print, repeatable } from './shared.ts';

interface Flags {
  url: string;
  collection: string[];
  bundleVersion?: string;
  timeout: string;
  apply?: boolean;
  allowReview?: boolean;
}

const LONGEST_TIMEOUT = 3600;

export function define(command: Command): void {
  command
    .argument('<dir>', 'the skill')
    .requiredOption('--url <url>', "the address of the registry's API")
    .requiredOption('--collection <name>', 'a collection to put the skill in (repeatable)', repeatable)
    .option('--bundle-version <version>', "the bundle's version (default: the skill's own, else the next patch)")
    .option('--timeout <seconds>', 'how long to wait for each answer', '15')
    .option('--apply', 'send it; without this it is a preview, which only reads')
    .option('--allow-review', 'let undecided review findings pass')
    .action(run);
  addExamples(command, 'push my-skill --url https://skills.example.com --collection team --apply');
}

async function run(folder: string, flags: Flags): Promise<void> {
  const timeout = Number(flags.timeout);
  if (!(timeout > 0 && timeout <= LONGEST_TIMEOUT)) {
    throw new UserError(`--timeout takes a number of seconds, above 0 and up to ${LONGEST_TIMEOUT}.`);
  }
  const registry = new Registry(flags.url, timeout);
  const plan = await planPush(folder, registry, { ...flags, collections: flags.collection });
  if (plan.textAction === 'unchanged' && plan.bundleAction === 'unchanged') {
    return print(`${plan.name} ${plan.version} is unchanged on ${registry.origin}: skipped.`);
  }
  print(describe(plan));
  if (!flags.apply) return print(`This was a preview. Add --apply to send it to ${registry.origin}.`);
  await applyPush(plan, registry);
  print(`Pushed ${plan.name} ${plan.version} to ${registry.origin}.`);
}

function describe({ name, text, textAction, version, bundleAction, files, leftOut, unread }: PushPlan): string {
  const rows = [
    [textAction, `the text of ${name}, in ${listOf(text.collections)}`],
    [bundleAction, `bundle ${version}, ${plural(files.length, 'file')}`],
    ...(bundleAction === 'publish' ? files.map(({ path }) => ['', `  ${path}`]) : []),
    ...leftOut.map(({ path, reason }) => ['left out', `${path}: ${reason}`]),
    ...unread.map(({ path, reason }) => ['not read', `${path}: ${reason}`]),
  ];
  return table(rows.map((row) => row.map(printable)));
}
