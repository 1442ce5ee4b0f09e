// What an audit looks for, and what each fault costs.
import path from 'node:path';
import { type ParseError, parse } from 'jsonc-parser';
import { groupBy, LineIndex, listOf, plural } from '../base/text.ts';
import { cachedHider, publicFinding, valuesOf } from '../report/format.ts';
import { excerpt, firstOf, placeOf } from '../report/wording.ts';
import { isMarkdown } from '../skill/links.ts';
import { ADVISED_LINES, isError, type Problem } from '../skill/validate.ts';
import type { ScanResult } from '../triage/finding.ts';
import type { LeftOut } from './contents.ts';
import { type DeclaredVersion, fullVersion, isChangelog, releasedSections } from './versions.ts';

export interface Issue {
  /** `block` and `fix` decide the verdict; `advice` only costs points. */
  level: 'block' | 'fix' | 'advice';
  rule: string;
  points: number;
  place?: string;
  message: string;
  fix: string;
}

/** Paths are relative to the skill's folder. */
export interface Facts {
  skillFile: string;
  skillText: string;
  data: Record<string, unknown>;
  body: string;
  isFrontmatterBroken: boolean;
  /** What ships. */
  files: string[];
  texts: Map<string, string>;
  leftOut: LeftOut[];
  markedPrivate: string[];
  problems: Problem[];
  scan: ScanResult;
  versions: DeclaredVersion[];
  /** The skill's own, and those above it in its repository, nearest first. */
  readmes: { path: string; text: string }[];
  hasLicenceFile: boolean;
  exists: (file: string) => boolean;
  /** In the skill's folder, or one above it in its repository. */
  existsAbove: (file: string) => boolean;
}

type Issues = Iterable<Issue>;

export const RUBRIC: readonly { area: string; outOf: number; asks: string; check: (facts: Facts) => Issues }[] = [
  { area: 'Privacy', outOf: 20, asks: 'no leak, private file or undecided finding', check: privacy },
  { area: 'Validity', outOf: 15, asks: 'validate-skill finds nothing', check: validity },
  { area: 'Description', outOf: 15, asks: 'says what the skill does, and when to use it', check: description },
  { area: 'Structure', outOf: 15, asks: 'a short, usable SKILL.md; detail in other files', check: structure },
  { area: 'Files', outOf: 15, asks: 'no junk, missing file or unused file', check: files },
  { area: 'README', outOf: 10, asks: 'purpose, install, usage, requirements, licence', check: readme },
  { area: 'Versions', outOf: 5, asks: 'versions agree; a changelog fit for readers', check: versions },
  { area: 'Evals', outOf: 5, asks: 'a well-formed evals/evals.json', check: evals },
];

export const isReadme = (name: string): boolean => /^readme(?:\.(?:md|markdown|rst|txt))?$/i.test(name);
export const isLicence = (name: string): boolean => /^(?:(?:un)?licen[cs]e|copying)(?:[.-].*)?$/i.test(name);

/** As in `must('junk', 3, …)`: the rule, its cost, what is wrong, the fix, and the place. */
const issueOf =
  (level: Issue['level']) =>
  (rule: string, points: number, message: string, fix: string, place?: string): Issue => ({
    level,
    rule,
    points,
    place,
    message,
    fix,
  });
const block = issueOf('block');
const must = issueOf('fix');
const advise = issueOf('advice');

