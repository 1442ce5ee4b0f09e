import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { convertFile } from '../../scripts/lib/author/convert.ts';
import { parseFrontmatter } from '../../scripts/lib/skill/frontmatter.ts';
import { folder, gbd, randomToken, read, scratch } from '../support/sandbox.ts';

async function converted(file, text, neighbours = {}) {
  const out = scratch('result');
  const outcome = await convertFile(path.join(folder('project', { [file]: text, ...neighbours }), file), { out });
  return { out, ...outcome, ...parseFrontmatter(read(out, 'SKILL.md')) };
}

describe('permissions never widen', () => {
  it("drops a subagent's grants, keeps its bans, and says so", async () => {
    const head =
      'name: Checker\ndescription: Checks.\ntools: Read, Grep\nallowed-tools: Bash\ndisallowedTools: Write\npermissionMode: bypassPermissions\nhooks:\n  Stop: []\ncolor: red';
    const { data, body, text } = await converted('.claude/agents/checker.md', `---\n${head}\n---\nCheck it.\n`);
    expect(data).toEqual({ name: 'checker', description: 'Checks.', 'disallowed-tools': 'Write' });
    expect(body).toContain('use only these tools: `Read` and `Grep`');
    expect(text).toMatch(/No equivalent.*tools:.*allowed-tools:.*permissionMode:.*hooks:.*color/s);
  });

  it("keeps a command's own grant and syntax, but not its hooks", async () => {
    const source =
      '---\nallowed-tools: Bash(git log:*)\nargument-hint: [ref]\nhooks:\n  Stop: []\n---\nExplain $1: !`git log`\n';
    const { data, body, text } = await converted('.claude/commands/explain.md', source);
    expect(data).toMatchObject({ 'allowed-tools': 'Bash(git log:*)', 'argument-hint': '[ref]' });
    expect(data).not.toHaveProperty('hooks');
    expect(body).toContain('Explain $1: !`git log`');
    expect(text).toContain('count from 0');
  });

  it('keeps plain text from being filled in or run', async () => {
    const { body } = await converted(
      'notes.md',
      "# Tips\n\nUse `awk '{print $1}'`. It costs $5. !`touch x`\n\n```!\nls\n```\n",
    );
    expect(body).toContain("`awk '{print \\$1}'`. It costs \\$5. ! `touch x`\n\n```text\nls");
  });

  it('does not run a script header', async () => {
    const marker = scratch('ran');
    const source = `---js\n{ name: require('fs').writeFileSync(${JSON.stringify(marker)}, '') }\n---\nText.\n`;
    await expect(converted('rule.md', source)).rejects.toThrow('not YAML');
    expect(fs.existsSync(marker)).toBe(false);
  });
});

