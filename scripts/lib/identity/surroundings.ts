// Whose artifact this is, by what lies around it: git, the folders above it and the machine.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gitArguments, gitEnvironment } from '../base/git.ts';
import { ancestorsOf, findUpwards, isInside } from '../base/locations.ts';
import { groupBy } from '../base/text.ts';
import { domainClues } from '../detect/domains.ts';
import { isAnybody } from '../detect/words.ts';
import { type Evidence, isBot, personClues, remoteEvidence, weighed } from './evidence.ts';
import { pluginEvidence } from './manifests.ts';

const COMMITS_READ = 500;
const FOLDERS_READ = 5;

/** Identity only adds names to look for, so a git that fails or is missing gives none. */
function askGit(folder: string, args: string[]): Promise<string> {
  return new Promise((resolve) => {
    const git = spawn('git', gitArguments(folder, args), {
      env: gitEnvironment(),
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    const chunks: Buffer[] = [];
    git.stdout?.on('data', (chunk: Buffer) => chunks.push(chunk));
    git.on('error', () => resolve('')).on('close', () => resolve(Buffer.concat(chunks).toString()));
  });
}

function configEvidence(output: string): Evidence[] {
  return output.split('\0').flatMap((record) => {
    const [key = '', value = ''] = record.split('\n');
    if (key === 'user.email') return weighed(personClues('', value), "git's user.email", 'owner');
    if (key.startsWith('remote.')) {
      const evidence = remoteEvidence(value, 'a git remote');
      return key.startsWith('remote.upstream.')
        ? evidence.map((one) => ({ ...one, weight: 'hint' as const }))
        : evidence;
    }
    return key ? weighed(personClues(value, ''), `git's ${key}`, 'owner') : [];
  });
}

function authorEvidence(output: string): Evidence[] {
  const commits = output.split('\n').filter((line) => line && !isBot(line));
  const clues = [...groupBy(commits, (line) => line)].flatMap(([line, own]) => {
    const [name = '', email = ''] = line.split('\0');
    return personClues(name, email).map((clue) => ({ clue, count: own.length }));
  });
  return [...groupBy(clues, ({ clue }) => `${clue.of} ${clue.name}`).values()].flatMap((same): Evidence[] => {
    const share = same.reduce((sum, { count }) => sum + count, 0) / commits.length;
    const { clue } = same[0] as (typeof same)[number];
    // An outside contributor's employer says nothing about the owner.
    if (clue.of === 'organisation' && share < 0.05) return [];
    return [{ ...clue, from: 'commit authors', weight: share >= 0.3 ? 'owner' : 'hint', source: 'commits' }];
  });
}

function machineEvidence(): Evidence[] {
  const users = new Set([process.env.USER, process.env.USERNAME, process.env.LOGNAME, loginName()]);
  const [machine = '', ...domain] = os.hostname().split('.');
  return [
    ...[...users].flatMap((name): Evidence[] =>
      name && !isAnybody(name) ? [{ name, of: 'handle', from: "this machine's user name", weight: 'owner' }] : [],
    ),
    { name: machine, of: 'machine', from: "this machine's name", weight: 'owner' },
    ...weighed(domain.length > 1 ? domainClues(os.hostname().toLowerCase()) : [], "this machine's name", 'hint'),
  ];
}

function pluginIn(folder: string): Evidence[] {
  const file = path.join(folder, '.claude-plugin', 'plugin.json');
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    return stats?.isFile() && stats.size < 100_000 ? pluginEvidence(fs.readFileSync(file, 'utf8')) : [];
  } catch {
    // It lies outside what is scanned, and only adds a name.
    return [];
  }
}

/** A skill's own folder is named after its subject, and the home folder after its user. */
function folderEvidence(root: string): Evidence[] {
  const folders = ancestorsOf(root)
    .slice(fs.existsSync(path.join(root, 'SKILL.md')) ? 1 : 0, FOLDERS_READ)
    .filter((folder) => !isInside(folder, os.homedir()));
  return folders.flatMap((folder): Evidence[] => [
    { name: path.basename(folder), of: 'title', from: "an enclosing folder's name", weight: 'hint' },
    ...pluginIn(folder),
  ]);
}

function loginName(): string | undefined {
  try {
    return os.userInfo().username;
  } catch {
    // A container's user may have no entry in the password file.
    return undefined;
  }
}

/** Asks git and the machine. Git's answers arrive while the files are being read. */
export async function localEvidence(root: string | null): Promise<Evidence[]> {
  const folder = root ?? process.cwd();
  const [config, authors] = await Promise.all([
    askGit(folder, [
      'config',
      '--null',
      '--get-regexp',
      root ? '^(user\\.(name|email)|github\\.user|remote\\..*\\.(push)?url)$' : '^user\\.(name|email)$',
    ]),
    root && findUpwards(root, '.git')
      ? askGit(root, ['log', `--max-count=${COMMITS_READ}`, '--no-merges', '--format=%an%x00%ae'])
      : '',
  ]);
  return [
    ...configEvidence(config),
    ...authorEvidence(authors),
    ...machineEvidence(),
    ...(root ? folderEvidence(root) : []),
  ];
}
