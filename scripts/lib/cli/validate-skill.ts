import { type Command, Option } from 'commander';
import { EXIT } from '../base/errors.ts';
import { plural } from '../base/text.ts';
import { printable, printableJson } from '../report/terminal.ts';
import { formatProblems } from '../report/validation.ts';
import { TARGETS, type Target } from '../skill/fields.ts';
import { skillsNamedBy } from '../skill/find.ts';
import { isError, type Problem, validateSkillFolder } from '../skill/validate.ts';
import { addExamples, exitWith, print } from './shared.ts';

interface Validated {
  path: string;
  valid: boolean;
  problems: Problem[];
}

export function define(command: Command): void {
  command
    .argument('<dir...>', 'skill folders, or folders with skills under them')
    .addOption(new Option('--target <target>', 'whose rules to apply').choices(TARGETS).default('claude-code'))
    .addOption(new Option('--format <format>', 'how to print the result').choices(['text', 'json']).default('text'))
    .action(async (folders: string[], { target, format }: { target: Target; format: string }) => {
      const skills: Validated[] = [];
      for (const path of await skillsNamedBy(folders)) {
        const problems = await validateSkillFolder(path, target, { mentions: true });
        skills.push({ path, valid: !problems.some(isError), problems });
      }
      print(format === 'json' ? printableJson({ version: 1, target, skills }) : describe(skills));
      if (skills.some(({ valid }) => !valid)) exitWith(EXIT.leaks);
    });
  addExamples(command, 'validate-skill my-skill', 'validate-skill skills --target claude-ai --format json');
}

function describe(skills: Validated[]): string {
  const lines = skills.flatMap(({ path, valid, problems }) => {
    const errors = problems.filter(isError).length;
    const warnings = problems.length - errors;
    const counts = [errors && plural(errors, 'error'), warnings && plural(warnings, 'warning')].filter(Boolean);
    const verdict = `${printable(path)}: ${[valid ? 'valid' : 'invalid', ...counts].join(', ')}`;
    return problems.length > 0 ? [formatProblems(problems, path), verdict] : [verdict];
  });
  const valid = skills.filter((skill) => skill.valid).length;
  if (skills.length > 1) lines.push('', `${valid} of ${plural(skills.length, 'skill')} valid.`);
  return lines.join('\n');
}
