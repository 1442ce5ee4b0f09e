// Turns a personal skill into one that asks its new owner for what it needs.
import path from 'node:path';
import { EXIT, UserError } from '../base/errors.ts';
import { isInside } from '../base/locations.ts';
import { contains, groupBy, LineIndex, plural } from '../base/text.ts';
import { exists, writeFileAtomic } from '../base/write.ts';
import { cleanEntries } from '../pipeline/clean.ts';
import { printable, table } from '../report/terminal.ts';
import { formatProblems } from '../report/validation.ts';
import { parseFrontmatter } from '../skill/frontmatter.ts';
import { Tree } from '../skill/links.ts';
import { isError, type Problem, validateSkill } from '../skill/validate.ts';
import type { Entry } from '../source/document.ts';
import { spliceText } from '../source/encoding.ts';
import { credentialHider } from '../triage/credentials.ts';
import { type Finding, isOpen } from '../triage/finding.ts';
import { codeIn, headingsIn } from './markdown.ts';
import { hasOnboarding, ONBOARDING_FIELDS, type Onboarding, onboardingEdits, strayFields } from './onboarding.ts';
import { makePlan, type Plan, planFileText, readPlanFile, type Setting } from './plan.ts';
import {
  bulleted,
  type Draft,
  type Edit,
  finish,
  nameFromOut,
  nameOf,
  type Outcome,
  oneLine,
  type Page,
  type Reading,
  readPages,
  readSkill,
  realLocation,
  type SourceSkill,
  skillNameOf,
  titleOf,
} from './result.ts';
import { placeholder, type Rewritten, rewritePage } from './slots.ts';
import { findSpecifics, isGuess, KINDS } from './specifics.ts';

export interface GeneralizeOptions {
  out?: string;
  plan?: string;
  writePlan?: string;
  topLevel?: boolean;
  record?: string;
  answers?: string;
}

export const DEFAULT_RECORD = 'memory/.onboarded-skills.md';

const PLACEHOLDER = /\{\{ ?(\w{1,60}) ?\}\}/g;
const FILE_OR_SKILL = /^(?:\w[\w.-]{0,60}\/){1,8}[\w.-]{1,80}\.[a-z]{2,5}$|^\/[a-z]{1,30}-[a-z-]{1,40}$/;

/** What the steps of one run share. */
interface Job {
  skill: SourceSkill;
  reading: Reading;
  /** SKILL.md as it was. */
  skillText: string;
  name: string;
  plan: Plan;
  rewritten: Map<Page, Rewritten>;
  options: GeneralizeOptions;
}

export async function generalizeSkill(folder: string, options: GeneralizeOptions = {}): Promise<Outcome> {
  const job = await prepare(folder, options);
  const { skill, name, plan, rewritten } = job;
  const slotted = await withEdits(
    skill.entries,
    new Map([...rewritten].map(([page, { edits }]) => [page.path, edits])),
  );
  // With the addresses and paths gone, a scan could no longer tell whose values these are.
  const left = valuesLeft(job).filter(({ verdict }) => verdict === 'mask');
  const names = left.filter(({ shape }) => shape.kind === 'name');
  const oldName = nameOf(skill, job.skillText);
  // A name of one word is the owner's own, and means more than the skill.
  const maps = new Map(oldName !== name && oldName.includes('-') ? [[oldName, name]] : []);
  const cleaned = await cleanEntries(slotted, skill.root, { whole: true, maps, terms: names.map(({ text }) => text) });

  // The sections are written last, so that they name files and headings as they are now.
  const { pages } = await readPages({ ...skill, entries: cleaned.entries });
  const text = pages.find((page) => page.path === skill.skillFile)?.text ?? '';
  const onboarding = onboardingFor(job, pages, text);
  const entries = await withEdits(cleaned.entries, new Map([[skill.skillFile, onboardingEdits(text, onboarding)]]));

  const report = [
    describePlan(job),
    describeMasks(cleaned.before.findings),
    bulleted('Moved under metadata, to make the skill valid', strayFields(job.skillText)),
  ];
  if (options.writePlan !== undefined) {
    const planText = planFileText(plan, onboarding.displayName, (setting) => whereIs(setting, job));
    writeFileAtomic(options.writePlan, planText, { mode: 0o600 });
    report.push(`Wrote the plan to ${options.writePlan}. It holds private values: delete it when you are done.`);
  }
  const isRequested = ({ rule, message }: Problem): boolean =>
    options.topLevel === true &&
    rule === 'field-unknown' &&
    ONBOARDING_FIELDS.some((field) => message.includes(`"${field}"`));
  const draft: Draft = {
    name,
    entries,
    source: skill,
    report,
    notes: notesFor(job, text, entries),
    terms: left.map((finding) => finding.text),
    earlierFindings: job.reading.findings,
    excuses: { problem: isRequested },
  };
  return finish(draft, options.out);
}

