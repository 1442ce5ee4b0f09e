// What becomes of each specific. The agent can change that through a plan file, which holds the owner's own values.
import { snakeCase } from 'change-case';
import * as v from 'valibot';
import { parseDocument, stringify } from 'yaml';
import { UserError } from '../base/errors.ts';
import { groupBy, listOf } from '../base/text.ts';
import { readTextFile } from '../source/encoding.ts';
import { oneLine } from './result.ts';
import { placeholder } from './slots.ts';
import { KINDS, type Kind, type Specific } from './specifics.ts';

const ACTIONS = ['ask', 'default', 'remove', 'keep'] as const;

export interface Setting extends Specific {
  action: (typeof ACTIONS)[number];
  /** Settings with the same key share an answer. */
  key: string;
  /** A key of the plan's questions. */
  question: string;
  what: string;
  default?: string;
}

export interface Plan {
  displayName?: string;
  trigger?: string;
  questions: Map<string, string>;
  settings: Setting[];
}

const QUESTIONS = {
  delivery: 'Which channels and addresses should this use?',
  people: 'Who is this for, and whom does it involve?',
  schedule: 'When should this run, and what times apply?',
  sources: 'Where are your data and systems?',
  topics: 'What should this cover?',
  credentials: 'Are these credentials set in your environment? Do not paste them here.',
};
const MOST_QUESTIONS = 5;

const text = v.pipe(
  v.union([v.string(), v.pipe(v.number(), v.transform(String))], 'must be text'),
  v.nonEmpty('is empty'),
);
const line = v.pipe(
  text,
  v.transform((value) => oneLine(value, 500)),
);
const PLAN_FILE = v.strictObject(
  {
    version: v.literal(1, 'must be 1'),
    display_name: v.nullish(line),
    trigger: v.nullish(line),
    questions: v.nullish(v.record(v.string(), line, 'must be a map of names to questions'), {}),
    values: v.array(
      v.strictObject(
        {
          text,
          action: v.optional(v.picklist(ACTIONS, `must be ${listOf(ACTIONS, 'or')}`), 'ask'),
          key: v.optional(v.pipe(text, v.regex(/^[a-z][a-z\d_]{0,40}$/, 'takes lowercase letters, digits and _'))),
          question: v.optional(text),
          what: v.optional(line),
          default: v.optional(line),
          found: v.optional(v.unknown()),
        },
        'is missing, or is not a field of a value',
      ),
      'must be a list',
    ),
  },
  'is missing, or is not a field of a plan',
);
type PlanFile = v.InferOutput<typeof PLAN_FILE> & { file: string };

export async function readPlanFile(file: string): Promise<PlanFile> {
  const document = parseDocument(await readTextFile(file), { logLevel: 'silent' });
  const [error] = document.errors;
  if (error) throw new UserError(`${file}:${error.linePos?.[0].line ?? 1} is not valid YAML. Mend that line.`);
  const parsed = v.safeParse(PLAN_FILE, document.toJS());
  if (parsed.success) return { ...parsed.output, file };
  const [issue] = parsed.issues;
  throw new UserError(`${file}: ${v.getDotPath(issue) ?? 'the plan'} ${issue.message}. --write-plan shows the format.`);
}

/** `takenKeys` are the placeholders that the skill has already. A specific that the file omits is treated as usual. */
export function makePlan(specifics: readonly Specific[], takenKeys: ReadonlySet<string>, file?: PlanFile): Plan {
  const chosen = new Map(file?.values.map((value) => [value.text, value]));
  const keys = keysFor(specifics, new Set([...takenKeys, ...[...chosen.values()].flatMap(({ key }) => key ?? [])]));
  const settings = specifics.map((specific): Setting => {
    const { group } = KINDS[(specific.idOf ?? specific).kind];
    const owner = specific.idOf && (chosen.get(specific.idOf.text)?.key ?? keys.get(specific.idOf));
    const warning = specific.isEmptied ? '. The skill deletes in it, so give it a folder of its own' : '';
    const what = owner ? `The id of \`${placeholder(owner)}\`` : KINDS[specific.kind].what + warning;
    // A public feed works for anyone as it is.
    const isPublic = specific.kind === 'url' && !specific.verdict;
    const choice = specific.kind === 'credential' ? undefined : chosen.get(specific.text);
    const action = choice?.action ?? (specific.isGuess ? 'keep' : isPublic ? 'default' : 'ask');
    return {
      ...specific,
      action,
      key: choice?.key ?? keys.get(specific) ?? specific.kind,
      question: choice?.question ?? group,
      what: choice?.what ?? what,
      default: action === 'default' ? (choice?.default ?? oneLine(specific.text, 500)) : undefined,
    };
  });
  const questions = new Map<string, string>(Object.entries({ ...QUESTIONS, ...file?.questions }));
  if (file) checkAgainst(file, settings, questions);
  else balance(settings, questions);
  return { displayName: file?.display_name ?? undefined, trigger: file?.trigger ?? undefined, questions, settings };
}

