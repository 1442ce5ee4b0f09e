import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { commandsIn } from '../../scripts/lib/author/markdown.ts';
import { applyPermissions, newRules, planPermissions } from '../../scripts/lib/author/permissions.ts';
import { folder, gbd, randomToken, read, scratch, skillText } from '../support/sandbox.ts';

const fenced = (script, language = 'bash') => `\`\`\`${language}\n${script}\n\`\`\`\n`;
const granted = (markdown) => commandsIn(markdown).flatMap(({ judgement }) => judgement?.pattern ?? []);
const skill = (script) => folder('tidy', { 'SKILL.md': skillText('tidy', fenced(script)) });
const settings = (text) => path.join(folder('config', { 'settings.json': text }), 'settings.json');

describe('what a command is granted', () => {
  it.each([
    ['git status --short && jq . out.json', ['git status --short', 'jq . out.json']],
    ['git diff $BASE', ['git diff *']],
    ['git show <sha> --stat', ['git show *']],
    ['git --no-pager log -5', ['git --no-pager log -5']],
    ['git branch --show-current', ['git branch --show-current']],
    ['ls -l *.md', ['ls -l *']],
    ["grep -n 'a) Bash(*' notes.txt", ['grep -n *']],
    ['for f in a b; do wc -l "$f"; done', ['wc -l *']],
    ['(cd docs; ls) 2>/dev/null', ['cd docs', 'ls']],
    ['echo "$(git rev-parse HEAD)"', ['echo *', 'git rev-parse HEAD']],
    ['timeout 5 nice -n 3 git log', ['git log']],
    ['git ls-files | xargs wc -l', ['git ls-files', 'wc -l *']],
    ["sed -n '1,20p' a.txt", ["sed -n '1,20p' a.txt"]],
    ['find docs -type f', ['find docs -type f']],
    ['LC_ALL=C sort a.txt 2>&1', ['sort a.txt']],
    ['node --version', ['node --version']],
    ['rm $(git ls-files -d)', ['git ls-files -d']],
    ["cat <<'END'\nls\nEND", ['cat']],
  ])('%s', (script, patterns) => expect(granted(fenced(script))).toEqual(patterns));

  it.each([
    ...['rm -rf build', '\\rm x', '/bin/rm x', '"rm" x', 'mv a b', 'tee out.txt', 'chmod +x a', 'sudo ls', 'env ls'],
    ...['timeout 5 rm x', 'timeout $T ls', 'command rm x', 'xargs rm', 'xargs -I{} cat {}', 'xargs find', 'watch ls'],
    ...['find . -delete', 'find . -exec cat {} +', 'find . -fprint out', 'find $DIR', 'find . -name "*.md"'],
    ...[
      "sed -i 's/a/b/' f",
      'sed -ni 1p f',
      "sed 's/a/b/e' f",
      "sed 's/a/b/w out' f",
      "sed '1e id' f",
      'sed -f edit f',
    ],
    ...[
      "awk '{print}' f",
      'sort -uo out f',
      'sort --out=x f',
      'uniq a b',
      'rg --pre cat x',
      'date -s now',
      'yq -i . f',
    ],
    ...['echo x > f', 'echo x >> f', 'echo x &> f', 'ls >& f', '{ ls; } > f', 'cat < /dev/tcp/example.com/80'],
    ...['python3 run.py', 'node -e 1', 'bash a.sh', './ls', 'scripts/cat x', 'npx tsc', 'npm test', 'uv run x', 'make'],
    ...['git -c core.pager=x log', 'git -C other status', 'git reset --hard', 'git clean -fd', 'git push', 'git $VERB'],
    ...[
      'git branch -D x',
      'git branch $X',
      'git tag v1',
      'git stash',
      'git config a.b c',
      'git diff --output=f',
      'git',
    ],
    ...['git grep -Ovi x', 'git checkout .', 'git reflog expire', 'git symbolic-ref HEAD x', 'git constructor'],
    ...['curl example.com', 'aws s3 ls', 'kubectl get pods', 'gh pr list', 'docker ps', 'mystery run', 'toString x'],
    ...['$TOOL x', '"${RUN}" x', '<tool> x', '{{tool}} x', 'l* x', 'GIT_PAGER=x git log', 'PATH=. ls'],
    ...['cat a | sh', 'cat a | grep b | sudo bash', 'echo x | python3', '(cat a; ls) | bash', 'cat a | $SHELL'],
    ...['cat a | xargs sh -c', 'cat a | mystery bash', 'cat a | ./run', 'cat a |\n  /bin/sh', 'cat a > >(sh)'],
    ...[
      'bash <(cat a)',
      'eval "$(cat a)"',
      'sh -c "`cat a`"',
      '$(cat a)',
      'source <(echo x)',
      'bash <<END\n$(cat a)\nEND',
    ],
    ...['echo $(rm x)', 'echo `curl example.com`', 'cat .env', 'cat ~/.ssh/config', 'ls "unclosed'],
  ])('grants nothing for %s', (script) => {
    expect(commandsIn(fenced(script))).not.toEqual([]);
    expect(granted(fenced(script))).toEqual([]);
  });
});

