import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { randomText } from '../support/sandbox.ts';
import { proposed, rewrittenText, shaped } from './support.ts';

describe('a home path', () => {
  const H = '/home/tbrandvold';
  test.each([
    ['a.md', `See ${H}/logs.`, 'See ~/logs.'],
    ['a.md', `The ssh key is in ${H}/.ssh/id.`, 'The ssh key is in ~/.ssh/id.'],
    ['a.md', `Remove ${H}/logs first.`, 'Remove /home/user/logs first.'],
    ['a.md', `Run \`cat "${H}/x"\`.`, 'Run `cat "$HOME/x"`.'],
    ['a.md', `Run \`rm -rf ${H}\`.`, 'Run `rm -rf /home/user`.'],
    ['a.md', `Call \`open("${H}/x")\`.`, 'Call `open("/home/user/x")`.'],
    ['a.md', `[log](${H}/x.log)`, '[log](/home/user/x.log)'],
    ['a.md', `- a\n  \`\`\`json\n  {"a": "${H}/x"}\n  \`\`\``, '- a\n  ```json\n  {"a": "/home/user/x"}\n  ```'],
    ['a.md', `\`\`\`\nrm -rf \\\n  ${H}/x\n\`\`\``, '```\nrm -rf \\\n  /home/user/x\n```'],
    ['a.md', 'In C:\\Users\\tbrandvold\\src.', 'In %USERPROFILE%\\src.'],
    ['a.md', 'In /mnt/c/Users/tbrandvold/src.', 'In /mnt/c/Users/user/src.'],
    ['a.sh', `cd ${H}/src # or ${H}/b`, 'cd ~/src # or ~/b'],
    ['a.sh', `#!${H}/bin/bash\n`, '#!/home/user/bin/bash\n'],
    ['a.sh', `A=${H}/a; ls --dir=${H} "${H}/b"`, 'A=$HOME/a; ls --dir=$HOME "$HOME/b"'],
    ['a.sh', `ls '${H}/a'`, 'ls "$HOME/a"'],
    ['a.sh', `echo 'in ${H}/a'`, `echo 'in '"$HOME"'/a'`],
    ['a.sh', `PATH=$PATH:${H}/bin`, 'PATH=$PATH:$HOME/bin'],
    ['a.sh', `cat <<E\n${H}/a\nE\ncat <<'E'\n${H}/a\nE\n`, "cat <<E\n$HOME/a\nE\ncat <<'E'\n/home/user/a\nE\n"],
    ['a.sh', `ssh "$1" 'ls ${H}/a'`, `ssh "$1" 'ls /home/user/a'`],
    ['a.sh', `ssh "$1" <<E\ntrue\nls ${H}/a\nE\n`, 'ssh "$1" <<E\ntrue\nls /home/user/a\nE\n'],
    ['a.sh', `ssh -i ${H}/.ssh/id "$1"`, 'ssh -i ~/.ssh/id "$1"'],
    ['a.sh', `A=${H}\nB="$A/x"\nrm -rf "$B"`, 'A=/home/user\nB="$A/x"\nrm -rf "$B"'],
    ['a.sh', `cd ${H}\nrm -rf ./*`, 'cd /home/user\nrm -rf ./*'],
    ['a.sh', `cd ${H}\ncd /tmp\nrm -f x`, 'cd ~\ncd /tmp\nrm -f x'],
    ['a.sh', `wipe() {\n  rm -rf "$1"\n}\nwipe ${H}`, 'wipe() {\n  rm -rf "$1"\n}\nwipe /home/user'],
    ['a.sh', `find ${H} -name x | xargs rm`, 'find /home/user -name x | xargs rm'],
    ['a.sh', `cp ${H}/a ${H}/b; date >> ${H}/c`, 'cp ~/a /home/user/b; date >> /home/user/c'],
    ['a.sh', `date > ${H}/.profile\ndate >> ${H}/log`, 'date > /home/user/.profile\ndate >> ~/log'],
    [
      'a.json',
      `{"hooks": [{"command": "${H}/a.sh \\"${H}/b\\""}]}`,
      '{"hooks": [{"command": "$HOME/a.sh \\"$HOME/b\\""}]}',
    ],
    ['a.json', `{"hooks": [{"command": "sh '${H}/a.sh'"}]}`, '{"hooks": [{"command": "sh \\"$HOME/a.sh\\""}]}'],
    ['a.json', `{"mcpServers": {"a": {"command": "${H}/a"}}}`, '{"mcpServers": {"a": {"command": "/home/user/a"}}}'],
    ['a.json', `{"${H}/a": 1, "/home/okonkwe/a": 2}`, '{"/home/user/a": 1, "/home/user2/a": 2}'],
    ['a.json', '["C:\\\\Users\\\\tbrandvold\\\\a"]', '["C:\\\\Users\\\\user\\\\a"]'],
    ['a.json', '["C:\\\\Users\\\\tbrandv\\u00f6ld\\\\a"]', '["C:\\\\Users\\\\user\\\\a"]'],
    ['a.yml', `a: ${H}/a\nrun: |\n  ls "${H}"\n`, 'a: /home/user/a\nrun: |\n  ls "$HOME"\n'],
    ['a.py', `a = f"${H}/{b}"  # ${H}/c`, 'a = f"/home/user/{b}"  # ~/c'],
    ['a.js', 'x = /\\/home\\/tbrandvold\\/a/', 'x = /\\/home\\/user\\/a/'],
    ['a.plist', '<string>/Users/tbrandvold/a</string>', '<string>/Users/user/a</string>'],
    ['a.service', `ExecStart=${H}/a`, 'ExecStart=/home/user/a'],
    ['crontab', `0 * * * * ${H}/a`, '0 * * * * /home/user/a'],
    ['Dockerfile', `RUN ls ${H}/a`, 'RUN ls /home/user/a'],
    ['Makefile', `O=${H}/o\na:\n\tls ${H}/a\n\trm -r $(O)`, 'O=/home/user/o\na:\n\tls $(HOME)/a\n\trm -r $(O)'],
    ['a.ps1', `ls "C:\\Users\\tbrandvold\\a" 'C:\\Users\\tbrandvold\\b'`, `ls "$HOME\\a" 'C:\\Users\\user\\b'`],
    ['stdin', `ls\ncd "${H}/a"\nls '${H}/b'`, 'ls\ncd "$HOME/a"\nls "$HOME/b"'],
    ['stdin', `dir: ${H}/a\n`, 'dir: /home/user/a\n'],
    ['a.md', `cd "${H}/a"`, 'cd "$HOME/a"'],
    ['a.bat', 'dir C:\\Users\\tbrandvold\\a', 'dir %USERPROFILE%\\a'],
  ])('in %s: %s', async (file, text, expected) => expect(await rewrittenText(file, text)).toBe(expected));
});

