// The areas of an audit and their points, with the checks on the scan and on SKILL.md itself.
import { groupBy, LineIndex, plural } from '../base/text.ts';
import { cachedHider, publicFinding, valuesOf } from '../report/format.ts';
import { excerpt, firstOf, pathAndLine, placeOf } from '../report/wording.ts';
import { isMarkdown } from '../skill/links.ts';
import { ADVISED_LINES, isError, type Problem } from '../skill/validate.ts';
import { readme, versions } from './audit-docs.ts';
import { evals } from './audit-evals.ts';
import { advise, block, type Facts, type Issues, MAX_NAMED, must, wordCount } from './audit-facts.ts';
import { CONVENTIONAL, files } from './audit-files.ts';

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
    yield (isError(first) ? must : advise)(first.rule, points, message, first.remedy, pathAndLine(first));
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
