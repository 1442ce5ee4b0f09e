import fs from 'node:fs';
import { type Command, Option } from 'commander';
import { EXIT, UserError } from '../base/errors.ts';
import { writeFileAtomic } from '../base/write.ts';
import { type Audit, auditSkill } from '../publish/audit.ts';
import { AUDIT_FORMATS, type AuditFormat, isAuditReport, renderAudits, tallyOf } from '../publish/audit-report.ts';
import { printable, progressReporter, useColour } from '../report/terminal.ts';
import { skillsNamedBy } from '../skill/find.ts';
import { addExamples, exitWith, print } from './shared.ts';

export function define(command: Command): void {
  command
    .argument('<dir...>', 'skill folders, or folders with skills under them')
    .addOption(
      new Option('--format <format>', 'text (the default), json, or html for a dashboard').choices(AUDIT_FORMATS),
    )
    .option('--output <file>', 'write the report there; its ending picks the format if none is given')
    .action(async (folders: string[], { format, output }: { format?: AuditFormat; output?: string }) => {
      if (output && fs.statSync(output, { throwIfNoEntry: false })?.isFile() && !isAuditReport(output)) {
        throw new UserError(`${output} exists, and is not an earlier audit. Choose a new name, or remove it first.`);
      }
      const audits = await auditAll(await skillsNamedBy(folders));
      const chosen = format ?? AUDIT_FORMATS.find((ending) => output?.endsWith(`.${ending}`)) ?? 'text';
      const report = renderAudits(audits, chosen, !output && useColour(process.stdout));
      if (output) writeFileAtomic(output, report);
      print(output ? `Wrote ${printable(output)}: ${tallyOf(audits)}` : report);
      if (audits.some(({ verdict }) => verdict !== 'READY')) exitWith(EXIT.leaks);
      if (audits.some(({ complete }) => !complete)) exitWith(EXIT.failed);
    });
  addExamples(command, 'audit my-skill', 'audit skills --output audit.html');
}

async function auditAll(folders: readonly string[]): Promise<Audit[]> {
  const progress = progressReporter();
  const audits: Audit[] = [];
  let files = 0;
  try {
    for (const folder of folders) audits.push(await auditSkill(folder, () => progress.update(++files)));
  } finally {
    progress.stop();
  }
  return audits;
}
