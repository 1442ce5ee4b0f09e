// Proposes allow rules for the commands of skills, and merges them into a settings file.
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { parseJsonObject, setJsonValue } from '../base/json-edit.ts';
import { claudeDir, toPosix } from '../base/locations.ts';
import { groupBy, plural, shellWord } from '../base/text.ts';
import { backUp, writeFileAtomic } from '../base/write.ts';
import { scan } from '../pipeline/scan.ts';
import { printable } from '../report/terminal.ts';
import { findSkills, SKILL_FILES, skillFolderOf } from '../skill/find.ts';
import { isMarkdown } from '../skill/links.ts';
import { readTextFile, spliceText } from '../source/encoding.ts';
import { entrySource } from '../source/sources.ts';
import { collectEntries } from '../source/walk.ts';
import { hideCredentials } from '../triage/credentials.ts';
import { commandsIn, type ShellCommand } from './markdown.ts';
import { oneLine } from './result.ts';

interface Use extends ShellCommand {
  file: string;
}

interface Proposal {
  rule: string;
  uses: Use[];
  /** The rule in the settings that already decides these commands. */
  settledBy?: { list: RuleList; rule: string };
}

interface PermissionPlan {
  skills: number;
  proposals: Proposal[];
  refused: { reason: string; use: Use }[];
  settings: Settings;
}

/** In the order in which Claude Code lets them win. */
const RULE_LISTS = ['deny', 'ask', 'allow'] as const;
type RuleList = (typeof RULE_LISTS)[number];

interface Settings {
  file: string;
  /** Undefined when there is no file yet. */
  text?: string;
  rules: Record<RuleList, string[]>;
}

/** Pages for people, whose commands the agent does not run. */
const NOT_INSTRUCTIONS = /(?:^|\/)(?:readme|changelog|contributing|licen[cs]e)[^/]*$|^evals\//i;

/** With no folders, every skill of the user and of the current project. */
export async function planPermissions(folders: readonly string[], settingsFile?: string): Promise<PermissionPlan> {
  const settings = await readSettings(settingsFile ?? path.join(claudeDir(), 'settings.json'));
  const skills = await skillsIn(folders);
  const uses: Use[] = [];
  for (const skill of skills) uses.push(...(await usesOf(skill)));

  const refused: PermissionPlan['refused'] = [];
  const wanted: { pattern: string; use: Use }[] = [];
  for (const use of uses) {
    if (use.judgement && 'refusal' in use.judgement) refused.push({ reason: use.judgement.refusal, use });
    else if (use.judgement) wanted.push({ pattern: use.judgement.pattern, use });
  }

  const proposals = [...groupBy(wanted, ({ pattern }) => pattern)].map(([pattern, group]): Proposal => {
    const groupUses = group.map(({ use }) => use);
    return { rule: `Bash(${pattern})`, uses: groupUses, settledBy: settledBy(settings, pattern, groupUses) };
  });
  return { skills: skills.length, proposals: withoutCovered(proposals), refused, settings };
}

async function skillsIn(folders: readonly string[]): Promise<string[]> {
  const installed = [path.join(claudeDir(), 'skills'), path.join('.claude', 'skills')];
  const byRealPath = new Map<string, string>();
  for (const folder of folders.length > 0 ? folders : installed.filter((place) => fs.existsSync(place))) {
    const skills = await findSkills(skillFolderOf(folder));
    if (skills.length === 0 && folders.length > 0) {
      throw new UserError(`${folder} holds no SKILL.md. Give a skill's folder, or a folder of skills.`);
    }
    for (const skill of skills) byRealPath.set(fs.realpathSync(skill), skill);
  }
  return [...byRealPath.values()];
}

/** Commands inside the skill's scripts are left out: Claude Code asks only about the command that starts a script. */
async function usesOf(skill: string): Promise<Use[]> {
  const exclude = (file: string, isFolder: boolean): string | undefined =>
    isFolder || (isMarkdown(file) && !NOT_INSTRUCTIONS.test(file)) ? undefined : 'not instructions';
  const { root, entries, skipped } = await collectEntries(skill, { exclude });
  const failure = skipped.find(({ failed }) => failed);
  if (failure) throw new UserError(`Cannot read ${path.join(skill, failure.path)}: ${failure.reason}.`);
  // A SKILL.md that is a link still speaks to the agent.
  const pages = entries.map((entry) =>
    entry.type === 'link' && SKILL_FILES.includes(entry.path)
      ? { type: 'file' as const, path: entry.path, mode: 0o644, bytes: fs.readFileSync(path.join(root, entry.path)) }
      : entry,
  );
  const folder = toPosix(path.resolve(skill));
  const uses: Use[] = [];
  await scan(entrySource(pages, root), {
    stranger: true,
    whole: true,
    onDocument(document, findings) {
      if (document.part !== 'content') return;
      // A starred-out credential is no fixed word, so it never gets into a rule either.
      const text = hideCredentials(document.text, findings);
      const file = `${path.basename(folder)}/${document.path}`;
      for (const command of commandsIn(text, shellWord(folder) === folder ? folder : undefined)) {
        uses.push({ ...command, file });
      }
    },
  });
  return uses;
}

async function readSettings(file: string): Promise<Settings> {
  const text = fs.existsSync(file) ? await readTextFile(file) : undefined;
  return { file, text, rules: rulesIn(text ?? '', file) };
}