async function prepare(folder: string, options: GeneralizeOptions): Promise<Job> {
  const skill = await readSkill(folder, options.out);
  checkPlaces(skill, options);
  const reading = await readPages(skill);
  const { pages, findings } = reading;
  const skillText = (await requireUsable(skill, pages)).text;
  const privateNames = findings.filter(
    (finding) => isOpen(finding) && finding.shape.kind === 'name' && !isGuess(finding),
  );
  const name = genericName(nameOf(skill, skillText), privateNames, options.out);

  const planFile = options.plan === undefined ? undefined : await readPlanFile(options.plan);
  const specifics = findSpecifics(
    pages,
    path.basename(skill.root),
    planFile?.values.map(({ text }) => text),
  );
  const takenKeys = pages.flatMap(({ text }) => [...text.matchAll(PLACEHOLDER)].map((match) => match[1] ?? ''));
  const plan = makePlan(specifics, new Set(takenKeys), planFile);

  const uses = plan.settings.flatMap((setting) =>
    setting.places.map((place) => ({ ...place, setting, key: setting.key, variable: variableOf(name, setting.key) })),
  );
  const usesByPath = groupBy(uses, (use) => use.path);
  const rewritten = new Map<Page, Rewritten>();
  for (const page of pages) rewritten.set(page, await rewritePage(page, usesByPath.get(page.path) ?? []));
  return { skill, reading, skillText, name, plan, rewritten, options };
}

function variableOf(name: string, key: string): string {
  const prefix = name.toUpperCase().replace(/[^A-Z\d]+/g, '_');
  return `${/^[A-Z]/.test(prefix) ? '' : 'SKILL_'}${prefix}_${key.toUpperCase()}`;
}

/** The owner's values that no answer has taken the place of. */
function valuesLeft({ reading, rewritten, plan }: Job): Finding[] {
  const editsByPath = new Map([...rewritten].map(([page, { edits }]) => [page.path, edits]));
  const replaced = new Set(
    plan.settings.filter(({ action }) => action !== 'keep').map(({ text }) => text.toLowerCase()),
  );
  return reading.findings.filter((finding) => {
    const isAsked = isOpen(finding) && replaced.has(finding.text.toLowerCase());
    const isOwn = isAsked || (finding.verdict === 'mask' && finding.shape.kind === 'name');
    const isGone = finding.part === 'content' && editsByPath.get(finding.path)?.some((edit) => contains(edit, finding));
    return isOwn && !isGone && finding.category !== 'secret';
  });
}