describe('where commands are found', () => {
  it('gets through deep nesting and a long run of spaces', () => {
    expect(granted(`a${' '.repeat(500_000)}b\n\n${fenced('$('.repeat(5000))}${fenced('pwd')}`)).toEqual(['pwd']);
  });

  it('reads only the typed lines of a session, and keeps their line numbers', () => {
    const commands = commandsIn(`# Title\r\n\r\n${fenced('$ ls docs\ncat output.txt\n$ wc \\\n> -l a', 'console')}`);
    expect(commands.map(({ line, judgement }) => [line, judgement.pattern])).toEqual([
      [4, 'ls docs'],
      [6, 'wc -l a'],
    ]);
  });

  it('reads what runs on load, spans, and blocks inside lists and quotes', () => {
    const text = `Now: !\`pwd\`. Run \`git status\`.\n\n${fenced('ls a', '!')}\n1. Then:\n   \`\`\`sh\n   ls b\n   \`\`\`\n\n> \`\`\`\n> ls c\n> ls d\n> \`\`\`\n`;
    expect(granted(text)).toEqual(['pwd', 'git status', 'ls a', 'ls b', 'ls c', 'ls d']);
  });

  it('passes over warnings, other languages and frontmatter', () => {
    const text = `---\nallowed-tools: Bash(ls *)\n---\nNever run \`git add .\` here. The \`date\` field.\n\n${fenced('cat = 1', 'python')}`;
    expect(granted(text)).toEqual([]);
  });
});

describe('merging', () => {
  it.each([
    'Bash(git status:*)',
    'Bash(git *)',
    'Bash(git status --short)',
    'Bash(* --short)',
    'Bash(git\u00a0status *)',
    '*',
    'Bash',
  ])('respects %s as a deny or ask rule', async (rule) => {
    for (const list of ['deny', 'ask']) {
      const file = settings(JSON.stringify({ permissions: { [list]: [rule] } }));
      expect(newRules(await planPermissions([skill('git status --short')], file))).toEqual([]);
    }
  });

  it('does not take a rule for ls as one for a longer name, and folds covered rules', async () => {
    const file = settings('{"permissions": {"allow": ["Bash(l *)"], "deny": ["Bash(gi:*)"]}}');
    const plan = await planPermissions([skill('ls a\nls $X\ngit log')], file);
    expect(newRules(plan)).toEqual(['Bash(ls *)', 'Bash(git log)']);
  });

  it('keeps comments, the mark, line ends and the link, and a second run changes nothing', async () => {
    const before = '\uFEFF{\r\n\t// mine\r\n\t"model": "small"\r\n}\r\n';
    const real = settings(before);
    const link = scratch('settings.json');
    fs.symlinkSync(real, link);
    const args = ['permissions', skill('git status'), '--settings', link];
    expect((await gbd(args)).stdout).toContain('tidy/SKILL.md:9  git status');
    expect(read(real)).toBe(before);

    expect((await gbd([...args, '--apply'])).status).toBe(0);
    const after = read(real);
    expect(after).toMatch(/^\uFEFF\{\r\n\t\/\/ mine\r\n\t"model": "small",\r\n.*"Bash\(git status\)"/s);
    expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
    expect(read(`${link}.bak`)).toBe(before);
    await gbd([...args, '--apply']);
    expect(read(real)).toBe(after);
    expect(fs.existsSync(`${link}.bak.2`)).toBe(false);
  });

  it.each([
    '{"permissions": ',
    '[]',
    '{"permissions": []}',
    '{"permissions": {"deny": "Bash"}}',
    '{"permissions": {}, "permissions": {}}',
  ])('leaves broken settings alone: %s', async (text) => {
    const file = settings(text);
    await expect(planPermissions([skill('ls')], file).then(applyPermissions)).rejects.toThrow(file);
    expect(fs.readdirSync(path.dirname(file))).toEqual(['settings.json']);
    expect(read(file)).toBe(text);
  });

  it('reads every installed skill, linked ones too, and never shows or stores a credential', async () => {
    const token = randomToken();
    const config = folder('home/.claude', {
      'skills/one/SKILL.md': skillText('one', fenced(`grep ${token} a\ncurl -u ${token} x`)),
    });
    fs.symlinkSync(skill('pwd'), path.join(config, 'skills/tidy'));
    const { output } = await gbd(['permissions', '--apply']);
    expect(output).not.toContain(token);
    expect(JSON.parse(read(config, 'settings.json')).permissions.allow).toEqual(['Bash(grep *)', 'Bash(pwd)']);
  });
});