describe('a blank', () => {
  test.each([
    ['a.md', 'In ⟦r-1⟧ and ⟦r-2⟧, then ⟦r-1⟧.', 'In `<region>` and `<region-2>`, then `<region>`.'],
    ['a.md', 'Use `<region>` or ⟦r-1⟧.', 'Use `<region>` or `<region-2>`.'],
    ['a.md', 'Add `--region ⟦r-1⟧`.', 'Add `--region <region>`.'],
    ['a.md', 'Loads !`ls ⟦r-1⟧`.', 'Loads !`ls your-region`.'],
    [
      'a.md',
      'See https://a.example/⟦r-1⟧/b and [⟦r-1⟧](x).',
      'See https://a.example/your-region/b and [your-region](x).',
    ],
    ['a.md', '| a |\r\n|---|\r\n| ⟦r-1⟧ |\r\n', '| a |\r\n|---|\r\n| `<region>` |\r\n'],
    ['a.md', '```sh\nls ⟦r-1⟧\n```', '```sh\nls your-region\n```'],
    ['a.md', '````sh\nls\n```\n\nls ⟦r-1⟧\n````\n\n⟦r-1⟧', '````sh\nls\n```\n\nls your-region\n````\n\n`<region>`'],
    ['a.md', '<p>In ⟦r-1⟧</p>', '<p>In &lt;region&gt;</p>'],
    ['SKILL.md', '---\ndescription: Runs in ⟦r-1⟧\n---\n', '---\ndescription: Runs in your-region\n---\n'],
    ['a.html', '<p id="⟦r-1⟧">⟦r-1⟧</p>', '<p id="your-region">&lt;region&gt;</p>'],
    ['a.tsx', 'x = <p>In ⟦r-1⟧</p>;', 'x = <p>In &lt;region&gt;</p>;'],
    ['a.js', 'x = ["⟦r-1⟧", "<b>⟦r-1⟧</b>"];', 'x = ["your-region", "<b>your-region</b>"];'],
    ['a.yaml', 'a: ⟦r-1⟧\nargs: [⟦r-1⟧]', 'a: <region>\nargs: [your-region]'],
    ['a.toml', '[⟦r-1⟧]\na = "⟦r-1⟧"', '[your-region]\na = "<region>"'],
    ['a.tf', 'alias = "⟦r_1⟧"\np = x.⟦r_1⟧', 'alias = "your_region"\np = x.your_region'],
    ['.env.example', 'A=⟦r-1⟧', 'A=your-region'],
  ])('in %s: %s', async (file, text, expected) =>
    expect((await proposed(file, text, shaped('region'))).text).toBe(expected),
  );
});

