// Audits the shape of a skill's evals.
import { type ParseError, parse } from 'jsonc-parser';
import { LineIndex } from '../base/text.ts';
import { firstOf } from '../report/wording.ts';
import { advise, type Facts, type Issues, isRecord, MAX_NAMED, must } from './audit-facts.ts';

const EVALS_FILE = 'evals/evals.json';

export function* evals(facts: Facts): Issues {
  const paths = [...facts.texts.keys()];
  const checked = paths.filter((file) => /^(?:evals\/(?:[^/]*trigger[^/]*|evals)|evals)\.json$/.test(file));
  if (checked.length === 0 && !paths.some((file) => /^(?:evals?|tests?)\//.test(file))) {
    const fix = `Add ${EVALS_FILE}, with a few real prompts and what each should produce.`;
    yield advise('evals-missing', 3, 'nothing shows that the skill works', fix);
  }
  for (const file of checked) {
    const errors: ParseError[] = [];
    const text = facts.texts.get(file) ?? '';
    const value: unknown = parse(text, errors, { disallowComments: true });
    const faults = errors[0]
      ? [`line ${new LineIndex(text).lineAt(errors[0].offset)} is not valid JSON`]
      : [...(Array.isArray(value) && file !== EVALS_FILE ? triggerFaults(value) : evalFaults(value, facts))];
    if (faults.length === 0) continue;
    const shape = file.includes('trigger')
      ? '[{query, should_trigger}]'
      : '{skill_name, evals: [{id, prompt, expected_output, files, expectations}]}';
    yield must('evals-shape', 5, firstOf(faults, MAX_NAMED), `Give it the shape ${shape}.`, file);
  }
}

const isText = (value: unknown): value is string => typeof value === 'string' && value.trim() !== '';

function* triggerFaults(items: unknown[]): Iterable<string> {
  for (const [index, item] of items.entries()) {
    const isWellFormed = isRecord(item) && isText(item.query) && typeof item.should_trigger === 'boolean';
    if (!isWellFormed) yield `item ${index + 1} needs a query, and should_trigger as true or false`;
  }
}

function* evalFaults(value: unknown, { data, exists }: Facts): Iterable<string> {
  if (!isRecord(value)) return yield 'it is not an object';
  if (!isText(value.skill_name)) yield 'skill_name is missing';
  else if (data.name && value.skill_name !== data.name) yield "skill_name is not the skill's name";
  if (!Array.isArray(value.evals) || value.evals.length === 0) return yield 'evals is not a list of cases';
  const ids = new Set<unknown>();
  for (const [index, item] of value.evals.entries()) {
    const label = `case ${index + 1}`;
    const {
      id,
      prompt,
      expected_output,
      files: inputs,
      expectations,
      assertions,
    } = isRecord(item) ? item : ({} as never);
    if (!Number.isInteger(id)) yield `${label} has no whole number as its id`;
    else if (ids.has(id)) yield `${label} repeats the id ${id}`;
    ids.add(id);
    if (!isText(prompt)) yield `${label} has no prompt`;
    if (!isText(expected_output)) yield `${label} has no expected_output`;
    const checks = expectations ?? assertions ?? [];
    if (!Array.isArray(checks) || !checks.every((check) => isText(check) || isRecord(check))) {
      yield `the expectations of ${label} are not a list of texts`;
    }
    for (const input of [inputs ?? []].flat()) {
      if (!isText(input)) yield `the files of ${label} are not a list of paths`;
      else if (!exists(input)) yield `${label} names the missing file ${input}`;
    }
  }
}
