// The rules for a skill's frontmatter fields, and how strictly each target takes them.
import { listOf, plural } from '../base/text.ts';
import type { Frontmatter } from './frontmatter.ts';

export const TARGETS = ['claude-code', 'spec', 'claude-ai'] as const;
export type Target = (typeof TARGETS)[number];
export type Severity = 'error' | 'warning';

interface Fault {
  severity: Severity;
  rule: string;
  message: string;
  remedy: string;
}

interface Context {
  key: string;
  data: Record<string, unknown>;
  folderName: string;
  target: Target;
}

type Check = (value: unknown, context: Context) => Iterable<Fault>;

export const LIMITS = { name: 64, description: 1024, compatibility: 500, listing: 1536 };

const SPEC_FIELDS = new Map<string, Check>([
  ['name', checkName],
  ['description', checkDescription],
  ['license', checkText],
  ['compatibility', checkCompatibility],
  ['metadata', checkMetadata],
  ['allowed-tools', checkTextOrList],
]);

const CLAUDE_CODE_FIELDS = new Map<string, Check>([
  ['when_to_use', checkWhenToUse],
  ['argument-hint', () => []],
  ['arguments', checkTextOrList],
  ['disable-model-invocation', checkBoolean],
  ['user-invocable', checkBoolean],
  ['disallowed-tools', checkTextOrList],
  ['model', checkText],
  ['effort', oneOf('low', 'medium', 'high', 'xhigh', 'max')],
  ['context', oneOf('fork')],
  ['agent', checkText],
  ['background', checkBoolean],
  ['hooks', checkMap],
  ['paths', checkTextOrList],
  ['shell', oneOf('bash', 'powershell')],
]);

export const isSpecField = (key: string): boolean => SPEC_FIELDS.has(key);
export const isClaudeCodeField = (key: string): boolean => CLAUDE_CODE_FIELDS.has(key);

/** The validators count code points, where `.length` counts an emoji twice. */
export const lengthOf = (text: string): number => [...text].length;

export function checkFields(
  frontmatter: Frontmatter,
  folderName: string,
  target: Target,
): (Fault & { line: number })[] {
  const { data, fields, problems } = frontmatter;
  const faults: (Fault & { line: number })[] = [];
  for (const { key, line, isFancy } of fields) {
    // What was made out of a line that is not YAML is only a guess.
    if (problems.some((problem) => problem.line === line)) continue;
    const context = { key, data, folderName, target };
    const check = SPEC_FIELDS.get(key) ?? (target === 'claude-code' ? CLAUDE_CODE_FIELDS.get(key) : undefined);
    const found = [...(check ?? checkUnknown)(data[key], context)];
    if (isFancy && target === 'spec') {
      const message = `${shown(key)} uses [ ], { }, an anchor or a tag, which the reference validator refuses`;
      found.push(warning('yaml-style', message, 'Write it as plain YAML, with one item a line.'));
    }
    faults.push(...found.map((fault) => ({ ...fault, line })));
  }
  for (const key of ['name', 'description']) {
    if (problems.length > 0 || key in data) continue;
    faults.push({ ...missing({ key, data, folderName, target }), line: 1 });
  }
  return faults;
}

const error = (rule: string, message: string, remedy: string): Fault => ({ severity: 'error', rule, message, remedy });
const warning = (rule: string, message: string, remedy: string): Fault => ({
  ...error(rule, message, remedy),
  severity: 'warning',
});

const isScalar = (value: unknown): boolean => ['string', 'number', 'boolean'].includes(typeof value);
const isMap = (value: unknown): value is object => typeof value === 'object' && value !== null && !Array.isArray(value);
const isBlank = (value: unknown): boolean => value === null || (typeof value === 'string' && !value.trim());
const shown = (text: string): string => `"${text.length > 80 ? `${text.slice(0, 80)}…` : text}"`;

function missing({ key, folderName, target }: Context): Fault {
  if (key === 'description') {
    const remedy = 'Add a description that says what the skill does and when to use it.';
    return error('description-missing', 'the description is missing or empty', remedy);
  }
  const fault = target === 'claude-code' ? warning : error;
  return fault('name-missing', 'the name is missing or empty', `Add name: ${validName(folderName)}`);
}

function validName(text: string): string {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['my-skill'];
  return words.join('-').slice(0, LIMITS.name).replace(/-$/, '');
}

function* tooLong(text: string, key: 'name' | 'description' | 'compatibility'): Iterable<Fault> {
  const length = lengthOf(text);
  if (length <= LIMITS[key]) return;
  const message = `${key} has ${plural(length, 'character')}, over the limit of ${plural(LIMITS[key], 'character')}`;
  yield error(`${key}-length`, message, `Shorten it by ${plural(length - LIMITS[key], 'character')}.`);
}

