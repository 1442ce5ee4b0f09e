import { expect, test } from 'vitest';
import { cases, findingsIn, inEverySetting } from '../../support/marked.ts';

cases('home folders', [
  inEverySetting('⟦mask:/home/toduvale⟧/logs'),
  inEverySetting('⟦mask:/Users/tamsin.oduvale⟧'),
  'cd ⟦mask:/home/t_oduvale2⟧/src',
  'cd ⟦mask:/Users/josé⟧/src and ⟦mask:/Users/zoe\u0308lle⟧/src',
  'cd ⟦mask:/Users/小林⟧/src',
  'cd ⟦mask:/home/иван⟧/src',
  'cd "/Users/⟦mask:Tamsin⟧ ⟦mask:Oduvale⟧/My Notes"',
  'cd /Users/⟦mask:Tamsin⟧\\ ⟦mask:Oduvale⟧/notes',
  'cd /var/home/⟦mask:toduvale⟧/src',
  'cd /usr/home/⟦mask:toduvale⟧/src',
  'cd /export/home/⟦mask:toduvale⟧/src',
  'cd /System/Volumes/Data/Users/⟦mask:toduvale⟧/src',
  'cd ⟦mask:~toduvale⟧/src',
  'Delete ⟦mask:/home/toduvale⟧/logs first. Get ⟦mask:/home/ifrome⟧/a, and put it back.',
  'PATH=/usr/bin:⟦mask:/home/toduvale⟧/bin:⟦mask:/home/ifrome⟧/bin',
  'gcc -I⟦mask:/home/toduvale⟧/include',
  'docker run -v ⟦mask:/home/toduvale⟧/data:/data app',
  'Read(/⟦mask:/Users/toduvale⟧/src/**)',
  'Import @⟦mask:/Users/toduvale⟧/notes.md',
  '[notes](file://⟦mask:/Users/toduvale⟧/notes.md)',
  'vscode://file⟦mask:/Users/toduvale⟧/a.ts:3',
  'sqlite:///⟦mask:/home/toduvale⟧/app.db',
  '  File "⟦mask:/home/toduvale⟧/app/main.py", line 3, in <module>',
  'For example, ⟦mask:/home/toduvale⟧/notes.',
  "Don't hardcode paths like ⟦mask:/Users/toduvale⟧/notes.",
  { 'test/a.test.ts': "expect(load('⟦mask:/Users/toduvale⟧/a')).toBe(1);" },
]);

cases('Windows and WSL', [
  'Open ⟦mask:C:\\Users\\toduvale⟧\\src',
  'Open ⟦mask:c:\\users\\toduvale⟧\\src',
  'Open ⟦mask:D:/Users/toduvale⟧/src',
  'Open C:\\Users\\⟦mask:TODUVA~1⟧\\AppData',
  'Open C:\\Users\\⟦mask:Tamsin⟧ ⟦mask:Oduvale⟧\\Desktop',
  'Open C:\\Documents and Settings\\⟦mask:toduvale⟧\\Desktop',
  'Open \\\\?\\C:\\Users\\⟦mask:toduvale⟧\\src',
  'Open /c/Users/⟦mask:toduvale⟧/src or /cygdrive/c/Users/⟦mask:ifrome⟧/src',
  'Open /mnt/d/Users/⟦mask:toduvale⟧/src',
  'Open \\\\wsl$\\Ubuntu\\home\\⟦mask:toduvale⟧\\src',
  'Open \\\\wsl.localhost\\Ubuntu-22.04\\home\\⟦mask:toduvale⟧\\src',
  'Open file:///C:/Users/⟦mask:toduvale⟧/a.txt',
  'Open C:\\Users\\user\\OneDrive - ⟦flag:Brindlewick⟧\\Documents',
]);

