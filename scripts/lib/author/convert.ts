// Builds a skill from another tool's prompt file: SKILL.md, agents/openai.yaml, and a README with the credit.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { stringify } from 'yaml';
import { UserError } from '../base/errors.ts';
import { ancestorsOf, isInside, toPosix } from '../base/locations.ts';
import { escapeRegExp, listOf } from '../base/text.ts';
import { privateFileReason } from '../detect/private-files.ts';
import { scan } from '../pipeline/scan.ts';
import { shippedContents } from '../publish/contents.ts';
import { isClaudeCodeField, LIMITS } from '../skill/fields.ts';
import { withFrontmatter } from '../skill/frontmatter.ts';
import { brokenLinks, leadsOutside } from '../skill/links.ts';
import type { Entry } from '../source/document.ts';
import { readTextFile } from '../source/encoding.ts';
import { entrySource } from '../source/sources.ts';
import type { Finding } from '../triage/finding.ts';
import {
  FORMATS,
  type Foreign,
  type Format,
  isTrue,
  readForeign,
  type Translation,
  translate,
} from './foreign-formats.ts';
import { codeIn } from './markdown.ts';
import {
  bulleted,
  finish,
  isLicenceFile,
  nameFromOut,
  type Outcome,
  oneLine,
  skillNameOf,
  textFile,
  titleOf,
  withEdits,
  withLineEndsOf,
} from './result.ts';

export interface ConvertOptions {
  out?: string;
  from?: Format;
  name?: string;
  description?: string;
  /** Where the file came from, for the README. */
  credit?: string;
}

const OWN_FILES = /^(?:skill\.md|readme\.md|agents\/openai\.yaml)$|\/skill\.md$/i;
const TOOL_FOLDER = /^\.(?:claude|cursor|github|gemini)$/;
/** How far up a licence is sought outside a repository: enough for `.cursor/rules/group/rule.mdc`. */
const LICENCE_LEVELS = 4;
const SHORT_DESCRIPTION = { least: 25, most: 64 };

export async function convertFile(file: string, options: ConvertOptions = {}): Promise<Outcome> {
  const source = await readTextFile(file);
  const privateReason = privateFileReason(toPosix(path.resolve(file)), source);
  if (privateReason) throw new UserError(`${file} is private (${privateReason}). Copy what is to be shared out of it.`);
  const foreign = await readForeign(file, source, options.from);
  if (!foreign.body.trim()) throw new UserError(`${file} has no instructions in it, so there is nothing to convert.`);
  if (options.name !== undefined && (!options.name || skillNameOf(options.name) !== options.name)) {
    throw new UserError(`--name takes up to ${LIMITS.name} lowercase letters, digits and single hyphens.`);
  }

  const translation = translate(foreign);
  const name = options.name ?? nameFromOut(options.out) ?? deriveName(file, foreign);
  const description = describe(foreign, translation, name, options.description);
  const linked = await mendLinks(file, translation);
  const licences = licenceFilesOf(file).filter((licence) => !linked.some((entry) => entry.path === licence.path));
  const license = textOf(foreign.fields.license) || (licences[0] && `See ${licences[0].path}`);
  if (!license) translation.notes.push('No licence was found with the source. Ask its author before you share this.');
  const extraFields = Object.keys(translation.fields).filter(isClaudeCodeField);
  if (extraFields.length > 0) {
    translation.notes.push(
      `Only Claude Code reads ${listOf(extraFields)}. An upload to claude.ai refuses such fields.`,
    );
  }

  const fields = { name, description, license, ...translation.fields, metadata: metadataOf(foreign) };
  const skillText = withFrontmatter(fields, `\n${translation.body.replace(/^\n+/, '').trimEnd()}\n`);
  const entries = [
    textFile('SKILL.md', withLineEndsOf(source, skillText)),
    textFile(
      'agents/openai.yaml',
      openaiYaml(name, description, isTrue(translation.fields['disable-model-invocation'])),
    ),
    textFile('README.md', readme({ file, foreign, translation, name, description, licences, credit: options.credit })),
    ...licences,
    ...linked,
  ];
  const report = [
    `Read ${file} as ${FORMATS[foreign.format]}.\nName: ${name}\nDescription: ${description}`,
    bulleted('Translated', translation.translated),
    bulleted('No equivalent in a skill', translation.dropped),
  ];
  const { findings } = await scan(entrySource([textFile(path.basename(file), source)], null));
  // A credit is meant to name someone.
  const credits = `${metadataOf(foreign)?.author ?? ''} ${options.credit ?? ''}`;
  const isCredit = ({ category, text, path: place }: Finding): boolean =>
    category !== 'secret' &&
    category !== 'internal-path' &&
    (credits.includes(text) || (category === 'source-author' && place === 'README.md'));
  const excuses = { finding: isCredit };
  return finish({ name, entries, report, notes: translation.notes, earlierFindings: findings, excuses }, options.out);
}