const MAX_NAMED = 5;
const placeOfProblem = ({ path: file, line }: Problem): string => (line ? `${file}:${line}` : file);
const wordCount = (text: string): number =>
  text.match(/[\u3040-\u9fff\uac00-\ud7af]{1,2}|[\p{L}\p{N}]+/gu)?.length ?? 0;
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function* privacy({ scan, leftOut, markedPrivate }: Facts): Issues {
  const hide = cachedHider(scan.findings);
  const findings = scan.findings.map((finding) => publicFinding(finding, hide));
  const named = (verdict: 'mask' | 'review'): string[] =>
    valuesOf(findings, verdict).map(({ first }) => `${first.category} ${excerpt(first.text, 40)} (${placeOf(first)})`);
  const [leaks, reviews] = [named('mask'), named('review')];
  if (leaks.length > 0) {
    const message = `${plural(leaks.length, 'leak')}: ${firstOf(leaks, MAX_NAMED)}`;
    yield block('leak', 20, message, 'gbd scan says how to mend each; gbd replace masks what it safely can.');
  }
  for (const { path: file, reason } of leftOut.filter(({ kind }) => kind === 'private')) {
    yield block(
      'private-file',
      20,
      `a private file: ${reason}`,
      'Move it out of the skill, or have git ignore it.',
      file,
    );
  }
  for (const file of markedPrivate) {
    const fix = 'Its author marked it as private. Set public_safe to true once that no longer holds.';
    yield block('public-safe', 20, 'public_safe is false', fix, file);
  }
  for (const { path: file, reason } of scan.skipped.filter(({ failed }) => failed)) {
    yield must('unread', 10, `it could not be scanned: ${reason}`, 'Mend or remove it.', file);
  }
  if (reviews.length > 0) {
    const message = `${plural(reviews.length, 'undecided finding')}: ${firstOf(reviews, MAX_NAMED)}`;
    yield must('review', Math.min(reviews.length + 1, 10), message, 'Keep or mask each with gbd triage.');
  }
}

function* validity({ problems }: Facts): Issues {
  // Links and length are scored under Files and Structure.
  const own = problems.filter(({ rule }) => !/^(?:link|body)-/.test(rule));
  for (const group of groupBy(own, ({ rule, remedy }) => rule + remedy).values()) {
    const [first] = group as [Problem];
    const message = firstOf(
      group.map((problem) => problem.message),
      MAX_NAMED,
    );
    const points = !isError(first) ? 2 : first.rule === 'field-unknown' ? 4 : 10;
    yield (isError(first) ? must : advise)(first.rule, points, message, first.remedy, placeOfProblem(first));
  }
}

const SAYS_WHEN = [
  /\b(?:when(?:ever)?|trigger(?:s|ed)?|any ?time|before|after|during|while|if (?:the user|you|a|an|asked))\b/i,
  /\b(?:use[ds]?|useful|ideal|best|invoke[ds]?|activate[ds]?|appl(?:y|ies)|load)\b[^.]{0,30}\b(?:for|to|on|in|if)\b/i,
  /\b(?:quand|lorsque|wenn|cuando|quando|wanneer)\b|когда|如果|触发|适用|用于|场景|[当當时時]|とき|場合|際|때|경우/i,
];
const STARTS_WITH_WHEN = /^(?:this skill should be )?used? (?:this(?: skill)? )?(?:when(?:ever)?|if|for)\b/i;

function* description({ data, skillFile, isFrontmatterBroken }: Facts): Issues {
  if (isFrontmatterBroken && typeof data.description !== 'string') {
    const message = 'the description cannot be read while the frontmatter is broken';
    return yield advise('description-unread', 5, message, 'Mend the frontmatter first.', skillFile);
  }
  const text = typeof data.description === 'string' ? data.description.trim() : '';
  const words = wordCount(text);
  const example = 'such as "Explains a failed build from its log. Use when CI fails."';
  if (words < 4 || /^(?:todo|tbd|replace (?:this|with)|description of)\b/i.test(text)) {
    const message = text ? 'the description does not say what the skill does' : 'there is no description';
    return yield must('description-what', 15, message, `Say what it does and when to use it, ${example}`, skillFile);
  }
  // The model never chooses a skill that only a person may start.
  const isManual = /^(?:true|yes|on|1)$/i.test(String(data['disable-model-invocation']));
  if (!isManual && !data.when_to_use && !SAYS_WHEN.some((pattern) => pattern.test(text))) {
    const fix = 'Add a sentence that starts "Use when", with the words that a user would say.';
    // A long list of tasks still gives a request something to match.
    const issue = words < 24 ? must : advise;
    yield issue('description-when', 8, 'the description does not say when to use the skill', fix, skillFile);
  }
  if (STARTS_WITH_WHEN.test(text) && words < 12) {
    const message = 'the description says when to use the skill, but not what it does';
    yield advise('description-what', 4, message, `Open with what it does, ${example}`, skillFile);
  } else if (!isManual && words < 10) {
    const message = `the description has only ${plural(words, 'word')} for a request to match`;
    yield advise('description-short', 3, message, 'Name the tasks, file types and phrases that it is for.', skillFile);
  }
}

