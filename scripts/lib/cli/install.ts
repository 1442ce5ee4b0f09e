import type { Command } from 'commander';
import { groupBy, plural } from '../base/text.ts';
import { applyInstall, type InstallOptions, type InstallPlan, planInstall } from '../publish/install.ts';
import { printable, printableLines } from '../report/terminal.ts';
import { formatProblems } from '../report/validation.ts';
import { firstOf, pathAndLine } from '../report/wording.ts';
import { credentialHider } from '../triage/credentials.ts';
import { isOpen } from '../triage/finding.ts';
import { addExamples, print } from './shared.ts';

export function define(command: Command): void {
  command
    .argument('<source>', 'a git URL, owner/repo[/path][@ref] on GitHub, a zip, .skill or tar file, or a folder')
    .option('--ref <ref>', 'the branch, tag or commit of a git source')
    .option('--path <folder>', 'the folder of the source that holds the skill')
    .option('--skill <name>', 'which skill, when the source holds several')
    .option('--project', "install into this project's .claude/skills instead of your own")
    .option('--replace', 'replace an installed skill of the same name, after backing it up')
    .option('--apply', 'install it; without this it is a preview')
    .action(run);
  addExamples(command, 'install my-skill.skill --apply', 'install acme/skills/skills/my-skill@v1.2.0 --project');
}

async function run(source: string, flags: InstallOptions & { apply?: boolean }): Promise<void> {
  const plan = await planInstall(source, flags);
  if (plan.action === 'unchanged') return print(`${printable(plan.target)} is installed already, with the same files.`);
  print(describe(plan));
  if (!flags.apply) return print('This was a preview. Read the skill, then add --apply to install it.');
  const backup = await applyInstall(plan);
  print(`Installed ${plan.name} in ${printable(plan.target)}.`);
  if (backup) print(`The backup of what it replaced is ${printable(backup)}.`);
}

function describe({ name, source, target, action, entries, leftOut, warnings, powers, result }: InstallPlan): string {
  const lines = (heading: string, items: string[]): string =>
    items.length > 0 ? [heading, ...items.map((item) => `  ${printable(item)}`)].join('\n') : '';
  const open = [...groupBy(result.findings.filter(isOpen), (finding) => finding.category)];
  const sections = [
    lines(
      `${action === 'replace' ? 'Replace' : 'Install'} ${printable(target)} with ${name} from ${source}, ${plural(entries.length, 'file')}:`,
      entries.map(({ path }) => path),
    ),
    lines(
      'Left out:',
      leftOut.map(({ path, reason }) => `${path}: ${reason}`),
    ),
    lines(
      'Not read by the scan:',
      result.skipped.map(({ path, reason }) => `${path}: ${reason}`),
    ),
    printableLines(formatProblems(warnings)),
    lines('Before you trust it:', powers),
    lines(
      "Findings: these may be its author's own values, which will not work for you. Use no credential among them.",
      open.map(([category, findings]) => `${category}: ${firstOf([...new Set(findings.map(pathAndLine))], 5)}`),
    ),
  ];
  return credentialHider(result.findings)(`${sections.filter(Boolean).join('\n\n')}\n\n`);
}