const textOf = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';

function metadataOf({ fields }: Foreign): Record<string, string> | undefined {
  const given = typeof fields.metadata === 'object' ? fields.metadata : {};
  const pairs = Object.entries({ author: fields.author, version: fields.version, ...given });
  const texts = pairs.map(([key, value]) => [key, textOf(value)]).filter(([, value]) => value);
  return texts.length > 0 ? Object.fromEntries(texts) : undefined;
}

const firstHeading = (body: string): string => /^#{1,3} +(\S.*)$/m.exec(withoutBlocks(body))?.[1] ?? '';

function withoutBlocks(body: string): string {
  const blocks = codeIn(body).filter((code) => code.language !== undefined);
  const removals = blocks.map((block) => ({ ...block, text: '' }));
  return withEdits(body, removals).replace(/<!--[^<]*-->/g, '');
}

function deriveName(file: string, { format, fields, body }: Foreign): string {
  const stem = path.basename(file).replace(/(?:\.(?:instructions|prompt|agent|chatmode))?\.\w+$/i, '');
  // In Gemini CLI the folders are a part of the command: git/commit.toml is /git:commit.
  const group = format === 'gemini' ? /\/commands\/(.+)\/[^/]+$/.exec(toPosix(path.resolve(file)))?.[1] : undefined;
  const isBland = /^(?:readme|index|skill|claude|agents|prompt|rules?|copilot-instructions)$/i.test(stem);
  const given = format === 'command' ? '' : textOf(fields.name);
  const candidates = [given, isBland ? '' : `${group ?? ''} ${stem}`, firstHeading(body), stem];
  // Uploads refuse these two words in a name.
  const names = candidates.map((candidate) => skillNameOf(candidate.replace(/claude|anthropic/gi, '')));
  return names.find(Boolean) ?? 'converted-skill';
}