const ADVISED_TOKENS = 5000;
const CHARACTERS_PER_TOKEN = 4;

function* structure({ body, skillText, skillFile, files: shipped, isFrontmatterBroken }: Facts): Issues {
  const lines = new LineIndex(skillText.trimEnd()).count;
  const tokens = Math.round(body.length / CHARACTERS_PER_TOKEN / 100) * 100;
  const words = wordCount(body);
  const split = 'Keep the workflow in SKILL.md. Move detail to files under references/, and say when to read each.';
  if (words === 0 && !isFrontmatterBroken) {
    return yield must('body-empty', 15, 'there are no instructions', 'Write what the agent should do.', skillFile);
  }
  if (words < 40) {
    const fix = 'Give the steps, an example, and what to do when a step fails.';
    yield advise('body-thin', 5, `the instructions have only ${plural(words, 'word')}`, fix, skillFile);
  }
  const excess = Math.max(lines / ADVISED_LINES, tokens / ADVISED_TOKENS);
  if (excess > 1) {
    const size = `${plural(lines, 'line')} and about ${plural(tokens, 'token')}`;
    const message = `every use loads ${size}; under ${ADVISED_LINES} lines and 5,000 tokens is advised`;
    yield advise('body-length', excess > 2 ? 9 : excess > 1.3 ? 6 : 3, message, split, skillFile);
  }
  const hasDetailFiles = shipped.some((file) => isMarkdown(file) && !CONVENTIONAL.test(file));
  if (excess > 0.7 && !hasDetailFiles) {
    yield advise('disclosure', 3, 'it is long, and none of its detail waits in a reference file', split, skillFile);
  }
  if (lines > 60 && !/^#{1,6} |^(?:={3,}|-{3,})\r?$|^<\w+>/m.test(body)) {
    yield advise('headings', 3, 'it has no headings', 'Divide it into steps or topics.', skillFile);
  }
}

/** Files that tools or people find by their names. */
const CONVENTIONAL = new RegExp(
  [
    /(?:^|\/)(?:skill|readme|(?:un)?licen[cs]e|copying|notice|changelog|contributing|security|upgrading)[^/]*$/,
    /(?:^|\/)(?:\.|(?:evals|tests?|__tests__)\/|__init__\.py$|requirements[^/]*\.txt$|tsconfig[^/]*\.json$)/,
    /(?:^|\/)(?:package|metadata|manifest|plugin|_meta|biome)\.json$|[.-]lock(?:\.json|\.yaml)?$/,
    /(?:^|\/)(?:pyproject\.toml|go\.(?:mod|sum)|makefile|version|agents\/openai\.yaml|(?:agents|claude)\.md)$/,
    /\.(?:test|spec|config)\.\w+$|(?:^|\/)test_[^/]*$|_test\.\w+$/,
  ]
    .map((pattern) => pattern.source)
    .join('|'),
  'i',
);

