// Writes the Trigger, Onboarding and Customization sections, and the fields that announce them.
import { isMap, parseDocument } from 'yaml';
import { groupBy, listOf } from '../base/text.ts';
import { isClaudeCodeField, isSpecField } from '../skill/fields.ts';
import { parseFrontmatter } from '../skill/frontmatter.ts';
import { headingsIn } from './markdown.ts';
import type { Plan, Setting } from './plan.ts';
import { type Edit, oneLine, withLineEndsOf } from './result.ts';
import { placeholder } from './slots.ts';

export const ONBOARDING_FIELDS = ['display_name', 'onboarding', 'onboarding_prompt'];

export interface Onboarding {
  name: string;
  displayName: string;
  plan: Plan;
  /** The settings that have a placeholder somewhere, one for each key. */
  settings: Setting[];
  /** The keys of the values that the description named. */
  described: ReadonlySet<string>;
  variableOf: (key: string) => string;
  usesOf: (key: string) => string[];
  recordFile: string;
  answersFile: string;
  /** Scripts that read the answers from the environment. */
  scripts: string[];
  /** Files that work only once their placeholders are filled in. */
  templates: string[];
  isTopLevel: boolean;
}

const GATE = '**Before anything else:**';
const TABLE_HEAD = '| Placeholder | What it is | Used in | Default | Variable |\n|---|---|---|---|---|';
const code = (text: string): string => `\`${text}\``;

export const hasOnboarding = (text: string): boolean => text.includes(GATE) && /^\W{0,8}onboarding\W{0,2}:/m.test(text);

/** Unknown fields make a skill invalid, and are common in personal ones. `metadata` is their place. */
export function strayFields(text: string): string[] {
  const isKnown = (key: string): boolean =>
    isSpecField(key) || isClaudeCodeField(key) || ONBOARDING_FIELDS.includes(key);
  return Object.keys(parseFrontmatter(text).data).filter((key) => !isKnown(key));
}

/** The edits to SKILL.md. A section that it has already is added to, and what an earlier run wrote is not repeated. */
export function onboardingEdits(text: string, onboarding: Onboarding): Edit[] {
  const isRerun = hasOnboarding(text);
  const headings = headingsIn(text);
  const { bodyOffset, data } = parseFrontmatter(text);
  const edits = frontmatterEdits(text, onboarding, isRerun);
  const insert = (at: number, addition: string): void => {
    edits.push({ start: at, end: at, text: withLineEndsOf(text, addition) });
  };
  const endOf = (limit: number): number => Math.max(bodyOffset, text.slice(0, limit).trimEnd().length);

  if (!isRerun) {
    const gate =
      `${GATE} if ${code(onboarding.recordFile)} does not list ${code(onboarding.name)}, go through Onboarding below. ` +
      `Otherwise read the answers in ${code(onboarding.answersFile)}, and use them for the placeholders listed under Customization.`;
    const [title] = headings;
    if (title?.level === 1 && !text.slice(bodyOffset, title.start).trim()) insert(title.end, `\n\n${gate}`);
    else insert(bodyOffset, `\n${gate}\n${/^\r?\n/.test(text.slice(bodyOffset)) ? '' : '\n'}`);
  }

  const added: string[] = [];
  const write = (title: string, pattern: RegExp, parts: (old: string | undefined) => string): void => {
    const heading = headings.find((candidate) => candidate.level > 1 && pattern.test(candidate.title));
    const next = heading && headings.find(({ start, level }) => start > heading.start && level <= heading.level);
    const end = endOf(next?.start ?? text.length);
    const addition = parts(heading && text.slice(heading.end, end));
    if (heading && addition) insert(end, addition);
    else if (addition) added.push(`\n\n## ${title}${addition}`);
  };
  write('Trigger', /^\W*triggers?\b/i, (old) =>
    paragraphs(trigger(onboarding, String(data.description ?? '')).slice(old === undefined ? 0 : 1), old),
  );
  write(
    'Onboarding',
    /^\W*onboarding\W*$/i,
    (old = '') =>
      (isRerun ? '' : paragraphs(steps(onboarding))) + continued(old, 'The questions:\n', questions(onboarding)),
  );
  write('Customization', /^\W*customi[sz]ation\W*$/i, (old = '') => {
    const notes = paragraphs(customization(onboarding, isRerun), old);
    return notes + continued(notes ? '' : old, TABLE_HEAD, rows(onboarding));
  });
  insert(endOf(text.length), added.join(''));
  return edits;
}

/** Those that the section does not have yet. */
function paragraphs(texts: readonly (string | false)[], old = ''): string {
  return texts.map((paragraph) => (paragraph && !old.includes(paragraph) ? `\n\n${paragraph}` : '')).join('');
}

/** Lines that go on with the list or table at the end of `old`, or start one. */
function continued(old: string, head: string, lines: readonly string[]): string {
  if (lines.length === 0) return '';
  const lastLine = old.slice(old.lastIndexOf('\n') + 1);
  const isOpen = lastLine.includes('`{{') && lastLine[0] === lines[0]?.[0];
  return `${isOpen ? '' : `\n\n${head}`}\n${lines.join('\n')}`;
}