cases('encoded paths', [
  { 'a.json': '{"a":"/home/jos⟦mask:\\u00e9⟧/src"}' },
  { 'a.xml': '<a>/home/jos⟦mask:&#233;⟧/src /home/ren⟦mask:&eacute;⟧/src &#47;home&#47;⟦mask:toduvale⟧&#47;a</a>' },
  'file:///Users/jos⟦mask:%C3%A9⟧/src',
  { 'a.json': '{"a":"\\/Users\\/⟦mask:toduvale⟧\\/src"}' },
  { 'a.json': '{"a":"C:\\\\\\\\Users\\\\\\\\⟦mask:toduvale⟧\\\\\\\\src"}' },
  { 'a.json': '{"a":"\\u002fhome\\u002f⟦mask:toduvale⟧\\u002fsrc"}' },
  '?path=%2FUsers%2F⟦mask:toduvale⟧%2Fsrc',
  '?path=%2fhome%2f⟦mask:toduvale⟧',
  '?path=C%3A%5CUsers%5C⟦mask:toduvale⟧%5Csrc',
  'file:///c%3A/Users/⟦mask:Tamsin⟧%20⟦mask:Oduvale⟧/src',
  '~/.claude/projects/-home-⟦mask:toduvale⟧-src-app/memory',
  '~/.claude/projects/C--Users-⟦mask:toduvale⟧-src-app/memory',
  '~/.claude/projects/-mnt-c-Users-⟦mask:toduvale⟧-src/memory',
]);

const base64 = (text: string) => Buffer.from(text).toString('base64');

cases('home folders in base64', [
  ...['/home/toduvale/src', '/Users/toduvale/src', 'C:\\Users\\toduvale\\src'].flatMap((home) =>
    ['', '"', '["', 'a=['].map((lead) => `state: ⟦mask:${base64(lead + home)}⟧`),
  ),
  `map: ${base64(`${'padding '.repeat(90)}"/home/toduvale/a" ${'padding '.repeat(90)}`)} by ⟦mask:toduvale⟧`,
  `state: ${base64('/home/user/src')} ${base64('All Users may read it')}`,
]);

test('the name of a mount is the part of its path that goes', async () => {
  const findings = await findingsIn('See /home/toduvale/a and /mnt/tank/media/films.');
  expect(findings.map(({ replacement }) => replacement)).toContain('/mnt/your-volume/media/films');
});

cases('mounts and machine folders', [
  'Dumps go to ⟦flag:/mnt/tank⟧/ and ⟦flag:/mnt/pool⟧/data.',
  'See /home/toduvale/a and /mnt/tank/⟦flag:korvane⟧/photos.',
  'See /home/toduvale/a and ~/Studio/⟦flag:mail-relay⟧/send.sh',
  'The code is in /mnt/c/dev/⟦flag:chess-club⟧ and ⟦flag:/vol1/docker⟧/wiki.',
  'Films are in ⟦flag:/mnt/user/films⟧/new, and notes in "⟦flag:/d/my notes⟧/a".',
  'Files are on ⟦flag:\\\\korvfs01\\finance⟧\\2024',
  'Mount ⟦flag://korvnas/media⟧ with cifs.',
  'Open ⟦flag:smb://korvnas/media⟧',
  'Backups go to ⟦flag:/Volumes/KorvaneSSD⟧/backups',
  'Run "⟦mask:/Users/toduvale⟧/My Drive/⟦flag:ProLantern Holdings⟧/Code/check.py".',
  'Run ⟦flag:R:\\CodingWork\\lantern-porter⟧\\audit.ps1 to check ⟦review:lantern-porter.com⟧ daily.',
  'Each account has a folder in /volume1/homes on the NAS.',
  'Photos are in /volume1/homes/⟦mask:toduvale⟧/photos',
  'Photos are in /mnt/nas/home/⟦mask:toduvale⟧/photos',
  'The disk is /media/⟦flag:toduvale⟧/disk and /run/media/⟦flag:ifrome⟧/disk',
  'Jobs write to /scratch/⟦flag:toduvale⟧/runs',
  'Jobs write to /nfs/users/⟦flag:toduvale⟧/runs',
  'The export is ⟦flag:korvnas:/volume1/media⟧',
  'Temp files: ⟦flag:/var/folders/7k/x1c9q2zd4fb8w0m3h5t6r7p80000gn⟧/T/a',
  'The code is in ⟦flag:D:\\Work\\Brindlewick\\billing⟧',
  'Our service is installed in ⟦flag:/opt/brindlewick/billing⟧',
  'The code is in ~/work/⟦flag:brindlewick-billing⟧/src',
  'The code is in $HOME/Projects/⟦flag:korvane⟧/src',
  '~/Library/CloudStorage/GoogleDrive-⟦mask:tamsin@brindlewick.io⟧/My Drive',
]);