function* files(facts: Facts): Issues {
  const leftOut = groupBy(facts.leftOut, ({ kind }) => kind);
  const junk = leftOut.get('junk')?.map(({ path: file }) => file) ?? [];
  if (junk.length > 0) yield must('junk', 3, `junk: ${firstOf(junk, MAX_NAMED)}`, 'Delete it, or have git ignore it.');
  for (const { path: file, reason } of leftOut.get('link') ?? []) {
    yield must('symlink', 3, `it is ${reason}`, 'Put the file itself in its place, or remove it.', file);
  }

  const links = groupBy(facts.problems, ({ rule }) => rule);
  for (const problem of links.get('link-broken') ?? []) {
    const { rule, message, remedy } = problem;
    yield (isError(problem) ? must : advise)(rule, isError(problem) ? 4 : 1, message, remedy, placeOfProblem(problem));
  }
  const outside = links.get('link-outside')?.map(placeOfProblem) ?? [];
  if (outside.length > 0) {
    const message = `links lead outside the skill, and break when it is installed alone: ${firstOf(outside, MAX_NAMED)}`;
    yield advise('link-outside', 2, message, 'Copy those files in, or link to their public addresses.');
  }
  yield* missingMentions(facts);

  const unused = unusedFiles(facts);
  if (unused.length > 0) {
    const fix = 'Say in SKILL.md when to use each, or remove it.';
    yield advise('unused-file', Math.min(unused.length + 1, 5), `nothing refers to ${firstOf(unused, 10)}`, fix);
  }
}