function onboardingFor(
  { skill, name, plan, rewritten, options }: Job,
  pages: readonly Page[],
  text: string,
): Onboarding {
  const results = [...rewritten.values()];
  // A description's value is asked for too, unless it only names someone, or repeats a cron line in words.
  const hasCron = plan.settings.some(({ kind }) => kind === 'cron');
  const matters = ({ kind }: Setting): boolean => KINDS[kind].group !== 'people' && !(hasCron && kind === 'time');
  const worded = new Set(
    results
      .flatMap((result) => result.worded)
      .filter(({ setting }) => matters(setting))
      .map(({ key }) => key),
  );
  const needed = new Set([...worded, ...results.flatMap((result) => result.placed).map(({ key }) => key)]);
  const answered = plan.settings.filter(
    ({ key, action }) => needed.has(key) && (action === 'ask' || action === 'default'),
  );
  const holds = (page: Page, key: string): boolean =>
    page.text.includes(placeholder(key)) || new RegExp(`\\b${variableOf(name, key)}\\b`).test(page.text);
  // The cleaner may have renamed a file, so each is known by what it holds.
  const filesThat = (need: 'readsVariables' | 'needsFilling'): string[] => {
    const keys = [...new Set(results.flatMap((result) => (result[need] ? result.placed.map(({ key }) => key) : [])))];
    const others = new Set([...rewritten].filter(([, result]) => !result[need]).map(([page]) => page.path));
    return pages
      .filter((page) => !others.has(page.path) && keys.some((key) => holds(page, key)))
      .map((page) => page.path);
  };
  return {
    name,
    displayName: plan.displayName ?? declaredDisplayName(text) ?? titleOf(name),
    plan,
    settings: [...groupBy(answered, ({ key }) => key).values()].map(([first]) => first as Setting),
    described: worded,
    variableOf: (key) => variableOf(name, key),
    usesOf: (key) => pages.filter((page) => holds(page, key)).flatMap((page) => whereUsed(page, key, skill)),
    recordFile: options.record ?? DEFAULT_RECORD,
    answersFile: options.answers ?? `~/.config/skill-answers/${name}.env`,
    scripts: filesThat('readsVariables'),
    templates: filesThat('needsFilling'),
    isTopLevel: options.topLevel === true,
  };
}

function notesFor(job: Job, text: string, entries: Entry[]): string[] {
  const { skill, skillText, name, plan, rewritten, options } = job;
  const undecided = groupBy(
    valuesLeft(job).filter(({ verdict }) => verdict === 'review'),
    (finding) => finding.text.toLowerCase(),
  );
  const results = [...rewritten.values()];
  const tree = new Tree(entries);
  const spans = codeIn(text).flatMap((code) => (code.language === undefined ? [code.text] : []));
  const outside = new Set(
    spans.filter(
      (span) => FILE_OR_SKILL.test(span) && !tree.has(span) && span !== `/${name}` && span !== DEFAULT_RECORD,
    ),
  );
  const notes = [
    ...results.flatMap((result) => result.notes),
    ...[...undecided.values()].map(
      ([first]) =>
        `"${first?.text}" is still in ${first?.path}, where no answer fits. To rename it there, run triage --mask ${first?.id} on the source.`,
    ),
    name !== nameOf(skill, skillText) && `The skill is now named ${name}. Check the text that calls it by name.`,
    results.some(({ worded }) => worded.length > 0) &&
      'The description has general words in place of values. Make it read well.',
    outside.size > 0 &&
      `It names files or skills that do not come with it: ${oneLine([...outside].join(', '), 300)}. Say what they are.`,
    plan.settings.some(({ kind }) => kind === 'credential') &&
      'The source holds credentials. Rotate any that were ever shared.',
    options.topLevel === true &&
      'The three top-level fields are not in the specification, so validators and uploads refuse them.',
    !hasOnboarding(skillText) &&
      'Read the result as its new owner, and add to a plan what no rule could know, such as subjects and habits.',
  ];
  return notes.filter((note) => note !== false);
}

function checkPlaces(skill: SourceSkill, { out, plan, writePlan, record, answers }: GeneralizeOptions): void {
  const isWithin = (folder: string | undefined, file: string): boolean =>
    folder !== undefined && isInside(realLocation(folder), realLocation(file));
  for (const file of [plan, writePlan]) {
    if (file !== undefined && (isWithin(skill.root, file) || isWithin(out, file))) {
      throw new UserError(`${file} would be shared with the skill, and a plan holds private values. Keep it outside.`);
    }
  }
  if (writePlan !== undefined && exists(writePlan)) {
    throw new UserError(`${writePlan} already exists. Follow it with --plan, or choose a new name.`);
  }
  for (const [flag, file] of Object.entries({ record, answers })) {
    if (file !== undefined && !/^[\p{L}\p{N}_~.$/{}-]+$/u.test(file)) {
      throw new UserError(
        `--${flag} takes a path on the new owner's machine, without spaces or quotes, such as ~/notes/file.`,
      );
    }
  }
}