describe('a stand-in keeps its type', () => {
  test.each([
    ['id', 'a.json', '[⟦581904726315⟧, ⟦581904726316⟧]', '[100000000001, 100000000002]'],
    ['id', 'a.yaml', 'a: ⟦7c1e9b40d2a8⟧', 'a: a00000000001'],
    ['id', 'a.md', '⟦C07RT5W2K9M⟧ ⟦vpc-0a1b7c9d⟧', 'C0000000001 vpc-a0000002'],
    ['number', 'a.json', '{"a": ⟦340⟧}', '{"a": 100}'],
    ['number', 'a.md', 'Has ⟦340⟧ pods.', 'Has `<N>` pods.'],
    ['phone', 'a.json', '[⟦4155550000⟧, "⟦+44 20 0000 0000⟧"]', '[2025550100, "+1-202-555-0101"]'],
    ['ip', 'a.txt', '⟦10.4.0.9⟧ ⟦10.4.0.0⟧/24 ⟦fd12::9⟧', '192.0.2.1 192.0.2.0/24 2001:db8::1'],
    ['ip', 'a.txt', '⟦10.24.0.0⟧/16 ⟦10.25.16.0⟧/20 ⟦10.4.0.64⟧/26', '248.0.0.0/16 248.1.0.0/20 192.0.2.0/26'],
    ['id', 'a.md', 'PR #⟦143⟧', 'PR #1000001'],
    ['ticket', 'a.md', '⟦OPS-283⟧..289', 'PROJ-123..124'],
    ['region', 'a.md', '⟦ab-east-2⟧ ⟦ab-east-2a⟧', '`<region>` `<region>a`'],
    ['region', 'a.py', '"""Run x --in ⟦r-1⟧ first."""', '"""Run x --in your-region first."""'],
    ['mac', 'a.txt', '⟦3c-22-fb-0a-1b-9c⟧', '00-00-5e-00-53-01'],
    ['bucket', 'a.sh', 'ls s3://⟦logs-prod⟧/a', 'ls s3://YOUR_BUCKET/a'],
    ['timestamp', 'a.log', '⟦2023-05-17T09:41:07Z⟧', '2000-01-01T00:00:00Z'],
    ['host', 'a.js', 'x = /⟦db1\\.corp\\.lan⟧/', 'x = /db\\.example\\.com/'],
    [
      'url',
      'a.md',
      '⟦https://wiki.corp.lan/pages/8841207/Q3+Cuts?v=2⟧',
      'https://wiki.example.com/pages/1000001/your-path?v=2',
    ],
    [
      'git-remote',
      'a.sh',
      'git clone ⟦git@code.corp.lan:infra/qwxyz.git⟧',
      'git clone git@host.example.com:your-org/your-repo.git',
    ],
  ])('%s in %s: %s', async (kind, file, text, expected) =>
    expect((await proposed(file, text, shaped(kind))).text).toBe(expected),
  );
});