const BUNDLED_PATH =
  /(?:(SKILL_DIR\}?"?\/|\{baseDir\}\/)|(?<![\w./<>}~$-])(?:\.\/)?)((?:scripts|references|assets)\/[\w./-]{1,200}\.\w{1,8})(?![\w/*<{-])/g;
const ILLUSTRATES =
  /\b(?:e\.g|examples?|such as|like|creat\w+|append\w*|writ\w+|sav\w+|generat\w+|output|bad|good)\b|[>❌✅]/i;

const STAND_IN_NAME = /\/(?:file(?:name)?|name|script|tool|helper|example|foo|x|(?:my|your)[_-][\w-]+)\.\w+$/;
/** As in "`other-skill`'s `references/notes.md`". */
const BELONGS_ELSEWHERE = /(?<!skill)['’]s\s{1,9}[`*(]{0,3}$/;

/** Paths that SKILL.md names in code or prose, and not in a link, which validation covers. */
function* missingMentions({ skillText, skillFile, exists, existsAbove, problems }: Facts): Issues {
  const lines = new LineIndex(skillText);
  const seen = new Set(problems.map(({ linked }) => linked));
  for (const { 1: anchor, 2: file = '', index } of skillText.matchAll(BUNDLED_PATH)) {
    if (seen.has(file) || STAND_IN_NAME.test(file) || existsAbove(file)) continue;
    if (BELONGS_ELSEWHERE.test(skillText.slice(Math.max(0, index - 30), index))) continue;
    const line = lines.lineAt(index);
    const { start, end } = lines.rangeOf(line);
    const around = skillText.slice(Math.max(start, index - 200), Math.min(end, index + 200));
    if (!anchor && ILLUSTRATES.test(around.replaceAll(file, ''))) continue;
    seen.add(file);
    // A skill with no such folder may well mean the folder of the project that it is used in.
    const isOwn = Boolean(anchor) || file.startsWith('references/') || exists(file.split('/')[0] ?? '');
    const fix = `Add the file or correct the path${isOwn ? '' : ", or say that it is the user's own"}.`;
    const message = `${file} is named here, but is not in the skill`;
    yield (isOwn ? must : advise)('missing-file', isOwn ? 4 : 1, message, fix, `${skillFile}:${line}`);
  }
}

/** A file is in use when another names it, imports it by its stem, or names a folder above it as a whole. */
function unusedFiles({ files: shipped, texts }: Facts): string[] {
  const SEVERAL = '';
  const namedIn = new Map<string, string>();
  const wholeFolders = new Set<string>();
  for (const [file, text] of texts) {
    const isCode = !isMarkdown(file);
    for (const { 0: token, index } of text.matchAll(/[\w.-]+/g)) {
      const word = token.endsWith('.') ? token.slice(0, -1) : token;
      const after = text.slice(index + token.length, index + token.length + 2);
      if (/^\/(?![\w.-])/.test(after) || /^["'`]/.test(after)) wholeFolders.add(word);
      for (const name of isCode ? [word, ...word.split('.')] : [word, word.slice(word.lastIndexOf('.') + 1)]) {
        namedIn.set(name, (namedIn.get(name) ?? file) === file ? file : SEVERAL);
      }
    }
  }
  return shipped.filter((file) => {
    const { base, name, dir } = path.posix.parse(file);
    const isNamed = (word: string): boolean => (namedIn.get(word) ?? file) !== file;
    if (CONVENTIONAL.test(file) || isNamed(base) || (!isMarkdown(file) && isNamed(name))) return false;
    if (dir.split('/').some((folder) => wholeFolders.has(folder))) return false;
    const isOddName = /[^\w.-]/.test(base);
    return !isOddName || ![...texts.values()].some((text) => text.includes(base) || text.includes(encodeURI(base)));
  });
}

const INSTALL =
  /\binstall|\bset(?:ting)?[ -]?up\b|getting started|quick ?start|git clone|skills add|\.claude\/skills|安装|インストール/i;
const USAGE =
  /\busage\b|how to use|\busing\b|\bexamples?\b|quick ?start|\binvoke|\btrigger|^#+ use\b|\bask \w+ to\b|使用|用法|使い方/im;
const REQUIREMENTS =
  /requirement|prerequisite|dependenc|\brequires?\b|\bneeds\b|\b(?:pip3?|npm|brew|apt|uv) (?:install|add|ci)\b|依赖|要求|必要/i;
const LICENCE = /\blicen[cs]e|\bMIT\b|\bApache[ -]2|许可|ライセンス/i;
const SCRIPT = /\.(?:py|[cm]?[jt]s|rb|go|ps1|pl|php)$/;
const DEPENDENCY_LIST = /(?:^|\/)(?:requirements[^/]*\.txt|package\.json|pyproject\.toml)$/;

function* readme({ readmes, data, body, files: shipped, hasLicenceFile }: Facts): Issues {
  const [file] = readmes;
  const text = file?.text ?? '';
  const isOwn = file && !file.path.startsWith('../');
  if (!file) {
    const fix =
      'Add a README.md, here or at the root of the repository: purpose, install, usage, requirements, licence.';
    yield must('readme-missing', 7, 'there is no README', fix);
  } else {
    const lacks = (rule: string, what: string, fix: string): Issue =>
      must(`readme-${rule}`, 2, `the README does not say ${what}`, fix, file.path);
    const opening = text.split(/^#{1,6} +(?:install|usage|requirements?|licen[cs]e)/im)[0] ?? '';
    if (wordCount(opening.replace(/^(?:#|\[!\[).*/gm, '')) < 3) {
      yield lacks('purpose', "the skill's purpose", 'Open with a sentence on what it does.');
    }
    if (!readmes.some((candidate) => INSTALL.test(candidate.text))) {
      yield lacks('install', 'how to install it', 'Add an Install section with the command.');
    }
    if (!USAGE.test(text)) {
      const issue = lacks('usage', 'how to use it', 'Add a Usage section with a request that starts it.');
      // A README for many skills may leave that to their descriptions.
      yield isOwn ? issue : { ...issue, level: 'advice' };
    }
  }

  const hasScripts = shipped.some((name) => SCRIPT.test(name));
  const isStated = REQUIREMENTS.test(text) || Boolean(data.compatibility);
  const isImplied = REQUIREMENTS.test(body) || shipped.some((name) => DEPENDENCY_LIST.test(name));
  if (!isStated && (isOwn || (hasScripts && !isImplied))) {
    const fix = 'List the tools and versions that it needs under Requirements, or say that it needs none.';
    const isNeeded = hasScripts && !isImplied;
    yield (isNeeded ? must : advise)(
      'readme-requirements',
      isNeeded ? 2 : 1,
      'no requirements are stated',
      fix,
      file?.path,
    );
  }
  if (!hasLicenceFile && !data.license && !LICENCE.test(text)) {
    const fix = 'Add a LICENSE file, and name it in the README.';
    yield must('readme-licence', 3, 'no licence is given, so nobody may reuse it', fix);
  }
}

/** What marks a line as written for its author, and not for the people who update. */
const WORKING_NOTE = new RegExp(
  [
    /\b(?:todo|fixme|xxx|wip|private|internal note)\b ?[:(]|^[\s>*#-]{0,12}(?:todo|fixme|wip)\b/,
    /\bnotes? (?:to|for) (?:my)?self\b|\bremind me\b|\bdon'?t forget\b|\bask [a-z]+ (?:about|if|whether|why)\b/,
    /\b(?:do not|don'?t) (?:ship|share|publish)(?: this| yet|\W*$)|\bnot for (?:release|sharing)\b|\binternal[ -]only\b/,
    /\bsession (?:#?\d|notes?\b|log\b)|\b(?:next|this|last|today's) session\b|\bmy (?:laptop|machine|boss|manager|client)\b/,
    /\bI(?:'m| am| was|'ll| tried| think| spent| need| should| still| forgot| guess)\b|\b(?:not sure|no idea) (?:why|if)\b/,
    /^#{1,6} (?:scratch(?:pad)?|(?:working|private|personal|internal|dev) notes|next steps)\b/,
  ]
    .map((pattern) => pattern.source)
    .join('|'),
  'gim',
);
const BREAKING = /(?<!\b(?:no|non|not a|without)[ -])\bbreaking\b|\b(?:backwards?[ -])incompatible\b/i;
const UPDATE_NOTES =
  /\bmigrat|\bupgrad(?:e|ing) (?:guide|notes|from|steps)|\bto (?:update|upgrade)\b|\bupdate notes\b/i;
const UPDATE_HEADING = /^(?:#{1,6} |\*\*)(?:how to )?(?:upgrad|updating|update notes|migrat)/im;

function* versions({ versions: declared, texts, readmes: [readmeFile] }: Facts): Issues {
  const stated = declared.filter(({ kind }) => kind !== 'lockfile');
  if (new Set(stated.map(({ version }) => fullVersion(version))).size > 1) {
    const list = listOf(stated.map(({ version, path: file, line }) => `${version} in ${file}:${line}`));
    yield must(
      'version-mismatch',
      4,
      `versions disagree: ${list}`,
      'Give them all the version that you are releasing.',
    );
  }

  const [file, text] = [...texts].find(([name]) => isChangelog(name)) ?? [];
  if (!file || !text) return;
  const lines = new LineIndex(text);
  const notes = groupBy(text.matchAll(WORKING_NOTE), ({ index }) => lines.lineAt(index));
  if (notes.size > 0) {
    const places = [...notes].map(([line, [match]]) => `"${match?.[0].trim()}" on line ${line}`);
    const fix = 'Keep only what changed for users, and move the rest out of the skill.';
    yield must('changelog-notes', 3, `private working notes: ${firstOf(places, MAX_NAMED)}`, fix, file);
  }

  const [latest, former] = releasedSections(text);
  if (!latest) return;
  const section = text.slice(latest.start, latest.end);
  const formerMajor = Number.parseInt(former?.version ?? '0', 10);
  const isBreaking = BREAKING.test(section) || (formerMajor > 0 && Number.parseInt(latest.version, 10) > formerMajor);
  const isExplained =
    UPDATE_NOTES.test(section) ||
    /\binstead\b/i.test(section) ||
    [section, readmeFile?.text ?? ''].some((place) => UPDATE_HEADING.test(place)) ||
    [...texts.keys()].some((name) => /(?:^|\/)(?:upgrad|updat|migrat)[^/]*\.(?:md|txt)$/i.test(name));
  if (isBreaking && !isExplained) {
    const fix = 'Add an "Upgrading" part to that entry, or an UPGRADING.md, with what users must change.';
    const place = `${file}:${lines.lineAt(latest.start)}`;
    yield must('update-notes', 3, `${latest.version} is a breaking change, and has no update notes`, fix, place);
  }
}

const EVALS_FILE = 'evals/evals.json';

function* evals(facts: Facts): Issues {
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