/** The frontmatter must be readable before anything is added to it. Other faults show in the result's validation. */
async function requireUsable(skill: SourceSkill, pages: readonly Page[]): Promise<Page> {
  const page = pages.find((candidate) => candidate.path === skill.skillFile);
  const frontmatter = parseFrontmatter(page?.text ?? '');
  if (page && !frontmatter.problem && frontmatter.fields.length > 0) return page;
  const problems = await validateSkill({ folderName: path.basename(skill.root), entries: skill.entries });
  throw new UserError(`this is not a valid skill yet.\n${formatProblems(problems.filter(isError))}`, EXIT.leaks);
}

function genericName(name: string, privateNames: readonly Finding[], out: string | undefined): string {
  const words = new Set(privateNames.flatMap(({ text }) => [skillNameOf(text), skillNameOf(text).replaceAll('-', '')]));
  const without = (text: string): string =>
    [...words]
      .filter(Boolean)
      .reduce((rest, word) => rest.replaceAll(word.length > 5 ? word : `-${word}-`, '-'), `-${text}-`);
  if (without(name) === `-${name}-`) return name;
  return skillNameOf(without(nameFromOut(out) ?? name)) || 'my-skill';
}

function declaredDisplayName(text: string): string | undefined {
  const { data } = parseFrontmatter(text);
  const declared = data.display_name ?? (data.metadata as Record<string, unknown> | null | undefined)?.display_name;
  return typeof declared === 'string' ? declared : undefined;
}

async function withEdits(entries: readonly Entry[], editsByPath: ReadonlyMap<string, Edit[]>): Promise<Entry[]> {
  const result: Entry[] = [];
  for (const entry of entries) {
    const edits = [...(editsByPath.get(entry.path) ?? [])].sort((a, b) => a.start - b.start || a.end - b.end);
    result.push(
      entry.type === 'file' && edits.length > 0 ? { ...entry, bytes: await spliceText(entry.bytes, edits) } : entry,
    );
  }
  return result;
}

function whereUsed(page: Page, key: string, skill: SourceSkill): string[] {
  if (page.path !== skill.skillFile) return [`\`${page.path}\``];
  const headings = headingsIn(page.text);
  const titles = [...page.text.matchAll(PLACEHOLDER)]
    .filter((match) => match[0] === placeholder(key))
    .map(({ index }) => headings.findLast(({ start }) => start <= index)?.title ?? 'The opening');
  return [...new Set(titles)].map((title) => oneLine(title.replace(/[`*$!]|\]\([^)]*\)|\[/g, ''), 40));
}

function describePlan(job: Job): string {
  const { settings, questions } = job.plan;
  if (settings.length === 0) return 'No specifics were found.';
  const titleOfGroup = ({ action, question }: Setting): string =>
    ({
      ask: `Question: ${questions.get(question)}`,
      default: 'Defaults:',
      remove: 'Removed:',
      keep: 'Kept as they are, unless a plan says otherwise:',
    })[action];
  const row = (setting: Setting): string[] => {
    const value = setting.kind === 'credential' ? '(a credential)' : oneLine(setting.text, 60);
    const key = setting.action === 'ask' || setting.action === 'default' ? placeholder(setting.key) : '';
    return ['', key, value, whereIs(setting, job)].map(printable);
  };
  const groups = [...groupBy(settings, titleOfGroup)].map(([title, group]) => `${title}\n${table(group.map(row))}`);
  return [`Found ${plural(settings.length, 'specific')}.`, ...groups].join('\n\n');
}

function whereIs({ places }: Setting, { reading }: Job): string {
  const page = reading.pages.find((candidate) => candidate.path === places[0]?.path);
  const line = new LineIndex(page?.text ?? '').lineAt(places[0]?.start ?? 0);
  return `${page?.path}:${line}${places.length > 1 ? ` and ${places.length - 1} more` : ''}`;
}

function describeMasks(findings: readonly Finding[]): string {
  const hide = credentialHider(findings);
  const masks = findings.flatMap(({ path: file, verdict, text, replacement }) =>
    verdict === 'mask' && replacement !== null
      ? [`${file}: "${oneLine(text, 60)}" is now "${oneLine(hide(replacement), 60)}"`]
      : [],
  );
  return bulleted('Masked, as no answer fits there', masks);
}
