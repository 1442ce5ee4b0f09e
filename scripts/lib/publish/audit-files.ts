// Audits a skill's files: junk, missing ones and unused ones.
import path from 'node:path';
import { groupBy } from '../base/text.ts';
import { firstOf, pathAndLine } from '../report/wording.ts';
import { isMarkdown } from '../skill/links.ts';
import { absentMentions } from '../skill/mentions.ts';
import { isError } from '../skill/validate.ts';
import { advise, type Facts, type Issues, MAX_NAMED, must } from './audit-facts.ts';

/** Files that tools or people find by their names. */
export const CONVENTIONAL = new RegExp(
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

export function* files(facts: Facts): Issues {
  const leftOut = groupBy(facts.leftOut, ({ kind }) => kind);
  const junk = leftOut.get('junk')?.map(({ path: file }) => file) ?? [];
  if (junk.length > 0) yield must('junk', 3, `junk: ${firstOf(junk, MAX_NAMED)}`, 'Delete it, or have git ignore it.');
  for (const { path: file, reason } of leftOut.get('link') ?? []) {
    yield must('symlink', 3, `it is ${reason}`, 'Put the file itself in its place, or remove it.', file);
  }

  const links = groupBy(facts.problems, ({ rule }) => rule);
  for (const problem of links.get('link-broken') ?? []) {
    const { rule, message, remedy } = problem;
    yield (isError(problem) ? must : advise)(rule, isError(problem) ? 4 : 1, message, remedy, pathAndLine(problem));
  }
  const outside = links.get('link-outside')?.map(pathAndLine) ?? [];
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

/** Paths that SKILL.md names in code or prose, and not in a link, which validation covers. */
function* missingMentions({ skillText, skillFile, exists, existsAbove, problems }: Facts): Issues {
  const linked = new Set(problems.map((problem) => problem.linked));
  const isAccountedFor = (file: string): boolean => linked.has(file) || existsAbove(file);
  for (const { file, line, isAnchored } of absentMentions(skillText, isAccountedFor)) {
    // A skill with no such folder may well mean the folder of the project that it is used in.
    const isOwn = isAnchored || file.startsWith('references/') || exists(file.split('/')[0] ?? '');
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