function rulesIn(text: string, file: string): Settings['rules'] {
  const broken = (key: string, shape: string): UserError =>
    new UserError(`${file}: "${key}" must be ${shape}. Nothing was changed: mend it and try again.`);
  const { permissions = {} } = parseJsonObject(text, file);
  if (typeof permissions !== 'object' || permissions === null || Array.isArray(permissions)) {
    throw broken('permissions', 'an object');
  }
  const listOf = (list: RuleList): string[] => {
    const { [list]: rules = [] } = permissions as Record<string, unknown>;
    if (Array.isArray(rules) && rules.every((rule) => typeof rule === 'string')) return rules;
    throw broken(`permissions.${list}`, 'a list of strings');
  };
  return { deny: listOf('deny'), ask: listOf('ask'), allow: listOf('allow') };
}

function settledBy(settings: Settings, pattern: string, uses: readonly Use[]): Proposal['settledBy'] {
  for (const list of RULE_LISTS) {
    // An allow rule must cover the whole proposal. For the other two, one of the commands is enough.
    const commands =
      list === 'allow' ? [pattern] : [pattern, pattern.replace(/ \*$/, ''), ...uses.map((use) => use.text)];
    // A ban is taken as it was meant, even with odd spaces in it.
    const asMeant = (rule: string): string =>
      list === 'allow' ? rule : rule.replace(/\s+/g, ' ').replace(/^\*$/, 'Bash');
    const rule = settings.rules[list].find((candidate) => commands.some((text) => covers(asMeant(candidate), text)));
    if (rule) return { list, rule };
  }
  return undefined;
}

/** Matches as Claude Code does: `*` spans anything, and a trailing ` *` or `:*` also takes the bare command. */
function covers(rule: string, command: string): boolean {
  if (rule.trim() === 'Bash') return true;
  const pattern = /^Bash\((.*)\)$/s.exec(rule.trim())?.[1]?.replace(/:\*$/, ' *');
  if (pattern === undefined) return false;
  return matchesGlob(pattern, command) || (pattern.endsWith(' *') && matchesGlob(pattern.slice(0, -2), command));
}

function matchesGlob(pattern: string, text: string): boolean {
  const [first = '', ...middle] = pattern.split('*');
  const last = middle.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const piece of middle) {
    const found = text.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}

/** Folds each new rule into the widest new rule that covers it. */
function withoutCovered(proposals: readonly Proposal[]): Proposal[] {
  const wildcards = proposals
    .filter(({ rule, settledBy }) => !settledBy && rule.endsWith(' *)'))
    .sort((a, b) => a.rule.length - b.rule.length);
  const widest = (proposal: Proposal): Proposal =>
    (proposal.settledBy ? undefined : wildcards.find(({ rule }) => covers(rule, proposal.rule.slice(5, -1)))) ??
    proposal;
  return [...groupBy(proposals, widest)].map(([kept, group]) => ({
    ...kept,
    uses: [kept, ...group.filter((proposal) => proposal !== kept)].flatMap(({ uses }) => uses),
  }));
}

export const newRules = (plan: PermissionPlan): string[] =>
  plan.proposals.filter((proposal) => !proposal.settledBy).map((proposal) => proposal.rule);

/** Adds the new rules, and returns where the earlier file was saved, if there was one. */
export async function applyPermissions(plan: PermissionPlan): Promise<string | undefined> {
  const { file, text, rules } = plan.settings;
  const added = newRules(plan);
  const merged = added.reduce((json, rule) => setJsonValue(json, ['permissions', 'allow', -1], rule), text ?? '');
  if (rulesIn(merged, file).allow.length !== rules.allow.length + added.length) {
    throw new UserError(`${file} gives "permissions" or "allow" twice. Nothing was changed: merge them and try again.`);
  }
  if (text === undefined) {
    writeFileAtomic(file, merged);
    return undefined;
  }
  if ((await readTextFile(file)) !== text) throw new UserError(`${file} changed meanwhile. Run the command again.`);
  const bytes = await spliceText(fs.readFileSync(file), [{ start: 0, end: text.length, text: merged }]);
  const backup = backUp(file);
  writeFileAtomic(file, bytes);
  return backup;
}

export function describePermissions(plan: PermissionPlan): string {
  const place = (use: Use): string => `${use.file}:${use.line}  ${oneLine(use.text)}`;
  const more = (uses: readonly Use[]): string => (uses.length > 1 ? `  (and ${uses.length - 1} more)` : '');
  const firstUse = (uses: readonly Use[]): string => `    ${place(uses[0] as Use)}${more(uses)}`;
  const lines: string[] = [];
  const section = (title: string, body: string[]): void => {
    if (body.length > 0) lines.push(title, ...body, '');
  };
  const settledIn = (...lists: RuleList[]): string[] =>
    plan.proposals.flatMap(({ uses, settledBy }) =>
      settledBy && lists.includes(settledBy.list) ? [`  ${settledBy.list} ${settledBy.rule}`, firstUse(uses)] : [],
    );

  section(
    'Rules to allow:',
    plan.proposals.flatMap(({ rule, uses, settledBy }) => (settledBy ? [] : [`  ${rule}`, firstUse(uses)])),
  );
  section('Already allowed:', settledIn('allow'));
  section('Not added, because of your own rules:', settledIn('deny', 'ask'));
  section(
    'Never granted; Claude Code will go on asking:',
    [...groupBy(plan.refused, ({ reason }) => reason)].flatMap(([reason, group]) => [
      `  Each of these ${reason}:`,
      ...[...groupBy(group, ({ use }) => use.text).values()].map((same) => firstUse(same.map(({ use }) => use))),
    ]),
  );
  const counts = `${plural(newRules(plan).length, 'new rule')}, ${plural(plan.refused.length, 'command')} not granted`;
  return [...lines, `${plural(plan.skills, 'skill')} read: ${counts}.`].map(printable).join('\n');
}
