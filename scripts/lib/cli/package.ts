import { type Command, Option } from 'commander';
import pc from 'picocolors';
import { UserError } from '../base/errors.ts';
import { groupBy, listOf, plural } from '../base/text.ts';
import { exists, writeNewFile } from '../base/write.ts';
import { type PackageOptions, type PackagePlan, planPackage, zipEntries } from '../publish/package.ts';
import { printable, useColour } from '../report/terminal.ts';
import { describeUnread } from '../report/text.ts';
import { formatProblems } from '../report/validation.ts';
import { firstOf } from '../report/wording.ts';
import { TARGETS } from '../skill/fields.ts';
import { addExamples, print } from './shared.ts';

export function define(command: Command): void {
  command
    .argument('<dir>', "the skill's folder")
    .option('--out <file>', 'the .skill file to make; without it, only lists what would go in')
    .addOption(new Option('--target <target>', 'whose rules it must pass').choices(TARGETS).default('claude-ai'))
    .option('--strip-fields', "drop Claude Code's own frontmatter fields from the packaged copy")
    .option('--allow-review', 'let undecided review findings pass')
    .action(async (folder: string, { out, ...options }: PackageOptions & { out?: string }) => {
      if (out && exists(out)) throw new UserError(`${out} already exists. Choose a new name, or remove it first.`);
      const plan = await planPackage(folder, options);
      const count = plural(plan.files.length, 'file');
      if (!out) {
        print(plan.files.map((file) => printable(`${plan.name}/${file.path}`)).join('\n'));
        print(`${notesOn(plan, folder)}Would package ${count}. Add --out ${printable(plan.name)}.skill to write it.`);
        return;
      }
      const zip = await zipEntries(plan.files, plan.name);
      writeNewFile(out, zip);
      print(`${notesOn(plan, folder)}Packaged ${count} into ${printable(out)} (${plural(zip.length, 'byte')}).`);
    });
  addExamples(command, 'package my-skill', 'package my-skill --out my-skill.skill');
}

function notesOn({ leftOut, strippedFields, warnings, unread }: PackagePlan, folder: string): string {
  const leftOutLines = [...groupBy(leftOut, ({ reason }) => reason)].map(([reason, group]) => {
    const paths = group.map(({ path }) => path);
    return printable(`Left out: ${firstOf(paths, group[0]?.kind === 'private' ? paths.length : 5)} (${reason})`);
  });
  const notes = [
    ...leftOutLines,
    strippedFields.length > 0 ? `Dropped from the packaged SKILL.md: ${listOf(strippedFields)}` : '',
    formatProblems(warnings, folder),
    describeUnread(unread, false, pc.createColors(useColour(process.stdout))),
  ];
  return notes.map((note) => (note ? `${note}\n` : '')).join('');
}