function checkAgainst(file: PlanFile, settings: readonly Setting[], questions: Map<string, string>): void {
  const byText = new Map(settings.map((setting) => [setting.text, setting]));
  for (const [at, value] of file.values.entries()) {
    const fault = (message: string): UserError => new UserError(`${file.file}: values.${at} ${message}`);
    const setting = byText.get(value.text);
    if (!setting)
      throw fault('is not in the skill as whole words, outside a longer value. Correct its text or drop it.');
    if (!questions.has(setting.question)) throw fault('names a question that is not under questions. Add it there.');
    const staysVisible = setting.action === 'keep' || setting.default === oneLine(setting.text, 500);
    if (setting.verdict === 'mask' && staysVisible) {
      throw fault('is a leak, and would stay in the skill. Give another default, or keep it with triage --keep.');
    }
  }
}

/** Aims at two to five questions: the two nearest are joined, and a lone one is split. */
function balance(settings: Setting[], questions: Map<string, string>): void {
  const groups = groupBy(
    settings.filter(({ action }) => action === 'ask'),
    ({ question }) => question,
  );
  if (groups.size > MOST_QUESTIONS) {
    for (const setting of groups.get('people') ?? []) setting.question = 'delivery';
    questions.set('delivery', 'Who is this for, and which channels and addresses should it use?');
  }
  const [only = []] = groups.values();
  const byKind = groupBy(only, ({ kind }) => kind);
  if (groups.size !== 1 || byKind.size < 2 || byKind.size > MOST_QUESTIONS) return;
  for (const [kind, group] of byKind) {
    questions.set(kind, `What is ${KINDS[kind].phrase.replace('the user', 'your name')}?`);
    for (const setting of group) setting.question = kind;
  }
}

const wordsOf = (value: string): string[] => value.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
const NAMES = new Set<Kind>(['person', 'organisation', 'project']);

function keysFor(specifics: readonly Specific[], taken: Set<string>): Map<Specific, string> {
  const privateWords = new Set(specifics.flatMap(({ kind, text: value }) => (NAMES.has(kind) ? wordsOf(value) : [])));
  // A first name is the full name that holds it, unless there are two of them.
  const fullFormOf = (short: Specific): Specific => {
    const holders = specifics.filter(
      (other) =>
        NAMES.has(short.kind) &&
        other.kind === short.kind &&
        wordsOf(short.text).every((word) => wordsOf(other.text).includes(word)),
    );
    const longer = holders.filter((other) => wordsOf(other.text).length > wordsOf(short.text).length);
    return (new Set(longer.map((other) => other.text.toLowerCase())).size === 1 ? longer[0] : holders[0]) ?? short;
  };
  const keys = new Map<Specific, string>();
  for (const [full, group] of groupBy(
    specifics,
    (specific) => fullFormOf(specific).text.toLowerCase().replace(/^#/, '') + specific.kind,
  )) {
    const first = group[0] as Specific;
    const label = snakeCase(group.find((specific) => specific.label)?.label ?? '');
    const isSafe =
      label && !wordsOf(label).some((word) => privateWords.has(word) || (word.length > 7 && full.includes(word)));
    const owner = first.idOf && keys.get(first.idOf);
    const stem = owner ? `${owner}_id` : isSafe ? label.slice(0, 36) : first.kind;
    let key = stem;
    for (let number = 2; taken.has(key); number++) key = `${stem}_${number}`;
    taken.add(key);
    for (const specific of group) keys.set(specific, key);
  }
  return keys;
}

const HEADER = `# A plan for "gbd generalize --plan". It holds private values: keep it out of every skill and repository.
# action: ask | default (add default: TEXT, or the value itself stays) | remove (its sentence) | keep
# Values with the same question are asked together, and values with the same key share one answer.
# To add a value that was not found, add an item with its text. "found" is only there to read.
`;

/** Credentials are not listed: they always become environment variables. */
export function planFileText(plan: Plan, displayName: string, whereIs: (setting: Setting) => string): string {
  const listed = plan.settings.filter(({ kind }) => kind !== 'credential');
  const used = new Set(listed.map(({ question }) => question));
  const file = {
    version: 1,
    display_name: displayName,
    trigger: plan.trigger ?? null,
    questions: Object.fromEntries([...plan.questions].filter(([name]) => used.has(name))),
    values: listed.map((setting) => {
      const { text: value, action, key, question, what } = setting;
      return { text: value, action, key, question, what, default: setting.default, found: whereIs(setting) };
    }),
  };
  return HEADER + stringify(file, { lineWidth: 0 });
}
