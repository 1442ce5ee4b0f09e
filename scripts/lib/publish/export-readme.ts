// The README of an export: how to install it, and what it holds, in tiers by what each item needs.
import { groupBy } from '../base/text.ts';
import { SKILL_FILES, skillFoldersAmong } from '../skill/find.ts';
import { parseFrontmatter } from '../skill/frontmatter.ts';
import { decodeText } from '../source/encoding.ts';
import type { ExportedFile } from './export-destination.ts';
import { authoredKind, isWithin } from './export-select.ts';
import { cell, hrefOf, summaryOf } from './inventory.ts';

interface Item {
  name: string;
  file: string;
  kind: string;
  description: string;
  programs: string[];
  /** What the new owner must provide. */
  setup: string[];
}

const TIERS = [
  ['Tier 1: ready to use', 'These need nothing else.'],
  ['Tier 2: needs programs', 'Install the programs named in the last column.'],
  ['Tier 3: needs your own values', 'Provide what the last column names.'],
];

const INTRODUCTION = `# Claude Code configuration

Skills, commands, agents and settings, with personal values replaced by placeholders.

## Install

Read the hooks and scripts first: they run with your rights.

\`\`\`sh
sh install.sh --dry-run   # lists what would change
sh install.sh
\`\`\`

In PowerShell, run \`./install.ps1 -DryRun\` and then \`./install.ps1\`.

Both install into \`~/.claude\`, or into \`$CLAUDE_CONFIG_DIR\` when that is set. A file that changes is first copied to
\`config-backups/\` there. Settings are merged, and where both sides have a value, yours stays. \`env\` placeholders are not
installed: set those variables yourself. MCP servers are not switched on: add them with \`claude mcp add-json\`.`;

const RUNTIMES: [RegExp, string][] = [
  [/\.(?:sh|bash)$/, 'a POSIX shell'],
  [/\.py$/, 'Python'],
  [/\.(?:[cm]?js|ts)$/, 'Node.js'],
  [/\.ps1$/, 'PowerShell'],
  [/\.rb$/, 'Ruby'],
];
const PROGRAM =
  /(?:^|[`|(;&"]|\$ )[ \t]{0,8}(gh|glab|jq|yq|curl|docker|kubectl|helm|terraform|npx|npm|uvx?|python3?|node|pwsh|ffmpeg|pandoc)(?= [\w"'$~./-]|")/gm;
const CREDENTIAL_VARIABLE = /\b[A-Z][A-Z\d_]{1,60}_(?:KEY|TOKEN|SECRET|PASSWORD)\b/g;
const PLACEHOLDER = /<(?:your-[\w-]{1,40}|region(?:-\d+)?|cloud-provider)>|\/home\/user\b/g;
const MCP_SERVER = /\bmcp__([A-Za-z\d-]{1,40}(?:_[A-Za-z\d-]{1,40}){0,4})__/g;
const SETTINGS_VARIABLE = /\$\{(?!HOME\}|CLAUDE_(?:PROJECT|PLUGIN|SKILL)_)([A-Za-z_]\w{0,80})\}/g;
const MAX_NEEDS = 8;

/** A description that holds one of the `unquotable` texts is left out. */
export async function exportReadme(files: readonly ExportedFile[], unquotable: string[]): Promise<string> {
  const skills = skillFoldersAmong(files.map((file) => file.path));
  const groups = groupBy(files, (file) => skills.find((skill) => isWithin(skill, file.path)) ?? file.path);
  const items: Item[] = [];
  for (const [name, members] of groups) {
    const item = await describe(name, members);
    const isQuotable = !unquotable.some((text) => cell(item.description).includes(text));
    items.push(isQuotable ? item : { ...item, description: '' });
  }

  const byTier = groupBy(items, ({ programs, setup }) => (setup.length ? 2 : programs.length ? 1 : 0));
  const sections = TIERS.flatMap(([title, advice], tier) => {
    const listed = byTier.get(tier as 0 | 1 | 2);
    return listed ? [`## ${title}\n\n${advice}\n\n${tableOf(listed)}`] : [];
  });
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}

async function describe(name: string, members: ExportedFile[]): Promise<Item> {
  const main = members.find((file) => SKILL_FILES.some((entry) => file.path === `${name}/${entry}`)) ?? members[0];
  const programs = new Set<string>();
  const setup = new Set<string>();
  let description = '';
  for (const file of members) {
    const text = (await decodeText(file.bytes)) ?? '';
    const isMarkdown = file.path.endsWith('.md');
    if (file === main && isMarkdown) description = descriptionOf(text);
    for (const [pattern, runtime] of RUNTIMES) if (pattern.test(file.path)) programs.add(runtime);
    for (const [, program = ''] of text.matchAll(PROGRAM)) programs.add(nameOfProgram(program));
    for (const [value] of [...text.matchAll(PLACEHOLDER), ...text.matchAll(CREDENTIAL_VARIABLE)]) setup.add(value);
    for (const [, server] of text.matchAll(MCP_SERVER)) setup.add(`the MCP server ${server}`);
    if (file.handling === 'seed' && isMarkdown) setup.add('your own content');
    else if (file.handling !== 'copy')
      for (const [, variable = ''] of text.matchAll(SETTINGS_VARIABLE)) setup.add(variable);
  }
  const kind = (authoredKind(name) ?? 'a supporting file').replace(/^an? /, '');
  return {
    name,
    file: main?.path ?? name,
    kind,
    description,
    programs: [...programs].sort(),
    setup: [...setup].sort(),
  };
}

function nameOfProgram(program: string): string {
  if (/^(?:node|npm|npx)$/.test(program)) return 'Node.js';
  return program.startsWith('python') ? 'Python' : program.replace('uvx', 'uv').replace('pwsh', 'PowerShell');
}

function descriptionOf(text: string): string {
  const { description } = parseFrontmatter(text).data;
  return typeof description === 'string' ? summaryOf(description.replace(/\s+/g, ' ').trim()) : '';
}

function tableOf(items: Item[]): string {
  const rows = items.map(({ name, file, kind, description, programs, setup }) => {
    const needs = [...setup, ...programs];
    const shown = needs.length > MAX_NEEDS ? [...needs.slice(0, MAX_NEEDS), 'and more'] : needs;
    const link = `[${cell(name)}](${hrefOf(file)})`;
    return `| ${link} | ${kind} | ${cell(description)} | ${cell(shown.join(', '))} |`;
  });
  return ['| Item | Kind | What it does | Needs |', '| --- | --- | --- | --- |', ...rows].join('\n');
}