cases('look-alikes', [
  { 'a.js': "const kana = '[\\\\u3040-\\\\u30ff]';" },
  '/home/user/a /home/username/a /Users/you/a /Users/yourname/a /Users/me/a /home/your-user/a /Users/YOUR_NAME/a',
  '/home/$USER/a /home/${USER}/a /Users/<name>/a /home/{{ user }}/a /home/{user}/a /Users/*/a /home/$(whoami)/a',
  'C:\\Users\\%USERNAME%\\a C:\\Users\\<you>\\a C:\\Users\\Default\\a C:\\Users\\$env:USERNAME\\a C:\\Users\\All Users\\a',
  '/home/node/app /home/ubuntu/a /home/vscode/a /home/ec2-user/a /home/linuxbrew/.linuxbrew /home/jovyan/work',
  '/Users/Shared/a /home/runner/work /home/circleci/project /home/vagrant/a /root/.ssh /home/appuser/a',
  '/Users/alice/a /home/bob/a /Users/jdoe/a /home/johndoe/a /Users/example/a',
  '/usr/local/bin /etc/nginx/nginx.conf /var/log/syslog /opt/homebrew/bin /tmp/build /mnt/data /srv/www /opt/app',
  'C:\\Program Files\\Git\\bin C:\\Windows\\System32 C:\\path\\to\\project C:\\temp\\out',
  '~/.config/app ~/Downloads ~/Documents/notes.md ~/projects/my-app ~/src/project ~/Library/Caches ~/.ssh/config',
  "import Hero from './home/Hero'; import a from '@/pages/home/banner'; src/home/widgets/a.ts",
  'GET /Users/{id} and PATCH /scim/v2/Users/2819c223 and /api/users/profile',
  "router.get('/home/dashboard', show)",
  '<a href="/home/settings">Settings</a>',
  'Paths under /home/ or /Users/ name a person; so does /home/... in a log.',
  'grep -E "/home/[a-z]+/" and /Users/\\w+/',
  '\\\\server\\share\\file and /Volumes/Macintosh HD/Applications and /Volumes/MyDrive',
  'It takes ~5/10 minutes, or ~2x/day.',
]);

test.each([
  ['bash /home/tbrandvold/maple-kit/skills/demo/a.sh', ['maple-kit']],
  ['bash /home/tbrandvold/maple-kit/.claude/skills/demo/a.sh', ['maple-kit']],
  ['bash /home/tbrandvold/.claude/skills/demo/a.sh', []],
  ['See /home/tbrandvold/a and [it](../../ledger-reconciler/README.md).', ['ledger-reconciler']],
  ['See /home/tbrandvold/a, ../src/a.ts, ../ledger_tools/a.py, ../some-skill/ and .../ledger-reconciler/.', []],
  ['See /home/tbrandvold/a and [it](../invoice-matcher/SKILL.md).', []],
  ['See [it](../../ledger-reconciler/README.md).', []],
])('a project that a path leads through is a review: %s', async (line, names) => {
  const findings = await findingsIn({ 'docs/a.md': `${line}\n`, 'invoice-matcher/SKILL.md': '# Match\n' });
  expect(findings.filter(({ verdict }) => verdict === 'review').map(({ text }) => text)).toEqual(names);
});