describe("the user's choice is plain text", () => {
  const chosen = `O'Neil & "Co": $1 <b> \\ #x`;
  const write = async (file, text) => (await proposed(file, text, shaped('region', { chosen }))).text;

  test.each(['printf %s ⟦x⟧', 'printf %s "⟦x⟧"', "printf %s '⟦x⟧'", 'cat <<E\n⟦x⟧\nE'])(
    'in the script %s',
    async (script) => {
      expect(execFileSync('sh', ['-c', await write('a.sh', script)], { encoding: 'utf8' }).trim()).toBe(chosen);
    },
  );

  test.each(['"⟦x⟧"', "'⟦x⟧'", '`⟦x⟧`', '/⟦x⟧/.exec(chosen)[0]'])('in the expression %s', async (code) => {
    expect(new Function('chosen', await write('a.js', `return ${code}`))(chosen)).toBe(chosen);
  });

  test.each(['a: ⟦x⟧', 'a: "⟦x⟧"', "a: '⟦x⟧'", '{a: ⟦x⟧, b: 1}', 'a: |-\n  ⟦x⟧'])('in the YAML %s', async (yaml) => {
    expect((await import('yaml')).parse(await write('a.yaml', yaml)).a).toBe(chosen);
  });

  test.each([
    ['a.md', '| a |\r\n|---| \r\n| ⟦x⟧ |', 'a|b', '| a |\r\n|---| \r\n| a\\|b |'],
    ['a.html', '<p title="⟦x⟧">⟦x⟧</p>', 'a<"b', '<p title="a&lt;&quot;b">a&lt;"b</p>'],
    ['a.md', '| a |\n|---|\n| ⟦x⟧ |', 'a|<b>', '| a |\n|---|\n| a\\|`<b>` |'],
    ['a.md', 'Run ⟦`a` first⟧.', '`b` last', 'Run `b` last.'],
    ['a.yaml', 'a: ⟦x⟧', 'no', "a: 'no'"],
    ['a.csv', '1,⟦x⟧,2', 'a, b', '1,"a, b",2'],
    ['.env.example', 'A=⟦x⟧', 'a b', "A='a b'"],
    ['a.py', 'f"⟦x⟧ {y}"[0]', '{a}', 'f"{{a}} {y}"[0]'],
    ['a.sql', "select '⟦x⟧'", "a'b", "select 'a''b'"],
    ['SKILL.md', '---\ndescription: ⟦x⟧\n---\n', '<team>', '---\ndescription: team\n---\n'],
  ])('in %s: %s', async (file, text, value, expected) => {
    expect((await proposed(file, text, shaped('region', { chosen: value }))).text).toBe(expected);
  });

  test.each([
    ['a.py', 'a = r"⟦x⟧"', 'say "hi"'],
    ['a.json', '[⟦12⟧]', 'many'],
    ['a.c', '/* ⟦x⟧ */', 'a */ b'],
    ['a.toml', "a = '⟦x⟧'", "it's"],
  ])('is declined in %s: %s', async (file, text, value) => {
    const result = await proposed(file, text, shaped('region', { chosen: value }));
    expect(result.text).toBe(text.replace(/[⟦⟧]/g, ''));
    expect(result.findings[0]).toMatchObject({ replacement: null, reason: expect.stringContaining('triage --lines') });
  });
});

test('a choice for the start of a path holds for every path under it', async () => {
  const maps = { '/home/tbrandvold': '/opt/my app' };
  expect(await rewrittenText('a.sh', 'ls "/home/tbrandvold/a" /home/tbrandvold', { maps })).toBe(
    `ls "/opt/my app/a" '/opt/my app'`,
  );
});

test('findings inside a URL compose into one replacement', async () => {
  const text = `db: postgres://tbrandvold:${randomText(18)}@db1.vexmoor.internal:5432/vexmoor\n`;
  expect(await rewrittenText('a.yaml', text)).toBe('db: postgres://user:YOUR_PASSWORD@db.example.com:5432/acme\n');
});

test('a preview stars out a credential under review, also inside a value that gains quotes', async () => {
  const secret = randomText(20);
  const describeSpan = (text) =>
    text === secret
      ? { shape: { kind: 'secret' }, category: 'secret', verdict: 'review' }
      : { shape: { kind: 'region' }, chosen: '#a' };
  const { text, findings } = await proposed('a.yaml', `a: ⟦x⟧ ⟦${secret}⟧`, describeSpan);
  expect(text).toBe(`a: '#a ${'*'.repeat(20)}'`);
  expect(findings[1].replacement).toBe('YOUR_SECRET');
});

test('a preview maps ranges past its edits', async () => {
  const { text, rangeOf, findings } = await proposed('a.md', 'In ⟦r-1⟧ ask ⟦Tova⟧.', (span) => ({
    shape: { kind: 'region' },
    verdict: span === 'Tova' ? 'review' : 'mask',
  }));
  expect(findings.map(rangeOf).map(({ start, end }) => text.slice(start, end))).toEqual(['`<region>`', 'Tova']);
});

test.each([
  ['a.yaml', '['],
  ['a.json', '['],
  ['a.sh', '$('],
  ['a.html', '<a '],
])('%s nested too deep for a parser still gets a plain stand-in', async (file, opener) => {
  const { findings } = await proposed(file, `${opener.repeat(100_000)} ⟦r-1⟧`, shaped('region'));
  expect(findings[0].replacement).toBe('your-region');
});
