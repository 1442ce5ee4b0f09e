// Answers Claude Code's hook events. It runs after every edit, so nothing is loaded until an event calls for it.
import fs from 'node:fs';
import path from 'node:path';
import { causeOf, EXIT, UserError } from '../base/errors.ts';
import { NAME, stateDir, toPosix } from '../base/locations.ts';
import { groupBy, plural } from '../base/text.ts';
import { isSkillFolder, SKILL_FILES, skillRootOf } from '../skill/find.ts';
import type { Problem } from '../skill/validate.ts';
import type { Finding, ScanResult } from '../triage/finding.ts';

interface HookEvent {
  hook_event_name?: unknown;
  session_id?: unknown;
  transcript_path?: unknown;
  cwd?: unknown;
  stop_hook_active?: unknown;
  tool_input?: { command?: unknown; file_path?: unknown; notebook_path?: unknown } | null;
}

/** What Claude Code reads from standard output. */
export interface Reply {
  decision?: 'block';
  reason?: string;
  systemMessage?: string;
  hookSpecificOutput?: {
    hookEventName: string;
    permissionDecision?: 'deny';
    permissionDecisionReason?: string;
    additionalContext?: string;
  };
}

/** One check of a file or of a skill in one conversation. Each has a file, because hooks run in parallel. */
interface Note {
  version: number;
  skill: string;
  /** What the check found, and so what the agent knows. */
  told: string[];
  /** On an edit's note: Stop has not looked at the skill since. */
  isPending: boolean;
}

interface Trouble {
  result?: ScanResult;
  problems: Problem[];
  /** Why something was not checked. */
  failures: string[];
}

const NOTE_VERSION = 1;
const NOTES_KEPT_MS = 30 * 24 * 60 * 60 * 1000;
/** Claude Code cuts a hook's text at 10,000 characters. */
const MAX_REPLY = 9_000;
const LISTED = 5;

const textOf = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined);
const clip = (text: string): string => (text.length > MAX_REPLY ? `${text.slice(0, MAX_REPLY)}\n…` : text);

/** Undefined when there is nothing to say, as for input that is no event. */
export async function answerEvent(input: string): Promise<Reply | undefined> {
  const event = parseEvent(input);
  const folder = path.resolve(textOf(event.cwd) ?? '.');
  if (event.hook_event_name === 'PreToolUse') return beforeCommand(textOf(event.tool_input?.command) ?? '', folder);
  const conversation = textOf(event.session_id) ?? textOf(event.transcript_path);
  const file = textOf(event.tool_input?.file_path) ?? textOf(event.tool_input?.notebook_path);
  try {
    if (event.hook_event_name === 'PostToolUse' && file)
      return await afterEdit(path.resolve(folder, file), conversation);
    if (event.hook_event_name === 'Stop' && conversation && !event.stop_hook_active) return await atStop(conversation);
  } catch (error) {
    return { systemMessage: clip(`${NAME} could not check a skill: ${causeOf(error)}`) };
  }
  return undefined;
}

function parseEvent(input: string): HookEvent {
  try {
    return JSON.parse(input.replace(/^\uFEFF/, '')) ?? {};
  } catch {
    return {};
  }
}

async function beforeCommand(command: string, folder: string): Promise<Reply | undefined> {
  if (!/\bgit\b/.test(command)) return undefined;
  const outcome = await (await import('./agent-push.ts')).checkCommandLine(command, folder);
  if (!outcome?.report) return undefined;
  const hookEventName = 'PreToolUse';
  // Never "allow": that would skip the user's own permission prompt.
  if (outcome.exitCode === EXIT.clean) {
    return { hookSpecificOutput: { hookEventName, additionalContext: clip(outcome.report) } };
  }
  const advice = 'Nothing in this command was run. Ask the user before you keep a value or mark a remote private.';
  const permissionDecisionReason = `${clip(outcome.report)}\n\n${advice}`;
  return { hookSpecificOutput: { hookEventName, permissionDecision: 'deny', permissionDecisionReason } };
}