function describe(foreign: Foreign, translation: Translation, name: string, chosen?: string): string {
  const given = plainText(chosen ?? textOf(foreign.fields.description));
  if (given) {
    if (given.length > LIMITS.description) translation.notes.push('The description was cut to fit. Check its end.');
    return oneLine(given, LIMITS.description);
  }
  translation.notes.push('The source has no description, so one was derived. Make it say when to use the skill.');
  const title = plainText(textOf(foreign.fields.title) || firstHeading(foreign.body)) || titleOf(name);
  const paragraph = withoutBlocks(foreign.body)
    .split(/\n\s*\n/)
    .map((block) => block.replace(/^#.*$/gm, '').trim())
    .find((block) => /^\**\p{L}/u.test(block) && !/\$ARGUMENTS|[$!@{]\{|!`|\$\d/.test(block));
  const sentence = plainText(paragraph ?? '').split(/(?<=[.!?])\s/)[0] ?? '';
  const paths = translation.fields.paths as string[] | undefined;
  const when = paths
    ? `working on files that match ${listOf(paths, 'or')}`
    : `the user asks for ${name.replaceAll('-', ' ')}`;
  const sentences = [oneLine(title), oneLine(sentence.replace(/\*\*|`/g, ''), 300), `Use when ${plainText(when)}`];
  const closed = sentences
    .filter(Boolean)
    .map((text) => (/[.!?…。]$/.test(text) ? text : `${text.replace(/:$/, '')}.`));
  return oneLine(closed.join(' '), LIMITS.description);
}

/** One line without angle brackets, which uploads refuse. Subagents often end theirs with tagged examples. */
function plainText(text: string): string {
  return (text.split(/(?:Examples?:(?:\s|\\n|-){0,12})?<example>/)[0] || text)
    .replace(/\\n/g, ' ')
    .replace(/\[([^[\]]*)\]\([^()]*\)/g, '$1')
    .replace(/[-=]>/g, ' to ')
    .replace(/<(?=[= ]?\d)=?/g, ' under ')
    .replace(/>(?=[= ]?\d)=?/g, ' over ')
    .replace(/<\/\w+>|[<>]/g, ' ')
    .replace(/\s+/g, ' ')
    .trim();
}

/** The folder that holds `.github`, `.cursor` or the like. */
function projectOf(file: string): string | undefined {
  const toolFolder = ancestorsOf(path.resolve(file)).find((folder) => TOOL_FOLDER.test(path.basename(folder)));
  return toolFolder && path.dirname(toolFolder);
}

/** A linked file beside the source comes along. Any other link is pointed at the project that uses the skill. */
async function mendLinks(file: string, translation: Translation): Promise<Entry[]> {
  translation.body = translation.body.replaceAll('](mdc:', () => '](${CLAUDE_PROJECT_DIR}/');
  const folder = path.dirname(path.resolve(file));
  const linksOf = (copied: Entry[]): ReturnType<typeof brokenLinks> =>
    brokenLinks([textFile('SKILL.md', translation.body), ...copied]);
  const wanted = (await linksOf([]))
    .map((link) => link.resolved)
    .filter((to) => !leadsOutside(to) && !OWN_FILES.test(to));
  const exclude = (place: string, isFolder: boolean): string | undefined =>
    wanted.some((to) => (isFolder ? to.startsWith(`${place}/`) : to === place)) ? undefined : 'not linked';
  const found = wanted.length > 0 ? (await shippedContents(folder, { exclude })).entries : [];
  // A page whose own links would dangle is better read where it is.
  const dangling = new Set((await brokenLinks(found)).map((link) => link.path));
  const copied = found.filter((entry) => entry.type === 'file' && !dangling.has(entry.path));
  translation.translated.push(...copied.map((entry) => `the linked file ${entry.path} is copied`));

  const project = projectOf(file);
  for (const { target, resolved, path: holder } of await linksOf(copied)) {
    if (holder !== 'SKILL.md') continue;
    const absolute = path.join(folder, resolved);
    const isPlaced = project !== undefined && isInside(project, absolute) && fs.existsSync(absolute);
    const inProject = isPlaced ? toPosix(path.relative(project, absolute)) : resolved.replace(/^(?:\.\.\/)+/, '');
    const place = new RegExp(`(\\]\\( ?<?|\\]: *<?|(?:href|src) ?= ?["'])${escapeRegExp(target)}(?![\\w./-])`, 'g');
    const address = `\${CLAUDE_PROJECT_DIR}/${inProject.replaceAll(' ', '%20')}`;
    translation.body = translation.body.replace(place, (_, opening) => opening + address);
    translation.notes.push(
      `The link to ${target} now points into the user's project. Copy the file in if it is needed.`,
    );
  }
  return copied;
}

/** The licence and notice files of the nearest folder that has some, within the source's own project. */
function licenceFilesOf(file: string): Entry[] {
  const folders = ancestorsOf(path.dirname(fs.realpathSync(file)));
  const top = folders.findIndex((folder) => fs.existsSync(path.join(folder, '.git')) || folder === projectOf(file));
  for (const folder of folders.slice(0, top < 0 ? LICENCE_LEVELS : top + 1)) {
    if (folder === os.homedir() || folder === os.tmpdir()) break;
    const licences = fs
      .readdirSync(folder, { withFileTypes: true })
      .filter((item) => item.isFile() && isLicenceFile(item.name));
    if (licences.length === 0) continue;
    return licences.map(({ name }) => ({
      type: 'file',
      path: name,
      bytes: fs.readFileSync(path.join(folder, name)),
      mode: 0o644,
    }));
  }
  return [];
}

function openaiYaml(name: string, description: string, isManual: boolean): string {
  const sentence = (description.split(/(?<=[.!?])\s/)[0] ?? '').replace(/\.$/, '');
  const isShort = [...sentence].length < SHORT_DESCRIPTION.least;
  const fields = {
    interface: {
      display_name: titleOf(name),
      short_description: oneLine(
        isShort ? `${sentence}: a reusable skill for agents` : sentence,
        SHORT_DESCRIPTION.most,
      ),
      default_prompt: `Use $${name} for this task.`,
    },
    policy: isManual ? { allow_implicit_invocation: false } : undefined,
  };
  return stringify(fields, { lineWidth: 0, defaultStringType: 'QUOTE_DOUBLE', defaultKeyType: 'PLAIN' });
}

interface ReadmeFacts {
  file: string;
  foreign: Foreign;
  translation: Translation;
  name: string;
  description: string;
  licences: Entry[];
  credit?: string;
}

/** It names the file but not its folder or remote, which are the converter's own. */
function readme({ file, foreign, translation, name, description, licences, credit }: ReadmeFacts): string {
  const author = oneLine(metadataOf(foreign)?.author ?? '');
  const declared = oneLine(textOf(foreign.fields.license), 300);
  const origin = [`\`${path.basename(file)}\``, FORMATS[foreign.format], author && `by ${author}`].filter(Boolean);
  const licence = [
    declared && `The source declares this licence, which holds for this skill too: ${declared}`,
    licences.length > 0 && `The source's terms are in ${listOf(licences.map(({ path: to }) => `[${to}](${to})`))}.`,
  ].filter(Boolean);
  const parts = [
    `# ${titleOf(name)}`,
    description,
    '## Install',
    `Copy this folder to \`~/.claude/skills/${name}\` for Claude Code, or to \`~/.agents/skills/${name}\` for Codex.`,
    '## Source',
    `Converted from ${origin.join(', ')}.`,
    credit && `The original: ${oneLine(credit, 500)}`,
    bulleted('These parts of it have no equivalent in a skill', translation.dropped)
      .replace(':\n', ':\n\n')
      .replace(/^ {2}/gm, ''),
    '## Licence',
    ...(licence.length > 0 ? licence : ['The source came with no licence, so its author keeps all rights.']),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
