import path from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../base/errors.ts';
import { claudeDir } from '../base/locations.ts';
import { plural } from '../base/text.ts';
import { applyShare, installedSkills, planShare, type SharePlan } from '../publish/share.ts';
import { printable, table } from '../report/terminal.ts';
import { addExamples, print } from './shared.ts';

interface Flags {
  to?: string;
  from?: string;
  standalone?: boolean;
  list?: boolean;
  apply?: boolean;
  allowReview?: boolean;
}

export function define(command: Command): void {
  command
    .argument('[name]', 'an installed skill')
    .option(
      '--to <repo>',
      'a folder, or a destination named in your config.yaml; the skill moves to <repo>/skills/<name>',
    )
    .option('--standalone', 'make <repo> itself the skill, as a repository of its own')
    .option('--from <dir>', 'the folder that holds the skill (default: ~/.claude/skills)')
    .option('--list', 'show which skills are local and which are shared')
    .option('--apply', 'move the skill; without this it is a preview')
    .option('--allow-review', 'let undecided review findings pass')
    .action(run);
  addExamples(
    command,
    'share my-skill --to ~/team-skills --apply',
    'share my-skill --to ~/my-skill --standalone',
    'share --list',
  );
}

async function run(name: string | undefined, flags: Flags): Promise<void> {
  const from = flags.from ?? path.join(claudeDir(), 'skills');
  if (flags.list) {
    const rows = installedSkills(from).map(({ name, state, place }) => [name, state, place ?? ''].map(printable));
    return print(table(rows) || `There are no skills in ${printable(from)}.`);
  }
  if (name === undefined || !flags.to) throw new UserError("Give a skill's name and --to REPO, or --list.");
  const plan = await planShare(name, { ...flags, from, to: flags.to });
  if (!plan) return print(`${printable(name)} is shared there already.`);
  print(describe(plan));
  if (!flags.apply) return print('This was a preview. Add --apply to move it.');
  await applyShare(plan);
  print(`Shared. Nothing is committed yet: commit in ${printable(plan.repository)} when you are ready.`);
}

function describe({ skill, repository, target, isNewRepository, shipped, heldBack, unread }: SharePlan): string {
  const rows = [
    ['move', `${skill} to ${target} (${plural(shipped.length, 'file')})`],
    ['link', `${skill} back to it`],
    ...(isNewRepository ? [['create', `a git repository in ${repository}`]] : []),
    ['update', target === repository ? '.gitignore' : ".gitignore and the README's table of skills"],
    ...heldBack.map(({ path, reason }) => ['ignore', `${path} (${reason}): it moves too, but git will not commit it`]),
    ...unread.map(({ path, reason }) => ['not read', `${path}: ${reason}`]),
  ];
  return table(rows.map((row) => row.map(printable)));
}
