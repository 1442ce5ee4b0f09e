// Whose artifact this is, by what lies around it: git, the machine, and the manifests.
import { execFile } from 'node:child_process';
import os from 'node:os';
import { gitArguments, gitEnvironment } from '../base/git.ts';
import { findUpwards } from '../base/locations.ts';
import { groupBy } from '../base/text.ts';
import { domainClues } from '../detect/domains.ts';
import type { Clue } from '../detect/rule.ts';
import { emailClues } from '../detect/rules/emails.ts';
import { isVendorDomain } from '../detect/vendor-hosts.ts';
import { isAnybody, partsOf } from '../detect/words.ts';
import type { Document } from '../source/document.ts';

export interface Evidence {
  name: string;
  of: Clue['of'] | 'machine' | 'repository';
  /** Where it was learned, as it reads after "learned from". */
  from: string;
  /** `owner`: it is the owner's for sure. `hint`: a reader should confirm it. */
  weight: 'owner' | 'hint';
  /** Set where a rule's match gave it, which may yet turn out to be a sample. */
  isFromText?: boolean;
  /** Set for the account that holds the repository on a public code host. */
  isRemoteOwner?: boolean;
}

const COMMITS_READ = 500;
const BOT =
  /\[bot\]|\bbot\b|^(?:github|gitlab|dependabot|renovate|claude|copilot|cursor|codex|devin|semantic-release|ci|jenkins|actions?)\b|noreply@(?:anthropic|github)/i;

/** Identity only adds names to look for, so a git that fails or is missing gives none. */
function askGit(folder: string, args: string[]): Promise<string> {
  return new Promise((resolve) => {
    execFile('git', gitArguments(folder, args), { env: gitEnvironment(), maxBuffer: 1 << 24 }, (_error, stdout) =>
      resolve(stdout),
    );
  });
}

const weighed = (clues: Clue[], from: string, weight: Evidence['weight']): Evidence[] =>
  clues.map((clue) => ({ ...clue, from, weight }));

function personClues(name: string, email: string): Clue[] {
  if (BOT.test(name) || BOT.test(email)) return [];
  const isNamed = name !== '' && !isAnybody(name) && !partsOf(name).includes('user');
  // Git makes up `user@machine.local` when no address is set.
  const address = email.replace(/@.*(?:\.local|\.lan|\.localdomain|\(none\))$/, '@');
  return [
    ...(isNamed ? [{ name, of: /\s|[^ -~]/.test(name) ? 'person' : 'handle' } as const] : []),
    ...emailClues(address),
  ];
}

export function remoteEvidence(url: string, from: string): Evidence[] {
  const [, host = '', location = ''] =
    /^(?:[a-z+]+:\/\/)?(?:[^@/]*@)?([\w.-]+\.[a-z]+|[\w.-]+(?=:\w))(?::\d+)?[:/]+(.*?)(?:\.git)?\/?$/i.exec(url) ?? [];
  const segments = location.split('/').filter((segment) => !/^(?:v3|scm|_git|git)$/.test(segment));
  if (!host || /^file:|^[./]/.test(url) || segments.length < 2) return [];
  const owner = (segments[0] ?? '').replace(/^~/, '');
  const isHosted = isVendorDomain(host) || /^git(?:hub|lab)\b[^.]*$|^github/.test(host);
  const repository: Evidence = { name: `${owner}/${segments.at(-1)}`, of: 'repository', from, weight: 'hint' };
  // On a company's own host, the first segment is a team such as "platform", and the domain is the company.
  if (!isHosted) return [...weighed(domainClues(host.toLowerCase()), from, 'owner'), repository];
  return isAnybody(owner)
    ? []
    : [{ name: owner, of: 'organisation', from, weight: 'owner', isRemoteOwner: true }, repository];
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
  const commits = output.split('\n').filter((line) => line && !BOT.test(line));
  const clues = commits.length
    ? [...groupBy(commits, (line) => line)].flatMap(([line, own]) => {
        const [name = '', email = ''] = line.split('\0');
        return personClues(name, email).map((clue) => ({ clue, count: own.length }));
      })
    : [];
  return [...groupBy(clues, ({ clue }) => `${clue.of} ${clue.name}`).values()].flatMap((same) => {
    const share = same.reduce((sum, { count }) => sum + count, 0) / commits.length;
    const { clue } = same[0] as (typeof same)[number];
    // An outside contributor's employer says nothing about the owner.
    if (clue.of === 'organisation' && share < 0.05) return [];
    return weighed([clue], 'commit authors', share >= 0.3 ? 'owner' : 'hint');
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
  return [...configEvidence(config), ...authorEvidence(authors), ...machineEvidence()];
}

const MANIFEST =
  /(?:^|\/)(?:package\.json|plugin\.json|marketplace\.json|composer\.json|metadata\.json|_meta\.json|pyproject\.toml|Cargo\.toml|go\.mod|SKILL\.md|\.?gitconfig|dot_gitconfig)$/;
const AUTHOR =
  /(?:^|[\s{,])"?(?:authors?|owner|maintainers?)"?\s{0,4}[:=]\s{0,40}\[?\s{0,40}(?:\{[^{}]{0,200}?"?name"?\s{0,4}[:=]\s{0,4})?["']?([\p{L}][\p{L}\p{M}\d .'_-]{1,60})|^\[user\][^[]{0,200}?name = (.{2,60})/gmu;
const SCOPE = /^\s{0,8}\{?\s{0,4}"name":\s?"@([\w.-]{2,40})\//m;
const REPOSITORY =
  /(?:"(?:repository|url)":\s?"(?:git\+)?|^repository = "|^module )((?:https:\/\/|git@)?[\w.-]{1,60}[:/][\w.-]{1,40}\/[\w.-]{1,60})/m;

/** The authors, scope and repository that a manifest declares. */
export function manifestEvidence({ part, path, text }: Document): Evidence[] {
  if (part !== 'content' || !MANIFEST.test(path) || /node_modules|vendor\/|third.party|fixtures?\/|!\//.test(path))
    return [];
  const isSkill = path.endsWith('SKILL.md');
  const head = isSkill ? (/^---\r?\n[\s\S]{0,4000}?\n---/.exec(text)?.[0] ?? '') : text.slice(0, 20_000);
  // A manifest deep in the tree may be somebody else's, copied in.
  const weight = path.replace('.claude-plugin/', '').includes('/') ? 'hint' : 'owner';
  const authors = [...head.matchAll(AUTHOR)].flatMap((match) =>
    personClues((match[1] ?? match[2] ?? '').replace(/[ '.]+$/, ''), ''),
  );
  const scope = SCOPE.exec(head)?.[1];
  const repository = isSkill ? undefined : REPOSITORY.exec(head)?.[1];
  return [
    ...weighed(authors, `the author in ${path}`, weight),
    ...weighed(
      scope && !isAnybody(scope) ? [{ name: scope, of: 'organisation' }] : [],
      `the package scope in ${path}`,
      weight,
    ),
    ...(repository && weight === 'owner' ? remoteEvidence(repository, `the repository in ${path}`) : []),
  ];
}