function frontmatterEdits(text: string, onboarding: Onboarding, isRerun: boolean): Edit[] {
  const { fields, data } = parseFrontmatter(text);
  const [start, end] = [fields[0]?.start ?? 0, fields.at(-1)?.end ?? 0];
  const document = parseDocument(text.slice(start, end));
  const stray = strayFields(text);
  const isInPlace = 'onboarding' in data === onboarding.isTopLevel;
  if (isRerun && isInPlace && stray.length === 0 && data.name === onboarding.name && !onboarding.plan.displayName)
    return [];

  if (!isMap(document.get('metadata'))) document.set('metadata', document.createNode({}));
  const asText = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : String(value));
  for (const key of stray) {
    if (!document.hasIn(['metadata', key])) document.setIn(['metadata', key], asText(data[key]));
    document.delete(key);
  }
  const fresh: Record<string, unknown> = {
    display_name: onboarding.displayName,
    onboarding: onboarding.isTopLevel || 'true',
    onboarding_prompt: `Set up ${onboarding.displayName}: ask the questions under Onboarding, then do a test run that sends nothing.`,
  };
  for (const key of ONBOARDING_FIELDS) {
    const earlier = document.get(key) ?? document.getIn(['metadata', key]);
    document.delete(key);
    document.deleteIn(['metadata', key]);
    const value = key === 'onboarding_prompt' ? (earlier ?? fresh[key]) : fresh[key];
    document.setIn(onboarding.isTopLevel ? [key] : ['metadata', key], value);
  }
  const metadata = document.get('metadata');
  if (isMap(metadata) && metadata.items.length === 0) document.delete('metadata');
  if (data.name !== onboarding.name) document.set('name', onboarding.name);
  return [
    { start, end, text: withLineEndsOf(text, document.toString({ lineWidth: 0, flowCollectionPadding: false })) },
  ];
}

/** A time in the body may be a meeting's; one in the description says when the skill runs. */
function scheduleOf({ settings, described }: Onboarding): Setting[] {
  return settings.filter(
    ({ kind, key, isSchedule }) => kind === 'cron' || isSchedule || (kind === 'time' && described.has(key)),
  );
}

function trigger(onboarding: Onboarding, description: string): (string | false)[] {
  const when = /\bUse (?:this skill |it )?(?:when|after|before|for)\b.*/s.exec(description)?.[0] ?? '';
  const schedule = scheduleOf(onboarding).map(({ key }) => code(placeholder(key)));
  return [
    onboarding.plan.trigger ??
      `Run this when the user calls it by name, or asks for what it does. ${oneLine(when.replace(/[$!`]/g, ''), 600)}`.trim(),
    schedule.length > 0 &&
      `It can also run on a schedule (${schedule.join(', ')}). A scheduled run that finds onboarding unfinished stops, and sends nothing.`,
  ];
}

function steps(onboarding: Onboarding): string[] {
  const { name, recordFile, answersFile } = onboarding;
  const isScheduled = scheduleOf(onboarding).length > 0;
  const list = [
    '**Check** that the tools, files and other skills which the steps name are at hand, and say which are not.',
    '**Ask** the questions below, if there are any, one at a time. Say what each value is for, from where this skill ' +
      `uses it, and offer what ${code(answersFile)} already holds. The owner may skip a value: then skip the parts that need it.`,
    `**Store** the answers, and the defaults under Customization, in ${code(answersFile)}: one ${code("VARIABLE='answer'")} ` +
      "line each, with full paths, readable by the owner alone. Never write them into this skill's folder.",
    '**Do a test run** that sends, posts, schedules and changes nothing. Do not start a script that would. ' +
      'Show the owner what would go out, and to whom.',
    '**Adjust** the answers until the owner is content. Send nothing until they agree.' +
      (isScheduled ? ' Then offer to set up the schedule.' : ''),
    `**Record** that onboarding is done: add the line ${code(`- ${name}`)}, with the date, to ${code(recordFile)}. Make the file if it is missing.`,
  ];
  const place = /^[~/$]/.test(recordFile) ? '' : ", in the agent's workspace and not in this skill's folder,";
  return [
    `Do this once. If ${code(recordFile)}${place} lists ${code(name)}, it is done: ask nothing.`,
    list.map((step, at) => `${at + 1}. ${step}`).join('\n'),
  ];
}

function questions({ plan, settings }: Onboarding): string[] {
  const asked = settings.filter(({ action }) => action === 'ask');
  const groups = groupBy(asked, ({ question }) => question);
  return [...plan.questions].flatMap(([name, question]) => {
    const keys = groups.get(name)?.map(({ key }) => code(placeholder(key)));
    return keys ? [`- ${question} (${keys.join(', ')})`] : [];
  });
}

function customization(onboarding: Onboarding, isRerun: boolean): (string | false)[] {
  const { name, answersFile, recordFile, settings, scripts, templates } = onboarding;
  const copy = `${answersFile.replace(/\.\w+$/, '')}-filled/`;
  return [
    !isRerun &&
      `To change an answer, edit ${code(answersFile)}. To start again, remove ${code(name)} from ${code(recordFile)}. ` +
        'Leave the message formats and the steps as they are.',
    settings.some(({ kind }) => kind === 'credential') &&
      "The owner sets each credential's variable in their own environment. Use the variable: never ask for the value, show it or store it.",
    scripts.length > 0 &&
      `The answers reach ${listOf(scripts.map(code))} through the environment. Load them first, in the same command ` +
        `and in any scheduled job: ${code(`set -a; . ${answersFile}; set +a`)}.`,
    templates.length > 0 &&
      `The placeholders in ${listOf(templates.map(code))} must be filled in before use. Copy this skill's folder to ` +
        `${code(copy)}, fill them in there, escaped as each file needs, and run scripts from that copy. Redo it when an answer changes.`,
  ];
}

function rows({ settings, usesOf, variableOf }: Onboarding): string[] {
  return settings.map((setting) => {
    const uses = usesOf(setting.key);
    const cells = [
      code(placeholder(setting.key)),
      setting.what,
      (uses.slice(0, 3).join('; ') || 'The description') + (uses.length > 3 ? '; and more' : ''),
      setting.default === undefined ? 'None' : code(setting.default),
      code(variableOf(setting.key)),
    ];
    return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  });
}