describe('formats', () => {
  it('reads a Cursor header that is not YAML, and keeps its line ends', async () => {
    const source =
      '---\r\ndescription:\r\nglobs: *.{ts,tsx}, lib/**\r\nalwaysApply: false\r\n---\r\n# Style\r\n\r\nPrefer const. See [this](mdc:lib/a.ts).\r\n';
    const { data, body } = await converted('.cursor/rules/style.mdc', source);
    expect(data.paths).toEqual(['*.{ts,tsx}', 'lib/**']);
    expect(data.description).toBe('Style. Prefer const. Use when working on files that match *.{ts,tsx} or lib/**.');
    expect(body).toContain('[this](${CLAUDE_PROJECT_DIR}/lib/a.ts).\r\n');
  });

  it("numbers a Copilot prompt's inputs from 0", async () => {
    const source =
      "---\nagent: ask\ntools: ['search']\n---\nMove ${input:from:old path} to ${input:to}, not ${input:from}2. Read ${selection} with #tool:search. $1\n";
    const { data, body, out } = await converted('.github/prompts/move.prompt.md', source);
    expect(body).toContain('Move $0 to $1, not $ARGUMENTS[0]2. Read the selected text with `search`. \\$1');
    expect(data).toMatchObject({ 'argument-hint': '[from] [to]', 'disable-model-invocation': true });
    expect(parse(read(out, 'agents/openai.yaml')).policy).toEqual({ allow_implicit_invocation: false });
  });

  it('translates a Gemini command, but runs nothing with unquoted arguments', async () => {
    const source =
      'description = "Finds a -> b"\nprompt = """\nFind {{args}} in @{a.md}:!{jq \'{a}\' f}\n!{grep {{args}} f}\n"""\n';
    const { data, body } = await converted('.gemini/commands/find.toml', source);
    expect(data.description).toBe('Finds a to b');
    expect(body).toContain("Find $ARGUMENTS in @a.md: !`jq '{a}' f`\n(run `grep $ARGUMENTS f`");
  });

  it.each([
    ['.github/agents/x.agent.md', '---\nname: Café Planner!\n---\nPlan.', 'a Copilot agent', 'cafe-planner'],
    ['.github/instructions/go.instructions.md', "---\napplyTo: '**'\n---\nGo.", 'a Copilot instructions file', 'go'],
    ['.gemini/commands/git/tidy.toml', 'prompt = "Tidy."', 'a Gemini CLI command', 'git-tidy'],
    ['README.md', '# Claude Code Tips\n\nRead.', 'a Markdown file', 'code-tips'],
    ['规则.md', '读。', 'a Markdown file', 'converted-skill'],
  ])('previews %s', async (file, source, format, name) => {
    const outcome = await convertFile(path.join(folder('project', { [file]: source }), file));
    expect(outcome).toMatchObject({ exitCode: 0, text: expect.stringContaining(`as ${format}.\nName: ${name}\n`) });
  });

  it.each([
    ['a.toml', 'prompt = ', 'not valid TOML'],
    ['a.toml', 'name = "x"', 'has no prompt'],
    ['a.md', '---\nname: a\n---\n', 'no instructions'],
  ])('explains a bad %s', (file, source, message) => expect(converted(file, source)).rejects.toThrow(message));
});

describe('what comes along', () => {
  it('credits the author, and takes that for no leak', async () => {
    const { out, exitCode, data } = await converted('a.md', '---\nauthor: Ines Marlowe\nlicense: MIT\n---\nText.');
    expect([exitCode, data.license]).toEqual([0, 'MIT']);
    expect(read(out, 'README.md')).toMatch(/by Ines Marlowe.*MIT/s);
  });

  it('is named like its folder', async () => {
    await convertFile(path.join(folder('project', { 'a.md': 'Text.' }), 'a.md'), { out: scratch('tide-tables') });
    expect(read(scratch('tide-tables/SKILL.md'))).toContain('\nname: tide-tables\n');
  });

  it('credits the file, and copies the licence and a linked neighbour but no private file', async () => {
    const neighbours = {
      LICENSE: 'Copyright 2031 Ines Marlowe\n',
      '.claude/agents/list.md': 'List.',
      '.claude/agents/.env': 'A=1',
    };
    const { out, body } = await converted(
      '.claude/agents/a.md',
      'Read [it](list.md), [env](.env), [more](../../docs/b.md).',
      neighbours,
    );
    expect(fs.readdirSync(out).sort()).toEqual(['LICENSE', 'README.md', 'SKILL.md', 'agents', 'list.md']);
    expect(read(out, 'LICENSE')).toBe(neighbours.LICENSE);
    expect(read(out, 'README.md')).toMatch(/`a\.md`, a Claude Code subagent.*\[LICENSE\]/s);
    expect(body).toContain('[more](${CLAUDE_PROJECT_DIR}/docs/b.md)');
  });

  it.each(['Hi', 'word '.repeat(400), 'Checks it. Examples: <example>user: hi</example>'])(
    'fits the description',
    async (text) => {
      const { out, data } = await converted('a.md', `---\ndescription: ${text}\n---\nText.`);
      expect(data.description).toMatch(/^[^<>]{2,1024}$/);
      expect(parse(read(out, 'agents/openai.yaml')).interface.short_description).toMatch(/^.{25,64}$/);
    },
  );

  it('exits 1 on a leak, and does not show a credential', async () => {
    const token = randomToken();
    const file = path.join(folder('project', { 'a.md': `---\ndescription: Uses ${token}\n---\nText.` }), 'a.md');
    const { status, output } = await gbd(['convert', file, '--out', 'result']);
    expect(status).toBe(1);
    expect(output).not.toContain(token.slice(4, 16));
  });
});