async function afterEdit(given: string, conversation: string | undefined): Promise<Reply | undefined> {
  if (!fs.existsSync(given) || !fs.statSync(given).isFile()) return undefined;
  const file = fs.realpathSync(given);
  const found = skillRootOf(file) ?? skillRootOf(given);
  if (!found) return undefined;
  const skill = fs.realpathSync(found);
  const relative = toPosix(path.relative(found, skillRootOf(file) ? file : given));
  if (/(?:^|\/)(?:\.git|node_modules)\//.test(relative)) return undefined;

  const trouble = await attempt(() => checkFile(skill, relative));
  const report = await newsOf(trouble, skill, conversation, { subject: file, isPending: true });
  if (!report) return undefined;
  const additionalContext = clip(`${NAME} checked your edit to the skill in ${skill}.\n\n${report}`);
  return { hookSpecificOutput: { hookEventName: 'PostToolUse', additionalContext } };
}

async function checkFile(skill: string, relative: string): Promise<Trouble> {
  const [{ scan }, { entrySource }] = await Promise.all([
    import('../pipeline/scan.ts'),
    import('../source/sources.ts'),
  ]);
  const entry = { type: 'file', path: relative, bytes: fs.readFileSync(path.join(skill, relative)), mode: 0 } as const;
  const result = await scan(entrySource([entry], skill));
  let problems: Problem[] = [];
  if (SKILL_FILES.includes(relative)) {
    const { checkSkillFile } = await import('../skill/validate.ts');
    // A file that SKILL.md links to is often written next, so links wait for Stop.
    problems = await checkSkillFile([entry], [path.basename(skill)], 'claude-code');
  }
  if (result.findings.some(isSure)) {
    const { tryGit } = await import('../base/git.ts');
    const isIgnored = (file: string): boolean =>
      tryGit(skill, ['check-ignore', '--quiet', '--', `./${file}`]) !== undefined;
    // As in a scan: an ignored file does not ship, unless the whole skill is ignored and so ships another way.
    if (isIgnored(relative) && !isIgnored('SKILL.md')) return { problems, failures: [] };
  }
  return { result, problems, failures: unreadIn(result) };
}

async function atStop(conversation: string): Promise<Reply | undefined> {
  const folder = await notesFolder(conversation);
  if (!fs.existsSync(folder)) return undefined;
  const { writeState } = await import('../triage/store.ts');
  const pending: { file: string; note: Note }[] = [];
  for (const name of fs.readdirSync(folder).filter((entry) => entry.endsWith('.json'))) {
    const note = await readNote(path.join(folder, name));
    if (note?.isPending) pending.push({ file: path.join(folder, name), note });
  }
  const reports: string[] = [];
  for (const [skill, edits] of groupBy(pending, ({ note }) => note.skill)) {
    const trouble = isSkillFolder(skill) ? await attempt(() => checkSkill(skill)) : { problems: [], failures: [] };
    const report = await newsOf(trouble, skill, conversation, { subject: skill, isPending: false });
    if (report) reports.push(`In ${skill}:\n\n${report}`);
    for (const { file, note } of edits) writeState(file, { ...note, isPending: false });
  }
  forgetOldConversations(path.dirname(folder));
  if (reports.length === 0) return undefined;
  const opening = `${NAME} checked the skills edited in this conversation. Fix what is yours, or tell the user.`;
  return { decision: 'block', reason: clip([opening, ...reports].join('\n\n')) };
}

async function checkSkill(skill: string): Promise<Trouble> {
  const { scan } = await import('../pipeline/scan.ts');
  const { pathSource } = await import('../source/sources.ts');
  const { validateSkillFolder } = await import('../skill/validate.ts');
  const result = await scan(pathSource([skill]));
  return { result, problems: await validateSkillFolder(skill), failures: unreadIn(result) };
}

const isSure = (finding: Finding): boolean => finding.verdict === 'mask';

const unreadIn = ({ skipped }: ScanResult): string[] =>
  skipped.filter(({ failed }) => failed).map(({ path: file, reason }) => `${file}: ${reason}`);

/** Silence means clean, so a check that fails is reported like a finding. */
async function attempt(check: () => Promise<Trouble>): Promise<Trouble> {
  try {
    return await check();
  } catch (error) {
    return { problems: [], failures: [causeOf(error)] };
  }
}

/** Describes what the last check of the same subject did not find. A leak that was fixed and came back is new. */
async function newsOf(
  trouble: Trouble,
  skill: string,
  conversation: string | undefined,
  { subject, isPending }: { subject: string; isPending: boolean },
): Promise<string> {
  const noteFile = conversation && path.join(await notesFolder(conversation), `${await nameFor(subject)}.json`);
  const earlier = noteFile ? await readNote(noteFile) : undefined;
  const known = new Set(earlier?.told);
  const told = new Set<string>();
  const isNew = (key: string): boolean => told.add(key) && !known.has(key);
  const findings = trouble.result?.findings ?? [];
  const leaks = findings.filter((finding) => isSure(finding) && isNew(finding.id));
  const errors = trouble.problems.filter(
    ({ severity, path: file, message }) => severity === 'error' && isNew(`${file} ${message}`),
  );
  const failures = trouble.failures.filter(isNew);

  const isUnchanged = earlier?.isPending === isPending && known.size === 0 && told.size === 0;
  if (noteFile && !isUnchanged) await saveNote(noteFile, { version: NOTE_VERSION, skill, told: [...told], isPending });
  if (leaks.length + errors.length + failures.length === 0) return '';
  return describe({ leaks, errors, failures }, findings, skill);
}

async function describe(
  news: { leaks: Finding[]; errors: Problem[]; failures: string[] },
  findings: readonly Finding[],
  skill: string,
): Promise<string> {
  const { describeProblems } = await import('../report/problems.ts');
  const { commandLine, printable } = await import('../report/terminal.ts');
  const { formatProblems } = await import('../report/validation.ts');
  const { credentialHider } = await import('../triage/credentials.ts');
  const reviews = new Set(findings.filter(({ verdict }) => verdict === 'review').map(({ id }) => id)).size;
  const moreErrors = news.errors.length - LISTED;
  const paragraphs = [
    describeProblems(news.leaks, { target: skill, limit: LISTED }),
    formatProblems(news.errors.slice(0, LISTED)),
    moreErrors > 0 && `… and ${plural(moreErrors, 'more error')}: ${commandLine('validate-skill', skill)}`,
    ...news.failures.slice(0, LISTED).map((failure) => `Not checked: ${printable(failure)}`),
    reviews > 0 && `Also ${plural(reviews, 'value')} to review: ${commandLine('scan', skill)}`,
  ];
  return credentialHider(findings)(paragraphs.filter(Boolean).join('\n\n'));
}

async function nameFor(text: string): Promise<string> {
  return (await import('../triage/store.ts')).stateNameOf(text);
}

async function notesFolder(conversation: string): Promise<string> {
  return path.join(stateDir(), 'conversations', await nameFor(conversation));
}

/** Losing a note only means that something is said twice. */
async function readNote(file: string): Promise<Note | undefined> {
  try {
    return (await import('../triage/store.ts')).readState<Note>(file, NOTE_VERSION);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** A state folder that cannot be written must not keep a leak from being reported. */
async function saveNote(file: string, note: Note): Promise<void> {
  try {
    (await import('../triage/store.ts')).writeState(file, note);
  } catch (error) {
    if (note.told.length === 0) throw error;
  }
}

function forgetOldConversations(parent: string): void {
  for (const folder of fs.readdirSync(parent).map((name) => path.join(parent, name))) {
    const changed = fs.statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - changed > NOTES_KEPT_MS) fs.rmSync(folder, { recursive: true, force: true });
  }
}