function* checkName(value: unknown, context: Context): Iterable<Fault> {
  const { folderName, target } = context;
  if (isBlank(value)) return yield missing(context);
  yield* checkText(value, context);
  if (!isScalar(value)) return;

  const name = String(value).trim().normalize('NFKC');
  const onUpload = target === 'claude-ai' ? error : warning;
  const faults = [
    name !== name.toLowerCase() && 'has capital letters',
    /[^\p{L}\p{N}-]/u.test(name) && 'has characters other than letters, digits and hyphens',
    /^-|-$/.test(name) && 'starts or ends with a hyphen',
    name.includes('--') && 'has two hyphens in a row',
  ].filter((fault) => fault !== false);
  yield* tooLong(name, 'name');
  if (faults.length > 0) {
    yield error('name-format', `the name ${shown(name)} ${listOf(faults)}`, `Write it as ${validName(name)}.`);
  } else if (/[^a-z0-9-]/.test(String(value).trim())) {
    const message = `the name ${shown(name)} has letters outside a-z, which uploads refuse`;
    yield onUpload('name-ascii', message, 'Use only a-z, 0-9 and hyphens.');
  }
  const reserved = /anthropic|claude/.exec(name)?.[0];
  if (reserved && target === 'claude-ai') {
    yield error('name-reserved', `an upload's name may not hold "${reserved}"`, 'Rename the skill and its folder.');
  }
  if (name !== folderName.normalize('NFKC')) {
    const message = `the name ${shown(name)} differs from the folder's name, ${shown(folderName)}`;
    yield (target === 'claude-code' ? warning : error)('name-folder', message, 'Rename one to match the other.');
  }
  if (folderName === 'synced' && target === 'claude-code') {
    yield error('name-reserved', 'Claude Code reserves the folder name "synced"', 'Rename the skill and its folder.');
  }
}

function* checkDescription(value: unknown, context: Context): Iterable<Fault> {
  if (isBlank(value)) return yield missing(context);
  yield* checkText(value, context);
  if (typeof value !== 'string') return;
  yield* tooLong(value.trim(), 'description');
  if (/[<>]/.test(value)) {
    const fault = context.target === 'claude-ai' ? error : warning;
    const message = 'the description holds an angle bracket (< or >), which uploads refuse';
    yield fault('description-brackets', message, 'Say it in words: "to" for ->, "the file" for <file>.');
  }
}

function* checkCompatibility(value: unknown, context: Context): Iterable<Fault> {
  if (isBlank(value)) yield warning('compatibility-empty', 'compatibility is empty', 'Fill it in or remove it.');
  yield* checkText(value, context);
  if (typeof value === 'string') yield* tooLong(value.trim(), 'compatibility');
}

function* checkMetadata(value: unknown, context: Context): Iterable<Fault> {
  yield* checkMap(value, context);
  if (!isMap(value)) return;
  const keys = Object.entries(value).flatMap(([key, item]) => (typeof item === 'string' ? [] : [shown(key)]));
  // Both reference validators pass these, and Claude Code reads true, false and nested values.
  if (keys.length > 0 && context.target === 'spec') {
    const message = `metadata values should be text, unlike ${listOf(keys)}`;
    yield warning('metadata-values', message, 'Put quotes round numbers, and flatten lists and maps.');
  }
}

function* checkWhenToUse(value: unknown, context: Context): Iterable<Fault> {
  yield* checkTextOrList(value, context);
  const length = lengthOf(`${context.data.description ?? ''}${value ?? ''}`);
  if (length <= LIMITS.listing) return;
  const message = `description and when_to_use have ${plural(length, 'character')}, and are cut at ${LIMITS.listing}`;
  yield warning('listing-length', message, 'Shorten them, and put the main use first.');
}

function* checkText(value: unknown, { key, target }: Context): Iterable<Fault> {
  if (value === null || typeof value === 'string') return;
  // One reference validator reads every scalar as text; the other, like an upload, does not.
  const fault = isScalar(value) && target !== 'claude-ai' ? warning : error;
  const kind = Array.isArray(value) ? 'a list' : isMap(value) ? 'a map' : `a ${typeof value}`;
  yield fault('field-type', `${key} is read as ${kind}, and must be text`, 'Put the whole value in double quotes.');
}

function* checkTextOrList(value: unknown, { key }: Context): Iterable<Fault> {
  if (value === null || [value].flat().every(isScalar)) return;
  yield error('field-type', `${key} must be text or a list of texts`, 'Put quotes round each item that holds a colon.');
}

function* checkMap(value: unknown, { key }: Context): Iterable<Fault> {
  if (value === null || isMap(value)) return;
  yield error('field-type', `${key} must be a map`, 'Write indented key: value lines under it.');
}

function* checkBoolean(value: unknown, { key }: Context): Iterable<Fault> {
  if (isScalar(value) && /^(?:true|false|yes|no|on|off|1|0)$/i.test(String(value))) return;
  yield error('field-type', `${key} must be true or false`, `Write ${key}: true or ${key}: false.`);
}

function oneOf(...choices: string[]): Check {
  return function* (value, { key }) {
    if (choices.includes(String(value))) return;
    yield error('field-value', `${key} has a value that Claude Code does not know`, `Use ${listOf(choices, 'or')}.`);
  };
}

function* checkUnknown(_value: unknown, { key, target }: Context): Iterable<Fault> {
  if (isClaudeCodeField(key)) {
    const message = `${key} is a Claude Code field, which ${target === 'spec' ? 'the specification' : 'an upload'} refuses`;
    return yield error('field-claude-code', message, 'Remove it, or use --target claude-code.');
  }
  const letters = (text: string): string =>
    text
      .toLowerCase()
      .replace(/[^a-z]|s$/g, '')
      .replace('licence', 'license');
  const known = [...SPEC_FIELDS.keys(), ...CLAUDE_CODE_FIELDS.keys()];
  const near = known.find((candidate) => letters(candidate) === letters(key));
  const remedy = near ? `Did you mean ${near}?` : 'Move it under metadata:, or remove it.';
  yield error('field-unknown', `${shown(key)} is not a field of a skill`, remedy);
}
